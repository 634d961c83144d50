"""Cut ā to what a residual allows, and choose the mesh on which its functions are enclosed."""

from fractions import Fraction
from math import ceil, log, prod, sqrt

import numpy as np

from bridgewaves.balls.ball import resized
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.certificate.schema import MAX_INDEX, MAX_ORDER
from bridgewaves.inputs.entries.keys import Fixed
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.fast import tails
from bridgewaves.numerics.series import Series, whole
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box, Rates, Sampling, box_of, shape_of
from bridgewaves.proof.enclosures.linear import lambda_min
from bridgewaves.proof.spectral.series import volume
from bridgewaves.prover import decay
from bridgewaves.prover.refinement import capped, on_box
from bridgewaves.runtime.errors import NotProved
from bridgewaves.search.newton import resolved

_NOISE = 1e-18  # smaller shares of the largest coefficient are set to 0
_LARGE = 10**4  # beyond so many modes the two most timid ν̄ never win, and each costs a transform
_MARKOV, _DECAYS = 10, 5  # along τ: the logarithm of the room for Markov factors; the least alias · log ν̄


def coarsened(a: Array, cell: Problem, loss: float) -> Array:
    """Lose about so much in L²: round to multiples of a power of two, which packs well, and drop the far modes."""
    d = cell.dimension
    gamma = multiplicities(a.shape) * float(volume(cell)) * prod(2 * size for size in a.shape[d:])
    needed = [max(int((tail > loss**2 / 2 / d).sum()), 2) for tail in tails(gamma * a * a)[:d]]
    shape = whole([*needed, *a.shape[d:]], cell.symmetry)
    a, gamma = resized(a, shape), resized(gamma, shape)
    quantum = 2.0 ** np.floor(np.log2(loss * sqrt(6 / gamma.sum())))
    for _ in range(8):
        if not (gamma * (a - np.rint(a / quantum / 2) * quantum * 2) ** 2).sum() < loss**2 / 2:
            break
        quantum *= 2
    return np.rint(a / quantum) * quantum + 0.0


def refined(request: Request, wave: Series, loss: float) -> Array:
    """Return ā from a rough wave, with about this loss in L²."""
    if request.as_is:
        return wave.coefficients
    if request.fixed.gal:
        a = on_box(wave, request.fixed.gal)
        return np.where(abs(a) > _NOISE * abs(a).max(), a, 0)
    a = resolved(wave, 2 * loss).coefficients
    return capped(coarsened(a, wave.cell, loss), request.fixed, wave.symmetry)


def _sampling(
    cell: Problem, box: Box, rates: Rates, log_c: float, residual: float, slope: float, fixed: Fixed
) -> Sampling:
    """The boxes for which the tails add `residual` to ‖z‖ and `slope` to V. On a branch, τ is a last axis."""
    d, rho = cell.dimension, np.log([float(rate) for rate in rates])
    in_l2 = log_c + (log(float(volume(cell))) + np.log(1 + 1 / rho[:d]).sum()) / 2 - log(residual)
    in_l1 = log_c + np.log(1 + 2 / rho).sum() - log(slope)
    in_l2 += np.log(1 + 2 / rho[d:]).sum()
    alias = np.maximum(box[:d], np.ceil(in_l1 / rho[:d]))
    for _ in range(3):  # the tail of z is damped by λ_min, which depends on the box
        if alias.max() > MAX_INDEX:
            break
        needed = (in_l2 - log(float(lambda_min(cell.symbols[0], tuple(map(int, alias)))))) / rho[:d]
        alias = np.maximum(alias, np.ceil((alias + 3 * needed) / 4))
    if fixed.fft:
        alias = np.minimum(alias, np.subtract(fixed.fft, 1))
    chosen = fixed.alias or tuple(map(int, alias))
    logarithm = max(in_l2, in_l1 + _MARKOV)
    along = tuple(max(ceil(logarithm / x), n + 1, ceil(_DECAYS / x)) for n, x in zip(box[d:], rho[d:]))
    return Sampling(chosen + along, (fixed.fft or shape_of(chosen)) + shape_of(along), rates)


@np.errstate(all="ignore")
def choose(cell: Problem, a: Array, residual: float, slope: float, fixed: Fixed) -> Sampling:
    """Try bolder and bolder ν̄ while the mesh gets smaller."""
    G, given, best = cell.nonlinearity, fixed.nu_bar or (), None
    moduli = decay.moduli(a, cell.symmetry)
    candidates = list(decay.candidates(moduli, (Fraction(1),) * a.ndim))
    if a.size > _LARGE:
        del candidates[:2]
    for rates in dict.fromkeys(given + found[len(given) :] for found in candidates):
        if not (log_c := decay.log_constant(G, a, rates, cell.symmetry)) < decay.MAX_LOG_C:
            break
        choice = _sampling(cell, box_of(moduli.shape), rates, log_c, residual, slope, fixed)
        log_c += min(decay.bending(moduli, rates, choice.fft) * float(G.speed), decay.MAX_LOG_C)
        choice = _sampling(cell, box_of(moduli.shape), rates, log_c, residual, slope, fixed)
        if best and prod(choice.fft) >= prod(best.fft):
            break
        best = choice
    if not best or max(best.fft) > MAX_INDEX or any(n > MAX_ORDER for n in best.alias[cell.dimension :]):
        raise NotProved(
            "the wave is too deep or too rough for double precision: the constant C is too large for any mesh"
        )
    return best
