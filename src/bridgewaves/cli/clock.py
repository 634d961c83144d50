"""The clock of a long proof. It is a process of its own, since no thread runs during some calls of a library.

Its arguments are the seconds already gone, those still expected, those between two readings, and the share that an
earlier clock has shown. Each line of its input names the current step, and the end of its input stops it.
"""

import os
import sys
from threading import Thread
from time import monotonic

from bridgewaves.runtime.progress import duration

CLEAR = "\r\x1b[K"


def reading(elapsed: float, expected: float, step: str, shown: float = 0) -> str:
    """The share never falls: while a corrected estimate puts it below what was shown, the time to go stands for it."""
    state = f"about {elapsed / expected:.0%} done"
    if elapsed >= 0.99 * expected:
        state = "longer than expected"
    elif elapsed < shown * expected:
        state = f"about {duration(expected - elapsed)} to go"
    return f"{duration(elapsed)} elapsed, {state}" + (f": {step}" if step else "")


def main(gone: float, expected: float, period: float, shown: float = 0) -> None:
    start, steps = monotonic() - gone, [""]
    reader = Thread(target=lambda: steps.extend(map(str.strip, sys.stdin)), daemon=True)
    reader.start()
    while True:
        reader.join(period)
        if not reader.is_alive():
            return
        line = reading(monotonic() - start, gone + expected, steps[-1], shown)
        if sys.stderr.isatty():
            sys.stderr.write(CLEAR + line[: (os.get_terminal_size(2).columns or 80) - 1])
        else:
            sys.stderr.write(line + "\n")
        sys.stderr.flush()


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
