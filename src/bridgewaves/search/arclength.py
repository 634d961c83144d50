"""Pseudo-arclength continuation in one parameter, which passes folds."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from math import prod

import numpy as np
from numpy.polynomial import Polynomial

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.coefficients import l1_terms
from bridgewaves.numerics.series import Series
from bridgewaves.problem.nonlinearity import EXPONENTIAL, taylor_polynomial
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger
from bridgewaves.search.galerkin import Galerkin
from bridgewaves.search.margins import fitting, reframed
from bridgewaves.search.newton import NotFound, newton, wanted_shape

_FIRST, _LONGEST, _SHORTEST = 0.01, 0.06, 1e-6
"""The length of a step: the relative change of the wave in L², together with that of the parameter."""
_WEIGHT = 5  # a change of 1 % in the parameter counts as much as one of 5 % in the wave
_SMALL = 0.1  # changes of a wave that has shrunk below this share of its largest size are relative to that
_GOOD, _BAD, _GROWTH = 0.06, 0.15, 1.6
"""After a prediction that misses by less than _GOOD of a step, the next is longer. Beyond _BAD, a step fails."""
_ACCURACY, _ENDS = (1e-8, 1e-4, 3e-4), 0.03
"""By dimension, the share of the ℓ¹ norm that may be left out; and how much less at the two ends of the curve."""
_DEEP = 100  # beyond this norm the loss is absolute, as it enters exp
_LEAST_LEVEL = 1e-5  # a tail of this size at the edge moves the wave by about its square
_DIFFERENCE, _CONVERGED, _ITERATIONS = 1e-7, 1e-4, 6
_MOST_MODES, _WIDEST = 200_000, 30
_COINCIDENT, _REAL = 0.03, 1e-9  # of a step


@dataclass(frozen=True)
class Point:
    """The parameter; the ℓ¹ norm of the coefficients, u(0), and the L² norm on the domain."""

    value: float
    norm: float
    origin: float
    size: float


@dataclass(frozen=True)
class Curve:
    """The points in order, and why there are no more. `noise` is the error of a point's parameter."""

    points: list[Point]
    ending: str
    noise: float

    @property
    def folds(self) -> list[Point]:
        """The points at which the curve turns back by more than the noise."""
        folds, furthest = [], self.points[0]
        heading = np.sign(self.points[:2][-1].value - furthest.value)
        for point in self.points:
            if heading * (point.value - furthest.value) < -self.noise:
                folds.append(furthest)
                heading = -heading
            if heading * (point.value - furthest.value) > 0:
                furthest = point
        return folds


@dataclass(frozen=True, eq=False)
class _State:
    """A wave at a value of the parameter, which its cell does not hold, and the direction of the curve in both."""

    wave: Series
    value: float
    drift: Array
    rate: float

    def ahead(self, length: float) -> "_State":
        wave = replace(self.wave, components=self.wave.coefficients + length * self.drift)
        return replace(self, wave=wave, value=self.value + length * self.rate)

    @property
    def tangent(self) -> Series:
        return replace(self.wave, components=self.drift)

    @property
    def size(self) -> float:
        return float(np.sqrt(self.wave.energies.sum()))

    @property
    def point(self) -> Point:
        return Point(float(self.value), self.wave.norm, self.wave.origin, self.size)


class _Stuck(Exception):
    """A step fails, for the reason given."""


