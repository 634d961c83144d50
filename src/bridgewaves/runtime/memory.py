"""Keep the floating-point work to a limit on memory.

The prover knows the limit, and the search knows the sizes of its arrays. They meet here, so that the limit need not be
handed down through every call: the prover installs a check, and whoever is about to make large arrays calls `reserve`.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_CHECK: ContextVar[Callable[[int], None] | None] = ContextVar("check", default=None)


@contextmanager
def checked_by(check: Callable[[int], None]) -> Iterator[None]:
    """Within the block, `reserve` calls `check` with a number of bytes. It refuses them by raising an exception."""
    token = _CHECK.set(check)
    try:
        yield
    finally:
        _CHECK.reset(token)


def reserve(doubles: int) -> None:
    """Raise what the installed check raises, if so many doubles exceed its limit. Nothing is allocated."""
    if check := _CHECK.get():
        check(8 * doubles)
