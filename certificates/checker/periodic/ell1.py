"""The radii theorem in ℓ¹_ν. The notation is that of docs/mathematics/periodic.md."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from math import ceil, log, prod

import numpy as np
from flint import arb, fmpz_mat

from ..common.attempts import best_report
from ..common.exact import BITS, PRECISION, Box, Exact, above, array, ball, each, largest, separable, shape_of
from ..common.functions import Term
from ..common.outcomes import Refuted, Report, Unusable, require
from .analytic import analytic_part, narrowed, remainder
from .arrays import convolution, overlay, weights
from .claim import MAX_INDEX, Claim
from .enclosures import Enclosures, eigenvalues, geometric_tail, lambda_min

MAX_MODES, BATCH = 15_000, 1024
GROWTHS, MAX_RETRIED = (1.5, 2.25), 4000
"""If the stored boxes fail, they are enlarged by these factors, as long as the box of the block has few modes."""


# ---- The approximate inverse


class Inverse:
    """A is an integer matrix over 2^bits on the block, and 1/λ outside it. Vectors multiply it from the left."""

    def __init__(self, claim: Claim, slope: Exact, jac: Box) -> None:
        self.claim, self.jac = claim, jac
        values = eigenvalues(claim, jac)
        self.block = each(float, values).astype(float) <= claim.cutoff
        self.modes, self.diagonal = np.argwhere(self.block), values[self.block]
        n = len(self.modes)
        require(0 < n <= MAX_MODES, f"a block of {n} modes is not covered", Unusable)
        self.weights = fmpz_mat([[above(w)] for w in weights(claim.nu, jac)[self.block]])

        rough, diagonal = each(float, slope).astype(float), each(float, self.diagonal).astype(float)
        batches = [slice(start, start + BATCH) for start in range(0, n, BATCH)]
        proposal = np.concatenate([self.columns(rough, diagonal, self.modes[batch]) for batch in batches])
        proposal = np.linalg.inv(proposal / 2 ** len(jac))
        self.bits = ceil(log(500 * n * (1 + abs(diagonal).max()), 2))
        require(abs(proposal).max() * 2.0**self.bits < 2.0**62, "the block is nearly singular")
        self.matrix, norms = fmpz_mat(n, n), []
        for batch in batches:  # row j of the matrix is the column of A for the j-th mode
            rows = np.rint(proposal[batch] * 2.0**self.bits).astype(np.int64).tolist()
            for j, row in enumerate(rows, batch.start):
                for i, entry in enumerate(row):
                    self.matrix[j, i] = entry
            norms += self.norms(fmpz_mat(rows), self.bits)
        self.block_norms = array(norms, [n])

    def columns(self, slope: Exact, diagonal: Exact, modes: np.ndarray) -> Exact:
        """2^d times the columns of diag(λ) + (convolution with b′) on the rows of the block, as rows."""
        total = sum(
            slope[tuple(abs(self.modes[:, i] + sign * modes[:, i, None]) for i, sign in enumerate(signs))]
            for signs in product((1, -1), repeat=len(self.jac))
        ) * (1 << np.count_nonzero(modes, axis=1))[:, None].astype(slope.dtype)
        for row, j in self.places(modes):
            total[row, j] += diagonal[j] * (1 << len(self.jac))
        return total

    def places(self, modes: np.ndarray) -> list[tuple[int, int]]:
        """For each of the modes that is in the block, its position among them and in the block."""
        index = {tuple(mode): j for j, mode in enumerate(self.modes.tolist())}
        return [(row, index[key]) for row, key in enumerate(map(tuple, modes.tolist())) if key in index]

    def norms(self, rows: fmpz_mat, bits: int) -> list[arb]:
        """Bound the ℓ¹_ν norms of integer vectors over 2^bits."""
        sizes = fmpz_mat(rows.nrows(), rows.ncols(), list(map(abs, rows.entries())))
        return [arb(x) / (1 << (bits + BITS)) for x in (sizes * self.weights).entries()]

    def inside(self, box: Box) -> np.ndarray:
        return overlay(np.zeros(shape_of(box), bool), self.block)

    def column_norms(self, box: Box) -> Exact:
        """β_n ≥ ‖A e_n‖, on a box that contains jac."""
        inside, values = self.inside(box), eigenvalues(self.claim, box)
        require(all(x > 0 for x in values[~inside]), "λ is not positive outside the block")
        beta = weights(self.claim.nu, box) / values
        beta[inside] = self.block_norms
        return beta


# ---- The bounds


def y_bound(A: Inverse, F: Exact, box: Box, tail: arb) -> arb:
    """Bound ‖A F‖, given F on a box and the norm of the rest."""
    inside, beta = A.inside(box), A.column_norms(box)
    integers = [above(x.mid(), PRECISION) for x in F[inside]]
    (block,) = A.norms(fmpz_mat([integers]) * A.matrix, A.bits + PRECISION)
    left = F.copy()
    left[inside] -= array((arb(k) / (1 << PRECISION) for k in integers), [len(integers)])
    return block + (beta * abs(left)).sum() + tail / lambda_min(A.claim, box)


def z_bound(A: Inverse, slope: Callable[[Box], Exact], slope_norm: arb, C: arb, row: Box) -> arb:
    """Bound ‖I − A DF(ā)‖, column by column."""
    claim, inside, beta, d = A.claim, A.inside(row), A.column_norms(row), len(row)
    far_rows = slope_norm / lambda_min(claim, row)

    # A column outside col meets only coefficients b′_m with some m_i > gap_i in the rows of the box `row`.
    gap = [max(ceil(float((50 * C * beta.sum() + 1).log() / rate.log())), 0) for rate in claim.nu_bar]
    require(max(gap) <= MAX_INDEX, "nu_bar is too close to 1", Unusable)
    col = tuple(r + g for r, g in zip(row, gap))
    far_columns = C * beta.sum() * largest(rate ** -(g + 1) for rate, g in zip(claim.nu_bar, gap))

    b = slope(tuple(r + k for r, k in zip(row, col)))
    sizes = each(lambda x: above(abs(x)), b)
    shares = each(above, beta / weights([arb(1)] * d, row))
    outer = convolution(np.where(inside, 0, shares), sizes, col)
    cheap = outer + convolution(np.where(inside, shares, 0)[tuple(map(slice, A.block.shape))], sizes, col)

    # The columns that are multiplied by A use b′ and λ rounded to integers over 2^bits.
    b = b[tuple(slice(j + k + 1) for j, k in zip(A.jac, col))]
    bits = 16 + above(A.block_norms.sum(), 0).bit_length()
    rounded, errors = [], arb(0)
    for x in (b, A.diagonal):
        rounded.append(each(lambda value: above(value.mid(), bits), x))
        errors += largest(abs(value - arb(k) / (1 << bits)) for value, k in zip(x.flat, rounded[-1].flat))
    scale = A.bits + bits + d

    # Both sums leave out the factor ν^-k ≤ 1 until a column is settled. The block's own columns come first.
    own, worst = A.inside(col), arb(0)
    queue = np.lexsort((-cheap.astype(float).ravel(), ~own.ravel()))
    done = 0
    while done < queue.size:
        modes = np.column_stack(np.unravel_index(queue[done : done + BATCH], own.shape))
        if not own.flat[queue[done]]:
            modes = modes[: sum(cheap[tuple(modes.T)] > above(worst, 2 * BITS))]
            if not len(modes):
                break
        products = fmpz_mat(A.columns(rounded[0], rounded[1], modes).tolist()) * A.matrix
        for place in A.places(modes):
            products[place] -= 1 << scale
        for k, top in zip(map(tuple, modes.tolist()), A.norms(products, scale)):
            growth = prod(x**n for x, n in zip(claim.nu, k))
            worst = worst.max((top / (1 << (d - k.count(0))) + arb(outer[k]) / (1 << 2 * BITS)) / growth)
        done += len(modes)
        require(worst < 1, "Z < 1 fails")
    require(not own.ravel()[queue[done:]].any(), "a column of the block was left out")
    rest = arb(max(cheap.ravel()[queue[done:]], default=0)) / (1 << 2 * BITS)
    return largest([worst + errors * A.block_norms.sum(), rest, far_columns]) + far_rows


def waves(term: Term) -> list[Term]:
    """exp(αu) cos βu and exp(αu) sin βu, unless that is 0. A term with atoms stays whole."""
    if term.atoms:
        return [term]
    cosine = term._replace(m=0, sine=False)
    return [cosine, cosine._replace(sine=True)] if term.beta else [cosine]


def curvature(claim: Claim, known: Enclosures, r: arb) -> arb:
    """Bound ‖G″(ā + w)‖ for ‖w‖ ≤ r, term by term. Those with atoms are expanded in w."""
    size = (weights(claim.nu, tuple(n - 1 for n in claim.a.shape)) * abs(claim.a)).sum() + r

    def bound(term: Term) -> arb:
        if term.atoms:
            return known.norm(term) + remainder(claim, term, r)
        return (
            size**term.m * sum(map(known.norm, waves(term))) * (ball(abs(term.alpha) + term.beta) * r).exp()
        )

    second = claim.G.derivative.derivative
    linear = sum(abs(k) * known.norm(term) for term, k in analytic_part(second).derivative.terms())
    return sum(abs(k) * bound(term) for term, k in second.terms()) + linear * r


def refute_by_residual(claim: Claim, F: Exact, box: Box, lipschitz: arb) -> None:
    """If a zero lies within r, then ω_n |F_n(ā)| is at most r times |λ_n| plus the Lipschitz constant of G."""
    allowed = (abs(eigenvalues(claim, box)) + lipschitz) * claim.radius
    is_false = any(x > y for x, y in zip((abs(F) * weights(claim.nu, box)).flat, allowed.flat))
    require(
        not is_false, "no even solution lies within radius.min: the residual is too large for that", Refuted
    )


def bounds(claim: Claim) -> tuple[arb, arb, Callable[[arb], arb]]:
    """Compute Y, Z, and W as a function of r*. Boxes a quarter larger than the hints make up for a cruder C."""
    hints, gal = claim.boxes, tuple(size - 1 for size in claim.a.shape)
    jac = hints["jac"]
    box = tuple(max(5 * n // 4 + 4, g, j) for n, g, j in zip(hints["alias"], gal, jac))
    mesh = tuple(max(min(5 * m // 4 + 4, 3 * n // 2), n + 1) for m, n in zip(hints["fft"], box))
    for size in (tuple(2 * m for m in mesh), *((2 * m, n) for m, n in zip(mesh, box))):
        shape_of(size)  # refuses the mesh, or the table of cosines for one axis, before it is allocated
    terms = [term for f in (claim.G, claim.G.derivative) for term, _ in f.terms()]
    terms += [x for term, _ in claim.G.derivative.derivative.terms() for x in waves(term)]
    terms += [term for term, _ in analytic_part(claim.G.derivative.derivative).derivative.terms()]
    known = Enclosures(claim, box, mesh, terms)
    (b, C_b), (near, C) = known.of(claim.G), known.of(claim.G.derivative)
    tail = geometric_tail(claim, box)

    def slope(reach: Box) -> Exact:
        return overlay(separable(lambda i, n: claim.nu_bar[i] ** -n, reach) * (C * arb(0, 1)), near)

    F = eigenvalues(claim, box) * overlay(np.full(b.shape, arb(0)), claim.a) + b
    slope_norm = (weights(claim.nu, box) * abs(near)).sum() + C * tail
    refute_by_residual(claim, F, box, slope_norm + curvature(claim, known, claim.radius) * claim.radius)
    A = Inverse(claim, slope(tuple(2 * j for j in jac)), jac)
    Y = y_bound(A, F, box, C_b * tail)

    t = (4000 * slope_norm + 100) / claim.symbol.c_0 + claim.symbol.t_0  # from here on, rows hardly count
    enough = (ceil(float(t.root(2 * m) / q)) for m, q in zip(claim.symbol.degrees, claim.q))
    row = tuple(max(j, min(5 * r // 4 + 2, n)) for j, r, n in zip(jac, hints["row"], enough))
    Z = z_bound(A, slope, slope_norm, C, row)

    size = largest([*(A.column_norms(row) / weights(claim.nu, row)).flat, 1 / lambda_min(claim, row)])
    return Y.upper(), Z.upper(), lambda r: (size * curvature(claim, known, r)).upper()


def confirm_once(claim: Claim) -> Report:
    """Show that a → a − A F(a) contracts the ball into itself. Z < 1 makes A injective."""
    r = claim.radius
    require(any(abs(x) > r for x in claim.a.flat[1:]), "the ball may contain a constant, so it is not a wave")
    Y, Z, W = bounds(claim)
    found = f"Y = {float(Y):.5g}, Z = {float(Z):.5g}, W = {float(W(r)):.5g}"
    require(Z + W(r) * r < 1, f"Z + W r < 1 fails at the stored radius: {found}")
    require(Y + Z * r + W(r) * r * r / 2 <= r, f"Y + Z r + W r²/2 <= r fails at the stored radius: {found}")
    report = Report(
        [found], ["a non-constant periodic solution lies within radius.min of the stored series."]
    )
    s = claim.radius_max.max(r)
    if (
        Z + W(s) * (s + r) / 2 < 1
    ):  # on the segment between two solutions, the mean distance from ā is at most this
        report.verified.append("no other even one lies within radius.max.")
    else:
        report.unverified.append("uniqueness within radius.max. It holds within radius.min.")
    return report


def enlarged(claim: Claim, growth: float) -> Claim:
    """The block is then all of its box."""
    boxes = {name: tuple(ceil(growth * n) + 2 for n in box) for name, box in claim.boxes.items()}
    return replace(claim, boxes=boxes, cutoff=np.inf)


def confirm(claim: Claim) -> Report:
    """With the stored truncations, and then with larger ones, until every claim is verified."""
    claim = narrowed(claim) if claim.calls else claim
    larger = (enlarged(claim, growth) for growth in GROWTHS)
    tries = [claim, *(x for x in larger if prod(x.boxes["jac"]) <= MAX_RETRIED)]
    return best_report(partial(confirm_once, x) for x in tries)
