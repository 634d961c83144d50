"""Lemma 9: products by transforms, the norm of A and the bound on the rest, against dense matrices."""

from dataclasses import replace
from fractions import Fraction

import naive
import numpy as np
import pytest
from flint import arb
from proof.spectral.linearizations import CLASSES, class_modes, operator, product_matrix, whole_box

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE, classes
from bridgewaves.balls.matrix import Matrix
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.linear import block_of
from bridgewaves.proof.spectral.block import Block, Lift, SmallBlock, TorusOperator
from bridgewaves.proof.spectral.counts import squared
from bridgewaves.proof.spectral.frame import Frame
from bridgewaves.proof.spectral.section import Section
from bridgewaves.proof.spectral.subspace import Subspace, is_negative_on

U = 2.0**-53
in_arb = np.vectorize(arb, otypes=[object])


def distance(computed, exact):
    return np.linalg.norm((in_arb(computed) - exact).astype(float))


def small_case(parity):
    """A symbol, a potential, and the box of a block."""
    d = len(parity)
    symbol = Problem.of(c=1.3, L=[4, 3, 2.5][:d]).symbol
    v = np.random.default_rng(parity).uniform(-1, 1, [(4,), (3, 2), (2, 2, 2)][d - 1]) / 3**d
    return symbol, v, [(6,), (4, 3), (3, 2, 2)][d - 1]


@pytest.mark.parametrize("parity", CLASSES, ids=str)
def test_the_operators_are_within_their_errors_of_the_exact_matrices(parity):
    """The coupling to the other modes comes from a larger matrix here, and not from the series of V²."""
    (symbol, v, shape), low, high = small_case(parity), -0.25, 0.125
    block = whole_box(*shape)
    H = operator(symbol, v, block)
    wide = tuple(n + m - 1 for n, m in zip(shape, v.shape))
    modes, V = class_modes(wide, parity), product_matrix(in_arb(v), wide, parity)
    B = (modes < shape).all(1)
    values = np.array([naive.eigenvalue(symbol, tuple(n)) for n in modes[B].tolist()])
    section = Section(H, block, H.splitting(parity), low, high)
    view, one, inverse_margin = (
        section.by_class[parity],
        Matrix(np.eye(B.sum())),
        arb(float(section.inverse_margin.mid)),
    )
    d, f, K = in_arb(view.scale.mid), in_arb(view.excess.mid), V[~B][:, B]
    assert inverse_margin * H.margin(block, high) >= 1 > inverse_margin * H.margin(block, high) - 1e-15
    assert all(0 <= x < 1e-13 for x in d * d * (values - high) - 1 - f)

    lower, upper = view.lower_and_upper(one, view.compact(one))
    schur = np.diag(1 + f) + d[:, None] * (V[B][:, B] - K.T @ K * inverse_margin) * d
    assert distance(lower.mid, schur) <= lower.error < 1e-10
    assert distance(upper.mid, d[:, None] * (V[B][:, B] + np.diag(values - low)) * d) <= upper.error < 1e-10


@pytest.mark.parametrize(("parity", "is_complex"), [((0, 1), False), ((NONE, 0), False), ((NONE, 1), True)])
def test_the_rounding_of_a_product_is_the_documented_one(parity, is_complex):
    tables = [(18, 9) if parity[0] == NONE else (9, 5), (5, 3)]
    each = sum(np.sqrt(2 * n) * ((3 * P + 2 if is_complex else P) + 8) for P, n in tables)
    assert Frame(whole_box(5, 3), parity, is_complex).rounding / U == pytest.approx(2 * each + 1, rel=1e-9)


def uneven_case(parity, tilt):
    """An operator with soft modes, on a block with holes."""
    symbol, random = Problem.of(c=1.3, L=[7, 5]).symbol, np.random.default_rng(1)
    V, block = Ball.exact(random.uniform(-0.1, 0.1, (5, 3))), Block(block_of(symbol, (7, 4), Fraction(30)))
    return TorusOperator(symbol, V, squared(V, parity, (14, 8)), arb(-2), parity, Fraction(tilt)), block


CASES = [
    ((0, 0), (0, 0), 0),
    ((0, 0), (NONE, 0), 0.5),
    ((NONE, 0), (NONE, 0), 0.5),
    ((0, NONE), (NONE, NONE), 0),
]


