"""The constant u_* to which a solitary wave tends: a zero of N, the terms without derivatives."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import arb, arb_mat

from .algebra import (
    PARAMETER,
    Monomial,
    Terms,
    added,
    kinds_in,
    multiplied,
    negated,
    single,
    substituted,
    variable,
)
from .exact import ball, each, entries, floats, matrix_of, vector
from .functions import Function, value_of
from .outcomes import Refused, Refuted, Unusable, require

Range = tuple[Fraction, Fraction]
STEPS, SPREAD, MAX_DENOMINATOR = 8, 2.0**-76, 10**6
"""The steps of Newton's method; the relative radius of the ball for the zero; and which fractions are tried."""
MAX_VARIABLES = 32


def without_derivatives(terms: Terms) -> Terms:
    return {key: k for key, k in terms.items() if not any(key.orders)}


def with_unknowns(terms: Terms, values: Sequence[Terms]) -> Terms:
    """The parameters stay."""
    return substituted(terms, [*values, *(variable(j, PARAMETER) for j in range(len(values), MAX_VARIABLES))])


def is_zero_at(N: Sequence[Terms], point: Sequence[Terms]) -> bool:
    """Whether exact algebra shows that, for all values of the parameters."""
    try:
        return not any(with_unknowns(terms, point) for terms in N)
    except Unusable:  # a divisor vanishes there
        return False


def by_parameters(terms: Terms) -> list[Terms]:
    """The factor of each product of parameters."""
    groups: dict[Monomial, Terms] = {}
    for key, k in terms.items():
        own = tuple(x for x in key.atoms if kinds_in(x[0]) == {PARAMETER})
        rest = key._replace(c=0, p=0, atoms=tuple(x for x in key.atoms if x not in own))
        groups.setdefault(Monomial(c=key.c, p=key.p, atoms=own), {})[rest] = k
    return list(groups.values())


def is_combination(terms: Terms, sums: Sequence[Terms]) -> bool:
    """Whether it is a rational combination of these, by Gaussian elimination."""
    rows = [*sums, terms]
    for i in range(len(sums)):
        for pivot, k in list(rows[i].items())[:1]:
            rows[i + 1 :] = [
                added(x, multiplied(single(-x.get(pivot, 0) / k), rows[i])) for x in rows[i + 1 :]
            ]
    return not rows[-1]


def jacobian(functions: Sequence[Function], x: Sequence[arb], unknowns: Sequence[int]) -> arb_mat:
    return arb_mat([[f.partial(j).at(x) for j in unknowns] for f in functions])


def near_inverse(J: arb_mat) -> arb_mat:
    """A proposal."""
    try:
        return matrix_of(np.linalg.inv(floats(entries(J))))
    except np.linalg.LinAlgError:
        raise Refused("the background may not be a simple zero") from None


def slopes(C: arb_mat, J: arb_mat) -> np.ndarray:
    """I − C J, the derivative of x ↦ x − C N(x)."""
    return np.eye(J.nrows(), dtype=int).astype(object) - entries(C * J)


def is_injective(functions: Sequence[Function], box: Sequence[arb]) -> bool:
    """Whether that map contracts the box. Then N has at most one zero there, and it is simple."""
    J = jacobian(functions, box, range(len(box)))
    return all(abs(row).sum() < 1 for row in slopes(near_inverse(J), J))


def enclosed_zero(functions: Sequence[Function], start: Sequence[arb], unknowns: Sequence[int]) -> list[arb]:
    """Tiny balls that hold a zero, by Brouwer's theorem for that map. Only these unknowns move."""
    x, unknowns = vector(start), list(unknowns)
    require(len(functions) == len(unknowns), "the background cannot be shown to lie in its box")

    def step(C: arb_mat) -> np.ndarray:
        return entries(C * arb_mat([[f.at(list(x))] for f in functions])).ravel()

    x[unknowns] = each(arb.mid, x[unknowns])
    for _ in range(STEPS):
        C = near_inverse(jacobian(functions, list(x), unknowns))
        x[unknowns] = each(arb.mid, x[unknowns] - step(C))
    radii, tiny = vector((SPREAD * (1 + abs(y))).upper() for y in x[unknowns]), x.copy()
    tiny[unknowns] += radii * arb(0, 1)
    moves = abs(step(C)) + (abs(slopes(C, jacobian(functions, list(tiny), unknowns))) * radii).sum(axis=1)
    require(all(moves < radii), "Newton's method encloses no background")
    return list(tiny)


