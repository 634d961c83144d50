"""Split the text of a table into rows of cells, and tell numbers from words.

A cell may hold a number as any common program writes it: -1.5e-3, −1,5E-03, -1.5D-03, -1.5*^-3, 0.5+0i or (0.5+0j).
Blank lines are skipped, and so are comments after #, %, ! or //. Cells may be quoted, and a line may end in a
separator.
"""

import csv
import re
from pathlib import Path
from typing import NamedTuple

from bridgewaves.inputs.arrays.foreign import JULIA, MATHEMATICA, PYTHON
from bridgewaves.runtime.errors import InputError

_LOOKALIKES = str.maketrans(dict.fromkeys("\u2212\u2013\u2010\u2011", "-") | dict.fromkeys("\xa0\u202f", " "))
# Exponents: e-5, Fortran's D-05 and its bare -100, Mathematica's *^-5.
_UNSIGNED = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:(?:[ed]|\*\^)[+-]?\d+|(?<=[.,\d]{4})[+-]\d{3}(?![\d.,ij]))?"
_NUMBER = re.compile(rf"([+-]?{_UNSIGNED})(?:(?:\+|\+?(-))({_UNSIGNED})(?:im|i|j))?", re.I | re.A)
_ZERO = re.compile(r"[+-]?0(?:\.0*)?j")  # how Python prints the complex number 0
_EXPONENT = re.compile(r"[dD]|\*\^|(?<=[\d.])(?=[+-])")
_SPACED_IMAGINARY = re.compile(rf"(?<=[\d.]) +([+-]) *(?={_UNSIGNED}[ij])", re.I)
_SPREADSHEET_ERROR = r"#(?:N/A|NV|[A-Z/0]+[!?]|#+(?=[,;\t].*\d))"
_COMMENT = re.compile(rf'^"?(?!{_SPREADSHEET_ERROR})(?:[#%!]|//).*|(?<=\d) +[#%!] .*|^[-=]{{3,}}$')
_MISSING = re.compile(
    rf"\(?[+-]?(?:nan|inf|infinity|na|n/a|null|none|missing)\b.*|{_SPREADSHEET_ERROR}", re.I
)
"""A mark for a missing or infinite value."""
_MISTYPED = re.compile(r"\W*\w?\d*[.,]\d.*|\W*\d(?!.*[^\W\d]{3}).*")
"""A cell that looks too much like a number to be a word of a title."""
_FORTRAN = r"[+-]?\d*\.\d*(?:[ED][+-]\d+)?"
_SPELLINGS = (
    (r"(?m)^```\w*$", ""),  # the fence of pasted Markdown
    (r"\b(?:np|numpy)\.(?:float|int|complex|longdouble)\d*\('?([^()']*)'?\)", r"\1"),
    (r"(?<=[\d.])`{1,2}[\d.]*", ""),  # Mathematica's mark of precision
    (r"(?<=[\d.]) ([+-]) ([\d.]+(?:\*\^-?\d+)?)[* ]I\b", r"\1\2j"),
    (r"(?<=\.\d)(\d*)f(?=-?\d)", r"\1e"),  # Julia's single precision
    (rf"\( *({_FORTRAN}),(?:  +)?({_FORTRAN}) *\)", r"\1+\2j"),
)
"""Patterns, each with its replacement. The last is Fortran's complex number (1.0,2.0)."""
_ELISION = re.compile(r"(?<![\w.])\.\.\.|(?<=\d)\.\.\.|[…⋮⋱⋯]|<< ?\d+ ?>>|«\d+»|\bSkeleton\[")
"""What a prompt prints in place of the entries that it leaves out."""
_DECIMAL_COMMA = re.compile(r"[+-]?\d+(?:,\d+)?(?:[eEdD][+-]?\d+)?")


class Row(NamedTuple):
    """The cells of a line, without the empty ones at its end."""

    line: int
    cells: list[str]


