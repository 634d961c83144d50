"""Carry a wave to other values of its parameters, or to another domain, by steps in the parameter itself.

The prover needs this to start from a stored wave, and between the pieces of a branch. Such steps cannot pass a
fold, so the wave stays on its own branch; arclength.py does pass them. `open_axes` are the unbounded axes along
which the user has not fixed the window, so that it may grow.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import prod

import numpy as np

from bridgewaves.numerics.series import Series, half_periods
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger
from bridgewaves.search.margins import reframed, widening_factors
from bridgewaves.search.newton import MAX_MODES, NotFound, newton, rough_loss, solved, wanted_shape
from bridgewaves.search.obstacles import obstacle

_FIRST_STEP, _LONGEST_STEP, _LEAST_STEP = 0.002, 0.05, 1e-5
_GROWTH = {0.005: 2, 0.02: 1.2, 0.05: 0.9}
"""If the prediction misses by less than this share of the wave, the step counts, and the next is so much longer."""
_TOLERANCE, _ITERATIONS = 1e-4, 6
"""Of Newton's method, after each prediction."""
_LOOK_AHEAD = 100 * _LEAST_STEP
"""How far beyond a stop its cause is looked for."""
_SAME_LENGTH = 0.01
"""A domain that differs by less than this share is reached by stretching the wave."""


class Stopped(NotFound):
    """A continuation stopped, and says why.

    It has already looked for the obstacle, so the prover of a branch passes it on without looking again.
    """


def stepped_to(wave: Series, value: Fraction, open_axes: Sequence[int] = ()) -> Series:
    """Continue a wave to another value of its cell's parameter. Raises Stopped, with the cause, at a fold.

    Each step is predicted by the secant through the last two waves, and corrected by Newton's method.
    """
    name, here, goal = wave.cell.parameter, float(wave.cell.values[0]), float(value)
    longest = _LONGEST_STEP * (1 if name == "c" else max(1, abs(here), abs(goal)))
    step, secant = _FIRST_STEP, Series(0 * wave.components, wave.cell)
    while here != goal:
        logger.debug("continuation at %s = %.4f", name, here)
        shape = wanted_shape(wave, 3 * rough_loss(wave))
        if prod(shape) > MAX_MODES:
            raise NotFound(
                f"continuation stopped at {name} = {here:.5f}: the wave needs more than {MAX_MODES} modes"
            )
        wave, secant = wave.resized(shape), secant.resized(shape)
        there = goal if abs(goal - here) <= step else here + np.copysign(step, goal - here)
        predicted = Series(
            wave.components + (there - here) * secant.components, wave.cell.at(Fraction(there))
        )
        try:
            found = newton(predicted, _TOLERANCE, steps=_ITERATIONS)
            miss = Series(found.components - predicted.components, wave.cell).norm / wave.norm
        except NotFound:
            miss = np.inf
        if growth := next((factor for most, factor in _GROWTH.items() if miss < most), None):
            wave, secant = found, Series((found.components - wave.components) / (there - here), found.cell)
            here, step = there, min(step * growth, longest)
            if factors := widening_factors(wave, open_axes):
                wave, secant = reframed(wave, factors), reframed(secant, factors)
        elif (step := step / 2) < _LEAST_STEP:
            cause = obstacle(wave, here + np.copysign(_LOOK_AHEAD, goal - here), open_axes)
            raise Stopped(
                f"continuation stopped at {name} = {here:.5f}: " + (cause or "Newton's method fails there")
            )
    return replace(wave, cell=wave.cell.at(value))


def stepped_to_cell(wave: Series, cell: Problem, open_axes: Sequence[int] = ()) -> Series:
    """Continue a wave to a cell that has another value of the parameter, and perhaps another window.

    The prover gets the ends of each piece of a branch so. The wave may be rough, since the piece's proof refines it.
    """
    if cell.q == wave.cell.q and not open_axes:
        return stepped_to(wave, cell.values[0])
    wide = wave.cell.on([max(pair, key=float) for pair in zip(wave.cell.window, cell.window)])
    return solved_on(stepped_to(wave.moved(wide), cell.values[0], open_axes), cell, open_axes)


def solved_on(wave: Series, cell: Problem, open_axes: Sequence[int]) -> Series:
    """Solve on a cell, with the wave as the guess. It keeps its window along an open axis where it needs to.

    A parameter that both cells solve for starts at the wave's value.
    """
    known = {name: x for name, x in wave.cell.parameters.guesses.items() if name in cell.parameters.guesses}
    cell = cell.with_values(known) if known else cell
    wave = wave.normalized(cell.on(wave.cell.window))
    if max(abs(np.log(np.divide(wave.lengths, half_periods(cell))))) <= _SAME_LENGTH:
        return solved(replace(wave, cell=cell))
    if widening_factors(guess := wave.moved(cell), open_axes):
        window = list(cell.window)
        for axis in open_axes:
            window[axis] = max(window[axis], wave.cell.window[axis], key=float)
        guess = wave.moved(cell.on(window))
    return solved(guess)


def carried(wave: Series, cell: Problem, open_axes: Sequence[int] = ()) -> Series:
    """Continue a solution of one problem to the parameters of another, one by one, and then to its domain.

    A parameter that the wave's own cell solves for is not moved, but follows the others.
    """
    wave = wave.trimmed(rough_loss(wave) / 100)
    for name, start in wave.cell.parameters.items():
        if name not in wave.cell.parameters.solved and (goal := cell.parameters.get(name, start)) != start:
            try:
                wave = stepped_to(replace(wave, cell=wave.cell.along(name)), goal[0], open_axes)
            except InputError:  # an exponent has no values in between, so Newton's method must jump
                wave = replace(wave, cell=wave.cell.along(name).at(*goal))
    return solved_on(wave, cell, open_axes)
