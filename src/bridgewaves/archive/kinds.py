"""Decide from ā and the radius whether the true solution has the peaks that an entry asks for.

A certificate's `peaks` cannot decide that: its count is a lower bound, at a level of the writer's choice. So u is
enclosed on the x₁ axis, and must have:

- its deepest troughs, the wells, within `leeway` of the positions, each `_LEAST_DEPTH` times as deep as the deepest;
- a negative level, about `ripple` times the shallowest well, that u passes in a separate stretch around each well and
  nowhere else. Of two neighbouring wells each exceeds that share of the other, so a packet's ripples are no peaks;
- no other packet of troughs that is `_LEAST_DEPTH` times as deep as the shallowest well;
- |u| at most `LOCALIZED` times the depth on the far edges across its path.

A list of `peaks` also fixes each gap to within `RUNG`, and a slow wave's may stretch by `widening`. Its wells may be
of unequal depths, so each is measured against a lone peak at that speed, and between two of them u need only rise.

This keeps the archive's names honest: a valid proof of another wave must not stand as that of `two-peak`.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from bridgewaves.archive.profile import along_first_axis, is_small_on_edge
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import Integers
from bridgewaves.balls.rounding import Array, rigorous
from bridgewaves.bridge import families
from bridgewaves.bridge.families import LOCALIZED, is_mirrored, positions, ripple
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.inputs.entries.request import Request
from bridgewaves.problem.exact import to_text
from bridgewaves.runtime.errors import NotProved

_ROOM = 0.02
"""The search judges ū. Its thresholds are eased by this share, to leave room for the radius."""
_LEAST_DEPTH = 0.5
"""A trough that is shallower than this share of another is no peak of the same family."""
_LONE_MARGIN = 1.1
"""A well of a list that is deeper than this many lone peaks deepens the level no further."""


@dataclass(frozen=True)
class _Profile:
    """u on a mesh `x` of the x₁ axis. `troughs` and `wells` are indices of the mesh.

    `middle` is the approximation, and `low` and `high` enclose the true u. Every check below reads this one enclosure.
    """

    x: Array
    middle: Array
    low: Array
    high: Array
    troughs: Integers
    """The local minima of the approximation."""
    wells: Integers
    """The deepest troughs, as many as the entry has peaks, from left to right."""

    @classmethod
    def of(cls, x: Array, u: Ball, peaks: int) -> "_Profile":
        """Return the profile of an enclosure u on the mesh x, with its `peaks` deepest troughs as the wells."""
        padded = np.pad(u.mid, 1, mode="reflect")
        (troughs,) = np.nonzero((u.mid <= padded[:-2]) & (u.mid < padded[2:]))
        wells = np.sort(troughs[np.argsort(u.mid[troughs])[:peaks]])
        return cls(x, u.mid, u.lower(), u.upper(), troughs, wells)

    @property
    def deepest(self) -> float:
        """A lower bound on u."""
        return float(self.low.min())

    @property
    def shallowest(self) -> float:
        """An upper bound on u at every well."""
        return float(self.high[self.wells].max())


@dataclass(frozen=True)
class _Thresholds:
    """The values of u, all negative, by which wells are told from ripples."""

    ratio: float
    """A ripple is at most this share as deep as its well."""
    level: float
    """u may be below this only around the wells."""
    surely_a_well: float
    """A trough below this is no ripple, however deep its neighbour is."""
    are_unequal: bool
    """Whether the wells may differ much in depth, as those of a list of `peaks` do."""


def _thresholds(profile: _Profile, are_unequal: bool, c: float, dimension: int) -> _Thresholds:
    """Return the values of u by which this profile's wells are told from its ripples.

    The wells of a family are alike, and set the scale. Those of a list are measured against a lone peak.
    """
    ratio = min(ripple(c) + _ROOM, (1 + ripple(c)) / 2)
    if not are_unequal:
        return _Thresholds(ratio, ratio * profile.shallowest, -np.inf, False)
    lone = -families.lone_depth(c, dimension)
    clipped = float(np.clip(profile.shallowest, _LONE_MARGIN * lone, lone))
    level = max(ratio * clipped, (1 - _ROOM / 4) * profile.shallowest)
    return _Thresholds(ratio, level, max(ripple(c) - _ROOM, 2 * ripple(c) - 1) * lone, True)


def _check_places(request: Request, profile: _Profile, length: float, c: float) -> None:
    """Refuse unless the wells lie where the request asks for peaks."""
    x, wells = profile.x, profile.wells
    if not families.is_placed(request, x[wells], length, c, x[1] - x[0]):
        raise NotProved(f"its deepest troughs are at x1 = {', '.join(f'{y:.1f}' for y in x[wells])}")
    is_inside = [0 < y < length for y in positions(request, length)]
    if is_mirrored(request.problem) and [0 < i < len(x) - 1 for i in wells] != is_inside:
        raise NotProved("a trough is its own mirror image, where two are asked for")


def _check_depths(profile: _Profile, limits: _Thresholds, radius: Fraction) -> None:
    """Refuse unless every well is deep, and none can be a ripple of the well next to it."""
    deep = max((_LEAST_DEPTH - _ROOM) * profile.deepest, limits.surely_a_well)
    if not (profile.shallowest < deep and limits.level < -radius):
        raise NotProved("too few of its troughs are surely deep")
    for i, j in pairwise(profile.wells):
        no_ripple = max(limits.ratio * profile.low[[i, j]].min(), limits.surely_a_well)
        has_trough_between = ((i < profile.troughs) & (profile.troughs < j)).any()
        if not (profile.high[[i, j]].max() < no_ripple or has_trough_between):
            raise NotProved(f"a trough near x1 = {profile.x[j]:.1f} may be only a ripple of its neighbour")


def _check_no_other_packet(profile: _Profile, limits: _Thresholds) -> None:
    """Refuse if a deep trough that is no well is deeper than the troughs on both of its sides."""
    deep = _LEAST_DEPTH * profile.shallowest
    if limits.are_unequal:
        deep = min(deep, limits.level)
    depths = np.pad(profile.middle[profile.troughs], 1)
    packets = profile.troughs[depths[1:-1] <= np.minimum(np.minimum(depths[:-2], depths[2:]), deep)]
    if (others := np.setdiff1d(packets, profile.wells)).size:
        raise NotProved(f"it has another packet near x1 = {profile.x[others[0]]:.1f}")


def _check_level(profile: _Profile, limits: _Thresholds) -> None:
    """Refuse unless u passes below the level in a separate stretch around each well, and nowhere else."""
    above = profile.low > limits.level
    stretch = np.cumsum(above)  # constant along each run of points at which u may be below the level
    for i, j in pairwise(profile.wells):  # between the deepest of a list, u need not rise to the level
        rises = limits.are_unequal and profile.low[i:j].max() > profile.high[[i, j]].max()
        if stretch[i] == stretch[j] and not rises:
            raise NotProved("its troughs are not surely apart")
    stray = ~above & ~np.isin(stretch, stretch[profile.wells])
    others = np.setdiff1d(profile.troughs, profile.wells)
    stray[others] = ~above[others]
    if stray.any():
        raise NotProved(f"it may have another deep trough near x1 = {profile.x[stray.argmax()]:.1f}")


def _confirm(request: Request, a: Ball, radius: Fraction, length: float, c: float) -> None:
    """Refuse unless every function within `radius` of the series `a` has the peaks of the request."""
    problem, wanted = request.problem, positions(request, length)
    x, u = along_first_axis(a, radius, problem, length, (wanted[0] + wanted[-1]) / 2)
    profile = _Profile.of(x, u, len(wanted))
    _check_places(request, profile, length, c)
    are_unequal = bool(request.peaks) and not families.is_lone(wanted, is_mirrored(problem))
    limits = _thresholds(profile, are_unequal, c, problem.dimension)
    _check_depths(profile, limits, radius)
    _check_no_other_packet(profile, limits)
    _check_level(profile, limits)
    for axis in range(1, problem.dimension):
        if not is_small_on_edge(a, radius, problem.symmetry, axis, -(LOCALIZED + _ROOM) * profile.deepest):
            raise NotProved("it is not surely localized across its path")


@rigorous()
def wrong_kind(request: Request, certificate: Certificate) -> str | None:
    """Say why the wave is not shown to have the peaks that the request asks for; None if it has them.

    A branch is judged at its ends. At a fold the peaks describe only the start, and are not judged.
    It is the last test of `findings.staleness`, so a cause makes the certificate stale, though it stays valid.
    """
    if not positions(request, 1) or request.problem.unknown_parameters:
        return None
    if is_mirrored(certificate.problem) != is_mirrored(request.problem):
        return "it has another symmetry"
    request = replace(request, problem=certificate.problem)
    for c in certificate.problem.speeds:
        length = float(certificate.window(c)[0])
        try:
            _confirm(request, certificate.centre(c), certificate.radius, length, float(c))
        except NotProved as error:
            return f"at c = {to_text(c)} {error}"
    return None
