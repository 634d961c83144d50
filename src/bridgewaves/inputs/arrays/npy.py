"""Read NumPy's .npy and .npz files, headers first and without unpickling."""

import zipfile
from pathlib import Path
from typing import IO, Any, BinaryIO

from numpy.lib import format as npformat
from numpy.typing import NDArray

from bridgewaves.inputs.arrays.foreign import PYTHON
from bridgewaves.inputs.arrays.variables import NUMBERS, TEXT, Header, Variables, head_of, parsing
from bridgewaves.runtime.errors import InputError


def open_numpy(file: BinaryIO, path: Path) -> Variables:
    """Return the variables of a file: the one array of .npy, or the named arrays of .npz."""
    with parsing(path, "NumPy"):
        if not head_of(file).startswith(b"PK"):
            _header(file).check(str(path))
            return Variables.unnamed(path, lambda: _array(file, path))
        archive, headers = zipfile.ZipFile(file), {}
        for name in archive.namelist():
            if name.endswith(".npy"):
                with archive.open(name) as member:
                    headers[name.removesuffix(".npy")] = _header(member)
    if {"data", "format", "shape"} <= headers.keys():
        raise InputError(
            f"{path} is a sparse array of SciPy: after `a = scipy.sparse.load_npz('{path}').toarray()` {PYTHON}"
        )

    def load(name: str) -> NDArray[Any]:
        with parsing(path, "NumPy"), archive.open(f"{name}.npy") as member:
            return _array(member, path)

    return Variables(path, headers, load)


def _header(file: IO[bytes]) -> Header:
    """Return the shape and type that a .npy stream declares, without reading its data."""
    first_version = npformat.read_magic(file) == (1, 0)
    read = npformat.read_array_header_1_0 if first_version else npformat.read_array_header_2_0
    shape, _, dtype = read(file)
    if dtype.hasobject:
        return Header(shape, "object (a pickle, which is never loaded)")
    if dtype.kind in "iufc":
        return Header(shape, NUMBERS)
    return Header(shape, TEXT if dtype.kind in "SU" else str(dtype))


def _array(file: IO[bytes], path: Path) -> NDArray[Any]:
    """Return the array of a .npy stream, which must hold nothing else."""
    file.seek(0)
    with parsing(path, "NumPy"):
        array = npformat.read_array(file, allow_pickle=False)
    if file.read(1):
        raise InputError(f"{path} has more data after its first array: save one array to a file")
    return array
