"""The words of format 4, for theorems that are made up. Released files fix this wording, letter for letter."""

from fractions import Fraction

import pytest

import bridgewaves as bw
from bridgewaves.certificate.statement import statement
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.certificate.unknowns import solved_parameters
from bridgewaves.problem.exact import Frequency
from bridgewaves.report import sentences
from bridgewaves.report.passages import Paragraph

ONE = Fraction(1)


def theorem_of(problem):
    window = tuple(q.dual() if q.ratio else Frequency.parse("20") for q in problem.q)
    solved = solved_parameters(problem, Fraction("1e-8"))
    return Theorem(problem, Fraction("1e-7"), Fraction("0.01"), windows=(window,), solved=solved)


def for_a_reader(theorem):
    return " ".join(x.text for x in sentences.existence(theorem))


SYSTEM = {"equation": "u'' - mu u + mu + v^2; v'' - v = (1 - u) v", "unknowns": ["u", "v"], "set": {"mu": 2}}
BOX = [("0.99", "1.01"), ("-0.01", "0.01")]


def test_a_system_on_a_background():
    problem = bw.Problem.of(**SYSTEM, L=["inf"], background=BOX).normalized(scales=[ONE, ONE / 4])
    assert statement(theorem_of(problem), 4) == (
        "For mu = 2, the system \"u'' - mu u + mu + v^2 = 0; v'' - v = (1 - u) v\" has a non-constant smooth "
        "solution (u, v) on R for which (u - u_inf, v - v_inf) is even in each variable x_i, tends to 0 at infinity "
        "and is square-integrable, such that sup|(u - u_bar, 4 (v - v_bar))| <= 1e-7. Here (u_bar - u_inf, "
        "v_bar - v_inf) is the cosine series with the stored coefficients on the window |x_i| <= (20), and 0 "
        "outside. The norm of a vector is the Euclidean one. "
        "The background (u_inf, v_inf) is the only constant solution in [0.99, 1.01] x [-0.01, 0.01]. "
        "No other solution for which (u - u_inf, v - v_inf) is even and square-integrable has "
        "sup|(u - u_bar, 4 (v - v_bar))| <= 0.01."
    )
    assert "background is even and square-integrable, and for which" in for_a_reader(theorem_of(problem))


def pulse(fold=None):
    problem = bw.Problem.of(
        equation="u'' + c u' - mu u + u^2 - w; c w' + u - w", unknowns="u w", c=0.5, set={"mu": -1}, L=["inf"]
    )
    return problem.solving(["c"], fold)


def test_an_unknown_speed():
    theorem = theorem_of(pulse().normalized(scales=[ONE, ONE / 4], parameter_scales=[ONE / 8]))
    assert statement(theorem, 4) == (
        "For mu = -1, there is c in [0.49999999875, 0.50000000125] for which the system \"u'' + c u' - mu u + u^2 "
        "- w = 0; c w' + u - w = 0\" has a non-constant smooth solution (u, w) on R that tends to 0 at infinity and "
        "is square-integrable, such that sup|(u - u_bar, 4 (w - w_bar))| <= 1e-7. Here (u_bar, w_bar) is the "
        "trigonometric series with the stored coefficients on the window |x_i| <= (20), and 0 outside. "
        "The norm of a vector is the Euclidean one. The solution "
        "lies on the slice where the integral of u D1 u_bar + 16 w D1 w_bar over the window is 0, which fixes its "
        "translation. No other pair of c and a square-integrable solution on that slice has "
        "sup|(u - u_bar, 4 (w - w_bar))| <= 0.01 and |8 (c - 0.5)| <= 0.01."
    )
    assert "<= 0.01$. No other value of $c$ with $|8 (c - 0.5)| <= 0.01$ has" in for_a_reader(theorem)


