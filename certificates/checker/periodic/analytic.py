"""Terms that are not entire, in ℓ¹: a region that holds ū on the whole polystrip, and on which they are analytic."""

from dataclasses import replace
from math import ceil, prod

from flint import arb

from ..common.exact import least, separable
from ..common.functions import Function, Term
from ..common.outcomes import OUTSIDE_DOMAIN, Refused, require
from ..common.regions import Rectangle, Region
from ..solitary.series import Series
from .arrays import weights
from .claim import Claim

RANGE_LOSS, NARROWER, MAX_NARROWINGS = 0.003, 0.85, 20
"""How sharply the range is bounded; and the factor on log(ν̄/ν) at each of so many tries."""
CAUCHY_SHARES, RATIOS = (1, 0.6, 0.3), (1.5, 2, 3, 4, 8, 16, 32, 128, 1024)
"""The shares of log(ν̄/ν), and the ratios R/r, that Cauchy's estimate tries."""


def analytic_part(f: Function) -> Function:
    """The terms that have atoms."""
    return Function({key: k for key, k in f.coefficients.items() if key[-1]})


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


def with_share(claim: Claim, share: float) -> Claim:
    """With this share of log(ν̄/ν), and with boxes that make up for it."""
    nu_bar = [arb(float(x * (y / x) ** share)) for x, y in zip(claim.nu, claim.nu_bar)]
    require(all(x < y for x, y in zip(claim.nu, nu_bar)), "nu_bar is too close to nu")
    longer = {name: tuple(ceil(n / share) for n in claim.boxes[name]) for name in ("alias", "fft")}
    return replace(claim, nu_bar=nu_bar, boxes=claim.boxes | longer)


def narrowed(claim: Claim) -> Claim:
    """With a ν̄ at which the equation is analytic with room to spare."""
    real, share = real_range(claim), 1.0
    require(Region([real.widened(claim.radius)]).is_analytic(claim.calls), OUTSIDE_DOMAIN)

    for _ in range(MAX_NARROWINGS):
        if Region([strip_range(with_share(claim, share), real)]).is_analytic(claim.calls):
            return with_share(claim, share * NARROWER)
        share *= NARROWER
    raise Refused("no strip is found on which the equation is analytic")


def remainder(claim: Claim, term: Term, r: arb) -> arb:
    """Bound term(ā + w) beyond its linear part in w, for ‖w‖ ≤ r, by Cauchy's estimate on each power of w.

    Any strip and any radius R > r will do, if the term is analytic within R of the values on that strip.
    """
    real, bounds = real_range(claim), []
    for narrow in (with_share(claim, share) for share in CAUCHY_SHARES):
        geometric = prod((y + x) / (y - x) for x, y in zip(narrow.nu, narrow.nu_bar))  # Σ (ν/ν̄)^|n|
        strip = strip_range(narrow, real)
        for ratio in RATIOS:
            size = Region([strip.widened(ratio * r)._replace(imaginary=strip.imaginary + ratio * r)]).size(
                term
            )
            if not size.is_finite():
                break
            bounds.append((size * geometric / ratio / (ratio - 1)).upper())
    return least(bounds or [arb("inf")])
