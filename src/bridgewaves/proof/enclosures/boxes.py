"""Boxes of modes, and how a function of ū is sampled."""

from dataclasses import dataclass
from fractions import Fraction

from bridgewaves.runtime.errors import require

Box = tuple[int, ...]
"""The wave numbers 0 ≤ n ≤ box, on each axis."""
Rates = tuple[Fraction, ...]
"""The base of a geometric weight, such as ν or ν̄, for each axis."""


def shape_of(box: Box) -> tuple[int, ...]:
    """Return the shape of an array with one entry for each wave number of the box."""
    return tuple(n + 1 for n in box)


def box_of(shape: tuple[int, ...]) -> Box:
    """Invert `shape_of`."""
    return tuple(n - 1 for n in shape)


def within(small: Box, large: Box) -> bool:
    """Whether one box has no negative entry, and lies in another."""
    return all(0 <= i <= j for i, j in zip(small, large, strict=True))


@dataclass(frozen=True)
class Sampling:
    """How a function of ū is enclosed.

    It is sampled on a mesh with `fft` steps in each half period, which gives its coefficients on the box `alias`. All
    others are bounded by a constant times ν̄^-n.
    """

    alias: Box
    fft: Box
    nu_bar: Rates

    def __post_init__(self) -> None:
        require(len(self.alias) == len(self.fft) == len(self.nu_bar), "that all boxes have one dimension")
        require(all(0 <= n < m for n, m in zip(self.alias, self.fft)), "alias < fft")
        require(all(rate > 1 for rate in self.nu_bar), "nu_bar > 1")
