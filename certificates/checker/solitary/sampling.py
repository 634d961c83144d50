"""A function of ū, interpolated on a mesh of midpoints, with its error: docs/checking/checker-argument.md."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import product
from math import ceil, prod
from typing import NamedTuple

import numpy as np
from flint import arb, ctx

from ..common.exact import Box, Exact, floats, least, shape_of, vector
from ..common.functions import ONE, Function, Term, U, Values
from ..common.outcomes import Unusable, require
from ..common.reading import MAX_INDEX
from ..common.regions import Rectangle, Region
from . import grid
from .series import Series, along, modes, trigonometric_sums

WIDTHS = [2 ** (j / 3) for j in range(-12, 25)]
"""The strips that are tried, times the highest mode of ū."""
GROWTH, DIGITS, STRIP_LOSS = 1.04, 28, 3.0
"""The step of a mesh; the logarithm of a typical accuracy; and how sharply Re ū is bounded on a strip."""
LONG = 150


class Strip(NamedTuple):
    """If one coordinate moves by i y with |y| ≤ log ν, then the values of the variables stay in the region."""

    nu: arb
    region: Region


def hyperbolic(nu: arb, count: int) -> tuple[Exact, Exact]:
    """cosh and sinh of n log ν."""
    up = np.cumprod(vector([arb(1), *[nu] * (count - 1)]))
    return (up + 1 / up) / 2, (up - 1 / up) / 2


class Strips:
    """How fast the coefficients of a function of ū decay along each axis, whatever the other variables are."""

    def __init__(self, unknowns: Sequence[Series], ranges: Sequence[Rectangle]) -> None:
        """The series share a box. The ranges hold their values with the background, and then the parameters."""
        self.unknowns, self.a, self.size = unknowns, unknowns[0], cache(self._size)
        self.strips: list[list[Strip]] = [[] for _ in self.a.box]
        for (axis, reach), width in product(enumerate(self.a.box), WIDTHS):
            nu, rectangles = arb(width / (reach + 1)).exp(), list(ranges)
            cosh, sinh = hyperbolic(nu, reach + 1)
            for j, a in enumerate(unknowns):
                change, imaginary = ((a.layers[axis] * x).sum().upper() for x in (cosh - 1, sinh))
                rectangles[j] = ranges[j].widened(change)._replace(imaginary=imaginary)
            self.strips[axis].append(Strip(nu, Region(rectangles)))

    def real_part(self, axis: int, nu: arb) -> Series:
        cosh, _ = hyperbolic(nu, self.a.box[axis] + 1)
        return self.a * along(cosh[abs(modes(*self.a.axes[axis]))], axis, self.a.c.ndim)

    def sharpen(self, f: Function, axis: int) -> None:
        """Bound Re ū by its values, on the strip that promises the smallest mesh. That pays for a deep wave.

        The bound holds on the edges, and so between them, since Re ū is harmonic. It is for one unknown without a
        background, and a function without atoms.
        """
        rough, best = floats(self.a.c), (np.inf, 0)
        rectangles = [strip.region.rectangles[0] for strip in self.strips[axis]]
        for j, (strip, (_, high, imaginary)) in enumerate(zip(self.strips[axis], rectangles)):
            width = float(strip.nu.log())
            if high - rectangles[0].high > 1:
                cosh = along(np.cosh(width * modes(*self.a.axes[axis])), axis, rough.ndim)
                real = grid.values(rough * cosh, self.a.parity, tuple(n + 1 for n in self.a.box))
                size = sum(x.size(arb(real.min()), arb(real.max()), imaginary) for x, _ in f.terms())
                cells = (DIGITS + float(size.log())) / width
                if cells > 2 * best[0]:
                    break
                best = min(best, (cells, j))
        nu, imaginary = self.strips[axis][best[1]].nu, rectangles[best[1]].imaginary
        self.strips[axis].append(
            Strip(nu, Region([Rectangle(*self.real_part(axis, nu).extent(STRIP_LOSS), imaginary)]))
        )
        self.size.cache_clear()

    def _size(self, term: Term, axis: int) -> list[arb]:
        """On each strip, up to the first on which an atom may not be analytic."""
        sizes = []
        for strip in self.strips[axis]:
            sizes.append(strip.region.size(term))
            if term.atoms and not sizes[-1].is_finite():
                break
        return sizes

    def tail(self, f: Function, axis: int, n: int) -> arb:
        """Bound the sum of the moduli of the complex coefficients from ±n on, for an n beyond the modes of ū."""
        require(n > self.a.box[axis], "a tail begins within the modes of ū")
        total = arb(0)
        for term, k in f.terms():
            if term not in (ONE, U) and self.a.box[axis] > 0:
                strips = zip(self.size(term, axis), self.strips[axis])
                bounds = [(2 * size / (nu ** (n - 1) * (nu - 1))).upper() for size, (nu, _) in strips]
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

    def __init__(self, strips: Strips, mesh: Box, precision: int, origin: Sequence[arb] = (arb(0),)) -> None:
        """The origin holds the background of each unknown, and then the value of each parameter."""
        self.origin = origin
        assert all(m > n for m, n in zip(mesh, strips.a.box))
        self.strips, self.a, self.mesh, self.precision = strips, strips.a, mesh, precision
        self.points = [
            np.arange(1, 4 * m if letter == "n" else 2 * m, 2) for letter, m in zip(self.a.parity, mesh)
        ]
        shape_of(tuple(map(len, self.points)))  # refuses a mesh that is too large
        self.term = cache(self._term)

    @cached_property
    def values(self) -> Values:
        with ctx.workprec(self.precision):
            waves = [a.values(self.points, [2 * m for m in self.mesh]) for a in self.strips.unknowns]
            waves += [np.full(waves[0].shape, arb(0))] * (len(self.origin) - len(waves))
            return Values([x if level.is_zero() else x + level for x, level in zip(waves, self.origin)])

    def _term(self, term: Term, parity: str, box: Box) -> Series:
        """The share of one term in the interpolant of a function that has this parity."""
        if term == U and parity == self.a.parity and self.origin[0].is_zero():
            return self.a
        if term == ONE and "o" not in parity:
            return Series(np.full((1,) * len(box), arb(1)), parity)
        with ctx.workprec(self.precision):
            return self.transformed(self.values.term(term), parity, box)

    def transformed(self, x: Exact, parity: str, box: Box) -> Series:
        """From values on the mesh to coefficients."""
        level = arb(2 * abs(floats(x)).max())
        for letter, n, js, m in zip(parity, box, self.points, self.mesh):
            # Adding and subtracting moves tiny digits into the radii, which halves the time.
            x = trigonometric_sums(
                x + level - level if len(js) > LONG else x, letter, js, modes(letter, n), 2 * m
            )
        return Series(x / prod(map(len, self.points)), parity)

    def interpolant(self, f: Function, parity: str, box: Box | None = None) -> Series:
        """Its coefficients, on a box or all. If ū is odd along an axis, f(ū) must be odd or even, as the parity says.

        Plain terms recur in G and its derivatives, so each is transformed once. All others are transformed together.
        """
        whole = tuple(m - 1 for m in self.mesh)
        box = whole if box is None else tuple(map(min, box, whole))
        terms = ((self.term(term, parity, box), k) for term, k in f.terms() if not term.atoms)
        parts = [x if k == 1 else x * k for x, k in terms]
        if rest := {key: k for key, k in f.coefficients.items() if key[-1]}:
            with ctx.workprec(self.precision):
                parts.append(self.transformed(self.values.of(Function(rest)), parity, box))
        return sum(parts, Series(np.full((1,) * len(box), arb(0)), parity)).resized(box)

    def error(self, f: Function) -> arb:
        """Bound the distance of f(ū) from its whole interpolant, at every point."""
        total, norm = arb(0), arb(1)
        for axis in (-1, *range(len(self.mesh) - 1)):
            total += norm * 2 * self.strips.tail(f, axis, self.mesh[axis])
            norm *= lebesgue(self.mesh[axis])
        return total
