"""Gershgorin's theorem decides where a matrix of balls is positive."""

import numpy as np
import pytest
import toys
from checker.common.outcomes import Refused
from checker.counts.definite import directions, is_positive_on, norm_bound
from flint import arb, arb_mat


def test_a_wrong_factor_proves_nothing(monkeypatch):
    M = arb_mat([[4, 5], [5, 4]])
    assert is_positive_on(M, np.ones((2, 1))) and not is_positive_on(M, np.eye(2))
    monkeypatch.setattr(np.linalg, "cholesky", lambda _: np.eye(2))
    assert not is_positive_on(M, np.eye(2)) and not is_positive_on(arb_mat([[1, 1], [1, 1]]), np.eye(2))


@pytest.mark.parametrize("rows", [[[1, -3], [-3, 4]], [[4, -3], [-3, 1]]])
def test_every_row_must_be_dominant(rows, monkeypatch):
    toys.spy(monkeypatch, np.linalg, "cholesky", np.eye(2))
    assert not is_positive_on(arb_mat(rows), np.eye(2))


def test_the_norm_bound_holds_for_every_matrix_in_the_balls():
    """The norm is 5 at the midpoints, and 5.5 at most."""
    assert 5.5 <= norm_bound(arb_mat([[2, arb(-3, 0.5)], [arb(-3, 0.5), 2]])) < 5.51


@pytest.mark.parametrize("diagonal", [[-3, 1, 2], [1, -3, 2], [1, 2, -3]])
def test_the_norm_bound_of_a_diagonal_matrix_is_its_norm(diagonal):
    assert norm_bound(arb_mat(np.diag(diagonal).tolist())) == 3


@pytest.mark.parametrize(("count", "rows"), [(0, []), (1, [1]), (2, [2, 1]), (3, [0, 2, 1])])
def test_the_directions_are_those_of_the_largest_eigenvalues(count, rows):
    assert np.array_equal(abs(directions(arb_mat(np.diag([-1, 3, 2]).tolist()), count)), np.eye(3)[:, rows])


@pytest.mark.parametrize("count", [-1, 4])
def test_a_number_of_directions_that_the_matrix_does_not_have_is_refused(count):
    with pytest.raises(Refused, match=f"3 rows does not have {count} directions"):
        directions(arb_mat(np.diag([-1, 3, 2]).tolist()), count)
