"""A wave as it is read: its series, its domain and its linear part."""

from fractions import Fraction

import numpy as np
import pytest
from checker.common import reading
from checker.common.outcomes import Refused, Unusable
from checker.solitary import claim
from second import circle, close, exact, random_series, sampled, wave_with

TAU = np.linspace(0, np.pi, 9)


def read(shape=(3, 3, 1), window=("4", "2*pi"), **changes):
    problem = {"equation": "Δ u - u + u^2", "q": ["0", "1/2"], "symmetry": ["none", "even"]} | changes
    truncation = {"window": list(window), "rates": ["0.5", "0"], "gap": "0.25"}
    radius = {"min": "0.125", "max": "2"}
    return claim.wave_of(problem, reading.equation_of(problem), None, truncation, radius, np.zeros(shape))


def test_a_wave_on_a_line_times_a_circle_is_read():
    wave = read()
    assert (wave.symmetry, wave.free, wave.rates, wave.a.box) == ("ne", [0], {0: 0.5}, (1, 2, 0))
    assert (wave.radius, wave.radius_max, wave.gap) == (0.125, 2, 0.25)
    assert close([*wave.q, wave.volume], [np.pi / 4, 0.5, 32 * np.pi])
    assert claim.classes("one") == ["ene", "eno", "one", "ono"]


@pytest.mark.parametrize(
    ("changes", "kind", "cause"),
    [
        ({"equation": "Δ u - u + u^2 + 1"}, Refused, "needs G"),
        ({"symmetry": ["none", "odd"]}, Refused, "only if G is odd"),
        ({"shape": (3, 1)}, Unusable, "dimensions disagree"),
        ({"shape": (4, 3, 1)}, Unusable, "odd number of coefficients"),
        ({"window": ("4", "3*pi")}, Refused, "is not π/q"),
        ({"window": ("4", "2")}, Refused, "is not π/q"),
        ({"q": ["0", "pi/2"]}, Refused, "is not π/q"),
    ],
)
def test_a_wave_that_does_not_fit_its_problem_is_refused(changes, kind, cause):
    with pytest.raises(kind, match=cause):
        read(**changes)


def test_an_odd_wave_of_an_odd_equation_is_read():
    assert read(equation="Δ u - u + u^3", symmetry=["odd", "even"]).symmetry == "oe"


@pytest.mark.parametrize("symmetry", ["no", "on", "en"])
def test_the_series_is_that_of_the_stored_basis(symmetry):
    x = circle(11)
    one, cos, sin = np.ones(11), [2 * np.cos(n * x) for n in (1, 2)], [2 * np.sin(n * x) for n in (1, 2)]
    bases = {"e": [one, *cos], "o": [0 * one, *sin], "n": [one, sin[0], cos[0], sin[1], cos[1]]}
    first, second = (np.array(bases[letter]) for letter in symmetry)
    stored = np.random.default_rng(0).normal(size=(len(first), len(second)))
    stored *= np.outer(first.any(axis=1), second.any(axis=1))
    found = sampled(claim.series_of(stored[..., None], symmetry), [x, x, [0]])
    assert np.allclose(found[..., 0], first.T @ stored @ second)


@pytest.mark.parametrize("place", range(3))
def test_no_sine_of_0_may_have_a_coefficient(place):
    stored = np.zeros((3, 2, 1))
    stored[place, 0] = 1
    with pytest.raises(Unusable, match="sine of 0"):
        claim.series_of(stored, "eo")


def test_the_coefficients_may_be_as_many_as_the_limit(monkeypatch):
    monkeypatch.setattr(exact, "MAX_POINTS", 12)
    assert claim.series_of(np.zeros((12, 1)), "e").box == (11, 0)
    with pytest.raises(Unusable, match="too large"):
        claim.series_of(np.zeros((13, 1)), "e")


@pytest.mark.parametrize(
    ("text", "span", "p"),
    [("u - 2 u''", None, 2), ("u - p u''", (Fraction(1), Fraction(5)), 3 + 2 * np.cos(TAU))],
)
def test_the_linear_part_acts_at_every_tau(text, span, p):
    f, x, h = random_series("ne", (2, 1)), circle(7), 1e-4
    left, middle, right = (sampled(f, [x + step, TAU]) for step in (-h, 0, h))
    found = wave_with(text, f, [np.pi], span=span).times_symbol(f)
    assert np.allclose(sampled(found, [x, TAU]), middle - p * (left - 2 * middle + right) / h**2, atol=1e-5)
