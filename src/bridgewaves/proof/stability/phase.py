"""The second operator of the flow nls, 𝓛 + G(u)/u (Lemma 5 of stability-criteria.md).

A perturbation of a real wave has an imaginary part too. This operator acts on it, and both criteria need it to have no
negative eigenvalue. G is odd, so G(s)/s is the mean of G′ between 0 and s.
"""

from fractions import Fraction

from flint import arb

from bridgewaves.balls.basis import classes
from bridgewaves.balls.rounding import exact, rigorous
from bridgewaves.problem.analytic.domain import domain_of
from bridgewaves.problem.analytic.evaluation import OutsideDomain
from bridgewaves.problem.analytic.expression import Expression
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.proof.enclosures.ranges import range_on
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.block import SmallBlock
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.counts import Spectrum
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.stability.index import drift

_PANELS = (1, 2, 4, 8, 16)
"""Simpson's rule is tried with so many panels."""


def height(u: Approximation) -> Fraction:
    """Bound |ū| above, and so the interval on which G(s)/s is needed."""
    return Fraction(max(map(abs, u.range_of(Nonlinearity.polynomial({1: 1})))))


def derivative_bound(G: Nonlinearity, order: int, reach: Fraction) -> arb:
    """Bound a derivative of an odd G where |s| ≤ reach. Raises OutsideDomain unless G is analytic there."""
    for _ in range(order):
        G = G.derivative
    return exact(max(map(abs, range_on(G, Fraction(0), reach))))


def simpson_mean(f: Nonlinearity, panels: int) -> Nonlinearity:
    """Return Simpson's rule for the mean of f between 0 and s, as a function of s."""
    steps, s = 2 * panels, Expression.variable(0)
    values = [f.substituted({0: s.times(Fraction(k, steps))}) for k in range(steps + 1)]
    weights = [1, *[4, 2] * (panels - 1), 4, 1]
    total = Expression.sum(
        x.expression.times(Fraction(w, 3 * steps)) for x, w in zip(values, weights, strict=True)
    )
    return Nonlinearity(total, domain_of(each for x in values for each in x.domain))


def quotient(G: Nonlinearity, reach: Fraction, loss: arb) -> tuple[Nonlinearity, arb]:
    """Return an expression for G(s)/s that does not divide by s, and a bound on its error where |s| ≤ reach.

    It is exact if s is a factor of G. Otherwise it is a quadrature of G′, whose error is brought near `loss`.
    """
    if (exactly := G.over_variable()) is not None:
        return exactly, arb(0)
    one_panel = derivative_bound(G, 5, reach) * to_arb(reach**4) / 2880
    panels = next((n for n in _PANELS if one_panel / n**4 < loss), _PANELS[-1])
    return simpson_mean(G.derivative, panels), one_panel / panels**4


@rigorous()
def is_ground_state(patch: Patch, radii: Contraction) -> bool:
    """Whether 𝓛 + G(u)/u has no eigenvalue ≤ 0 but the one that u gives it. `radii` must be confirmed."""
    G, own, reach = patch.problem.nonlinearity, patch.problem.symmetry, height(patch.u) + radii.r_min
    if (level := drift(patch, radii)) is None:
        return False
    try:
        # On a torus the drift knows G″ only near the values of ū, but the quotient sees it all the way from 0.
        level = level.max(derivative_bound(G, 2, reach) * to_arb(radii.r_min) / 2)
        potential, error = quotient(G, reach, level)
        spectrum = Spectrum.of(patch.u, patch.block, patch.segments, level + error, potential=potential)
        counts = spectrum.counts(classes(own))
    except (OutsideDomain, SmallBlock):
        return False
    return all(count.most == int(parity == own) for parity, count in counts.items())
