"""What a reader is shown of analytic terms, backgrounds, systems, unknown parameters and folds."""

import json
from pathlib import Path

import numpy as np
import pytest
from samples import run

import bridgewaves as bw
from bridgewaves.archive.findings import staleness
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.report import latex
from bridgewaves.report.notation import equation_as_used
from bridgewaves.report.sentences import equations
from bridgewaves.report.summary import EntryResult, results_table
from bridgewaves.report.theorem import as_latex, as_markdown, as_text

SAMPLES = Path(__file__).parents[1] / "certificate" / "format-4"


def opened(name):
    return bw.load(SAMPLES / f"{name}.json")


def words_of(name):
    return " ".join(as_text(opened(name)).split())


@pytest.mark.parametrize(
    ("equation", "typeset"),
    [
        ("u'' - u + sqrt(1 + u^2) u^(3/2)", r"u'' - u + \sqrt{1 + u^{2}}\, u^{3/2} = 0"),
        ("u_xx + atan(u) - sech(u) tanh(u)", r"u_{xx} + \arctan(u) - \mathrm{sech}(u)\, \tanh(u) = 0"),
        ("u'' = log(2 + u)/(1 + u)^-2 + tan(u)", r"u'' = \log(2 + u)/(1 + u)^{-2} + \tan(u)"),
        ("u'' - u + u^1/2 + 2^u", r"u'' - u + u/2 + 2^{u} = 0"),
    ],
)
def test_any_analytic_term_is_typeset(equation, typeset):
    (display,) = equations(problem := bw.Problem.of(equation=equation, L=[3]))
    assert display.latex == typeset
    assert bw.Problem.of(equation=display.text, L=[3]).nonlinearity == problem.nonlinearity


def test_unknowns_with_long_names_are_typeset():
    problem = bw.Problem.of(equation="u1_xx - phi; phi_xx + u1^2", unknowns=["u1", "phi"], L=[3])
    assert [x.latex for x in equations(problem)] == [r"{u_1}_{xx} - \phi = 0", r"{\phi}_{xx} + u_1^{2} = 0"]
    typeset = [latex.formula(f"u1_{suffix}").strip() for suffix in ("bar", "inf", "dot", "dot_bar")]
    assert typeset == [r"\overline {u_1}", r"{u_1}_\infty", r"\dot {u_1}", r"\overline{\dot {u_1}}"]


@pytest.mark.parametrize(
    ("name", "symbol", "nonlinearity"),
    [("background", "k_1^2", "G(u) = u^2 - 2."), ("dirichlet", "k_1^2 + 1.67", "G(u) = u^3 - 2.67 u.")],
)
def test_the_printed_parts_add_up_to_the_equation_in_u_itself(name, symbol, nonlinearity):
    assert [x.text for x in equation_as_used(opened(name).problem)][1::2] == [symbol, nonlinearity]


@pytest.mark.parametrize("name", ["background", "dirichlet", "system", "speed", "fold", "logarithm"])
def test_every_stated_number_is_shown_and_no_suffix_is_left_untypeset(name):
    wave, words = opened(name), words_of(name)
    data = json.loads((SAMPLES / f"{name}.json").read_bytes())
    claims = data["properties"].values() if len(wave.problem.unknowns) > 1 else [data["properties"]]
    intervals = [*data["problem"].get("background", ()), *data.get("solved", {}).values()]
    intervals += [each[key] for each in claims for key in ("origin", "minimum", "maximum")]
    assert all(number in words for ends in [*intervals, data["radius"].values()] for number in ends)
    for text in (as_latex(wave), as_markdown(wave)):
        assert not any(suffix in text for suffix in ("_bar", "_inf", "_dot"))


def test_the_theorem_says_what_is_special():
    assert "<= v(0) <=" in words_of("system") and "Euclidean" in words_of("system")
    assert "solves the Dirichlet problem on the region where 0 < x_1 < 4" in words_of("dirichlet")
    assert "There is c in [" in words_of("speed") and "c = " not in words_of("speed")
    assert "v is not constant" not in words_of("fold") and "It is a fold in mu" in words_of("fold")


