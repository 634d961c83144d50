"""From rough waves to ā, by either method."""

from collections.abc import Sequence
from fractions import Fraction
from math import prod, sqrt

import numpy as np

from bridgewaves.balls.ball import resized
from bridgewaves.balls.basis import Parity, shape_in
from bridgewaves.balls.rounding import Array
from bridgewaves.inputs.entries.keys import Fixed
from bridgewaves.numerics.fast import to_coefficients
from bridgewaves.numerics.series import Series, denoised, needed_shape, sizes
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box, box_of
from bridgewaves.runtime.memory import reserve
from bridgewaves.search.galerkin import Galerkin
from bridgewaves.search.newton import NotFound, newton, resolved

_NODES, _FINE_MESH = 16, 4
_SOLVED, _CUT, _ALONG, _ZEROED = 8, 2, 50, 100  # each loss on a piece may be the budget over one of these
_NOISE = 2e-14  # the share of a wave's norm below which its modes are rounding errors


def on_box(wave: Series, gal: Box) -> Array:
    """The Galerkin solution on the user's box. That may not resolve it, so a finer mesh keeps aliasing away."""
    system = Galerkin(wave.cell, shape_in(gal, wave.symmetry), _FINE_MESH)
    return newton(system, wave.resized(system.shape).coefficients, 0)


def capped(a: Array, fixed: Fixed, parity: Parity = ()) -> Array:
    """Keep ā within the boxes that the user has fixed around it."""
    cap = fixed.alias or (fixed.fft and box_of(fixed.fft))
    return resized(a, tuple(map(min, a.shape, shape_in(cap, parity)))) if cap else a


def _root(problem: Problem, node: float) -> Fraction:
    """The value in the range whose power is the node."""
    size = sqrt(abs(node)) if problem.power == 2 else abs(node) ** (1 / problem.power)
    negative = node < 0 if problem.power % 2 else problem.values[0] < 0
    return Fraction(-size if negative else size)


def interpolated(problem: Problem, ends: Sequence[Series], budget: float) -> Array:
    """Solve at Chebyshev points in τ, and return the series of ā(τ), cut to the budget."""
    low, high = (float(value) ** problem.power for value in problem.values)
    solved = [resolved(wave, budget / _SOLVED) for wave in ends]
    shape = tuple(np.max([wave.shape for wave in solved], axis=0))
    reserve(4 * _NODES * prod(shape))
    nodes = (high + low + (high - low) * np.cos(np.arange(_NODES + 1) * np.pi / _NODES)) / 2
    waves: list[Array] = []
    for node in nodes:
        guess = solved[1].resized(shape).coefficients
        if waves:  # extrapolate the last few waves
            known = nodes[: len(waves)][-4:]
            factors = np.linalg.solve(np.vander(known - node).T, np.eye(len(known))[-1])
            guess = np.tensordot(factors, waves[-4:], 1)
        waves.append(newton(Galerkin(problem.at(_root(problem, node)), shape), guess, 0, steps=8))
    series = np.moveaxis(to_coefficients(np.array(waves), (_NODES + 1,)), 0, -1)
    # Y bounds |A| |F| here, without cancellation, so the error along the range must be smaller than that in space.
    along = max(budget / _ALONG, _NOISE * sizes(series).sum())
    wanted = needed_shape(series, [budget / _CUT / len(shape)] * len(shape) + [along])
    if wanted[-1] >= _NODES:
        raise NotFound(f"the wave changes too fast with {problem.parameter}")
    return denoised(resized(series, wanted), budget / _ZEROED)
