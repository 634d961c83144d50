"""The distance of two series against Sobolev's bound by quadrature, and the inequality of a join."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from checker.common.outcomes import Refused
from checker.curves import joins
from checker.solitary import windows
from checker.solitary.claim import Wave
from checker.solitary.series import Series
from flint import arb
from second import close, exact


def piece(window, c, is_line=True):
    """On one axis, with the radii 1/4 and 1. The rows of c are modes, and its columns belong to τ."""
    a = Series(exact.each(arb, np.array(c, float).reshape(len(c), -1)), "ee")
    domain = {"window": [arb(window)], "radius": arb(0.25), "radius_max": arb(1), "gap": 1.0}
    return Wave(**domain, rates={0: arb(1)} if is_line else {}, equation=None, span=None, a=a, cutoff=0.0)


def distance(first, second):
    return joins.distance((first, first.a), (second, second.a))


def cosines(c, window):
    return lambda x: sum((2 if n else 1) * k * np.cos(np.pi * n * x / window) for n, k in enumerate(c))


def sobolev(f, low, high):
    """The root of ∫ (1 + 1/length) f² + f′², over an interval and its mirror image. It bounds |f| there."""
    x = low + (high - low) * (np.arange(2000) + 0.5) / 2000
    slope = (f(x + 1e-5) - f(x - 1e-5)) / 2e-5
    bound = np.sqrt(2 * (high - low) * ((1 + 1 / (high - low)) * f(x) ** 2 + slope**2).mean())
    assert bound >= abs(f(x)).max()
    return bound


@pytest.mark.parametrize(("window", "is_line"), [(3, True), ("3.1", False)])
def test_on_one_window_only_the_difference_counts(window, is_line):
    """The series are far from 0 at the edge. The length of the circle is no exact number."""
    found = distance(piece(window, [9, 0.5, -0.125], is_line), piece(window, [8.75, 0.5], is_line))
    assert close(found, sobolev(cosines([0.25, 0, -0.125], float(window)), 0, float(window)), 1e-5)


@pytest.mark.parametrize("mean", [0, 9])
def test_on_two_windows_the_worse_of_the_common_part_and_the_rest_counts(mean):
    """With a large mean, that is the rest."""
    short, long = [mean + 1, 0.5, -0.125], [mean + 0.75, 0.25]
    f, g = cosines(short, 3), cosines(long, 4)
    true = max(sobolev(lambda x: f(x) - g(x), 0, 3), sobolev(g, 3, 4))
    first, second = piece(3, short), piece(4, long)
    assert close([distance(first, second), distance(second, first)], true, 1e-5)


def test_windows_that_cannot_be_told_apart_count_a_margin_as_outside():
    wave = piece("3.1", [1, 0.25])
    assert close(
        distance(wave, wave), sobolev(cosines([1, 0.25], 3.1), 3.1 * (1 - windows.MARGIN), 3.1), 1e-5
    )


def test_the_rest_of_a_window_starts_within_every_value_of_the_other(monkeypatch):
    starts = []
    monkeypatch.setattr(windows, "supremum_beyond", lambda *given: starts.append(given[-1]) or arb(0))
    distance(piece(arb(3, 0.5), [1]), piece(arb(3.25, 0.5), [1]))
    assert len(starts) == 2 and all(x.lower() <= 2.5 for x in starts)


def join(before, wave, unique_within):
    u = SimpleNamespace(
        known=SimpleNamespace(profile=SimpleNamespace(stored=wave)),
        is_unique_within=lambda x: x <= unique_within,
    )
    return joins.confirm_join(before, u)


def test_the_distance_at_the_common_end_and_the_radius_before_must_be_within_uniqueness():
    """The constants are 1 + τ and 3 + τ/2, so 2 and 5/2 there. Sobolev's bound is 3 |f| on this window."""
    before, wave = piece(3.5, [[1, 0.5]]), replace(piece(3.5, [[3, 0.25]]), radius=arb(0))
    assert "the same solution" in join(before, wave, 3 * 0.5 + 0.25 + 1e-9)
    with pytest.raises(Refused, match="cannot be joined"):
        join(before, wave, 3 * 0.5 + 0.25 - 1e-9)


def test_what_both_series_lose_when_they_are_shortened_counts():
    """They differ by (2 + 4) · 10⁻⁵ cos, which every share trims off."""
    before, wave = piece(3.5, [1, 1e-5]), piece(3.5, [1, -2e-5])
    assert join(before, wave, 0.25 + 6.1e-5)
    with pytest.raises(Refused, match="cannot be joined"):
        join(before, wave, 0.25 + 5.9e-5)


def test_a_join_that_the_cheap_try_misses_is_tried_finely():
    """The two are equal, and the first share trims 0.02 off each."""
    wave = piece(3.5, [1, 0.01])
    assert join(wave, wave, 0.25 + 1e-6)


def test_the_printed_distance_is_rounded_up(monkeypatch):
    monkeypatch.setattr(joins, "distance", lambda *_: arb(101))
    assert "at most 1.1e+2 apart" in join(piece(3, [1]), piece(3, [1]), 200)
