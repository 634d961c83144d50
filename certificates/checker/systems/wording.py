"""A system in the checker's own words."""

from typing import Any

from ..common.problem import setting, written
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
