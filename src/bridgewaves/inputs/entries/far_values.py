"""The values that a guess takes far out, which give a solitary wave its background if the entry states none."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from bridgewaves.balls.basis import EVEN, ODD
from bridgewaves.balls.rounding import Array
from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.problem.background import read_background
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.system import warn_once
from bridgewaves.runtime.errors import InputError

Guess = Callable[..., Any]
_DISTANCES = (1e4, 500, 100, 20)
"""A guess is read at the first of these distances at which it is finite."""
_FURTHER, _SETTLED = 1.37, 0.02
"""It has a limit if, so many times further out, it has changed by less than this, or by this share of its size."""


@np.errstate(all="ignore")
def _limit(guess: Guess, problem: Problem, axis: int, side: int) -> Array | None:
    """Return the limit of each unknown at one end of an axis, or None if the guess seems to have none."""
    for distance in _DISTANCES:
        x = np.full((problem.dimension, 2), 1e-9)
        x[axis] = side * distance * np.array([1, _FURTHER])
        with suppress(
            TypeError, ValueError, ArithmeticError
        ):  # the search says what is wrong with a function
            points = [np.array(guess(*point), dtype=float).reshape(len(problem.unknowns)) for point in x.T]
            if np.isfinite(points).all():
                return points[1] if np.allclose(points[0], points[1], rtol=_SETTLED, atol=_SETTLED) else None
    return None


def _corner(grid: Grid, problem: Problem) -> Array | None:
    """Return the values of the unknowns at the last point of a grid, unless it has the wrong shape.

    That point is the furthest out, so its values stand for the limit of the guess.
    """
    values = grid.values[(-1,) * min(problem.dimension, grid.values.ndim)].reshape(-1)
    return values if values.size == len(problem.unknowns) else None


def _constant_solution(problem: Problem, near: Array) -> tuple[float, ...] | None:
    """Return the constant solution that is near these values, if there is one."""
    try:
        found = read_background(near.round(12).tolist(), problem.reaction, problem.unknowns)
    except InputError:
        return None
    return tuple(map(float, found.zero)) if found else (0.0,) * len(near)


def _check_no_front(guess: Guess, problem: Problem) -> None:
    """Refuse a guess that joins two different constant solutions.

    No front can be proved, and the search would only fail later without saying why.
    """
    for axis in problem.unbounded:
        kind, right = problem.symmetry[axis], _limit(guess, problem, axis, 1)
        if kind == EVEN or right is None or (left := _limit(guess, problem, axis, -1)) is None:
            continue
        if np.allclose(left, right, rtol=_SETTLED, atol=_SETTLED):
            continue
        ends = [_constant_solution(problem, values) for values in (left, right)]
        if ends[0] and ends[1] and ends[0] != ends[1]:
            circle = ", or prove a periodic wave on a long circle" if kind == ODD else ""
            raise InputError(
                f"the guess joins two different constant solutions along x{axis + 1}, so it is a front. Only a wave "
                f"with one limit at infinity can be proved, since the proof needs it to decay: give a pulse{circle}"
            )


def with_far_value(problem: Problem, guess: Guess | Grid, is_stated: bool) -> Problem:
    """Return a problem on an unbounded domain with the background that its guess has, unless it has or needs none.

    `is_stated` says that the entry gives the background, which may then be 0.
    """
    if isinstance(guess, Grid):
        far = _corner(guess, problem)
    else:
        _check_no_front(guess, problem)
        far = _limit(guess, problem, problem.unbounded[0], 1)
    if far is None or is_stated:
        return problem
    if problem.lacks_background:
        return problem.with_background(far.round(12).tolist())
    if abs(far).max() > _SETTLED and (other := _constant_solution(problem, far)) and any(other):
        numbers = " ".join(f"{x:.6g}" for x in other)
        warn_once(
            "warning: the wave is taken to tend to 0, which solves the equation, but the guess tends to another "
            f"constant solution. If that is meant, give --background {numbers}"
        )
    return problem
