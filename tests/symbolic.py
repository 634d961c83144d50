"""Our exact expressions as SymPy's, base by base, with no use of our own text or evaluation."""

import sympy as sp

from bridgewaves.problem.analytic.expression import Kind
from bridgewaves.problem.expansion import Name, Role
from bridgewaves.problem.pi import PiRatio

AXES = sp.symbols("x y z")
CALLS = {Kind.COS: sp.cos, Kind.SIN: sp.sin, Kind.LOG: sp.log, Kind.ATAN: sp.atan, Kind.BRACKET: lambda x: x}


def number(k):
    if not isinstance(k, PiRatio):
        return sp.Rational(k.numerator, k.denominator)
    top, bottom = (sum(number(a) * sp.pi**n for n, a in enumerate(part)) for part in (k.top, k.bottom))
    return top / bottom


def variable(name):
    """An unknown is a function of x and y, a parameter is a symbol, and the variable j is the symbol wj."""
    if not isinstance(name, Name):
        return sp.Symbol(f"w{name}")
    return sp.Function(name.text)(*AXES[:2]) if name.role is Role.UNKNOWN else sp.Symbol(name.text)


def meaning(expression):
    total = sp.Integer(0)
    for monomial, k in expression.terms:
        term, derivatives = number(k), []
        for (kind, argument), n in monomial:
            if kind is Kind.VARIABLE and getattr(argument, "role", None) is Role.DERIVATIVE:
                derivatives.append((AXES[int(argument.text[1]) - 1], n))
            elif kind is Kind.VARIABLE:
                term *= variable(argument) ** number(n)
            elif kind is Kind.EXP:
                term *= sp.exp(number(n) * meaning(argument))
            else:
                term *= CALLS[kind](meaning(argument)) ** number(n)
        total += sp.diff(term, *derivatives) if derivatives else term
    return total
