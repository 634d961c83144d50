"""The constant C: the mean of |f(ū)| on the complex torus Im z = −log ν̄ (Appendix B)."""

from functools import reduce
from itertools import product
from math import prod

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.elementwise import exp_above
from bridgewaves.balls.rounding import Array, dot, exact, up, upper
from bridgewaves.balls.transform import synthesize
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.proof.space import weights
from bridgewaves.proof.truncation import Box, Rates, Sampling, box_of


def interpolation_error(a: Ball, rates: Rates, mesh: Box) -> arb:
    """Bound how far ū(x − i log rates) strays, on a cell of the mesh, from the interpolant of the cell's corners."""
    sizes = up(a.magnitude() * weights(rates, box_of(a.shape)))
    indices = np.indices(a.shape, dtype=np.float64)
    return sum(
        ((arb.pi() / m) ** 2 / 8 * dot(sizes, n * n) for n, m in zip(indices, mesh, strict=True)), arb(0)
    )


def _cell_maxima(corners: Array, error: float) -> Array:
    """Bound a function above on each cell, from upper bounds at the corners."""
    for axis in range(corners.ndim):
        before = (slice(None),) * axis
        corners = np.maximum(corners[(*before, slice(1, None))], corners[(*before, slice(-1))])
    return np.nextafter(corners + error, np.inf)


def _scaled(factor: arb, x: Array) -> Ball:
    return Ball.enclosing([factor]) * Ball.exact(x)


def _majorant_sum(f: Nonlinearity, highest: Array, lowest: Array, imaginary: Array) -> arb:
    """Bound Σ sup |f(z)| over cells on which lowest ≤ Re z ≤ highest and |Im z| ≤ imaginary."""
    modulus = up(np.maximum(abs(highest), abs(lowest)) + imaginary, 2)
    total = arb(0)
    for atom, coefficient in f.terms:
        size = np.ones(modulus.shape)
        if atom.rate:
            size = exp_above(_scaled(to_arb(atom.rate), highest if atom.rate > 0 else lowest).upper())
        if atom.turn:
            size = up(size * exp_above(_scaled(to_arb(atom.turn), imaginary).upper()))
        for _ in range(atom.power):
            size = up(size * modulus)
        total += to_arb(abs(coefficient)) * exact(up(size.sum(), size.size))
    return total


def strip_constants(functions: list[Nonlinearity], a: Ball, sampling: Sampling) -> list[arb]:
    """Bound the constant C of Lemma 3.2 above, for each function of ū."""
    dimension, mesh = len(a.shape), sampling.fft
    hyperbolic = []
    for axis, (rate, size) in enumerate(zip(sampling.nu_bar, a.shape, strict=True)):
        rho = to_arb(rate).log()
        sinh, cosh = zip(*((n * rho).sinh_cosh() for n in range(size)))
        hyperbolic.append([Ball.enclosing(values).along(axis, dimension) for values in (cosh, sinh)])

    # cos n(x − iρ) = cos nx cosh nρ + i sin nx sinh nρ, so ū is a sum of 2^d real series.
    parts = {}
    for odd in product((0, 1), repeat=dimension):
        scaled = reduce(Ball.__mul__, (pair[i] for pair, i in zip(hyperbolic, odd)), a)
        parts[odd] = synthesize(scaled, mesh, [axis for axis, i in enumerate(odd) if i])

    error = upper(interpolation_error(a, sampling.nu_bar, mesh))
    sums = [arb(0) for _ in functions]
    for signs in product(
        (1,), *[(1, -1)] * (dimension - 1)
    ):  # x → −x conjugates ū, so half of the orthants do
        sides: list[list[Ball]] = [[], []]
        for odd, part in parts.items():
            sign = prod(map(pow, signs, odd)) * (-1) ** (sum(odd) // 2)
            sides[sum(odd) % 2].append(part if sign > 0 else -part)
        real, imaginary = (reduce(Ball.__add__, side) for side in sides)
        cells = (
            _cell_maxima(real.upper(), error),
            -_cell_maxima(-real.lower(), error),
            _cell_maxima(imaginary.magnitude(), error),
        )
        sums = [total + _majorant_sum(f, *cells) for total, f in zip(sums, functions)]
    return [total / (prod(mesh) << (dimension - 1)) for total in sums]
