"""Any analytic function of several series: its coefficients, the test of holomorphy, and W by Cauchy's estimate."""

from fractions import Fraction

import numpy as np
import pytest
from equations import function
from flint import arb
from hypothesis import given
from hypothesis import strategies as st
from strategies import float_weights, generators, on_torus, series

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD
from bridgewaves.balls.intervals import Interval, Rectangle
from bridgewaves.problem.analytic.evaluation import OutsideDomain
from bridgewaves.proof.enclosures.algebras import NotHolomorphic, OnBalls
from bridgewaves.proof.enclosures.aliasing import aliasing_factors, enclose
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.enclosures.contour import contour_constants, mean_moduli
from bridgewaves.proof.enclosures.expansion import cauchy_constants, expand
from bridgewaves.runtime.errors import NotProved

ONE = (Fraction(1),)
COSINE = Ball.exact(np.array([0, 0.5]))
IN_NUMPY = {
    "u v/(1 + u + u^2)": lambda u, v: u * v / (1 + u + u * u),
    "sqrt(3 + u) log(4 - v)": lambda u, v: np.sqrt(3 + u) * np.log(4 - v),
    "tanh(u) - atan(u v)": lambda u, v: np.tanh(u) - np.arctan(u * v),
    "exp(sin(u) + cos(2 v))/(v - 3)": lambda u, v: np.exp(np.sin(u) + np.cos(2 * v)) / (v - 3),
    "sech(u + v) + (2 + v^3)^(-3/2)": lambda u, v: 1 / np.cosh(u + v) + (2 + v**3) ** -1.5,
    "sqrt(6) v - u/3 + 1": lambda u, v: 6**0.5 * v - u / 3 + 1,
    "u^2 exp(u)": lambda u, v: u * u * np.exp(u),
    "v^5": lambda u, v: v**5,
}


def line(alias, fft, nu_bar):
    return Sampling((alias,), (fft,), (Fraction(nu_bar),))


def coefficients(values, top):
    return (np.fft.fftn(values).real / values.size)[(slice(top + 1),) * values.ndim]


@pytest.mark.parametrize("d", [1, 2])
@pytest.mark.parametrize(("alias", "fft"), [(2, 4), (9, 30)], ids=["coarse", "fine"])
def test_functions_of_two_series_hold_their_coefficients(d, alias, fft):
    random = np.random.default_rng(d)
    u, v = (series(random, (2,) * d, 0.25) for _ in "uv")
    functions = [function(text, "uv") for text in IN_NUMPY]
    sampling = Sampling((alias,) * d, (fft,) * d, (Fraction(8, 5),) * d)
    found = enclose(functions + functions[:1], [Ball.exact(u), Ball.exact(v)], sampling)
    assert found[-1] is found[0]
    for b, f in zip(found, IN_NUMPY.values()):
        true, ball = coefficients(f(*(on_torus(a, [48] * d) for a in (u, v))), 14), b.on((14,) * d)
        assert (abs(true - ball.mid) <= ball.rad + 1e-15).all()
        assert (abs(true) <= b.decay((14,) * d) + 1e-15).all()
        on_edge = abs(f(*(on_torus(a, [48] * d, [np.log(1.6)] * d) for a in (u, v)))).mean()
        assert on_edge <= float(b.constant)
        assert fft < 30 or (b.near.rad.max() < 1e-9 and float(b.constant) < 3 * on_edge + 0.5)


@pytest.mark.parametrize(("alias", "fft"), [(1, 6), (30, 80)], ids=["coarse", "fine"])
def test_closed_forms(alias, fft):
    """With r = 1/2, 5/4 − cos x = |1 − r exp(ix)|²: Poisson's kernel, and the series of the logarithm."""
    functions = [function(text) for text in ("1/(5/4 - u)", "log(5/4 - u)", "1/(u - 5/4)")]
    kernel, logarithm, negated = (b.on((40,)) for b in enclose(functions, COSINE, line(alias, fft, "1.3")))
    for n in range(41):
        assert kernel[n].to_arb().contains(arb(4) / 3 / 2**n) and negated[n].to_arb().contains(
            -arb(4) / 3 / 2**n
        )
        assert logarithm[n].to_arb().contains(-arb(1) / (n * 2**n) if n else 0)
    assert fft < 80 or max(kernel.rad[:10].max(), logarithm.rad[:10].max()) < 3e-15


