"""Systems: how they are read, their normal form against SymPy's, and their class."""

import random
from contextlib import suppress
from fractions import Fraction

import pytest
import sympy as sp
from equations import function, parse
from symbolic import AXES, meaning, number

from bridgewaves.balls.basis import EVEN, NONE
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError

F = Fraction
x, y = AXES[:2]
c, mu = sp.symbols("c mu")
START = {c: sp.Rational(3, 2), mu: sp.Rational(-2, 5)}
NAMES = [("u", "v"), ("v", "u"), ("u1", "u", "u_2"), ("phi", "w", "w1")]


def linear(rng, unknowns):
    """A random linear function of the unknowns, plus a constant: its text and its meaning."""
    (a, f), (b, g) = rng.choices(list(unknowns.items()), k=2)
    return rng.choice([(a, f), (f"({a} - c {b})", f - c * g), (f"(2 + {a}/3 + {b})", 2 + f / 3 + g)])


def term(rng, unknowns):
    """A random term of at most second order: its text and its meaning. Some are outside the class."""
    (a, f), (b, g), (name, u) = (
        linear(rng, unknowns),
        linear(rng, unknowns),
        rng.choice(list(unknowns.items())),
    )
    spelled = name.replace("phi", "φ")
    return rng.choice(
        [
            (f"mu {spelled}_xx", mu * u.diff(x, 2)),
            (f"{name}_{{xy}}/7", u.diff(x, y) / 7),
            (f"D1 {a}", f.diff(x)),
            (f"c D2 mu {a}", c * mu * f.diff(y)),
            (f"(Δ - mu + {b} * {b}) * {a}", f.diff(x, 2) + f.diff(y, 2) + (g * g - mu) * f),
            (f"(1 - D1)^2 * {a}", f - 2 * f.diff(x) + f.diff(x, 2)),
            (f"{a} {b} {spelled}", f * g * u),
            (f"mu * {a}/(c + {b}^2)", mu * f / (c + g**2)),
            (f"tanh({a}) exp(mu * {b})", sp.tanh(f) * sp.exp(mu * g)),
            (f"(2 + sin({a}))^c", (2 + sp.sin(f)) ** c),
            rng.choice([(f"{b} * D1 {a}", g * f.diff(x)), (f"D2 ({a} * {b})", (f * g).diff(y))]),
        ]
    )


def random_system(rng):
    """The text of a system in which each unknown leads its equation, its unknowns, and its left sides."""
    unknowns = {name: sp.Function(name)(x, y) for name in rng.choice(NAMES)}
    texts, sides = [], []
    for name, u in unknowns.items():
        (a, f), (b, g), sign = term(rng, unknowns), term(rng, unknowns), rng.choice([1, -1])
        texts.append(f"{sign} (D1^4 + D2^4) {name} + {a} + c mu {name}^2 = {b}")
        sides.append(sign * (u.diff(x, 4) + u.diff(y, 4)) + f + c * mu * u**2 - g)
    return "; ".join(texts), unknowns, sides


def as_symbols(sides, functions):
    """Give each derivative of each function a symbol of its own, named by its number and its orders."""
    jet = {u: sp.Symbol(f"w{j}") for j, u in enumerate(functions)}
    for d in set().union(*(side.atoms(sp.Derivative) for side in sides)):
        jet[d] = derivative_symbol(functions.index(d.expr), (d.variables.count(x), d.variables.count(y)))
    return [side.xreplace(jet) for side in sides]


def derivative_symbol(j, alpha):
    return sp.Symbol(f"w{j}_{alpha[0]}{alpha[1]}" if any(alpha) else f"w{j}")


