"""Enclose θ for a wave, or along a piece (Lemma 13 of solitary.md).

For the flow beam θ = ⟨u, v⟩ − 4kc² ⟨v, H⁻¹v⟩ with v = ∂₁²u. For kdv and nls θ = −⟨v, H⁻¹v⟩ with v = u.
On a background u_*, u stands for u − u_*.
Along an axis without symmetry, H + σΠ stands for H: its inverse agrees with that of H on v (symmetry.md, Section 5).
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from itertools import pairwise

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import box_in, spread
from bridgewaves.balls.rounding import exact, rigorous, upper
from bridgewaves.balls.transform import convolve, multiplicities
from bridgewaves.numerics.linearized import solution, solution_on_piece
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.chebyshev import times_symbol
from bridgewaves.proof.enclosures.linear import eigenvalues
from bridgewaves.proof.enclosures.space import difference
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.counts import potential_parity
from bridgewaves.proof.spectral.images import UnboundedAxis, image_bound, weighted_image_bound
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.spectral.residual import Residual, potential_of, residual_of
from bridgewaves.proof.spectral.series import l2, polynomial, second_derivative, volume
from bridgewaves.proof.spectral.slabs import slabs
from bridgewaves.proof.spectral.symbols import LowerBound, lower_bound_of, shifted
from bridgewaves.proof.stability.flows import BEAM, Flow
from bridgewaves.proof.untrusted import propose
from bridgewaves.runtime.errors import require

_WANTED = "solution of the linearized equation"
_CELLS = 128
"""On a piece, θ is enclosed on this many intervals of the parameter."""
Span = tuple[Fraction, ...]
"""Two values of the parameter, or none for the whole patch."""


def _approximate_solution(patch: Patch, V: Ball, v: Ball) -> Ball:
    """Have floating point solve H ψ̄ = v on the torus, and take a copy of the answer as exact."""
    cell = patch.u.cell
    box, parity = patch.u.box[: cell.dimension], cell.symmetry
    symbols = [spread(eigenvalues(symbol, box), parity).mid for symbol in cell.symbols]
    if cell.is_branch:
        psi = propose(_WANTED, solution_on_piece, *symbols, V.mid, v.mid)
    else:
        lift = [w.mid * float(volume(cell).sqrt()) for w in patch.u.slice.lift(patch.gap)]
        psi = propose(_WANTED, solution, *symbols, V.mid, v.mid, parity, lift)
    fits = np.ndim(psi) == v.mid.ndim and np.shape(psi)[: cell.dimension] == v.shape[: cell.dimension]
    require(fits, "that the proposed solution has the modes of the wave")
    return Ball.exact(np.array(psi, np.float64))


def inner_product(a: Ball, b: Ball, cell: Problem) -> Callable[[arb], arb]:
    """Enclose the inner product of two series of one box on the window, as a function of the angle arccos τ."""
    if not cell.is_branch:
        a, b = a[..., None], b[..., None]
    a = a * Ball.exact(multiplicities(a.shape[:-1])[..., None])
    products = {
        (j, k): (a[..., j] * b[..., k]).total() * (2 if j else 1) * (2 if k else 1)
        for j, k in np.ndindex(a.shape[-1], b.shape[-1])
    }
    return lambda angle: (
        volume(cell) * sum(x * (j * angle).cos() * (k * angle).cos() for (j, k), x in products.items())
    )


def second_derivative_norm(z: Residual, omega: arb) -> arb:
    """Bound ‖∂₁² z‖ above, given that ξ₁²/l ≤ ω.

    Beyond the computed box z is G(ū) divided by the symbol, so ω takes the place of the bound on 1/l there.
    """
    near = [second_derivative(Ball.exact(x), z.cell, z.cell.symmetry).magnitude() for x in z.near]
    return replace(z, near=near, far_symbol=1 / omega).norm


def greatest_quotient(floor: LowerBound, offset: Fraction) -> arb:
    """Bound (ξ₁² + offset) / symbol above for every real ξ, from a lower bound on the symbol."""
    ends, cells = floor.nodes[0][1:], floor.cells.reshape(len(floor.cells), -1).min(1)
    near = [(exact(xi) * exact(xi) + to_arb(offset)) / exact(least) for xi, least in zip(ends, cells)]
    farthest = floor.horizon.root(floor.symbol.orders[0])
    far = 2 * (farthest + to_arb(offset)) / (to_arb(floor.symbol.growth) * floor.horizon)
    return reduce(arb.max, near, far)


def omegas(problem: Problem, axes: Sequence[UnboundedAxis]) -> tuple[arb, list[arb]]:
    """Return ω ≥ ξ₁²/l, and for each line ω_i ≥ (ξ₁² + a_i²)/l_i, for every value of the parameter.

    For the bridge they have a closed form, unless a constant was added to its symbol.
    """
    if problem.is_bridge and problem.shift is None:
        c2 = to_arb(problem.speeds[-1] ** 2)
        require(c2 < 2, "c^2 < 2")
        return 1 / (2 - c2), [1 + (7 * to_arb(x.rate) ** 2 + c2 + 1) / x.least for x in axes]

    def greatest(axis: int, rate: Fraction) -> arb:
        floors = (lower_bound_of(shifted(symbol, axis, rate)) for symbol in problem.symbols)
        return reduce(arb.max, (greatest_quotient(floor, rate * rate) for floor in floors))

    return greatest(0, Fraction(0)), [greatest(x.index, x.rate) for x in axes]


def _second_derivative_error(patch: Patch, radii: Contraction) -> arb:
    """Bound ‖∂₁²u − ∂₁²ū‖ above. This is the e_v of the lemma."""
    e = patch.estimates
    omega, on_lines = omegas(patch.u.cell, e.axes)
    sizes = [N * x.least * omega_i for x, N, omega_i in zip(e.axes, e.N, on_lines)]
    inside = to_arb(radii.r) * omega + second_derivative_norm(residual_of(patch.u), omega)
    return inside + arb(2).sqrt() * image_bound(e.axes, sizes)


def _source(patch: Patch, flow: Flow) -> Ball:
    """Return the series v̄, which is ∂₁²ū for a beam, and else ū."""
    u = patch.u
    return second_derivative(u.series, u.cell, u.symmetry) if flow.name == BEAM else u.series


def errors(patch: Patch, radii: Contraction, flow: Flow, psi: Ball, V: Ball, V_error: arb) -> tuple[arb, arb]:
    """Bound how far ⟨u, v⟩ is from ⟨ū, v̄⟩, and how far ⟨v, H⁻¹v⟩ is from ⟨v̄, ψ̄⟩.

    ψ̄ is any series, best an approximate solution of H ψ̄ = v̄. The series V must be within V_error of G′(ū).
    """
    e, cell, a = patch.estimates, patch.u.cell, patch.u.series
    radius, g, root = to_arb(radii.r_min), exact(patch.u.curvature(radii.r_max)), arb(2).sqrt()
    v, f_psi = _source(patch, flow), times_symbol(cell, psi, cell.symmetry)
    u_size, v_size, psi_size = (l2(x, cell) for x in (a, v, psi))

    u_error = to_arb(radii.r) / e.least + root * e.eta_2
    v_error = _second_derivative_error(patch, radii) if flow.name == BEAM else u_error
    sizes = [slabs(f_psi, cell, x.index, cell.symmetry).weighted_norm(x.rate) for x in e.axes]
    psi_error = root * image_bound(e.axes, sizes)
    Psi = psi_size + psi_error

    parities = potential_parity(patch.u), cell.symmetry
    product = convolve(V, psi, list(map(sum, zip(*map(box_in, (V.shape, psi.shape), parities)))), parities)
    on_torus = l2(difference(difference(v, f_psi), product), cell) + V_error * psi_size
    on_torus += patch.u.slice.strength(patch.gap) * patch.u.slice.projected(psi)
    residual = v_error + on_torus + weighted_image_bound(e.axes, e.P, sizes) + g * radius * Psi
    inverse = e.beta / (e.least * (1 - to_arb(radii.Q * radii.r_min)))
    return (
        u_error * v_size + (u_size + u_error) * v_error,
        v_error * Psi + v_size * psi_error + Psi * residual + inverse * residual * residual,
    )


def angles(cell: Problem, span: Span) -> list[arb]:
    """Return balls that together hold the angle arccos τ of every parameter in the span. One wave has the angle 0."""
    if not cell.is_branch:
        return [arb(0)]
    start, end = (to_arb(2 * cell.share(value) - 1).acos() for value in span or cell.values)
    nodes = [start + (end - start) * k / _CELLS for k in range(_CELLS + 1)]
    return [low.union(high) for low, high in pairwise(nodes)]


def theta_from(flow: Flow, cell: Problem, angle: arb, plain: arb, inverse: arb) -> arb:
    """Enclose θ at the angle arccos τ, from enclosures of ⟨u, v⟩ and of ⟨v, H⁻¹v⟩. For a beam, c² is affine in τ."""
    if flow.name != BEAM:
        return -inverse
    low, high = (to_arb(flow.inertia * c * c) for c in (cell.speeds[0], cell.speeds[-1]))
    kc2 = (high + low + (high - low) * angle.cos()) / 2
    return plain - 4 * kc2 * inverse


@rigorous()
def theta_by_span(patch: Patch, radii: Contraction, flow: Flow) -> Callable[[Span], arb]:
    """Return a function that encloses θ on any span of the patch, whose bounds `radii` must be confirmed.

    The costly part is done here, once.
    """
    cell, a = patch.u.cell, patch.u.series
    require(flow.has_theta, "that the flow has a θ")
    V, V_error = polynomial(potential_of(patch.u), upper(to_arb(radii.r_min)) * patch.u.potential_bound)
    v = _source(patch, flow)
    psi = _approximate_solution(patch, V, v)
    plain_error, inverse_error = (arb(0, 1) * x for x in errors(patch, radii, flow, psi, V, V_error))
    plain, inverse = inner_product(a, v, cell), inner_product(v, psi, cell)

    def at(angle: arb) -> arb:
        return theta_from(flow, cell, angle, plain(angle) + plain_error, inverse(angle) + inverse_error)

    return lambda span: reduce(arb.union, map(at, angles(cell, span)))
