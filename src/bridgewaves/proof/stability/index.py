"""Count the eigenvalues of the linearization at the true wave, in every parity class (Lemmas 12 and G2)."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction

from flint import arb

from bridgewaves.balls.basis import Parity
from bridgewaves.balls.rounding import exact, rigorous
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.spectral.block import SmallBlock
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.counts import Count, Spectrum
from bridgewaves.proof.spectral.images import UnboundedAxis, image_bound, weighted_image_bound
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.runtime.errors import require
from bridgewaves.runtime.progress import stage

MOST = 64
"""Lemma 12 carries up to this many eigenvalues from one domain to the other."""
UNKNOWN = Count(0, None)


def potential_error(patch: Patch, radii: Contraction) -> arb:
    """μ ≥ sup |G′(u) − V|."""
    return exact(patch.u.curvature(radii.r_max)) * to_arb(radii.r_min)


def drift(
    patch: Patch, radii: Contraction, centre: Fraction = Fraction(0), axes: Sequence[UnboundedAxis] = ()
) -> arb | None:
    """Bound how far an eigenvalue near or below the centre moves from ū on the torus to u on the domain.

    None if Lemma 12 does not apply. `axes` replace the lines of the patch, for a symbol with a tilt (Lemma G2).
    """
    P = [patch.u.weighted_bounds(x.index, x.rate)[0] for x in axes] or patch.estimates.P
    axes, mu, root = axes or patch.estimates.axes, potential_error(patch, radii), arb(MOST).sqrt()
    level = to_arb(centre) + mu
    if not (all(x.least - level > 0 for x in axes) and 4 * root * image_bound(axes, P, level) < 1):
        return None
    return mu + 2 * root * weighted_image_bound(axes, P, P, level)


@rigorous()
def at_most(
    patch: Patch,
    radii: Contraction,
    parity: Parity,
    centre: Fraction,
    tilt: Fraction = Fraction(0),
    axes: Sequence[UnboundedAxis] = (),
) -> int | None:
    """Bound the number of eigenvalues of H + tilt · ξ₁ up to the centre, in a class. A tilt needs its own `axes`."""
    require(not tilt or len(axes) == len(patch.estimates.axes), "that a tilt has its own rates")
    if (level := drift(patch, radii, centre, axes)) is None:
        return None
    with suppress(SmallBlock), stage("count", "with a tilt" if tilt else "at another level"):
        most = Spectrum.of(patch.u, patch.block, patch.segments, level, centre, tilt).count(parity).most
        return most if most is not None and most < MOST else None
    return None


@rigorous()
def counts(patch: Patch, radii: Contraction, classes: Iterable[Parity]) -> dict[Parity, Count]:
    """In each class, H has at least `least` negative eigenvalues, and at most `most` that are not positive.

    The patch's bounds `radii` must be confirmed.
    """
    found, level = dict.fromkeys(classes, UNKNOWN), drift(patch, radii)
    if level is None:
        return found
    own = patch.u.symmetry
    on_torus = {own: patch.estimates.count} if own in found and level <= to_arb(patch.gap) else {}
    if others := [parity for parity in found if parity not in on_torus]:
        with suppress(SmallBlock), stage("count", "by class"):
            on_torus |= Spectrum.of(patch.u, patch.block, patch.segments, level).counts(others)
    for parity, (least, most) in on_torus.items():
        found[parity] = Count(min(least, MOST), most if most is not None and most < MOST else None)
    return found
