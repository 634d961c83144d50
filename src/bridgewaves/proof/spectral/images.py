"""Bound the difference between T = 𝓛⁻¹ on the domain and T_per on the torus (Lemmas 3 and 4 of solitary.md).

For a function f on the window, T_per f is the sum of the periodic images of T f. So R f = T_per f − T f is the sum of
all images but the central one, which is exponentially small in the width of the window.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

from flint import arb

from bridgewaves.problem.exact import to_arb, to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.matrix_symbols import InverseBound, NotInvertible, inverse_bound_of
from bridgewaves.proof.spectral.symbols import LowerBound, NotPositive, lower_bound_of, shifted
from bridgewaves.runtime.errors import InputError, NotProved, require


@dataclass(frozen=True)
class UnboundedAxis:
    """The constants of an axis that is a line, with the weight exp(rate · |x_i|).

    `least` is ℓ_i, so that the inverse of the symbol is at most 1/ℓ_i at ξ ± i · rate · e_i, and `kappa` is κ_i.
    E = exp(−rate · L_i) is the decay from the centre of the window to its edge.
    """

    index: int
    rate: Fraction
    least: arb
    kappa: arb
    E: arb

    @property
    def image_sum(self) -> arb:
        """2 E / (1 − E²): the sum of the decay over all images, on the edge of the window."""
        return 2 * self.E / (1 - self.E * self.E)

    def resolvent_bound(self, level: arb | int = 0) -> arb:
        """Bound 1 / |l(ξ + i a e) − λ| above, for every real λ ≤ level. For a system the level must be 0."""
        require(self.least - level > 0, "that the level lies below the shifted symbol")
        return 1 / (self.least - level)


class RateTooHigh(NotProved):
    """The symbol could not be shown to have an inverse on the strip of a rate."""


def symbol_bounds(
    problem: Problem, axis: int = 0, rate: Fraction = Fraction(0)
) -> Sequence[LowerBound | InverseBound]:
    """Bound the inverse of the symbol at ξ ± i · rate · e_axis, for each end of the range of the parameter.

    Either kind of bound also shows that the inverse exists between these two edges: by Lemma 1 of solitary.md for one
    self-adjoint equation, and by Lemma S2 of systems.md for any other.
    """
    if not problem.is_self_adjoint:
        return [inverse_bound_of(problem.operator, axis, rate)]
    return [lower_bound_of(shifted(symbol, axis, rate) if rate else symbol) for symbol in problem.symbols]


def axis_constants(problem: Problem, cell: Problem, rates: Sequence[Fraction]) -> list[UnboundedAxis]:
    """Return the constants of each unbounded axis, valid for every value of the parameter.

    `cell` is the periodic problem on the window.
    """
    axes = []
    for i in problem.unbounded:
        try:
            floors = symbol_bounds(problem, i, rates[i])
        except (NotPositive, NotInvertible, InputError):
            cause = "the real part of the shifted symbol must stay positive"
            if not problem.is_self_adjoint:
                cause = "the determinant of the symbol must have no root in the strip"
            raise RateTooHigh(f"the rate {to_text(rates[i])} along x{i + 1} is too high: {cause}") from None
        # The lines are opened one at a time, so κ_i must also hold while the later ones are still circles.
        domains = {problem.q, (*problem.q[: i + 1], *cell.q[i + 1 :])}
        kappa = reduce(arb.max, (floor.kappa(domain) for floor in floors for domain in domains))
        E = (-to_arb(rates[i]) * cell.q[i].dual().enclosure()).exp()
        axes.append(UnboundedAxis(i, rates[i], reduce(arb.min, (floor.least for floor in floors)), kappa, E))
    return axes


def image_bound(axes: Sequence[UnboundedAxis], sizes: Sequence[arb], level: arb | int = 0) -> arb:
    """Return Σ ε_i sizes[i], which bounds both ‖R f‖ in the window and ‖T f‖ outside it.

    This holds for every f on the window with ‖exp(a_i |x_i|) f‖ ≤ sizes[i], and with 𝓛 − χ in the place of 𝓛 for
    every χ ≤ level (Lemma 4 of solitary.md).
    """
    terms = (
        axis.resolvent_bound(level) * axis.image_sum * size for axis, size in zip(axes, sizes, strict=True)
    )
    return sum(terms, arb(0))


def weighted_image_bound(
    axes: Sequence[UnboundedAxis], weights: Sequence[arb], sizes: Sequence[arb], level: arb | int = 0
) -> arb:
    """Bound ‖w R f‖ above, for f as in `image_bound` and every w with sup exp(a_i |x_i|) |w| ≤ weights[i].

    It gains a factor E_i on `image_bound`, because w is small at the edge of the window, where R f is largest.
    """
    return image_bound(axes, [x.E * w * size for x, w, size in zip(axes, weights, sizes, strict=True)], level)
