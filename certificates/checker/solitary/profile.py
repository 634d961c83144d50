"""The approximation on its torus: its range, the residual z of Lemma 6, and the potential V."""

from functools import cached_property, reduce

import numpy as np
from flint import arb

from ..common.exact import PRECISION, floats, largest, least, root
from ..common.outcomes import NOT_COVERED, Unusable, require
from .claim import Wave
from .norms import norm
from .sampling import Sampling, Strips, lebesgue
from .series import Series

RANGE_LOSS = 0.01
"""How sharply the range of ū is bounded, relative to its size if that is below 1."""
Z_SHARE, V_SHARE = 0.02, 0.1
"""The shares of the radius that the errors of interpolation may cost, in the residual and in the potential."""
QUICK_PRECISION, QUICK_FROM = 64, 1e-12
STEEP, MANY = 10, 20_000
"""From this size of ū and this number of its modes on, sharper strips save more than they cost."""
POLISH_GAIN = 30
"""A polished series is cut where the rest is this many times smaller than the step that polished it."""


def floors(wave: Wave) -> tuple[arb, arb]:
    """l_min and κ, at every τ."""
    found = [symbol.floor([arb(0)] * wave.dimension) for symbol in wave.symbols]
    l_min = least(x for x, _ in found).lower()
    require(l_min > 0, NOT_COVERED + "the spectral method needs a positive symbol", Unusable)
    if len(wave.rates) < wave.dimension:
        steps = [arb(0) if i in wave.rates else q for i, q in enumerate(wave.q)]
        found = [symbol.floor(steps) for symbol in wave.symbols]
        require(all(x > 0 for x, _ in found), "the symbol is too close to 0")
    return l_min, largest(kappa for _, kappa in found).upper()


class Profile:
    """For the stored series, or for a better one that is within `offset` of it."""

    def __init__(self, wave: Wave, a: Series | None = None) -> None:
        self.wave, self.a, self.G = wave, a or wave.a, wave.equation.G
        self.offset = arb(0) if a is None else (a - wave.a).size
        self.l_min, self.kappa = floors(wave)
        low, high = self.a.extent(RANGE_LOSS * min(float(self.a.size), 1))
        self.low, self.high = low.min(0).lower(), high.max(0).upper()  # the interval I
        self.S = self.G.derivative.size(self.low, self.high)
        require(self.S < 1 << 100, "the potential is too large")
        self.strips = Strips(self.a, self.low, self.high)
        S, radius = float(self.S), float(wave.radius)
        self.tolerance = Z_SHARE * radius / (float(self.kappa) * (1 + 2 * S / wave.gap) * max(S, 1e-3))
        precision = QUICK_PRECISION if self.tolerance > QUICK_FROM else PRECISION
        steep = any(term.alpha for term, _ in self.G.terms()) and self.a.size > STEEP
        for axis, reach in enumerate(self.a.box):
            if steep and reach and self.a.c.size > MANY:
                self.strips.sharpen(self.G, axis)
        self.sampling = Sampling(self.strips, self.strips.mesh(self.is_enough), precision)

    def g(self, s: arb) -> arb:
        """Bound |G″| within s of the interval I."""
        return self.G.derivative.derivative.size(self.low - s, self.high + s)

    def omega(self, axis: int) -> arb:
        return largest(symbol.omega(axis, self.l_min) for symbol in self.wave.symbols)

    def errors(self, axis: int, cells: int) -> list[tuple[arb, arb]]:
        """What interpolation along one axis loses of G(ū), in parts: a bound, and the least t of the part's modes."""
        whole = 2 * self.strips.tail(self.G, axis, cells)
        if axis == self.wave.dimension:
            return [(whole, arb(0))]
        t = least(
            ((cells - cells // 2) * self.wave.q[axis]) ** (2 * x.degrees[axis]) for x in self.wave.symbols
        )
        return [(whole, t.lower()), (self.strips.tail(self.G, axis, cells + cells // 2 + 1), arb(0))]

    def lowest(self, t: arb) -> arb:
        """Bound λ below from this t on."""
        found = [symbol.beyond(t) for symbol in self.wave.symbols if t > symbol.t_0]
        return least(found).max(self.l_min) if len(found) == len(self.wave.symbols) else self.l_min

    def is_enough(self, axis: int, cells: int) -> bool:
        """Only a proposal. The norm of each interpolation is about 8."""
        d, V, curve = self.wave.dimension, self.G.derivative, self.a.box[-1] > 0
        before = 1 if axis == d else 8 ** (axis + curve)
        z = sum(size / self.lowest(t) for size, t in self.errors(axis, cells)) * self.wave.volume.sqrt()
        goals = (
            (self.G, V_SHARE * self.wave.radius),
            (V, V_SHARE * self.wave.radius),
            (V * V, self.wave.gap / 10),
        )
        small = all(2 * d * before * self.strips.tail(f, axis, cells) < goal for f, goal in goals)
        return small and d * z * (8 if curve and axis < d else 1) < self.tolerance

    @cached_property
    def lost(self) -> list[tuple[arb, arb]]:
        """The parts of G(ū) minus its interpolant, with bounds in L² at every τ."""
        d, mesh, scale = self.wave.dimension, self.sampling.mesh, self.wave.volume.sqrt()
        parts = [
            (size * lebesgue(mesh[d]), t) for axis in range(d) for size, t in self.errors(axis, mesh[axis])
        ]
        return [(size * scale, t) for size, t in parts + self.errors(d, mesh[d])]

    @cached_property
    def b(self) -> Series:
        """The interpolant of G(ū)."""
        return self.sampling.interpolant(self.G, self.a.parity)

    @cached_property
    def V(self) -> Series:
        """The interpolant of G′(ū). It is within `rho` of it."""
        return self.sampling.interpolant(self.G.derivative, self.a.parity.replace("o", "e"))

    @property
    def rho(self) -> arb:
        return self.sampling.error(self.G.derivative)

    @cached_property
    def residual(self) -> Series:
        """z without what is lost. On a piece, a series without τ whose coefficients are larger in modulus."""
        F = self.wave.times_symbol(self.a) + self.b
        if self.wave.span:
            F = Series(abs(F.c), F.parity).at_end(1)
        return F * (1 / reduce(np.frompyfunc(arb.min, 2, 1), self.wave.eigenvalues(F)))

    @cached_property
    def z(self) -> arb:
        """Bound ‖z‖."""
        return norm(self.wave, self.residual) + sum(size / self.lowest(t) for size, t in self.lost)

    @cached_property
    def zeta(self) -> arb:
        """Bound sup |z|."""
        q, symbols = self.wave.q, self.wave.symbols
        lost = (size * largest(x.kappa_beyond(t, q, self.l_min) for x in symbols) for size, t in self.lost)
        return self.residual.size + sum(lost)

    def z_second(self, axis: int) -> arb:
        """Bound ‖∂_i²z‖."""
        known = norm(self.wave, self.residual.second_derivative(axis, self.wave.q[axis]))
        return known + self.omega(axis) * sum(size for size, _ in self.lost)

    def z_first(self, axis: int) -> arb:
        """Bound ‖∂_i z‖."""
        return root(self.z * self.z_second(axis))

    def polished(self) -> "Profile":
        """One step of ū ↦ ū − z for a single wave. It divides the residual by about λ at the last modes."""
        better, _ = (self.a - self.residual).trimmed(float(self.residual.size) / POLISH_GAIN)
        return Profile(self.wave, Series.near(floats(better.c), better.parity))
