"""The one model of time and memory. Its times are those of one core of the machine of docs/using/performance.md."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from fractions import Fraction
from math import pi, prod
from typing import NamedTuple

from bridgewaves.certificate.limits import GIB, IMAGES, MAX_MEMORY, check_memory, machine_memory
from bridgewaves.experience.general import Sizes
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.entries.request import Request
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import shape_of
from bridgewaves.proof.fourier.truncation import BOXES
from bridgewaves.runtime.memory import checked_by

PYTHON = 200 << 20  # the bytes of Python and its libraries
_SPEED = 4.2e10  # operations per second
_PER_CUBE = 5  # operations to invert and multiply a block
_PER_POINT = 2e5  # their equivalent for a point of a mesh
_PER_SEARCHED_POINT, _ARRAYS = 2e6, 40  # the same for a search; and the arrays that are kept on a mesh
# A mesh reaches so many times the wave numbers of the block.
_REACH = {"aliasing": 6, "series": 24, "search": 3}
_SPECTRAL_POINT, _SPECTRAL_ENTRY = 1.2e5, 3e4  # operations for a point of a mesh; for an entry of a column
_LONG_AXIS = 2000  # along an axis of so many points, the transforms double the work of each
_SPECTRAL_ARRAYS, _TABLES = 16, 6  # doubles for a point of the mesh, and for an entry of its largest table
_STABILITY = (1.6, 2.2)  # a verdict multiplies the work and the arrays on the mesh, and the counts, by these
_START = 0.3  # the seconds before any work
_LEG = (3, 12)  # a leg keeps so many matrices, and meshes so many times as large
_THREADED = 8000  # the modes of a block from which more threads pay


class Cost(NamedTuple):
    """Seconds, and bytes beyond those of Python and its libraries."""

    seconds: float
    memory: float
    threads: int = 1

    @property
    def operations(self) -> float:
        return self.seconds * _SPEED


def operations(modes: int, points: float) -> float:
    """The work for a block of so many modes, and meshes of so many points."""
    return _PER_CUBE * modes**3 + _PER_POINT * points


def allowed_memory(request: Request) -> int:
    return min(machine_memory(), request.max_memory or MAX_MEMORY)


def check_fits(request: Request, needed: int, allowed: int | None = None) -> None:
    """Refuse what needs too many bytes. An unbounded axis cannot be made shorter."""
    problem, mends = request.problem, ["smaller truncations"] if request.fixed.given.keys() & BOXES else []
    if request.fixed.window or len(problem.unbounded) < problem.dimension:
        mends.append("a smaller window" if request.fixed.window else "a smaller domain")
    elif needed > GIB:  # below that, the window is not to blame
        mends += experience_of(request).cheaper_parameters()
        mends.append("a short period in place of an unbounded axis")
    if needed <= MAX_MEMORY:
        mends += ["a larger radius", "more memory"]
    *others, last = mends
    mend = f"take {', '.join(others)} or {last}" if others else f"take {last}"
    check_memory(needed, allowed or allowed_memory(request), mend)


def within_memory(request: Request) -> AbstractContextManager[None]:
    """Hold the search, the refinement and the tuning to the limit too."""
    allowed = allowed_memory(request)
    return checked_by(lambda size: check_fits(request, PYTHON + size, allowed))


def typical_modes(request: Request, cell: Problem, wave_number: float) -> int:
    """The size of the request's block, or of one that holds all modes of a cell up to a wave number."""
    if request.fixed.jac and not request.fixed.cutoff:
        return prod(shape_of(request.fixed.jac))
    ball = (1, pi / 4, pi / 6)[cell.dimension - 1]
    return int(ball * prod(wave_number / float(q) + 1 for q in cell.q))


def spectral_cost(request: Request, sizes: Sizes) -> Cost:
    """Guess the cost of a spectral proof of one wave, its search included."""
    meshes, counts = _STABILITY if request.stability else (1, 1)
    points, longest, d = meshes * prod(sizes.mesh), max(sizes.mesh), len(sizes.mesh)
    entries = sizes.modes * min(sizes.columns, sizes.modes) * 2 ** (d - len(request.problem.free))
    work = (_SPECTRAL_POINT * points + counts * _SPECTRAL_ENTRY * entries) * (1 + longest / _LONG_AXIS)
    doubles = max(_SPECTRAL_ARRAYS * points + _TABLES * longest**2, IMAGES * entries)
    return Cost(1 + work / _SPEED, 8 * doubles)


def proof_cost(request: Request, leg: Sequence[Fraction] = ()) -> Cost:
    """Guess the cost of one proof, or of one leg of a range, before the wave is known."""
    if request.method == "spectral":
        seconds, memory, _ = spectral_cost(request, experience_of(request).spectral_sizes())
        if leg:
            seconds, gib = experience_of(request).leg_needs(leg)
            memory = gib * GIB
        return Cost(seconds, min(memory, request.max_memory or MAX_MEMORY))
    k, fixed = experience_of(request).wave_number(leg), request.fixed
    modes = typical_modes(request, request.problem, k)
    points = prod(_REACH[request.method] * k / float(q) for q in request.problem.q)
    points = max(points, *(prod(box or ()) for box in (fixed.fft, fixed.row, fixed.col)))
    matrices, meshes, proofs = (*_LEG, k) if leg else (2, 1, 1)
    memory = min(8 * (matrices * modes**2 + _ARRAYS * meshes * points), request.max_memory or MAX_MEMORY)
    return Cost(_START + proofs * operations(modes, points) / _SPEED, memory, 4 if modes > _THREADED else 1)


def search_cost(request: Request) -> Cost:
    """Guess the cost of a search, which keeps no matrix."""
    if request.method == "spectral":
        return proof_cost(request)
    points = prod(
        _REACH["search"] * experience_of(request).wave_number() / float(q) for q in request.problem.q
    )
    return Cost(_START + _PER_SEARCHED_POINT * points / _SPEED, min(8 * _ARRAYS * points, MAX_MEMORY))
