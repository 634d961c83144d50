"""The values that the keys of an entry may have, each by itself."""

import re
from fractions import Fraction
from numbers import Number
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, ByteSize, Field, PlainValidator

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.schema import MAX_INDEX, MAX_ORDER
from bridgewaves.certificate.validation import Model, Real
from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.inputs.entries.formula import side_by_side
from bridgewaves.numerics.curve import Point
from bridgewaves.problem.exact import Frequency
from bridgewaves.problem.names import read_names
from bridgewaves.problem.system import equation_text
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import as_path

COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
FAMILIES = (*(f"{count}-peak" for count in COUNTS), "one-two-peak")
GRID = "grid"
"""The guess that says that the file in `from` holds values, whether or not it names its axes."""
ROUTES = ("envelope", "bump", "flip")
"""The built-in guesses."""
GUESSES = (*ROUTES, GRID)
DEFAULT_NU = Fraction("1.0000001")
_MAX_TERMS = 32


def comma_refused(number: str) -> InputError:
    """Return the refusal of a comma between two digits, which may be a decimal comma or may part two numbers."""
    return InputError(
        f"the comma in {number[:40]!r} is ambiguous: write a decimal point, as in 40.5, "
        "and put a space between two numbers"
    )


def _text(value: object) -> object:
    """A Python number means the decimal that it prints as, and a certificate's half width its exact text."""
    if isinstance(value, str) and re.search("[0-9],[0-9]", value):
        raise comma_refused(value)
    return str(value) if isinstance(value, Number | Frequency) and not isinstance(value, bool) else value


def _moderate(x: Fraction) -> Fraction:
    """Refuse a number that could overflow a double in the search."""
    if not abs(x) <= 10**30:
        raise InputError("it must be at most 1e30 in size")
    return x


def _listed(value: object) -> object:
    """One value stands for a list that holds it."""
    return [value] if isinstance(value, str | Number | Frequency) else value


def _with_unit(value: object) -> object:
    """A bare number is in GiB, and G and M are read as schedulers read them."""
    if isinstance(value, ByteSize):
        return value
    text = _text(value)
    if not isinstance(text, str) or not re.fullmatch(r"[0-9]*\.?[0-9]{1,20} ?[A-Za-z]*", text):
        raise InputError("write it like 4GiB or 500MB")
    if text[-1].isdigit():
        return f"{text}GiB"
    return f"{text}iB" if text[-1] in "GMgm" else text


def _guess(value: object) -> object:
    """Return a guess as text, a function or a grid. A list has one formula, or one function, for each unknown."""
    if isinstance(value, list | tuple) and value:
        if all(isinstance(item, str) for item in value):
            value = "; ".join(value)
        elif all(map(callable, value)):
            return value[0] if len(value) == 1 else side_by_side(value)
    if isinstance(value, str | Number):
        return " ".join(str(value).split())
    if isinstance(value, Grid) or callable(value):
        return value
    if not hasattr(value, "__array__"):
        raise InputError("it must be a formula or a file; in Python also a function, or an array of values")
    return Grid.of(value.__array__())


def _source(value: object) -> Path | Certificate | Point | None:
    """A file, or from Python a certificate or a point of a curve itself."""
    return value if isinstance(value, Certificate | Point | None) else as_path(value)


Text = Annotated[str, BeforeValidator(_text)]
Exact = Annotated[Real, BeforeValidator(_text), AfterValidator(_moderate)]
Box = Annotated[tuple[Annotated[int, Field(ge=0, le=MAX_INDEX)], ...], BeforeValidator(_listed)]
Texts = Annotated[tuple[Text, ...], BeforeValidator(_listed)]
Exacts = Annotated[tuple[Exact, ...], Field(min_length=1, max_length=_MAX_TERMS), BeforeValidator(_listed)]
Equation = Annotated[str, BeforeValidator(equation_text)]
Names = Annotated[tuple[str, ...], BeforeValidator(lambda value: read_names(value, "it"))]
Guess = Annotated[Any, PlainValidator(_guess)]
Source = Annotated[Any, PlainValidator(_source)]
Memory = Annotated[ByteSize, BeforeValidator(_with_unit), Field(gt=0)]


class Fixed(Model):
    """The parameters of the proof that the program is not to choose: the key `truncation` of an entry.

    None leaves one to the program. The glossary explains the boxes.
    """

    gal: Box | None = None
    jac: Box | None = None
    alias: Box | None = None
    fft: Box | None = None
    col: Box | None = None
    row: Box | None = None
    tail: Box | None = None
    nu_bar: Exacts | None = None
    cutoff: Exact | None = None
    order: Annotated[int, Field(ge=2, le=MAX_ORDER)] | None = None
    window: Texts | None = None

    @property
    def given(self) -> dict[str, Any]:
        """Those that are fixed, by their keys."""
        return {key: value for key, value in self if value is not None}


class Mode(Model):
    """A term amplitude · Π cos(n_i q_i x_i) of an initial guess."""

    n: Box
    amplitude: Exact


Modes = Annotated[tuple[Mode, ...], Field(min_length=1, max_length=_MAX_TERMS)]
