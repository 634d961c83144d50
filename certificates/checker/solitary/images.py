"""From the torus to the whole domain: Sections 3 and 4 of docs/mathematics/solitary.md, without slabs."""

from dataclasses import dataclass, replace

import numpy as np
from flint import arb

from ..common.exact import largest, least, root
from ..common.outcomes import require
from .grid import envelope
from .norms import supremum_beyond, weighted_norm
from .profile import Profile

FAINT = 3e-3
"""The far field begins where ū stays below this share of its size, or of 1."""
LATEST_START = 0.9
"""The far field begins within this share of the window, since Sobolev's bound is poor on a short interval."""
CORE = 2.0**-6
"""The core is where the decay bound on ū exceeds this."""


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


def source_norm(profile: Profile, axis: int, rate: arb) -> arb:
    """Bound N_i(f₀): near the wave by the interpolant of G(ū), and far from it by |G(ū)| ≤ g ū²/2."""
    wave, L = replace(profile.wave, rates={axis: rate}), profile.wave.window[axis]
    faint = FAINT * min(float(profile.high - profile.low), 1)
    a, loss = profile.a.trimmed(faint)
    sizes = envelope(profile.a, axis)
    share = (np.flatnonzero(np.append(True, sizes > faint))[-1] + 1) / (len(sizes) + 1)
    start = L * min(float(share), LATEST_START)
    far = (supremum_beyond(wave, a, axis, start) + loss).upper()
    outer = profile.G.derivative.derivative.size(-far, far) * far / 2 * weighted_norm(wave, profile.a, axis)
    b, loss = profile.b.trimmed(faint * faint / 10)
    weight = root(wave.volume * (2 * rate * start).expm1() / (2 * rate * L))  # the norm of the constant 1
    near = weighted_norm(wave, b, axis, start) + (loss + profile.sampling.error(profile.G)) * weight
    return root(near * near + outer * outer)


def line_of(profile: Profile, axis: int, rate: arb) -> Line:
    wave = profile.wave
    symbols = [symbol.shifted(axis, rate) for symbol in wave.symbols]
    everywhere, kappas = tuple(range(wave.dimension)), []
    domains = {tuple(wave.rates), tuple(i for i in wave.rates if i <= axis)}
    for lines in {everywhere, *domains}:
        steps = [arb(0) if i in lines else q for i, q in enumerate(wave.q)]
        floors = [symbol.floor(steps) for symbol in symbols]
        require(all(x > 0 for x, _ in floors), f"the rate of axis {axis + 1} is not admissible")
        if lines == everywhere:
            lowest = least(x for x, _ in floors).lower()
        if lines in domains:
            kappas += [kappa for _, kappa in floors]
    E = (-rate * wave.window[axis]).exp()
    return Line(axis, rate, E, lowest, largest(kappas).upper(), source_norm(profile, axis, rate))


def potential_size(profile: Profile, line: Line, eta: arb) -> arb:
    """Bound P_i(V). By Lemmas 3 and 4, |ū| ≤ η + κ_i N_i exp(−a_i |x_i|); and |V| ≤ |ū| sup |G″|."""
    height, small = line.kappa * line.N, CORE + eta
    outside = profile.G.derivative.derivative.size(-small, small) * (eta / line.E + height)
    return outside.max(profile.g(arb(0)) * height * (1 + eta / CORE)).upper()
