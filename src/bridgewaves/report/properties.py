"""Word the properties that a certificate claims of its solution. Formulas stand between dollar signs."""

from collections.abc import Iterator, Mapping

from bridgewaves.certificate.claims import Properties
from bridgewaves.certificate.statement import background_sentence
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.problem.exact import to_text
from bridgewaves.report.passages import inline
from bridgewaves.report.words import free_letter


def properties(theorem: Theorem, claims: Mapping[str, Properties]) -> Iterator[str]:
    """Yield a sentence on the background, if there is one, and then one for each property of each unknown.

    They are the numbered claims of the theorem that theorem.py sets.
    """
    if theorem.background:
        yield background_sentence(theorem, inline, times="×")
    for u, own in claims.items():
        least, greatest = (f"inf {u}", f"sup {u}") if theorem.is_solitary else (f"min {u}", f"max {u}")
        for name, (low, high) in ((f"{u}(0)", own.origin), (least, own.minimum), (greatest, own.maximum)):
            yield f"${to_text(low)} <= {name} <= {to_text(high)}$."
        if own.depends_on:
            yield f"${u}$ is not constant in {', nor in '.join(f'$x_{i}$' for i in own.depends_on)}."
        difference = f"{u} - {u}_inf" if theorem.background else u
        yield from asymmetries(theorem, own, difference)
        yield from _bounds_on_lines(theorem, own, difference)
        if peaks := own.peaks:
            regions = "one region" if peaks.count == 1 else f"{peaks.count} separate regions"
            where = "The domain" if theorem.is_solitary else "Each period"
            yield f"{where} has at least {regions} where ${u} < {to_text(peaks.level)}$."


def _bounds_on_lines(theorem: Theorem, claims: Properties, u: str) -> Iterator[str]:
    """Yield the bounds on |u| where a coordinate is fixed, but for those that say little more than its range."""
    height = max(map(abs, (*claims.minimum, *claims.maximum)))
    if theorem.background:
        height = claims.maximum[1] - claims.minimum[0]
    for line in claims.lines:
        if line.bound > height / 2:
            continue
        share = "" if line.at == 1 else f"{to_text(line.at)} * "
        is_unbounded = line.axis - 1 in theorem.problem.unbounded
        length = theorem.half_widths(line.axis - 1)[0] if is_unbounded else f"L_{line.axis}"
        yield f"$|{u}| <= {to_text(line.bound)}$ wherever $x_{line.axis} = {share}{length}$."


def asymmetries(theorem: Theorem, claims: Properties, u: str = "u") -> Iterator[str]:
    """Yield a sentence for each axis along which u is proved to have no mirror."""
    problem = theorem.problem
    s = free_letter(problem, "s", "p")
    for axis in (witness.axis for witness in claims.asymmetric or ()):
        mirror = f"for no ${s}$ is it even or odd in $x_{axis} - {s}$"
        if theorem.point_symmetry_needs_mirror(axis - 1):
            yield f"${u}$ is not symmetric about any point{', and' if problem.dimension > 1 else ':'} {mirror}."
        else:
            yield f"${u}$ has no mirror in $x_{axis}$: {mirror}."
