"""Find the growing modes of the beam's pencil in one transverse class, in floating point.

H has few negative directions. Each belongs to a growing mode, or to an imaginary eigenvalue of negative energy. So the
search projects the pencil on a space that holds them all, and enlarges that space until these modes have settled.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, sqrt

import numpy as np
import scipy.linalg

from bridgewaves.balls.basis import Parity, box_in
from bridgewaves.balls.matrix import Numbers
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.fast import tail_sums
from bridgewaves.numerics.krylov import orthonormal_extension
from bridgewaves.numerics.pencil import ApproximatePencil
from bridgewaves.numerics.trials import lifting
from bridgewaves.problem.exact import round_down
from bridgewaves.problem.irrational import Real
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.spectral.residual import potential_of
from bridgewaves.proof.stability.growth import model_of
from bridgewaves.proof.stability.index import MOST
from bridgewaves.proof.stability.trials import taper_powers
from bridgewaves.runtime.errors import NotProved

_SEARCH_TAIL, _TRIAL_TAIL, _MODE_TAIL = 1e-3, 1e-4, 0.1
"""Shares in L²: what the box of the search leaves out of V, and what the trial box leaves out of V and of a mode."""
_OF_THE_SYMBOL, _OF_THE_SHIFTED = 0.2, 0.6  # the level stays below these shares of l_min and of each ℓ_i
_SLOWEST, _OFF_AXIS = 2e-3, 0.04
"""In units of √(l_min/k): slower growth is taken for an error of the box, and no system is solved nearer to the
imaginary axis, where the pencil is singular."""
_ROUGH, _SHARP = 1e-4, 1e-8  # the residuals at which a mode is left alone; the second is for the fastest
_FOR_ALL, _FOR_THE_FASTEST = 10, 20  # the rounds in which all modes are followed, and the most
_INNER, _INNER_STEPS = 1e-2, 40  # the tolerance and the steps of each round's linear solves


def _box_holding(a: Numbers, parity: Parity, share: float) -> Box:
    """Return the box of modes that leaves out this share of a series' L² norm, along each axis."""
    beyond = tail_sums(abs(a) ** 2 * multiplicities(a.shape))
    return box_in([int((tail > share**2 * tail[0]).sum()) + 1 for tail in beyond], parity)


def _box(patch: Patch, share: float, scale: float, more: Sequence[int]) -> Box:
    """Return the box that holds V but for this share, with `more` modes, stretched by `scale`, and room for a taper."""
    V = potential_of(patch.u)
    sizes = zip(_box_holding(V.near.mid, V.parity, share), more, taper_powers(patch.problem), strict=True)
    return tuple(ceil(scale * (n + extra)) + p + 2 for n, extra, p in sizes)


def trial_box(patch: Patch, modes: "Modes", scale: float) -> Box:
    """Return a box for the trial functions of the fastest mode, stretched by `scale`.

    Theorem E of growth.md encloses the eigenvalue with these functions. Too small a box gives a wide disc, or none.
    """
    assert modes.fastest is not None
    own = _box_holding(modes.model.series(modes.fastest), modes.model.parity, _MODE_TAIL)
    return _box(patch, _TRIAL_TAIL, scale, own)


def _level(patch: Patch, model: ApproximatePencil) -> tuple[Fraction, int]:
    """Return a small positive level, and the number of eigenvalues of H below it.

    The level lies in the middle of the widest gap between the eigenvalues there, so that the count is easy to prove.
    """
    e = patch.estimates
    top = min([_OF_THE_SYMBOL * float(e.least), *(_OF_THE_SHIFTED * float(x.least) for x in e.axes)])
    values, vectors = model.below(top, number := 4)
    while values[min(number, len(values)) - 1] < 0:
        if (number := 2 * number) > MOST:
            raise NotProved(f"H has more than {MOST - 1} eigenvalues that would have to be lifted")
        values, vectors = model.below(top, number, vectors)
    basis = orthonormal_extension(vectors[:, :0], np.hstack([vectors, model.H(vectors) / model.symbol]))
    eigenvalues = np.linalg.eigvalsh(basis.T @ model.H(basis))
    marks = np.array([0, *eigenvalues[(eigenvalues > 0) & (eigenvalues < top)], top])
    widest = np.diff(marks).argmax()
    level = round_down(Fraction(marks[widest : widest + 2].mean()), 3)
    return level, int((eigenvalues < level).sum())


