"""Matrices of differential operators with constant coefficients, and multipliers on a torus."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from flint import acb, acb_mat, arb

from ..common.exact import Box, Exact, array, each, floats, matrix_of, shape_of, vector
from ..common.outcomes import Refused
from ..solitary.claim import Domain
from ..solitary.products import Axes, parts
from ..solitary.series import Series, modes, resized


class Entry(NamedTuple):
    """The term coefficient · ∂^orders u_column of one equation."""

    row: int
    column: int
    orders: Box
    coefficient: arb


@dataclass(frozen=True)
class Operator:
    size: int
    entries: Sequence[Entry]

    def on_torus(self, domain: Domain, box: Box) -> Exact:
        """The symbol at each mode that a series of the class stores. The last two axes are the row and the column."""
        xi = [
            vector(acb(0, n * q) for n in modes(letter, reach).tolist())
            for letter, reach, q in zip(domain.symmetry, box, domain.q)
        ]
        symbol = np.full((*map(len, xi), self.size, self.size), acb(0))
        for row, column, orders, k in self.entries:
            symbol[..., row, column] += reduce(np.multiply.outer, [x**n for x, n in zip(xi, orders)]) * k
        return symbol

    def multiplier(self, domain: Domain, box: Box) -> "Multiplier":
        return Multiplier.of(self.on_torus(domain, box), domain.symmetry)

    def inverse(self, domain: Domain, box: Box) -> "Multiplier":
        shape_of((*box, self.size**2))  # refuses a table that is too large
        symbol = self.on_torus(domain, box)
        try:
            inverses = [matrix_of(x, acb_mat).inv() for x in symbol.reshape(-1, self.size, self.size)]
        except ZeroDivisionError:
            raise Refused("the symbol may be singular at a mode") from None
        return Multiplier.of(array((x for t in inverses for x in t.entries()), symbol.shape), domain.symmetry)


@dataclass(frozen=True)
class Multiplier:
    """A real operator that acts on each wave number by itself, on the modes of a box.

    Its symbol is split into the parts that are even or odd along each free axis. On the functions cas, a part with k
    odd axes acts as i^k times itself, after those axes are reflected: see `Series.derivative`. The factors are kept by
    the odd axes, the row and the column. They are balls or, for a proposal, floats.
    """

    symmetry: str
    factors: dict[tuple[Axes, int, int], np.ndarray]

    @classmethod
    def of(cls, symbol: Exact, symmetry: str) -> "Multiplier":
        free, factors = [i for i, letter in enumerate(symmetry) if letter == "n"], {}
        for odd, part in parts(symbol, free).items():
            real = each(lambda z: z.real, part * (acb(0, 1) ** len(odd) / 2 ** len(free)) if free else part)
            for row, column in np.ndindex(symbol.shape[-2:]):
                if not all(x.is_zero() for x in real[..., row, column].flat):
                    factors[odd, row, column] = real[..., row, column]
        return cls(symmetry, factors)

    def rough(self) -> "Multiplier":
        return Multiplier(self.symmetry, {key: floats(x) for key, x in self.factors.items()})

    def on(self, box: Box) -> "Multiplier":
        """On a smaller box."""
        for x in self.factors.values():
            assert all(
                len(modes(letter, reach)) <= n for letter, reach, n in zip(self.symmetry, box, x.shape)
            )
        return Multiplier(
            self.symmetry, {key: resized(x, self.symmetry, box) for key, x in self.factors.items()}
        )

    def apply(self, arrays: Sequence[np.ndarray], adjoint: bool = False) -> list[Any]:
        """To one array of coefficients on the box for each unknown."""
        images = [x * 0 for x in arrays]
        for (odd, row, column), factor in self.factors.items():
            if adjoint:
                images[column] = images[column] + np.flip(factor * arrays[row], odd)
            else:
                images[row] = images[row] + factor * np.flip(arrays[column], odd)
        return images

    def times(self, unknowns: Sequence[Series], adjoint: bool = False) -> list[Series]:
        """To series without τ, which lie in the box."""
        box = tuple(np.max([f.box for f in unknowns], axis=0).tolist())
        images = self.on(box[:-1]).apply([f.resized(box).c[..., 0] for f in unknowns], adjoint)
        return [Series(x[..., None], unknowns[0].parity) for x in images]
