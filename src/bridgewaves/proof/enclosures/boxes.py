"""Boxes of modes, and how a function of ū is sampled."""

from dataclasses import dataclass
from fractions import Fraction

from bridgewaves.runtime.errors import require

Box = tuple[int, ...]
"""The indices 0 ≤ n ≤ box."""
Rates = tuple[Fraction, ...]


def shape_of(box: Box) -> tuple[int, ...]:
    return tuple(n + 1 for n in box)


def box_of(shape: tuple[int, ...]) -> Box:
    return tuple(n - 1 for n in shape)


def within(small: Box, large: Box) -> bool:
    return all(0 <= i <= j for i, j in zip(small, large, strict=True))


@dataclass(frozen=True)
class Sampling:
    """How a function of ū is enclosed: sampled on the mesh `fft`, kept on the box `alias`, decaying like ν̄^-n."""

    alias: Box
    fft: Box
    nu_bar: Rates

    def __post_init__(self) -> None:
        require(len(self.alias) == len(self.fft) == len(self.nu_bar), "that all boxes have one dimension")
        require(all(0 <= n < m for n, m in zip(self.alias, self.fft)), "alias < fft")
        require(all(rate > 1 for rate in self.nu_bar), "nu_bar > 1")
