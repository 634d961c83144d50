"""The power series method for G(u) = exp(u) − u − 1 (periodic.md, Section 6 of the paper)."""

from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.elementwise import apply
from bridgewaves.balls.transform import analyze, synthesize
from bridgewaves.problem.nonlinearity import EXPONENTIAL, Nonlinearity, taylor_polynomial
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.expansion import Expansion
from bridgewaves.proof.enclosures.space import norm
from bridgewaves.proof.fourier.truncation import Truncation


def expand(a: Ball, t: Truncation) -> Expansion:
    """Expand G about ā: the Taylor polynomial has no aliasing on this mesh, and the Banach algebra bounds the rest."""
    assert t.order is not None
    values, size, wide = synthesize(a, t.fft), norm(a, t.nu), norm(a, t.nu_bar)

    def enclose(whole: Nonlinearity, polynomial: Nonlinearity) -> Enclosure:
        """All Taylor coefficients are positive, so a function's value at a norm bounds its norm."""
        near = analyze(apply(polynomial, values), t.alias)
        return Enclosure(near, polynomial(wide), t.nu_bar, rest=whole(size) - polynomial(size))

    def curvature(r: arb) -> arb:
        return (size + r).exp()

    G, polynomial = EXPONENTIAL, taylor_polynomial(t.order)
    return Expansion(enclose(G, polynomial), enclose(G.derivative, polynomial.derivative), curvature)