@dataclass(frozen=True, eq=False)
class Modes:
    """What floating point says of one transverse class.

    H has `lifted` eigenvalues below the `level`, as Lemma G3 of growth.md needs.
    """

    model: ApproximatePencil
    level: Fraction
    lifted: int
    growing: list[complex]
    """Eigenvalues with positive real part in the upper half plane, the fastest first."""
    fastest: Numbers | None
    """The eigenfunction of the first."""
    frequency: float
    """The largest ω such that iω is an eigenvalue of negative energy, or 0."""


def _ritz(
    model: ApproximatePencil, basis: Array, images: Array, derivatives: Array, noise: float
) -> tuple[Numbers, Numbers, Numbers]:
    """Project the pencil on an orthonormal basis, given the images of that under H and under ∂₁.

    Return the eigenvalues, the eigenfunctions and the residuals of the modes that grow or have negative energy, the
    fastest first. A real part below `noise` counts as 0.
    """
    H, n, two_c = basis.T @ images, basis.shape[1], 2 * model.c
    companion = np.block([[0 * H, np.eye(n)], [-H / model.k, two_c * basis.T @ derivatives]])
    values, vectors = scipy.linalg.eig(companion)
    vectors = vectors[:n] / np.linalg.norm(vectors[:n], axis=0)
    energies = (vectors.conj() * (H @ vectors)).sum(0).real + model.k * abs(values) ** 2
    wanted = (values.imag >= 0) & ((values.real > noise) | ((values.real > -noise) & (energies < 0)))
    order = np.nonzero(wanted)[0][np.argsort(-values.real[wanted], kind="stable")]
    values, vectors = values[order], vectors[:, order]
    columns = basis @ vectors
    residuals = images @ vectors + model.k * values * (values * columns - two_c * (derivatives @ vectors))
    return values, columns, residuals


def search(patch: Patch, parity: Parity, inertia: Real, scale: float = 1) -> Modes:
    """Find the modes of a single wave in one transverse class, on a box that `scale` stretches.

    The space starts from the eigenfunctions of H below the level. Each round adds, for every mode that has not settled,
    a rough solution of the lifted pencil with that mode's residual.
    """
    model = model_of(patch.u, parity, _box(patch, _SEARCH_TAIL, scale, [0] * len(parity)), inertia)
    level, lifted = _level(patch, model)
    if not lifted:
        return Modes(model, level, 0, [], None, 0)
    unit = sqrt(float(patch.estimates.least) / model.k)
    slowest, (new, Y) = _SLOWEST * unit, lifting(model, float(level), lifted)
    basis = images = derivatives = Y[:, :0]
    for turn in range(_FOR_THE_FASTEST):
        if not (new := orthonormal_extension(basis, new)).shape[1]:
            break
        basis, images = np.hstack([basis, new]), np.hstack([images, model.H(new)])
        derivatives = np.hstack([derivatives, model.d1(new)])
        values, columns, residuals = _ritz(model, basis, images, derivatives, slowest * _SHARP / _ROUGH)
        fast = values.real > max(slowest, values.real.max(initial=0) - slowest)
        aims = np.where(fast, _SHARP, _ROUGH if turn < _FOR_ALL else np.inf) * model.k * unit**2
        new = Y[:, :0]
        for i in np.nonzero(np.linalg.norm(residuals, axis=0) > aims)[0]:
            z, right = max(values[i].real, _OFF_AXIS * unit) + 1j * values[i].imag, residuals[:, i : i + 1]
            step = model.solve(*((z, Y, right) if z.imag else (z.real, Y, right.real)), _INNER, _INNER_STEPS)
            new = np.hstack([new, step.real, step.imag])
    growing = [complex(z) for z in values if z.real > slowest]
    frequency = values.imag[values.real <= slowest].max(initial=0)
    return Modes(model, level, lifted, growing, columns[:, 0] if growing else None, float(frequency))
