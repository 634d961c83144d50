"""The constant C: the mean of |f(ū)| on the edges Im z_i = ±log ν̄_i of a strip (periodic.md, The constant C)."""

from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import Parity
from bridgewaves.balls.rounding import exact, up
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.proof.enclosures.atoms import AtomBounds
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.enclosures.edges import cell_count, edge_cells


def contour_constants(
    functions: list[Nonlinearity], a: Ball, sampling: Sampling, parity: Parity = ()
) -> list[arb]:
    sums = [arb(0) for _ in functions]
    for (cells,) in edge_cells([a], sampling, parity):
        bounds = map(AtomBounds(cells).magnitude, functions)
        sums = [total + exact(up(x.sum(), x.size)) for total, x in zip(sums, bounds)]
    return [total / cell_count(sampling.fft, parity) for total in sums]
