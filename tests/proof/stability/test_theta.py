"""Lemma 13: each term of the error of θ, and the enclosure against floating point."""

from dataclasses import replace
from fractions import Fraction
from math import prod
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb
from naive import assert_tight, real
from proof.spectral.linearizations import at, composed, dense, gammas, padded, rough, series, symbol_on, times
from proof.spectral.proved import proved
from scipy.integrate import solve_ivp

import bridgewaves as bw
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import lower, upper
from bridgewaves.numerics import linearized
from bridgewaves.proof.spectral.images import UnboundedAxis
from bridgewaves.proof.spectral.residual import potential_of, residual_of
from bridgewaves.proof.spectral.series import polynomial
from bridgewaves.proof.spectral.slabs import slabs
from bridgewaves.proof.spectral.symbols import lower_bound_of
from bridgewaves.proof.stability import theta as module
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.proof.stability.theta import errors, theta_by_span
from bridgewaves.proof.stability.verdict import class_name

BEAM = Flow("beam")
RADII = SimpleNamespace(r=Fraction(1, 7), r_min=Fraction(1, 5), r_max=Fraction(1, 3), Q=Fraction(3, 2))
AXES = [
    UnboundedAxis(0, Fraction(1, 3), arb(0.5), arb(1), arb(0.125)),
    UnboundedAxis(1, Fraction(1, 2), arb(0.75), arb(1), arb(0.0625)),
]


def theta(patch, radii, flow):
    return theta_by_span(patch, radii, flow)(())


def volume(cell):
    return prod(2 * np.pi / float(q) for q in cell.q)


def curved(a, cell):
    return (-((np.arange(len(a)) * float(cell.q[0])) ** 2) * a.T).T


def inner(a, b, cell):
    return volume(cell) * (gammas(a.shape) * a * b).sum()


def norm(a, cell):
    """On a piece, as in Lemma 14."""
    sizes = at(abs(a), 1) if cell.is_branch else a
    return arb(inner(sizes, sizes, cell)).sqrt()


def times_symbol(a, cell):
    if not cell.is_branch:
        return symbol_on(cell.symbol, a.shape) * a
    first, last = (symbol_on(symbol, a.shape[:-1])[..., None] for symbol in cell.symbols)
    with_tau = times(a, np.reshape([0, 0.5], (1,) * cell.dimension + (2,)))
    return (last + first) / 2 * padded(a, with_tau.shape) + (last - first) / 2 * with_tau


@pytest.mark.parametrize(("c", "shape"), [(1.2, (3, 2)), ((1.1, 1.2), (3, 2))], ids=["wave", "piece"])
def test_the_errors_are_the_documented_ones(c, shape):
    """The constants are made up, and the mesh is coarse, so that no term is small."""
    u, rng = rough(c, shape, mesh=5), np.random.default_rng(0)
    cell, a, profile = u.cell, u.coefficients, residual_of(u)
    axes, psi, V, rho = (
        AXES[: cell.dimension],
        rng.uniform(-0.01, 0.01, shape),
        rng.uniform(-1, 1, shape),
        arb(0.25),
    )
    P, N = [arb(2), arb(3)][: len(axes)], [arb(0.125), arb(0.375)][: len(axes)]
    l_min, eta_2, beta = arb(0.625), arb(0.0625), arb(1.5)
    estimates = SimpleNamespace(axes=axes, P=P, N=N, least=l_min, eta_2=eta_2, beta=beta)

    c2, r, r_min, root = real("1.44"), real(RADII.r), real(RADII.r_min), arb(2).sqrt()
    omega, g, v, p = 1 / (2 - c2), u.curvature(RADII.r_max), curved(a, cell), times_symbol(psi, cell)
    epsilon = [2 * x.E / (x.least * (1 - x.E**2)) for x in axes]
    N_p = [slabs(Ball.exact(p), cell, x.index).weighted_norm(x.rate) for x in axes]
    z = curved(profile.near[0], cell)
    curved_z = (inner(z, z, cell) + volume(cell) * omega**2 * profile.far_square).sqrt()
    e_u = r / l_min + root * eta_2
    e_v = omega * r + curved_z
    e_v += root * sum((x.least + 7 * real(x.rate) ** 2 + c2 + 1) * e * n for x, e, n in zip(axes, epsilon, N))
    e_psi = root * sum(e * n for e, n in zip(epsilon, N_p))
    Psi, product = norm(psi, cell) + e_psi, times(V, psi)
    e = (
        e_v
        + norm(padded(v, product.shape) - padded(p, product.shape) - product, cell)
        + rho * norm(psi, cell)
    )
    e += sum(e * x.E * w * n for e, x, w, n in zip(epsilon, axes, P, N_p)) + g * r_min * Psi
    inverse = beta / (l_min * (1 - real(RADII.Q) * r_min))
    formulas = (
        e_u * norm(v, cell) + (norm(a, cell) + e_u) * e_v,
        e_v * Psi + norm(v, cell) * e_psi + Psi * e + inverse * e**2,
    )
    found = errors(
        SimpleNamespace(u=u, gap=Fraction(1), estimates=estimates),
        RADII,
        BEAM,
        Ball.exact(psi),
        Ball.exact(V),
        rho,
    )
    for bound, formula in zip(found, formulas, strict=True):
        assert_tight(bound, formula, slack=1e-12 * formula)


