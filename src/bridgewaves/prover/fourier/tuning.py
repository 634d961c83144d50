"""Choose the truncations and ν̄ for a wave and a budget for Y."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, lgamma, log, prod

import numpy as np
from numpy.typing import ArrayLike

from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.schema import MAX_INDEX, MAX_ORDER
from bridgewaves.inputs.entries.request import Request
from bridgewaves.problem.exact import round_up
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch.piece import Sweep
from bridgewaves.proof.enclosures.boxes import Box, Rates, box_of, shape_of
from bridgewaves.proof.fourier.truncation import Truncation
from bridgewaves.prover import decay
from bridgewaves.prover.boxes import about_lambda_min, box_below
from bridgewaves.prover.fourier.block import Block
from bridgewaves.prover.method import TooRough

_ROOM = 0.02  # the most that Y ‖A‖ ‖G′(ā)‖ may be
_RAISE_BOX, _RAISE_CUTOFF, _RAISE_ORDER, _RAISE_ACCURACY = 1.25, 1.5, 3, 10  # what one failed attempt adds
_TAIL_LEVEL, _ROW_LEVEL = 10, 100  # these boxes end where λ is so many times ‖G′(ā)‖
_TERMS, _REMAINDERS = (
    10,
    1000,
)  # the budget holds so many errors of aliasing, or remainders of the power series
_SMALL = 10  # is added to the modes and to the cutoff, so that the estimate also holds for a tiny block
_SPARE_ALIAS, _SPARE_FFT, _DECAYS = (
    4,
    2,
    5,
)  # logarithms of the room in these boxes, and of the least decay along τ


@dataclass(frozen=True)
class Choice:
    """A truncation, and on a branch the sampling along the speed."""

    truncation: Truncation
    sweep: Sweep | None

    @property
    def mesh(self) -> Box:
        return (*self.truncation.fft, self.sweep.fft) if self.sweep else self.truncation.fft

    @property
    def cost(self) -> int:
        return prod(self.mesh) + prod(self.truncation.col)


@dataclass
class Tuner:
    """Chooses what the request leaves open. `raised` counts how often an attempt asked for more of a parameter."""

    request: Request
    problem: Problem
    block: Block
    budget: float
    raised: Counter[str] = field(default_factory=Counter)

    @property
    def allowed(self) -> float:
        """How large Y may be in this attempt: within the budget, and well below (1 − Z)² / 2W."""
        most = min(self.budget, _ROOM / (self.block.inverse_norm * self.block.slope_norm))
        return most / _RAISE_ACCURACY ** self.raised["gal"]

    def _box(self, name: str, wanted: ArrayLike, least: Box, *caps: str) -> Box:
        """The request's box, or the wanted one between its lower limit and the fixed boxes that cap it."""
        fixed = self.request.fixed.given
        if name in fixed:
            return fixed[name]
        box = np.ceil(np.maximum(wanted, least) * _RAISE_BOX ** self.raised[name])
        for cap in fixed.keys() & caps:
            box = np.minimum(box, box_of(fixed[cap]) if cap == "fft" else fixed[cap])
        return tuple(int(n) for n in box)

    def _order(self, a: Array) -> int | None:
        """The order of the power series whose remainder fits the budget."""
        if self.request.method != "series" or self.request.fixed.order:
            return self.request.fixed.order
        size = decay.weighted_sizes(a, self.request.nu).sum()
        orders = range(ceil(2 * size) + 2, MAX_ORDER)
        fitting = (m for m in orders if (m + 1) * log(size) - lgamma(m + 2) < log(self.allowed / _REMAINDERS))
        return min(next(fitting, MAX_ORDER) + _RAISE_ORDER * self.raised["order"], MAX_ORDER)

    def _choice(self, box: Box, rates: Rates, log_c: float, order: int | None) -> Choice:
        """The boxes that go with one ν̄, from the sizes that the terms of Y and Z will have."""
        symbol, fixed, nu, block = self.problem.symbols[0], self.request.fixed, self.request.nu, self.block
        gal, nu_bar, cutoff = box[: len(nu)], rates[: len(nu)], fixed.cutoff
        if not (cutoff or fixed.jac):
            cutoff = round_up(Fraction(block.cutoff * _RAISE_CUTOFF ** self.raised["jac"]), 3)
        caps = ("alias", "fft", "tail", "col", "row")
        jac = fixed.jac or self._box("block", box_below(symbol, float(cutoff or 0)), (0,) * len(gal), *caps)
        tail = self._box("tail", box_below(symbol, _TAIL_LEVEL * block.slope_norm), jac, "col")
        row = self._box("row", box_below(symbol, _ROW_LEVEL * block.slope_norm), jac)

        # The column norms of A add up to roughly exp(log_beta), which multiplies errors that all modes share.
        rho = np.log([float(x / y) for x, y in zip(nu_bar, nu)])
        log_beta = log(2 * (block.modes + _SMALL) * (block.cutoff + _SMALL) ** 0.5)
        log_beta += float(np.log(np.array(nu, float)) @ jac)
        log_sum, log_budget = float(np.log(1 + 2 / rho).sum()), log(self.allowed / _TERMS)
        col = self._box("col", tail + (log_c + log_beta) / rho, tail)

        least, wanted = tuple(map(max, gal, jac)), (log_c + max(log_beta, log_sum) + _SPARE_ALIAS) / rho
        for _ in range(4):  # the tail of Y is damped by λ_min, which depends on the box
            alias = self._box("alias", wanted, least, "fft")
            if max(alias) > MAX_INDEX:
                break
            needed = (log_c + log_sum - log(about_lambda_min(symbol, alias)) - log_budget) / rho
            wanted = np.maximum(wanted, (alias + needed) / 2 if not self.raised["alias"] else needed)
        fft = (jac + (log_c + log_beta - log_budget + _SPARE_FFT) / rho) / 2
        if order:
            fft = (order * np.array(gal) + alias) // 2 + 1
        mesh = self._box("fft", fft, shape_of(alias))
        t = Truncation(gal, jac, alias, mesh, col, row, tail, nu_bar, nu, cutoff, order)
        if not self.problem.is_branch:
            return Choice(t, None)
        along = ceil((log_c + log_beta - log_budget) / log(rates[-1]) * _RAISE_BOX ** self.raised["fft"])
        along = max(along, box[-1] + 1, ceil(_DECAYS / log(rates[-1])))
        return Choice(t, Sweep(box[-1], along, along + 1, rates[-1], 1))

    @np.errstate(all="ignore")
    def choose(self, a: Array) -> Choice:
        """Try bolder and bolder ν̄ while the meshes get smaller. On a branch, a has a last axis for the speed."""
        nu, G, order = self.request.nu, self.problem.nonlinearity, self._order(a)
        fixed, best = self.request.fixed.nu_bar or (), None
        candidates = decay.candidates(a, (*nu, Fraction(1))[: a.ndim])
        for rates in dict.fromkeys(fixed + found[len(fixed) :] for found in candidates):
            log_c = float(decay.weighted_sizes(a, rates).sum()) if order else decay.log_constant(G, a, rates)
            if not log_c < decay.MAX_LOG_C:
                break
            choice = self._choice(box_of(a.shape), rates, log_c, order)
            if not order:  # the bound on C also pays for interpolating on the mesh
                log_c += min(decay.bending(a, rates, choice.mesh) * float(G.speed), decay.MAX_LOG_C)
                choice = self._choice(box_of(a.shape), rates, log_c, order)
            if best and choice.cost > best.cost:
                break
            best = choice
        along = best.sweep.alias if best and best.sweep else 0
        if best and max(*best.mesh, *best.truncation.col) <= MAX_INDEX and along <= MAX_ORDER:
            return best
        rough = "the wave is too deep or too rough for double precision"
        mend = "a smaller nu_bar would help" if fixed else rough
        raise TooRough(f"the constant C is too large for any mesh: {mend}")
