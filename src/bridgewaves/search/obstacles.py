"""Say what stops a branch, in floating point: a fold, a bifurcation, or something else."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.series import Series
from bridgewaves.search.arclength import trace
from bridgewaves.search.galerkin import Galerkin
from bridgewaves.search.newton import NotFound, newton

_STEPS, _ITERATIONS = 15, 8
_SHRUNK = 0.7  # a wave that shrinks to this share of its size in so few steps is about to vanish
_NEAR = 1 / 32  # the share of the way at which an eigenvalue is taken again, for its slope


def _nearest_to_zero(wave: Series, value: float, vector: Array) -> tuple[float, Array]:
    """By inverse iteration, that eigenvalue of the linearization at a value close to the wave's, and its vector."""
    system = Galerkin(wave.cell.at(Fraction(value)), wave.shape)
    jacobian = system.linearized(newton(system, wave.coefficients, 1e-9))
    for _ in range(_ITERATIONS):
        vector = system.solve(jacobian, vector, 1e-8)
        vector /= np.sqrt(system.inner(vector, vector))
    return system.inner(vector, jacobian(vector)), vector


def _crossing(wave: Series, goal: float) -> float | None:
    """The value before the goal, if any, at which an eigenvalue of the linearization would reach 0."""
    start = float(wave.cell.values[0])
    wave = wave.resized(tuple(size + 4 for size in wave.shape))  # room for modes that the wave does not use
    here, vector = _nearest_to_zero(wave, start, np.random.default_rng(0).standard_normal(wave.shape))
    there, _ = _nearest_to_zero(wave, start + _NEAR * (goal - start), vector)
    share = _NEAR * here / np.float64(here - there)
    return float(start + share * (goal - start)) if 0 <= share <= 1 else None


@np.errstate(all="ignore")
def obstacle(wave: Series, goal: float, lines: Sequence[int]) -> str | None:
    """What lies on the branch between a wave and a value close by; None if nothing is seen."""
    name = wave.cell.parameter
    try:
        curve = trace(wave, goal, lines=lines, steps=_STEPS)
        if curve.folds:
            return f"the branch turns back in a fold near {name} = {curve.folds[0].value:.5g}"
        if "bifurcation" in curve.ending:
            return curve.ending
        first, last = curve.points[0], curve.points[-1]
        if abs(last.value - goal) > curve.noise:
            place = f"{name} = {last.value:.5g}"
            if last.size < _SHRUNK * first.size:
                return f"the wave shrinks to u = 0 in a bifurcation near {place}"
            return f"the branch is too steep to follow beyond {place}, and is not seen to turn"
        if (value := _crossing(wave, goal)) is not None:
            return (
                f"the branch goes on, but an eigenvalue crosses 0 in a bifurcation near {name} = {value:.4g}"
            )
    except NotFound:
        pass
    return None
