"""A wave is of a kind by its coefficients and its radius, whatever its labels and its stated peaks say."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from samples import document, run, sample, with_proof, written
from solitary_samples import solitary

from bridgewaves import Problem, load, prove
from bridgewaves.archive.kinds import wrong_kind
from bridgewaves.archive.profile import is_small_on_edge
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import rigorous
from bridgewaves.bridge.families import lone_depth
from bridgewaves.bridge.peaks import line_depth
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.keys import FAMILIES
from bridgewaves.inputs.entries.reading import read_entries
from bridgewaves.inputs.entries.request import Request

STORED = Path(__file__).parents[2] / "certificates"


@cache
def stored(name):
    return load(STORED / f"{name}.json")


def asking(**kind):
    return Request.outline(Entry.of({"c": "1.3", "q": ["0.01"], **kind}))


@pytest.mark.parametrize(
    "name",
    [
        "one-peak-c1.3",
        "two-peak-c1.4",
        "two-peak-c0.7",
        "one-two-peak-c1.3",
        "three-peak-c1.2",
        "four-peak-c1.2",
    ],
)
def test_a_wave_is_of_one_family_alone(name):
    passed = [family for family in FAMILIES if not wrong_kind(asking(family=family), stored(name))]
    assert passed == [name.rpartition("-c")[0]]


@pytest.mark.parametrize(
    ("c", "q", "family"),
    [
        (1.41, 0.03, "one-peak"),
        (1.41, 0.03, "two-peak"),
        (0.8, 0.05, "five-peak"),
        (1.39, 0.02, "one-two-peak"),
    ],
)
@pytest.mark.slow
def test_ripples_mirror_images_and_far_packets_are_told_from_peaks(c, q, family):
    wave = prove(Problem.of(c=c, q=q), family=family)
    assert [each for each in FAMILIES if not wrong_kind(asking(family=each), wave)] == [family]


def test_peaks_are_compared_by_position():
    assert wrong_kind(asking(peaks=[3.5]), sample("pair")) is None
    assert "deepest troughs are at x1 = 3." in wrong_kind(asking(peaks=[12]), sample("pair"))


def test_a_ripple_is_no_peak_of_a_list():
    assert "surely deep" in wrong_kind(asking(peaks=[0, 6.7]), sample("line"))


def test_a_branch_has_a_kind():
    assert wrong_kind(asking(family="one-peak"), sample("branch")) is None
    assert wrong_kind(asking(family="two-peak"), sample("branch"))


def test_a_wide_ball_has_no_kind():
    wide = with_proof(sample("line"), radii=SimpleNamespace(r_min=Fraction(2)))
    assert "surely" in wrong_kind(asking(family="one-peak"), wide)


def test_a_ridge_is_not_a_peak():
    plane = sample("plane")
    ridge = plane.coefficients()
    ridge[:, 0], ridge[:, 1:] = 2 * ridge.sum(1) - ridge[:, 0], 0
    forged = with_proof(plane, parts=[replace(plane.proof.parts[0], coefficients=ridge)])
    assert "localized" in wrong_kind(asking(family="one-peak"), forged)


@pytest.mark.parametrize(("swap", "quick"), list(product([1, -1], ["", "--quick"])))
def test_labels_and_an_understated_count_do_not_change_the_kind(tmp_path, swap, quick):
    (kind, _), (_, family) = [("line", "one-peak"), ("pair", "two-peak")][::swap]
    peaks = {"count": 1, "level": "5", "wells": ["0"], "walls": []}  # true of either wave
    changes = {"name": "w", "provenance.wave": family, "properties.peaks": peaks}
    file = written(tmp_path / "w.json", document(kind, changes))
    entries = written(tmp_path / "e.yaml", {"entries": {"w": {"c": "1.3", "q": "0.1", "family": family}}})
    result = run("audit", quick, file, "--entries", entries)
    assert result.status == 1 and "Accepted 1 of 1" in result.out and "match" not in result.out
    assert f"its kind of wave is not shown to be {family}" in result.out


@pytest.mark.parametrize(
    ("peaks", "matches"),
    [
        ([0, 4.37, 14.77], True),
        ([0, 4.37], False),
        ([0], False),
        ([0, 4.37, 12.4], False),
        ([0, 6.5, 14.77], False),
    ],
)
def test_a_list_of_very_unequal_peaks_is_matched_whole_and_by_its_gaps(peaks, matches):
    assert (wrong_kind(asking(peaks=peaks), solitary("train")) is None) == matches


@pytest.mark.parametrize("c", ["0.65", "1.25", "1.385", "1.405"])
def test_a_lone_peak_is_as_deep_as_the_search_finds_it(c):
    assert -lone_depth(float(c), 1) == pytest.approx(line_depth(Fraction(c)), rel=0.02)


@pytest.mark.slow
def test_each_entry_of_the_census_matches_its_own_wave_alone():
    entries = [x for x in read_entries(STORED.parent / "theorems.yaml").values() if x.group == "census"]
    assert len(entries) >= 40
    for entry in entries:
        rivals = [x.name for x in entries if abs(x.peaks[0] - entry.peaks[0]) < 3]
        assert [name for name in rivals if not wrong_kind(Request.outline(entry), stored(name))] == [
            entry.name
        ]


@pytest.mark.parametrize(("bound", "small"), [(2.2, True), (1.7, True), (1.6, False)])
def test_the_edge_is_judged_by_its_values_where_its_norm_is_too_large(bound, small):
    """On the edge ū = cos x − cos 3x, whose norm is 2 and whose modulus reaches 1.5396."""
    a = Ball.exact(np.outer([0, 0.5, 0, -0.5], [2, 0.5]))
    with rigorous():
        assert is_small_on_edge(a, Fraction(1, 10), (0, 0), 1, bound) is small
