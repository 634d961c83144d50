import numpy as np
import pytest
import scipy.linalg

from bridgewaves.proof.fourier.inversion import invert
from bridgewaves.proof.fourier.jacobian import Jacobian
from bridgewaves.runtime.errors import NotProved


def defect(diagonal, slope):
    """The largest entry of I − A·DF, on the whole box of the diagonal."""
    block = np.ones(diagonal.shape, bool)
    jacobian, modes = Jacobian(block, diagonal, slope, tuple(n - 1 for n in block.shape)), np.argwhere(block)
    return abs(jacobian.columns(modes) @ invert(jacobian, modes) - np.eye(len(modes))).max()


@pytest.mark.parametrize("size", [2, 3, 256])
@pytest.mark.parametrize("shape", [(1,), (2,), (11,), (7, 5), (3, 4, 2)])
def test_an_indefinite_block_is_inverted_without_pivots(shape, size, batch, monkeypatch):
    batch(size)
    monkeypatch.delattr(scipy.linalg, "inv")
    random = np.random.default_rng(0)
    diagonal = np.linspace(-9, 30, np.prod(shape)).reshape(shape)
    assert defect(diagonal, random.uniform(-1, 1, [2 * n - 1 for n in shape])) < 1e-10


@pytest.mark.parametrize("corner", [0, 1e-13], ids=["singular", "nearly singular"])
def test_a_block_with_a_bad_corner_is_inverted_with_pivots(corner, batch):
    batch(2)
    assert defect(np.array([corner, 0.7, 2.3]), np.array([0, 0.9, 0.3, 0.1, 0])) < 1e-14


def test_a_singular_block_is_refused():
    with pytest.raises(NotProved, match="Z < 1 fails.*singular"):
        defect(np.zeros(2), np.zeros(3))