def recognized(x: arb) -> Terms:
    """Propose a short fraction, or such a multiple of π, that lies in a tiny ball."""
    plain, turns = (Fraction(float(y)).limit_denominator(MAX_DENOMINATOR) for y in (x, x / arb.pi()))
    return single(plain) if x.overlaps(ball(plain)) else single(turns, pi=1)


@dataclass(frozen=True)
class Background:
    values: list[arb]
    exact: list[Terms] | None  # if each is known to be a fraction, or such a multiple of π

    @classmethod
    def zero(cls, count: int) -> "Background":
        return cls([arb(0)] * count, [{}] * count)

    @classmethod
    def within(
        cls, box: Sequence[Range] | None, N: Sequence[Terms], general: Sequence[Terms]
    ) -> "Background":
        """The only zero of N in a box, which must be simple; without a box, 0.

        In `general` the parameters that vary are symbols. It must have the same zero, whatever their values.
        """
        if box is None:
            is_false = any(abs(Function.of(terms).at([arb(0)] * len(N))) > 0 for terms in N)
            require(not is_false, "no solution tends to 0, which needs G(0) = 0", Refuted)
            require(is_zero_at(general, [{}] * len(N)), "it cannot be shown that G(0) = 0")
            return cls.zero(len(N))
        pinned = [single(x) if x == y else variable(j) for j, (x, y) in enumerate(box)]
        found = cls.only_zero(box, N, reduced := [with_unknowns(terms, pinned) for terms in N])
        stays = found.exact is not None and is_zero_at(general, found.exact)
        factors = (x for terms in general for x in by_parameters(with_unknowns(terms, pinned)))
        require(
            stays or all(is_combination(x, reduced) for x in factors), "a parameter may move the background"
        )
        return found

    @classmethod
    def only_zero(cls, box: Sequence[Range], N: Sequence[Terms], reduced: Sequence[Terms]) -> "Background":
        """In `reduced`, each unknown whose side of the box is a point has that value."""
        functions, whole = [Function.of(terms) for terms in N], [ball(x).union(ball(y)) for x, y in box]
        is_empty = any(x > y for x, y in box) or any(abs(f.at(whole)) > 0 for f in functions)
        require(not is_empty, "the box of the background holds no constant solution", Refuted)
        require(
            is_injective(functions, whole), "the box of the background may hold several constant solutions"
        )
        loose, rest = [j for j, (x, y) in enumerate(box) if x < y], [Function.of(x) for x in reduced if x]
        tiny = enclosed_zero(rest, whole, loose) if loose or rest else whole
        guess = [single(x) if x == y else recognized(z) for (x, y), z in zip(box, tiny)]
        exact = guess if is_zero_at(N, guess) else None
        values = [value_of(x).real for x in guess] if exact else tiny
        inside = all(ball(box[j][0]) <= values[j] <= ball(box[j][1]) for j in loose)
        require(inside, "the background cannot be shown to lie in its box")
        return cls(values, exact)

    def is_odd(self, N: Sequence[Terms]) -> bool:
        """Whether N(u_* − w) = −N(u_* + w) is known."""
        if self.exact is None:
            return False
        plus, minus = (
            [added(x, multiplied(single(sign), variable(j))) for j, x in enumerate(self.exact)]
            for sign in (1, -1)
        )
        return all(with_unknowns(terms, minus) == negated(with_unknowns(terms, plus)) for terms in N)
