"""Values of u on a grid, as a user gives them for a guess, and as `export --grid` writes them."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

import numpy as np
from numpy.typing import ArrayLike

from bridgewaves.balls.rounding import Array
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError

FAINT = 0.1
"""Where a guess is below this share of its height, its wave is not."""
_STEPS_OFF = 1.01
"""An end of an axis may be so many steps from 0 or from the other's mirror image: a periodic grid lacks one end."""
_DIED_OUT = 0.01
"""A wave has died out where it varies by less than this share of its range."""


def by_unknown(array: Array, dimension: int) -> Array:
    """Return an array with a first axis over the unknowns. The user's has that axis last, and only for a system.

    So the code can loop over the unknowns, and treat one equation as a system of one.
    """
    return np.moveaxis(array, -1, 0) if array.ndim > dimension else array[None]


def for_the_user(unknowns: Array) -> Array:
    """Return an array whose first axis is over the unknowns as files have it: with that axis last, or none for one."""
    return np.moveaxis(unknowns, 0, -1) if len(unknowns) > 1 else unknowns[0]


def check_axes(array: Array, problem: Problem, subject: str) -> None:
    """Raise InputError unless an array has the problem's axes, and for a system a last one over its unknowns.

    `subject` begins the message, as in "the coefficients have".
    """
    d, m = problem.dimension, len(problem.unknowns)
    if m == 1 and array.ndim != d:
        raise InputError(f"{subject} {array.ndim} axes, but the domain has {d}")
    if m > 1 and array.shape[d:] != (m,):
        raise InputError(
            f"{subject} the shape {array.shape}, but a system needs an axis for each of the {d} of its domain, "
            f"and a last one for its {m} unknowns"
        )


def _holds_whole_wave(u: Array, axis: int) -> bool:
    """Whether the values have died out, to one constant, in the outer tenth at both ends of an axis.

    Such an axis may lie anywhere, since the wave can be centred. Any other that is off centre is probably cut off.
    """
    u, outer = u.swapaxes(0, axis), u.shape[axis] // 10 + 2
    ends = np.concatenate([u[:outer], u[-outer:]])
    return bool(np.ptp(ends) < _DIED_OUT * np.ptp(u))


@dataclass(frozen=True, eq=False)
class Grid:
    """Values by x₁, x₂, …, and for a system by the unknown, along one more axis.

    Without `axes`, they are equally spaced over the whole period, both ends included.
    The search starts from it when a user's guess is given by values, and not by a formula or by coefficients.
    """

    values: Array
    axes: tuple[Array, ...] | None = None

    @classmethod
    def of(cls, values: ArrayLike, axes: Sequence[Array] | None = None) -> "Grid":
        """Return a grid of checked values, on which each axis increases. Raises InputError for what is no grid."""
        u = np.asarray(values).squeeze()
        if u.dtype.kind not in "iuf" or not u.ndim or not u.size or not np.isfinite(u).all():
            raise InputError("the values on a grid must be an array of finite real numbers")
        if axes is None:
            return cls(u.astype(np.float64))
        if tuple(map(len, axes)) != u.shape:
            raise InputError(f"u has the shape {u.shape}, but its axes have {tuple(map(len, axes))} points")
        orders = [x.argsort() for x in axes]
        u, axes = u[np.ix_(*orders)].astype(np.float64), tuple(x[order] for x, order in zip(axes, orders))
        for k, x in enumerate(axes, 1):
            step = np.diff(x)
            if not step.all():
                raise InputError(f"x{k} has the point {x[step.argmin()]:g} twice: give each point once")
            is_placed = min(abs(x[0]), abs(x[0] + x[-1])) <= _STEPS_OFF * step.max()
            if not (is_placed or _holds_whole_wave(u, k - 1)):
                raise InputError(
                    f"x{k} runs from {x[0]:g} to {x[-1]:g}, but it must run from -L or from 0 to L, "
                    "or hold a whole wave: "
                    "put the centre of the wave at 0, or copy the file again if it is cut off"
                )
        return cls(u, axes)

    @classmethod
    def of_points(cls, coordinates: Sequence[Array], values: Array) -> "Grid":
        """Return the grid of values that each come with their coordinates. The points may come in any order."""
        axes, places = zip(*(np.unique(x, return_inverse=True) for x in coordinates))
        shape = tuple(map(len, axes))
        if prod(shape) != len(values) or np.bincount(np.ravel_multi_index(places, shape)).max() > 1:
            raise InputError(
                f"its {len(values)} rows are not the points of a grid of {' x '.join(map(str, shape))}: "
                "give each point once, or copy the file again if it is cut off"
            )
        u = np.empty(shape)
        u[places] = values
        return cls.of(u, axes)

    @classmethod
    def stacked(cls, grids: Sequence["Grid"]) -> "Grid":
        """Return the grid of a system, from one for each unknown on the same axes."""
        return cls(for_the_user(np.array([grid.values for grid in grids])), grids[0].axes)

    def check_shape(self, problem: Problem, what: str) -> None:
        """Raise InputError, which calls the grid `what`, unless it fits the problem's axes and unknowns."""
        check_axes(self.values, problem, f"{what} has")

    def points(self, half_periods: Sequence[float]) -> Sequence[Array]:
        """Return the points of each axis: the grid's own, or else equally spaced ones over these periods."""
        return self.axes or [np.linspace(-x, x, n) for x, n in zip(half_periods, self.values.shape)]
