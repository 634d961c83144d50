"""Choose the block of a count, and foresee in floating point the gap that it will prove."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.matrix import Matrix
from bridgewaves.balls.rounding import Array, exact
from bridgewaves.certificate.limits import count_doubles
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
from bridgewaves.runtime.errors import NotProved

GROWTH = Fraction(8, 5)
"""The factor by which a cutoff that was too low is raised."""
_FEWEST, _MOST = 120, 400_000
"""A block of so few modes costs nothing, and one of so many leaves no room for its columns."""
_SAFETY = 0.8
"""The share of the foreseen gap that is asked of the proof."""
_LEAST_ASKED = 0.45
"""About the least share of the gap seen that is asked for. The lift of the translations is in proportion to it."""
_KERNEL = 1e-5
"""An eigenvalue that two blocks in a row see below this share of the least symbol cannot be told from 0."""
_FIRST_WIDTH, _SHARP = 8, 0.01


def block_for(cell: Problem, cutoff: Fraction) -> Block:
    symbol = cell.symbols[0]
    return Block(block_of(symbol, box_below(symbol, float(cutoff)), cutoff))


def _around_zero(image: Callable[[Array], Array], squares: Array, ceiling: float) -> tuple[int, float]:
    """Count the negative eigenvalues of image(q) = λ · squares · q, and find the least |λ|, up to the ceiling.

    The operator is the identity plus a compact part.
    """
    t = squares[:, None]
    noise = np.random.default_rng(0).standard_normal((len(t), _FIRST_WIDTH))
    values, _ = lowest_eigenpairs(
        image,
        lambda q: t * q,
        np.hstack([t * noise[:, :2], image(noise) - noise]),
        number=lambda values: int((values < 0).sum()) + 1,
        preconditioner=lambda values, residuals: residuals / (1 - t * np.minimum(values, _SAFETY * ceiling)),
        tolerance=lambda values: np.maximum(_SHARP * abs(values), (values - ceiling) / 4),
    )
    return int((values < 0).sum()), min(float(abs(values).min()), ceiling)


def _gaps(H: TorusOperator, block: Block, u: Approximation, ceiling: float) -> tuple[float, float, int]:
    """The gap that a block can prove, the gap that it sees, and the negative eigenvalues that it sees."""

    def lifted(gap: float) -> ClassSection:
        operator = replace(H, lift=Lift.of(u.slice.lift(Fraction(gap)), u.cell))
        return Section(operator, block, H.splitting(u.symmetry), 0, 0).by_class[u.symmetry]

    try:
        if not (wide := lifted(ceiling / 2)).frame.size:
            return 0, 1, 0
        squares = wide.scale.mid**2
        least, seen = _around_zero(lambda q: wide.upper(Matrix(q)).mid, squares, ceiling)
        view = lifted(_LEAST_ASKED * seen) if u.cell.free else wide
    except SmallBlock:
        return 0, 1, 0
    most, proved = _around_zero(
        lambda q: view.lower_and_upper(Matrix(q), view.compact(Matrix(q)))[0].mid, squares, ceiling
    )
    return min(seen, proved) if least == most else 0, seen, least


def block_and_gap(
    u: Approximation, V: Ball, fixed: Fraction | None, memory: int
) -> tuple[Fraction, float, int]:
    """The least cutoff that proves half of the gap, the gap to ask of it, and the count. V is the series of G′(ū)."""
    cell, least, parity = u.cell, float(lower_bound_of(u.cell.symbol).least), potential_parity(u)
    floor = u.potential_range[0]
    # Outside the block λ + V must be positive, by a margin that is not small beside V.
    cutoff = fixed or round_up(Fraction(2 * least - 1.5 * min(floor, 0) + u.potential_bound / 3), 2)
    while not fixed and block_for(cell, cutoff).inside.sum() < _FEWEST:
        cutoff = round_up(cutoff * GROWTH, 2)
    before = 1.0
    while True:
        block = block_for(cell, cutoff)
        modes = int(block.inside.sum())
        if modes > _MOST or 8 * count_doubles(modes, cell.dimension, Fraction(least)) > memory:
            raise NotProved(
                f"counting the eigenvalues would need a block of {modes} modes or more, which is too large"
            )
        square = squared(V, parity, tuple(2 * n for n in block.box))
        H = TorusOperator(cell.symbol, V, square, exact(floor), parity)
        proved, seen, negative = _gaps(H, block, u, least)
        if proved > seen / 2 or (fixed and proved > 0):
            return cutoff, _SAFETY * proved, negative
        if max(before, seen / least) < _KERNEL:
            raise NotProved(
                "the linearization has a kernel that the method does not know, or comes too near to one for double "
                f"precision: an eigenvalue that no translation explains is about {seen:.0e} in size. That happens at "
                "a fold or a bifurcation, and for peaks that lie very far apart"
            )
        before = seen / least
        if fixed:
            raise NotProved("the block cannot separate the eigenvalues from 0: a larger cutoff would help")
        cutoff = round_up(cutoff * GROWTH, 2)
