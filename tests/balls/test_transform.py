import math
from fractions import Fraction

import numpy as np
import pytest
from flint import arb, fmpq
from hypothesis import given
from hypothesis import strategies as st
from naive import multiplicity, real
from strategies import (
    U,
    assert_contains,
    assert_formula,
    box,
    direct_convolution,
    each_dimension,
    fractions,
    generators,
    member,
)

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.elementwise import apply
from bridgewaves.balls.rounding import OutOfRange
from bridgewaves.balls.tables import contract, cosine_table
from bridgewaves.balls.transform import (
    analyze,
    combine,
    convolve,
    convolve_each,
    multiples,
    synthesize,
    values_at,
)
from bridgewaves.problem.problem import Problem

scales = st.sampled_from([1.0, 1e-130, 1e-318, 1e200])


@given(generators, st.sampled_from([1, 7, 64, 10**6]))
def test_a_table_is_split_as_documented(random, denominator):
    numerators = random.integers(-(10**7), 10**7, (6, 7))
    for k, head, tail in zip(numerators.flat, *(x.flat for x in cosine_table(numerators, denominator))):
        assert head * 2**20 % 1 == 0 and abs(head) <= 1 and abs(tail) <= 2**-20
        assert abs(arb.cos_pi_fmpq(fmpq(int(k), denominator)) - float(head) - float(tail)) <= 2**-73


@given(generators, st.sampled_from([1, 2, 15, 16, 300]), scales, st.sampled_from([0, 1e-17]), st.booleans())
def test_a_contraction_holds_the_exact_product_with_the_documented_radius(random, n, scale, width, aligned):
    mid = scale * (random.uniform(0.9, 1, (n, 2)) if aligned else random.standard_normal((n, 2)))
    x = Ball(mid, width * abs(mid))
    head, tail = cosine_table(random.integers(0, 20 if aligned else 2000, (n, 3)), 1000)
    result = contract(x, (head, tail))
    table = fractions(head) + fractions(tail) + random.choice([-1, 1], head.shape).astype(object) * U / 2**20
    assert_contains(result, member(random, x).T @ table)

    for j, column in enumerate(fractions(mid).T):
        quantum = Fraction(2) ** max(math.frexp(abs(mid[:, j]).max())[1] - 33 + n.bit_length(), -400)
        low, total = sum(abs(v - round(v / quantum) * quantum) for v in column), abs(column).sum()
        shared = fractions(x.rad[:, j]).sum() + (n + 2) * U * (low + total / 2**20) + total / 2**73
        assert_formula(result.rad[j], shared + U * abs(fractions(result.mid[j])))


def test_cancellation_costs_no_factor_of_n():
    values = synthesize(Ball.exact(np.r_[np.zeros(5), 0.5]), [2000])
    assert analyze(values, [9]).rad.max() < 3e-16


@each_dimension
@given(generators, scales)
def test_synthesis_against_arb(d, random, scale):
    top, mesh = box(random, d, 0, 3), box(random, d, 1, 3)
    a, sines = (
        scale * random.standard_normal(np.add(top, 1)),
        np.flatnonzero(random.integers(0, 2, d)).tolist(),
    )
    values = synthesize(Ball.exact(a), mesh, tuple(int(axis in sines) for axis in range(d)))
    for k in np.ndindex(values.shape):
        true = arb(0)
        for n in np.ndindex(a.shape):
            angles = [fmpq(i * j, m) for i, j, m in zip(n, k, mesh)]
            factors = [(arb.sin_pi_fmpq if i in sines else arb.cos_pi_fmpq)(x) for i, x in enumerate(angles)]
            true += multiplicity(n) * real(a[n]) * math.prod(factors)
        assert abs(true - float(values.mid[k])) <= float(values.rad[k]) <= 1e-14 * abs(a).sum() + 1e-130


@each_dimension
@given(generators)
def test_analysis_inverts_synthesis(d, random):
    top = box(random, d)
    a = random.standard_normal(np.add(top, 1))
    back = analyze(synthesize(Ball.exact(a), np.add(top, box(random, d)).tolist()), top)
    assert_contains(back, fractions(a))
    assert back.rad.max() < 1e-13


