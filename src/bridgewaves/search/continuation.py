"""Carry a wave to other values of its parameters, or to another domain."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import prod

import numpy as np

from bridgewaves.balls.ball import resized
from bridgewaves.numerics.coefficients import l1_terms
from bridgewaves.numerics.series import Series, half_periods
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger
from bridgewaves.search.galerkin import Galerkin
from bridgewaves.search.margins import fitting, reframed
from bridgewaves.search.newton import MAX_MODES, NotFound, newton, rough_loss, solved, wanted_shape
from bridgewaves.search.obstacles import obstacle

_FIRST_STEP, _LONGEST_STEP, _LEAST_STEP = 0.002, 0.05, 1e-5
_GROWTH = {0.005: 2, 0.02: 1.2, 0.05: 0.9}
"""If the prediction misses by less than this share of the wave, the step counts, and the next is so much longer."""
_SAME_LENGTH = 0.01  # a domain that differs by less is reached by stretching the wave
_EDGE = 1e-3  # near the edge of a window, u stays below this share of its size,
_DEEP_EDGE = 0.05  # and below this size
_AHEAD = 100  # in least steps, how far beyond a stop its cause is looked for
_MOST_WIDENINGS = 8


class Stopped(NotFound):
    """A continuation stopped, and says why."""


def _shortfall(wave: Series, lines: Sequence[int]) -> list[float] | None:
    """The factors by which to widen the window, if the wave comes near its edge on one of these axes."""
    factors = [max(factor, 1) for factor in fitting(wave, lines, min(_EDGE, _DEEP_EDGE / wave.norm))]
    return factors if max(factors) > 1 else None


def roomy(wave: Series, lines: Sequence[int]) -> Series:
    """Widen the window until the wave is small near its edge."""
    for _ in range(_MOST_WIDENINGS):
        if not (factors := _shortfall(wave, lines)):
            return wave
        try:
            wave = solved(reframed(wave, factors))
        except NotFound:
            break
    raise NotFound("the solution that was reached does not decay toward the edge of its window")


def follow(wave: Series, value: Fraction, lines: Sequence[int] = ()) -> Series:
    """Continue a wave to another value of its cell's parameter, and widen its window on `lines`. It stops at a fold."""
    name, c, goal = wave.cell.parameter, float(wave.cell.values[0]), float(value)
    longest = _LONGEST_STEP * (1 if name == "c" else max(1, abs(c), abs(goal)))
    step, slope = _FIRST_STEP, np.zeros(wave.shape)
    while c != goal:
        logger.debug("continuation at %s = %.4f", name, c)
        shape = wanted_shape(wave, 3 * rough_loss(wave))
        if prod(shape) > MAX_MODES:
            raise NotFound(
                f"continuation stopped at {name} = {c:.5f}: the wave needs more than {MAX_MODES} modes"
            )
        wave, slope = wave.resized(shape), resized(slope, shape)
        cell, a = wave.cell, wave.coefficients
        there = goal if abs(goal - c) <= step else c + np.copysign(step, goal - c)
        predicted = a + (there - c) * slope
        try:
            found = newton(Galerkin(cell.at(Fraction(there)), shape), predicted, 1e-4, steps=6)
            miss = l1_terms(found - predicted).sum() / wave.norm
        except NotFound:
            miss = np.inf
        if growth := next((factor for most, factor in _GROWTH.items() if miss < most), None):
            wave, slope = Series(found, cell), (found - a) / (there - c)
            c, step = there, min(step * growth, longest)
            if factors := _shortfall(wave, lines):
                wave, slope = reframed(wave, factors), reframed(Series(slope, cell), factors).coefficients
        elif (step := step / 2) < _LEAST_STEP:
            ahead = c + np.copysign(_AHEAD * _LEAST_STEP, goal - c)
            cause = obstacle(Series(a, cell.at(Fraction(c))), ahead, lines) or "Newton's method fails there"
            raise Stopped(f"continuation stopped at {name} = {c:.5f}: {cause}")
    return replace(wave, cell=wave.cell.at(value))


def followed(wave: Series, cell: Problem, lines: Sequence[int] = ()) -> Series:
    """Continue a wave to a cell that has another value of the parameter, and perhaps another window."""
    if cell.q == wave.cell.q and not lines:
        return follow(wave, cell.values[0])
    wide = wave.cell.on([max(pair, key=float) for pair in zip(wave.cell.window, cell.window)])
    return _settled(follow(wave.moved(wide), cell.values[0], lines), cell, lines)


def _settled(wave: Series, cell: Problem, lines: Sequence[int]) -> Series:
    """Solve on the cell; on `lines`, keep the wave's own window if the cell would be too narrow."""
    if _shortfall(placed := wave.moved(cell), lines):
        window = list(cell.window)
        for axis in lines:
            window[axis] = max(window[axis], wave.cell.window[axis], key=float)
        placed = wave.moved(cell.on(window))
    return solved(placed)


def carried(wave: Series, cell: Problem, lines: Sequence[int] = ()) -> Series:
    """Continue a solution of one problem to the parameters of another, one by one, and then to its domain."""
    wave = wave.trimmed(rough_loss(wave) / 100)
    for name, start in wave.cell.parameters.items():
        if (goal := cell.parameters.get(name, start)) != start:
            try:
                wave = follow(replace(wave, cell=wave.cell.along(name)), goal[0], lines)
            except InputError:  # an exponent has no values in between, so Newton's method must jump
                wave = replace(wave, cell=wave.cell.along(name).at(*goal))
    if max(abs(np.log(np.divide(wave.lengths, half_periods(cell))))) > _SAME_LENGTH:
        return _settled(wave, cell, lines)
    return solved(replace(wave, cell=cell))
