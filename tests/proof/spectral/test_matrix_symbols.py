"""Lemmas S1 and S2: the bounds on the inverse of a matrix symbol, against its values and against closed forms."""

from fractions import Fraction as F
from itertools import product

import numpy as np
import pytest
from flint import arb
from proof.spectral.systems import stated

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.far_field import FarField
from bridgewaves.proof.spectral.images import RateTooHigh, axis_constants
from bridgewaves.proof.spectral.matrix_symbols import Cells, NotInvertible, inverse_bound_of
from bridgewaves.proof.spectral.patch import check_class
from bridgewaves.proof.spectral.symbol_cells import reflections, symbol_on
from bridgewaves.runtime.errors import NotProved


def system(equation, dimension=1, free=0):
    """The first `free` axes get an unknown speed, through a term that is 0."""
    names = ["s1", "s2"][:free]
    extra = "".join(f"{name} D{i + 1} u + " for i, name in enumerate(names))
    return stated(
        equation=f"{extra}u v + {equation}",
        unknowns=["u", "v"],
        L=["inf"] * dimension,
        symmetry=["none"] * free + ["even"] * (dimension - free),
        set=dict.fromkeys(names, 0),
        solve_for=names,
    )


SYSTEMS = {
    "coupled": (system("u''/9 - u + v/2; v'' - 10 v - 3 u"), F(2)),
    "drifting": (system("u'' + u'/2 - u - v; v'/2 + u/4 - v", free=1), F(1, 2)),
    "drifting back": (system("u'' - u'/2 - u - v; -v'/2 + u/4 - v", free=1), F(1, 2)),
    "fourth order": (system("(1 + D1^2)^2 u + u/4 + v''/8; v'' - v + u/16"), F(1, 10)),
    "plane": (system("Laplacian u/9 - u; Laplacian v - 10 v + u/9", 2), F(5, 2)),
    "oblique": (system("Laplacian u + D1 u - D2 v/2 - 2 u; Laplacian v + D1 u/3 - v", 2, free=2), F(1, 2)),
}


def values(symbol, z):
    """The symbol at complex wave vectors, with the axis as the first index of z."""
    matrix = np.zeros((z.shape[1], symbol.size, symbol.size), complex)
    for (j, k, alpha), coefficient in symbol.at_centre.items():
        matrix[:, j, k] += float(coefficient) * np.prod((1j * z.T) ** alpha, axis=1)
    return matrix


def samples(d, axis, rate):
    """Wave vectors on each edge of the strip, and the measure dξ/2π that each stands for."""
    s, step = np.linspace(-11, 11, 4001 if d == 1 else 241, retstep=True)
    xi = np.array(list(product(np.sinh(s), repeat=d))).T
    weights = np.prod(list(product(np.cosh(s) * step / (2 * np.pi), repeat=d)), axis=1)
    return [xi + 1j * sign * float(rate) * np.eye(d)[axis, :, None] for sign in (1, -1)], weights


@pytest.mark.parametrize("is_shifted", [False, True])
@pytest.mark.parametrize("name", SYSTEMS)
def test_the_bounds_against_sampled_values(name, is_shifted):
    problem, rate = SYSTEMS[name]
    symbol, axis, rate = problem.operator, problem.dimension - 1, rate * is_shifted
    bound, (edges, weights) = inverse_bound_of(symbol, axis, rate), samples(problem.dimension, axis, rate)
    t = np.array([np.linalg.inv(values(symbol, z)) for z in edges])
    norms = np.linalg.norm(t, 2, axis=(2, 3))
    assert 1 < 1 / float(bound.least) / norms.max() < 1.25
    assert 1 < float(bound.kappa(problem.q)) / np.sqrt((norms**2 @ weights).max()) < 1.6
    cell = problem.on([q.dual() for q in Problem.of(c=1, q=[0.5] * problem.dimension).q])
    for n in (0, 7, 300, 10**5):
        outside = (abs(edges[0].real) >= (n + 1) / 2).any(0)
        assert 1 / float(bound.least_outside((n,) * problem.dimension, cell.q)) > norms[:, outside].max(
            initial=0
        )
    if bound.far.bounds_rows:
        for unknown, order in product(range(2), range(2)):
            alpha = (*[0] * axis, order * symbol.orders[unknown][axis])
            true = max(
                (abs(z[axis]) ** alpha[axis] * np.linalg.norm(x[:, unknown], axis=1)).max()
                for z, x in zip(edges, t)
            )
            assert 1 < float(bound.derivative_norm(unknown, alpha)) / true < 2.5


def test_kappa_on_a_circle_is_the_sum_over_its_wave_numbers():
    problem, _ = SYSTEMS["coupled"]
    (q,) = Problem.of(c=1, q=[3]).q
    t = np.linalg.inv(values(problem.operator, 3.0 * np.arange(-5000, 5001)[None]))
    true = np.sqrt((np.linalg.norm(t, 2, axis=(1, 2)) ** 2).sum() * 3 / (2 * np.pi))
    assert 1 < float(inverse_bound_of(problem.operator).kappa([q])) / true < 1.5


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_far_field_at_the_least_size_at_which_it_holds(name):
    problem, rate = SYSTEMS[name]
    d, symbol = problem.dimension, problem.operator
    rates = [rate] * d
    far = next(x for x in (FarField(symbol, rates, 1.05**n) for n in range(400)) if x.holds)
    (_, z), weights = samples(d, 0, rate)
    outside = abs(z.real).max(0) >= far.size
    matrix, xi = values(symbol, z[:, outside]), z.real[:, outside]
    tau = np.array([float(c) * (abs(xi.T) ** n).max(1) for c, n in zip(symbol.growth, symbol.orders)])
    norms = np.linalg.norm(np.linalg.inv(matrix), 2, axis=(1, 2))
    assert (norms * tau.min(0) <= 2).all() and norms.max() < far.norm
    assert norms**2 @ weights[outside] < far.integral(problem.q)


