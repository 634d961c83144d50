"""Perturb the wave of a certificate, and follow it in time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import ceil, inf, pi, prod

import numpy as np
from scipy import fft

from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.numerics.fast import tail_sums
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Number
from bridgewaves.proof.stability.flows import FLOWS, GRADIENT, Flow
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.machine import memory
from bridgewaves.search.newton import NotFound, resolved
from bridgewaves.simulation.dynamics import DYNAMICS, Dynamics, squared_frequencies
from bridgewaves.simulation.grid import FourierGrid, State
from bridgewaves.simulation.growth import GrowthFit
from bridgewaves.simulation.mode import growing_mode
from bridgewaves.simulation.stepping import stepper

_BYTES_PER_POINT = 500
_MOST_STEPS = 10**7
_SHORTEST_STEP = 1e-12
_BREAKDOWN = 0.5
"""A run ends when the energy is wrong by this share of half the wave's squared norm."""


@dataclass(frozen=True)
class Settings:
    """`perturbation` is a share of the wave's norm.

    With `mode`, it is the certificate's growing mode, and else random. Without a `step`, the flow chooses one.
    The `flow` is by default the certificate's.
    """

    time: float = 150
    perturbation: float = 1e-5
    seed: int = 0
    step: float | None = None
    refine: float = 1
    frames: int = 100
    flow: str | None = None
    mode: bool = False

    def __post_init__(self) -> None:
        for name, low, high in (
            ("time", 0.01, 1e5),
            ("perturbation", 1e-8, 1),
            ("seed", 0, 1e9),
            ("step", 1e-6, 1),
            ("refine", 1, 8),
            ("frames", 2, 1000),
        ):
            if (value := getattr(self, name)) is not None and not low <= value <= high:
                raise InputError(f"--{name} must be between {low:g} and {high:g}, not {value}")


@dataclass(frozen=True)
class Motion:
    """What a run has seen. `frames` holds the displacement at every `stride`-th of the `times`.

    In three dimensions a frame is the plane of constant x₃ through the wave.
    """

    name: str
    dynamics: Dynamics
    step: float
    frames: list[Array]
    stride: int
    times: Array
    distances: Array
    """From the nearest translate in the energy space, as a share of the wave's norm."""
    drift: float
    """The largest error of the energy, as a share of half the wave's squared norm."""
    is_cut: bool
    """Whether the solution left the wave and could not be followed to the end. The last frame is then repeated."""

    @property
    def grid(self) -> FourierGrid:
        return self.dynamics.grid

    @property
    def growth(self) -> GrowthFit | None:
        """The fitted rate at which the distance grows, to set beside a proved verdict; None if it is unclear."""
        return GrowthFit.of(self.times, self.distances)

    @property
    def setting(self) -> str:
        """The flow, unless it is the bridge's own, and the values of the parameters.

        It labels a run in the output.
        """
        flow, cell = self.dynamics.flow, self.dynamics.cell
        values = [f"{name} = {float(value):g}" for name, (value,) in cell.parameters.items()]
        return ", ".join(values if flow.is_bridge else [f"flow {flow.name}", *values])


def _flow(certificate: Certificate, name: str | None) -> Flow:
    """Return the flow that is named, or else the certificate's, or else the equation's own."""
    stated = certificate.stability.flow if certificate.stability else None
    if not (problem := certificate.problem.base).is_self_adjoint:
        raise InputError(
            "simulate takes one equation with even derivatives and no parameter to solve for, since only such an "
            "equation has the flows that it knows. A steady system does not say how fast each unknown changes"
        )
    if flow := Flow.chosen(name.lower() if name else stated, problem):
        return flow
    raise InputError(
        f"the certificate does not say how its wave moves in time: give --flow, one of {', '.join(FLOWS)}"
    )


def _sharpened(wave: Series, loss: float) -> Series:
    """Solve again until at most `loss` is left out, since the error of a coarse ū would hide the perturbation."""
    try:
        return resolved(wave, loss)
    except NotFound as error:
        raise InputError(f"the stored wave is too coarse for this --perturbation, and {error}") from None


def _grid_shape(wave: Series, flow: Flow, settings: Settings) -> list[int]:
    """Return the points along each axis of the grid, an even number.

    The grid holds all |ξ_i| ≤ 2, and leaves out of ū a hundredth of the perturbation at most, in the energy norm.
    """
    energies = (
        squared_frequencies(wave.cell, flow, list(np.ix_(*(xi**2 for xi in wave.wave_numbers))))[0]
        * wave.energies
    )
    shape = []
    for length, xi, tail in zip(wave.lengths, wave.wave_numbers, tail_sums(energies)):
        highest = xi[tail > (settings.perturbation / 100) ** 2 * energies.sum()].max()
        modes = max(round(highest * length / pi) + 1, 2 * length / pi)
        shape.append(2 * fft.next_fast_len(ceil(settings.refine * modes) + 1, real=True))
    return shape


