"""The bounds on a symbol against Lemma 2 of docs/mathematics/solitary.md, and against dense grids."""

import numpy as np
import pytest
from checker.common import symbol as symbols
from checker.common.outcomes import Refused, Unusable
from checker.common.symbol import Axis, Symbol
from flint import arb, ctx
from second import close, exact

LINE = [arb(0)]
BRIDGE = {(2, 0): 1, (1, 1): 2, (0, 2): 1, (1, 0): -1.69, (0, 0): 1}
UNEQUAL = {(2, 0): 3, (0, 1): 4, (1, 0): -2, (0, 0): 5}
"""Its degrees are 2 and 1, so σ = 3/4; and c₀ = 3."""


def symbol(terms):
    return Symbol({e: arb(k) for e, k in terms.items()})


def on_line(*coefficients):
    """From the constant up."""
    return symbol({(n,): k for n, k in enumerate(coefficients)})


def in_every_order(terms):
    """Each term comes first once, and last once."""
    items = list(terms.items())
    return [symbol(dict(items[i:] + items[:i])) for i in range(len(items))]


def dense(terms, *xi):
    return sum(k * np.prod([x ** (2 * n) for x, n in zip(xi, e)], axis=0) for e, k in terms.items())


# ---- Values


def test_the_eigenvalues_of_a_box():
    xi = np.meshgrid(0.5 * np.arange(4), 0.75 * np.arange(3), indexing="ij")
    assert close(symbol(BRIDGE).on_box([arb(0.5), arb(0.75)], (3, 2)), dense(BRIDGE, *xi))


@pytest.mark.parametrize("axis", [0, 1])
def test_a_shifted_symbol_is_the_real_part_off_the_axis(axis):
    xi = [0.5 + 0.75j * (axis == 0), 1.25 + 0.75j * (axis == 1)]
    found = symbol(BRIDGE).shifted(axis, arb(0.75)).on_box([arb(0.5), arb(1.25)], (1, 1))
    assert close(found[1, 1], dense(BRIDGE, *xi).real)


def test_a_constant_and_a_multiple_of_the_first_square_are_added():
    assert symbol(UNEQUAL).plus(arb(2)) == symbol(UNEQUAL | {(0, 0): 7})
    assert symbol(UNEQUAL).plus(arb(2), arb(3)) == symbol(UNEQUAL | {(0, 0): 7, (1, 0): 1})


# ---- Growth


def test_a_negative_term_of_weight_1_is_charged_to_the_leading_ones():
    """3 s₁² s₂ ≤ 2 s₁³ + s₂³. Positive terms, and terms of another weight, change nothing."""
    terms = {(3, 0): 4, (0, 3): 5, (2, 1): -3, (1, 2): 1, (2, 2): 7, (3, 1): 0, (1, 0): -9}
    assert [p.c_0 for p in in_every_order(terms)] == [2] * len(terms)
    assert symbol(terms | {(0, 3): 2}).c_0 == 1


def test_c_0_holds_for_all_of_an_inexact_coefficient():
    assert 0.99 < on_line(1, arb(2, 1)).c_0 <= 1


@pytest.mark.parametrize(
    "terms",
    [
        {(2, 0): 1, (1, 1): -2, (0, 2): 1},
        {(2, 0): 1, (0, 2): -1},
        {(2, 0): 1, (0, 2): 1, (2, 1): -0.001, (1, 2): 1},
        {(2, 0): 1, (1, 1): 1, (0, 0): 1},
    ],
)
def test_a_symbol_must_be_shown_to_grow(terms):
    for p in in_every_order(terms):
        with pytest.raises(Unusable, match="grow"):
            assert p.c_0


def test_the_bracket_holds_each_negative_term_of_lower_weight():
    terms = {(2, 0): 3, (0, 2): 3, (1, 1): -2, (1, 0): -1, (0, 1): 5, (0, 0): -8}
    assert close([p.bracket(arb(16)) for p in in_every_order(terms)], 2 - 1 / 4 - 8 / 16)


def test_t_0_is_the_first_power_of_two_at_which_the_bracket_exceeds_half_of_c_0():
    """For s − k, that is where t > 2k."""
    assert [on_line(-k, 1).t_0 for k in (0.75, 1, 1 << 197)] == [2, 4, 1 << 199]
    with pytest.raises(Unusable, match="grows too late"):
        assert on_line(-1 << 198, 1).t_0


def test_the_least_t_beyond_some_frequencies():
    p = symbol(UNEQUAL)
    assert [p.t_at([arb(3), arb(x)]) for x in (8, 10)] == [8**2, 3**4]
    assert p.t_at([arb(3), arb(8, 1)]) <= 7**2


