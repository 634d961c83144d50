"""Read text however an editor saved it, and write files without losing any.

Every file that a command writes goes through `replacing`, which keeps the rule of docs/using/files.md.
"""

import codecs
import os
import re
import reprlib
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bridgewaves.runtime.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_JSON_OBJECT = re.compile(rb"[\s\0\xef\xbb\xbf\xff\xfe]*\{")
"""An opening brace after white space and any byte-order mark, in UTF-8, UTF-16 or UTF-32."""
_CERTIFICATE_KEYS = (rb'"format"\s*:', rb'"statement"\s*:')


def as_path(path: object) -> Path:
    """Return a string or a path-like object as a Path. Raises InputError for anything that cannot name a file."""
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    if not isinstance(name, str) or "\0" in name:
        raise InputError(f"{reprlib.repr(path)} is not the name of a file")
    return Path(name)


def printable(text: str) -> str:
    """Return the text with control characters escaped, so that a file's name or content cannot steer a terminal."""
    return "".join(x if x.isprintable() else ascii(x)[1:-1] for x in text)


def read_bytes(path: Path, limit: int) -> bytes:
    """Return the content of a file. Raises InputError if it cannot be read, or has more than `limit` bytes."""
    try:
        if path.stat().st_size <= limit:
            data = bytearray()
            with path.open("rb") as file:  # a pipe does not tell its size
                while len(data) <= limit and (chunk := file.read(1 << 20)):
                    data += chunk
            if len(data) <= limit:
                return bytes(data)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    raise InputError(f"{path} is larger than the limit of {limit >> 20} MiB")


def decode(data: bytes, path: Path) -> str:
    """Return the text of these bytes, with Unix line ends. `path` names their file in an error.

    They may be UTF-8, UTF-16 or, if a byte-order mark says so, UTF-32.
    """
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(
            f"{path} is not {encoding.upper()} text (byte {error.start}): save it as UTF-8"
        ) from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: Path, limit: int) -> str:
    """Return the text of a file of at most `limit` bytes."""
    return decode(read_bytes(path, limit), path)


def holds_certificate(path: Path) -> bool:
    """Whether a file is meant as a certificate, whatever its name: a JSON object with a format and a statement.

    It need not be valid. One that is damaged, or of a later format, is still someone's proof.
    """
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with path.open("rb") as file:
        if not _JSON_OBJECT.match(start := file.read(4096)):
            return False
        content = (start + file.read()).replace(b"\0", b"")  # UTF-16 and UTF-32 pad ASCII with zeros
    return all(re.search(key, content) for key in _CERTIFICATE_KEYS)


def protect_certificate(path: Path) -> None:
    """Raise InputError if `path` holds a certificate. Call it before long work that ends in another kind of file."""
    if holds_certificate(path):
        raise InputError(
            f"cannot write {path}: it is a certificate, which only a certificate may replace; give another name"
        )


def writable(path: Path) -> Path:
    """Return the file that writing to `path` would replace, after following links.

    Raises InputError for a folder, a device, or a place where the user may not write.
    """
    target = Path(os.path.realpath(path))
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"cannot write {path}: it is a folder or a device; give the name of a file")
    folder = next(parent for parent in target.parents if os.path.exists(parent))
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"cannot write {path}: {folder} is not a folder that you may write to")
    return target


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path to write to. If the block succeeds, that file takes the place of `path` in one step.

    An earlier file passes on its permissions. It stays as it was if the block fails, and also if it is a certificate
    and the new file is none: that raises InputError.
    """
    target = writable(path)
    scratch = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            with scratch.open("rb+") as file:
                os.fsync(file.fileno())
            if target.exists():
                if not holds_certificate(scratch):
                    protect_certificate(path)
                scratch.chmod(target.stat().st_mode)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text with Unix line ends, whole or not at all."""
    with replacing(path) as scratch:
        scratch.write_bytes(text.encode())
