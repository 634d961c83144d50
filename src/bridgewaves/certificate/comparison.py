"""Decide whether two valid certificates are about the same solution.

An audit of several files reports this, and the workflow keeps a stored file only if a fresh proof has its solution.
"""

from fractions import Fraction

import numpy as np

from bridgewaves.balls.rounding import rigorous
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.properties.compare import Relation, relation
from bridgewaves.proof.spectral import distance, translates
from bridgewaves.proof.spectral.series import scaled
from bridgewaves.runtime.errors import NotProved


def compare(first: Certificate, second: Certificate) -> Relation | None:
    """Relate the solutions of two valid certificates; return None if they have no problem in common.

    Two branches are compared at the least value that they share, and a branch and a wave at the wave's value.
    """
    first, second = sorted((first, second), key=lambda x: len(x.problem.values))
    values = common_values(first.problem, second.problem)
    return values and relation_at(first, second, *values)


def common_values(first: Problem, second: Problem) -> tuple[Fraction | None, Fraction | None] | None:
    """Return, for each problem, the value on its branch at which the two are one equation on one domain.

    The value is None for a problem without a range, and so is the result if there is no such pair.
    If only one problem has a range, it must be the second.
    """
    first_value = second_value = None
    if first.is_branch:
        first_value = max(first.values[0], second.values[0])
        if first.parameter != second.parameter or first_value > first.values[1]:
            return None
        first = first.at(first_value)
    if second.is_branch:
        second_value = next(iter(first.parameters.get(second.parameter, ())), None)
        if second_value is None or not second.values[0] <= second_value <= second.values[1]:
            return None
        second = second.at(second_value)
    return (first_value, second_value) if is_same_equation(first, second) else None


def is_same_equation(first: Problem, second: Problem) -> bool:
    """Whether two problems without a range surely have one equation, one domain and one background.

    Their symmetries may differ, and so may what only serves a proof: scales, a shift, or a guess at a parameter.
    """
    if (first.q, first.background, first.is_self_adjoint) != (
        second.q,
        second.background,
        second.is_self_adjoint,
    ):
        return False
    if first.is_self_adjoint:
        first, second = (x if x.shift is None else x.normalized(shift=()) for x in (first, second))
        return (first.symbols, first.nonlinearity) == (second.symbols, second.nonlinearity)
    return _stated(first) == _stated(second)


def _stated(problem: Problem) -> tuple[object, ...]:
    """Return the expanded equations, the values of the given parameters, and the names of the unknown ones."""
    given = {name: x for name, x in problem.parameters.items() if name not in problem.parameters.solved}
    return problem.system, given, set(problem.solve_for), problem.fold


def relation_at(
    first: Certificate, second: Certificate, first_value: Fraction | None, second_value: Fraction | None
) -> Relation:
    """Relate two solutions of one problem. Each value says where on its certificate's branch the solution is."""
    try:
        if not first.problem.is_self_adjoint:
            return _relation_of_systems(first, second)
        a, b = first.centre(first_value), second.centre(second_value)
        if first.proof.nu and second.proof.nu:
            return relation((a, first.proof.nu, first.proof.radii), (b, second.proof.nu, second.proof.radii))
        one, other = (a, first.cell_at(first_value)), (b, second.cell_at(second_value))
        if first.problem.free or second.problem.free:
            lines = first.problem.unbounded
            found = translates.relation(one, first.radii.r_max, other, second.radius, lines)
            if found is Relation.UNDECIDED:
                found = translates.relation(other, second.radii.r_max, one, first.radius, lines)
            return found
        apart, near = first.radius + second.radius, distance_for_equality(first, second)
        return distance.relation(one, other, first.problem.circles, apart, near)
    except NotProved:  # a weight overflowed on the other's box, or the windows have no common mesh
        return Relation.UNDECIDED


def _relation_of_systems(first: Certificate, second: Certificate) -> Relation:
    """Decide whether two solutions of a problem that is not self-adjoint are the same. Their values tell them apart.

    With unknown parameters, each is unique only under the conditions that its own approximation gives. So they are
    known to be the same only if the two approximations are.
    """
    if first.problem.symmetry != second.problem.symmetry:
        return Relation.UNDECIDED
    if first.problem.unknown_parameters:
        # The solution with the lesser r_max then lies where the other is unique.
        is_same = first.cell_at() == second.cell_at() and np.array_equal(
            first.components(), second.components()
        )
        return Relation.SAME if is_same else Relation.UNDECIDED
    is_same = _lies_where_unique(first, second) or _lies_where_unique(second, first)
    return Relation.SAME if is_same else Relation.UNDECIDED


@rigorous()
def _lies_where_unique(inner: Certificate, outer: Certificate) -> bool:
    """Whether the inner solution is within the outer one's radius of uniqueness, in the outer one's scales."""
    errors = []
    for a, b, own_scale, scale in zip(
        inner.centres(), outer.centres(), inner.problem.scales, outer.problem.scales
    ):
        ratio = own_scale / scale
        _, apart = distance.distance((scaled(a, to_arb(ratio)), inner.cell_at()), (b, outer.cell_at()))
        errors.append(apart + ratio * inner.radius)
    return sum(error**2 for error in errors) <= outer.radii.r_max**2


def distance_for_equality(first: Certificate, second: Certificate) -> Fraction:
    """Return a distance in the sup norm within which the two approximations have the same solution.

    One solution then lies where the other is unique. Only a proof without a weight gives uniqueness in that norm.
    """
    pairs = (first, second), (second, first)
    return max(outer.radii.r_max - inner.radii.r_min for outer, inner in pairs if not outer.proof.nu)