@pytest.mark.parametrize("constant", [5, -1])
def test_the_bound_for_large_t_is_attained_if_the_middle_terms_are_negative(constant):
    """At ξ = 2, which is the first mode outside the box."""
    p, value = on_line(constant, -3, 1), 2**4 - 3 * 2**2 + constant
    assert close([p.beyond(arb(2**4)), p.outside([arb(0.5)], (3,))], value)
    assert p.beyond(arb(8)) == arb("-inf")


def test_the_bound_for_large_t_holds_for_all_of_an_inexact_constant():
    assert on_line(arb(2, 1), 1).beyond(arb(4)) <= 5


def test_far_is_where_the_last_lower_term_falls_to_the_leading_one():
    """6 s ≤ 2 s² from s = 3 on, and 50 ≤ 2 s² from s = 5 on. A negative term makes t₀ the larger."""
    assert close([on_line(1, 6, 2).far, on_line(50, 6, 2).far], [3**2, 5**2])
    assert (p := on_line(1, -6, 2)).far == p.t_0
    assert on_line(arb(2, 1), 1).far >= 3
    third = on_line(1, 3).far
    with ctx.workprec(200):
        assert 3 * third > 1


# ---- Integrals


def measure(t):
    """Lemma 2, for UNEQUAL on a line and a circle with q = 1/2."""
    return 2 * t ** (1 / 4) * (2 * t ** (1 / 2) + 0.5) / (2 * np.pi) ** 2


def tail(t):
    return 8 * measure(t) / ((2 - 3 / 4) * 3**2 * t**2)


def test_kappa_beyond_a_level_is_the_tail_of_lemma_2_and_the_rest_at_its_worst():
    p, steps = symbol(UNEQUAL), [arb(0), arb(0.5)]
    far = float(p.far)
    found = [p.kappa_beyond(t, steps, arb(4)) ** 2 for t in (arb(7), p.far, arb(1))]
    assert close(found, [tail(7), tail(far), tail(far) + measure(far) / 4**2])


def test_omega_is_the_worse_of_its_bounds_before_and_after_t_0():
    """Before, s ≤ √t₀ and p ≥ lowest. After, s/p ≤ √t/(c₀ t/2)."""
    p, s = on_line(200, -6, 3), np.linspace(0, 20, 201)
    t = float(p.t_0)
    assert close([p.omega(0, arb(x)) for x in (10, 197)], [t**0.5 / 10, t**0.5 / (3 * t / 2)])
    assert p.omega(0, arb(197)) >= (s / (200 - 6 * s + 3 * s * s)).max()
    assert p.omega(0, arb(10, 2)) >= t**0.5 / 8


@pytest.mark.parametrize("is_line", [True, False])
def test_the_masses_integrate_what_is_linear_in_s(is_line):
    axis = Axis(np.array([0, 1, 3, 7], object), arb(0.5), arb.pi(), is_line)
    true = [7 / 2, 7**3 / 24] if is_line else [13 / 4, sum(n * n for n in range(7)) / 8]
    assert close([axis.masses.sum(), (axis.masses * axis.squares).sum()], np.array(true) / np.pi)


def test_the_bend_at_a_node_is_that_of_its_longest_cell_at_its_far_corner():
    """Of s₁³ s₂², on a line and a circle. On the circle, nothing lies between the nodes 0 and 1, or 3 and 4."""
    table = np.zeros((4, 3))
    table[3, 2] = 1
    axes = [
        Axis(np.array([0.0, 1, 4, 5]), 2.0, np.pi, True),
        Axis(np.array([0.0, 1, 3, 4]), 1.0, np.pi, False),
    ]
    values, bends = symbols.floors(table, table, axes, lambda x, tables: tables[0].T @ x @ tables[1])
    assert close(values, np.outer(np.array([0, 4, 64, 100]) ** 3, np.array([0, 1, 9, 16]) ** 2))
    s_1, h_1 = np.array([4, 64, 100, 100]), np.array([4, 60, 60, 36])
    s_2, h_2 = np.array([1, 9, 16, 16]), np.array([0, 8, 8, 0])
    assert close(bends, [np.outer(6 * s_1 * h_1**2 / 8, s_2**2), np.outer(s_1**3, 2 * h_2**2 / 8)])


