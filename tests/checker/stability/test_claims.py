"""The key `stability` is read as the format says, and each malformed value is refused."""

from fractions import Fraction

import pytest
import toys
from checker.common.outcomes import Refused, Unusable
from checker.solitary.claim import classes
from checker.stability.claims import spans_of
from second import changed, close

DISC = {"class": "neo", "centre": ["0.5", "2"], "radius": "0.25", "zeros": 1, "level": "-1", "lifted": 3}
FREQUENCY = {"class": "noe", "omega": "0.1", "count": 2, "rates": ["1", "0", "0"], "pivot": "3"}
COMMON = {
    "counts": dict.fromkeys(classes("eee"), [1, None]),
    "theta": ["-2", "3"],
    "morse_index": None,
    "verdict": "stable",
}
SINGLE = COMMON | {
    "rotations": [[1, 2], [2, 3]],
    "eigenvalue": DISC | {"box": [4, 5, 6]},
    "frequencies": [FREQUENCY],
}


def read(stored, c="1"):
    return spans_of({"stability": stored}, toys.wave("suspension-bridge", "eee", c=c).equation, "eee")


def test_a_single_wave_has_one_claim_or_none():
    (claim,) = read(SINGLE)
    disc, (frequency,) = claim.disc, claim.frequencies
    assert (claim.flow, claim.span, claim.theta, claim.rotations) == ("beam", None, (-2, 3), [(0, 1), (1, 2)])
    assert (disc.name, disc.centre, disc.radius, disc.zeros, disc.lifted) == ("neo", (0.5, 2), 0.25, 1, 3)
    assert (frequency.name, frequency.count) == ("noe", 2) and close(frequency.omega, 0.1)
    assert read(COMMON)[0].disc is None and spans_of({}, None, "eee") == []


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ("later", [], "unknown key later"),
        ("eigenvalue.real", True, "unknown key real"),
        ("frequencies.0.least", 1, "unknown key least"),
        ("eigenvalue.class", "eee", "transverse class"),
        ("frequencies.0.class", "nne", "transverse class"),
        ("eigenvalue.zeros", 0, "1 <= zeros"),
        ("eigenvalue.zeros", 4, "zeros <= lifted"),
        ("counts", {"eee": [1, 1]}, "every class"),
        ("verdict", "neutral", "is unknown"),
        ("flow", "heat", "is unknown"),
        ("rotations", [[0, 1], [1, 2]], "no plane"),
        ("rotations", [[1, 2], [2, 2]], "no plane"),
        ("rotations", [[2, 1]], "no plane"),
        ("rotations", [[1, 4]], "no plane"),
        ("ground_state", 1, "true or false"),
    ],
)
def test_a_malformed_claim_is_unusable(place, value, cause):
    with pytest.raises(Unusable, match=cause):
        read(changed(SINGLE, {place: value}))


def test_the_spans_of_a_curve_may_reach_its_ends():
    spans = read(COMMON | {"c": ["1", "1.1"], "later": [COMMON | {"c": ["1.1", "1.2"]}]}, ["1", "1.2"])
    assert [x.span for x in spans] == [(1, Fraction("1.1")), (Fraction("1.1"), Fraction("1.2"))]


@pytest.mark.parametrize("span", [["0.9", "1.1"], ["1.1", "1.3"], ["1.1", "1.1"], ["1.2", "1.1"]])
def test_a_span_that_is_empty_or_beyond_the_curve_is_refused(span):
    with pytest.raises(Refused, match="is empty, or reaches beyond"):
        read(COMMON | {"c": span}, ["1", "1.2"])
