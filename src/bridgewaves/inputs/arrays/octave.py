"""Read Octave's own text format, which is what its `save` writes by default."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridgewaves.inputs.arrays.foreign import MATLAB
from bridgewaves.inputs.arrays.variables import NUMBERS, TEXT, Header, Variables, parsing
from bridgewaves.runtime.errors import InputError

_START = re.compile(r"^[#%] name: (\S+)\s*\n[#%] type: (?:global )?(.*\S)", re.M)
_NUMERIC = re.compile(r"(?:float |sparse |u?int\d+ )?(?:complex )?(?:matrix|scalar)")


@dataclass(frozen=True)
class _Variable:
    """One variable of the file: its name, Octave's word for its type, and the text that follows those two lines."""

    name: str
    kind: str
    body: str

    def field(self, key: str) -> int | None:
        """Return the number in a line such as `# rows: 3`, if there is one."""
        found = re.search(rf"^[#%] {key}: (\d+)", self.body, re.M)
        return int(found[1]) if found else None

    @property
    def lines(self) -> list[list[str]]:
        """The words of each line that is neither blank nor a comment."""
        return [
            words for line in self.body.split("\n") if (words := line.split()) and words[0][0] not in "#%"
        ]

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that the variable declares. A single number declares none."""
        if self.field("ndims"):
            return tuple(map(int, self.lines[0]))
        rows, columns = self.field("rows"), self.field("columns")
        return (1, 1) if rows is None or columns is None else (rows, columns)

    @property
    def members(self) -> int:
        """How many of the variables that follow are parts of this one.

        `_outermost` skips so many, lest a field of a struct be taken for a variable of the file.
        """
        if self.kind == "cell":
            return math.prod(self.shape)
        return 0 if "string" in self.kind else self.field("length") or 0

    @property
    def header(self) -> Header:
        """Its shape and kind, in the terms that all formats share."""
        if _NUMERIC.fullmatch(self.kind):
            return Header(self.shape, NUMBERS)
        return Header((), TEXT if "string" in self.kind else self.kind)

    def rows(self, path: Path) -> list[list[str]]:
        """Return the words of each line of numbers. Raises InputError unless they are as many as declared."""
        count, width = self.shape[:2]
        lines, what = self.lines, "rows"
        if self.field("ndims"):
            lines, count, width, what = lines[1:], math.prod(self.shape), 1, "entries"
        elif (entries := self.field("nnz")) is not None:
            count, width, what = entries, 3, "entries"
        if width and len(lines) != count:
            raise InputError(
                f"{path}: Octave's header declares {count} {what} for {self.name}, but there are {len(lines)}: "
                "the file is cut off or edited, so save or copy it again"
            )
        if any(len(line) != width for line in lines):
            raise InputError(
                f"{path}: a row of {self.name} has not the {width} numbers that Octave's header declares"
            )
        return lines


def is_octave(text: str) -> bool:
    """Whether the text declares a variable by the lines `# name:` and `# type:`."""
    return bool(_START.search(text))


def open_octave(text: str, path: Path) -> Variables:
    """Return the variables of a file. Raises InputError if any array in it is cut off."""
    parts = _START.split(text)[1:]
    with parsing(path, "valid Octave"):
        found = {each.name: each for each in _outermost(map(_Variable, parts[::3], parts[1::3], parts[2::3]))}
        headers = {name: each.header for name, each in found.items()}
        rows = {name: found[name].rows(path) for name, header in headers.items() if header.kind == NUMBERS}
        if not text.rstrip(" ").endswith("\n"):
            raise InputError(
                f"{path} ends inside a line, unlike Octave's files: if it is not cut off, end the line"
            )

    def load(name: str) -> NDArray[Any]:
        with parsing(path, "valid Octave"):
            return _array(found[name], rows[name])

    return Variables(path, headers, load, MATLAB)


def _array(variable: _Variable, rows: list[list[str]]) -> NDArray[Any]:
    """Return a variable's numbers. A sparse matrix has a line for each entry: its row, its column and its value."""
    if variable.field("nnz") is None:
        values = np.array([_number(word) for row in rows for word in row])
        return values.reshape(variable.shape, order="F" if variable.field("ndims") else "C")
    array = np.zeros(variable.shape, complex)
    for i, j, value in rows:
        array.flat[np.ravel_multi_index((int(i) - 1, int(j) - 1), array.shape)] = _number(value)
    return array


def _outermost(variables: Iterator[_Variable]) -> Iterator[_Variable]:
    """Yield the variables that are not members of a cell or a struct, which the file lists after their holder."""
    inner = 0
    for each in variables:
        if not inner:
            yield each
        inner = max(inner - 1, 0) + each.members


def _number(word: str) -> complex:
    """Read 1.5 or (1.5,0). NA is Octave's missing value."""
    return complex(*(float("nan" if part == "NA" else part) for part in word.strip("()").split(",")))