def parse_number(cell: str) -> complex | None:
    """Return the value of a cell, each part rounded to the nearest double, or None if it is no number."""
    if cell.startswith("(") and cell.endswith("j)"):
        cell = cell[1:-1]
    match = _NUMBER.fullmatch(cell)
    if match is None:
        return 0j if _ZERO.fullmatch(cell) else None
    real, minus, imaginary = match.groups("")
    return complex(_double(real), _double(minus + imaginary) if imaginary else 0.0)


def respelled(text: str) -> str:
    """Spell the numbers of NumPy, Mathematica, Julia and Fortran as `parse_number` reads them."""
    text = text.translate(_LOOKALIKES).rstrip("\x1a")
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text)
    return text


def without_complex_gaps(text: str) -> str:
    """Return the text without the spaces inside complex numbers such as 1 + 2i, so that each is one cell."""
    return _SPACED_IMAGINARY.sub(r"\1", text)


def refuse_elision(text: str, path: Path) -> None:
    """Refuse a printed array that leaves entries out. Dots in a title or a comment are no such mark.

    Read as it stands, it would be a smaller array with its entries in the wrong places.
    """
    may_elide = "..." in text or "<<" in text or "[" in text or not text.isascii()
    for line in text.split("\n") if may_elide else ():
        line = _COMMENT.sub("", line.strip())
        if (mark := _ELISION.search(line)) and not re.search(r"[^\W\d]{3}", line[: mark.start()]):
            raise InputError(
                f"{path} is a shortened display, in which {mark[0]!r} stands for entries that were left out. "
                f"Save the array itself: {PYTHON}; {JULIA}; {MATHEMATICA}"
            )


def is_word(cell: str) -> bool:
    """Whether a cell is text, and not a number, a mistyped number or a mark for a missing one.

    Lines of words above a table are skipped as titles, so a damaged number must not pass for a word.
    """
    if _MISSING.fullmatch(cell) or _MISTYPED.fullmatch(cell):
        return False
    return any(character.isalpha() or character in "=:" for character in cell)


def split_rows(text: str, path: Path) -> list[Row]:
    """Return the rows that are neither blank nor comments."""
    lines = {
        number: without_complex_gaps(_COMMENT.sub("", line.strip(" ")))
        for number, line in enumerate(text.split("\n"), 1)
    }
    separator = _separator(lines, path)
    rows = []
    for number, line in lines.items():
        line = line.rstrip(",; \t")
        if separator == " ":
            line = " ".join(line.split())
        try:
            cells = list(map(str.strip, next(csv.reader([line], delimiter=separator, skipinitialspace=True))))
        except csv.Error as error:
            raise InputError(f"{path}, line {number}: {error}: save the table again as CSV") from None
        while len(cells) > 1 and not cells[-1]:
            cells.pop()
        if any(cells) or line == '""':  # pandas writes "" for a missing value in a single column
            rows.append(Row(number, cells))
    return rows


def _double(text: str) -> float:
    """Return the nearest double to a real number that has any decimal mark and any form of exponent."""
    return float(_EXPONENT.sub("e", text.replace(",", ".")))


def _separator(lines: dict[int, str], path: Path) -> str:
    """Return the character between the cells, judged by the lines that have no words.

    Raises InputError if a comma could as well be a decimal mark.
    """
    trimmed = {number: line.rstrip(",; \t") for number, line in lines.items()}
    filled = {number: line for number, line in trimmed.items() if re.search(r"\d", line)}
    numeric = {n: line for n, line in filled.items() if not re.search(r"[^\W\deEdDijm]", line)} or filled
    body = re.sub(r'"[^"\n]*"', "0.0", "\n".join(numeric.values()))
    for separator in ";|":
        if separator in body:
            return separator
    if "\t" in body and not re.search(r",\s|\d +[-+.\d]", body):
        return "\t"
    if "," not in body:
        return " "
    if not all(_DECIMAL_COMMA.fullmatch(token) for token in body.split()):
        return ","
    if re.search(r"\d +[-+\d]|,0\d", body):  # as in "0,5 0,25" or "0,05"
        return " "
    number, line = next((number, line) for number, line in numeric.items() if "," in line)
    raise InputError(
        f"{path}, line {number}: {line!r} may be one number with a decimal comma, or two numbers: "
        "write the numbers with decimal points"
    )
