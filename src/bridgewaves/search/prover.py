"""From a rough wave to its certificate: refine, tune, prove, and try again with more of what was lacking."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import exp, sqrt
from typing import TypeVar

from bridgewaves.balls.ball import resized
from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.claims import establish
from bridgewaves.certificate.limits import check_memory, memory_needed
from bridgewaves.certificate.provenance import provenance
from bridgewaves.errors import NotProved
from bridgewaves.inputs.entry import Entry
from bridgewaves.problem.exact import to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.progress import logger, stage
from bridgewaves.proof.branch import Piece
from bridgewaves.proof.properties import Solution
from bridgewaves.proof.radii import Radii, TooLarge, conclude
from bridgewaves.proof.terms import Bounds, Term
from bridgewaves.proof.truncation import shape_of
from bridgewaves.proof.wave import Wave
from bridgewaves.search.block import foresee
from bridgewaves.search.galerkin import sizes
from bridgewaves.search.newton import galerkin, newton, resolved, trimmed
from bridgewaves.search.peaks import witnesses
from bridgewaves.search.tuning import MEND, Tuner, allowed_memory

DEFAULT_RADIUS = Fraction(1, 10**9)
_AIM, _ATTEMPTS = 0.6, 7
T = TypeVar("T")


def _budget(entry: Entry, a: Array) -> float:
    """How large Y may be."""
    budget = min(0.3 * float(entry.radius or DEFAULT_RADIUS), 1e-6)
    if entry.method != "series":
        return budget
    size = sizes(a).sum()
    if size > 26:
        raise NotProved(
            f"the series method cannot work here: the wave has norm {size:.1f}, so W > exp({size:.1f}), and "
            "2 Y W < (1 - Z)^2 would need a Y below the rounding errors. Use the method aliasing"
        )
    return min(budget, 1e-3 * exp(-size))


def refined(entry: Entry, problem: Problem, a: Array, budget: float) -> Array:
    """Return ā: the user's numbers, the Galerkin solution on the user's box, or a wave cut to the budget."""
    fixed = entry.truncation
    if entry.as_is:
        return a
    if fixed.gal:
        shape = shape_of(fixed.gal)
        return trimmed_noise(newton(galerkin(problem, shape), resized(a, shape), 0))
    a = trimmed(resolved(problem, a, budget / 4), budget / 2)
    cap = fixed.alias or (fixed.fft and tuple(m - 1 for m in fixed.fft))
    return resized(a, tuple(map(min, a.shape, shape_of(cap)))) if cap else a


def trimmed_noise(a: Array) -> Array:
    return resized(trimmed(a, 1e-15 * sizes(a).sum()), a.shape)


def sharp_enough(entry: Entry, bounds: Bounds, radius: Fraction | None) -> Radii:
    """Apply the radii theorem, and insist on the radius."""
    radii = conclude(bounds)
    if radius and not radii.r_min <= radius:
        failure = f"radius <= {to_text(radius)} fails: the radius is {to_text(radii.r_min)}"
        raise TooLarge(failure, bounds.Z if radii.Z > 0.85 else bounds.Y)
    return radii


def persist(tuner: Tuner, attempt: Callable[[], T]) -> T:
    """Repeat an attempt with more of the parameter that its dominant term asks for, while that is the program's to raise."""
    entry = tuner.entry
    for _ in range(_ATTEMPTS - 1):
        try:
            return attempt()
        except TooLarge as failure:
            remedy = failure.term.remedy
            if entry.as_is and remedy == "gal":
                raise NotProved(
                    f"{failure}: these coefficients are too rough to be taken as they are"
                ) from None
            if failure.term is Term.Y_RADIUS and tuner.raised[remedy]:
                raise NotProved(f"{failure}, but it did not: double precision allows no less here") from None
            if remedy in entry.truncation.given or (remedy == "jac" and entry.truncation.cutoff):
                raise
            logger.info("%s", failure)
            tuner.raised[remedy] += 1
    return attempt()


def certify(
    entry: Entry,
    problem: Problem,
    parts: Sequence[Wave] | Sequence[Piece],
    radii: Radii,
    waves: Sequence[Array],
) -> Certificate:
    """Add the properties to proved bounds. The waves are samples from which witnesses are chosen."""
    with stage("properties"):
        solution = Solution([part.family for part in parts], radii.r_min)
        properties = establish(solution, *witnesses(entry, waves))
    return Certificate(entry.name, problem, parts, radii, properties, provenance() | {"wave": entry.kind})


def prove_wave(entry: Entry, rough: Array) -> Certificate:
    """Prove the wave near `rough`. A radius that the entry asks for is a condition; the default one is an aim."""
    problem, tuner, memory = entry.problem, Tuner(entry), allowed_memory(entry)
    if entry.as_is and entry.truncation.gal and rough.shape != shape_of(entry.truncation.gal):
        raise NotProved("the coefficients are taken as they are, so gal must be their box: leave gal out")
    budget = _budget(entry, rough)
    with stage("tuning"):
        block = foresee(problem, rough, _AIM, 0 if entry.truncation.jac else sqrt(memory / 8))

    def attempt() -> tuple[Wave, Radii]:
        allowed = budget / 10 ** tuner.raised["gal"]
        with stage("refinement"):
            a = refined(entry, problem, rough, allowed)
        with stage("tuning"):
            t = tuner.truncation(problem, a, block, allowed)
        check_memory(memory_needed(problem, t), memory, MEND)
        wave = Wave(problem, a, t)
        return wave, sharp_enough(entry, wave.bounds(), entry.radius)

    wave, radii = persist(tuner, attempt)
    return certify(entry, problem, [wave], radii, [wave.coefficients])
