"""The four flows on a grid, each as ∂_t A = linear · A + push · force(A), in the frame in which the wave is at rest.

A state A holds Fourier transforms times ω, where ω² is the symbol of the flow's linear part. So its norm is that of
the energy space, and `linear` and `push` are numbers for each mode. docs/using/flows.md states the flows.
"""

from abc import ABC, abstractmethod
from math import e, prod, sqrt

import numpy as np
import scipy
from scipy import fft

from bridgewaves.balls.rounding import Array
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.stability.flows import BEAM, GRADIENT, KDV, NLS, Flow
from bridgewaves.simulation.grid import FourierGrid, State

_STEP = 0.25
"""The time step, as a share of the time in which the force acts."""
_SPLINE_POINTS = 1000
_LEAST_MODULUS = 1e-150  # keeps G(|w|)/|w| from 0/0


def squared_frequencies(cell: Problem, flow: Flow, squares: list[Array]) -> tuple[Array, float]:
    """Return ω² on the modes whose ξ_i² are given, and the constant that was added to make it positive, if any.

    ω weighs the modes in the norm of a state, so it must be positive. The force makes up for the constant.
    """
    symbol = np.asarray(sum(float(k) * prod(map(pow, squares, powers)) for powers, k in cell.symbol.terms))
    if flow.name == BEAM:
        symbol = symbol / float(flow.inertia) + float(cell.speeds[0]) ** 2 * squares[0]
    shift = 0.0 if np.min(symbol) > 0 else 1 - float(np.min(symbol))
    return symbol + shift, shift


def primitive(G: Nonlinearity, w: Array, start: float = 0) -> Array:
    """Return the integral of G from `start` to each value of w. It is NaN if that range leaves the domain of G.

    A spline through the values of G is integrated, so G is evaluated on far fewer points than w may have.

    That is the density of the potential energy, for which G need have no primitive in closed form.
    """
    low, high = min(w.min(), start), max(w.max(), start)
    points = np.linspace(low, high, _SPLINE_POINTS)
    if not (low < high and np.isfinite(values := G.approximately(points)).all()):
        return w * (0 if low == high else np.nan)
    integral = scipy.interpolate.make_interp_spline(points, values, k=5).antiderivative()
    return integral(w) - integral(start)


class Dynamics(ABC):
    """What the flows share. Unless a flow says otherwise, the state is the one spectrum ω ŵ."""

    linear: State
    push: State
    fields = 1
    """The number of real functions in a state."""
    axis = "x₁"
    """The label of the first axis in a film."""

    def __init__(self, cell: Problem, flow: Flow, grid: FourierGrid, level: float = 0) -> None:
        """The potential energy counts from the value `level`, which must be in the domain of G."""
        self.cell, self.flow, self.grid, self._level = cell, flow, grid, level
        squares, self._shift = squared_frequencies(cell, flow, grid.squares)
        self.omega, self._inertia = np.sqrt(squares), float(flow.inertia)
        self.linear, self.push = self._coefficients()

    @abstractmethod
    def _coefficients(self) -> tuple[State, State]:
        """Return `linear` and `push`."""

    @property
    def shown(self) -> str:
        """The label of the `displacement` in a film: the unknown, less any background."""
        (name,), background = self.cell.unknowns, float(self.cell.background[0])
        return f"{name} {'−' if background > 0 else '+'} {abs(background):.4g}" if background else name

    def state(self, *fields: Array) -> State:
        """Return the state with these values on the grid: of w, and then of a flow's second real function."""
        return (self.omega * fft.rfftn(fields[0]))[None]

    def steady(self, u: Array) -> State:
        """Return the state of the wave u, which the flow leaves at rest."""
        return self.state(u, np.zeros_like(u))

    def displacement(self, state: State) -> Array:
        """Return the values of the function that is drawn, and of which the potential energy is taken."""
        return self.grid.values(state.mean(0) / self.omega)

    def _G(self, w: Array) -> Array:
        """Return the nonlinear term of the flow: G over the inertia, less the multiple of w that went into ω²."""
        return self.cell.nonlinearity.approximately(w) / self._inertia - self._shift * w

    def force(self, state: State) -> State:
        """Return the Fourier transform of the nonlinear term."""
        return fft.rfftn(self._G(self.displacement(state)))

    def energy(self, state: State) -> float:
        """Return the energy, which the gradient flow lowers and the other flows conserve.

        A run watches it to tell when the time stepping has broken down.
        """
        w = self.displacement(state)
        potential = primitive(self.cell.nonlinearity, w, self._level) / self._inertia - self._shift * w**2 / 2
        return self.grid.norm(state) ** 2 / 2 + float(potential.sum() * self.grid.spacing.prod())

    def distance(self, state: State, wave: State) -> float:
        """Return the distance in the energy space from a state to the nearest translate of the wave."""
        return self.grid.distance(state, wave)

    def _steepest(self, u: Array) -> float:
        """Return the largest modulus, on the wave u, of the derivative of the nonlinear term.

        It sets the time scale of the force, and so the step and how often the distance is taken.
        """
        return float(
            abs(self.cell.nonlinearity.derivative.approximately(u) / self._inertia - self._shift).max()
        )

    def step(self, u: Array) -> float:
        """Return the longest time step that follows the force near the wave u."""
        return _STEP / self._steepest(u)

    def samples_per_time(self, u: Array) -> float:
        """Return how often in a unit of time the distance must be taken, to see the fastest growth."""
        return max(self._steepest(u), 1)


