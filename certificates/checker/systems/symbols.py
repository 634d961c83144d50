"""The inverse t of a matrix symbol, on the real axes and on strips: Section 2 of docs/mathematics/systems.md."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import prod

import numpy as np
from flint import acb, acb_mat, arb

from ..common.exact import Box, above, entries, euclidean, largest, least, root
from ..common.outcomes import NOT_COVERED, Inconsistent, Unusable, require
from ..common.regions import Cell, halves
from ..common.symbol import Symbol
from .operators import Entry, Operator

LOSS = {1: 0.04, 2: 0.25, 3: 0.6}
"""By the dimension: the share by which the bound on a cell may exceed the value at its centre."""
PEAK_LOSS, ROUGH_LOSS = 0.04, 0.8
"""The same near the supremum on the real axes; and where only a finite bound is needed."""
MAX_CELLS, MAX_DOUBLINGS, EXTENSION, SQUARINGS = 400_000, 60, 16, 2
"""The box of the cells is this many times wider than Lemma S1 needs, which makes the bounds far out negligible."""


def matrix_norm(A: acb_mat) -> arb:
    """Bound the operator norm. A power of A* A is Hermitian, so its norm is that power of ‖A‖²."""
    power = A.transpose().conjugate() * A
    for _ in range(SQUARINGS):
        power *= power
    size = euclidean(map(abs, power.entries()))
    for _ in range(SQUARINGS + 1):
        size = root(size)
    return size


@dataclass(frozen=True)
class Leading:
    """The orders n_i of one equation, and a c > 0 such that its leading symbol is at least c τ in modulus."""

    orders: Box
    c: arb

    @classmethod
    def of(cls, operator: Operator, j: int) -> "Leading":
        own = [x for x in operator.entries if x.row == x.column == j]
        d = len(operator.entries[0].orders)
        orders = tuple(
            max((x.orders[i] for x in own if x.orders[i] == sum(x.orders)), default=0) for i in range(d)
        )
        require(min(orders) > 0, f"equation {j + 1} lacks a derivative of its own unknown", Inconsistent)
        terms = [x for x in own if cls(orders, arb(0)).weight(x.orders) == 1]
        if d == 1:
            c = abs(sum(x.coefficient for x in terms)).lower()
        else:
            is_even = not any(n % 2 for x in terms for n in x.orders)
            require(is_even, f"{NOT_COVERED}a leading term of equation {j + 1} has an odd order", Unusable)
            symbol: dict[Box, arb] = {}
            for x in terms:
                e = tuple(n // 2 for n in x.orders)
                symbol[e] = symbol.get(e, 0) + x.coefficient * (-1) ** sum(e)
            c = Symbol(symbol).c_0
        require(c > 0, f"the leading term of equation {j + 1} may vanish")
        return cls(orders, c)

    def weight(self, orders: Box) -> Fraction:
        return sum((Fraction(a, n) for a, n in zip(orders, self.orders)), Fraction(0))

    def ratio(self, orders: Box, reach: arb, rates: Sequence[arb]) -> arb:
        """Bound |z^orders|/τ outside the box of this reach ≥ 1, for orders whose weight is at most 1."""
        tau = reach ** min(self.orders)
        return prod((tau.root(n) + a) ** k for n, a, k in zip(self.orders, rates, orders)) / tau


class FarField:
    """Lemma S1: outside the box |ξ_i| ≤ reach, the symbol is its leading diagonal times a matrix near I.

    A term of the weight 1 beside the leading ones does no harm if it is small, since its bound does not grow.
    """

    def __init__(self, operator: Operator, rates: Sequence[arb], by_columns: bool) -> None:
        self.operator, self.rates, self.by_columns = operator, rates, by_columns
        self.leading = [Leading.of(operator, j) for j in range(operator.size)]
        for x in operator.entries:
            is_lower = self.measured_by(x).weight(x.orders) <= 1
            require(
                is_lower, f"{NOT_COVERED}a term of equation {x.row + 1} is of too high an order", Unusable
            )
        self.inner = arb(1)
        while not self.deviation(self.inner) < 0.5:
            self.inner *= 2
            require(self.inner < 1 << MAX_DOUBLINGS, NOT_COVERED + "the symbol grows too late", Unusable)
        self.reach = self.inner * EXTENSION
        self.gain = 1 / (1 - self.deviation(self.reach))

    def measured_by(self, x: Entry) -> Leading:
        return self.leading[x.column if self.by_columns else x.row]

    def is_leading(self, x: Entry) -> bool:
        return x.row == x.column and self.leading[x.row].weight(x.orders) == 1

    def deviation(self, reach: arb) -> arb:
        """Bound the distance of that matrix from I."""
        sizes = np.full((self.operator.size,) * 2, arb(0))
        for x in self.operator.entries:
            leading = self.measured_by(x)
            excess = leading.ratio(x.orders, reach, self.rates) - int(self.is_leading(x))
            sizes[x.row, x.column] += abs(x.coefficient) * excess / leading.c
        return euclidean(sizes.flat)

    @property
    def size(self) -> arb:
        """Bound ‖t‖."""
        return self.gain / least(x.c * self.reach ** min(x.orders) for x in self.leading)

    def integral(self, steps: Sequence[arb]) -> arb:
        """Bound the integral of ‖t‖². A line has the step 0."""
        n, d = min(min(x.orders) for x in self.leading), len(steps)
        return self.size**2 * 2 * n / (2 * n - d) * prod((2 * self.reach + q) / (2 * arb.pi()) for q in steps)

    def weighted(self, column: int, orders: Box) -> arb:
        """Bound z^orders times one row of t."""
        leading = self.leading[column]
        is_bounded = self.by_columns and leading.weight(orders) <= 1
        require(is_bounded, NOT_COVERED + "a parameter multiplies a term of too high an order", Unusable)
        return self.gain * leading.ratio(orders, self.reach, self.rates) / leading.c


@dataclass(frozen=True)
class Bound:
    """Of t on one cell: of its norm, and of the norm of each row. They exceed those at the centre by 1/(1 − loss)."""

    z: Sequence[acb]
    norm: arb
    rows: list[arb]
    loss: arb

    @property
    def at_centre(self) -> arb:
        return self.norm * (1 - self.loss)


def bound_on(operator: Operator, z: Sequence[acb]) -> Bound | None:
    """With the centre's t₀ and the change Δ of the symbol, t = t₀ (I + Δ t₀)⁻¹. The mean value theorem bounds Δ."""
    m, centre = operator.size, [x.mid() for x in z]
    steps = [abs(x - x.mid()).upper() for x in z]
    symbol = acb_mat(m, m)
    slopes: dict[tuple[int, int, int], acb] = {}
    for row, column, orders, k in operator.entries:
        symbol[row, column] += k * prod(1j * x for x, n in zip(centre, orders) for _ in range(n))
        for i in (i for i, n in enumerate(orders) if n):
            rest = prod(1j * x for j, (x, n) in enumerate(zip(z, orders)) for _ in range(n - (i == j)))
            slopes[row, column, i] = slopes.get((row, column, i), 0) + k * orders[i] * rest
    try:
        t = symbol.inv()
    except ZeroDivisionError:
        return None
    moduli, change = abs(entries(t)), np.full((m, m), arb(0))
    for (row, column, i), slope in slopes.items():
        change[row] += moduli[column] * (abs(slope) * steps[i])
    loss = euclidean(change.flat)
    if not loss < ROUGH_LOSS:
        return None
    return Bound(z, matrix_norm(t) / (1 - loss), [euclidean(x) / (1 - loss) for x in moduli], loss)


