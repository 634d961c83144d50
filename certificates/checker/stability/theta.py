"""An enclosure of θ: Lemma 13 of docs/mathematics/solitary.md, for every flow and class."""

from collections.abc import Callable

import numpy as np
from flint import arb

from ..common.equation import Range
from ..common.exact import Exact, ball, largest, least, vector
from ..common.outcomes import require
from ..solitary.existence import Solution
from ..solitary.grid import Grid, solve
from ..solitary.norms import gram, norm, weighted_norm
from ..solitary.products import Dyadic, Factor
from ..solitary.series import Series, on_cell, resized

SHARE, WIDER, MAX_HALVINGS = 0.03, 1.25, 14
"""The share of the room in the stored interval that each truncation may take, and the box of ψ̄ over that of ū."""
LEAST_ROOM = 1e-9


def source(u: Solution, flow: str) -> Series:
    """v̄."""
    a = u.known.profile.a
    return a.second_derivative(0, u.known.wave.q[0]) if flow == "beam" else a


def factors(u: Solution, flow: str) -> list[arb]:
    """θ = ⟨u, v⟩ − factor · ⟨v, H⁻¹v⟩ for a beam, and else without the first term. The factor at each end."""
    equation = u.known.wave.equation
    if flow != "beam":
        return [arb(1)]
    return [ball(4 * equation.speed(value) ** 2) * equation.inertia for value in u.known.wave.ends]


