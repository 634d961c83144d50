"""Read what the prompts of MATLAB, Octave and Julia display: pages, blocks of columns, a common factor, a size."""

import re
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridgewaves.inputs.arrays.cells import parse_number, without_complex_gaps
from bridgewaves.runtime.errors import InputError

_SIZE = re.compile(
    r"^ *(?:\w+ = )?(\d+(?=-element )|\d+(?:×\d+)+)(?:(?:-element)? \w.*\{.*:| double| single.*)? *$", re.M
)
_PAGE = re.compile(r"^ *(?:\w+\(:,:,(\d+)\)|\[:, :, (\d+)\]) =.*", re.M)
_COLUMNS = re.compile(r"^ *Columns? (\d+)(?: (?:through|and) (\d+))?:? *$", re.M)
_FACTOR = re.compile(r"^ *(1(?:\.0+e[+-]\d{1,3}|0+)|0\.0*10*) +\* *$", re.M)
_PROMPT = re.compile(r"^(?:>>|julia>|octave:\d+>).*", re.M)
_NAME = re.compile(r"^ *\w+ = *$", re.M)


def is_display(text: str) -> bool:
    """Whether the text has a mark that only a prompt prints: a size, a page, a block of columns or a common factor.

    text.py asks this to choose the reader: as a plain table, blocks of columns would be taken for further rows.
    """
    blocks = _COLUMNS.findall(text)  # a lone "Column 1" is the header of a table
    has_blocks = len(blocks) > 1 or any(last for _, last in blocks)
    return has_blocks or any(x.search(text) for x in (_SIZE, _PAGE, _FACTOR))


def read_display(text: str, path: Path) -> NDArray[Any]:
    """Return the array, if its pages and columns are all there and it has the size that it declares."""
    declared = _SIZE.search(text)
    text = _NAME.sub("", _PROMPT.sub("", _SIZE.sub("", text, count=1)), count=1)
    lead, *parts = _PAGE.split(text)
    numbers = [int(one or other) for one, other in zip(parts[::3], parts[1::3])]
    pages = [_page(page, path) for page in parts[2::3] or [lead]]
    are_in_order = numbers == list(range(1, len(numbers) + 1))
    if not are_in_order or (parts and lead.strip()) or len({a.shape for a in pages}) > 1:
        raise _incomplete(path, "its pages do not fit together")
    array = np.stack(pages, -1) if parts else pages[0]
    if declared:
        sizes, found = tuple(map(int, declared[1].split("×"))), "×".join(map(str, array.shape))
        if (*sizes, 1)[: max(array.ndim, len(sizes))] != array.shape:
            raise _incomplete(path, f"it declares the size {declared[1]} but has {found}")
    return array


def _incomplete(path: Path, cause: str) -> InputError:
    """Return the error for a display whose parts do not make one array."""
    return InputError(
        f"{path} is cut off, or is not the display of one array: {cause}. Save the array to a file"
    )


def _page(text: str, path: Path) -> NDArray[Any]:
    """Return one matrix of the display: its blocks of columns side by side, times its common factor."""
    factor = _FACTOR.search(text)
    lead, *parts = _COLUMNS.split(_FACTOR.sub("", text, count=1))
    blocks = [_block(block, path) for block in parts[2::3] or [lead]]
    end = 0
    for first, last, block in zip(parts[::3], parts[1::3], blocks):
        if lead.strip() or int(first) != end + 1 or block.shape != (len(blocks[0]), int(last or first) - end):
            raise _incomplete(path, f"the block from column {first} does not fit")
        end += block.shape[1]
    page = np.hstack(blocks)
    if factor:  # in decimals, so that the product is rounded once
        page.real.flat[:] = [float(Decimal(str(x)) * Decimal(factor[1])) for x in page.real.flat]
    return page


def _block(text: str, path: Path) -> NDArray[Any]:
    """Return the numbers of one block of columns, which has a row on each line."""
    rows = [cells for line in without_complex_gaps(text).split("\n") if (cells := line.split())]
    if wrong := [cell for row in rows for cell in row if parse_number(cell) is None]:
        raise _incomplete(path, f"{wrong[0][:40]!r} is not a finite number")
    if len(set(map(len, rows))) != 1:
        raise _incomplete(path, "its rows differ in length")
    return np.array([[parse_number(cell) for cell in row] for row in rows], dtype=complex)
