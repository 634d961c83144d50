"""Find the fold that is nearest to a wave along its curve, and the waves beside a fold.

Newton's method on a fold's extended system converges only from close by, and needs a guess at the kernel. Following
the curve gives both: at the turn, its tangent is the kernel.
"""

from collections.abc import Sequence

import numpy as np

from bridgewaves.numerics.curve import Point
from bridgewaves.numerics.series import Series
from bridgewaves.runtime.errors import NotProved
from bridgewaves.search.curves import CurveFollower
from bridgewaves.search.newton import NotFound, discretized, solved

_STEPS = 100
"""A fold is sought for so many steps in each direction."""
_INVERSE_ITERATIONS = 3


def _first_fold(followers: Sequence[CurveFollower]) -> Point | None:
    """Advance the followers in turn, and return the first fold that any of them passes.

    Taking turns finds the nearer fold, when it is not known in which direction one lies.
    """
    for _ in range(_STEPS):
        for follower in (follower for follower in followers if not follower.ending):
            follower.advance()
            if folds := follower.curve.folds:
                return folds[0]
    return None


def nearest_fold(wave: Series, start: float, unbounded: Sequence[int]) -> Series:
    """Return the fold in the parameter of the wave's cell, as a rough solution of the extended system.

    The curve is followed to the value `start`, unless it folds before, and from there in both directions. Raises
    NotFound if it cannot be followed at all, and NotProved, with what was seen instead, if it has no fold nearby.
    """
    name, approach = wave.cell.parameter, CurveFollower(Point(wave, tuple(unbounded)), start)
    if not (fold := _first_fold([approach])):
        here = approach.curve.end
        reach = abs(here.value) or 1.0
        down, up = CurveFollower(here, here.value - reach), CurveFollower(here, here.value + reach)
        if not (fold := _first_fold([down, up])):
            raise NotProved(
                f"no fold was found near {name} = {here.value:.6g}. Towards smaller {name}, {down.curve.ending}. "
                f"Towards larger {name}, {up.curve.ending}. To look further, prove the wave without --fold, and "
                "follow its certificate with the command continue, whose --save writes each fold"
            )
    try:
        return solved(fold.series)
    except NotFound:
        raise NotProved(
            f"the curve turns near {name} = {fold.value:.6g}, but Newton's method finds no simple fold there: "
            "the point may be degenerate, or break a symmetry"
        ) from None


@np.errstate(all="ignore")
def guess_at_fold(wave: Series, name: str) -> Series:
    """Return a guess for the extended system, from a wave that is itself nearly a fold in this parameter.

    No curve can be started there, since the derivative is nearly singular. So inverse iteration gives the kernel.
    """
    solve, kernel = discretized(wave).solver(wave.components), wave.components
    for _ in range(_INVERSE_ITERATIONS):
        kernel = solve(kernel / np.linalg.norm(kernel), 1e-6).components
    return Point(wave, tangent=kernel, fold=name).series


def beside_fold(fold: Point, value: float) -> Series:
    """Return the wave at another value of a fold's parameter, on the half of its curve along which the norm grows.

    Steps in the parameter cannot leave a fold, since the derivative is singular there.
    """
    name, follower = fold.fold, CurveFollower(fold, value)
    if not follower.ending:
        follower.advance()
    if (follower.curve.end.value - fold.value) * (value - fold.value) < 0:
        side = "smaller" if value > fold.value else "larger"
        raise NotFound(
            f"the waves near the fold at {name} = {fold.value:.10g} have {side} {name}, not {value:.10g}"
        )
    if not (turn := _first_fold([follower])) and follower.has_arrived:
        return follower.curve.end.wave
    cause = f"it folds again near {name} = {turn.value:.6g}" if turn else follower.curve.ending
    raise NotFound(
        f"the curve through the fold at {name} = {fold.value:.6g} does not reach {name} = {value:.6g}: {cause}"
    )
