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
    unknowns = [*read.names, *[f"{name}_dot" for name in read.names] * len(read.fold)]
    parameters = [*read.speeds, *[f"{name}_dot" for name in read.speeds] * len(read.fold), *read.fold]
    norms = " ".join(re.findall(r"\|([^|]*)\| <=", statement))
    for key, names in (("unknowns", unknowns), ("parameters", parameters)):
        for place, name in enumerate(names):
            for factor in re.findall(rf"(?:([0-9][0-9./e+-]*) \()?\b{name} [-+] ", norms):
                yield key, place, 1 / rational(factor or "1")


def check_scales(data: Any, read: Reading) -> None:
    """Scales define the norm of the theorem. With others it may still be true, but is not the one that is stated."""
    for key, place, scale in stated_scales(data.get("statement", ""), read):
        stored = data.get("scaling", {}).get(key)
        is_same = (rational(stored[place]) if stored else 1) == scale
        require(is_same, f"the scales of the {key} are not those of the statement", Inconsistent)
