"""Say what stops a branch, in floating point: a fold, a bifurcation, or something else.

When a continuation or the proof of a range stops short, its message gives this cause.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.curve import Point
from bridgewaves.numerics.series import Series
from bridgewaves.search.curves import trace
from bridgewaves.search.newton import NotFound, newton
from bridgewaves.search.selfadjoint import SelfAdjoint

_STEPS = 15
"""The curve is followed for so many steps at most."""
_SHRUNK = 0.7
"""A wave that shrinks to this share of its size in so few steps is about to vanish."""
_NEAR = 1 / 32
"""The share of the way to the goal at which an eigenvalue is taken again, for its slope."""
_INVERSE_ITERATIONS = 8


def _nearest_to_zero(wave: Series, value: float, vector: Array) -> tuple[float, Array]:
    """Return the eigenvalue nearest to 0, and its vector, of the linearization at a value close to the wave's own.

    They come from inverse iteration, which starts at the given vector.
    """
    wave = newton(replace(wave, cell=wave.cell.at(Fraction(value))), 1e-9)
    system = SelfAdjoint(wave.cell, wave.shape)
    solve = system.solver(wave.components)
    for _ in range(_INVERSE_ITERATIONS):
        vector = solve(vector, 1e-8).components
        vector /= np.sqrt(system.inner(vector, vector))
    return system.inner(vector, system.jacobian(wave.components)(vector)), vector


def _crossing(wave: Series, goal: float) -> float | None:
    """Return the value before the goal, if any, at which an eigenvalue of the linearization would reach 0.

    That reveals a bifurcation through which the curve itself passes smoothly, but at which a proof must fail.
    """
    start = float(wave.cell.values[0])
    wave = wave.resized(tuple(size + 4 for size in wave.shape))  # room for modes that the wave does not use
    here, vector = _nearest_to_zero(
        wave, start, np.random.default_rng(0).standard_normal(wave.components.shape)
    )
    there, _ = _nearest_to_zero(wave, start + _NEAR * (goal - start), vector)
    share = _NEAR * here / np.float64(here - there)
    return float(start + share * (goal - start)) if 0 <= share <= 1 else None


@np.errstate(all="ignore")
def obstacle(wave: Series, goal: float, unbounded: Sequence[int]) -> str | None:
    """Say what lies on the branch between a wave and a value of its parameter close by; None if nothing is seen."""
    name = wave.cell.parameter
    try:
        curve = trace(Point.of(wave, tuple(unbounded)), goal, steps=_STEPS)
        if curve.folds:
            return f"the branch turns back in a fold near {name} = {curve.folds[0].value:.5g}"
        if "bifurcation" in curve.ending:
            return curve.ending
        if abs(curve.end.value - goal) > curve.noise:
            place = f"{name} = {curve.end.value:.5g}"
            if curve.end.size < _SHRUNK * curve.points[0].size:
                return f"the wave shrinks to u = 0 in a bifurcation near {place}"
            return f"the branch is too steep to follow beyond {place}, and is not seen to turn"
        if wave.cell.is_self_adjoint and (value := _crossing(wave, goal)) is not None:
            return (
                f"the branch goes on, but an eigenvalue crosses 0 in a bifurcation near {name} = {value:.4g}"
            )
    except NotFound:
        pass
    return None