def test_the_far_field_in_closed_form():
    """For u″ − 8u and v″ − 8v + 4u, with the rate 1, ε is (2Ξ + 9)/Ξ² on the diagonal and 4/Ξ² off it."""
    symbol = system("u'' - 8 u; v'' - 8 v + 4 u").operator
    assert [FarField(symbol, [F(1)], size).holds for size in (8.6, 8.7)] == [False, True]
    far, line, circle = FarField(symbol, [F(1)], 10.0), system("u'' - u; v'' - v").q, Problem.of(c=1, q=[4]).q
    assert float(far.norm) == pytest.approx(2 / 100)
    assert float(far.integral(line)) == pytest.approx(0.02**2 * 4 / 3 * 10 / np.pi)
    assert float(far.integral(circle)) == pytest.approx(0.02**2 * 4 / 3 * 12 / np.pi)
    assert float(far.derivative_norm(0, (2,))) == pytest.approx(2 * 1.21)
    with pytest.raises(NotProved, match="as high as"):
        far.derivative_norm(0, (3,))


def test_a_derivative_of_another_unknown_can_leave_the_rows_unbounded():
    with pytest.raises(NotProved, match="as high as"):
        inverse_bound_of(SYSTEMS["fourth order"][0].operator).derivative_norm(0, (0,))


@pytest.mark.parametrize("name", ["drifting", "oblique", "fourth order"])
def test_a_cell_encloses_the_symbol_and_its_reflections(name):
    symbol, random = SYSTEMS[name][0].operator, np.random.default_rng(0)
    d, m = len(symbol.q), symbol.size
    centres, radii = random.uniform(-2, 2, (2, d, 50)), random.uniform(0, 0.3, (2, d, 50))
    real, imaginary = centres + radii * random.choice([-1, 1], radii.shape) * 0.999
    s = [tuple(Ball(centres[part, i], radii[part, i]) for part in (0, 1)) for i in range(d)]
    found = [symbol_on(x, m, s) for x in reflections({key: to_arb(x) for key, x in symbol.at_centre.items()})]
    for signs in product((1, -1), repeat=d):
        true = values(symbol, np.array(signs)[:, None] * (real + 1j * imaginary) / 1j)
        true = np.block([[true.real, -true.imag], [true.imag, true.real]])
        assert any((abs(true - x.mid) <= x.rad).all() for x in found)


def test_halved_cells_fill_the_same_set():
    cells = Cells.grid([[0, 1, 3], [0, 2], [5, 5.5]]).halved().halved()
    points = np.random.default_rng(0).uniform([0, 0, 5], [3, 2, 5.5], (500, 1, 3))
    assert (((cells.low < points) & (points < cells.high)).all(-1).sum(-1) == 1).all()
    assert (cells.high - cells.low).max() == 0.5
    side = Cells(np.array([[0.1]]), np.array([[0.7]])).coordinate(0)
    assert side[0].to_arb().contains(arb(0.1)) and side[0].to_arb().contains(arb(0.7))


@pytest.mark.parametrize(
    ("equation", "dimension", "free", "good", "bad"),
    [
        ("u'' - u; v'' - 9 v", 1, 0, "0.99", ["1", "1.01", "2"]),
        ("u'' - u; v'' - v", 1, 0, "0.9", ["2"]),  # a double root
        ("u'' - 3 u + 4 v; v'' - 3 v - 4 u", 1, 0, "1.9", ["2.1", "5"]),  # roots at ±1 ± 2i
        ("u'' + 3 u' - 4 u; v'' - 25 v", 1, 1, "0.9", ["1.5"]),  # a root on one side alone
        ("u'' - 3 u' - 4 u; v'' - 25 v", 1, 1, "0.9", ["1.5"]),
        ("Laplacian u - u; Laplacian v - 9 v", 2, 0, "0.9", ["1.5"]),
    ],
)
def test_a_root_of_the_determinant_in_the_strip_is_refused(equation, dimension, free, good, bad):
    problem = system(equation, dimension, free)
    cell = problem.on(Problem.of(c=1, L=[10] * dimension).window)
    assert len(axis_constants(problem, cell, [F(good)] * dimension)) == dimension
    for rate in bad:
        with pytest.raises(RateTooHigh, match="no root in the strip"):
            axis_constants(problem, cell, [F(rate)] * dimension)


def test_a_symbol_that_is_singular_at_a_real_wave_number_is_refused():
    """This background is unstable in Turing's sense: det l = ξ⁴ − 4ξ² + 1."""
    problem = system("u'' + 5 u - 6 v; v'' + u - v")
    with pytest.raises(NotInvertible):
        inverse_bound_of(problem.operator)
    with pytest.raises(NotProved, match="invertible at every real wave number"):
        check_class(problem)
