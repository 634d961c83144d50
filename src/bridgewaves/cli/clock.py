"""The line that tells how long a command has run, how far it has got, and what it is doing."""

from collections.abc import Callable
from time import monotonic

from bridgewaves.runtime.progress import duration

_NEARLY_ALL = 0.99
"""From this share of the expected time on, a percentage would read as 100."""


class Clock:
    """The time since a command began, its current `step`, and the latest forecast. `now` gives the time in seconds.

    The display of terminal.py keeps one, so that the user of a long proof can judge whether to wait.
    """

    def __init__(self, now: Callable[[], float] = monotonic) -> None:
        self.step = "starting"
        self._now, self._start = now, now()
        self._expected_total: float | None = None
        self._largest_share = 0.0

    def expect(self, seconds_to_go: float) -> None:
        """Take a new forecast. The share reached so far is kept, so that the share shown never falls."""
        elapsed = self._now() - self._start
        if self._expected_total:
            self._largest_share = max(self._largest_share, elapsed / self._expected_total)
        self._expected_total = elapsed + seconds_to_go

    def reading(self) -> str:
        """Return a line such as "20 min elapsed, about 25% done: inverse".

        The share never falls. While a longer forecast would put it below one already shown, the time to go is given.
        """
        elapsed, total = self._now() - self._start, self._expected_total
        if total is None:
            state = ""
        elif elapsed >= _NEARLY_ALL * total:
            state = ", longer than expected"
        elif elapsed < self._largest_share * total:
            state = f", about {duration(total - elapsed)} to go"
        else:
            state = f", about {elapsed / total:.0%} done"
        return f"{duration(elapsed)} elapsed{state}: {self.step}"