class _Tracer:
    """The equation along one parameter. `lines` are the axes on which the cell is a window."""

    def __init__(self, start: Series, goal: float, lines: Sequence[int], order: int | None) -> None:
        self.name, self.lines, self.order = start.cell.parameter, lines, order
        self.unit = max(abs(float(start.cell.values[0])), abs(goal)) or 1.0
        self.accuracy = _ACCURACY[start.cell.dimension - 1]
        self.widest = [_WIDEST * length for length in start.lengths]
        self.largest = self.scale = 0.0

    def system(self, wave: Series, value: float) -> Galerkin:
        if not np.isfinite(value):
            raise _Stuck("Newton's method fails")
        try:
            cell = wave.cell.at(Fraction(f"{value:.15g}"))
        except InputError as error:
            raise _Stuck(f"beyond it, {error}") from None
        G = taylor_polynomial(self.order) if self.order else cell.nonlinearity
        system = Galerkin(cell, wave.shape, G=G)
        if self.lines and (G.at_zero or not system.eigenvalues.min() > 0):
            raise _Stuck(
                "beyond it, u = 0 is no solution or its symbol is not positive, so waves do not decay"
            )
        return system

    def dot(self, state: _State, a: Array, value: float) -> float:
        """The inner product of the state's direction and a change of the wave and the parameter."""
        in_wave = state.tangent.inner(a) / self.scale**2
        return float(in_wave + (_WEIGHT / self.unit) ** 2 * state.rate * value)

    def length(self, state: _State) -> float:
        return float(np.sqrt(self.dot(state, state.drift, state.rate)))

    def corrected(self, guess: _State, *, fixed: bool = False) -> _State:
        """Newton's method across the direction of the guess, or at its value. It also gives the new direction."""
        wave, value, difference = guess.wave, guess.value, _DIFFERENCE * self.unit
        for iteration in range(_ITERATIONS):
            system, a = self.system(wave, value), wave.coefficients
            residual = system.residual(a)
            if not np.isfinite(residual).all():
                break
            slope = (self.system(wave, value + difference).residual(a) - residual) / difference
            jacobian = system.linearized(a)
            step, drift = (system.solve(jacobian, -right, 1e-8) for right in (residual, slope))
            along = np.float64(self.dot(guess, drift, 1))
            shift = 0.0 if fixed else float(-self.dot(guess, step, 0) / along)
            step += shift * drift
            wave, value = replace(wave, components=a + step), value + shift
            is_small = l1_terms(step).sum() < _CONVERGED * wave.norm and abs(shift) < _CONVERGED * self.unit
            if is_small and iteration:  # the direction must come from a point that was already corrected
                rate = float(np.copysign(1 / self.length(_State(wave, value, drift, 1)), along))
                return _State(wave, value, rate * drift, rate)
        raise _Stuck("Newton's method fails")

    def settled(self, state: _State, *, is_end: bool = False) -> _State:
        """Give the wave the modes and the window that it needs. At an end of the curve, keep its value."""
        accuracy = self.accuracy * (_ENDS if is_end else 1)
        level, may_shrink = max(10 * self.accuracy, _LEAST_LEVEL), True
        while True:
            wave, tangent = state.wave, state.tangent
            self.largest = max(self.largest, state.size)
            self.scale = max(state.size, _SMALL * self.largest)
            shape = wanted_shape(wave, accuracy * min(wave.norm, _DEEP))
            factors = [x if may_shrink else max(x, 1) for x in fitting(wave, self.lines, level)]
            if shape != wave.shape:
                wave, tangent = wave.resized(shape), tangent.resized(shape)
            elif set(factors) != {1}:
                wave, tangent, may_shrink = reframed(wave, factors), reframed(tangent, factors), False
            else:
                size = self.length(state)
                return replace(state, drift=state.drift / size, rate=state.rate / size)
            if any(length > most for length, most in zip(wave.lengths, self.widest)):
                raise _Stuck(f"the wave spreads over more than {_WIDEST} times its first window")
            if prod(wave.shape) > _MOST_MODES:
                raise _Stuck(f"the wave needs more than {_MOST_MODES} modes")
            state = self.corrected(replace(state, wave=wave, drift=tangent.coefficients), fixed=is_end)

    def first(self, start: Series, heading: float) -> _State:
        value, loss = float(start.cell.values[0]), _ENDS * self.accuracy * min(start.norm, _DEEP)
        wave = start.trimmed(loss)
        wave = replace(wave, components=newton(self.system(wave, value), wave.coefficients, 1e-8))
        state = _State(wave, value, np.zeros(wave.shape), heading)
        self.scale = state.size
        return self.settled(self.corrected(state, fixed=True), is_end=True)

    def stepped(self, state: _State, length: float) -> tuple[_State, float, float]:
        """Take a step of at most this length. Return its end, its length, and the length to try next."""
        while True:
            guess = state.ahead(length)
            try:
                found = self.corrected(guess)
                error = found.wave.coefficients - guess.wave.coefficients
                miss = self.length(replace(found, drift=error, rate=found.value - guess.value)) / length
                if miss < _BAD:
                    return found, length, min(length * (_GROWTH if miss < _GOOD else 1), _LONGEST)
                raise _Stuck("the curve has no clear direction")
            except _Stuck:
                if (length := length / 2) < _SHORTEST:
                    raise

    def values(self, old: _State, new: _State, length: float) -> Polynomial:
        """Hermite's cubic for the parameter, by the share of the step."""
        rise, first = new.value - old.value, length * old.rate
        last = length * new.rate / self.dot(old, new.drift, new.rate)
        return Polynomial([old.value, first, 3 * rise - 2 * first - last, first + last - 2 * rise])

    def is_pitchfork(self, old: _State, new: _State) -> bool:
        """Whether the L² norm turns just where the parameter does: then the curve goes on as its own mirror image."""
        before, after = (self.dot(each, each.wave.coefficients, 0) for each in (old, new))
        gap = before / np.float64(before - after) - old.rate / (old.rate - new.rate)
        return bool(abs(gap) < _COINCIDENT and before * after < 0)


