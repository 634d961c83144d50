"""Single steps of pseudo-arclength continuation in one parameter.

A step goes along the tangent of the curve of waves, and Newton's method returns to the curve across that tangent.
The parameter is one of the unknowns, so a fold is no obstacle. curves.py joins the steps to a curve.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import prod

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.series import Series
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.runtime.errors import Failure
from bridgewaves.search.discretization import Discretization, Step
from bridgewaves.search.margins import reframed, window_factors
from bridgewaves.search.newton import NotFound, advanced, discretized, newton, relative_size, wanted_shape

FIRST_STEP, _LONGEST_STEP, _SHORTEST_STEP = 0.01, 0.06, 1e-6
"""The length of a step is the relative change of the wave in L², together with that of the parameter."""
_PARAMETER_WEIGHT = 5
"""A change of 1 % in the parameter counts as much as one of 5 % in the wave."""
_LEAST_SCALE = 0.1
"""Changes of a wave that has shrunk below this share of its largest size are relative to that share."""
_GOOD_MISS, _BAD_MISS, _GROWTH = 0.06, 0.15, 1.6
"""A prediction misses the curve by a share of its step. After a good one the steps grow, and a bad one is refused."""

_ACCURACY = (1e-8, 1e-4, 3e-4)
"""By dimension, the share of the ℓ¹ norm that the modes may leave out."""
_END_ACCURACY = 0.03
"""The two ends of a curve may leave out only this share of that."""
_DEEP = 100
"""A wave with a larger norm may leave out no more than one with this norm, since the error enters exp."""
_LEAST_EDGE = 1e-5
"""A tail of this height at the edge of the window is harmless: it moves the wave by about its square."""
_MOST_MODES, _MOST_WIDENING = 200_000, 30

_DIFFERENCE = 1e-7
"""The relative change of the parameter from which the derivative by it is taken."""
_CONVERGED, _ITERATIONS, _SOLVER_TOLERANCE = 1e-4, 6, 1e-8
"""Newton's method ends after a relative step below the first, and must do so within so many."""


class Stuck(Exception):
    """The curve cannot be followed further, for the reason given.

    `Stepper.step` answers it with a shorter step, and curves.py makes the reason the ending of the curve.
    """


@dataclass(frozen=True, eq=False)
class State:
    """A wave at a value of the parameter, and the tangent of the curve there.

    The wave's cell may still hold an earlier value, since a prediction need not be a valid problem.
    """

    wave: Series
    value: float
    wave_rate: Array
    value_rate: float
    """The derivatives of the wave's components and of the parameter, by the length along the curve."""

    def ahead(self, length: float) -> "State":
        """Return the prediction at this distance along the tangent."""
        wave = replace(self.wave, components=self.wave.components + length * self.wave_rate)
        return replace(self, wave=wave, value=self.value + length * self.value_rate)

    @property
    def size(self) -> float:
        """The L² norm of the wave."""
        return float(np.sqrt(self.wave.energies.sum()))


def at_value(wave: Series, value: float) -> Series:
    """Return the same series on the cell with this value of its parameter. Raises Stuck if there is no such cell."""
    if not np.isfinite(value):
        raise Stuck("Newton's method fails")
    try:
        return replace(wave, cell=wave.cell.at(Fraction(f"{value:.15g}")))
    except Failure as error:
        raise Stuck(f"beyond it, {error}") from None


