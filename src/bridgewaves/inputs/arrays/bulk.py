"""Read a long table quickly.

Its first lines, the head, may hold titles and are read cell by cell. The rest, the bulk, are rows of plain numbers,
which NumPy reads far faster.
"""

import io
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridgewaves.inputs.arrays.variables import MAX_ENTRIES

HEAD_LINES = 60
OVERLAP = 4
"""So many rows are read both ways, to show that the two agree on separators and columns."""
_LEAST_CHARACTERS = 100_000  # a shorter text is read cell by cell


def split_bulk(text: str) -> tuple[str, NDArray[np.float64]] | None:
    """Return the text of the head, and the numbers of the bulk, which begins with the head's last OVERLAP rows.

    Returns None if the text is short, or if the bulk holds anything but plain finite numbers.
    """
    *lines, rest = text.split("\n", HEAD_LINES)
    if len(text) < _LEAST_CHARACTERS or len(lines) < HEAD_LINES:
        return None
    shared = [line for line in lines if line.strip()][-OVERLAP:]
    body = "\n".join([*shared, rest, ""])
    separator = next((mark for mark in ";|\t," if mark in "".join(shared)), None)
    if separator in (";", "|", "\t") and "." not in body:
        body = body.replace(",", ".")
    if separator:
        body = body.replace(separator + "\n", "\n")
    body = body.replace("D", "e").replace("\u2212", "-")
    try:
        rows = io.BytesIO(body.encode("ascii"))
        bulk = np.loadtxt(rows, delimiter=separator, comments=None, quotechar='"', ndmin=2)
    except ValueError:
        return None
    return ("\n".join(lines), bulk) if bulk.size <= MAX_ENTRIES and np.isfinite(bulk).all() else None


def join_bulk(head: NDArray[Any], bulk: NDArray[np.float64]) -> NDArray[np.float64] | None:
    """Return the rows of the head and then those of the bulk, or None if the two differ on the rows they share.

    On None the caller reads the whole text cell by cell, so the quick way never changes what a table means.
    """
    if head.imag.any() or not np.array_equal(head[-OVERLAP:], bulk[:OVERLAP]):
        return None
    return np.vstack([head.real, bulk[OVERLAP:]])
