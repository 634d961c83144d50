"""A periodic grid, and the norm and the distance of states on it."""

from collections.abc import Sequence
from math import prod

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from bridgewaves.balls.rounding import Array

State = NDArray[np.complex128]
"""One or two half spectra, along the first axis. The mean of their squares, summed over ξ, is the squared norm."""
_NEWTON_STEPS = 4


class FourierGrid:
    """A grid on Π [−L_i, L_i), with the point −L first."""

    def __init__(self, lengths: Sequence[float], shape: Sequence[int]) -> None:
        self.shape = tuple(shape)
        self.spacing = np.array([2 * length / n for length, n in zip(lengths, shape, strict=True)])
        self.points = [h * np.arange(n) - length for h, n, length in zip(self.spacing, shape, lengths)]
        modes = [fft.fftfreq(n, 1 / n).round() for n in shape[:-1]] + [np.arange(shape[-1] // 2 + 1.0)]
        modes = list(np.meshgrid(*modes, indexing="ij", sparse=True))
        self.squares = [(np.pi * k / length) ** 2 for k, length in zip(modes, lengths)]
        # The mode n/2 of a real function has no sign, so it cannot be moved.
        self.xi = [np.where(2 * abs(k) == n, 0, np.pi * k / x) for k, n, x in zip(modes, shape, lengths)]
        self.signs = np.array([1, -1]).reshape(2, *[1] * len(shape))
        # Half of the spectrum is stored. These weights give the integral over the box.
        self._weights = np.where(2 * modes[-1] % shape[-1], 2, 1) * self.spacing.prod() / prod(shape)

    def values(self, spectrum: State) -> Array:
        """Return the values on the grid of the real function that has this half spectrum."""
        return fft.irfftn(spectrum, self.shape)

    def paired(self, first: State, second: State) -> State:
        """Return the spectra of two real functions as the one state first ± i second.

        In this form the linear part of the beam's or Schrödinger's flow is one number for each mode.
        """
        return first + 1j * self.signs * second

    def norm(self, state: State) -> float:
        """Return the L² norm of a state over the box."""
        return float(np.sqrt((self._weights * (state.real**2 + state.imag**2)).sum() / len(state)))

    def distance(self, state: State, wave: State, has_phase: bool = False) -> float:
        """Return the distance from a state to the nearest translate of the wave.

        The best shift on the grid maximizes their correlation, and Newton's method improves it. With `has_phase`,
        the two spectra may also be turned by opposite angles, which is one more component of the shift.

        A perturbed wave may drift though it is stable, and the plain distance would count that as growth.
        """
        spectrum = state * wave.conj()
        overlap = self.values(spectrum.sum(0))
        if has_phase:
            overlap = overlap + 1j * self.values(-1j * (spectrum[0] - spectrum[1]))
        best = np.unravel_index((abs(overlap) if has_phase else overlap).argmax(), self.shape)
        rates, shift, longest_move = self.xi, self.spacing * np.array(best, float), self.spacing / 2
        if has_phase:
            rates, longest_move = [*rates, self.signs], np.r_[longest_move, 1]
            shift = np.r_[shift, -np.angle(overlap[best])]
        else:
            spectrum = spectrum.sum(0)

        def phase_factors(shift: Array) -> State:
            return np.asarray(prod(np.exp(1j * x * a) for x, a in zip(rates, shift)))

        for _ in range(_NEWTON_STEPS):
            terms = self._weights * spectrum * phase_factors(shift)
            gradient = [-(x * terms.imag).sum() for x in rates]
            hessian = [[(x * y * terms.real).sum() for x in rates] for y in rates]
            move = np.linalg.lstsq(hessian, gradient, rcond=1e-12)[
                0
            ]  # singular if the wave is constant on an axis
            shift = shift + move.clip(-longest_move, longest_move)
        return self.norm(state * phase_factors(shift) - wave)
