"""The decay of the coefficients of a function of ū, and the error of its interpolant."""

from fractions import Fraction

import numpy as np
import pytest
from checker.common.algebra import PARAMETER, variable
from checker.common.equation import Equation
from checker.common.functions import Function, U
from checker.common.outcomes import Refused, Unusable
from checker.common.parser import Parser
from checker.common.regions import Rectangle, Region
from checker.solitary import sampling
from checker.solitary.sampling import Sampling, Strip, Strips
from checker.solitary.series import Series
from flint import arb, ctx
from second import circle, close, exact, random_series, sampled, typed

TAU = np.linspace(0, np.pi, 9)
COSINE = typed([[0], [1]], "ee")
"""2 cos x."""


def nonlinear(text):
    """The text without its linear part."""
    return Equation.of(f"-u'' + {text}", 1, {}).G


def strips_of(a, low, high):
    return Strips([a], [Rectangle(low, high)])


def test_the_strips_of_a_cosine_are_its_true_ranges():
    """2 cos(x + iy) is 2 cosh y cos x − 2i sinh y sin x."""
    along_x, along_tau = strips_of(COSINE, arb(-2), arb(2)).strips
    with ctx.workprec(300):
        for nu, region in along_x:
            ((low, high, imaginary),) = region.rectangles
            y = nu.mid().log()
            assert low.lower() <= -2 * y.cosh() and 2 * y.cosh() <= high.upper() and 2 * y.sinh() <= imaginary
            assert close([-low, high, imaginary], [float(2 * f(y)) for f in (arb.cosh, arb.cosh, arb.sinh)])
    assert all(x.region.rectangles == [(-2, 2, 0)] for x in along_tau)


@pytest.mark.parametrize("axis", range(3))
def test_the_real_part_on_a_strip_is_that_of_the_complex_values(axis):
    a, angles = random_series("noe", (2, 3, 1)), [circle(5), circle(7), TAU]
    found = sampled(strips_of(a, arb(-9), arb(9)).real_part(axis, arb(0.3).exp()), angles)
    angles[axis] = angles[axis] + 0.3j
    assert np.allclose(found, sampled(a, angles).real)


def test_a_sharpened_strip_holds_the_values_and_lowers_the_tail_of_a_deep_wave():
    a, G, x = typed([[-6 * np.exp(-n * n / 8)] for n in range(9)], "ee"), nonlinear("exp(u)"), circle(512)
    strips = strips_of(a, *a.extent(0.01))
    before = strips.tail(G, 0, 30)
    strips.sharpen(G, 0)
    strip = strips.strips[0][-1]
    u = sampled(a, [x + 1j * float(strip.nu.log()), [0]])
    ((low, high, imaginary),) = strip.region.rectangles
    assert low <= u.real.min() and u.real.max() <= high and abs(u.imag).max() <= imaginary
    true = 2 * abs(np.fft.rfft(np.exp(sampled(a, [x, [0]])[:, 0]))[30:]).sum() / len(x)
    assert true <= strips.tail(G, 0, 30) <= before / 5


def test_the_tail_holds_the_bessel_values():
    a, G = Series(exact.each(arb, np.array([[0.0], [1]])), "ee"), Equation.of("-u'' + exp(u)", 1, {}).G
    for n in (2, 6, 12):
        true = 2 * sum(arb(2).bessel_i(k) for k in range(n, 40))
        assert true <= strips_of(a, arb(-2), arb(2)).tail(G, 0, n) <= 15 * true


def with_strips(*strips):
    """Each is given by its ν, and a bound on |ū| there."""
    found = strips_of(COSINE, arb(-2), arb(2))
    found.strips[0] = [Strip(arb(nu), Region([Rectangle(-arb(size), arb(size))])) for nu, size in strips]
    return found


