"""Whenever Theorem A applies, however coarse the data, the soliton in closed form is inside every enclosure."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest
from flint import arb
from naive import assert_tight, real
from proof.spectral.closed_forms import (
    SECH2,
    SECH4,
    SOLITONS,
    across,
    between,
    bump,
    piece,
    sampled,
    stretched,
)

import bridgewaves as bw
from bridgewaves.balls.ball import Ball
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.solution import WholeSolution, value
from bridgewaves.runtime.errors import NotProved

PLACES = [F(x) for x in ("0", "0.05", "-0.3", "0.6", "0.9", "1", "-1", "1.000001", "-1.1", "1.5", "2", "-7")]
"""In half widths of the window."""
LIMITS = {"sech2": (6, 13, 0.8), "-sech2": (6, 13, 0.8), "sech": (9, 16, 2), "sech4": (4, 8, 1.2)}
"""The range of windows about the least that works, and about the fewest modes per unit of length that do."""


def holds(ends, exact):
    """Exactly at an end is inside, so the exact value may overlap it by its own rounding."""
    return real(ends[0]) - 1e-30 <= exact <= real(ends[1]) + 1e-30


@pytest.mark.parametrize("name", SOLITONS)
def test_the_closed_forms_solve_their_equations(name):
    patch = SOLITONS[name].patch(40, 400)
    symbol, G, n = patch.problem.symbol, patch.problem.nonlinearity, np.arange(401)
    image = patch.coefficients * sum(float(k) * (n * np.pi / 40) ** (2 * e) for (e,), k in symbol.terms)
    for x in (0, 1, 3):
        assert abs(sampled(image, [x / 40])[0] + G(SOLITONS[name](x))) < 1e-8


def coarse(name, rng):
    """A patch with a window and a truncation that may or may not do, and a few coefficients that are off."""
    soliton, (least, most, density) = SOLITONS[name], LIMITS[name]
    length = between(rng, least, most)
    gal = int(float(length) * density * rng.uniform(1, 2.2))
    a = soliton.coefficients(length, gal)
    a += (
        10 ** rng.uniform(-8, -2.5)
        * rng.normal(size=a.shape)
        * (rng.random(a.shape) < 0.2)
        / (1 + np.arange(gal + 1))
    )
    return soliton.patch(
        length,
        gal,
        a=a,
        alias=int(gal * rng.uniform(1.3, 3)),
        share=rng.uniform(0.4, 0.9),
        rate=soliton.rate * between(rng, 0.7, 0.97),
        gap=soliton.gap * between(rng, 0.5, 0.9),
        jac=int(rng.integers(gal, 2 * gal)),
    )


def check(soliton, patch, radii, a, axis=0):
    """Check every enclosure. Return the shares that are used of the radius, of an enclosure at a point, and of r."""
    L, d, x = patch.window[axis].ratio, patch.problem.dimension, np.linspace(0, 1, 801)
    errors = abs(sampled(a.mid.ravel(), x) - soliton.sampled(x * float(L)))
    shares = [max(errors.max(), abs(float(soliton(L)))) / float(radii.r_min), 0]
    t = (np.arange(1200) + 0.5) / 400
    centre, exact = np.where(t < 1, sampled(a.mid.ravel(), t), 0), soliton.sampled(t * float(L))
    source = sum(
        float(k) * (exact**f.power - centre**f.power) for f, k in patch.problem.nonlinearity.exponential_sum
    )
    volume = np.prod([2 * float(length) for length in patch.window])
    shares.append((volume * (source**2).sum() / 400) ** 0.5 / float(radii.r))
    assert max(shares) <= 1
    for place in PLACES:
        found = value(patch, radii, a, [real(place * L) if i == axis else arb(17.25) for i in range(d)])
        assert found.contains(soliton(place * L)) and found.rad() < 1.0001 * real(radii.r_min)
        shares[1] = max(shares[1], float(abs(found.mid() - soliton(place * L)) / found.rad()))
    whole = WholeSolution.of([patch], radii)
    assert holds(whole.values(dict.fromkeys(range(d), F(0))), soliton(0))
    assert holds(whole.values({axis: F(9, 10)}), soliton(L * 9 / 10))
    assert holds(whole.minimum(), soliton.ends[0]) and holds(whole.maximum(), soliton.ends[1])
    assert all(holds(whole.values({1 - axis: F(1, 3)} if d > 1 else {}), end) for end in soliton.ends)
    assert [whole.depends_on(i) for i in range(d)] == [i == axis for i in range(d)]
    return shares


def sweep(name, attempts, on_strip, seed):
    """Return, for each proof that succeeds, what `check` returns."""
    rng, shares = np.random.default_rng(seed), []
    for attempt in range(attempts):
        patch, axis = coarse(name, rng), attempt % 2 * on_strip
        if on_strip:
            patch = across(patch, between(rng, 2, 2.5), axis)
        try:
            radii = patch.conclude()
        except NotProved:
            continue
        shares.append(check(SOLITONS[name], patch, radii, patch.u.series, axis))
    print(f"{len(shares)} of {attempts} proved; greatest shares used: {np.max(shares or [0], 0)}")
    return shares


@pytest.mark.parametrize("on_strip", [False, True])
def test_a_dozen_coarse_proofs_hold_the_soliton(on_strip):
    proved = [sweep(name, 3, on_strip, seed) for seed, name in enumerate(SOLITONS)]
    assert 3 <= sum(map(len, proved)) <= 10


@pytest.mark.slow
@pytest.mark.parametrize(("on_strip", "attempts"), [(False, 70), (True, 20)])
@pytest.mark.parametrize("name", SOLITONS)
def test_hundreds_of_coarse_proofs_hold_the_soliton(name, on_strip, attempts):
    shares = sweep(name, attempts, on_strip, [*name.encode(), on_strip])
    assert 0.2 < len(shares) / attempts < 0.8
    assert np.max(shares) > 0.02  # so the enclosures are not idle


def through_the_prover(name, length, gal):
    soliton = SOLITONS[name]
    problem, truncation = (
        bw.Problem.of(equation=soliton.equation, L=["inf"]),
        {"window": [length], "gal": [gal]},
    )
    certificate = bw.prove(problem, soliton.coefficients(length, gal), truncation=truncation)
    (patch,), properties = certificate.proof.parts, certificate.properties
    check(soliton, patch, certificate.radii, patch.u.series)
    assert all(holds(certificate.evaluate(x * length), soliton(x * length)) for x in PLACES)
    assert all(
        map(holds, (properties.origin, properties.minimum, properties.maximum), (soliton(0), *soliton.ends))
    )


def test_a_certificate_holds_the_soliton():
    through_the_prover("sech2", 12, 18)


@pytest.mark.slow
def test_coarse_certificates_hold_the_soliton():
    rng, proved = np.random.default_rng(7), 0
    for name, (least, most, density) in [*LIMITS.items()] * 6:
        length = int(rng.integers(least, most + 1))
        with suppress(NotProved):
            through_the_prover(name, length, int(length * density * rng.uniform(1, 2.2)))
            proved += 1
    print(f"{proved} of 24 proved")
    assert 5 < proved < 20


def test_pieces_on_two_windows_hold_the_soliton_at_every_speed():
    patches = [piece(F(1), F(21, 20), 14, 24, 2), piece(F(21, 20), F(11, 10), 16, 26, 2)]
    radii = Contraction.common([patch.conclude() for patch in patches])
    whole = WholeSolution.of(patches, radii)
    for patch in patches:
        low, high = patch.problem.values
        for c in (low, (2 * low + high) / 3, high):
            check(stretched(c), patch, radii, patch.at(c))
    for x in (F(1, 7), F(1, 2)):
        (low, high), ends = whole.values({0: x}), [stretched(c)(14 * x) for c in (F(1), F(11, 10))]
        assert 0 < ends[0] - real(low) < 2 * real(radii.r_min) and 0 < real(high) - ends[1] < 2 * real(
            radii.r_min
        )


def test_a_wide_window_gives_a_sharp_radius():
    patch = SECH4.patch(14, 70)
    radii = patch.conclude()
    check(SECH4, patch, radii, patch.u.series)
    assert radii.r_min < 1e-6


# The rest compares part 3 of the theorem with its formulas, for radii that are made up so that every term shows.

RADII = Contraction.solve(F(1, 100), F(1), F(3), F(1, 200), [F(1, 50), F(1, 25)], F(1))
PLANE = bump(SECH2.equation, (4, 3), (2, 2), 1)
PLANE.coefficients[:] = [[1, 0.125], [0.25, 0]]
"""1 + cos(π x₁/4)/2 + cos(π x₂/3)/4, from 1/4 at the corner to 7/4 at the origin. The rates are 1/2 and 3/5."""


def centre(x, y):
    return 1 + (arb.pi() * real(x) / 4).cos() / 2 + (arb.pi() * real(y) / 3).cos() / 4


def error(x, y):
    first = real(-2).exp() * real(F(x) / 2).cosh() / 50
    return 3 * real(RADII.r) + real("1/200") + first + real("-9/5").exp() * real(F(y) * 3 / 5).cosh() / 25


def changed(patch, a):
    return replace(patch, u=replace(patch.u, coefficients=np.array(a, dtype=float)))


def assert_ends(found, low, high):
    assert_tight(-real(found[0]), -low, 2e-7)
    assert_tight(real(found[1]), high, 2e-7)


@pytest.mark.parametrize(("x", "y"), [(0, 0), (-3, 1), (4, -3)])
def test_a_value_in_the_window(x, y):
    found = value(PLANE, RADII, PLANE.u.series, [arb(x), arb(y)])
    assert abs(found.mid() - centre(x, y)) < 1e-14
    assert_tight(found.rad(), error(x, y))
    ends = WholeSolution.of([PLANE], RADII).values({0: F(abs(x), 4), 1: F(abs(y), 3)})
    assert_ends(ends, centre(x, y) - error(x, y), centre(x, y) + error(x, y))


@pytest.mark.parametrize(("x", "y"), [("4.001", 0), (-6, 1), (1, "-3.5"), (9, 4), (5, 9)])
def test_a_value_outside_the_window(x, y):
    found = value(PLANE, RADII, PLANE.u.series, [real(x), real(y)])
    tails = ((4 - abs(real(x))) / 2).exp() / 100, ((3 - abs(real(y))) * 3 / 5).exp() / 50
    assert found.mid() == 0
    assert_tight(found.rad(), 3 * real(RADII.r) + arb.min(*tails))


def test_a_point_that_may_lie_outside_is_not_taken_to_be_inside():
    assert value(PLANE, RADII, PLANE.u.series, [arb(4, 0.01), arb(0)]).contains(0)


def test_a_value_holds_every_centre_in_a_ball():
    assert value(PLANE, RADII, Ball.within(np.ones((1, 1))), [arb(0), arb(0)]).rad() > 1


@pytest.mark.parametrize("sign", [1, -1])
def test_a_set_that_leaves_the_window_holds_zero(sign):
    whole, r = WholeSolution.of([changed(PLANE, sign * PLANE.coefficients)], RADII), RADII.r_min
    for fixed, top in [({}, F(7, 4)), ({0: F(1)}, F(3, 4)), ({1: F(1)}, F(5, 4))]:
        low, high = sorted(sign * end for end in whole.values(fixed))
        assert low == -r and 0 <= high - top - r < 1e-3


@pytest.mark.parametrize("sign", [1, -1])
def test_the_extrema_on_the_plane_take_in_the_limit_at_infinity(sign):
    whole = WholeSolution.of([changed(PLANE, sign * PLANE.coefficients)], RADII)
    near, far = (sorted(sign * end for end in ends) for ends in [whole.minimum(), whole.maximum()][::sign])
    assert near == [-RADII.r_min, 0]
    assert_ends(far, 1.75 - error(0, 0), 1.75 + real(RADII.r_min))


def test_on_a_torus_zero_is_no_value():
    patch = changed(bump(SECH2.equation, (4, 3), (2, 2), 1, L=[4, 3]), PLANE.coefficients)
    radii = Contraction.solve(F(1, 100), F(1), F(3), F(1, 200), [F(0)] * 2, F(1))
    whole = WholeSolution.of([patch], radii)
    assert_ends(whole.minimum(), 0.25 - real(radii.r_min), 0.25 + real(radii.interior_error))
    assert whole.values({})[0] > 0.2


def test_several_patches_give_the_hull():
    patches = [changed(PLANE, factor * PLANE.coefficients) for factor in (-1, -2)]
    assert_ends(WholeSolution.of(patches, RADII).minimum(), -3.5 - real(RADII.r_min), error(0, 0) - 1.75)


@pytest.mark.parametrize("share", [0.99, 1.01])
def test_a_mode_must_exceed_the_radius_to_show_that_the_wave_varies(share):
    whole = WholeSolution.of([changed(PLANE, [[1, 0], [0, share * RADII.r_min]])], RADII)
    assert whole.depends_on(0) == whole.depends_on(1) == (share > 1)
