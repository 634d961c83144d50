from itertools import product

import numpy as np
import pytest

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD, modes, sines
from bridgewaves.balls.transform import synthesize
from bridgewaves.numerics.fast import mesh_for, to_coefficients, to_values, values_at_angles


@pytest.mark.parametrize("shape", [(7,), (5, 3), (131, 151), (5, 3, 7)])
def test_the_transforms_of_each_class_agree_with_the_rigorous_one(shape):
    for parity in product((EVEN, ODD, NONE), repeat=len(shape)):
        a, mesh = np.random.default_rng(0).standard_normal(shape), mesh_for(shape, 1.2, parity)
        odd = [axis for axis, kind in enumerate(parity) if kind == ODD]
        for axis in odd:
            a.swapaxes(0, axis)[0] = 0
        values = to_values(a, mesh, parity)
        assert np.allclose(values, synthesize(Ball.exact(a), mesh, parity).mid, rtol=0, atol=1e-11)
        back = to_coefficients(values, shape, parity)
        assert np.allclose(back, a, rtol=0, atol=1e-13)
        assert not any(back.take(0, axis).any() for axis in odd)


def test_no_more_modes_are_given_than_the_mesh_holds():
    assert np.allclose(to_coefficients(np.ones(3), (5,)), [1, 0, 0])


@pytest.mark.parametrize("kind", [EVEN, ODD, NONE])
def test_a_long_series_is_summed_at_any_points_as_accurately_as_term_by_term(kind):
    random = np.random.default_rng(0)
    a, angles = random.standard_normal((1501, 2)), random.uniform(-7, 7, 400)
    a[0] *= kind != ODD
    phases = np.outer(angles.astype(np.longdouble), modes(len(a), kind))
    exact = 2 * np.where(sines(len(a), kind), np.sin(phases), np.cos(phases)) @ a - a[0]
    assert abs(values_at_angles(a, kind, angles).T - exact).max() < 1e-13 * abs(a).sum()
