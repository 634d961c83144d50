"""Choose the shift A of an equation on a torus (Section 1 of systems.md).

The spectral method inverts the linear part 𝓛₀ + A at every real wave number. On a torus any A will do for that, since
G takes it back.
"""

from fractions import Fraction

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import round_up
from bridgewaves.problem.nonlinearity import approximate_all
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.matrix_symbols import NotInvertible, inverse_bound_of
from bridgewaves.proof.spectral.symbols import NotPositive, lower_bound_of
from bridgewaves.prover.spectral.matrices import matrix_values, slowest_decay

_GRID = {1: 400, 2: 60, 3: 16}
"""By dimension, the wave numbers on each axis at which the symbol of a system is looked at."""
_DECAY_LENGTHS = 5
"""A torus is large if a half period has so many lengths of decay."""
_LEAST_DETERMINANT = 0.3
"""A shift will do if det l is this share of what it would be with no coupling and no cancellation."""


def _is_positive(problem: Problem) -> bool:
    """Whether the symbol is proved positive, at both ends of any range, so that it needs no further shift."""
    try:
        for symbol in problem.symbols:
            lower_bound_of(symbol)
    except NotPositive:
        return False
    return True


def with_positive_symbol(problem: Problem) -> Problem:
    """Return one self-adjoint equation with a shift that makes its symbol positive, if it is on a torus and needs one.

    The shift does not depend on the wave, so all legs of a range get the same. It is twice what suffices, which keeps
    the symbol well above 0.
    """
    if problem.unbounded or _is_positive(problem):
        return problem
    terms = problem.symbols[0].terms
    constant = Fraction(sum(float(k) for powers, k in terms if not any(powers)))
    at_first_mode = min(
        sum(
            abs(float(k)) * float(q) ** (2 * sum(powers))
            for powers, k in terms
            if 0 < powers[axis] == sum(powers)
        )
        for axis, q in enumerate(problem.q)
    )

    def shifted(step: Fraction) -> Problem:
        return problem.normalized(shift=[[round_up(constant + step, 3)]])

    step = max(abs(constant), Fraction(at_first_mode)) / 3
    while not _is_positive(shifted(step)):
        step *= 2
    return shifted(2 * step)


def _diagonal_shift(wave: Series, slopes: Array) -> Array:
    """Return a diagonal shift with which the symbol is safely invertible. `slopes` are the values of DN on the wave.

    Each entry starts from the size of ∂N_j/∂u_j, so that the shift adds little to the potential.
    """
    cell = wave.cell
    xi = np.meshgrid(*(np.linspace(0, 2 * x.max(), _GRID[cell.dimension]) for x in wave.wave_numbers))
    symbol = matrix_values(cell.operator, [x.ravel() for x in xi])
    derivatives = symbol - symbol[0]
    first_mode = matrix_values(cell.operator, [np.array([float(q)]) for q in cell.q])[0] - symbol[0]
    sizes = np.sqrt(np.mean(np.einsum("jjx->jx", slopes) ** 2, axis=1))
    sizes = np.maximum(sizes, abs(first_mode.diagonal()) / cell.dimension / 4)
    while True:
        ideal = (abs(np.einsum("njj->nj", derivatives)) + sizes).prod(1)
        if (abs(np.linalg.det(derivatives + np.diag(sizes))) > _LEAST_DETERMINANT * ideal).all():
            return np.diag(sizes)
        sizes *= 2


def _shifted(cell: Problem, shift: Array, digits: int) -> Problem:
    """Return the cell with this shift, rounded to short decimals, since a certificate states it exactly."""
    return cell.normalized(shift=[[round_up(Fraction(x), digits) for x in row] for row in shift])


def _damps(cell: Problem) -> bool:
    """Whether the symbol is invertible, and lets a disturbance die out well within the torus.

    Only then is the linearization at the level of rest taken as the shift.
    """
    rates = [slowest_decay(cell.operator, axis) for axis in range(cell.dimension)]
    if max(rate * float(length) for rate, length in zip(rates, cell.window)) < _DECAY_LENGTHS:
        return False
    try:
        inverse_bound_of(cell.operator)
    except NotInvertible:
        return False
    return True


def with_invertible_symbol(wave: Series) -> Series:
    """Return the wave of any other problem on a torus, on a cell whose shift makes the symbol invertible.

    A pulse on a large torus gets the linearization at its level of rest. The potential then vanishes away from the
    pulse, and its columns do not grow in number with the torus. Any other wave gets a diagonal shift.
    """
    wave = wave.normalized(wave.cell.normalized(scales=(), equation_scales=(), parameter_scales=(), shift=()))
    cell, m = wave.cell, wave.cell.components
    on_wave = [*wave.components_on(wave.shape).reshape(m, -1), *[0.0] * cell.unknown_parameters]
    of_G = approximate_all([G.partial(i) for G in cell.nonlinearities for i in range(m)], *on_wave)
    old_shift = matrix_values(cell.operator, [np.zeros(1)] * cell.dimension)[0].real
    slopes = np.reshape(of_G, (m, m, -1)) + old_shift[..., None]
    at_rest = _shifted(cell, np.median(slopes, axis=2).round(9), 5)
    return wave.normalized(at_rest if _damps(at_rest) else _shifted(cell, _diagonal_shift(wave, slopes), 2))
