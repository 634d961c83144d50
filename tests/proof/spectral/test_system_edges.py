"""The bounds for systems on made-up data, for which each term shows and is known exactly."""

from dataclasses import replace
from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb
from ledger import accounted, assert_directed, given, settled
from proof.spectral.systems import on_torus, stated

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.matrix import Matrix
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.spectral import linearization, matrix_symbols, residual, singular, slabs
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.border import Border
from bridgewaves.proof.spectral.conditions import conditions_of
from bridgewaves.proof.spectral.far_field import FarField
from bridgewaves.proof.spectral.images import UnboundedAxis
from bridgewaves.proof.spectral.linearization import BorderedPotential, CompactOperator
from bridgewaves.proof.spectral.matrix_symbols import Cells, InverseBound, first_cells, inverse_bound_of
from bridgewaves.proof.spectral.multipliers import Multiplier
from bridgewaves.proof.spectral.patch import Patch, check_class
from bridgewaves.proof.spectral.singular import (
    LargeTail,
    TruncatedPotential,
    least_singular_value,
    lemma_bound,
    truncated,
)
from bridgewaves.proof.spectral.symbol_cells import reflections
from bridgewaves.runtime.errors import InputError, NotProved


def symbol(equation, dimension=1):
    return stated(equation=f"u v + {equation}", unknowns=["u", "v"], L=["inf"] * dimension).operator


def frequencies(*q):
    return Problem.of(c=1, q=list(q)).q


MIXED = symbol("D1^4 u - D2^2 u + u; D1^4 v + D2^4 v + v", 2)


def test_the_far_field_takes_the_lowest_order():
    """τ is at least 10² for u, and so is the decay of t."""
    far = FarField(MIXED, [F(0)] * 2, 10.0)
    assert float(far.norm) == pytest.approx(2 / 100)
    assert float(far.integral(MIXED.q)) == pytest.approx(0.02**2 * 2 * (10 / np.pi) ** 2)


def test_the_integral_over_the_far_field_must_converge():
    with pytest.raises(NotProved, match="square-integrable"):
        FarField(symbol("u' - u; v' - v"), [F(0)], 10.0).integral(MIXED.q)


@pytest.mark.parametrize("equation", ["D1^4 u + u + v''; v'' - v", "u'' - u; D1^4 v + u'' + v"])
def test_a_high_derivative_of_another_unknown_is_noticed_wherever_it_stands(equation):
    assert not FarField(symbol(equation), [F(0)], 10.0).bounds_rows


@pytest.mark.parametrize("orders", [(1, 2), (2, 1)])
def test_any_odd_order_gives_a_reflection(orders):
    terms = {(0, 0, (n,)): arb(1) for n in orders}
    assert [x[0, 0, (1,)] for x in reflections(terms)] == [1, -1]


def test_the_first_cells_cover_the_edge_and_the_strip():
    edge, between = first_cells(8.0, 2, 1, F(1, 3))
    assert (edge.low.min(0)[:2] == 0).all() and (edge.high.max(0)[:2] == 8).all()
    assert F(edge.low[:, 2].max()) < F(1, 3) < F(edge.high[:, 2].min())
    assert between.low.min(0).tolist() == [0, 0, 0] and between.high.max(0)[:2].tolist() == [0, 8]
    assert F(between.high[:, 2].min()) > F(1, 3)


def test_a_side_whose_centre_is_rounded():
    """The centre of each of these two sides is rounded to one of its ends."""
    ends = 1 + np.arange(3)[:, None] * 2.0**-52
    assert (Cells(ends[:-1], ends[1:]).coordinate(0).rad >= 2.0**-52).all()


def made_up(size=1000.0, rate=F(0), doubles=np.array):
    """‖t‖ is 4, 3, 2 and 1 on the cells of [0, 1, 3] × [0, 1, 3], and row 0 is half of that."""
    cells, squares = Cells.grid([[0, 1, 3], [0, 1, 3], [0, 0]]), np.array([16.0, 9, 4, 1])
    far = FarField(MIXED, [F(0), rate], size)
    return InverseBound(
        Cells(*map(doubles, cells)), doubles(squares), doubles(np.outer(squares, [0.25, 1])), far
    )


@pytest.mark.parametrize(
    ("box", "norm"),
    [((1, 1), 3), ((1, 3), 2), ((2, 3), 2), ((0, 3), 4), ((3, 3), 2e-6), ((1999, 3999), 5e-7)],
)
def test_the_bound_outside_a_box(box, norm):
    """A cell counts as soon as it touches the first wave number beyond the box on any axis."""
    assert 1 / float(made_up().least_outside(box, frequencies(1, 1))) == pytest.approx(norm)


