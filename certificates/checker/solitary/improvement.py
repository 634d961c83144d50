"""Approximations that are better than the stored one, with their distances from it.

The stored radius is nearly the least that the package's bounds allow, and the checker's bounds are cruder. But the
true error is smaller than either, so a better series, plus its distance, fits within the stored radius.

Newton's method proposes the series. Only the bounds on the distances are trusted.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import log

import numpy as np
from flint import arb

from ..common.exact import euclidean
from .claim import Domain
from .newton import Model, better
from .series import Series
from .windows import distance

WIDEST = 2
"""A window is widened by at most this factor."""
DISTANCE_LOSS = 0.05
"""How sharply the distance of two series on one window is bounded, relative to the sum of its terms."""


@dataclass(frozen=True)
class Stage:
    """The share of the stored radius that is aimed at; and whether the window is widened to reach it."""

    share: float
    widens: bool

    def window(self, domain: Domain) -> list[arb]:
        """Each line is lengthened until the decay across it gains the share. The circles stay."""
        if not (self.widens and domain.rates):
            return domain.window
        wider = {
            axis: min(
                float(domain.window[axis]) - log(self.share) / float(rate),
                WIDEST * float(domain.window[axis]),
            )
            for axis, rate in domain.rates.items()
        }
        return [arb(wider[axis]) if axis in wider else L for axis, L in enumerate(domain.window)]


STAGES = (Stage(0.5, False), Stage(0.03, True), Stage(0.001, True))
"""They are tried in turn, after the stored series itself. Each costs more than the one before."""


@dataclass(frozen=True)
class Improvement:
    """Series on a window, within `offset` of the stored ones at every point; and parameters that suit them."""

    window: list[arb]
    unknowns: list[Series]
    parameters: np.ndarray
    offset: arb


def modulus(f: Series) -> arb:
    """Bound sup |f|."""
    if f.size.is_zero():
        return f.size
    low, high = f.extent(DISTANCE_LOSS * float(f.size))
    return high.max(-low).min(f.size).upper()


def improved(
    stored: Domain, model: Model, parameters: Sequence[float], stage: Stage, tolerance: float
) -> Improvement:
    """First on the stored window, and then on the wider one.

    What the second step changes is smooth and lies near the edge, so that Sobolev's inequality loses little on it.
    """
    near, p = better(model, (stored, stored.unknowns), np.array(parameters), stored, tolerance)
    offset = euclidean(modulus(f - g) for f, g in zip(near, stored.unknowns))
    wide = replace(stored, window=stage.window(stored))
    if wide.window is stored.window:
        return Improvement(stored.window, near, p, offset)
    far, p = better(model, (stored, near), p, wide, tolerance)
    offset += euclidean(distance((stored, f), (wide, g)) for f, g in zip(near, far))
    return Improvement(wide.window, far, p, offset)