@pytest.mark.parametrize(("coefficients", "t", "bending"), [((2, -1, 1), 8, 2), ((1, 1), 1, 0)])
def test_on_a_coarse_grid_the_floor_is_the_interpolant_and_the_tail(coefficients, t, bending, monkeypatch):
    """The grid ends at `far`, which is this t. Both symbols have c₀ = 1, and a constant second derivative."""
    monkeypatch.setattr(symbols, "TAIL_BITS", 0)
    monkeypatch.setattr(symbols, "refined", lambda _, ends, *rest: [np.arange(9) * ends[0] // 8])
    sigma = 1 / (2 * len(coefficients) - 2)
    end = t**sigma
    s = np.linspace(0, end, 9) ** 2
    below = np.polyval(coefficients[::-1], s) - bending * np.diff(s)[[*range(8), 7]] ** 2 / 8
    xi = (np.arange(4000) + 0.5) * end / 4000
    integral = (np.interp(xi * xi, s, below**-2).mean() + 8 / ((2 - sigma) * t * t)) * end / np.pi
    assert close(on_line(*coefficients).floor(LINE), [min(below.min(), t / 2), integral**0.5], 1e-6)


@pytest.mark.parametrize(
    ("axis", "rate", "steps"), [(0, 0, (0, 0)), (0, 0.25, (0, 0.3)), (1, 0.3, (0.05, 0))]
)
def test_the_least_value_and_kappa_lie_just_beyond_the_true_ones(axis, rate, steps):
    p, units = symbol(BRIDGE).shifted(axis, arb(rate)), [step or 0.02 for step in steps]
    xi = np.meshgrid(*(np.arange(-int(7 / h), int(7 / h) + 1) * h for h in units), indexing="ij")
    s = [(x + 1j * rate * (i == axis)) ** 2 for i, x in enumerate(xi)]
    values = (sum(s) ** 2 - 1.69 * s[0] + 1).real
    lowest, kappa = p.floor(list(map(arb, steps)))
    true = np.sqrt((values**-2).sum() * np.prod(units)) / (2 * np.pi)
    assert 0.99 * values.min() - 1e-3 <= lowest <= values.min() and true <= kappa <= 1.01 * true
    assert p.omega(0, lowest) >= (xi[0] ** 2 / values).max()
    for t in (4, 30):
        far = np.maximum(*map(abs, xi)) ** 4 >= t
        assert p.beyond(arb(t)) <= values[far].min()
        rest = np.sqrt((values[far] ** -2).sum() * np.prod(units)) / (2 * np.pi)
        assert p.kappa_beyond(arb(t), list(map(arb, steps)), lowest) >= rest


def test_kappa_of_the_laplacian_in_space():
    lowest, kappa = symbol({(0, 0, 0): 1, (1, 0, 0): 1, (0, 1, 0): 1, (0, 0, 1): 1}).floor(LINE * 3)
    assert lowest == 1 and 1 <= kappa * np.sqrt(8 * np.pi) <= 1.05


def test_the_least_value_holds_for_all_of_an_inexact_coefficient():
    assert 0.74 < on_line(arb(1, 0.25), 1).floor(LINE)[0] <= 0.75


def test_a_symbol_with_a_zero_has_no_positive_floor():
    assert not on_line(2.25, -3, 1).floor(LINE)[0] > 0


def test_the_nodes_increase_from_0_to_the_ends():
    """The floor relies on this, and on nothing else about them."""
    ends = [5000, 37]
    nodes = symbols.refined(exact.floats(symbol(BRIDGE).table), ends, [0.01, 0.3], [arb(0), arb(0.3)])
    assert [(x[0], x[-1], np.diff(x).min() > 0) for x in nodes] == [(0, end, True) for end in ends]


@pytest.mark.parametrize(
    "spoil", [lambda x: x[1:], lambda x: x[:-1], lambda x: np.append(0, x), lambda x: x * 1.0]
)
def test_other_nodes_are_refused(spoil, monkeypatch):
    monkeypatch.setattr(
        symbols, "refined", lambda _, ends, *rest: [np.array([0, ends[0]]), spoil(np.array([0, 1, ends[1]]))]
    )
    with pytest.raises(Refused, match="nodes do not increase"):
        symbol(BRIDGE).floor(LINE * 2)


def test_the_grid_reaches_the_tail_for_all_of_an_inexact_step(monkeypatch):
    """For 1 + s the tail then begins at ξ = 1, and the step may be 1/16."""
    asked = []
    monkeypatch.setattr(symbols, "TAIL_BITS", 0)
    monkeypatch.setattr(
        symbols, "refined", lambda _, ends, *rest: asked.extend(ends) or [np.array([0, *ends])]
    )
    on_line(1, 1).floor([arb(3 / 32, 1 / 32)])
    assert asked[0] >= 16


def test_a_grid_that_is_too_long_or_too_large_is_refused(monkeypatch):
    with pytest.raises(Unusable, match="grows too late"):
        symbols.refined(np.ones((2, 2)), [1, 1 << 62], [1.0, 1.0], LINE * 2)
    monkeypatch.setattr(exact, "MAX_POINTS", 8)
    with pytest.raises(Unusable, match="too large"):
        on_line(1, 1).floor(LINE)
