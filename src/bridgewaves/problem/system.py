"""The equations of a problem as the user wrote them: one for each unknown, read into trees and expansions."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from bridgewaves.balls.basis import EVEN, NONE, Parity
from bridgewaves.problem.analytic.calculus import partial, substituted
from bridgewaves.problem.analytic.constant import as_real
from bridgewaves.problem.analytic.domain import Domain, domain_of, substituted_domain
from bridgewaves.problem.analytic.evaluation import OutsideDomain
from bridgewaves.problem.analytic.expression import ZERO, Base, Expression, Kind
from bridgewaves.problem.expansion import Name, Orders, Role, holds, named, orders_of
from bridgewaves.problem.irrational import Real
from bridgewaves.problem.names import check_unknowns
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.parameters import Parameters, direction_name
from bridgewaves.problem.parser import Reading, Settings, read, reading_of
from bridgewaves.problem.pi import Coefficient
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger

BRIDGE = "suspension-bridge"
_BRIDGE_EQUATION = "Laplacian^2 u + c^2 D1^2 u + exp(u) - 1"


@dataclass(frozen=True)
class System:
    """Expansions that are to vanish, one for each unknown, and the domain on which they were written."""

    equations: tuple[Expression, ...]
    unknowns: tuple[Name, ...]
    domain: Domain

    @cached_property
    def orders(self) -> frozenset[Orders]:
        """The orders of all its terms, along three axes."""
        return frozenset(orders_of(monomial) for equation in self.equations for monomial, _ in equation.terms)

    @property
    def odd_axes(self) -> list[int]:
        """The axes, counted from 0, along which some term has a derivative of odd order."""
        return [axis for axis in range(3) if any(orders[axis] % 2 for orders in self.orders)]

    def default_symmetry(self, dimension: int) -> Parity:
        """Return the class that is even along every axis but those with an odd derivative, which keeps none."""
        return tuple(NONE if axis in self.odd_axes else EVEN for axis in range(dimension))

    def holds(self, parameter: str) -> bool:
        """Whether the equations or their domain depend on a parameter that stayed a symbol."""
        parts = (*self.equations, *(each.argument for each in self.domain))
        return any(Name(Role.PARAMETER, parameter) in part.variables for part in parts)

    def reaction(self, parameters: Parameters) -> tuple[Nonlinearity, ...]:
        """Return N, the terms without a derivative, as functions of the unknowns. A range gives its lower end."""
        return _reaction(self, tuple(parameters.point().items()))

    def reaction_in(self, values: Mapping[Name, Expression]) -> tuple[Nonlinearity, ...]:
        """Return N with an expression in numbered variables for each name. Each part has the whole domain."""
        domain = domain_after(self.domain, values)
        return tuple(
            Nonlinearity(substituted(without_derivatives(x), values), domain) for x in self.equations
        )

    def linear_factor(self, point: Mapping[str, Fraction]) -> Real:
        """Return the factor of the term u of one equation, at these values of the parameters."""
        domain_after(self.domain, numbers_for(point))  # refuses values at which the factor is not defined
        groups = without_derivatives(self.equations[0]).collected(lambda base: holds(base, Role.UNKNOWN))
        u = ((Base(Kind.VARIABLE, self.unknowns[0]), 1),)
        return as_real(substituted(groups.get(u, ZERO), numbers_for(point)))

    def with_fold(self, solve_for: tuple[str, ...]) -> "System":
        """Return the extended system F = 0, D_uF φ + D_cF ψ = 0 of a fold, where c stands for `solve_for`.

        A term with a derivative is linear in one unknown, so the formal partial derivative is right for it too.
        """
        kernel = tuple(Name(Role.UNKNOWN, direction_name(u.text)) for u in self.unknowns)
        directions = {u: Expression.variable(phi) for u, phi in zip(self.unknowns, kernel)}
        directions |= {Name(Role.PARAMETER, c): named(Role.PARAMETER, direction_name(c)) for c in solve_for}
        linearized = (
            Expression.sum(partial(F, x) * direction for x, direction in directions.items())
            for F in self.equations
        )
        return System((*self.equations, *linearized), self.unknowns + kernel, self.domain)


@lru_cache(maxsize=256)
def _reaction(system: System, point: tuple[tuple[str, Fraction], ...]) -> tuple[Nonlinearity, ...]:
    """The cache of `System.reaction`: every problem needs N, and most differ only in their window."""
    values = numbers_for(dict(point))
    values |= {unknown: Expression.variable(j) for j, unknown in enumerate(system.unknowns)}
    return system.reaction_in(values)


def domain_after(domain: Domain, values: Mapping[Name, Expression]) -> Domain:
    """Return a domain with expressions in place of the names, or refuse parameters that lie outside it."""
    try:
        return substituted_domain(domain, values)
    except OutsideDomain as error:
        raise InputError(f"at the values of its parameters, {error}") from None


def numbers_for(point: Mapping[str, Fraction]) -> dict[Name, Expression]:
    """Return the substitution of these values for the parameters."""
    return {Name(Role.PARAMETER, name): Expression.number(x) for name, x in point.items()}


def without_derivatives(equation: Expression) -> Expression:
    """Return the terms of an expansion that have no derivative."""
    return equation.collected(lambda base: holds(base, Role.DERIVATIVE)).get((), ZERO)


@dataclass(frozen=True, eq=False)
class WrittenSystem:
    """How the text of a problem was read. A multiple of the bridge equation has the bridge's own `system`."""

    readings: tuple[Reading, ...]
    system: System
    bridge_factor: Coefficient | None
    """The number that the bridge equation is multiplied by, if the text is such a multiple."""

    @property
    def starred(self) -> str:
        """The text, with * before each bracket that could be taken for an argument."""
        return ";".join(reading.starred for reading in self.readings)

    @property
    def wording(self) -> str:
        """The starred text, with its doubtful exponents spelled plainly too."""
        return ";".join(reading.wording for reading in self.readings)


