"""Enclose all Fourier coefficients of functions of ū by sampling, with a bound on the aliasing (periodic.md)."""

from collections.abc import Iterator, Sequence

import numpy as np

from bridgewaves.balls.ball import Ball, batches
from bridgewaves.balls.basis import ODD, Parity, product_parity, shape_in, spread
from bridgewaves.balls.elementwise import apply
from bridgewaves.balls.rounding import Array, up, upper
from bridgewaves.balls.transform import analyze, synthesize
from bridgewaves.problem.analytic.constant import real_terms
from bridgewaves.problem.analytic.expression import Kind
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.nonlinearity import Nonlinearity, evaluate_all
from bridgewaves.proof.enclosures.algebras import OnBalls
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.enclosures.contour import contour_constants
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.space import axis_powers
from bridgewaves.runtime.errors import require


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


def class_of(f: Nonlinearity, parity: Parity) -> Parity:
    """Return the class of f(ū), if every series has this one."""
    if ODD not in parity or f.is_even:
        return product_parity(parity, parity)
    require(f.is_odd, "that a function of an odd wave is odd or even")
    return parity


def expression_degree(f: Nonlinearity) -> int | None:
    """Return the total degree if the expression of f is a polynomial, whatever its domain, and else None."""
    monomials = [monomial for monomial, _ in real_terms(f.expression)]
    powers = (power for monomial in monomials for power in monomial)
    if not all(base.kind is Kind.VARIABLE and n == int(n) > 0 for base, n in powers):
        return None
    return max((int(sum(n for _, n in monomial)) for monomial in monomials), default=0)


def _is_affine(f: Nonlinearity) -> bool:
    return expression_degree(f) in (0, 1)


def _affine_coefficients(f: Nonlinearity, series: Sequence[Ball], shape: tuple[int, ...]) -> Ball:
    """Enclose the coefficients of f(ū) for an affine f. They need no sampling."""
    entire, common = Nonlinearity(f.expression), tuple(np.max([a.shape for a in series], axis=0))
    total = Ball.of(to_arb(entire.at_zero)).reshaped((1,) * len(shape)).resized(common)
    for j in sorted(entire.variables):
        total += Ball.of(to_arb(entire.partial(j).at_zero)) * series[j].resized(common)
    return total.resized(shape)


def _evaluated(functions: Sequence[Nonlinearity], values: Sequence[Ball]) -> Iterator[Ball]:
    """Enclose any analytic functions of the values on a mesh, a few rows at a time."""
    rows = []
    for run in batches(values[0].shape[0], values[0].mid[0].size):
        variables = [x[run] for x in values]
        found = evaluate_all(functions, OnBalls(), variables)
        rows.append([y.broadcast_to(variables[0].shape) for y in found])
    return map(Ball.concatenate, zip(*rows))


def discrete_coefficients(
    functions: Sequence[Nonlinearity], series: Sequence[Ball], sampling: Sampling, parity: Parity
) -> dict[Nonlinearity, Ball]:
    """Enclose the discrete transform of each f(ū) on the box alias; for an affine f, its true coefficients.

    Raises OutsideDomain if ū leaves the domain of a function at a point of the mesh.
    """
    classes = {f: class_of(f, parity) for f in functions}
    values = [synthesize(a, sampling.fft, parity) for a in series]
    others = [f for f in classes if f.exponential_sum is None and (f.domain or not _is_affine(f))]
    samples, found = dict(zip(others, _evaluated(others, values))), {}
    for f, own in classes.items():
        if _is_affine(f):
            found[f] = _affine_coefficients(f, series, shape_in(sampling.alias, own))
        else:
            found[f] = analyze(samples.pop(f) if f in samples else apply(f, values[0]), sampling.alias, own)
    return found


def enclose(
    functions: Sequence[Nonlinearity], series: Ball | Sequence[Ball], sampling: Sampling, parity: Parity = ()
) -> list[Enclosure]:
    """Enclose all Fourier coefficients of each f(ū), where ū has one series for each variable, all of one class.

    This is Lemmas 3.2 and 3.5 of periodic.md. It raises OutsideDomain if ū leaves the domain of a function at a point
    of the mesh, and else NotHolomorphic unless every f(ū) is proved to be holomorphic on the strip.
    """
    series = [series] if isinstance(series, Ball) else series
    near = discrete_coefficients(functions, series, sampling, parity)
    factors, found = spread(Ball.exact(aliasing_factors(sampling)), parity).mid, {}
    for f, C in zip(list(near), contour_constants(list(near), series, sampling, parity)):
        if not _is_affine(f):
            near[f] = near[f].widened(up(upper(C) * factors))
        found[f] = Enclosure(near[f], C, sampling.nu_bar, parity=class_of(f, parity))
    return [found[f] for f in functions]