def _between(old: _State, new: _State, length: float, share: float) -> _State:
    """A guess within a step, on the parabola that leaves `old` in its direction and ends at `new`."""
    guess, end = old.ahead(share * length), old.ahead(length)
    a = guess.wave.coefficients + share**2 * (new.wave.coefficients - end.wave.coefficients)
    value = guess.value + share**2 * (new.value - end.value)
    return replace(guess, wave=replace(old.wave, components=a), value=value)


def _first_zero(polynomial: Polynomial) -> float | None:
    """The least share of a step at which a cubic vanishes."""
    roots = polynomial.roots().astype(complex).tolist()
    return min((x.real for x in roots if abs(x.imag) < _REAL and 0 < x.real <= 1), default=None)


def _walk(tracer: _Tracer, state: _State, goal: float, steps: int, points: list[Point]) -> str:
    """Add the points that follow a state, and each fold between two of them. Say why there are no more."""
    name, wanted = tracer.name, _FIRST
    for _ in range(steps):
        logger.debug("continuation at %s = %.6g", name, state.value)
        new, length, wanted = tracer.stepped(state, wanted)
        values = tracer.values(state, new, length)
        has_passed = (state.value - goal) * (new.value - goal) <= 0
        if (share := _first_zero(values - goal)) is not None or has_passed:
            guess = replace(_between(state, new, length, share or 1), value=goal)
            points.append(tracer.settled(tracer.corrected(guess, fixed=True), is_end=True).point)
            return f"reached {name} = {goal:.6g}"
        if state.rate * new.rate < 0 and (share := _first_zero(values.deriv())):
            if tracer.is_pitchfork(state, new):
                return (
                    f"the curve ends near {name} = {values(share):.6g}, in a bifurcation from a constant "
                    "or from a wave with more symmetry"
                )
            with suppress(_Stuck):
                points.append(tracer.corrected(_between(state, new, length, share)).point)
        state = tracer.settled(new)
        points.append(state.point)
    return f"the steps ran out at {name} = {state.value:.6g}"


@np.errstate(all="ignore")
def trace(
    start: Series, goal: float, *, lines: Sequence[int] = (), order: int | None = None, steps: int = 200
) -> Curve:
    """Follow a wave until the parameter of its cell reaches `goal`; with an order, for the Taylor polynomial.

    On the axes in `lines`, the cell is a window around a solitary wave, and changes as the wave does.
    """
    cell, value = start.cell, float(start.cell.values[0])
    if order and not cell.nonlinearity == EXPONENTIAL == cell.at(Fraction(f"{goal:.15g}")).nonlinearity:
        raise InputError("an order is for the nonlinearity exp(u) - 1")
    tracer, name = _Tracer(start, goal, lines, order), cell.parameter
    points: list[Point] = []
    try:
        state = tracer.first(start, float(np.copysign(1, goal - value)))
        points.append(state.point)
        ending = (
            f"reached {name} = {goal:.6g}" if goal == value else _walk(tracer, state, goal, steps, points)
        )
    except _Stuck as cause:
        if not points:
            raise NotFound(f"the wave cannot be followed from {name} = {value:.6g}: {cause}") from None
        ending = f"stopped at {name} = {points[-1].value:.6g}: {cause}"
    return Curve(points, ending, max(tracer.accuracy, _SHORTEST) * tracer.unit)
