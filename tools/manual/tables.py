"""Rewrite the Markdown tables that follow a comment `<!-- generated: WHAT -->`. Their headings choose the columns.

WHAT is one of:
- `a row for PATTERN ...`: one row for each stored certificate that a pattern selects;
- `by row`: the rows stay, and each speaks of the certificates that the patterns in its column `entries` select;
- `lines in FOLDER`: the rows stay, and the last column counts the lines of the files that the first names;
- `benchmarks`: one row for each work in benchmarks/results.json.
A pattern is the name of a group, or that of an entry with wildcards. `; by hand: A, B` names columns to leave alone.
"""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from bridgewaves.runtime.errors import InputError
from manual import ROOT
from manual.benchmarks import benchmark_rows
from manual.cells import OF_ONE, OF_SEVERAL, entries, file_of, group_of, stored

Row = dict[str, str]
_TABLE = re.compile(r"^(<!-- generated: (.*?)(?:; by hand: (.*?))? -->\n\n?)((?:\|.*\n)*)", re.MULTILINE)
_LINE_STEP = 50
"""Line counts are rounded to a multiple of this, so that a small change leaves the docs alone."""


def _quoted(cell: str) -> list[str]:
    """The names between backticks in a cell."""
    return re.findall("`(.*?)`", cell)


def _selected(patterns: Sequence[str]) -> list[str]:
    """The names of the stored certificates, by pattern and then in the order of theorems.yaml."""
    names = []
    for pattern in patterns:
        found = [name for name in entries() if fnmatchcase(name, pattern) or pattern == group_of(name)]
        if not found:
            raise InputError(f"a generated table asks for {pattern}, which is no group and fits no entry")
        names += found
    return list(dict.fromkeys(names))


def _cells(columns: Mapping[str, Callable[[Any], str]], headings: Sequence[str], subject: object) -> Row:
    """Fill these headings for a certificate, or for several. Raises InputError for a heading that no column has."""
    if unknown := [heading for heading in headings if heading not in columns]:
        raise InputError(
            f"no column {unknown[0]!r} is generated: name it after 'by hand:', or take one of {list(columns)}"
        )
    return {heading: columns[heading](subject) for heading in headings}


def _of_each(
    patterns: Sequence[str], headings: Sequence[str], rows: Sequence[Row], folder: Path
) -> list[Row]:
    """The rows of `a row for`: one for each certificate, with the cells that an earlier row kept by hand."""
    earlier = {name: row for row in rows for name in _quoted(row["entry"])}
    return [
        earlier.get(name, {})
        | {"entry": f"[`{name}`]({Path(os.path.relpath(file_of(name), folder)).as_posix()})"}
        | _cells(OF_ONE, [x for x in headings if x != "entry"], stored(name))
        for name in _selected(patterns)
    ]


def _by_row(headings: Sequence[str], rows: Sequence[Row]) -> list[Row]:
    """The rows of `by row`, each filled from the certificates that its column `entries` names."""
    wanted = [x for x in headings if x != "entries"]
    return [
        row | _cells(OF_SEVERAL, wanted, list(map(stored, _selected(_quoted(row["entries"])))))
        for row in rows
    ]


def _line_counts(folder: Path, rows: Sequence[Row]) -> list[Row]:
    """The rows of `lines in`. A file counts in the row that names it most closely."""
    first, *_, last = rows[0]
    owners = {folder / name: place for place, row in enumerate(rows) for name in _quoted(row[first])}
    if missing := [path for path in owners if not path.exists()]:
        raise InputError(f"a generated table names {missing[0]}, which does not exist")
    counts = [0] * len(rows)
    for file in folder.rglob("*.py"):
        if owner := next((path for path in (file, *file.parents) if path in owners), None):
            counts[owners[owner]] += file.read_bytes().count(b"\n")
    return [row | {last: str(_LINE_STEP * max(round(n / _LINE_STEP), 1))} for row, n in zip(rows, counts)]


def _split(line: str) -> list[str]:
    """The cells of a line of a Markdown table."""
    return [cell.strip() for cell in re.split(r"(?<!\\)\|", line.strip())[1:-1]]


def _table(what: str, kept: Sequence[str], lines: Sequence[str], folder: Path) -> str:
    """The text of one table, from its comment `what`, the columns `kept` by hand, and its earlier `lines`."""
    if len(lines) < 2:
        raise InputError(f"the comment 'generated: {what}' must be followed by the head of a table")
    header = _split(lines[0])
    rows = [dict(zip(header, _split(line))) for line in lines[2:]]
    headings = [heading for heading in header if heading not in kept]
    match what.split():
        case ["a", "row", "for", *patterns] if "entry" in header:
            rows = _of_each(patterns, headings, rows, folder)
        case ["by", "row"] if "entries" in header:
            rows = _by_row(headings, rows)
        case ["lines", "in", name] if rows:
            rows = _line_counts(ROOT / name, rows)
        case ["benchmarks"]:
            rows = benchmark_rows()
        case _:
            raise InputError(f"the table 'generated: {what}' is of no kind that tools/manual/tables.py names")
    body = (f"| {' | '.join(row.get(heading, '') for heading in header)} |\n" for row in rows)
    return f"{lines[0]}\n{lines[1]}\n{''.join(body)}".replace("|  |", "| |").replace("|  |", "| |")


def refreshed(text: str, folder: Path) -> str:
    """The text of a page in this folder, with its tables as the certificates and the source now make them."""
    return _TABLE.sub(
        lambda m: m[1] + _table(m[2], (m[3] or "").split(", "), m[4].splitlines(), folder), text
    )
