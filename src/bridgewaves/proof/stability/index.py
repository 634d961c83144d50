"""Count the eigenvalues of the linearization H at the true wave, from counts for the approximation on the torus.

This is Lemma 12 of solitary.md and, at other levels than 0 or with a tilt, Lemma G2 of growth.md.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction

from flint import arb

from bridgewaves.balls.basis import Parity
from bridgewaves.balls.rounding import exact, rigorous
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.irrational import Real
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
    """Return μ ≥ sup |G′(u) − V|. No eigenvalue moves further when the true wave takes the place of ū."""
    return exact(patch.u.curvature(radii.r_max)) * to_arb(radii.r_min)


def drift_bound(axes: Sequence[UnboundedAxis], P: Sequence[arb], mu: arb, centre: Real) -> arb | None:
    """Return the Δ of Lemma 12 for eigenvalues up to the centre, or None if a hypothesis of the lemma fails.

    P has the weighted bound on V for each of the `axes`, and μ bounds |G′(u) − V|.
    """
    level, root = to_arb(centre) + mu, arb(MOST).sqrt()
    if not (all(x.least - level > 0 for x in axes) and 4 * root * image_bound(axes, P, level) < 1):
        return None
    return mu + 2 * root * weighted_image_bound(axes, P, P, level)


def drift(
    patch: Patch, radii: Contraction, centre: Real = Fraction(0), axes: Sequence[UnboundedAxis] = ()
) -> arb | None:
    """Bound how far an eigenvalue near or below the centre moves from ū on the torus to u on the domain.

    None if Lemma 12 does not apply. A symbol with a tilt has its own `axes`, in the place of those of the patch.
    """
    P = [patch.u.weighted_bounds(x.index, x.rate)[0] for x in axes] or patch.estimates.P
    return drift_bound(axes or patch.estimates.axes, P, potential_error(patch, radii), centre)


def carried_over(count: Count) -> Count:
    """Return what Lemma 12 keeps of a count on the torus."""
    least, most = count
    return Count(min(least, MOST), most if most is not None and most < MOST else None)


@rigorous()
def at_most(
    patch: Patch,
    radii: Contraction,
    parity: Parity,
    centre: Real,
    tilt: Real = Fraction(0),
    axes: Sequence[UnboundedAxis] = (),
) -> int | None:
    """Bound the number of eigenvalues of H + tilt · ξ₁ up to the centre, in a class, or return None.

    A tilt needs its own `axes`.
    """
    require(not tilt or len(axes) == len(patch.estimates.axes), "that a tilt has its own rates")
    if (level := drift(patch, radii, centre, axes)) is None:
        return None
    with suppress(SmallBlock), stage("count", "with a tilt" if tilt else "at another level"):
        spectrum = Spectrum.of(patch.u, patch.block, patch.segments, level, centre, tilt)
        return carried_over(spectrum.count(parity)).most
    return None


@rigorous()
def counts(patch: Patch, radii: Contraction, classes: Iterable[Parity]) -> dict[Parity, Count]:
    """Return for each class a count.

    H has at least `least` negative eigenvalues, and at most `most` that are not positive.
    The patch's bounds `radii` must be confirmed.
    """
    found, level = dict.fromkeys(classes, UNKNOWN), drift(patch, radii)
    if level is None:
        return found
    # The proof of existence may have counted the wave's own class already, at the level of its gap.
    own, known = patch.u.symmetry, patch.estimates.count
    on_torus = {own: known} if known and own in found and level <= to_arb(patch.gap) else {}
    if others := [parity for parity in found if parity not in on_torus]:
        with suppress(SmallBlock), stage("count", "by class"):
            on_torus |= Spectrum.of(patch.u, patch.block, patch.segments, level).counts(others)
    return found | {parity: carried_over(count) for parity, count in on_torus.items()}
