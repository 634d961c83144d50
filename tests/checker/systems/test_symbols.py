"""The bounds on the inverse of a matrix symbol, against dense samples and closed forms."""

from itertools import pairwise
from types import SimpleNamespace as Given

import numpy as np
import pytest
from checker.common.outcomes import Inconsistent, Refused, Unusable
from checker.systems import symbols
from checker.systems.operators import Entry, Operator
from checker.systems.symbols import Bound, FarField, InverseSymbol, Leading
from flint import acb, acb_mat, arb
from second import close

PULSE = [
    (0, 0, (2,), -1),
    (0, 0, (1,), -0.5),
    (0, 0, (0,), 1),
    (0, 1, (0,), 2),
    (1, 1, (1,), 0.5),
    (1, 1, (0,), 1),
    (1, 0, (0,), -0.25),
]
SPOT = [
    (0, 0, (2, 0), -1),
    (0, 0, (0, 2), -2),
    (0, 0, (0, 0), 1),
    (0, 1, (0, 0), 0.5),
    (1, 1, (2, 0), -1),
    (1, 1, (0, 2), -1),
    (1, 1, (0, 0), 2),
    (1, 0, (1, 0), 0.5),
]


def operator(entries):
    return Operator(1 + max(x[0] for x in entries), [Entry(*x[:3], arb(x[3])) for x in entries])


def inverse(entries, rates, by_columns=False):
    return InverseSymbol(operator(entries), list(map(arb, rates)), by_columns, "a root")


def dense(entries, z):
    """t at points whose first axis is over the coordinates."""
    symbol = np.zeros((*z.shape[1:], *[operator(entries).size] * 2), complex)
    for row, column, orders, k in entries:
        symbol[..., row, column] += k * np.prod([(1j * x) ** n for x, n in zip(z, orders)], axis=0)
    return np.linalg.inv(symbol)


def norms(t):
    return np.linalg.norm(t, 2, axis=(-2, -1))


ANGLES = np.pi * (np.arange(4000) + 0.5) / 4000 - np.pi / 2
XI, MASS = np.tan(ANGLES), 1 / np.cos(ANGLES) ** 2 / 8000
"""The whole line, and the measure dξ/2π."""


@pytest.mark.parametrize("rate", [0, 0.5])
@pytest.mark.parametrize("direction", [1, -1])
def test_the_bounds_on_a_line_lie_just_above_those_of_the_worse_edge(rate, direction):
    entries = [(*x[:3], x[3] * direction ** x[2][0]) for x in PULSE]
    t, ratios = inverse(entries, [rate], by_columns=True), []
    for sign in (1, -1):
        true = dense(entries, z := (XI + sign * 1j * rate)[None])
        sizes, lattice = (
            norms(true),
            norms(dense(entries, (0.7 * np.arange(-9000, 9001) + sign * 1j * rate)[None])),
        )
        pairs = [
            (t.size, sizes.max()),
            (t.kappa([arb(0)]), np.sqrt(sizes**2 @ MASS)),
            (t.kappa([arb(0.7)]), np.sqrt((lattice**2).sum() * 0.7 / 2 / np.pi)),
            (t.outside([arb(3)]), sizes[abs(XI) >= 3].max()),
            (t.weighted(0, (2,)), np.linalg.norm(true[:, 0] * z.T**2, axis=1).max()),
            (t.weighted(1, (1,)), np.linalg.norm(true[:, 1] * z.T, axis=1).max()),
        ]
        ratios.append([float(found) / value for found, value in pairs])
    assert all(np.min(ratios, axis=0) >= 1) and all(np.min(ratios, axis=0) <= [1.1, 1.3, 1.3, 1.3, 3, 3])


def test_the_bounds_on_a_plane_hold_along_a_folded_and_a_free_axis():
    t, xi, mass = inverse(SPOT, [0, 0.3]), XI[10::20], 20 * MASS[10::20]
    sizes = norms(dense(SPOT, np.array(np.meshgrid(xi, xi + 0.3j, indexing="ij"))))
    assert sizes.max() <= t.size <= 1.4 * sizes.max() and t.folded == [False, True]
    assert 1 <= t.kappa([arb(0)] * 2) / np.sqrt(mass @ sizes**2 @ mass) <= 1.4
    assert t.outside([arb(9), arb(2)]) >= sizes[:, abs(xi) >= 2].max()
    assert t.outside([arb(2), arb(9)]) >= sizes[abs(xi) >= 2].max()


