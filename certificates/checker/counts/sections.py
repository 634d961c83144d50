"""The two tests of Lemma 8 of docs/mathematics/solitary.md, without the matrix and at every τ of a piece.

docs/checking/checker-argument.md has the argument.
A matrix that depends on τ is the list of its Chebyshev coefficients.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np
from flint import arb, arb_mat, fmpz_mat, fmpz_poly

from ..common.exact import Exact, above, ball, matrix_of, root, rounded, vector
from ..solitary.products import Dyadic, Kronecker, parts, points_of, read
from ..solitary.series import on_cell, resized
from .block import Block, Columns
from .definite import directions, is_positive_on, midpoints, norm_bound

SCALE_BITS, Q_BITS, C_BITS, DIAGONAL_BITS = 6, 14, 26, 40
"""The bits that the least scaling, a typical entry of Q and of C, and the diagonal keep."""
MAX_HALVINGS = 14


def multiplied(block: Block, v: Dyadic, columns: Columns) -> dict[str, Exact]:
    """Pᵀ v P c for integer columns, as integers over 2^(bits + free axes), with the axes: row, column, mode of τ."""
    layout, degree = Kronecker(block.box, v.series.box[:-1], block.box), v.series.box[-1]
    places, split = layout.places(block.points), parts(v.signed[..., degree:], v.free)
    kernels = [{odd: layout.packed(x[..., k]) for odd, x in split.items()} for k in range(degree + 1)]

    def multiply(x: Exact) -> Exact:
        y, mirrors = np.empty((*x.shape, degree + 1), object), {odd: block.reflected(x, odd) for odd in split}
        for layer, j in np.ndindex(len(x), x.shape[2]):
            packed = {odd: layout.packed(block.on_box(z[layer, :, j])) for odd, z in mirrors.items()}
            for k, kernel in enumerate(kernels):
                y[layer, :, j, k] = read(
                    sum((kernel[odd] * packed[odd] for odd in split), fmpz_poly()), places
                )
        return y

    return block.sandwich(multiply, columns)


def scaled(integers: Exact, bits: int) -> arb_mat:
    return arb_mat(matrix_of(integers, fmpz_mat)) * arb(2) ** -bits


def polynomial(integers: Exact, bits: int) -> list[arb_mat]:
    return [scaled(integers[..., k], bits) for k in range(integers.shape[-1])]


def products(rows: Exact, others: Exact, bits: int) -> arb_mat:
    """The sums of the products of the Chebyshev coefficients of two arrays, for each pair of them."""
    left, right = (matrix_of(x.reshape(-1, x.shape[-1]), fmpz_mat) for x in (rows, others))
    return arb_mat(left.transpose() * right) * arb(2) ** -bits


def quadratic(form: arb_mat, angle: arb) -> arb:
    """Σ γ_k γ_l T_k(τ) T_l(τ) form_kl."""
    return on_cell([on_cell(row, angle) for row in form.tolist()], angle)


class Scaling:
    """Positive integers e over 2^bits. The columns of P e are orthogonal, with the squared norms d² = e² · mass.

    The mass depends only on the orbit of a mode, so that all classes share d.
    """

    def __init__(self, block: Block, wanted: np.ndarray) -> None:
        self.block, name = block, next(iter(block.mass))  # the first class has a row in each orbit
        mass = np.zeros(len(wanted), int)
        mass[block.rows(name, np.arange(len(wanted)))] = block.mass[name]
        self.bits = SCALE_BITS - int(np.log2((wanted / np.sqrt(mass)).min()))
        self.e = rounded(wanted / np.sqrt(mass), self.bits)
        self.squares = self.e * self.e * mass.astype(object)
        assert min(self.squares) > 0
        self.d = np.sqrt(self.squares.astype(float)) * 2.0**-self.bits

    def frobenius(self, W: Dyadic) -> arb_mat:
        """The squared Frobenius norm of K = d [W] d on all classes together, as a form in the T_k: Lemma 9."""
        block, twice = self.block, tuple(2 * n for n in self.block.box)
        inverse, layout = block.on_box(self.squares[block.orbit]), Kronecker(block.box, block.box, twice)
        places = layout.places(points_of("n" * len(twice), twice))
        correlation = read(layout.packed(inverse) * layout.packed(np.flip(inverse)), places)
        degree = W.series.box[-1]
        w = resized(W.signed[..., degree:], "n" * len(twice) + "e", (*twice, degree)).reshape(-1, degree + 1)
        return products(w * correlation[:, None], w, 2 * W.bits + 4 * self.bits) * block.layers


@dataclass
class Trials:
    """The functions P C of one class: their Gram matrix, 𝓛 at the ends, Ṽ, and U = e Pᵀ Ṽ P C."""

    gram: arb_mat
    symbol: list[arb_mat]
    potential: list[arb_mat]
    U: list[arb_mat]

    def has_below(self, count: int, level: arb, cell: tuple[Fraction, Fraction], depth: int = 0) -> bool:
        """Whether 𝓛 + Ṽ is below a level on so many of these functions, for each ϑ/π in the cell."""
        low, high = cell

        def excess(angle: arb) -> arb_mat:
            middle, slope = (self.symbol[-1] + self.symbol[0]) / 2, (self.symbol[-1] - self.symbol[0]) / 2
            return self.gram * level - middle - slope * angle.cos() - on_cell(self.potential, angle)

        centre = (low + high) / 2
        if count > self.gram.nrows():
            return False
        X = directions(excess(arb.pi() * ball(centre)), count)
        if not is_positive_on(excess(arb.pi() * ball(centre)), X):
            return False
        if is_positive_on(excess(arb.pi() * ball(low).union(ball(high))), X):
            return True
        halves = ((low, centre), (centre, high))
        return depth < MAX_HALVINGS and all(self.has_below(count, level, half, depth + 1) for half in halves)


def trials_of(scaling: Scaling, V: Dyadic, proposed: Columns) -> dict[str, Trials]:
    block, found = scaling.block, {}
    bits = C_BITS + len(block.points).bit_length() // 2
    C = {
        name: rounded(x / np.sqrt(block.mass[name])[:, None], bits) for name, x in proposed.items() if x.size
    }
    for name, VC in multiplied(block, V, C).items() if C else ():
        left, heavy = scaled(C[name].T, bits), C[name] * block.mass[name].astype(object)[:, None]
        shift = bits + V.bits + len(V.free)
        found[name] = Trials(
            left * scaled(heavy, bits),
            [left * matrix_of(heavy * block.rows(name, x * arb(2) ** -bits)[:, None]) for x in block.ends],
            [left * x for x in polynomial(VC, shift)],
            polynomial(VC * block.rows(name, scaling.e)[:, None, None], shift + scaling.bits),
        )
    return found


class Section:
    """The columns Q of one class, and K Q."""

    def __init__(self, scaling: Scaling, name: str, Q: Exact, KQ: Exact, bits: tuple[int, int]) -> None:
        self.scaling, self.name, self.integers, self.bits = scaling, name, Q, bits[0]
        self.Q, self.KQ = scaled(Q, self.bits), polynomial(KQ, bits[1])
        self.left = self.Q.transpose()
        self.gram = self.left * self.Q
        self.captured = products(KQ, KQ, 2 * bits[1]) / norm_bound(self.gram)

    def diagonals(self, chi: arb) -> tuple[list[arb_mat], arb]:
        """At each end, Q times a diagonal that is at most d² (λ − χ); and the least entry of these diagonals."""
        block, factor = self.scaling.block, arb(4) ** -self.scaling.bits
        exact = (block.rows(self.name, (chi - x) * self.scaling.squares * factor) for x in block.ends)
        below = [vector(-above(x, DIAGONAL_BITS) for x in values) for values in exact]
        lowest = min(map(min, below)) * arb(2) ** -DIAGONAL_BITS
        return [scaled(self.integers * x[:, None], self.bits + DIAGONAL_BITS) for x in below], lowest

    def complement(
        self, ends: list[arb_mat], tau: arb, room: arb, trials: Trials | None, Lambda: arb
    ) -> arb_mat:
        """Qᵀ M Q − Rᵀ R/room, where M is at least `room` on the complement of Q: part 3 of Lemma 9."""
        angle = tau.acos()
        MQ = on_cell(self.KQ, angle) + (
            ends[0] * ((1 - tau) / 2) + ends[1] * ((1 + tau) / 2) if ends[1:] else ends[0]
        )
        if trials:
            U = on_cell(trials.U, angle)
            MQ += U * ((self.left * U).transpose() / (Lambda * norm_bound(trials.gram)))
        S = self.left * MQ
        near = matrix_of(midpoints(S))
        cross = S * near
        squares = MQ.transpose() * MQ - cross - cross.transpose() + near.transpose() * self.gram * near
        return S - squares / room


class Sections:
    """All classes. Together they bound K on the complement of the columns."""

    def __init__(self, scaling: Scaling, W: Dyadic, proposed: Columns) -> None:
        block, bits = scaling.block, Q_BITS + len(scaling.block.points).bit_length() // 2
        Q = {name: rounded(x, bits) for name, x in proposed.items() if x.size}
        e = {name: block.rows(name, scaling.e)[:, None] for name in Q}
        images = multiplied(block, W, {name: e[name] * x for name, x in Q.items()}) if Q else {}
        shifts = bits, bits + 2 * scaling.bits + W.bits + len(W.free)
        self.scaling = scaling
        self.each = {
            name: Section(scaling, name, Q[name], images.pop(name) * e[name][..., None], shifts) for name in Q
        }
        self.rest = scaling.frobenius(W)
        for section in self.each.values():
            self.rest -= section.captured

    def has_at_most(
        self, name: str, count: int, chi: arb, Lambda: arb, trials: Trials | None, nodes: list[Fraction]
    ) -> bool:
        """Whether both ends of each segment have M > 0 on one subspace of this codimension."""
        rests = [root(quadratic(self.rest, ball(tau).acos()).max(0)) for tau in nodes]
        if name not in self.each:
            block, squares = self.scaling.block, self.scaling.squares * arb(4) ** -self.scaling.bits
            diagonal = (x for end in block.ends for x in block.rows(name, (end - chi) * squares))
            return all(x > rest for x in diagonal for rest in rests)
        section = self.each[name]
        ends, lowest = section.diagonals(chi)
        if not all(lowest > rest for rest in rests):
            return False
        small = (
            section.complement(ends, ball(tau), lowest - x, trials, Lambda) for tau, x in zip(nodes, rests)
        )
        for pair in pairwise(small) if nodes[1:] else [tuple(small)]:
            X = directions(sum(pair[1:], pair[0]), max(pair[0].nrows() - count, 0))
            if not all(is_positive_on(M, X) for M in pair):
                return False
        return True
