"""The bounds for systems on made-up data, for which each term shows and is known exactly."""

from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest
from flint import arb
from ledger import accounted, assert_directed, given
from proof.spectral.systems import on_torus, stated

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.matrix import Matrix
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral import linearization, matrix_symbols
from bridgewaves.proof.spectral.border import Border
from bridgewaves.proof.spectral.far_field import FarField
from bridgewaves.proof.spectral.linearization import BorderedPotential, CompactOperator
from bridgewaves.proof.spectral.matrix_symbols import Cells, InverseBound, first_cells
from bridgewaves.proof.spectral.multipliers import Multiplier
from bridgewaves.proof.spectral.singular import truncated
from bridgewaves.proof.spectral.symbol_cells import reflections
from bridgewaves.runtime.errors import NotProved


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


def test_a_term_of_another_unknown_never_leads():
    """In the orders of v, the term 4 v″ has ε = 4/Ξ², and in those of u it would have the weight 1."""
    fourth = symbol("u'' - u/1000; D1^4 v + v/1000 + 4 u'")
    assert [FarField(fourth, [F(0)], size).holds for size in (7.9, 8.1)] == [False, True]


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


@pytest.mark.parametrize("loss", [1e-6, 3])
def test_what_the_truncation_leaves_out_is_in_its_errors(loss):
    u = on_torus("drifting", 3)
    whole, *_ = truncated(u, Border(u), 1e-12, arb(1))
    cut, rho, error_of_b = truncated(u, Border(u), loss, arb(1))

    def distance(first, second):
        return np.linalg.norm(whole.columns(first, (12,)).mid - whole.columns(second, (12,)).mid)

    sums = [2 * abs(whole.V[key].mid - x.resized(whole.V[key].shape).mid).sum() for key, x in cut.V.items()]
    assert np.linalg.norm(sums) + distance(whole.e, cut.e) - 1e-9 <= rho < 3 * loss
    assert distance(whole.b, cut.b) - 1e-9 <= error_of_b < 3 * loss
