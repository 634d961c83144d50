"""Read a rate of growth from a run's distance to its wave, so that the user can set it beside a proved verdict.

Distances are shares of the wave's norm.
"""

from dataclasses import dataclass
from math import log

import numpy as np

from bridgewaves.balls.rounding import Array

_LINEAR_RANGE = 0.01
"""Beyond this distance the linearized equation no longer describes the motion."""
_LEAST_GROWTH = 10
"""Less growth than this within the fit is not called exponential: t³ gains 8 there."""


@dataclass(frozen=True)
class GrowthFit:
    """The line through log(distance), from `start` to `end`: the later half of the time spent near the wave."""

    start: float
    end: float
    rate: float
    intercept: float

    @classmethod
    def of(cls, times: Array, distances: Array) -> "GrowthFit | None":
        """Fit the line. Returns None if the state is near the wave too briefly, or leaves it at no clear rate."""
        near = int(np.logical_and.accumulate(distances <= _LINEAR_RANGE).sum())
        if near < 10:
            return None
        fitted = slice(near // 2, near)
        rate, intercept = np.polyfit(times[fitted], np.log(distances[fitted]), 1)
        growth = cls(float(times[near // 2]), float(times[near - 1]), float(rate), float(intercept))
        return growth if growth.is_exponential or near == len(times) else None

    @property
    def least_rate(self) -> float:
        """The slowest growth that a fit of this length can tell from a drift."""
        return log(_LEAST_GROWTH) / (self.end - self.start)

    @property
    def is_exponential(self) -> bool:
        """Whether the rate is large enough to be told from a drift."""
        return self.rate >= self.least_rate