@pytest.mark.parametrize("step", [0.01, 1, 40])
def test_kappa_on_a_circle_is_the_sum_over_both_signs(step):
    true = np.sqrt(((1 + (step * np.arange(-9000, 9001)) ** 2) ** -2.0).sum() * step / 2 / np.pi)
    assert true <= inverse([(0, 0, (2,), -1), (0, 0, (0,), 1)], [0]).kappa([arb(step)]) <= 1.3 * true


@pytest.mark.parametrize("constant", [1, 4])
@pytest.mark.parametrize("axes", [(0,), (0, 1), (1, 0)])
def test_a_root_of_the_determinant_inside_the_strip_is_refused(axes, constant, monkeypatch):
    """The determinant vanishes at ξ = ±i/2, and not on the edge of the rate 0.8 along the first of the axes."""
    monkeypatch.setattr(symbols, "LOSS", {1: 0.8, 2: 0.8})
    unit = np.eye(len(axes), dtype=int)
    entries = [(j, j, tuple(2 * unit[i]), -1) for j in (0, 1) for i in axes]
    entries += [(0, 0, (0,) * len(axes), constant), (1, 1, (0,) * len(axes), 0.25)]
    rates = unit[axes[0]] * 1.0
    assert inverse(entries, 0.4 * rates).size >= 1 / 0.09
    with pytest.raises(Refused, match="a root"):
        inverse(entries, 0.8 * rates)


@pytest.mark.parametrize("slope", [1, -1])
def test_a_root_on_either_side_of_the_real_axis_is_refused(slope):
    with pytest.raises(Refused, match="a root"):
        inverse([(0, 0, (1,), slope), (0, 0, (0,), 0.5)], [0.8])


def test_a_real_root_is_refused():
    with pytest.raises(Refused, match="a root"):
        inverse([(0, 0, (2,), -1), (0, 0, (0,), -2)], [0])


@pytest.mark.parametrize("by_columns", [False, True])
def test_the_far_field_is_that_of_lemma_s1(by_columns):
    """With the rate 1/2. By rows the coupling terms are measured by their equation, and else by their unknown."""
    far = FarField(operator(PULSE), [arb(0.5)], by_columns)
    x = float(far.reach)
    own = ((x + 0.5) ** 2 / x**2 - 1 + 0.5 * (x + 0.5) / x**2 + 1 / x**2, 0.5 / x + 2 / x)
    coupling = (2 / (0.5 * x), 0.25 / x**2) if by_columns else (2 / x**2, 0.25 / (0.5 * x))
    gain = 1 / (1 - np.linalg.norm([*own, *coupling]))
    assert far.deviation(far.inner) < 0.5 <= far.deviation(far.inner / 2) and x == 16 * far.inner
    assert close([far.gain, far.size], [gain, gain / (0.5 * x)])
    assert close(far.integral([arb(3)]), (gain / (0.5 * x)) ** 2 * 2 * (2 * x + 3) / (2 * np.pi))
    assert not by_columns or close(far.weighted(1, (1,)), gain * (x + 0.5) / x / 0.5)


def test_the_far_field_of_mixed_orders_takes_the_lower():
    far = FarField(operator([(0, 0, (4, 0), 1), (0, 0, (0, 2), -3)]), [arb(0)] * 2, False)
    assert close([far.size, far.integral([arb(0)] * 2)], [16**-2, 16.0**-4 * 2 * (16 / np.pi) ** 2])
    assert close(far.leading[0].ratio((1, 1), arb(16), [arb(1), arb(2)]), (4 + 1) * (16 + 2) / 16**2)


def test_the_bounds_include_the_far_field():
    t = inverse(PULSE, [0], by_columns=True)
    t.edges = [[]]
    assert close(
        [t.size, t.outside([arb(1)]), t.kappa([arb(0)]) ** 2],
        [float(t.far.size)] * 2 + [float(t.far.integral([arb(0)]))],
        1e-6,
    )
    assert close(t.weighted(0, (1,)), float(t.far.weighted(0, (1,))), 1e-6)


