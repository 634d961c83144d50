"""Remark 4.2: a column of a convolution is a sum over the 2^d reflections."""

import numpy as np
from hypothesis import given
from strategies import box, direct_convolution, each_dimension, generators

from bridgewaves.proof.jacobian import Jacobian


@each_dimension
@given(generators)
def test_a_column_is_the_convolution_with_a_unit_vector(d, random):
    jac = box(random, d, 0, 4 - d)
    col = tuple(np.add(jac, box(random, d, 0, 1)).tolist())
    block = random.random(np.add(jac, 1)) < 0.7
    block.flat[0] = True
    b, diagonal = (
        random.integers(-99, 99, shape).astype(float) for shape in (np.add(jac, col) + 1, block.shape)
    )
    modes = np.argwhere(np.ones(np.add(col, 1)))
    for k, column in zip(map(tuple, modes), Jacobian(block, diagonal, b, col).columns(modes)):
        unit = np.zeros(np.add(col, 1))
        unit[k] = 1
        expected = direct_convolution(unit, b, jac) + diagonal * unit[tuple(map(slice, block.shape))]
        assert (column == expected[block]).all()
