"""Choose the truncations and ν̄ for a wave and a budget for Y."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, inf, lgamma, log, prod
from typing import Any

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.limits import GIB, check_memory, machine_memory
from bridgewaves.certificate.schema import MAX_INDEX, MAX_ORDER
from bridgewaves.errors import NotProved
from bridgewaves.inputs.entry import Entry
from bridgewaves.problem.exact import round_up
from bridgewaves.problem.problem import BRIDGE, Problem
from bridgewaves.proof.linear import lambda_min
from bridgewaves.proof.truncation import Box, Rates, Truncation, box_of
from bridgewaves.search import decay
from bridgewaves.search.block import Block, box_below

MEND = "take a smaller domain, a larger radius or more memory"


def allowed_memory(entry: Entry) -> int:
    return min(machine_memory(), int(entry.max_memory * GIB)) if entry.max_memory else machine_memory()


def check_size(entry: Entry, modes: int) -> None:
    """Refuse at once a domain on which even a small block, half of the first guess's modes, would not fit."""
    if entry.problem.equation == BRIDGE:
        block = (
            prod(n + 1 for n in entry.truncation.jac) // 2
            if entry.truncation.jac
            else modes // 2**entry.problem.dimension * 2
        )
        check_memory(8 * block**2, allowed_memory(entry), MEND)


@dataclass
class Tuner:
    """Chooses what the entry leaves open. `raised` counts how often a failed attempt asked for more of a parameter."""

    entry: Entry
    raised: Counter[str] = field(default_factory=Counter)

    def _box(self, name: str, wanted: Any, least: Box, *caps: str) -> Box:
        """The entry's box, or the wanted one between its lower limit and the fixed boxes that cap it."""
        fixed = self.entry.truncation.given
        if name in fixed:
            return fixed[name]
        box = np.maximum(np.ceil(np.multiply(wanted, 1.3 ** self.raised[name])), least)
        for cap in caps:
            box = np.minimum(box, np.subtract(fixed.get(cap, inf), cap == "fft"))
        return tuple(int(n) for n in box)

    def order(self, size: float, budget: float) -> int | None:
        """The order of the power series whose remainder fits the budget."""
        if self.entry.method != "series" or self.entry.truncation.order:
            return self.entry.truncation.order
        orders = range(ceil(2 * size) + 2, MAX_ORDER)
        fitting = (m for m in orders if (m + 1) * log(size) - lgamma(m + 2) < log(budget / 1000))
        return min(next(fitting, MAX_ORDER) + 3 * self.raised["order"], MAX_ORDER)

    def _candidate(
        self,
        problem: Problem,
        gal: Box,
        block: Block,
        budget: float,
        nu_bar: Rates,
        log_c: float,
        order: int | None,
    ) -> Truncation:
        """The boxes that go with one ν̄, from the sizes that the terms of Y and Z will have."""
        symbol, fixed, nu = problem.symbols[0], self.entry.truncation, self.entry.weight
        level = block.cutoff * 1.6 ** self.raised["jac"]
        cutoff = fixed.cutoff or (None if fixed.jac else round_up(Fraction(level), 3))
        jac = self._box(
            "jac",
            box_below(symbol, float(cutoff or level)),
            (0,) * len(gal),
            "alias",
            "fft",
            "tail",
            "col",
            "row",
        )
        tail = self._box("tail", box_below(symbol, 10 * block.slope_norm), jac, "col")
        row = self._box("row", box_below(symbol, 100 * block.slope_norm), jac)
        rho = np.log([float(x / y) for x, y in zip(nu_bar, nu)])
        log_beta = log(column_sum(block)) + float(np.log(np.array(nu, float)) @ jac)
        log_sum = float(np.log(1 + 2 / rho).sum())
        col = self._box("col", tail + (log_c + log_beta) / rho, tail)

        least = tuple(np.maximum(gal, jac).tolist())
        wanted = (log_c + max(log_beta + 4, log_sum + 4)) / rho
        for _ in range(3):
            box = self._box("alias", wanted, least, "fft")
            damping = log(float(lambda_min(symbol, box)))
            wanted = np.maximum(
                wanted, (np.array(box) + (log_c + log_sum - damping - log(budget / 10)) / rho) / 2
            )
        alias = self._box("alias", wanted, least, "fft")
        fft = (np.array(jac) + (log_c + log_beta - log(budget / 100)) / rho) / 2
        if order:
            fft = (order * np.array(gal) + alias) // 2 + 1
        fft = self._box("fft", fft, tuple(n + 1 for n in alias))
        return Truncation(gal, jac, alias, fft, col, row, tail, nu_bar, nu, cutoff, order)

    @np.errstate(all="ignore")
    def truncation(self, problem: Problem, a: Array, block: Block, budget: float) -> Truncation:
        """Choose the truncation with the smallest mesh. The array has one more axis on a branch."""
        return self.best(problem, a, block, budget, lambda t, *_: t.fft)[0]

    def best(
        self,
        problem: Problem,
        a: Array,
        block: Block,
        budget: float,
        mesh: Callable[[Truncation, Rates, float], Box],
    ) -> tuple[Truncation, Rates, float]:
        """Return the truncation whose whole mesh is smallest, with the ν̄ of every axis of a, and log C."""
        dimension, fixed, nu = problem.dimension, self.entry.truncation, self.entry.weight
        order = self.order(decay.weighted_sizes(a, nu).sum(), budget) if a.ndim == dimension else None
        options = []
        for rates in dict.fromkeys(
            (*(fixed.nu_bar or found[:dimension]), *found[dimension:])
            for found in decay.candidates(a, (*nu, Fraction(1))[: a.ndim])
        ):
            if order:
                log_c = float(decay.weighted_sizes(a, rates).sum())
            else:
                log_c = decay.log_constant(problem.nonlinearity, a, rates)
            extra = 0.0
            for _ in range(
                2 if log_c < 300 else 0
            ):  # the mesh and the error of interpolating on it depend on each other
                t = self._candidate(
                    problem,
                    box_of(a.shape[:dimension]),
                    block,
                    budget,
                    rates[:dimension],
                    log_c + extra,
                    order,
                )
                whole = mesh(t, rates, log_c + extra)
                option = (prod(whole) + prod(t.col), t, rates, log_c + extra)
                extra = (
                    0.0
                    if order
                    else min(decay.bending(a, rates, whole) * float(problem.nonlinearity.speed), 300)
                )
            if log_c < 300 and max(*t.fft, *t.col) <= MAX_INDEX:
                options.append(option)
            if len(options) > 1 and (log_c >= 300 or options[-1][0] > options[-2][0]):
                break
        if not options:
            raise NotProved(
                "the constant C is too large for any mesh: a smaller nu_bar, or smoother data, would help"
            )
        return min(options, key=lambda option: option[0])[1:]


def column_sum(block: Block) -> float:
    """A rough figure for the sum of the column norms of A, which multiplies errors that all coefficients share."""
    return 2 * block.modes * max(block.cutoff, 10) ** 0.5
