"""The linear part of a system, and the check that it is in the class of Section 2 of docs/mathematics/systems.md."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from bridgewaves.problem.exact import Frequency, rational_below
from bridgewaves.problem.expansion import Orders
from bridgewaves.problem.irrational import Real
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.symbol import symbol_of
from bridgewaves.runtime.errors import InputError

Place = tuple[int, int, Orders]
"""(j, l, α) stands for the term ∂^α w_l of equation j."""


@dataclass(frozen=True)
class MatrixSymbol:
    """𝓛(π) = Σ coefficient(π) · ∂^α w_l, for each equation j. One that is outside the class is refused.

    In the class, the highest pure derivatives of w_j in equation j give each term of that equation a weight. At π = 0
    its terms in w_j of weight 1 grow in every direction, and all its other terms have a weight below 1. No term that
    depends on π has a weight above 1.
    """

    entries: tuple[tuple[Place, Nonlinearity], ...]
    """The terms in the order of their places. A coefficient is a function of π, whose variables count from 0."""
    names: tuple[str, ...]
    """The unknowns, as a refusal names them."""
    q: tuple[Frequency, ...]

    def __post_init__(self) -> None:
        for j in range(self.size):
            self._check_leading(j)
        for place in self.terms:
            self._check_weight(place)
        if not all(growth > 0 for growth in self.growth):
            raise InputError("the leading terms of the system are too small to be told from 0")

    @property
    def size(self) -> int:
        """The number m of equations and of unknowns."""
        return len(self.names)

    @cached_property
    def terms(self) -> dict[Place, Nonlinearity]:
        """The coefficient at each place."""
        return dict(self.entries)

    @cached_property
    def at_centre(self) -> dict[Place, Real]:
        """The coefficients at π = 0, but for those that are known to be 0."""
        return {place: f.at_zero for place, f in self.entries if f.at_zero}

    def partial(self, i: int) -> dict[Place, Nonlinearity]:
        """Return the terms of ∂𝓛/∂π_i, but for those that are known to be 0."""
        return {place: f.partial(i) for place, f in self.entries if not f.partial(i).is_zero}

    @cached_property
    def orders(self) -> tuple[Orders, ...]:
        """For each equation j, the highest order n_ji of a pure derivative of w_j along each axis i."""
        return tuple(_pure_orders(self._diagonal(j), len(self.q)) for j in range(self.size))

    def weight(self, j: int, alpha: Orders) -> Fraction:
        """Return Σ α_i/n_ji, the weight of a derivative in equation j."""
        return sum(map(Fraction, alpha, self.orders[j]), Fraction(0))

    def leading(self, j: int) -> dict[Orders, Real]:
        """Return the coefficients at π = 0 of the terms ∂^α w_j of weight 1 in equation j."""
        return {alpha: k for alpha, k in self._diagonal(j).items() if self.weight(j, alpha) == 1}

    @cached_property
    def growth(self) -> tuple[Fraction, ...]:
        """For each j, a positive c_j such that the leading terms have modulus ≥ c_j · max_i |ξ_i|^n_ji at real ξ."""
        if len(self.q) == 1:
            return tuple(rational_below(abs(k)) for j in range(self.size) for k in self.leading(j).values())
        return tuple(symbol_of(list(self.leading(j).items()), self.q).growth for j in range(self.size))

    def _diagonal(self, j: int) -> dict[Orders, Real]:
        """Return the coefficients at π = 0 of all terms ∂^α w_j in equation j."""
        return {alpha: k for (row, column, alpha), k in self.at_centre.items() if row == column == j}

    def _check_leading(self, j: int) -> None:
        """Refuse an equation that lacks a derivative of its unknown along an axis, or that odd ones lead on a plane."""
        name = self.names[j]
        if 0 in self.orders[j]:
            axis = self.orders[j].index(0) + 1
            if self.size == 1:
                raise InputError(
                    f"the symbol does not grow along x{axis}: the equation needs a term like D{axis}^2 {name}"
                )
            raise InputError(
                f"equation {j + 1} has no derivative of {name} along x{axis} alone, such as D{axis}^2 {name}. "
                "Each equation must have the highest derivatives of its own unknown: write the equations in the "
                "order of the unknowns, and use one that has no derivative to eliminate an unknown"
            )
        if len(self.q) > 1 and any(order % 2 for alpha in self.leading(j) for order in alpha):
            raise InputError(
                f"the highest derivatives of {name} have an odd order along some axis, which is allowed only in one "
                f"dimension. A mixed one such as {name}_xy can be removed by a linear change of the coordinates"
            )

    def _check_weight(self, place: Place) -> None:
        """Refuse a term that is too high for its equation, and say what to write."""
        j, column, alpha = place
        weight = self.weight(j, alpha)
        if weight < 1 or (weight == 1 and (j == column or place not in self.at_centre)):
            return
        term = " ".join([*(f"D{i}^{n}" for i, n in enumerate(alpha, 1) if n), self.names[column]])
        if j == column:
            raise InputError(
                f"the term {term} is of higher order than the pure derivatives that lead its equation, "
                "which is allowed only in one equation with even derivatives and no unknown parameter"
            )
        raise InputError(
            f"in equation {j + 1}, the term {term} must be of lower order than the derivatives of {self.names[j]}. "
            f"Write the equations in the order of the unknowns, or subtract a multiple of equation {column + 1} "
            "to remove that term"
        )


def _pure_orders(terms: Mapping[Orders, Real], dimension: int) -> Orders:
    """Return the highest order of a derivative along each axis alone, or 0 if there is none."""
    return tuple(
        max((alpha[axis] for alpha in terms if alpha[axis] == sum(alpha)), default=0)
        for axis in range(dimension)
    )
