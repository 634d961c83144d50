"""A curve of waves that was followed in floating point. Nothing in it is proved."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import Frequency
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError


@dataclass(frozen=True, eq=False)
class Point:
    """One wave of a curve, in floating point. `prove(point.problem, source=point)` proves it.

    Attributes
    ----------
    problem : Problem
        The problem that the wave solves. For a point in `Curve.folds` it asks for the fold.
    value : float
        The value of the parameter that varies.
    origin : float or numpy.ndarray
        The value of u at x = 0; for a system, one for each unknown.
    norm : float
        The ℓ¹ norm of the coefficients of u less its background, summed over the unknowns.
    size : float
        The L² norm of u less its background, on the window.
    """

    wave: Series
    """The user's unknowns, in the user's units. The cell names the parameter that varies, and holds its value."""
    unbounded: tuple[int, ...] = ()
    """The axes along which the cell is only a window."""
    tangent: Array | None = None
    """The direction in which the wave's components change along the curve. At a fold that is the kernel φ."""
    fold: str | None = None
    """The parameter in which the wave is a fold, if it is one."""

    @classmethod
    def of(cls, series: Series, unbounded: tuple[int, ...], tangent: Array | None = None) -> "Point":
        """Return the point of a series on any cell, such as that of a fold's extended system.

        The search and the certificates hold scaled unknowns, and at a fold the kernel φ after them. A point keeps only
        the user's unknowns as its wave, and φ takes the place of the given `tangent`.
        """
        if not series.cell.fold:
            return cls(series.in_users_units(), unbounded, tangent)
        kernel = series.deviations[len(series.cell.unknowns) :]
        return cls(series.in_users_units(), unbounded, kernel, series.cell.fold)

    @property
    def series(self) -> Series:
        """The wave; at a fold, with the kernel, on the cell of the extended system.

        From it Newton's method sharpens a fold, or a curve of folds is followed. It inverts `of`, except that it stays
        in the user's units, and that the kernel, whose size is arbitrary, gets the norm of the wave.
        """
        if not self.fold:
            return self.wave
        assert self.tangent is not None
        kernel = self.tangent * (self.wave.norm / replace(self.wave, components=self.tangent).norm)
        cell = self.wave.cell.solving(self.wave.cell.solve_for, self.fold)
        return Series(np.concatenate([self.wave.components, kernel]), cell)

    @cached_property
    def regular_problem(self) -> Problem:
        """The problem that the wave solves, without any fold.

        Unlike the cell, it has lines along the unbounded axes. Saved files and titles state it, since `problem` may
        refuse a fold that cannot start a proof.
        """
        cell, line = self.wave.cell, Frequency(Fraction(0), False)
        return replace(cell, q=tuple(line if axis in self.unbounded else q for axis, q in enumerate(cell.q)))

    @property
    def problem(self) -> Problem:
        """The problem that the wave solves. For a point in `Curve.folds` it asks for the fold."""
        regular = self.regular_problem
        try:
            return regular.solving(regular.solve_for, self.fold) if self.fold else regular
        except InputError as error:
            raise InputError(
                f"this fold in {self.fold} cannot start a proof: {error}. For a wave beside it, follow it to another "
                f"value of {self.fold} with continue --save, and start from end.npz"
            ) from None

    @property
    def value(self) -> float:
        """The value of the parameter that varies."""
        return float(self.wave.cell.values[0])

    @property
    def origin(self) -> float | Array:
        """The value of u at x = 0, background included; for a system, one for each unknown. For users of `follow`."""
        values = [self.wave.unknown(j).origin for j in range(len(self.wave.components))]
        return np.array(values) if len(values) > 1 else values[0]

    @property
    def norm(self) -> float:
        """The ℓ¹ norm of the coefficients of u less its background, summed over the unknowns."""
        return self.wave.norm

    @property
    def size(self) -> float:
        """The L² norm of u less its background, on the window."""
        return float(np.sqrt(self.wave.energies.sum()))

    def __repr__(self) -> str:
        return f"<Point {self.regular_problem}{f', fold in {self.fold}' if self.fold else ''}>"


@dataclass(frozen=True, eq=False)
class Curve:
    """The waves that `follow` has passed, in floating point. `plot` draws them.

    Attributes
    ----------
    parameter : str
        The name of the parameter that varies.
    points : list of Point
        The start, the end of each step, and each fold, in order.
    folds : list of Point
        The points at which the parameter turns back.
    end : Point
        The last point.
    ending : str
        Why there are no more.
    """

    points: list[Point]
    ending: str
    noise: float
    """About the error of a point's parameter. A smaller turn is not called a fold."""
    heading: float
    """The sign with which the parameter set out, even if it turned at once; 0 if the curve began at a known fold."""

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
        """The points at which the parameter turns back."""
        folds, furthest = [], self.points[0]
        heading = self.heading or np.sign(self.points[:2][-1].value - furthest.value)
        for point in self.points:
            if heading * (point.value - furthest.value) < -self.noise:
                # On a curve of folds in another parameter, a turn is a cusp, and stays a fold in that one.
                folds.append(replace(furthest, fold=furthest.fold or self.parameter))
                heading = -heading
            if heading * (point.value - furthest.value) > 0:
                furthest = point
        return folds

    def __repr__(self) -> str:
        return f"<Curve of {len(self.points)} points with {len(self.folds)} folds: {self.ending}>"