@pytest.mark.parametrize(("c", "shape"), [(1.2, (3, 2)), ((1.1, 1.2), (3, 3))], ids=["wave", "piece"])
def test_the_enclosure_is_the_range_of_the_inner_products_with_their_errors(monkeypatch, c, shape):
    u, asked = rough(c, shape), []
    monkeypatch.setattr(module, "errors", lambda *x: asked.extend(x) or (arb(0.25), arb(0.03125)))
    found, cell, ends = theta(SimpleNamespace(u=u, gap=Fraction(1)), RADII, BEAM), u.cell, []
    psi, V, rho = asked[3:]
    near, distance = polynomial(potential_of(u), 0.2 * u.potential_bound)
    assert np.array_equal(V.mid, near.mid) and rho >= distance.lower() > 0
    for tau in np.linspace(-1, 1, 201) if cell.is_branch else [1]:
        a, b = (at(x, tau) if cell.is_branch else x for x in (u.coefficients, psi.mid))
        c2, v = 1.325 + 0.115 * tau, curved(a, cell)
        centre = inner(a, v, cell) - 4 * c2 * inner(v, b, cell)
        ends += [centre + side * (0.25 + 4 * c2 * 0.03125) for side in (-1, 1)]
    excess = (0.03 if cell.is_branch else 1e-6) * (max(ends) - min(ends))
    assert -1e-12 < min(ends) - lower(found) < excess and -1e-12 < upper(found) - max(ends) < excess


def test_an_inner_product_holds_the_radii_of_its_factors():
    cell, a, b = (
        bw.Problem.of(c=1.3, L=[3]),
        Ball(np.array([1.0, 2]), np.array([0.5, 0.25])),
        np.array([3.0, 4]),
    )
    found = module.inner_product(a, Ball.exact(b), cell)(arb(0, 4))
    assert all(found.contains(6 * (19 + side * 3.5)) for side in (-1, 1)) and found.rad() < 21.001


@pytest.mark.parametrize(
    ("c", "flow", "cause"), [(1.2, Flow("gradient"), "the flow has a θ"), (1.42, BEAM, r"c\^2 < 2")]
)
def test_theta_is_refused_outside_its_hypotheses(c, flow, cause):
    u = replace(rough(1.2, (3,)), cell=bw.Problem.of(L=[2], c=c))
    estimates = SimpleNamespace(axes=[], P=[], N=[], least=arb(1), eta_2=arb(0), beta=arb(1))
    with pytest.raises(bw.NotProved, match=cause):
        theta(SimpleNamespace(u=u, gap=Fraction(1), estimates=estimates), RADII, flow)


@pytest.mark.parametrize("kind", ["line", "pair", "torus"])
def test_theta_against_a_dense_solve(kind):
    cell, a = proved(kind).cell_at(), proved(kind).coefficients()
    H = dense(cell.symbol, composed(np.expm1, a, [2 * n for n in a.shape]), a.shape, (0,) * a.ndim)
    v = (np.sqrt(volume(cell) * gammas(a.shape)) * curved(a, cell)).ravel()
    low, high = proved(kind).stability.theta
    assert low < inner(a, curved(a, cell), cell) - 4 * 1.69 * v @ np.linalg.solve(H, v) < high < 1.001 * low


@pytest.mark.slow
def test_theta_is_the_slope_of_the_momentum():
    branch, step = proved("branch"), 1e-4

    def momentum(c):
        a, cell = branch.coefficients(c), branch.cell_at(c)
        return -c * inner(a, curved(a, cell), cell)

    slopes = [(momentum(c) - momentum(c + step)) / step for c in (1.29, 1.295, 1.3, 1.3099)]
    low, high = branch.stability.theta
    assert low < min(slopes) and max(slopes) < high < low + 2 * np.ptp(slopes)


