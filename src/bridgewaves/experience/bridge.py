"""The experience of the suspension bridge equation: its families, and how large their proofs turn out."""

from collections.abc import Sequence
from fractions import Fraction
from math import sqrt

import numpy as np

from bridgewaves.bridge import families, peaks, trains
from bridgewaves.bridge.families import HOME
from bridgewaves.certificate.claims import Peaks
from bridgewaves.experience.general import Experience, Line, Sizes
from bridgewaves.experience.troughs import peak_count, quiet_lines
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem

_SPEEDS = (0.3, 0.5, 0.9, 1.3, 1.4, 1.414)
_MESH_WAVE_NUMBERS = (48, 31, 22, 16, 13, 13), (30, 17, 12, 7.3, 4, 2.6)
"""At those speeds, the wave numbers that the mesh of a spectral proof reaches along the path and across it."""
_SCALED_WINDOW, _LEAST_WINDOW = (42, 30), (52, 40)
"""Along the path and across it: the half widths of the window times √(2 − c²), and the least half widths."""
_LEAST_COLUMNS, _SCALED_COLUMNS = 20, 1.4
"""A count takes about 20 + 1.4/(2 − c²) columns in each class; in one dimension, 20."""
_LEAST_DETUNING = 1e-9
"""Stands for 2 − c² at a speed that will be refused."""

_LEG_NEEDS = {
    1: ((0.52, 6.5, 0.3), (0.72, 1.2, 0.2), (1.25, 0.5, 0.2), (1.37, 4.6, 0.3), (1.405, 30, 0.5)),
    2: ((0.55, 90, 2.5), (0.7, 35, 1.5), (0.92, 7, 0.8), (1.23, 5, 0.6), (1.37, 30, 1.8), (1.4, 120, 4)),
    3: ((1, 3600, 16),),
}
"""By dimension: speeds, each with the seconds and the GiB of a leg with stability. The last is extrapolated."""
_LEG_WIDTH = 0.05
_LEAST_LEG_SHARE = 0.7
"""A leg that is narrower than _LEG_WIDTH still takes this share of the time."""
_NEAR_HOME = 0.1
"""Within this distance of HOME, no other speed is much cheaper."""


class BridgeExperience(Experience):
    """The answers for the bridge. `Experience` describes the questions.

    They rest on the speed c. Waves deepen as c falls, and widen as it nears √2, beyond which none decays. Guesses work
    best at the speed HOME.
    """

    named_kinds = "a family, peaks"
    too_large = "deep"
    overflow_advice = families.IF_TOO_DEEP
    least_wave_number = 2.8

    @property
    def _speeds(self) -> Sequence[Fraction]:
        """The speed, or the two ends of its range."""
        return self.request.problem.speeds

    def starting_problem(self) -> Problem:
        """A family or a list of peaks starts at the speed in the range that is nearest to HOME."""
        if self.request.family or self.request.peaks:
            return self.request.problem.at(min(max(HOME, self._speeds[0]), self._speeds[-1]))
        return super().starting_problem()

    def find(self, cell: Problem) -> Series:
        """Find the family, or the peaks, that the request names."""
        return trains.find_train(self.request, cell, self._room)

    def check_start(self, wave: Series) -> None:
        """Raise NotFound unless the wave has the troughs that are asked for."""
        peaks.check_family(self.request, wave)

    def check_followed(self, wave: Series) -> None:
        """Raise NotFound if, along a branch, the wave has lost the troughs that are asked for."""
        peaks.check_family(self.request, wave)

    def describe(self, wave: Series) -> str:
        """Return where the troughs are, if a list of peaks asked for them only roughly."""
        return peaks.report(self.request, wave) if self.request.peaks else ""

    def outermost_peak(self, problem: Problem, half_width: float) -> float:
        """Return how far from 0 the outermost peak will lie, so that the window can leave room for it."""
        return families.reach(self.request, problem, half_width)

    def witnesses(self, waves: Sequence[Series]) -> tuple[list[Line], Peaks | None]:
        """Propose the lines between and beside the peaks on which u is small, and the count of peaks, to be proved."""
        edges, _ = super().witnesses(waves)
        half_period = waves[0].lengths[0]
        positions = families.positions(self.request, half_period)
        if not positions:
            return edges, None
        mirrored = families.is_mirrored(self.request.problem)
        return quiet_lines(positions, half_period, edges), peak_count(waves, len(positions), mirrored)

    def cheaper_parameters(self) -> list[str]:
        """Return the advice to take a speed nearer to HOME, where proofs are smallest, unless it is near already."""
        is_far = any(abs(c - HOME) > _NEAR_HOME for c in self._speeds)
        return [f"a speed nearer to {float(HOME)}"] if is_far else []

    @property
    def foresees_sizes(self) -> bool:
        """Whether the tables apply: below c = √2, and where the user does not fix the modes."""
        return self._speeds[-1] ** 2 < 2 and not (
            self.request.problem.fold or self.request.as_is or self.request.fixed.gal
        )

    def wave_number(self, leg: Sequence[Fraction] = ()) -> float:
        """Guess the largest wave number in a block of the ℓ¹ method. Slow waves, trains and legs need more."""
        c = float(min(leg or self._speeds))
        is_single = self.request.family == "one-peak" and not leg
        return 4 / max(c, 0.1) ** 0.7 * (1 if is_single else 1.25)

    def spectral_sizes(self) -> Sizes:
        """Guess the sizes of a spectral proof. The window and the columns grow as c nears √2, the mesh as c falls."""
        c = float(self._speeds[0])
        detuning = max(2 - c * c, _LEAST_DETUNING)
        half_widths = [max(x / sqrt(detuning), least) for x, least in zip(_SCALED_WINDOW, _LEAST_WINDOW)]
        wave_numbers = [float(np.interp(c, _SPEEDS, row)) for row in _MESH_WAVE_NUMBERS]
        columns = _LEAST_COLUMNS + (_SCALED_COLUMNS / detuning if self.request.problem.dimension > 1 else 0)
        return self._sizes(half_widths, wave_numbers, columns)

    def leg_needs(self, leg: Sequence[Fraction]) -> tuple[float, float]:
        """Guess the seconds and the GiB of a leg, from those that were measured at other speeds."""
        speeds, seconds, gib = zip(*_LEG_NEEDS[self.request.problem.dimension])
        middle = float(sum(leg)) / 2

        def interpolated(column: Sequence[float]) -> float:
            return float(np.exp(np.interp(middle, speeds, np.log(column))))

        share = max(float(max(leg) - min(leg)) / _LEG_WIDTH, _LEAST_LEG_SHARE)
        return share * interpolated(seconds), interpolated(gib)
