"""The range of ū, the floors of the symbol, and the residual with all that the mesh loses."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace as Given

import numpy as np
import pytest
from checker.common.outcomes import Refused, Unusable
from checker.solitary.profile import Profile, floors
from checker.solitary.sampling import Sampling
from flint import arb, ctx
from second import circle, close, sampled, typed, wave_with

SPAN = Fraction(1), Fraction(2)
COSINE = typed([[0], [1]], "ee")


@pytest.mark.parametrize("text", ["p u - u''", "3 u - p u - u''"])
@pytest.mark.parametrize("rates", [{0: 0.5}, {}])
def test_the_floors_are_those_of_the_worse_end_on_a_line_and_on_a_circle(text, rates):
    """There the symbol is 1 + ξ². The circle has the length 2."""
    l_min, kappa = floors(wave_with(text, COSINE, [1], rates, SPAN))
    true = 0.5 if rates else np.sqrt(sum((1 + (np.pi * n) ** 2) ** -2 for n in range(-99, 100)) / 2)
    assert 0.999 <= l_min <= 1 and true <= kappa <= 1.001 * true


def floors_with(*ends):
    """On a line times a circle. Each end has its least values on the plane, and on that domain."""

    def symbol(plane, domain):
        found = {(True, True): (arb(plane), arb(9)), (True, False): (arb(domain), arb(3, 0.5))}
        return Given(floor=lambda steps: found[tuple(step == 0 for step in steps)])

    return floors(Given(symbols=[symbol(*x) for x in ends], dimension=2, rates={0: 1}, q=[arb(1)] * 2))


def test_the_least_value_is_that_on_the_plane_and_kappa_that_of_the_domain():
    l_min, kappa = floors_with((arb(2, 0.5), 5))
    assert 1.49 <= l_min <= 1.5 and 3.5 <= kappa <= 3.51


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("end", "kind", "cause"), [((0, 1), Unusable, "positive symbol"), ((1, 0), Refused, "too close to 0")]
)
def test_a_floor_of_0_at_either_end_is_refused(order, end, kind, cause):
    with pytest.raises(kind, match=cause):
        floors_with(*[end, (1, 1)][::order])


@pytest.mark.parametrize("sign", [1, -1])
def test_the_interval_holds_0_and_the_wave_and_g_looks_beyond_it(sign):
    """±ū runs from 1 to 2, and G″ is exp(±u)."""
    a = typed([[1.5 * sign], [0.25]], "ee")
    profile = Profile(wave_with(f"3 u - u'' + exp({sign} * u) - 1", a, [1], {0: 0.5}))
    near, far = (profile.low, profile.high) if sign > 0 else (-profile.high, -profile.low)
    assert near == 0 and 2 <= far <= 2.02 and profile.offset == 0
    assert np.expm1(2) <= profile.S <= 1.03 * np.expm1(2)
    assert np.exp(2.5) <= profile.g(arb(0.5)) <= 1.03 * np.exp(2.5)


def test_a_potential_that_is_too_large_is_refused():
    with pytest.raises(Refused, match="potential is too large"):
        Profile(wave_with("u - u'' + exp(u) - 1", typed([[70]], "ee"), [1]))


def test_on_a_torus_the_interval_need_not_hold_0_and_the_equation_must_be_analytic_near_it():
    profile = Profile(wave_with("3 u - u'' + log(u) - log(u) + u^2", typed([[1.5], [0.25]], "ee"), [1]))
    assert 0.98 <= profile.low <= 1 and profile.g(arb(0.9)) == 2
    for attempt in (lambda: profile.g(arb(1)), lambda: Profile(replace(profile.wave, a=COSINE))):
        with pytest.raises(Refused, match="analytic"):
            attempt()


@pytest.mark.parametrize("sign", [1, -1])
def test_with_a_background_the_interval_and_the_far_field_lie_around_it(sign):
    """The background is ±2, and ū runs from it to ±5. |G″| is 6 |u|."""
    wave = wave_with("-u'' - 4 u + u^3", typed([[2 * sign], [0.5]], "ee"), [1], {0: 0.5})
    profile = Profile(replace(wave, equation=wave.equation.tending_to([(Fraction(2 * sign),) * 2])))
    assert close(sorted([abs(profile.low), abs(profile.high)]), [2, 5], 1e-2)
    assert close([profile.far_curvature(arb(s)) for s in (1, 9)], [18, 30], 1e-2)


@pytest.mark.parametrize("letter", "on")
def test_the_potential_is_within_rho_of_its_interpolant(letter):
    a, x = typed([[0], [0.5], [0.25]], letter + "e"), [circle(99), [0]]
    profile = Profile(wave_with("u - u'' + sin(u)", a, [1]))
    assert abs(sampled(profile.V, x) - (np.cos(sampled(a, x)) - 1)).max() <= profile.rho < 1e-3


def test_a_deep_wave_with_many_modes_gets_a_smaller_mesh_that_is_still_within_rho(monkeypatch):
    a, x = typed([[-6 * np.exp(-n * n / 8)] for n in range(9)], "ee"), [circle(999), [0]]
    wave = wave_with("D1^4 u + exp(u) - 1", a, [9])
    plain = Profile(wave)
    monkeypatch.setattr("checker.solitary.profile.MANY", 5)
    sharp = Profile(wave)
    assert sharp.sampling.mesh[0] < plain.sampling.mesh[0]
    assert abs(sampled(sharp.V, x) - np.expm1(sampled(a, x))).max() <= sharp.rho < 1e-3


def piece(text="p u + u'''' + u^2"):
    """On a circle of length 4, with a mesh of 7 by 3 cells. The tails are said to be 1/n along x, and 5/n along τ."""
    profile = Profile(wave_with(text, typed([[0.5, -0.25], [-0.25, 0.125]], "ee"), [2], span=SPAN))
    profile.sampling = Sampling(profile.strips, (7, 3), 64)
    profile.strips.tail = lambda f, axis, n: arb((1, 5)[axis]) / n
    return profile


@pytest.mark.parametrize("text", ["p u + u'''' + u^2", "3 u - p u + u'''' + u^2"])
def test_the_residual_of_a_piece_bounds_each_coefficient_at_every_tau(text):
    """The sum of the moduli of the Chebyshev coefficients of 𝓛ū + G(ū), over the lower of the two λ."""
    profile, x, tau = piece(text), circle(16), circle(16)
    u, n = sampled(profile.a, [x, tau]), np.arange(7)[:, None]
    constant = 1.5 + np.cos(tau) * (0.5 if text.startswith("p") else -0.5)
    F = constant * u + (np.pi / 2) ** 4 * (u - u.mean(axis=0)) + u * u
    coefficients = np.cos(n * x) @ F @ np.cos(np.arange(-2, 3) * tau[:, None]) / F.size
    true = abs(coefficients).sum(axis=1, keepdims=True) / (1 + (n * np.pi / 2) ** 4)
    assert np.allclose(profile.residual.c.astype(float), true)


def test_the_modes_that_the_mesh_loses_are_high_but_for_a_further_tail():
    """On 7 cells, the modes 7 to 10 fall on the modes from 4 on. The symbol has the degree 4."""
    (whole, t), (rest, zero) = piece().errors(0, 7)
    assert close([whole, t, rest], [2 / 7, (4 * np.pi / 2) ** 4, 1 / 11]) and zero == 0
    with ctx.workprec(300):
        assert t <= (2 * arb.pi()) ** 4


def test_each_norm_of_the_residual_has_every_lost_part():
    """A part has a bound in L², and begins at some t. Those along x are interpolated along τ as well."""
    profile, t, lebesgue = piece(), (2 * np.pi) ** 4, 3 + np.log(3)
    high, low = 2 * lebesgue * 2 / 7, 2 * (lebesgue / 11 + 2 * 5 / 3)
    profile.residual = typed([[0.25], [0.5]], "ee")
    norm, second = 2 * np.sqrt(0.25**2 + 2 * 0.5**2), 2 * np.sqrt(2) * 0.5 * (np.pi / 2) ** 2
    l_min, omega, q = float(profile.l_min), float(profile.omega(0)), profile.wave.q
    assert close(profile.z, norm + high / (1 + t) + low / l_min)
    assert close(profile.z_second(0), second + omega * (high + low))
    assert close(profile.z_first(0), np.sqrt(float(profile.z * profile.z_second(0))))
    far, near = (
        max(float(x.kappa_beyond(arb(s), q, arb(l_min))) for x in profile.wave.symbols) for s in (t, 0)
    )
    assert close(profile.zeta, 1.25 + high * far + low * near)


@pytest.mark.parametrize("order", [1, -1])
def test_omega_t_and_zeta_are_those_of_the_worse_end(order):
    """On 4 cells with q = 1, the lost modes begin at ξ = 2."""
    ends = [
        Given(degrees=[1], omega=lambda *_: arb(5), kappa_beyond=lambda *_: arb(7)),
        Given(degrees=[2], omega=lambda *_: arb(3), kappa_beyond=lambda *_: arb(2)),
    ]
    profile = object.__new__(Profile)
    profile.wave, profile.G, profile.l_min = (
        Given(symbols=ends[::order], q=[arb(1)], dimension=1),
        None,
        arb(1),
    )
    profile.strips = Given(tail=lambda *_: arb(1))
    profile.lost, profile.residual = [(arb(10), arb(0))], typed([[1]], "ee")
    assert (profile.omega(0), profile.errors(0, 4)[0][1], profile.zeta) == (5, 2**2, 1 + 10 * 7)


def test_the_least_eigenvalue_from_a_t_on_holds_at_both_ends():
    """At the end p = 2 the symbol is ξ⁴ − 2ξ² + 2, which is least at t = 1."""
    profile = Profile(wave_with("2 u + p u'' + u'''' + u^2", COSINE, [2], span=SPAN))
    for t in (0, 1, 9, 25, 49, 400):
        true = t - 2 * np.sqrt(t) + 2 if t > 1 else 1
        assert 0.99 * (true if t > 40 else 1) <= profile.lowest(arb(t)) <= true + 1e-9
    assert profile.omega(0) >= np.sqrt(2) / (4 - 2 * np.sqrt(2))


def test_the_row_of_an_equation_has_its_orders_and_the_slope_within_the_radius():
    """|ū| ≤ 2, so S is 4, and G″ is 2."""
    (row,) = Profile(wave_with("9 u + u'' + D1^4 u + u^2", COSINE, [1])).rows(arb(0.5))
    assert dict(row.operator) == {(0,): 9, (2,): 1, (4,): 1} and close(row.slope, 4 + 2 * 0.5, 0.02)


@pytest.mark.parametrize(
    ("text", "box"), [("1/(99 + u)", None), ("u - 2", [(Fraction("0.44"), Fraction("0.45"))])]
)
def test_strips_are_sharpened_only_for_an_entire_function_without_a_background(text, box, monkeypatch):
    """The sharpened strip holds ū alone, and is no region on which an atom was tried."""
    monkeypatch.setattr("checker.solitary.profile.MANY", 0)
    monkeypatch.setattr("checker.solitary.sampling.Strips.sharpen", lambda *_: pytest.fail("sharpened"))
    wave = wave_with("D1^4 u + exp(u) + " + text, typed([[-9], [-1]], "ee"), [9])
    equation = wave.equation if box is None else wave.equation.tending_to(box)
    assert Profile(replace(wave, equation=equation), offset=3).offset == 3


def test_a_better_profile_keeps_the_stored_wave():
    stored, wave = (wave_with("u - u'' + u^2", COSINE, [L]) for L in (1, 2))
    assert Profile(wave, stored).stored is stored
