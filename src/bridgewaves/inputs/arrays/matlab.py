"""Read MATLAB's .mat files of versions 4 to 7, and write versions 5 and 7.3."""

import io
import re
import struct
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from bridgewaves.inputs.arrays.foreign import MATLAB
from bridgewaves.inputs.arrays.variables import NUMBERS, TEXT, Header, Variables, head_of, parsing, size_of

_INTEGERS = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
KINDS = {"char": TEXT, "string": TEXT} | dict.fromkeys(["double", "single", "sparse", *_INTEGERS], NUMBERS)
"""From MATLAB's classes to the kinds of a Header."""
_PREAMBLE = 128  # bytes before the first variable
_COMPRESSED, _OPAQUE = 15, 17  # the format's numbers for a compressed element, and for the class of an object
_OPENING = 4096  # bytes of a variable, within which its name and shape lie, compressed or not
HDF5_OFFSET = 512
# 116 bytes of text, 8 unused bytes, the version 0x0200 and the mark of little-endian order.
_HEADER_73 = b"MATLAB 7.3 MAT-file, Created by: bridgewaves, HDF5 schema 1.00 .".ljust(124) + b"\0\2IM"


def is_matlab(head: bytes, suffix: str) -> bool:
    """Whether the first bytes are those of a binary .mat file.

    Version 4 has no signature. It is known by its suffix and by zero bytes, which the text of `save -ascii` lacks.
    """
    marked = head[124:_PREAMBLE] in (b"\0\1IM", b"\1\0MI") or re.match(rb"MATLAB \d\.\d MAT-file", head)
    return bool(marked) or (suffix == ".mat" and b"\0\0" in head[:20])


def open_matlab(file: BinaryIO, path: Path) -> Variables:
    """Return the variables of a file of version 4 to 7.

    SciPy is shown each variable as a file of its own, so that one which it cannot read does not hide the others.
    """
    import scipy.io
    import scipy.sparse

    preamble = head_of(file)[:_PREAMBLE]
    order = ">" if preamble[126:] == b"MI" else "<"
    headers: dict[str, Header] = {}
    places: dict[str, tuple[int, int]] = {}

    def part(start: int, size: int) -> bytes:
        file.seek(start)
        return file.read(size)

    def load(name: str) -> NDArray[Any]:
        with parsing(path, "MATLAB"):
            own = io.BytesIO(preamble + part(*places[name])) if places else file
            array = scipy.io.loadmat(own, variable_names=[name], spmatrix=False)[name]
            return dense(array.tocsc()) if scipy.sparse.issparse(array) else array

    with parsing(path, "MATLAB"):
        if scipy.io.matlab.matfile_version(file)[0] == 0:
            return Variables(path, _headers(file), load, MATLAB)
        for start, size in _elements(file, order):
            opening = part(start, min(size, _OPENING))
            found = _object_header(opening, order) or _headers(io.BytesIO(preamble + opening))
            headers |= found
            places |= dict.fromkeys(found, (start, size))
    return Variables(path, headers, load, MATLAB)


def _headers(file: BinaryIO) -> dict[str, Header]:
    """Return the shape and type of each variable that SciPy lists in a file."""
    import scipy.io

    listed = scipy.io.whosmat(file)
    return {name: Header(shape, KINDS.get(kind, kind)) for name, shape, kind in listed if name[:2] != "__"}


def write_matlab(path: Path, arrays: Mapping[str, NDArray[np.float64]], hdf5: bool) -> None:
    """Write version 5, or version 7.3 if `hdf5`. Vectors become columns."""
    if not hdf5:
        import scipy.io

        with path.open("wb") as file:
            scipy.io.savemat(file, arrays, oned_as="column")
        return
    import h5py

    with path.open("w+b") as file:
        with h5py.File(file, "w", userblock_size=HDF5_OFFSET) as root:
            for name, array in arrays.items():
                root[name] = np.atleast_2d(array.T)
                root[name].attrs["MATLAB_class"] = np.bytes_("double")
        file.seek(0)
        file.write(_HEADER_73)


def _elements(file: BinaryIO, order: str) -> Iterator[tuple[int, int]]:
    """Yield the offset and the length in bytes of each variable of version 5 to 7, with its tag of type and size."""
    start, total = _PREAMBLE, size_of(file)
    while start < total:
        file.seek(start)
        kind, size = struct.unpack(f"{order}2I", file.read(8))
        end = start + 8 + size
        excess = 0 if kind == _COMPRESSED else 4  # Octave can overstate a short text by 4 bytes
        if end > total + excess:
            raise EOFError(f"it has {total} bytes of at least {end}")
        yield start, end - start
        start = end


def _object_header(element: bytes, order: str) -> dict[str, Header]:
    """Return the name and class of an element that is a string, a table or another object, and else nothing.

    SciPy's `whosmat` fails on these.
    """
    if struct.unpack_from(f"{order}I", element)[0] == _COMPRESSED:
        element = zlib.decompressobj().decompress(element[8:], 1024)
    if struct.unpack_from(f"{order}I", element, 16)[0] & 0xFF != _OPAQUE:
        return {}
    words, start = [], 24
    for _ in ("name", "type system", "class"):
        tag, size = struct.unpack_from(f"{order}2I", element, start)
        is_small = tag >> 16  # up to 4 bytes fit in the tag
        start, size = (start + 4, tag >> 16) if is_small else (start + 8, size)
        words.append(element[start : start + size].decode("latin-1"))
        start = (start + size + 7) // 8 * 8
    return {words[0]: Header((), KINDS.get(words[2], words[2]))}


def dense(matrix: Any) -> NDArray[Any]:
    """Return a sparse matrix as an array, after checking its indices.

    A damaged file could hold indices beyond the matrix, which SciPy's compiled code would follow unchecked.
    """
    matrix.check_format(full_check=True)  # toarray trusts the indices
    return matrix.toarray()
