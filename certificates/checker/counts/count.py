"""Counts of eigenvalues on the torus: Lemmas 7 and 8 of docs/mathematics/solitary.md, and Lemma 14 for a piece."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from math import ceil, sqrt

import numpy as np
from flint import arb, ctx

from ..common.exact import each, largest, transform
from ..common.outcomes import Refused, require
from ..solitary.products import Dyadic
from ..solitary.series import Series
from .block import Block, Operator
from .sections import Scaling, Sections, trials_of
from .subspace import Plan

Count = tuple[int, int | None]
"""At least k eigenvalues are below minus the level, and at most k′ are not above it. None says nothing."""
Aim = Callable[[Mapping[str, Count]], Mapping[str, Count]]
"""From the counts that floating point expects to those that must be proved."""

STIFFNESS, GROWTH, RETRIES, WIDE = 2.5, 4, 4, 100_000
"""Λ begins at so many times the potential. The cutoff grows by a factor, a few times, unless the block is wide."""
ROUNDING, BENDING, PRECISION, MAX_SEGMENTS = 0.04, 0.5, 60, 1000
"""The shares of the margin that each rounding of the potential, and its bending in τ, may take."""


def is_count(count: Count) -> bool:
    fewest, most = count
    return all(isinstance(n, int) and n >= 0 for n in (fewest, 0 if most is None else most))


def implies(own: Count, wanted: Count) -> bool:
    return own[0] >= wanted[0] and (wanted[1] is None or (own[1] is not None and own[1] <= wanted[1]))


def bending(V: Series) -> arb:
    """Bound ∂²V/∂τ² above. γ_k T_k″ is the sum of γ_j T_j · k (k² − j²) over j = k − 2, k − 4, and so on."""
    size = V.c.shape[-1]
    table = np.array(
        [[k * (k * k - j * j) * (j < k and (k - j) % 2 == 0) for j in range(size)] for k in range(size)]
    )
    second = Series(transform(V.c, [None] * (V.c.ndim - 1) + [each(arb, table)]), V.parity)
    return second.extent(float(second.size) / 10)[1].max(0) if size > 2 else arb(0)


class Attempt:
    """One block, with the proposals for it."""

    def __init__(self, operator: Operator, levels: Mapping[str, arb], cutoff: float) -> None:
        self.operator, self.levels, profile = operator, levels, operator.profile
        self.parity = profile.a.parity.replace("o", "e")
        self.V = profile.sampling.interpolant(operator.potential, self.parity)
        self.block, top = Block(operator, cutoff), largest(levels.values())
        lowest = self.block.lowest.min()
        self.headroom = abs(arb(lowest) - top).lower()  # no χ is further above its level
        V_min, _ = operator.potential.range(profile.low, profile.high)
        self.Lambda = (self.block.floor + V_min - top - self.headroom).lower()
        require(self.Lambda > 0 and lowest > top, "the level of a count is too high")
        self.scaling = Scaling(self.block, (self.block.lowest - float(top)) ** -0.5)
        short, _ = self.V.trimmed(1e-7)
        rough = {name: float(x) for name, x in levels.items()}
        self.plan = Plan(self.block, short, rough, float(self.Lambda), self.scaling.d)

    def on_block(self, f: Series, tolerance: float) -> tuple[Dyadic, arb]:
        """A polynomial whose matrix on the block is near that of f, and a bound on the distance."""
        reach = (*(min(2 * n, m) for n, m in zip(self.block.box, f.box)), f.box[-1])
        short, loss = f.resized(reach).trimmed(tolerance)
        near = Dyadic.within(short, tolerance)
        return near, loss + near.change.size

    def prove(self, wanted: Mapping[str, Count]) -> None:
        """The counts are those of the real matrix."""
        operator, sampling, f = self.operator, self.operator.profile.sampling, self.operator.potential
        margins = [self.plan.margin(name, *count) for name, count in wanted.items()]
        rise, fall = (min(float(self.headroom) / 4, *x) for x in zip(*margins))
        V, rho = self.on_block(self.V, ROUNDING * min(rise, fall))
        rho += sampling.error(f)
        trials = trials_of(self.scaling, V, {name: self.plan.C.columns[name] for name in wanted})
        everywhere = Fraction(0), Fraction(bool(operator.wave.span))
        for name, (fewest, _) in wanted.items():
            found = not fewest or (
                name in trials and trials[name].has_below(fewest, -self.levels[name] - rho, everywhere)
            )
            require(found, f"{fewest} negative eigenvalues cannot be shown in the class {name}")

        twice = (*(2 * n for n in self.block.box), sampling.mesh[-1])
        square = sampling.interpolant(f * f, self.parity, twice)
        W, loss = self.on_block(self.V - square * (1 / self.Lambda), ROUNDING * fall)
        S = f.size(operator.profile.low, operator.profile.high)
        loss += sampling.error(f) + (sampling.error(f * f) + rho * (2 * S + rho)) / self.Lambda
        sections, curvature, rough = Sections(self.scaling, W, self.plan.Q.columns), arb(0), arb(0)
        if operator.wave.span:
            short, rough = self.V.trimmed(ROUNDING * fall)
            curvature, rough = bending(short), 2 * (rough + sampling.error(f))

        def holds(name: str, most: int, segments: int) -> bool:
            slack = rough + curvature / (2 * segments**2)  # h²/8, for h = 2/segments
            nodes = [Fraction(2 * j, segments) - 1 for j in range(segments + 1)]
            chi = self.levels[name] + slack + loss
            taus = nodes if operator.wave.span else nodes[-1:]
            return slack < self.headroom and sections.has_at_most(
                name, most, chi, self.Lambda, trials.get(name), taus
            )

        for (name, (_, most)), (_, room) in zip(wanted.items(), margins):
            if most is not None:
                room = min(room, float(self.headroom) / 4)
                first = min(ceil(sqrt(float(curvature) / (2 * BENDING * room))), MAX_SEGMENTS) or 1
                tries = (first, 2 * first, 4 * first) if operator.wave.span else (1,)
                found = any(holds(name, most, segments) for segments in tries)
                require(
                    found,
                    f"the class {name} cannot be shown to have at most {most} eigenvalues up to the level",
                )


def count(operator: Operator, levels: Mapping[str, arb], aim: Aim) -> Mapping[str, Count]:
    """Prove the counts that are aimed at, in the classes that have a level, with larger blocks as needed."""
    profile, layers = operator.profile, operator.layers
    V_min, V_max = map(float, operator.potential.range(profile.low, profile.high))
    cutoff = max(operator.wave.cutoff, STIFFNESS * max(V_max, -V_min) - V_min + 2 * float(profile.l_min))
    for turn in range(RETRIES + 1):
        with ctx.workprec(PRECISION):
            attempt = Attempt(operator, levels, cutoff * GROWTH**turn)
        expected = {
            name: (k // layers, ceil(most / layers)) for name, (k, most) in attempt.plan.counts().items()
        }
        wanted = aim(expected)  # it may hand on what was only proposed
        require(all(map(is_count, wanted.values())), f"the counts {wanted} are not all whole numbers ≥ 0")
        try:
            for name, count in wanted.items():
                require(
                    implies(expected[name], count),
                    f"the count of the class {name} seems to be {expected[name]}",
                )
            with ctx.workprec(PRECISION):
                attempt.prove(
                    {name: (layers * k, most and layers * most) for name, (k, most) in wanted.items()}
                )
            return wanted
        except Refused:
            if turn == RETRIES or len(attempt.block.points) > WIDE:
                raise
    raise AssertionError
