"""What a command writes on standard error: its progress, its warnings and its failure. Also how a signal ends it."""

import errno
import io
import logging
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from threading import Event, Thread
from typing import Any, TextIO

from bridgewaves.cli.clock import Clock
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.runtime.files import printable
from bridgewaves.runtime.progress import logger

STOPS = (signal.SIGTERM, signal.SIGINT)
"""The signals with which a user or a scheduler stops a command."""
_TERMINATIONS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


def _abandon(stream: TextIO) -> None:
    """Drop what a broken stream still holds, or Python would try again to write it as it exits."""
    with suppress(OSError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def say(text: str) -> None:
    """Print on standard error, with control characters escaped. A broken stream is no reason to stop a proof."""
    try:
        print(*map(printable, text.split("\n")), sep="\n", file=sys.stderr, flush=True)
    except OSError:
        _abandon(sys.stderr)


@contextmanager
def killable(signals: Sequence[signal.Signals] = STOPS) -> Iterator[None]:
    """Within the block, let these signals kill the process at once. The block must write no file.

    Python's own handlers run only between two calls of a library, and one call of LAPACK can take minutes.
    """
    with ExitStack() as stack:
        for number in signals:
            if callable(handler := signal.getsignal(number)):  # one that is ignored stays so
                stack.callback(signal.signal, number, handler)
                signal.signal(number, signal.SIG_DFL)
        yield


class _Printer(logging.Handler):
    """Prints each message of the package as a line."""

    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage())


@contextmanager
def _logging_to(handler: logging.Handler, level: int) -> Iterator[None]:
    """Within the block, send the package's messages of at least this level to this handler alone.

    With an outer handler left in place, each warning would be printed twice.
    """
    with ExitStack() as stack:
        for earlier in list(logger.handlers):
            logger.removeHandler(earlier)
            stack.callback(logger.addHandler, earlier)
        stack.callback(logger.setLevel, logger.level)
        stack.callback(logger.removeHandler, handler)
        logger.setLevel(level)
        logger.addHandler(handler)
        yield


@contextmanager
def showing_warnings() -> Iterator[None]:
    """Within the block, print the package's warnings, such as that on a doubtful spelling. The library prints none."""
    with _logging_to(_Printer(), logging.WARNING):
        yield


@contextmanager
def _printing_readings(clock: Clock, period: float) -> Iterator[None]:
    """Within the block, a thread prints the clock's reading every `period` seconds.

    So a log shows that a long proof is alive, even while one step takes minutes.
    """
    has_ended = Event()

    def repeat() -> None:
        while not has_ended.wait(period):
            say(clock.reading())

    thread = Thread(target=repeat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        has_ended.set()
        thread.join()


class _Display(logging.Handler):
    """Prints a line for each finished step, and shows the clock.

    A terminal has the clock below the lines all the time. A log gets it every `period` seconds, once a long proof has
    been announced. Whatever must be undone at the end is put on `cleanup`.
    """

    def __init__(self, stops: Sequence[signal.Signals], period: float, cleanup: ExitStack) -> None:
        super().__init__()
        self.stops, self.period, self.cleanup = stops, period, cleanup
        self.clock, self.is_announced = Clock(), False
        self.console: Any = None
        if sys.stderr.isatty():
            from rich.console import Console  # slow to import

            self.console = Console(stderr=True)
            cleanup.enter_context(self.console.status(self))

    def __rich__(self) -> Any:
        """Return the clock's line for a terminal. Rich's own thread asks for it several times a second."""
        from rich.text import Text

        return Text(self.clock.reading(), no_wrap=True, overflow="ellipsis")

    def become_killable(self) -> None:
        """From here to the end of the display, let the `stops` kill the process at once.

        Otherwise Ctrl-C would wait for the end of a long call of LAPACK (see `killable`).
        """
        self.cleanup.enter_context(killable(self.stops))
        if self.console:
            self.console.show_cursor()  # or a killed process would leave it hidden

    def emit(self, record: logging.LogRecord) -> None:
        """Show one message: DEBUG names the clock's step, others are printed, and a forecast also sets the clock."""
        line = printable(record.getMessage())
        if record.levelno < logging.INFO:
            self.clock.step = line
        elif self.console:
            self.console.print(line, style="dim", markup=False, highlight=False, emoji=False)
        else:
            say(record.getMessage())
        if seconds := getattr(record, "expected", None):
            self.clock.expect(seconds)
            if not self.is_announced:
                self.is_announced = True
                self.become_killable()
                if not self.console:
                    self.cleanup.enter_context(_printing_readings(self.clock, self.period))


@contextmanager
def progress(
    stops: Sequence[signal.Signals] = STOPS, *, is_long: bool = False, period: float = 10
) -> Iterator[None]:
    """Within the block, print a line as each step ends, and show the time: in a log, every `period` seconds.

    Once a long proof is announced, or from the start if the work `is_long`, the `stops` kill the process at once.
    """
    with ExitStack() as cleanup:
        display = _Display(stops, period, cleanup)
        if is_long:
            display.become_killable()
        with _logging_to(display, logging.DEBUG):
            yield


@contextmanager
def _exiting_when_terminated() -> Iterator[None]:
    """Within the block, SIGTERM and SIGHUP raise SystemExit, so that scratch files and workers are cleaned up."""
    with ExitStack() as stack:
        for number in _TERMINATIONS:
            if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                earlier = signal.signal(number, lambda received, frame: sys.exit(128 + received))
                stack.callback(signal.signal, number, earlier)
        yield


@contextmanager
def reporting_failures() -> Iterator[None]:
    """Run the block as a command: print its warnings, and turn a failure into one message and its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # A command shows no window, and a notebook's choice may not be installed.
    os.environ["MPLBACKEND"] = "agg"
    try:
        with _exiting_when_terminated(), showing_warnings():
            try:
                yield
            finally:
                print(end="", flush=True)  # a full disk shows only now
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
