"""`continue --save` and `follow`: the waves of a curve can be proved, also beyond its folds."""

import pickle
import shlex
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from samples import run, sample, written

import bridgewaves as bw
from bridgewaves.inputs.arrays.saved import load_wave


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@cache
def soliton():
    """u = √(2μ) sech(√μ x)."""
    problem = bw.Problem.of(equation="u'' - mu u + u^3", set={"mu": 2}, L="inf")
    return bw.prove(problem, guess="2*sech(1.4*x)")


@pytest.mark.slow
def test_a_saved_wave_needs_nothing_else_and_can_be_followed_further():
    bw.save(soliton(), "s.json")
    assert "the waves in out" in run("continue s.json --to 2.4 -o s.csv --save out").out
    rows = np.genfromtxt("s.csv", delimiter=",", names=True)
    assert {path.name for path in Path("out").iterdir()} == {"end.npz", "step-10.npz"} and len(rows) < 21
    for arguments, mu in (("end.npz", 2.4), ("step-10.npz", rows["mu"][10]), ("end.npz --set mu=2.42", 2.42)):
        assert run(f"prove -o w.json --from out/{arguments}").status == 0
        wave = bw.load("w.json")
        assert wave.problem.unbounded and wave.evaluate([0]) == pytest.approx([(2 * mu) ** 0.5] * 2, abs=1e-5)
    assert "reached mu = 2.41" in run("continue out/end.npz --to 2.41 -o t.csv").out


def test_saving_removes_nothing_and_spares_its_input():
    bw.follow(sample("line"), to=1.301, save="out")
    written(Path("out/fold-7.npz"), "earlier")
    bw.save(sample("line"), "line.json")
    assert "earlier curve: fold-7.npz" in run("continue line.json --to 1.302 -o c.csv --save out").err
    assert Path("out/fold-7.npz").read_text() == "earlier" and load_wave(Path("out/end.npz")).value == 1.302
    assert "could replace the input" in run("continue out/end.npz --to 1.31 -o c.csv --save out").err
    assert "not a folder" in run("continue line.json --to 1.31 -o c.csv --save c.csv").err
    bw.save(sample("line"), "out/step-10.npz")
    assert "is a certificate" in run("continue line.json --to 1.31 -o c.csv --save out").err


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"a": np.zeros(5)}, "are 0"),
        ({"a": np.ones((5, 3))}, "do not fit"),
        ({"problem": '{"equation": "u +"'}, "damaged"),
        ({"problem": '{"equation": "u_xx + u^2", "colour": 1}'}, "damaged"),
        ({"L1": np.array([-1.0])}, "must be positive"),
    ],
)
def test_a_damaged_file_is_refused(change, cause):
    bw.follow(soliton(), to=2, save=".")
    np.savez("bad.npz", **dict(np.load("end.npz")) | change)
    result = run("prove --from bad.npz -o w.json")
    assert result.status == 2 and cause in result.err and "bad.npz" in result.err


def test_a_missing_file_is_named():
    assert "cannot read out/fold-1.npz" in run("prove --from out/fold-1.npz -o w.json").err


def test_a_fold_is_not_taken_for_an_ordinary_wave():
    problem = ["--equation", "u'' + mu u + u^3 - u^5", "--symmetry", "odd", "--guess", "0.7*sin(x)"]
    assert run("prove", problem, "--q 1 --set mu=0.78 --fold mu -o fold.json").status == 0
    for flags in ("--stability", "--set mu=0.775424985507"):
        result = run(f"prove --from fold.json {flags} -o w.json")
        assert result.status == 2 and "set mu to a value beside 0.775425" in result.err
    assert run("prove --from fold.json --stability --set mu=0.776 -o w.json").status == 0


@pytest.mark.slow
def test_a_fold_that_moves_the_background_says_how_to_go_on():
    """The solitons of Lugiato and Lefever end near f = 1.56, and the pump f sets their background."""
    equation = "a'' - 3 a + b + (a^2 + b^2) a; b'' - 3 b - a + (a^2 + b^2) b + f"
    problem = bw.Problem.of(equation=equation, unknowns=["a", "b"], set={"f": 1.6}, L="inf")
    wave = bw.prove(problem, guess="0.19 + 1.1*sech(1.5*x); 0.52 + 1.2*sech(1.5*x)")
    bw.follow(wave, to=1.5, steps=15, save="out")
    result = run("prove --from out/fold-1.npz --set f=1.57 -o w.json")
    assert result.status == 2 and "continue --save, and start from end.npz" in result.err
    assert run("continue out/fold-1.npz --to 1.57 -o c.csv --save beside").status == 0
    assert run("prove --from beside/end.npz -o w.json").status == 0


