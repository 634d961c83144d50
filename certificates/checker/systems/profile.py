"""The approximation of a system on its torus: its range, its residual z, and the potential V."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from flint import arb

from ..common.exact import PRECISION, Box, euclidean, largest
from ..common.functions import Function
from ..common.outcomes import OUTSIDE_DOMAIN, require
from ..common.regions import Rectangle, Region
from ..solitary.improvement import Stage, improved
from ..solitary.norms import norm
from ..solitary.profile import RANGE_LOSS, TRIMMING, Z_SHARE
from ..solitary.residual import Residual, Row
from ..solitary.sampling import Sampling, Strips
from ..solitary.series import Series
from .claim import Pattern
from .models import model_of
from .operators import Operator
from .symbols import InverseSymbol

V_SHARE = 0.003
"""The share of the stored gap that the interpolation of an entry of V may cost."""
Symbols = dict[int | None, InverseSymbol]
"""t on the real axes, under the key None, and on the edge of the strip of each line."""


class Profile(Residual):
    """The mesh is chosen for a share of the stored radius. The offset also bounds the change of p̄."""

    wave: Pattern
    stored: Pattern

    def __init__(
        self,
        wave: Pattern,
        stored: Pattern | None = None,
        offset: arb | int = 0,
        symbols: Symbols | None = None,
        share: float = 1,
    ) -> None:
        self.wave, self.stored, self.offset, self.symbols = wave, stored or wave, arb(offset), symbols or {}
        self.origin = [*wave.system.background, *wave.parameters]
        self.unknowns, self.parameters = range(len(wave.series)), range(len(wave.series), len(self.origin))
        extents = [f.extent(RANGE_LOSS * (min(float(f.size), 1) or 1)) for f in wave.series]
        if wave.rates:  # outside the window, ū is its background
            extents = [(low.min(0), high.max(0)) for low, high in extents]
        self.spread = min(max(float(high - low) for low, high in extents), 1) or 1
        extents += [(arb(0), arb(0))] * len(self.parameters)
        self.ranges = [
            Rectangle(x + low, x + high) for x, (low, high) in zip(self.origin, extents)
        ]  # the box I
        region = self.region(arb(0))

        self.form = wave.system.normal_form(wave.parameters)
        self.operator, self.jacobian = self.form.operator(wave.parameters), self.form.partials(self.unknowns)
        self.hessian = self.form.partials(self.unknowns, self.unknowns)
        self.t = self.symbol(None, arb(0), "the symbol may be singular")
        self.l_min, self.kappa = (1 / self.t.size).lower(), self.t.kappa(self.steps(list(wave.rates)))
        self.kappa = self.kappa.max(1) if self.parameters else self.kappa  # as Theorem P has it
        self.S = region.supremum(self.jacobian)
        require(self.S < 1 << 100, "the potential is too large")

        goal = min(float(x) for x in (wave.radius, *(self.kappa * (x.high - x.low) / 2 for x in wave.solved)))
        self.tolerance = Z_SHARE * share * abs(goal) * wave.gap / float(self.kappa * (self.S + 1))
        self.strips = Strips(wave.series, self.ranges)
        self.sampling = Sampling(self.strips, self.strips.mesh(self.is_enough), PRECISION, self.origin)

    def region(self, s: arb) -> Region:
        """Within s of the box I, where the equations must be analytic."""
        region = Region([x.widened(s) for x in self.ranges])
        require(region.is_analytic(self.wave.system.calls), OUTSIDE_DOMAIN)
        return region

    def steps(self, lines: Sequence[int]) -> list[arb]:
        """Of the dual of the domain in which these axes are lines."""
        return [arb(0) if i in lines else q for i, q in enumerate(self.wave.q)]

    def symbol(self, axis: int | None, rate: arb, failure: str) -> InverseSymbol:
        if axis not in self.symbols:
            rates = [rate if i == axis else arb(0) for i in range(self.wave.dimension)]
            self.symbols[axis] = InverseSymbol(self.operator, rates, bool(self.parameters), failure)
        return self.symbols[axis]

    def shifted(self, axis: int, rate: arb) -> tuple[arb, arb]:
        assert rate is self.wave.rates[axis]
        t, lines = (
            self.symbol(axis, rate, f"the rate of axis {axis + 1} is not admissible"),
            list(self.wave.rates),
        )
        kappa = largest(t.kappa(self.steps(x)) for x in (lines, [i for i in lines if i <= axis]))
        return (1 / t.size).lower(), kappa

    def g(self, s: arb) -> arb:
        return self.region(s).supremum(self.hessian)

    def far_curvature(self, s: arb) -> arb:
        near = (
            Rectangle(x.low.max(level - s), x.high.min(level + s))
            for x, level in zip(self.ranges, self.origin)
        )
        return Region(list(near)).supremum(self.hessian)

    def is_enough(self, axis: int, cells: int) -> bool:
        """Only a proposal. The norm of each interpolation is about 8."""
        loss = 2 * self.wave.dimension * 8**axis / self.l_min
        residual = all(
            loss * self.strips.tail(f, axis, cells) * self.wave.volume.sqrt() < self.tolerance
            for f in self.form.G
        )
        return residual and all(
            loss * self.strips.tail(f, axis, cells) < V_SHARE * self.wave.gap for f in self.jacobian
        )

    def interpolant(self, f: Function, is_potential: bool = False) -> tuple[Series, arb]:
        """Of f(ū), with its error at every point. A potential is even where ū is odd."""
        parity = self.wave.series[0].parity
        return self.sampling.interpolant(
            f, parity.replace("o", "e") if is_potential else parity
        ), self.sampling.error(f)

    def applied(self, operator: Operator) -> list[Series]:
        """To ū, on the torus."""
        return operator.multiplier(self.wave, self.wave.series[0].box[:-1]).times(self.wave.series)

    def length(self, components: Sequence[Series]) -> arb:
        """Bound the norm in L²."""
        return euclidean(norm(self.wave, f) for f in components)

    @cached_property
    def sources(self) -> list[tuple[Series, arb]]:
        return [self.interpolant(f) for f in self.form.G]

    @cached_property
    def F(self) -> list[Series]:
        """𝓛ū plus the interpolant of G(ū)."""
        return [x + b for x, (b, _) in zip(self.applied(self.operator), self.sources)]

    @property
    def lost(self) -> arb:
        """Bound the error of that in L²."""
        return euclidean(error for _, error in self.sources) * self.wave.volume.sqrt()

    @cached_property
    def residual(self) -> list[Series]:
        """z without what is lost."""
        return self.operator.inverse(self.wave, self.F[0].box[:-1]).times(self.F)

    @cached_property
    def z(self) -> arb:
        return self.length(self.residual) + self.lost / self.l_min

    @cached_property
    def zeta(self) -> arb:
        return euclidean(f.size for f in self.residual) + self.lost * self.t.kappa(self.steps([]))

    def rows(self, r: arb) -> list[Row]:
        """A change of the parameters by r adds to the error: through 𝓛 at ū, and through G."""
        if not r.is_finite():
            return []
        moved, region = [x + r * arb(0, 1) for x in self.wave.parameters], self.region(r)
        numbers = range(len(moved))
        slopes = [self.applied(self.wave.system.derivatives(moved, [i])) for i in numbers]
        entries, rows = self.form.operator(moved).entries, []
        for j, (F, (_, error), G) in enumerate(zip(self.F, self.sources, self.form.G)):
            by_parameters = sum(x[j].size for x in slopes) + region.supremum(
                [G.partial(i) for i in self.parameters]
            )
            operator: list[tuple[Box, arb]] = [
                (x.orders, x.coefficient.abs_upper()) for x in entries if x.row == j
            ]
            rows.append(
                Row(F, error + r * by_parameters, operator, region.supremum([*map(G.partial, self.unknowns)]))
            )
        return rows

    def improved(self, stage: Stage) -> "Profile":
        """The profile of better series and parameters than these stored ones."""
        stored = self.stored
        tolerance = TRIMMING * stage.share * self.tolerance / float(stored.volume) ** 0.5
        found = improved(
            stored, model_of(stored, self.form), [float(x) for x in stored.parameters], stage, tolerance
        )
        parameters = [arb(x) for x in found.parameters.tolist()]
        offset = found.offset.max(euclidean(x - y for x, y in zip(parameters, stored.parameters)))
        wave = replace(stored, window=found.window, series=found.unknowns, parameters=parameters)
        return Profile(wave, stored, offset, None if parameters else self.symbols, stage.share)
