"""Read and write arrays as CSV, TSV or text. Where a table has two readings, it is refused.

Lines of mostly words above the numbers are skipped as titles. Row and column numbers are dropped if they are as pandas'
`to_csv` or R write them, or in a first column under a header such as n, n1 or index. Unmarked ones are refused, since a
proof may be about these very numbers. So is a list of rows n1, n2, value.
"""

import cmath
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridgewaves.inputs.arrays.bulk import OVERLAP, join_bulk
from bridgewaves.inputs.arrays.cells import Row, is_word, parse_number, split_rows
from bridgewaves.runtime.errors import InputError

_SHAPE = re.compile(r'^[" \t]*# *shape:((?: +\d{1,9}){1,4})[",;\s]*$', re.M)
_SEVERAL_NAMES = re.compile(r"^# name: (?s:.*)^# name: ", re.M)
_PANDAS_FOOTER = re.compile(r"^(?:Name: .*, )?dtype: \w+\s*\Z", re.M)
_INDEX_NAME = re.compile(r"|[nkij]_?[123]?|index|idx|mode|row|unnamed: 0|.*\\.*", re.I)
_COLUMN_NAME = re.compile(r"[A-Za-z_]*\d+")
_LEAST_SURE_COUNT = 8
"""A whole number of this size, alone on the first line, is a count and no coefficient."""
_AS_TITLE = "; if the line is a title or header, begin it with #"


def read_delimited(text: str, path: Path) -> NDArray[np.complex128]:
    """Return the table as a matrix, or in the shape that a line `# shape: ...` declares."""
    if _SEVERAL_NAMES.search(text):
        raise InputError(f"{path} names several arrays, but lacks Octave's lines `# type:`: keep one array")
    if _PANDAS_FOOTER.search(text):  # a printed Series of pandas, with its row numbers
        text = "n a\n" + _PANDAS_FOOTER.sub("", text)
    header, rows = _take_header(split_rows(text, path), path)
    declared = _SHAPE.search(text)
    if not declared and (counted := _table_below_count(rows, text, path)) is not None:
        return counted
    start = _first_data_column(header, rows, path)
    table = _numbers_of(rows, start, path)
    if declared:
        return _shaped(table, declared[1], path)
    _refuse_unmarked_indices(rows, start, table.real, path)
    return table


def read_long(head: str, path: Path, bulk: NDArray[np.float64]) -> NDArray[np.float64] | None:
    """Return the array of a long table, given the text of its head and the numbers of its bulk (see bulk.py).

    Returns None if the head leaves a doubt that only the whole text can settle: it must then be read cell by cell.
    """
    declared = _SHAPE.search(head)
    try:
        header, rows = _take_header(split_rows(head, path), path)
        start = _first_data_column(header, rows, path)
        top = _numbers_of(rows, start, path)
        if not declared:
            read_delimited(head, path)
    except InputError:
        return None
    if start and not (
        start == 1 and _are_consecutive(bulk[:, 0] - (len(rows) - OVERLAP))
    ):  # row numbers must go on
        return None
    may_be_a_count = len(rows[0].cells) <= 3 and all(map(_is_index, rows[0].cells))
    may_be_modes = all(_is_index(row.cells[start]) for row in rows) and not (bulk[:, start] % 1).any()
    if not declared and (may_be_a_count or may_be_modes):
        return None
    table = join_bulk(top, bulk[:, start:])
    return _shaped(table, declared[1], path) if declared and table is not None else table


def _shaped(table: NDArray[Any], declared: str, path: Path) -> NDArray[Any]:
    """Return the table in the shape that its line `# shape:` declares, if it has the rows and columns for that."""
    shape = tuple(map(int, declared.split()))
    if table.shape != _table_shape(shape):
        raise InputError(
            f"{path} declares the shape{declared} but has {len(table)} rows of {table.shape[1]}: "
            "if it is cut off, copy it again; if not, correct the line '# shape:'"
        )
    return table.reshape(shape)


def write_delimited(path: Path, array: NDArray[np.float64], separator: str, comment: str) -> None:
    """Write the shortest decimals that read back exactly, after the shape if the table cannot show it.

    That is so for more than two axes, and for a first column that would be taken for row numbers.
    """
    table = array.reshape(_table_shape(array.shape))
    declare = array.ndim > 2 or (len(table) > 2 and _are_consecutive(table[:, 0]))
    shape = f"# shape: {' '.join(map(str, array.shape))}\n" if declare else ""
    _write(path, comment + shape, table, separator)