def test_the_rows_of_several_operators_are_added_in_the_euclidean_norm():
    t = inverse(PULSE, [0], by_columns=True)
    a, b = float(t.weighted(0, (2,))), float(t.weighted(1, (1,)))
    first, second = (
        operator([(0, 0, (2,), 2), (0, 1, (1,), -3), (2, 1, (1,), 5)]),
        operator([(1, 0, (2,), 7)]),
    )
    assert close(t.after([first, second]), np.linalg.norm([2 * a + 3 * b, 5 * b, 7 * a]), 1e-6)


@pytest.mark.parametrize(
    ("entries", "kind", "cause"),
    [
        ([(0, 0, (0,), 1)], Inconsistent, "lacks a derivative"),
        ([(0, 0, (2, 0), -1), (0, 0, (1, 1), 1)], Inconsistent, "lacks a derivative"),
        ([(0, 0, (2, 0), -1), (0, 0, (0, 2), -1), (0, 0, (1, 1), 2)], Unusable, "odd order"),
        ([(0, 0, (2, 0), -1), (0, 0, (0, 2), 1)], Unusable, "cannot be shown to grow"),
        ([(0, 0, (2,), 0)], Refused, "may vanish"),
        ([(0, 1, (3,), 1e-9), (0, 0, (2,), 1), (1, 1, (2,), 1)], Unusable, "too high an order"),
        ([(0, 0, (2,), 1), (1, 1, (2,), 1), (0, 1, (3,), 1e-9)], Unusable, "too high an order"),
        ([(0, 0, (2,), 1), (1, 1, (2,), 1), (0, 1, (2,), 1)], Unusable, "grows too late"),
    ],
)
def test_what_is_outside_the_class_is_refused(entries, kind, cause):
    with pytest.raises(kind, match=cause):
        FarField(operator(entries), [arb(0)] * len(entries[0][2]), False)


@pytest.mark.parametrize(("by_columns", "orders"), [(False, (1,)), (True, (2,))])
def test_a_multiplier_that_may_be_unbounded_is_refused(by_columns, orders):
    with pytest.raises(Unusable, match="a parameter multiplies"):
        FarField(operator(PULSE), [arb(0)], by_columns).weighted(1, orders)


def test_the_leading_constant_holds_for_all_of_a_ball():
    assert 0.99 < Leading.of(Operator(1, [Entry(0, 0, (3,), arb(-2, 1))]), 0).c <= 1


def test_the_norm_of_a_matrix_is_nearly_its_largest_singular_value():
    A = np.random.default_rng(0).normal(size=(4, 4, 2)) @ [1, 1j]
    assert 1 <= symbols.matrix_norm(acb_mat(A.tolist())) / np.linalg.norm(A, 2) <= 4 ** (1 / 16)


def test_the_bound_on_a_cell_is_the_neumann_series_of_its_change():
    """For 2 + iξ around 0 with the radius 1, the loss is 1/2."""
    entries = [(0, 0, (1,), 1), (0, 0, (0,), 2)]
    bound = symbols.bound_on(operator(entries), [acb(arb(0, 1))])
    assert close([bound.loss, bound.norm, *bound.rows], [0.5, 1, 1], 1e-6)
    assert symbols.bound_on(operator(entries), [acb(arb(0, 1.7))]) is None


def test_the_change_on_a_cell_has_the_slope_along_each_axis():
    """The symbol is 99 − ξ₁²ξ₂ i, on a cell around (2, 3) with the radii 1/8 and 1/4."""
    bound = symbols.bound_on(
        operator([(0, 0, (2, 1), 0.5), (0, 0, (2, 1), 0.5), (0, 0, (0, 0), 99)]),
        [acb(arb(2, 0.125)), acb(arb(3, 0.25))],
    )
    assert close(bound.loss, (2 * 2.125 * 3.25 / 8 + 2.125**2 / 4) / abs(99 - 12j), 1e-6)


def test_the_leading_symbol_has_all_the_terms_of_the_own_unknown_and_no_other():
    """It is 3 s₁² − 2 s₁s₂ + 4 s₂², whose negative term costs 1 along each axis."""
    entries = [
        (0, 0, (2, 2), -2),
        (0, 0, (4, 0), 1),
        (0, 0, (4, 0), 2),
        (0, 0, (0, 4), 4),
        (1, 0, (4, 0), 9),
        (0, 1, (6, 0), 9),
    ]
    assert Leading.of(operator(entries), 0) == Leading((4, 4), arb(2))


