"""The inequalities of Theorem A: each is checked, and the radii that are found satisfy them narrowly."""

from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest

from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.runtime.errors import NotProved

TINY = F(1, 10**30)
TIGHT = {
    "Y": F(33, 500),
    "Z": F(6, 25),
    "W": F(2),
    "Q": F(4),
    "kappa": F(1, 2),
    "zeta": F(1, 100),
    "edge": (F(2, 100), F(3, 100)),
    "r": F(1, 10),
    "r_min": F(11, 100),
    "r_max": F(1, 4) - TINY,
}
"""Every inequality that may be an equality is one."""


def test_equality_is_enough_where_the_theorem_allows_it():
    assert Contraction(**TIGHT).interior_error == F(6, 100)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"Y": -TINY}, "not negative"),
        ({"zeta": -TINY}, "not negative"),
        ({"edge": (F(0), -TINY)}, "not negative"),
        ({"Q": F(0)}, "positive"),
        ({"kappa": F(0)}, "positive"),
        ({"r": F(0), "Y": F(0)}, "positive"),
        ({"Z": TIGHT["Z"] - TINY}, "Q eta <= Z"),
        ({"Z": F(1)}, "Z < 1"),
        ({"W": TIGHT["W"] - TINY}, "Q kappa <= W"),
        ({"Y": TIGHT["Y"] + TINY}, r"Y \+ Z r"),
        ({"r_min": TIGHT["r_min"] - TINY}, "eta <= radius.min"),
        ({"r_max": TIGHT["r_min"]}, "radius.min < radius.max"),
        ({"r_max": F(1, 4)}, "Q radius.max < 1"),
    ],
)
def test_each_inequality_is_checked_exactly(change, cause):
    with pytest.raises(NotProved, match=cause):
        replace(Contraction(**TIGHT), **change)


def test_the_radii_are_nearly_the_best_and_exist_when_they_can():
    rng, solved = np.random.default_rng(0), 0
    for _ in range(200):
        Y, zeta, first, second, reach = (F(10 ** rng.uniform(-5, -0.5)) for _ in range(5))
        Q, kappa, eta = F(10 ** rng.uniform(0, 2)), F(10 ** rng.uniform(-1, 1)), zeta + first + second
        room = float((1 - Q * eta) ** 2 - 2 * Y * Q * kappa)
        r = 2 * Y / (1 - Q * eta + room**0.5) if Q * eta < 1 and room > 0 else np.inf
        r_min, r_max = kappa * r + eta, min(10 * reach, 1 / Q)
        try:
            found = Contraction.solve(Y, Q, kappa, zeta, [first, second], 10 * reach)
        except NotProved:
            assert r_min > 0.99 * r_max
            continue
        solved += 1
        assert (found.Y, found.Q, found.kappa, found.zeta, found.edge) == (Y, Q, kappa, zeta, (first, second))
        assert r_min <= found.r_min < 1.001 * r_min and 0.999 * r_max < found.r_max <= r_max
    assert 20 < solved < 180


def test_common_radii_take_the_worst_of_each_bound():
    def solve(Y, Q, kappa, zeta, first, second, reach):
        return Contraction.solve(
            F(Y, 10**4), F(Q), F(kappa), F(zeta, 10**4), [F(first, 10**4), F(second, 10**4)], F(reach, 100)
        )

    parts = [solve(1, 3, 1, 5, 2, 7, 9), solve(2, 2, 2, 4, 3, 6, 8)]
    assert Contraction.common(parts) == Contraction.common(parts[::-1]) == solve(2, 3, 2, 5, 3, 7, 8)
