"""λ_min, C, the aliasing and the tails, against docs/mathematics/periodic.md and Bessel's functions."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from checker.common.functions import ONE, Term, U
from checker.common.outcomes import Refused
from checker.common.symbol import Symbol
from checker.periodic import arrays, enclosures
from flint import acb, arb
from second import claim_for, close, exact

EXP = Term(0, Fraction(1), Fraction(0))


def on_line(a, nu_bar=2):
    one = [arb(1)]
    return claim_for(arb(1), one, one, arb(1), exact.vector(map(arb, a)), [arb(nu_bar)], 0, {})


def strip_constant(claim, mesh):
    return enclosures.strip_constants(claim, mesh, [EXP])[EXP]


# ---- The linear part


def lambda_min(coefficients, box):
    """On a line with q = 1, for a polynomial in n², from its constant up."""
    symbol = Symbol({(n,): arb(k) for n, k in enumerate(coefficients)})
    return enclosures.lambda_min(replace(on_line([0]), symbol=symbol), box)


def test_the_least_eigenvalue_may_lie_far_outside_the_box():
    """(n² − 100)² + 3, which is least at n = 10."""
    assert [lambda_min([10_003, -200, 1], (n,)) for n in (2, 9, 10)] == [3, 3, 21**2 + 3]


@pytest.mark.parametrize("constant", [10_000, 9_999])
def test_an_eigenvalue_outside_the_box_must_be_positive(constant):
    with pytest.raises(Refused, match="cannot be shown to be positive"):
        lambda_min([constant, -200, 1], (2,))


def test_the_least_eigenvalue_holds_for_all_of_an_inexact_coefficient():
    assert 1 < lambda_min([arb(2, 1), 1 / 64], (2,)) <= 1 + 9 / 64


@pytest.mark.parametrize("box", [(4,), (6, 3), (3, 5, 2)])
def test_the_least_eigenvalue_and_the_geometric_tail_bound_what_is_outside_a_box(box):
    d = len(box)
    q, nu = [arb(x) for x in (0.3, 0.7, 0.5)[:d]], [arb(1.25)] * d
    claim = claim_for(arb(1.25), q, nu, arb(1), None, [arb(x) for x in (4, 5, 6)[:d]], 0, {})
    large = tuple(n + 12 for n in box)
    outside = (np.moveaxis(np.indices(np.add(large, 1)), 0, -1) > box).any(axis=-1)
    lowest = enclosures.lambda_min(claim, box)
    assert not any(x < lowest for x in enclosures.eigenvalues(claim, large)[outside])
    tail = arrays.weights([x / y for x, y in zip(nu, claim.nu_bar)], large)[outside].sum()
    assert tail <= enclosures.geometric_tail(claim, box) <= 1.1 * tail


# ---- The constant C


@pytest.mark.parametrize(
    ("m", "alpha", "beta"), [(0, -0.5, 0), (0, 0, 2), (0, -0.5, 2), (3, 0, 0), (1, 1, 0), (2, 0, 1)]
)
def test_the_strip_constant_counts_each_corner_of_each_cell(m, alpha, beta):
    """On a plane, against the majorant of ū(x − i log ν̄) on half of the torus, and against the true mean."""
    a, nu_bar, mesh = np.array([[0.2, -0.1, 0.02], [0.15, 0.05, -0.01]]), (1.5, 1.25), (3, 4)
    n, k = np.indices(a.shape)
    sizes = a * np.where(n, 2, 1) * np.where(k, 2, 1)

    def shifted(x, y):
        first, second = (
            np.cos(np.outer(t - 1j * np.log(r), range(s))) for t, r, s in zip((x, y), nu_bar, a.shape)
        )
        return first @ sizes @ second.T

    delta = (abs(sizes) * 1.5**n * 1.25**k * ((np.pi * n / 3) ** 2 + (np.pi * k / 4) ** 2) / 8).sum()
    z = shifted(np.pi * np.arange(4) / 3, np.pi * np.arange(8) / 4)
    power = (abs(z) + delta) ** m
    growth = np.exp(alpha * z.real + beta * abs(z.imag) + (abs(alpha) + beta) * delta)
    majorant = (power**2 + growth**2) / 2 if m and (alpha or beta) else power * growth

    ones, term = [arb(1)] * 2, Term(m, Fraction(alpha), Fraction(beta))
    claim = claim_for(arb(1), ones, ones, arb(1), exact.each(arb, a), list(map(arb, nu_bar)), 0, {})
    C = enclosures.strip_constants(claim, mesh, [term])[term]
    assert close(C, 4 * majorant.sum() / (3 * 8))
    z = shifted(*[np.pi * np.arange(40) / 20] * 2)
    assert abs(z**m * np.exp(alpha * z) * np.cos(beta * z)).mean() <= C


def test_the_strip_constant_sees_peaks_between_the_mesh_points():
    """ū = −2 cos 4x is least at every point of the mesh."""
    one, a = [arb(1)], np.array([arb(x) for x in (0, 0, 0, 0, -1)])
    claim = claim_for(arb(1), one, one, arb(1), a, [arb(1.125)], 0, {})
    assert strip_constant(claim, (2,)) >= arb(1.125**4 + 1.125**-4).bessel_i(0)


def test_the_strip_constant_holds_for_all_of_an_inexact_value():
    assert strip_constant(on_line([arb(0, 1)]), (2,)) >= arb(1).exp()
    assert enclosures.majorants(U, exact.vector([acb(2)]), arb(1, 0.5)).item() >= 3.5


@pytest.mark.parametrize("a", [[1, 0.25, -0.5], [1, -1, 0.25]])
def test_the_constant_of_the_series_itself_is_attained_by_one_coefficient(a):
    """With ν̄ = 2."""
    assert enclosures.Enclosures(on_line(a), (2,), (3,), []).constants == {ONE: 0, U: 2}


@pytest.mark.parametrize(("a", "terms"), [([200], [EXP]), ([0, 1 << 199], [])])
def test_a_huge_constant_is_refused(a, terms):
    with pytest.raises(Refused, match="C is too large"):
        enclosures.Enclosures(on_line(a), (2,), (3,), terms)


# ---- The coefficients


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_the_enclosure_holds_the_bessel_values_on_a_coarse_mesh(dimension):
    amplitudes = [arb(x) for x in (1.5, -2, 0.75)[:dimension]]
    a = np.full((2,) * dimension, arb(0))
    for axis, amplitude in enumerate(amplitudes):
        a[tuple(int(i == axis) for i in range(dimension))] = amplitude / 2
    ones = [arb(1)] * dimension
    claim = claim_for(arb(1), ones, ones, arb(1), a, [arb(3)] * dimension, 0, {})
    C = strip_constant(claim, (12,) * dimension)
    mean = np.prod([(x * 5 / 3).bessel_i(0) for x in amplitudes])
    assert mean <= C <= 3**dimension * mean
    enclosure = enclosures.sampled(claim, EXP, C, (4,) * dimension, (5,) * dimension)
    for n in np.ndindex(enclosure.shape):
        assert enclosure[n].contains(np.prod([x.bessel_i(k) for x, k in zip(amplitudes, n)]))


def test_the_aliasing_is_that_of_the_slowest_decay():
    """On a mesh of 8 points, the modes 7 and 9 fold onto mode 1, and so do 15 and 17, and so on."""
    one = [arb(1)]
    claim = claim_for(arb(1), one, one, arb(1), np.array([arb(0)]), [arb(2)], 0, {})
    folded = 3 * sum(2.0 ** (1 - 8 * j) + 2.0 ** (-1 - 8 * j) for j in range(1, 9))
    assert folded <= enclosures.sampled(claim, EXP, arb(3), (3,), (4,))[1].rad() <= 1.001 * folded


def test_the_decay_of_a_quadratic_slope_holds_that_of_the_series_itself():
    one, a = [arb(1)], np.array([arb(0), arb(0), arb(0.25)])
    claim = claim_for(arb(1), one, one, arb(1), a, [arb(2)], 0, {}, text="u'' - u + u^2")
    slope, C = enclosures.Enclosures(claim, (4,), (8,), []).of(claim.G.derivative)
    assert abs(slope[2]) == 0.5 and C >= 0.5 * 2**2


def test_a_function_adds_up_its_terms_and_the_moduli_of_their_constants():
    """For ū = cos x, the coefficients of exp ū are I_n(1). Here G = 3 − 3 exp u + 3 u."""
    one, a = [arb(1)], exact.vector([arb(0), arb(0.5)])
    claim = claim_for(arb(1), one, one, arb(1), a, [arb(2)], 0, {}, text="-u'' + 3 - 3 exp(u)")
    known = enclosures.Enclosures(claim, (3,), (16,), [EXP])
    b, C = known.of(claim.G)
    true = [k - 3 * arb(1).bessel_i(n) for n, k in enumerate([3, 1.5, 0, 0])]
    assert all(x.contains(y) and x.rad() < 1e-6 for x, y in zip(b, true))
    assert close(C, 3 * float(known.constants[EXP]) + 3)
    inside = sum(arb(1).bessel_i(abs(n)) for n in range(-3, 4))
    assert close(known.norm(EXP), float(inside + known.constants[EXP] / 4), 1e-6)
