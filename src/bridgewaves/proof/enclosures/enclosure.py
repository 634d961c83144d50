"""What is known about all the Fourier coefficients of a function of ū."""

from dataclasses import dataclass, field

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import Parity, box_in, shape_in, spread
from bridgewaves.balls.rounding import Array, up, upper
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.enclosures.boxes import Box, Rates
from bridgewaves.proof.enclosures.space import geometric_tail, inverses, norm, powers


@dataclass(frozen=True)
class Enclosure:
    """All coefficients b of a series of the class `parity`: finitely many as balls, and a bound on the others.

    On a box of wave numbers n, b lies in `near`. Outside it |b_n| ≤ constant · ν̄^-n, and in what `enclose` returns that
    holds inside it as well. The power series method encloses its function only up to a remainder, whose norm ‖·‖_ν is
    at most `rest`. No method of this class includes that remainder.
    """

    near: Ball
    constant: arb
    nu_bar: Rates
    rest: arb = field(default_factory=arb)
    parity: Parity = ()

    @property
    def box(self) -> Box:
        """The wave numbers that `near` holds."""
        return box_in(self.near.shape, self.parity)

    def decay(self, box: Box) -> Array:
        """Bound constant · ν̄^-n above, on any box."""
        bounds = up(upper(self.constant) * powers(inverses(self.nu_bar), box))
        return spread(Ball.within(bounds), self.parity).rad

    def on(self, box: Box) -> Ball:
        """Enclose b on any box."""
        far = self.decay(box)
        far[tuple(map(slice, np.minimum(self.near.shape, far.shape)))] = 0
        near = self.near.resized(shape_in(box, self.parity))
        return Ball(near.mid, np.maximum(near.rad, far))

    def tail(self, nu: Rates, box: Box) -> arb:
        """Bound the part of ‖b‖_ν outside a box, by the sum of ω_n · constant · ν̄^-n there."""
        ratios = [to_arb(x / y) for x, y in zip(nu, self.nu_bar, strict=True)]
        return self.constant * geometric_tail(ratios, box, self.parity)

    def norm(self, nu: Rates) -> arb:
        """Bound ‖b‖_ν above."""
        return norm(self.near, nu) + self.tail(nu, self.box)
