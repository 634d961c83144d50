"""Section 4.3: the bound on G″ near ā, for the whole class of nonlinearities."""

from fractions import Fraction

import numpy as np
from flint import arb
from hypothesis import given
from hypothesis import strategies as st
from strategies import (
    box,
    each_dimension,
    float_weights,
    generators,
    nonlinearities,
    rates,
    series,
    true_coefficients,
)

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.nonlinearity import Atom, Nonlinearity
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.enclosures.expansion import expand


@each_dimension
@given(generators, nonlinearities, st.sampled_from([0.0, 0.3]))
def test_the_bound_holds_on_the_ball_and_is_the_documented_one(d, random, G, r):
    a, nu = series(random, (1,) * d), rates(random, d, 1, 1.1)
    top = (24, 20, 14)[d - 1]
    sampling = Sampling((top,) * d, (top + 1,) * d, (Fraction(3),) * d)
    bound = float(expand(G, Ball.exact(a), sampling, nu).curvature(arb(r)))

    def norm(x):
        return (abs(x) * float_weights(nu, x.shape)).sum()

    w = random.standard_normal(np.add(box(random, d, 1, 1), 1))
    second = G.derivative.derivative
    assert norm(true_coefficients(second, a + r * w / norm(w))) <= bound * (1 + 1e-9)

    formula = 0
    for t, k in second.exponential_sum:
        parts = (Nonlinearity.of([(Atom(0, t.rate, t.turn, sine), Fraction(1))]) for sine in (False, True))
        wave = sum(norm(true_coefficients(part, a)) for part in parts if not part.is_zero)
        formula += abs(k) * (norm(a) + r) ** t.power * wave * np.exp(float(abs(t.rate) + t.turn) * r)
    assert formula * (1 - 1e-8) <= bound <= formula * 1.2
