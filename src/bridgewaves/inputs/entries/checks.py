"""What the keys of an entry must satisfy together. Each refusal says what to change."""

from fractions import Fraction
from math import prod
from operator import le, lt
from typing import TYPE_CHECKING

from bridgewaves.balls.basis import ODD
from bridgewaves.certificate.limits import MAX_MEMORY, check_memory
from bridgewaves.certificate.memory import memory_needed
from bridgewaves.inputs.entries.formula import Formula
from bridgewaves.inputs.entries.keys import FAMILIES, GRID
from bridgewaves.problem.background import check_analytic
from bridgewaves.proof.enclosures.boxes import shape_of
from bridgewaves.proof.fourier.truncation import BOXES, Truncation
from bridgewaves.proof.stability.flows import Flow, check_self_adjoint
from bridgewaves.runtime.errors import InputError

if TYPE_CHECKING:
    from bridgewaves.inputs.entries.entry import Entry

_FAMILY_OF_GUESS = {"bump": "one-peak", "flip": "two-peak"}
_MAX_GUESS = 100_000
"""The most coefficients in the box that the modes of a guess span."""
_FURTHEST_PEAK = 1e6
_NESTED_BOXES = (("gal", "alias", "fft"), ("jac", "alias", "fft"), ("jac", "tail", "col"), ("jac", "row"))
"""Each box must lie in the next, and strictly so in `fft`."""


def check_entry(entry: "Entry") -> None:
    """Refuse an entry whose keys do not fit each other, or that no proof could satisfy."""
    _check_kind(entry)
    _check_background(entry)
    _check_method(entry)
    _check_window(entry)
    _check_wave(entry)
    _check_peaks(entry)
    _check_guess(entry)
    _check_truncation(entry)
    _check_size(entry)


def _check_kind(entry: "Entry") -> None:
    """Refuse a flow that does not fit, and what only a self-adjoint problem can have."""
    problem = entry.problem
    if problem.is_self_adjoint:
        Flow.chosen(entry.flow, problem)
        return
    problem.check_conditions()
    if entry.stability:
        check_self_adjoint(problem)
    if entry.truncation.cutoff is not None:
        raise InputError(
            "cutoff belongs to one equation with even derivatives and known parameters: leave it out"
        )
    if len(problem.unknowns) > 1 and (entry.family or entry.peaks or entry.modes):
        raise InputError(
            "family, peaks and modes describe one unknown: give a guess with one formula for each unknown, "
            "and ; between them"
        )


def _check_background(entry: "Entry") -> None:
    """A file to start from may still give the background that is lacking, so an entry with one passes."""
    if entry.problem.lacks_background and not entry.source:
        check_analytic(entry.problem.reaction, [Fraction(0)] * len(entry.problem.unknowns))
        raise InputError(
            "u = 0 is not a solution, so a solitary wave cannot tend to 0: give its limit at infinity as the "
            "background, or a guess that tends to it"
        )


def _check_method(entry: "Entry") -> None:
    problem, fixed = entry.problem, entry.truncation.given
    if entry.is_spectral and entry.method != "spectral" and "method" in entry.model_fields_set:
        if not problem.is_self_adjoint:
            who = "a system, an odd derivative and an unknown parameter need"
        else:
            who = (
                "an unbounded axis and stability need" if problem.is_even else "a wave that is not even needs"
            )
        raise InputError(f"{who} the method spectral, not {entry.method}")
    stray = sorted(fixed.keys() & {"jac", "col", "row", "tail"}) + (["nu"] if entry.nu else [])
    if entry.is_spectral and stray:
        raise InputError(f"{stray[0]} belongs to the methods aliasing and series, not to spectral")
    if entry.method == "series" and (not problem.is_bridge or problem.is_branch):
        raise InputError("the series method is for the suspension bridge equation at one speed")
    if "order" in fixed and entry.method != "series":
        raise InputError("order belongs to the method series")
    if entry.as_is and problem.is_branch:
        raise InputError("as_is asks for a proof at one value, not on a range")


def _check_window(entry: "Entry") -> None:
    problem, window = entry.problem, entry.window
    if entry.truncation.window is not None and not entry.is_spectral:
        raise InputError("a window belongs to an unbounded axis: give L = inf, or leave the window out")
    if window and len(window) != problem.dimension:
        raise InputError(f"the window needs {problem.dimension} values, one for each axis")
    for axis, (length, q) in enumerate(zip(window or (), problem.q), 1):
        if q.ratio and length != q.dual():
            raise InputError(f"x{axis} is periodic, so the window must be its half period {q.dual()}")


