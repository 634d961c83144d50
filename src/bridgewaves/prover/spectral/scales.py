"""Choose the scales of a system: a power of two for each unknown, each equation and each unknown parameter.

The bounds of systems.md take Euclidean norms over the unknowns and over the equations. So they are far from sharp if
these differ much in size, or if the coupling between two of them is strong one way and weak the other.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import product

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import derivative
from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.fast import to_coefficients
from bridgewaves.numerics.matrix_symbols import ModeMatrices
from bridgewaves.numerics.series import Series
from bridgewaves.problem.nonlinearity import Nonlinearity, approximate_all
from bridgewaves.problem.problem import Problem
from bridgewaves.prover.spectral.matrices import matrix_values

_GRID = {1: 256, 2: 32, 3: 12}
"""By dimension, the wave numbers on each axis at which the inverse of the symbol is looked at."""
_BOX_POINTS = 500
"""The derivatives of G are looked at in so many random points of the box that holds the values of the wave."""
_MOST_STRETCH = 8
"""A scaled unknown should be at most so many times as large as the largest of the user's."""
_LARGEST_EXPONENT = 30
_LEAST_LOG_DECREASE = 0.05
"""A scale is changed only if that lowers the logarithm of the difficulty by this much."""


@dataclass(frozen=True)
class Couplings:
    """The squared sizes of the entries of a system's matrices, from which its constants follow for any scales.

    The indices j and k are for equations, i and l for unknowns, and n for wave vectors. They are measured once, so that
    the search for scales can try many without touching the wave again.
    """

    wave: Array
    """[i]: of the largest value of w_i."""
    first: Array
    """[j, i]: of the largest ∂G_j/∂w_i."""
    second: Array
    """[j, i, l]: of the largest second derivative."""
    inverse: Array
    """[n, i, k]: of the inverse t of the symbol."""
    measure: Array
    """[n]: the measure of the wave vectors that each one stands for."""
    compact: Array
    """[j, k]: of the Hilbert–Schmidt norm of that block of K = V T."""
    dimension: int

    def log_difficulty(self, unknowns: Array, equations: Array) -> float:
        """Return a measure of how hard the proof is with these scales.

        The relative residual must be below about 1/(β² g sup‖t‖ κ S sup|w|), and β grows with ‖K‖. The block must
        hold the wave vectors with S ‖t‖ > 1, and it counts the more, the higher the dimension. An unknown
        that is stretched far beyond the others would be held to a needlessly small radius, which counts too.
        """
        s, r = (unknowns / unknowns.max()) ** 2, equations**2
        S, g = np.sqrt(r @ self.first @ s), np.sqrt(r @ (self.second @ s) @ s)
        t = np.sqrt((self.inverse @ (1 / r)) @ (1 / s))
        beta, kappa = 1 + np.sqrt(r @ self.compact @ (1 / r)), np.sqrt(self.measure @ t**2)
        height = np.sqrt(self.wave @ (1 / s))
        block = self.measure @ (1 - 1 / (1 + (S * t) ** 2))
        excess = max(height / (_MOST_STRETCH * np.sqrt(self.wave.max())), 1)
        accuracy = beta**2 * g * t.max() * kappa * S * height
        return float(np.log(accuracy * excess**2) + self.dimension * np.log(block))


def _wave_vectors(wave: Series) -> tuple[list[Array], Array]:
    """Return each coordinate of some wave vectors, which lie closest near 0, and the measure that each stands for."""
    steps = np.linspace(0, 1, _GRID[wave.cell.dimension] + 1) ** 2
    edges = [2 * numbers.max() * steps for numbers in wave.wave_numbers]
    coordinates = np.meshgrid(*(x[:-1] for x in edges), indexing="ij")
    measure = reduce(np.multiply.outer, (np.diff(x) / np.pi for x in edges))
    return [x.ravel() for x in coordinates], measure.ravel()


def _derivatives(functions: list[Nonlinearity], m: int) -> list[Nonlinearity]:
    """Return the derivative of each function by each of the m unknowns: the Jacobian, row by row."""
    return [f.partial(i) for f in functions for i in range(m)]


def couplings_of(wave: Series) -> Couplings:
    """Measure the user's own equations at a rough wave. Those that a fold adds are left out."""
    cell, m = wave.cell, len(wave.cell.unknowns)
    values = wave.components_on(wave.shape)[:m].reshape(m, -1)
    low, high = values.min(1, keepdims=True), values.max(1, keepdims=True)
    in_box = low + (high - low) * np.random.default_rng(0).random((m, _BOX_POINTS))
    others = [0.0] * (cell.components - m + cell.unknown_parameters)
    first = _derivatives(list(cell.nonlinearities[:m]), m)

    def largest(functions: list[Nonlinearity]) -> Array:
        return np.nanmax(np.square(approximate_all(functions, *in_box, *others)), axis=1)

    xi, measure = _wave_vectors(wave)
    t = np.linalg.pinv(matrix_values(cell.operator, xi)[:, :m, :m])
    V = np.reshape(approximate_all(first, *values, *others), (m, m, -1))
    gram = np.einsum("jix,jlx->jil", V, V) * np.prod(wave.lengths) / V.shape[-1]
    return Couplings(
        wave=np.square(values).max(1),
        first=largest(first).reshape(m, m),
        second=largest(_derivatives(first, m)).reshape(m, m, m),
        inverse=abs(t) ** 2,
        measure=measure,
        compact=np.einsum("n,nik,jil,nlk->jk", measure, t.conj(), gram, t, optimize=True).real,
        dimension=cell.dimension,
    )


