"""The inequalities of Theorems A and N, on numbers that are chosen so that every term matters."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace as Given

import numpy as np
import pytest
from checker.common.outcomes import Refused
from checker.solitary import contraction as theorem
from checker.solitary.existence import Solution
from flint import arb, ctx
from second import close, kdv, made, solution_of, typed, wave_of, wave_with

NUMBERS = {"S": 3, "z": 1e-4, "l_min": 0.8, "kappa": 0.7, "offset": 1e-3, "eta": 2e-3, "eta_2": 3e-3, "g": 2}
NUMBERS |= {"level": 0.5, "gap": 0.4, "off_slice": 2e-4, "radius": 1}
LINES = [(0.002, 0.1, 0.3, 2, 1.5), (0.003, 0.2, 0.1, 3, 2.5)]
"""ε, E, N and P of each line, and the weighted norm of the tangents."""


def solution_with(lines=LINES, free=(0,), a=None, **changes):
    """Within s of the range of ū, G″ is at most 4 s. `crossings` has the radii at which Lemma N2 was checked."""
    n = Given(**{name: arb(x) for name, x in (NUMBERS | changes).items()})
    lines, crossings = [list(map(arb, line)) for line in lines], []
    profile = Given(S=n.S, z=n.z, l_min=n.l_min, kappa=n.kappa, offset=n.offset, a=a, g=lambda s: 4 * s)
    known = Given(wave=Given(free=free, shown=[a]), profile=profile, eta=n.eta, eta_2=n.eta_2, g=n.g)
    known.reach, known.g_within = n.radius, lambda _: n.g
    known.lines = [Given(axis=i, epsilon=epsilon, E=E, N=N) for i, (epsilon, E, N, *_) in enumerate(lines)]
    known.P = {i: line[3] for i, line in enumerate(lines)}
    known.slice = Given(gap=lambda _: n.gap, weighted=lambda i: lines[i][4], projected=lambda _: n.off_slice)
    known.slice.check_crossing, known.crossings = crossings.append, crossings
    return Solution(known, n.level)


def contraction(Y, Z, W, **changes):
    """On a torus, with β = 2 and Q = 1. So Z is η, and W is κ."""
    numbers = {"S": 1, "gap": 1, "l_min": 1, "g": 0.5, "z": Y / 2, "eta": Z, "eta_2": 0, "kappa": W}
    return solution_with([], (), **numbers | {"offset": 0, "radius": 9} | changes)


@pytest.mark.parametrize(("free", "sigma"), [((0,), 0.5), ((), 0)])
def test_the_bounds_are_those_of_the_theorem(free, sigma):
    u, n = solution_with(free=free), Given(**NUMBERS)
    epsilon, E, N, P, weighted = np.transpose(LINES)
    S, P = n.S + sigma, P + sigma * weighted
    beta_0, delta = 1 + S / n.gap, epsilon @ P
    beta = beta_0 * (1 + delta) / (1 - beta_0 * delta)
    Y = beta * (S * n.z + (epsilon * E * P) @ N + n.g * n.eta * n.eta_2 + sigma * n.off_slice)
    assert close([u.delta, u.beta_0, u.beta, u.Y], [delta, beta_0, beta, Y])

    Q = beta * n.g / n.l_min
    r = np.roots([Q * n.kappa / 2, Q * n.eta - 1, Y]).min()
    r_inf = n.kappa * r + n.eta
    assert r <= u.r and close([u.r, u.r_inf, u.mu], [r, r_inf, n.g * r_inf], 1e-5)
    assert close([u.radius, *u.known.crossings], [r_inf + n.offset] * 2, 1e-5) and u.known.crossings

    resolvent = ((1 + 2 * delta) / n.gap + 1 / n.l_min) / (1 - (beta_0 + 1) * delta)
    assert close([u.resolvent, u.inverse], [resolvent, 1 / (1 / resolvent - n.g * r_inf)], 1e-5)


def with_delta(delta):
    """β₀ = 3 and l_min = 1/2."""
    return solution_with([(delta, 0, 0, 1, 0)], (), S=1, gap=0.5, l_min=0.5)


@pytest.mark.parametrize("delta", [0.24, 0.25, 0.3])
def test_the_resolvent_is_that_of_lemma_10_where_the_direct_bound_is_worse_or_fails(delta):
    assert close(with_delta(delta).resolvent, 3 * (1 + delta) / (1 - 3 * delta) / 0.5)


def test_on_a_torus_the_resolvent_is_1_over_the_gap():
    assert solution_with([], (), gap=0.25).resolvent == 4


def test_a_gap_of_0_is_refused():
    with pytest.raises(Refused, match="too far from the kernel"):
        assert solution_with(gap=0).gap


def test_the_images_may_not_use_up_the_inverse():
    with pytest.raises(Refused, match="β₀ δ < 1"):
        assert solution_with([(0.25, 0, 0, 1, 0)], (), S=3, gap=1).beta


def test_there_is_a_radius_up_to_the_double_root_and_none_beyond():
    """For Z = 1/2 and W = 1 it is r = 1/2, at Y = 1/8."""
    assert 0.49 < contraction(0.125 - 1e-6, 0.5, 1).r < 0.5
    with pytest.raises(Refused, match="for every r"):
        assert contraction(0.125 + 1e-6, 0.5, 1).r


@pytest.mark.parametrize(("Y", "Z"), [(0, 0.5), (0.01, 2)])
def test_a_radius_that_is_not_positive_is_refused(Y, Z):
    with pytest.raises(Refused, match="for every r"):
        assert contraction(Y, Z, 1).r


def test_a_ball_that_is_mapped_into_itself_is_refused_if_the_map_does_not_contract():
    """The proposal is k times the least root. Here that is the vertex of the parabola, at which Z + W r = 1."""
    with ctx.workprec(300):
        k = contraction(1, 0, 0).r
        with pytest.raises(Refused, match=r"Z \+ W r < 1"):
            assert contraction((2 * k - 1) / 8, 1 - k / 2, 1).r


def test_the_ball_must_lie_where_g_holds():
    """With κ = 0 its radius is η. The offset comes on top."""
    assert contraction(0.01, 0.25, 0, offset=0.5, radius=0.26).radius == 0.75
    with pytest.raises(Refused, match="stored radius"):
        assert contraction(0.01, 0.25, 0, radius=0.25).r
    with pytest.raises(Refused, match="stored radius"):
        assert contraction(0.1, 0, 1, radius=0.1).r


def test_uniqueness_needs_a_contraction_between_the_solution_and_any_other_within_the_distance():
    """The resolvent is 1, so 4 s (s + r_∞)/2 < 1 is needed. The ball about a better series is larger by the offset."""
    u = contraction(0.01, 0.5 - 2**-9, 0, offset=0.125)
    assert u.is_unique_within(arb(0.375)) and not u.is_unique_within(arb(0.376))
    assert not contraction(0.01, 0.5, 0).is_unique_within(arb(0))


@pytest.mark.parametrize(
    ("parity", "place", "axes"),
    [
        ("eee", (0, 0), set()),
        ("eee", (1, 0), {0}),
        ("eee", (0, 2), {1}),
        ("eee", (2, 2), {0, 1}),
        ("nee", (1, 0), set()),
        ("nee", (0, 0), {0}),
        ("ene", (1, 1), {0}),
    ],
)
def test_a_wave_varies_along_the_axes_of_a_mode_that_exceeds_the_radius(parity, place, axes):
    """Along an axis without symmetry, the constant mode is in the middle."""
    c = np.full((3, 3, 1), 0.25)
    c[place] = -0.26
    assert contraction(0.01, 0.25, 0, a=typed(c, parity)).varying == axes


def test_the_defect_has_the_images_of_every_line(monkeypatch):
    lines = {0: Given(axis=0, D=1, epsilon=2, N=3), 2: Given(axis=2, D=10, epsilon=20, N=30)}
    monkeypatch.setattr(theorem, "line_of", lambda profile, axis, rate: lines[axis])
    monkeypatch.setattr(theorem, "potential_size", lambda profile, line, eta: (line.axis, eta))
    wave = Given(rates={0: 1, 2: 1}, radius=arb(7))
    known = theorem.Approximation(Given(wave=wave, stored=wave, zeta=100, z=1000, g=lambda s: 2 * s))
    assert (known.eta, known.eta_2, known.P, known.g) == (111, 1606, {0: (0, 111), 2: (2, 111)}, 14)
    assert (known.g_within(known.reach), known.g_within(arb(9))) == (14, 18)


def test_a_constant_solution_is_not_a_wave():
    with pytest.raises(Refused, match="may contain a constant"):
        solution_of(wave_with("u - u'' - u^2", typed([[1], [1e-9]], "ee"), [1]))


def test_the_level_of_a_piece_stays_below_the_symbol():
    """2 cos x / √3 nearly solves the equation, as the cube's third mode is divided by a large λ."""
    a, span = typed([[0, 0], [3**-0.5, 0]], "ee"), (Fraction(1), Fraction(100_001, 100_000))
    wave = wave_with("p u + 100 (1 + D1^2)^2 u - u^3", a, [np.pi], span=span, radius=0.01)
    u = solution_of(replace(wave, gap=50.0, radius_max=arb(5)))
    assert u.known.profile.a is a and 0 < u.level < 1 and u.radius < 0.01


def test_a_series_whose_residual_would_exceed_the_radius_is_improved():
    u = solution_of(wave_of(made("u_xx - u + u^2", kdv, 20, 20, radius="0.002")))
    assert u.known.profile.offset > 0 and u.radius < 0.002


@pytest.mark.parametrize(("radius_max", "share"), [(0.1, 0.5), (0.24, 0.7), (5, 0.9)])
def test_the_level_is_the_lowest_that_gives_uniqueness(radius_max, share):
    """The radius of uniqueness is about 1/(1/Γ + 1), and the stored gap is 1/2."""
    wave = wave_of(made("u_xx - u + u^2", kdv, 16, 40, radius="0.05"))
    assert solution_of(replace(wave, radius_max=arb(radius_max))).level == share / 2
