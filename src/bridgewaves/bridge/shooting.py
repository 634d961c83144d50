"""The even waves of u⁗ + c² u″ + eᵘ − 1 = 0 on the line, by shooting.

The orbits that leave u = 0 form a circle. One of them is an even wave if it meets u′ = u‴ = 0. The circle is
sampled more and more finely where its orbits part while their troughs are still those asked for.

A sum of single peaks is a poor guess for peaks that lie close together. These waves are better ones (trains.py).
"""

from collections.abc import Sequence

import numpy as np
import scipy
from numpy.typing import NDArray

from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import Integers

STEP = 0.1
"""The distance between the stored values of an orbit."""
_SUBSTEPS = 3  # of the integrator, in each STEP
_LONGEST = 200  # a longer orbit is too sensitive to its start for double precision
_HIGHEST = 12  # an orbit that rises above this has blown up
_SLACK = 2.0  # how far a trough may be from where it is wanted
_FIRST_ORBITS, _MOST_ORBITS = 256, 2000  # in the first round, and in any
_SPLIT, _ROUNDS = 6, 12  # each round cuts an arc of the circle into so many
_PARTED = 0.05  # two orbits have parted when they differ by this share of their size


def _orbits(c: float, size: float, phases: Array, steps: int) -> Array:
    """Return u, u′ and u‴, each by step and orbit, for the orbits that leave 0 at this size and with these phases.

    An orbit is NaN after it has blown up. The method is Strang's splitting into the linear flow and a kick by the
    nonlinear term, which keeps the equation reversible.
    """
    root = complex(np.sqrt(2 - c * c), np.sqrt(2 + c * c)) / 2  # exp(root · x) solves the linear equation
    linear = np.vstack([np.eye(4)[1:], [-1, 0, -c * c, 0]])
    h = STEP / _SUBSTEPS
    half = scipy.linalg.expm(h / 2 * linear)
    drifts = [half, *[half @ half] * (_SUBSTEPS - 1)]
    state = size * np.outer(root ** np.arange(4), np.exp(1j * phases)).real
    orbits = np.empty((3, steps, len(phases)))
    for step in range(steps):
        orbits[:, step] = state[[0, 1, 3]]
        for drift in drifts:
            state = drift @ state
            state[3] -= h * (np.expm1(state[0]) - state[0])
        state = half @ state
        state[:, state[0] > _HIGHEST] = np.nan
    return orbits


def _first_step(events: NDArray[np.bool_]) -> Integers:
    """Return the step of each orbit's first event, or the number of steps if it has none."""
    return np.where(events.any(0), events.argmax(0), len(events))


def _centre_and_straying(u: Array, level: float, wanted: Sequence[float]) -> tuple[Array, Integers]:
    """Return, for each orbit, the step at which the centre of the wave is due, and the step at which it strays.

    Its first trough below `level` is taken for the outermost one that is wanted. The orbit strays when it blows up, or
    has such a trough at the wrong time, or lacks one that is due. Only orbits that have not yet strayed are worth
    sampling more finely.
    """
    deep = np.zeros(u.shape, bool)
    deep[1:-1] = (u[1:-1] < level) & (u[1:-1] <= u[:-2]) & (u[1:-1] < u[2:])
    offsets = wanted[-1] + np.unique([*wanted, *np.negative(wanted)])
    due, start = np.array([0, *offsets, np.inf], np.float32), _first_step(deep)
    time, passed = STEP * np.float32(np.arange(len(u))[:, None] - start), deep.cumsum(0, np.int16)
    passed = np.minimum(passed, len(offsets))
    astray = np.isnan(u) | (deep & (abs(time - due[passed]) > _SLACK)) | (time > due[passed + 1] + _SLACK)
    return start.astype(np.float64) + wanted[-1] / STEP, _first_step(astray)


def _half_waves(orbits: Array, centre: Array, strays: Integers, close: NDArray[np.bool_]) -> list[Array]:
    """Return half of each even wave that lies between two neighbouring orbits: its values from the centre outward.

    At the centre u′ = u‴ = 0. So it lies between two orbits that are `close`, if u‴ has opposite signs at their
    zeros of u′. The wave is then interpolated linearly between the two.
    """
    u, slope, third = orbits
    share = slope[:-1] / (slope[:-1] - slope[1:])
    steps = np.arange(len(share))[:, None]
    turning = (share >= 0) & (share < 1) & (abs(steps - centre) < _SLACK / STEP) & (steps <= strays)
    turning[:4] = turning[-4:] = False
    third_at_turn = np.where(turning, third[:-1] + share * (third[1:] - third[:-1]), np.nan)
    halves = []
    for shift in range(-3, 4):  # the neighbour may turn a few steps earlier or later
        other = np.roll(third_at_turn[:, 1:], -shift, 0)
        for i, j in np.argwhere((third_at_turn[:, :-1] * other < 0) & close):
            weight, k = third_at_turn[i, j] / (third_at_turn[i, j] - other[i, j]), i + shift
            middle = (1 - weight) * (i + share[i, j]) + weight * (k + share[k, j + 1])
            between = (1 - weight) * u[: i + 5, j] + weight * u[: i + 5, j + 1]
            halves.append(np.interp(middle - np.arange(i), np.arange(len(between)), between))
    return halves


@np.errstate(all="ignore")
def even_waves(c: float, level: float, wanted: Sequence[float]) -> list[Array]:
    """Return rough values at x = 0, STEP, 2 STEP, … of waves whose troughs below `level` are near those wanted."""
    rate = np.sqrt(2 - c * c) / 2
    size = 0.02 * min(-level, 1)
    length = np.log(-3 * level / size) / rate + wanted[-1] + 8
    if length > _LONGEST:
        return []
    # Each row is an arc of the circle, cut into equal parts.
    arcs, halves = np.linspace(0, 2 * np.pi, _FIRST_ORBITS + 1)[None], []
    for _ in range(_ROUNDS):
        phases = arcs.ravel()
        orbits = _orbits(c, size, phases, int(length / STEP))
        u = orbits[0]
        centre, strays = _centre_and_straying(u, level, wanted)
        parting = _first_step(~(abs(np.diff(u)) < _PARTED * (abs(u[:, 1:]) - level)))
        joined = np.arange(1, len(phases)) % arcs.shape[1] > 0  # neighbours on the same arc
        end = centre + _SLACK / STEP
        reach = np.minimum(strays, end)
        split = joined & (parting <= np.maximum(reach[1:], reach[:-1]))
        halves += _half_waves(orbits, centre, strays, joined & ~split)
        (chosen,) = np.nonzero(split)
        if not len(chosen):
            break
        chosen = chosen[np.argsort(end[chosen] - parting[chosen])][: _MOST_ORBITS // _SPLIT]
        arcs = np.linspace(phases[chosen], phases[chosen + 1], _SPLIT + 1, axis=1)
    return halves