def test_the_far_field_counts_in_each_bound():
    near, both = made_up(), made_up(size=0.5)
    assert float(near.least) == pytest.approx(1 / 4) and float(both.least) == pytest.approx(1 / 32)
    on_cells = (16 + 2 * 9 + 2 * 4 + 4) / np.pi**2
    assert float(near.kappa(MIXED.q)) ** 2 == pytest.approx(on_cells, rel=1e-5)
    assert float(both.kappa(MIXED.q)) ** 2 == pytest.approx(on_cells + float(both.far.integral(MIXED.q)))


def test_the_bound_on_a_derivative():
    """|z₂|² is at most 3² + 4² on the second cell, and far out the bound is 2."""
    assert float(made_up(rate=F(4)).derivative_norm(0, (0, 2))) == pytest.approx(1.5 * 25)
    assert float(made_up().derivative_norm(0, (1, 0))) == pytest.approx(3)
    faint = replace(made_up(), rows=np.zeros((4, 2)))
    assert float(faint.derivative_norm(0, (0, 2))) == pytest.approx(2)


def test_the_roundings_of_the_cells():
    with accounted():
        bound = made_up(rate=F(1, 3), doubles=lambda x: given(x * 1.1))
        bound.kappa(MIXED.q), bound.derivative_norm(0, (0, 2)), bound.cells.coordinate(0)

    def bounds():
        bound = made_up(rate=F(1, 3))
        return [bound.derivative_norm(0, (0, 2)), -bound.least_outside((2, 3), frequencies("0.99", 1))]

    assert_directed(bounds, matrix_symbols)
    assert_directed(lambda: -made_up().least_outside((1, 3), frequencies("1.49", 1)), matrix_symbols)


CELL = on_torus("drifting", 2).cell
SERIES = Ball.exact(np.array([1.0, 2, 3, 4, 5]))


def test_the_border_in_the_orthonormal_basis():
    """The window has the length 6, and each index but the first counts twice."""
    potential = BorderedPotential(CELL, {}, [[SERIES, -SERIES]], [[SERIES, SERIES]])
    column = potential.columns(potential.b, (1,)).mid[:, 0]
    assert column == pytest.approx(np.outer(np.sqrt([6, 12, 12]) * [1, 2, 3], [1, -1]).ravel())
    assert potential.image_box((1,)) == (2,)
    assert replace(potential, V={(0, 1): SERIES}).image_box((3,)) == (5,)


def identity(cell, top):
    return Multiplier.of({(j, j, (0,)): arb(1) for j in range(2)}, cell, (top,))


@pytest.mark.parametrize(("block", "target"), [(1, 1), (2, 1), (1, 4), (4, 1), (0, 3), (2, 5)])
def test_a_product_is_exact_for_any_two_boxes(block, target):
    """With T = I, the entries are those of formula (2) of solitary.md."""
    cell, V = on_torus("line", 2).cell, np.array([1.0, 2, 3, 4, 5, 6, 7])
    potential = BorderedPotential(cell, {(0, 1): Ball.exact(V)})
    K = CompactOperator(potential, identity(cell, 5), (block,), (target,))
    n, k, V = np.arange(target + 1)[:, None], np.arange(block + 1), np.pad(V, (0, 9))
    wanted = np.sqrt((1 + (n > 0)) * (1 + (k > 0))) * (V[abs(n - k)] + V[n + k]) / 2
    assert K.times(Matrix(np.eye(K.size))).mid[::2, 1::2] == pytest.approx(wanted)


def test_the_border_of_a_compact_operator():
    """Without V and with T = I, K̃ is its border, and its squared norm is ‖b‖² + ‖e‖² + 1."""
    one = Ball(np.array([1.0]), np.array([0.5]))
    potential = BorderedPotential(
        CELL, {}, [[one, one * Ball.exact(0.0)]], [[one * Ball.exact(0.0), one + one]]
    )
    K = CompactOperator(potential, identity(CELL, 1), (0,), (1,))
    assert (K.size, K.image_size) == (3, 7)
    assert float(K.squared_norm()) == pytest.approx(6 * 1.5**2 + 6 * 4**2 + 1)  # ‖T‖ is bounded by 2
    root, columns = 6**0.5, Matrix(np.eye(3))
    image, adjoint = K.times(columns), K.adjoint_times(columns)
    assert image.mid[[0, 1, 6]] == pytest.approx(np.array([[0, 0, root], [0, 0, 0], [0, 2 * root, -1]]))
    assert adjoint.mid[[0, 1, 6]] == pytest.approx(image.mid[[0, 1, 6]].T)
    assert min(image.error, adjoint.error) >= 1.5 * root
    assert_directed(K.squared_norm, linearization)


