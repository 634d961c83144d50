"""Lemma 6: the residual z, the ranges of G′ and G″, and the norms of cosine series."""

from dataclasses import replace
from fractions import Fraction as F
from math import prod

import naive
import numpy as np
import pytest
import scipy.fft
from flint import arb
from naive import assert_tight, modes, multiplicity, real
from proof.spectral.closed_forms import at_tau, bump, on, sampled, symbol_at

from bridgewaves.balls.ball import Ball, resized
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.aliasing import enclose
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.enclosures.chebyshev import derivative_bound, times_symbol
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.spectral import series
from bridgewaves.proof.spectral.approximation import Approximation, range_on
from bridgewaves.proof.spectral.residual import potential_of, residual_of
from bridgewaves.runtime.errors import NotProved

EXPONENTIAL = "-Laplacian u + exp(u) - 1"
LINE = on(Problem.of(equation=EXPONENTIAL, q=[0]), 3)
PLANE, BRANCH = (on(Problem.of(c=c, q=[0, 0]), 3, 5) for c in (1, (1, "1.1")))


def beyond(rates, box):
    """Σ γ_n rate^−n over the n outside the box."""
    inside = sum(multiplicity(n) / naive.power(rates, n) for n in modes(box))
    return real(prod((rate + 1) / (rate - 1) for rate in rates)) - inside


def test_the_norms_of_a_series():
    mid = np.random.default_rng(0).normal(size=(4, 3))
    a, x = Ball(mid, np.full((4, 3), 0.25)), (np.arange(16) + 0.5) / 16
    sizes = {n: abs(arb(mid[n])) + 0.25 for n in modes((3, 2))}
    assert_tight(series.volume(PLANE), arb(60))
    assert_tight(series.l1(a), sum(multiplicity(n) * size for n, size in sizes.items()))
    assert_tight(
        series.l2(a, PLANE), (60 * sum(multiplicity(n) * size**2 for n, size in sizes.items())).sqrt()
    )
    assert float(series.l2(Ball.exact(mid), PLANE)) == pytest.approx(
        (60 * (sampled(mid, x, x) ** 2).mean()) ** 0.5
    )


def test_the_norm_of_a_family_is_attained_where_all_its_terms_agree():
    a = np.random.default_rng(1).random((4, 3, 3))
    norms = [float(series.l2(Ball.exact(at_tau(a, tau)), PLANE)) for tau in np.linspace(-1, 1, 9)]
    assert max(norms) <= float(series.l2(Ball.exact(a), BRANCH)) <= max(norms) * (1 + 1e-12)


def test_the_second_derivative_against_differences():
    a, h, y = np.random.default_rng(2).normal(size=(4, 3)), 1e-4, np.array([0.3])
    found = series.second_derivative(Ball.exact(a), PLANE)
    left, centre, right = sampled(a, np.array([1 - h, 1, 1 + h]) / 3, y)
    assert sampled(found.mid, [1 / 3], y)[0] == pytest.approx((left - 2 * centre + right) / h**2, rel=1e-5)
    assert found.rad.max() < 1e-13


@pytest.mark.parametrize(("loss", "shape"), [(0, (7, 6)), (0.05, (5, 4)), (100, (1, 1))])
def test_a_polynomial_pays_for_all_that_it_leaves_out(loss, shape):
    mid, rates = np.multiply.outer((-0.3) ** np.arange(7), 0.2 ** np.arange(6)), (F(3), F(4))
    kept, error = series.polynomial(Enclosure(Ball(mid, np.full(mid.shape, 1e-4)), arb(2), rates), loss)
    assert kept.shape == shape and not kept.rad.any()
    missed = abs(mid - resized(kept.mid, mid.shape))
    inside = sum(multiplicity(n) * (arb(missed[n]) + 1e-4) for n in modes((6, 5)))
    assert_tight(error, inside + 2 * beyond(rates, (6, 5)))
    assert sum(multiplicity(n) * missed[n] for n in modes((6, 5))) <= loss


def test_a_range_holds_the_ends_and_the_turning_points():
    f, rng = (
        Problem.of(equation="-D1^2 u + u + u^2 + 2*sin(3*u) - 6*u", q=[1]).nonlinearity,
        np.random.default_rng(3),
    )
    for _ in range(8):
        low, high = sorted(rng.uniform(-2, 2, 2))
        x = np.linspace(low, high, 2001)
        values, (least, most) = x**2 + 2 * np.sin(3 * x) - 6 * x, range_on(f, F(low), F(high))
        assert 0 <= values.min() - least < 0.15 * (high - low) and 0 <= most - values.max() < 0.15 * (
            high - low
        )


@pytest.mark.parametrize(("mean", "wave"), [(0.25, 0.5), (2, 0.25), (-2, 0.25), (-1.5, 0.875)])
@pytest.mark.parametrize("sign", [1, -1])
def test_slope_and_curvature_hold_on_the_hull_of_zero_and_the_values(mean, wave, sign):
    cell = on(Problem.of(equation=f"-D1^2 u + 2*u + ({sign})*(exp(u) - 1)", q=[0]), 3)
    u = Approximation(cell, np.array([mean, wave]), Sampling((3,), (4,), (F(2),)))
    low, high = arb(min(mean - 2 * wave, 0)), arb(max(mean + 2 * wave, 0))
    ends = sorted((sign * x.expm1() for x in (low, high)), key=float)
    assert (
        ends[0] - 1e-2 < u.potential_range[0] <= ends[0] and ends[1] <= u.potential_range[1] < ends[1] + 1e-2
    )
    assert 1 <= u.potential_bound / abs(ends[0]).max(abs(ends[1])) < 1.01
    assert 1 <= u.curvature(F(1, 2)) / (high + 0.5).exp() < 1.01
    least = sign * u.range_of(cell.nonlinearity.derivative.derivative, F(1, 2))[sign < 0]
    assert 0.95 < least / (low - 0.5).exp() <= 1


