"""Norms, inner products and derivatives of Fourier series on the window, whose periodic problem is `cell`.

On a piece of a branch a series has a last axis, for its Chebyshev coefficients in τ, and every bound holds for all τ.
γ_n is the multiplicity of a mode: 2 to the number of its indices that are not 0.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import prod

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import Parity, box_in, derivative, modes, padded, shape_in
from bridgewaves.balls.rounding import Array, dot
from bridgewaves.balls.transform import combine, multiplicities
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.space import norm


def volume(cell: Problem) -> arb:
    """Enclose the volume of the window."""
    return prod((2 * q.dual().enclosure() for q in cell.q), start=arb(1))


def over_tau(sizes: Array, cell: Problem) -> Array:
    """Bound each coefficient for all τ, from bounds on the moduli of its Chebyshev coefficients."""
    if not cell.is_branch:
        return sizes
    return combine(Ball.exact(sizes), [arb(1)] * sizes.shape[-1]).magnitude()


def euclidean(sizes: Iterable[arb]) -> arb:
    """Bound above the Euclidean norm of a vector, from upper bounds on the moduli of its entries."""
    return sum((x.upper() * x.upper() for x in sizes), arb(0)).sqrt()


def l1(a: Ball) -> arb:
    """Bound Σ γ_n |a_n| above, and with it the series at every point."""
    return norm(a, (Fraction(1),) * len(a.shape))


def mean_square(sizes: Array) -> arb:
    """Bound Σ γ_n sizes_n² above."""
    return dot(sizes * multiplicities(sizes.shape), sizes)


def l2(a: Ball, cell: Problem) -> arb:
    """Bound the L² norm on the window above."""
    return (volume(cell) * mean_square(over_tau(a.magnitude(), cell))).sqrt()


def inner(a: Ball, b: Ball, cell: Problem) -> arb:
    """Enclose the inner product on the window of two series of one class and shape, with no axis for τ."""
    return volume(cell) * (a * b * Ball.exact(multiplicities(a.shape))).total()


def scaled(a: Ball, factor: arb) -> Ball:
    """Enclose the product of a series with a number."""
    return a * Ball.enclosing([factor])[0]


def partial(a: Ball, cell: Problem, axis: int, parity: Parity) -> Ball:
    """Enclose the coefficients of ∂_i of the series. It has the same class if the axis has no symmetry."""
    return scaled(derivative(a, parity, axis)[0], cell.q[axis].enclosure())


def second_derivative(a: Ball, cell: Problem, parity: Parity = ()) -> Ball:
    """Enclose the coefficients of ∂₁² of the series."""
    q, numbers = cell.q[0].enclosure(), modes(a.shape[0], padded(parity, 1)[0]).astype(np.float64)
    return a * (Ball.exact(numbers).square() * Ball.of(-q * q)).along(0, len(a.shape))


def polynomial(b: Enclosure, loss: float) -> tuple[Ball, arb]:
    """Return a trigonometric polynomial with exact coefficients, and a bound on its sup distance from the series b.

    The polynomial is cut as short as a distance of about `loss` allows.
    """
    d = len(b.box)
    sizes = abs(b.near.mid) * multiplicities(b.near.shape)
    masses = (np.cumsum(sizes.sum(tuple({*range(d)} - {i}))[::-1]) for i in range(d))
    needed = [max(int((mass > loss / d).sum()), 1) for mass in masses]  # any box would be sound
    kept = tuple(map(slice, shape_in(box_in(needed, b.parity), b.parity)))
    left_out = b.near.magnitude()
    left_out[kept] = b.near.rad[kept]
    error = l1(Ball.within(left_out)) + b.tail((Fraction(1),) * d, b.box)
    return Ball.exact(b.near.mid[kept]), error