@pytest.mark.parametrize("text", ["1/(5/4 - u)", "log(5/4 - u)", "sqrt(5/4 - u)", "(5/4 - u)/(5/4 - u)"])
@pytest.mark.parametrize("nu_bar", [2, 3, 100])
def test_a_singularity_between_the_edges_is_refused(text, nu_bar):
    """It lies where ν̄ = 2. On the edges of a wider strip the function is small and smooth."""
    with pytest.raises(NotHolomorphic, match="smaller nu_bar"):
        enclose([function(text)], COSINE, line(10, 200, nu_bar))


@pytest.mark.parametrize("text", ["atan(4 u/3)", "1/(9/16 + u^2)", "tanh(2 pi u/3)", "atan(-4 u/3 + 1/9)"])
def test_a_singularity_off_the_real_axis_bounds_the_strip(text):
    """|Im cos z| reaches 3/4 where ν̄ = 2."""
    enclose([function(text)], COSINE, line(10, 200, "1.3"))
    for nu_bar in ("2.01", 5):
        with pytest.raises(NotHolomorphic):
            enclose([function(text)], COSINE, line(10, 200, nu_bar))


def test_a_pole_that_only_one_edge_of_the_plane_shows_is_refused():
    """ū = cos(x − y) or cos(x + y) is real on two of the four edges."""
    for sign in (1, -1):
        a = np.zeros((3, 3))
        a[2, 2], a[1, 1] = 0.25, sign * 0.25
        with pytest.raises(NotHolomorphic):
            sampling = Sampling((2, 2), (20, 20), (Fraction(3, 2),) * 2)
            enclose([function("1/(5/4 - u)")], Ball.exact(a), sampling, (NONE, NONE))


@pytest.mark.parametrize("text", ["1/(5/4 + u)", "1/(5/4 - u)"])
def test_the_test_covers_both_halves_of_an_odd_axis(text):
    with pytest.raises(NotHolomorphic):
        contour_constants([function(text)], [COSINE], line(10, 200, 3), (ODD,))


def test_the_constant_covers_both_halves_of_an_odd_axis():
    functions = [function("exp(-3 u)"), function("u^2")]
    C, _ = contour_constants(functions, [COSINE], line(10, 200, "1.01"), (ODD,))
    assert arb(3).bessel_i(0) < C < 1.1 * arb(3).bessel_i(0)


def test_a_divisor_must_have_one_sign_in_all_batches():
    def cell(x):
        return [Rectangle(Interval(np.array([x]), np.array([x + 0.5])), Interval(np.zeros(1), np.zeros(1)))]

    f = [function("1/u")]
    assert 1 <= mean_moduli(f, [cell(-1.5), cell(-1.5)])[0] < 1.6
    for ends in ([1.0, -1.5], [-1.5, -1.5, 1.0], [0.0], [-0.5]):
        with pytest.raises(NotHolomorphic):
            mean_moduli(f, map(cell, ends))


@pytest.mark.parametrize("text", ["1/(u - 1/3)", "sqrt(u + 1/2)", "log(-2 - u)", "u/u", "sqrt(u)^2"])
def test_a_wave_that_leaves_the_domain_is_refused_with_the_reason(text):
    with pytest.raises(OutsideDomain, match="the equation needs"):
        enclose([function(text)], COSINE, line(3, 7, "1.01"))


@pytest.mark.parametrize("text", ["1/(u - 1/3)^2", "1/((u - 1/3)^2 + 1e-8)", "1/(u - 1 - 1e-6)"])
def test_a_pole_between_the_points_or_just_off_the_range_is_refused(text):
    with pytest.raises((NotHolomorphic, OutsideDomain)):
        enclose([function(text)], COSINE, line(3, 7, "1.001"))


def test_a_function_that_is_affine_only_away_from_zero():
    (b,) = enclose([function("log(u^2) - 2 log(u) + u")], Ball.exact(np.array([2, 0.1])), line(3, 30, 2))
    assert b.near[0].to_arb().contains(2) and b.near.rad.max() < 1e-14


