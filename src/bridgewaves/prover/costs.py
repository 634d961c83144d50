"""The model of a proof's time and memory, and the check against the limit on memory.

Times are those of one core of the machine of docs/using/performance.md. Work is counted in floating-point operations
of a product of matrices, and whatever else a proof does is converted to those.
"""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from fractions import Fraction
from math import pi, prod
from typing import NamedTuple

from bridgewaves.balls.transform import LARGEST_TABLE
from bridgewaves.certificate.limits import GIB, MAX_MEMORY, check_memory, machine_memory
from bridgewaves.certificate.memory import IMAGES
from bridgewaves.experience.general import Sizes
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.entries.request import Request
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import shape_of
from bridgewaves.proof.fourier.truncation import BOXES
from bridgewaves.runtime.memory import checked_by

PYTHON = 200 << 20
"""The bytes of Python and its libraries."""
_SPEED = 4.2e10
"""Operations per second."""
_START_SECONDS = 0.3
_LEFT_BY_A_LARGER_RADIUS = 0.6
"""Even the largest radius leaves about this share of the memory that a proof needs beside Python's."""

# The ℓ¹ method, and its search
_PER_CUBE = 5
"""Operations to invert and multiply a block, for each cubed mode."""
_PER_POINT, _PER_SEARCHED_POINT = 2e5, 2e6
"""Operations for a point of a mesh, in a proof and in a search."""
_ARRAYS = 40
"""The arrays of doubles that are kept on a mesh."""
_MESH_REACH = {"aliasing": 6, "series": 24, "search": 3}
"""A mesh reaches so many times the wave numbers of the block."""
_LEG_MATRICES, _LEG_MESHES = 3, 12
"""A leg keeps so many matrices of the block's size, and its meshes are so many times as large as one wave's."""
_THREADED_MODES = 8000
"""With a larger block, more threads pay."""

# The spectral method
_PER_SPECTRAL_POINT, _PER_COLUMN_ENTRY = 1.2e5, 3e4
"""Operations for a point of the mesh, and for an entry of a column of a count."""
_LONG_AXIS = 2000
"""Along an axis of so many points, the transforms double the work of each. A longer one gets the FFT."""
_SPECTRAL_ARRAYS, _TABLES, _FFT_ARRAYS = 16, 6, 60
"""Doubles for a point of the mesh, for an entry of its largest table, and for a step of its longest axis."""
_VERDICT_MESH, _VERDICT_COUNTS = 1.6, 2.2
"""A verdict multiplies the work and the arrays on the mesh by the first, and the work of the counts by the second."""
_BLOCK_EXPONENT = 1.2
"""With the same columns, the time of a bound on singular values grows as this power of the modes in the block."""
_SYSTEM_NEEDS = {1: (5.0, 0.1), 2: (90.0, 3.0), 3: (3600.0, 16.0)}
"""By dimension, the seconds and the GiB that a system or a fold is guessed to need before its wave is known."""


class Timing(NamedTuple):
    """The seconds that a bound on singular values took with a block of so many modes.

    The prover times that bound on the rough wave anyway, and forecasts the proof's time from it.
    """

    modes: int
    seconds: float

    def extrapolated(self, modes: int) -> float:
        """Return the seconds for the same wave on a wider window, whose block has so many modes."""
        return float(self.seconds * (modes / self.modes) ** _BLOCK_EXPONENT)


class Cost(NamedTuple):
    """Seconds; bytes beyond those of Python and its libraries; and the threads that are worth having."""

    seconds: float
    memory: float
    threads: int = 1

    @property
    def operations(self) -> float:
        """The seconds as work, from which `forecast.py` gets the time on the user's own machine."""
        return self.seconds * _SPEED


def allowed_memory(request: Request) -> int:
    """Return the bytes that a proof may use, by the request and by this machine."""
    return min(machine_memory(), request.max_memory or MAX_MEMORY)


def check_fits(request: Request, needed: int, allowed: int | None = None) -> None:
    """Raise InputError if more bytes are needed than allowed, with the changes to the request that would help."""
    problem, allowed, changes = request.problem, allowed or allowed_memory(request), []
    if request.fixed.given.keys() & BOXES:
        changes.append("smaller truncations")
    if request.fixed.window:
        changes.append("a smaller window")
    elif len(problem.unbounded) < problem.dimension:
        changes.append("a smaller domain")
    elif needed > GIB:  # below that, the program's own window is not to blame
        changes += [
            *experience_of(request).cheaper_parameters(),
            "a short period in place of an unbounded axis",
        ]
    if PYTHON + _LEFT_BY_A_LARGER_RADIUS * (needed - PYTHON) <= allowed:
        changes.append("a larger radius")
    if needed <= MAX_MEMORY:
        changes.append("more memory")
    *others, last = changes
    advice = f"take {', '.join(others)} or {last}" if others else f"take {last}"
    check_memory(needed, allowed, advice)