def write_grid(path: Path, columns: dict[str, NDArray[np.float64]], dimension: int, separator: str) -> None:
    """Write one row for each point. `columns` holds so many axes, and then the values of each unknown."""
    arrays = list(columns.values())
    coordinates = np.meshgrid(*arrays[:dimension], indexing="ij")
    table = np.column_stack([column.ravel() for column in (*coordinates, *arrays[dimension:])])
    _write(path, separator.join(columns) + "\n", table, separator)


def _write(path: Path, heading: str, table: NDArray[np.float64], separator: str) -> None:
    """Write the heading, and then each row with the shortest decimals that read back exactly."""
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(heading)
        file.writelines(separator.join(map(repr, row.tolist())) + "\n" for row in table)


def _table_shape(shape: tuple[int, ...]) -> tuple[int, int]:
    """Return the rows and columns in which an array is written: a vector is a column, and a last axis is a row."""
    return (shape[0], 1) if len(shape) == 1 else (math.prod(shape[:-1]), shape[-1])


def _are_consecutive(values: Sequence[complex | None] | NDArray[np.float64]) -> bool:
    """Whether the values are 0, 1, 2, ... or 1, 2, 3, ...

    A row or a column of such values may be a numbering, and no data.
    """
    return any(list(values) == list(range(first, first + len(values))) for first in (0, 1))


def _is_index(cell: str) -> bool:
    """Whether a cell is a whole number that could count rows or columns."""
    return cell.isdecimal() and len(cell) < 10


