"""Prove that a matrix symbol l is invertible, and bound its inverse t, by covering wave vectors with cells.

This is Section 2 of systems.md. A cell is a box in (ξ_1, ..., ξ_d, y), all of them at least 0, and stands for the wave
vectors ξ + iy e along one axis e. What is shown on a cell holds on its mirror images too.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import product
from typing import NamedTuple

import numpy as np
from flint import arb

from bridgewaves.balls import stacks
from bridgewaves.balls.ball import Ball, batches
from bridgewaves.balls.rounding import Array, dot, exact, lower, rigorous, up, upper
from bridgewaves.numerics.singular import approximate_inverses
from bridgewaves.problem.exact import Frequency, to_arb
from bridgewaves.problem.matrix_symbol import MatrixSymbol
from bridgewaves.problem.symbol import Exponents
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.spectral.far_field import FarField
from bridgewaves.proof.spectral.symbol_cells import reflections, symbol_on
from bridgewaves.proof.spectral.symbols import measures
from bridgewaves.proof.untrusted import propose
from bridgewaves.runtime.errors import NotProved

_OCTAVES = 12
"""The first cells double in length so many times along each axis."""
_ROUGH, _SHARP = 0.23, 0.03
"""The relative error that is allowed on any cell, and on one where ‖t‖ is at least half its largest value."""
_MOST_CELLS, _MOST_ROUNDS, _FEWEST_AT_ONCE = 1 << 20, 50, 256


class NotInvertible(NotProved):
    """A matrix symbol could not be shown to be invertible at every wave vector that was asked for."""

    def __init__(self) -> None:
        super().__init__("the hypothesis that the symbol is invertible fails")


class Cells(NamedTuple):
    """The near and the far corner of each cell, in a row."""

    low: Array
    high: Array

    def where(self, chosen: np.ndarray | slice) -> "Cells":
        return Cells(self.low[chosen], self.high[chosen])

    @classmethod
    def grid(cls, nodes: Sequence[Sequence[float]]) -> "Cells":
        """The cells between the increasing nodes of each coordinate."""
        low, high = product(*(x[:-1] for x in nodes)), product(*(x[1:] for x in nodes))
        return cls(np.array(list(low), np.float64), np.array(list(high), np.float64))

    def halved(self) -> "Cells":
        """Cover the same set with smaller cells: halve each side that is more than half as long as the longest."""
        low, high = self
        cuts = high - low > (high - low).max(1, keepdims=True) / 2
        for i in range(low.shape[1]):
            chosen = cuts[:, i]
            second_low, second_high, high = low[chosen], high[chosen], high.copy()
            high[chosen, i] = second_low[:, i] = (second_low[:, i] + second_high[:, i]) / 2
            low, high = np.vstack([low, second_low]), np.vstack([high, second_high])
            cuts = np.vstack([cuts, cuts[chosen]])
        return Cells(low, high)

    def coordinate(self, i: int) -> Ball:
        low, high = self.low[:, i], self.high[:, i]
        centre = (low + high) / 2
        return Ball(centre, up(np.maximum(high - centre, centre - low), 2))


def _try_inverting(symbol: MatrixSymbol, axis: int, cells: Cells) -> tuple[Array, Array]:
    """Return for each cell the squared bounds on t and on each of its rows, which hold if the defect is below 1."""
    zero, y = Ball.exact(np.zeros(len(cells.low))), cells.coordinate(-1)
    s = [(-y if i == axis else zero, cells.coordinate(i)) for i in range(len(symbol.q))]
    squares, defects = [], []
    for terms in reflections({key: to_arb(x) for key, x in symbol.at_centre.items()}):
        values = symbol_on(terms, symbol.size, s)
        t, defect = stacks.inverses(
            values, propose("inverses of the symbol", approximate_inverses, values.mid)
        )
        squares.append(
            np.column_stack([stacks.squared_norms(t), stacks.squared_row_norms(t)[:, : symbol.size]])
        )
        defects.append(defect)
    return np.max(squares, axis=0), np.max(defects, axis=0)


def _cover(symbol: MatrixSymbol, axis: int, cells: Cells, sharpness: float) -> tuple[Cells, Array]:
    """Cut the cells until the symbol is inverted on each, and return them with the bounds of `_try_inverting`."""
    finished: list[tuple[Array, Array, Array]] = []
    largest, count = 0.0, 0
    for _ in range(_MOST_ROUNDS):
        if (count := count + len(cells.low)) > _MOST_CELLS:
            break
        parts = batches(len(cells.low), 4 * symbol.size**2, _FEWEST_AT_ONCE)
        squares, defect = map(
            np.concatenate, zip(*(_try_inverting(symbol, axis, cells.where(x)) for x in parts))
        )
        largest = max(largest, squares[defect <= _ROUGH, 0].max(initial=0))
        done = defect <= np.where(4 * squares[:, 0] > largest, sharpness, _ROUGH)
        finished.append((*cells.where(done), squares[done]))
        if done.all():
            low, high, squares = map(np.concatenate, zip(*finished))
            return Cells(low, high), squares
        cells = cells.where(~done).halved()
    raise NotInvertible


@dataclass(frozen=True, eq=False)
class InverseBound:
    """Piecewise bounds on t, at real wave vectors or on both edges of a strip. It serves as `LowerBound` does.

    On each of the cells, `squares` bounds ‖t‖² and `rows` the squared norm of each row of t. The cells fill the box
    that `far` leaves out.
    """

    cells: Cells
    squares: Array
    rows: Array
    far: FarField

    @property
    def least(self) -> arb:
        """A positive number that is at most 1/‖t‖ everywhere."""
        return (1 / exact(self.squares.max()).sqrt().max(self.far.norm)).lower()

    def least_outside(self, box: Box, q: Sequence[Frequency]) -> arb:
        """The same at the wave vectors (n_i q_i) whose n is outside the box."""
        first = np.array([lower((n + 1) * x.enclosure()) for n, x in zip(box, q, strict=True)])
        reaches = (self.cells.high[:, :-1] >= first).any(1)
        far = replace(self.far, size=max(self.far.size, float(first.min())))
        return (1 / exact(self.squares[reaches].max(initial=0)).sqrt().max(far.norm)).lower()

    def kappa(self, domain: Sequence[Frequency]) -> arb:
        """Bound κ above: the L² norm of ‖t‖ on this product of lines (q = 0) and circles."""
        sides = map(measures, self.cells.low.T, self.cells.high.T, domain)
        return (dot(self.squares, reduce(lambda x, y: up(x * y), sides)) + self.far.integral(domain)).sqrt()

    def derivative_norm(self, unknown: int, alpha: Exponents) -> arb:
        """Bound above the norm of z^α times one row of t, which is the symbol of ∂^α on that unknown of T f."""
        squares, high = self.rows[:, unknown], self.cells.high
        for i, (order, rate) in enumerate(zip(alpha, self.far.rates, strict=True)):
            modulus = up(high[:, i] * high[:, i] + upper(to_arb(rate * rate)), 2)
            for _ in range(order):
                squares = up(squares * modulus)
        return exact(squares.max()).sqrt().max(self.far.derivative_norm(unknown, alpha))


def first_cells(size: float, dimension: int, axis: int, rate: Fraction) -> tuple[Cells, Cells]:
    """Cover the edge y = rate for all ξ up to a size, and 0 ≤ y ≤ rate for the ξ that lie along the axis."""
    nodes = [0.0, *(size / (1 << n) for n in range(_OCTAVES, -1, -1))]
    below, above = lower(to_arb(rate)), upper(to_arb(rate))
    along = [nodes if i == axis else [0.0, 0.0] for i in range(dimension)]
    return Cells.grid([*[nodes] * dimension, [below, above]]), Cells.grid([*along, [0.0, above]])


@lru_cache(maxsize=16)
@rigorous()
def inverse_bound_of(symbol: MatrixSymbol, axis: int = 0, rate: Fraction = Fraction(0)) -> InverseBound:
    """Bound t(ξ ± i · rate · e_axis) for all real ξ. Refuse unless t exists on the whole strip between (Lemma S2).

    det l is a polynomial along the axis. It has no root on the edges or far out, so it has as many between the edges
    for all values of the other variables as it has when they are 0.
    """
    far = FarField.of(symbol, [rate if i == axis else Fraction(0) for i in range(len(symbol.q))])
    edge, between = first_cells(far.size, len(symbol.q), axis, rate)
    if rate:
        _cover(symbol, axis, between, _ROUGH)
    cells, squares = _cover(symbol, axis, edge, _SHARP)
    return InverseBound(cells, squares[:, 0], squares[:, 1:], far)
