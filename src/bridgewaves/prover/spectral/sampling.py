"""Cut the series of ū to what a residual allows, and choose the mesh on which its functions are enclosed."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from math import ceil, log, prod, sqrt

import numpy as np

from bridgewaves.balls.ball import resized
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import convenient, multiplicities
from bridgewaves.certificate.schema import MAX_INDEX, MAX_ORDER
from bridgewaves.inputs.entries.keys import Fixed
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.coefficients import paired_shape
from bridgewaves.numerics.fast import tail_sums
from bridgewaves.numerics.series import Series
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box, Rates, Sampling, box_of, shape_of
from bridgewaves.proof.enclosures.linear import lambda_min
from bridgewaves.proof.enclosures.polynomials import degree
from bridgewaves.proof.spectral.matrix_symbols import inverse_bound_of
from bridgewaves.proof.spectral.series import volume
from bridgewaves.prover import strips
from bridgewaves.prover.refinement import capped, on_box, with_all_harmonics
from bridgewaves.prover.strips import Candidates, Design, SampledStrip
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.search.selfadjoint import SelfAdjoint

_NOISE = 1e-18
"""On a box that the user fixes, coefficients below this share of the largest are set to 0."""
_L1_PER_L2 = {1: 2, 2: 2, 3: 12}
"""By dimension, how many times its loss in L² a series may lose in ℓ¹ before it is cut."""
_EXACT_MESH_GAIN = 1.6
"""A mesh that holds all modes of a polynomial needs no bound C, so it is as cheap as one with so many times fewer."""
_LARGE_MESH = 1 << 25
"""With so many points memory matters more than time, and the smaller mesh is the better one."""
_LEAST_MESH = {1: 1.3, 2: 3, 3: 8}
"""By dimension, a mesh with a bound C has at least so many points for each mode of ū."""
_LOG_MARKOV_ROOM = 10
"""On a branch, the logarithm of the factor by which derivatives along τ may exceed V (Markov's inequality)."""
_LEAST_LOG_DECAY = 5
"""On a branch, the bound on the coefficients falls by at least exp(5) within their box along τ."""


def coarsened(components: Array, cell: Problem, loss: float) -> Array:
    """Return shorter series, at a distance of about `loss` in L². The first axis is over the components.

    Each of three steps takes a third of the squared loss. The box is cut. Its smallest modes, which lie in its corners,
    where the weights ν̄^|n| are largest, are set to 0. The others are rounded to multiples of a power of two, which
    packs well in a file.
    """
    d, third, shape = cell.dimension, loss**2 / 3, components.shape[1:]
    weights = multiplicities(shape) * float(volume(cell)) * prod(2 * size for size in shape[d:])
    tails = tail_sums(weights * np.square(components).sum(0))[:d]
    shape = paired_shape(
        [*(max(int((tail > third / d).sum()), 2) for tail in tails), *shape[d:]], cell.symmetry
    )
    a, weights = resized(components, (len(components), *shape)), resized(weights, shape)

    energies = weights * a * a
    ordered = np.sort(energies, axis=None)
    a = np.where(energies >= ordered[min(int(np.searchsorted(ordered.cumsum(), third)), a.size - 1)], a, 0)

    def rounded(step: float) -> Array:
        return np.rint(a / step) * step + 0.0

    # Rounding adds step²/12 to the square of each coefficient that is not 0.
    return rounded(2.0 ** np.floor(np.log2(sqrt(12 * third / (weights * (a != 0)).sum()))))


def refined(request: Request, wave: Series, loss: float) -> Series:
    """Return ū from a rough wave, with an error of about `loss` in L², or as the request fixes it."""
    if request.as_is:
        return wave
    if request.fixed.gal:
        wave = on_box(wave, request.fixed.gal)
        a = wave.components
        return Series(np.where(abs(a) > _NOISE * abs(a).max(), a, 0), wave.cell)
    wave = with_all_harmonics(wave, _L1_PER_L2[wave.cell.dimension] * loss)
    return capped(Series(coarsened(wave.components, wave.cell, loss), wave.cell), request.fixed)


def residual_sizes(wave: Series) -> tuple[float, float]:
    """Estimate the norm in L² and the supremum of z = T(𝓛ū + G(ū)), in floating point.

    They foretell the radius, so that no costly enclosure is computed for a ū that would miss it.
    """
    wider = wave.resized(tuple(ceil(1.3 * size) for size in wave.shape))
    system = SelfAdjoint(wave.cell, wider.shape, 1.2)
    z = Series(system.residual(wider.components) / system.symbol, wave.cell)
    return sqrt(z.energies.sum()), z.norm


def check_length(request: Request, steps: float) -> None:
    """Refuse a mesh with more steps along one axis than a certificate may state."""
    if steps > MAX_INDEX:
        what = "window" if request.fixed.window else "domain"
        raise InputError(
            f"the mesh would need more than {MAX_INDEX} steps along an axis: take a smaller {what}"
        )


def _least_symbol(cell: Problem, box: Box) -> float:
    """Return the least value of the symbol beyond a box; for a system, its least singular value.

    The tail of the residual is divided by it, so a large value allows a smaller box.
    """
    if cell.is_self_adjoint:
        return float(lambda_min(cell.symbols[0], box))
    return float(inverse_bound_of(cell.operator).least_outside(box, cell.q))


def _sampling(
    cell: Problem,
    box: Box,
    nu_bar: Rates,
    log_c: float,
    residual: float,
    potential_error: float,
    fixed: Fixed,
) -> Sampling:
    """Return the boxes beyond which coefficients of the size C ν̄^−|n| add `residual` to ‖z‖ and `potential_error` to V.

    `box` is that of ū. On a branch, τ is a last axis.
    """
    d, rho = cell.dimension, np.log([float(rate) for rate in nu_bar])
    # The logarithms of the factors by which the coefficients must have fallen, for each of the two errors
    for_residual = log_c + (log(float(volume(cell))) + np.log(1 + 1 / rho[:d]).sum()) / 2 - log(residual)
    for_residual += np.log(1 + 2 / rho[d:]).sum()
    for_potential = log_c + np.log(1 + 2 / rho).sum() - log(potential_error)
    alias = np.maximum(box[:d], np.ceil(for_potential / rho[:d]))
    for _ in range(3):  # z is the residual over the symbol, whose least value depends on the box in turn
        if alias.max() > MAX_INDEX:
            break
        needed = (for_residual - log(_least_symbol(cell, tuple(map(int, alias))))) / rho[:d]
        alias = np.maximum(alias, np.ceil((alias + 3 * needed) / 4))
    if fixed.fft:
        alias = np.minimum(alias, np.subtract(fixed.fft, 1))
    in_space = fixed.alias or tuple(map(int, alias))
    for_tau = max(for_residual, for_potential + _LOG_MARKOV_ROOM, _LEAST_LOG_DECAY)
    along_tau = tuple(max(ceil(for_tau / x), n + 1) for n, x in zip(box[d:], rho[d:]))
    mesh = fixed.fft or tuple(map(convenient, shape_of(in_space)))
    return Sampling(in_space + along_tau, mesh + shape_of(along_tau), nu_bar)


def _without_tail(functions: Sequence[Nonlinearity], candidates: Candidates) -> Sampling | None:
    """Return the boxes that hold all modes of the functions of ū, if these are polynomials. ν̄ then plays no part."""
    degrees = list(map(degree, functions))
    if None in degrees:
        return None
    alias = tuple(
        max(max(filter(None, degrees), default=0) * n, n + 1) for n in box_of(candidates.moduli.shape)
    )
    return Sampling(alias, tuple(map(convenient, shape_of(alias))), next(candidates.usual()))


def choose(
    cell: Problem,
    components: Sequence[Array],
    residual: float,
    potential_error: float,
    fixed: Fixed,
    limit: Rates | None,
) -> Sampling:
    """Return ν̄, below any limit, and the least mesh that keeps the tails of the enclosures within these errors."""
    moduli = np.sum([abs(strips.moduli(a, cell.symmetry)) for a in components], axis=0)

    def design(nu_bar: Rates, log_c: float) -> Design[Sampling]:
        found = _sampling(cell, box_of(moduli.shape), nu_bar, log_c, residual, potential_error, fixed)
        return Design(found, found.fft, prod(found.fft))

    functions = strips.enclosed_functions(cell)
    candidates = Candidates(moduli, (Fraction(1),) * moduli.ndim, fixed.nu_bar or (), limit)
    exact = None if fixed.alias or fixed.fft or cell.is_branch else _without_tail(functions, candidates)
    gain = _EXACT_MESH_GAIN if exact and prod(exact.fft) < _LARGE_MESH else 1
    if exact and prod(exact.fft) <= gain * _LEAST_MESH[cell.dimension] * moduli.size:
        best: Sampling | None = exact
    else:
        best = strips.cheapest(
            candidates, partial(SampledStrip, functions, components, cell.symmetry), design
        )
        if exact and not (best and gain * prod(best.fft) < prod(exact.fft)):
            best = exact
    if not best or max(best.fft) > MAX_INDEX or any(n > MAX_ORDER for n in best.alias[cell.dimension :]):
        raise NotProved(
            "the wave is too deep or too rough for double precision: the constant C is too large for any mesh"
        )
    return best
