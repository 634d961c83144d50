"""Write the expansion of one equation term by term. Statements quote this text, so its order is fixed."""

from bridgewaves.problem.analytic.atoms import atom_of
from bridgewaves.problem.analytic.expression import Base, Expression, Kind, Monomial
from bridgewaves.problem.analytic.text import WrittenTerm, factors_of
from bridgewaves.problem.expansion import Name, Role, orders_of, varying_part


def _rank(monomial: Monomial, unknown: Name) -> tuple[object, ...]:
    """The highest derivatives come first, then the powers of u, then other functions, and the constant last."""
    orders, varying = orders_of(monomial), varying_part(monomial)
    atom = atom_of(varying, unknown)
    kind = 3 if not varying else 2 if atom is None else int(bool(atom.rate or atom.turn))
    parameters = [
        base.argument.text
        for base, n in monomial
        if base.kind is Kind.VARIABLE and base.argument.role is Role.PARAMETER
        for _ in range(int(n))
    ]
    return -sum(orders), [-n for n in orders], kind, atom, parameters


def written_terms(
    equation: Expression, unknown: Name, letter: str, is_complex: bool = False
) -> list[WrittenTerm]:
    """Return the terms of an equation in one unknown, with the letter w in its place.

    For a complex w, a function f(u) is written as f(|w|) w/|w|, and a factor u of f cancels that divisor.
    So a linear term, such as D1^2 u, only changes its letter. A statement on stability writes the equation of its flow
    from these terms, and w is complex in the Schrödinger flow.
    """

    def name(variable: Name) -> str:
        return variable.text if variable != unknown else f"|{letter}|" if is_complex else letter

    def factors(monomial: Monomial) -> list[str]:
        u = Base(Kind.VARIABLE, unknown)
        if not is_complex:
            return factors_of(monomial, name)
        if dict(monomial).get(u, 0) >= 1:
            return [*factors_of(tuple((base, n - (base == u)) for base, n in monomial), name), letter]
        return [*factors_of(monomial, name), f"{letter}/|{letter}|"]

    ordered = sorted(equation.terms, key=lambda term: _rank(term[0], unknown))
    return [(k, factors(monomial)) for monomial, k in ordered]
