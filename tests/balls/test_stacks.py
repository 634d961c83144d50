"""Stacks of small matrices, against exact rational arithmetic."""

import numpy as np
import pytest
from flint import arb, arb_mat, ctx
from ledger import accounted, assert_directed, settled

from bridgewaves.balls import stacks
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.matrix import Matrix


def random_stack(seed, shape, radius):
    """A stack, and one of its corners."""
    random = np.random.default_rng(seed)
    mid = random.standard_normal(shape) * 2.0 ** random.integers(-3, 4, shape)
    ball = Ball(mid, radius * random.random(shape))
    signs = random.choice([-1, 1], shape)
    with ctx.workprec(400):
        corners = [
            arb_mat(m.tolist()) + arb_mat((s * r).tolist()) for m, r, s in zip(ball.mid, ball.rad, signs)
        ]
    return ball, corners


def assert_encloses(ball, matrices):
    for mid, rad, matrix in zip(ball.mid, ball.rad, matrices, strict=True):
        for index in np.ndindex(mid.shape):
            assert abs(matrix[index] - mid[index]) <= rad[index]


@pytest.mark.parametrize("radius", [0, 1e-3, 2])
@pytest.mark.parametrize("size", [1, 2, 5])
@ctx.workprec(400)
def test_a_product(size, radius):
    (a, left), (b, right) = random_stack(0, (20, 3, size), radius), random_stack(1, (20, size, 2), radius)
    found = stacks.product(a, b)
    assert_encloses(found, [x * y for x, y in zip(left, right)])
    assert found.rad.max() < 1e-12 + 100 * radius


@pytest.mark.parametrize("radius", [0, 1e-3, 0.05])
@pytest.mark.parametrize("spoil", [1, 0.5, 1.4])
@pytest.mark.parametrize("size", [1, 2, 4])
@ctx.workprec(400)
def test_an_inverse_from_good_and_poor_proposals(size, spoil, radius):
    a, corners = random_stack(2, (40, size, size), radius)
    found, defect = stacks.inverses(a, spoil * np.linalg.inv(a.mid))
    good = defect < 1
    assert good.sum() > 5
    assert_encloses(found[good], [x.inv() for x, chosen in zip(corners, good) if chosen])
    assert radius or spoil != 1 or found.rad.max() < 1e-11 * abs(found.mid).max()


def test_the_bound_on_an_inverse_is_attained():
    found, defect = stacks.inverses(Ball(np.ones((1, 1, 1)), np.full((1, 1, 1), 0.75)), np.ones((1, 1, 1)))
    assert 0.75 <= defect[0] < 0.7501 and 3 <= found.rad[0, 0, 0] < 3.001


def test_a_stack_that_holds_a_singular_matrix_has_a_defect_of_one_at_least():
    a = Ball(np.array([[[1.0, 1], [1, 1.5]]]), np.array([[[0.0, 0], [0, 0.5]]]))
    assert stacks.inverses(a, np.linalg.inv(a.mid))[1][0] >= 1


@pytest.mark.parametrize("radius", [0, 0.5])
def test_norms(radius):
    a, corners = random_stack(3, (30, 3, 3), radius)
    matrices = np.array([[[float(x) for x in row] for row in matrix.tolist()] for matrix in corners])
    for found, true in (
        (stacks.squared_norms(a), np.linalg.norm(matrices, 2, axis=(1, 2)) ** 2),
        (stacks.squared_row_norms(a), (matrices**2).sum(-1)),
    ):
        assert (found >= true).all() and (radius or (found < 2 * true).all())


@pytest.mark.parametrize(("radius", "error"), [(0, 0), (0.25, 0), (0, 0.5)])
@ctx.workprec(400)
def test_a_block_diagonal_product(radius, error):
    (blocks, corners), x = (
        random_stack(4, (3, 2, 2), radius),
        np.random.default_rng(5).standard_normal((6, 4)),
    )
    found, nearby = stacks.block_diagonal_times(blocks, Matrix(x, error)), x + error / 5
    gaps = [
        corner * arb_mat(nearby[2 * i : 2 * i + 2].tolist()) - arb_mat(found.mid[2 * i : 2 * i + 2].tolist())
        for i, corner in enumerate(corners)
    ]
    distance = sum((entry * entry for gap in gaps for entry in gap.entries()), arb(0)).sqrt()
    assert distance <= found.error < 1e-12 + 10 * distance


def test_a_block_diagonal_product_of_ones_attains_its_bound():
    blocks = Ball(np.ones((1, 2, 2)), np.ones((1, 2, 2)))
    assert 6 <= stacks.block_diagonal_times(blocks, Matrix(np.array([[0.6], [0.8]]), 1)).error < 6.001


def test_a_transposed_stack_keeps_its_radii():
    assert stacks.transposed(Ball.within(np.array([[1.0, 2]]))).rad.tolist() == [[1], [2]]


def test_the_rounding_of_a_product_grows_with_its_length():
    """Five terms of 1 may err by γ(5) · 5, which is 30 units."""
    ones, gamma = Ball.exact(np.ones((1, 5, 5))), 6 * 2.0**-53
    assert (stacks.product(ones, ones).rad >= 5 * gamma).all()
    assert stacks.block_diagonal_times(ones, Matrix(np.eye(5, 1))).error >= 5 * gamma


def test_every_rounding_is_allowed_for():
    a, _ = random_stack(6, (2, 3, 3), 1e-3)
    with accounted():
        a = Ball(a.mid, a.rad)
        inverse, defect = stacks.inverses(a, np.linalg.inv(a.mid))
        settled(inverse.rad, defect, stacks.squared_norms(a), stacks.squared_row_norms(a))
        stacks.block_diagonal_times(a, Matrix(np.ones((6, 1))))
    assert_directed(lambda: stacks.block_diagonal_times(a, Matrix(np.ones((6, 1)), 1)).error, stacks)