@pytest.mark.parametrize("loss", [1e-6, 3, 300])
def test_what_the_truncation_leaves_out_is_in_its_errors(loss):
    u = on_torus("drifting", 3)
    whole, found = truncated(u, Border(u), 1e-12, arb(1)).polynomials, truncated(u, Border(u), loss, arb(1))
    cut, rho, error_of_b = found.polynomials, found.rho, found.error_of_b

    def distance(first, second):
        return np.linalg.norm(whole.columns(first, (12,)).mid - whole.columns(second, (12,)).mid)

    sums = [2 * abs(whole.V[key].mid - x.resized(whole.V[key].shape).mid).sum() for key, x in cut.V.items()]
    assert np.linalg.norm(sums) + distance(whole.e, cut.e) - 1e-9 <= rho < 3 * loss
    assert distance(whole.b, cut.b) - 1e-9 <= error_of_b < 3 * loss
    sums = [2 * abs(x.mid - y.resized(x.shape).mid).sum() for x, y in zip(whole.b[0], cut.b[0])]
    assert float(error_of_b) == pytest.approx(6**0.5 * np.linalg.norm(sums), abs=1e-9)


def test_what_a_truncation_costs():
    cut = TruncatedPotential(None, arb(1), arb(2))
    assert cut.tail(arb(5), arb(3)) == 2
    assert TruncatedPotential(None, arb(2, 1), arb(2)).passed_on(arb(9), arb(0.5)) == pytest.approx(1)


def test_the_lemma_for_an_operator_that_is_zero():
    """The bound is 1 less what the columns miss, and that is the root of the squared norm plus the squared tail."""
    cell = on_torus("line", 2).cell
    K = CompactOperator(BorderedPotential(cell, {}), identity(cell, 0), (0,), (0,))

    def bound():
        return lemma_bound(K, arb(0.09), arb(0.4), (np.eye(2), np.eye(2)))

    assert float(bound()) == pytest.approx(0.5)
    assert_directed(lambda: -bound(), singular)


def test_the_tail_has_the_potential_and_the_conditions():
    u = on_torus("drifting", 2)
    tail = (u.potential_bound + 1) / float(inverse_bound_of(u.cell.operator).least_outside((1,), u.cell.q))
    with pytest.raises(LargeTail, match=f"as it is {tail:.4g}"):
        least_singular_value(u, (1,), F(1, 10**6))


def two_parameters():
    """A fold in b with the speed a. On the window of length 2π, u = cos x and φ = cos x, and ψ is 0."""
    cell = stated(
        equation="u'' + a^2 u' + (1 - 3 b) u + b^2 u^3 + a u^2",
        L=["pi"],
        symmetry="none",
        set={"a": 1, "b": 1},
        solve_for=["a"],
        fold="b",
    )
    a = np.array([[0, 0, 0.5], [0, 0.25, 0.5]])
    return Approximation.of(cell, a, Sampling((4,), (9,), (F(100),)))


def test_each_parameter_has_its_column():
    """With the sign of the normal form, they are −(2u′ + u²), 0 and 3u − 2u³ in the first equation."""
    columns = [column[0].near.mid[:7] for column in Border(two_parameters()).columns]
    wanted = [[-0.5, 1, 0, 0, -0.25, 0, 0], [0] * 7, [0, 0, 0.75, 0, 0, 0, -0.25]]
    assert np.array(columns) == pytest.approx(np.array(wanted), abs=1e-12)


def test_a_fold_that_misses_its_condition_pays_for_it():
    u = two_parameters()
    assert float(Border(u).defect) == pytest.approx(np.pi**0.5 / 2)
    with pytest.raises(NotProved, match="one condition for each"):
        conditions_of(u.components, u.cell.base.solving(["a", "b"], None))


def one_parameter():
    """u = cos x on the window of length 2π, where s = 1 multiplies u″, u′ and u³, and 𝓛 = −∂² − ∂ + 1."""
    cell = stated(
        equation="s^2 u'' + s u' - u + s^2 u^3", L=["pi"], symmetry="none", set={"s": 1}, solve_for=["s"]
    )
    return Approximation.of(cell, np.array([[0, 0, 0.5]]), Sampling((4,), (9,), (F(100),)))


