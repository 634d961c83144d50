"""Part 4 of Lemma 9, with the errors that docs/mathematics/rounding.md gives it."""

import naive
import numpy as np
import pytest
import scipy.linalg
from flint import arb, ctx, fmpq, fmpq_mat
from naive import roundings

from bridgewaves.balls import definite
from bridgewaves.balls.definite import is_positive, squared_norm
from bridgewaves.balls.rounding import OutOfRange

UNIT, TINY = arb(2) ** -53, arb(2) ** -500
in_arb = np.vectorize(arb, otypes=[object])


@pytest.fixture
def all_digits():
    """At this precision a formula shows even its allowance for underflow."""
    with ctx.workprec(1200):
        yield


def assert_same(found, formula):
    assert abs(found - formula) < TINY * UNIT, f"{found} is not {formula}"


def exactly_positive(matrix):
    """Sylvester's criterion, in rationals."""
    rows = [[fmpq(*x.as_integer_ratio()) for x in row] for row in matrix.tolist()]
    return all(fmpq_mat([row[:k] for row in rows[:k]]).det() > 0 for k in range(1, len(rows) + 1))


def with_spectrum(values, rng):
    basis = np.linalg.qr(rng.standard_normal((len(values),) * 2))[0]
    matrix = basis * values @ basis.T
    return (matrix + matrix.T) / 2


@pytest.mark.parametrize("scale", [1, 1e-200, 1e100])
def test_the_squared_norm_bounds_the_exact_sum(scale):
    rng = np.random.default_rng(0)
    for shape in [(1, 1), (3, 400), (400, 3), (20, 20), (5, 0)] * 2:
        x = scale * rng.standard_normal(shape)
        naive.assert_tight(squared_norm(x), (in_arb(x) ** 2).sum() if x.size else arb(0))


def test_the_squared_norm_allows_for_each_rounding_of_both_sums():
    for rows, columns in [(2, 500), (500, 2)]:
        assert squared_norm(np.ones((rows, columns))) >= 1000 * (1 + 2 * (rows + columns) * UNIT)


def test_a_nearly_singular_matrix_is_called_positive_only_if_it_is():
    rng, seen = np.random.default_rng(1), set()
    for _ in range(300):
        least = rng.choice([-1, 0, 1]) * 10 ** rng.uniform(-18, -11)
        matrix = with_spectrum([least, *rng.uniform(0.1, 1, rng.integers(1, 7))], rng) * 2.0 ** rng.integers(
            -99, 99
        )
        seen.add((is_positive(matrix.copy(), arb(0)), exactly_positive(matrix)))
    assert seen == {(True, True), (False, True), (False, False)}


def test_a_singular_matrix_is_refused_although_lapack_factors_it():
    rng, factored = np.random.default_rng(2), 0
    for n in [*range(2, 12)] * 5:
        factor = rng.integers(-99, 99, (n - 1, n)).astype(float)
        matrix = factor.T @ factor
        factored += scipy.linalg.lapack.dpotrf(matrix)[1] == 0
        assert not is_positive(matrix, arb(0))
    assert factored


@pytest.mark.parametrize(
    ("error", "expected"), [(0, True), (0.4, True), (1, False), (1.1, False), (1e9, False)]
)
def test_the_error_must_stay_below_the_least_eigenvalue(error, expected):
    assert is_positive(with_spectrum([1, 2, 50], np.random.default_rng(3)), arb(error)) is expected


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("place", [(0, 0), (0, 1), (1, 0)])
def test_a_matrix_that_is_not_finite_is_refused(value, place):
    matrix = np.eye(2)
    matrix[place] = value
    assert not is_positive(matrix, arb(0))


def test_an_error_that_is_not_finite_is_refused():
    with pytest.raises(OutOfRange):
        is_positive(np.eye(2), arb("nan"))


@pytest.mark.parametrize("factor", [np.zeros((2, 2)), np.eye(2), np.diag([1, 1e-3])])
def test_a_wrong_factor_proves_nothing(monkeypatch, factor):
    monkeypatch.setattr("numpy.linalg.cholesky", lambda *_, **__: factor)
    assert not is_positive(np.diag([1, -1e-9]), arb(0))


def test_the_error_of_a_factor_is_the_documented_sum(all_digits):
    """Every operation on these doubles is exact."""
    factor, miss = np.array([[1.0, 2, 0], [0, 3, 1], [0, 0, 1]]), np.diag([0.25, 0, -0.125])
    formula = (
        13 * UNIT
        + squared_norm(miss).sqrt() * (1 + 2 * UNIT)
        + roundings(3) * squared_norm(factor)
        + 3 * TINY
    )
    assert abs(definite.factor_error(factor.T @ factor + miss, factor) - formula) < TINY * UNIT


def test_a_diagonal_that_is_negative_costs_its_rounding_too(all_digits):
    formula = UNIT / 4 + squared_norm(np.array([[0.25]])).sqrt() * (1 + 2 * UNIT)
    assert definite.factor_error(np.array([[-0.25]]), np.zeros((1, 1))) > formula


@pytest.mark.parametrize(("miss", "is_proved"), [(0.12, True), (0.13, False)])
def test_the_error_and_the_residual_share_the_shift(monkeypatch, miss, is_proved):
    """The shift is twice the error."""
    monkeypatch.setattr("numpy.linalg.cholesky", lambda *_, **__: np.ones((1, 1)))
    assert is_positive(np.array([[1.25 + miss]]), arb(0.125)) == is_proved