def test_a_point_is_proved_from_python():
    point = pickle.loads(pickle.dumps(bw.follow(sample("line"), to=1.29))).end
    assert point.problem == bw.Problem.of(c=1.29, q=0.1)
    assert bw.prove(point.problem, source=point).evaluate([0])[0] == pytest.approx(point.origin, abs=1e-7)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"to": 0}, "must be positive"),
        ({"to": 1.2, "vary": "mu"}, "no parameter mu"),
        ({"to": 1.2, "steps": 0}, "steps must be"),
        ({"to": 1.2, "order": 5, "save": "out"}, "leave save out"),
        ({"to": 1.2, "at": 1.25}, "is for c = 1.3"),
    ],
)
def test_what_cannot_be_followed_is_refused(options, cause):
    with pytest.raises(bw.InputError, match=cause):
        bw.follow(sample("line"), **options)


@pytest.mark.parametrize("goal", [-300, -1e6])
def test_a_far_goal_does_not_turn_a_bifurcation_into_a_fold(goal):
    """The wave meets the constant √μ at μ = (π/15)²/2."""
    problem = bw.Problem.of(equation="u'' - mu u + u^3", set={"mu": 0.03}, L=15)
    curve = bw.follow(bw.prove(problem, guess="0.16 + 0.1*cos(pi*x/15)"), to=goal)
    assert "near mu = 0.02193" in curve.ending and "bifurcation" in curve.ending and not curve.folds


@pytest.mark.slow
def test_the_example_of_the_manual_ends_on_the_third_rung():
    page = (Path(__file__).parents[2] / "docs/using/continuation.md").read_text()
    for line in page.split("```sh\n")[1].split("```")[0].replace("\\\n", "").splitlines():
        words = shlex.split(line)[1:]
        assert run(words, "--steps 80" if "continue" in words else "").status == 0
    folds = [load_wave(Path(f"snake/fold-{k}.npz")) for k in (1, 2, 3)]
    assert [round(fold.value, 5) for fold in folds] == [0.18391, 0.21102, 0.18401]
    assert bw.load("fold.json").solved["mu"] == pytest.approx([folds[1].value] * 2, abs=1e-6)
    assert folds[1].size < bw.follow("third-rung.json", to=0.2).end.size < folds[2].size
    assert (
        run("continue pattern.json --to 0.1 --steps 2 -o c.csv --plot c.png --proved fold.json").status == 0
    )
    assert (
        "is no fold in mu"
        in run("continue fold.json --to 0.21 -o c.csv --plot c.png --proved pattern.json").err
    )


@pytest.mark.slow
def test_a_system_is_followed_saved_exported_and_read_back():
    """u = μ + √(2μ) sech(√μ x) and v = 3 (u − μ)."""
    equation = "u'' - mu (u - mu) + (u - mu)^2 v/3; v'' - 3 mu (u - mu) - v + 3 (u - mu) + v^3/9"
    problem = ["--equation", equation, "--unknowns", "u", "v", "--L", "inf", "--set", "mu=1"]
    assert run("prove", problem, "--guess", ["1 + 1.3 sech(x); 4 sech(x)"], "-o a.json").status == 0
    assert run("continue a.json --to 1.02 -o c.csv --save out").status == 0
    assert Path("c.csv").read_text().startswith("mu,norm,origin_u,origin_v\n")
    assert run("prove --from out/end.npz -o b.json").status == 0
    assert bw.load("b.json").evaluate([0])[0] == pytest.approx([1.02 + 2.04**0.5, 3 * 2.04**0.5], abs=1e-4)
    assert run("export a.json -o u.csv --grid 300").status == run("export a.json -o a.npz").status == 0
    assert "give that with background" in run("prove", problem, "--from a.npz -o c.json").err
    assert run("prove --from a.json --L 12 -o circle.json").status == 0
    for start in ("u.csv", "a.npz --background 1 0", "circle.json"):
        assert run("prove", problem, f"--from {start} -o c.json").status == 0
        assert bw.load("c.json").evaluate([0])[0] == pytest.approx([1 + 2**0.5, 3 * 2**0.5], abs=1e-4)
    assert "one equation" in run("simulate a.json").err
