"""Choose the block for a proof that counts no eigenvalues, and foresee the least singular value that it will prove.

That is the σ of Lemma S3 of systems.md. The lemma's own bound is computed for it, on a rough wave.
"""

from contextlib import suppress
from fractions import Fraction
from math import sqrt
from time import process_time
from typing import NamedTuple

import numpy as np

from bridgewaves.balls.basis import box_in
from bridgewaves.inputs.entries.keys import Fixed
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.algebras import NotHolomorphic
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.matrix_symbols import inverse_bound_of
from bridgewaves.proof.spectral.residual import enclosures_of
from bridgewaves.proof.spectral.singular import least_singular_value
from bridgewaves.prover.spectral import sampling
from bridgewaves.prover.spectral.blocks import BoxBlock
from bridgewaves.prover.spectral.windows import rounded
from bridgewaves.runtime.errors import NotProved
from bridgewaves.search.newton import NotFound, resolved

_GUESSES = (3e-2, 1e-3, 3e-5, 1e-6, 3e-8)
"""The values of σ for which the wave, the mesh and the block are made fine enough, one after the other."""
_LEAST_SHARE = 1 / 8
"""A bound that is at least this share of its guess was computed finely enough."""
_ASKED_SHARE = 0.8
"""The share of the foreseen bound that is asked of the proof."""
_TAIL = 0.3
"""Outside the block, K = V T is to have at most this norm."""
_WAVE_ERROR, _BLOCK_ERROR, _POTENTIAL_ERROR = 3e-3, 0.1, 1 / 200
"""In units of σ: the relative error of the wave, the share of it outside the block, and the error of V T."""
_EDGE = 0.03
"""In units of √σ: the share of its height that the wave may have at the edge of the window."""
_STEP = 1.05


class Trial(NamedTuple):
    """A coarse approximation and a block, the σ that they promise, and the seconds that its bound took."""

    u: Approximation
    block: BoxBlock
    sigma: float
    seconds: float


def _cropped(problem: Problem, wave: Series, sigma: float) -> Series:
    """Return the wave on the smallest window that hardly changes σ, which errs by the square of the edge."""
    points, sizes = wave.magnitudes(1)
    is_large = sizes > _EDGE * sqrt(sigma) * sizes.max()
    reach = [abs(x[indices]).max() for x, indices in zip(points, np.nonzero(is_large))]
    return wave.moved(wave.cell.on(rounded(problem, reach)))


def _approximation(problem: Problem, wave: Series, sigma: float) -> Approximation:
    """Return the wave with as small a window, as few modes and as coarse a mesh as a bound of about σ allows."""
    loss = _WAVE_ERROR * sigma * wave.norm
    if problem.dimension > 1:  # in one dimension the whole window costs little
        wave = _cropped(problem, wave, sigma)
    with suppress(NotFound):  # rounding errors may end Newton's method first
        wave = resolved(wave, loss)
    wave = wave.trimmed(loss)
    potential_error = _POTENTIAL_ERROR * sigma * float(inverse_bound_of(wave.cell.operator).least)
    limit = None
    while True:
        mesh = sampling.choose(wave.cell, list(wave.components), loss, potential_error, Fixed(), limit)
        u = Approximation.of(wave.cell, wave.components, mesh, bits=12)
        try:
            enclosures_of(u)
        except NotHolomorphic:
            limit = mesh.nu_bar
        else:
            return u


def _block(u: Approximation, sigma: float) -> BoxBlock:
    """Return a block that holds the wave but for a share of σ, and outside which the symbol outweighs V."""
    cell, t = u.cell, inverse_bound_of(u.cell.operator)
    wave = Series(u.coefficients, cell)
    box = box_in(wave.needed_shape(_BLOCK_ERROR * sigma * wave.norm), cell.symmetry)
    S = u.potential_bound + cell.unknown_parameters**0.5  # each condition has the norm 1
    wave_numbers = [n * float(q) for n, q in zip(box, cell.q)]
    while _TAIL * float(t.least_outside(BoxBlock(tuple(wave_numbers)).box(cell), cell.q)) < S:
        # Only an axis that is too short by itself must grow. Along the others, a far longer box stands for all modes.
        for axis, xi in enumerate(wave_numbers):
            alone = BoxBlock(
                tuple(x if i == axis else 1000 * max(wave_numbers) for i, x in enumerate(wave_numbers))
            )
            if _TAIL * float(t.least_outside(alone.box(cell), cell.q)) < S:
                wave_numbers[axis] = _STEP * xi
    return BoxBlock(tuple(wave_numbers))


def block_and_sigma(problem: Problem, wave: Series) -> Trial:
    """Find the block for a rough wave, and the σ to ask of it.

    A small σ shows only with a fine wave and a large block, so these are refined until the bound fits its guess.
    """
    for guess in _GUESSES:
        u = _approximation(problem, wave, guess)
        block = _block(u, guess)
        started = process_time()
        bound = float(least_singular_value(u, block.box(u.cell), Fraction(_LEAST_SHARE * guess)))
        if bound >= _LEAST_SHARE * guess:
            return Trial(u, block, _ASKED_SHARE * bound, process_time() - started)
    if wave.cell.fold:
        raise NotProved(
            "the point is not shown to be a simple fold, since the linearization of its extended system is singular, "
            "or too nearly so. That happens at a degenerate point such as a cusp, and where a symmetry is broken"
        )
    raise NotProved(
        "the linearization has a kernel that the method does not know, or comes too near to one for double precision. "
        "That happens at a fold or a bifurcation, for peaks that lie very far apart, and if the system has a symmetry "
        "such as a phase, which makes its solutions come in families"
    )