def _descended(objective: Callable[[Array], float], start: Array, moves: list[Array]) -> Array:
    """Add or subtract the best of the moves, as long as one lowers the objective."""
    point = start
    while True:
        neighbours = (point + sign * move for sign, move in product((1, -1), moves))
        best = min((x for x in neighbours if abs(x).max() <= _LARGEST_EXPONENT), key=objective)
        if not objective(best) < objective(point) - _LEAST_LOG_DECREASE:
            return point
        point = best


def best_exponents(couplings: Couplings) -> tuple[Array, Array]:
    """Return the exponents of the scales of the unknowns, of which the largest is 0, and of the equations."""
    m = len(couplings.first)
    single = np.eye(m, dtype=int)
    moves = [np.array([a * e, b * e]) for e in single for a, b in ((1, 0), (0, 1), (1, -1))]
    unknowns, equations = _descended(
        lambda x: couplings.log_difficulty(*2.0**x), np.zeros((2, m), int), moves
    )
    return unknowns - unknowns.max(), equations - equations.max()


def _power_of_two(size: float) -> Fraction:
    """Return the nearest power of two, within the limits on a scale.

    Scaling by a power of two causes no rounding error.
    """
    return Fraction(2) ** int(np.clip(np.rint(np.log2(size or 1)), -_LARGEST_EXPONENT, _LARGEST_EXPONENT))


def _norm(components: Array, cell: Problem) -> float:
    """Return the norm in L² of some series on a cell."""
    return float(np.sqrt(Series(components, cell).energies.sum()))


def _with_balanced_border(wave: Series) -> Series:
    """Scale all equations alike, and each unknown parameter, so that the border of K has entries of about the size 1.

    The linearization without its border has a kernel, which is spanned by functions e of the norm 1. The inverse with
    it is moderate if ‖𝓛e‖ and the norm of each derivative b by a parameter are about 1 (parameters.md).
    """
    cell, m = wave.cell, len(wave.cell.unknowns)
    if cell.fold:
        kernel = np.concatenate([0 * wave.components[m:], wave.components[m:]])
    else:
        kernel = np.array(
            [derivative(Ball.exact(a), cell.symmetry, cell.free[0])[0].mid for a in wave.components]
        )
    image = ModeMatrices.of(cell.operator.at_centre, cell, wave.shape)(kernel)
    factor = _power_of_two(_norm(kernel, cell) / _norm(image, cell))
    cell = cell.normalized(equation_scales=[factor * x for x in cell.equation_scales])

    values, scales = [*wave.components_on(wave.shape), *[0.0] * cell.unknown_parameters], []
    for i in range(cell.unknown_parameters):
        of_G = approximate_all([G.partial(cell.components + i) for G in cell.nonlinearities], *values)
        terms = {place: f.at_zero for place, f in cell.operator.partial(i).items()}
        b = np.array([to_coefficients(x, wave.shape, cell.symmetry) for x in of_G])
        scales.append(
            _power_of_two(
                1 / (_norm(b + ModeMatrices.of(terms, cell, wave.shape)(wave.components), cell) or 1)
            )
        )
    return wave.normalized(cell.normalized(parameter_scales=scales))


def with_good_scales(wave: Series) -> Series:
    """Return the same rough wave on a cell with the scales that should make its proof easiest.

    The kernel φ of a fold gets the scales of the wave, times the factor that makes it as large as the wave.
    """
    wave = wave.normalized(wave.cell.normalized(scales=(), equation_scales=(), parameter_scales=()))
    cell, m = wave.cell, len(wave.cell.unknowns)
    unknowns, equations = ([Fraction(2) ** int(n) for n in x] for x in best_exponents(couplings_of(wave)))
    if cell.fold:
        scaled = [a / float(scale) for a, scale in zip(wave.components, 2 * unknowns)]
        ratio = _power_of_two(_norm(np.array(scaled[m:]), cell) / _norm(np.array(scaled[:m]), cell))
        unknowns, equations = (
            unknowns + [ratio * x for x in unknowns],
            equations + [x / ratio for x in equations],
        )
    wave = wave.normalized(cell.normalized(scales=unknowns, equation_scales=equations))
    return _with_balanced_border(wave) if cell.unknown_parameters else wave
