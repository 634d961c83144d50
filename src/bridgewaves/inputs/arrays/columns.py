"""Read a table whose header, or whose comment `# columns:`, names axes and unknowns. Each becomes a variable."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.inputs.arrays.axes import AXES, canonical
from bridgewaves.inputs.arrays.bulk import join_bulk
from bridgewaves.inputs.arrays.cells import parse_number, split_rows
from bridgewaves.inputs.arrays.variables import NUMBERS, Header, Variables
from bridgewaves.runtime.errors import InputError

_MOST_TITLE_LINES = 50
_DECORATION = re.compile(r"""^ *[#%]|["']|(?<=\w) ?(?:\([^()]*\)|\[[^\[\]]*\])""")
"""A comment's mark, quotes, and the brackets of u(x) or x [m]."""
_SCALED_NAME = re.compile(r"(\w+)/(\d*\.?\d+(?:e[+-]?\d{1,2})?)", re.I)
"""As in x/20: the column holds x divided by 20."""


def _as_variables(columns: dict[str, Array], path: Path) -> Variables:
    """Return named columns as the variables of a file, so that a table is then treated like any other format."""
    headers = {name: Header(column.shape, NUMBERS) for name, column in columns.items()}
    return Variables(path, headers, columns.__getitem__)


def _places(names: Sequence[str], unknowns: Sequence[str]) -> dict[str, int]:
    """Return the column of each axis and unknown that is named. That is nothing unless x1 and an unknown are.

    One unknown may also be called u. The case of a name counts only where two unknowns differ in nothing else.
    """
    spelled = [name if name in unknowns else canonical(name) for name in names]
    meanings = {canonical(u): u for u in unknowns} | {u: u for u in (*AXES, *unknowns)}
    meanings = {"u": unknowns[0]} | meanings if len(unknowns) == 1 else meanings
    places = {meanings[name]: spelled.index(name) for name in spelled if name in meanings}
    return places if "x1" in places and places.keys() & set(unknowns) else {}


def open_columns(
    text: str, path: Path, unknowns: Sequence[str], bulk: Array | None = None
) -> Variables | None:
    """Return the columns that a header names, as variables. For a long table, the text is its head (see bulk.py).

    Returns None if no header names x1 and an unknown, or if the bulk does not continue the head.
    """
    lines = text.split("\n", _MOST_TITLE_LINES)
    headers = (_header_names(line, unknowns) for line in lines[:_MOST_TITLE_LINES])
    number, names = next(((k, names) for k, names in enumerate(headers, 1) if names), (0, []))
    if not names:
        return None
    places = _places(names, unknowns)
    indices = list(places.values())
    table = _numbers("\n".join([""] * number + lines[number:]), indices, len(names), path)
    if bulk is not None:
        if bulk.shape[1] <= max(indices) or (whole := join_bulk(table, bulk[:, indices])) is None:
            return None
        table = whole
    return _as_variables(dict(zip(places, table.T)), path)


def declared_columns(comment: str, table: Variables, unknowns: Sequence[str]) -> Variables | None:
    """Return the columns of a table without a header, under the names in its comment `# columns:`.

    Returns None if the comment does not name x1 and an unknown, with one word for each column.
    """
    words = re.findall(r"[^\s,;]+", _DECORATION.sub("", comment))
    matches = list(map(_SCALED_NAME.fullmatch, words))
    places = _places([match[1] if match else word for match, word in zip(matches, words)], unknowns)
    if not places or (array := table.array(table.choose(None))).shape[1:] != (len(words),):
        return None
    array = array * [float(match[2]) if match else 1 for match in matches]
    return _as_variables({name: array[:, index] for name, index in places.items()}, table.path)


def _header_names(line: str, unknowns: Sequence[str]) -> list[str]:
    """Return the names in a line if it is a header that names x1 and an unknown, and else nothing.

    If mere spaces separate the words, any word but an axis or an unknown makes the line a title.
    """
    if re.match(r"\W*columns *[:=]", line, re.I):
        return []
    cells = re.split(r"[,;\t|]", _DECORATION.sub("", line))
    names = [cell.strip() for cell in (cells if len(cells) > 1 else cells[0].split())]
    places = _places(names, unknowns)
    return names if places and (len(cells) > 1 or len(places) == len(names)) else []


def _numbers(text: str, places: list[int], width: int, path: Path) -> Array:
    """Return the columns at these places, from the text below a header that has `width` names."""
    rows = []
    for line, cells in split_rows(text, path):
        if not any(cells):
            continue
        numbers = [parse_number(cells[k]) if k < len(cells) <= width else None for k in places]
        if any(x is None or x.imag for x in numbers):
            raise InputError(
                f"{path}, line {line} must hold a real number under each axis and each unknown, "
                f"not {' | '.join(cells)[:80]!r}"
            )
        rows.append(numbers)
    if not rows:
        raise InputError(f"{path} has a header, but no values: save it again")
    return np.array(rows, np.complex128).real
