"""Series on two windows, against the midpoint rule."""

from dataclasses import replace

import numpy as np
import pytest
from checker.common.outcomes import Refused
from checker.solitary import windows
from flint import arb
from second import circle, close, random_series, sampled, typed, wave_with


def placed(f, window, lines=(0,)):
    return wave_with("u - Δ u", f, window, dict.fromkeys(lines, 0.5)), f


@pytest.mark.parametrize("parity", ["eee", "one", "noe"])
def test_the_inner_product_is_the_integral_over_the_narrower_window(parity):
    f, g, x = random_series(parity, (3, 2, 0)), random_series(parity, (4, 1, 0), 1), circle(3000)
    first, second = placed(f, [2, 5]), placed(g, [3, 5])
    true = 40 * (sampled(f, [x, circle(8), [0]]) * sampled(g, [x * 2 / 3, circle(8), [0]])).mean()
    assert close([windows.overlap(first, second), windows.overlap(second, first)], true, 1e-4)
    squares = sum(4 * L * 5 * (sampled(h, [x, circle(8), [0]]) ** 2).mean() for h, L in ((f, 2), (g, 3)))
    assert close(windows.gap_between(first, second), np.sqrt(squares - 2 * true), 1e-4)


def test_the_distance_of_two_pieces_holds_at_every_tau():
    """The constants are 1 + τ, and 1. Sobolev's bound is 3 |f| on this window."""
    first, second = placed(typed([[1, 0.5]], "ee"), [3.5]), placed(typed([[1]], "ee"), [3.5])
    assert close([windows.distance(first, second), windows.distance(second, first)], 3)


@pytest.mark.parametrize("axis", [0, 1])
def test_a_value_is_that_of_the_series_inside_its_window_and_0_outside(axis):
    f = random_series("noe", (2, 2, 0))
    both, inside = placed(f, [2, 2], (0, 1)), {0: arb(-0.5), 1: arb(1.5)}
    assert close(windows.value_at(both, inside), sampled(f, [[-np.pi / 4], [0.75 * np.pi], [0]]).item())
    assert windows.value_at(both, inside | {axis: arb(-2.5)}).tolist() == [0]
    with pytest.raises(Refused, match="on the edge"):
        windows.value_at(both, inside | {axis: arb(-2)})
    periodic = replace(both[0], rates={}), f
    assert close(
        windows.value_at(periodic, inside | {axis: inside[axis] + 4}),
        float(windows.value_at(both, inside)[0]),
    )
