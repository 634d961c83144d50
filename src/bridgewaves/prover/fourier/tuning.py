"""Choose the boxes and ν̄ of the ℓ¹ method, from models of the terms of Y and Z. periodic.md defines the boxes."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, lgamma, log, prod

import numpy as np
from numpy.typing import ArrayLike

from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import convenient
from bridgewaves.certificate.schema import MAX_INDEX, MAX_ORDER
from bridgewaves.inputs.entries.request import Request
from bridgewaves.problem.exact import round_up
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch.piece import Sweep
from bridgewaves.proof.enclosures.boxes import Box, Rates, box_of, shape_of
from bridgewaves.proof.enclosures.linear import lambda_min
from bridgewaves.proof.fourier.truncation import Truncation
from bridgewaves.prover import strips
from bridgewaves.prover.boxes import box_below
from bridgewaves.prover.failures import TooRough
from bridgewaves.prover.fourier.block import BlockEstimate
from bridgewaves.prover.fourier.plan import FourierPlan
from bridgewaves.prover.strips import Candidates, Design, PowerSeriesStrip, SampledStrip, Strip

_MOST_Y_W = 0.02
"""The most that Y ‖A‖ ‖G′(ū)‖ may be. That product stands for Y W, which the theorem needs below (1 − Z)²/2."""
_BOX_GROWTH, _CUTOFF_GROWTH, _ORDER_STEP, _ACCURACY_GROWTH = 1.25, 1.5, 3, 10
"""What it means to raise a remedy once: for most boxes, for jac, for the order, and for gal."""
_TAIL_LEVEL, _ROW_LEVEL = 10, 100
"""The boxes tail and row end where the symbol is so many times ‖G′(ū)‖."""
_ALIASING_SHARE, _REMAINDER_SHARE = 1 / 10, 1 / 1000
"""The shares of Y for each error of aliasing, and for the remainder of the power series."""
_TINY_BLOCK = 10
"""Is added to the modes and to the cutoff, so that the model of ‖A‖ also holds for a tiny block."""
_LOG_SPARE_ALIAS, _LOG_SPARE_FFT = 4, 2
"""The logarithms of the factors by which these boxes are to beat their models."""
_LEAST_LOG_DECAY = 5
"""On a branch, the bound on the coefficients falls by at least exp(5) within their box along τ."""


@dataclass(frozen=True)
class Choice:
    """A truncation, and on a branch the sampling along the parameter."""

    truncation: Truncation
    sweep: Sweep | None

    @property
    def mesh(self) -> Box:
        """The points along each axis, the parameter's included, by which the cost of a strip is judged."""
        return (*self.truncation.fft, self.sweep.fft) if self.sweep else self.truncation.fft

    @property
    def fits_a_certificate(self) -> bool:
        """Whether the sizes are within the limits of the file format. A larger proof could not be read back."""
        along = self.sweep.alias if self.sweep else 0
        return max(*self.mesh, *self.truncation.col) <= MAX_INDEX and along <= MAX_ORDER


