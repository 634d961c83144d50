"""What the schemas of certificates and of entries share."""

from collections.abc import Iterable
from difflib import get_close_matches
from fractions import Fraction
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    ConfigDict,
    PlainSerializer,
    PlainValidator,
    StringConstraints,
    ValidationError,
)

from bridgewaves.problem.exact import rational, to_text
from bridgewaves.runtime.errors import InputError


def _real(value: object) -> Fraction:
    """Read an exact number. A JSON decimal would have been rounded already, so only text will do."""
    if isinstance(value, Fraction):
        return value
    if not isinstance(value, str):
        raise InputError('a real number is written as text, such as "1.3"')
    return rational(value)


Real = Annotated[Fraction, PlainValidator(_real), PlainSerializer(to_text, return_type=str)]
_PRINTABLE = r"^[^\p{Cc}\p{Cf}\p{Zl}\p{Zp}]*$"
Name = Annotated[str, StringConstraints(min_length=1, max_length=200, pattern=_PRINTABLE)]
"""One short line of text that is safe to print."""
Remark = Annotated[str, StringConstraints(max_length=10_000, pattern=_PRINTABLE)]
"""One line of text that is safe to print, and may be long or empty."""
_CAUSES = {
    "missing": "it is missing",
    "string_pattern_mismatch": "it must be one line of printable text",
    "string_type": "it must be one value, written as text",
    "tuple_type": "it must be a list",
    "model_type": "it must be a set of keys and values",
}
"""Our words for pydantic's kinds of error."""


class Model(BaseModel):
    """A record that cannot change, and refuses keys that it does not know."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


M = TypeVar("M", bound=Model)


def _unknown_key(key: str, keys: Iterable[str]) -> str:
    """Say that a key is unknown, and which of `keys` it may be a misspelling of."""
    places = {place.rpartition(".")[2].lower(): place for place in keys}
    close = get_close_matches(key[:40].lower(), places, 1)
    return "unknown key" + (f"; did you mean {places[close[0]]}?" if close else "")


def validated(model: type[M], data: Any, keys: Iterable[str] = ()) -> M:
    """Check data against a schema, or name what is wrong. A misspelt key is matched against `keys`, such as a.b."""
    try:
        return model.model_validate(data)
    except ValidationError as failure:
        causes, errors = [], failure.errors(include_url=False)
        # A list whose items were refused is also reported as too short, which would mislead.
        for error in ([x for x in errors if x["type"] != "too_short"] or errors)[:3]:
            place = ".".join(ascii(step)[:40].strip("'") for step in error["loc"])
            cause = _CAUSES.get(error["type"], error["msg"].removeprefix("Value error, "))
            if error["type"] == "extra_forbidden":
                cause = _unknown_key(str(error["loc"][-1]), keys)
            causes.append(f"{place}: {cause}" if place else cause)
        raise InputError("; ".join(causes)) from None
