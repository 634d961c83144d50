"""Word the properties that a certificate claims of its solution. Formulas stand between dollar signs."""

from collections.abc import Iterator

from bridgewaves.certificate.claims import Properties
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.problem.exact import to_text
from bridgewaves.report.words import free_letter


def properties(theorem: Theorem, claims: Properties) -> Iterator[str]:
    """Yield a sentence for each property."""
    least, greatest = ("inf u", "sup u") if theorem.is_solitary else ("min u", "max u")
    for name, (low, high) in (("u(0)", claims.origin), (least, claims.minimum), (greatest, claims.maximum)):
        yield f"${to_text(low)} <= {name} <= {to_text(high)}$."
    yield f"$u$ is not constant in {', nor in '.join(f'$x_{i}$' for i in claims.depends_on)}."
    yield from asymmetries(theorem, claims)
    yield from _bounds_on_lines(theorem, claims)
    if peaks := claims.peaks:
        regions = "one region" if peaks.count == 1 else f"{peaks.count} separate regions"
        where = "The domain" if theorem.is_solitary else "Each period"
        yield f"{where} has at least {regions} where $u < {to_text(peaks.level)}$."


def _bounds_on_lines(theorem: Theorem, claims: Properties) -> Iterator[str]:
    """Yield the bounds on |u| where a coordinate is fixed, but for those that say little more than its range."""
    height = max(map(abs, (*claims.minimum, *claims.maximum)))
    for line in claims.lines:
        if line.bound > height / 2:
            continue
        share = "" if line.at == 1 else f"{to_text(line.at)} * "
        is_unbounded = line.axis - 1 in theorem.problem.unbounded
        length = theorem.half_widths(line.axis - 1)[0] if is_unbounded else f"L_{line.axis}"
        yield f"$|u| <= {to_text(line.bound)}$ wherever $x_{line.axis} = {share}{length}$."


def asymmetries(theorem: Theorem, claims: Properties) -> Iterator[str]:
    """Yield a sentence for each axis along which u is proved to have no mirror."""
    problem = theorem.problem
    s = free_letter(problem, "s", "p")
    for axis in (witness.axis for witness in claims.asymmetric or ()):
        mirror = f"for no ${s}$ is it even or odd in $x_{axis} - {s}$"
        if theorem.point_symmetry_needs_mirror(axis - 1):
            yield f"$u$ is not symmetric about any point{', and' if problem.dimension > 1 else ':'} {mirror}."
        else:
            yield f"$u$ has no mirror in $x_{axis}$: {mirror}."