def test_the_terms_that_a_parameter_adds():
    u, r = one_parameter(), F(1, 2)
    t, axis = inverse_bound_of(u.cell.operator), UnboundedAxis(0, F(1, 4), arb(1), arb(1), arb(0.5))

    def omega(bound, s):
        return float(2 * s * bound.derivative_norm(0, (2,)) + bound.derivative_norm(0, (1,)))

    # 𝓛u = 2 cos x + sin x, and G(u) = −(3 cos x + cos 3x)/4. The ranges reach 3/2.
    linear, side = (5 * np.pi) ** 0.5, (np.pi * (1.25**2 + 1 + 0.25**2)) ** 0.5
    g_1, g_2 = 6 * 1.5**3, 2 * 1.5**3
    second = 2 * float(t.derivative_norm(0, (2,))) * (linear + side)
    lipschitz = 2 * omega(t, 1.5) + second + 2 * g_1 / float(t.least) + g_2 * (2 * np.pi) ** 0.5
    assert float(Border(u).lipschitz_constant(r)) == pytest.approx(lipschitz, rel=1e-5)
    on_edges = omega(inverse_bound_of(u.cell.operator, 0, axis.rate), 1) * 4 / 3 * 7
    error = omega(t, 1) * side + 2**0.5 * (on_edges + g_1 / 2)
    assert float(Border(u).error([axis], [arb(7)], arb(0.5), r)) == pytest.approx(error, rel=1e-5)


def test_omega_has_each_term_that_depends_on_any_parameter():
    """The first term of the first equation holds a alone, and the last of the second b alone."""
    cell = stated(
        equation="Laplacian u + a D2 u + v + u^2; D1^2 v + b^2 D2^2 v + D1 v - v - u",
        unknowns=["u", "v"],
        L=[3, 3],
        set={"a": 1, "b": 1},
        solve_for=["a", "b"],
    )
    u = Approximation.of(cell, np.ones((2, 1, 1)), Sampling((1, 1), (2, 2), (F(2), F(2))))
    t = SimpleNamespace(derivative_norm=lambda unknown, alpha: arb(1 + 9 * unknown))
    assert float(Border(u).omega(1, F(0), t)) == pytest.approx(1 + 2 * 10)


def test_the_bounds_of_a_patch_with_a_border():
    u, r = two_parameters(), F(1, 100)
    patch = Patch(u.cell, u, (F(0),), (12,), None, F(1, 1000))
    e, found, border = patch.estimates, patch.bounds(r), patch.border
    assert (float(e.beta), float(e.S)) == pytest.approx((1000, u.potential_bound + 3**0.5))
    assert float(e.kappa) == pytest.approx(max(float(inverse_bound_of(u.cell.operator).kappa(u.cell.q)), 1))
    assert e.count is None
    assert float(found["Q"][0] / 1000) == pytest.approx(
        float(u.curvature(r) / e.least + border.lipschitz_constant(r))
    )
    assert float(found["Z0"][0] / 1000) == pytest.approx(float(border.error([], [], e.eta_2, r)))
    assert float(e.Y(arb(0))[0] / 1000) == pytest.approx(float(e.S * e.residual + border.defect))


def test_what_does_not_fit_a_system_is_refused():
    u = on_torus("line", 2)
    with pytest.raises(NotProved, match="one series for each unknown"):
        replace(u, coefficients=u.coefficients[:1])
    with pytest.raises(InputError, match="solve"):
        check_class(Problem.of(equation="u'' + u' - u + u^3", L=["inf"]))
    shifted = replace(u, cell=u.cell.normalized(shift=[[5, 0], [0, 5]]))
    with pytest.raises(NotProved, match="vanish at 0"):
        shifted.weighted_bounds(0, F(1))


def test_the_residual_of_a_system_keeps_its_radii_and_its_tails():
    """With ν̄ near 1 the enclosures of a function that is no polynomial are wide."""
    cell = stated(equation="u'' - u + sin(v)^2; v'' - v + sin(u)^2", unknowns=["u", "v"], L=["pi"])
    u = Approximation.of(cell, np.array([[0, 0.1], [0, 0.1]]), Sampling((2,), (3,), (F(11, 10),)))
    radii = residual.enclosures_of(u).values[0].near.rad
    assert (residual.residual_of(u).near[0] >= radii / [1, 2, 5]).all()
    assert_directed(lambda: residual.residual_of(replace(u)).far_square, residual)


def test_the_roundings_in_the_slabs_of_a_vector():
    with accounted():
        one = slabs.Slabs(given([0.1]), given([0.1]), arb(1), arb(1))
        both = slabs.Slabs.of_vector([one, one, one])
        settled(both.sup, both.squares)
