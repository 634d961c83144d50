"""Each claim of a span is checked before it is reported, with stand-ins for the costly proofs."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
import toys
from checker.common.outcomes import Refused, Report
from checker.stability import confirm
from checker.stability.claims import Stability
from flint import arb

CLAIM = Stability(
    None, {"e": (1, 1), "o": (0, 1)}, (arb(1), arb(4)), 1, "stable", "beam", [], False, None, []
)
FREQUENCY = SimpleNamespace(name="n", count=9)


def solution(power=3, c="0.5"):
    return toys.solution(toys.wave(f"u'''' + c^2 u'' + u - u^{power}", "e", [0], c=c), varying={0})


def enclosures(*intervals):
    """θ is found in each of these in turn, and then always in the last."""
    left = [tuple(map(arb, x)) for x in intervals]
    return lambda *_: SimpleNamespace(on=lambda *_: left.pop(0) if left[1:] else left[0])


def test_a_span_is_checked_on_its_part_of_the_piece():
    piece = SimpleNamespace(known=SimpleNamespace(wave=SimpleNamespace(span=(2, 5))))
    found = [confirm.overlap(piece, replace(CLAIM, span=span)) for span in ((1, 3), (4, 6), (1, 6))]
    assert found == [(2, 3), (4, 5), (2, 5)] and confirm.overlap(solution(), CLAIM) is None


@pytest.mark.parametrize(
    ("own", "p", "inside"),
    [
        ((-4, 4), None, True),
        ((1, 2), 1, True),
        ((-2, -1), 0, True),
        ((0, 1), None, True),
        ((-1, 0), None, True),
        ((4, 5), 1, False),
        ((-5, -4), 0, False),
    ],
)
def test_the_sign_of_theta_is_that_of_its_own_enclosure(own, p, inside):
    found, report = confirm.confirm_theta(
        solution(), replace(CLAIM, theta=(arb(-4), arb(4))), enclosures(own)
    )
    assert (found, len(report.verified), len(report.unverified)) == (p, inside, not inside)


@pytest.mark.parametrize(("stored", "own"), [((1, 4), (5, 6)), ((1, 4), (-1, 0)), ((3, 2), (1, 4))])
def test_a_stored_theta_that_misses_the_enclosure_is_refused(stored, own):
    with pytest.raises(Refused, match="outside the stored interval"):
        confirm.confirm_theta(solution(), replace(CLAIM, theta=tuple(map(arb, stored))), enclosures(own))


def test_theta_is_that_of_the_stored_flow_and_is_sharpened_where_it_leaves_the_stored_interval():
    asked, found = [], [(arb(0), arb(5)), (arb(2), arb(3))]

    def enclosure(flow, _):
        return SimpleNamespace(
            on=lambda _, is_fine: asked.append((flow, *map(is_fine, range(6)))) or found.pop(0)
        )

    p, report = confirm.confirm_theta(solution(), replace(CLAIM, flow="kdv"), enclosure)
    assert p == 1 and report.verified and asked == 2 * [("kdv", False, True, True, True, True, False)]


@pytest.fixture
def lines(monkeypatch):
    """What is verified of a changed claim, where θ is in [2, 3]."""
    toys.spy(monkeypatch, confirm, "confirm_disc", "the disc.")
    toys.spy(monkeypatch, confirm, "confirm_frequency", "the frequency.")

    def verified(u=None, **changes):
        return confirm.confirm_span(u or solution(), replace(CLAIM, **changes), enclosures((2, 3))).verified

    return verified


def test_each_claim_has_its_line(lines):
    counts, index, theta, verdict = lines()
    assert "counts" in counts and "Morse index is 1" in index and "θ is in [2, 3]" in theta
    assert verdict == "under the flow beam, the wave is orbitally stable."
    assert lines(theta=None, morse_index=None, verdict=None) == [counts]
    assert lines(theta=None, verdict="unstable", disc=object(), frequencies=[FREQUENCY])[2:] == [
        "the disc.",
        "the frequency.",
        "under the flow beam, the wave is spectrally unstable.",
    ]


def test_a_ground_state_is_proved_and_needs_an_odd_equation(lines, monkeypatch):
    calls = toys.spy(monkeypatch, confirm, "confirm_ground_state")
    assert "u is a ground state." in lines(flow="nls", ground_state=True) and len(calls) == 1
    with pytest.raises(Refused, match="only an odd G"):
        lines(solution(power=2), ground_state=True)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"flow": "nls"}, "does not fit"),
        ({"flow": "gradient"}, "there is no θ"),
        ({"flow": "kdv", "disc": object()}, "only a beam"),
        ({"flow": "kdv", "frequencies": [FREQUENCY]}, "only a beam"),
        ({"morse_index": 2}, "index is 1, not 2"),
        ({"counts": {"e": (1, 2), "o": (0, 1)}}, "index is not settled"),
        ({"verdict": "unstable"}, "verdict is stable, not unstable"),
        ({"theta": None}, "verdict is undecided, not stable"),
    ],
)
def test_a_claim_that_does_not_follow_is_refused(changes, cause, lines):
    with pytest.raises(Refused, match=cause):
        lines(solution(power=2), **changes)


def test_every_span_is_reported_with_its_part_of_the_piece(monkeypatch):
    toys.spy(monkeypatch, confirm, "confirm_span", Report(verified=["all."]))
    report = confirm.confirm_spans(solution(c=["2", "5"]), [replace(CLAIM, span=x) for x in ((1, 3), (4, 6))])
    assert report.verified == ["on [2, 3], all.", "on [4, 5], all."]
