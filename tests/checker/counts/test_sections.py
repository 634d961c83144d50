"""Each matrix of Lemma 9 against its dense form, and the two tests at the edge of what they may pass."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
import toys
from checker.counts.block import Block, Operator
from checker.counts.sections import Scaling, Sections, Trials, multiplied, quadratic, trials_of
from checker.solitary.products import Dyadic
from checker.solitary.series import on_cell
from flint import arb, arb_mat
from second import close, random_series
from toys import dense, mid

TAU, CHI, LAMBDA = 0.25, 0.5, 3.0
ANGLE = np.arccos(TAU)
KINDS = [
    ("ee", None, ["1", "1.5"]),
    ("nn", None, "1"),
    ("ne", 0.7, "1"),
    ("nn", 0.7, "1"),
    ("en", -0.7, ["1", "1.5"]),
]


class Case:
    """A block with a random potential of the degree 2 in τ, and two orthonormal columns in each class."""

    def __init__(self, symmetry, tilt, c):
        wave = toys.wave("Δ² u + c^2 D1^2 u + 3 u - u^2", symmetry, c=c)
        self.block = Block(Operator(SimpleNamespace(wave=wave), None, tilt and arb(tilt)), 9)
        self.v = Dyadic(random_series(symmetry + "e", (*(2 * n for n in self.block.box), 2)), 5)
        self.wanted = 0.01 ** np.linspace(0, 1, len(self.block.lowest))
        self.scaling, random = Scaling(self.block, self.wanted), np.random.default_rng(0)
        self.columns = {
            name: np.linalg.qr(random.normal(size=(len(mass), 2)))[0]
            for name, mass in self.block.mass.items()
        }

    def V(self, name):
        """In orthonormal coordinates, as all that follows."""
        roots = np.sqrt(self.block.mass[name])
        return dense(self.block, name, self.v.series, TAU) / np.outer(roots, roots)

    def D(self, name):
        return np.diag(self.block.rows(name, self.scaling.d))

    def K(self, name):
        return self.D(name) @ self.V(name) @ self.D(name)

    def symbol(self, name, tau):
        ends = [self.block.rows(name, x).astype(float) for x in self.block.ends]
        return np.diag((1 - tau) * ends[0] + (1 + tau) * ends[-1]) / 2


@pytest.fixture(params=KINDS, ids=str)
def case(request):
    return Case(*request.param)


def near(x, y, tolerance):
    return abs(x - y).max() <= tolerance * abs(y).max()


def test_a_product_on_the_block_is_that_of_the_functions(case):
    block, v = case.block, case.v
    columns = {name: np.eye(len(mass), dtype=int).astype(object) for name, mass in block.mass.items()}
    for name, integers in multiplied(block, v, columns).items():
        found = (
            integers.astype(float) @ ([1, 2, 2] * np.cos(ANGLE * np.arange(3))) / 2 ** (v.bits + len(v.free))
        )
        assert near(found, dense(block, name, v.series, TAU), 1e-12)


def test_the_scaling_is_near_the_wanted_one_and_gives_the_frobenius_norm_of_all_classes(case):
    assert close(case.scaling.d, case.wanted, 0.02)
    total = sum((case.K(name) ** 2).sum() for name in case.columns)
    assert close(quadratic(case.scaling.frobenius(case.v), arb(ANGLE)), total)


def test_the_matrices_of_the_trial_functions_are_the_dense_ones(case):
    trials = trials_of(case.scaling, case.v, case.columns)
    for name, C in case.columns.items():
        found = trials[name]
        assert near(mid(found.gram), C.T @ C, 1e-6)
        assert near(mid(found.symbol[0]), C.T @ case.symbol(name, -1) @ C, 1e-6)
        assert near(mid(found.symbol[-1]), C.T @ case.symbol(name, 1) @ C, 1e-6)
        assert near(mid(on_cell(found.potential, arb(ANGLE))), C.T @ case.V(name) @ C, 1e-6)
        assert near(mid(on_cell(found.U, arb(ANGLE))), case.D(name) @ case.V(name) @ C, 1e-6)


def test_the_rest_is_what_the_columns_leave_however_long_they_are(case):
    sections = Sections(case.scaling, case.v, {name: 3 * Q for name, Q in case.columns.items()})
    left = sum(((case.K(name) - case.K(name) @ Q @ Q.T) ** 2).sum() for name, Q in case.columns.items())
    assert left * (1 - 1e-4) <= quadratic(sections.rest, arb(ANGLE)) <= left * (1 + 1e-3)


def test_the_small_matrix_is_that_of_lemma_9(case):
    """The trial functions enter through the projection on them, so their length is of no account."""
    sections = Sections(case.scaling, case.v, case.columns)
    trials = trials_of(case.scaling, case.v, {name: 3 * C for name, C in case.columns.items()})
    for name, Q in case.columns.items():
        D, V, section = case.D(name), case.V(name), sections.each[name]
        ends, lowest = section.diagonals(arb(CHI))
        least = min((np.diag(D) ** 2 * (np.diag(case.symbol(name, tau)) - CHI)).min() for tau in (-1, 1))
        assert least - 1e-11 <= lowest <= least + 1e-15
        M = D @ (case.symbol(name, TAU) - CHI * np.eye(len(D)) + V + V @ Q @ Q.T @ V / LAMBDA) @ D
        S = Q.T @ M @ Q
        R = M @ Q - Q @ S
        found = section.complement(ends, arb(TAU), arb(2), trials[name], arb(LAMBDA))
        assert near(mid(found), S - R.T @ R / 2, 1e-3)


def diagonal(*entries):
    return arb_mat(np.diag(np.array(entries, float)).tolist())


WHOLE = Fraction(0), Fraction(1)


@pytest.mark.parametrize("peak", [-1, -0.8, 0.3, 0.8, 1])
def test_the_lower_test_needs_the_level_above_the_form_at_every_tau(peak):
    """On a function of the squared norm 2, the form is 5 + 4 p τ − 2 τ², and largest at τ = p."""
    symbol, potential = [diagonal(3 - peak), diagonal(3 + peak)], [1, 1.5 * peak, -0.5]
    trials, top = Trials(diagonal(2), symbol, list(map(diagonal, potential)), []), 2.5 + peak**2
    assert trials.has_below(1, arb(top + 0.02), WHOLE) and not trials.has_below(1, arb(top - 0.002), WHOLE)


def test_the_lower_test_follows_the_lowest_function_and_finds_no_more_than_there_are():
    """The form is diag(τ, −τ)."""
    trials = Trials(diagonal(1, 1), [diagonal(-1, 1), diagonal(1, -1)], [diagonal(0, 0)], [])
    found = [
        trials.has_below(count, arb(level), WHOLE) for count, level in ((1, 0.1), (2, 0.9), (2, 1.1), (3, 9))
    ]
    assert found == [True, False, True, False]


def test_the_lower_test_gives_up_where_the_form_nearly_touches_the_level():
    trials = Trials(diagonal(1), [diagonal(0)], [diagonal(0), diagonal(0), diagonal(-0.5)], [])
    assert not trials.has_below(1, arb(1 + 1e-12), (Fraction(1, 3), Fraction(1)))


NODES = [Fraction(-1), Fraction(0), Fraction(1)]


def has_at_most(count, rest, section, nodes=NODES, scaling=None):
    """The rest is the square of a + 2 b τ, for a pair (a, b)."""
    form = arb_mat(np.outer(rest, rest).tolist())
    sections = SimpleNamespace(rest=form, each={"e": section} if section else {}, scaling=scaling)
    return Sections.has_at_most(sections, "e", count, arb(1), arb(LAMBDA), None, nodes)


def section_with(lowest, small):
    """A stand-in, whose small matrix is a function of τ and of the room."""
    return SimpleNamespace(
        diagonals=lambda _: (None, arb(lowest)),
        complement=lambda _, tau, room, *__: small(float(tau), float(room)),
    )


@pytest.mark.parametrize(
    ("ends", "rest", "holds"),
    [
        ([[3, 4]], [3.9], True),
        ([[3, 4]], [4.0], False),
        ([[4, 4], [4, 3]], [4.0], False),
        ([[3, 4]], [3, 0.6], False),
        ([[3, 4]], [3, -0.6], False),
    ],
)
def test_without_columns_the_whole_diagonal_must_exceed_the_rest(ends, rest, holds):
    """d² is 2, and χ is 1."""
    block = SimpleNamespace(ends=np.array(ends), rows=lambda _, values: values)
    assert has_at_most(0, rest, None, scaling=SimpleNamespace(block=block, squares=8, bits=1)) == holds


@pytest.mark.parametrize(
    ("rest", "holds"), [([3.9], True), ([4.0], False), ([3, 0.6], False), ([3, -0.6], False)]
)
def test_with_columns_the_least_diagonal_entry_must_exceed_the_rest_at_each_node(rest, holds):
    assert has_at_most(0, rest, section_with(4, lambda *_: diagonal(1))) == holds


def test_the_room_is_what_the_rest_leaves_at_each_node():
    rooms = {}
    assert has_at_most(0, [2, 0.5], section_with(4, lambda *at: rooms.update([at]) or diagonal(1)))
    assert rooms == pytest.approx({-1: 3, 0: 2, 1: 1})


@pytest.mark.parametrize("bad", [-1, 0, 1])
def test_a_negative_direction_at_any_node_is_counted(bad):
    section = section_with(4, lambda tau, _: diagonal(9, -1 if tau == bad else 1))
    assert has_at_most(1, [1], section) and not has_at_most(0, [1], section)
    assert has_at_most(0, [1], section, NODES[-1:]) == (bad != 1)


def test_both_ends_of_a_segment_need_the_same_subspace():
    """Each end has one negative eigenvalue, and their mean has two."""
    section = section_with(4, lambda tau, _: diagonal(-1 + 2 * tau, -1 - 2 * tau))
    assert not has_at_most(1, [1], section, NODES[::2]) and has_at_most(2, [1], section, NODES[::2])