class InverseSymbol:
    """t on both edges ξ ± i rates, for all real ξ. At most one axis has a rate.

    The coefficients are real, so that the symbol at −z̄ is the conjugate of that at z. An axis is *folded* if it has
    no derivative of odd order. Along it ξ_i ≥ 0 will do, and one edge is the mirror image of the other.
    """

    def __init__(self, operator: Operator, rates: Sequence[arb], by_columns: bool, failure: str) -> None:
        self.operator, self.rates, self.failure = operator, rates, failure
        self.far = FarField(operator, rates, by_columns)
        self.folded = [not any(x.orders[i] % 2 for x in operator.entries) for i in range(len(rates))]
        is_lopsided = any(not folded and not rate.is_zero() for folded, rate in zip(self.folded, rates))
        self.edges = [list(self.covering(sign)) for sign in ((1, -1) if is_lopsided else (1,))]
        for axis, rate in enumerate(rates):
            if not rate.is_zero():
                self.check_strip(axis, rate)

    def covering(self, sign: int) -> Iterator[Bound]:
        """Cells that cover the box on one edge. Each is cut until its bound is sharp enough."""
        reach, d = self.far.reach, len(self.rates)
        cells = [tuple(reach * (arb(0.5, 0.5) if folded else arb(0, 1)) for folded in self.folded)]
        peak = arb(0)
        for cell in cells:  # the list grows
            self.check_depth(cells, cell)
            bound = bound_on(self.operator, [acb(x, sign * a) for x, a in zip(cell, self.rates)])
            if bound and self.is_sharp(bound, peak := peak.max(bound.at_centre)):
                yield bound
            else:
                cells += halves(cell, range(d))

    def is_sharp(self, bound: Bound, peak: arb) -> bool:
        """Only a choice. The supremum on the real axes limits the radius of uniqueness, so it is bounded closely."""
        is_far = any(abs(z.real) > 2 * self.far.inner for z in bound.z)
        is_peak = all(x.is_zero() for x in self.rates) and bound.norm * (1 - PEAK_LOSS) > peak
        return bound.loss < (PEAK_LOSS if is_peak else ROUGH_LOSS if is_far else LOSS[len(self.rates)])

    def check_depth(self, cells: Sequence[Cell], cell: Cell) -> None:
        """Around a root of the determinant, the cutting would never end."""
        require(len(cells) <= MAX_CELLS and cell[0].rad() > 2.0**-40, self.failure)

    def check_strip(self, axis: int, rate: arb) -> None:
        """Lemma S2: there is no root between the edges where the other variables are 0."""
        cells = [(self.far.reach * arb(0.5, 0.5), rate * arb(0, 1))]
        for cell in cells:  # the list grows
            self.check_depth(cells, cell)
            if not bound_on(
                self.operator, [acb(*cell) if i == axis else acb(0) for i in range(len(self.rates))]
            ):
                cells += halves(cell, (0, 1))

    @property
    def bounds(self) -> list[Bound]:
        return [x for edge in self.edges for x in edge]

    @cached_property
    def size(self) -> arb:
        """Bound ‖t‖."""
        return largest([self.far.size, *(x.norm for x in self.bounds)]).upper()

    def outside(self, frequencies: Sequence[arb]) -> arb:
        """Bound ‖t‖ where some |ξ_i| is at least its frequency."""
        beyond = (x.norm for x in self.bounds if not all(abs(z.real) < y for z, y in zip(x.z, frequencies)))
        return largest([self.far.size, *beyond]).upper()

    def kappa(self, steps: Sequence[arb]) -> arb:
        """Bound the root of the integral of ‖t‖², on the dual with these steps. A line has the step 0."""

        def measure(x: arb, step: arb, folded: bool) -> arb:
            if step.is_zero():
                return x.rad() / arb.pi() * (1 + folded)
            first, last = (
                -above(-x / step, 0),
                above(x / step, 0),
            )  # the cell lies between these points of the lattice
            first, last = first + (not x.overlaps(first * step)), last - (not x.overlaps(last * step))
            points = max(last - first + 1, 0)
            return step / (2 * arb.pi()) * (2 * points - (first <= 0 <= last) if folded else points)

        def integral(edge: Sequence[Bound]) -> arb:
            return sum(
                x.norm**2 * prod(map(measure, (z.real for z in x.z), steps, self.folded)) for x in edge
            )

        return root(largest(map(integral, self.edges)) + self.far.integral(steps))

    def weighted(self, column: int, orders: Box) -> arb:
        """Bound z^orders times one row of t."""
        near = (x.rows[column] * prod(abs(z).upper() ** n for z, n in zip(x.z, orders)) for x in self.bounds)
        return largest([self.far.weighted(column, orders), *near]).upper()

    def after(self, operators: Sequence[Operator]) -> arb:
        """Bound the Euclidean norm of the norms of their symbols times t, row by row."""
        rows = (
            sum(
                (abs(x.coefficient) * self.weighted(x.column, x.orders) for x in B.entries if x.row == j),
                arb(0),
            )
            for B in operators
            for j in range(B.size)
        )
        return euclidean(rows)