def test_a_figure_shows_each_unknown_in_its_own_units():
    figure = bw.plot(opened("system"))
    sections = {axes.get_ylabel(): axes.lines[0].get_xydata().T for axes in figure.axes[::2]}
    for name, (factor, background) in {"u": (1, 0), "v": (1 / 64, 2)}.items():
        x, y = sections[name]
        assert y == pytest.approx(background + factor * 1.5 / np.cosh(x / 2) ** 2, abs=1e-6)


def test_the_unknowns_of_a_system_are_drawn_on_the_same_axis():
    problem = bw.Problem.of(equation="u'' - u + u^2; v'' - v/4 + u", unknowns=["u", "v"], L="inf")
    figure = bw.plot(bw.prove(problem, guess="1.5*sech(x/2)^2; 4*sech(x/2)"))
    narrow, wide = (axes.get_xlim() for axes in figure.axes[::2])
    assert narrow == wide and wide[1] > 9  # u alone has faded at 6


def test_an_export_has_a_column_for_each_unknown_with_its_background(tmp_path):
    assert run("export", SAMPLES / "system.json", "--grid 21 -o", tmp_path / "u.csv").status == 0
    table = np.genfromtxt(tmp_path / "u.csv", delimiter=",", names=True)
    assert table["v"] == pytest.approx(2 + 1.5 / 64 / np.cosh(table["x1"] / 2) ** 2, abs=1e-6)
    assert "--background 0.0 2.0" in run("export", SAMPLES / "system.json", "-o", tmp_path / "a.npz").out


def test_a_bad_row_of_a_system_is_named(tmp_path):
    (table := tmp_path / "ab.csv").write_text("x,a,b\n0,1,1\n1,n/a,1\n2,0,0\n")
    system = ["--equation", "a'' - a + b^2; b'' - b + a^2", "--unknowns", "a", "b", "--L", "2"]
    result = run("prove", system, "--from", table, "-o", tmp_path / "w.json")
    assert "line 3 must hold a real number under each axis and each unknown" in result.err


def test_an_audit_gives_each_enclosed_parameter():
    stated = json.loads((SAMPLES / "speed.json").read_bytes())["solved"]
    assert (
        json.loads(run("audit --quick --json", SAMPLES / "speed.json").out)["certificates"][0]["solved"]
        == stated
    )
    assert f"c in [{', '.join(stated['c'])}]" in run("audit --quick", SAMPLES / "speed.json").out


SPEED = {
    "equation": "u'' + (c - 1) u' - u + u^2",
    "c": "1.01",
    "solve_for": ["c"],
    "L": ["inf"],
    "guess": "1.5*sech(x/2)^2",
}
RAISED = {"equation": "u'' + 2 - u^2", "L": ["inf"], "guess": "1.4-4*sech(0.8*x)^2"}


def test_a_table_gives_each_enclosed_parameter():
    header, (row,) = results_table([EntryResult(Entry.of(SPEED), opened("speed"))])
    assert dict(zip(header, row))["solved"].startswith("c in [0.9999")


def test_an_entry_fixes_its_background_but_not_the_value_of_an_unknown_parameter():
    assert staleness(Entry.of(SPEED), opened("speed")) is None
    assert staleness(Entry.of(RAISED), opened("background")) is None
    other = Entry.of(RAISED | {"background": ["-1.4"], "guess": "sech(x) - 1.4"})
    assert "but the entry has" in staleness(other, opened("background"))


def test_the_printed_symbol_is_not_said_to_be_that_of_the_bounds_about_a_background():
    words = words_of("background")
    assert "add the slope of G there to the symbol" in words and "The bounds use this" not in words


def test_uniqueness_is_said_of_the_solution_and_then_of_the_speed():
    words = words_of("speed")
    assert "On that slice it is the only" in words and "No other value of c with" in words
