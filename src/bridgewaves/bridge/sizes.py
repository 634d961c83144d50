"""How large the proofs of the bridge's waves turn out. Another equation is guessed at."""

from collections.abc import Sequence
from fractions import Fraction
from math import pi, sqrt
from typing import NamedTuple

import numpy as np

from bridgewaves.bridge.families import HOME
from bridgewaves.inputs.entries.request import Request
from bridgewaves.problem.problem import Problem

_SPEEDS = (0.3, 0.5, 0.9, 1.3, 1.4, 1.414)
_MESH_WAVE_NUMBERS = (48, 31, 22, 16, 13, 13), (30, 17, 12, 7.3, 4, 2.6)
"""At those speeds, the wave numbers that the mesh of a spectral proof reaches along the path and across it."""
_BLOCK_WAVE_NUMBERS = (1.55, 1.1)
_WINDOW, _LEAST_WINDOW = (42, 30), (52, 40)
"""Along and across: the half widths times √(2 − c²), and the least ones."""
_COLUMNS = (20, 1.4)  # a count takes about a + b/(2 − c²) columns in each class; on a line, a
_SPECTRAL_LEGS = (
    ((0.52, 6.5, 0.3), (0.72, 1.2, 0.2), (1.25, 0.5, 0.2), (1.37, 4.6, 0.3), (1.405, 30, 0.5)),
    ((0.55, 90, 2.5), (0.7, 35, 1.5), (0.92, 7, 0.8), (1.23, 5, 0.6), (1.37, 30, 1.8), (1.4, 120, 4)),
    ((1, 3600, 16),),
)
"""For each dimension: speeds, with the seconds and the GiB of a leg with stability. The last are extrapolated."""
_LEG_WIDTH, _LEAST_SHARE = 0.05, 0.7  # a narrower leg still takes this share of the time
_LEAST_ROOM = 1e-9  # of 2 − c², for a speed that will be refused
_NEAR_HOME = 0.1  # within this of the easiest speed, no other is much cheaper
_HARD, _EASY = 1.37, 1.23
"""Another equation gets the sizes of the bridge at the first speed, and for a leg its time at the second."""


def is_familiar(request: Request) -> bool:
    """Whether experience tells the sizes before the wave is known."""
    return request.problem.is_bridge and not (request.as_is or request.fixed.gal)


def is_costly(problem: Problem) -> bool:
    """Whether a speed nearer to HOME would need much less memory."""
    return problem.is_bridge and any(abs(c - HOME) > _NEAR_HOME for c in problem.speeds)


def least_wave_number(request: Request) -> float:
    """No useful ℓ¹ block ends below this wave number."""
    return 2.8 if request.problem.is_bridge else 0.1


def wave_number(request: Request, leg: Sequence[Fraction] = ()) -> float:
    """The largest wave number in an ℓ¹ block. Slower waves are deeper and need more, and so do trains and legs."""
    if not request.problem.is_bridge:
        return 6.0
    c = float(min(leg or request.problem.speeds))
    return 4 / max(c, 0.1) ** 0.7 * (1 if request.family == "one-peak" and not leg else 1.25)


class Sizes(NamedTuple):
    """Of a spectral proof: the points of the mesh along each axis, the modes of the block, and its columns."""

    mesh: Sequence[float]
    modes: float
    columns: float


def spectral_sizes(request: Request) -> Sizes:
    """The window and the columns grow as c nears √2, and the meshes as c falls."""
    problem = request.problem
    c = float(problem.speeds[0]) if problem.is_bridge else _HARD
    room, mesh, modes = max(2 - c * c, _LEAST_ROOM), [], 1.0
    for axis, q in enumerate(problem.q):
        side = min(axis, 1)
        length = max(_WINDOW[side] / sqrt(room), _LEAST_WINDOW[side])
        if q.ratio or request.window:
            length = float(request.window[axis] if request.window else q.dual())
        steps = length / pi * (2 if axis in problem.free else 1)
        mesh.append(1 + steps * float(np.interp(c, _SPEEDS, _MESH_WAVE_NUMBERS[side])))
        modes *= 1 + steps * _BLOCK_WAVE_NUMBERS[side]
    return Sizes(mesh, modes, _COLUMNS[0] + _COLUMNS[1] / room if problem.dimension > 1 else _COLUMNS[0])


def leg_needs(request: Request, leg: Sequence[Fraction]) -> tuple[float, float]:
    """The seconds and the GiB of a leg of a spectral proof."""
    speeds, seconds, gib = zip(*_SPECTRAL_LEGS[request.problem.dimension - 1])

    def at(c: float, column: Sequence[float]) -> float:
        return float(np.exp(np.interp(c, speeds, np.log(column))))

    if not request.problem.is_bridge:
        return at(_EASY, seconds), at(_HARD, gib)
    c, share = float(sum(leg)) / 2, max(float(max(leg) - min(leg)) / _LEG_WIDTH, _LEAST_SHARE)
    return share * at(c, seconds), at(c, gib)