def _check_wave(entry: "Entry") -> None:
    """Refuse a family or peaks that the equation, the speed or the symmetry cannot have."""
    problem, is_shaped = entry.problem, entry.family or entry.peaks
    if sum(map(bool, (entry.family, entry.peaks, entry.modes))) > 1 or (entry.modes and entry.source):
        raise InputError(
            "give only one of family, peaks and modes; coefficients go with family or peaks alone"
        )
    if entry.family is not None and entry.family not in FAMILIES:
        raise InputError(f"there is no family {entry.family!r}: choose from {', '.join(FAMILIES)}")
    if is_shaped and not problem.is_bridge and entry.family != "one-peak":
        raise InputError(
            "peaks and trains are for the suspension bridge equation: "
            "give modes or coefficients, a guess, or the family one-peak"
        )
    if is_shaped and problem.is_bridge and not problem.speeds[-1] ** 2 < 2:
        raise InputError("a localized wave needs c < sqrt(2) = 1.414...: choose a lower speed")
    if entry.family and ODD in problem.symmetry:
        raise InputError("a family is not odd: give a guess, such as 'sin(x)*sech(x)', or modes")


def _check_peaks(entry: "Entry") -> None:
    """Refuse a peak outside the half period or the window of x₁, but for rounding."""
    problem, peaks = entry.problem, entry.peaks or ()
    length = float(problem.q[0].dual()) if problem.q[0].ratio else _FURTHEST_PEAK
    end = (float(entry.window[0]) if entry.window else length) * (1 + 1e-15)
    if 0 in problem.free:
        if not all(abs(x) <= end for x in peaks):
            raise InputError("without symmetry, peaks are positions from -L1 to L1")
    elif not all(0 <= x <= end for x in peaks):
        raise InputError(
            "peaks are positions from 0 to L1; each also stands for its mirror image, "
            "unless x1 has the symmetry none"
        )


def _check_guess(entry: "Entry") -> None:
    if not entry.is_built_in_guess:
        if isinstance(entry.guess, str):
            Formula.of(entry.guess, entry.problem)
        if entry.modes or entry.source:
            raise InputError("give only one of guess, modes and from")
    elif entry.guess == GRID and not entry.source:
        raise InputError("the guess grid needs a file: give the file's name as the guess")
    elif entry.family != _FAMILY_OF_GUESS.get(entry.guess, entry.family):
        flip = ", and flip finds two-peak" if entry.problem.is_bridge else ""
        raise InputError(f"the guess bump finds the family one-peak{flip}")


def _check_truncation(entry: "Entry") -> None:
    """Refuse fixed boxes, weights and radii that have the wrong length, order or size."""
    dimension, fixed = entry.problem.dimension, entry.truncation.given
    per_axis = {key: fixed[key] for key in (*BOXES, "nu_bar") if key in fixed} | {"nu": entry.weight}
    for key, value in [*per_axis.items(), *(("a mode", mode.n) for mode in entry.modes or ())]:
        if len(value) != dimension:
            raise InputError(f"{key} needs {dimension} values, one for each axis")
    if not all(1 <= nu < top for nu, top in zip(entry.weight, fixed.get("nu_bar", (100,) * 3))):
        raise InputError("the weights need 1 <= nu < nu_bar")
    for chain in _NESTED_BOXES:
        given = [key for key in chain if key in fixed]
        for small, large in zip(given, given[1:]):
            sign, holds = ("<", lt) if large == "fft" else ("<=", le)
            if not all(map(holds, fixed[small], fixed[large])):
                raise InputError(f"the truncations need {small} {sign} {large}")
    if entry.radius is not None and not Fraction(1, 10**16) <= entry.radius <= 1:
        raise InputError("the radius must be between 1e-16 and 1")
    if not fixed.get("cutoff", 1) > 0:
        raise InputError("the cutoff must be positive")


def _check_size(entry: "Entry") -> None:
    """Refuse a guess or fixed boxes that no certificate could hold, however small the other boxes are."""
    if prod(shape_of(tuple(map(max, zip(*(mode.n for mode in entry.modes or ())))))) > _MAX_GUESS:
        raise InputError(f"the modes of the guess span more than {_MAX_GUESS} indices: take a larger q")
    fixed, zero = entry.truncation.given, (0,) * entry.problem.dimension
    if entry.is_spectral or not fixed.keys() & BOXES:
        return

    def hull(*boxes: str) -> tuple[int, ...]:
        """Return the least box that holds those of these boxes that are fixed."""
        return tuple(map(max, zip(*(fixed.get(key, zero) for key in boxes))))

    alias, col = hull("gal", "jac", "alias"), hull("jac", "tail", "col")
    jac, fft = zero if "cutoff" in fixed else hull("jac"), fixed.get("fft", shape_of(alias))
    if 0 in fft:
        raise InputError("the truncations need alias < fft")
    nu_bar = tuple(nu + 1 for nu in entry.weight)
    smallest = Truncation(zero, jac, alias, fft, col, hull("jac", "row"), col, nu_bar, entry.weight)
    check_memory(memory_needed(entry.problem, smallest), MAX_MEMORY, "fix smaller boxes, or leave them out")
