"""Lemmas 1, 3 and 4: admissible rates, and the periodic images against Green's functions in closed form."""

from fractions import Fraction as F

import numpy as np
import pytest
import scipy.special
from flint import arb
from naive import assert_tight, real
from proof.spectral.closed_forms import SECH2, SECH4, between, on, symbol_at

from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.images import UnboundedAxis, axis_constants, image_bound, weighted_image_bound
from bridgewaves.proof.spectral.symbols import lower_bound_of, shifted
from bridgewaves.runtime.errors import NotProved

SECOND = Problem.of(equation=SECH2.equation, L=["inf"])
FOURTH = Problem.of(equation=SECH4.equation, L=["inf"])
BRIDGE = Problem.of(c="1.2", L=["inf"])


def poles(problem, level=0):
    """The zeros ζ of l − level above the real axis, and the w for which Green's function is Σ w exp(i ζ |x|)."""
    p = np.polynomial.Polynomial(0)
    for (n,), k in problem.symbol.terms:
        p += float(k) * np.polynomial.Polynomial.basis(2 * n)
    zeros = np.array([z for z in (p - level).roots() if z.imag > 0])
    return zeros, 1j / p.deriv()(zeros)


def green(problem, x, level=0):
    return sum(w * np.exp(1j * z * abs(x)) for z, w in zip(*poles(problem, level))).real


def images(problem, x, L, level=0):
    """The sum of Green's function at x + 2 k L over k ≠ 0, for |x| ≤ 2L."""
    return sum(2 * w * np.cos(z * x) / (np.exp(-2j * z * L) - 1) for z, w in zip(*poles(problem, level))).real


def midpoints(low, high, count):
    return low + (high - low) * (np.arange(count) + 0.5) / count, (high - low) / count


@pytest.mark.parametrize("problem", [SECOND, FOURTH, BRIDGE])
def test_the_closed_forms_add_up_to_the_green_function_of_the_circle(problem):
    xi, x = np.pi / 3 * np.arange(-20000, 20001), np.array([0.7, 2.9])
    periodic = np.cos(np.outer(x, xi)) @ (1 / symbol_at(problem.symbol, xi)) / 6
    assert green(problem, x) + images(problem, x, 3) == pytest.approx(periodic, abs=1e-7)


@pytest.mark.parametrize(
    ("problem", "rate", "L", "level"),
    [
        (SECOND, "0.8", 3, 0),
        (SECOND, "0.9", 8, 0),
        (SECOND, "0.5", 0.5, 0),
        (SECOND, "0.6", 4, 0.5),
        (FOURTH, "1.5", 2, 0),
        (BRIDGE, "0.3", 9, 0),
        (BRIDGE, "0.25", 6, 0.125),
    ],
)
def test_the_images_on_a_line_for_the_worst_source(problem, rate, L, level):
    """The bounds are compared with norms of operators, on the f with ‖exp(a |x|) f‖ ≤ 1."""
    (axis,), a, one = axis_constants(problem, on(problem, L), [F(rate)]), float(rate), [arb(1)]
    (x, h), (beyond, step) = midpoints(-L, L, 100), midpoints(L, L + 12 / a, 150)
    decay, beyond = np.exp(-a * abs(x)), np.concatenate([beyond, -beyond])
    inside = images(problem, x[:, None] - x, L, level) * decay * h**0.5
    outside = green(problem, beyond[:, None] - x, level) * decay * h**0.5

    def holds(exact, bound):
        return (exact <= bound).all() and np.max(exact / bound) > 1 / 40

    assert holds(np.linalg.norm(inside, 2) * h**0.5, float(image_bound([axis], one, arb(level))))
    assert holds(np.linalg.norm(outside, 2) * step**0.5, float(image_bound([axis], one, arb(level))))
    assert holds(
        np.linalg.norm(decay[:, None] * inside, 2) * h**0.5,
        float(weighted_image_bound([axis], one, one, arb(level))),
    )
    if not level:
        D = float(axis.kappa * axis.image_sum)
        assert holds(np.linalg.norm(inside, axis=1), D * float(axis.E) * np.cosh(a * x))
        assert holds(np.linalg.norm(outside, axis=1), D / 2 * np.exp(-a * (abs(beyond) - L)))


def test_the_images_on_the_plane():
    """Green's function of 1 − Δ is K₀(r)/2π."""
    problem, window, rates = Problem.of(equation=SECH2.equation, q=[0, 0]), (3, 2), (F(4, 5), F(7, 10))
    axes, rng = axis_constants(problem, on(problem, *window), rates), np.random.default_rng(0)
    (x, h), (y, k) = (midpoints(-L, L, 14) for L in window)
    x, y = (t.ravel() for t in np.meshgrid(x, y))
    shifts = [(6 * i, 4 * j) for i in range(-1, 2) for j in range(-2, 3) if i or j]
    R = sum(scipy.special.k0(np.hypot(x[:, None] - x + i, y[:, None] - y + j)) for i, j in shifts) / (
        2 * np.pi
    )
    for _ in range(10):
        f = np.exp(-rng.uniform(0.2, 2) * np.hypot(x - rng.uniform(-3, 3), y - rng.uniform(-2, 2)))
        N = [
            arb(np.linalg.norm(np.exp(float(a) * abs(t)) * f) * (h * k) ** 0.5) for a, t in zip(rates, (x, y))
        ]
        added = R @ f * h * k
        assert 1 < image_bound(axes, N) / (np.linalg.norm(added) * (h * k) ** 0.5) < 150
        bound = sum(
            float(z.kappa * z.image_sum * n * z.E) * np.cosh(float(z.rate) * t)
            for z, n, t in zip(axes, N, (x, y))
        )
        assert 1 / 100 < (added / bound).max() < 1