@pytest.mark.parametrize(
    ("cell", "a", "alias", "cause"),
    [
        (LINE, np.ones((2, 2)), (3, 3), "one dimension"),
        (LINE, np.ones(2), (3, 3), "one dimension"),
        (BRANCH, np.ones((2, 2)), (3, 3), "one dimension"),
        (LINE, np.ones(5), (3,), "gal <= alias"),
        (BRANCH, np.ones((2, 2, 4)), (3, 3, 3), "degree < alias"),
        (LINE, np.array([1, np.nan]), (3,), "finite"),
        (LINE, np.array([1, np.inf]), (3,), "finite"),
    ],
)
def test_each_hypothesis_on_an_approximation_is_checked(cell, a, alias, cause):
    with pytest.raises(NotProved, match=cause):
        Approximation(cell, a, Sampling(alias, (5,) * len(alias), (F(2),) * len(alias)))


@pytest.mark.parametrize("c", ["1.5", ("1.2", "1.5")])
def test_a_mode_with_a_negative_symbol_is_refused(c):
    with pytest.raises(NotProved, match="that the symbol is positive"):
        residual_of(bump("suspension-bridge", (3,), (4,), 1, c=c).u)


def residual(symbol, a):
    """The coefficients of z for G = exp(u) − 1 − u, on a mesh so fine that nothing is lost."""
    a = resized(a, (65,) * a.ndim)
    values = scipy.fft.dctn(a, 1)
    symbols = symbol_at(symbol, *(float(q) * np.arange(65) for q in symbol.q))
    return a + scipy.fft.idctn(np.expm1(values) - values, 1) / symbols


def sup_and_norm(z, volume):
    x = (np.arange(80) + 0.5) / 80
    return abs(scipy.fft.dctn(z, 1)).max(), (volume * (sampled(z, *[x] * z.ndim) ** 2).mean()) ** 0.5


@pytest.mark.parametrize(
    ("c", "window", "shape"), [(1, (9,), (8,)), (1, (7, 5), (6, 5)), (("0.9", "1.2"), (9,), (8,))]
)
def test_the_residual_against_a_fine_mesh(c, window, shape):
    u = bump("suspension-bridge", window, shape, -1, c=c).u
    found, worst = residual_of(u), np.zeros(2)
    for share in (F(0), F(1, 3), F(1)) if u.cell.is_branch else [F(0)]:
        a = at_tau(u.coefficients, float(2 * share - 1)) if u.cell.is_branch else u.coefficients
        z = residual(u.cell.symbols[0].blend(u.cell.symbols[-1], share), a)
        assert (abs(resized(z, found.near[0].shape)) <= found.near[0]).all()
        worst = np.maximum(worst, sup_and_norm(z, prod(2 * L for L in window)))
    assert 1 < found.sup / worst[0] < 3 and 1 < found.norm / worst[1] < 2


def test_a_residual_that_lies_wholly_beyond_the_box():
    """ū solves the three equations that the box holds, so that only the tails can cover z."""
    cell, a = on(Problem.of(equation="-D1^2 u + u - u^2", q=[0]), 5), np.array([0.6, 0.35, 0.09])
    symbols = symbol_at(cell.symbol, np.pi / 5 * np.arange(5))

    def z(a):
        even = np.concatenate([a[:0:-1], a])
        return resized(a, (5,)) - np.convolve(even, even)[4:] / symbols

    for _ in range(8):
        a = a - np.linalg.solve(np.array([z(a + 1e-7 * e) - z(a) for e in np.eye(3)]).T[:3] / 1e-7, z(a)[:3])
    found = residual_of(Approximation(cell, a, Sampling((2,), (40,), (F(4),))))
    sup, norm = sup_and_norm(z(a), 10)
    assert found.near[0].max() < 1e-12 and sup > 1e-2
    assert 1 < found.sup / sup < 20 and 1 < found.norm / norm < 20


@pytest.mark.parametrize(
    ("linear", "c"),
    [("-c*Laplacian u", 2), ("-c*Laplacian u", (2, 3)), ("c*Laplacian u - 5*Laplacian u", (2, 3))],
)
def test_the_residual_is_the_formula_of_the_lemma(linear, c):
    u = bump(f"{linear} + exp(u) - 1", (7, 5), (3, 2), 2, c=c).u
    cell, G, found = u.cell, u.cell.nonlinearity, residual_of(u)
    b, slope = enclose([G, G.derivative], u.series, u.sampling)
    b = replace(b, near=b.near + times_symbol(cell, u.series).resized(b.near.shape))
    b = derivative_bound(b, 0) if cell.is_branch else b
    z = {
        n: (abs(arb(b.near.mid[n])) + b.near.rad[n])
        / min((naive.eigenvalue(x, n) for x in cell.symbols), key=float)
        for n in modes(b.box)
    }
    far = b.constant / min((naive.lambda_min(x, b.box) for x in cell.symbols), key=float)
    assert_tight(found.sup, sum(multiplicity(n) * z[n] for n in z) + far * beyond(b.nu_bar, b.box))
    squares = sum(multiplicity(n) * z[n] ** 2 for n in z) + far**2 * beyond([x * x for x in b.nu_bar], b.box)
    assert_tight(found.norm, (140 * squares).sqrt())
    assert np.array_equal(potential_of(u).near.mid, slope.near.mid)
