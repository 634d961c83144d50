"""One self-adjoint equation, whose inverse is bounded by a count: Theorem A of solitary.md, and N of symmetry.md."""

from dataclasses import dataclass
from functools import cached_property

from flint import arb

from ..common.outcomes import Refused, require
from ..uneven.slice import Slice
from .claim import Wave
from .contraction import Approximation, Contraction
from .profile import Profile

GAP_SHARES = (0.5, 0.7, 0.9)
"""The levels that are tried, as shares of the stored gap, or of l_min. A lower one is cheaper to count."""
COMFORT = 0.9
"""A share of the stored radius that leaves θ and the eigenvalues as sharp as the package has them."""
RESIDUAL_SHARE = 0.01
"""A better series is of no use if the residual costs less than this share of the stored radius."""


class Scalar(Approximation):
    """With the slice of its free axes."""

    profile: Profile

    def __init__(self, profile: Profile) -> None:
        super().__init__(profile)
        self.wave: Wave = profile.wave
        self.slice = Slice(profile)


@dataclass(frozen=True)
class Solution(Contraction):
    """All of it holds if the own class has the count (k, k + the number of free axes) on the torus, at the level."""

    known: Scalar
    level: arb

    @property
    def sigma(self) -> arb:
        return self.level if self.known.wave.free else arb(0)

    @cached_property
    def gap(self) -> arb:
        gap = self.known.slice.gap(self.level)
        require(gap > 0, "the tangents are too far from the kernel")
        return gap

    @property
    def S(self) -> arb:
        """S⁺ of Lemma N1."""
        return self.known.profile.S + self.sigma

    @cached_property
    def P(self) -> dict[int, arb]:
        """P⁺ of Lemma N1."""
        return {axis: P + self.sigma * self.known.slice.weighted(axis) for axis, P in self.known.P.items()}

    @property
    def beta_0(self) -> arb:
        return 1 + self.S / self.gap

    @cached_property
    def missed(self) -> arb:
        return self.sigma * self.known.slice.projected(self.known.profile.a)

    def check_ball(self, radius: arb) -> None:
        self.known.slice.check_crossing(radius)

    @property
    def resolvent(self) -> arb:
        """Bound the inverse of 𝓛 + V + σΠ on the own class: see docs/checking/checker-argument.md."""
        l_min, room = self.known.profile.l_min, 1 - (self.beta_0 + 1) * self.delta
        direct = ((1 + 2 * self.delta) / self.gap + (1 / l_min if self.known.lines else 0)) / room
        return (self.beta / l_min).min(direct) if room > 0 else self.beta / l_min

    def separation(self, mean: arb, reach: arb) -> arb:
        return self.resolvent * self.known.profile.g(reach) * mean

    @property
    def mu(self) -> arb:
        """Bound sup |G′(u) − V|."""
        return self.known.g * self.r_inf

    @property
    def inverse(self) -> arb:
        """Bound the inverse of H + σΠ on the own class. The resolvent times μ is at most Z + W r < 1: see `r`."""
        return self.resolvent / (1 - self.resolvent * self.mu)


def is_comfortable(u: Contraction) -> bool:
    """Whether its bounds are well inside the stored ones."""
    stored = u.known.profile.stored
    try:
        return u.radius < COMFORT * stored.radius and u.is_unique_within(stored.radius_max)
    except Refused:
        return False


def solution(profile: Profile) -> Solution:
    """Choose the level, and check all of Theorem A but the count."""
    known, stored = Scalar(profile), profile.stored
    tries = [Solution(known, arb(share * min(stored.gap, float(profile.l_min)))) for share in GAP_SHARES]
    residual_matters = profile.kappa * profile.z * profile.S / tries[0].level > RESIDUAL_SHARE * stored.radius
    if profile.wave is stored and residual_matters and not stored.span:
        require(is_comfortable(tries[0]), "the residual of the stored series is too large")
    u = next(filter(is_comfortable, tries), tries[-1])
    require(bool(u.varying), "the ball may contain a constant, so it is not a wave")
    return u
