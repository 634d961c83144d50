"""Turn rough waves into the series of the approximation ū, for either method."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, prod, sqrt

import numpy as np

from bridgewaves.balls.ball import resized
from bridgewaves.balls.basis import shape_in
from bridgewaves.balls.rounding import Array
from bridgewaves.inputs.entries.keys import Fixed
from bridgewaves.numerics.coefficients import denoised, l1_terms, needed_shape
from bridgewaves.numerics.fast import to_coefficients
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box, box_of
from bridgewaves.runtime.memory import reserve
from bridgewaves.search.newton import NotFound, discretized, newton, resolved

_FINE_MESH = 4
"""Points of the mesh for each mode of a box that the user fixes."""
_LOOK_AHEAD, _MISSING, _MOST_HARMONICS = 1.4, 3, 4
"""A series is lengthened by the first factor if the new modes hold so many times the loss, and so often at most."""
_DEGREE = 16
"""A piece of a branch is interpolated with this degree, and must turn out to need less."""
_SOLVE_SHARE, _CUT_SHARE, _DEGREE_SHARE, _ZERO_SHARE = 1 / 8, 1 / 2, 1 / 50, 1 / 100
"""The shares of a piece's error for solving at its ends, cutting modes, cutting the degree, and zeroing noise."""
_NOISE, _MOST_NOISE = 2e-14, 1e-11
"""Below the first share of a wave's norm, its modes are rounding errors. Above the second, they are not."""
_LEVEL = 4
"""Terms that differ by less than this factor have ceased to fall."""


def with_all_harmonics(wave: Series, loss: float) -> Series:
    """Solve from a rough wave, on so many modes that those left out hold less than `loss` of the ℓ¹ norm.

    The search judges that by the last modes. But the spectrum of a wide wave packet lies in narrow bands around the
    multiples of its wave number, and the last modes may fall between two of them. So the residual is looked at too.
    """
    wave = resolved(wave, loss)
    for _ in range(_MOST_HARMONICS):
        wider = wave.resized(tuple(ceil(_LOOK_AHEAD * size) for size in wave.shape))
        equation = discretized(wider, fineness=1.1)
        correction = Series(equation.residual(wider.components) / equation.stiffness, wave.cell)
        if not correction.norm - correction.resized(wave.shape).norm > max(
            _MISSING * loss, _NOISE * wave.norm
        ):
            break
        wave = resolved(wider, loss)
    return wave


def on_box(wave: Series, gal: Box) -> Series:
    """Return the Galerkin solution on the user's box. That may not resolve it, so a fine mesh keeps aliasing away."""
    return newton(wave.resized(shape_in(gal, wave.symmetry)), 0, fineness=_FINE_MESH)


def capped(wave: Series, fixed: Fixed) -> Series:
    """Cut a series to the box alias or fft, if the user has fixed one: it must lie within them."""
    cap = fixed.alias or (fixed.fft and box_of(fixed.fft))
    return wave.resized(tuple(map(min, wave.shape, shape_in(cap, wave.symmetry)))) if cap else wave


def _root(problem: Problem, power: float) -> Fraction:
    """Return the value of the parameter, in the problem's range, that has this power in the equation.

    The nodes of a piece are spaced in that power, such as c², but a problem is stated by the parameter itself.
    """
    size = sqrt(abs(power)) if problem.power == 2 else abs(power) ** (1 / problem.power)
    is_negative = power < 0 if problem.power % 2 else problem.values[0] < 0
    return Fraction(-size if is_negative else size)


def _noise_along_tau(series: Array) -> float:
    """Return the ℓ¹ norm of the rounding errors in the series of a piece, which no degree in τ would lessen.

    Where the linearization is nearly singular they are larger than usual, and show as a level end of the series.
    """
    by_degree = l1_terms(series).reshape(-1, series.shape[-1]).sum(0)
    norm, last = by_degree.sum(), by_degree[-3:]
    is_level = last.max() < min(_LEVEL * last.min(), _MOST_NOISE * norm)
    return float(max(_NOISE * norm, _DEGREE * last.max() if is_level else 0))


def interpolated(problem: Problem, ends: Sequence[Series], loss: float) -> Array:
    """Return the series of a piece of a branch, with an error of about `loss` in ℓ¹, from rough waves at its ends.

    The last axis holds Chebyshev coefficients in τ, the variable in which the equation is affine.
    """
    low, high = (float(value) ** problem.power for value in problem.values)
    solved = [with_all_harmonics(wave, _SOLVE_SHARE * loss) for wave in ends]
    shape = tuple(np.max([wave.shape for wave in solved], axis=0))
    reserve(4 * _DEGREE * prod(shape))
    nodes = (high + low + (high - low) * np.cos(np.arange(_DEGREE + 1) * np.pi / _DEGREE)) / 2
    waves: list[Array] = []
    for node in nodes:
        guess = solved[1].resized(shape).coefficients
        if waves:  # extrapolate the last few waves by a polynomial
            known = nodes[: len(waves)][-4:]
            factors = np.linalg.solve(np.vander(known - node).T, np.eye(len(known))[-1])
            guess = np.tensordot(factors, waves[-4:], 1)
        waves.append(newton(Series(guess, problem.at(_root(problem, node))), 0, steps=8).coefficients)
    series = np.moveaxis(to_coefficients(np.array(waves), (_DEGREE + 1,)), 0, -1)
    # On a piece, Y bounds |A| |F| without cancellation, so the error along τ must be smaller than that in space.
    along_tau = max(_DEGREE_SHARE * loss, _noise_along_tau(series))
    wanted = needed_shape(series, [_CUT_SHARE * loss / len(shape)] * len(shape) + [along_tau])
    if wanted[-1] >= _DEGREE:
        raise NotFound(f"the wave changes too fast with {problem.parameter}")
    return denoised(resized(series, wanted), _ZERO_SHARE * loss)
