"""What a spectral certificate says of one wave, or of one piece of a curve: docs/checking/certificate.md."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import prod
from typing import Any

import numpy as np
from flint import arb

from ..common.equation import Equation, Range
from ..common.exact import Exact, each, shape_of
from ..common.outcomes import Inconsistent, Unusable, require
from ..common.reading import number, per_axis, ratio_of, signed
from ..common.symbol import Symbol
from .series import Series

LETTERS = {"even": "e", "odd": "o", "none": "n"}


@dataclass(frozen=True, kw_only=True)
class Domain(ABC):
    """Series on a window, with the radii that are claimed for them."""

    window: list[arb]
    radius: arb
    radius_max: arb
    rates: dict[int, arb]  # the keys are the axes that are lines. The values are hints
    gap: float  # a hint

    @property
    @abstractmethod
    def unknowns(self) -> list[Series]:
        """One series for each unknown function, without its background."""

    @property
    def shown(self) -> list[Series]:
        """Those that make up the wave itself."""
        return self.unknowns

    @property
    def claimed_distance(self) -> arb:
        """Bound how far the solution that is claimed may be from the stored one, in its values and its parameters."""
        return self.radius

    @property
    def dimension(self) -> int:
        return len(self.window)

    @property
    def symmetry(self) -> str:
        return self.unknowns[0].parity[:-1]

    @property
    def free(self) -> list[int]:
        return [i for i, letter in enumerate(self.symmetry) if letter == "n"]

    @cached_property
    def q(self) -> list[arb]:
        return [arb.pi() / L for L in self.window]

    @property
    def volume(self) -> arb:
        return prod(2 * L for L in self.window)


@dataclass(frozen=True, kw_only=True)
class Wave(Domain):
    """Of one self-adjoint equation."""

    equation: Equation
    span: Range | None  # of a piece
    a: Series
    cutoff: float  # a hint

    @property
    def unknowns(self) -> list[Series]:
        return [self.a]

    @property
    def ends(self) -> Sequence[Fraction | None]:
        return self.span or [None]

    @cached_property
    def symbols(self) -> list[Symbol]:
        """l at τ = −1 and at τ = 1, or the one l of a single wave."""
        return [self.equation.symbol(value) for value in self.ends]

    def eigenvalues(self, f: Series) -> list[Exact]:
        """λ_n at each end, on the modes of a series."""
        return [f.spread(symbol.on_box(self.q, f.box[:-1])) for symbol in self.symbols]

    def times_symbol(self, f: Series) -> Series:
        """𝓛f on the torus."""
        first, *last = self.eigenvalues(f)
        return f * ((last[0] + first) / 2) + (f * ((last[0] - first) / 2)).times_tau() if last else f * first


def classes(symmetry: str) -> list[str]:
    """The parity classes of a wave with this symmetry."""
    return ["".join(name) for name in product(*("n" if letter == "n" else "eo" for letter in symmetry))]


def symmetry_of(problem: Any, equation: Equation) -> str:
    words = per_axis(problem.get("symmetry", ["even"] * equation.dimension), equation.dimension)
    symmetry = "".join(LETTERS[word] for word in words)
    require("o" not in symmetry or equation.is_odd, "a wave can be odd only if G is odd", Inconsistent)
    return symmetry


def series_of(values: np.ndarray, symmetry: str) -> Series:
    """From the stored basis, in which an axis without symmetry has 1, sin x, cos x, sin 2x, and so on."""
    shape_of(tuple(n - 1 for n in values.shape))  # refuses an array that is too large
    c = each(arb, values)
    for axis, letter in enumerate(symmetry):
        c = np.moveaxis(c, axis, 0)
        require(
            letter != "o" or all(x.is_zero() for x in c[0].flat), "a sine of 0 has a coefficient", Unusable
        )
        if letter == "n":
            require(len(c) % 2 == 1, "an axis without symmetry needs an odd number of coefficients", Unusable)
            c = np.concatenate([(c[2::2] - c[1::2])[::-1], c[:1], c[2::2] + c[1::2]])
        c = np.moveaxis(c, 0, axis)
    return Series(c, symmetry + "e")


def domain_of(problem: Any, truncation: Any, radius: Any) -> dict[str, Any]:
    """The fields of a `Domain`."""
    d, rates = len(problem["q"]), {}
    lists = (per_axis(x, d) for x in (problem["q"], truncation["window"], truncation["rates"]))
    for axis, (frequency, window, rate) in enumerate(zip(*lists)):
        (x, x_has_pi), (y, y_has_pi) = ratio_of(frequency, True), ratio_of(window, True)
        if x == 0:
            rates[axis] = number(rate)
        else:
            require(
                x * y == 1 and x_has_pi != y_has_pi, "the window of a periodic axis is not π/q", Inconsistent
            )
    return {
        "window": [number(x, pi_allowed=True) for x in truncation["window"]],
        "radius": number(radius["min"]),
        "radius_max": number(radius["max"]),
        "rates": rates,
        "gap": float(number(truncation["gap"])),
    }


def wave_of(
    problem: Any, equation: Equation, span: Range | None, truncation: Any, radius: Any, values: np.ndarray
) -> Wave:
    """The last axis of the values is that of τ."""
    require(values.ndim == equation.dimension + 1, "the dimensions disagree", Unusable)
    return Wave(
        **domain_of(problem, truncation, radius),
        equation=equation,
        span=span,
        a=series_of(values, symmetry_of(problem, equation)),
        cutoff=float(signed(truncation.get("cutoff", "0"))),
    )