@each_dimension
@given(generators, st.sampled_from([0, 1e-3]))
def test_convolution_against_exact_sums(d, random, width):
    x, y = (Ball.exact(random.standard_normal(np.add(box(random, d, 0, 5 - d), 1))) for _ in "xy")
    x, top = Ball(x.mid, width * abs(x.mid)), box(random, d, 0, 8 // d)
    result = convolve(x, y, top)
    assert_contains(result, direct_convolution(member(random, x), fractions(y.mid), top))
    assert result.rad.max() <= (width + 1e-14) * 4**d * abs(x.mid).sum() * abs(y.mid).sum()


def test_batches_change_nothing(monkeypatch):
    a = Ball(*abs(np.random.default_rng(0).standard_normal((2, 5, 300, 3))) * [[[[1]]], [[[1e-9]]]])

    def results():
        smooth = apply(Problem.of(c=1, q=[1]).nonlinearity, a)
        return [synthesize(a, [6]), combine(a, map(arb, (1, 2, 3))), smooth]

    whole = results()
    monkeypatch.setattr("bridgewaves.balls.ball.CACHED", 7)
    for x, y in zip(whole, results()):
        assert np.allclose(x.mid, y.mid, 0, 1e-14) and np.allclose(x.rad, y.rad, 1e-12, 0)


def test_overflow_is_refused():
    with pytest.raises(OutOfRange):
        synthesize(Ball.exact(np.full(4, 8e307)), [4])


@given(generators, st.sampled_from([3, 1000, 2**30 - 1]), st.booleans())
def test_values_at_any_rational_points_for_every_series_in_the_ball(random, denominator, sine):
    a = Ball(random.standard_normal((40, 2)), 1e-12 * random.random((40, 2)))
    numerators, exact = random.integers(1 - 2**30, 2**30, 3), member(random, a)
    values = values_at(a, [(numerators, denominator)], (int(sine),))
    wave = arb.sin_pi_fmpq if sine else arb.cos_pi_fmpq
    for j, k in np.ndindex(2, 3):
        angles = (fmpq(n * int(numerators[k]), denominator) for n in range(40))
        true = sum(multiplicity([n]) * real(exact[n, j]) * wave(x) for n, x in enumerate(angles))
        assert abs(true - float(values.mid[j, k])) <= float(values.rad[j, k]) < 1e-10


@pytest.mark.parametrize(("numerator", "denominator"), [(2**30, 3), (-(2**30), 3), (-(2**63), 3), (1, 2**30)])
def test_angles_that_could_overflow_an_integer_are_refused(numerator, denominator):
    with pytest.raises(OutOfRange):
        values_at(Ball.exact(np.ones(3)), [(np.array([numerator]), denominator)])


@given(generators, st.lists(st.fractions(-9, 9, max_denominator=99), min_size=1, max_size=7), scales)
def test_a_combination_counts_each_mode_but_the_first_twice(random, factors, scale):
    a = scale * random.standard_normal((3, len(factors)))
    result = combine(Ball.exact(a), map(real, factors))
    assert_contains(result, fractions(a) @ [multiplicity([k]) * x for k, x in enumerate(factors)])
    assert result.rad.max() <= 1e-13 * abs(a).sum() + 1e-140


@pytest.mark.parametrize("top", [3, 200])
def test_the_products_with_many_series_are_those_with_each(top):
    random, box, parities = np.random.default_rng(0), (top, 2 * top), ((0, 1), (2, 0))
    x, *others = (Ball(a, abs(a) / 1e9) for a in random.standard_normal((3, 5, 2)))
    found = list(convolve_each(x, others, box, parities))
    for product, y in zip(found, others, strict=True):
        alone = convolve(x, y, box, parities)
        assert np.allclose(product.mid, alone.mid, 0, 1e-13) and np.allclose(product.rad, alone.rad, 1e-5, 0)


def test_many_series_of_different_shapes_are_refused():
    x, y = Ball.exact(np.ones(2)), Ball.exact(np.ones(3))
    with pytest.raises(ValueError, match="one shape"):
        next(convolve_each(x, [x, y], [2**19]))


def test_the_multiples_of_an_angle():
    numbers = np.array([0, 1, 9, 10, 57, 99])
    cos, sin = multiples(arb(3) / 7, numbers)
    for i, n in enumerate(numbers.tolist()):
        angle = arb(3 * n) / 7
        assert cos[i].to_arb().contains(angle.cos()) and sin[i].to_arb().contains(angle.sin())
    assert max(cos.rad.max(), sin.rad.max()) < 1e-15
