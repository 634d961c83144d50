"""The equations of a system in its scaled variables, with the extension of a fold, and their normal form.

The variables are the unknown functions, each divided by its scale and with its background; and then the unknown
parameters, each divided by its scale. See Section 1 of docs/mathematics/systems.md, and Section 4 of parameters.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from flint import arb

from ..common.algebra import PARAMETER, Atom, Terms, added, derivative, multiplied, variable
from ..common.background import without_derivatives
from ..common.exact import Box, ball
from ..common.functions import Function
from .operators import Entry, Operator


def with_kernel(equations: Sequence[Terms], speeds: int) -> list[Terms]:
    """F, and D_uF φ + D_cF ψ. The variables are u, φ, then so many c and as many ψ, and last that of the fold."""
    m = len(equations)
    directions = {j: variable(m + j) for j in range(m)}
    directions |= {2 * m + i: variable(2 * m + speeds + i, PARAMETER) for i in range(speeds)}
    linearized = (added(*(multiplied(derivative(F, j), x) for j, x in directions.items())) for F in equations)
    return [*equations, *linearized]


@dataclass(frozen=True)
class System:
    equations: list[Terms]
    dimension: int
    calls: list[Atom]  # every function and power that is written in the equations
    background: list[arb]
    shift: list[list[Fraction]] | None  # A, on a torus. It is a hint

    @property
    def size(self) -> int:
        return len(self.equations)

    @cached_property
    def coefficients(self) -> dict[tuple[int, int, Box], Terms]:
        """Of the terms with derivatives, by their equation, their unknown and their orders."""
        found: dict[tuple[int, int, Box], Terms] = {}
        for row, terms in enumerate(self.equations):
            for key, k in terms.items():
                if any(key.orders):
                    assert key.unknown is not None
                    found.setdefault((row, key.unknown, key.orders[: self.dimension]), {})[
                        key.coefficient
                    ] = k
        return found

    def derivatives(self, parameters: Sequence[arb], by: Sequence[int] = ()) -> Operator:
        """𝓛₀, or its derivative by some parameters, which are counted from 0."""
        entries = []
        for place, terms in self.coefficients.items():
            for i in by:
                terms = derivative(terms, self.size + i)
            if terms:
                entries.append(Entry(*place, Function.of(terms).at([*self.background, *parameters])))
        return Operator(self.size, entries)

    def jacobian(self, equations: Sequence[Terms], point: Sequence[arb]) -> list[list[arb]]:
        """Of their terms without derivatives, by the unknowns."""
        N = (Function.of(without_derivatives(terms)) for terms in equations)
        return [[f.partial(k).at(point) for k in range(self.size)] for f in N]

    def normal_form(self, parameters: Sequence[arb]) -> "NormalForm":
        """Without a stored shift, A = DN(u_*). Where that does not exist, A holds the terms that are linear."""
        N, point = (
            [Function.of(without_derivatives(x)) for x in self.equations],
            [*self.background, *parameters],
        )
        if self.shift is None:
            A = self.jacobian(self.equations, point)
            if not all(
                a.is_finite() for row in A for a in row
            ):  # only a wave on a torus can avoid the background
                linear = [
                    {x: k for x, k in terms.items() if x.unknown is not None} for terms in self.equations
                ]
                A = self.jacobian(linear, point)
        else:
            A = [list(map(ball, row)) for row in self.shift]
        one = Function.of(multiplied())
        w = [Function.of(variable(k)) + one * -level for k, level in enumerate(self.background)]
        G = [sum((x * -a for x, a in zip(w, row)), f) for f, row in zip(N, A)]
        constant = (0,) * self.dimension
        entries = [
            Entry(j, k, constant, a) for j, row in enumerate(A) for k, a in enumerate(row) if not a.is_zero()
        ]
        return NormalForm(self, entries, G)


@dataclass(frozen=True)
class NormalForm:
    """𝓛(p)w + G(u_* + w, p) = 0, where 𝓛(p) = 𝓛₀(p) + A. G takes the unknowns with their background."""

    system: System
    A: list[Entry]
    G: list[Function]

    def operator(self, parameters: Sequence[arb]) -> Operator:
        return Operator(self.system.size, [*self.system.derivatives(parameters).entries, *self.A])

    def partials(self, *ranges: Sequence[int]) -> list[Function]:
        """All derivatives of the components of G that take one variable from each range."""
        functions = self.G
        for numbers in ranges:
            functions = [f.partial(j) for f in functions for j in numbers]
        return functions