@pytest.mark.parametrize("problem", [SECOND, FOURTH, BRIDGE])
def test_a_rate_is_refused_past_a_zero_and_leaves_none_in_the_strip(problem):
    rng, decay, admitted = np.random.default_rng(1), poles(problem)[0].imag.min(), 0
    for rate in [between(rng, 0.1 * decay, 3 * decay) for _ in range(25)] + [F(decay + 1e-12)]:
        try:
            (axis,) = axis_constants(problem, on(problem, 10), [rate])
        except NotProved as error:
            assert "too high" in str(error) and rate > 0.8 * decay
            continue
        strip = np.linspace(0, 4, 801) + 1j * np.linspace(0, float(rate), 9)[:, None]
        least = symbol_at(problem.symbol, strip.ravel()).real.min()
        assert rate < decay and 0.96 * least < axis.least <= least + 1e-14
        admitted += 1
    assert admitted >= 3


@pytest.mark.parametrize(
    ("problem", "rates"),
    [
        (SECOND, [1]),
        (FOURTH, [4]),  # past both zeros, where l(i a) is positive again
        (Problem.of(equation="-c^2*D1^2 u + u - u^2", c=("0.5", "1.1"), q=[0]), [1]),
        (Problem.of(equation="-D1^2 u + c*u - u^2", c=("0.9", "2"), q=[0]), [1]),
        (Problem.of(equation="-D1^2 u - 9*D2^2 u + u - u^2", q=[0, 0]), ["0.5", "0.5"]),
        (Problem.of(equation="-Laplacian u - D1^4 D2^2 u + u - u^2", q=[0, 0]), ["0.1", "0.1"]),  # no growth
    ],
)
def test_a_rate_must_suit_every_speed_and_axis(problem, rates):
    with pytest.raises(NotProved, match="too high"):
        axis_constants(problem, on(problem, *[5] * len(rates)), list(map(F, rates)))


@pytest.mark.parametrize("width", ["1.5", "3.3"])
@pytest.mark.parametrize("term", ["c*u", "2*u - c*u"])
def test_the_constants_hold_at_both_ends_and_on_both_domains(width, term):
    """Across x₁ the symbol has a well at ξ₂ ≈ 0.95. The lattice of one circle misses it, and the other hits it."""
    problem = Problem.of(
        equation=f"-D1^2 u + D2^4 u + 1.8*D2^2 u + {term} + u^2", c=("0.95", "1.05"), q=[0, 0]
    )
    cell, rates = on(problem, 7, width), (F(1, 5), F(1, 20))
    for i, axis in enumerate(axis_constants(problem, cell, rates)):
        floors = [lower_bound_of(shifted(symbol, i, rates[i])) for symbol in problem.symbols]
        lowest = min(floors, key=lambda floor: float(floor.least))
        whole, opened = lowest.kappa(problem.q), lowest.kappa((problem.q[0], cell.q[1]))
        assert (opened > whole) == (width == "3.3")
        assert (axis.index, axis.rate) == (i, rates[i]) and abs(axis.least - lowest.least) < 1e-30
        assert_tight(axis.kappa, whole if i else whole.max(opened), 1e-30)
        assert_tight(axis.E, real(-rates[i] * F((7, width)[i])).exp(), 1e-30)


AXES = [UnboundedAxis(0, F(1), arb(3), arb(5), arb(0.5)), UnboundedAxis(2, F(1), arb(7), arb(2), arb(0.25))]


@pytest.mark.parametrize("level", [0, 2])
def test_the_image_bounds_are_the_formulas_of_the_lemma(level):
    first, second = F(4, 3) / (3 - level), F(8, 15) / (7 - level)
    N, P = [arb(11), arb(13)], [arb(17), arb(19)]
    assert_tight(image_bound(AXES, N, level), real(first * 11 + second * 13))
    assert_tight(weighted_image_bound(AXES, P, N, level), real(first * 11 * 17 / 2 + second * 13 * 19 / 4))


@pytest.mark.parametrize("level", [3, 4, arb(2, 2)])
def test_a_level_that_may_reach_the_shifted_symbol_is_refused(level):
    with pytest.raises(NotProved, match="below the shifted symbol"):
        image_bound(AXES, [arb(1)] * 2, level)
