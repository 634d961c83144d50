"""𝓛 and its inverse on the torus, and the residual of a system, against dense matrices."""

from dataclasses import replace

import numpy as np
import pytest
from flint import arb
from proof.spectral.systems import COUPLED, PULSE, TORI, basis, dense, on_torus

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.matrix import Matrix
from bridgewaves.balls.transform import multiplicities
from bridgewaves.proof.spectral.multipliers import Multiplier
from bridgewaves.proof.spectral.residual import residual_of, undivided_residual
from bridgewaves.runtime.errors import NotProved


@pytest.mark.parametrize("name", TORI)
def test_the_inverse_and_its_adjoint_against_a_dense_matrix(name):
    u = on_torus(name, 3)
    cell, m, shape = u.cell, u.cell.components, u.components[0].shape
    _, true, *_ = dense(u, u.box, 16)
    real = np.flatnonzero(abs(basis(u.box, cell.symmetry, 16)).max(0) > 1e-9)
    order = (real[None] * m + np.arange(m)[:, None]).ravel()
    T, identity = Multiplier.of_operator(cell, u.box).inverse(), Matrix(np.eye(np.prod(shape) * m))
    for operator, matrix in ((T, true), (T.adjoint, true.T)):
        found = operator.on_columns(identity)
        assert np.linalg.norm(found.mid[np.ix_(order, order)] - matrix) < 1e-12 and 0 < found.error < 1e-11

    roots = np.sqrt(multiplicities(shape)).ravel()[real]
    image = true @ np.concatenate([a.mid.ravel()[real] * roots for a in u.components])
    for found, wanted in zip(T.on_series(u.components), image.reshape(m, -1)):
        assert abs(found.mid.ravel()[real] * roots - wanted).max() < 1e-12 and found.rad.max() < 1e-12


def test_errors_pass_through_a_multiplier():
    cell = on_torus("line", 3).cell
    L = Multiplier.of({(0, 0, (2,)): arb(3, 1), (1, 0, (0,)): arb(5)}, cell, (1,))
    q, ones = float(cell.q[0]), Ball.within(np.ones(2))
    first, second = L.on_series([ones, ones])
    assert first.rad[1] >= 4 * q * q and second.rad.min() >= 5
    assert L.on_columns(Matrix(np.zeros((4, 1)), 1)).error >= 5


def test_what_has_no_matrix_for_each_wave_number_is_refused():
    cell = on_torus("line", 3).cell
    with pytest.raises(NotProved, match="odd derivative"):
        Multiplier.of({(0, 0, (1,)): arb(1)}, cell, (3,))
    with pytest.raises(NotProved, match="invertible at each wave number"):
        Multiplier.of({(0, 0, (2,)): arb(1), (1, 1, (0,)): arb(1)}, cell, (3,)).inverse()
    with pytest.raises(NotProved, match="fill the box"):
        Multiplier.of_operator(cell, (3,)).on_series([Ball.exact(np.ones(1))] * 2)


@pytest.mark.parametrize("alias", [1, 3])
@pytest.mark.parametrize("case", [COUPLED, PULSE])
def test_the_residual_of_a_coarse_series(case, alias):
    """With alias = gal, all of the residual that matters is in the tail."""
    u = case.patch(6, 10, nu_bar="1.3").u
    u = replace(u, sampling=replace(u.sampling, alias=(10 * alias,)))
    _, T, table, values = dense(u, (80,), 400)
    G = np.concatenate([table.T @ u.at_centre(f).approximately(*values) for f in u.cell.nonlinearities])
    z = np.concatenate([table.T @ x for x in values]) + T @ G
    step, bound = np.sqrt(12 / 400), residual_of(u)
    limit = 1.01 if alias == 3 else 1e4
    assert 1 < float(bound.norm) / (step * np.linalg.norm(z)) < 2 * limit
    assert 1 < float(bound.sup) / np.linalg.norm(z.reshape(2, -1) @ table.T, axis=0).max() < 5 * limit
    assert 1 < float(undivided_residual(u)) / (step * np.linalg.norm(np.linalg.solve(T, z))) < 3 * limit