@pytest.mark.parametrize("factor", [0, -1, 0.99, 1.00001])
def test_a_wrong_solution_only_widens_the_enclosure(monkeypatch, factor):
    line, solve = proved("line"), linearized.solution
    monkeypatch.setattr(module, "solution", lambda *x: factor * solve(*x))
    assert theta(line.proof.parts[0], line.radii, BEAM).contains(arb(135.3992, 1e-4))


@pytest.mark.parametrize("spoil", [lambda psi: psi[:1], lambda psi: psi[:, None]])
def test_a_solution_of_another_shape_is_refused(monkeypatch, spoil):
    line, solve = proved("line"), linearized.solution
    monkeypatch.setattr(module, "solution", lambda *x: spoil(solve(*x)))
    with pytest.raises(bw.NotProved, match="the modes of the wave"):
        theta(line.proof.parts[0], line.radii, BEAM)


def check_figures(claims, negative, value, verdict):
    assert {class_name(x): n for x in claims.facts.counts if (n := claims.facts.negative(x)) != 0} == negative
    assert claims.theta[0] < value < claims.theta[1] and claims.verdict == verdict


# The figures below are independent floating-point values.


@pytest.mark.parametrize(
    ("kind", "negative", "value"),
    [("line", {"e": 1}, 135.3992), pytest.param("plane", {"ee": 1}, 1870.405, marks=pytest.mark.slow)],
)
def test_one_peak_is_stable(kind, negative, value):
    check_figures(proved(kind).stability, negative, value, "stable")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("c", "family", "negative", "value", "verdict"),
    [
        (1.1, "one-peak", {"ee": 1}, 7987.097, "stable"),
        (1.3, "two-peak", {"ee": 1, "oe": 1}, 3718.235, "unstable"),
    ],
)
def test_waves_on_the_plane(c, family, negative, value, verdict):
    certificate = bw.prove(bw.Problem.of(c=c, L=["inf", "inf"]), family=family, stability=True)
    check_figures(certificate.stability, negative, value, verdict)


def shot(origin):
    """The even wave at c = 1.3 with this u(0), as far as shooting follows it. Its zero energy gives u″(0)²."""

    def field(_, y):
        return [*y[1:], -1.69 * y[2] - np.expm1(min(y[0], 5))]

    starts = ([origin, 0, side * np.sqrt(2 * (np.expm1(origin) - origin)), 0] for side in (1, -1))
    paths = (solve_ivp(field, (0, 32), y, "DOP853", dense_output=True, rtol=1e-9, atol=1e-11) for y in starts)
    path = min(paths, key=lambda path: abs(path.y[:, -1]).max())
    return series(lambda x: path.sol(np.minimum(x, 32))[0] * (x < 32), 90, 250)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("origin", "negative", "value", "verdict"),
    [
        (0.403858654, {"e": 2, "o": 1}, 266.811, "undecided"),
        (-2.38371162, {"e": 2, "o": 1}, 422.518, "unstable"),
        (1.040391378, {"e": 2, "o": 2}, 556.61, "unstable"),
        (2.1270238, {"e": 3, "o": 3}, 1112.027, "unstable"),
        (0.811458491, {"e": 4, "o": 3}, 904.106, "unstable"),
    ],
)
def test_waves_of_several_peaks_on_the_line(origin, negative, value, verdict):
    problem = bw.Problem.of(c=1.3, L=["inf"])
    certificate = bw.prove(problem, shot(origin), truncation={"window": [90]}, stability=True)
    assert certificate.evaluate(0) == pytest.approx((origin, origin), abs=1e-6)
    check_figures(certificate.stability, negative, value, verdict)
    assert certificate.stability.facts.has_real_growth == (sum(negative.values()) % 2 == 0)


@pytest.mark.parametrize(
    ("equation", "greatest"),
    [
        ("Laplacian^2 u + 1.9 D1^2 u + u + u^2", 10),
        ("2 u_xx + u_yy - u + u^2", 1 / 2),
        ("D2^4 u + D2^2 u - D1^2 u + u + u^2", 1),
    ],
)
def test_the_greatest_quotient_is_bounded_within_a_small_factor(equation, greatest):
    symbol = bw.Problem.of(equation=equation, L=["inf", "inf"]).symbol
    assert greatest < module.greatest_quotient(lower_bound_of(symbol), Fraction(0)) < 4.01 * greatest
    offset = float(module.greatest_quotient(lower_bound_of(symbol), Fraction(1000)))
    s = np.linspace(0, 2, 201)
    least = sum(float(k) * np.outer(s**i, s**j) for (i, j), k in symbol.terms).min()
    assert 1000 / least < offset < 1100 / least
