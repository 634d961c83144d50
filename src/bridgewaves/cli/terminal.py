"""Progress and failures, on standard error."""

import atexit
import errno
import gc
import io
import logging
import os
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from math import inf
from time import monotonic
from typing import Any, TextIO

from bridgewaves.cli import clock
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.runtime.files import printable
from bridgewaves.runtime.progress import duration, logger

STOPS = (signal.SIGTERM, signal.SIGINT)
_YOUNG_OBJECTS, _LARGE_BLOCK = 50_000, 30 << 20
_TICK, _BEAT = 0.5, 10.0
"""The seconds between two readings of the clock, on a terminal and in a log."""


def start_lightly() -> None:
    """Set up a process that is ours alone, before numpy is imported."""
    # Importing makes many objects and no garbage, so collect seldom, and not at all as the process ends.
    gc.set_threshold(_YOUNG_OBJECTS)
    atexit.register(gc.freeze)
    # Once glibc has freed a large block, it reuses the memory of smaller ones: see M_MMAP_THRESHOLD in mallopt(3).
    bytes(_LARGE_BLOCK)


def _abandon(stream: TextIO) -> None:
    """Drop what a stream still holds, or Python would try again to write it as it exits."""
    with suppress(OSError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def say(text: str) -> None:
    try:
        print(*map(printable, text.split("\n")), sep="\n", file=sys.stderr, flush=True)
    except OSError:  # a proof matters more than its log
        _abandon(sys.stderr)


@contextmanager
def at_once(signals: Sequence[signal.Signals] = STOPS) -> Iterator[None]:
    """Let these signals kill the process, while it writes no file. A handler would have to wait for LAPACK."""
    with ExitStack() as stack:
        for number in signals:
            if callable(handler := signal.getsignal(number)):  # one that is ignored stays so
                stack.callback(signal.signal, number, handler)
                signal.signal(number, signal.SIG_DFL)
        yield


class _Display(logging.Handler):
    """Finished steps as lines. Below them a spinner, which gives way to the clock once a long proof is announced."""

    def __init__(self, stops: Sequence[signal.Signals]) -> None:
        super().__init__()
        self.start, self.step, self.live = monotonic(), "starting", ExitStack()
        self.stops, self.total, self.shown = stops, inf, 0.0
        self.console: Any = None
        self.clock: subprocess.Popen[bytes] | None = None
        if sys.stderr.isatty():
            from rich.console import Console

            self.console = Console(stderr=True)
            self.live.enter_context(self.console.status(self))

    def __rich__(self) -> Any:
        from rich.text import Text

        return Text(f"{duration(monotonic() - self.start)} elapsed: {self.step}")

    def emit(self, record: logging.LogRecord) -> None:
        line = printable(record.getMessage())
        if record.levelno < logging.INFO:
            self.step = line
            if self.clock and self.clock.stdin:
                with suppress(OSError):
                    self.clock.stdin.write(line.encode("ascii", "replace") + b"\n")
        elif self.console:
            self._clear()
            self.console.print(line, style="dim", markup=False, highlight=False, emoji=False)
        else:
            say(record.getMessage())
        if expected := getattr(record, "expected", None):
            self.live.close()
            self.live.enter_context(at_once(self.stops))
            with suppress(OSError):  # the proof matters more than its clock
                self._wind(expected)

    def _clear(self) -> None:
        if self.clock and self.console:
            print(end=clock.CLEAR, file=sys.stderr, flush=True)

    def _wind(self, expected: float) -> None:
        gone = monotonic() - self.start
        self.shown, self.total = max(self.shown, gone / self.total), gone + expected
        times = (gone, expected, _TICK if self.console else _BEAT, self.shown)
        command = [sys.executable, "-P", "-m", clock.__name__, *map(str, times)]
        self.live.callback(self._clear)
        self.clock = self.live.enter_context(
            subprocess.Popen(command, bufsize=0, stdin=subprocess.PIPE, start_new_session=True)
        )


@contextmanager
def progress(stops: Sequence[signal.Signals] = STOPS, *, is_long: bool = False) -> Iterator[None]:
    """Print a line as each step ends. On a terminal, also show the current step and the time.

    Once a long proof is announced, or from the start if the work `is_long`, the `stops` end it at once.
    """
    with ExitStack() as stack:
        handler = _Display(stops)
        stack.callback(handler.live.close)
        stack.callback(logger.setLevel, logger.level)
        stack.callback(logger.removeHandler, handler)
        logger.setLevel(logging.DEBUG)
        logger.addHandler(handler)
        if is_long:
            stack.enter_context(at_once(stops))
            if handler.console:
                handler.console.show_cursor()  # or a killed process would leave it hidden
        yield


@contextmanager
def reporting_failures() -> Iterator[None]:
    """Turn a failure into one message and its exit status. Being terminated cleans up as Ctrl-C does."""
    previous = signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # A command shows no window, and a notebook's choice may not be installed.
    os.environ["MPLBACKEND"] = "agg"
    try:
        try:
            yield
        finally:
            print(end="", flush=True)
    except InputError as error:
        say(f"error: {error}")
        sys.exit(2)
    except NotProved as error:
        say(f"not proved: {error}")
        sys.exit(1)
    except MemoryError:
        say("not proved: the machine ran out of memory; take a larger radius, or a smaller problem")
        sys.exit(1)
    except OSError as error:
        _abandon(sys.stdout)
        if isinstance(error, BrokenPipeError):
            sys.exit(1)
        no_room = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) and not error.filename
        say(f"error: cannot write the output: {error.strerror}" if no_room else f"error: {error}")
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        signal.signal(signal.SIGTERM, previous)
