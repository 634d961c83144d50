"""Systems, speeds and folds that are known in closed form, and dense matrices to compare bounds with."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import arb

from bridgewaves.balls.basis import NONE, ODD, modes, shape_in, sines
from bridgewaves.balls.transform import multiplicities
from bridgewaves.problem.exact import Frequency
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.conditions import conditions_of
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.spectral.solution import value


def stated(solve_for=(), fold=None, **options):
    return Problem.of(**options).solving(solve_for, fold)


def sech(x):
    return 1 / np.cosh(x)


def basis(box, symmetry, points):
    """The functions Π cs_j of a class, with a row for each point of a midpoint mesh on the whole torus."""
    angles, table = np.pi * (2 * np.arange(points) + 1 - points) / points, np.ones((1, 1))
    for size, kind in zip(shape_in(box, symmetry), symmetry):
        phases = np.outer(angles, modes(size, kind))
        table = np.kron(table, np.where(sines(size, kind), np.sin(phases), np.cos(phases)))
    return table


def approximation(cell, functions, gal, nu_bar="1.05", fineness=3):
    """The first modes of some functions of x, as the components of an approximation on the cell."""
    d, symmetry = cell.dimension, cell.symmetry
    points, box = 4 * gal + 8, (gal,) * d
    share = (2 * np.arange(points) + 1 - points) / points
    x = np.meshgrid(*(share * float(length) for length in cell.window), indexing="ij")
    table = basis(box, symmetry, points)
    a = np.array([(f(*x).ravel() @ table / points**d).reshape(shape_in(box, symmetry)) for f in functions])
    alias = fineness * gal
    return Approximation.of(cell, a, Sampling((alias,) * d, (alias + 40,) * d, (Fraction(nu_bar),) * d))


@dataclass
class Case:
    """A problem on the line, the components of its solution, and the true values of its unknown parameters."""

    options: dict
    functions: list
    solved: dict
    gap: str

    def problem(self, **changes):
        return stated(**{"L": ["inf"], "unknowns": ["u", "v"]} | self.options | changes)

    def patch(self, length=24, gal=130, functions=None, nu_bar=None, **changes):
        problem = self.problem(**changes)
        cell = problem.on([Frequency.parse(str(length), "the window")])
        u = approximation(cell, functions or self.functions, gal, nu_bar or f"{np.exp(3.5 / length):.2f}")
        return Patch(problem, u, (Fraction(17, 20),), (max(gal, 4 * length),), None, Fraction(self.gap))


COUPLED = Case(
    {"equation": "u'' - u + u v; v'' - 4 v + 6 u^2 v"}, [sech, lambda x: 2 * sech(x) ** 2], {}, "0.02"
)
"""Its linearization is not symmetric."""

SOLITON = [lambda x: 2**0.5 * sech(x)] * 2
PULSE = Case(
    {
        "equation": "u'' + s u' - u + u^3 - v'/4; v'' - v + u^3",
        "set": {"s": "0.25"},
        "symmetry": "none",
        "solve_for": ["s"],
    },
    SOLITON,
    {"s": 0.25},
    "0.01",
)
"""The second equation gives v = u, and then the first has a pulse only at s = 1/4."""

FOLD = Case(
    {"equation": "u'' - u + u v; v'' - 4 v + mu v^2 + 2 u^2 v - u^4", "set": {"mu": "2"}, "fold": "mu"},
    [SOLITON[0], COUPLED.functions[1], sech, np.zeros_like],
    {"mu": 2},
    "0.002",
)
"""(A sech, 2 sech²) solves it for mu = 3 − A² + A⁴/4, which is least at A² = 2."""


def assert_encloses(patch, radii, functions):
    for x in (0, 0.3, 2, 0.99 * float(patch.window[0]), 1.01 * float(patch.window[0]), 60):
        for a, f in zip(patch.u.components, functions):
            assert (value(patch, radii, a, [arb(x)]) + arb(0, 1e-15)).contains(float(f(x)))


def derivative(values, cell, alpha):
    """∂^α of some columns of values on the mesh of `basis`, by the complex FFT."""
    d, points = cell.dimension, round(len(values) ** (1 / cell.dimension))
    xi = np.meshgrid(*(np.fft.fftfreq(points, 1 / points) * float(q) for q in cell.q), indexing="ij")
    symbol = np.prod([(1j * x) ** a for x, a in zip(xi, alpha)], axis=0)
    spectra = np.fft.fftn(values.reshape(*[points] * d, -1), axes=range(d))
    return np.fft.ifftn(symbol[..., None] * spectra, axes=range(d)).real.reshape(values.shape)


def dense(u, box, points):
    """Return I + K with its border, T, the orthonormal basis on a box, and ū on a mesh, all by plain quadrature.

    The rows run over the unknowns, and within these over the basis. This shares nothing with the multipliers.
    """
    cell, m, k = u.cell, u.cell.components, u.cell.unknown_parameters
    table, own = basis(box, cell.symmetry, points), basis(u.box, cell.symmetry, points)
    table = table[:, abs(table).max(0) > 1e-9]
    table /= np.linalg.norm(table, axis=0)
    n, root = table.shape[1], np.sqrt(np.prod([2 * float(x) / points for x in cell.window]))

    def on_mesh(a):
        return own @ (multiplicities(a.shape) * a.mid).ravel()

    values, origin = list(map(on_mesh, u.components)), [0.0] * k
    (L, V), b = np.zeros((2, m, n, m, n)), np.zeros((m, n, k))
    for (j, i, alpha), f in cell.operator.terms.items():
        L[j, :, i] += f.approximately(*origin) * table.T @ derivative(table, cell, alpha)
        for p in range(k):
            b[j, :, p] += (
                f.partial(p).approximately(*origin) * root * table.T @ derivative(values[i], cell, alpha)
            )
    for j, G in enumerate(cell.nonlinearities):
        for i in range(m):
            V[j, :, i] = table.T @ (G.partial(i).approximately(*values, *origin)[:, None] * table)
        for p in range(k):
            b[j, :, p] += root * table.T @ G.partial(m + p).approximately(*values, *origin)
    e = [[root * table.T @ on_mesh(a) for a in x.series] for x in conditions_of(u.components, cell)]
    T, size = np.linalg.inv(L.reshape(m * n, -1)), m * n
    rows = [
        [np.eye(size) + V.reshape(size, -1) @ T, b.reshape(size, k)],
        [np.reshape(e, (k, size)) @ T, np.zeros((k, k))],
    ]
    return np.block(rows), T, table, values


def shaped(symmetry, amplitude, width):
    """A smooth bump on the torus [−3, 3]^d that has this symmetry, and no other."""

    def f(*x):
        factors = [
            np.exp(width * (np.cos(np.pi * xi / 3 - 0.7 * (kind == NONE)) - 1))
            * (
                np.sin(np.pi * xi / 3)
                if kind == ODD
                else 1 + 0.3 * (kind == NONE) * np.sin(2 * np.pi * xi / 3)
            )
            for xi, kind in zip(x, symmetry)
        ]
        return amplitude * np.prod(factors, axis=0)

    return f


_SPEEDS = {"set": {"s1": "0.3", "s2": "-0.6"}, "solve_for": ["s1", "s2"]}
TORI = {
    "line": ("u'' - u + 2 v + 3 u v; v''/2 - 2 v - u + u^2", "even", {}),
    "odd": ("u'' - u + v + 3 u^2 v; v''/2 - 2 v - u + 2 u^3", "odd", {}),
    "plane": ("Laplacian u - u + 2 v + 3 u^2 v; Laplacian v - 2 v + 2 u^3", "even odd", {}),
    "drifting": (
        "u'' + s1 u' - u + v + 3 u v; s1 v' - v + u/4 + s1 u^2",
        "none",
        {"set": {"s1": "0.7"}, "solve_for": ["s1"]},
    ),
    "oblique": (
        "Laplacian u + s1 D1 u + s2 D2 v - u + 3 u v; Laplacian v + D2 u - v + u^2",
        "none none",
        _SPEEDS,
    ),
    "sideways": (
        "Laplacian u + s2 D2 v - u + 3 u v; Laplacian v - v + u^2",
        "even none",
        {"set": {"s2": "0.5"}, "solve_for": ["s2"]},
    ),
}


def on_torus(name, gal):
    """Made-up series, which solve nothing, for a system on a torus."""
    equation, symmetry, options = TORI[name]
    cell = stated(
        equation=equation, unknowns=["u", "v"], L=[3] * len(symmetry.split()), symmetry=symmetry, **options
    )
    functions = [shaped(cell.symmetry, 1.3, 1), shaped(cell.symmetry, -0.8, 0.5)]
    return approximation(cell, functions, gal, "4", 6)
