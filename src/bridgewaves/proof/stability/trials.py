"""The Gram matrix of some trial functions, of their derivatives and of their images (Lemma G5 of growth.md)."""

from collections.abc import Sequence
from functools import reduce
from math import comb

import numpy as np
from flint import arb, arb_mat

from bridgewaves.balls.ball import Ball, resized
from bridgewaves.balls.basis import NONE, Parity, box_in, product_parity, shape_in, spread
from bridgewaves.balls.rounding import Array, exact, gamma, up
from bridgewaves.balls.transform import convolve_each, multiplicities
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.enclosures.linear import eigenvalues
from bridgewaves.proof.spectral.series import mean_square, partial
from bridgewaves.runtime.errors import require


def taper_powers(problem: Problem) -> Box:
    """Return the powers p_i of the taper: the highest power of ξ_i² in the symbol along a line, and 0 along a circle.

    A tapered function is so flat at the edge of the window that 𝓛 may be applied to it as on the torus.
    """
    return tuple(
        max(e[axis] for e, _ in problem.symbol.terms) if axis in problem.unbounded else 0
        for axis in range(problem.dimension)
    )


def taper(powers: Box) -> Ball:
    """Enclose the cosine coefficients of Π (2 + 2 cos x_i)^p_i."""
    factors = (Ball.enclosing(arb(comb(2 * p, p + n)) for n in range(p + 1)) for p in powers)
    return reduce(Ball.__mul__, (factor.along(axis, len(powers)) for axis, factor in enumerate(factors)))


def mean_products(rows: Sequence[Ball]) -> Ball:
    """Enclose the means of the products of some series of one class and shape."""
    mid, rad = np.array([x.mid.ravel() for x in rows]), np.array([x.rad.ravel() for x in rows])
    weights, n = multiplicities(rows[0].shape).ravel(), mid.shape[1]  # powers of 2, so that scaling is exact
    size = abs(mid)
    spoilt = up(up(rad + gamma(n) * size, 2) @ (size * weights).T, n)
    return Ball(mid @ (mid * weights).T, up(spoilt + up(up(size + rad, 2) @ (rad * weights).T, n), 2))


def gram(
    problem: Problem, cell: Problem, V: Ball, classes: tuple[Parity, Parity], factors: Sequence[Array]
) -> arb_mat:
    """Enclose the Gram matrix of [f, ∂₁f, (𝓛 + V)f], where each f is the taper times one of the series `factors`.

    V is a series of the first class. The factors have one shape and the second class, with no symmetry in x₁.
    """
    powers, parity = taper_powers(problem), classes[1]
    require(parity[0] == NONE and product_parity(*classes) == parity, "that ∂₁ and V keep the class")
    factors = [np.array(h, dtype=np.float64) for h in factors]
    require(len({h.shape for h in factors}) == 1, "that the trial functions have one shape")
    box = tuple(n + p for n, p in zip(box_in(factors[0].shape, parity), powers, strict=True))
    whole = [n + m for n, m in zip(box, box_in(V.shape, classes[0]), strict=True)]
    shape, symbol = shape_in(box, parity), spread(eigenvalues(cell.symbol, box), parity)
    functions = list(convolve_each(taper(powers), list(map(Ball.exact, factors)), box, ((), parity)))
    images, tails = [], []
    # V f has modes beyond the box. They meet only each other, so their norm is enough.
    for f, product in zip(functions, convolve_each(V, functions, whole, classes)):
        images.append(symbol * f + product.resized(shape))
        beyond = ~resized(np.ones(shape, bool), product.shape)
        tails.append(mean_square(product.magnitude() * beyond).sqrt())
    inside = mean_products([*functions, *(partial(f, cell, 0, parity) for f in functions), *images])
    tails = [arb(0)] * (2 * len(functions)) + tails

    def entry(i: int, j: int) -> arb:
        return exact(inside.mid[i, j]) + arb(0, 1) * (exact(inside.rad[i, j]) + tails[i] * tails[j])

    return arb_mat([[entry(i, j) for j in range(len(tails))] for i in range(len(tails))])
