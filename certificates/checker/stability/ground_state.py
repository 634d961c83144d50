"""That a wave is a ground state: Lemma 5 of docs/mathematics/stability-criteria.md, for an odd G."""

from fractions import Fraction

from flint import arb

from ..common.algebra import Terms, added, derivative, multiplied, single, substituted
from ..common.functions import Function
from ..common.outcomes import OUTSIDE_DOMAIN, require
from ..common.regions import Rectangle, Region
from ..counts.block import Operator
from ..counts.count import Count, count
from ..solitary.claim import classes
from ..solitary.existence import Solution
from .index import decays, drift, needed

MAX_INTERVALS, MAX_INTERVALS_WITH_ATOMS = 64, 12
"""Of Simpson's rule. The square of the potential has a term for each pair of nodes, unless they are exponentials."""


def simpson(slope: Terms, intervals: int) -> Terms:
    """The mean of a function between 0 and u, on an even number of intervals."""
    shares = [1 if j in (0, intervals) else 2 + 2 * (j % 2) for j in range(intervals + 1)]
    nodes = (substituted(slope, [single(Fraction(j, intervals), m=1)]) for j in range(intervals + 1))
    return added(*(multiplied(single(Fraction(k, 3 * intervals)), x) for k, x in zip(shares, nodes)))


def quotient(terms: Terms, low: arb, high: arb, tolerance: arb) -> tuple[Function, arb]:
    """A function near G(s)/s, and its error on an interval that holds 0, where G is analytic and G(0) = 0.

    A term that has the factor s is divided. For the others, the quotient is the mean of their derivative.
    """
    divided = {key._replace(m=key.m - 1): k for key, k in terms.items() if key.m}
    slope = derivative({key: k for key, k in terms.items() if not key.m}, 0)
    fourth = Function.of(slope).derivative.derivative.derivative.derivative
    error, intervals = fourth.size(low, high) * high.max(-low) ** 4 / 180, 2
    most = MAX_INTERVALS_WITH_ATOMS if any(key.exponent[-1] for key in slope) else MAX_INTERVALS
    while intervals < most and not error / intervals**4 < tolerance:
        intervals += 2
    return Function.of(added(divided, simpson(slope, intervals))), error / intervals**4


def confirm_ground_state(u: Solution) -> None:
    """With a line, every bound on V holds for G(ū)/ū, which is a mean of G′.

    On a torus the range of ū need not hold 0, so the change of the quotient from ū to u is bounded anew.
    """
    profile, equation = u.known.profile, u.known.wave.equation
    low, high = profile.low.min(0) - u.r_inf, profile.high.max(0) + u.r_inf
    require(Region([Rectangle(low, high)]).is_analytic(equation.calls), OUTSIDE_DOMAIN)
    potential, error = quotient(equation.nonlinear, low, high, u.mu)
    if not u.known.lines:
        error += profile.G.derivative.derivative.size(low, high) * u.r_inf
    own = u.known.wave.symmetry
    wanted: dict[str, Count] = {name: (0, int(name == own)) for name in classes(own)}
    level = drift(u, decays(u), needed(wanted.values())) + error
    operator = Operator(profile, potential + Function.of(single()) * -equation.shift)
    count(operator, dict.fromkeys(wanted, level), lambda _: wanted)
