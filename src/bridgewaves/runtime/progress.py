"""Report steps and warnings through the logger `bridgewaves`. The commands print them, and the library does not."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

logger = logging.getLogger("bridgewaves")
logger.addHandler(logging.NullHandler())  # with no handler at all, Python would print the warnings
LONG = 10
"""The seconds beyond which a proof is announced."""


@contextmanager
def stage(name: str, detail: str = "") -> Iterator[None]:
    """Log a step as it starts (DEBUG), and as it ends (INFO, with the attributes `stage` and `seconds`).

    A command shows the first as what it is doing, and prints the second.
    """
    label = f"{name} ({detail})" if detail else name
    logger.debug("%s", label)
    start = perf_counter()
    yield
    seconds = perf_counter() - start
    logger.info("%s: %.2f s", label, seconds, extra={"stage": name, "seconds": seconds})


def duration(seconds: float) -> str:
    """Return a time in the unit that suits it, such as "40 s", "3 min" or "2.5 h"."""
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


def announce(seconds: float, memory: int, advice: str = "") -> None:
    """Log what a long proof is expected to take, in seconds and bytes (INFO, with the attribute `expected`).

    From that attribute, a command's clock tells how much is done.
    """
    if seconds > LONG:
        needs = f"the proof should take about {duration(seconds)} and {memory / 2**30:.1f} GiB"
        logger.info("%s", f"{needs}; {advice}" if advice else needs, extra={"expected": seconds})
