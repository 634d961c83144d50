"""Newton's method, on as many modes as the wave needs."""

from math import prod

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.coefficients import l1_terms, paired_shape, tail_norms
from bridgewaves.numerics.fast import Shape
from bridgewaves.numerics.series import Series
from bridgewaves.runtime.errors import NotProved
from bridgewaves.search.galerkin import Galerkin

MAX_MODES = 4_000_000
_MAX_MODES_IN_SPACE = 30_000_000  # nearly all that a certificate may hold


class NotFound(NotProved):
    """The search did not reach the wave."""


def rough_loss(wave: Series) -> float:
    """The ℓ¹ error that waves may have along the way. Deep waves need it small in absolute terms, as it enters exp."""
    return min(3e-5 * wave.norm, 2e-3)


@np.errstate(all="ignore")
def newton(system: Galerkin, a: Array, tolerance: float, steps: int = 60) -> Array:
    """Find a zero of F(a)/‖a‖², which keeps the iteration from u = 0. It ends when a step is below tolerance · ‖a‖."""
    residual = system.residual(a)
    for _ in range(steps):
        size = system.energy(a, a)
        merit = system.defect(residual) / size if size else np.nan
        if not np.isfinite(merit):
            break
        step = -system.solve(system.linearized(a), residual, 1e-6)
        if l1_terms(step).sum() <= max(tolerance, 1e-11) * l1_terms(a).sum():
            return a + step
        step /= 1 + 2 * system.energy(a, step) / size
        for length in 0.5 ** np.arange(10):
            trial = a + length * step
            residual = system.residual(trial)
            if system.defect(residual) < merit * system.energy(trial, trial):
                break
        else:
            break
        a = trial
    raise NotFound("Newton's method did not converge to a wave")


def wanted_shape(wave: Series, loss: float) -> Shape:
    """Extrapolate the decay of a wave to a shape whose last tenth, on each axis, holds less than `loss`."""
    shape = []
    for mass in tail_norms(wave.coefficients):
        size = len(mass)
        middle, edge = mass[size // 2], mass[size - 2 - size // 10] if size > 1 else 0
        if edge > loss:
            rate = np.log(max(middle / edge, np.e)) / (0.4 * size)
            size = min(int(1.08 * size + np.log(edge / loss) / rate), 2 * size) + 2
        shape.append(size)
    return paired_shape(shape, wave.symmetry)


def resolved(wave: Series, loss: float) -> Series:
    """Solve, adding modes until those that are left out hold less than `loss` of the ℓ¹ norm."""
    loss = max(loss, 1e-15 * wave.norm)
    while True:
        a = newton(Galerkin(wave.cell, wave.shape), wave.coefficients, loss / (wave.norm or 1))
        wave = Series(a, wave.cell)
        if (shape := wanted_shape(wave, loss)) == wave.shape:
            return wave
        if prod(shape) > (most := _MAX_MODES_IN_SPACE if len(shape) == 3 else MAX_MODES):
            raise NotFound(
                f"the wave needs more than {most} modes: take a larger radius, or a smaller problem"
            )
        wave = wave.resized(shape)


def solved(guess: Series) -> Series:
    """The rough wave to which a guess leads."""
    return resolved(guess, rough_loss(guess))
