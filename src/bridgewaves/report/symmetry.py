"""The symmetry of a wave and its slice, in sentences with formulas between dollar signs."""

from collections.abc import Iterator

from bridgewaves.balls.basis import EVEN, NONE, ODD, Parity
from bridgewaves.certificate.claims import Properties
from bridgewaves.problem.problem import Problem
from bridgewaves.report.words import axis_names, free_letter, listed

_PHRASES = {EVEN: "even", ODD: "odd", NONE: "with no symmetry imposed"}


def parities(parity: Parity) -> list[str]:
    """Such as: even in x₂, with no symmetry imposed in x₁."""
    axes = {kind: [axis for axis, x in enumerate(parity) if x == kind] for kind in _PHRASES}
    return [f"{phrase} in {axis_names(axes[kind])}" for kind, phrase in _PHRASES.items() if axes[kind]]


def facts(problem: Problem) -> list[str]:
    """What the solution is, apart from small: each item follows "It"."""
    if problem.is_even:
        found = [f"is even{' in each $x_i$' if problem.dimension > 1 else ''}"]
    else:
        found = [f"is {x}" for x in parities(problem.symmetry) if not x.startswith(_PHRASES[NONE])]
    return found + (["is square-integrable", "tends to 0 at infinity"] if problem.unbounded else [])


def rivals(problem: Problem) -> str:
    """The opening of the sentence on uniqueness, up to the bound."""
    if problem.is_even:
        kind = "even, square-integrable" if problem.unbounded else "even"
        return f"It is the only {kind} solution on this domain"
    only = f"the only {'square-integrable ' if problem.unbounded else ''}solution on this domain"
    if len(problem.free) < problem.dimension:
        only += " with this symmetry"
    if not problem.free:
        return f"It is {only}"
    products = listed(f"$u D{axis + 1} u_bar$" for axis in problem.free)
    region = "the window" if problem.unbounded else "the domain"
    verb = "has" if len(problem.free) == 1 else "have"
    return (
        f"Its translates along {axis_names(problem.free)} are solutions too. This one lies on the slice where "
        f"{products} {verb} the integral 0 over {region}. On that slice it is {only}"
    )


def asymmetries(problem: Problem, claims: Properties) -> Iterator[str]:
    s = free_letter(problem, "s", "p")
    for axis in (witness.axis for witness in claims.asymmetric or ()):
        mirror = f"for no ${s}$ is it even or odd in $x_{axis} - {s}$"
        others = set(range(problem.dimension)) - {axis - 1}
        if axis - 1 in problem.unbounded and others <= set(problem.unbounded) - set(problem.free):
            yield f"$u$ is not symmetric about any point{', and' if others else ':'} {mirror}."
        else:
            yield f"$u$ has no mirror in $x_{axis}$: {mirror}."