def _are_consecutive_cells(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..., written as whole numbers."""
    return bool(cells) and all(map(_is_index, cells)) and _are_consecutive([int(cell) for cell in cells])


def _is_title(cells: list[str], width: int) -> bool:
    """Whether a line is mostly words. A row of numbers with a typo in it is not."""
    words = [is_word(cell) for cell in cells if cell]
    surplus_of_words = 2 * sum(words) - len(words)
    return surplus_of_words > 0 or (surplus_of_words == 0 and any(words[:1]) and width not in (1, len(cells)))


def _take_header(rows: list[Row], path: Path) -> tuple[list[str], list[Row]]:
    """Return the cells of the last title or header (none if there is none), and the rows after it."""
    header: list[str] = []
    for position, (_, cells) in enumerate(rows):
        width = len(rows[-1].cells)
        has_corner = (
            len(cells) == width and (not cells[0] or is_word(cells[0])) and _are_consecutive_cells(cells[1:])
        )
        lacks_corner = len(cells) == width - 1 and _are_consecutive_cells(cells)
        if (has_corner or lacks_corner) and _are_consecutive_cells(
            [row.cells[0] for row in rows[position + 1 :]]
        ):
            return ["", *cells[1 - width :]], rows[position + 1 :]
        if _is_title(cells, width):
            header = cells
        elif cells == [""] and len(" ".join(header).split()) > 1:
            continue  # a blank line below a title; below the name of a column it is a missing number
        elif _is_pandas_header(cells, rows[position + 1 :]):
            return cells, rows[position + 1 :]
        else:
            return header, rows[position:]
    raise InputError(f"{path} holds no numbers: save the coefficients as a table, with one row for each n1")


def _is_pandas_header(cells: list[str], rows: list[Row]) -> bool:
    """Whether a line is 0, 1, 2, ... above numbers that are all written with a fraction or an exponent.

    That is the header that pandas writes for columns without names. Coefficients would not look so.
    """
    return (
        len(cells) > 2
        and cells[0] == "0"
        and _are_consecutive_cells(cells)
        and bool(rows)
        and all(len(row.cells) == len(cells) and not any(map(_is_index, row.cells)) for row in rows)
    )


def _table_below_count(rows: list[Row], text: str, path: Path) -> NDArray[np.complex128] | None:
    """Return the table below a first line that gives its length or shape, as Fortran programs write.

    Returns None if the first line is data. Raises InputError if it could be either.
    """
    (line, cells), *body = rows
    entries = [cell for row in body for cell in row.cells]
    if not entries or len(cells) > 3 or not all(map(_is_index, cells)) or _are_consecutive_cells(cells):
        return None
    sizes, width = tuple(map(int, cells)), len(body[0].cells)
    fits = sizes in ((len(body),), (len(body), width), (len(entries),))
    # Where the line is as long as a row, it could be one. A small whole number more likely is.
    sure = (
        len(cells) != width
        or max(sizes) >= _LEAST_SURE_COUNT
        or text.split("\n")[line - 1].startswith("    ")
    )
    if 0 in sizes or all(_is_index(cell.lstrip("-")) for cell in entries) or not (sure or fits):
        return None
    if not (sure and fits):
        raise InputError(
            f"{path}, line {line} may be a count, {' x '.join(cells)}, and {len(body)} rows of {width} follow: "
            "if the file is cut off, copy it again; if not, delete the line, and leave one row for each n1; "
            f"if it holds coefficients, add the line '# shape: {len(rows)} {len(cells)}'"
        )
    if sizes == (len(entries),):
        body = [Row(row.line, [cell]) for row in body for cell in row.cells]
    table = _numbers_of(body, 0, path)
    _refuse_unmarked_indices(body, 0, table.real, path)
    return table


def _first_data_column(header: list[str], rows: list[Row], path: Path) -> int:
    """Return the index of the first column of data: after an empty margin, or row numbers that the header marks."""
    margin = min(next((k for k, cell in enumerate(row.cells) if cell), 0) for row in rows)
    width = len(rows[0].cells)
    if margin or width == 1:
        return margin
    numbered = _are_consecutive([parse_number(row.cells[0]) for row in rows])
    if numbered and header == [f"V{k}" for k in range(1, width)]:  # R's write.table
        return 1
    if len(header) > width and all(_COLUMN_NAME.fullmatch(cell) for cell in header[1:]):
        raise InputError(
            f"{path}, line {rows[0].line} has {width} cells under a header of {len(header)}: "
            "fill in the missing numbers, or correct the header"
        )
    indices = [k for k, cell in enumerate(header) if _INDEX_NAME.fullmatch(cell) and (cell or k == 0)]
    if len(header) != width or not indices:
        return 0
    if indices != [0] or not numbered:
        raise InputError(
            f"{path}: the header marks column {indices[-1] + 1} as indices, but only row numbers 0, 1, ... "
            "in column 1 are understood: save a full table, with a row for each n1 and a column for each n2"
        )
    return 1


def _numbers_of(rows: list[Row], start: int, path: Path) -> NDArray[np.complex128]:
    """Return the numbers from column `start` on. Raises InputError, naming the line, unless they fill a rectangle."""
    first = rows[0]
    first_use: dict[str, str] = {}
    table = []
    for line, cells in rows:
        hint = _AS_TITLE if line == first.line else ""
        values = []
        for column, cell in enumerate(cells[start:], start + 1):
            value = parse_number(cell)
            where = f"line {line}, cell {column}"
            if value is None or not cmath.isfinite(value):
                cause = f"{cell[:40]!r} is not a finite number" if cell else "the cell is empty"
                raise InputError(f"{path}, {where}: {cause}: write a number such as -1.5e-3 there{hint}")
            for mark in ".,":
                if mark in cell and mark not in first_use:
                    first_use[mark] = f"{where} has {cell!r}"
            values.append(value)
        if len(cells) != len(first.cells):
            raise InputError(
                f"{path}, line {line} has {len(cells)} cells but line {first.line} has {len(first.cells)}: "
                "give every row the same length, or copy the file again if it is cut off; "
                "if the lines are one long vector, put its length on a line above them"
            )
        table.append(np.array(values))
    if len(first_use) > 1:
        raise InputError(
            f"{path}: {first_use['.']} but {first_use[',']}: use one decimal mark and no thousands separator"
        )
    return np.array(table)


def _refuse_unmarked_indices(rows: list[Row], start: int, table: NDArray[np.float64], path: Path) -> None:
    """Refuse a first row or column that may as well be mode numbers as coefficients.

    A wrong guess would shift every coefficient to another mode, so the user is asked to say which.
    """
    top, left = rows[0].cells[start:], [row.cells[start] for row in rows]
    fractions = table != np.round(table)
    keep = f"if it holds coefficients, add the line '# shape: {len(left)} {len(top)}'"
    if (
        _are_consecutive_cells(top)
        and len(rows) > 1
        and (top[0] == "0" or (len(top) > 2 and fractions.any()))
    ):
        raise InputError(
            f"{path}, line {rows[0].line} may be a header of column numbers: if so, delete it; {keep}"
        )
    whole = all(map(_is_index, left)) and len(set(left)) > 1
    if fractions.any() and (whole or (len(left) > 2 and _are_consecutive(table[:, 0]))):
        raise InputError(
            f"{path}, column {start + 1} may hold mode numbers: if so, save only the coefficients, "
            f"with one row for each n1 and a column for each n2; {keep}"
        )
