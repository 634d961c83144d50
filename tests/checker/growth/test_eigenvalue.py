"""Theorem E: inequality (2) against dense matrices, and each of its hypotheses."""

from dataclasses import replace

import numpy as np
import pytest
from checker.common.outcomes import Refused
from checker.growth import eigenvalue
from checker.stability import claims
from second import exact, sample, solved


def test_the_norm_of_a_row_bounds_the_operator():
    A = np.random.default_rng(0).normal(size=(5, 3)) + 1j * np.eye(5, 3)
    assert (
        np.linalg.norm(A, 2) <= eigenvalue.norm(exact.matrix_of(A, eigenvalue.acb_mat)) <= np.linalg.norm(A)
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"lifted": 2}, "count of the class"),
        ({"lifted": 4}, "M ≥ I"),
        ({"zeros": 2}, "cannot be shown to hold"),
    ],
)
def test_each_hypothesis_of_theorem_e_can_fail(change, cause):
    disc = claims.disc_of(sample("odd")["stability"]["eigenvalue"], "o")
    with pytest.raises(Refused, match=cause):
        eigenvalue.confirm_disc(solved("odd"), replace(disc, **change))