@pytest.mark.parametrize("step", [1, -1])
def test_the_far_field_is_that_of_the_weakest_equation(step):
    far = FarField(operator([(j, j, (2,), k) for j, k in enumerate((1, 9)[::step])]), [arb(0)], False)
    assert close(far.size, 16**-2)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(("rates", "edges"), [((0.25, 0), 2), ((0, 0.25), 1), ((0, 0), 1)])
def test_only_a_rate_along_an_odd_derivative_needs_both_edges(step, rates, edges, monkeypatch):
    monkeypatch.setattr(InverseSymbol, "covering", lambda *_: [])
    entries = [((1, 0), 0.5), ((2, 0), -1), ((0, 2), -1), ((0, 0), 1)][::step]
    t = inverse([(0, 0, orders[::step], k) for orders, k in entries], rates[::step])
    assert (t.folded[::step], len(t.edges)) == ([False, True], edges)


@pytest.mark.parametrize(("entries", "start"), [(PULSE, -1), ([(0, 0, (2,), -1), (0, 0, (0,), 1)], 0)])
def test_the_cells_cover_the_box(entries, start):
    t = inverse(entries, [0])
    cells = sorted((x.z[0].real for x in t.bounds), key=float)
    assert cells[0].contains(start * t.far.reach) and cells[-1].contains(t.far.reach)
    assert all(x.overlaps(y) for x, y in pairwise(cells))


def test_too_many_cells_are_refused(monkeypatch):
    monkeypatch.setattr(symbols, "MAX_CELLS", 9)
    with pytest.raises(Refused, match="a root"):
        inverse(PULSE, [0])


def with_cells(*edges, folded=(False,)):
    """Each cell has the middle and the radius of its sides, and a bound. The far field is 0, but for its integral 1."""
    t = object.__new__(InverseSymbol)
    t.edges = [
        [Bound([acb(arb(*side)) for side in sides], arb(k), [], arb(0)) for *sides, k in x] for x in edges
    ]
    t.folded, t.far = folded, Given(size=arb(0), integral=lambda _: arb(1))
    return t


def test_a_cell_is_outside_a_box_if_any_of_its_sides_may_reach_an_edge():
    for sides in (((-3, 0), (0, 0)), ((0, 0), (2, 1.5))):
        assert with_cells([(*sides, 5), ((0, 2), (0, 2), 9)]).outside([arb(3)] * 2) == 5


@pytest.mark.parametrize("step", [1, -1])
def test_kappa_adds_every_cell_of_the_worse_edge_to_the_far_field(step):
    t = with_cells(*[[((0, 1), 2), ((3, 2), 3)], [((0, 1), 1)]][::step])
    assert close(t.kappa([arb(0)]) ** 2, 1 + (4 + 18) / np.pi, 1e-6)


@pytest.mark.parametrize(
    ("side", "folded", "points"),
    [
        ((0.5, 0.6), True, 3),
        ((5, 1.1), True, 6),
        ((-5, 1.1), True, 6),
        ((5.5, 1.1), False, 2),
        ((4.5, 0.4), False, 0),
    ],
)
def test_a_cell_of_a_circle_has_the_mass_of_its_points(side, folded, points):
    assert close(with_cells([(side, 1)], folded=[folded]).kappa([arb(1)]) ** 2, 1 + points / 2 / np.pi)


def test_a_multiplier_on_a_cell_is_bounded_at_its_far_end():
    t = with_cells()
    t.edges, t.far.weighted = [[Bound([acb(arb(2, 1))], arb(1), [arb(5)], arb(0))]], lambda *_: arb(0)
    assert close(t.weighted(0, (2,)), 45, 1e-6)


@pytest.mark.parametrize("step", [1, -1])
def test_the_first_and_the_last_leading_term_must_be_even(step):
    entries = [(0, 0, (1, 1), 2), (0, 0, (2, 0), -1), (0, 0, (0, 2), -1)][::step]
    with pytest.raises(Unusable, match="odd order"):
        Leading.of(operator(entries), 0)


def test_a_point_of_the_lattice_on_the_edge_of_a_cell_counts():
    assert close(with_cells([((4, 0), 1)]).kappa([arb(1)]) ** 2, 1 + 1 / 2 / np.pi)
