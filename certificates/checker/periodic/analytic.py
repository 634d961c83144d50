"""Terms that are not entire, in ℓ¹: a region that holds ū on the whole polystrip, and on which they are analytic."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, prod

from flint import arb

from ..common.exact import least, separable
from ..common.functions import Term
from ..common.outcomes import OUTSIDE_DOMAIN, Refused, require
from ..common.regions import Rectangle, Region
from ..solitary.series import Series
from .arrays import weights
from .claim import Claim

RANGE_LOSS, NARROWER, MAX_NARROWINGS, RADII = 0.003, 0.85, 20, 24
"""How sharply the range is bounded; the factor on log ν̄ at each try; and how many radii Cauchy's estimate tries."""


def real_range(claim: Claim) -> Rectangle:
    a = Series(claim.a[..., None], "e" * (claim.a.ndim + 1))
    return Rectangle(*a.extent(RANGE_LOSS * min(float(a.size), 1)))


def strip_range(claim: Claim, real: Rectangle) -> Rectangle:
    """Of ū where each |Im x_i| ≤ log ν̄_i. A product of cosines is a mean of cosines of sums."""
    box = tuple(n - 1 for n in claim.a.shape)
    sizes, up = (
        abs(claim.a) * weights([arb(1)] * len(box), box),
        separable(lambda i, n: claim.nu_bar[i] ** n, box),
    )
    change, imaginary = ((sizes * x).sum().upper() for x in ((up + 1 / up) / 2 - 1, (up - 1 / up) / 2))
    return real.widened(change)._replace(imaginary=imaginary)


def narrowed(claim: Claim) -> Claim:
    """With a ν̄ at which the equation is analytic with room to spare, and with boxes that make up for it."""
    real, share = real_range(claim), 1.0
    require(Region([real.widened(claim.radius)]).is_analytic(claim.calls), OUTSIDE_DOMAIN)

    def at(share: float) -> Claim:
        nu_bar = [arb(float(x * (y / x) ** share)) for x, y in zip(claim.nu, claim.nu_bar)]
        longer = {name: tuple(ceil(n / share) for n in claim.boxes[name]) for name in ("alias", "fft")}
        return replace(claim, nu_bar=nu_bar, boxes=claim.boxes | longer)

    for _ in range(MAX_NARROWINGS):
        if Region([strip_range(at(share), real)]).is_analytic(claim.calls):
            found = at(share * NARROWER)
            require(all(x < y for x, y in zip(found.nu, found.nu_bar)), "nu_bar is too close to nu")
            return found
        share *= NARROWER
    raise Refused("no strip is found on which the equation is analytic")


def change(claim: Claim, strip: Rectangle, term: Term, r: arb) -> arb:
    """Bound the norm of term(ā + w) − term(ā) for ‖w‖ ≤ r, by Cauchy's estimate on each power of w."""
    geometric = prod((y + x) / (y - x) for x, y in zip(claim.nu, claim.nu_bar))  # Σ (ν/ν̄)^|n|

    def bounds() -> Iterator[arb]:
        for k in range(1, RADII):
            R = r * 2**k
            size = Region([strip.widened(R)._replace(imaginary=strip.imaginary + R)]).size(term)
            if not size.is_finite():
                return
            yield (size * geometric / (2**k - 1)).upper()

    return least([*bounds()] or [arb("inf")])
