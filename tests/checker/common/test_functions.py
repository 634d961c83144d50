"""Functions of u against numpy, and their bounds against dense grids."""

from fractions import Fraction

import numpy as np
import pytest
from checker.common import functions
from checker.common.algebra import LINEAR
from checker.common.equation import Equation
from checker.common.functions import Function, Term, U
from flint import acb, arb
from second import close, exact

Y = np.array([-1.5, 0.25, 2])


def function(text):
    """It must have no slope at 0, which would go to the symbol."""
    return Equation.of(f"-u'' + {text}", 1, {}).G


def at(f, points):
    return f.values(exact.each(arb, points)).astype(float)


def test_sums_products_and_derivatives():
    f, g = function("u^2 exp(-u) sin(3 u) + 2"), function("u^3 exp(u/2) cos(2 u)")
    first, second = Y**2 * np.exp(-Y) * np.sin(3 * Y) + 2, Y**3 * np.exp(Y / 2) * np.cos(2 * Y)
    assert close(at(f, Y), first) and close(at(f + g * arb(3), Y), first + 3 * second)
    assert close(at(f * g, Y), first * second)
    assert close(at(g.derivative, Y), second * (3 / Y + 1 / 2 - 2 * np.tan(2 * Y)))


def test_the_real_terms_have_no_negative_frequency():
    """The bounds on a term rely on that."""
    cosine = Term(1, Fraction(0), Fraction(3))
    found = dict(function("u sin(-3 u) + 2 u^2 cos(-3 u)").terms())
    assert found == {cosine._replace(sine=True): -1, cosine._replace(m=2): 2}


def test_what_cancels_leaves_no_term():
    f = function("cos(u)")
    assert list((f + f * arb(-1)).terms()) == [] and len(list(f.terms())) == 1


@pytest.mark.parametrize(("low", "high"), [(-2, 1), (-1, 2), (-2, -1)])
@pytest.mark.parametrize("alpha", [-0.5, 0.5])
def test_the_size_of_a_term_on_a_rectangle(low, high, alpha):
    """It is (|Re z| + |Im z|)^m exp(α Re z + β |Im z|), with each factor at its worst corner."""
    z = np.add.outer(np.linspace(low, high, 31), np.linspace(-0.25j, 0.25j, 11))
    found = Term(2, Fraction(alpha), Fraction(3)).size(arb(low), arb(high), arb(0.25))
    assert found >= abs(z**2 * np.exp(alpha * z) * np.cos(3 * z)).max()
    assert close(found, 2.25**2 * np.exp(max(alpha * low, alpha * high) + 0.75))


def test_the_size_of_a_term_holds_for_all_of_an_inexact_end():
    assert U.size(arb(0), arb(2, 1), arb(0)) >= 3
    assert Term(0, Fraction(1), Fraction(0)).size(arb(0), arb(2, 1), arb(0)) >= arb(3).exp()


@pytest.mark.parametrize("text", ["u^2 sin(3 u) + cosh(u)", "1000 - u^2 sin(3 u)", "u^2 - 1000"])
def test_a_range_loses_only_its_share_of_the_spread(text):
    f = function(text)
    dense, (low, high) = at(f, np.linspace(-1, 2, 601)), f.range(arb(-1), arb(2))
    allowed = 1.1 * functions.LOSS * np.ptp(dense)
    assert 0 <= dense.min() - low <= allowed and 0 <= high - dense.max() <= allowed


@pytest.mark.parametrize(("limit", "value"), [("ROUNDS", 1), ("MAX_INTERVALS", 0)])
def test_a_range_holds_when_the_cutting_is_stopped(limit, value, monkeypatch):
    monkeypatch.setattr(functions, limit, value)
    low, high = function("u^2").range(arb(-1), arb(2))
    assert -0.5 < low <= 0 and 4 <= high < 4.5


def test_a_range_covers_all_of_inexact_ends():
    low, high = Function({LINEAR: acb(1)}).range(arb(0, 1), arb(5, 1))
    assert -1.01 < low <= -1 and 6 <= high < 6.01


@pytest.mark.parametrize(("low", "high"), [(-2, 1), (-1, 2)])
def test_the_size_is_the_larger_modulus_of_the_two_ends(low, high):
    assert 8 <= function("u^3").size(arb(low), arb(high)) < 8.01
