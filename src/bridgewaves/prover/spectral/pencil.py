"""Decide a beam's wave by Theorem E or I of growth.md.

Floating point proposes which to try, and says what a failure lacked. Only `with_growth` and `with_probe`, which are
trusted, add a claim.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from math import floor, log, log10, sqrt

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.certificate.stability.claims import Stability
from bridgewaves.certificate.stability.confirmation import with_growth, with_probe
from bridgewaves.numerics.pencil import ApproximatePencil
from bridgewaves.problem.exact import round_down
from bridgewaves.problem.irrational import Real
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.spectral.slabs import slabs
from bridgewaves.proof.spectral.symbols import minorant
from bridgewaves.proof.stability.growth import Candidate, Growth, Unlifted, candidate
from bridgewaves.proof.stability.imaginary import Probe, Uncounted, tilted_axes
from bridgewaves.proof.stability.index import MOST, potential_error
from bridgewaves.proof.stability.pencil import Disc
from bridgewaves.proof.stability.verdict import class_name
from bridgewaves.prover.spectral.modes import Modes, search, trial_box
from bridgewaves.prover.spectral.windows import rate_of
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.runtime.progress import stage

WIDTH = Fraction(1, 500)
"""An enclosure of an eigenvalue that is wider than this is worth another attempt."""
_NEGLIGIBLE_GROWTH = 0.015  # slower growth is not worth another attempt, if the wave is unstable anyway
_SLACK = 0.6  # the left side of Theorem E's inequality stays below this, so that an audit elsewhere passes
_DECADES, _STEPS = 7, (1, 2, 5)
"""The centre has so many decimal places beyond its first digit. The radii that are tried go up in these steps."""
_CROWDED = 2e-3  # eigenvalues that are closer than this share of the real part are first tried in one disc
_EDGE = 1e-4  # an eigenfunction is small enough at the edge of the window at this share of its size
_SHARES = (0.6, 0.4, 0.2, 0.05)
"""ω is tried at these shares of the way from the last mode to the edge of the gap."""
_RATE = Fraction(19, 20)  # the rates of a count with a tilt are this share of the largest admissible ones
_ROOM = 4  # a new window is to satisfy the hypotheses of Lemma G2 of growth.md by this factor


@dataclass(frozen=True)
class Lack:
    """Why an attempt fell short, and what would help the next. `half_widths`, if any, are those of a wider window."""

    cause: str
    larger_block: bool = False
    half_widths: Sequence[float] = ()
    larger_trial_box: bool = False
    smaller_radius: bool = False


def disc_centres(growing: Sequence[complex]) -> list[tuple[complex, int]]:
    """Return the centres to try for a disc, each with the number of eigenvalues that it is to hold.

    One disc is for the fastest mode alone. If others lie close by, a second is for all of them together.
    """
    first = growing[0]
    others = sorted([*growing[1:], *(z.conjugate() for z in growing if z.imag)], key=lambda z: abs(z - first))
    centres = [(first, 1)]
    if close := [z for z in others if abs(z - first) < min(float(WIDTH) / 2, first.real / 10)]:
        crowded = abs(close[0] - first) < _CROWDED * first.real
        centres.insert(0 if crowded else 1, (complex(np.mean([first, *close])), 1 + len(close)))
    return centres


def _disc_about(centre: complex, zeros: int) -> tuple[Disc, list[Fraction]]:
    """Return a disc about the rounded centre, and the radii to try, from the smallest up."""
    unit = Fraction(10) ** (floor(log10(centre.real)) - _DECADES)
    real, imaginary = (round(Fraction(x) / unit) * unit for x in (centre.real, abs(centre.imag)))
    radii = [step * unit * 10**n for n in range(2, _DECADES) for step in _STEPS]
    return Disc(real, imaginary, unit, zeros), radii


def _least_radius(trial: Candidate, sizes: Sequence[Fraction]) -> Fraction | None:
    """Return the first radius for which Theorem E holds with slack."""
    return next((radius for radius in sizes if trial.mismatch(radius) < _SLACK), None)


def _is_sharp(radius: Fraction | None) -> bool:
    """Whether a disc was found, and is small enough to stop at."""
    return radius is not None and 2 * radius <= WIDTH


def _window_for_mode(patch: Patch, modes: Modes) -> list[float]:
    """Return the half widths at which the fastest mode would be small at the edge, or none if it is so already.

    The mode is taken to decay exponentially, from its largest size to its size on the last tenth of the window.
    """
    assert modes.fastest is not None
    a, lengths = modes.model.series(modes.fastest), list(map(float, patch.window))
    for axis in patch.problem.unbounded:
        squares = sum(
            slabs(Ball.exact(x), patch.u.cell, axis, modes.model.parity).squares for x in (a.real, a.imag)
        )
        edge = sqrt(np.max(np.array_split(squares, 10)[-1]) / np.max(squares))
        lengths[axis] *= max(log(_EDGE) / min(log(edge), -1e-3), 1)
    return lengths if any(new > 1.05 * float(old) for new, old in zip(lengths, patch.window)) else []


def _with_eigenvalue(
    patch: Patch, claims: Stability, inertia: Real, modes: Modes, scale: float
) -> tuple[Stability, Lack | None]:
    """Enclose the fastest of these modes by Theorem E. Return the claims, and what a sharp enclosure lacked."""
    cause = f"floating point suggests growth at the rate {modes.growing[0].real:.3g}, but "
    radii, box, found, needs_smaller_radius = patch.conclude(), trial_box(patch, modes, scale), claims, False
    for disc, sizes in (_disc_about(*centre) for centre in disc_centres(modes.growing)):
        growth = Growth(modes.model.parity, disc, modes.level, modes.lifted, box)
        try:
            trial = candidate(patch, radii, inertia, growth)
            if radius := _least_radius(trial, sizes):
                found = with_growth(patch, claims, trial, radius)
        except Unlifted as failure:
            is_rough = 4 * potential_error(patch, radii) > float(modes.level)
            return found, Lack(cause + str(failure), larger_block=not is_rough, smaller_radius=is_rough)
        except NotProved as failure:
            return found, Lack(
                cause + str(failure), half_widths=_window_for_mode(patch, modes), larger_trial_box=True
            )
        if _is_sharp(radius):
            return found, None
        # Would the disc be sharp if the wave were known exactly?
        ideal = replace(trial, pencil=replace(trial.pencil, error=arb(0)))
        needs_smaller_radius = needs_smaller_radius or _is_sharp(_least_radius(ideal, sizes))
    if needs_smaller_radius:
        return found, Lack(
            cause + "the radius of the wave is too large to enclose it sharply", smaller_radius=True
        )
    if lengths := _window_for_mode(patch, modes):
        return found, Lack(cause + "its mode reaches the edge of the window", half_widths=lengths)
    return found, Lack(cause + "its mode could not be approximated well enough", larger_trial_box=True)


def _frequencies(model: ApproximatePencil, lowest: float, count: int) -> Iterator[tuple[float, float, float]]:
    """Yield, for a few ω between `lowest` and the essential spectrum, a margin, ω, and a pivot.

    The margin estimates the eigenvalue of P(iω) that follows the first `count`: Theorem I needs it to be positive.
    The pivot is the |ξ₁| at which the symbol of P(iω) is least.
    """
    symbol = model.table.reshape(len(model.table), -1).min(1)
    xi = model.xi.reshape(len(model.table), -1)[:, 0]
    edge, vectors = (np.sqrt((model.c * xi) ** 2 + symbol / model.k) - abs(model.c) * xi).min(), None
    for omega in (lowest + share * (edge - lowest) for share in _SHARES if lowest < edge):
        tilted = symbol - model.k * omega * (omega + 2 * abs(model.c) * xi)
        free, inverse = (partial(f, 1j * omega) for f in (model.free, model.free_inverse))
        values, vectors = model.lowest(free, inverse, count + 1, vectors)
        yield min(values[count], 1) * tilted.min(), omega, max(xi[tilted.argmin()], xi[1])


def _window_for_count(patch: Patch, probe: Probe, tilt: Real, centre: Real, margin: float) -> list[float]:
    """Return the half widths that Lemma G2 of growth.md needs, or none if the window is wide enough.

    Both its δ, which falls like exp(−a L), and its Δ, which falls like the square of that, must be small.
    """
    lengths, root = list(map(float, patch.window)), sqrt(MOST)
    for x in tilted_axes(patch, probe, tilt, centre):
        P, least = float(patch.u.weighted_bounds(x.index, x.rate)[0]), float(x.least) - float(centre)
        share = len(probe.rates) * 2 * root * P / least
        needed = max(4 * share, sqrt(8 * share * P / margin))
        if log(needed) / float(x.rate) > lengths[x.index]:
            lengths[x.index] = log(_ROOM * needed) / float(x.rate)
    return lengths if lengths != list(map(float, patch.window)) else []


def _with_frequency(patch: Patch, claims: Stability, inertia: Real, modes: Modes) -> Stability | Lack:
    """Add to the claims a frequency that closes the count of Theorem I in this class, or say what that lacked."""
    parity, problem, radii = modes.model.parity, patch.problem, patch.conclude()
    count = claims.facts.non_positive(parity) // 2
    cause = f"floating point finds no growing mode in the class {class_name(parity)}, but "
    with stage("frequencies"):
        margin, omega, pivot = max(_frequencies(modes.model, modes.frequency, count), default=(0, 0, 0))
    if not margin > 0:
        return Lack(cause + "no frequency in the gap closes the count of P(i omega)")
    if not 4 * potential_error(patch, radii) < margin:
        cause += "an eigenvalue of P(i omega) is too near 0 for the errors of the wave"
        return Lack(cause, smaller_radius=True)
    probe = Probe(parity, round_down(Fraction(omega), 4), count, (), round_down(Fraction(pivot), 4))
    tilt, centre = probe.tilt_and_centre(inertia, problem.speeds[0])
    try:
        below = minorant(problem.symbol, tilt, centre, probe.pivot)
        rates = [
            round_down(_RATE * rate_of(below, i), 3) if i in problem.unbounded else Fraction(0)
            for i in range(len(parity))
        ]
        probe = replace(probe, rates=tuple(rates))
        if lengths := _window_for_count(patch, probe, tilt, centre, margin):
            return Lack(cause + "the count of P(i omega) needs a wider window", half_widths=lengths)
        return with_probe(patch, claims, probe)
    except Uncounted:
        return Lack(cause + "the count of P(i omega) is not sharp enough", larger_block=True)
    except (NotProved, InputError) as failure:
        return Lack(cause + str(failure))


def decide(patch: Patch, claims: Stability, scale: float) -> tuple[Stability, Lack | None]:
    """Add what Theorem E or I gives to the claims on a single wave, and say what was lacking, if anything.

    `scale` stretches the boxes of the search and of the trial functions.
    """
    facts = claims.facts
    assert facts.flow
    inertia, classes = facts.flow.inertia, facts.open_classes
    try:
        with stage("modes"):
            found = [search(patch, parity, inertia, scale) for parity in classes]
    except (NotProved, np.linalg.LinAlgError) as failure:
        return claims, Lack(f"the search for growing modes failed: {failure}")
    if growing := [modes for modes in found if modes.growing]:
        fastest = max(growing, key=lambda modes: modes.growing[0].real)
        extended, lack = _with_eigenvalue(patch, claims, inertia, fastest, scale)
        return extended, None if facts.has_real_growth and fastest.growing[
            0
        ].real < _NEGLIGIBLE_GROWTH else lack
    if facts.has_real_growth:
        return claims, None
    extended = claims
    for modes in found:
        if isinstance(outcome := _with_frequency(patch, extended, inertia, modes), Lack):
            return claims, outcome
        extended = outcome
    return extended, None
