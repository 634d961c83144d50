"""Newton's method, on as many modes as the wave needs."""

from math import prod

import numpy as np

from bridgewaves.numerics.coefficients import paired_shape, tail_norms
from bridgewaves.numerics.fast import Shape
from bridgewaves.numerics.series import Series
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.runtime.errors import NotProved
from bridgewaves.search.discretization import FINENESS, Discretization, Step
from bridgewaves.search.selfadjoint import SelfAdjoint

MAX_MODES = 4_000_000
_MAX_MODES_IN_SPACE = 30_000_000  # in three dimensions: nearly all that a certificate may hold
_ROUGH_SHARE, _ROUGH_ERROR = 3e-5, 2e-3
"""A rough wave may be wrong by this share of its norm, and by no more than this."""
_SOLVER_TOLERANCE = 1e-6
_LEAST_TOLERANCE = 1e-11
"""After a step below this share of the wave, the next would be lost in rounding errors."""
_HALVINGS = 10
"""The line search tries so many lengths of a step."""


class NotFound(NotProved):
    """The search did not reach the wave."""


def rough_loss(wave: Series) -> float:
    """Return the ℓ¹ error that a wave may have on the way. It is limited for a deep wave, where it enters exp."""
    return min(_ROUGH_SHARE * wave.norm, _ROUGH_ERROR)


def discretized(wave: Series, fineness: float = FINENESS, G: Nonlinearity | None = None) -> Discretization:
    """Return the equation of the wave's cell, on the wave's modes. G may replace the nonlinearity of one equation."""
    return SelfAdjoint(wave.cell, wave.shape, fineness, G)


def advanced(wave: Series, step: Step, length: float = 1) -> Series:
    """Return the wave after a multiple of a step."""
    return Series(wave.components + length * step.components, wave.cell)


@np.errstate(all="ignore")
def newton(
    wave: Series,
    tolerance: float,
    *,
    steps: int = 60,
    fineness: float = FINENESS,
    G: Nonlinearity | None = None,
) -> Series:
    """Solve the equation on the modes of a guess, until a step is below `tolerance` times its ℓ¹ norm.

    Plain Newton nearly always falls to a = 0. So this seeks a zero of F(a)/‖a‖², which is called deflation, and
    halves each step until that quotient falls. Raises NotFound if it does not converge. `discretized` explains the
    last two arguments.
    """
    system = discretized(wave, fineness, G)
    residual = system.residual(wave.components)
    for _ in range(steps):
        a = wave.components
        square = system.energy(a, a)
        merit = system.defect(residual) / square if square else np.nan
        if not np.isfinite(merit):
            break
        step = system.solver(a)(-residual, _SOLVER_TOLERANCE)
        if Series(step.components, wave.cell).norm <= max(tolerance, _LEAST_TOLERANCE) * wave.norm:
            return advanced(wave, step)
        deflation = 1 / np.float64(1 + 2 * system.energy(a, step.components) / square)
        for length in deflation * 0.5 ** np.arange(_HALVINGS):
            trial = advanced(wave, step, length)
            residual = system.residual(trial.components)
            if system.defect(residual) < merit * system.energy(trial.components, trial.components):
                break
        else:
            break
        wave = trial
    raise NotFound("Newton's method did not converge to a wave")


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


def resolved(wave: Series, loss: float) -> Series:
    """Solve from a guess, and add modes until those that are left out hold less than `loss` of the ℓ¹ norm."""
    loss = max(loss, 1e-15 * wave.norm)
    while True:
        wave = newton(wave, loss / (wave.norm or 1))
        if (shape := wanted_shape(wave, loss)) == wave.shape:
            return wave
        if prod(shape) > (most := _MAX_MODES_IN_SPACE if len(shape) == 3 else MAX_MODES):
            raise NotFound(
                f"the wave needs more than {most} modes: take a larger radius, or a smaller problem"
            )
        wave = wave.resized(shape)


def solved(guess: Series) -> Series:
    """Return the rough wave to which a guess leads: one that is accurate to `rough_loss`."""
    return resolved(guess, rough_loss(guess))
