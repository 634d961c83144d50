"""Lemma G5: the trial functions are flat at the edge, and their images are right."""

import numpy as np
import pytest
from checker.growth import trials
from checker.solitary.series import Series
from flint import arb
from second import circle, close, random_series, sampled, solved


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
