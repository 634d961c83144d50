"""Any equation or system on finitely many modes, with its unknown parameters. GMRES inverts its derivative.

Each unknown parameter adds a column to the derivative, and each condition a row: they are its border.
"""

from functools import cached_property, lru_cache

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.fast import Shape
from bridgewaves.numerics.krylov import solve_general
from bridgewaves.numerics.matrix_symbols import ModeMatrices
from bridgewaves.numerics.series import by_component
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.problem import Problem
from bridgewaves.search.discretization import FINENESS, LEAST_STIFFNESS, Discretization, Solver, Step

_NEARLY_SINGULAR = 1e-4
"""The symbol is not inverted on a mode where its determinant is below this share of that of the stiffness."""


@lru_cache(maxsize=8)
def _partials(functions: tuple[Nonlinearity, ...], variables: int) -> dict[tuple[int, int], Nonlinearity]:
    """Return the derivative of function j by variable i, under the key (j, i), unless it is 0.

    They are cached, since every step of Newton's method asks for them.
    """
    partials = {(j, i): f.partial(i) for j, f in enumerate(functions) for i in range(variables)}
    return {place: f for place, f in partials.items() if not f.is_zero}


class Bordered(Discretization):
    """F(a; π) = 𝓛(π)a + G(a; π) at π = 0, which stands for the values that the cell has for its unknown parameters.

    `Discretization` describes the methods. This form serves whatever `SelfAdjoint` cannot: a system, an odd
    derivative, a parameter to solve for, or the extended system of a fold.
    """

    def __init__(self, cell: Problem, shape: Shape, fineness: float = FINENESS) -> None:
        super().__init__(cell, shape, fineness, cell.nonlinearities)
        self._linear = ModeMatrices.of(cell.operator.at_centre, cell, shape)
        units = [row * column for row, column in zip(cell.equation_scales, cell.scales)]
        self.stiffness = self._linear.diagonal_moduli + LEAST_STIFFNESS * by_component(units, cell)

    @cached_property
    def _preconditioner(self) -> ModeMatrices:
        """The inverse of 𝓛, where it has one. It leaves the identity plus a compact part, so GMRES needs few steps."""
        return self._linear.nearly_inverted(self.stiffness, _NEARLY_SINGULAR)

    def residual(self, a: Array) -> Array:
        """Return F(a; 0)."""
        return self._linear(a) + self.coefficients(self.on_mesh(self.nonlinearities, a))

    def defect(self, residual: Array) -> float:
        """Return the size of a residual after the preconditioner, which weighs equations of any units alike."""
        step = self._preconditioner(residual)
        return float(np.sqrt(self.energy(step, step)))

    @property
    def has_decaying_waves(self) -> bool:
        """Whether waves can tend to 0: continuation stops where they cannot. The symbol must be invertible.

        With only even derivatives its determinant is real, so a zero between two modes shows as a change of sign.
        """
        determinants = np.linalg.det(np.moveaxis(self._linear.matrices, (0, 1), (-2, -1)))
        is_invertible = determinants.all() if self._linear.odd_axes else determinants.min() > 0
        return self.cell.is_flat_at_zero and bool(is_invertible)

    def solver(self, a: Array) -> Solver:
        """Return the inverse of the bordered derivative at a, by GMRES. No matrix is formed."""
        m, k = len(a), self.cell.unknown_parameters
        partials = _partials(self.nonlinearities, m + k)
        slopes = dict(zip(partials, self.on_mesh(list(partials.values()), a)))
        # The border is scaled to columns and rows of norm 1, as the rest is near the identity.
        columns = np.array([self._preconditioner(self._by_parameter(a, i, slopes)) for i in range(k)])
        columns, rows = columns.reshape(k, a.size), np.reshape(self._conditions(a), (k, a.size))
        column_norms, row_norms = (np.linalg.norm(each, axis=1) for each in (columns, rows))
        columns, rows = columns / column_norms[:, None], rows / row_norms[:, None]

        def derivative(x: Array) -> Array:
            """Apply DF, then the preconditioner, to a step that is one flat vector: components, then parameters."""
            v = x[: a.size].reshape(a.shape)
            values = self.values(v)
            products = np.zeros_like(values)
            for (j, i), slope in slopes.items():
                if i < m:
                    products[j] += slope * values[i]
            image = self._preconditioner(self._linear(v) + self.coefficients(products))
            return np.concatenate([image.ravel() + x[a.size :] @ columns, rows @ x[: a.size]])

        def solve(right: Array, tolerance: float) -> Step:
            x = solve_general(derivative, np.append(self._preconditioner(right), np.zeros(k)), tolerance)
            return Step(x[: a.size].reshape(a.shape), x[a.size :] / column_norms)

        return solve

    def _by_parameter(self, a: Array, index: int, slopes: dict[tuple[int, int], Array]) -> Array:
        """Return ∂F/∂π for one unknown parameter, given the values of the derivatives of G."""
        terms = {place: f.at_zero for place, f in self.cell.operator.partial(index).items()}
        column = ModeMatrices.of(terms, self.cell, self.shape)(a)
        for (j, variable), slope in slopes.items():
            if variable == len(a) + index:
                column[j] += self.coefficients(slope[None])[0]
        return column

    def _conditions(self, a: Array) -> list[Array]:
        """Return a row for each unknown parameter. A step must have the product 0 with each, term by term.

        No step translates the wave. At a fold, none adds a translation to the kernel φ, or changes its size.
        """
        own = len(self.cell.unknowns)
        wave, kernel = a[:own], a[own:]
        translations = [self.translation(wave, axis) for axis in self.cell.free]
        rows = [np.concatenate([e, 0 * kernel]) for e in translations]
        if self.cell.fold:
            for_kernel = [*(self._kernel_scales * e for e in translations), kernel]
            rows += [np.concatenate([0 * wave, e]) for e in for_kernel]
        return [self.multiplicities * row for row in rows]

    def with_conditions_met(self, a: Array) -> Array:
        """At a fold, remove the translations from the kernel φ. They solve its equation too, so F stays as it is."""
        own = len(self.cell.unknowns)
        if not (self.cell.fold and self.cell.free):
            return a
        translations = [self.translation(a[:own], axis) for axis in self.cell.free]
        ratios = self._kernel_scales
        gram = [[self.inner(e, f) for f in translations] for e in translations]
        shares = np.linalg.lstsq(gram, [self.inner(e, ratios * a[own:]) for e in translations])[0]
        return np.concatenate([a[:own], a[own:] - np.tensordot(shares, translations, 1) / ratios])

    @property
    def _kernel_scales(self) -> Array:
        """For each unknown, the scale of its part of the kernel φ over its own.

        The two are scaled apart, so a translation of the wave must be converted before it is compared with φ.
        """
        own, scales = len(self.cell.unknowns), self.cell.scales
        return by_component([phi / u for u, phi in zip(scales, scales[own:])], self.cell)
