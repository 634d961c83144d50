"""Lemma G5: the trial functions are flat at the edge, and their images are right."""

import numpy as np
import pytest
import toys
from checker.growth import trials
from checker.solitary.series import Series
from flint import arb
from second import circle, close, exact, random_series, sampled, solved


@pytest.mark.parametrize("letter", "eon")
def test_a_trial_function_is_flat_at_the_edge(letter):
    f = trials.flattened(solved("line").known.wave, random_series(letter + "e", (8, 0)), 0).freed(0)
    for order in range(5):
        assert bool(abs(sampled(f, [[np.pi], [0]]).item()) < 1e-9) == (order < 4 or letter == "o")
        f = f.derivative(0, arb(1))


def test_the_image_of_a_trial_function():
    wave, V, x = solved("line").known.wave, trials.Dyadic(random_series("ee", (2, 0)), 20), circle(40)
    space = trials.Trials(wave, "n", (6,), V)
    columns = space.real(np.random.default_rng(0).normal(size=13))
    f, slope, image = (Series((c / space.roots)[:, None], "ne") for c in columns)
    linear = sampled(wave.times_symbol(f), [x, [0]])
    assert np.allclose(sampled(image, [x, [0]]), linear + sampled(V.series, [x, [0]]) * sampled(f, [x, [0]]))
    assert close(slope.c[3], f.derivative(0, wave.q[0]).c[3].astype(float))


def faces(f, axis, orders):
    """Whether the derivatives of each order vanish on a face of the window."""
    f, found = f.freed(axis), []
    for _ in range(orders):
        angles = [[np.pi] if i == axis else circle(5) for i in range(f.c.ndim - 1)]
        found.append(abs(sampled(f, [*angles, [0]])).max() < 1e-9)
        f = f.derivative(axis, arb(1))
    return found


@pytest.mark.parametrize("text", ["D1^4 u + u - D2^2 u - u^2", "u - D2^2 u - u^2 + D1^4 u"])
def test_along_each_line_a_trial_function_is_as_flat_as_the_symbol_needs(text):
    wave = toys.wave(text, "ee", [0, 1])
    space = trials.Trials(wave, "ne", (4, 3), trials.Dyadic(random_series("eee", (0, 0, 0)), 20))
    column, *_ = space.real(np.random.default_rng(0).normal(size=(9, 4)))
    f = Series((column / space.roots).reshape(9, 4, 1), "nee")
    assert faces(f, 0, 5) == [True] * 4 + [False] and faces(f, 1, 3) == [True, True, False]


def test_the_rows_are_orthonormal_coordinates_of_complex_functions():
    """On a circle nothing is flattened."""
    wave, V = toys.wave("u'' - u + u^2", "e"), trials.Dyadic(random_series("ee", (1, 0)), 20)
    c, x = np.random.default_rng(0).normal(size=(5, 2)) * [1, 1 - 2j], circle(20)
    row = trials.Trials(wave, "n", (2,), V).row(c)
    angles, xi = np.outer(x, range(-2, 3)), np.arange(-2, 3) * np.pi / 4
    cas, slope = np.cos(angles) + np.sin(angles), (np.cos(angles) - np.sin(angles)) * xi
    image = cas * (1 + xi * xi + sampled(V.series, [x, [0]]))
    true = np.hstack([cas @ c, slope @ c, image @ c])
    found = np.hstack([exact.entries(A).astype(complex) for A in (row.f, row.derivative, row.image)])
    assert np.allclose(found.T @ found, 8 * true.T @ true / len(x))
