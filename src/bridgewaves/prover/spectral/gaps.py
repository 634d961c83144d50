"""Choose the block of a count, and foresee in floating point the gap that it will prove.

A count (Lemma 9 of solitary.md) encloses H = 𝓛 + V between two operators on the block. The *gap* is a distance from 0
within which H has no eigenvalue.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.matrix import Matrix
from bridgewaves.balls.rounding import Array, exact
from bridgewaves.certificate.memory import count_doubles
from bridgewaves.numerics.eigen import lowest_eigenpairs
from bridgewaves.problem.exact import round_up
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.linear import block_of
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.block import Block, Lift, SmallBlock, TorusOperator
from bridgewaves.proof.spectral.counts import potential_parity, squared
from bridgewaves.proof.spectral.section import ClassSection, Section
from bridgewaves.proof.spectral.symbols import lower_bound_of
from bridgewaves.prover.boxes import box_below
from bridgewaves.prover.spectral.blocks import CUTOFF_GROWTH
from bridgewaves.runtime.errors import NotProved

_FEWEST_MODES, _MOST_MODES = 120, 400_000
"""A block of so few modes costs nothing, and one of so many leaves no room for its columns."""
_ASKED_SHARE = 0.8
"""The share of the provable gap that is asked of the proof."""
_LEAST_ASKED_SHARE = 0.45
"""About the least share of the apparent gap that is asked for. The lift of the translations is in proportion to it."""
_KERNEL = 1e-5
"""An eigenvalue that two blocks in a row see below this share of the least symbol cannot be told from 0."""
_RANDOM_COLUMNS, _TOLERANCE = 8, 0.01
"""The search for eigenvalues starts from so many columns, and ends at this relative error."""


class LargeCount(NotProved):
    """A count would need too large a block. The prover may then bound a singular value in its place."""


class _Gaps(NamedTuple):
    """The gap that a block can prove; and the gap and the negative eigenvalues of H cut to that block."""

    provable: float
    apparent: float
    negative: int


_USELESS = _Gaps(provable=0, apparent=1, negative=0)


def _block_for(cell: Problem, cutoff: Fraction) -> Block:
    """Return the block of the modes whose symbol is at most the cutoff."""
    symbol = cell.symbols[0]
    return Block(block_of(symbol, box_below(symbol, float(cutoff)), cutoff))


def _around_zero(image: Callable[[Array], Array], squares: Array, ceiling: float) -> tuple[int, float]:
    """Return the number of negative eigenvalues of image(q) = λ · squares · q, and the least |λ|, up to the ceiling.

    `image` is the identity plus a compact operator. Davidson's method finds the eigenvalues, up to the first that is
    not negative.
    """
    t = squares[:, None]
    noise = np.random.default_rng(0).standard_normal((len(t), _RANDOM_COLUMNS))
    values, _ = lowest_eigenpairs(
        image,
        lambda q: t * q,
        np.hstack([t * noise[:, :2], image(noise) - noise]),
        number=lambda values: int((values < 0).sum()) + 1,
        preconditioner=lambda values, residuals: (
            residuals / (1 - t * np.minimum(values, _ASKED_SHARE * ceiling))
        ),
        tolerance=lambda values: np.maximum(_TOLERANCE * abs(values), (values - ceiling) / 4),
    )
    return int((values < 0).sum()), min(float(abs(values).min()), ceiling)


def _gaps(H: TorusOperator, block: Block, u: Approximation, ceiling: float) -> _Gaps:
    """Estimate the gaps in the wave's class, up to a ceiling. Nothing is provable if the two operators count apart."""

    def section(gap: float) -> ClassSection:
        """H on the block, with the translations lifted as for this gap."""
        lifted = replace(H, lift=Lift.of(u.slice.lift(Fraction(gap)), u.cell))
        return Section(lifted, block, H.splitting(u.symmetry), 0, 0).by_class[u.symmetry]

    try:
        above = section(ceiling / 2)
        if not above.frame.size:
            return _USELESS
        squares = above.scale.mid**2
        least, apparent = _around_zero(lambda q: above.upper(Matrix(q)).mid, squares, ceiling)
        below = section(_LEAST_ASKED_SHARE * apparent) if u.cell.free else above
    except SmallBlock:
        return _USELESS
    most, of_lower = _around_zero(
        lambda q: below.lower_and_upper(Matrix(q), below.compact(Matrix(q)))[0].mid, squares, ceiling
    )
    return _Gaps(min(apparent, of_lower) if least == most else 0, apparent, least)


def _first_cutoff(u: Approximation, least_symbol: float) -> Fraction:
    """Return a cutoff beyond which symbol + V is positive, by a margin that is not small beside V."""
    depth = max(-u.potential_range[0], 0)
    cutoff = round_up(Fraction(2 * least_symbol + 1.5 * depth + u.potential_bound / 3), 2)
    while _block_for(u.cell, cutoff).inside.sum() < _FEWEST_MODES:
        cutoff = round_up(cutoff * CUTOFF_GROWTH, 2)
    return cutoff


def block_and_gap(
    u: Approximation, V: Ball, fixed: Fraction | None, memory: int
) -> tuple[Fraction, float, int]:
    """Return the first cutoff that proves half of the gap, the gap to ask of it, and the negative eigenvalues.

    V is the series of G′(ū). A `fixed` cutoff is only assessed. A block must fit in `memory` bytes.
    """
    cell, least_symbol, parity = u.cell, float(lower_bound_of(u.cell.symbol).least), potential_parity(u)
    cutoff, saw_kernel = fixed or _first_cutoff(u, least_symbol), False
    while True:
        block = _block_for(cell, cutoff)
        modes = int(block.inside.sum())
        if modes > _MOST_MODES or 8 * count_doubles(modes, cell.dimension, Fraction(least_symbol)) > memory:
            raise LargeCount(
                f"counting the eigenvalues would need a block of {modes} modes or more, which is too large"
            )
        square = squared(V, parity, tuple(2 * n for n in block.box))
        H = TorusOperator(cell.symbol, V, square, exact(u.potential_range[0]), parity)
        gaps = _gaps(H, block, u, least_symbol)
        if gaps.provable > (0 if fixed else gaps.apparent / 2):
            return cutoff, _ASKED_SHARE * gaps.provable, gaps.negative
        sees_kernel = gaps.apparent < _KERNEL * least_symbol
        if saw_kernel and sees_kernel:
            raise NotProved(
                "the linearization has a kernel that the method does not know, or comes too near to one for double "
                f"precision: an eigenvalue that no translation explains is about {gaps.apparent:.0e} in size. That "
                "happens at a fold or a bifurcation, and for peaks that lie very far apart"
            )
        if fixed:
            raise NotProved("the block cannot separate the eigenvalues from 0: a larger cutoff would help")
        cutoff, saw_kernel = round_up(cutoff * CUTOFF_GROWTH, 2), sees_kernel
