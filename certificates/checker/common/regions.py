"""Bounds on functions of several variables, on real or complex boxes; and the proof that they are analytic there."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from flint import acb, arb

from .algebra import PARAMETER, UNKNOWN, Atom, variables_in
from .exact import each, largest, root, vector
from .functions import Function, Term, Values

MAX_CELLS, MAX_ROUNDS = 300, 24
"""How many cells may await a cut, and how often they are cut."""
LOSS = 0.03
"""How sharply a supremum is bounded, if the cells allow it."""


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
        cells = [(*map(hull, self.rectangles), *(x.imaginary * arb(0, 1) for x in self.rectangles))]
        sides, sizes = [*used, *(count + j for j in used)] or [0], []
        for _ in range(MAX_ROUNDS):
            values = Values([vector(acb(x[j], x[count + j]) for x in cells) for j in range(count)]).atom(atom)
            sizes += [abs(x).upper() for x in values if x.is_finite()]
            cells = [
                half for cell, x in zip(cells, values) if not x.is_finite() for half in halves(cell, sides)
            ]
            if not cells or len(cells) > MAX_CELLS:
                break
        return arb("inf") if cells else largest(sizes)

    def is_analytic(self, atoms: Iterable[Atom]) -> bool:
        return all(self.atom_size(atom).is_finite() for atom in atoms)

    def size(self, term: Term) -> arb:
        """Bound the modulus of a term, factor by factor."""
        size = term.size(*self.rectangles[0])
        for atom, n in term.atoms:
            size *= self.atom_size(atom) ** n
        return size

    def supremum(self, functions: Sequence[Function]) -> arb:
        """Bound the Euclidean norm of some functions on the real points. Cells that spoil the bound are cut."""
        functions = [f for f in functions if f.coefficients]
        sides = sorted({j for f in functions for j in f.variables}) or [0]

        def norms(cells: Sequence[Cell]) -> np.ndarray:
            values = Values([vector(x) for x in zip(*cells)])
            moduli = (each(arb.abs_upper, values.of(f)) for f in functions)
            return each(root, sum((x * x for x in moduli), np.full(len(cells), arb(0))))

        cells, seen, settled = [tuple(map(hull, self.rectangles))], arb(0), []
        for turn in range(MAX_ROUNDS):
            seen = largest([seen, *norms([tuple(x.mid() for x in cell) for cell in cells])])
            bounds = norms(cells)
            worst = np.argsort(-np.nan_to_num(bounds.astype(float), nan=np.inf), kind="stable")[:MAX_CELLS]
            cut = {j for j in worst.tolist() if not bounds[j] <= (1 + LOSS) * seen and turn < MAX_ROUNDS - 1}
            settled += [x for j, x in enumerate(bounds) if j not in cut]
            if not (cells := [half for j in sorted(cut) for half in halves(cells[j], sides)]):
                break
        return largest(settled).upper()
