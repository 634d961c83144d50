"""The binary formats, and writing in every format."""

import io
import pickle
import zipfile

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from arrays import read_array

from bridgewaves.inputs.arrays.formats import SUFFIXES, write_array
from bridgewaves.runtime.errors import InputError

A = np.array([[0.5, -0.25, 0.0], [1.5, 0.0, -0.125]])
FORMATS = [(suffix, False) for suffix in SUFFIXES] + [(".mat", True), (".CSV", False), (".NPZ", False)]


def save_73(path, **arrays):
    """Lay the arrays out as MATLAB's `save -v7.3` does."""

    def stored(array):
        return (
            np.rec.fromarrays([array.real, array.imag], names="real,imag")
            if array.dtype == complex
            else array
        )

    with h5py.File(path, "w", userblock_size=512) as root:
        root.create_group("#refs#")
        for name, array in arrays.items():
            if scipy.sparse.issparse(array):
                group = root.create_group(name)
                group.attrs["MATLAB_sparse"] = np.uint64(array.shape[0])
                group["jc"] = array.indptr.astype(np.uint64)
                if array.nnz:
                    group["data"], group["ir"] = stored(array.data), array.indices.astype(np.uint64)
            else:
                root[name] = stored(np.atleast_2d(array).T)
            root[name].attrs["MATLAB_class"] = np.bytes_("double")


@pytest.fixture(params=["v4", "v5", "v7", "v7.3", "npz"])
def save(request, tmp_path):
    def run(**arrays):
        path = tmp_path / ("a.npz" if request.param == "npz" else "a.mat")
        if request.param == "npz":
            np.savez_compressed(path, **arrays)
        elif request.param == "v7.3":
            save_73(path, **arrays)
        else:
            version = "4" if request.param == "v4" else "5"
            scipy.io.savemat(path, arrays, format=version, do_compression=request.param == "v7")
        return path

    return run


@pytest.mark.parametrize(("suffix", "hdf5"), FORMATS)
@pytest.mark.parametrize("shape", [(1,), (9,), (1, 2), (5, 1), (4, 2), (7, 5), (2, 3, 4), (2, 3, 1)])
def test_every_double_comes_back(tmp_path, suffix, hdf5, shape):
    rng = np.random.default_rng(1)
    array = rng.normal(size=shape) * 10.0 ** rng.integers(-320, 300, size=shape)
    array.flat[:4] = [-0.0, 5e-324, np.finfo(float).max, 1e22]
    write_array(tmp_path / f"a{suffix}", array, hdf5=hdf5)
    back = read_array(tmp_path / f"a{suffix}")
    assert back.shape in (shape, (array.size, 1) if len(shape) == 1 else shape)
    assert back.tobytes() == array.tobytes()
    assert [path.name for path in tmp_path.iterdir()] == [f"a{suffix}"]


@pytest.mark.parametrize("array", [[[0, 1, 2], [0.5, 0.5, 0.5]], [[0, 0.5], [1, 0.5], [2, 0.5]], [[1, 5]]])
def test_coefficients_that_look_like_indices_come_back(tmp_path, array):
    write_array(tmp_path / "a.csv", array)
    assert read_array(tmp_path / "a.csv").tolist() == array


@pytest.mark.parametrize("dtype", [float, complex, np.float32, np.int16])
def test_types_of_numbers(save, dtype):
    back = read_array(save(a=np.asfortranarray(8 * A).astype(dtype)))
    assert back.dtype == np.float64 and back.flags.c_contiguous and back.flags.writeable
    assert np.array_equal(back, 8 * A)


@pytest.mark.parametrize("array", [A, A + 0j, 0 * A])
def test_sparse(tmp_path, array):
    scipy.io.savemat(tmp_path / "5.mat", {"a": scipy.sparse.csc_array(array)})
    save_73(tmp_path / "73.mat", a=scipy.sparse.csc_array(array))
    assert np.array_equal(read_array(tmp_path / "5.mat"), array)
    assert np.array_equal(read_array(tmp_path / "73.mat"), array)


def test_choosing_a_variable(save):
    assert np.array_equal(read_array(save(c=np.array(1.3), a=A)), A)
    path = save(a=A, b=2 * A.T)
    assert np.array_equal(read_array(path, "b"), 2 * A.T)
    with pytest.raises(InputError, match=r"several arrays: a \(2 x 3\), b \(3 x 2\).*--variable NAME"):
        read_array(path)
    with pytest.raises(InputError, match="no variable 'z'; it holds a"):
        read_array(path, "z")


