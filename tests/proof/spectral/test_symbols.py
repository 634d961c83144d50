"""Lemmas 1 and 2: the shifted symbol, the least value and κ."""

from fractions import Fraction as F
from functools import reduce
from itertools import product
from math import ceil, floor, prod

import numpy as np
import pytest
from flint import acb, arb
from naive import assert_tight, modes, real
from proof.spectral.closed_forms import between, symbol_at

from bridgewaves.problem.exact import Frequency
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symbol import Symbol
from bridgewaves.proof.spectral.symbols import LowerBound, NotPositive, lower_bound_of, shifted
from bridgewaves.runtime.errors import NotProved


def domain(*q):
    return tuple(Frequency(F(x), False) for x in q)


def polynomial(*coefficients):
    return Symbol(tuple(((n,), F(k)) for n, k in enumerate(coefficients) if k), domain(0))


def bridge(c, d):
    return Problem.of(c=c, q=[0] * d).symbol


def of(linear, d):
    return Problem.of(equation=f"{linear} + u^2", q=[0] * d).symbol


def value(symbol, s):
    return sum(k * prod(map(pow, s, e)) for e, k in symbol.terms)


MIXED = of("-D1^6 u/8 + 3*D2^4 u + D1^4 D2^4 u/50 - D1^4 u/4 + 2*D2^2 u + 2*u", 2)
LATE_DIP = polynomial(F(1, 8), F(10001, 8), -25, F(1, 8))
"""(s (s − 100)² + s + 1)/8: its leading term takes over long after it has passed the constant."""


@pytest.mark.parametrize(
    "symbol", [LATE_DIP, bridge("1.3", 2), bridge("0.5", 3), of("-Laplacian^3 u + u", 2)]
)
def test_the_shifted_symbol_is_the_real_part(symbol):
    rng, d = np.random.default_rng(0), len(symbol.q)
    for axis in [*range(d)] * 4:
        rate, xi = between(rng, 0.1, 2), [between(rng, -3, 3) for _ in range(d)]
        moved = [acb(real(x), real(rate * (i == axis))) ** 2 for i, x in enumerate(xi)]
        exact = sum(real(k) * prod(map(pow, moved, e)) for e, k in symbol.terms).real
        assert abs(real(value(shifted(symbol, axis, rate), [x * x for x in xi])) - exact) < 1e-25


def test_the_least_value_of_a_well():
    rng = np.random.default_rng(1)
    for _ in range(25):
        size, centre, least = F(10) ** int(rng.integers(-3, 4)), between(rng, 0.1, 5), between(rng, 0.002, 1)
        symbol = polynomial(size * (centre**2 + least), -2 * size * centre, size)
        assert real(size * least) * 0.97 < lower_bound_of(symbol).least <= real(size * least)


@pytest.mark.parametrize(("c", "d"), [("0.5", 1), ("1.414", 1), ("1.3", 2), ("1.4", 2), ("0.9", 3)])
def test_the_least_value_of_the_bridge(c, d):
    least = real(1 - F(c) ** 4 / 4)
    assert 0.97 * least < lower_bound_of(bridge(c, d)).least <= least


@pytest.mark.parametrize("symbol", [LATE_DIP, MIXED])
def test_each_cell_has_the_bound_of_the_lemma(symbol):
    found, rng = lower_bound_of(symbol), np.random.default_rng(2)
    for _ in range(60):
        cell = tuple(map(int, rng.integers(found.cells.shape)))
        sides = [(F(x[i]) ** 2, F(x[i + 1]) ** 2) for x, i in zip(found.nodes, cell)]
        far = [high for _, high in sides]
        sag = sum(
            (high - low) ** 2 / 8 * k * e[i] * (e[i] - 1) * prod(map(pow, far, e)) / high**2
            for i, (low, high) in enumerate(sides)
            for e, k in symbol.terms
            if k > 0
        )
        bound = min(value(symbol, corner) for corner in product(*sides)) - sag
        assert bound * (1 - F(1, 10**9)) <= F(found.cells[cell]) <= bound
        assert bound <= value(symbol, [low + between(rng, 0, 1) * (high - low) for low, high in sides])


@pytest.mark.parametrize("symbol", [LATE_DIP, MIXED, polynomial(3, 5)])
def test_the_cells_reach_to_where_the_leading_terms_rule(symbol):
    found = lower_bound_of(symbol)
    losses = (real(k) * found.horizon ** real(symbol.weight(e) - 1) for e, k in symbol.terms if k < 0)
    assert real(symbol.growth) / 2 + sum(losses) > 0
    for x, m in zip(found.nodes, symbol.orders):
        assert x[0] == 0 and (np.diff(x) > 0).all() and arb(x[-1]) >= found.horizon.root(2 * m).lower()


