"""The problem in the checker's own words: the equation as it was parsed, and the rest as it is stored."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from .algebra import PARAMETER, POWER, UNKNOWN, Atom, Terms, collected
from .equation import Equation, slope_at_0
from .parser import spelled
from .printing import exactly, interval
from .reading import background_box, names_of, ratio_of


def power(base: str, n: int) -> str:
    return "" if n == 0 else base if n == 1 else f"{base}^{n}"


def of_u(function: str, rate: Fraction, u: str) -> str:
    return "" if rate == 0 else f"{function}({u})" if rate == 1 else f"{function}({exactly(rate)} * {u})"


def written_atom(atom: Atom, variables: Sequence[str]) -> str:
    if atom.name in (UNKNOWN, PARAMETER):
        return variables[int(atom.number)]
    inside = written(dict(atom.argument), "", variables)
    return f"(({inside})^({atom.number}))" if atom.name == POWER else f"{atom.name}({inside})"


def written(terms: Terms, parameter: str, variables: Sequence[str] = ("u",), letter: str = "ξ") -> str:
    """A real sum, in which the orders are powers of ξ or of D. A term with β > 0 stands for its conjugate too."""
    text, u, axes = "", variables[0], [f"{letter}{i}" for i in (1, 2, 3)]
    for key in sorted((x for x in terms if x.beta >= 0), key=lambda x: (sum(x.orders), x.orders, x.exponent)):
        k = terms[key] * (2 * (-1) ** key.i if key.beta else 1)
        factors = [power(*x) for x in zip(("pi", "c", parameter), key[:3])]
        factors += [power(written_atom(x, variables), n) for x, n in key.coefficient.atoms]
        factors += [power(*x) for x in zip((*axes, u), (*key.orders, key.m))]
        factors += [of_u("exp", key.alpha, u), of_u("sin" if key.i else "cos", key.beta, u)]
        factors += [power(written_atom(x, variables), n) for x, n in key.exponent[-1]]
        product = " * ".join(filter(None, ["" if abs(k) == 1 else exactly(abs(k)), *factors])) or "1"
        text += f" {'-' if k < 0 else '+'} {product}"
    return text.removeprefix(" +").strip() or "0"


def stored_values(problem: Any) -> list[tuple[str, Any]]:
    stored = ({"c": problem["c"]} if "c" in problem else {}) | problem.get("set", {})
    return [(spelled(name), x) for name, x in stored.items()]


def setting(data: Any) -> list[str]:
    """All but the equations, of a certificate whose numbers have all been read."""
    problem = data["problem"]
    axes = zip(problem["q"], problem.get("symmetry", ["even"] * len(problem["q"])))
    return [
        *(
            f"{name} in [{', '.join(x)}]" if isinstance(x, list) else f"{name} = {x}"
            for name, x in stored_values(problem)
        ),
        *(
            f"the background of {name} in {interval(x)}"
            for name, x in zip(names_of(problem), background_box(problem) or [])
        ),
        *(
            f"x{i} {f'of period 2 pi/({q})' if ratio_of(q, True)[0] else 'in ℝ'}, symmetry {word}"
            for i, (q, word) in enumerate(axes, 1)
        ),
        *([] if data["method"] == "spectral" else [f"ν = ({', '.join(data['nu'])})"]),
        *(f"radius.{end} = {data['radius'][end]}" for end in ("min", "max")),
    ]


def described(data: Any, equation: Equation) -> str:
    """Of one self-adjoint equation, before any shift."""
    varying = next((name for name, x in stored_values(data["problem"]) if isinstance(x, list)), "")
    symbol = collected(
        (key._replace(m=0), k * (-1) ** (sum(key.orders) // 2)) for key, k in slope_at_0(equation.terms)
    )
    (u,) = names_of(data["problem"])
    parts = [
        f"𝓛{u} + G({u}) = 0, where 𝓛 has the symbol {written(symbol, varying)}",
        f"G({u}) = {written(equation.nonlinear, varying, [u])}",
    ]
    return "; ".join([*parts, *setting(data)])
