"""Newton's method, on as many modes as the wave needs."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from math import prod

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.coefficients import paired_shape, tail_norms
from bridgewaves.numerics.fast import Shape
from bridgewaves.numerics.series import Series
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.runtime.errors import NotProved
from bridgewaves.search.bordered import Bordered
from bridgewaves.search.discretization import FINENESS, Discretization, Step
from bridgewaves.search.selfadjoint import SelfAdjoint

MAX_MODES = 4_000_000
_MAX_MODES_IN_SPACE = 30_000_000  # in three dimensions: nearly all that a certificate may hold
_ROUGH_SHARE, _ROUGH_ERROR = 3e-5, 2e-3
"""A rough wave may be wrong by this share of its norm, and by no more than this."""
_SOLVER_TOLERANCE = 1e-6
_LEAST_TOLERANCE = 1e-11
"""After a step below this share of the wave, the next would be lost in rounding errors."""
_NOISY_TOLERANCE = 1e-8
"""A step below this share that lowers no residual comes from rounding errors, which a small eigenvalue enlarges."""
_HALVINGS = 10
"""The line search tries so many lengths of a step."""
_REACH = 0.9
"""Without deflation, the iteration may go this share of the guess's L² norm away from it. That keeps it from 0."""
_DIVERGED = "Newton's method did not converge to a wave"


class NotFound(NotProved):
    """The search did not reach the wave.

    It has its own class so that a caller can catch it and try another guess, or a shorter step.
    """


def rough_loss(wave: Series) -> float:
    """Return the ℓ¹ error that a wave may have during the search. The prover refines it only once, at the end.

    The error of a deep wave is limited in absolute terms, since it enters exp.
    """
    return min(_ROUGH_SHARE * wave.norm, _ROUGH_ERROR)


def discretized(wave: Series, fineness: float = FINENESS, G: Nonlinearity | None = None) -> Discretization:
    """Return the equation of the wave's cell, on the wave's modes. G may replace the nonlinearity of one equation."""
    if wave.cell.is_self_adjoint:
        return SelfAdjoint(wave.cell, wave.shape, fineness, G)
    return Bordered(wave.cell, wave.shape, fineness)


def advanced(wave: Series, step: Step, length: float = 1) -> Series:
    """Return the wave after a multiple of a step. Its cell holds the new values of any unknown parameters.

    Raises NotFound if those are values that the parameters cannot take.
    """
    cell = wave.cell
    if cell.unknown_parameters:
        changes = zip(cell.parameters.guesses.items(), cell.parameter_scales, length * step.parameters)
        values = {name: float(old) + float(scale) * float(change) for (name, old), scale, change in changes}
        try:
            cell = cell.with_values({name: Fraction(repr(x)) for name, x in values.items()})
        except (ValueError, NotProved):  # not finite, or outside the class
            raise NotFound(_DIVERGED) from None
    return Series(wave.components + length * step.components, cell)


def relative_size(step: Step, wave: Series) -> float:
    """Return the ℓ¹ norm of a step over that of the wave, or the relative change of a parameter if that is more.

    Newton's method stops when this is small, here and in arclength.py.
    """
    cell = wave.cell
    values, scales = np.array([[*cell.parameters.guesses.values()], cell.parameter_scales], float)
    in_parameters = abs(step.parameters) * scales / np.maximum(abs(values), 1)
    return float(np.max([np.float64(Series(step.components, cell).norm) / wave.norm, *in_parameters]))


