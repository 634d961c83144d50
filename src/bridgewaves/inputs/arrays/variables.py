"""What all formats share: a file is a set of variables, each known by its header before its data are read.

So a file that declares a huge array is refused before it fills the memory, and only the chosen array is loaded.
"""

import io
import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from bridgewaves.runtime.errors import InputError

MAX_ENTRIES = 2**25
MAX_FILE_BYTES = 2**30
NUMBERS = "numbers"
TEXT = "text"
UNNAMED = ""
_HEAD = 1024  # bytes, within which every format shows its mark


@dataclass(frozen=True)
class Header:
    """What a file declares about a variable. `kind` is NUMBERS, TEXT or the name of another type."""

    shape: tuple[int, ...]
    kind: str

    def __str__(self) -> str:
        return " x ".join(map(str, self.shape or (1,))) if self.kind == NUMBERS else self.kind

    @property
    def is_remark(self) -> bool:
        """Whether this is a string or a single number, such as a speed saved beside the coefficients.

        Such a variable does not count when the file's only array is sought.
        """
        return self.kind == TEXT or (self.kind == NUMBERS and math.prod(self.shape) == 1)

    @property
    def squeezed(self) -> tuple[int, ...]:
        """The shape, with a single row or column counted as a vector.

        MATLAB has no vectors, only matrices, so shapes are compared in this form.
        """
        return tuple(size for size in self.shape if size != 1)

    def check(self, where: str, remedy: str = "") -> None:
        """Raise InputError unless this can be an array of coefficients. `where` names it in the message."""
        if self.kind != NUMBERS:
            raise InputError(
                f"{where} is of type {self.kind}, not an array of numbers: "
                "save the coefficients as a plain array of doubles, in a variable of their own"
                + (f"; {remedy}" if remedy else "")
            )
        if not 1 <= len(self.shape) <= 4:
            raise InputError(
                f"{where} has {len(self.shape)} dimensions: save an array with 1, 2 or 3, or a system's with 4"
            )
        if min(self.shape) < 1:
            raise InputError(f"{where} is an empty array ({self}): save the coefficients again")
        if math.prod(self.shape) > MAX_ENTRIES:
            raise InputError(f"{where} declares {self} entries, more than {MAX_ENTRIES}: save fewer modes")


@dataclass(frozen=True)
class Variables:
    """The content of an open file. `load` gives a variable's numbers, indexed as in the program that saved them."""

    path: Path
    headers: Mapping[str, Header]
    load: Callable[[str], NDArray[Any]]
    remedy: str = ""
    """How that program saves a plain array."""
    window: str | None = None
    """What follows `# window:` in a text."""
    is_ordered: bool = True
    """Whether rows can be told from columns."""
    symmetry: str | None = None
    """What follows `# symmetry:` in a text."""
    is_text: bool = False
    """Whether the file is a text, to which the user can add a comment."""

    @classmethod
    def unnamed(cls, path: Path, load: Callable[[], NDArray[Any]]) -> "Variables":
        """Return the content of a file that is one array without a name. `load` must check the array's size itself."""
        return cls(path, {UNNAMED: Header((), NUMBERS)}, lambda _: load())

    def choose(self, variable: str | None) -> str:
        """Return the name of the variable asked for, or else of the only array."""
        path, headers = self.path, self.headers
        if not headers:
            raise InputError(f"{path} holds no variables: save the coefficients again")
        if variable is not None and UNNAMED in headers:
            raise InputError(f"{path} holds one array, which has no name: leave out --variable {variable}")
        listing = ", ".join(f"{name} ({header})" for name, header in headers.items())
        if variable is None:
            names = [name for name, header in headers.items() if not header.is_remark] or list(headers)
            if len(names) > 1:
                raise InputError(f"{path} holds several arrays: {listing}. Choose one with --variable NAME")
            return names[0]
        if variable not in headers:
            raise InputError(
                f"{path} has no variable {variable!r}; it holds {listing}. Choose one with --variable NAME"
            )
        return variable

    def number(self, name: str) -> float | None:
        """Return the value of a variable that is a single number; None if it is anything else, or absent.

        It reads what a file says beside its array, such as the half width L1.
        """
        header = self.headers.get(name)
        if header and header.kind == NUMBERS and not header.squeezed:
            return _real(np.ravel(self.load(name)), self.path).item()
        return None

    def array(self, name: str, *, any_order: bool = False) -> NDArray[np.float64]:
        """Return a variable as finite doubles, in C order.

        A matrix whose rows cannot be told from its columns is refused, unless the caller can take it in
        `any_order`.
        """
        header = self.headers[name]
        if name != UNNAMED:
            header.check(f"{self.path}: {name}", self.remedy)
        if not (self.is_ordered or any_order or len(header.squeezed) < 2):
            raise InputError(
                f"{self.path} is HDF5 from an unknown program, so rows cannot be told from columns: "
                f"after `a = h5py.File('{self.path}')['{name}'][()]` {self.remedy}, "
                "with a.T if Julia, MATLAB or Fortran wrote it"
            )
        return _real(self.load(name), self.path)


def _real(array: NDArray[Any], path: Path) -> NDArray[np.float64]:
    """Convert to doubles. Even a tiny imaginary part is refused: a proof may be about these very numbers."""
    with np.errstate(all="ignore"):
        real = np.array(array.real, dtype=np.float64, order="C")
    for wrong, cause, mend in (
        (~np.isfinite(real), "is not a finite double", "check the computation that made the file"),
        (array.imag != 0, "is not real", "if the imaginary part is rounding error, save the real part alone"),
    ):
        if wrong.any():
            index = np.unravel_index(wrong.argmax(), wrong.shape)
            raise InputError(
                f"{path}: entry [{', '.join(map(str, index))}] (counted from 0) {cause}, "
                f"it is {array[index]}: {mend}"
            )
    return real


def head_of(file: BinaryIO) -> bytes:
    """Return the first bytes, by which the format is recognized, and rewind."""
    file.seek(0)
    head = file.read(_HEAD)
    file.seek(0)
    return head


def size_of(file: BinaryIO) -> int:
    """Return the number of bytes, and rewind."""
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    return size


@contextmanager
def parsing(path: Path, form: str) -> Iterator[None]:
    """Turn a library's failure on a damaged file, which can be of nearly any type, into an InputError."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"{path} is cut off, damaged or no {form} file ({error}): save or copy it again"
        ) from None
