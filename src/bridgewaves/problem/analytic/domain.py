"""Where an expression is analytic as the user wrote it, whatever cancels when it is multiplied out.

Without it, a wave with a zero could be proved for an equation that holds u^3/u, where that has no value.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from bridgewaves.problem.analytic.calculus import substituted
from bridgewaves.problem.analytic.evaluation import OutsideDomain, Walk, proved_sign
from bridgewaves.problem.analytic.expression import Base, Expression, Kind, Variable


@dataclass(frozen=True, order=True)
class Restriction:
    """An expression that must be positive, or else only not 0. `text` says so in the user's terms."""

    argument: Expression
    is_positive: bool
    text: str = field(default="", compare=False)


Domain = tuple[Restriction, ...]
"""All that must hold. It is empty for a function that is analytic at every real point."""


def _needs(domain: Iterable[Restriction]) -> str:
    return f"the equation needs {' and '.join(each.text for each in domain)}"


def domain_of(restrictions: Iterable[Restriction]) -> Domain:
    """Sort restrictions, and drop repeated ones. One on a constant is decided now, and raises if it fails."""
    kept = set()
    for each in restrictions:
        if not each.argument.variables:
            if proved_sign(each.argument) not in ((1,) if each.is_positive else (1, -1)):
                raise OutsideDomain(_needs([each]))
        else:
            kept.add(each if each.is_positive else replace(each, argument=each.argument.monic()[1]))
    return tuple(sorted(kept))


def substituted_domain(domain: Domain, values: Mapping[Variable, Expression]) -> Domain:
    """Put expressions in place of variables. Raises OutsideDomain if a restriction then fails."""
    try:
        restrictions = [replace(each, argument=substituted(each.argument, values)) for each in domain]
    except OutsideDomain:  # one argument holds another
        raise OutsideDomain(_needs(domain)) from None
    return domain_of(restrictions)


def check_domain(domain: Domain, walk: Walk[Any]) -> None:
    """Take the logarithm of each argument that must be positive, and the reciprocal of each other one.

    A rigorous algebra raises if it cannot, and the restrictions are then added to its message.
    """
    try:
        for each in domain:
            if each.is_positive:
                walk.power(Base(Kind.LOG, each.argument), 1)
            else:
                walk.power(Base(Kind.BRACKET, each.argument), -1)
    except OutsideDomain as error:
        error.args = (f"{error}: {_needs(domain)}",)
        raise
