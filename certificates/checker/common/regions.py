"""Bounds on functions of several variables, on real or complex boxes; and the proof that they are analytic there.

Real boxes give S and g. Complex ones hold ū on a strip, and so give the decay of the coefficients of G(ū).
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from flint import acb, arb

from .algebra import PARAMETER, UNKNOWN, Atom, variables_in
from .exact import each, largest, root, vector
from .functions import Function, Term, Values

MAX_CELLS, MAX_ROUNDS = 150, 24
"""How many cells are cut in one round, and the number of rounds."""
LOSS, ROUGH_LOSS = 0.03, 1.0
"""How sharply a supremum on real points, and the size of an atom, are bounded if the cells allow it."""


class Rectangle(NamedTuple):
    """The complex numbers with low ≤ Re z ≤ high and |Im z| ≤ imaginary."""

    low: arb
    high: arb
    imaginary: arb = arb(0)

    def widened(self, s: arb) -> "Rectangle":
        return Rectangle(self.low - s, self.high + s, self.imaginary)


Cell = tuple[arb, ...]
"""One ball for each real coordinate."""


def halves(cell: Cell, sides: Sequence[int]) -> list[Cell]:
    """Cut the widest of these sides."""
    side = max(sides, key=lambda i: cell[i].rad())
    middle, half = cell[side].mid(), cell[side].rad() / 2
    return [(*cell[:side], middle + half * arb(sign, 1), *cell[side + 1 :]) for sign in (-1, 1)]


def hull(x: Rectangle) -> arb:
    return x.low.union(x.high)


def bounded(
    sizes: Callable[[Sequence[Cell]], np.ndarray], whole: Cell, sides: Sequence[int], loss: float
) -> arb:
    """Bound a function, from its bounds on cells. The worst cells are cut along these sides, while they spoil it."""
    cells, seen, settled = [whole], arb(0), []
    for turn in range(MAX_ROUNDS):
        centres = sizes([tuple(x.mid() for x in cell) for cell in cells])
        if not all(x.is_finite() for x in centres):
            return arb("inf")
        seen, bounds = largest([seen, *centres]), sizes(cells)
        worst = np.argsort(-np.nan_to_num(bounds.astype(float), nan=np.inf), kind="stable")[:MAX_CELLS]
        may_cut = bool(sides) and turn < MAX_ROUNDS - 1
        cut = {j for j in worst.tolist() if may_cut and not bounds[j] <= (1 + loss) * seen}
        settled += [x for j, x in enumerate(bounds) if j not in cut]
        cells = [half for j in sorted(cut) for half in halves(cells[j], sides)]
        if not all(x.is_finite() for x in settled):
            return arb("inf")
        if not cells:
            break
    return largest(settled)


class Region:
    """One rectangle for each variable. It is convex, so a function that is analytic on it has one branch there."""

    def __init__(self, rectangles: Sequence[Rectangle]) -> None:
        self.rectangles, self.atom_size = rectangles, cache(self._atom_size)

    def _atom_size(self, atom: Atom) -> arb:
        """Bound the modulus. The bound is finite only if the atom, and each atom within it, is analytic here."""
        count, used = len(self.rectangles), [int(x.number) for x in variables_in(atom)]
        if atom.name in (UNKNOWN, PARAMETER):
            low, high, imaginary = self.rectangles[used[0]]
            return abs(low).max(abs(high)) + imaginary
        whole = (*map(hull, self.rectangles), *(x.imaginary * arb(0, 1) for x in self.rectangles))

        def moduli(cells: Sequence[Cell]) -> np.ndarray:
            values = Values([vector(acb(x[j], x[count + j]) for x in cells) for j in range(count)])
            return each(lambda x: abs(x).upper(), values.atom(atom))

        return bounded(moduli, whole, [*used, *(count + j for j in used)], ROUGH_LOSS)

    def is_analytic(self, atoms: Iterable[Atom]) -> bool:
        return all(self.atom_size(atom).is_finite() for atom in atoms)

    def size(self, term: Term) -> arb:
        """Bound the modulus of a term, factor by factor."""
        size = term.size(*self.rectangles[0])
        for atom, n in term.atoms:
            size *= self.atom_size(atom) ** n
        return size

    def supremum(self, functions: Sequence[Function]) -> arb:
        """Bound the Euclidean norm of some functions on the real points."""
        functions = [f for f in functions if f.coefficients]
        sides = sorted({j for f in functions for j in f.variables})

        def norms(cells: Sequence[Cell]) -> np.ndarray:
            values = Values([vector(x) for x in zip(*cells)])
            moduli = (each(arb.abs_upper, values.of(f)) for f in functions)
            return each(root, sum((x * x for x in moduli), np.full(len(cells), arb(0))))

        return bounded(norms, tuple(map(hull, self.rectangles)), sides, LOSS)
