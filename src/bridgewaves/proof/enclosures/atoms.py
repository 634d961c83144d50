"""Bound a sum of atoms u^j exp(pu) cos(p′u) on complex rectangles (periodic.md, The constant C).

For such a sum this is faster than interval arithmetic, and the constants of stored certificates rest on it.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.elementwise import exp_above
from bridgewaves.balls.intervals import Interval, Rectangle
from bridgewaves.balls.rounding import Array, up, upper
from bridgewaves.problem.analytic.atoms import ExponentialSum
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.pi import Coefficient


def _atoms_of(f: Nonlinearity) -> ExponentialSum:
    """Return the atoms of f with their coefficients."""
    if f.exponential_sum is None:
        raise ValueError("the function is no sum of atoms")
    return f.exponential_sum


def _exp_of(factor: Coefficient, x: Array) -> Array:
    """Bound exp(factor · x) above."""
    return exp_above(x if factor == 1 else (Ball.of(to_arb(factor)) * Ball.exact(x)).upper())


@dataclass(frozen=True)
class AtomBounds:
    """Bounds the moduli of sums of atoms on some rectangles, and keeps what several functions share."""

    cells: Rectangle
    _growths: dict[Coefficient, Array] = field(default_factory=dict)

    @cached_property
    def _height(self) -> Array:
        """Bound |Im z| above."""
        return self.cells.imag.magnitude()

    @cached_property
    def _modulus(self) -> Array:
        """Bound |z| above."""
        return up(self.cells.real.magnitude() + self._height, 2)

    @cached_property
    def _with_zero(self) -> "AtomBounds":
        """The rectangles, stretched to hold the real part 0. Their bounds hold on each segment from 0 to z."""
        real = Interval(np.minimum(self.cells.real.low, 0), np.maximum(self.cells.real.high, 0))
        return AtomBounds(Rectangle(real, self.cells.imag))

    def _growth(self, rate: Coefficient) -> Array:
        """Bound |exp(rate · z)| above."""
        if rate not in self._growths:
            self._growths[rate] = _exp_of(rate, self.cells.real.high if rate > 0 else self.cells.real.low)
        return self._growths[rate]

    def termwise(self, f: Nonlinearity) -> Array:
        """Bound |f| above on each rectangle, by the sum of the moduli of its terms."""
        terms, total = _atoms_of(f), np.zeros(self.cells.real.high.shape)
        for atom, coefficient in terms:
            size = np.array(upper(abs(to_arb(coefficient))))
            if atom.rate:
                size = up(size * self._growth(atom.rate))
            if atom.turn:
                size = up(size * _exp_of(atom.turn, self._height))
            for _ in range(atom.power):
                size = up(size * self._modulus)
            total += size
        return up(total, len(terms))

    def magnitude(self, f: Nonlinearity) -> Array:
        """Bound |f| above on each rectangle. Near 0, where the terms cancel, Taylor's formula at 0 is sharper."""
        if not any(
            atom.rate or atom.turn for atom, _ in _atoms_of(f)
        ):  # the terms of a polynomial do not cancel
            return self.termwise(f)
        value, slope = (upper(abs(to_arb(g.at_zero))) for g in (f, f.derivative))
        secant = up(slope + self._modulus * self._with_zero.termwise(f.derivative.derivative) / 2, 2)
        return np.minimum(self.termwise(f), up(value + self._modulus * secant, 2))
