"""Guesses at the bridge's waves, for Newton's method. Their scales come from the limit c → √2, with ε = √(2 − c²)."""

from collections.abc import Sequence

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.fast import Shape
from bridgewaves.numerics.series import Series, sample_points
from bridgewaves.problem.problem import Problem
from bridgewaves.search.newton import newton

_FIRST_WAVE_NUMBER = 3.5
"""A guess has the modes up to this wave number."""
_ALONG, _ACROSS = 0.65, 0.92
"""Over ε, the rates at which a packet decays along its path and across it."""
_AMPLITUDES = (4, 6, 11)
"""Over ε, the height of a packet, by dimension."""
_SPREAD = 0.7
"""Over ε, the inverse width of the Gaussian across the path."""
_BUMP_WIDTH = 4.5  # times 1/ε
_BUMP_HEIGHT = 1.5  # times the wave of the line
_BUMP_NOISE = 0.05  # the relative error of each coefficient


def _epsilon(problem: Problem) -> float:
    """Return ε, the scale of the height of a wave and of the rate at which it decays."""
    return np.sqrt(2 - float(problem.speeds[0]) ** 2)


def _first_shape(problem: Problem) -> Shape:
    """Return a shape with the wave numbers that a guess needs."""
    return tuple(int(_FIRST_WAVE_NUMBER / float(q)) + 4 for q in problem.q)


@np.errstate(over="ignore")  # far out, cosh is infinite
def envelope(problem: Problem, sign: int) -> Series:
    """Return a small packet ± cos x₁ · sech(ε |x|), as waves are near c = √2. The sign −1 gives one peak, +1 two."""
    shape, eps = _first_shape(problem), _epsilon(problem)
    along, *across = np.meshgrid(*sample_points(problem, shape), indexing="ij", sparse=True)
    distance = eps * np.sqrt((_ALONG * along) ** 2 + sum((_ACROSS * x) ** 2 for x in across))
    amplitude = _AMPLITUDES[problem.dimension - 1] * eps
    return Series.from_values(sign * amplitude * np.cos(along) / np.cosh(distance), shape, problem)


def mirrored_copies(wave: Series, positions: Sequence[float]) -> Series:
    """Return the sum of the translates of an even wave to these values of x₁, and to their mirror images.

    From one peak, this is the guess at a train. A position at 0 or at the half period is its own mirror image.
    """
    length, wave_numbers = wave.lengths[0], wave.wave_numbers[0]
    factor = sum((1 if x in (0, length) else 2) * np.cos(wave_numbers * x) for x in positions)
    return Series((wave.coefficients.T * factor).T, wave.cell)


def spread_across(problem: Problem, profile: Array, step: float) -> Series:
    """Return a wave of the line, given by its values `step` apart from 0 on, times a Gaussian across its path.

    This turns a profile that shooting has found into a guess in any dimension.
    """
    shape, eps = _first_shape(problem), _epsilon(problem)
    if problem.dimension == 1:  # too few modes would pin peaks that lie far apart
        shape = (3 * shape[0],)
    along, *across = np.meshgrid(*sample_points(problem, shape), indexing="ij", sparse=True)
    values = np.interp(along, step * np.arange(len(profile)), profile, right=0)
    values = values * np.exp(-sum((_SPREAD * eps * x) ** 2 for x in across))
    return Series.from_values(values, shape, problem)


def bump(problem: Problem, seed: int) -> Series:
    """Return the paper's guess: the wave of the line times a bump across its path, with random errors in its modes.

    It serves the route `bump`, which repeats the paper's way of finding a wave.
    """
    shape = _first_shape(problem)
    line = Problem.of(
        equation=problem.equation, c=problem.speeds, q=[str(problem.q[0])], set=problem.settings
    )
    profile = newton(envelope(line, -1), 1e-6)
    along, *across = np.meshgrid(*sample_points(problem, shape), indexing="ij", sparse=True)
    width = _BUMP_WIDTH / _epsilon(problem)
    inside = np.maximum(1 - sum((x / width) ** 2 for x in across), 1e-3)
    values = _BUMP_HEIGHT * profile.along(along.ravel()).reshape(along.shape) * np.exp(4 - 4 / inside)
    a = Series.from_values(values, shape, problem).coefficients
    return Series(a * (1 + _BUMP_NOISE * np.random.default_rng(seed).standard_normal(shape)), problem)


def flipped(wave: Series) -> Series:
    """Return the wave with the sign of its modes near cos x₁ changed.

    Near c = √2 a wave is a packet of cos x₁, so this turns one peak into nearly two.
    """
    carrier = abs(wave.wave_numbers[0] - 1) < 0.5
    return Series((wave.coefficients.T * np.where(carrier, -1, 1)).T, wave.cell)
