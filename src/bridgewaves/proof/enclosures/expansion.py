"""G and its derivatives about ā, as the bounds Y, Z and W in ℓ¹ need them (periodic.md, W)."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import prod

from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.analytic.atoms import Atom, ExponentialSum
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.proof.enclosures.algebras import NotHolomorphic
from bridgewaves.proof.enclosures.aliasing import enclose
from bridgewaves.proof.enclosures.boxes import Rates, Sampling
from bridgewaves.proof.enclosures.contour import contour_constants
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.space import norm
from bridgewaves.runtime.errors import require

_CAUCHY_RADII = tuple(Fraction(1, 2 * 4**j) for j in range(12))
"""The R that Cauchy's estimate tries, in turn. It keeps the first two at which the test of holomorphy passes."""


@dataclass(frozen=True)
class Expansion:
    """The coefficients of G(ū) and of G′(ū), and a bound on ‖G″(ā + w)‖_ν over ‖w‖_ν ≤ r as a function of r."""

    value: Enclosure
    potential: Enclosure
    curvature: Callable[[arb], arb]
    largest_radius: Fraction = Fraction(1)
    """The largest r worth trying. `curvature` may refuse one that is twice as large."""


def _phases(atom: Atom) -> list[Atom]:
    """The real and imaginary parts of exp((rate + i·turn) u)."""
    return [Atom(0, atom.rate, atom.turn, sine) for sine in ((False, True) if atom.turn else (False,))]


def _by_addition_theorems(
    G: Nonlinearity, second: ExponentialSum, a: Ball, sampling: Sampling, nu: Rates
) -> Expansion:
    """Expand a G whose `second` derivative is a sum of atoms. For exp the bound is the paper's ‖exp ā‖ · exp r."""
    phases = sorted({phase for atom, _ in second for phase in _phases(atom)} - {Atom()})
    functions = [G, G.derivative, *(Nonlinearity.of([(phase, 1)]) for phase in phases)]
    value, potential, *others = enclose(functions, a, sampling)
    norms = {Atom(): arb(1)} | {phase: b.norm(nu) for phase, b in zip(phases, others)}
    size = norm(a, nu)

    def curvature(r: arb) -> arb:
        total = arb(0)
        for atom, coefficient in second:
            growth = ((abs(to_arb(atom.rate)) + to_arb(atom.turn)) * r).exp()
            wave = sum(norms[phase] for phase in _phases(atom))
            total += abs(to_arb(coefficient)) * (size + r) ** atom.power * wave * growth
        return total

    return Expansion(value, potential, curvature)


def cauchy_constants(f: Nonlinearity, a: Ball, sampling: Sampling, nu: Rates) -> dict[Fraction, arb]:
    """Return some radii R, each with an M such that the k-th Taylor coefficient of f at ū has ‖·‖_ν ≤ M / R^k."""
    ratios = (to_arb(x / y) for x, y in zip(nu, sampling.nu_bar, strict=True))
    lattice_sum = prod((1 + x) / (1 - x) for x in ratios)
    found: dict[Fraction, arb] = {}
    for R in _CAUCHY_RADII:
        with suppress(NotHolomorphic):
            found[R] = contour_constants([f], [a], sampling, distance=R)[0] * lattice_sum
        if len(found) == 2:
            break
    if not found:
        raise NotHolomorphic
    return found


def _by_cauchy(G: Nonlinearity, a: Ball, sampling: Sampling, nu: Rates) -> Expansion:
    """Expand any analytic G. The Taylor series of G″ at ū starts with G″(ū), and Cauchy's estimate bounds the rest."""
    second = G.derivative.derivative
    value, potential, at_centre = enclose([G, G.derivative, second], a, sampling)
    size, constants = at_centre.norm(nu), cauchy_constants(second, a, sampling, nu)

    def curvature(r: arb) -> arb:
        rests = [M * r / (to_arb(R) - r) for R, M in constants.items() if r < to_arb(R)]
        require(bool(rests), "that the nonlinearity is analytic within r_star of the wave")
        return size + min(rests, key=float)

    return Expansion(value, potential, curvature, max(constants) / 2)


def expand(G: Nonlinearity, a: Ball, sampling: Sampling, nu: Rates) -> Expansion:
    """Expand G about the even series ā, for weights 1 ≤ ν < ν̄."""
    if (second := G.derivative.derivative.exponential_sum) is None:
        return _by_cauchy(G, a, sampling, nu)
    return _by_addition_theorems(G, second, a, sampling, nu)
