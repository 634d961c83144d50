"""A system in the checker's own words, and the scales in those of the statement."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ..common.outcomes import Inconsistent, require
from ..common.problem import setting, written
from ..common.reading import rational
from .claim import Reading


def described(data: Any, read: Reading) -> str:
    """The equations as they were parsed, and the rest as it is stored. Its numbers have all been read."""
    variables = [*read.names, *[""] * (read.size - len(read.names) + len(read.parameters))]
    for name, i in read.numbers.items():
        variables[read.size + i] = name
    parts = [f"{written(terms, '', variables, 'D')} = 0" for terms in read.equations]
    if read.numbers:
        parts.append(f"solved for {', '.join(read.numbers)}, near the values that follow")
    scaling = data.get("scaling", {})
    scales = [
        f"the {key} are divided by ({', '.join(scaling[key])})"
        for key in ("unknowns", "parameters")
        if key in scaling
    ]
    return "; ".join([*parts, *setting(data), *scales])


def stated_scales(statement: str, read: Reading) -> Iterator[tuple[str, int, Fraction]]:
    """The scales that the words of the theorem name: the key of `scaling`, the place in it, and the value."""
    number = r"[0-9][0-9./e+-]*"
    for j, name in enumerate(read.names):
        if match := re.search(rf"(?:({number}) \()?\b{name} - {name}_bar", statement):
            yield "unknowns", j, 1 / rational(match[1] or "1")
    for name, i in read.numbers.items():
        if match := re.search(
            rf"[|(,] ?(?:({number}) \()?{name} [-+] {number}\)?(?:\)?\| <=|,)",
            statement.partition("No other")[2],
        ):
            yield "parameters", i, 1 / rational(match[1] or "1")
    if match := re.search(r"the scales \((.*?)\) for its functions and \((.*?)\) for its numbers", statement):
        for key, scales in zip(("unknowns", "parameters"), match.groups()):
            yield from ((key, j, rational(x)) for j, x in enumerate(scales.split(", ")))


def check_scales(data: Any, read: Reading) -> None:
    """Scales define the norm of the theorem. With others it may still be true, but is not the one that is stated."""
    for key, place, scale in stated_scales(data.get("statement", ""), read):
        stored = data.get("scaling", {}).get(key)
        is_same = (rational(stored[place]) if stored else 1) == scale
        require(is_same, f"the scales of the {key} are not those of the statement", Inconsistent)