@np.errstate(all="ignore")
def newton(
    wave: Series,
    tolerance: float,
    *,
    steps: int = 60,
    deflate: bool = True,
    fineness: float = FINENESS,
    G: Nonlinearity | None = None,
) -> Series:
    """Solve the equation on the modes of a guess, until the `relative_size` of a step is below the tolerance.

    Each step is halved until the residual falls. From a poor guess that mostly leads to a = 0. So with `deflate`, a
    zero of F(a)/‖a‖² is sought instead, which may lie far from the guess. Without it, the iteration stays near the
    guess or gives up. Raises NotFound if it does not converge. `discretized` explains the last two arguments.
    """
    system = discretized(wave, fineness, G)
    wave = Series(system.with_conditions_met(wave.components), wave.cell)
    guess, residual, fault = wave.components, system.residual(wave.components), ""
    for _ in range(steps):
        a = wave.components
        if not np.isfinite(merit := _merit(system, residual, a, deflate)):
            fault = system.domain_fault(a)
            break
        if not deflate and system.inner(a - guess, a - guess) > _REACH**2 * system.inner(guess, guess):
            break
        step = system.solver(a)(-residual, _SOLVER_TOLERANCE)
        if relative_size(step, wave) <= max(tolerance, _LEAST_TOLERANCE):
            wave = advanced(wave, step)
            return Series(system.with_conditions_met(wave.components), wave.cell)
        growth, fault = np.float64(system.energy(a, step.components)) / system.energy(a, a), ""
        for trial in _shortened(wave, step, 1 / (1 + 2 * growth) if deflate else 1):
            there = system if trial.cell is wave.cell else discretized(trial, fineness, G)
            residual = there.residual(trial.components)
            if _merit(system, residual, trial.components, deflate) < merit:
                wave, system = trial, there
                break
            if not np.isfinite(residual).all():
                fault = there.domain_fault(trial.components)
        else:
            if relative_size(step, wave) <= _NOISY_TOLERANCE:
                return wave
            break
    if fault:
        raise NotFound(f"Newton's method leaves the domain of the equation (it needs {fault})")
    raise NotFound(_DIVERGED)


def _merit(system: Discretization, residual: Array, a: Array, deflate: bool) -> float:
    """Return what each step must lower: the size of F(a), or with deflation that of F(a)/‖a‖²."""
    return float(system.defect(residual) / np.float64(system.energy(a, a) if deflate else 1))


def _shortened(wave: Series, step: Step, longest: float) -> Iterator[Series]:
    """Yield the trials of a line search: the wave after `longest` times a step, after half of that, and so on."""
    for length in longest * 0.5 ** np.arange(_HALVINGS):
        with suppress(NotFound):
            yield advanced(wave, step, length)


def wanted_shape(wave: Series, loss: float) -> Shape:
    """Return a shape whose last tenth, on each axis, should hold less than `loss` of the ℓ¹ norm.

    An axis that is too short grows as the decay over its upper half predicts, and at most to twice its size.
    """
    shape = []
    for tail in tail_norms(wave.moduli):
        size = len(tail)
        upper_half, last_tenth = tail[size // 2], tail[size - 2 - size // 10] if size > 1 else 0
        if last_tenth > loss:
            decay_rate = np.log(max(upper_half / last_tenth, np.e)) / (0.4 * size)
            size = min(int(1.08 * size + np.log(last_tenth / loss) / decay_rate), 2 * size) + 2
        shape.append(size)
    return paired_shape(shape, wave.symmetry)


def resolved(wave: Series, loss: float, *, deflate: bool = True) -> Series:
    """Solve from a guess, and add modes until those that are left out hold less than `loss` of the ℓ¹ norm."""
    loss = max(loss, 1e-15 * wave.norm)
    while True:
        wave = newton(wave, loss / (wave.norm or 1), deflate=deflate)
        if (shape := wanted_shape(wave, loss)) == wave.shape:
            return wave
        if prod(shape) > (most := _MAX_MODES_IN_SPACE if len(shape) == 3 else MAX_MODES):
            raise NotFound(
                f"the wave needs more than {most} modes: take a larger radius, or a smaller problem"
            )
        wave = wave.resized(shape)


def solved(guess: Series, *, deflate: bool = True) -> Series:
    """Return the rough wave to which a guess leads: one that is accurate to `rough_loss`."""
    return resolved(guess, rough_loss(guess), deflate=deflate)
