import numpy as np
import pytest

from bridgewaves.numerics.inversion import by_halves, invert
from bridgewaves.proof.fourier.jacobian import Jacobian


def defect(diagonal, slope):
    """The largest entry of I − A·DF, on the whole box of the diagonal."""
    block = np.ones(diagonal.shape, bool)
    jacobian, modes = Jacobian(block, diagonal, slope, tuple(n - 1 for n in block.shape)), np.argwhere(block)
    return abs(jacobian.columns(modes) @ invert(jacobian.columns, modes) - np.eye(len(modes))).max()


@pytest.mark.parametrize("size", [1, 129, 601])
def test_a_symmetric_indefinite_matrix_is_inverted_by_halves(size):
    noise = np.random.default_rng(0).uniform(-0.01, 0.01, (size, size))
    matrix = noise + noise.T + np.diag((-2.0) ** (np.arange(size) % 3))
    inverse = matrix.copy()
    by_halves(inverse)
    assert abs(inverse @ matrix - np.eye(size)).max() < 1e-13


@pytest.mark.parametrize("shape", [(1,), (11,), (17, 15), (3, 4, 2)])
def test_an_indefinite_block_is_inverted(shape):
    diagonal = np.linspace(-9, 30, np.prod(shape)).reshape(shape)
    assert defect(diagonal, np.random.default_rng(0).uniform(-1, 1, [2 * n - 1 for n in shape])) < 1e-8


@pytest.mark.parametrize("corner", [0, 1e-13], ids=["singular", "nearly singular"])
def test_a_block_whose_first_half_is_singular_is_inverted_with_pivots(corner):
    slope = np.zeros(259)
    slope[65] = 1  # it couples each mode of the first half with one of the second
    assert defect(np.r_[corner, np.full(129, 3.0)], slope) < 1e-13
