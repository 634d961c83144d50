"""A curve of waves that was followed in floating point. Nothing in it is proved."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import Frequency
from bridgewaves.problem.problem import Problem


@dataclass(frozen=True, eq=False)
class Point:
    """One wave of a curve. Its cell names the parameter that varies, and holds its value."""

    wave: Series
    unbounded: tuple[int, ...] = ()
    """The axes along which the cell is only a window."""

    @property
    def problem(self) -> Problem:
        """The problem that the wave solves."""
        cell, line = self.wave.cell, Frequency(Fraction(0), False)
        return replace(cell, q=tuple(line if axis in self.unbounded else q for axis, q in enumerate(cell.q)))

    @property
    def value(self) -> float:
        """The value of the parameter that varies."""
        return float(self.wave.cell.values[0])

    @property
    def norm(self) -> float:
        """The ℓ¹ norm of the coefficients."""
        return self.wave.norm

    @property
    def size(self) -> float:
        """The L² norm of the wave on its cell."""
        return float(np.sqrt(self.wave.energies.sum()))

    @property
    def origin(self) -> float:
        """The value of u at x = 0."""
        return self.wave.origin

    def __repr__(self) -> str:
        return f"<Point {self.problem}>"


@dataclass(frozen=True)
class Curve:
    """The points of a curve in order, and why there are no more."""

    points: list[Point]
    ending: str
    noise: float
    """About the error of a point's parameter."""

    @property
    def parameter(self) -> str:
        """The name of the parameter that varies."""
        return self.end.wave.cell.parameter

    @property
    def end(self) -> Point:
        """The last point."""
        return self.points[-1]

    @property
    def folds(self) -> list[Point]:
        """The points after which the parameter goes back by more than the noise."""
        folds, furthest = [], self.points[0]
        heading = np.sign(self.points[:2][-1].value - furthest.value)
        for point in self.points:
            if heading * (point.value - furthest.value) < -self.noise:
                folds.append(furthest)
                heading = -heading
            if heading * (point.value - furthest.value) > 0:
                furthest = point
        return folds

    def __repr__(self) -> str:
        return f"<Curve of {len(self.points)} points with {len(self.folds)} folds: {self.ending}>"
