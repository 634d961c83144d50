"""The term k c² ∂₁²u, which is what k w_tt becomes for a travelling wave w = u(x₁ − ct).

The flow `beam` undoes that step: it reads k from the equation of the profile, to get the equation in time.
"""

from bridgewaves.problem.analytic.constant import as_real
from bridgewaves.problem.analytic.expression import ZERO, Expression
from bridgewaves.problem.expansion import Name, Role, derivative_sign
from bridgewaves.problem.irrational import Real
from bridgewaves.problem.problem import Problem

_C = Name(Role.PARAMETER, "c")


def at_rest(problem: Problem) -> Expression:
    """Return the terms of the problem's expansion that do not depend on c."""
    return problem.expansion.collected(lambda base: _C in base.variables).get((), ZERO)


def inertia_of(problem: Problem) -> Real | None:
    """Return the number k if c occurs in the term k c² ∂₁²u and nowhere else, not even in the domain."""
    (u,) = problem.system.unknowns
    travelling = Expression.variable(_C) ** 2 * derivative_sign((2,)) * Expression.variable(u)
    factors = (problem.expansion - at_rest(problem)).collected(lambda base: base.variables)
    is_restricted = any(_C in each.argument.variables for each in problem.system.domain)
    if is_restricted or list(factors) != [monomial for monomial, _ in travelling.terms]:
        return None
    return as_real(*factors.values())
