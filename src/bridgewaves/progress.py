"""Report long steps through the logger `bridgewaves`."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

logger = logging.getLogger("bridgewaves")


@contextmanager
def stage(name: str, detail: str = "") -> Iterator[None]:
    """Log a step as it starts (DEBUG), and as it ends (INFO, with the attributes `stage` and `seconds`)."""
    label = f"{name} ({detail})" if detail else name
    logger.debug("%s", label)
    start = perf_counter()
    yield
    seconds = perf_counter() - start
    logger.info("%s: %.2f s", label, seconds, extra={"stage": name, "seconds": seconds})