def _noise(dynamics: Dynamics, u: Array, seed: int) -> State:
    """Return a random state of norm 1 that is smooth, has no symmetry, and lies where the wave does.

    It is the default perturbation. One with the wave's symmetry would miss the instabilities that break it.
    """
    grid, smoothing = dynamics.grid, np.exp(-dynamics.omega / dynamics.omega.flat[0])
    white = np.random.default_rng(seed).standard_normal((dynamics.fields, *grid.shape))
    state = dynamics.state(*(grid.values(fft.rfftn(x * abs(u)) * smoothing) for x in white))
    return state / grid.norm(state)


class Simulation:
    """A run that is ready to start. Making one refuses what cannot be simulated."""

    def __init__(self, certificate: Certificate, settings: Settings, at: Number | None = None) -> None:
        wave, flow = Series.stored(certificate, at), _flow(certificate, settings.flow)
        if not 1e-100 < abs(wave.components).max() < 1e100:
            raise InputError("there is no wave to perturb: the coefficients are zero or out of range")
        if certificate.radius > (loss := settings.perturbation * wave.norm / 1000):
            wave = _sharpened(wave, loss)
        wave = wave.in_users_units()  # a fold's kernel is left out
        shape = _grid_shape(wave, flow, settings)
        if prod(shape) * _BYTES_PER_POINT + prod(shape[:2]) * 8 * settings.frames > memory():
            raise InputError(f"a grid of {' × '.join(map(str, shape))} points does not fit in memory")
        self.name, self.settings, self.grid = certificate.name, settings, FourierGrid(wave.lengths, shape)
        self.u = wave.values(self.grid.points)
        level = 0 if wave.cell.is_flat_at_zero else self.u.max()
        self.dynamics = DYNAMICS[flow.name](wave.cell, flow, self.grid, level)
        self._layer = abs(self.grid.points[-1] - wave.focus[-1]).argmin()
        with np.errstate(over="ignore", invalid="ignore"):
            longest_step = self.dynamics.step(self.u)
        if not longest_step > _SHORTEST_STEP:
            raise InputError(f"a wave of height {abs(self.u).max():.3g} is too high to be stepped in time")
        self._samples_per_frame = ceil(
            settings.time * self.dynamics.samples_per_time(self.u) / (settings.frames - 1)
        )
        self._samples = self._samples_per_frame * (settings.frames - 1)
        self._steps_per_sample = ceil(settings.time / self._samples / (settings.step or longest_step))
        self.steps = self._samples * self._steps_per_sample
        if self.steps > _MOST_STEPS:
            raise InputError(
                f"this would take {self.steps:.1e} steps: give a shorter --time or a longer --step"
            )
        self._mode = growing_mode(certificate, flow) if settings.mode else None

    def _direction(self) -> State:
        """Return the direction of the perturbation, as a state of norm 1."""
        if self._mode is None:
            return _noise(self.dynamics, self.u, self.settings.seed)
        state = self.dynamics.state(*(x.values(self.grid.points) for x in self._mode))
        return state / self.grid.norm(state)

    def _states(self, wave: State, stepped: Callable[[], None]) -> Iterator[State]:
        """Yield the perturbed wave at the start, and then at each time at which the distance is taken."""
        settings, advance = self.settings, stepper(self.dynamics, self.settings.time / self.steps)
        state = wave + settings.perturbation * self.grid.norm(wave) * self._direction()
        yield state
        for _ in range(self._samples):
            for _ in range(self._steps_per_sample):
                state = advance(state)
                stepped()
            yield state

    def run(self, stepped: Callable[[], None] = lambda: None) -> Motion:
        """Step to the end, or until the error of the energy is large. `stepped` is called after each of the `steps`."""
        dynamics, settings, stride = self.dynamics, self.settings, self._samples_per_frame
        step, times = settings.time / self.steps, np.linspace(0, settings.time, self._samples + 1)
        wave = dynamics.steady(self.u)
        size, frames, distances, drift = self.grid.norm(wave), [], [], 0.0
        first = lowest = inf
        with np.errstate(over="ignore", invalid="ignore"):
            for index, state in enumerate(self._states(wave, stepped)):
                energy = dynamics.energy(state)
                first, lowest = first if index else energy, min(lowest, energy)
                error = energy - lowest if dynamics.flow.name == GRADIENT else abs(energy - first)
                if not abs(error) < _BREAKDOWN * size**2 / 2:
                    break
                drift = max(drift, 2 * error / size**2)
                distances.append(dynamics.distance(state, wave) / size)
                if index % stride == 0:
                    w = dynamics.displacement(state)
                    frames.append((w[..., self._layer] if w.ndim == 3 else w).copy())
        seen = len(distances)
        is_cut = seen < len(times)
        frames += frames[-1:] * (settings.frames - len(frames))
        motion = Motion(
            self.name, dynamics, step, frames, stride, times[:seen], np.array(distances), drift, is_cut
        )
        if is_cut and not (motion.growth and motion.growth.is_exponential):
            raise InputError(
                f"the time stepping broke down at t = {times[seen]:.4g}: "
                f"give a --step below {step:.2g}, a larger --refine or a smaller --perturbation"
            )
        return motion
