"""Undo gzip, bzip2, xz and zip, within the limit on the size of a file."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO

from bridgewaves.inputs.arrays.variables import MAX_FILE_BYTES, head_of, parsing
from bridgewaves.runtime.errors import InputError

_STREAMS: dict[str, tuple[bytes, Callable[[BinaryIO], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](?:1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\0", lzma.open),
}


def unpacked(packed: BinaryIO, path: Path) -> tuple[BinaryIO, str]:
    """Return the content of a file, unpacked if it is compressed, and the suffix of that content's name.

    A .npz file is a format of its own, and stays packed. A spreadsheet, which is also a zip archive, is refused.
    """
    head = head_of(packed)
    for form, (mark, opened) in _STREAMS.items():
        if re.match(mark, head):
            with parsing(path, form), opened(packed) as file:
                return _read_within_limit(file, path), Path(path.stem).suffix.lower() or path.suffix.lower()
    if head.startswith(b"PK\3\4"):
        with parsing(path, "zip"), zipfile.ZipFile(packed) as archive:
            names = [name for name in archive.namelist() if not re.search(r"^__MACOSX/|/$|\.DS_Store", name)]
            if {"[Content_Types].xml", "mimetype"} & set(names):
                raise InputError(f"{path} is a spreadsheet or a document: choose File > Save As > CSV")
            if all(name.endswith(".npy") for name in names):
                return packed, ".npz"
            if len(names) > 1:
                raise InputError(f"{path} is a zip archive of {len(names)} files: `unzip` it, and name one")
            try:
                file = archive.open(names[0])
            except RuntimeError:  # NotImplementedError is one
                raise InputError(
                    f"{path} is a zip archive with a password or a rare method: `unzip` it"
                ) from None
            with file:
                return _read_within_limit(file, path), Path(names[0]).suffix.lower()
    return packed, path.suffix.lower()


def _read_within_limit(file: Any, path: Path) -> BinaryIO:
    """Read a stream into memory. Raises InputError as soon as it exceeds the limit on the size of a file.

    A small compressed file could otherwise fill the memory.
    """
    data = io.BytesIO()
    while chunk := file.read(1 << 20):
        data.write(chunk)
        if data.tell() > MAX_FILE_BYTES:
            raise InputError(f"{path} unpacks to more than the limit of {MAX_FILE_BYTES >> 20} MiB")
    return data
