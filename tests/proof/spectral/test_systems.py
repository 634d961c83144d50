"""Theorem A for systems, against solutions in closed form, with coarse truncations too."""

from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest
from proof.spectral.systems import COUPLED, SOLITON, Case, assert_encloses, sech

from bridgewaves.proof.spectral.estimates import SmallWindow
from bridgewaves.proof.spectral.patch import NoGap
from bridgewaves.proof.spectral.solution import WholeSolution

SPLIT = Case(
    {"equation": "u'' - u + u v; v'' - 4 v + 3 u^4"}, [SOLITON[0], lambda x: 2 * sech(x) ** 2], {}, "0.02"
)
"""u″ − u + u³ = 0 as a system: v = u² solves the second equation."""
SCALAR = Case({"equation": "u'' - u + u^3", "unknowns": ["u"]}, SOLITON[:1], {}, "0.1")


@pytest.mark.parametrize("case", [COUPLED, SPLIT, SCALAR])
@pytest.mark.parametrize(("length", "gal", "radius"), [(24, 150, 1e-6), (19, 100, 1e-3)])
def test_the_true_solution_is_enclosed(case, length, gal, radius):
    patch = case.patch(length, gal)
    radii = patch.conclude()
    patch.confirm(radii)
    assert radii.r_min < radius and radii.Z0 == 0
    assert_encloses(patch, radii, case.functions)
    for j, f in enumerate(case.functions):
        low, high = WholeSolution.of([patch], radii, j).maximum()
        assert low <= f(0) <= high < low + 3 * radius


@pytest.mark.parametrize("component", [0, 1])
def test_the_radius_covers_an_error_in_any_component(component):
    functions = list(COUPLED.functions)
    functions[component] = lambda x: COUPLED.functions[component](x) + 2e-8 * sech(2 * x)
    patch = COUPLED.patch(functions=functions)
    radii = patch.conclude()
    assert radii.r_min > 2e-8
    assert_encloses(patch, radii, COUPLED.functions)


def test_a_gap_above_the_least_singular_value_is_refused():
    with pytest.raises(NoGap):
        replace(COUPLED.patch(16, 70), gap=F(1, 2)).conclude()


def test_a_narrow_window_is_refused():
    with pytest.raises(SmallWindow):
        COUPLED.patch(4, 20).conclude()


def test_the_pointwise_bounds_of_a_system():
    """DG = −((v, u), (12 u v, 6 u²)) has these Frobenius norms on the box, and so has D²G."""
    u = COUPLED.patch(16, 70).u
    assert 0.999 <= u.potential_bound / np.sqrt(4 + 1 + 24**2 + 36) < 1.1
    assert 0.999 <= u.curvature(F(1)) / np.sqrt(2 + 36**2 + 2 * 24**2) < 1.1
    x = np.linspace(0, 16, 4001)
    a, b = (f(x) for f in COUPLED.functions)
    P, N = u.weighted_bounds(0, F(1, 2))
    V = np.array([[b, a], [12 * a * b, 6 * a * a]]).transpose(2, 0, 1)
    assert 1 < float(P) / (np.exp(x / 2) * np.linalg.norm(V, 2, axis=(1, 2))).max() < 10
    assert 1 < float(N) / np.sqrt(2 * np.trapezoid(np.exp(x) * ((a * b) ** 2 + (6 * a * a * b) ** 2), x)) < 20
