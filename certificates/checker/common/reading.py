"""What every certificate holds: numbers, the problem and coefficients. See docs/checking/certificate.md."""

import base64
import json
import re
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from fractions import Fraction
from math import prod
from pathlib import Path
from typing import Any

import numpy as np
from flint import arb

from .algebra import readable
from .equation import Equation, Range
from .exact import Box, ball
from .outcomes import NOT_COVERED, Inconsistent, Refuted, Unusable, require
from .parser import DECIMAL, is_name, spelled

MAX_FILE, MAX_INDEX, MAX_COEFFICIENTS, FORMATS = 64 << 20, 30_000, 1 << 25, (1, 2, 3, 4)
KEYS = "format name statement problem method nu truncation bounds radius properties provenance coefficients stability"
PROBLEM_KEYS = ("equation", "c", "set", "q", "symmetry")
FORMAT_4 = {
    "": ("solved", "scaling"),
    "problem": ("unknowns", "background", "solve_for", "fold", "directions"),
}
"""The keys that format 4 adds, at the top and in the problem."""
MAX_UNKNOWNS = 8


@contextmanager
def understood() -> Iterator[None]:
    """While a file is read, an error means that it is malformed."""
    try:
        yield
    except (
        OSError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        ArithmeticError,
        RecursionError,
    ) as error:
        raise Unusable(f"it is not a readable certificate ({type(error).__name__}: {error})") from None


def ratio_of(text: Any, pi_allowed: bool = False) -> tuple[Fraction, bool]:
    """A number that is not negative, and whether it is to be multiplied by π."""
    pattern = rf"({DECIMAL})?(\*?pi)?(?:/({DECIMAL}))?"
    match = isinstance(text, str) and len(text) <= 100 and re.fullmatch(pattern, text)
    if not match or not (match[1] or match[2]) or (match[2] and not pi_allowed):
        raise Unusable(f"{str(text)[:40]!r} is not a positive exact number")
    return Fraction(match[1] or 1) / Fraction(match[3] or 1), bool(match[2])


def number(text: Any, pi_allowed: bool = False) -> arb:
    ratio, with_pi = ratio_of(text, pi_allowed)
    require(ratio > 0, f"{text} is not positive", Unusable)
    return ball(ratio) * (arb.pi() if with_pi else 1)


def rational(text: Any) -> Fraction:
    negative = isinstance(text, str) and text.startswith("-")
    return -ratio_of(text[1:])[0] if negative else ratio_of(text)[0]


def signed(text: Any) -> arb:
    return ball(rational(text))


def range_of(pair: Any) -> Range:
    require(isinstance(pair, list) and len(pair) == 2, "a range must be a list of two numbers", Unusable)
    return rational(pair[0]), rational(pair[1])


def whole(n: Any, limit: int = MAX_INDEX) -> int:
    require(type(n) is int and 0 <= n <= limit, f"{str(n)[:40]} is too large, or is not an integer", Unusable)
    return n


def per_axis(values: Any, dimension: int) -> list[Any]:
    require(isinstance(values, list), "q and the other values per axis must be lists", Unusable)
    require(len(values) == dimension, "the dimensions disagree", Unusable)
    return values


def sized(values: Any, count: int, name: str) -> list[Any]:
    require(isinstance(values, list) and len(values) == count, f"{name} must be a list of {count}", Unusable)
    return values


def box(values: Any, dimension: int) -> Box:
    return tuple(map(whole, per_axis(values, dimension)))


def known_keys(record: Any, keys: Collection[str], name: str) -> None:
    """A key that is not known may change the meaning of the others."""
    unknown = sorted(set(record.keys()) - set(keys))
    require(not unknown, NOT_COVERED + f"{name} has the unknown key {', '.join(unknown)[:60]}", Unusable)


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "a key is repeated", Unusable)
    return dict(pairs)


def contents(path: Path) -> bytes:
    small = path.is_file() and path.stat().st_size <= MAX_FILE
    require(small, "it is not a file of at most 64 MiB", Unusable)
    return path.read_bytes()


