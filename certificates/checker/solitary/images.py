"""From the torus to the whole domain: Sections 3 and 4 of docs/mathematics/solitary.md, without slabs."""

from dataclasses import dataclass, replace

import numpy as np
from flint import arb

from ..common.exact import euclidean, root
from .grid import envelope
from .norms import supremum_beyond, weighted_norm
from .residual import Residual

FAINT = 3e-3
"""The far field begins where ū stays below this share of its size, or of 1."""
LATEST_START = 0.9
"""The far field begins within this share of the window, since Sobolev's bound is poor on a short interval."""
CORE = 2.0**-6
"""The core is where the decay bound on ū exceeds this share of its size, or of 1."""


@dataclass(frozen=True)
class Line:
    """An unbounded axis i, with a_i, E_i, ℓ_i, κ_i and N_i."""

    axis: int
    rate: arb
    E: arb
    least: arb
    kappa: arb
    N: arb

    @property
    def images(self) -> arb:
        return 2 * self.E / (1 - self.E * self.E)

    @property
    def epsilon(self) -> arb:
        return self.images / self.least

    @property
    def D(self) -> arb:
        return self.kappa * self.N * self.images


def source_norm(profile: Residual, axis: int, rate: arb) -> arb:
    """Bound N_i(f₀): near the wave by the interpolant of G(ū), and far from it by |G(ū)| ≤ g |ū|²/2."""
    wave, L = replace(profile.wave, rates={axis: rate}), profile.wave.window[axis]
    faint = FAINT * profile.spread
    sizes = np.max([envelope(a, axis) for a in wave.unknowns], axis=0)
    share = (np.flatnonzero(np.append(True, sizes > faint))[-1] + 1) / (len(sizes) + 1)
    start = L * min(float(share), LATEST_START)
    short = (a.trimmed(faint) for a in wave.unknowns)
    far = euclidean(supremum_beyond(wave, a, axis, start) + loss for a, loss in short)
    outer = (
        profile.far_curvature(far) * far / 2 * euclidean(weighted_norm(wave, a, axis) for a in wave.unknowns)
    )
    weight = root(wave.volume * (2 * rate * start).expm1() / (2 * rate * L))  # the norm of the constant 1
    near = []
    for source, error in profile.sources:
        b, loss = source.trimmed(faint * faint / 10)
        near.append(weighted_norm(wave, b, axis, start) + (loss + error) * weight)
    return euclidean([*near, outer])


def line_of(profile: Residual, axis: int, rate: arb) -> Line:
    E = (-rate * profile.wave.window[axis]).exp()
    return Line(axis, rate, E, *profile.shifted(axis, rate), source_norm(profile, axis, rate))


def potential_size(profile: Residual, line: Line, eta: arb) -> arb:
    """Bound P_i(V). By Lemmas 3 and 4, |ū| ≤ η + κ_i N_i exp(−a_i |x_i|); and |V| ≤ |ū| sup |G″|."""
    height, core = line.kappa * line.N, CORE * arb(profile.spread)
    outside = profile.far_curvature(core + eta) * (eta / line.E + height)
    return outside.max(profile.g(arb(0)) * height * (1 + eta / core)).upper()
