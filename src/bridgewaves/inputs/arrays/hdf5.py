"""Read HDF5 files: MATLAB's version 7.3, Julia's JLD and JLD2, and Octave's `save -hdf5`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from bridgewaves.inputs.arrays.foreign import JULIA, MATLAB, PYTHON
from bridgewaves.inputs.arrays.matlab import HDF5_OFFSET, KINDS, dense
from bridgewaves.inputs.arrays.variables import NUMBERS, TEXT, Header, Variables, head_of, parsing
from bridgewaves.runtime.errors import InputError

_COMPLEX_FIELDS = (("real", "imag"), ("re", "im"), ("re_", "im_"))


def is_hdf5(head: bytes) -> bool:
    """Whether the first bytes hold HDF5's signature: at the start, or after the header that MATLAB puts before it."""
    return any(head.startswith(b"\x89HDF", offset) for offset in (0, HDF5_OFFSET))


def open_hdf5(file: BinaryIO, path: Path, suffix: str, stack: ExitStack) -> Variables:
    """Return the variables of a file. They can be loaded until `stack` closes it.

    If the file does not show which program wrote it, its rows cannot be told from its columns, and it is marked so.
    """
    import h5py

    is_julia = suffix in (".jld2", ".jld") or head_of(file).startswith(
        (b"HDF5-based Julia", b"Julia data file")
    )
    with parsing(path, "HDF5"):
        nodes = _variables(stack.enter_context(h5py.File(file, "r")))
        headers = {name: _header(node) for name, node in nodes.items()}
        is_matlab_or_octave = any(
            {"MATLAB_class", "OCTAVE_NEW_FORMAT"} & set(node.attrs) for node in nodes.values()
        )

    def load(name: str) -> NDArray[Any]:
        with parsing(path, "HDF5"):
            return _array(nodes[name], headers[name].shape, path)

    if is_julia or is_matlab_or_octave:
        return Variables(path, headers, load, JULIA if is_julia else MATLAB)
    return Variables(path, headers, load, PYTHON, is_ordered=False)


def _array(node: Any, shape: tuple[int, ...], path: Path) -> NDArray[Any]:
    """Return a variable's numbers, transposed: MATLAB, Julia and Octave store by columns, and HDF5 by rows."""
    import scipy.sparse

    if "MATLAB_sparse" not in node.attrs:
        return _numbers(node["value"] if "OCTAVE_NEW_FORMAT" in node.attrs else node, path).T
    if "data" not in node:
        return np.zeros(shape)
    values, rows, starts = (_numbers(node[part], path) for part in ("data", "ir", "jc"))
    return dense(scipy.sparse.csc_array((values, rows, starts), shape=shape))


def _variables(group: Any) -> dict[str, Any]:
    """Return the datasets and groups that are variables, by their paths, without the programs' own bookkeeping."""
    import h5py

    nodes: dict[str, Any] = {}
    for name in group:
        if name.startswith("#") or name in ("_types", "_refs", "_creator", "_require"):
            continue
        node = group[name]
        if isinstance(node, h5py.Group) and not {"MATLAB_class", "OCTAVE_NEW_FORMAT"} & set(node.attrs):
            nodes |= {f"{name}/{inner}": each for inner, each in _variables(node).items()}
        else:
            nodes[name] = node
    return nodes


def _header(node: Any) -> Header:
    """Return the shape and type of a variable, from the attributes that Octave or MATLAB gave it, if any."""
    if "OCTAVE_NEW_FORMAT" in node.attrs:
        kind = node["type"][()].decode()
        if kind.endswith(("matrix", "scalar")) and not kind.startswith(("sparse", "bool")):
            empty = "OCTAVE_EMPTY_MATRIX" in {*node.attrs, *node["value"].attrs}
            return Header((0, 0), NUMBERS) if empty else _dataset_header(node["value"])
        return Header((), TEXT if "string" in kind else kind)
    if "MATLAB_class" not in node.attrs:
        return _dataset_header(node)
    kind = np.asarray(node.attrs["MATLAB_class"]).astype(str).item()
    shape: tuple[int, ...]
    if "MATLAB_sparse" in node.attrs:
        shape = (int(node.attrs["MATLAB_sparse"]), len(node["jc"]) - 1)
    elif node.attrs.get("MATLAB_empty"):
        shape = (0, 0)
    else:
        shape = getattr(node, "shape", ())[::-1]
    return Header(shape, KINDS.get(kind, kind))


def _dataset_header(node: Any) -> Header:
    """Return the shape, in the order of a program that stores by columns, and the type of a bare dataset."""
    try:
        shape, dtype = (node.shape or ())[::-1], node.dtype
    except (AttributeError, TypeError, ValueError):  # no dataset, or of a type that numpy lacks
        return Header((), "struct")
    if dtype.kind in "iufc" or (dtype.names in _COMPLEX_FIELDS and dtype[0].kind in "iuf"):
        return Header(shape, NUMBERS)
    if dtype.kind == "S" or "vlen" in (dtype.metadata or {}):
        return Header(shape, TEXT)
    return Header(shape, "bool" if dtype.kind == "b" else "struct")


def _numbers(dataset: Any, path: Path) -> NDArray[Any]:
    """Return the content of a dataset. Complex numbers are stored as records of two fields."""
    import h5py

    if dataset.shape != ():  # Julia and h5py store a single number without a shape
        _dataset_header(dataset).check(f"{path}: {dataset.name}")
    if dataset.external or dataset.is_virtual:
        raise InputError(f"{path} keeps its numbers in other files: save it with `save -v7` or as .npy")
    if not all(h5py.h5z.filter_avail(code) for code in dataset.filter_ids):
        raise InputError(
            f"{path} is compressed by a plug-in of HDF5: save it without compression, "
            'as in Julia by `jldsave("a.jld2"; a)`'
        )
    stored = np.asarray(dataset[()])
    if not stored.dtype.names:
        return stored
    real, imaginary = stored.dtype.names
    array = stored[real].astype(complex)
    array.imag = stored[imaginary]
    return array
