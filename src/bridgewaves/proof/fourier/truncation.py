"""The computational parameters of a proof (Appendix A). Each type checks its own hypotheses."""

from dataclasses import dataclass
from fractions import Fraction

from bridgewaves.proof.enclosures.boxes import Box, Rates, Sampling, within
from bridgewaves.runtime.errors import require

BOXES = ("gal", "jac", "alias", "fft", "col", "row", "tail")


@dataclass(frozen=True)
class Truncation:
    """The paper's seven boxes and its two weights.

    The block that is inverted is the box `jac`, or its modes with λ ≤ `cutoff`.
    An `order` asks for the power series method.
    """

    gal: Box
    jac: Box
    alias: Box
    fft: Box
    col: Box
    row: Box
    tail: Box
    nu_bar: Rates
    nu: Rates
    cutoff: Fraction | None = None
    order: int | None = None

    def __post_init__(self) -> None:
        sizes = {len(getattr(self, name)) for name in (*BOXES, "nu_bar", "nu")}
        require(len(sizes) == 1, "that all boxes and weights have one dimension")
        for small, large in (
            ("gal", "alias"),
            ("jac", "alias"),
            ("jac", "tail"),
            ("tail", "col"),
            ("jac", "row"),
        ):
            require(within(getattr(self, small), getattr(self, large)), f"0 <= {small} <= {large}")
        require(all(1 <= nu < rate for nu, rate in zip(self.nu, self.sampling.nu_bar)), "1 <= nu < nu_bar")
        if self.order is not None:
            require(self.order >= 2, "order >= 2")
            exact = all(2 * m > self.order * g + n for m, g, n in zip(self.fft, self.gal, self.alias))
            require(exact, "2 fft > order * gal + alias")

    @property
    def sampling(self) -> Sampling:
        return Sampling(self.alias, self.fft, self.nu_bar)
