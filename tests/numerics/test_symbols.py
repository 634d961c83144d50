import numpy as np
import pytest

from bridgewaves import Problem
from bridgewaves.numerics.series import Series
from bridgewaves.numerics.symbols import potential_coefficients


def test_the_slope_of_an_odd_series_is_even():
    sine = Series(np.array([0, 0.5]), Problem.of(equation="-u_xx + u^3", L=3, symmetry="odd"))
    assert potential_coefficients(sine, (4,)) == pytest.approx(
        [1.5, 0, -0.75, 0]
    )  # 3 sin² x = 3/2 − (3/2) cos 2x
