"""The constants of Theorem A, and the bounds that Lemmas 10 and 11 of solitary.md make of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from flint import arb

from bridgewaves.balls.rounding import upper
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.spectral.images import UnboundedAxis, image_bound, weighted_image_bound
from bridgewaves.runtime.errors import NotProved


@dataclass(frozen=True)
class Estimates:
    """The constants of Theorem A, under its letters, apart from g. Each list has one item for each unbounded axis.

    `least` is l_min, and `residual` bounds ‖z‖. P and S are P⁺ and S⁺ if there is a slice or a border: they hold
    with it and without it, and beta is for the operator with it. `defect` is the d₀ of Theorem P.
    The count, if one was made, is of 𝓛 + V in the wave's class.
    """

    axes: Sequence[UnboundedAxis]
    P: Sequence[arb]
    N: Sequence[arb]
    count: Count | None
    least: arb
    kappa: arb
    beta: arb
    zeta: arb
    residual: arb
    S: arb
    defect: arb = field(default_factory=arb)

    @property
    def edge(self) -> list[arb]:
        """D_i: what each axis adds to sup |T f₀ − ū|."""
        return [x.kappa * N * x.image_sum for x, N in zip(self.axes, self.N)]

    @property
    def eta(self) -> arb:
        """η ≥ sup |T f₀ − ū|, where f₀ = −G(ū)."""
        return sum(self.edge, self.zeta)

    @property
    def eta_2(self) -> arb:
        """η₂, which bounds the L² norm of T f₀ − ū, both in the window and outside it."""
        return self.residual + image_bound(self.axes, self.N)

    def Y(self, g: arb) -> tuple[arb, arb]:
        """Return the two terms of Y: the one that more modes make small, and the one that needs a wide window."""
        edge = weighted_image_bound(self.axes, self.P, self.N) + g * self.eta * self.eta_2
        return self.beta * (self.S * self.residual + self.defect), self.beta * edge

    def Q(self, g: arb) -> arb:
        """Within a sup distance d of ū, the Newton map has a derivative of norm at most Q d, but for a border."""
        return self.beta * g / self.least


class SmallWindow(NotProved):
    """The wave is not small enough at the edge of the window."""


def inverse_bound(beta_0: arb, delta: arb) -> arb:
    """Return β, which bounds the inverse on the domain, from β₀ on the torus and the effect δ of the images."""
    if not beta_0 * delta < 1:
        raise SmallWindow(
            f"the window is too small: beta_0 delta < 1 fails, as it is {upper(beta_0 * delta):.3g}"
        )
    return beta_0 * (1 + delta) / (1 - beta_0 * delta)
