"""λ, and the coefficients of functions of ū. The notation is that of docs/mathematics/periodic.md."""

from collections.abc import Iterable
from functools import cache
from math import prod

import numpy as np
from flint import acb, acb_mat, arb

from ..common.exact import Box, Exact, array, ball, each, largest, least, separable, shape_of, transform
from ..common.functions import ONE, Function, Term, U
from ..common.outcomes import require
from ..common.regions import Region
from .analytic import real_range, strip_range
from .arrays import cosines, overlay, weights
from .claim import Claim

SMALL = 20_000
"""Up to so many modes, λ is evaluated beyond a box, where the bound for large t is still rough."""

# ---- The linear part


def eigenvalues(claim: Claim, box: Box) -> Exact:
    return claim.symbol.on_box(claim.q, box)


def lambda_min(claim: Claim, box: Box) -> arb:
    """A positive lower bound on λ outside a box."""
    lowest, wide = claim.symbol.outside(claim.q, box), box
    while prod(wide := tuple(3 * n // 2 + 2 for n in wide)) <= SMALL:
        between = ~overlay(np.zeros(shape_of(wide), bool), np.ones(shape_of(box), bool))
        near, far = least(eigenvalues(claim, wide)[between]), claim.symbol.outside(claim.q, wide)
        lowest = max(lowest, near.lower() if far > near else far.min(near).lower())
        if far > near:
            break
    require(lowest > 0, f"λ cannot be shown to be positive outside the box {box}")
    return lowest


# ---- The coefficients of each term of a function of ū. Those of 1 and of ū are known.


def strip_constants(claim: Claim, mesh: Box, terms: Iterable[Term]) -> dict[Term, arb]:
    """Bound the mean of the modulus of each term at ū(x − i log ν̄).

    On a cell, ū is within δ of a convex combination of its values at the corners. The bound on a term is a convex
    function of ū, so it is largest at a corner; and a point is a corner of at most 2^d cells.
    """
    a, tables = claim.a, []
    for axis, (size, m, rate) in enumerate(zip(a.shape, mesh, claim.nu_bar)):
        points = 2 * m if axis else m + 1  # x → −x conjugates ū, so half of the torus will do
        cos, sin = cosines(size, points, m), cosines(size, points, m, arb.sin_pi_fmpq)
        rows = [((rate**n + rate**-n) / (1 if n else 2), rate**n - rate**-n) for n in range(size)]
        entries = (acb(x * even, y * odd) for (even, odd), *row in zip(rows, cos, sin) for x, y in zip(*row))
        tables.append(array(entries, cos.shape))
    box = tuple(size - 1 for size in a.shape)
    bending = separable(lambda i, n: (arb.pi() * n / mesh[i]) * (arb.pi() * n / mesh[i]) / 8, box, np.add)
    delta = (abs(a) * weights(claim.nu_bar, box) * bending).sum()
    parts = np.array_split(transform(a, tables[:1], acb_mat), 1 + prod(mesh) // 100_000, -1)  # to save memory
    totals = dict.fromkeys(terms, arb(0))
    for part in (part for part in parts if part.size):
        z = transform(part, tables[1:], acb_mat)
        for term in totals:
            totals[term] += majorants(term, z, delta).sum()
    cells = prod(mesh) << (len(mesh) - 1)
    return {term: (total * (1 << len(mesh)) / cells).upper() for term, total in totals.items()}


def majorants(term: Term, z: Exact, delta: arb) -> Exact:
    """Bound a term within δ of each value. The bound is the exponential of a convex function, or a power of one.

    With both factors, x y ≤ (x² + y²)/2 makes it convex.
    """
    alpha, beta = ball(term.alpha), ball(term.beta)
    exponents = each(lambda x: alpha * x.real + beta * abs(x.imag) if term.beta else alpha * x.real, z)
    growth = each(arb.exp, exponents) * ((abs(alpha) + beta) * delta).exp()
    if not term.m:
        return growth
    power = each(lambda x: (abs(x) + delta).upper() ** term.m, z)
    return (power * power + growth * growth) / 2 if term.alpha or term.beta else power


def sampled(claim: Claim, term: Term, C: arb, box: Box, mesh: Box) -> Exact:
    """Enclose the coefficients of a term on a box within the mesh, by samples and the aliasing bound."""
    gamma = weights([arb(1)] * len(box), tuple(size - 1 for size in claim.a.shape))
    values = transform(claim.a * gamma, [cosines(size, m + 1, m) for size, m in zip(claim.a.shape, mesh)])
    shares = separable(lambda i, k: arb(1) / (mesh[i] if 0 < k < mesh[i] else 2 * mesh[i]), mesh)
    samples = transform(term.values(values) * shares, [cosines(m + 1, n + 1, m) for m, n in zip(mesh, box)])

    def images(i: int, n: int) -> arb:
        """Σ ν̄^-|n + 2 j mesh| over all integers j."""
        x, period = 1 / claim.nu_bar[i], 2 * mesh[i]
        return (x**n + x ** (period - n)) / (1 - x**period)

    aliasing = separable(images, box) - separable(lambda i, n: claim.nu_bar[i] ** -n, box)
    return samples + aliasing * (C * arb(0, 1))


def geometric_tail(claim: Claim, box: Box) -> arb:
    """Bound Σ ω_n ν̄^-n outside the box: an index that is outside on several axes counts several times."""
    xi = [x / y for x, y in zip(claim.nu, claim.nu_bar)]
    whole = prod((1 + x) / (1 - x) for x in xi)
    return sum(whole * 2 * x ** (n + 1) / (1 + x) for x, n in zip(xi, box))


class Enclosures:
    """The coefficients of functions of ū on a box that holds those of ū, and their constants C."""

    def __init__(self, claim: Claim, box: Box, mesh: Box, terms: Iterable[Term]) -> None:
        self.claim, self.box, self.mesh = claim, box, mesh
        terms = set(terms) - {ONE, U}
        self.constants = strip_constants(claim, mesh, [x for x in terms if not x.atoms]) | {ONE: arb(0)}
        if analytic := [x for x in terms if x.atoms]:
            region = Region([strip_range(claim, real_range(claim))])
            self.constants |= {x: region.size(x) for x in analytic}
        growth = separable(lambda i, n: claim.nu_bar[i] ** n, tuple(size - 1 for size in claim.a.shape))
        self.constants[U] = largest((abs(claim.a) * growth).flat)
        require(all(C < 1 << 200 for C in self.constants.values()), "the constant C is too large")
        self.term = cache(self._term)

    def _term(self, term: Term) -> Exact:
        if term in (ONE, U):
            known = self.claim.a if term == U else np.full((1,) * len(self.box), arb(1))
            return overlay(np.full(shape_of(self.box), arb(0)), known)
        return sampled(self.claim, term, self.constants[term], self.box, self.mesh)

    def of(self, f: Function) -> tuple[Exact, arb]:
        """On the box; and a C such that every coefficient with n ≠ 0 is at most C ν̄^-n."""
        parts = list(f.terms())
        return sum(self.term(term) * k for term, k in parts), sum(
            abs(k) * self.constants[term] for term, k in parts
        )

    def norm(self, term: Term) -> arb:
        inside = (weights(self.claim.nu, self.box) * abs(self.term(term))).sum()
        return inside + self.constants[term] * geometric_tail(self.claim, self.box)
