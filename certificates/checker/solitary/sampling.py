"""A function of ū, interpolated on a mesh of midpoints, with its error: docs/checking/checker-argument.md."""

from collections.abc import Callable
from functools import cache, cached_property
from itertools import product
from math import ceil
from typing import NamedTuple

import numpy as np
from flint import arb, ctx

from ..common.exact import Box, Exact, floats, least, shape_of, transform, vector
from ..common.functions import ONE, Function, Term, U
from ..common.outcomes import Unusable, require
from ..common.reading import MAX_INDEX
from . import grid
from .series import Series, along, basis, modes

WIDTHS = [2 ** (j / 3) for j in range(-6, 25)]
"""The strips that are tried, times the highest mode of ū."""
GROWTH, DIGITS, STRIP_LOSS = 1.04, 28, 3.0
"""The step of a mesh; the logarithm of a typical accuracy; and how sharply Re ū is bounded on a strip."""
LONG = 150


class Strip(NamedTuple):
    """If one variable moves by ±i log ν, then Re ū is between low and high, and |Im ū| is at most `imaginary`."""

    nu: arb
    low: arb
    high: arb
    imaginary: arb


def hyperbolic(nu: arb, count: int) -> tuple[Exact, Exact]:
    """cosh and sinh of n log ν."""
    up = np.cumprod(vector([arb(1), *[nu] * (count - 1)]))
    return (up + 1 / up) / 2, (up - 1 / up) / 2


class Strips:
    """How fast the coefficients of a function of ū decay along each axis, whatever the other variables are."""

    def __init__(self, a: Series, low: arb, high: arb) -> None:
        self.a, self.size = a, cache(self._size)
        self.strips: list[list[Strip]] = [[] for _ in a.layers]
        for (strips, layer), width in product(zip(self.strips, a.layers), WIDTHS):
            nu = arb(width / len(layer)).exp()
            cosh, sinh = hyperbolic(nu, len(layer))
            change = (layer * (cosh - 1)).sum().upper()
            strips.append(Strip(nu, low - change, high + change, (layer * sinh).sum().upper()))

    def real_part(self, axis: int, nu: arb) -> Series:
        cosh, _ = hyperbolic(nu, self.a.box[axis] + 1)
        return self.a * along(cosh[abs(modes(*self.a.axes[axis]))], axis, self.a.c.ndim)

    def sharpen(self, f: Function, axis: int) -> None:
        """Bound Re ū by its values, on the strip that promises the smallest mesh. That pays for a deep wave."""
        rough, best = floats(self.a.c), (np.inf, 0)
        for j, strip in enumerate(self.strips[axis]):
            width = float(strip.nu.log())
            if strip.high - self.strips[axis][0].high > 1:
                cosh = along(np.cosh(width * modes(*self.a.axes[axis])), axis, rough.ndim)
                real = grid.values(rough * cosh, self.a.parity, tuple(n + 1 for n in self.a.box))
                size = sum(x.size(arb(real.min()), arb(real.max()), strip.imaginary) for x, _ in f.terms())
                cells = (DIGITS + float(size.log())) / width
                if cells > 2 * best[0]:
                    break
                best = min(best, (cells, j))
        strip = self.strips[axis][best[1]]
        low, high = self.real_part(axis, strip.nu).extent(STRIP_LOSS)
        self.strips[axis].append(strip._replace(low=low, high=high))
        self.size.cache_clear()

    def _size(self, term: Term, axis: int) -> list[arb]:
        return [term.size(x.low, x.high, x.imaginary) for x in self.strips[axis]]

    def tail(self, f: Function, axis: int, n: int) -> arb:
        """Bound the sum of the moduli of the complex coefficients from ±n on, for an n beyond the modes of ū."""
        require(n > self.a.box[axis], "a tail begins within the modes of ū")
        total = arb(0)
        for term, k in f.terms():
            if term not in (ONE, U) and self.a.box[axis] > 0:
                strips = zip(self.size(term, axis), self.strips[axis])
                bounds = [(2 * size / (nu ** (n - 1) * (nu - 1))).upper() for size, (nu, *_) in strips]
                total += abs(k) * least([x for x in bounds if x.is_finite()] or bounds)
        return total

    def mesh(self, enough: Callable[[int, int], bool]) -> Box:
        """Propose for each axis the first number of cells that is enough."""
        mesh = [n + 1 for n in self.a.box]
        for axis in range(len(mesh)):
            while not enough(axis, mesh[axis]):
                mesh[axis] = ceil(GROWTH * mesh[axis])
                require(mesh[axis] <= MAX_INDEX, "the mesh for this radius would be too large", Unusable)
        return tuple(mesh)


def lebesgue(cells: int) -> arb:
    """Bound the norm, for the supremum, of the interpolation with this many cells on a half period."""
    return 3 + arb(cells).log() if cells > 1 else arb(1)


class Sampling:
    """ū at the midpoints of a mesh. The interpolant has the modes below the number of cells."""

    def __init__(self, strips: Strips, mesh: Box, precision: int) -> None:
        assert all(m > n for m, n in zip(mesh, strips.a.box))
        self.strips, self.a, self.mesh, self.precision = strips, strips.a, mesh, precision
        self.points = [
            np.arange(1, 4 * m if letter == "n" else 2 * m, 2) for letter, m in zip(self.a.parity, mesh)
        ]
        shape_of(tuple(map(len, self.points)))  # refuses a mesh that is too large
        self.term = cache(self._term)

    @cached_property
    def values(self) -> Exact:
        with ctx.workprec(self.precision):
            return self.a.values(self.points, [2 * m for m in self.mesh])

    def _term(self, term: Term, parity: str, box: Box) -> Series:
        """The share of one term in the interpolant of a function that has this parity."""
        if term == U and parity == self.a.parity:
            return self.a
        if term in (ONE, U):  # an even function has no term u, and an odd one no constant
            return Series(np.full((1,) * len(box), arb(int(term == ONE and "o" not in parity))), parity)
        with ctx.workprec(self.precision):
            axes = zip(parity, box, self.points, self.mesh)
            tables = [basis(letter, n, js, 2 * m).T / len(js) for letter, n, js, m in axes]
            x = term.values(self.values)
            level = arb(2 * abs(floats(x)).max())
            for (
                table
            ) in tables:  # adding and subtracting moves tiny digits into the radii, which halves the time
                x = transform(x + level - level if len(table) > LONG else x, [table])
            return Series(x, parity)

    def interpolant(self, f: Function, parity: str, box: Box | None = None) -> Series:
        """Its coefficients, on a box or all. If ū is odd along an axis, f must be odd or even, as the parity says."""
        whole = tuple(m - 1 for m in self.mesh)
        box = whole if box is None else tuple(map(min, box, whole))
        terms = ((self.term(term, parity, box), k) for term, k in f.terms())
        parts = [x if k == 1 else x * k for x, k in terms]
        return sum(parts, Series(np.full((1,) * len(box), arb(0)), parity)).resized(box)

    def error(self, f: Function) -> arb:
        """Bound the distance of f(ū) from its whole interpolant, at every point."""
        total, norm = arb(0), arb(1)
        for axis in (-1, *range(len(self.mesh) - 1)):
            total += norm * 2 * self.strips.tail(f, axis, self.mesh[axis])
            norm *= lebesgue(self.mesh[axis])
        return total