def within_memory(request: Request) -> AbstractContextManager[None]:
    """Return a context in which the search, the refinement and the tuning keep to the limit too."""
    allowed = allowed_memory(request)
    return checked_by(lambda size: check_fits(request, PYTHON + size, allowed))


def operations(modes: int, points: float) -> float:
    """Return the work of an ℓ¹ proof with a block of so many modes, and meshes of so many points."""
    return _PER_CUBE * modes**3 + _PER_POINT * points


def typical_modes(request: Request, cell: Problem, wave_number: float) -> int:
    """Return the size of the request's block, or of one that holds all modes of a cell up to a wave number.

    It sizes the block for a forecast or an early refusal, when no wave has been found yet.
    """
    if request.fixed.jac and not request.fixed.cutoff:
        return prod(shape_of(request.fixed.jac))
    ball_in_cube = (1, pi / 4, pi / 6)[cell.dimension - 1]
    return int(ball_in_cube * prod(wave_number / float(q) + 1 for q in cell.q))


def spectral_cost(request: Request, sizes: Sizes) -> Cost:
    """Guess the cost of a spectral proof of one wave, its search included."""
    mesh_factor, count_factor = (_VERDICT_MESH, _VERDICT_COUNTS) if request.stability else (1, 1)
    points, longest = mesh_factor * prod(sizes.mesh), max(sizes.mesh)
    classes = 2 ** (len(sizes.mesh) - len(request.problem.free))
    entries = classes * sizes.modes * min(sizes.columns, sizes.modes)
    transforms = 1 + min(longest / _LONG_AXIS, 1)
    work = (_PER_SPECTRAL_POINT * points + count_factor * _PER_COLUMN_ENTRY * entries) * transforms
    for_transforms = _TABLES * min(longest**2, LARGEST_TABLE) + _FFT_ARRAYS * longest
    doubles = max(_SPECTRAL_ARRAYS * points + for_transforms, IMAGES * entries)
    return Cost(1 + work / _SPEED, 8 * doubles)


def _fourier_cost(request: Request, leg: Sequence[Fraction]) -> Cost:
    """Guess the cost of an ℓ¹ proof. A leg takes about as many proofs of one wave as its block's wave number."""
    wave_number, fixed = experience_of(request).wave_number(leg), request.fixed
    modes = typical_modes(request, request.problem, wave_number)
    points = prod(_MESH_REACH[request.method] * wave_number / float(q) for q in request.problem.q)
    points = max(points, *(prod(box or ()) for box in (fixed.fft, fixed.row, fixed.col)))
    matrices, meshes, proofs = (_LEG_MATRICES, _LEG_MESHES, wave_number) if leg else (2, 1, 1)
    return Cost(
        seconds=_START_SECONDS + proofs * operations(modes, points) / _SPEED,
        memory=8 * (matrices * modes**2 + _ARRAYS * meshes * points),
        threads=4 if modes > _THREADED_MODES else 1,
    )


def proof_cost(request: Request, leg: Sequence[Fraction] = ()) -> Cost:
    """Guess the cost of the proof of one wave, or of one leg of a range, before the wave is known.

    The workflow sizes its jobs by it, and a range is announced with it.
    """
    if request.method != "spectral":
        cost = _fourier_cost(request, leg)
    elif not request.problem.is_self_adjoint:
        seconds, gib = _SYSTEM_NEEDS[request.problem.dimension]
        cost = Cost(seconds, gib * GIB)
    elif leg:
        seconds, gib = experience_of(request).leg_needs(leg)
        cost = Cost(seconds, gib * GIB)
    else:
        cost = spectral_cost(request, experience_of(request).spectral_sizes())
    return cost._replace(memory=min(cost.memory, request.max_memory or MAX_MEMORY))


def search_cost(request: Request) -> Cost:
    """Guess the cost of a search, which keeps no matrix. For the spectral method, that of the proof bounds it.

    The workflow sizes the job of a search by it, and judges whether the search is short.
    """
    if request.method == "spectral":
        return proof_cost(request)
    reach = _MESH_REACH["search"] * experience_of(request).wave_number()
    points = prod(reach / float(q) for q in request.problem.q)
    return Cost(_START_SECONDS + _PER_SEARCHED_POINT * points / _SPEED, min(8 * _ARRAYS * points, MAX_MEMORY))