@pytest.mark.parametrize("parity", [(ODD,), (NONE,)])
def test_the_class_of_a_function_of_sines(parity):
    """ū = sin x, and 1/(5/4 − cos 2x) = 1/(1/4 + 2 ū²)."""
    texts = ["1/(1/4 + 2 u^2)", "u/(1/4 + 2 u^2)", "0", "3 u"]
    a = Ball.exact(np.array([0, 0.5, 0]))
    even, odd, zero, linear = enclose(list(map(function, texts)), a, line(3, 200, "1.2"), parity)
    assert [b.parity[0] for b in (even, odd, zero, linear)] == (
        [EVEN, ODD] * 2 if parity[0] == ODD else [NONE] * 4
    )
    assert even.near[2 if parity[0] == ODD else 4].to_arb().contains(arb(2) / 3)
    assert odd.near[1].to_arb().contains(arb(1) / 3)
    assert zero.norm(ONE) < 1e-100 and linear.near.mid[:3].tolist() == [0, 1.5, 0]


@given(generators, st.sampled_from(["u^2/(2 + u)", "sqrt(1 + u)", "tanh(u)"]), st.sampled_from([0, 0.1, 1.9]))
def test_the_curvature_holds_on_the_ball(random, text, share):
    G, a, nu = function(text), series(random, (2,), 0.1), (Fraction(11, 10),)
    found = expand(G, Ball.exact(a), line(12, 14, 2), nu)
    r, w = (
        share * float(found.largest_radius),
        random.standard_normal(3) * random.choice([[1, 1, 1], [1, 0, 0]]),
    )
    w *= r / (abs(w) * float_weights(nu, (3,))).sum()
    second = coefficients(G.derivative.derivative.approximately(on_torus(a + w, [48]).real), 30)
    true, bound = (abs(second) * float_weights(nu, (31,))).sum(), float(found.curvature(arb(r)))
    assert true <= bound + 1e-12 and (share or bound < true + 0.01)


def test_cauchys_estimate_about_a_constant():
    """G″ = 2/(1/4 + u)³, whose pole is too near for the radius 1/2."""
    G, zero, sampling = function("1/(1/4 + u)"), Ball.exact(np.zeros(1)), line(30, 61, 3)
    constants = cauchy_constants(G.derivative.derivative, zero, sampling, (Fraction(3, 2),))
    assert list(constants) == [Fraction(1, 8), Fraction(1, 32)]
    for R, M in constants.items():
        assert 3 * 2 / (0.25 - float(R)) ** 3 < M
    assert constants[Fraction(1, 32)] < 3 * 2 * 64 * 4
    found = expand(G, zero, sampling, (Fraction(3, 2),))
    assert found.largest_radius == Fraction(1, 16)
    rests = [float(M) * 0.01 / (float(R) - 0.01) for R, M in constants.items()]
    assert float(found.curvature(arb(0.01))) == pytest.approx(128 + min(rests))
    assert float(found.curvature(arb(0.1))) == pytest.approx(128 + 4 * float(constants[Fraction(1, 8)]))
    with pytest.raises(NotProved, match="analytic within r_star"):
        found.curvature(arb(0.125))


def test_a_pole_too_near_for_any_radius_is_refused():
    with pytest.raises(NotHolomorphic):
        expand(function("1/(1e-9 + u)"), Ball.exact(np.zeros(1)), line(3, 4, 2), ONE)


def test_cauchys_constant_is_the_wider_mean_times_the_lattice_sum():
    """On the square of the half side R about 2, the bound on |z| is 2 + R + R/2. The sum is (3 + 2)/(3 − 2)."""
    f = function("u^2/u")
    constants = cauchy_constants(f, Ball.exact(np.array([2.0])), line(3, 4, 3), (Fraction(2),))
    assert {R: float(M) for R, M in constants.items()} == pytest.approx({0.5: 5 * 2.75, 0.125: 5 * 2.1875})


def test_an_affine_function_of_series_of_two_shapes():
    short, long = Ball.exact(np.ones(1)), Ball.exact(np.ones(3))
    (b,) = enclose([function("u + 2 v + 4", "uv")], [short, long], line(3, 4, 2))
    assert b.near.mid.tolist() == [7, 2, 2, 0]


@pytest.mark.parametrize(("name", "mid"), [("reciprocal", 1), ("reciprocal", -1), ("log", 1)])
def test_a_ball_that_reaches_zero_is_outside_the_domain(name, mid):
    with pytest.raises(OutsideDomain):
        getattr(OnBalls(), name)(Ball(np.array([float(mid)]), np.array([2.0])))


def test_the_radius_of_a_coefficient_has_the_whole_aliasing_error():
    sampling = line(2, 3, 2)
    (b,) = enclose([function("u^2")], COSINE, sampling)
    assert b.near.rad == pytest.approx(float(b.constant) * aliasing_factors(sampling))
