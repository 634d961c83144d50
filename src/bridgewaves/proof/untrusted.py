"""The door through which a proof calls code that only proposes, such as that of `numerics`.

Whatever comes back is judged by a rigorous bound. What goes in must not be changed, since a bound may rest on it.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from bridgewaves.runtime.errors import NotProved

T = TypeVar("T")


def read_only(value: T) -> T:
    """Return the value with a read-only view in the place of each array, also inside lists, tuples and dictionaries."""
    result: Any = value
    if isinstance(value, np.ndarray):
        result = value.view()
        result.flags.writeable = False
    elif isinstance(value, dict):
        result = {key: read_only(item) for key, item in value.items()}
    elif isinstance(value, list | tuple):
        items = [read_only(item) for item in value]
        result = type(value)(*items) if hasattr(value, "_fields") else type(value)(items)
    return result


def propose(what: str, function: Callable[..., T], *arguments: Any) -> T:
    """Call an untrusted function on read-only arrays, and return what it proposes.

    If its linear algebra breaks down, the proof fails with a message that says `what` was not found.
    """
    try:
        return function(*read_only(arguments))
    except np.linalg.LinAlgError as error:
        raise NotProved(f"floating point found no {what}: {error}") from None