def test_a_struct_is_not_passed_over(tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"wave": {"a": A}, "q": [0.05, 0.1]})
    with pytest.raises(InputError, match=r"several arrays: wave \(struct\)"):
        read_array(tmp_path / "a.mat")
    with pytest.raises(InputError, match="wave is of type struct"):
        read_array(tmp_path / "a.mat", "wave")


@pytest.mark.parametrize(
    ("value", "message"), [(np.nan, "not a finite"), (-np.inf, "not a finite"), (1 + 1e-20j, "not real")]
)
def test_wrong_entries(save, value, message):
    with pytest.raises(InputError, match=rf"entry \[0, 1\].*{message}"):
        read_array(save(a=np.where(A == -0.25, value, A)))


def test_cut_off_files(save):
    path = save(a=A)
    data = path.read_bytes()
    for length in [*range(0, len(data), len(data) // 12), len(data) - 1]:
        path.write_bytes(data[:length])
        with pytest.raises(InputError, match=path.name):
            read_array(path)


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (np.array([{}]), "pickle"),
        (np.array(["1"]), "type text"),
        (A > 0, "type bool"),
        (np.zeros((0, 3)), "empty array"),
        (np.zeros((2, 2, 2, 2, 2)), "5 dimensions"),
    ],
)
def test_wrong_arrays(tmp_path, array, message):
    np.save(tmp_path / "a.npy", array)
    with pytest.raises(InputError, match=message):
        read_array(tmp_path / "a.npy")


def test_huge_arrays_are_refused_from_their_headers(tmp_path):
    shape, header = (2**30, 2**10), io.BytesIO()
    np.lib.format.write_array_header_1_0(header, {"descr": "<f8", "fortran_order": False, "shape": shape})
    (tmp_path / "a.npy").write_bytes(header.getvalue())
    with zipfile.ZipFile(tmp_path / "a.npz", "w") as archive:
        archive.writestr("a.npy", header.getvalue())
    scipy.io.savemat(tmp_path / "5.mat", {"a": scipy.sparse.csc_array(shape)})
    with h5py.File(tmp_path / "73.mat", "w") as root:
        root.create_dataset("a", shape, "f8", chunks=True).attrs["MATLAB_class"] = "double"
    for path in tmp_path.iterdir():
        with pytest.raises(InputError, match="more than 33554432"):
            read_array(path)


def test_wrong_files(tmp_path):
    (tmp_path / "pickle.npy").write_bytes(pickle.dumps(A))
    with (tmp_path / "two.npy").open("wb") as file:
        np.save(file, A)
        np.save(file, A)
    with h5py.File(tmp_path / "plain.mat", "w") as root:
        root["a"] = A
    for name, variable, message in [
        ("pickle.npy", None, "a Python pickle, which is never loaded"),
        ("two.npy", None, "more data after"),
        ("two.npy", "a", "leave out --variable"),
        ("plain.mat", None, "rows cannot be told from columns"),
        ("absent.csv", None, "cannot read"),
    ]:
        with pytest.raises(InputError, match=message):
            read_array(tmp_path / name, variable)


def test_matlab_ascii(tmp_path):
    np.savetxt(tmp_path / "a.mat", A)
    assert np.array_equal(read_array(tmp_path / "a.mat"), A)


def test_version_73_has_matlabs_header_and_order(tmp_path):
    write_array(tmp_path / "a.mat", A, hdf5=True)
    assert scipy.io.matlab.matfile_version(tmp_path / "a.mat") == (2, 0)
    with h5py.File(tmp_path / "a.mat") as root:
        assert np.array_equal(root["a"], A.T)
    with pytest.raises(InputError, match="end its name in .mat"):
        write_array(tmp_path / "a.csv", A, hdf5=True)


@pytest.mark.parametrize(("suffix", "hdf5"), [(".mat", False), (".mat", True), (".npz", False)])
def test_grid_with_named_axes(tmp_path, suffix, hdf5):
    path = tmp_path / f"u{suffix}"
    write_array(path, A, name="u", axes=[np.arange(2.0), np.arange(3.0) / 2], hdf5=hdf5)
    assert np.array_equal(read_array(path, "u"), A)
    assert read_array(path, "x2").ravel().tolist() == [0, 0.5, 1]


def test_grid_as_text(tmp_path):
    write_array(tmp_path / "u.csv", A, name="u", axes=[np.arange(2.0), np.arange(3.0) / 2])
    assert (tmp_path / "u.csv").read_text().split()[:3] == ["x1,x2,u", "0.0,0.0,0.5", "0.0,0.5,-0.25"]
    with pytest.raises(InputError, match="several arrays: x1"):
        read_array(tmp_path / "u.csv")
