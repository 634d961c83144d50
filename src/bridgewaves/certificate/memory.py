"""Estimate the memory that a proof needs, from its truncations alone.

A short file can ask for huge arrays, so loading refuses it by this estimate before any is allocated. The prover plans
by it too. No theorem rests on it: a poor estimate refuses a proof, or lets it run out of memory.
"""

from fractions import Fraction
from math import prod

from bridgewaves.balls.basis import shape_in
from bridgewaves.balls.rounding import rigorous
from bridgewaves.balls.transform import LARGEST_TABLE
from bridgewaves.certificate.limits import MAX_MEMORY
from bridgewaves.numerics.columns import MOST_ENTRIES
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch.piece import Sweep
from bridgewaves.proof.enclosures.boxes import Box, box_of, shape_of
from bridgewaves.proof.enclosures.linear import block_of
from bridgewaves.proof.fourier.jacobian import BATCH
from bridgewaves.proof.fourier.truncation import Truncation
from bridgewaves.proof.spectral import singular
from bridgewaves.proof.spectral.patch import Patch

_BASE = 200 << 20
"""Bytes that Python and the libraries take."""
_FFT_ARRAYS = 80
"""The doubles that an FFT and its cached roots take, for each step of a mesh."""
_COLUMNS, IMAGES = 50, 6
"""A count takes about so many columns in a class, plus 2/(3 gap), and keeps so many arrays of their size."""
_MOST_COLUMNS = 200
"""A small singular value seldom needs more further columns than this."""


def _mesh_doubles(mesh: Box, arrays: int) -> int:
    """Count the doubles in so many arrays on a mesh, and in the table or the FFT of its longest axis."""
    return arrays * prod(shape_of(mesh)) + 6 * min(max(mesh) ** 2, LARGEST_TABLE) + _FFT_ARRAYS * max(mesh)


@rigorous()
def memory_needed(problem: Problem, t: Truncation, sweep: Sweep | None = None) -> int:
    """Estimate the peak memory of a proof in ℓ¹, in bytes."""
    mesh = (*t.fft, sweep.fft) if sweep else t.fft
    sampling = _mesh_doubles(mesh, 2 * (1 << len(mesh)) + 16)
    convolution = _mesh_doubles(tuple(map(sum, zip(t.row, t.col))), 18)
    columns = 3 * BATCH * prod(shape_of(t.jac))
    modes = prod(shape_of(t.jac))
    rest = max(convolution, columns) + 6 * prod(shape_of(t.alias))
    if t.cutoff is not None and 8 * max(sampling, rest) <= MAX_MEMORY:
        modes = int(block_of(problem.symbols[0], t.jac, t.cutoff).sum())
    matrices = (2 if sweep else 1) * modes**2
    return _BASE + 8 * max(sampling, matrices + rest)


def count_doubles(modes: int, dimension: int, gap: Fraction) -> int:
    """Count the doubles that a count of eigenvalues keeps, in all classes, for a block of so many modes."""
    return IMAGES * min((modes << dimension) * min(modes, _COLUMNS + int(2 / (3 * gap))), MOST_ENTRIES)


def _singular_value_doubles(patch: Patch) -> int:
    """Count the doubles of a bound on the least singular value, if V has about the modes of ū."""
    m, symmetry = patch.problem.components, patch.u.symmetry
    rows = m * prod(shape_in([n + k for n, k in zip(patch.jac, patch.u.box)], symmetry))
    columns = _COLUMNS + min(int(1 / (6 * patch.gap)), _MOST_COLUMNS)
    return 8 * m * rows + 4 * min(rows * columns, singular.MOST_ENTRIES)


def patch_memory(patch: Patch, stability: bool = True) -> int:
    """Estimate the peak memory of a spectral proof. On a branch gal ends with the degree."""
    # Along an axis without symmetry, arrays and meshes are twice as long.
    boxes = patch.u.sampling.alias, patch.u.sampling.fft, patch.u.box, patch.jac
    alias, fft, gal, jac = (box_of(shape_in(box, patch.u.symmetry)) for box in boxes)
    # Stability multiplies by all the modes of V. Existence needs so few of them that the enclosures take more.
    factor = (*map(max, gal, jac), *gal[len(jac) :])
    product = _mesh_doubles(tuple(n + m for n, m in zip(alias, factor)), 8) if stability else 0
    slabs = 20 * prod(shape_of(gal)) + _mesh_doubles((2 * max(gal),), 0)
    if patch.cutoff is None:
        inverse = _singular_value_doubles(patch)
    else:
        inverse = count_doubles(prod(shape_of(patch.jac)), len(patch.jac), patch.gap)
    node = 2 * prod(2 * n + 1 for n in patch.jac)
    nodes = 16 * (patch.segments + 1) * node if patch.problem.is_branch else 0
    m = patch.problem.components
    residual = 0 if patch.problem.is_self_adjoint else 10 * m * m * prod(shape_of(alias))
    enclosures = 2 * (m + 2) * m * prod(shape_of(alias))
    doubles = max(_mesh_doubles(fft, 7 * m), product, slabs, inverse, residual) + enclosures
    return _BASE + nodes + 8 * doubles