def test_a_fold_claims_no_uniqueness_of_its_wave_and_no_side():
    problem = bw.Problem.of(equation="u'' - u + mu u^2 - u^3", set={"mu": -3}, L=[4]).solving(fold="mu")
    theorem = theorem_of(problem.normalized(scales=[ONE, 2 * ONE], parameter_scales=[ONE / 8]))
    assert statement(theorem, 4) == (
        "There is mu in [-3.00000000125, -2.99999999875] for which the equation \"u'' - u + mu u^2 - u^3 = 0\" has a "
        "non-constant smooth solution u on (R mod 2*(4)) that is even in each variable x_i and is square-integrable, "
        "such that sup|u - u_bar| <= 1e-7. Here u_bar is the cosine series with the stored coefficients. The norm "
        "of a vector is the Euclidean one. It is a fold in mu: the solutions (u, mu) of this class that are near it "
        "in the sup norm form one curve that turns quadratically in mu there. Neither the side on which it lies nor "
        "the size of that neighbourhood is claimed. Among the square-integrable functions with the same symmetry, "
        "the kernel of the linearization in u is spanned by u_dot, normalized so that the integral of 0.25 "
        "u_dot_bar (u_dot - u_dot_bar) over the domain is 0. Here u_dot_bar is the further stored series. No other "
        "solution (u, mu) of this class, with an element of its kernel that is so normalized, has "
        "sup|(u - u_bar, 0.5 (u_dot - u_dot_bar))| <= 0.01 and |8 (mu + 3)| <= 0.01."
    )
    assert "fold in $mu$" in for_a_reader(theorem) and "the only" not in for_a_reader(theorem)


def test_a_fold_of_a_travelling_wave_is_on_its_slice():
    problem = bw.Problem.of(equation="u'' + c u' - u + mu u^2", c=0.5, set={"mu": 1}, L=["inf"]).solving(
        ["c"], "mu"
    )
    words = statement(theorem_of(problem), 4)
    assert words.startswith(
        "There are c in [0.49999999, 0.50000001] and mu in [0.99999999, 1.00000001] for which"
    )
    assert "the solutions (u, c, mu) of this class on that slice that" in words
    assert (
        "symmetry on that slice, the kernel of the linearization in (u, c) is spanned by (u_dot, c_dot)"
        in words
    )
    assert "further stored series on the window, and 0 outside." in words
    assert words.endswith("and |(c - 0.5, c_dot - 0, mu - 1)| <= 0.01.")


def test_a_background_is_isolated_at_one_value_of_a_parameter_that_varies():
    problem = bw.Problem.of(equation="mu u'' + u - u^2", set={"mu": (1, 2)}, L=["inf"], background=BOX[:1])
    assert "in [0.99, 1.01] when mu = 1, and does not depend on mu." in statement(theorem_of(problem), 4)


@pytest.mark.parametrize(
    ("equation", "L", "symmetry", "name", "region"),
    [
        ("Laplacian u + u^3", [1, 2], "odd odd", "Dirichlet", "0 < x1 < 1 and 0 < x2 < 2"),
        ("Laplacian^2 u + u - u^3", ["inf", 2], "odd even", "Navier", "0 < x1"),
        ("D1^4 u - D2^2 u + u - u^3", [1, 2], "even odd", "Dirichlet", "0 < x2 < 2"),
        ("D1^4 u - D2^2 u + u - u^3", [1, 2], "odd odd", "Navier", "0 < x1 < 1 and 0 < x2 < 2"),
    ],
)
def test_an_odd_wave_solves_a_boundary_value_problem(equation, L, symmetry, name, region):
    theorem = theorem_of(bw.Problem.of(equation=equation, L=L, symmetry=symmetry))
    derivatives = " with its normal derivatives of even order" if name == "Navier" else ""
    assert statement(theorem, 4) == (
        f"{statement(theorem, 3)} Since u is odd, it also solves the {name} problem on the region where {region}: "
        f"it vanishes on the boundary{derivatives}. All other claims are about the whole domain."
    )
    assert isinstance(words := sentences.boundary_problem(theorem), Paragraph) and name in words.text


def test_what_is_odd_on_a_background_is_the_difference_from_it():
    problem = bw.Problem.of(
        equation="D1^4 u + D1^2 u + (u - 1) - (u - 1)^3", L=["inf"], symmetry="odd", background=BOX[:1]
    )
    words = statement(theorem_of(problem), 4)
    assert "No other solution for which u - u_inf has this symmetry and is square-integrable has" in words
    assert (
        "Since u - u_inf is odd, u also solves" in words and ": u - u_inf vanishes on the boundary" in words
    )


def test_an_exponent_that_reads_like_a_root_is_left_out_from_format_4_on():
    theorem = theorem_of(bw.Problem.of(equation="u'' - u + u^1/2 + u^3", L=["inf"]))
    assert "u^1/2" in statement(theorem, 3) and "- u + u/2 + u^3" in statement(theorem, 4)
    assert "- u + u/2 + u^3" in for_a_reader(theorem)
