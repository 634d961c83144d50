"""An eigenvalue in a disc: Lemma G3 and Theorem E of docs/mathematics/growth.md."""

import numpy as np
from flint import acb, acb_mat, arb, ctx

from ..common.exact import ball, entries, matrix_of, root
from ..common.outcomes import require
from ..common.printing import exactly, up
from ..solitary.existence import Solution
from ..solitary.grid import Grid
from ..solitary.products import Dyadic
from ..stability.claims import Disc
from .frequencies import confirm_below, pencil
from .modes import propose
from .trials import Row, Trials

Polynomial = list[acb_mat]
"""The coefficients of the powers of s."""
WIDER, V_SHARE, MAX_RHO, PRECISION = 1.15, 0.03, 1e-4, 64
"""The box over the stored one, and the share of inequality (2) that the truncation of V may take."""


def norm(A: acb_mat) -> arb:
    """Bound the operator norm: its square is that of A* A, which is at most the Frobenius norm of that."""
    squares = abs(entries(A.transpose().conjugate() * A))
    return root(root((squares * squares).sum()))


def bracket(p: Polynomial) -> arb:
    return sum(map(norm, p))


def total(terms: list[tuple[int, acb_mat]]) -> Polynomial:
    """From pairs of a power and a coefficient."""
    grouped = [[A for n, A in terms if n == power] for power in range(1 + max(n for n, _ in terms))]
    return [sum(rest, first) for first, *rest in grouped]


def residual(Y: acb_mat, B: acb_mat, Psi: list[Row], k: arb, c: arb, centre: acb, R: arb) -> Polynomial:
    """Θ = Y B − (H̃ − 2kcλ ∂₁ + kλ² + Y Yᵀ) Ψ, for λ = centre + R s."""
    terms = [(0, Y * B)]
    for n, row in enumerate(Psi):
        terms.append((n, row.derivative * (2 * k * c * centre) - row.image - row.f * (k * centre * centre)))
        terms.append((n, -Y * (Y.transpose() * row.f)))
        terms.append((n + 1, row.derivative * (2 * k * c * R) - row.f * (2 * k * centre * R)))
        terms.append((n + 2, row.f * (-k * R * R)))
    return total(terms)


def mismatch(u: Solution, disc: Disc, epsilon: arb, Phi: Row, B: list[acb_mat], Psi: list[list[Row]]) -> arb:
    """Check M ≥ I and b₀ > 0, and bound the left side of (2). The lists hold the right side, and then the left."""
    (k, c), centre, R = pencil(u), acb(*map(ball, disc.centre)), disc.radius
    Y = Phi.image - Phi.f * disc.level
    M = entries(-Phi.f.transpose() * Y)
    dominant = all(2 * row[i].real - abs(row).sum() >= 1 for i, row in enumerate(M))
    require(dominant and len(M) == disc.lifted, "M ≥ I fails")
    b_0 = (centre.real - R) / (abs(centre) + R) * (disc.level - epsilon + k * (abs(centre) - R) ** 2)
    require(centre.real > R and b_0 > 0, "the disc is not where the lifted pencil is invertible")

    Theta = [residual(Y, X, side, k, speed, centre, R) for X, side, speed in zip(B, Psi, (c, -c))]
    left, near = B[1].transpose(), np.arange(disc.lifted) < disc.zeros
    J = [matrix_of(np.diag(x).astype(int), acb_mat) for x in (~near, near)]
    terms = [(0, left * B[0] - J[0]), (1, -J[1])]
    terms += [(n, -left * (Y.transpose() * row.f)) for n, row in enumerate(Psi[0])]
    terms += [
        (m + n, -(row.f.transpose() * A)) for m, row in enumerate(Psi[1]) for n, A in enumerate(Theta[0])
    ]
    sizes = [bracket([row.f for row in side]) for side in Psi]
    right, other = (bracket(p) + epsilon * size for p, size in zip(Theta, sizes))
    return bracket(total(terms)) + epsilon * sizes[0] * sizes[1] + right * other / b_0


def confirm_disc(u: Solution, disc: Disc) -> str:
    wave, profile, (k, c) = u.known.wave, u.known.profile, pencil(u)
    require(disc.radius < ball(disc.centre[0]), "the disc reaches the imaginary axis")
    require(disc.level < profile.l_min, "the level of the lift is too high")
    stretches = (float(own / stored) for own, stored in zip(wave.window, profile.stored.window))
    box, centre = tuple(int(WIDER * x * n) + 2 for x, n in zip(stretches, disc.box)), complex(*disc.centre)
    grid = Grid(wave, disc.name, box, profile.V, 1)
    found = propose(
        grid, float(k), float(c), centre, float(disc.radius), float(disc.level), (disc.zeros, disc.lifted)
    )
    tolerance = min(V_SHARE / found.size, MAX_RHO)
    short, rho = profile.V.trimmed(tolerance)
    V = Dyadic.within(short, tolerance / 10)
    epsilon = u.mu + profile.rho + rho + V.change.size
    confirm_below(u, disc.name, disc.level + epsilon, disc.lifted)

    trials, scale = Trials(wave, disc.name, box, V), grid.scale[..., None]
    Phi = trials.row(found.Phi.real / scale)  # Lemma G3 needs real functions
    Psi = [[trials.row(x / scale) for x in side] for side in found.Psi]
    with ctx.workprec(PRECISION):
        size = mismatch(u, disc, epsilon, Phi, [matrix_of(X, acb_mat) for X in found.B], Psi)
    require(
        size < 1,
        f"the disc cannot be shown to hold an eigenvalue: (2) of Theorem E has {float(size):.3g}, not < 1",
    )
    kind = "a real eigenvalue" if disc.zeros == 1 and disc.centre[1] == 0 else "an eigenvalue"
    x, y = disc.centre
    where = exactly(x) + (f" {'-' if y < 0 else '+'} {exactly(abs(y))} i" if y else "")
    return (
        f"in the class {disc.name}, {kind} lies within {exactly(disc.stored_radius)} of {where}, and at most"
        f" {disc.zeros} do. The left side of (2) is at most {up(size, 2)}."
    )
