"""The transform of a long axis, against sums that Arb computes term by term."""

import math
from fractions import Fraction

import numpy as np
import pytest
from flint import acb, arb, fmpq
from hypothesis import given
from hypothesis import strategies as st
from strategies import U, assert_formula, generators

from bridgewaves.balls import fft
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD, modes, shape_in, sines
from bridgewaves.balls.roots import QUANTUM, ROOT_ERROR, Split, roots, step_error
from bridgewaves.balls.rounding import OutOfRange
from bridgewaves.balls.tables import basis_table, contract
from bridgewaves.balls.transform import (
    analyze,
    convolve,
    is_long,
    multiplicities,
    nodes,
    plain_synthesis,
    synthesize,
    values_at,
)

each_kind = pytest.mark.parametrize("kind", [EVEN, ODD, NONE])


def root(numerator, denominator):
    sin, cos = arb.sin_cos_pi_fmpq(fmpq(int(numerator), denominator))
    return acb(cos, sin)


def number(x):
    return acb(complex(x.high)) + acb(complex(x.low))


def is_split_at(x, quantum):
    parts = np.array([x.high.real, x.high.imag])
    return (parts % quantum == 0).all() and (abs(x.low) <= quantum).all()


def complex_normal(random, *shape):
    return random.standard_normal(shape) + 1j * random.standard_normal(shape)


def exact_sum(x, numerator, denominator):
    return sum(acb(complex(term)) * root(n * int(numerator), denominator) for n, term in enumerate(x))


def step(length, count):
    """The error of a step, as rounding.md has it."""
    return Fraction(9, 8) * (Fraction(1, 2**67) + (3 * length + 7) * U * (2**12 + count) / 2**32)


@pytest.mark.parametrize("denominator", [1, 7, 128, 129, 40_000, 2**30 - 1])
def test_roots_have_the_promised_form_and_accuracy(denominator):
    numerators = np.r_[np.random.default_rng(0).integers(-(2**50), 2**50, 40), -1, 0]
    found = roots(numerators, denominator)
    assert is_split_at(found, 2.0**-20)
    assert all(
        abs(number(found[i]) - root(k, denominator)) < ROOT_ERROR / 8 for i, k in enumerate(numerators)
    )


def test_a_denominator_of_more_than_four_digits_is_refused():
    with pytest.raises(OutOfRange):
        roots(np.arange(2), 2**30)


@given(generators, st.sampled_from([1, 5, 64]))
def test_a_product_with_roots_is_within_the_error_of_a_step(random, length):
    terms, numerators = complex_normal(random, length, 1), random.integers(0, 2000, (1, length))
    x = Split.of(terms / abs(terms).sum(), 0.0)
    found = roots(numerators, 1000) @ x
    true = sum(number(x[j, 0]) * root(numerators[0, j], 1000) for j in range(length))
    assert is_split_at(x, QUANTUM) and is_split_at(found, QUANTUM)
    assert abs(number(found[0, 0]) - true) < step_error(length, length)


def test_the_error_of_a_step_is_the_documented_one():
    for length, count in [(1, 1), (64, 2**12), (3, 2**26)]:
        assert_formula(step_error(length, count), step(length, count))
    with pytest.raises(OutOfRange):
        step_error(1, 2**26 + 1)


@given(st.integers(1, 10**6))
def test_the_radices_multiply_to_the_length(length):
    assert math.prod(fft.radices(length)) == length


def test_a_fast_length_is_the_next_with_small_factors():
    assert [fft.fast_length(n) for n in (1, 7, 11, 97, 1025, 4096)] == [1, 8, 12, 100, 1080, 4096]


@pytest.mark.parametrize(
    ("size", "count", "denominator", "steps"),
    [
        (300, 300, 300, [(60, 600), (1, 10), (10, 10), (1, 1)]),
        (700, 700, 67 * 6, [(12, 804), (1, 67), (67, 67), (1, 1)]),
        (900, 9000, 2**13, [(64, 2**14), (1, 256), (64, 256), (1, 4), (4, 4), (1, 1)]),
        (300, 5, 2**29 - 3, [(18, 324), (18, 18)]),
        (256, 700, 11, [(16, 256), (16, 16)]),
    ],
    ids=["two stages", "a large prime", "three stages", "a few points", "more terms than points"],
)
@pytest.mark.parametrize("scale", [1.0, 2.0**-1040, 2.0**900])
def test_the_sums_are_within_the_documented_bound(size, count, denominator, steps, scale):
    random = np.random.default_rng(size)
    x, numerators = complex_normal(random, size, 2) * [scale, 1], random.integers(-(2**29), 2**29, count)
    sums, errors = fft.exponential_sums(x, numerators, denominator)
    for i in (0, -1):
        miss, y = exact_sum(x[:, 0], numerators[i], denominator) - complex(sums[i, 0]), sums[i, 0]
        assert abs(miss.real) <= errors[0] + abs(y.real) / 2**53
        assert abs(miss.imag) <= errors[0] + abs(y.imag) / 2**53
    total = abs(x[:, 1].real).sum() + abs(x[:, 1].imag).sum()
    assert_formula(errors[1], 2 ** math.ceil(math.log2(total)) * sum(step(*x) for x in steps))


