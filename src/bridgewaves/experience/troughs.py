"""Propose what a certificate says of a train of the bridge's troughs: how many there are, and where u is small."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from bridgewaves.bridge.families import FAR
from bridgewaves.bridge.peaks import on_the_axis, troughs
from bridgewaves.certificate.claims import Peaks
from bridgewaves.experience.general import Line
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import round_up
from bridgewaves.search.profiles import fine_values

_LEVEL = 0.8
"""Peaks are counted at this share of the way from the walls down to the shallowest peak."""
_LEAST_CONTRAST = 1.1
"""They are counted only if that peak is so many times as deep as the walls."""


def quiet_lines(positions: Sequence[float], half_period: float, edges: list[Line]) -> list[Line]:
    """Return the lines midway between peaks that lie far apart, and the edges of the cell that are near no peak.

    On these u should be small, and the certificate bounds it there, to show that the peaks stand apart.
    """
    between = [
        (1, Fraction(round(10 * (x + y) / half_period), 20)) for x, y in pairwise(positions) if y - x > FAR
    ]
    has_peak_at_edge = between and half_period - positions[-1] < FAR / 2
    return between + (edges[1:] if has_peak_at_edge else edges)


def peak_count(waves: Sequence[Series], wanted: int, mirrored: bool) -> Peaks | None:
    """Propose a level that separates the `wanted` deepest troughs of all the waves, or None if no level is clear.

    A well is a point of the x₁ axis where u is below the level. A wall is a value of x₁ at which u is above the
    level, whatever the other coordinates. If the waves are mirrored, only troughs at x₁ ≥ 0 are `wanted`.
    """
    shape = tuple(np.max([wave.shape for wave in waves], axis=0))
    waves = [wave.resized(shape) for wave in waves]
    values = np.min([fine_values(wave) for wave in waves], axis=0)
    least_across = values.reshape(len(values), -1).min(1)
    last = len(least_across) - 1
    steps = last if mirrored else last // 2  # in a half period
    where, depths = troughs(np.max([on_the_axis(wave, steps) for wave in waves], axis=0), mirrored)
    wells = sorted(where[:wanted])
    if mirrored:
        ends = sorted({0, *wells, last})
        count = sum(1 if i in (0, last) else 2 for i in wells)
    else:  # the last wall is on the way around the circle
        ends, count = [*wells, wells[0] + last], len(wells)
        least_across = np.tile(least_across[:-1], 2)
    walls = [i + int(least_across[i : j + 1].argmax()) for i, j in pairwise(ends)]
    highest_well, lowest_wall = depths[:wanted].max(), min(least_across[walls].min(), 0)
    if not highest_well < _LEAST_CONTRAST * lowest_wall:
        return None

    def shares(indices: Sequence[int]) -> tuple[Fraction, ...]:
        """The positions as shares of the half period, to four decimals."""
        exact = (i / steps if mirrored else i % last / steps - 1 for i in indices)
        return tuple(Fraction(round(10**4 * share), 10**4) for share in exact)

    level = round_up(Fraction(_LEVEL * highest_well + (1 - _LEVEL) * lowest_wall), 2)
    return Peaks(count=count, level=level, wells=shares(wells), walls=shares(walls))
