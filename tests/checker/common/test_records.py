"""The table confirms a certificate only if its records confirm all of it."""

from dataclasses import replace

import pytest
from checker.common.outcomes import Unusable
from checker.common.records import Record, row, table

WHOLE = Record("wave", "digest", None, 2, True, "confirmed", ["confirmed"], 10.0, 0.5)
FIRST, SECOND = replace(WHOLE, piece=1), replace(WHOLE, piece=2, seconds=5.0, gibibytes=0.25)
FAILED = replace(SECOND, outcome="not confirmed", lines=["not confirmed: |a| < 1 fails"])
LENIENT = replace(WHOLE, strict=False, lines=["confirmed", "NOT verified: uniqueness."])


@pytest.fixture
def tabulated(tmp_path):
    def of(records, strict=False):
        paths = [tmp_path / f"{k}.record" for k in range(len(records))]
        for record, path in zip(records, paths):
            record.write(path)
        return table(paths, strict)

    return of


@pytest.mark.parametrize(
    ("records", "cells"),
    [
        ([WHOLE], ["confirmed", "2 of 2", "10", "0.50", ""]),
        ([FIRST, SECOND], ["confirmed", "2 of 2", "15", "0.50", ""]),
        ([FIRST, replace(SECOND, strict=False)], ["confirmed", "2 of 2", "15", "0.50", "not strict"]),
        ([FIRST, FIRST], ["not checked", "1 of 2", "20", "0.50", "no record of the pieces 2"]),
        ([FIRST, FAILED], ["not confirmed", "1 of 2", "15", "0.50", r"\|a\| < 1 fails"]),
        ([WHOLE, FAILED], ["not confirmed", "2 of 2", "15", "0.50", r"\|a\| < 1 fails"]),
    ],
)
def test_the_row_of_some_records_in_either_order(records, cells):
    assert row(records) == row(records[::-1]) == ["wave", *cells]


def test_pieces_of_different_files_make_no_row():
    with pytest.raises(Unusable, match="different files"):
        row([FIRST, replace(SECOND, digest="another")])


def test_only_a_confirmed_record_with_an_unverified_line_changes_when_it_is_read_strictly():
    strict = LENIENT.strictly()
    assert strict.outcome == "not confirmed" and "could not verify uniqueness" in strict.lines[0]
    for record in (WHOLE, replace(FAILED, lines=[*FAILED.lines, "NOT verified: uniqueness."])):
        assert replace(record, strict=False).strictly() == record


@pytest.mark.parametrize("step", [1, -1])
def test_the_table_has_a_row_for_each_certificate_and_the_totals(step, tabulated):
    text, complete = tabulated([FIRST, SECOND, replace(WHOLE, name="other", gibibytes=2.0)][::step])
    assert complete and text.splitlines()[2:] == [
        "| other | confirmed | 2 of 2 | 10 | 2.00 |  |",
        "| wave | confirmed | 2 of 2 | 15 | 0.50 |  |",
        "",
        "2 of 2 confirmed, in 25 CPU seconds and at most 2.00 GiB.",
    ]


def test_one_row_that_is_not_confirmed_fails_the_table(tabulated):
    records = [replace(WHOLE, name="other"), LENIENT]
    assert [tabulated(records, strict)[1] for strict in (False, True)] == [True, False]


@pytest.mark.parametrize("text", ["", "[]", '{"name": "wave"}'])
def test_another_file_is_no_record(text, tmp_path):
    (path := tmp_path / "record").write_text(text)
    with pytest.raises(Unusable, match="is not a record"):
        Record.read(path)
