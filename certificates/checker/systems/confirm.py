"""A system, with its unknown parameters: Theorem A, and Theorems P and F of docs/mathematics/parameters.md."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from flint import arb

from ..common.attempts import best_report
from ..common.outcomes import Refused, Refuted, Report, require
from ..common.parser import spelled
from ..common.printing import interval
from ..common.reading import understood
from ..solitary.confirm import Witness, existence_report, witnesses_of
from ..solitary.contraction import Contraction
from ..solitary.existence import is_comfortable
from ..solitary.improvement import STAGES, Stage
from ..solitary.refutation import check_radius, refute_by_residual
from ..uneven.asymmetry import confirm_asymmetry
from .border import Border
from .claim import Enclosure, Reading, pattern_of
from .profile import Profile
from .singular import confirm_gap
from .wording import check_scales, described

GAP_SHARES = (0.45, 0.6, 0.8, 1.0)
"""The σ that are tried, as shares of the stored gap. A lower one is cheaper to prove."""


@dataclass(frozen=True)
class Solution(Contraction):
    """All of it holds if no singular value of I + K on the torus is below σ ≤ 1."""

    known: Border
    sigma: arb

    @property
    def beta_0(self) -> arb:
        return 1 / self.sigma

    @property
    def S(self) -> arb:
        return self.known.profile.S + self.known.e_norm

    @cached_property
    def P(self) -> dict[int, arb]:
        return {axis: P + self.known.e_weighted(axis) for axis, P in self.known.P.items()}

    @property
    def missed(self) -> arb:
        return self.known.missed

    def by_parameters(self, mean: arb, reach: arb) -> arb:
        return self.known.variation(mean, reach)

    def value(self, claim: Enclosure) -> arb:
        """Enclose a parameter, divided by its scale."""
        return self.known.profile.wave.parameters[claim.number] + self.r * arb(0, 1)

    def is_inside(self, claim: Enclosure) -> bool:
        return claim.low <= self.value(claim) <= claim.high


def solution(profile: Profile) -> Solution:
    """Choose σ, and check all of the theorem but the bound on the inverse."""
    known = Border(profile)
    tries = [Solution(known, arb(share * min(profile.stored.gap, 1))) for share in GAP_SHARES]
    u = next((x for x in tries if is_comfortable(x)), tries[-1])
    require(bool(u.varying), "the ball may contain a constant, so it is not a wave")
    return u


def check_enclosure(u: Solution, claim: Enclosure) -> None:
    """Refuse unless the parameter is in its interval. If it is outside, and u is the only candidate, that is false."""
    if u.is_inside(claim):
        return
    is_outside = u.value(claim) < claim.low or u.value(claim) > claim.high or claim.low > claim.high
    if is_outside and u.is_unique_within(u.known.profile.stored.claimed_distance):
        confirm_gap(u.known, u.sigma)
        raise Refuted(f"{claim.name} is not in {interval(claim.stored)}")
    raise Refused(f"{claim.name} cannot be shown to be in {interval(claim.stored)}")


def confirm_solution(u: Solution, witnesses: Sequence[tuple[str, list[Witness]]]) -> Report:
    stored = u.known.profile.stored
    for claim in stored.solved:
        check_enclosure(u, claim)
    check_radius(u, lambda: confirm_gap(u.known, u.sigma))
    confirm_gap(u.known, u.sigma)
    what = f"a non-constant solution {'of the extended system ' * stored.is_fold}in L², less any background"
    report = existence_report(u, {"σ": u.sigma}, what, ", under the conditions" if stored.parameters else "")
    report.verified += [f"for that solution, {x.name} is in {interval(x.stored)}." for x in stored.solved]
    if stored.is_fold:
        report.verified.append(
            "it is a fold: in that class and under those conditions, the kernel has the dimension 1, and the"
            f" solutions nearby form one curve that turns quadratically in {stored.solved[-1].name}."
        )
    for j, (name, claims) in enumerate(witnesses):
        report.verified += [confirm_asymmetry(stored, u.radius, *x, j, name) for x in claims]
    return report


def confirm(data: Any) -> Report:
    """With the stored series, and then with better ones, until every claim is verified."""
    with understood():
        read = Reading(data["problem"])
        stored, properties = (
            pattern_of(data, read),
            {spelled(key): x for key, x in data["properties"].items()},
        )
        each = [properties.get(name, {}) for name in read.names] if len(read.names) > 1 else [properties]
        witnesses = [(name, witnesses_of(x, read.dimension)) for name, x in zip(read.names, each)]
        check_scales(data, read)
        problem = described(data, read)
    first = Profile(stored)
    refute_by_residual(first)

    def attempt(stage: Stage | None) -> Report:
        u = solution(first.improved(stage) if stage else first)
        require(stage is not None or is_comfortable(u), "the stored series leave too little room")
        return confirm_solution(u, witnesses)

    report = best_report(partial(attempt, stage) for stage in (None, *STAGES))
    report.problem = problem
    return report
