"""The rotations that add a function to the kernel of H (Lemma 4 of stability-criteria.md).

Without them, a pattern that is not radial would have an eigenvalue near 0 that nothing explains, and no Morse index.
"""

from fractions import Fraction
from itertools import combinations

from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE
from bridgewaves.balls.rounding import rigorous
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symbol import Exponents, Symbol
from bridgewaves.proof.properties.extrema import value_at_point
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.stability.verdict import Plane

_CIRCLES = 32
"""So many circles about the origin are tried. Any pair of points on one circle would be sound."""


def derivative_by_square(symbol: Symbol, axis: int) -> dict[Exponents, Fraction]:
    """Return the derivative of the symbol by ξ_axis². Two axes share it just if the symbol is isotropic in them."""
    return {(*e[:axis], e[axis] - 1, *e[axis + 1 :]): k * e[axis] for e, k in symbol.terms if k and e[axis]}


def isotropic_planes(problem: Problem) -> list[Plane]:
    """The pairs of lines, both with a symmetry, on which the symbol depends only through ξ_i² + ξ_j²."""
    axes = [axis for axis in problem.unbounded if problem.symmetry[axis] != NONE]
    return [
        (i, j)
        for i, j in combinations(axes, 2)
        if all(
            derivative_by_square(symbol, i) == derivative_by_square(symbol, j) for symbol in problem.symbols
        )
    ]


def difference_at(family: Ball, cell: Problem, x: list[arb], y: list[arb]) -> arb:
    """Bound |ū(x) − ū(y)| below, for every τ. `family` has the coefficients of ū, with a last axis for τ."""
    angles = [[length * q.enclosure() for length, q in zip(point, cell.q)] for point in (x, y)]
    steady, *varying = (
        abs(value_at_point(a, angles[0], cell.symmetry) - value_at_point(a, angles[1], cell.symmetry))
        for a in (family[..., k] for k in range(family.shape[-1]))
    )
    return steady - 2 * sum(varying, arb(0))


@rigorous()
def turns(patch: Patch, radii: Contraction, plane: Plane) -> bool:
    """Whether the equation is isotropic in the plane, and u is proved not to be. `radii` must be confirmed.

    It is enough that u differs at two points of one circle. Those with the ratios 5 : 0 and 3 : 4 are tried.
    """
    if plane not in isotropic_planes(patch.problem):
        return False
    (i, j), origin = plane, [arb(0)] * patch.problem.dimension
    reach = patch.window[i].enclosure().min(patch.window[j].enclosure())
    for k in range(1, _CIRCLES + 1):
        radius, x, y = reach * k / (_CIRCLES + 1), list(origin), list(origin)
        x[i], y[i], y[j] = radius, 3 * radius / 5, 4 * radius / 5
        if difference_at(patch.families[0], patch.u.cell, x, y) > 2 * to_arb(radii.r_min):
            return True
    return False
