"""Initial guesses for Newton's method."""

from collections.abc import Sequence

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.fast import Shape
from bridgewaves.numerics.series import Series, sample_points
from bridgewaves.problem.problem import Problem
from bridgewaves.search.galerkin import Galerkin
from bridgewaves.search.newton import newton

_FIRST_WAVE_NUMBER = 3.5
_ALONG, _ACROSS, _SPREAD = 0.65, 0.92, 0.7
_AMPLITUDES = (4, 6, 11)
"""In units of √(2 − c²): the rates at which a packet and a spread wave fall off, and a packet's height by dimension."""
_BUMP_WIDTH, _BUMP_HEIGHT, _BUMP_NOISE = 4.5, 1.5, 0.05  # over √(2 − c²); of the line's wave; of each mode


def _rate(problem: Problem) -> float:
    return np.sqrt(2 - float(problem.speeds[0]) ** 2)


def _first_shape(problem: Problem) -> Shape:
    return tuple(int(_FIRST_WAVE_NUMBER / float(q)) + 4 for q in problem.q)


def envelope(problem: Problem, sign: int) -> Series:
    """A small wave packet, as near c = √2. The sign −1 leads to one peak, and +1 to two."""
    shape, eps = _first_shape(problem), _rate(problem)
    along, *across = np.meshgrid(*sample_points(problem, shape), indexing="ij", sparse=True)
    distance = eps * np.sqrt((_ALONG * along) ** 2 + sum((_ACROSS * x) ** 2 for x in across))
    amplitude = _AMPLITUDES[problem.dimension - 1] * eps
    return Series.from_values(sign * amplitude * np.cos(along) / np.cosh(distance), shape, problem)


def copies(wave: Series, positions: Sequence[float]) -> Series:
    """Add up shifted copies of a wave, at the given values of x₁ and their mirror images."""
    length, angles = wave.lengths[0], wave.wave_numbers[0]
    factor = sum((1 if x in (0, length) else 2) * np.cos(angles * x) for x in positions)
    return Series((wave.coefficients.T * factor).T, wave.cell)


def spread(problem: Problem, profile: Array, step: float) -> Series:
    """A wave of the line, given by its values `step` apart, with an envelope across its path."""
    shape, eps = _first_shape(problem), _rate(problem)
    if problem.dimension == 1:  # too few modes would pin peaks that lie far apart
        shape = (3 * shape[0],)
    along, *across = np.meshgrid(*sample_points(problem, shape), indexing="ij", sparse=True)
    values = np.interp(along, step * np.arange(len(profile)), profile, right=0)
    values = values * np.exp(-sum((_SPREAD * eps * x) ** 2 for x in across))
    return Series.from_values(values, shape, problem)


def bump(problem: Problem, seed: int) -> Series:
    """The paper's route: the wave of one dimension, times a bump across it, with a random perturbation."""
    shape = _first_shape(problem)
    line = Problem(problem.equation, problem.speeds, problem.q[:1])
    profile = Series(newton(Galerkin(line, shape[:1]), envelope(line, -1).coefficients, 1e-6), line)
    along, *across = np.meshgrid(*sample_points(problem, shape), indexing="ij", sparse=True)
    width = _BUMP_WIDTH / _rate(problem)
    inside = np.maximum(1 - sum((x / width) ** 2 for x in across), 1e-3)
    values = _BUMP_HEIGHT * profile.along(along.ravel()).reshape(along.shape) * np.exp(4 - 4 / inside)
    a = Series.from_values(values, shape, problem).coefficients
    return Series(a * (1 + _BUMP_NOISE * np.random.default_rng(seed).standard_normal(shape)), problem)


def flipped(wave: Series) -> Series:
    """Near c = √2 a wave is a packet of cos x₁. Changing the sign of that band gives nearly another wave."""
    carrier = abs(wave.wave_numbers[0] - 1) < 0.5
    return Series((wave.coefficients.T * np.where(carrier, -1, 1)).T, wave.cell)
