"""One wave, or one piece of a curve: the checks of Section 9 of docs/mathematics/solitary.md, in order."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from flint import arb

from ..common.attempts import best_report
from ..common.equation import Equation
from ..common.outcomes import Refused, Refuted, Report, require
from ..common.reading import doubles, per_axis, rational, understood, whole
from ..counts.block import Operator
from ..counts.count import Count, count
from ..stability.claims import Stability, spans_of
from ..stability.confirm import confirm_spans
from ..stability.index import decays, drift, generators, needed
from ..uneven.asymmetry import confirm_asymmetry
from .claim import Wave, wave_of
from .contraction import Contraction
from .existence import Solution, solution
from .improvement import STAGES, Stage
from .profile import Profile
from .refutation import check_radius, refute_by_residual

Further = Callable[[Solution], list[str]]
"""Prove further claims about a solution, and say which."""
Witness = tuple[int, list[Fraction]]
"""An axis across which a wave has no mirror, and a point of the line on which that shows."""
SURPLUS = 8
"""How many eigenvalues beyond the stored counts are looked at, to show that those are false."""
CLASSES = {"e": "even", "o": "odd", "n": "of no symmetry"}


def strongest(counts: Sequence[Count]) -> Count:
    return max(k for k, _ in counts), min((most for _, most in counts if most is not None), default=None)


def confirm_counts(u: Solution, claims: Sequence[Stability]) -> None:
    """The count of the own class, on which Theorem A rests; and those that Lemma 12 turns into the stored ones."""
    wave, profile = u.known.wave, u.known.profile
    own, free = wave.symmetry, len(wave.free)
    stored = (
        {name: strongest([x.counts[name] for x in claims]) for name in claims[0].counts} if claims else {}
    )
    levels = dict.fromkeys(stored, drift(u, decays(u), needed(stored.values()))) if claims else {}
    levels[own] = u.level.max(levels.get(own, 0))

    def aim(expected: Mapping[str, Count]) -> dict[str, Count]:
        k, _ = expected[own]
        return stored | {own: strongest([(k, k + free), stored.get(own, (0, None))])}

    fewest, most = count(Operator(profile, profile.G.derivative), levels, aim)[own]
    assert most is not None and most <= fewest + free


def refute_counts(u: Solution, claims: Sequence[Stability]) -> None:
    """Prove the counts that floating point expects. A stored count that contradicts them is false."""
    profile = u.known.profile
    room = needed(x for claim in claims for x in claim.counts.values()) + SURPLUS
    levels = dict.fromkeys(claims[0].counts, drift(u, decays(u), room))
    try:
        confirm_counts(u, [])
        proved = count(Operator(profile, profile.G.derivative), levels, lambda expected: expected)
        require(needed(proved.values()) <= room, "there are too many eigenvalues")
    except Refused:
        return
    kernel = generators(u, [])
    for claim, (name, (fewest, most)) in product(claims, proved.items()):
        k, k_most = claim.counts[name]
        assert most is not None
        at_least, at_most = fewest + kernel[name], most - kernel[name]
        require(
            k <= at_most, f"the class {name} has at most {at_most} negative eigenvalues, not {k}", Refuted
        )
        failure = f"the class {name} has at least {at_least} eigenvalues that are not positive, not {k_most}"
        require(k_most is None or at_least <= k_most, failure, Refuted)


def existence_report(u: Contraction, bounds: Mapping[str, arb], what: str, conditions: str) -> Report:
    """The lines on existence and uniqueness, once the inverse is bounded."""
    wave = u.known.profile.stored
    domain = " × ".join("ℝ" if i in wave.rates else "circle" for i in range(wave.dimension))
    kind = ", ".join(f"{CLASSES[letter]} in x{i + 1}" for i, letter in enumerate(wave.symmetry))
    numbers = {"radius": u.radius, **bounds, "Y": u.Y, "β": u.beta}
    report = Report([", ".join(f"{name} = {float(x):.5g}" for name, x in numbers.items())])
    report.verified.append(
        f"on {domain}, {what} ({kind}{conditions}) lies within radius.min of ū, in the sup norm."
    )
    if u.is_unique_within(wave.radius_max):
        report.verified.append("no other such solution lies within radius.max.")
    else:
        report.unverified.append("uniqueness within radius.max.")
    return report


def confirm_solution(u: Solution, claims: Sequence[Stability], more: Further) -> Report:
    """Every claim, with one approximation. What is cheap comes before the counts, so that a poor one fails soon."""
    check_radius(u, lambda: confirm_counts(u, []))
    further = more(u)
    try:
        confirm_counts(u, claims)
    except Refused:
        if claims:
            refute_counts(u, claims)
        raise
    slice_ = ", on the slice" if u.known.wave.free else ""
    report = existence_report(u, {"gap": u.gap}, "a non-constant solution in L²", slice_)
    report.add(confirm_spans(u, claims))
    report.verified += further
    return report


def confirm_wave(wave: Wave, claims: Sequence[Stability], more: Further) -> Report:
    """With the stored series, and then with better ones, until every claim is verified."""
    first = Profile(wave)
    refute_by_residual(first)

    def attempt(stage: Stage | None) -> Report:
        return confirm_solution(solution(first.improved(stage) if stage else first), claims, more)

    return best_report(partial(attempt, stage) for stage in (None, *STAGES))


def witnesses_of(properties: Any, dimension: int) -> list[Witness]:
    """The axis of each claim of asymmetry, and its point."""
    return [
        (whole(x["axis"]) - 1, [rational(y) for y in per_axis(x["through"], dimension)])
        for x in properties.get("asymmetric", [])
    ]


def confirm(data: Any, equation: Equation) -> Report:
    """A certificate of one wave."""
    with understood():
        values = doubles(data["coefficients"])[..., None]
        wave = wave_of(data["problem"], equation, None, data["truncation"], data["radius"], values)
        claims = spans_of(data, equation, wave.symmetry)
        witnesses = witnesses_of(data["properties"], wave.dimension)
    return confirm_wave(wave, claims, lambda u: [confirm_asymmetry(wave, u.radius, *x) for x in witnesses])
