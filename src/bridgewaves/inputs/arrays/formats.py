"""Read arrays of coefficients in any known format, and write them in the one that a file's suffix names."""

import io
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bridgewaves.inputs.arrays.delimited import write_delimited, write_grid
from bridgewaves.inputs.arrays.foreign import refuse_foreign
from bridgewaves.inputs.arrays.grids import by_unknown
from bridgewaves.inputs.arrays.hdf5 import is_hdf5, open_hdf5
from bridgewaves.inputs.arrays.matlab import is_matlab, open_matlab, write_matlab
from bridgewaves.inputs.arrays.npy import open_numpy
from bridgewaves.inputs.arrays.packed import unpacked
from bridgewaves.inputs.arrays.text import open_text
from bridgewaves.inputs.arrays.variables import MAX_FILE_BYTES, Variables, head_of
from bridgewaves.problem.exact import Frequency
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import read_bytes, replacing

_SEPARATORS = {".csv": ",", ".tsv": "\t", ".txt": " ", ".dat": " "}
SUFFIXES = (".mat", ".npy", ".npz", *_SEPARATORS)
PARITIES = {"even": 1.0, "odd": -1.0, "none": 0.0}
"""The symmetry of an axis as a number, which every binary format can hold."""


def _seekable(path: Path) -> BinaryIO:
    """Open a file so that it can be read in any order. A pipe is taken into memory, and a file stays on disk."""
    if path.is_file() and path.stat().st_size <= MAX_FILE_BYTES:
        return path.open("rb")
    return io.BytesIO(read_bytes(path, MAX_FILE_BYTES))


@contextmanager
def opened(path: Path, unknowns: Sequence[str] = ("u",)) -> Iterator[Variables]:
    """Yield the variables of a file of arrays. Its content decides the format, and any failure is an InputError.

    The header of a table is known by naming an axis and one of the `unknowns`.
    """
    try:
        with ExitStack() as stack:
            file, suffix = unpacked(stack.enter_context(_seekable(path)), path)
            head = head_of(file)
            if not head:
                raise InputError(f"{path} is empty: save or copy it again")
            refuse_foreign(file, path)
            if head.startswith((b"\x93NUMPY", b"PK\3\4", b"PK\5\6")):
                yield open_numpy(file, path)
            elif is_hdf5(head):
                yield open_hdf5(file, path, suffix, stack)
            elif is_matlab(head, suffix):
                yield open_matlab(file, path)
            else:
                yield open_text(file, path, unknowns)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def series_variables(window: Sequence[Frequency], symmetry: Sequence[str]) -> dict[str, NDArray[np.float64]]:
    """Return the numbers L1, L2, … and parity1, parity2, …, by which a binary file says what its coefficients mean.

    start.py reads them back, so that the coefficients are not put on another window or in another basis.
    """
    lengths = {f"L{k}": np.array([float(x)]) for k, x in enumerate(window, 1)}
    return lengths | {f"parity{k}": np.array([PARITIES[word]]) for k, word in enumerate(symmetry, 1)}


def write_array(
    path: Path,
    array: ArrayLike,
    *,
    name: str = "a",
    axes: Sequence[NDArray[np.float64]] | None = None,
    window: Sequence[Frequency] = (),
    symmetry: Sequence[str] = (),
    unknowns: Sequence[str] = (),
    hdf5: bool = False,
) -> None:
    """Write every double exactly, and the file whole or not at all.

    With `axes`, the array holds values on their grid, and the axes are stored as x1, x2, ... in every format
    but .npy. So is a `window` of coefficients: as L1, L2, ..., or in a table as its opening comment.
    So is their `symmetry`: as parity1, parity2, ..., or as a comment. With `hdf5`, a .mat file is of version 7.3.

    Values on a grid are stored under the names of the `unknowns`, if those are given. Several lie along a last axis.
    """
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"{path}: the suffix names no known format of arrays: use {', '.join(SUFFIXES)}")
    if hdf5 and suffix != ".mat":
        raise InputError(f"--hdf5 is for MATLAB files, and {path} is none: end its name in .mat")
    values = np.asarray(array, dtype=np.float64)
    arrays: dict[str, Any] = {name: values}
    if axes is not None:
        if tuple(map(len, axes)) != values.shape[: len(axes)]:
            raise ValueError("the axes do not match the shape of the array")
        arrays = {f"x{k}": np.asarray(axis, np.float64) for k, axis in enumerate(axes, 1)}
        arrays |= zip(unknowns or [name], by_unknown(values, len(axes)), strict=True)
    arrays |= series_variables(window, symmetry)
    comment = f"# window: {' '.join(map(str, window))}\n" if window else ""
    comment += f"# symmetry: {' '.join(symmetry)}\n" if symmetry else ""
    with replacing(path) as scratch:
        if suffix == ".mat":
            write_matlab(scratch, arrays, hdf5)
        elif suffix not in _SEPARATORS:
            with scratch.open("wb") as file:
                if suffix == ".npy":
                    np.save(file, values)
                else:
                    np.savez(file, **arrays)
        elif axes is None:
            write_delimited(scratch, values, _SEPARATORS[suffix], comment)
        else:
            write_grid(scratch, arrays, len(axes), _SEPARATORS[suffix])
