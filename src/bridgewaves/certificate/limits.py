"""The limits on a certificate. They keep a damaged or hostile file from exhausting the machine that audits it."""

from collections.abc import Iterable, Iterator
from math import prod
from time import thread_time
from typing import TypeVar

from bridgewaves.proof.enclosures.boxes import Box, shape_of
from bridgewaves.runtime import machine
from bridgewaves.runtime.errors import InputError

GIB = 1 << 30
MAX_FILE = 64 << 20
"""Bytes in a file."""
MAX_MEMORY = 16 * GIB
"""Bytes that the proof in a file may need."""
MAX_VALUES = 200_000
"""Values in a file, other than the coefficients."""
MAX_BLOCK_BOXES = 1 << 22
"""Modes in the boxes jac of all pieces. Reading a certificate evaluates λ on them, to count the blocks."""
MAX_COEFFICIENTS = 1 << 25
"""Doubles that a packed array may unpack to."""
MAX_SECONDS = 20
"""Processor time for one pass over the pieces that recomputes no bound. An honest piece takes milliseconds."""
T = TypeVar("T")


def within_time_limit(pieces: Iterable[T]) -> Iterator[T]:
    """Yield the pieces while there is time: a short file can pair a costly equation with a thousand of them."""
    start = thread_time()
    for piece in pieces:
        if thread_time() - start > MAX_SECONDS:
            raise InputError(f"reading the pieces takes more than the limit of {MAX_SECONDS} s")
        yield piece


def check_blocks(boxes: Iterable[Box]) -> None:
    """Refuse boxes `jac` that are too large to read, before anything is evaluated on them."""
    if sum(prod(shape_of(jac)) for jac in boxes) > MAX_BLOCK_BOXES:
        raise InputError(f"the boxes jac of the pieces hold more than the limit of {MAX_BLOCK_BOXES} modes")


def machine_memory() -> int:
    """Return the most bytes that a proof may use on this machine."""
    return min(MAX_MEMORY, machine.memory() * 9 // 10)


def check_memory(needed: int, allowed: int, mend: str) -> None:
    """Refuse a proof that needs more bytes than are allowed. `mend` tells the user what to do."""
    if needed > allowed:
        raise InputError(
            f"the truncations need about {needed / GIB:.3g} GiB of memory, "
            f"over the limit of {allowed / GIB:.3g} GiB: {mend}"
        )
