"""Keep the floating-point work to a limit on memory. Whoever is about to make large arrays asks here first."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_CHECK: ContextVar[Callable[[int], None] | None] = ContextVar("check", default=None)


@contextmanager
def checked_by(check: Callable[[int], None]) -> Iterator[None]:
    """Within the block, let `check` refuse a number of bytes."""
    token = _CHECK.set(check)
    try:
        yield
    finally:
        _CHECK.reset(token)


def reserve(doubles: int) -> None:
    if check := _CHECK.get():
        check(8 * doubles)
