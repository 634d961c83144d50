"""Start from what was stored: a wave that solves some problem, or a bare array of coefficients.

This is what `prove --from` does with a certificate, a saved wave or an exported file.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import isclose

import numpy as np

from bridgewaves.balls.basis import NONE, ODD
from bridgewaves.inputs.arrays.grids import by_unknown
from bridgewaves.inputs.arrays.start import Coefficients, same_window
from bridgewaves.numerics.curve import Point
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symmetry import symmetry_words
from bridgewaves.runtime.errors import Failure, InputError
from bridgewaves.runtime.progress import logger
from bridgewaves.search.continuation import carried, solved_on
from bridgewaves.search.evenness import FAR
from bridgewaves.search.folds import beside_fold
from bridgewaves.search.newton import NotFound, discretized, rough_loss

_NOTHING = 1e-8
"""A part with less than this share of a wave's energy is no start."""


def part_in_class(wave: Series, cell: Problem) -> Series:
    """Return the part of a wave that has the symmetry of a cell, since the user may ask for another than it has.

    Warns if that part is not nearly all, and raises InputError if it is nothing.
    """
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
    """Return how far the wave is from solving the cell's equation, at the parameters that `values` has for it.

    `_transferred` compares two of these, to guess whether the parameters keep their meaning in a new equation.
    """
    shared = cell.parameters.keys() & values.parameters.keys()
    try:
        cell = cell.with_values({name: values.parameters[name][0] for name in shared})
    except Failure:
        return np.inf
    wave = wave.normalized(cell.on(wave.cell.window))
    system = discretized(wave)
    return float(np.nan_to_num(system.defect(system.residual(wave.components)), nan=np.inf))


def _transferred(wave: Series, cell: Problem, open_axes: Sequence[int]) -> Series:
    """Return the solution on a cell to which a solution of another problem leads. Both have the same symmetry.

    In the same equation, the wave is followed to the new parameters. In another one, a parameter may keep its name
    and change its meaning, so the wave may as well be a guess as it is. The way that suits it better comes first.
    """
    if wave.cell.equation == cell.equation:
        if (
            wave.cell.parameters.solved != cell.parameters.solved
        ):  # a parameter may now be given, and another unknown
            wave = wave.normalized(wave.cell.solving(cell.solve_for, cell.fold))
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


def _from_fold(fold: Point, cell: Problem, open_axes: Sequence[int]) -> Series:
    """Return the ordinary solution on a cell to which a fold of the same equation leads.

    Raises InputError if that is the fold itself, which no proof of an ordinary wave can take.
    """
    own, name = fold.wave.cell, fold.wave.cell.parameter
    has_same_periods = all(own.q[i] == q for i, q in enumerate(cell.q) if i not in open_axes)
    values, wanted = own.parameters.point(), cell.parameters.point()
    if has_same_periods and all(isclose(x, wanted[p], abs_tol=1e-12) for p, x in values.items()):
        raise InputError(
            f"the start is a fold in {name}, where the linearization is singular, so it can be proved only as a fold, "
            f"and with no stability. For an ordinary wave, set {name} to a value beside {fold.value:.6g}"
        )
    return _transferred(beside_fold(fold, float(cell.parameters[name][0])), cell, open_axes)


def from_wave(wave: Series, cell: Problem, open_axes: Sequence[int]) -> Series:
    """Return the solution to which a stored wave of the cell's symmetry leads.

    If the cell asks for a fold and the wave is none, that is an ordinary solution, from which to look for the fold.
    It keeps its own value of that parameter, since the cell's may lie beyond the fold.
    """
    name, is_same_equation = wave.cell.fold, wave.cell.equation == cell.equation
    if name and not cell.fold:
        point = Point.of(replace(wave, cell=wave.cell.along(name)), tuple(open_axes))
        if is_same_equation:
            return _from_fold(point, cell, open_axes)
        wave = point.wave
    elif cell.fold and not name:
        own = {cell.fold: wave.cell.parameters[cell.fold][0]} if is_same_equation else {}
        cell = cell.base.with_values(own)
    return _transferred(wave, cell, open_axes)


def as_it_is(wave: Series, cell: Problem) -> Series:
    """Return the same coefficients as a series on the cell, for a proof about exactly them.

    The kernel of a fold is left out if the cell has none.
    """
    return (wave if cell.fold else wave.in_users_units()).normalized(cell)


def from_coefficients(given: Coefficients, cell: Problem) -> Series:
    """Return the user's coefficients as a series on the cell, to which they are moved from a window of their own."""
    a = by_unknown(given.array, cell.dimension)
    for axis, kind in enumerate(cell.symmetry):
        if kind == NONE and not a.shape[1 + axis] % 2:
            raise InputError(
                f"along x{axis + 1}, which has no symmetry, the coefficients are those of 1, sin, cos, sin 2, "
                f"cos 2 and so on, so their number is odd, not {a.shape[1 + axis]}. If they are those of an even "
                "wave, prove that first, and start from its certificate"
            )
        if kind == ODD and a.take(0, 1 + axis).any():
            raise InputError(
                f"along the odd axis x{axis + 1}, coefficient n is that of sin n, so the first must be 0"
            )
    if given.window and not same_window(given.window, cell.window):
        return Series.from_deviations(a, cell.on(given.window)).moved(cell)
    return Series.from_deviations(a, cell)
