from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest
from solitary_samples import solitary, wanted

from bridgewaves.api import prove_request
from bridgewaves.certificate.audit import Verdict, audit
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.reading import read_entries
from bridgewaves.inputs.entries.request import Request
from bridgewaves.report.published import published
from bridgewaves.report.summary import (
    EntryResult,
    census_table,
    proofs_table,
    results_table,
    survey_table,
    truncations_table,
)

THEOREMS = read_entries(Path(__file__).parents[2] / "theorems.yaml")


@cache
def proved(**fields):
    entry = Entry.of({"c": "1.3", "q": ["0.1"], "family": "one-peak"} | fields)
    return EntryResult(entry, prove_request(Request.of(entry)), 1.25)


def records(table):
    header, rows = table
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_results_show_the_exact_bounds():
    (row,) = records(results_table([proved()]))
    radii = proved().certificate.radii
    assert [Fraction(row[key]) for key in ("Y", "Z", "W", "radius")] == [
        radii.Y,
        radii.Z,
        radii.W,
        radii.r_min,
    ]
    assert (row["status"], row["published radius"], row["same as archived"]) == ("proved", "", "not archived")


@pytest.mark.parametrize(
    ("fields", "answer"),
    [({"radius": "1e-5"}, "yes"), ({"family": "two-peak"}, "no"), ({"c": "1.25"}, "no: another problem")],
)
def test_fresh_and_archived_are_the_same_only_if_that_follows(fields, answer):
    outcome = replace(proved(), archived=audit(proved(**fields).certificate, quick=True))
    assert records(results_table([outcome]))[0]["same as archived"] == answer


def test_a_rejected_archive_is_not_compared():
    outcome = replace(proved(), archived=Verdict(proved().certificate, False, "forged", 0))
    assert records(results_table([outcome]))[0]["same as archived"] == "archived file is invalid"


def test_a_survey_shows_depths_and_names_a_failure():
    good, bad = records(survey_table([proved(), EntryResult(proved().entry, cause="Z < 1 fails")]))
    assert -3.3501263 < float(good["min u at least"]) < float(good["min u at most"]) < -3.3501261
    assert (bad["status"], bad["radius"]) == ("failed: Z < 1 fails", "")


def test_a_survey_of_peaks_has_their_heights_beside_the_minima():
    path = Path(__file__).parents[2] / "certificates" / "line-kawahara.json"
    (row,) = records(
        survey_table([EntryResult(THEOREMS["line-kawahara"], audit(path, quick=True).certificate)])
    )
    assert Fraction(row["max u at least"]) < Fraction(105, 169) < Fraction(row["max u at most"])
    assert float(row["min u at least"]) < 0 <= float(row["min u at most"])


def test_published_figures_follow_the_problem_and_not_the_name():
    for entry in THEOREMS.values():
        if entry.group == "paper":
            assert Fraction(published(entry).figures["r_min"]) == entry.radius
            assert published(entry).figures["gal"] == str(entry.truncation.gal)
            assert published(entry) == published(THEOREMS[entry.name.removeprefix("paper-")])
    assert not published(THEOREMS["one-peak-c1.3"].changed({"c": "1.31"}, {})).figures


def test_the_paper_tables_set_ours_beside_the_published():
    outcomes = [replace(proved(), entry=THEOREMS[f"paper-one-peak-c{c}"]) for c in ("1.1", "1.3")]
    rows = {row["quantity"]: row for row in records(truncations_table(outcomes))}
    assert len(rows) == 12 and {row["entry"] for row in rows.values()} == {"paper-one-peak-c1.1"}
    assert (rows["jac"]["published"], rows["Z"]["published"]) == ("(65, 65)", "0.29545")
    assert Fraction(rows["r*"]["ours"]) == proved().certificate.radii.r_star
    assert [row["published time (s)"] for row in records(proofs_table(outcomes))] == ["7979", "352"]


def test_tables_show_the_index_theta_and_the_verdict():
    outcome = EntryResult(wanted("branch"), solitary("branch"), 1, audit(solitary("branch"), quick=True))
    for table in (survey_table, results_table):
        (row,) = records(table([outcome]))
        assert (row["index"], row["verdict"]) == ("1", "stable on [1.2, 1.3]")
        assert tuple(map(Fraction, row["theta"][1:-1].split(","))) == solitary("branch").stability.facts.theta
    assert row["same as archived"] == "yes (at both ends)" and "verdict" not in results_table([proved()])[0]


def test_a_census_names_a_wave_that_it_holds_twice():
    waves = [solitary("line"), solitary("pair"), replace(solitary("line"), name="again")]
    rows = records(census_table([EntryResult(wanted("line"), wave) for wave in waves]))
    assert [row["distinct"] for row in rows] == ["not from again", "yes", "not from line"]


@pytest.mark.parametrize(
    ("fields", "answer"),
    [
        ({"symmetry": "none", "guess": "1.5*sech(x/2-1)^2"}, "yes: translated"),
        ({"equation": "u_xx + u^2 = u"}, "yes"),
    ],
)
def test_another_symmetry_or_spelling_is_no_other_problem(fields, answer):
    soliton = {"equation": "u'' - u + u^2", "L": ["inf"], "guess": "1.5*sech(x/2)^2"}
    entries = [Entry.of(soliton | {"name": "first"}), Entry.of(soliton | fields | {"name": "second"})]
    first, second = (EntryResult(entry, prove_request(Request.of(entry))) for entry in entries)
    second = replace(second, archived=audit(first.certificate, quick=True))
    rows = records(census_table([first, second]))
    assert [row["distinct"] for row in rows] == ["not from second", "not from first"]
    assert rows[1]["same as archived"] == answer
