"""The space ℓ¹_ν: weights, norms and geometric tails."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import prod

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE, Parity, padded
from bridgewaves.balls.rounding import Array, dot, outer, rigorous, uppers
from bridgewaves.balls.transform import multiplicities
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.enclosures.boxes import Box, Rates, box_of, shape_of
from bridgewaves.runtime.errors import require


@lru_cache(maxsize=128)
@rigorous()
def _powers(base: Fraction, top: int) -> Array:
    enclosed = to_arb(base)
    return uppers(enclosed**n for n in range(top + 1))


def powers(bases: Rates, box: Box) -> Array:
    """Bound base^n above, for n in the box."""
    return outer(_powers(base, top) for base, top in zip(bases, box, strict=True))


def inverses(rates: Rates) -> Rates:
    return tuple(1 / rate for rate in rates)


def weights(nu: Rates, box: Box) -> Array:
    """Bound ω_n = γ_n ν^n above."""
    return multiplicities(shape_of(box)) * powers(nu, box)


def inverse_weights(nu: Rates, box: Box) -> Array:
    """Bound 1/ω_n above. Dividing by γ_n is exact, since no upper bound is below TINY."""
    return powers(inverses(nu), box) / multiplicities(shape_of(box))


def norm(a: Ball, nu: Rates) -> arb:
    """Bound ‖a‖_ν above."""
    return dot(a.magnitude(), weights(nu, box_of(a.shape)))


def difference(a: Ball, b: Ball) -> Ball:
    """Enclose a − b, for sequences on any two boxes."""
    shape = tuple(np.maximum(a.shape, b.shape))
    return a.resized(shape) - b.resized(shape)


def geometric_tail(xi: Sequence[arb], box: Box, parity: Parity = ()) -> arb:
    """Enclose f_geo, the sum of γ_j xi^n over the indices j whose n is outside the box (Lemma 3.4). Needs 0 ≤ xi < 1.

    Along an axis without symmetry, each n > 0 has two indices.
    The indices are sorted by the first axis on which they leave the box, so nothing cancels.
    """
    require(all(x >= 0 and x < 1 for x in xi), "0 <= xi < 1")
    masses = [4 if kind == NONE else 2 for kind in padded(parity, len(xi))]
    whole = [1 + mass * x / (1 - x) for x, mass in zip(xi, masses)]
    beyond = [mass * x ** (n + 1) / (1 - x) for x, mass, n in zip(xi, masses, box, strict=True)]
    inside = [total - rest for total, rest in zip(whole, beyond)]
    return sum((prod(inside[:i]) * beyond[i] * prod(whole[i + 1 :]) for i in range(len(xi))), arb(0))
