"""The evolution equation of a flow, as text. It is part of the statement."""

from collections import Counter

from bridgewaves.problem.expansion import Monomial
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.writing import factors_of, power_of, sum_of
from bridgewaves.proof.stability.flows import BEAM, GRADIENT, KDV, NLS, TRAVEL, Flow


def _order(m: Monomial) -> tuple[object, ...]:
    """The highest derivatives come first, then the powers of u, then other functions, then the constant."""
    is_constant, is_call = not any(m.atom), bool(m.atom.rate or m.atom.turn)
    return -sum(m.derivatives), [-n for n in m.derivatives], is_constant, is_call, m.atom, m.parameters


def _factors(m: Monomial, w: str, is_complex: bool) -> list[str]:
    """For a complex w, a function f(u) becomes f(|w|) w/|w|."""
    powers = [*Counter(m.parameters).items(), *((f"D{i}", n) for i, n in enumerate(m.derivatives, 1))]
    factors = [factor for base, n in powers for factor in power_of(base, n)]
    if not is_complex:
        return [*factors, *factors_of(m.atom, w)]
    if m.atom.power:
        return [*factors, *factors_of(m.atom._replace(power=m.atom.power - 1), f"|{w}|"), w]
    return [*factors, *factors_of(m.atom, f"|{w}|"), f"{w}/|{w}|"]


def sobolev_order(problem: Problem) -> int | None:
    """Return m if the energy space is the Sobolev space H^m: then the symbol has the degree 2m in every direction."""
    degrees = {
        m for symbol in problem.symbols for m in (*symbol.orders, max(sum(e) for e, _ in symbol.terms))
    }
    return degrees.pop() if len(degrees) == 1 else None


def evolution(problem: Problem, flow: Flow, w: str = "u") -> str:
    """Write the flow's equation for the unknown w, expanded. Only c and a parameter with a range keep their names."""
    monomials = sorted((m for m in problem.terms if (flow.name, m) != (BEAM, TRAVEL)), key=_order)
    terms = [(problem.terms[m], _factors(m, w, flow.name == NLS)) for m in monomials]
    return {
        BEAM: f"{sum_of([(flow.inertia, [f'{w}_tt']), *terms])} = 0",
        GRADIENT: f"{w}_t = -({sum_of(terms)})",
        KDV: f"{w}_t = D1 ({sum_of(terms)})",
        NLS: f"i {w}_t = {sum_of(terms)}",
    }[flow.name]
