"""A symbol that is a polynomial in s_i = ξ_i², its least value and κ: Section 2 of docs/mathematics/solitary.md."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from math import ceil, comb, prod
from typing import Any

import numpy as np
from flint import arb

from .exact import Box, Exact, above, ball, each, floats, largest, least, root, shape_of, transform, vector
from .outcomes import NOT_COVERED, Unusable, require

UNIT = 2.0**-30
"""The nodes on a line are whole multiples of this."""
SHARE = {1: 1e-6, 2: 4e-5, 3: 6e-4}
"""By the dimension: a layer of cells is halved if it overestimates κ² by more than this share."""
ROUNDS, LEAST_LOSS, TAIL_BITS = 30, 0.003, 16


@dataclass(frozen=True)
class Symbol:
    """Σ k_e s^e. With the degrees m_i, the weight of e is Σ e_i/m_i, and t = max s_i^m_i."""

    terms: dict[Box, arb]

    @cached_property
    def degrees(self) -> Box:
        d = len(next(iter(self.terms)))
        degrees = tuple(max((e[i] for e in self.terms if e[i] == sum(e)), default=0) for i in range(d))
        require(min(degrees) > 0, NOT_COVERED + "the symbol does not grow along every axis", Unusable)
        return degrees

    def weight(self, e: Box) -> Fraction:
        return sum((Fraction(n, m) for n, m in zip(e, self.degrees)), Fraction(0))

    def leading(self, axis: int) -> arb:
        return self.terms[tuple(m * (i == axis) for i, m in enumerate(self.degrees))]

    @cached_property
    def c_0(self) -> arb:
        """The terms of weight 1 or more are at least c₀ t, since s^e ≤ Σ (e_i/m_i) s_i^m_i at weight 1."""
        level = [(e, k.min(0)) for e, k in self.terms.items() if self.weight(e) == 1]
        c_0 = least(self.leading(i) + sum(k * e[i] / m for e, k in level) for i, m in enumerate(self.degrees))
        grows = c_0 > 0 and all(k >= 0 for e, k in self.terms.items() if self.weight(e) > 1)
        require(grows, NOT_COVERED + "the symbol cannot be shown to grow", Unusable)
        return c_0.lower()

    def bracket(self, t: arb) -> arb:
        """From this t on, the symbol without its constant, if that is positive, is at least t times this."""
        lower = [(self.weight(e), k) for e, k in self.terms.items() if self.weight(e) < 1]
        return self.c_0 + sum(k.min(0) * t ** ball(w - 1) for w, k in lower)

    @cached_property
    def t_0(self) -> arb:
        """From here on, the symbol is at least c₀ t/2."""
        t = arb(2) ** -20
        while not 2 * self.bracket(t) > self.c_0:
            t *= 2
            require(t < 1 << 200, NOT_COVERED + "the symbol grows too late", Unusable)
        return t

    def t_at(self, frequencies: Sequence[arb]) -> arb:
        """The least t where some |ξ_i| is at least its frequency."""
        return least(x ** (2 * m) for x, m in zip(frequencies, self.degrees)).lower()

    def beyond(self, t: arb) -> arb:
        """Bound the symbol below from this t on."""
        bracket, constant = self.bracket(t), self.terms.get((0,) * len(self.degrees), arb(0))
        return (t * bracket + constant.max(0)).lower() if bracket > 0 else arb("-inf")

    def shifted(self, axis: int, rate: arb) -> "Symbol":
        """Re l(ξ + i rate e_axis)."""
        terms: dict[Box, arb] = {}
        for e, k in self.terms.items():
            for j in range(e[axis] + 1):
                lowered = (*e[:axis], e[axis] - j, *e[axis + 1 :])
                terms[lowered] = terms.get(lowered, 0) + k * comb(2 * e[axis], 2 * j) * (-rate * rate) ** j
        return Symbol(terms)

    @cached_property
    def table(self) -> Exact:
        table = np.full(np.max(list(self.terms), axis=0) + 1, arb(0))
        for e, k in self.terms.items():
            table[e] = k
        return table

    def on_grid(self, frequencies: Sequence[Exact]) -> Exact:
        return transform(self.table, [powers(x * x, n) for x, n in zip(frequencies, self.table.shape)])

    def on_box(self, q: Sequence[arb], box: Box) -> Exact:
        """λ_n."""
        return self.on_grid([vector(x * n for n in range(size)) for x, size in zip(q, shape_of(box))])

    def outside(self, q: Sequence[arb], box: Box) -> arb:
        """Bound λ_n below outside a box."""
        return self.beyond(self.t_at([(n + 1) * x for n, x in zip(box, q)]))

    @property
    def sigma(self) -> Fraction:
        return sum((Fraction(1, 2 * m) for m in self.degrees), Fraction(0))

    @property
    def far(self) -> arb:
        """A t ≥ t₀ from which on the terms of lower weight no longer dominate."""
        lower = [(self.weight(e), abs(k).upper()) for e, k in self.terms.items() if self.weight(e) < 1]
        return largest([self.t_0, *((k / self.c_0) ** ball(1 / (1 - w)) for w, k in lower if k > 0)]).upper()

    def measure(self, t: arb, steps: Sequence[arb]) -> arb:
        """Bound the measure of the dual up to this t. A line has the step 0."""
        return prod((2 * t.root(2 * m) + step) / (2 * arb.pi()) for m, step in zip(self.degrees, steps))

    def tail(self, t: arb, steps: Sequence[arb]) -> arb:
        """Bound ∫ p⁻² from this t ≥ t₀ on: Lemma 2."""
        return 8 * self.measure(t, steps) / ((2 - ball(self.sigma)) * self.c_0**2 * t * t)

    def kappa_beyond(self, t: arb, steps: Sequence[arb], lowest: arb) -> arb:
        """Bound the root of ∫ p⁻² from any t on, roughly, where p ≥ lowest > 0."""
        if t >= self.far:
            return root(self.tail(t, steps))
        return root(self.tail(self.far, steps) + self.measure(self.far, steps) / (lowest * lowest))

    def omega(self, axis: int, lowest: arb) -> arb:
        """Bound ξ_axis²/p, where p ≥ lowest > 0."""
        return (self.t_0.root(self.degrees[axis]) * (1 / lowest).max(2 / (self.c_0 * self.t_0))).upper()

    def plus(self, constant: arb, first: arb | None = None) -> "Symbol":
        """p + constant + first · s₁."""
        origin, terms = (0,) * len(self.degrees), dict(self.terms)
        for e, k in ((origin, constant), ((1, *origin[1:]), first)):
            if k is not None:
                terms[e] = terms.get(e, 0) + k
        return Symbol(terms)

    def floor(self, steps: Sequence[arb]) -> tuple[arb, arb]:
        """The least value and κ, on the dual with these steps. Both are of use only if the first is positive.

        On a cell, p is at least the multilinear interpolant of the floors at its corners. As p⁻² is convex, its
        integral is then at most a weighted sum over the corners.
        """
        t = self.far * 2 ** ceil(TAIL_BITS / (2 - self.sigma))
        units = [arb(UNIT) if step.is_zero() else step for step in steps]
        ends = [above(t.root(2 * m) / unit, 0) + 1 for m, unit in zip(self.degrees, units)]
        nodes = refined(floats(self.table), ends, [float(x) for x in units], steps)
        require(all(map(is_partition, nodes, ends)), "the nodes do not increase from 0 to the ends")
        shape_of(tuple(map(len, nodes)))  # refuses a grid that is too large
        axes = [
            Axis(x.astype(object), unit, arb.pi(), step.is_zero())
            for x, unit, step in zip(nodes, units, steps)
        ]
        values, bends = floors(self.table, each(lambda k: k.max(0), self.table), axes, transform)
        below = values - sum(bends)
        inside = transform(1 / (below * below), [axis.masses[:, None] for axis in axes]).sum()
        return least(below.flat).min(self.c_0 * t / 2).lower(), root(inside + self.tail(t, steps))


def is_partition(nodes: np.ndarray, end: int) -> bool:
    """Whether these are whole numbers that increase from 0 to the end."""
    return nodes.dtype.kind == "i" and nodes[0] == 0 and nodes[-1] == end and all(nodes[:-1] < nodes[1:])


def powers(x: np.ndarray, count: int) -> np.ndarray:
    return np.cumprod([x * 0 + 1, *[x] * (count - 1)], axis=0)


class Axis:
    """Nodes n · unit on one axis of the dual, from 0 on. The same formulas serve balls and floats."""

    def __init__(self, n: np.ndarray, unit: Any, pi: Any, is_line: bool) -> None:
        a, b = n[:-1], n[1:]
        self.squares = n * n * (unit * unit)
        self.far = np.append(self.squares[1:], self.squares[-1:])
        gaps = np.where(
            is_line | (b - a > 1), b * b - a * a, 0
        )  # no point lies between neighbours on a circle
        self.steps = np.maximum(np.append(gaps, 0), np.append(0, gaps)) * (unit * unit)
        # The measure of ±[a, b), and the mean there of the weight (ξ² − a²)/(b² − a²) of the node b.
        cells = (b - a) * (unit / pi)
        if is_line:
            right = cells * (b + 2 * a) / (3 * (a + b))
        else:
            right = (unit / pi) * ((b - a - 1) * (2 * b + 4 * a - 1)) / (6 * (a + b))
            cells[0] -= unit / (2 * pi)
        self.masses = np.append(cells - right, 0) + np.append(0, right)


def floors(
    table: np.ndarray, positive: np.ndarray, axes: list[Axis], apply: Callable
) -> tuple[Any, list[Any]]:
    """p at the nodes; and for each axis, h²/8 times a bound on ∂²p/∂s² over the cells around each node."""
    far, bends = [powers(axis.far, n) for axis, n in zip(axes, table.shape)], []
    for i, axis in enumerate(axes):
        second = np.array([e * (e - 1) * far[i][max(e - 2, 0)] for e in range(table.shape[i])])
        bends.append(apply(positive, [*far[:i], second * axis.steps * axis.steps / 8, *far[i + 1 :]]))
    return apply(table, [powers(axis.squares, n) for axis, n in zip(axes, table.shape)]), bends


def refined(table: np.ndarray, ends: list[int], units: list[float], steps: Sequence[arb]) -> list[np.ndarray]:
    """Propose the nodes: whole numbers that increase from 0 to the ends."""
    require(max(ends) < 1 << 62, NOT_COVERED + "the symbol grows too late", Unusable)
    nodes = [np.unique([0, *(end >> k for k in range(8))]) for end in ends]

    def apply(x: np.ndarray, tables: list[np.ndarray]) -> np.ndarray:
        return reduce(lambda y, table: np.tensordot(y, table, (0, 0)), tables, x)

    for _ in range(ROUNDS):
        axes = [Axis(x * 1.0, unit, np.pi, step.is_zero()) for x, unit, step in zip(nodes, units, steps)]
        p, bends = floors(table, np.maximum(table, 0), axes, apply)
        if not p.min() > 0:
            break
        shares = reduce(np.multiply.outer, [axis.masses for axis in axes]) / p**2
        for i, x in enumerate(nodes):
            value, bend, share = (np.moveaxis(y, i, 0).reshape(len(x), -1) for y in (p, bends[i], shares))
            loss = np.log(value[1:] / value[:-1]) ** 2 / 2 + (bend / value)[1:] + (bend / value)[:-1]
            coarse = (loss * (share[1:] + share[:-1]) / 2).sum(axis=1) > SHARE[p.ndim] * shares.sum()
            low = (value - p.ndim * bend < (1 - LEAST_LOSS) * p.min() + (value - p.min()) / 2).any(axis=1)
            nodes[i] = np.union1d(x, (x[:-1] + np.diff(x) // 2)[coarse | low[1:] | low[:-1]])
        if tuple(map(len, nodes)) == p.shape:
            break
    return nodes
