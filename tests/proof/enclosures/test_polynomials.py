"""The short cut for polynomials, against exact convolutions."""

from fractions import Fraction

import numpy as np
import pytest
from equations import function
from strategies import assert_contains, direct_convolution, fractions

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD
from bridgewaves.problem.analytic.evaluation import OutsideDomain
from bridgewaves.proof.enclosures.aliasing import expression_degree
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.enclosures.polynomials import degree, enclose_up_to_tail

RATES = (Fraction(3, 2),) * 2
U, V = np.array([[0.3, -0.2], [0.1, 0.05], [0.07, 0.01]]), np.array([[0.1, 0.2], [-0.3, 0.4]])


def found(texts, alias, series=(U, V), parity=()):
    sampling = Sampling(alias, (20, 20), RATES)
    return enclose_up_to_tail(
        [function(x, "uv") for x in texts], list(map(Ball.exact, series)), sampling, parity
    )


@pytest.mark.parametrize(("text", "expected"), [("0", 0), ("sqrt(2)", 0), ("u + v^2 u^3 exp(1) + v^4", 5)])
def test_the_degree(text, expected):
    assert degree(function(text, "uv")) == expected


@pytest.mark.parametrize("text", ["u + exp(v)", "u sin(v)", "1/u", "u^(3/2)"])
def test_other_functions_have_no_degree(text):
    f = function(text, "uv")
    assert degree(f) is None and expression_degree(f) is None


def test_a_polynomial_whose_modes_fit_has_no_tail():
    cubic, affine = found(["u^2 v", "2 v"], (6, 9))
    assert cubic.box == affine.box == (6, 3) and cubic.constant == 0
    square = direct_convolution(fractions(U), fractions(U), (4, 2))
    assert_contains(cubic.near, direct_convolution(square, fractions(V), (6, 3)))
    assert cubic.near.rad.max() < 1e-15 and affine.near.mid[:2, :2].tolist() == (2 * V).tolist()


@pytest.mark.parametrize(
    ("texts", "alias"), [(["u^2 v"], (5, 9)), (["u^2 v"], (9, 2)), (["u", "exp(v)"], (9, 9))]
)
def test_any_other_function_has_a_tail(texts, alias):
    assert all(b.constant > 0 and b.box == alias for b in found(texts, alias))


def test_a_polynomial_with_a_domain_is_tested():
    with pytest.raises(OutsideDomain):
        found(["u^3/u"], (9, 9))


def test_the_box_has_room_for_the_symbol_of_a_branch():
    (b,) = found(["u^2"], (9, 9), [U[:, :1]])
    assert b.box == (4, 1) and found(["u"], (9, 9))[0].box == (3, 2)


def test_the_class_and_the_wave_numbers_of_a_polynomial():
    """ū = 4 sin x sin y, whose square is 4 (1 − cos 2x) (1 − cos 2y)."""
    square, cube = found(["u^2", "u^3"], (3, 3), [np.outer([0, 1.0, 0], [0, 1])], (NONE, ODD))
    assert (square.parity, cube.parity, square.constant) == ((NONE, EVEN), (NONE, ODD), 0)
    assert square.near.mid == pytest.approx(np.outer([2, 0, 0, 0, -1, 0, 0], [2, 0, -1, 0]), abs=1e-14)
