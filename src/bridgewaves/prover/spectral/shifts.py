"""Choose the shift A of an equation on a torus (Section 1 of systems.md).

The spectral method inverts the linear part 𝓛₀ + A at every real wave number. On a torus any A will do for that, since
G takes it back.
"""

from fractions import Fraction

import numpy as np

from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import round_up
from bridgewaves.problem.nonlinearity import approximate_all
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.symbols import NotPositive, lower_bound_of
from bridgewaves.prover.spectral.matrices import matrix_values

_GRID = {1: 400, 2: 60, 3: 16}
"""By dimension, the wave numbers on each axis at which the symbol of a system is looked at."""
_LEAST_DETERMINANT = 0.3
"""A shift will do if det l is this share of what it would be with no coupling and no cancellation."""


def _is_positive(problem: Problem) -> bool:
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


def with_invertible_symbol(wave: Series) -> Series:
    """Return a wave of any other problem on a torus, with a diagonal shift that makes the symbol safely invertible.

    Each entry starts from the size of ∂N_j/∂u_j on the wave, so that the shift adds little to the potential.
    """
    wave = wave.normalized(wave.cell.normalized(scales=(), equation_scales=(), parameter_scales=(), shift=()))
    cell, m = wave.cell, wave.cell.components
    xi = np.meshgrid(*(np.linspace(0, 2 * x.max(), _GRID[cell.dimension]) for x in wave.wave_numbers))
    symbol = matrix_values(cell.operator, [x.ravel() for x in xi])
    constant, derivatives = symbol[0].real, symbol - symbol[0]
    on_wave = [*wave.components_on(wave.shape), *[0.0] * cell.unknown_parameters]
    slopes = approximate_all([G.partial(j) for j, G in enumerate(cell.nonlinearities)], *on_wave)
    sizes = np.array([np.sqrt(np.mean((x + constant[j, j]) ** 2)) for j, x in enumerate(slopes)])
    first_mode = matrix_values(cell.operator, [np.array([float(q)]) for q in cell.q])[0] - constant
    sizes = np.maximum(sizes, abs(first_mode.diagonal()) / cell.dimension / 4)
    while True:
        ideal = (abs(np.einsum("njj->nj", derivatives)) + sizes).prod(1)
        if (abs(np.linalg.det(derivatives + np.diag(sizes))) > _LEAST_DETERMINANT * ideal).all():
            break
        sizes *= 2
    shift = [[round_up(Fraction(sizes[j]), 2) if i == j else Fraction(0) for i in range(m)] for j in range(m)]
    return wave.normalized(cell.normalized(shift=shift))
