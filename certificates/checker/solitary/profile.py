"""The approximation on its torus: its range, the residual z of Lemma 6, and the potential V."""

from dataclasses import replace
from functools import cached_property, reduce

import numpy as np
from flint import arb

from ..common.exact import PRECISION, largest, least, root
from ..common.outcomes import NOT_COVERED, OUTSIDE_DOMAIN, Unusable, require
from ..common.regions import Rectangle, Region
from .claim import Wave
from .grid import Torus
from .improvement import Stage, improved
from .newton import Equations, Model
from .norms import norm
from .residual import Residual, Row
from .sampling import Sampling, Strips, lebesgue
from .series import Series

RANGE_LOSS = 0.01
"""How sharply the range of ū is bounded, relative to its size if that is below 1."""
Z_SHARE, V_SHARE = 0.02, 0.1
"""The shares of the radius that the errors of interpolation may cost, in the residual and in the potential."""
QUICK_PRECISION, QUICK_FROM = 64, 1e-12
STEEP, MANY = 10, 20_000
"""From this size of ū and this number of its modes on, sharper strips save more than they cost."""
TRIMMING = 5
"""What a better series may lose when it is cut, over what the interpolation may cost."""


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


def shifted_floors(wave: Wave, axis: int, rate: arb) -> tuple[arb, arb]:
    """ℓ_i and κ_i, at every τ."""
    symbols = [symbol.shifted(axis, rate) for symbol in wave.symbols]
    everywhere, kappas = tuple(range(wave.dimension)), []
    domains = {tuple(wave.rates), tuple(i for i in wave.rates if i <= axis)}
    for lines in {everywhere, *domains}:
        steps = [arb(0) if i in lines else q for i, q in enumerate(wave.q)]
        found = [symbol.floor(steps) for symbol in symbols]
        require(all(x > 0 for x, _ in found), f"the rate of axis {axis + 1} is not admissible")
        if lines == everywhere:
            lowest = least(x for x, _ in found).lower()
        if lines in domains:
            kappas += [kappa for _, kappa in found]
    return lowest, largest(kappas).upper()


def model_of(stored: Wave) -> Model:
    """The equation for Newton's method. Each tangent of the slice is added to it, with an unknown factor."""

    def equations(torus: Torus, tau: float) -> Equations:
        symbol = torus.symbol_of(replace(stored, window=torus.domain.window), tau)
        tangents = [
            torus.resampled(stored, stored.a.derivative(i, stored.q[i]), tau)[None] for i in stored.free
        ]
        return Equations(
            torus,
            lambda x, p: symbol * x + sum(k * e for k, e in zip(p, tangents)),
            lambda p: lambda f: f / symbol,
            [stored.equation.G],
            [float(stored.equation.background)],
            tangents,
            [0.0] * len(tangents),
        )

    return equations


class Profile(Residual):
    """Of one self-adjoint equation. The radius of `wave` is the one that the meshes are chosen for."""

    wave: Wave
    stored: Wave

    def __init__(self, wave: Wave, stored: Wave | None = None, offset: arb | int = 0) -> None:
        self.wave, self.stored, self.offset = wave, stored or wave, arb(offset)
        self.a, self.G = wave.a, wave.equation.G
        self.l_min, self.kappa = floors(wave)
        low, high = self.a.extent(RANGE_LOSS * min(float(self.a.size), 1))
        if wave.rates:  # outside the window, ū is its background
            low, high = low.min(0), high.max(0)
        self.background = wave.equation.background
        self.low, self.high = (
            (low + self.background).lower(),
            (high + self.background).upper(),
        )  # the interval I
        self.check_domain(arb(0))
        self.spread = min(float(self.high - self.low), 1) or 1
        self.S = self.G.derivative.size(self.low, self.high)
        require(self.S < 1 << 100, "the potential is too large")
        self.strips = Strips([self.a], [Rectangle(self.low, self.high)])
        S, radius = float(self.S), float(wave.radius)
        self.tolerance = Z_SHARE * radius / (float(self.kappa) * (1 + 2 * S / wave.gap) * max(S, 1e-3))
        precision = QUICK_PRECISION if self.tolerance > QUICK_FROM else PRECISION
        steep = any(term.alpha for term, _ in self.G.terms()) and self.a.size > STEEP
        plain = not wave.equation.calls and self.background.is_zero()
        for axis, reach in enumerate(self.a.box):
            if steep and plain and reach and self.a.c.size > MANY:
                self.strips.sharpen(self.G, axis)
        self.sampling = Sampling(self.strips, self.strips.mesh(self.is_enough), precision, [self.background])

    def check_domain(self, s: arb) -> None:
        region = Region([Rectangle(self.low, self.high).widened(s)])
        require(region.is_analytic(self.wave.equation.calls), OUTSIDE_DOMAIN)

    def g(self, s: arb) -> arb:
        """Bound |G″| within s of the interval I."""
        self.check_domain(s)
        return self.G.derivative.derivative.size(self.low - s, self.high + s)

    def far_curvature(self, s: arb) -> arb:
        low, high = (self.background - s).max(self.low), (self.background + s).min(self.high)
        return self.G.derivative.derivative.size(low, high)

    def shifted(self, axis: int, rate: arb) -> tuple[arb, arb]:
        return shifted_floors(self.wave, axis, rate)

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

    @property
    def sources(self) -> list[tuple[Series, arb]]:
        return [(self.b, self.sampling.error(self.G))]

    @cached_property
    def F(self) -> Series:
        """𝓛ū plus the interpolant of G(ū)."""
        return self.wave.times_symbol(self.a) + self.b

    def rows(self, r: arb) -> list[Row]:
        operator = [(tuple(2 * n for n in e), abs(k)) for e, k in self.wave.symbols[-1].terms.items()]
        return [Row(self.F, self.sampling.error(self.G), operator, self.S + self.g(r) * r)]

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
        F = Series(abs(self.F.c), self.F.parity).at_end(1) if self.wave.span else self.F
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

    def improved(self, stage: Stage) -> "Profile":
        """The profile of a better series than this stored one."""
        stored = self.stored
        tolerance = TRIMMING * stage.share * self.tolerance / float(stored.volume) ** 0.5
        found = improved(stored, model_of(stored), [0.0] * len(stored.free), stage, tolerance)
        wave = replace(stored, window=found.window, a=found.unknowns[0], radius=stage.share * stored.radius)
        return Profile(wave, stored, found.offset)
