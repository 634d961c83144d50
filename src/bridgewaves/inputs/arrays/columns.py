"""A table whose header names axes and u. Each of these columns becomes a variable."""

import re
from pathlib import Path

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.inputs.arrays.axes import AXES, canonical
from bridgewaves.inputs.arrays.bulk import continued
from bridgewaves.inputs.arrays.cells import parse_number, split_rows
from bridgewaves.inputs.arrays.variables import NUMBERS, Header, Variables
from bridgewaves.runtime.errors import InputError

_TITLES = 50
_DECORATION = re.compile(r"""^ *[#%]|["']|(?<=\w) ?(?:\([^()]*\)|\[[^\[\]]*\])""")
"""A comment's mark, quotes, and the brackets of u(x) or x [m]."""


def open_columns(text: str, path: Path, bulk: Array | None = None) -> Variables | None:
    """Return None if no header names x1 and u, or if the bulk, which continues the text, does not fit it."""
    lines = text.split("\n", _TITLES)
    number, names = next(((k, x) for k, x in enumerate(map(_names, lines[:_TITLES]), 1) if x), (0, []))
    if not names:
        return None
    wanted = [name for name in (*AXES, "u") if name in names]
    places = list(map(names.index, wanted))
    table = _numbers("\n".join([""] * number + lines[number:]), places, len(names), path)
    if bulk is not None:
        if bulk.shape[1] <= max(places) or (whole := continued(table, bulk[:, places])) is None:
            return None
        table = whole
    columns = dict(zip(wanted, table.T))
    return Variables(path, dict.fromkeys(wanted, Header((len(table),), NUMBERS)), columns.__getitem__)


def _names(line: str) -> list[str]:
    """The names in a header of x1 and u; none for another line. Between mere spaces, other words make a title."""
    cells = re.split(r"[,;\t|]", _DECORATION.sub("", line))
    names = [canonical(cell.strip()) for cell in (cells if len(cells) > 1 else cells[0].split())]
    is_header = {"x1", "u"} <= set(names) and (len(cells) > 1 or set(names) <= {*AXES, "u"})
    return names if is_header else []


def _numbers(text: str, places: list[int], width: int, path: Path) -> Array:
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
