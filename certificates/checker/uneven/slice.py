"""The slice that fixes the translation along an axis without symmetry: Section 3 of docs/mathematics/symmetry.md.

The tangents are those of the stored series, on the stored window. They are normalized, and not orthogonalized.
Without a free axis, Π = 0.
"""

from functools import cache

from flint import arb, arb_mat

from ..common.exact import euclidean, least
from ..common.outcomes import require
from ..solitary.norms import inner, norm, weighted_norm
from ..solitary.profile import Profile
from ..solitary.series import Series
from ..solitary.windows import gap_between, overlap


class Slice:
    def __init__(self, profile: Profile) -> None:
        self.profile, self.wave = profile, profile.stored
        raw = [self.wave.a.derivative(axis, self.wave.q[axis]) for axis in self.wave.free]
        self.lengths = [inner(self.wave, f, f).sqrt() for f in raw]
        require(all(x > 0 for x in self.lengths), "a tangent vanishes")
        self.tangents = [f * (1 / x) for f, x in zip(raw, self.lengths)]
        self.gram = [[inner(self.wave, f, g) for g in self.tangents] for f in self.tangents]
        lowest = least([arb(1), *(2 - sum(map(abs, row)) for row in self.gram)])  # by Gershgorin's theorem
        require(lowest > 0, "the tangents are nearly dependent")
        self.least = (
            lowest.sqrt()
        )  # a combination of the tangents is at least this times as long as its factors
        self.weighted = cache(self._weighted)

    def combined(self, sizes: list[arb]) -> arb:
        return euclidean(sizes) / self.least

    def projected(self, f: Series) -> arb:
        """Bound ‖Πf‖, for a series on the window of the profile."""
        return self.combined([overlap((self.wave, w), (self.profile.wave, f)) for w in self.tangents])

    def _weighted(self, axis: int) -> arb:
        """Bound N_i(Πf)/‖f‖."""
        return self.combined([weighted_norm(self.wave, w, axis) for w in self.tangents])

    def gap(self, level: arb) -> arb:
        """The gap of 𝓛 + V + level · Π on the torus, if 𝓛 + V has the count (k, k + |F|) at that level.

        𝓛 + V maps ∂_i(ū − z) to −V ∂_i z. So these functions nearly span the |F| eigenvectors between ± the level,
        and the tangents are near them. docs/checking/checker-argument.md has the argument.
        """
        errors = []
        for i in self.wave.free:
            own, stored = ((wave, wave.a.derivative(i, wave.q[i])) for wave in (self.profile.wave, self.wave))
            errors.append(self.profile.z_first(i) + gap_between(own, stored))
        angle = self.combined([error / length for error, length in zip(errors, self.lengths)])
        require(angle < 1, "the tangents are too far from the kernel")
        return level - 4 * self.profile.S * angle / (1 - angle) - level * angle

    def check_crossing(self, radius: arb) -> None:
        """Lemma N2, for a solution within this radius of the stored series."""
        wave, rows = self.wave, []
        for w, products in zip(self.tangents, self.gram):
            row = []
            for j, product, length in zip(wave.free, products, self.lengths):
                faces = wave.volume / wave.window[j] * w.size if j in wave.rates else 0
                error = radius * (wave.volume.sqrt() * norm(wave, w.derivative(j, wave.q[j])) + faces)
                row.append(product * length + error * arb(0, 1))
            rows.append(row)
        require(not rows or abs(arb_mat(rows).det()) > 0, "the translates may not cross the slice")