def test_the_tail_takes_for_each_term_the_least_of_cauchys_sums():
    """The square does best on the wider strip, and the exponential on the other. The terms 1 and u have no tail."""
    found = with_strips((2, 1), (4, 5)).tail(nonlinear("u^2 - 3 exp(u)"), 0, 5)
    narrow, wide = (sum(2 * nu**-n for n in range(5, 99)) for nu in (2, 4))
    assert close(found, 25 * wide + 3 * np.e * narrow)


def test_the_tail_is_rounded_up():
    found = with_strips((4, 1)).tail(nonlinear("u^2"), 0, 2)
    with ctx.workprec(300):
        assert 6 * found >= 1


def test_a_strip_without_a_finite_bound_is_passed_over_and_proves_nothing():
    G = nonlinear("u^2")
    assert with_strips((3, "nan"), (2, 1)).tail(G, 0, 3) == 0.5
    assert not with_strips((3, "nan")).tail(G, 0, 3).is_finite()


def test_there_is_no_tail_along_an_axis_on_which_the_series_is_constant():
    assert strips_of(COSINE, arb(-2), arb(2)).tail(nonlinear("exp(u)"), 1, 1) == 0


def test_a_tail_must_begin_beyond_the_modes_of_the_series():
    """There the term u would have a tail too."""
    with pytest.raises(Refused, match="within the modes"):
        strips_of(COSINE, arb(-2), arb(2)).tail(nonlinear("exp(u)"), 0, 1)


def test_the_mesh_grows_along_each_axis_until_it_is_enough_or_too_large():
    strips = strips_of(COSINE, arb(-2), arb(2))
    assert strips.mesh(lambda axis, cells: cells >= (7, 5)[axis]) == (7, 5)
    with pytest.raises(Unusable, match="mesh for this radius"):
        strips.mesh(lambda axis, cells: cells > 40_000)


def test_a_mesh_with_too_many_points_is_refused():
    with pytest.raises(Unusable, match="too large"):
        Sampling(strips_of(COSINE, arb(-2), arb(2)), (5000, 5000), 64)


@pytest.mark.parametrize("cells", [1, 2, 3, 200])
def test_the_norm_of_the_interpolation_is_bounded(cells):
    """It is the largest sum of the moduli of Dirichlet's kernel over the mesh."""
    angles = circle(2 * cells) - np.linspace(0, np.pi / cells, 11)[:, None]
    kernel = 1 + 2 * np.cos(angles[..., None] * np.arange(1, cells)).sum(axis=-1)
    true = abs(kernel).mean(axis=1).max()
    assert true <= sampling.lebesgue(cells) <= 3.2 * true


def test_the_interpolation_with_one_cell_costs_nothing():
    """It is the mean of two values."""
    assert sampling.lebesgue(1) == 1


@pytest.mark.parametrize("long", [0, 1000])
@pytest.mark.parametrize(("parity", "text"), [("ene", "u^2 + 3 u^3"), ("one", "u^3"), ("noe", "u^3")])
def test_a_polynomial_is_its_own_interpolant_on_a_fine_mesh(parity, text, long, monkeypatch):
    monkeypatch.setattr(sampling, "LONG", long)
    a, G, angles = random_series(parity, (1, 1, 1)), nonlinear(text), [circle(5), circle(7), TAU]
    mesh, u = Sampling(strips_of(a, arb(-99), arb(99)), (4, 5, 4), 64), sampled(a, angles)
    square, b = "u^2" in text, mesh.interpolant(G, parity)
    assert b.box == (3, 4, 3) and np.allclose(sampled(b, angles), u * u + 3 * u**3 if square else u**3)
    V = mesh.interpolant(G.derivative, parity.replace("o", "e"), (2, 9, 2))
    assert V.box == (2, 4, 2) and np.allclose(sampled(V, angles), 2 * u + 9 * u * u if square else 3 * u * u)


