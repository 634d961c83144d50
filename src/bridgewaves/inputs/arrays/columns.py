"""Read a table whose header names axes and u. Each of these columns becomes a variable."""

import re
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


def open_columns(text: str, path: Path, bulk: Array | None = None) -> Variables | None:
    """Return the named columns of a table, as variables. For a long table, the text is its head (see bulk.py).

    Returns None if no header names x1 and u, or if the bulk does not continue the head.
    """
    lines = text.split("\n", _MOST_TITLE_LINES)
    number, names = next(
        ((k, x) for k, x in enumerate(map(_header_names, lines[:_MOST_TITLE_LINES]), 1) if x), (0, [])
    )
    if not names:
        return None
    wanted = [name for name in (*AXES, "u") if name in names]
    places = list(map(names.index, wanted))
    table = _numbers("\n".join([""] * number + lines[number:]), places, len(names), path)
    if bulk is not None:
        if bulk.shape[1] <= max(places) or (whole := join_bulk(table, bulk[:, places])) is None:
            return None
        table = whole
    columns = dict(zip(wanted, table.T))
    return Variables(path, dict.fromkeys(wanted, Header((len(table),), NUMBERS)), columns.__getitem__)


def _header_names(line: str) -> list[str]:
    """Return the names in a line if it is a header that names x1 and u, and else nothing.

    If mere spaces separate the words, any word but an axis or u makes the line a title.
    """
    cells = re.split(r"[,;\t|]", _DECORATION.sub("", line))
    names = [canonical(cell.strip()) for cell in (cells if len(cells) > 1 else cells[0].split())]
    is_header = {"x1", "u"} <= set(names) and (len(cells) > 1 or set(names) <= {*AXES, "u"})
    return names if is_header else []


def _numbers(text: str, places: list[int], width: int, path: Path) -> Array:
    """Return the columns at these places, from the text below a header that has `width` names."""
    rows = []
    for line, cells in split_rows(text, path):
        if not any(cells):
            continue
        numbers = [parse_number(cells[k]) if k < len(cells) <= width else None for k in places]
        if any(x is None or x.imag for x in numbers):
            raise InputError(
                f"{path}, line {line} must hold a real number under each of u and its axes, "
                f"not {' | '.join(cells)[:80]!r}"
            )
        rows.append(numbers)
    if not rows:
        raise InputError(f"{path} has a header, but no values: save it again")
    return np.array(rows, np.complex128).real
