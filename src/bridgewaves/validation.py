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

from bridgewaves.errors import InputError
from bridgewaves.problem.exact import rational, to_text


def _real(value: object) -> Fraction:
    if isinstance(value, Fraction):
        return value
    if not isinstance(value, str):
        raise InputError('a real number is written as text, such as "1.3"')
    return rational(value)


Real = Annotated[Fraction, PlainValidator(_real), PlainSerializer(to_text, return_type=str)]
Name = Annotated[
    str, StringConstraints(min_length=1, max_length=200, pattern=r"^[^\p{Cc}\p{Cf}\p{Zl}\p{Zp}]+$")
]


class Model(BaseModel):
    """A record that cannot change, and refuses keys that it does not know."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


M = TypeVar("M", bound=Model)


def validated(model: type[M], data: Any, keys: Iterable[str] = ()) -> M:
    """Check data against a schema, or name what is wrong. A misspelt key is matched against `keys`."""
    try:
        return model.model_validate(data)
    except ValidationError as failure:
        causes = []
        for error in failure.errors(include_url=False)[:3]:
            place = ".".join(ascii(step)[:40].strip("'") for step in error["loc"])
            cause = error["msg"].removeprefix("Value error, ")
            if error["type"] == "extra_forbidden":
                close = get_close_matches(str(error["loc"][-1])[:40], list(keys), 1)
                cause = "unknown key" + (f"; did you mean {close[0]}?" if close else "")
            elif error["type"] == "string_pattern_mismatch":
                cause = "it must be one line of printable text"
            elif error["type"] == "model_type":
                cause = "it must be a set of keys and values"
            causes.append(f"{place}: {cause}" if place else cause)
        raise InputError("; ".join(causes)) from None
