"""Progress and failures, on standard error."""

import io
import logging
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from bridgewaves.errors import InputError, NotProved
from bridgewaves.files import printable
from bridgewaves.progress import logger


class _Lines(logging.Handler):
    def __init__(self, finished: Callable[[str], None], current: Callable[[str], None]) -> None:
        super().__init__()
        self.finished, self.current = finished, current

    def emit(self, record: logging.LogRecord) -> None:
        (self.finished if record.levelno >= logging.INFO else self.current)(record.getMessage())


def say(text: str) -> None:
    print(*map(printable, text.split("\n")), sep="\n", file=sys.stderr, flush=True)


@contextmanager
def progress() -> Iterator[None]:
    """Print a line as each step ends. On a terminal, also show the current step beside a spinner."""
    with ExitStack() as stack:
        handler = _Lines(say, lambda line: None)
        if sys.stderr.isatty():
            from rich.console import Console
            from rich.text import Text

            console = Console(stderr=True)
            status = stack.enter_context(console.status("starting"))
            handler = _Lines(
                lambda line: console.print(Text(printable(line), "dim")),
                lambda line: status.update(Text(line)),
            )
        stack.callback(logger.setLevel, logger.level)
        stack.callback(logger.removeHandler, handler)
        logger.setLevel(logging.DEBUG)
        logger.addHandler(handler)
        yield


@contextmanager
def reporting_failures() -> Iterator[None]:
    """Turn a failure into one message and its exit status. Being terminated cleans up as Ctrl-C does."""
    previous = signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        yield
    except InputError as error:
        say(f"error: {error}")
        sys.exit(2)
    except NotProved as error:
        say(f"not proved: {error}")
        sys.exit(1)
    except MemoryError:
        say("not proved: the machine ran out of memory; take a smaller domain or a larger radius")
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        signal.signal(signal.SIGTERM, previous)