def equation_text(given: object) -> str:
    """Return one text for an equation, or for a list of them."""
    if isinstance(given, list | tuple) and all(isinstance(text, str) for text in given):
        return "; ".join(given)
    if not isinstance(given, str):
        raise InputError("an equation is given as text, and a system as a list of texts")
    return given


def _texts(equation: str, unknowns: tuple[str, ...]) -> list[str]:
    """Split the text at each ; and refuse unless that gives one equation for each unknown."""
    texts = (_BRIDGE_EQUATION if equation == BRIDGE else equation).split(";")
    if equation == BRIDGE and unknowns != ("u",):
        raise InputError("unknowns names those of an equation, so give the equation too")
    if len(texts) > 1 and not all(map(str.strip, texts)):
        raise InputError("an equation of the system is empty: write ; only between two equations")
    if len(texts) != len(unknowns):
        raise InputError(
            f"a problem has one equation for each unknown, with ; between them, but here the equations number "
            f"{len(texts)}, and the unknowns {len(unknowns)} ({', '.join(unknowns)}). "
            "Name all unknowns in the order of their equations, as in --unknowns u v"
        )
    return texts


@lru_cache(maxsize=64)
def warn_once(message: str) -> None:
    """Log a warning about the statement of a problem, unless it has just been logged: a problem is made many times."""
    logger.warning("%s", message)


@lru_cache(maxsize=256)
def _written(
    equation: str, unknowns: tuple[str, ...], dimension: int, settings: Settings, may_be_bridge: bool
) -> WrittenSystem:
    """Read each equation, warn of its doubts, and recognize the bridge."""
    texts = _texts(equation, unknowns)
    readings = tuple(reading_of(text, dimension, settings, unknowns) for text in texts)
    for text, reading in zip(texts, readings):
        for doubt in reading.doubts:
            warn_once(f"warning: in the equation {text!r}, {doubt}")
    equations = tuple(reading.tree.expansion for reading in readings)
    domain = domain_of(each for reading in readings for each in reading.tree.domain())
    bridge = read(_BRIDGE_EQUATION, dimension).expansion
    factor = equations[0].ratio(bridge) if may_be_bridge and unknowns == ("u",) and not domain else None
    names = tuple(Name(Role.UNKNOWN, name) for name in unknowns)
    return WrittenSystem(readings, System((bridge,) if factor else equations, names, domain), factor)


def read_system(
    equation: str, unknowns: tuple[str, ...], dimension: int, parameters: Parameters
) -> WrittenSystem:
    """Read the text of a problem. Refuse it if its parameters are not those that are given."""
    check_unknowns(unknowns, list(parameters))
    settings = tuple(
        (name, None if name in parameters.symbolic else values[0])
        for name, values in parameters.items()
        if name != "c"
    )
    written = _written(equation, unknowns, dimension, settings, parameters.varying == "c")
    _check_parameters(written, parameters)
    return written


def _check_parameters(written: WrittenSystem, parameters: Parameters) -> None:
    """Refuse a parameter that the text lacks, a c without a value, and an unknown parameter that cancels."""
    occurring = {name for reading in written.readings for name in reading.tree.parameters()}
    for name in parameters:
        if name not in occurring:
            mend = f"leave {name} out"
            if name == "c" and len(parameters) > 1:
                other = list(parameters)[1]
                mend += f". If {other} is meant, set it: {other}=VALUE, or {other}=FROM:TO for a range"
            raise InputError(f"the equation has no {name}: {mend}")
    if "c" not in parameters and written.system.holds("c"):
        raise InputError("the equation needs c")
    for name in parameters.solved:
        if not written.system.holds(name):
            raise InputError(f"{name} cancels in the equation, so it cannot be solved for")
    if written.bridge_factor and (taken := sorted({"theta", "H"} & set(parameters))):
        raise InputError(
            f"{taken[0]} has a meaning of its own for the bridge: give the parameter another name"
        )