@pytest.mark.parametrize(("parity", "splitting", "tilt"), CASES)
def test_the_norm_and_the_rest_against_dense_matrices(parity, splitting, tilt):
    section = Section(*uneven_case(parity, tilt), splitting, 0, 0.7)
    A = {x: view.compact(Matrix(np.eye(view.frame.size))).mid for x, view in section.by_class.items()}
    total = sum(np.linalg.norm(x) ** 2 for x in A.values())
    assert list(A) == classes(splitting) and section.excess.min() < -1
    assert total < section.squared_norm < total * (1 + 1e-10)

    for width, length in [(0, 1), (3, 1), (3, 2), (12, 1), (12, 0.5)]:
        Q = {x: np.linalg.svd(matrix)[0][:, :width] for x, matrix in A.items()}
        spans = {x: (Matrix(length * Q[x]), section.by_class[x].compact(Matrix(length * Q[x]))) for x in A}
        rest = np.sqrt(sum(np.linalg.norm(A[x] - A[x] @ Q[x] @ Q[x].conj().T) ** 2 for x in A))
        assert rest < section.remainder(spans)
        assert length != 1 or section.remainder(spans) < rest + 1e-6


@pytest.mark.parametrize(("tau", "expected"), [(0.7, True), (0.76, False), (1, False), (1.5, False)])
def test_the_residual_costs_its_square_over_one_minus_tau(tau, expected):
    """Q*MQ = 1 and ‖R‖² = 1/4."""
    symbol, block = Problem.of(c=1.3, L=[4]).symbol, whole_box(2)
    view = Section(operator(symbol, np.array([3.0]), block), block, (0,), 0, 0).by_class[(0,)]
    Q, image = Matrix(np.array([[1.0], [0]])), Matrix(np.array([[1], [0.5]]))
    assert Subspace(view, Q, image, image, arb(tau)).is_positive_with(np.zeros((2, 0))) is expected


def test_dependent_columns_are_not_counted_twice():
    symbol, block = Problem.of(c=1.3, L=[4]).symbol, whole_box(6)
    view = Section(operator(symbol, np.array([-2.0]), block), block, (0,), 0, 0).by_class[(0,)]
    X = np.eye(6)[:, :2]
    assert is_negative_on(view, X)
    assert not is_negative_on(view, X @ [[1, 3], [0.1, 0.3]])


@pytest.mark.parametrize("holes", [[], [(1, 0)], [(3, 2), (0, 1)]], ids=str)
def test_the_margin_is_the_least_value_outside_the_block(holes):
    symbol, inside = Problem.of(c=1.3, L=[4, 3]).symbol, np.ones((4, 3), bool)
    for n in holes:
        inside[n] = False
    least = min(float(naive.eigenvalue(symbol, n)) for n in [*holes, *naive.around((3, 2), 3)])
    zero = Ball.exact(np.zeros((1, 1)))
    H = TorusOperator(symbol, zero, zero, arb(-0.125), (0, 0))
    assert least - 0.1875 - 1e-9 < H.margin(Block(inside), 0.0625) <= least - 0.1875
    with pytest.raises(SmallBlock):
        H.margin(Block(inside), least - 0.124)


def test_the_margin_pays_for_a_tilt_and_for_a_lift():
    symbol, block, zero = Problem.of(c=1.3, L=["pi"]).symbol, whole_box(3), Ball.exact(np.zeros(1))
    H, least = TorusOperator(symbol, zero, zero, arb(0), (0,)), 81 - 9 * 1.69 + 1
    for tilt in (2, -2):
        assert float(replace(H, tilt=Fraction(tilt)).margin(block, 0)) == pytest.approx(least - 6)
    lift = Lift([Ball.exact(np.array([9.0, 9, 9, 1, 2]))] * 2, (0,))
    assert float(replace(H, lift=lift).margin(block, 0)) == pytest.approx(least - 20)


def test_a_block_holds_the_modes_below_its_cutoff_and_no_sine_of_index_0():
    symbol = Problem.of(c=1.3, L=[4, 3]).symbol
    low = [list(n) for n in naive.modes((5, 4)) if naive.eigenvalue(symbol, n) < 40]
    found = Block(block_of(symbol, (5, 4), Fraction(40)))
    assert np.argwhere(found.mask((0, 1))).tolist() == [n for n in low if n[1]]
    assert np.argwhere(found.mask((0, 0))).tolist() == low
    assert found.mask((NONE, 0)).sum() == sum(2 if n[0] else 1 for n in low)
    assert Block(block_of(symbol, (5, 4), Fraction(10) ** 999)).inside.all()
