"""Lemmas 7 and 8: the two-sided count, against dense eigenvalues and against spectra that are known."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
from flint import arb
from proof.spectral.linearizations import CLASSES, dense, gammas, operator, series, symbol_on, whole_box
from proof.spectral.proved import proved
from scipy.special import ellipj, ellipk

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE
from bridgewaves.numerics import columns
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.linear import block_of
from bridgewaves.proof.spectral.block import Block, Lift, SmallBlock, TorusOperator
from bridgewaves.proof.spectral.counts import Count, Spectrum, squared, weakest


def counted(symbol, v, block, parity, level):
    try:
        return Spectrum([operator(symbol, v, block)], block, -level, level).count(parity)
    except SmallBlock:
        return Count(0, None)


def is_sharp(count, values, level):
    """Fail on a wrong count, and say whether it is the best that holds."""
    below, up_to = sum(np.less(values, -level)), sum(np.less_equal(values, level))
    assert count.least <= below and (count.most is None or up_to <= count.most), (count, below, up_to)
    return count == (below, up_to)


@pytest.mark.parametrize(
    "parity",
    [pytest.param(x, marks=[pytest.mark.slow] * (len(x) == 3 and x != (1, 0, 1))) for x in CLASSES],
    ids=str,
)
def test_counts_of_random_potentials(parity):
    """The dense eigenvalues lie above the true ones, in a space that holds the block: no tolerance is needed."""
    d, rng, sharp = len(parity), np.random.default_rng(parity), []
    symbol, shape = (
        Problem.of(c=1.3, L=[[9], [5, 4], [4, 3.5, 3]][d - 1]).symbol,
        [(30,), (11, 9), (7, 6, 5)][d - 1],
    )
    jac = tuple(n - 2 for n in shape)
    for _ in range(3):
        v = rng.standard_normal((5 - d,) * d) * 2 / 2**d
        v.flat[0] = -rng.uniform(1, 3) * (1 + sum(parity))
        values = np.linalg.eigvalsh(dense(symbol, v, shape, parity))
        nearest = abs(values).min()
        for cutoff in (8, 25, 10**4):
            for level in (0, nearest * 0.999, nearest * 1.001):
                count = counted(symbol, v, Block(block_of(symbol, jac, Fraction(cutoff))), parity, level)
                sharp.append(is_sharp(count, values, level) and count.least > 0)
    assert any(sharp) and not all(sharp)


def check_known(symbol, v, spectra, ceiling):
    """The spectra of the two classes are known up to the ceiling. Put 0 just beside each eigenvalue."""
    coarse = []
    for shift in (value + side for value in sum(spectra, []) for side in (-0.02, 0.02) if value < ceiling):
        moved = np.r_[v[0] - shift, v[1:]]
        for odd, values in enumerate(spectra):
            for size, level in [(3, 0), (10, 0), (16, 0.015), (24, 0.025), (64, 0.015), (64, 0.025)]:
                count = counted(symbol, moved, whole_box(size), (odd,), level)
                sharp = is_sharp(count, np.subtract(values, shift), level)
                assert sharp or size < 64
                coarse.append(sharp)
    assert not all(coarse)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_poschl_teller(n):
    """−∂² + 1 − n(n + 1) sech² has the eigenvalues 1 − (n − j)², of parity j. The window moves them by 1e-7 at most."""
    symbol = Problem.of(equation="D1^2 u - u + u^3", L=[10]).symbol
    v = series(lambda x: -n * (n + 1) / np.cosh(x) ** 2, 10, 64)
    check_known(symbol, v, [[1 - (n - j) ** 2 for j in range(odd, n, 2)] for odd in (0, 1)], 1)


@pytest.mark.parametrize("m", [0.5, 0.9])
def test_lame(m):
    """The five lowest eigenvalues of −∂² + 6m sn² with the period 4K, here stretched to the period 8."""
    symbol, scale = Problem.of(equation="D1^2 u - u + u^3", L=[4]).symbol, ellipk(m) / 2
    v = series(lambda x: scale**2 * 6 * m * ellipj(scale * x, m)[0] ** 2 - 1, 4, 40)
    root = 2 * np.sqrt(1 - m + m * m)
    even, odd = [2 + 2 * m - root, 1 + m, 2 + 2 * m + root], [1 + 4 * m, 4 + m]
    check_known(symbol, v, [[scale**2 * x for x in values] for values in (even, odd)], scale**2 * even[-1])


@pytest.mark.parametrize(
    ("level", "even", "odd"), [(1e-6, (1, 1), (0, 1)), (0.9, (1, 1), (0, 1)), (3.1, (0, None), (0, None))]
)
def test_the_linearization_at_a_soliton(level, even, odd):
    """At √2 sech x it is −∂² + 1 − 6 sech², with the eigenvalues −3 and 0, and the rest from 1 on."""
    (patch,) = proved("cubic").proof.parts
    spectrum = Spectrum.of(patch.u, whole_box(150), 1, arb(level))
    for parity, (least, most) in [((0,), even), ((1,), odd)]:
        count = spectrum.count(parity)
        assert count.least == least and (count.most == most if most else count.most > 10)


def test_an_eigenvalue_that_the_block_does_not_see():
    """The block is positive. Only its coupling to the other modes makes an eigenvalue negative."""
    symbol, v = Problem.of(equation="D1^2 u - u + u^3", q=[3]).symbol, np.array([-0.9, 1])
    assert np.linalg.eigvalsh(dense(symbol, v, (9,), (0,)))[0] < 0 < dense(symbol, v, (1,), (0,)).item()
    assert counted(symbol, v, whole_box(1), (0,), 0) == (0, 1)
    assert counted(symbol, v, whole_box(4), (0,), 0) == (1, 1)


def test_a_class_without_a_mode_in_the_block():
    symbol = Problem.of(equation="D1^2 u - u + u^3", q=[3]).symbol
    assert counted(symbol, np.array([-9.0]), whole_box(1), (1,), 0.9) == (0, 0)
    assert counted(symbol, np.array([-9.0]), whole_box(1), (1,), 1.1) == (0, None)


SPOILS = {
    "one too few": lambda x: x[:, :-1],
    "one alone": lambda x: x[:, :1],
    "zero": lambda x: 0 * x,
    "tiny": lambda x: x * 1e-9,
    "repeated": lambda x: np.hstack([x[:, :1]] * 9),
    "all": lambda x: np.eye(len(x)),
    "random": lambda x: np.linalg.qr(np.random.default_rng(0).standard_normal(x.shape))[0],
}


def spoiled_case():
    symbol, v = Problem.of(c=1.3, L=[9]).symbol, np.array([-1.0, 0.5, -0.3])
    values = np.linalg.eigvalsh(dense(symbol, v, (40,), (0,)))
    assert is_sharp(counted(symbol, v, whole_box(36), (0,), 0.01), values, 0.01) and values[1] < -0.01
    return lambda: is_sharp(counted(symbol, v, whole_box(36), (0,), 0.01), values, 0.01)


@pytest.mark.parametrize("spoil", SPOILS)
def test_wrong_eigenvectors_give_no_wrong_count(monkeypatch, spoil):
    attempt, honest, spoil = spoiled_case(), columns.refined, SPOILS[spoil]

    def refined(*arguments):
        found = honest(*arguments)
        return found._replace(X=spoil(found.X), Y=spoil(found.Y))

    monkeypatch.setattr(columns, "refined", refined)
    assert not attempt()


@pytest.mark.parametrize("spoil", ["one alone", "zero", "tiny", "repeated", "random"])
def test_poor_and_too_few_columns_give_no_wrong_count(monkeypatch, spoil):
    attempt, honest = spoiled_case(), columns.capturing
    monkeypatch.setattr(columns, "refined", lambda space, *_: columns.directions(space))
    monkeypatch.setattr(
        columns, "capturing", lambda *x: {key: SPOILS[spoil](Q) for key, Q in honest(*x).items()}
    )
    assert not attempt()


@pytest.mark.parametrize("spoil", [lambda x: x[:1, :1], lambda x: 1j * x, lambda x: x[:, 0]])
def test_columns_of_another_shape_or_kind_are_refused(monkeypatch, spoil):
    attempt, honest = spoiled_case(), columns.capturing
    monkeypatch.setattr(columns, "capturing", lambda *x: honest(*x) | {(1,): spoil(honest(*x)[1,])})
    with pytest.raises((ValueError, TypeError), match="do not fit|Cannot cast"):
        attempt()


@pytest.mark.parametrize("width", [1, 3, 6, 10, 40])
def test_a_block_that_is_much_larger_than_the_columns(monkeypatch, width):
    symbol, v = Problem.of(c=1.3, L=[9, 8]).symbol, np.array([[-0.6, 0.2], [0.3, -0.1], [0.1, 0.1]])
    values = np.linalg.eigvalsh(dense(symbol, v, (22, 20), (0, 0)))
    monkeypatch.setattr(columns, "MOST_ENTRIES", width * 39 * 35)
    count = counted(symbol, v, whole_box(20, 18), (0, 0), 0.001)
    sharp = is_sharp(count, values, 0.001)
    assert (sharp and count.least > 1) or width < 40
    assert count.most is None or width > 3


def on_the_lattice(symbol, v, top, tilt):
    """l + tilt · ξ + V in the basis exp(inqx), |n| ≤ top, for V with a_0, then sines and cosines by turns."""
    n, q = np.arange(-top, top + 1), float(symbol.q[0])
    coefficients = np.zeros(2 * top + 1, complex)
    coefficients[: len(v) // 2 + 1] = np.r_[v[0], v[2::2] - 1j * v[1::2]]
    diagonal = symbol_on(symbol, (top + 1,))[abs(n)] + float(tilt) * q * n
    return np.diag(diagonal) + scipy.linalg.toeplitz(coefficients)


@pytest.mark.parametrize("tilt", [0, Fraction(3, 10), Fraction(-7, 5)])
@pytest.mark.parametrize("seed", range(3))
def test_counts_without_symmetry_at_any_centre(tilt, seed):
    symbol, block = Problem.of(c=1.3, L=[11]).symbol, whole_box(25)
    v = np.random.default_rng(seed).uniform(-0.3, 0.3, 9)
    V, values = Ball.exact(v), np.linalg.eigvalsh(on_the_lattice(symbol, v, 40, tilt))
    H = TorusOperator(symbol, V, squared(V, (NONE,), (48,)), arb(-2 * abs(v).sum()), (NONE,), tilt)
    for k, value in enumerate(values[:6]):
        assert Spectrum([H], block, value - 1e-5, value + 1e-5).count((NONE,)) == (k, k + 1)


@pytest.mark.parametrize("size", [2, 3, 5, 12])
@pytest.mark.parametrize("strength", [0.1, 1, 3])
def test_a_lift_that_reaches_beyond_the_block(size, strength):
    symbol, v, block = Problem.of(c=1.3, L=[3]).symbol, np.array([-0.9, 0.1]), whole_box(size)
    w = strength * np.array([0.3, 0.5, -0.4, 0.3, 0.2])
    column = np.pad(w * np.sqrt(gammas(w.shape)), (0, 15))
    values = np.linalg.eigvalsh(dense(symbol, v, (20,), (0,)) + np.outer(column, column))
    H = replace(operator(symbol, v, block), lift=Lift([Ball.exact(w)], (0,)))
    for centre in (*(values[:2] - 0.002), *(values[:2] + 0.002)):
        with suppress(SmallBlock):
            count = Spectrum([H], block, centre, centre).count((0,))
            assert count.least <= sum(values < centre) <= (99 if count.most is None else count.most)
            assert count.least == sum(values < centre) or size < 12


def test_a_class_without_symmetry_is_the_sum_of_its_halves():
    symbol, block = Problem.of(c=1.3, L=[9]).symbol, whole_box(16)
    H = operator(symbol, np.array([-1.0, 0.5, -0.3]), block)
    spectrum = Spectrum([H], block, -0.01, 0.01)
    even, odd = spectrum.counts([(0,), (1,)]).values()
    assert even.least and odd.least
    assert spectrum.count((NONE,)) == tuple(np.add(even, odd)) == spectrum.counts([(NONE,)])[NONE,]


@pytest.mark.parametrize(
    "change", [{"tilt": Fraction(20)}, {"lift": Lift([Ball.exact(np.full(3, 2.0))], (NONE,))}]
)
def test_a_tilt_or_a_lift_joins_the_halves(change):
    symbol, block = Problem.of(c=1.3, L=[4]).symbol, whole_box(9)
    H = operator(symbol, np.array([-0.5, 0.1]), block)
    plain, changed = (Spectrum([x], block, 0, 0) for x in (H, replace(H, **change)))
    assert changed.count((NONE,)) == changed.counts([(NONE,)])[NONE,] != plain.count((NONE,))


def test_a_class_that_the_operator_does_not_keep_is_refused():
    H = operator(Problem.of(c=1.3, L=[3]).symbol, np.array([-0.9, 0.1, 0.1]), whole_box(4))
    lift = Lift([Ball.exact(np.ones(3))], (NONE,))
    for change, parity in [({"parity": (NONE,)}, 0), ({"tilt": 1}, 1), ({"tilt": 1, "lift": lift}, NONE)]:
        with pytest.raises(ValueError, match="does not keep"):
            Spectrum([replace(H, **change)], whole_box(4), 0, 0).count((parity,))


def test_the_weakest_of_some_counts():
    assert weakest([Count(2, 3), Count(1, 2), Count(3, 5), Count(2, 2)]) == (1, 5)
    assert weakest([Count(2, 3), Count(1, None)]) == (1, None)
    assert weakest([Count(0, 0)]) == (0, 0)
