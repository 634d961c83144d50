"""Lemma 12, the generators of the kernel, and ground states."""

from types import SimpleNamespace

import numpy as np
import pytest
import toys
from checker.common.outcomes import Refused
from checker.stability import index
from flint import arb
from second import close, made, sampled, solved, wave_of


def test_the_drift_and_its_hypotheses():
    u, line = solved("even"), index.Decay(arb(0.1), arb(0.5), arb(0.25))
    delta = 2 * 0.1 * 0.25 / (0.99 * (0.5 - float(u.mu)))
    assert close(index.drift(u, [line], 4), float(u.mu) + 1.001 * 2 * delta * 0.025 / (1 - 4 * delta), 1e-7)
    for m, lowest, cause in ((25, line.least, "too narrow"), (1, u.mu, "μ < ℓ")):
        with pytest.raises(Refused, match=cause):
            index.drift(u, [line._replace(least=lowest)], m)
    assert index.needed([(3, None), (1, 1)]) == 3 and index.needed([(1, 3)]) == 4


def test_a_rotation_needs_a_wave_that_is_not_radial_in_an_isotropic_plane():
    def turns(text, stretch):
        wave = wave_of(made(text, lambda x, y: np.exp(-x * x - stretch * y * y), 5, 12, "ee"))
        known = type("Known", (), {"wave": wave, "profile": SimpleNamespace(a=wave.a, stored=wave)})
        return index.turns(type("Solution", (), {"known": known, "r_inf": arb(1e-3)}), 0, 1)

    assert (
        turns("Δ u - u + u^3", 1.1)
        and not turns("Δ u - u + u^3", 1)
        and not turns("Δ u + u_xx - u + u^3", 1.1)
    )


def test_the_drift_sums_over_the_lines_and_takes_the_largest_mu():
    u, lines = SimpleNamespace(mu=arb(0.5)), [(0.5, 4.5, 0.25), (0.25, 2.5, 0.125)]
    epsilons = [2 * E / ((least - 0.5) * (1 - E * E)) for E, least, _ in lines]
    delta = sum(epsilon * P for epsilon, (_, _, P) in zip(epsilons, lines))
    prime = sum(epsilon * E * P * P for epsilon, (E, _, P) in zip(epsilons, lines))
    needed = 3 * prime / (1 - 6 * delta)
    assert needed < index.drift(u, [index.Decay(*map(arb, x)) for x in lines], 9) - 0.5 < 1.002 * needed
    assert 0.75 <= index.drift(SimpleNamespace(mu=arb(0.5, 0.25)), [], 9) < 0.751


GOOD, LOW = index.Decay(arb(0.5), arb(9), arb(0.01)), index.Decay(arb(0.5), arb(0.25), arb(0.01))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([GOOD, LOW], "μ < ℓ"),
        ([LOW, GOOD], "μ < ℓ"),
        ([GOOD._replace(least=arb(0.5))], "μ < ℓ"),
        ([index.Decay(arb(0.5), arb(1.5), arb(0.375))], "too narrow"),  # δ is exactly 1/2
    ],
)
def test_the_hypotheses_of_lemma_12_are_strict_and_hold_on_each_line(lines, cause):
    with pytest.raises(Refused, match=cause):
        index.drift(SimpleNamespace(mu=arb(0.5)), lines, 1)


def test_a_centre_lowers_the_symbol_of_each_line():
    u = toys.solution(known={"lines": [SimpleNamespace(axis=1, E=2, least=7)], "P": {1: 5}})
    assert index.decays(u) == [(2, 7, 5)] and index.decays(u, 3) == [(2, 4, 5)]


def test_the_class_with_the_most_eigenfunctions_decides_how_many_are_moved():
    assert index.needed([(1, 1), (0, 2)]) == index.needed([(0, 2), (1, 1)]) == 3


CUBIC = "Δ u - u + u^3"


@pytest.mark.parametrize(("symmetry", "i", "j"), [("oe", 0, 1), ("eno", 0, 2)])
def test_a_rotation_compares_the_points_that_the_format_names(symmetry, i, j, monkeypatch):
    wave, calls = toys.wave(CUBIC, symmetry, [i, j]), toys.spy(monkeypatch, index, "never_small", False)

    def value(x, y):
        angles = [[np.pi * {i: x, j: y}.get(axis, 0) / float(L)] for axis, L in enumerate(wave.window)]
        return sampled(wave.a, [*angles, [0]]).item()

    assert not index.turns(toys.solution(wave, r_inf=arb(3)), i, j)
    radii = min(toys.WINDOW[i], toys.WINDOW[j]) * np.arange(1, 33) / 33
    assert close([x.item() for x, _ in calls], [value(R, 0) - value(0.6 * R, 0.8 * R) for R in radii])
    assert all(size == 6 for _, size in calls)


@pytest.mark.parametrize(
    ("symmetry", "lines", "p", "turns"),
    [
        ("ee", [0, 1], "0", True),
        ("ee", [0], "0", False),
        ("ee", [1], "0", False),
        ("ne", [0, 1], "0", False),
        ("en", [0, 1], "0", False),
        ("ee", [0, 1], ["0", "1"], False),
        ("ee", [0, 1], ["-0.5", "0"], False),
    ],
)
def test_a_plane_of_rotation_has_two_folded_lines_and_is_isotropic_at_both_ends(symmetry, lines, p, turns):
    wave = toys.wave(CUBIC + " + p u_xx", symmetry, lines, p=p)
    assert index.turns(toys.solution(wave, r_inf=arb(0)), 0, 1) == turns


@pytest.mark.parametrize(
    ("symmetry", "varying", "rotations", "expected"),
    [
        ("eoe", {0, 2}, [(0, 1), (1, 2)], {"ooe": 1, "eoo": 1, "oee": 1, "eeo": 1}),
        ("nen", {0, 1, 2}, [], {"nen": 2, "non": 1}),
    ],
)
def test_each_generator_is_in_the_class_of_its_parities(symmetry, varying, rotations, expected, monkeypatch):
    toys.spy(monkeypatch, index, "turns", True)
    found = index.generators(toys.solution(toys.wave(CUBIC, symmetry), varying=varying), rotations)
    assert {name: n for name, n in found.items() if n} == expected


@pytest.mark.parametrize("still", [(0, 1), (1, 2)])
def test_every_stored_rotation_must_move_the_wave(still, monkeypatch):
    monkeypatch.setattr(index, "turns", lambda _, *plane: plane != still)
    with pytest.raises(Refused, match=f"x{still[0] + 1} and x{still[1] + 1} is not shown"):
        index.generators(toys.solution(toys.wave(CUBIC, "eee"), varying={0}), [(0, 1), (1, 2)])
