"""The four flows on a grid, each as ∂_t A = linear · A + push · force(A), in the frame in which the wave is at rest.

A state A holds spectra times ω, where ω² is the symbol of the flow's linear part. So its norm is that of the energy
space, and the linear part is diagonal.
"""

from abc import ABC, abstractmethod
from math import e, perm, prod, sqrt

import numpy as np
from scipy import fft

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.series import evaluate
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.stability.flows import BEAM, GRADIENT, KDV, NLS, Flow
from bridgewaves.simulation.grid import Grid, State

_STEP = 0.25
"""The time step, as a share of the time in which the force acts."""
_TINY = 1e-150


def stiffness(cell: Problem, flow: Flow, squares: list[Array]) -> tuple[Array, float]:
    """Return ω², given each ξ_i². If the symbol is not positive, a number is added, and that is returned too."""
    symbol = np.asarray(sum(float(k) * prod(map(pow, squares, powers)) for powers, k in cell.symbol.terms))
    if flow.name == BEAM:
        symbol = symbol / float(flow.inertia) + float(cell.speeds[0]) ** 2 * squares[0]
    lift = 0.0 if np.min(symbol) > 0 else 1 - float(np.min(symbol))
    return symbol + lift, lift


def primitive(G: Nonlinearity, w: Array) -> Array:
    """The integral of G from 0 to w."""
    total = np.zeros_like(w)
    for atom, k in G.terms:
        n, z = atom.power, complex(atom.rate, atom.turn) if atom.turn else float(atom.rate)
        if not z:
            total += float(k) * w ** (n + 1) / (n + 1)
            continue
        factors = [perm(n, j) * (-1 / z) ** j / z for j in range(n + 1)]
        term = np.exp(z * w) * np.polyval(factors, w) - factors[-1]
        total += float(k) * (term.imag if atom.sine else term.real)
    return total


class Dynamics(ABC):
    """What the flows share. Unless a flow says otherwise, the state is the one spectrum ω ŵ."""

    linear: State
    push: State
    fields = 1
    """The number of real functions in a state."""
    axis = "x₁"
    shown = "u"

    def __init__(self, cell: Problem, flow: Flow, grid: Grid) -> None:
        self.cell, self.flow, self.grid = cell, flow, grid
        squares, self._lift = stiffness(cell, flow, grid.squares)
        self.omega, self._inertia = np.sqrt(squares), float(flow.inertia)
        self.linear, self.push = self._coefficients()

    @abstractmethod
    def _coefficients(self) -> tuple[State, State]: ...

    def state(self, *fields: Array) -> State:
        return (self.omega * fft.rfftn(fields[0]))[None]

    def steady(self, u: Array) -> State:
        """The state of the wave."""
        return self.state(u, np.zeros_like(u))

    def displacement(self, state: State) -> Array:
        """The function that is drawn, and of which the potential energy is taken."""
        return self.grid.values(state.mean(0) / self.omega)

    def _G(self, w: Array) -> Array:
        return evaluate(self.cell.nonlinearity, w) / self._inertia - self._lift * w

    def force(self, state: State) -> State:
        return fft.rfftn(self._G(self.displacement(state)))

    def energy(self, state: State) -> float:
        w = self.displacement(state)
        potential = primitive(self.cell.nonlinearity, w) / self._inertia - self._lift * w**2 / 2
        return self.grid.norm(state) ** 2 / 2 + float(potential.sum() * self.grid.spacing.prod())

    def distance(self, state: State, wave: State) -> float:
        return self.grid.distance(state, wave)

    def _slopes(self, u: Array) -> float:
        """The largest |G′| near the wave."""
        return float(abs(evaluate(self.cell.nonlinearity.derivative, u) / self._inertia - self._lift).max())

    def step(self, u: Array) -> float:
        """The longest time step that follows the force near the wave u."""
        return _STEP / self._slopes(u)

    def pace(self, u: Array) -> float:
        """How often in a unit of time the distance must be taken, to see the fastest growth."""
        return max(self._slopes(u), 1)


class Gradient(Dynamics):
    def _coefficients(self) -> tuple[State, State]:
        return -(self.omega**2) + 0j, -self.omega + 0j


class KdV(Dynamics):
    axis = "x₁, moving with the wave"

    def _coefficients(self) -> tuple[State, State]:
        return 1j * self.grid.xi[0] * self.omega**2, 1j * self.grid.xi[0] * self.omega

    def step(self, u: Array) -> float:
        """The force carries the shortest waves of the grid along, at the speed G′."""
        return 1 / (self._slopes(u) * float(abs(self.grid.xi[0]).max()))


class Schroedinger(Dynamics):
    """For w = a + ib the state is ω (â ± i b̂)."""

    fields, shown = 2, "|u|"

    def _coefficients(self) -> tuple[State, State]:
        return -1j * self.grid.signs * self.omega**2, -1j * self.grid.signs * self.omega

    def state(self, *fields: Array) -> State:
        return self.omega * self.grid.paired(*map(fft.rfftn, fields))

    def _parts(self, state: State) -> tuple[Array, Array]:
        plus, minus = state / (2 * self.omega)
        return self.grid.values(plus + minus), self.grid.values(-1j * (plus - minus))

    def displacement(self, state: State) -> Array:
        return np.hypot(*self._parts(state))

    def force(self, state: State) -> State:
        a, b = self._parts(state)
        size = np.maximum(np.sqrt(a * a + b * b), _TINY)
        quotient = self._G(size) / size
        return self.grid.paired(fft.rfftn(quotient * a), fft.rfftn(quotient * b))

    def distance(self, state: State, wave: State) -> float:
        return self.grid.distance(state, wave, has_phase=True)


class Beam(Dynamics):
    """The state is ω ŵ ± i ŵ_t, with the velocity w_t of the frame at rest."""

    fields, axis = 2, "x₁ − ct"

    @property
    def c(self) -> float:
        return float(self.cell.speeds[0])

    def _coefficients(self) -> tuple[State, State]:
        return 1j * (self.c * self.grid.xi[0] - self.grid.signs * self.omega), -1j * self.grid.signs

    def state(self, *fields: Array) -> State:
        w, velocity = map(fft.rfftn, fields)
        return self.grid.paired(self.omega * w, velocity)

    def steady(self, u: Array) -> State:
        return (self.omega + self.grid.signs * self.c * self.grid.xi[0]) * fft.rfftn(u)

    def step(self, u: Array) -> float:
        """A crest of the bridge of height h oscillates with the frequency exp(h/2). It counts as 1 at least."""
        return _STEP / sqrt(max(1 + self._slopes(u), e))

    def pace(self, u: Array) -> float:
        return 1


DYNAMICS: dict[str, type[Dynamics]] = {BEAM: Beam, GRADIENT: Gradient, KDV: KdV, NLS: Schroedinger}
