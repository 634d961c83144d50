"""A failure names its true cause, its advice works, and nothing is tried again in vain."""

import logging
import re
from fractions import Fraction

import numpy as np
import pytest

import bridgewaves as bw
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.request import Request
from bridgewaves.proof.spectral.patch import NoGap
from bridgewaves.prover.branch import Incomplete
from bridgewaves.prover.forecast import Itinerary
from bridgewaves.prover.method import method_for
from bridgewaves.prover.start import find_wave
from bridgewaves.search.continuation import stepped_to
from bridgewaves.search.obstacles import obstacle

LINE = bw.Problem.of(c="1.3", L="inf")
SNAKE = {"equation": "(1+D1^2)^2 u + mu u - 1.6 u^2 + u^3", "guess": "1.2*cos(x)*(1-tanh(r-9))/2", "L": "inf"}
FLAT_TOP = {"equation": "u'' - mu u + u^3 - u^5", "guess": "0.8*sech(x/4)", "L": "inf"}
SHRINKING = {"equation": "u'' + (2 - mu) u - u^3", "guess": "0.3*cos(x)", "q": 1}
STRIPE = {"equation": "Laplacian u - mu u + u^3", "guess": "1.3*sech(x1)", "L": ["8", "pi/1.74"]}


def wave(fields, mu):
    found = find_wave(Request.of(Entry.of(fields | {"set": {"mu": mu}})))
    return found.moved(found.cell.along("mu"))


def place(message):
    return float(re.findall(r"mu = ([0-9.]*[0-9])", str(message))[-1])


@pytest.mark.parametrize(
    ("fields", "start", "goal", "cause", "value"),
    [
        (SNAKE, "0.2", "0.22", "turns back in a fold", 0.209),
        (SHRINKING, "0.99", "1.1", "shrinks to u = 0 in a bifurcation", 1),
        (FLAT_TOP, "0.185", "0.2", "not seen to turn", 3 / 16),
    ],
)
def test_the_end_of_a_branch_is_named(fields, start, goal, cause, value):
    with pytest.raises(bw.NotProved, match=cause) as failure:
        stepped_to(wave(fields, start), Fraction(goal), (0,) if fields.get("L") == "inf" else ())
    assert place(failure.value) == pytest.approx(value, abs=1e-4)
    assert ("fold" in str(failure.value)) == (fields is SNAKE)


def test_a_bifurcation_on_the_way_is_no_fold():
    """The soliton, taken as a stripe, becomes unstable to the wave number k across it at μ = k²/3."""
    stripe = wave(STRIPE, "1")
    assert obstacle(stripe, 1.005, ()) is None and obstacle(stripe, 0.98, ()) is None
    cause = obstacle(stripe, 1.02, ())
    assert "bifurcation" in cause and "fold" not in cause
    assert place(cause) == pytest.approx(1.74**2 / 3, abs=1e-3)


@pytest.mark.slow
def test_no_gap_is_narrowed_across_a_bifurcation(caplog):
    ends = tuple(wave(STRIPE, mu) for mu in ("0.95", "1.07"))
    request = Request.of(Entry.of(STRIPE | {"set": {"mu": ["0.95", "1.07"]}, "method": "spectral"}))
    with caplog.at_level(logging.INFO, "bridgewaves"), pytest.raises(NoGap):
        method_for(request).prove_piece(request.problem, ends)
    assert [getattr(record, "stage", None) for record in caplog.records].count("count") == 1


def test_a_range_of_a_plain_equation_on_the_line_is_not_announced_as_long(caplog):
    request = Request.of(Entry.of(FLAT_TOP | {"equation": "u'' - mu u + u^3", "set": {"mu": ["1", "1.5"]}}))
    with caplog.at_level(logging.INFO, "bridgewaves"):
        assert Itinerary(request).count == 10
    assert "should take" not in caplog.text


@pytest.mark.slow
def test_a_range_that_stops_at_a_fold_says_where_that_is():
    problem = bw.Problem.of(equation=SNAKE["equation"], L="inf", set={"mu": ("0.2", "0.22")})
    with pytest.raises(Incomplete, match="turns back in a fold") as failure:
        bw.prove(problem, guess=SNAKE["guess"])
    assert place(failure.value) == pytest.approx(0.209, abs=1e-4)


def test_a_constant_is_not_taken_for_a_wave():
    with pytest.raises(bw.NotProved, match="reached a constant"):
        bw.find(bw.Problem.of(equation="u'' - 0.45 u + u^3", q=1), guess="0.7 + 0.2*cos(x)")


def test_the_window_grows_with_a_wave_that_is_wider_than_its_decay():
    """Near μ = 3/16 the soliton has a long flat top, at u² = (3 − √(9 − 48 μ))/4."""
    wide = stepped_to(wave(FLAT_TOP, "0.18"), Fraction("0.1874"), (0,))
    top, edge = wide.along(np.array([0, wide.lengths[0]]))
    assert top**2 == pytest.approx((3 - (9 - 48 * 0.1874) ** 0.5) / 4, abs=1e-4) and abs(edge) < 1e-4


@pytest.mark.slow
def test_a_slow_wave_on_the_plane_is_found():
    found = find_wave(Request.of(Entry.of({"c": "0.3", "L": ["inf", "inf"], "family": "one-peak"})))
    assert found.along(np.zeros(1)).item() == pytest.approx(-3464.9959, abs=2e-3)


def test_a_theorem_that_fails_names_the_wave_and_the_radius_that_it_needs():
    with pytest.raises(
        bw.NotProved, match=r"u\(0\) = -3.3\d+ was found .* only for a radius below .* larger gal"
    ):
        bw.prove(bw.Problem.of(c="1.3", L=40), family="one-peak", method="spectral", truncation={"gal": 30})


@pytest.mark.parametrize("length", ["inf", "40"])
def test_rounding_errors_are_not_tried_again(caplog, length):
    with caplog.at_level(logging.INFO, "bridgewaves"), pytest.raises(bw.NotProved, match="double precision"):
        bw.prove(bw.Problem.of(c="1.3", L=length), family="one-peak", method="spectral", radius="1e-14")
    assert sum(message.startswith("refinement") for message in caplog.messages) == 1


def test_the_window_of_the_program_is_advised_only_where_it_works():
    with pytest.raises(bw.NotProved, match="leave it to the program"):
        bw.prove(LINE, family="one-peak", radius="1e-8", truncation={"window": 60})
    assert bw.prove(LINE, family="one-peak", radius="1e-8").radius <= Fraction("1e-8")
    with pytest.raises(bw.NotProved, match="On any window, rounding errors add") as failure:
        bw.prove(LINE, family="one-peak", radius="1e-14", truncation={"window": 60})
    assert "program" not in str(failure.value)
