"""Read and write MATLAB's .mat files: versions 4 to 7 through SciPy, version 7.3 through h5py."""

import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridgewaves.errors import InputError
from bridgewaves.inputs.variables import NUMBERS, TEXT, Header, choose, parsing

_INTEGERS = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
_KINDS = {"char": TEXT} | dict.fromkeys(["double", "single", "sparse", *_INTEGERS], NUMBERS)
_HDF5_MARK = b"\x89HDF"
_HDF5_OFFSET = 512
# 116 bytes of text, 8 unused bytes, the version 0x0200 and the mark of little-endian order.
_HEADER_73 = b"MATLAB 7.3 MAT-file, Created by: bridgewaves, HDF5 schema 1.00 .".ljust(124) + b"\0\2IM"


def is_text(data: bytes) -> bool:
    """Whether a .mat file is text, as from `save -ascii`. Every binary version has a zero byte early on."""
    return b"\0" not in data[:128] and not data.startswith(b"MATLAB")


def read_matlab(data: bytes, path: Path, variable: str | None) -> NDArray[Any]:
    """Return the chosen array, indexed as in MATLAB."""
    hdf5 = data.startswith(_HDF5_MARK) or data.startswith(_HDF5_MARK, _HDF5_OFFSET)
    with parsing(path, "MATLAB"):
        return (_read_hdf5 if hdf5 else _read_classic)(io.BytesIO(data), path, variable)


def write_matlab(path: Path, arrays: Mapping[str, NDArray[np.float64]], hdf5: bool) -> None:
    """Write version 5, or version 7.3 if `hdf5`. Vectors become columns."""
    if not hdf5:
        import scipy.io

        with path.open("wb") as file:
            scipy.io.savemat(file, arrays, oned_as="column")
        return
    import h5py

    with path.open("w+b") as file:
        with h5py.File(file, "w", userblock_size=_HDF5_OFFSET) as root:
            for name, array in arrays.items():
                root[name] = np.atleast_2d(array.T)
                root[name].attrs["MATLAB_class"] = np.bytes_("double")
        file.seek(0)
        file.write(_HEADER_73)


def _read_classic(file: io.BytesIO, path: Path, variable: str | None) -> NDArray[Any]:
    import scipy.io
    import scipy.sparse

    headers = {
        name: Header(shape, _KINDS.get(kind, kind))
        for name, shape, kind in scipy.io.whosmat(file)
        if not name.startswith("__")
    }
    name = choose(headers, variable, path)
    array = scipy.io.loadmat(file, variable_names=[name], spmatrix=False)[name]
    return _dense(array.tocsc()) if scipy.sparse.issparse(array) else array


def _read_hdf5(file: io.BytesIO, path: Path, variable: str | None) -> NDArray[Any]:
    import h5py
    import scipy.sparse

    with h5py.File(file, "r") as root:
        headers = {name: _header(root[name], path) for name in root if not name.startswith("#")}
        name = choose(headers, variable, path)
        node = root[name]
        if "MATLAB_sparse" not in node.attrs:
            return _numbers(node, path).T  # MATLAB stores by columns, HDF5 by rows
        if "data" not in node:
            return np.zeros(headers[name].shape)
        values, rows, starts = (_numbers(node[part], path) for part in ("data", "ir", "jc"))
        return _dense(scipy.sparse.csc_array((values, rows, starts), shape=headers[name].shape))


def _header(node: Any, path: Path) -> Header:
    if "MATLAB_class" not in node.attrs:
        raise InputError(
            f"{path} is HDF5 without MATLAB's attributes, so rows cannot be told from columns: "
            "save it with `save -v7` or as .npy"
        )
    kind = np.asarray(node.attrs["MATLAB_class"]).astype(str).item()
    shape: tuple[int, ...]
    if "MATLAB_sparse" in node.attrs:
        shape = (int(node.attrs["MATLAB_sparse"]), len(node["jc"]) - 1)
    elif node.attrs.get("MATLAB_empty"):
        shape = (0, 0)
    else:
        shape = getattr(node, "shape", ())[::-1]
    return Header(shape, _KINDS.get(kind, kind))


def _numbers(dataset: Any, path: Path) -> NDArray[Any]:
    """Read a dataset. MATLAB stores complex numbers as records with the fields real and imag."""
    plain = dataset.dtype.names == ("real", "imag") or dataset.dtype.kind in "iufc"
    Header(dataset.shape, NUMBERS if plain else str(dataset.dtype)).check(f"{path}: {dataset.name}")
    if dataset.external or dataset.is_virtual:
        raise InputError(f"{path} keeps its numbers in other files: save it with `save -v7` or as .npy")
    stored = dataset[()]
    if not stored.dtype.names:
        return stored
    array = stored["real"].astype(complex)
    array.imag = stored["imag"]
    return array


def _dense(matrix: Any) -> NDArray[Any]:
    matrix.check_format(full_check=True)  # toarray trusts the indices
    return matrix.toarray()
