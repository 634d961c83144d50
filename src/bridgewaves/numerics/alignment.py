"""Propose the translation that lays one wave over another. A proof bounds their distance after it, whatever it is."""

from collections.abc import Sequence

import numpy as np

from bridgewaves.balls.basis import box_in, modes, sines
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.problem.problem import Problem

Wave = tuple[Array, Problem]
"""The coefficients of a series, and the periodic problem on its window."""
_NEWTON_STEPS = 8
_POINTS = 4
"""Points of the mesh for each wave number: enough that the best of them lies at the best crest of the correlation."""


def _sampled(wave: Wave, points: Sequence[Array], lines: Sequence[int]) -> Array:
    """The values on a mesh. Along a line they are 0 outside the window."""
    a, cell = wave
    values = a * multiplicities(a.shape)
    for axis, (x, size, kind, q) in enumerate(zip(points, a.shape, cell.symmetry, cell.q)):
        angles = np.outer(modes(size, kind) * float(q), x)
        table = np.where(sines(size, kind)[:, None], np.sin(angles), np.cos(angles))
        if axis in lines:
            table[:, abs(x) > float(q.dual())] = 0
        values = np.tensordot(values, table, (0, 0))
    return values


def alignment(first: Wave, second: Wave, lines: Sequence[int]) -> list[float]:
    """Return the steps s along the free axes at which ∫ first(x) second(x + s) dx is greatest.

    The two waves have one class. The best point of a mesh is found by a fast transform, and refined by Newton's method.
    Comparing two certificates needs s, to prove that one wave is a translate of the other or of its mirror image.
    """
    cell, waves = first[1], (first, second)
    lengths = np.max([[float(q.dual()) for q in own.q] for _, own in waves], axis=0)
    tops = np.max(
        [[(n + 1) * float(q) for n, q in zip(box_in(a.shape, own.symmetry), own.q)] for a, own in waves], 0
    )
    counts = [int(top * length / np.pi) + 1 for top, length in zip(tops, lengths)]
    counts = [n * (_POINTS if axis in cell.free else 1) for axis, n in enumerate(counts)]
    points = [np.arange(-n, n) * length / n for n, length in zip(counts, lengths)]
    one, other = (np.fft.fftn(_sampled(wave, points, lines), axes=cell.free) for wave in waves)
    spectrum = (one.conj() * other).sum(tuple({*range(cell.dimension)} - {*cell.free}))
    widths = np.array([lengths[axis] / counts[axis] for axis in cell.free])
    xi = np.meshgrid(
        *(2 * np.pi * np.fft.fftfreq(n, h) for n, h in zip(spectrum.shape, widths)), indexing="ij"
    )
    best = np.array(np.unravel_index(np.fft.ifftn(spectrum).real.argmax(), spectrum.shape))
    half = np.array(spectrum.shape) // 2
    steps, numbers = ((best + half) % (2 * half) - half) * widths, np.reshape(xi, (len(xi), -1))
    for _ in range(_NEWTON_STEPS):
        terms = spectrum.ravel() * np.exp(1j * steps @ numbers)
        steps -= np.linalg.lstsq((numbers * terms.real) @ numbers.T, numbers @ terms.imag)[0]
    return steps.tolist()
