"""Lemma N4 of docs/mathematics/symmetry.md against its statement, and on waves whose mirrors are known."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from checker.common.outcomes import Refused
from checker.uneven import asymmetry
from checker.uneven.asymmetry import confirm_asymmetry, has_no_mirror
from flint import arb
from second import circle, close, exact, made, random_series, sampled, wave_of

ORIGIN = [Fraction(0)]


def largest_error(line, cells, is_line):
    """Up to which error each sign and each cell j have a node k with ±u(kh) outside the hull of the cell j − k."""
    nodes, bend = np.arange(-cells, cells + 1), float(sum(line.bending([cells, 1])))

    def at(k):
        return sampled(line, [np.pi * k / cells, [0]])[:, 0]

    margins = []
    for j in range(-3 * cells, 3 * cells):
        ends = at(j - nodes), at(j - nodes + 1)
        inside = (not is_line) | (abs(j - nodes + 0.5) < cells)
        low, high = inside * (np.minimum(*ends) - bend), inside * (np.maximum(*ends) + bend)
        margins += [np.maximum(low - value, value - high).max() for value in (at(nodes), -at(nodes))]
    return min(margins) / 2  # both the value and the hull are widened by the error


@pytest.mark.parametrize("is_line", [True, False])
@pytest.mark.parametrize("seed", range(6))
def test_mirrors_are_excluded_up_to_the_very_error_that_the_lemma_allows(seed, is_line):
    line = random_series("ne", (3, 0), seed)
    error = largest_error(line, 16, is_line)
    assert error > 0
    assert [has_no_mirror(line, arb(share * error), 16, is_line) for share in (0.999, 1.001)] == [True, False]


@pytest.mark.parametrize("step", [1, -1])
def test_a_mirror_is_not_excluded_in_the_outermost_cells(step):
    """The one cell j that is left sends the node with the value 1/2 to the cell at the edge of the window."""
    values = exact.vector(map(arb, [0, 1, 0.5, 0, 0, 0, 0, 0, 0][::step]))
    line = SimpleNamespace(values=lambda *_: values, bending=lambda _: [arb(0)])
    assert not has_no_mirror(line, arb(0.01), 4, is_line=True)


def wave(u, symmetry="n", rate="0.9", modes=14):
    """On the window |x_i| ≤ 6."""
    return wave_of(made("Δ u - u + u^3", u, 6, modes, symmetry, rate))


def bumps(ratio):
    return lambda x: np.exp(-((x - 1.3) ** 2)) + ratio * np.exp(-((x + 0.9) ** 2))


@pytest.mark.parametrize("rate", ["0.9", "0"])
def test_two_bumps_have_a_mirror_only_if_they_are_equal_or_opposite(rate):
    assert "neither even nor odd" in confirm_asymmetry(wave(bumps(0.5), rate=rate), arb(1e-3), 0, ORIGIN)
    for ratio in (1, -1):
        with pytest.raises(Refused, match="may have a mirror across x1"):
            confirm_asymmetry(wave(bumps(ratio), rate=rate), arb(1e-3), 0, ORIGIN)


def test_a_moved_cosine_has_a_mirror_on_a_circle_but_not_once_it_is_cut_off():
    """It vanishes at the edge of the window."""

    def u(x):
        return np.cos(np.pi * x / 6 - 1) + np.cos(1)

    assert confirm_asymmetry(wave(u, modes=1), arb(1e-3), 0, ORIGIN)
    with pytest.raises(Refused, match="may have a mirror"):
        confirm_asymmetry(wave(u, rate="0", modes=1), arb(1e-3), 0, ORIGIN)


@pytest.fixture
def tries(monkeypatch):
    """The arguments of each try of the lemma. Only the second succeeds."""
    found = []
    monkeypatch.setattr(asymmetry, "has_no_mirror", lambda *given: found.append(given) or len(found) == 2)
    return found


def test_the_lemma_gets_the_line_through_the_witness_and_what_its_shortening_costs(tries):
    """The small term is trimmed off."""

    def u(x, y):
        return (2 + np.cos(np.pi * x / 6)) * np.sin(np.pi * y / 6) + 0.01 * np.cos(np.pi * y / 2)

    found = confirm_asymmetry(wave(u, "en", modes=3), arb(0.1), 1, [Fraction(1, 3), Fraction(-1)])
    line, error, *_ = tries[0]
    assert "x2" in found and close(sampled(line, [circle(8), [0]])[:, 0], 2.5 * np.sin(circle(8)))
    assert 0.1 + 0.01 <= error < 0.1 + 0.015


def test_the_last_mesh_is_as_fine_as_that_of_the_format(tries):
    """There h = L/(4 (2 gal + 1))."""
    confirm_asymmetry(wave(np.sin, modes=3), arb(0.1), 0, ORIGIN)
    assert tries[0][2] < 4 * (2 * 3 + 1) <= tries[1][2]


@pytest.mark.parametrize(
    ("axis", "through", "cause"),
    [
        (0, "0 0", "out of place"),
        (2, "0 0", "out of place"),
        (1, "-1.01 0", "out of place"),
        (1, "0 1.01", "out of place"),
        (1, "1/1000001 0", "too many digits"),
        (1, "0 1/1000001", "too many digits"),
    ],
)
def test_a_witness_must_be_a_short_point_of_the_window_on_a_free_axis(axis, through, cause):
    with pytest.raises(Refused, match=cause):
        confirm_asymmetry(wave(np.add, "en", modes=1), arb(0.1), axis, list(map(Fraction, through.split())))
