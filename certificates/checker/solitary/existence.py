"""Theorem A of docs/mathematics/solitary.md and Theorem N of symmetry.md, given the count of the own class."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import arb

from ..common.outcomes import Refused, require
from ..uneven.slice import Slice
from .claim import Wave
from .images import Line, line_of, potential_size
from .profile import Profile
from .series import never_small

GAP_SHARES = (0.5, 0.7, 0.9)
"""The levels that are tried, as shares of the stored gap, or of l_min. A lower one is cheaper to count."""
COMFORT = 0.9
"""A share of the stored radius that leaves θ and the eigenvalues as sharp as the package has them."""
MARGIN = 1.0000005
"""The r that is proposed, over the least that satisfies (4). It leaves room for the radii of the balls."""
RESIDUAL_SHARE = 0.01
"""ū is not polished if its residual costs less than this share of the stored radius."""


class Approximation:
    """The numbers that do not depend on the gap."""

    def __init__(self, profile: Profile) -> None:
        self.profile, self.wave = profile, profile.wave
        self.lines: list[Line] = [line_of(profile, *line) for line in self.wave.rates.items()]
        self.eta = profile.zeta + sum(x.D for x in self.lines)
        self.eta_2 = profile.z + sum(x.epsilon * x.N for x in self.lines)
        self.P = {x.axis: potential_size(profile, x, self.eta) for x in self.lines}
        self.slice = Slice(profile)
        self.g = profile.g(self.wave.radius)


@dataclass(frozen=True)
class Solution:
    """All of it holds if the own class has the count (k, k + the number of free axes) on the torus, at the level."""

    known: Approximation
    level: arb

    @property
    def sigma(self) -> arb:
        return self.level if self.known.wave.free else arb(0)

    @cached_property
    def gap(self) -> arb:
        gap = self.known.slice.gap(self.level)
        require(gap > 0, "the tangents are too far from the kernel")
        return gap

    @cached_property
    def P(self) -> dict[int, arb]:
        """P⁺ of Lemma N1."""
        return {axis: P + self.sigma * self.known.slice.weighted(axis) for axis, P in self.known.P.items()}

    @property
    def delta(self) -> arb:
        return sum((x.epsilon * self.P[x.axis] for x in self.known.lines), arb(0))

    @property
    def beta_0(self) -> arb:
        return 1 + (self.known.profile.S + self.sigma) / self.gap

    @property
    def beta(self) -> arb:
        """Lemma 10."""
        require(self.beta_0 * self.delta < 1, "β₀ δ < 1 fails")
        return self.beta_0 * (1 + self.delta) / (1 - self.beta_0 * self.delta)

    @property
    def resolvent(self) -> arb:
        """Bound the inverse of 𝓛 + V + σΠ on the own class: see docs/checking/checker-argument.md."""
        l_min, room = self.known.profile.l_min, 1 - (self.beta_0 + 1) * self.delta
        direct = ((1 + 2 * self.delta) / self.gap + (1 / l_min if self.known.lines else 0)) / room
        return (self.beta / l_min).min(direct) if room > 0 else self.beta / l_min

    @property
    def Y(self) -> arb:
        """Lemma 11. A polished ū may be off the slice."""
        known, profile = self.known, self.known.profile
        echo = sum(x.epsilon * x.E * self.P[x.axis] * x.N for x in known.lines)
        linear = (profile.S + self.sigma) * profile.z + echo + self.sigma * known.slice.projected(profile.a)
        return self.beta * (linear + known.g * known.eta * known.eta_2)

    @cached_property
    def r(self) -> arb:
        """Check the inequalities (4), for nearly the least r. Here r_u is the stored radius."""
        known, profile = self.known, self.known.profile
        Y, Q = self.Y, self.beta * known.g / profile.l_min
        Z, W = Q * known.eta, Q * profile.kappa
        found = f"Y = {float(Y):.5g}, Z = {float(Z):.5g}, W = {float(W):.5g}"
        r = (2 * MARGIN * Y / (1 - Z + abs((1 - Z) * (1 - Z) - 2 * Y * W).upper().sqrt())).upper()
        require(r > 0 and Y + Z * r + W * r * r / 2 <= r, f"Y + Z r + W r²/2 <= r fails for every r: {found}")
        r_inf = profile.kappa * r + known.eta
        own = r_inf + profile.offset
        require(own < known.wave.radius, f"it fails at the stored radius: its own is {float(own):.5g}")
        require(Q * r_inf < 1, "Q r_∞ < 1 fails")
        known.slice.check_crossing(own)
        return r

    @property
    def r_inf(self) -> arb:
        """Bound sup |u − ū|, for the ū of the profile."""
        return self.known.profile.kappa * self.r + self.known.eta

    @property
    def radius(self) -> arb:
        """The same for the stored series."""
        return self.r_inf + self.known.profile.offset

    @property
    def mu(self) -> arb:
        """Bound sup |G′(u) − V|."""
        return self.known.g * self.r_inf

    @property
    def inverse(self) -> arb:
        """Bound the inverse of H + σΠ on the own class. The resolvent times μ is at most Q r_∞ < 1: see `r`."""
        return self.resolvent / (1 - self.resolvent * self.mu)

    def is_unique_within(self, distance: arb) -> bool:
        """Whether no other solution of the own class, in L² and on the slice, is this close to the stored series."""
        s = distance.max(self.radius) + self.known.profile.offset
        return self.resolvent * self.known.profile.g(s) * s < 1

    @cached_property
    def varying(self) -> set[int]:
        """The axes along which u is not constant, at every τ: part 4 of Theorem A."""
        a, axes = self.known.profile.a, set()
        for axis, (letter, reach) in enumerate(a.axes[:-1]):
            rows = np.delete(a.c, reach if letter == "n" else 0, axis).reshape(-1, a.c.shape[-1])
            if any(never_small(row, self.r_inf) for row in rows):
                axes.add(axis)
        return axes


def is_comfortable(u: Solution) -> bool:
    wave = u.known.wave
    try:
        return u.radius < COMFORT * wave.radius and u.is_unique_within(wave.radius_max)
    except Refused:
        return False


def solution(wave: Wave) -> Solution:
    """Choose the series and the level, and check all of Theorem A but the count."""
    known = Approximation(Profile(wave))
    levels = [arb(share * min(wave.gap, float(known.profile.l_min))) for share in GAP_SHARES]
    profile = known.profile
    residual_matters = profile.kappa * profile.z * profile.S / levels[0] > RESIDUAL_SHARE * wave.radius
    if not wave.span and residual_matters and not is_comfortable(Solution(known, levels[0])):
        known = Approximation(profile.polished())
    tries = [Solution(known, level) for level in levels]
    u = next(filter(is_comfortable, tries), tries[-1])
    require(bool(u.varying), "the ball may contain a constant, so it is not a wave")
    return u
