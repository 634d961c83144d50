"""Tell the forms of text apart: Octave's format, brackets, a prompt's display, or a table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

from numpy.typing import NDArray

from bridgewaves.inputs.arrays.bulk import split_bulk
from bridgewaves.inputs.arrays.cells import refuse_elision, respelled
from bridgewaves.inputs.arrays.columns import declared_columns, open_columns
from bridgewaves.inputs.arrays.delimited import read_delimited, read_long
from bridgewaves.inputs.arrays.displays import is_display, read_display
from bridgewaves.inputs.arrays.foreign import FORTRAN, PYTHON
from bridgewaves.inputs.arrays.literals import is_literal, open_literal
from bridgewaves.inputs.arrays.octave import is_octave, open_octave
from bridgewaves.inputs.arrays.variables import UNNAMED, Variables, size_of
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import decode

MAX_TEXT_BYTES = 2**26  # an entry takes two bytes at least, so this keeps to the limit on entries
MAX_TABLE_BYTES = 2**27  # for a table of plain numbers, which NumPy reads
_CONTROLS = [chr(code) for code in (*range(0x07), *range(0x0E, 0x1A))]
_COMMENT = r"""(?im)^[ \t"']*(?:[#%!]+|//) *{} *[:=](.*)"""


def open_text(file: BinaryIO, path: Path, unknowns: Sequence[str]) -> Variables:
    """Return the arrays of a text file, with what its comments say of them. A column may be named as an unknown."""
    too_large = InputError(
        f"{path} is larger than the limit of {MAX_TEXT_BYTES >> 20} MiB for text, "
        f"or {MAX_TABLE_BYTES >> 20} MiB for a table of plain numbers"
    )
    size = size_of(file)
    if size > MAX_TABLE_BYTES:
        raise too_large
    text = _decoded(file.read(), path)
    variables = _long_table(text, path, unknowns)
    if variables:
        return variables
    if size > MAX_TEXT_BYTES:
        raise too_large
    return _with_comments(_any_form(text, path, unknowns), text, unknowns)


def _comment(text: str, key: str) -> str | None:
    """Return what follows `# key:` in the text, if it has such a line."""
    comment = re.search(_COMMENT.format(key), text)
    return comment[1].strip(" \t,;\"'") if comment else None


def _with_comments(variables: Variables, text: str, unknowns: Sequence[str]) -> Variables:
    """Add what the comments of the text say of its arrays.

    The comments are `# columns:`, `# window:` and `# symmetry:`. A text has no other place for these facts.
    """
    if UNNAMED in variables.headers and (columns := _comment(text, "columns")):
        variables = declared_columns(columns, variables, unknowns) or variables
    return replace(
        variables, window=_comment(text, "window"), symmetry=_comment(text, "symmetry"), is_text=True
    )


def _long_table(text: str, path: Path, unknowns: Sequence[str]) -> Variables | None:
    """Read a long table by the quick way of bulk.py. Returns None if the text is not of that kind."""
    if not (split := split_bulk(text)):
        return None
    head, bulk = respelled(split[0]), split[1]
    if is_octave(head) or is_display(head) or is_literal(head):
        return None
    refuse_elision(head, path)
    variables = open_columns(head, path, unknowns, bulk)
    if not open_columns(head, path, unknowns) and (array := read_long(head, path, bulk)) is not None:
        variables = Variables.unnamed(path, lambda: array)
    return variables and _with_comments(variables, head, unknowns)


def _any_form(text: str, path: Path, unknowns: Sequence[str]) -> Variables:
    """Read a text of any form, cell by cell."""
    if is_octave(text):
        return open_octave(text, path)
    text = respelled(text)
    display = is_display(text)
    if not display and is_literal(text):
        return open_literal(text, path)

    def load() -> NDArray[Any]:
        refuse_elision(text, path)
        return read_display(text, path) if display else read_delimited(text, path)

    return open_columns(text, path, unknowns) or Variables.unnamed(path, load)


def _decoded(data: bytes, path: Path) -> str:
    """Return the text of a file in any encoding. Raises InputError if the bytes are not text."""
    try:
        text = decode(data, path)
    except InputError:
        # A legacy code page. Which one does not matter: no byte beyond ASCII becomes part of a number.
        text = decode(data.decode("ascii", "replace").encode(), path) if b"\0" not in data else "\0"
    if any(code in text for code in _CONTROLS) or not re.search(r"[\n -~]", text):
        raise InputError(
            f"{path} is not text, nor in a known binary format. Raw numbers, as from `tofile`, `fwrite` or a Fortran "
            f"stream, record no type and no shape: {PYTHON}; {FORTRAN}"
        )
    return text
