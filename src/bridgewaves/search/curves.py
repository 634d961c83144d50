"""Follow a curve of waves through its folds, and tell a fold from a bifurcation. This is floating point, no proof."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.polynomial import Polynomial

from bridgewaves.numerics.curve import Curve, Point
from bridgewaves.problem.nonlinearity import EXPONENTIAL, Nonlinearity, taylor_polynomial
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger
from bridgewaves.search.arclength import FIRST_STEP, State, Stepper, Stuck
from bridgewaves.search.newton import NotFound

_COINCIDENT = 0.03
"""Two events within this share of a step are taken to be one."""
_REAL = 1e-9
"""A root with a smaller imaginary part is real."""
_SHARP = 1e-7
"""The tolerance of Newton's method on both sides of a turn."""


def _between(old: State, new: State, length: float, share: float) -> State:
    """Return a guess at a share of a step, on the parabola that leaves `old` along its tangent and ends at `new`.

    From it Newton's method finds a fold, or the goal, that lies within the step.
    """
    guess, end = old.ahead(share * length), old.ahead(length)
    a = guess.wave.components + share**2 * (new.wave.components - end.wave.components)
    value = guess.value + share**2 * (new.value - end.value)
    return replace(guess, wave=replace(old.wave, components=a), value=value)


def _first_zero(polynomial: Polynomial) -> float | None:
    """Return the least zero of a polynomial in (0, 1], if it has one."""
    roots = polynomial.roots().astype(complex).tolist()
    return min((x.real for x in roots if abs(x.imag) < _REAL and 0 < x.real <= 1), default=None)


class CurveFollower:
    """A curve that is being followed, from a wave towards a value of its cell's parameter.

    From a fold in that parameter, it takes the half of the curve on which the L² norm grows. From a fold in another,
    it follows the curve of folds. G may replace the nonlinearity. Raises NotFound if the curve has no first point.
    """

    @np.errstate(all="ignore")
    def __init__(self, start: Point, goal: float, G: Nonlinearity | None = None) -> None:
        self._name, self._goal, value = start.wave.cell.parameter, goal, start.value
        wave = start.wave if start.fold == self._name else start.series
        self._stepper, self._next_length = Stepper(wave, goal, start.unbounded, G), FIRST_STEP
        try:
            if start.fold == self._name and start.tangent is not None:
                self._state = self._stepper.first_at_fold(wave, start.tangent)
            else:
                self._state = self._stepper.first(wave, float(np.copysign(1, goal - value)))
        except Stuck as cause:
            raise NotFound(f"the wave cannot be followed from {self._name} = {value:.6g}: {cause}") from None
        self._points, self._heading = [self._point(self._state)], float(np.sign(self._state.value_rate))
        self.ending = self._reached if goal == value else ""
        """Why the curve ends; empty while it goes on."""

    @property
    def curve(self) -> Curve:
        """The points so far."""
        ending = self.ending or f"the steps ran out at {self._name} = {self._state.value:.6g}"
        return Curve(list(self._points), ending, self._stepper.noise, self._heading)

    @np.errstate(all="ignore")
    def advance(self) -> None:
        """Take one step, and add its points to the curve. Set `ending` if that was the last."""
        logger.debug("continuation at %s = %.6g", self._name, self._state.value)
        try:
            for state in self._next_states():
                self._points.append(self._point(state))
        except Stuck as cause:
            self.ending = f"stopped at {self._name} = {self._points[-1].value:.6g}: {cause}"

    @property
    def has_arrived(self) -> bool:
        """Whether the curve has ended at the goal."""
        return self.ending == self._reached

    @property
    def _reached(self) -> str:
        return f"reached {self._name} = {self._goal:.6g}"

    def _point(self, state: State) -> Point:
        return Point.of(state.wave, tuple(self._stepper.unbounded), state.wave_rate)

    def _next_states(self) -> Iterator[State]:
        """Take one step. Yield the state at the goal if it gets there, and else any fold on the way and its end."""
        stepper, old, goal = self._stepper, self._state, self._goal
        new, length, self._next_length = stepper.step(old, self._next_length)
        values = self._values_along(old, new, length)
        has_passed = (old.value - goal) * (new.value - goal) <= 0
        if (share := _first_zero(values - goal)) is not None or has_passed:
            guess = replace(_between(old, new, length, share or 1), value=goal)
            yield stepper.refitted(stepper.corrected(guess, keep_value=True), is_end=True)
            self.ending = self._reached
            return
        if old.value_rate * new.value_rate < 0 and (share := _first_zero(values.deriv())):
            if self._is_pitchfork(old, new):
                self.ending = (
                    f"the curve ends near {self._name} = {values(share):.6g}, in a bifurcation from a constant "
                    "or from a wave with more symmetry"
                )
                return
            with suppress(Stuck):
                yield stepper.corrected(_between(old, new, length, share))
        self._state = stepper.refitted(new)
        yield self._state

    def _values_along(self, old: State, new: State, length: float) -> Polynomial:
        """Return the parameter as a function of the share of a step: Hermite's cubic, from the slopes at both ends.

        Its roots locate the goal within the step, and those of its derivative a fold.
        """
        rise, first = new.value - old.value, length * old.value_rate
        last = length * new.value_rate / self._stepper.along_tangent(old, new.wave_rate, new.value_rate)
        return Polynomial([old.value, first, 3 * rise - 2 * first - last, first + last - 2 * rise])

    def _is_pitchfork(self, old: State, new: State) -> bool:
        """Whether the curve goes on as its own mirror image after the turn between two states.

        Mirror images have the same norms, so these then turn just where the parameter does. At a fold one of them
        may do so by chance, and two are compared. Near a bifurcation a small error of the wave spoils the tangent,
        so both states are first sharpened.
        """
        with suppress(Stuck):
            old, new = (self._stepper.corrected(each, tolerance=_SHARP) for each in (old, new))
        squares = sum(xi**2 for xi in np.ix_(*old.wave.wave_numbers))
        weights = 1, 1 + squares**2  # of the norms of L² and H²
        before, after = (np.array([x.wave.inner(w * x.wave_rate) for w in weights]) for x in (old, new))
        norms_turn = before / (before - after)
        value_turns = old.value_rate / np.float64(old.value_rate - new.value_rate)
        return bool((abs(norms_turn - value_turns) < _COINCIDENT).all())


def trace(start: Point, goal: float, *, order: int | None = None, steps: int = 200) -> Curve:
    """Follow a wave until the parameter of its cell reaches `goal`, or the curve ends, or the steps run out.

    With an `order`, exp is replaced by its Taylor polynomial.
    """
    if order:
        ends = start.series.cell, start.wave.cell.at(Fraction(f"{goal:.15g}"))
        if any(cell.nonlinearities != (EXPONENTIAL,) or not cell.is_self_adjoint for cell in ends):
            raise InputError("an order is for the nonlinearity exp(u) - 1")
    follower = CurveFollower(start, goal, taylor_polynomial(order) if order else None)
    for _ in range(steps):
        if follower.ending:
            break
        follower.advance()
    return follower.curve
