"""The existence theorem, for any number of unknowns: Theorem A of docs/mathematics/solitary.md.

It needs a bound β₀ on the inverse on the torus. That comes from a count of eigenvalues in existence.py, and from a
least singular value in the folder systems/.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property

import numpy as np
from flint import arb

from ..common.outcomes import Refused, require
from .images import Line, line_of, potential_size
from .residual import Residual
from .series import never_small

MARGIN = 1.0000005
"""The r that is proposed, over the least that satisfies (4). It leaves room for the radii of the balls."""
LEAST_REACH = 1e-8
"""The theorem may have this radius even if the stored one is smaller, which it can then show to be false."""


class Approximation:
    """The numbers of the theorem that do not depend on the inverse. g holds within `reach` of ū."""

    def __init__(self, profile: Residual) -> None:
        self.profile, self.wave = profile, profile.wave
        self.lines: list[Line] = [line_of(profile, *line) for line in self.wave.rates.items()]
        self.eta = profile.zeta + sum(x.D for x in self.lines)
        self.eta_2 = profile.z + sum(x.epsilon * x.N for x in self.lines)
        self.P = {x.axis: potential_size(profile, x, self.eta) for x in self.lines}
        self.reach = profile.stored.radius.max(LEAST_REACH)
        self.g = profile.g(self.reach)

    def g_within(self, reach: arb) -> arb:
        return self.g if reach is self.reach else self.profile.g(reach)


class Contraction(ABC):
    """A solution near the series of the profile. All of it holds once β₀ is proved."""

    known: Approximation

    @property
    @abstractmethod
    def beta_0(self) -> arb:
        """Bound the inverse of the derivative on the torus."""

    @property
    @abstractmethod
    def S(self) -> arb:
        """Bound the norm of the potential, with the conditions that belong to it."""

    @property
    @abstractmethod
    def P(self) -> Mapping[int, arb]:
        """For each line, bound the norm of that operator times exp(a_i |x_i|)."""

    @property
    @abstractmethod
    def missed(self) -> arb:
        """What the conditions add to the defect. The stored series meets them, and a better one need not."""

    def variation(self, mean: arb, reach: arb) -> arb:
        """Bound the change of the derivative, on average over points that are within `reach` of the approximation.

        On average they are within `mean`, in which the bound is affine.
        """
        return self.known.g_within(reach) * mean / self.known.profile.l_min + self.by_parameters(mean, reach)

    def by_parameters(self, mean: arb, reach: arb) -> arb:
        """What unknown parameters add to that."""
        return arb(0)

    @property
    def delta(self) -> arb:
        return sum((x.epsilon * self.P[x.axis] for x in self.known.lines), arb(0))

    @property
    def beta(self) -> arb:
        """Lemma 10."""
        require(self.beta_0 * self.delta < 1, "β₀ δ < 1 fails")
        return self.beta_0 * (1 + self.delta) / (1 - self.beta_0 * self.delta)

    @property
    def Y(self) -> arb:
        """Lemma 11."""
        known = self.known
        images = sum(x.epsilon * x.E * self.P[x.axis] * x.N for x in known.lines)
        return self.beta * (
            self.S * known.profile.z + images + self.missed + known.g * known.eta * known.eta_2
        )

    def lipschitz(self, r: arb) -> arb:
        """Z + W r, which bounds the derivative of the map on the ball of radius r."""
        return self.beta * self.variation(self.known.profile.kappa * r + self.known.eta, self.known.reach)

    @cached_property
    def r(self) -> arb:
        """Check the inequalities (4), for nearly the least r."""
        Y, Z = self.Y, self.lipschitz(arb(0))
        W = self.lipschitz(arb(1)) - Z
        found = f"Y = {float(Y):.5g}, Z = {float(Z):.5g}, W = {float(W):.5g}"
        r = (2 * MARGIN * Y / (1 - Z + abs((1 - Z) * (1 - Z) - 2 * Y * W).upper().sqrt())).upper()
        require(r > 0 and Y + Z * r + W * r * r / 2 <= r, f"Y + Z r + W r²/2 <= r fails for every r: {found}")
        r_inf = self.known.profile.kappa * r + self.known.eta
        require(r_inf < self.known.reach, f"it fails at the stored radius: its own is {float(r_inf):.5g}")
        require(Z + W * r < 1, "Z + W r < 1 fails")
        self.check_ball(r_inf + self.known.profile.offset)
        return r

    def check_ball(self, radius: arb) -> None:  # noqa: B027
        """Check what else the ball must satisfy. Its functions are within this radius of the stored series."""

    @property
    def r_inf(self) -> arb:
        """Bound sup |u − ū|, for the ū of the profile."""
        return self.known.profile.kappa * self.r + self.known.eta

    @property
    def radius(self) -> arb:
        """The same for the stored series."""
        return self.r_inf + self.known.profile.offset

    def separation(self, mean: arb, reach: arb) -> arb:
        """Bound the norm of the difference of two solutions by a multiple of itself. See `variation`."""
        return self.beta * self.variation(mean, reach)

    def is_unique_within(self, distance: arb) -> bool:
        """Whether no other solution of the own class, in L² and under the conditions, is this close to the stored one.

        On the segment between two solutions, the mean distance from ū is at most the mean of their two distances.
        """
        s = (distance + self.known.profile.offset).max(self.r_inf)
        try:
            return self.separation((s + self.r_inf) / 2, s) < 1
        except Refused:  # G is not analytic that far from ū
            return False

    @cached_property
    def varying(self) -> set[int]:
        """The axes along which the solution is not constant, at every τ: part 4 of Theorem A."""
        axes = set()
        for a in self.known.wave.shown:
            for axis, (letter, reach) in enumerate(a.axes[:-1]):
                rows = np.delete(a.c, reach if letter == "n" else 0, axis).reshape(-1, a.c.shape[-1])
                if any(never_small(row, self.r_inf) for row in rows):
                    axes.add(axis)
        return axes