def propose(u: Solution, flow: str, room: Callable[[float], float]) -> tuple[Series, float]:
    """ψ̄, and the residual that it may have, from the room around a value of θ. Nothing here is trusted."""
    wave, a, v = u.known.wave, u.known.profile.a, source(u, flow)
    V, _ = u.known.profile.V.trimmed(float(u.mu) / 100)
    ends = [float(x) for x in factors(u, flow)]

    def solved(tau: float, box: tuple[int, ...], accuracy: float) -> tuple[Grid, np.ndarray, float]:
        grid = Grid(wave, wave.symmetry, box, V, tau)
        target, factor = grid.coordinates(v, tau), np.interp(tau, (-1, 1), (ends[0], ends[-1]))
        stored = u.known.profile.stored
        lift = [float(u.sigma) ** 0.5 * grid.resampled(stored, w, tau) for w in u.known.slice.tangents]

        def operator(p: np.ndarray) -> np.ndarray:
            return p + grid.times_V(p / grid.symbol) + sum(w * np.vdot(w, p / grid.symbol) for w in lift)

        psi = solve(operator, target, accuracy / float(np.linalg.norm(target) or 1)) / grid.symbol
        value = (flow == "beam") * np.vdot(grid.coordinates(a, tau), target) - factor * np.vdot(target, psi)
        size = SHARE * max(room(value), LEAST_ROOM * abs(value), 1e-300) / factor
        return grid, psi, min(size / (np.linalg.norm(psi) or 1), (size / float(u.inverse)) ** 0.5)

    coarse = a.trimmed(1e-5 * float(a.size))[0].box[:-1]
    allowed = min(solved(tau, coarse, 1e-7 * float(v.size))[2] for tau in ((-1, 1) if wave.span else (1,)))
    box = tuple(int(WIDER * n) for n in a.trimmed(1e-4 * allowed / float(wave.volume) ** 0.5)[0].box[:-1])
    box = tuple(map(max, box, coarse))
    degree = v.trimmed(allowed / 100 / float(wave.volume) ** 0.5)[0].box[-1] + 1 if wave.span else 0
    angles = (np.arange(degree + 1) + 0.5) * np.pi / (degree + 1)
    found = [solved(np.cos(angle) if wave.span else 1, box, allowed / 10) for angle in angles]
    grid = found[0][0]
    c = np.stack([psi for _, psi, _ in found], -1) @ np.cos(np.outer(angles, range(degree + 1))) / len(angles)

    # Drop the modes on which 𝓛ψ̄ is too small to matter.
    sizes, reach = (c * grid.symbol[..., None]) ** 2, []
    for axis, letter in enumerate(a.parity):
        layers = np.moveaxis(sizes, axis, 0).reshape(sizes.shape[axis], -1).sum(axis=1)
        layers = (layers + layers[::-1])[len(layers) // 2 :] if letter == "n" else layers
        reach.append(
            int((np.cumsum(layers[:0:-1]) > allowed**2 / (4 * c.ndim if wave.span else c.ndim)).sum())
        )
    return Series.near(resized(c / grid.scale[..., None], a.parity, tuple(reach)), a.parity), allowed


def distances(u: Solution, flow: str) -> tuple[arb, arb]:
    """e_u and e_v, which bound ‖u − ū‖ and ‖v − v̄‖."""
    known, profile, both = u.known, u.known.profile, arb(2).sqrt()
    e_u = u.r / profile.l_min + both * known.eta_2
    if flow != "beam":
        return e_u, e_u
    spill = arb(0)
    for line in known.lines:
        omega = largest(x.shifted(line.axis, line.rate).omega(0, line.least) for x in known.wave.symbols)
        spill += (line.least * omega + line.rate * line.rate) * line.epsilon * line.N
    return e_u, profile.omega(0) * u.r + profile.z_second(0) + both * spill


def chebyshev(products: Exact) -> Exact:
    """The coefficients of Σ γ_k γ_l T_k T_l products_kl. The indices may be thought of as running through ℤ."""
    rows, columns = (range(1 - n, n) for n in products.shape)
    count = sum(products.shape) - 1
    return vector(sum(products[abs(k), abs(j - k)] for k in rows if j - k in columns) for j in range(count))


class Theta:
    """θ lies within `error` of first(τ) − factor(τ) · second(τ)."""

    def __init__(self, u: Solution, flow: str, psi: Series, allowed: float) -> None:
        wave, profile, lines, v = u.known.wave, u.known.profile, u.known.lines, source(u, flow)
        require(psi.parity == v.parity, "ψ̄ is not in the class of the wave")
        sines = (
            x for axis, letter in enumerate(psi.parity) if letter == "o" for x in psi.c.take(0, axis).flat
        )
        require(all(x == 0 for x in sines), "ψ̄ has a coefficient for a sine of 0")
        self.wave, self.factors = wave, factors(u, flow)
        stiffness = max(float(largest(x.flat)) for x in wave.eigenvalues(psi))
        near = Dyadic.within(psi, 30 * allowed / (stiffness * float(wave.volume) ** 0.5))
        psi = near.series
        p, size = wave.times_symbol(psi), norm(wave, psi)
        tolerance = allowed / max(float(size), 1e-300)
        short, rho = profile.V.trimmed(tolerance)
        V = Dyadic.within(short, tolerance)
        rho += profile.rho + V.change.size
        defect = norm(wave, v - p - Factor(V, psi.box).times(Dyadic(psi, near.bits))) + rho * size
        defect += u.sigma * u.known.slice.projected(psi)

        e_u, e_v = distances(u, flow)
        spills = [x.epsilon * weighted_norm(wave, p, x.axis) for x in lines]
        e_psi = arb(2).sqrt() * sum(spills)
        Psi = size + e_psi
        e_phi = e_v + defect + sum(x.E * u.P[x.axis] * spill for x, spill in zip(lines, spills)) + u.mu * Psi
        second = e_v * Psi + norm(wave, v) * e_psi + Psi * e_phi + u.inverse * e_phi * e_phi
        self.first, self.second = vector([arb(0)]), chebyshev(gram(wave, v, psi))
        self.error = largest(self.factors) * second
        if flow == "beam":
            self.first = chebyshev(gram(wave, profile.a, v))
            self.error += e_u * norm(wave, v) + (norm(wave, profile.a) + e_u) * e_v

    def at(self, angle: arb) -> arb:
        low, high = self.factors[0], self.factors[-1]
        factor = (high + low) / 2 + (high - low) / 2 * angle.cos() if self.wave.span else low
        return on_cell(self.first, angle) - factor * on_cell(self.second, angle) + self.error * arb(0, 1)

    def on(self, span: Range | None, is_fine: Callable[[arb], bool]) -> tuple[arb, arb]:
        """Bound θ on a part of the piece, or on all of it. A cell is halved if that may make its enclosure fine."""

        def cells(low: arb, high: arb, depth: int) -> list[arb]:
            found, middle = self.at(low.union(high)), (low + high) / 2
            if is_fine(found) or depth == MAX_HALVINGS or (depth > 5 and not is_fine(self.at(middle))):
                return [found]
            return cells(low, middle, depth + 1) + cells(middle, high, depth + 1)

        if self.wave.span is None:
            found = [self.at(arb(0))]
        else:
            low, high = (
                ball(self.wave.equation.tau(x, self.wave.span)).acos() for x in span or self.wave.span
            )
            found = cells(low, high, 0)
        return least(x.lower() for x in found), largest(x.upper() for x in found)
