"""Which ranges of a parameter state a branch: G must not change along it, and λ must be affine in one power of it.

A proof on a range encloses G once, and gets every symbol by blending those at the two ends.
"""

from bridgewaves.problem.analytic.expression import Base, Kind
from bridgewaves.problem.expansion import Name, Role, linear_in
from bridgewaves.problem.parameters import Values
from bridgewaves.problem.system import System, without_derivatives
from bridgewaves.runtime.errors import InputError


def power_of_range(system: System, name: str, ends: Values, has_background: bool) -> int:
    """Return the one power in which an equation holds a parameter, times linear terms alone. Otherwise refuse.

    That power must be monotone on the range, and the parameter must not move a background.
    """
    parameter, (equation,) = Name(Role.PARAMETER, name), system.equations
    powers = {power for power in equation.collected(lambda base: parameter in base.variables) if power}
    holders = [m for m, _ in equation.terms if any(parameter in base.variables for base, _ in m)]
    is_restricted = any(parameter in each.argument.variables for each in system.domain)
    match list(powers):
        case [((Base(Kind.VARIABLE, _), n),)] if all(map(linear_in, holders)) and not is_restricted:
            power = int(n)  # any other exponent than a positive whole one would restrict the parameter
        case _:
            raise InputError(
                f"for a range of {name}, the equation must hold {name} in one power, and only times linear terms"
            )
    if power % 2 == 0 and ends[0] < 0 < ends[1]:
        raise InputError(f"a range of {name} cannot cross 0, since the equation holds {name}^{power}")
    if has_background and parameter in without_derivatives(equation).variables:
        raise InputError(
            f"a range of {name} would move the background: give {name} one value, or let it multiply only derivatives"
        )
    return power
