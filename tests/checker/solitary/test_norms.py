"""Norms, weighted norms and Sobolev's bound, against the midpoint rule."""

import numpy as np
import pytest
from checker.common.outcomes import Unusable
from checker.curves.joins import distance
from checker.solitary import norms
from checker.solitary.series import Series
from flint import arb
from second import circle, close, exact, made, random_series, sampled, wave_of, wave_with


def cell(window=3, dimension=2):
    return wave_of(made("Δ u - u + u^3", lambda *x: x[0], window, 1, "e" * dimension, rate="0.5"))


@pytest.mark.parametrize("parity", ["eee", "one", "noe"])
def test_the_norms_are_the_integrals(parity):
    wave, f, x = cell(), random_series(parity, (3, 2, 0)), circle(1200)
    squares = (sampled(f, [x, circle(8), [0]]) ** 2).mean(axis=(1, 2))
    weight = np.exp(abs(x) * 3 / np.pi)
    assert close(norms.norm(wave, f), 6 * np.sqrt(squares.mean()))
    assert close(norms.weighted_norm(wave, f, 0), 6 * np.sqrt((weight * squares).mean()), 1e-4)
    near = 6 * np.sqrt((weight * squares * (abs(x) < np.pi / 2)).mean())
    assert close(norms.weighted_norm(wave, f, 0, arb(1.5)), near, 1e-4)
    moving = Series(np.concatenate([f.c, f.c / 4], -1), parity)
    assert close(norms.norm(wave, moving), 1.5 * 6 * np.sqrt(squares.mean()))


@pytest.mark.parametrize("parity", ["eee", "one"])
def test_the_weight_may_lie_along_the_second_axis(parity):
    f, y = random_series(parity, (2, 3, 0)), circle(1200)
    wave = wave_with("u - Δ u", f, [2, 5], {1: 0.25})
    density = sampled(f, [circle(8), y, [0]])[..., 0] ** 2 * np.exp(0.5 * abs(y) * 5 / np.pi)
    assert close(norms.weighted_norm(wave, f, 1), np.sqrt(40 * density.mean()), 1e-4)


def test_the_inner_product_of_series_on_different_boxes_is_the_integral():
    f, g = random_series("one", (3, 1, 0)), random_series("one", (2, 2, 0), 1)
    angles = [circle(8), circle(8), [0]]
    assert close(norms.inner(cell(), f, g), 36 * (sampled(f, angles) * sampled(g, angles)).mean())


@pytest.mark.parametrize("letter", "eon")
def test_sobolevs_form_is_the_integral(letter):
    f, x = random_series(letter + "e", (4, 0)), circle(3000)
    slope = f.freed(0).derivative(0, arb.pi() / 3)
    density = (1 + 1 / 1.5) * sampled(f, [x, [0]]) ** 2 + sampled(slope, [x, [0]]) ** 2
    found = norms.supremum_beyond(cell(dimension=1), f, 0, arb(1.5))
    assert close(found, np.sqrt(6 * (density[:, 0] * (abs(x) > np.pi / 2)).mean()), 1e-4)
    assert found >= abs(sampled(f, [x[abs(x) > np.pi / 2], [0]])).max()


@pytest.mark.parametrize(("step", "bump"), [(0, 0), (1e-2, 0), (0, 1e-2)])
def test_the_distance_between_two_windows_sees_the_inside_and_the_rim(step, bump):
    first = wave_of(made("u'' - u + u^3", lambda x: np.exp(-x * x), 6, 30))
    second = wave_of(
        made("u'' - u + u^3", lambda x: np.exp(-x * x) * (1 + step) + bump * (x / 9) ** 20, 9, 45)
    )
    for pair in ((first, second), (second, first)):
        assert 0.7 * (step + bump) <= distance(*((x, x.a) for x in pair)) <= 3 * (step + bump) + 1e-9


def test_a_table_that_is_too_large_is_refused(monkeypatch):
    wave = cell()
    monkeypatch.setattr(exact, "MAX_POINTS", 50)
    with pytest.raises(Unusable, match="too large"):
        norms.weighted_norm(wave, random_series("eee", (9, 0, 0)), 0)


@pytest.mark.parametrize("letter", "eon")
def test_the_weighted_norm_on_a_line_is_the_integral_at_the_worst_tau(letter):
    f, x = random_series(letter + "e", (4, 0)), circle(3000)
    true = np.sqrt(6 * (sampled(f, [x, [0]])[:, 0] ** 2 * np.exp(abs(x) * 3 / np.pi)).mean())
    moving = Series(np.concatenate([f.c, f.c / 4], -1), f.parity)
    assert close(
        [norms.weighted_norm(cell(dimension=1), g, 0) for g in (f, moving)], [true, 1.5 * true], 1e-5
    )
