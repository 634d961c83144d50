"""The space ℓ¹_ν of periodic.md, with the weights ω_n = γ_n ν^n: its norms, and geometric tails."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import prod

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE, Parity, padded
from bridgewaves.balls.rounding import Array, outer, rigorous, weighted_sum
from bridgewaves.balls.transform import multiplicities
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.enclosures.boxes import Box, Rates, shape_of
from bridgewaves.runtime.errors import require


@lru_cache(maxsize=128)
@rigorous()
def axis_powers(base: Fraction, top: int) -> Array:
    """Bound base^n above, for 0 ≤ n ≤ top."""
    return np.ones(top + 1) if base == 1 else Ball.powers(to_arb(base), top + 1).upper()


def powers(bases: Rates, box: Box) -> Array:
    """Bound Π bases_i^n_i above, for n in the box."""
    return outer(axis_powers(base, top) for base, top in zip(bases, box, strict=True))


def inverses(rates: Rates) -> Rates:
    """Return 1/rate for each axis."""
    return tuple(1 / rate for rate in rates)


def weights(nu: Rates, box: Box) -> Array:
    """Bound ω_n = γ_n ν^n above."""
    return multiplicities(shape_of(box)) * powers(nu, box)


def inverse_weights(nu: Rates, box: Box) -> Array:
    """Bound 1/ω_n above. Dividing by γ_n is exact, since no upper bound is below TINY."""
    return powers(inverses(nu), box) / multiplicities(shape_of(box))


def norm(a: Ball, nu: Rates) -> arb:
    """Bound ‖a‖_ν = Σ ω_n |a_n| above."""
    factors = [multiplicities([n]) * axis_powers(x, n - 1) for x, n in zip(nu, a.shape, strict=True)]
    return weighted_sum(a.magnitude(), factors)


def difference(a: Ball, b: Ball) -> Ball:
    """Enclose a − b, for sequences on any two boxes."""
    shape = tuple(np.maximum(a.shape, b.shape))
    return a.resized(shape) - b.resized(shape)


def geometric_tail(xi: Sequence[arb], box: Box, parity: Parity = ()) -> arb:
    """Enclose the sum of γ_j xi^n over the indices j whose n is outside the box (Lemma 3.4 of periodic.md).

    It needs 0 ≤ xi < 1. Along an axis without symmetry, each n > 0 has two indices.
    The indices are sorted by the first axis on which they leave the box, so nothing cancels.
    """
    require(all(x >= 0 and x < 1 for x in xi), "0 <= xi < 1")
    masses = [4 if kind == NONE else 2 for kind in padded(parity, len(xi))]
    whole = [1 + mass * x / (1 - x) for x, mass in zip(xi, masses)]
    beyond = [mass * x ** (n + 1) / (1 - x) for x, mass, n in zip(xi, masses, box, strict=True)]
    inside = [total - rest for total, rest in zip(whole, beyond)]
    return sum((prod(inside[:i]) * beyond[i] * prod(whole[i + 1 :]) for i in range(len(xi))), arb(0))
