"""The rule that turns counts and the sign of θ into a verdict."""

from dataclasses import replace
from fractions import Fraction

import pytest
import toys
from checker.common.outcomes import Refused
from checker.solitary.claim import classes
from checker.stability import claims
from checker.stability.tameness import is_tame
from checker.stability.verdict import Facts, check_flow
from flint import arb
from second import made, wave_of


def test_which_equations_are_tame():
    cases = [("exp(u) - 1", 1), ("exp(u) - 1", 2), ("u^5 + sin(u)", 2), ("u^2", 3), ("u^3", 3)]
    found = [is_tame(wave_of(made(f"Δ u - 3 u + {G}", lambda *x: x[0], 3, 1, "e" * d))) for G, d in cases]
    assert found == [True, False, True, True, False]


FREQUENCY = claims.Frequency("ne", arb(1), Fraction(1), 2, [], arb(1))

GROUND, ROTATION = {"flow": "nls", "ground_state": True}, {"rotations": [(0, 1)]}


@pytest.mark.parametrize(
    ("counts", "others", "p", "morse", "verdict"),
    [
        ({}, {}, 1, 1, "stable"),
        ({}, {}, 0, 1, "unstable"),
        ({}, {}, None, 1, "undecided"),
        ({}, {"flow": None}, 1, 1, "undecided"),
        ({"ee": (0, 0)}, {}, 0, 0, "stable"),
        ({"oe": (1, 2)}, {}, 1, 2, "unstable"),
        ({"oe": (1, 2)}, {}, 0, 2, "undecided"),
        ({"eo": (1, 2)}, {}, 1, 2, "undecided"),
        ({"oe": (0, 2)}, {}, 0, None, "undecided"),
        ({"oo": (0, 1)}, {}, 1, None, "undecided"),
        ({"oo": (0, None)}, {}, 0, None, "unstable"),
        ({"oo": (0, 1)}, ROTATION, 1, 1, "undecided"),
        ({"oo": (0, 1)}, ROTATION | {"flow": "kdv"}, 1, 1, "stable"),
        ({"ee": (0, 0)}, {"flow": "gradient"}, None, 0, "stable"),
        ({"ee": (0, 1)}, {"flow": "gradient"}, None, None, "undecided"),
        ({"ee": (0, 0), "oo": (1, None)}, {"flow": "gradient"}, None, None, "unstable"),
        ({}, {"flow": "nls"}, 1, 1, "undecided"),
        ({}, {"flow": "nls"}, 0, 1, "undecided"),
        ({}, GROUND, 1, 1, "stable"),
        ({}, GROUND, 0, 1, "unstable"),
        ({}, GROUND, None, 1, "undecided"),
        ({"oo": (1, 1)}, GROUND, None, 2, "unstable"),
        ({"ee": (2, 2), "oe": (1, 2)}, {"frequencies": [FREQUENCY]}, 1, 3, "spectrally stable"),
        ({"ee": (2, 2)}, {"frequencies": [FREQUENCY]}, 0, 2, "undecided"),
        ({"ee": (2, 2), "oe": (1, 2), "oo": (0, 1)}, {"frequencies": [FREQUENCY]}, 1, None, "undecided"),
    ],
)
def test_the_index_and_the_verdict(counts, others, p, morse, verdict):
    counts = {"ee": (1, 1), "eo": (0, 1), "oe": (0, 1), "oo": (0, 0)} | counts
    claim = replace(claims.Stability(None, counts, None, None, None, "beam", [], False, None, []), **others)
    facts = Facts(claim, "ee", {"ee": 0, "eo": 1, "oe": 1, "oo": len(claim.rotations)}, {0, 1}, p, True)
    assert (facts.morse_index, facts.verdicts[0]) == (morse, verdict)
    assert replace(facts, tame=False).verdicts[0] == ("spectrally stable" if verdict == "stable" else verdict)


@pytest.mark.parametrize(
    ("text", "p", "tame"),
    [
        ("Δ² u - Δ u + u + u^2 exp(u) + p u", "0", True),
        ("p Δ² u - Δ u + u + u^2 exp(u)", ["0", "1"], False),
        ("Δ² u - p Δ² u - Δ u + u + u^2 exp(u)", ["0", "1"], False),
    ],
)
def test_an_exponential_is_tame_only_with_the_fourth_order_at_both_ends(text, p, tame):
    assert is_tame(toys.wave(text, "ee", p=p)) == tame


