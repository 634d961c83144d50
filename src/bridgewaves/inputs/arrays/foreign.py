"""Recognize the formats that are not read, and tell the user the line that converts each."""

import re
from pathlib import Path
from typing import BinaryIO, Literal

from bridgewaves.inputs.arrays.variables import head_of, size_of
from bridgewaves.runtime.errors import InputError

# How each program saves a plain array, for messages.
MATLAB = "in MATLAB or Octave, `a = full(double(a)); save('-v7', 'a.mat', 'a')`"
JULIA = 'in Julia, with a plain Array, `using DelimitedFiles; writedlm("a.txt", Float64.(a))`'
PYTHON = "in Python, `numpy.save('a.npy', a)`"
MATHEMATICA = 'in Mathematica, `Export["a.csv", N[a]]`'
FORTRAN = "in Fortran, for each row i, `write(10, '(*(es25.16e3))') a(i, :)`"
_IMPORT = 'in Mathematica, `Export["a.csv", N[Import["FILE"]]]`'
_ENOUGH_RECORDS = 1000
_FORMATS = (
    (rb"version https://git-lfs", "a Git LFS pointer, not the data", "run `git lfs pull`"),
    (rb"(\.\./)*(\.git)?/annex/objects/", "a git-annex pointer, not the data", "run `git annex get FILE`"),
    (rb"(?i)\s*<(!doctype html|html)", "a web page, not the data", "download the raw file"),
    (rb"Octave-1-[LB]", "in Octave's binary format", "in Octave, `load('FILE'); save('-v7', 'a.mat')`"),
    (
        rb"\x80[\2-\5]|\(lp\d+\n|cnumpy[.\w]*\n",
        "a Python pickle, which is never loaded, since that can run any code",
        "if you trust it, in Python, `numpy.save('a.npy', pickle.load(open('FILE', 'rb')))`",
    ),
    (rb"7JL", "in the format of Julia's Serialization", f'after `a = deserialize("FILE")` {JULIA}'),
    (rb"\(\*This is a \w+( \w+)? binary dump", "in Mathematica's MX format", _IMPORT),
    (rb"8:[f\xc1\xc2A]|8C:x", "in Mathematica's WXF format", _IMPORT),
    (rb'"?1:eJ', "a string of Mathematica's Compress", f"after `a = Uncompress[...]` {MATHEMATICA}"),
    (rb"\(\* Content-type: application/vnd.wolfram", "a Mathematica notebook", MATHEMATICA),
    (
        rb"%%MatrixMarket",
        "in Matrix Market format",
        f"after `a = scipy.io.mmread('FILE')`, made dense, {PYTHON}",
    ),
    (rb"CDF[\1\2\5]", "a netCDF file", f"after `a = xarray.open_dataarray('FILE')` {PYTHON}"),
    (rb"PAR1", "a Parquet file", f"after `a = pandas.read_parquet('FILE')` {PYTHON}"),
    (rb"ARROW1", "an Arrow file", f"after `a = pandas.read_feather('FILE')` {PYTHON}"),
    (rb"RD[XA][23]\n|X\n\0\0\0", "in R's own format", "in R, `write.csv(a, 'a.csv')`"),
    (rb"\xd0\xcf\x11\xe0", "an Excel workbook or a document", "choose File > Save As > CSV"),
    (rb"(?s).{257}ustar(\x0000|  \0)", "a tar archive", "run `tar -xf FILE`, and name one file"),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", "run `unzstd FILE`"),
    (rb"7z\xbc\xaf|Rar!\x1a", "a 7z or RAR archive", "run `7z x FILE`, and name one file"),
)
"""The first bytes of each format, what such a file is, and the remedy."""


def refuse_foreign(file: BinaryIO, path: Path) -> None:
    """Raise InputError if the first bytes of a file show a format that is not read."""
    head = head_of(file)
    for mark, name, remedy in _FORMATS:
        if re.match(mark, head):
            raise InputError(f"{path} is {name}: {remedy.replace('FILE', str(path))}")
    if _has_records(file, "little") or _has_records(file, "big"):
        raise InputError(
            f"{path} is unformatted Fortran output, which records no type and no shape: {FORTRAN}"
        )


def _has_records(file: BinaryIO, order: Literal["little", "big"]) -> bool:
    """Whether the file is a chain of Fortran records, each with its length in 4 bytes before and after it.

    Unformatted Fortran output has no signature, so only this pattern lets the message name it.
    """
    start, end = 0, size_of(file)
    for _ in range(_ENOUGH_RECORDS):
        mark = file.read(4)
        if not (size := int.from_bytes(mark, order)):
            return 0 < start == end
        start += size + 8
        file.seek(start - 4)
        if file.read(4) != mark:
            return False
    return True
