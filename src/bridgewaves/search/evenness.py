"""Warn if a guess is far from the symmetry that is sought, since only its half x ≥ 0 is then read."""

from collections.abc import Callable
from typing import Any

import numpy as np

from bridgewaves.balls.basis import EVEN, NONE
from bridgewaves.balls.rounding import Array
from bridgewaves.inputs.arrays.grids import Grid, by_unknown
from bridgewaves.numerics.series import half_periods
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symmetry import WORDS
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger
from bridgewaves.search.guesses import sampled

FAR = 0.2
"""The difference between u(x) and u(−x), as a share of the range of u, that earns a warning."""
_POINTS = (4000, 200, 40)  # along each axis, by dimension; even, so that they avoid 0, as sin(r)/r needs


def _mismatch(values: Array, x: Array, axis: int, sign: int) -> float:
    """Return how far sign · u(−x) lies at most outside the values of u at the two points next to x.

    So a coarse grid that is not symmetric itself is not held against the guess.
    """
    (left,) = np.nonzero((x < 0) & (-x <= x[-1]))
    above = np.searchsorted(x, -x[left] * (1 + 1e-9)).clip(max=len(x) - 1)
    below = np.searchsorted(x, -x[left] * (1 + 1e-9), side="right") - 1
    is_on_a_point = np.isclose(x[below], -x[left], rtol=1e-6, atol=0)
    own, one, other = (values.take(k, axis) for k in (left, below, np.where(is_on_a_point, below, above)))
    gaps = np.maximum(sign * own - np.maximum(one, other), np.minimum(one, other) - sign * own)
    return float(gaps.max(initial=0))


@np.errstate(all="ignore")
def warn_if_uneven(guess: Grid | Callable[..., Any], cell: Problem, allows_none: bool = True) -> None:
    """Warn of each axis along which the guess is far from the cell's symmetry.

    A function is sampled on the cell. With `allows_none`, the symmetry none is advised too.
    """
    if not isinstance(guess, Grid):
        points = tuple(np.linspace(-x, x, _POINTS[cell.dimension - 1]) for x in half_periods(cell))
        try:
            guess = Grid(sampled(guess, points, len(cell.unknowns)), points)
        except InputError:
            return  # it may be meant for x ≥ 0 alone
    # The symmetry is that of the difference from the background.
    unknowns = [u - float(x) for u, x in zip(by_unknown(guess.values, cell.dimension), cell.background)]
    for axis, (x, kind) in enumerate(zip(guess.points(half_periods(cell)), cell.symmetry)):
        sign = 1 if kind == EVEN else -1
        if kind != NONE and any(_mismatch(u, x, axis, sign) > FAR * np.ptp(u) for u in unknowns):
            mend = "put its centre at 0" if kind == EVEN else "make it change sign at 0"
            mend += ", or give that axis the symmetry none" if allows_none else ""
            logger.warning(
                f"warning: the guess is far from {WORDS[kind]} in x{axis + 1}, but the wave is sought {WORDS[kind]}: "
                f"only x{axis + 1} >= 0 is read, and mirrored. To keep its shape, {mend}"
            )