@pytest.mark.parametrize(
    ("text", "lines", "fitting"),
    [
        ("u'''' + c^2 u'' + u - u^2", [], ["beam"]),
        ("u'' - c u + u^2", [0], ["kdv"]),
        ("u'' - c u + u^3", [], ["nls"]),
    ],
)
def test_each_flow_needs_its_kind_of_problem(text, lines, fitting):
    wave = toys.wave(text, "e", lines, c="1")
    for flow in (None, "gradient", *fitting):
        check_flow(wave, flow)
    for flow in {"beam", "kdv", "nls"} - {*fitting}:
        with pytest.raises(Refused, match="does not fit"):
            check_flow(wave, flow)


def verdicts(symmetry, counts, generators, p, varying=(0, 1), **others):
    """A class that is not named has no generator, and the count (0, 0)."""
    counts = dict.fromkeys(classes(symmetry), (0, 0)) | counts
    claim = replace(claims.Stability(None, counts, None, None, None, "beam", [], False, None, []), **others)
    return Facts(claim, symmetry, dict.fromkeys(counts, 0) | generators, varying, p, True).verdicts[:-1]


@pytest.mark.parametrize(
    ("rotations", "stable"), [([(1, 2)], True), ([(0, 1), (1, 2)], False), ([(1, 2), (0, 2)], False)]
)
def test_a_stable_beam_may_turn_only_across_its_motion(rotations, stable):
    assert ("stable" in verdicts("eee", {"eee": (1, 1)}, {}, 1, rotations=rotations)) == stable


@pytest.mark.parametrize("flow", [None, "beam", "kdv", "nls"])
def test_without_theta_only_a_minimum_or_a_gradient_flow_is_decided(flow):
    assert ("stable" in verdicts("e", {"e": (0, 0)}, {}, None, flow=flow, ground_state=True)) == bool(flow)
    for count in ((0, 1), (1, 1)):
        found = verdicts("e", {"e": count}, {}, None, flow=flow, ground_state=True)
        assert "stable" not in found and "unstable" not in found


def test_without_a_flow_there_is_no_verdict():
    assert verdicts("e", {"e": (1, 1)}, {}, 1, flow=None, ground_state=True) == []


def test_one_negative_eigenvalue_in_any_class_makes_a_gradient_flow_unstable():
    for name in "eo":
        assert verdicts("e", {name: (1, 1)}, {}, 1, flow="gradient") == ["unstable"]


def test_a_ground_state_without_a_proved_negative_eigenvalue_is_undecided():
    assert verdicts("e", {"e": (0, 1)}, {}, 0, **GROUND) == []


@pytest.mark.parametrize(
    ("symmetry", "varying", "expected"), [("ne", [0], ["unstable"]), ("ne", [1], []), ("en", [0], [])]
)
def test_the_parity_rule_needs_a_wave_that_varies_in_x1_and_is_folded_across(symmetry, varying, expected):
    assert verdicts(symmetry, {symmetry: (1, 1)}, {}, 0, varying) == expected


def test_an_eigenvalue_in_a_disc_makes_the_wave_unstable():
    assert verdicts("e", {"e": (2, 2)}, {}, None, disc=object()) == ["unstable"]


@pytest.mark.parametrize(
    ("counts", "stated", "closed"),
    [
        ({}, {}, True),
        ({"ee": (0, 1)}, {}, False),
        ({"oe": (0, 2)}, {}, False),
        ({"ee": (2, None), "oe": (1, None)}, {"ne": 2}, True),
        ({"ee": (2, None), "oe": (1, None)}, {"ne": 3}, False),
        ({"ee": (2, None), "oe": (1, None)}, {"no": 0}, False),
        ({"ee": (1, None), "eo": (2, None)}, {"ne": 1, "no": 1}, True),
    ],
)
def test_each_transverse_class_is_positive_or_has_a_frequency_with_half_its_count(counts, stated, closed):
    frequencies = [replace(FREQUENCY, name=name, count=n) for name, n in stated.items()]
    for flow in ("beam", "kdv"):
        found = verdicts("ee", {"oe": (0, 1)} | counts, {"oe": 1}, None, flow=flow, frequencies=frequencies)
        is_minimum = not counts
        assert ("spectrally stable" in found) == (is_minimum or (closed and flow == "beam"))


def test_a_wave_on_a_background_has_no_phase():
    wave = toys.wave("u'' + sin(u)", "e", [0])
    with pytest.raises(Refused, match="does not fit"):
        check_flow(
            replace(wave, equation=wave.equation.tending_to([(Fraction("3.1"), Fraction("3.2"))])), "nls"
        )