@pytest.mark.parametrize("seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in range(1, 3))])
def test_a_random_system_is_refused_or_has_the_normal_form_that_its_text_says(seed):
    rng, accepted = random.Random(seed), 0
    for _ in range(30 if seed else 6):
        text, unknowns, sides = random_system(rng)
        solve_for, fold = rng.choice([((), None), (("mu", "c"), None), ((), "mu"), (("c",), "mu")])
        with suppress(InputError):
            problem = Problem.of(equation=text, unknowns=list(unknowns), c=1.5, set={"mu": -0.4}, q=[1, 1])
            problem = problem.solving(solve_for, fold)
            compare_with_sympy(rng, problem, list(unknowns.values()), sides)
            accepted += 1
    assert accepted > 2


def compare_with_sympy(rng, problem, functions, sides):
    """Choose scales and a shift, and compare 𝓛(π)w + G(w; π) with the scaled equations at a random point."""
    numbers = [sp.Symbol(name) for name in problem.solve_for]
    if problem.fold:
        psi, kernel = (
            [sp.Symbol("psi") for _ in numbers],
            [sp.Function(f"k{u.name}")(x, y) for u in functions],
        )
        e = sp.Symbol("e")
        moved = {old: old + e * step for old, step in zip(functions + numbers, kernel + psi)}
        sides = sides + [side.xreplace(moved).doit().diff(e).subs(e, 0) for side in sides]
        functions, numbers = functions + kernel, numbers + psi + [mu]
        problem = problem.with_values({"d[c]": F(5, 7)} if psi else {})
    m, k = len(functions), len(numbers)
    s, rows, t = ([F(2) ** rng.randrange(-2, 3) for _ in range(n)] for n in (m, m, k))
    shift = rng.choice([(), [[rng.randrange(-3, 4) for _ in range(m)] for _ in range(m)]])
    problem = problem.normalized(scales=s, equation_scales=rows, parameter_scales=t, shift=shift)
    w = sp.symbols(f"w:{m + k}")
    ours = [meaning(G.expression) for G in problem.nonlinearities]
    for (j, column, alpha), coefficient in problem.operator.terms.items():
        ours[j] += meaning(coefficient.expression).xreplace(dict(zip(w, w[m:]))) * derivative_symbol(
            column, alpha
        )
    jet = [(j, (a, b)) for j in range(m) for a in range(5) for b in range(5)]
    point = {
        z: sp.Float(rng.uniform(-0.2, 0.2), 30) for z in [*(derivative_symbol(*each) for each in jet), *w[m:]]
    }
    start = START | {sp.Symbol("psi"): sp.Rational(5, 7)}
    unscaled = {derivative_symbol(j, a): number(s[j]) * point[derivative_symbol(j, a)] for j, a in jet}
    unscaled |= start | {p: start[p] + number(scale) * point[pi] for p, scale, pi in zip(numbers, t, w[m:])}
    for j, side in enumerate(as_symbols(sides, functions)):
        sign = sp.sign(side.diff(derivative_symbol(j, (4, 0))))
        difference = ours[j].xreplace(point) - sign * number(rows[j]) * side.xreplace(unscaled)
        assert abs(difference.evalf(30)) < 1e-20, (problem, j)


def system(equation, unknowns="u v", d=1, **others):
    return Problem.of(equation=equation, unknowns=unknowns, q=[1] * d, **others)


PULSE = "u'' + c u' + u (u - 0.1) (1 - u) - v; c v' + (u - 5 v)/100"


def test_the_symbol_of_a_pulse_whose_speed_is_unknown():
    problem = system(PULSE, c=0.5).solving(["c"]).normalized(scales=[1, F(1, 4)], parameter_scales=[F(1, 8)])
    operator = problem.operator
    assert (problem.symmetry, problem.signs, problem.highest_orders) == ((NONE,), (-1, 1), (2,))
    assert (operator.orders, operator.growth, operator.size) == (((2,), (1,)), (1, F(1, 8)), 2)
    assert operator.at_centre == {
        **{(0, 0, (0,)): F(1, 10), (0, 0, (1,)): F(-1, 2), (0, 0, (2,)): -1, (0, 1, (0,)): F(1, 4)},
        **{(1, 0, (0,)): F(1, 100), (1, 1, (0,)): F(-1, 80), (1, 1, (1,)): F(1, 8)},
    }
    assert operator.partial(0) == {(0, 0, (1,)): function("-1/8"), (1, 1, (1,)): function("1/32")}
    assert problem.nonlinearities == (function("u^3 - 1.1 u^2"), function("0")) and problem.is_flat_at_zero
    assert "c near 0.5" in str(problem) and problem.normalized(
        scales=[1, 1], parameter_scales=()
    ) == problem.solving("c")


def test_the_growth_of_each_equation_on_a_plane():
    problem = system("(D1^4 - D1^2 D2^2 + D2^4) u + v_xxy; 3 v_xxxx - v_yy/sqrt(2) + u_x + u^2", d=2)
    assert problem.operator.orders == ((4, 4), (4, 2)) and problem.symmetry == (NONE, NONE)
    assert 0 < problem.operator.growth[0] <= 0.75 and 0.707 < problem.operator.growth[1] < 0.7072
    assert system("Δu + v_y + u^2; Δv + u", d=2).symmetry == (EVEN, NONE)
    assert system("u''' + v; -v''' + u^2").signs == (-1, 1)


def test_a_coefficient_keeps_the_domain_of_its_parameter():
    problem = system("sqrt(mu) u'' + log(1 + u)", "u", set={"mu": 4}).solving(fold="mu")
    assert len(problem.operator.terms[0, 0, (2,)].domain) == 1 and len(problem.nonlinearities[1].domain) == 2
    with pytest.raises(InputError, match="at the values of its parameters, the equation needs mu > 0"):
        problem.with_values({"mu": F(-1)})
    assert problem.base == system(problem.equation, "u", set={"mu": 4}) and "fold in mu" in str(problem)


@pytest.mark.parametrize(
    ("equation", "others", "cause"),
    [
        ("v'' + u^2; u'' + v", {}, "equation 1 has no derivative of u along x1"),
        ("u'' + v; v - u^2", {}, "equation 2 has no derivative of v.*eliminate"),
        ("Δu + v^2; v_xx + u", {"d": 2}, "no derivative of v along x2"),
        ("u_x + u_y + v^2; Δv + u", {"d": 2}, "odd order along some axis"),
        ("Δu + v^2; Δv + v_xy", {"d": 2}, "highest derivatives of v have an odd order"),
        ("Δu + v^2; v_xx - v_yy", {"d": 2}, "every direction"),
        ("Δu + u_xxyy + v^2; Δv", {"d": 2}, r"D1\^2 D2\^2 u is of higher order"),
        ("u'' + v'' + u^2; v'' + u", {}, "subtract a multiple of equation 2"),
        ("u'' + u^2; v'' + u''''", {}, r"in equation 2, the term D1\^4 u must be of lower order"),
        ("u'' + v; v'' + u", {}, "linear"),
        ("u'' + (c - 1) v^2; v'' + u", {"c": 1}, "linear"),
        ("u'' + uv; v''", {}, "write u v"),
        ("u'' + v(u); v''", {}, "value of a function"),
        ("u'' + c(v) u; v''", {"c": 1}, "value of a function"),
        ("u'' + v^2; w''", {}, "w seems to be a further unknown"),
        ("u'' + v^2; v''; ", {}, "is empty"),
        ("u'' + v^2", {}, "the equations number 1, and the unknowns 2"),
        ("suspension-bridge", {"unknowns": "v", "c": 1}, "give the equation too"),
        ("u'' + v'; v'' + u^2", {"symmetry": "even"}, "give that axis the symmetry none"),
        ("u'' + v^3; v'' + u^2", {"symmetry": "odd"}, "odd in u"),
        ("u'' + v^2; v'' + u^3", {"symmetry": "odd"}, "odd in u"),
        ("u'' + v^2; v'' + c u", {"c": (1, 2)}, "a range is proved only for one equation"),
        ("u'' + v^2; v'' + u", {"set": {"v": 1}}, "cannot be set as a parameter"),
        ("u'' + u^2; u''", {"unknowns": "u u"}, "named twice"),
        ("u'' + x^2; x''", {"unknowns": "u x"}, "cannot name an unknown"),
        ("u'' + u^2", {"unknowns": []}, "not 0"),
        ("u'' + u^2", {"unknowns": [f"u{j}" for j in range(9)]}, "not 9"),
    ],
)
def test_a_system_outside_the_class_is_told_what_to_write(equation, others, cause):
    with pytest.raises(InputError, match=cause):
        system(equation, **others)


@pytest.mark.parametrize("equation", ["Laplacian u - u^3 = v; Laplacian v + u", "u' = v; v' + u v"])
def test_the_systems_that_a_refusal_advises_are_in_the_class(equation):
    with pytest.raises(InputError) as refusal:
        parse("u u'")
    assert equation in str(refusal.value) and system(equation).components == 2


def test_eight_unknowns_are_read():
    names = [f"u{j}" for j in range(8)]
    problem = system([f"{u}'' - {u} + {v}^2" for u, v in zip(names, names[1:] + names[:1])], names)
    assert [G.variables for G in problem.nonlinearities] == [{(j + 1) % 8} for j in range(8)]


@pytest.mark.parametrize(
    ("equation", "solve_for", "fold", "cause"),
    [
        ("u'' + mu u'''' + c u^2", ["mu"], None, "higher order"),
        ("u'' + mu u + u^2 + c - c", ["c"], None, "c cancels"),
        ("u'' + mu u + c u^2", ["c", "c"], None, "twice"),
        ("u'' + mu u + c u^2", ["c", "nu"], None, "nu is to be solved for"),
        ("u'' + mu u + c u^2", [], "nu", "nu is to be solved for"),
        ("c u'' + mu u + u^2", ["c"], "mu", "divide equation 1"),
    ],
)
def test_a_parameter_that_cannot_be_solved_for(equation, solve_for, fold, cause):
    with pytest.raises(InputError, match=cause):
        system(equation, "u", c=1, set={"mu": 0}).solving(solve_for, fold)


def test_an_unknown_parameter_may_multiply_a_leading_term_that_vanishes_at_its_start():
    problem = system("u'' + mu v'' + v^2; v'' + u", set={"mu": 0}).solving(["mu"])
    assert (0, 1, (2,)) in problem.operator.terms.keys() - problem.operator.at_centre.keys()
    with pytest.raises(InputError, match="only for one equation"):
        _ = problem.symbol
    with pytest.raises(InputError, match="only for one equation"):
        _ = problem.nonlinearity


@pytest.mark.parametrize(
    ("choice", "cause"),
    [
        *(({"scales": [1, x]}, "power of two") for x in (3, F(3, 2), F(2, 3), 0, -2, 2**65, F(1, 2**65))),
        ({"equation_scales": [3, 1]}, "power of two"),
        ({"parameter_scales": [3]}, "power of two"),
        ({"scales": [2]}, "must be 2 for the unknowns"),
        ({"equation_scales": [2, 2, 2]}, "must be 2"),
        ({"parameter_scales": [2]}, "0 for the parameters"),
        ({"shift": [[1, 0], [1]]}, "2 rows"),
    ],
)
def test_scales_and_shifts_that_do_not_fit_are_refused(choice, cause):
    with pytest.raises(InputError, match=cause):
        system(PULSE, c=1).normalized(**choice)


def test_one_equation_keeps_its_scales_and_a_line_its_linear_part():
    for choice in ({"scales": [2]}, {"equation_scales": [2]}):
        with pytest.raises(InputError, match="keeps the scales 1"):
            system("u'' + u^2", "u").normalized(**choice)
    with pytest.raises(InputError, match="a shift is for a torus"):
        Problem.of(equation="u'' + u^2", L=["inf"]).normalized(shift=[[1]])


def test_a_shift_moves_a_linear_term_and_keeps_one_nonlinearity_along_a_range():
    branch = system("u'' + mu^2 u - u^3", "u", set={"mu": (1, 3)}).normalized(shift=[[5]])
    assert [dict(symbol.terms)[(0,)] for symbol in branch.symbols] == [5, -3]
    inner = branch.at(F(2))
    assert inner.nonlinearity == branch.nonlinearity == function("u^3 - 6 u") and inner.shift == ((2,),)
    assert inner.at(F(1), F(3)) == branch and not branch.is_flat_at_zero


def test_where_zero_is_outside_the_domain_the_linear_part_is_that_which_is_written():
    problem = system("u'' - mu u + u log(u) + u^(3/2) + 1", "u", set={"mu": (1, 2)})
    assert [dict(symbol.terms)[(0,)] for symbol in problem.symbols] == [1, 2]
    assert problem.nonlinearity == function("-u log(u) - u^(3/2) - 1") and not problem.is_flat_at_zero