def test_sums_that_could_overflow_are_refused():
    for size in (6e307, 1e308):
        with pytest.raises(OutOfRange):
            fft.exponential_sums(np.array([[size, 1], [size, 1]], complex), np.arange(2), 2)
    with pytest.raises(OutOfRange):
        fft.exponential_sums(np.ones((2, 1), complex), np.array([2**30]), 2)


@pytest.mark.parametrize("length", [1, 12, 130, 4500])
def test_the_plain_fft_is_within_its_documented_bound(length):
    x = complex_normal(np.random.default_rng(0), length, 1)
    true = acb.dft([acb(complex(z).conjugate()) for z in x[:, 0]])
    misses = [abs(acb(complex(y).conjugate()) - z).upper() ** 2 for y, z in zip(fft.plain_fft(x)[:, 0], true)]
    bound = fft.plain_fft_error(length)
    assert sum(misses).sqrt() < bound * math.sqrt(length) * np.linalg.norm(x)
    formula = sum(math.sqrt(r) * (3 * r + 6) + 9 for r in fft.radices(length))
    assert float(bound) * 2**53 == pytest.approx(formula, rel=1e-9)


def decaying(kind, top, *lines):
    """Coefficients of a peak, with radii."""
    (size,) = shape_in([top], (kind,))
    a = np.random.default_rng(0).uniform(0, 1, (*lines, size)) * np.exp(-30 * modes(size, kind) / top)
    a[..., 0] *= kind != ODD
    return Ball(a.T, 1e-19 * a.T)


@each_kind
@pytest.mark.parametrize("mesh", [720, 709], ids=["small factors", "prime"])
def test_a_long_synthesis_holds_the_exact_values_and_is_as_sharp_as_a_table(kind, mesh):
    a, k = decaying(kind, 500, 2), nodes(mesh, kind)
    size = a.shape[0]
    assert is_long(size, 2, len(k), mesh)
    found, gamma = synthesize(a, [mesh], (kind,)), multiplicities([size])
    for i in (0, 1, 300, -1):
        waves = [root(n * k[i], mesh) for n in modes(size, kind)]
        basis = [z.imag if is_sine else z.real for z, is_sine in zip(waves, sines(size, kind))]
        highest = sum(g * (m * x + r * abs(x)) for g, m, r, x in zip(gamma, a.mid[:, 1], a.rad[:, 1], basis))
        assert abs(highest - found.mid[1, i]) <= found.rad[1, i]
    by_table = contract(a, basis_table(size, kind, k, mesh), gamma)
    assert (abs(found.mid - by_table.mid) <= found.rad + by_table.rad).all()
    assert (found.rad <= by_table.rad + 0.005 * 2.0**-53 * (gamma @ a.mid)[:, None]).all()


@each_kind
def test_a_long_synthesis_has_the_documented_radius(kind):
    a = decaying(kind, 500)
    found, gamma = synthesize(Ball(a.mid, a.mid * 1e-16), [720], (kind,)), multiplicities(a.shape)
    shared = (found.rad - abs(found.mid) / 2**53) / (gamma @ a.mid * 1e-16)
    assert (shared > 1.0005).all() and (shared < 1.01).all()


@each_kind
@pytest.mark.parametrize("mesh", [720, 709], ids=["small factors", "prime"])
def test_a_long_analysis_inverts_the_synthesis(kind, mesh):
    a = decaying(kind, 500, 3).mid
    a[0, 1:] *= 0
    back = analyze(synthesize(Ball.exact(a), [mesh, 4], (kind, EVEN)), [510, 2], (kind, EVEN))
    assert (abs(back.mid - Ball.exact(a).resized(back.shape).mid) <= back.rad).all()
    assert back.rad.max() < 1e-14


def test_a_long_convolution_of_integers_is_right():
    x, y = np.random.default_rng(0).integers(-9, 10, (2, 1500))
    true = np.convolve(np.r_[x[:0:-1], x], np.r_[y[:0:-1], y])[2998:]
    found = convolve(Ball.exact(x), Ball.exact(y), [2998])
    assert (abs(found.mid - true) <= found.rad).all() and found.rad.max() < 1e-9


def test_a_hundred_thousand_modes_need_no_table():
    """Σ γ_n r^n cos nx is Poisson's kernel, but for a tail of 1e-40."""
    r = 1 - arb(2) ** -10
    a = Ball.powers(r, 100_000)
    for k, mesh in ((np.arange(102_401), 102_400), (np.arange(3), 2**28 + 1)):
        found = values_at(a, [(k, mesh)])
        for i in (0, 2, -1):
            true = (1 - r * r) / (1 - 2 * r * root(k[i], mesh).real + r * r)
            assert abs(true - found.mid[i]) <= found.rad[i] < 1e-12


@each_kind
@pytest.mark.parametrize("top", [5, 500])
def test_a_plain_synthesis_is_close_to_the_enclosure(kind, top):
    a = decaying(kind, top, 2).mid
    found = plain_synthesis(len(a), kind, 720, 2)(a.T, 1)
    assert abs(found - synthesize(Ball.exact(a), [720], (kind,)).mid).max() < 4e-16 * 2 * a.sum(0).max()
