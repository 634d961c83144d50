"""The rule that turns counts and the sign of θ into a verdict."""

from dataclasses import replace
from fractions import Fraction

import pytest
from checker.stability import claims
from checker.stability.verdict import Facts, is_tame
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
