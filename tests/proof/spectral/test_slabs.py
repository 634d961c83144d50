"""Lemma 5: bounds on slabs, and the weighted norms P and N that come from them."""

from fractions import Fraction as F

import numpy as np
import pytest
from flint import arb
from naive import assert_tight, modes, multiplicity, real
from proof.spectral.closed_forms import SECH2, at_tau, bump, on, sampled

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.slabs import ORDER, Slabs, slabs

CASES = [((1,), 0, False), ((7,), 0, False), ((4, 3), 0, False), ((3, 5), 1, False), ((2, 3, 4), 1, False)]
CASES += [((5, 3), 0, True), ((2, 4, 3), 1, True)]
WINDOW = (3, 5, 2)


def scene(shape, is_branch):
    d = len(shape) - is_branch
    cell = on(Problem.of(c=(1, "1.1") if is_branch else 1, q=[0] * d), *WINDOW[:d])
    return np.random.default_rng(sum(shape)).normal(size=shape), cell


@pytest.mark.parametrize(("shape", "axis", "is_branch"), CASES)
def test_slabs_against_dense_sampling(shape, axis, is_branch):
    a, cell = scene(shape, is_branch)
    found, x = slabs(Ball.exact(a), cell, axis), (np.arange(16) + 0.5) / 16
    count, seen = found.sup.size, np.zeros(2)
    for tau in np.linspace(-1, 1, 7) if is_branch else [None]:
        series = np.moveaxis(at_tau(a, tau) if is_branch else a, axis, 0)
        along = (np.arange(count)[:, None] + np.linspace(0, 1, 21)).ravel() / count
        values = sampled(series, along, *[x] * (series.ndim - 1)).reshape(count, 21, -1)
        sup, squares = abs(values).max((1, 2)), (values**2).mean(2).max(1)
        assert (sup <= found.sup).all() and (squares <= found.squares).all()
        seen = np.maximum(seen, [(sup / found.sup).max(), (squares / found.squares).max()])
    assert (seen > 0.3).all()


@pytest.mark.parametrize(("shape", "axis", "is_branch"), CASES)
def test_slabs_are_the_formula_of_the_lemma(shape, axis, is_branch):
    a, cell = scene(shape, is_branch)
    found, a, K = slabs(Ball.exact(a), cell, axis), np.moveaxis(a, axis, 0), 2 * shape[axis]
    t = [(arb.pi() * n / K) ** 2 / 8 for n in range(len(a))]

    def A(f, j, k):
        return abs(
            sum(multiplicity([n]) * t[n] ** j * x * (arb.pi() * n * k / K).cos() for n, x in enumerate(f))
        )

    def B(f, k):
        rest = sum(2 * t[n] ** ORDER * abs(x) for n, x in enumerate(f))
        return sum(A(f, j, k).max(A(f, j, k + 1)) for j in range(ORDER)) + rest

    assert found.sup.size == K
    for k in range(K):
        sizes = {}
        for m in modes([size - 1 for size in a.shape[1 : cell.dimension]]):
            family = a[(slice(None), *m)].reshape(len(a), -1).T.tolist()
            sizes[m] = sum(multiplicity([j]) * B(f, k) for j, f in enumerate(family))
        assert_tight(found.sup[k], sum(multiplicity(m) * size for m, size in sizes.items()))
        assert_tight(found.squares[k], sum(multiplicity(m) * size**2 for m, size in sizes.items()))
    assert_tight(found.length, arb(WINDOW[axis]))
    assert_tight(found.volume, arb(int(np.prod(2 * np.array(WINDOW[: cell.dimension])))))


def test_slabs_hold_every_series_in_a_ball():
    _, cell = scene((3,), False)
    assert 5 <= slabs(Ball.within(np.ones(3)), cell, 0).sup[0] < 6


def test_slabs_are_tiny_near_the_edge():
    """The bound follows the soliton down through twelve digits."""
    found = SECH2.patch(40, 160).u.slabs(0)
    inner = SECH2.sampled(np.arange(found.sup.size) * 40 / found.sup.size)
    assert (inner <= found.sup + 1e-14).all() and (found.sup < 1.05 * inner + 1e-12).all()


def test_the_weight_is_taken_at_the_outer_end_of_each_slab():
    found = Slabs(np.ones(3), np.array([7.0, 5, 0.5]), arb(6), arb(60))
    rate, sizes, e = F(1, 2), np.array([3, 2, 0.25]), arb(1).exp()
    assert_tight(found.weighted_sup(rate, sizes), 2 * e**2)
    assert_tight(found.weighted_norm(rate), (20 * (7 * e**2 + 5 * e**4 + e**6 / 2)).sqrt())
    assert_tight(found.weighted_norm(rate, sizes), (20 * (63 * e**2 + 20 * e**4 + e**6 / 32)).sqrt())


@pytest.mark.parametrize(("height", "rate"), [(3, F(1, 20)), (-3, F(1, 20)), (2, F(1)), (-0.1, F(1, 2))])
def test_the_weighted_norms_of_the_slope_and_the_source(height, rate):
    u = bump("-Laplacian u + exp(u) - 1", (8, 5), (12, 10), height).u
    x = (np.arange(200) + 0.5) / 200
    values = sampled(u.coefficients, x, x)
    g, S = arb(u.curvature(F(0))), arb(u.potential_bound)
    for axis, L in enumerate((8, 5)):
        P, N = u.weighted_bounds(axis, rate)
        weight = np.expand_dims(np.exp(float(rate) * L * x), 1 - axis)
        assert 1 < P / abs(weight * np.expm1(values)).max() < 30
        assert 1 < N / (160 * ((weight * (np.expm1(values) - values)) ** 2).mean()) ** 0.5 < 30

        found = slabs(u.series, u.cell, axis)
        K = found.sup.size
        rows = [(real(rate * L * (k + 1) / K).exp(), found.sup[k], found.squares[k]) for k in range(K)]
        assert_tight(P, max((w * S.min(g * b) for w, b, _ in rows), key=float))
        assert_tight(N, (160 * sum((w * S.min(g * b / 2)) ** 2 * square for w, b, square in rows) / K).sqrt())
