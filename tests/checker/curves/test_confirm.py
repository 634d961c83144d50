"""A curve is cut into the stored pieces, and each is checked with its join and with the spans that meet it."""

import numpy as np
import pytest
from checker.common.outcomes import Refused, Report, Unusable
from checker.curves import confirm as curves
from second import changed, encoded, reading

PIECE = {"gal": [1], "sweep": {"degree": 2}, "window": ["10"], "rates": ["0.5"], "gap": "0.5"}
CURVE = {
    "problem": {"equation": "u'' - mu u + u^3", "q": ["0"], "set": {"mu": ["1", "4"]}},
    "truncation": {"pieces": [PIECE | {"c": [str(k), str(k + 1)]} for k in (1, 2, 3)]},
    "radius": {"min": "0.25", "max": "4"},
    "coefficients": {"shape": [18], "encoding": "base64-float64-le", "data": encoded(range(18))},
}
"""Three pieces that can be read. Their coefficients solve nothing."""


def curve(changes=()):
    data = changed(CURVE, changes)
    return curves.Curve(data, reading.equation_of(data["problem"]))


def confirm(piece, changes=()):
    data = changed(CURVE, changes)
    return curves.confirm(data, reading.equation_of(data["problem"]), piece)


def words(span):
    return f"{span[0]} to {span[1]}"


@pytest.fixture
def proofs_hold(monkeypatch):
    """Each step only says what it was asked to prove."""

    def confirm_wave(wave, claims, more):
        spans = [f"span {words(x.span)}" for x in claims]
        return Report(verified=[f"waves {words(wave.span)}", *spans, *more(wave)])

    monkeypatch.setattr(curves, "confirm_wave", confirm_wave)
    monkeypatch.setattr(curves, "confirm_join", lambda before, _: f"joined to {words(before.span)}")


def test_the_coefficients_of_the_pieces_follow_each_other():
    assert [curve().wave(k).a.c.tolist() for k in range(3)] == np.arange(18).reshape(3, 2, 3).tolist()


@pytest.mark.parametrize(
    "ranges",
    [
        ["1 2", "2.1 3", "3 4"],
        ["1 2", "2 3", "2.9 4"],
        ["1.1 2", "2 3", "3 4"],
        ["1 2", "2 3", "3 4.1"],
        ["1 1", "1 3", "3 4"],
        ["1 2", "2 5", "5 4"],
    ],
)
def test_the_pieces_must_cover_the_range_in_order(ranges):
    with pytest.raises(Refused, match="leave a gap in the range, or overlap"):
        curve({f"truncation.pieces.{k}.c": x.split() for k, x in enumerate(ranges)})


@pytest.mark.parametrize(
    ("changes", "kind", "cause"),
    [
        ({"problem.symmetry": ["odd"]}, Unusable, "a curve must be even"),
        ({"properties": {"asymmetric": [{"axis": 1}]}}, Refused, "has a mirror"),
        ({"truncation.pieces.2.gal": [0]}, Unusable, "do not fill the pieces"),
    ],
)
def test_what_is_no_even_curve_is_refused(changes, kind, cause):
    with pytest.raises(kind, match=cause):
        curve(changes)


@pytest.mark.parametrize(("own", "radii"), [(("0.125", "16"), (0.125, 16)), (("0.5", "2"), (0.25, 4))])
def test_of_the_radii_of_a_piece_and_of_the_file_the_stronger_are_checked(own, radii):
    wave = curve({"truncation.pieces.1.radius": dict(zip(("min", "max"), own))}).wave(1)
    assert (wave.radius, wave.radius_max) == radii


def test_a_whole_curve_is_every_piece_and_every_join(proofs_hold):
    assert confirm(None).verified == [
        "piece 1, [1, 2]: waves 1 to 2",
        "piece 2, [2, 3]: waves 2 to 3",
        "piece 2, [2, 3]: joined to 1 to 2",
        "piece 3, [3, 4]: waves 3 to 4",
        "piece 3, [3, 4]: joined to 2 to 3",
        "the 3 pieces cover the range, and their solutions form one continuous curve.",
    ]


def test_one_piece_claims_nothing_of_the_others(proofs_hold):
    assert confirm(1).verified == ["piece 1, [1, 2]: waves 1 to 2"]
    assert confirm(3).verified == ["piece 3, [3, 4]: waves 3 to 4", "piece 3, [3, 4]: joined to 2 to 3"]
    for piece in (0, 4):
        with pytest.raises(Unusable, match="only the pieces 1 to 3"):
            confirm(piece)


def test_a_span_is_checked_on_each_piece_that_it_meets_in_more_than_a_point(proofs_hold):
    claim = {"counts": {"e": [1, 1], "o": [0, 1]}, "theta": None, "morse_index": 1, "verdict": None}
    found = curve({"stability": claim | {"c": ["1", "2"], "later": [claim | {"c": ["2", "3.5"]}]}})
    spans = [[line for line in found.confirm(k).verified if "span" in line] for k in range(3)]
    assert spans == [["span 1 to 2"], ["span 2 to 7/2"], ["span 2 to 7/2"]]


def test_a_refusal_names_its_piece(proofs_hold, monkeypatch):
    def refuse(*_):
        raise Refused("no join")

    monkeypatch.setattr(curves, "confirm_join", refuse)
    with pytest.raises(Refused, match="piece 2: no join"):
        confirm(None)
