"""Decide whether two valid certificates are about the same solution."""

from fractions import Fraction

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.properties.compare import Relation, relation
from bridgewaves.proof.spectral import distance, translates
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
    """Whether two problems without a range surely have one equation and one domain, whatever their symmetries."""
    return (first.q, first.symbols, first.nonlinearity) == (second.q, second.symbols, second.nonlinearity)


def relation_at(
    first: Certificate, second: Certificate, first_value: Fraction | None, second_value: Fraction | None
) -> Relation:
    """Relate two solutions of one problem. Each value says where on its certificate's branch the solution is."""
    a, b = first.centre(first_value), second.centre(second_value)
    try:
        if first.proof.nu and second.proof.nu:
            return relation((a, first.proof.nu, first.radii), (b, second.proof.nu, second.radii))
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


def distance_for_equality(first: Certificate, second: Certificate) -> Fraction:
    """Return a distance in the sup norm within which the two approximations have the same solution.

    One solution then lies where the other is unique. Only a proof without a weight gives uniqueness in that norm.
    """
    pairs = (first, second), (second, first)
    return max(outer.radii.r_max - inner.radii.r_min for outer, inner in pairs if not outer.proof.nu)
