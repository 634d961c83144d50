"""The paper's main method: enclose G(ū), G′(ū) and G″ near ū by sampling, with a bound on the aliasing (Section 3)."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import ODD, Parity, product_parity, spread
from bridgewaves.balls.elementwise import apply
from bridgewaves.balls.rounding import Array, up, upper
from bridgewaves.balls.transform import analyze, synthesize
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.nonlinearity import Atom, Nonlinearity
from bridgewaves.proof.enclosures.boxes import Rates, Sampling
from bridgewaves.proof.enclosures.contour import contour_constants
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.space import axis_powers, norm
from bridgewaves.runtime.errors import require


@dataclass(frozen=True)
class Expansion:
    """G(ā), G′(ā), and a bound on ‖G″(ā + w)‖_ν over ‖w‖_ν ≤ r as a function of r."""

    value: Enclosure
    slope: Enclosure
    curvature: Callable[[arb], arb]


def aliasing_factors(sampling: Sampling) -> Array:
    """Bound Σ ν̄^-|n + 2 j fft| over j ≠ 0, for n in the box alias (Lemma 3.5 of periodic.md).

    The axes are added one by one, from the last. `aliases` is the sum over j ≠ 0, and `whole` that over all j.
    """
    aliases, whole = np.zeros(()), np.ones(())
    for top, mesh, rate in reversed(list(zip(sampling.alias, sampling.fft, sampling.nu_bar))):
        n, decay = np.arange(top + 1), axis_powers(1 / rate, 2 * mesh + top)
        repeats = upper(1 / (1 - to_arb(1 / rate) ** (2 * mesh)))
        own, images = decay[n], up(up(decay[2 * mesh - n] + decay[2 * mesh + n], 2) * repeats)
        aliases = up(np.multiply.outer(images, whole) + np.multiply.outer(own, aliases), 2)
        if aliases.ndim < len(sampling.fft):
            whole = up(np.multiply.outer(up(own + images, 2), whole))
    return aliases


def _class_of(f: Nonlinearity, parity: Parity) -> Parity:
    """The class of f(ū), if ū has this one."""
    if ODD not in parity or f.is_odd:
        return parity
    require(f.derivative.is_odd, "that a function of an odd wave is odd or even")
    return product_parity(parity, parity)


def enclose(
    functions: list[Nonlinearity], a: Ball, sampling: Sampling, parity: Parity = ()
) -> list[Enclosure]:
    """Enclose all Fourier coefficients of each f(ū) (Lemmas 3.2 and 3.5)."""
    constants = contour_constants(functions, a, sampling, parity)
    values = synthesize(a, sampling.fft, parity)
    factors = spread(Ball.exact(aliasing_factors(sampling)), parity).mid
    enclosures = []
    for f, C in zip(functions, constants):
        own = _class_of(f, parity)
        near = analyze(apply(f, values), sampling.alias, own).widened(up(upper(C) * factors))
        enclosures.append(Enclosure(near, C, sampling.nu_bar, parity=own))
    return enclosures


def _phases(atom: Atom) -> list[Atom]:
    """The real and imaginary parts of exp((rate + i·turn) u)."""
    return [Atom(0, atom.rate, atom.turn, sine) for sine in ((False, True) if atom.turn else (False,))]


def expand(G: Nonlinearity, a: Ball, sampling: Sampling, nu: Rates) -> Expansion:
    """Expand G about ā. For G″ = exp the curvature is the paper's ‖exp ā‖ · exp r (Section 4.3)."""
    second = G.derivative.derivative.terms
    phases = sorted({phase for atom, _ in second for phase in _phases(atom)} - {Atom()})
    functions = [G, G.derivative, *(Nonlinearity(((phase, Fraction(1)),)) for phase in phases)]
    value, slope, *others = enclose(functions, a, sampling)
    norms = {Atom(): arb(1)} | {phase: b.norm(nu) for phase, b in zip(phases, others)}
    size = norm(a, nu)

    def curvature(r: arb) -> arb:
        total = arb(0)
        for atom, coefficient in second:
            growth = (to_arb(abs(atom.rate) + atom.turn) * r).exp()
            wave = sum(norms[phase] for phase in _phases(atom))
            total += to_arb(abs(coefficient)) * (size + r) ** atom.power * wave * growth
        return total

    return Expansion(value, slope, curvature)