class Gradient(Dynamics):
    """The gradient flow w_t = −𝓛w − G(w)."""

    def _coefficients(self) -> tuple[State, State]:
        return -(self.omega**2) + 0j, -self.omega + 0j


class KdV(Dynamics):
    """The flow w_t = ∂₁(𝓛w + G(w)), of the kind of Korteweg and de Vries."""

    axis = "x₁, moving with the wave"

    def _coefficients(self) -> tuple[State, State]:
        return 1j * self.grid.xi[0] * self.omega**2, 1j * self.grid.xi[0] * self.omega

    def step(self, u: Array) -> float:
        """The force carries the shortest waves of the grid along at the speed G′, and a step must resolve that."""
        return 1 / (self._steepest(u) * float(abs(self.grid.xi[0]).max()))


class Schroedinger(Dynamics):
    """The nonlinear Schrödinger flow. For the complex function w = a + ib, the state is ω (â ± i b̂)."""

    fields = 2

    @property
    def shown(self) -> str:
        return f"|{super().shown}|"

    def _coefficients(self) -> tuple[State, State]:
        return -1j * self.grid.signs * self.omega**2, -1j * self.grid.signs * self.omega

    def state(self, *fields: Array) -> State:
        return self.omega * self.grid.paired(*map(fft.rfftn, fields))

    def _parts(self, state: State) -> tuple[Array, Array]:
        """Return the values of the real and the imaginary part of w."""
        plus, minus = state / (2 * self.omega)
        return self.grid.values(plus + minus), self.grid.values(-1j * (plus - minus))

    def displacement(self, state: State) -> Array:
        return np.hypot(*self._parts(state))

    def force(self, state: State) -> State:
        a, b = self._parts(state)
        size = np.maximum(np.sqrt(a * a + b * b), _LEAST_MODULUS)
        quotient = self._G(size) / size
        return self.grid.paired(fft.rfftn(quotient * a), fft.rfftn(quotient * b))

    def distance(self, state: State, wave: State) -> float:
        """The wave may also be turned by a constant phase."""
        return self.grid.distance(state, wave, has_phase=True)


class Beam(Dynamics):
    """The flow of second order in time. The state is ω ŵ ± i ŵ_t, with the velocity w_t of the frame at rest."""

    fields, axis = 2, "x₁ − ct"

    @property
    def c(self) -> float:
        """The speed of the wave, with which the frame moves."""
        return float(self.cell.speeds[0])

    def _coefficients(self) -> tuple[State, State]:
        return 1j * (self.c * self.grid.xi[0] - self.grid.signs * self.omega), -1j * self.grid.signs

    def state(self, *fields: Array) -> State:
        w, velocity = map(fft.rfftn, fields)
        return self.grid.paired(self.omega * w, velocity)

    def steady(self, u: Array) -> State:
        return (self.omega + self.grid.signs * self.c * self.grid.xi[0]) * fft.rfftn(u)

    def step(self, u: Array) -> float:
        """A crest of the bridge of height h oscillates with the frequency exp(h/2). Take h to be 1 at least."""
        return _STEP / sqrt(max(1 + self._steepest(u), e))

    def samples_per_time(self, u: Array) -> float:
        return 1


DYNAMICS: dict[str, type[Dynamics]] = {BEAM: Beam, GRADIENT: Gradient, KDV: KdV, NLS: Schroedinger}
