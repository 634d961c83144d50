"""Binary files of other programs, compressed files, and formats that are only named."""

import bz2
import gzip
import io
import lzma
import pickle
import struct
import tarfile
import zipfile
import zlib

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from arrays import read_array

from bridgewaves.inputs.arrays import packed
from bridgewaves.inputs.arrays.formats import SUFFIXES, write_array
from bridgewaves.runtime.errors import InputError

A = np.array([[0.5, -0.25, 0.0], [1.5, 0.0, -0.125]])


def saved(save):
    save(file := io.BytesIO())
    return file.getvalue()


def zipped(*members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for member in members:
            archive.writestr(*member)
    return file.getvalue()


def tarred(file):
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.csv"))


def element(kind, content):
    """A data element of a MAT-file."""
    if len(content) <= 4:
        return struct.pack("<2H4s", kind, len(content), content)
    return struct.pack("<2I", kind, len(content)) + content + bytes(-len(content) % 8 * (kind != 15))


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("form", ["gz", "bz2", "xz", "zip"])
def test_compressed(tmp_path, suffix, form):
    write_array(path := tmp_path / f"a{suffix}", A)
    pack = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress}.get(form)
    data = pack(path.read_bytes()) if pack else zipped((path.name, path.read_bytes()), ("__MACOSX/._a", ""))
    (path := tmp_path / f"a{suffix}.{form}").write_bytes(data)
    assert np.array_equal(read_array(path), A)
    path.write_bytes(data[:-5])
    with pytest.raises(InputError, match="cut off"):
        read_array(path)


def test_unpacking_stops_at_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(packed, "MAX_FILE_BYTES", 1000)
    (tmp_path / "a.gz").write_bytes(gzip.compress(b"0.5\n" * 1000))
    with pytest.raises(InputError, match="unpacks to more"):
        read_array(tmp_path / "a.gz")


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_the_content_decides_the_format(tmp_path, suffix):
    write_array(tmp_path / f"a{suffix}", A)
    assert np.array_equal(read_array((tmp_path / f"a{suffix}").rename(tmp_path / "fort.10")), A)


@pytest.mark.parametrize("compressed", [False, True])
def test_matlab_objects_beside_the_array(tmp_path, compressed):
    def opaque(name, kind):
        words = b"".join(element(1, word) for word in (name, b"MCOS", kind))
        whole = element(14, element(6, struct.pack("<2I", 17, 0)) + words + element(14, bytes(48)))
        return element(15, zlib.compress(whole)) if compressed else whole

    data = saved(lambda file: scipy.io.savemat(file, {"a": A}, do_compression=compressed))
    data = data[:128] + opaque(b"remark", b"string") + data[128:] + opaque(b"s", b"string")
    (path := tmp_path / "a.mat").write_bytes(data)
    assert np.array_equal(read_array(path), A)
    path.write_bytes(data + opaque(b"t", b"table"))
    assert np.array_equal(read_array(path, "a"), A)
    with pytest.raises(InputError, match="t is of type table.*save"):
        read_array(path, "t")


def test_julia(tmp_path):
    with h5py.File(path := tmp_path / "a.jld2", "w", userblock_size=512) as root:
        root["_types/00000001"] = np.dtype([("re", "f8"), ("im", "f8")])
        root.create_dataset("a", data=A.T, compression="gzip")
        root["run/z"] = np.rec.fromarrays([A.T, 0 * A.T], names="re,im")
        root.create_dataset("own", (), [("space", "i8"), ("coefficients", h5py.ref_dtype)])
        root["note"] = "one peak"
        root.create_dataset("odd", (3,), "f8", compression=32015, allow_unknown_filter=True)
    assert np.array_equal(read_array(path, "a"), A) and np.array_equal(read_array(path, "run/z"), A)
    for name, message in [("own", "of type struct.*writedlm"), ("odd", "plug-in"), (None, r"note \(text\)")]:
        with pytest.raises(InputError, match=message):
            read_array(path, name)


def test_other_hdf5(tmp_path):
    with h5py.File(path := tmp_path / "a.h5", "w") as root:
        root["vector"] = A[0]
        root["a/type"], root["a/value"] = np.bytes_("matrix"), A.T
        root["a"].attrs["OCTAVE_NEW_FORMAT"] = 1
    assert np.array_equal(read_array(path, "a"), A) and np.array_equal(read_array(path, "vector"), A[0])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"version https://git-lfs.github.com/spec/v1\nsize 12\n", "Git LFS pointer.*git lfs pull"),
        (b"\n<!DOCTYPE html>\n", "web page"),
        (b"Octave-1-L\0\1\0\0\0a", "Octave's binary format.*-v7"),
        (b"7JL\x1a\4\0\0\0", "Serialization.*writedlm"),
        (b"(*This is a Wolfram Language binary dump file.*)", "MX format.*Export"),
        (b"8:\xc1#\1\2", "WXF"),
        (struct.pack("<3i", 4, 6, 4) + struct.pack("<i6di", 48, *A.flat, 48), "unformatted Fortran.*write"),
        (struct.pack(">i6di", 48, *A.flat, 48), "unformatted Fortran"),
        *((pickle.dumps(A, protocol), "pickle") for protocol in (0, 2, 5)),
        (A.tobytes(), "Raw numbers"),
        (zipped(("[Content_Types].xml", ""), ("xl/workbook.xml", "")), "spreadsheet.*CSV"),
        (zipped(("a.csv", "1"), ("b.csv", "2")), "zip archive of 2 files"),
        (saved(tarred), "tar archive"),
        (saved(lambda file: scipy.io.mmwrite(file, A)), "Matrix Market"),
        (saved(lambda file: scipy.sparse.save_npz(file, scipy.sparse.csr_array(A))), "load_npz"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_is_not_read_is_named(tmp_path, data, message):
    (tmp_path / "a.dat").write_bytes(data)
    with pytest.raises(InputError, match=message) as refusal:
        read_array(tmp_path / "a.dat")
    assert "damaged" not in str(refusal.value)
