"""Warn if a guess is far from the symmetry that is sought, since only its half x ≥ 0 is then read."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from bridgewaves.balls.basis import EVEN, NONE, Parity
from bridgewaves.balls.rounding import Array
from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.problem.symmetry import WORDS
from bridgewaves.runtime.progress import logger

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
def warn_if_uneven(
    guess: Grid | Callable[..., Any], lengths: Sequence[float], symmetry: Parity, allows_none: bool = True
) -> None:
    """Warn of each axis along which the guess is far from its symmetry.

    A function is sampled on the box with these half widths. With `allows_none`, the symmetry none is advised too.
    """
    if not isinstance(guess, Grid):
        points = [np.linspace(-length, length, _POINTS[len(lengths) - 1]) for length in lengths]
        try:
            guess = Grid.of(guess(*np.meshgrid(*points, indexing="ij")), points)
        except (TypeError, ValueError, ArithmeticError):
            return  # it is meant for x ≥ 0 alone, or for single numbers
    values = guess.values
    axes = guess.points([1] * values.ndim)
    for axis, kind in enumerate(symmetry[: values.ndim]):
        sign = 1 if kind == EVEN else -1
        if kind != NONE and _mismatch(values, axes[axis], axis, sign) > FAR * np.ptp(values):
            mend = "put its centre at 0" if kind == EVEN else "make it change sign at 0"
            mend += ", or give that axis the symmetry none" if allows_none else ""
            logger.warning(
                f"warning: the guess is far from {WORDS[kind]} in x{axis + 1}, but the wave is sought {WORDS[kind]}: "
                f"only x{axis + 1} >= 0 is read, and mirrored. To keep its shape, {mend}"
            )
