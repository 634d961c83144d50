"""Count the eigenvalues of the beam's pencil P(iω) that are not positive, for Theorem I of growth.md.

P(iω) = H + tilt · ξ₁ − centre is self-adjoint, so Lemma G2 of that page counts them.
"""

from dataclasses import dataclass, replace
from fractions import Fraction

from flint import arb

from bridgewaves.balls.basis import Parity
from bridgewaves.balls.rounding import rigorous
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.irrational import Real
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.images import UnboundedAxis
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.spectral.symbols import NotPositive, lower_bound_of, minorant, shifted
from bridgewaves.proof.stability.index import at_most
from bridgewaves.runtime.errors import InputError, NotProved, require


class Uncounted(NotProved):
    """The count leaves room for more eigenvalues than are claimed."""


@dataclass(frozen=True)
class Probe:
    """The claim that in the transverse class `parity`, P(iω) has at most `count` eigenvalues that are not positive.

    The rest are hints for its proof: a rate of decay for each axis, and the |ξ₁| at which the tilt is bounded sharply.
    """

    parity: Parity
    omega: Fraction
    count: int
    rates: tuple[Fraction, ...]
    pivot: Fraction

    def __post_init__(self) -> None:
        require(self.omega > 0 and self.pivot > 0, "that omega and the pivot are positive")

    def tilt_and_centre(self, inertia: Real, speed: Fraction) -> tuple[Real, Real]:
        """Return 2kcω and kω², with which P(iω) = H + tilt · ξ₁ − centre."""
        return 2 * inertia * speed * self.omega, inertia * self.omega**2


def tilted_axes(patch: Patch, probe: Probe, tilt: Real, centre: Real) -> list[UnboundedAxis]:
    """Return the constants of the lines, with the probe's rates.

    Each `least` is a lower bound on the shifted symbol plus tilt · ξ₁. A count needs no κ, so that is left infinite.
    """
    axes = []
    for x in patch.estimates.axes:
        rate = probe.rates[x.index]
        require(rate > 0, "that a rate is positive on a line")
        try:
            below = minorant(shifted(patch.problem.symbol, x.index, rate), tilt, centre, probe.pivot)
            floor = lower_bound_of(below)
        except (NotPositive, InputError):
            raise NotProved(
                f"omega, or its rate along x{x.index + 1}, is too high: "
                "the shifted symbol of P(i omega) must stay positive"
            ) from None
        E = (-to_arb(rate) * patch.window[x.index].enclosure()).exp()
        axes.append(replace(x, rate=rate, least=floor.least + to_arb(centre), kappa=arb.pos_inf(), E=E))
    return axes


@rigorous()
def counted(patch: Patch, radii: Contraction, inertia: Real, probe: Probe) -> int | None:
    """Recompute the probe's count for a single wave, whose bounds `radii` must be confirmed."""
    tilt, centre = probe.tilt_and_centre(inertia, patch.problem.speeds[0])
    return at_most(patch, radii, probe.parity, centre, tilt, tilted_axes(patch, probe, tilt, centre))


def confirm(patch: Patch, radii: Contraction, inertia: Real, probe: Probe) -> None:
    """Refuse unless the probe's count holds."""
    most = counted(patch, radii, inertia, probe)
    if most is None or most > probe.count:
        found = "any number" if most is None else most
        raise Uncounted(f"the count of P(i omega) is at most {found}, where {probe.count} is claimed")