@dataclass(frozen=True)
class Tuner:
    """Chooses what the request leaves open, for a Y within `budget` and with what the plan has raised."""

    request: Request
    problem: Problem
    block: BlockEstimate
    budget: float
    plan: FourierPlan

    @property
    def allowed_Y(self) -> float:
        """How large Y may be in this attempt."""
        most = min(self.budget, _MOST_Y_W / (self.block.inverse_norm * self.block.potential_norm))
        return most / _ACCURACY_GROWTH ** self.plan.raised["gal"]

    def choose(self, a: Array) -> Choice:
        """Return the cheapest truncation for ū with the series a. On a branch, a has a last axis for the parameter."""
        given, order = self.request.fixed.nu_bar or (), self._order(a)

        def design(nu_bar: Rates, log_c: float) -> Design[Choice]:
            choice = self._choice(box_of(a.shape), nu_bar, log_c, order)
            return Design(choice, choice.mesh, prod(choice.mesh) + prod(choice.truncation.col))

        def strip_of(nu_bar: Rates) -> Strip:
            if order:
                return PowerSeriesStrip(a, nu_bar)
            return SampledStrip(strips.enclosed_functions(self.problem), [a], (), nu_bar)

        nu = (*self.request.nu, Fraction(1))[: a.ndim]
        best = strips.cheapest(Candidates(a, nu, given, self.plan.nu_bar_limit), strip_of, design)
        if best and best.fits_a_certificate:
            return best
        rough = "the wave is too deep or too rough for double precision"
        raise TooRough(
            f"the constant C is too large for any mesh: {'a smaller nu_bar would help' if given else rough}"
        )

    def _order(self, a: Array) -> int | None:
        """Return the order of the power series whose remainder fits in Y, or None if the method sums none."""
        if self.request.method != "series" or self.request.fixed.order:
            return self.request.fixed.order
        norm = strips.weighted_sizes(a, self.request.nu).sum()
        log_allowed = log(_REMAINDER_SHARE * self.allowed_Y)
        orders = range(ceil(2 * norm) + 2, MAX_ORDER)
        fitting = (m for m in orders if (m + 1) * log(norm) - lgamma(m + 2) < log_allowed)
        return min(next(fitting, MAX_ORDER) + _ORDER_STEP * self.plan.raised["order"], MAX_ORDER)

    def _box(self, name: str, wanted: ArrayLike, least: Box, *caps: str) -> Box:
        """Return the request's box of this name; or the wanted one, raised, within the fixed boxes named by `caps`."""
        fixed = self.request.fixed.given
        if name in fixed:
            return fixed[name]
        box = np.ceil(np.maximum(wanted, least) * _BOX_GROWTH ** self.plan.raised[name])
        for cap in fixed.keys() & caps:
            box = np.minimum(box, box_of(fixed[cap]) if cap == "fft" else fixed[cap])
        return tuple(int(n) for n in box)

    def _block_and_cutoff(self) -> tuple[Box, Fraction | None]:
        """Return the box jac, and the level of the symbol at which the block ends within it, if any."""
        fixed = self.request.fixed
        if fixed.jac:
            return fixed.jac, fixed.cutoff
        cutoff = fixed.cutoff or round_up(
            Fraction(self.block.cutoff * _CUTOFF_GROWTH ** self.plan.raised["jac"]), 3
        )
        wanted = box_below(self.problem.symbols[0], float(cutoff))
        return self._box("block", wanted, (0,) * len(wanted), "alias", "fft", "tail", "col", "row"), cutoff

    def _choice(self, box: Box, rates: Rates, log_c: float, order: int | None) -> Choice:
        """Return the boxes for coefficients of G(ū) and G′(ū) that are at most C · rates^−|n|. `box` is that of ū."""
        symbol, nu, block = self.problem.symbols[0], self.request.nu, self.block
        gal, nu_bar = box[: len(nu)], rates[: len(nu)]
        jac, cutoff = self._block_and_cutoff()
        tail = self._box("tail", box_below(symbol, _TAIL_LEVEL * block.potential_norm), jac, "col")
        row = self._box("row", box_below(symbol, _ROW_LEVEL * block.potential_norm), jac)

        # The norms of the columns of A add up to about exp(log_columns), which multiplies errors that all modes share.
        log_columns = log(2 * (block.modes + _TINY_BLOCK) * (block.cutoff + _TINY_BLOCK) ** 0.5)
        log_columns += float(np.log(np.array(nu, float)) @ jac)
        rho = np.log([float(x / y) for x, y in zip(nu_bar, nu)])
        log_geometric_sum, log_allowed = (
            float(np.log(1 + 2 / rho).sum()),
            log(_ALIASING_SHARE * self.allowed_Y),
        )
        col = self._box("col", tail + (log_c + log_columns) / rho, tail)

        wanted = (log_c + max(log_columns, log_geometric_sum) + _LOG_SPARE_ALIAS) / rho
        for _ in range(
            4
        ):  # the tail of Y is divided by the least symbol beyond alias, which depends on the box
            alias = self._box("alias", wanted, tuple(map(max, gal, jac)), "fft")
            if max(alias) > MAX_INDEX:
                break
            needed = (log_c + log_geometric_sum - log(float(lambda_min(symbol, alias))) - log_allowed) / rho
            wanted = np.maximum(wanted, needed if self.plan.raised["alias"] else (alias + needed) / 2)

        log_aliasing = log_c + log_columns - log_allowed  # the decay that keeps aliasing within its share
        fft = (jac + (log_aliasing + _LOG_SPARE_FFT) / rho) / 2
        if order:  # a polynomial of ū has no aliasing on a mesh that is fine enough
            fft = (order * np.array(gal) + alias) // 2 + 1
        mesh = self.request.fixed.fft or tuple(map(convenient, self._box("fft", fft, shape_of(alias))))
        truncation = Truncation(gal, jac, alias, mesh, col, row, tail, nu_bar, nu, cutoff, order)
        return Choice(
            truncation, self._sweep(box[-1], rates[-1], log_aliasing) if self.problem.is_branch else None
        )

    def _sweep(self, degree: int, nu_bar: Fraction, log_decay: float) -> Sweep:
        """Return a sampling along the parameter over which the coefficients fall by exp(log_decay), in one segment."""
        alias = ceil(log_decay / log(nu_bar) * _BOX_GROWTH ** self.plan.raised["fft"])
        alias = max(alias, degree + 1, ceil(_LEAST_LOG_DECAY / log(nu_bar)))
        return Sweep(degree, alias, alias + 1, nu_bar, 1)
