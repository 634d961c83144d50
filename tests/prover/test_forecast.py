"""What is said of a long proof before it starts, and of a range as it goes."""

import logging
from fractions import Fraction
from itertools import count

import numpy as np
import pytest
from samples import PENDULUM, run

from bridgewaves.balls.rounding import rigorous
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.prover import costs, forecast
from bridgewaves.prover.costs import Cost, proof_cost
from bridgewaves.prover.legs import legs
from bridgewaves.prover.method import method_for

ENTRY = Entry.of({"c_range": ["1.1", "1.3"], "L": ["inf", "inf"], "family": "one-peak"})
RANGE = Request.of(ENTRY)


def test_the_legs_that_are_done_correct_the_estimate(monkeypatch, caplog):
    monkeypatch.setattr(forecast, "proof_cost", lambda request, leg: Cost(5, 0.3 * 2**30))
    monkeypatch.setattr(forecast, "perf_counter", count(0, 30).__next__)
    down, _, up, last = legs(RANGE)
    with caplog.at_level(logging.INFO, "bridgewaves"):
        itinerary = forecast.Itinerary(RANGE)
        for leg in (down, up, last):
            itinerary.passed(leg, leg != down)
    assert caplog.messages[0].startswith("the proof should take about 20 s and 0.5 GiB; for a range")
    assert caplog.messages[1:] == [
        "leg 1 of 4, c from 1.2 to 1.15: stopped short; about 60 s to go",
        "leg 2 of 4, c from 1.2 to 1.25: proved; about 30 s to go",
        "leg 3 of 4, c from 1.25 to 1.3: proved",
    ]
    assert [record.expected for record in caplog.records] == [20, 60, 30, 0]


@pytest.mark.parametrize("method", ["aliasing", "spectral"])
def test_a_long_range_is_announced_before_its_legs(monkeypatch, tmp_path, method):
    monkeypatch.setattr(forecast, "proof_cost", lambda request, leg: Cost(90, 2**28))
    words = "prove --c-range 1.24 1.26 --q 0.2 --family one-peak --method"
    lines = run(words, method, "-o", tmp_path / "a.json").err.splitlines()
    said = [line.partition(":")[0] for line in lines if line.startswith(("the proof", "leg"))]
    assert said[0].startswith("the proof should take about 3 min") and lines[1].startswith(said[0])
    assert said[1:] == ["leg 1 of 2, c from 1.24 to 1.25", "leg 2 of 2, c from 1.25 to 1.26"]


def test_a_large_wave_is_announced_before_its_search(monkeypatch, caplog):
    monkeypatch.setattr(forecast, "seconds_for", lambda operations: operations / 4e10)
    monkeypatch.setattr(costs, "machine_memory", lambda: 16 << 30)
    request = Request.of(Entry.of({"c": "1.2", "L": [600, 600], "family": "one-peak", "method": "spectral"}))
    with caplog.at_level(logging.INFO, "bridgewaves"), rigorous():
        method_for(request).check()
    (message,) = caplog.messages
    assert message.startswith("the proof should take about")


@pytest.mark.parametrize(
    ("problem", "advice"),
    [
        (
            "--c 1.4142 --L inf inf",
            "take a speed nearer to 1.2 or a short period in place of an unbounded axis",
        ),
        ("--c 1.2 --L 9000 9000 --method spectral", "take a smaller domain"),
    ],
)
def test_a_wave_that_is_too_large_is_refused_before_its_search(tmp_path, problem, advice):
    err = run("prove", problem, "--family one-peak -o", tmp_path / "a.json").err
    assert advice in err and "search" not in err


def test_legs_cost_more_toward_both_ends_and_on_larger_domains():
    def seconds(c, *lengths):
        request = Request.of(ENTRY.changed({"L": list(lengths)}, {}))
        return proof_cost(request, (Fraction(c), Fraction(c) + Fraction(1, 20))).seconds

    plane = [seconds(c, "inf", "inf") for c in ("0.55", "0.7", "1.1", "1.35")]
    assert plane[0] > plane[1] > 10 > plane[2] > seconds("1.1", "inf") and plane[3] > 10
    assert seconds("1.1", "30") < seconds("1.1", "30", "30") < 10 < seconds("1.1", "90", "90")


@rigorous()
def test_the_tables_of_a_deep_wave_are_timed(monkeypatch):
    monkeypatch.setattr(forecast, "perf_counter", count(0, 0.01).__next__)
    cell = Problem.of(c=1, q=1)
    times = [
        forecast.table_seconds(Series(np.array([-2.0, -1, 0, 0]) * depth / 4, cell))
        for depth in (5, 8000, 10**5)
    ]
    assert times == [0, pytest.approx(2), 0]  # the last overflows at once


def test_the_spectral_method_that_is_advised_works(monkeypatch, tmp_path):
    """The symbol of the pendulum is not positive, so that method needs a shift."""
    monkeypatch.setattr(forecast, "seconds_for", lambda operations: 180)
    monkeypatch.setattr("bridgewaves.prover.fourier.method.operations", lambda modes, points: modes)
    words = ["--equation", PENDULUM], "--c 0.9 --q 1 --mode 1=1.5"
    assert "--method spectral" in run("prove", *words, "-o", tmp_path / "a.json").err
    assert run("prove", *words, "--method spectral -o", tmp_path / "b.json").status == 0
