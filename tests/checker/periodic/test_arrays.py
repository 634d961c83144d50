"""Arrays of cosine coefficients against their definitions."""

from itertools import product

import numpy as np
import pytest
from checker.periodic import arrays
from flint import arb


def test_a_weight_doubles_for_each_index_that_is_not_0():
    assert arrays.weights([arb(3), arb(5)], (2, 1)).tolist() == [[1, 10], [6, 60], [18, 180]]


def test_an_overlay_changes_only_the_common_part_of_a_copy():
    base = np.zeros((2, 2), int)
    assert arrays.overlay(base, np.array([[1, 2, 3]])).tolist() == [[1, 2], [0, 0]] and not base.any()


@pytest.mark.parametrize(("reach", "box"), [((3,), (5,)), ((2, 1), (1, 3)), ((1, 2, 1), (2, 1, 2))])
def test_the_convolution_is_exact(reach, box):
    random = np.random.default_rng(0)
    x = random.integers(0, 1 << 60, np.add(reach, 1)).astype(object)
    y = random.integers(0, 1 << 60, np.add(reach, box) + 1).astype(object)
    result = arrays.convolution(x, y, box)
    for k in np.ndindex(result.shape):
        shifts = product(*(range(-r, r + 1) for r in reach))
        assert result[k] == sum(x[tuple(np.abs(m))] * y[tuple(abs(np.subtract(k, m)))] for m in shifts)
