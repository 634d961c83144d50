"""Start from what was stored: a wave that solves some problem, or a bare array of coefficients."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bridgewaves.balls.basis import NONE, ODD
from bridgewaves.inputs.arrays.start import Coefficients, same_window
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symmetry import symmetry_words
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger
from bridgewaves.search.continuation import carried, solved_on
from bridgewaves.search.evenness import FAR
from bridgewaves.search.newton import NotFound, discretized, rough_loss

_NOTHING = 1e-8
"""A part with less than this share of a wave's energy is no start."""


def part_in_class(wave: Series, cell: Problem) -> Series:
    """Return the part of a wave that has the symmetry of a cell. Warns if that is not nearly all, and refuses 0."""
    part = wave.recast(cell.symmetry)
    share = part.energies.sum() / wave.energies.sum()
    wanted, own = (" ".join(symmetry_words(each.symmetry)) for each in (cell, wave))
    if not share > _NOTHING:
        raise InputError(
            f"the wave to start from has no part with the symmetry {wanted}: give the symmetry {own}, "
            "or a guess in its place"
        )
    if share < 1 - FAR**2:
        logger.warning(
            f"warning: the wave to start from is far from {wanted}: only that part of it is taken. "
            f"Its own symmetry is {own}"
        )
    return part


@np.errstate(all="ignore")
def _misfit(wave: Series, cell: Problem, values: Problem) -> float:
    """Return how far the wave is from solving the cell's equation, at the parameters that `values` has for it."""
    try:
        for name in cell.parameters.keys() & values.parameters.keys():
            cell = cell.along(name).at(*values.parameters[name])
    except InputError:
        return np.inf
    system = discretized(replace(wave, cell=cell.on(wave.cell.window)))
    return float(np.nan_to_num(system.defect(system.residual(wave.components)), nan=np.inf))


def transferred(wave: Series, cell: Problem, open_axes: Sequence[int]) -> Series:
    """Return the solution on a cell to which a solution of another problem leads. Both have the same symmetry.

    In the same equation, the wave is followed to the new parameters. In another one, a parameter may keep its name
    and change its meaning, so the wave may as well be a guess as it is. The way that suits it better comes first.
    """
    if wave.cell.equation == cell.equation:
        return carried(wave, cell, open_axes)
    wave = wave.trimmed(rough_loss(wave) / 100)
    keeps_meaning = _misfit(wave, cell, wave.cell) < _misfit(wave, cell, cell)
    first, second = (carried, solved_on) if keeps_meaning else (solved_on, carried)
    try:
        return first(wave, cell, open_axes)
    except NotFound as failure:
        try:
            return second(wave, cell, open_axes)
        except NotFound:
            raise failure from None


def from_coefficients(given: Coefficients, cell: Problem) -> Series:
    """Return the user's coefficients as a series on the cell, to which they are moved from a window of their own."""
    a = given.array
    for axis, kind in enumerate(cell.symmetry):
        if kind == NONE and not a.shape[axis] % 2:
            raise InputError(
                f"along x{axis + 1}, which has no symmetry, the coefficients are those of 1, sin, cos, sin 2, "
                f"cos 2 and so on, so their number is odd, not {a.shape[axis]}. If they are those of an even "
                "wave, prove that first, and start from its certificate"
            )
        if kind == ODD and a.take(0, axis).any():
            raise InputError(
                f"along the odd axis x{axis + 1}, coefficient n is that of sin n, so the first must be 0"
            )
    if given.window and not same_window(given.window, cell.window):
        return Series(a, cell.on(given.window)).moved(cell)
    return Series(a, cell)
