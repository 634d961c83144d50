"""The test of holomorphy, and the constant C: the mean of |f(ū)| on the edges of a strip (periodic.md).

If f(ū) is holomorphic on the strip |Im z_i| ≤ log ν̄_i, its Fourier coefficients are at most C ν̄^-n. That bounds all
those that are not computed, and their aliases in those that are.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import ODD, Parity
from bridgewaves.balls.intervals import Interval, Rectangle
from bridgewaves.balls.rounding import Array, exact, up
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.nonlinearity import Nonlinearity, evaluate_all
from bridgewaves.proof.enclosures.algebras import NotHolomorphic, OnEdges
from bridgewaves.proof.enclosures.atoms import AtomBounds
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.enclosures.edges import edge_cells

Cells = Sequence[Rectangle]
"""A batch of cells: for each variable, its rectangle on each cell."""


def _with_negatives(batches: Iterable[Cells]) -> Iterator[Cells]:
    """Add the cells of the other half of an odd axis."""
    for cells in batches:
        yield cells
        yield [-z for z in cells]


def _widened(batches: Iterable[Cells], distance: Fraction) -> Iterator[Cells]:
    """Let each rectangle hold all numbers within a distance of it."""
    side = Interval.of(arb(0, 1) * to_arb(distance))
    return ([z + Rectangle(side, side) for z in cells] for cells in batches)


def _moduli(functions: Sequence[Nonlinearity], cells: Cells, algebra: OnEdges) -> dict[Nonlinearity, Array]:
    """Bound each |f| above on each cell. A sum of atoms is entire, and has its own bound."""
    atoms, others = AtomBounds(cells[0]), [f for f in functions if f.exponential_sum is None]
    found = {f: z.magnitude() for f, z in zip(others, evaluate_all(others, algebra, cells))}
    return found | {f: atoms.magnitude(f) for f in functions if f not in found}


def mean_moduli(functions: Sequence[Nonlinearity], batches: Iterable[Cells]) -> list[arb]:
    """Bound above, for each function, the mean over all cells of its largest modulus on a cell.

    Raises NotHolomorphic unless, on all cells, the real part of each divisor has one sign, and that of each argument
    of a logarithm or a fractional power is positive.
    """
    sums, count, signs = dict.fromkeys(functions, arb(0)), 0, None
    for cells in batches:
        algebra, shape = OnEdges(), cells[0].real.low.shape
        for f, moduli in _moduli(list(sums), cells, algebra).items():
            moduli = np.broadcast_to(moduli, shape)
            sums[f] += exact(up(moduli.sum(), moduli.size))
        if signs not in (None, algebra.signs):
            raise NotHolomorphic
        count, signs = count + cells[0].real.low.size, algebra.signs
    return [sums[f] / count for f in functions]


def contour_constants(
    functions: Sequence[Nonlinearity],
    series: Sequence[Ball],
    sampling: Sampling,
    parity: Parity = (),
    distance: Fraction = Fraction(0),
) -> list[arb]:
    """Return C ≥ the mean of |f(ū)| on the edges, for each f, or raise NotHolomorphic (Lemma 3.2 of periodic.md).

    With a distance, C bounds the mean of the largest |f(ū + t)| over the complex t that are at most so large, and
    the test of holomorphy holds for all of them.
    """
    batches: Iterable[Cells] = edge_cells(series, sampling, parity)
    is_symmetric = all(f.exponential_sum is not None and (f.is_odd or f.is_even) for f in functions)
    if ODD in parity and not is_symmetric:
        batches = _with_negatives(batches)
    return mean_moduli(functions, _widened(batches, distance) if distance else batches)
