"""Section 6: the Taylor polynomial without aliasing, and the algebra's bound on the rest."""

from math import exp, factorial

import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st
from strategies import box, each_dimension, float_weights, generators, rates, series, true_coefficients

from bridgewaves.balls.ball import Ball
from bridgewaves.proof.enclosures.boxes import box_of
from bridgewaves.proof.fourier.power_series import EXPONENTIAL, expand, taylor_polynomial
from bridgewaves.proof.fourier.truncation import Truncation


@each_dimension
@given(generators, st.integers(2, 6))
def test_the_polynomial_is_enclosed_and_the_rest_bounded(d, random, order):
    gal, nu, nu_bar = box(random, d, 1, 2), rates(random, d, 1, 1.1), rates(random, d, 1.2, 1.5)
    a, fft = series(random, gal), tuple((order + 1) * n // 2 + 1 for n in gal)
    expansion = expand(Ball.exact(a), Truncation(gal, gal, gal, fft, gal, gal, gal, nu_bar, nu, order=order))
    size, wide = ((abs(a) * float_weights(x, a.shape)).sum() for x in (nu, nu_bar))
    P = taylor_polynomial(order)
    cases = (
        (expansion.value, EXPONENTIAL, P, 0),
        (expansion.potential, EXPONENTIAL.derivative, P.derivative, 1),
    )
    for b, whole, polynomial, shift in cases:
        part = true_coefficients(polynomial, a)
        enclosure = b.on(box_of(part.shape))
        assert (abs(part - enclosure.mid) <= enclosure.rad + 1e-13).all() and b.near.rad.max() < 1e-12
        rest = true_coefficients(whole, a) - part
        assert (abs(rest) * float_weights(nu, rest.shape)).sum() <= float(b.rest) + 1e-9
        last = order - shift
        assert float(b.rest) == pytest.approx(
            sum(size**k / factorial(k) for k in range(last + 1, 60)), rel=1e-9
        )
        assert float(b.constant) == pytest.approx(
            sum(wide**k / factorial(k) for k in range(2 - shift, last + 1))
        )
    assert float(expansion.curvature(arb(0.5))) == pytest.approx(exp(size + 0.5))