@pytest.mark.parametrize(("lowest", "least"), [(0.125, F(1, 8)), (7.0, F(1, 4))])
def test_the_least_value_is_that_of_a_cell_or_of_the_far_field(lowest, least):
    found = LowerBound(LATE_DIP, [np.array([0.0, 1, 2])], np.array([9, lowest]), arb(4))
    assert found.least == real(least)


@pytest.mark.parametrize(
    "symbol",
    [
        polynomial(0, 1),
        polynomial(-1, 1),
        polynomial(4, -4, 1),
        polynomial(4 - F(1, 10**14), -4, 1),
        polynomial(1, 9999, -200, 1),
        bridge("1.4143", 1),
        bridge("1.5", 2),
    ],
)
def test_a_symbol_with_a_zero_is_refused(symbol):
    with pytest.raises(NotPositive):
        lower_bound_of(symbol)


def test_a_symbol_beyond_the_doubles_is_refused():
    with pytest.raises(NotProved, match="that doubles can hold"):
        lower_bound_of(polynomial(1, 10**700, 1))


def rule(q, points):
    """Nodes and weights for the dual measure of a circle, or of a line."""
    if q:
        return float(q) * np.arange(points), np.where(np.arange(points), 2, 1) * float(q) / (2 * np.pi)
    t = (np.arange(points) + 0.5) * 6 / points
    return np.sinh(t), np.cosh(t) * 6 / points / np.pi


@pytest.mark.parametrize(
    ("symbol", "domains"),
    [
        (polynomial(3, 5), [[0], ["0.1"], [1], [50]]),
        (bridge("1.4", 1), [[0], ["0.05"], ["0.99"], ["0.7"], [9]]),
        (bridge("1.2", 2), [[0, 0], [0, "0.24"], ["0.85", 0], [0, 7], ["0.3", "0.4"]]),
        (of("-Laplacian u + u", 2), [[0, 0], [2, 0], [1, 1]]),
        (MIXED, [[0, 0], ["1.1", 0], [0, "0.6"]]),
        (bridge("0.9", 3), [[0, 0, 0], [0, 1, 0], ["0.6", 2, "0.5"]]),
    ],
)
def test_kappa_against_quadrature_and_lattice_sums(symbol, domains):
    for q in domains:
        nodes, weights = zip(*(rule(F(x), (2000, 200, 48)[len(q) - 1]) for x in q))
        exact = (reduce(np.multiply.outer, weights) / symbol_at(symbol, *nodes) ** 2).sum() ** 0.5
        assert exact < float(lower_bound_of(symbol).kappa(domain(*q))) < 1.3 * exact, q


def test_kappa_against_closed_forms():
    """For 1 + ξ² on a circle of length 2L, κ² = (coth L + L / sinh² L)/4."""
    found = lower_bound_of(polynomial(1, 1))
    assert 0.5 < found.kappa(domain(0)) < 0.53
    for L in (F(1, 10), F(1), F(7), F(300)):
        exact = (real(L).coth() + real(L) / real(L).sinh() ** 2).sqrt() / 2
        assert exact < found.kappa([Frequency(L, False).dual()]) < 1.07 * exact


@pytest.mark.parametrize("q", [(0, 0), (F(1, 2), 0), (F(7, 10), F(9, 4))])
def test_kappa_is_the_formula_of_the_lemma(q):
    """The cells are coarse, and lattice points lie on some of their ends."""
    symbol = of("-D1^6 u/8 + 3*D2^4 u + u", 2)
    nodes, cells = (
        [np.array([0, 0.25, 1, 1.75]), np.array([0, 0.5, 2, 2.5])],
        1 + np.arange(9.0).reshape(3, 3),
    )

    def measure(low, high, step):
        if not step:
            return real(high - low) / arb.pi()
        lattice = range(ceil(low / step), floor(high / step) + 1)
        return len({sign * n for n in lattice for sign in (1, -1)}) * real(step) / (2 * arb.pi())

    near = sum(
        prod(measure(F(x[i]), F(x[i + 1]), step) for x, i, step in zip(nodes, n, q)) / cells[n] ** 2
        for n in modes((2, 2))
    )
    box = prod((2 * arb(20).root(2 * m) + real(step)) / (2 * arb.pi()) for m, step in zip((3, 2), q))
    far = 8 * box / real((2 - F(1, 6) - F(1, 4)) * (F(1, 8) * 20) ** 2)
    assert_tight(LowerBound(symbol, nodes, cells, arb(20)).kappa(domain(*q)), (near + far).sqrt())