@pytest.mark.parametrize("letter", "eo")
def test_a_function_is_sampled_around_the_background(letter):
    """(u − 3)³ is odd about 3, although none of its terms is."""
    a, x = typed([[0], [1]], letter + "e"), [circle(9), [0]]
    mesh, G = (
        Sampling(strips_of(a, arb(1), arb(5)), (4, 1), 64, [arb(3)]),
        Function.of(Parser("(u - 3)^3", 1, {}).equation()),
    )
    assert np.allclose(sampled(mesh.interpolant(G, a.parity), x), sampled(a, x) ** 3)
    assert np.allclose(sampled(mesh.interpolant(G.derivative, "ee"), x), 3 * sampled(a, x) ** 2)


@pytest.mark.parametrize("pole", [0.05, 0.3, 1])
def test_a_pole_near_the_range_of_a_second_unknown_limits_the_strips(pole):
    """1/(v² + b²) has its poles at ±ib. The tail must hold the true coefficients, which then decay slowly."""
    f = Function.of(Parser(f"u/(v^2 + {pole}^2)", 1, {}, ["u", "v"]).equation())
    strips, x = (
        Strips([COSINE * arb(0.5), COSINE], [Rectangle(arb(-1), arb(1)), Rectangle(arb(-2), arb(2))]),
        circle(4096),
    )
    true = abs(np.fft.rfft(np.cos(x) / (4 * np.cos(x) ** 2 + pole**2))) / len(x)
    assert all(2 * true[n:].sum() <= strips.tail(f, 0, n) for n in (2, 10, 30))
    assert pole < 0.3 or strips.tail(f, 0, 600) < 1e-6


def test_the_error_telescopes_with_tau_first():
    strips = strips_of(random_series("eee", (1, 1, 1)), arb(-99), arb(99))
    strips.tail = lambda f, axis, cells: arb((1, 10, 100)[axis]) / cells
    x, _, tau = 3 + np.log([4, 5, 2])
    found = Sampling(strips, (4, 5, 2), 64).error(nonlinear("u^2"))
    assert close(found, 2 * (100 / 2 + tau * 1 / 4 + tau * x * 10 / 5))


@pytest.mark.parametrize(
    ("text", "function", "parity"),
    [
        ("exp(u)", np.exp, "ene"),
        ("sin(2 u)", lambda u: np.sin(2 * u), "oee"),
        ("u^2/(2 + u)", lambda u: u * u / (2 + u), "ene"),
        ("u^3 exp(-u)", lambda u: u**3 / np.exp(u), "eee"),
    ],
)
@pytest.mark.parametrize("mesh", [(5, 30, 30), (30, 4, 30), (30, 30, 4)])
def test_an_interpolant_is_within_its_error(text, function, parity, mesh):
    a = random_series(parity, (2, 1, 1), decay=0.5) * arb(0.1)
    G = Equation.of(f"-Δ u + {text}", 2, {"c": Fraction(1)}).G
    sampling, angles = Sampling(strips_of(a, *a.extent(0.01)), mesh, 64), [circle(41), circle(41), TAU]
    u = sampled(a, angles)
    slope = (function(1e-6) - function(-1e-6)) / 2e-6
    error = abs(sampled(sampling.interpolant(G, parity), angles) - function(u) + slope * u).max()
    assert 1e-8 < error <= sampling.error(G) <= 1e5 * error


def test_a_parameter_is_constant_on_the_mesh_and_a_potential_has_its_own_parity():
    f = Function.of(Parser("k u^2", 1, {"k": variable(1, PARAMETER)}).equation())
    a, x = typed([[0], [1]], "oe"), [circle(9), [0]]
    mesh = Sampling(
        Strips([a], [Rectangle(arb(-2), arb(2)), Rectangle(arb(3), arb(3))]), (4, 1), 64, [arb(0), arb(3)]
    )
    assert np.allclose(sampled(mesh.interpolant(f, "ee"), x), 3 * sampled(a, x) ** 2)
    assert mesh.term(U, "oe", (3, 0)) is a and mesh.term(U, "ee", (3, 0)).parity == "ee"
