"""What unknown parameters add to the linearization: Section 2 of docs/mathematics/parameters.md."""

from functools import cached_property
from itertools import product

from flint import arb

from ..common.exact import euclidean
from ..common.outcomes import require
from ..solitary.contraction import Approximation
from ..solitary.norms import norm, weighted_norm
from ..solitary.series import Series
from ..solitary.windows import overlap
from .claim import Condition
from .profile import Profile


class Border(Approximation):
    """With the conditions e, of about the norm 1, and the columns b. Without parameters, all its numbers are 0."""

    profile: Profile

    def __init__(self, profile: Profile) -> None:
        super().__init__(profile)
        self.numbers, self.conditions = range(len(profile.parameters)), []
        for e, value in profile.stored.conditions():
            length = euclidean(norm(profile.stored, f) for f in e)  # any positive number would do
            require(any(abs(x) > 0 for f in e for x in f.c.flat), "the series of a condition is 0")
            self.conditions.append(Condition([f * (1 / length) for f in e], value / length))
        assert len(self.conditions) == len(self.numbers)

    @cached_property
    def e_norm(self) -> arb:
        return euclidean(norm(self.profile.stored, f) for e, _ in self.conditions for f in e)

    def e_weighted(self, axis: int) -> arb:
        return euclidean(weighted_norm(self.profile.stored, f, axis) for e, _ in self.conditions for f in e)

    @cached_property
    def missed(self) -> arb:
        """d₀."""
        stored, wave = self.profile.stored, self.profile.wave
        return euclidean(
            sum(overlap((stored, f), (wave, a)) for f, a in zip(e, wave.series)) - value
            for e, value in self.conditions
        )

    def columns(self) -> tuple[list[list[Series]], arb]:
        """Each b, with the interpolant of the derivative of G; and a bound on their error in L²."""
        profile, wave, columns, errors = self.profile, self.profile.wave, [], []
        for i, variable in enumerate(profile.parameters):
            linear = profile.applied(wave.system.derivatives(wave.parameters, [i]))
            found = [profile.interpolant(G.partial(variable)) for G in profile.form.G]
            columns.append([x + f for x, (f, _) in zip(linear, found)])
            errors += [error for _, error in found]
        return columns, euclidean(errors) * wave.volume.sqrt()

    def omega(self, order: int, reach: arb, axis: int | None = None) -> arb:
        """Bound the derivatives of l t of this order by the parameters, within `reach` of p̄."""
        wave = self.profile.wave
        moved = [x + reach * arb(0, 1) for x in wave.parameters]
        operators = [wave.system.derivatives(moved, by) for by in product(self.numbers, repeat=order)]
        return self.profile.symbols[axis].after(operators)

    def g_1(self, reach: arb) -> arb:
        profile = self.profile
        return profile.region(reach).supremum(profile.form.partials(profile.parameters, profile.unknowns))

    def g_2(self, reach: arb) -> arb:
        profile = self.profile
        return profile.region(reach).supremum(profile.form.partials(profile.parameters, profile.parameters))

    def variation(self, mean: arb, reach: arb) -> arb:
        """What Theorem P adds to the change of the derivative: e_b of Lemma P2, and the terms of Q without g."""
        if not self.numbers:
            return arb(0)
        profile, both, root_volume = self.profile, arb(2).sqrt(), self.wave.volume.sqrt()
        omega_1, g_1 = self.omega(1, reach), self.g_1(reach)
        images = sum(self.omega(1, arb(0), x.axis) * x.images * x.N for x in self.lines)
        e_b = omega_1 * (profile.length(profile.F) + profile.lost) + both * (images + g_1 * self.eta_2)
        f_0 = profile.length([f for f, _ in profile.sources]) + profile.lost
        second = self.omega(2, reach) * f_0 + self.g_2(reach) * root_volume
        return e_b + (2 * (omega_1 + g_1 / profile.l_min) + second) * mean
