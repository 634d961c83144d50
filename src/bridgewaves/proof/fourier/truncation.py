"""The boxes and weights of a proof in ℓ¹, with their hypotheses (periodic.md, The problem)."""

from dataclasses import dataclass
from fractions import Fraction

from bridgewaves.proof.enclosures.boxes import Box, Rates, Sampling, within
from bridgewaves.runtime.errors import require

BOXES = ("gal", "jac", "alias", "fft", "col", "row", "tail")


@dataclass(frozen=True)
class Truncation:
    """The paper's seven boxes, the weight ν of the norm, and the rate ν̄ at which functions of ū decay.

    `gal` holds ā, and `alias` the computed coefficients of G(ā), which come from a mesh of `fft` steps. The block that
    is inverted is the box `jac`, or its modes with λ ≤ `cutoff`. The columns `col` of I − A DF are bounded one by one,
    with their rows `row`; of all other columns, the rows `tail`. An `order` asks for the power series method.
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
            has_no_alias = all(2 * m > self.order * g + n for m, g, n in zip(self.fft, self.gal, self.alias))
            require(has_no_alias, "2 fft > order * gal + alias")

    @property
    def sampling(self) -> Sampling:
        """The part that the enclosures need."""
        return Sampling(self.alias, self.fft, self.nu_bar)