class Stepper:
    """Takes the steps along one curve, and measures their lengths.

    Along the `unbounded` axes the cell is a window, which changes with the wave. G may replace the nonlinearity.
    """

    def __init__(self, start: Series, goal: float, unbounded: Sequence[int], G: Nonlinearity | None) -> None:
        self.unbounded, self.G = unbounded, G
        first_value = abs(float(start.cell.values[0]))
        # A far goal allows long steps in the parameter. It must not make any tolerance coarse.
        self._stride_unit = max(first_value, abs(goal)) or 1.0
        self._least_unit = max(first_value, min(abs(goal), 1)) or 1.0
        self._accuracy = _ACCURACY[start.cell.dimension - 1]
        self._widest = [_MOST_WIDENING * length for length in start.lengths]
        self._largest_size = self._wave_unit = float(np.sqrt(start.energies.sum()))

    @property
    def noise(self) -> float:
        """About the error of the parameter at a point of the curve.

        A smaller turn of the curve is not called a fold.
        """
        return max(self._accuracy, _SHORTEST_STEP) * self._least_unit

    def along_tangent(self, state: State, wave_change: Array, value_change: float) -> float:
        """Return the inner product of the state's tangent and a change of the wave and the parameter.

        It defines the length along the curve, in which changes of the wave and of the parameter are both relative.
        """
        in_wave = replace(state.wave, components=state.wave_rate).inner(wave_change) / self._wave_unit**2
        return float(in_wave + (_PARAMETER_WEIGHT / self._stride_unit) ** 2 * state.value_rate * value_change)

    def _length(self, wave: Series, wave_change: Array, value_change: float) -> float:
        """Return the length of a change of a wave and the parameter."""
        change = State(wave, 0, wave_change, value_change)
        return float(np.sqrt(self.along_tangent(change, wave_change, value_change)))

    def _system(self, wave: Series) -> Discretization:
        """Return the equation of the wave's cell, unless that can have no solitary wave where one is followed."""
        system = discretized(wave, G=self.G)
        if self.unbounded and not system.has_decaying_waves:
            raise Stuck(
                "beyond it, u = 0 is no solution or its symbol is not positive, so waves do not decay"
            )
        return system

    def corrected(self, guess: State, *, keep_value: bool = False, tolerance: float = _CONVERGED) -> State:
        """Return to the curve by Newton's method: across the tangent of the guess, or else at its value.

        The result has the curve's own tangent, of length 1, on the side of that of the guess. Raises Stuck.
        """
        wave, value, unit = guess.wave, guess.value, max(abs(guess.value), self._least_unit)
        for iteration in range(_ITERATIONS):
            wave, a = at_value(wave, value), wave.components
            system = self._system(wave)
            residual = system.residual(a)
            if not np.isfinite(residual).all():
                if fault := system.domain_fault(a):
                    raise Stuck(f"the wave leaves the domain of the equation, which needs {fault}")
                break
            nearby = self._system(at_value(wave, value + _DIFFERENCE * unit))
            by_value = (nearby.residual(a) - residual) / (_DIFFERENCE * unit)
            solve = system.solver(a)
            # The steps that remove the residual are `fixed` plus any multiple of `tangent`, per unit of the parameter.
            fixed, tangent = solve(-residual, _SOLVER_TOLERANCE), solve(-by_value, _SOLVER_TOLERANCE)
            alignment = np.float64(self.along_tangent(guess, tangent.components, 1))
            shift = 0.0 if keep_value else float(-self.along_tangent(guess, fixed.components, 0) / alignment)
            step = Step(*(x + shift * y for x, y in zip(fixed, tangent)))
            try:
                wave, value = advanced(wave, step), value + shift
            except NotFound:
                break
            change = max(relative_size(step, wave), abs(shift) / unit)
            if (
                change < tolerance and iteration
            ):  # the tangent must come from a point that was already corrected
                rate = float(np.copysign(1 / self._length(wave, tangent.components, 1), alignment))
                return State(at_value(wave, value), value, rate * tangent.components, rate)
        raise Stuck("Newton's method fails")

    def refitted(self, state: State, *, is_end: bool = False) -> State:
        """Give the wave the modes and the window that it needs. An end of the curve keeps its value."""
        accuracy = self._accuracy * (_END_ACCURACY if is_end else 1)
        edge, may_shrink = max(10 * self._accuracy, _LEAST_EDGE), True
        while True:
            wave, tangent = state.wave, replace(state.wave, components=state.wave_rate)
            self._largest_size = max(self._largest_size, state.size)
            self._wave_unit = max(state.size, _LEAST_SCALE * self._largest_size)
            shape = wanted_shape(wave, accuracy * min(wave.norm, _DEEP))
            factors = [x if may_shrink else max(x, 1) for x in window_factors(wave, self.unbounded, edge)]
            if shape != wave.shape:
                wave, tangent = wave.resized(shape), tangent.resized(shape)
            elif set(factors) != {1}:
                wave, tangent, may_shrink = reframed(wave, factors), reframed(tangent, factors), False
            else:
                length = self._length(wave, state.wave_rate, state.value_rate)
                return State(wave, state.value, state.wave_rate / length, state.value_rate / length)
            if any(length > most for length, most in zip(wave.lengths, self._widest)):
                raise Stuck(f"the wave spreads over more than {_MOST_WIDENING} times its first window")
            if prod(wave.shape) > _MOST_MODES:
                raise Stuck(f"the wave needs more than {_MOST_MODES} modes")
            state = self.corrected(replace(state, wave=wave, wave_rate=tangent.components), keep_value=is_end)

    def first(self, start: Series, heading: float) -> State:
        """Return the state at the start, with a tangent along which the parameter moves with the sign of `heading`."""
        wave = start.trimmed(_END_ACCURACY * self._accuracy * min(start.norm, _DEEP))
        self._system(wave)
        wave = newton(wave, _SOLVER_TOLERANCE, G=self.G)
        state = State(wave, float(start.cell.values[0]), 0 * wave.components, heading)
        return self.refitted(self.corrected(state, keep_value=True), is_end=True)

    def first_at_fold(self, start: Series, kernel: Array) -> State:
        """Return the state at a fold. Its tangent is the kernel, with the sign along which the L² norm grows.

        `first` would fail there, since Newton's method at a fixed value of the parameter is singular.
        """
        shape = start.needed_shape(_END_ACCURACY * self._accuracy * min(start.norm, _DEEP))
        wave, tangent = start.resized(shape), replace(start, components=kernel).resized(shape).components
        length = np.copysign(self._length(wave, tangent, 0), wave.inner(tangent))
        return State(wave, float(start.cell.values[0]), tangent / length, 0)

    def step(self, state: State, length: float) -> tuple[State, float, float]:
        """Take a step of at most this length. Return its end, its length, and the length to try next."""
        while True:
            guess = state.ahead(length)
            try:
                found = self.corrected(guess)
                error = found.wave.components - guess.wave.components
                miss = self._length(found.wave, error, found.value - guess.value) / length
                if miss < _BAD_MISS:
                    return found, length, min(length * (_GROWTH if miss < _GOOD_MISS else 1), _LONGEST_STEP)
                raise Stuck("the curve has no clear direction")
            except Stuck:
                if (length := length / 2) < _SHORTEST_STEP:
                    raise
