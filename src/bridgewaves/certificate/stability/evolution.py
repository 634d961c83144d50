"""The evolution equation of a flow, as text. It is part of the statement."""

from bridgewaves.problem.analytic.text import sum_of
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.travelling import at_rest
from bridgewaves.problem.writing import written_terms
from bridgewaves.proof.stability.flows import BEAM, GRADIENT, KDV, NLS, Flow


def sobolev_order(problem: Problem) -> int | None:
    """Return m if the energy space is the Sobolev space H^m: then the symbol has the degree 2m in every direction."""
    degrees = {
        m for symbol in problem.symbols for m in (*symbol.orders, max(sum(e) for e, _ in symbol.terms))
    }
    return degrees.pop() if len(degrees) == 1 else None


def evolution(problem: Problem, flow: Flow, w: str = "u") -> str:
    """Write the flow's equation for the unknown w, expanded. Only c and a parameter with a range keep their names."""
    equation = at_rest(problem) if flow.name == BEAM else problem.expansion
    terms = written_terms(equation, problem.system.unknowns[0], w, is_complex=flow.name == NLS)
    return {
        BEAM: f"{sum_of([(flow.inertia, [f'{w}_tt']), *terms])} = 0",
        GRADIENT: f"{w}_t = -({sum_of(terms)})",
        KDV: f"{w}_t = D1 ({sum_of(terms)})",
        NLS: f"i {w}_t = {sum_of(terms)}",
    }[flow.name]
