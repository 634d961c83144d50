"""What the periodic images of a function add to it, when the torus is unrolled (Lemmas 3 and 4)."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

from flint import arb

from bridgewaves.problem.exact import to_arb, to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.symbols import NotPositive, floor_of, shifted
from bridgewaves.runtime.errors import InputError, NotProved, require


@dataclass(frozen=True)
class Axis:
    """An unbounded axis: its rate a, m ≤ Re l(ξ + i a e), κ_i of that real part, and E = exp(−a L)."""

    index: int
    rate: Fraction
    least: arb
    kappa: arb
    E: arb

    @property
    def images(self) -> arb:
        """2 E / (1 − E²): the sum of the decay over all images, on the edge of the window."""
        return 2 * self.E / (1 - self.E * self.E)

    def inverse(self, level: arb | int = 0) -> arb:
        """Bound 1 / |l(ξ + i a e) − λ| above, for every real λ ≤ level."""
        require(self.least - level > 0, "that the level lies below the shifted symbol")
        return 1 / (self.least - level)


def unroll(problem: Problem, cell: Problem, rates: Sequence[Fraction]) -> list[Axis]:
    """Find the constants of each unbounded axis, at every speed. A rate that is too high is refused."""
    axes = []
    for i in problem.unbounded:
        try:
            floors = [floor_of(shifted(symbol, i, rates[i])) for symbol in problem.symbols]
        except (NotPositive, InputError):
            raise NotProved(
                f"the rate {to_text(rates[i])} along x{i + 1} is too high: "
                "the real part of the shifted symbol must stay positive"
            ) from None
        domains = {problem.q, (*problem.q[: i + 1], *cell.q[i + 1 :])}
        kappa = reduce(arb.max, (floor.kappa(domain) for floor in floors for domain in domains))
        E = (-to_arb(rates[i]) * cell.q[i].dual().enclosure()).exp()
        axes.append(Axis(i, rates[i], reduce(arb.min, (floor.least for floor in floors)), kappa, E))
    return axes


def spill(axes: Sequence[Axis], sizes: Sequence[arb], level: arb | int = 0) -> arb:
    """Bound ‖R f‖ in the window, and ‖T f‖ outside it, if ‖exp(a_i |x_i|) f‖ ≤ sizes[i]. The symbol is l − level."""
    return sum((x.inverse(level) * x.images * size for x, size in zip(axes, sizes, strict=True)), arb(0))


def echo(axes: Sequence[Axis], weights: Sequence[arb], sizes: Sequence[arb], level: arb | int = 0) -> arb:
    """Bound ‖w R f‖, for f as in `spill` and sup exp(a_i |x_i|) |w| ≤ weights[i]."""
    return spill(axes, [x.E * w * size for x, w, size in zip(axes, weights, sizes, strict=True)], level)
