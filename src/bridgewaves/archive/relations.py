"""How the solutions of two valid certificates are related: the same, translates, different, or undecided.

The audit reports it, so that one wave is not counted twice. The workflow compares a fresh proof with the stored one.
"""

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.comparison import compare, is_same_equation, relation_at
from bridgewaves.proof.properties.compare import Relation


def told_apart(first: Certificate, second: Certificate) -> bool:
    """Whether the stated values show that two waves of one problem differ, also after any shift in their class.

    It is the cheap first test of `related`. False decides nothing: the coefficients must then be compared.
    """
    problem, other = first.problem, second.problem
    if problem.is_branch or not is_same_equation(problem, other):
        return False
    # A shift along a circle changes u(0), and so does a translation along an axis without symmetry.
    is_pinned = len(problem.unbounded) == problem.dimension and not problem.free and not other.free
    names = ("minimum", "maximum", "origin") if is_pinned else ("minimum", "maximum")
    pairs = zip(first.properties_by_unknown.values(), second.properties_by_unknown.values(), strict=True)
    ends = [(getattr(x, name), getattr(y, name)) for x, y in pairs for name in names]
    ends += [(first.solved[name], second.solved[name]) for name in problem.parameters.solved]
    return any(x[1] < y[0] or y[1] < x[0] for x, y in ends)


def related(first: Certificate, second: Certificate) -> Relation | None:
    """Relate two solutions; return None if they share no equation and domain, whatever their symmetries.

    The stated values settle most pairs at no cost, so they are tried first.
    """
    return Relation.DIFFERENT if told_apart(first, second) else compare(first, second)


def related_throughout(first: Certificate, second: Certificate) -> Relation | None:
    """As `related`, but a branch is compared only with one of the same range, and at both of its ends.

    It tells whether a fresh certificate proves again what the stored one does.
    """
    if not (first.problem.is_branch or second.problem.is_branch):
        return related(first, second)
    if first.problem.normalized(shift=()) != second.problem.normalized(shift=()):
        return None
    found = {relation_at(first, second, value, value) for value in first.problem.values}
    return found.pop() if len(found) == 1 else Relation.UNDECIDED
