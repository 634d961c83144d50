"""Turn the equations 𝓛₀(p)u + N(u; p) = 0 into the normal form 𝓛(π)w + G(w; π) = 0 that every proof is about.

Here u = u_* + scales · w and p = p̄ + parameter scales · π. Each equation is multiplied by its own scale, and by the
sign that makes its leading symbol positive. A matrix A moves from N to the linear part: 𝓛 = 𝓛₀ + A and G = N − A w.
See Section 1 of docs/mathematics/systems.md.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from bridgewaves.problem.analytic.calculus import substituted
from bridgewaves.problem.analytic.constant import as_expression, as_real
from bridgewaves.problem.analytic.expression import ZERO, Base, Expression, Kind
from bridgewaves.problem.expansion import Name, Role, holds, linear_in, orders_of
from bridgewaves.problem.irrational import Real
from bridgewaves.problem.matrix_symbol import Place
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.system import System, domain_after, numbers_for
from bridgewaves.runtime.errors import InputError

Matrix = tuple[tuple[Real, ...], ...]
_MAX_SCALE = 2**64
MOVES_THE_BACKGROUND = (
    "a parameter that is solved for must not move the background, and that cannot be shown here. If the "
    "background has a formula, write the equation for the difference from it"
)


@dataclass(frozen=True)
class Scaling:
    """The choices in a normal form. Every scale is a power of two, and an empty tuple means that all are 1."""

    unknowns: tuple[Fraction, ...] = ()
    equations: tuple[Fraction, ...] = ()
    parameters: tuple[Fraction, ...] = ()
    shift: Matrix | None = None
    """A, with the signs of the normal form but without its scales. None stands for the default of `normal_form`."""

    def __post_init__(self) -> None:
        for scale in (*self.unknowns, *self.equations, *self.parameters):
            size = max(scale, 1 / scale) if scale > 0 else Fraction(0)
            if size.denominator > 1 or size.numerator.bit_count() != 1 or size > _MAX_SCALE:
                raise InputError(f"a scale is a power of two from 2^-64 to 2^64, not {scale}")

    def changed(self, given: Mapping[str, Sequence[Any]]) -> "Scaling":
        """Return it with other fields. Scales that are all 1 are dropped, so that equal choices compare equal."""
        new: dict[str, Any] = {}
        for key, items in given.items():
            if key == "shift":
                new[key] = tuple(tuple(as_real(as_expression(a)) for a in row) for row in items) or None
            else:
                new[key] = tuple(map(Fraction, items)) if any(scale != 1 for scale in items) else ()
        return replace(self, **new)

    def shifted_by(self, change: Real) -> "Scaling":
        """Add a number to the shift of one equation, if it has a shift."""
        return self if self.shift is None else replace(self, shift=((self.shift[0][0] + change,),))

    def check_sizes(self, m: int, k: int) -> None:
        """Refuse unless it fits m equations with k unknown numbers."""
        if any(len(x) not in (0, m) for x in (self.unknowns, self.equations)) or len(self.parameters) not in (
            0,
            k,
        ):
            raise InputError(
                f"the scales must be {m} for the unknowns, {m} for the equations and {k} for the parameters"
            )
        if self.shift is not None and [len(row) for row in self.shift] != [m] * m:
            raise InputError(f"the shift must be a matrix with {m} rows and columns")


def filled(scales: tuple[Fraction, ...], count: int) -> tuple[Fraction, ...]:
    """Return the scales, or so many ones if there are none."""
    return scales or (Fraction(1),) * count


@dataclass(frozen=True)
class NormalForm:
    """𝓛(π) by its terms, and the functions G_j of the m + k variables (w, π)."""

    linear: tuple[tuple[Place, Nonlinearity], ...]
    nonlinearities: tuple[Nonlinearity, ...]
    signs: tuple[int, ...]


@lru_cache(maxsize=256)
def normal_form(
    system: System,
    dimension: int,
    point: tuple[tuple[str, Fraction], ...],
    unknown: tuple[str, ...],
    background: tuple[Real, ...] | None,
    scaling: Scaling,
) -> NormalForm:
    """Return the normal form at a point of the parameters, of which those in `unknown` vary with π.

    A `background` must be proved to be a zero of N at that point. Unless the scaling has a shift, A is DN at the
    background or at 0. If N is not analytic there, A holds the terms that are linear as they are written.
    """
    m, values = len(system.unknowns), dict(point)
    scales, row_scales = filled(scaling.unknowns, m), filled(scaling.equations, m)
    steps = dict(zip(unknown, filled(scaling.parameters, len(unknown))))
    derivatives = _derivative_terms(system, dimension, _in_terms_of_pi(values, steps, first=0))
    signs = tuple(_leading_sign(derivatives, j) for j in range(m))

    deviations = [Expression.variable(j).times(scale) for j, scale in enumerate(scales)]  # u − u_*
    unknowns = [as_expression(x) + w for x, w in zip(background or (0,) * m, deviations)]
    N = system.reaction_in(_in_terms_of_pi(values, steps, first=m) | dict(zip(system.unknowns, unknowns)))
    N = tuple(f.times(sign) for f, sign in zip(N, signs))
    if background:
        N = tuple(f.less(_vanishing_part(f, m)) for f in N)
    A = scaling.shift or tuple(tuple(_slope(f, j) / scales[j] for j in range(m)) for f in N)

    terms = {(j, i, alpha): f.times(signs[j]) for (j, i, alpha), f in derivatives.items()}
    G = []
    for j, row in enumerate(A):
        terms |= {(j, i, (0,) * dimension): Nonlinearity(as_expression(a)) for i, a in enumerate(row) if a}
        moved = Expression.sum(as_expression(a) * w for a, w in zip(row, deviations))
        G.append(N[j].less(moved).times(row_scales[j]))
    linear = (
        ((j, i, alpha), f.times(row_scales[j] * scales[i])) for (j, i, alpha), f in sorted(terms.items())
    )
    return NormalForm(tuple(linear), tuple(G), signs)


def _in_terms_of_pi(
    values: dict[str, Fraction], steps: dict[str, Fraction], first: int
) -> dict[Name, Expression]:
    """Return the substitution p = p̄ + step · π for the names with a step, and p = p̄ for the others.

    The variables of π count from `first`.
    """
    substitution = numbers_for(values)
    for i, (name, step) in enumerate(steps.items(), first):
        substitution[Name(Role.PARAMETER, name)] += Expression.variable(i).times(step)
    return substitution


def _derivative_terms(
    system: System, dimension: int, values: dict[Name, Expression]
) -> dict[Place, Nonlinearity]:
    """Return the coefficients of 𝓛₀ with these values for the parameters, each with the restrictions on those."""
    own = tuple(each for each in system.domain if not holds(each.argument, Role.UNKNOWN))
    domain = domain_after(own, values)
    terms = {}
    for j, equation in enumerate(system.equations):
        groups = equation.collected(lambda base: holds(base, Role.UNKNOWN) or holds(base, Role.DERIVATIVE))
        for monomial, factor in groups.items():
            if any(alpha := orders_of(monomial)) and (coefficient := substituted(factor, values)):
                column = system.unknowns.index(linear_in(monomial))
                terms[j, column, alpha[:dimension]] = Nonlinearity(coefficient, domain)
    return terms


def _leading_sign(derivatives: dict[Place, Nonlinearity], j: int) -> int:
    """Return the sign that makes the symbol of the highest ∂₁ⁿ u_j in equation j positive, or i times positive."""
    along_first = {
        alpha[0]: f.at_zero
        for (row, column, alpha), f in derivatives.items()
        if row == column == j and not any(alpha[1:]) and f.at_zero
    }
    if not along_first:
        return 1  # the check of the symbol refuses the equation
    n = max(along_first)
    return (1 if along_first[n] > 0 else -1) * (-1) ** (n // 2)


def _vanishing_part(f: Nonlinearity, m: int) -> Expression:
    """Return f(0; π), which is N_j(u_*; p), if it is proved to be 0 for all π. Otherwise refuse.

    At π = 0 it is 0 since u_* is a zero, though its expression need not show that. So it is 0 for all π if the factor
    of each monomial in π is a multiple of that expression.
    """
    at_background = f.fixed(dict.fromkeys(range(m), 0))
    factors = at_background.expression.collected(lambda base: base.variables).values()
    if not all(factor.ratio(as_expression(at_background.at_zero)) for factor in factors):
        raise InputError(MOVES_THE_BACKGROUND)
    return at_background.expression


def _slope(f: Nonlinearity, j: int) -> Real:
    """Return ∂f/∂w_j where all variables are 0, or, if f is not analytic there, the factor of its term w_j."""
    if f.is_analytic_at_zero:
        return f.partial(j).at_zero
    groups = f.expression.collected(lambda base: base.variables)
    return as_real(groups.get(((Base(Kind.VARIABLE, j), 1),), ZERO))


def is_flat_at_zero(nonlinearities: Sequence[Nonlinearity]) -> bool:
    """Whether G(0; π) = 0 for all π, and DG(0; 0) = 0, are known to hold exactly."""
    origin = dict.fromkeys(range(len(nonlinearities)), 0)
    return all(
        G.is_analytic_at_zero and G.fixed(origin).is_zero and not any(G.partial(j).at_zero for j in origin)
        for G in nonlinearities
    )