def load(raw: bytes) -> Any:
    data = json.loads(raw, object_pairs_hook=unique_keys, parse_constant=number)
    known = type(data["format"]) is int and data["format"] in FORMATS
    require(known, f"only formats 1 to {FORMATS[-1]} are covered", Unusable)
    is_4 = data["format"] >= 4
    known_keys(data, [*KEYS.split(), *FORMAT_4[""] * is_4], "the file")
    known_keys(data["problem"], [*PROBLEM_KEYS, *FORMAT_4["problem"] * is_4], "the problem")
    known_keys(data.get("scaling", {}), ("unknowns", "parameters", "equations", "shift"), "the scaling")
    return data


def refuse_asymmetry(data: Any) -> None:
    """For the kinds of certificate whose waves are all even."""
    claimed = data.get("properties", {}).get("asymmetric", [])
    require(claimed == [], "it claims asymmetry, but an even wave has a mirror", Refuted)


def names_of(problem: Any) -> list[str]:
    """Of the unknowns, with Greek letters spelled out."""
    stored = problem.get("unknowns", ["u"])
    require(
        isinstance(stored, list) and 1 <= len(stored) <= MAX_UNKNOWNS,
        "there must be 1 to 8 unknowns",
        Unusable,
    )
    names = [spelled(name) for name in stored]
    for j, name in enumerate(stored):
        require(is_name(name, names[:j] + names[j + 1 :]), f"{name[:20]!r} cannot be an unknown", Unusable)
    return names


def values_of(problem: Any) -> dict[str, Fraction | Range]:
    """Of the parameters, with Greek letters spelled out."""
    require(1 <= len(problem["q"]) <= 3, "the dimension must be 1, 2 or 3", Unusable)
    require("c" not in problem.get("set", {}), "c cannot be a named parameter", Unusable)
    stored = problem.get("set", {}) | ({"c": problem["c"]} if "c" in problem else {})
    for name in stored:
        require(is_name(name, names_of(problem)), f"{name[:20]!r} cannot be a named parameter", Unusable)
    values = {
        spelled(name): range_of(x) if isinstance(x, list) else rational(x) for name, x in stored.items()
    }
    readable(len(values) == len(stored), "a parameter is set twice")
    require(np.min(np.array(values.get("c", 1))) > 0, "c is not positive", Unusable)
    return values


def is_torus(problem: Any) -> bool:
    return all(ratio_of(q, True)[0] for q in problem["q"])


def background_box(problem: Any) -> list[Range] | None:
    """The box that is said to hold the background, unless that is 0."""
    if "background" not in problem:
        return None
    require(not is_torus(problem), "a wave on a torus has no background", Inconsistent)
    return [range_of(x) for x in sized(problem["background"], len(names_of(problem)), "the background")]


def equation_of(problem: Any, scaling: Any = None) -> Equation:
    """One self-adjoint equation, in its normal form."""
    (name,), scaling = names_of(problem), scaling or {}
    scales = [x for key in ("unknowns", "parameters") for x in scaling.get(key, [])]
    require(all(rational(x) == 1 for x in scales), "a self-adjoint problem has no scales", Inconsistent)
    equation, box = (
        Equation.of(problem["equation"], len(problem["q"]), values_of(problem), name),
        background_box(problem),
    )
    if not is_torus(problem):
        return equation.tending_to(box)
    return equation.shifted_by(signed(scaling["shift"][0][0]) if "shift" in scaling else None)


def doubles(stored: Any) -> np.ndarray:
    """The stored coefficients. Each is an exact number, which Arb takes as it is."""
    shape = [whole(n, MAX_COEFFICIENTS) for n in stored["shape"]]
    require(0 < prod(shape) <= MAX_COEFFICIENTS, "there are no coefficients, or too many", Unusable)
    raw, size = base64.b64decode(stored["data"], validate=True), 8 * prod(shape)
    known = stored["encoding"] == "base64-float64-le"
    if stored["encoding"] == "base64-zlib-float64-planes":
        stream = zlib.decompressobj()
        try:
            planes = stream.decompress(raw, size + 1)
        except zlib.error as error:
            raise Unusable(f"the coefficients cannot be unpacked: {error}") from None
        known = stream.eof and not stream.unused_data and len(planes) == size
        raw = np.frombuffer(planes, np.uint8).reshape(8, -1).T.tobytes() if known else b""
    require(known and len(raw) == size, "the coefficients do not fill their shape", Unusable)
    values = np.frombuffer(raw, "<f8").reshape(shape)
    require(bool(np.isfinite(values).all()), "a coefficient is not finite", Unusable)
    return values
