from dataclasses import replace

import naive
import numpy as np
import pytest
from proof.scenes import LINE, Scene

from bridgewaves.problem.problem import Problem
from bridgewaves.proof.fourier.inverse import Inverse
from bridgewaves.proof.fourier.wave import approximate_inverse
from bridgewaves.runtime.errors import NotProved


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("scale", [1, 1e-6], ids=["matrix leads", "diagonal leads"])
def test_norms_are_the_naive_ones(seed, scale, batch):
    batch(2)
    scene = Scene(seed)
    A = scene.inverse(scene.enclosure())
    A = replace(A, columns=scale * A.columns)
    plain, beta = naive.Operator(A), A.column_norms(scene.t.col)
    for n in naive.modes(scene.t.col):
        naive.assert_tight(beta[n], plain.beta(n))
    naive.assert_tight(A.beyond(scene.t.row), plain.beyond(scene.t.row))
    naive.assert_tight(A.norm, plain.norm())


@pytest.mark.parametrize("seed", range(6))
def test_the_matrix_inverts_the_block(seed, batch):
    batch(2)
    scene = Scene(seed)
    b = scene.enclosure()
    A = naive.Operator(approximate_inverse(scene.problem.symbol, b, scene.block, scene.t))
    for k in A.block:
        assert naive.near_terms(A, naive.Sequence(b, A.nu), k, scene.t)[naive.Term.Z_BLOCK] < 1e-10


def test_a_mode_outside_the_block_needs_a_positive_eigenvalue():
    symbol = Problem.of(equation="D1^2 u + sin(u)", q=["0.6"]).symbol  # λ_1 < 0 < λ_2
    A = Inverse(np.arange(5) == 0, np.ones((1, 1)), symbol, LINE.nu)
    with pytest.raises(NotProved, match="positive outside the block"):
        A.column_norms(LINE.jac)
