"""Every command on every kind of certificate. A new kind is one line of KINDS."""

import json
import shlex
from dataclasses import dataclass
from functools import cache

import numpy as np
import pytest
from samples import run

import bridgewaves as bw
from bridgewaves.numerics.series import Series
from bridgewaves.site.pages import wave_page
from bridgewaves.site.waves import read_waves

pytestmark = pytest.mark.slow


@dataclass(frozen=True)
class Kind:
    """The options of `prove`; a value of the parameter nearby; and the words with which `simulate` refuses, if so."""

    options: str
    near: str | None
    unsimulated: str = ""


SOLITON = "--equation 'D1^2 u - mu u + u^3' --L inf --guess 1.4*sech(x)"
RAISED = "--equation 'D1^2 u + mu - u^2' --L inf --guess 1.4-4*sech(0.8*x)^2"
CELL = "--equation 'D1^2 u + mu u - u^3' --L 4"
COUPLED = "--equation 'D1^2 u - mu u + 64 u (v - 2); D1^2 v - (v - 2) + u^2/64' --unknowns u v"
KINDS = {
    "periodic": Kind("--c 1.3 --q 0.1 --family one-peak", "c=1.28"),
    "series": Kind("--c 1.39 --q 0.1 --family one-peak --method series", "c=1.385"),
    "torus": Kind("--c 1.3 --L 15 10 --family one-peak --radius 1e-5", "c=1.29"),
    "no-parameter": Kind("--equation 'D1^2 u + sin(u)' --q 0.8 --guess cos(0.8*x)", None, "--flow"),
    "periodic-branch": Kind("--c-range 1.29 1.3 --q 0.1 --family one-peak", "c=1.28"),
    "solitary": Kind("--c 1.3 --L inf --family one-peak --stability", "c=1.28"),
    "strip": Kind("--c 1.2 --L inf 8 --family one-peak --radius 1e-4", "c=1.19"),
    "solitary-branch": Kind(f"{SOLITON} --set mu=1:1.02", "mu=1.1", "--flow"),
    "flow": Kind(f"{SOLITON} --set mu=1 --flow nls", "mu=0.9"),
    "odd": Kind(
        "--equation 'D1^4 u + c^2 D1^2 u + u - u^3' --c 1.3 --L inf --symmetry odd --guess sin(x)*sech(x/4)",
        "c=1.29",
        "--flow",
    ),
    "uneven": Kind("--c 1.3 --L inf --symmetry none --peaks -7 0 10.2", "c=1.29"),
    "analytic": Kind(
        "--equation 'D1^2 v - v + v^3/(1 + mu v^2)' --unknowns v --set mu=0.3 --L inf --guess 2*sech(x) "
        "--flow kdv",
        "mu=0.32",
    ),
    "analytic-periodic": Kind(
        "--equation 'D1^2 u + mu u log(u)' --set mu=1 --L 4 --guess 1+0.9*cos(pi*x/4)", "mu=1.05", "--flow"
    ),
    "background": Kind(f"{RAISED} --set mu=2 --flow kdv", "mu=2.1"),
    "background-branch": Kind(
        "--equation 'mu D1^2 u + 2 - u^2' --set mu=1:1.02 --L inf --guess 1.4-4*sech(0.8*x)^2",
        "mu=1.1",
        "--flow",
    ),
    "odd-background": Kind(
        "--equation 'D1^4 u + c^2 D1^2 u + (u - 1) - (u - 1)^3' --c 1.3 --L inf --symmetry odd --background 1 "
        "--guess 1+sin(x)*sech(x/4)",
        "c=1.29",
        "--flow",
    ),
    "dirichlet": Kind(f"{CELL} --set mu=1 --symmetry odd --guess 0.7*sin(pi*x/4) --flow gradient", "mu=1.1"),
    "shifted-branch": Kind(f"{CELL} --set mu=1:1.05 --guess 0.7*cos(pi*x/4) --flow gradient", "mu=1.1"),
    "system": Kind(
        f"{COUPLED} --set mu=1 --L inf --guess '1.5*sech(x/2)^2; 2+0.02*sech(x/2)^2'", "mu=1.1", "system"
    ),
    "system-torus": Kind(
        "--equation 'Laplacian u - mu u + u v; Laplacian v - v + u^2' --unknowns u v --set mu=1 --L 4 3 "
        "--guess '2.4*sech(0.7*r)^2; 2.4*sech(0.7*r)^2' --radius 1e-5",
        "mu=1.02",
        "system",
    ),
    "speed": Kind(
        "--equation 'D1^2 u + (c - mu) D1 u - u + u^2' --c 1.01 --set mu=1 --solve-for c --L inf "
        "--guess 1.5*sech(x/2)^2",
        "mu=1.1",
        "even derivatives",
    ),
    "fold": Kind(
        "--equation '(1 + D1^2)^2 u + mu u - 1.6 u^2 + u^3' --set mu=0.207 --fold mu --L inf "
        "--guess '1.2*cos(x)*(1 - tanh(r - 9))/2'",
        None,
        "fold",
    ),
}
CLOSE = 1e-3


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    @cache
    def prove(name):
        path = tmp_path_factory.mktemp(name) / "wave.json"
        succeeds("prove", shlex.split(KINDS[name].options), "-o", path)
        return path

    return prove


@dataclass(frozen=True)
class Case:
    kind: Kind
    path: object
    certificate: bw.Certificate

    @property
    def at(self):
        """On a branch, the value at which commands look: its lower end."""
        problem = self.certificate.problem
        return str(problem.values[0]) if problem.is_branch else None

    @property
    def value(self):
        return self.certificate.problem.values[0]

    @property
    def where(self):
        return ["--at", self.at] if self.at else []

    @property
    def wave(self):
        return Series.stored(self.certificate, self.at)


@pytest.fixture(params=KINDS)
def case(request, proved, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Case(KINDS[request.param], proved(request.param), bw.load(proved(request.param)))


def succeeds(*words):
    result = run(*words)
    assert result.status == 0, result.err
    assert "warning" not in result.err
    return result.out


def test_audit(case):
    assert "Accepted 1 of 1" in succeeds("audit", case.path)
    assert json.loads(succeeds("audit --quick --json", case.path))["accepted"]


def test_show(case):
    assert "Theorem" in succeeds("show", case.path)
    assert r"\begin{theorem}" in succeeds("show --latex", case.path)


def test_plot(case, tmp_path):
    succeeds("plot", case.path, "-o wave.png")
    assert (tmp_path / "wave.png").read_bytes().startswith(b"\x89PNG")


def test_simulate(case, tmp_path):
    result = run("simulate", case.path, case.where, "--time 0.1 --frames 2 -o wave.gif")
    if case.kind.unsimulated:
        assert result.status == 2 and case.kind.unsimulated in result.err
    else:
        assert result.status == 0 and (tmp_path / "wave.gif").read_bytes().startswith(b"GIF"), result.err


@pytest.mark.parametrize("is_grid", [False, True], ids=["coefficients", "grid"])
def test_an_export_leads_back_to_the_wave(case, is_grid):
    wave, problem = case.wave, case.certificate.problem
    points = ["--grid", *(str(2 * size + 1) for size in wave.shape)] if is_grid else []
    succeeds("export", case.path, case.where, points, "-o wave.mat")
    window = (
        {"truncation": {"window": list(map(str, case.certificate.window(case.at)))}}
        if problem.unbounded
        else {}
    )
    if problem.fold:  # without its extended system, Newton's method is singular there
        found = bw.prove(problem.base, fold=problem.fold, source="wave.mat", **window).coefficients()
    else:
        found = bw.find(problem.at(case.value) if case.at else problem, source="wave.mat", **window)
    expected = case.certificate.coefficients(case.at)
    common = tuple(slice(min(sizes)) for sizes in zip(found.shape, expected.shape, strict=True))
    assert found[common] == pytest.approx(expected[common], abs=CLOSE)


def test_a_certificate_leads_back_to_its_wave(case):
    succeeds("prove --from", case.path, "--radius 1e-4 -o again.json")
    again, origin = bw.load("again.json"), [0] * case.certificate.problem.dimension
    assert again.evaluate(origin, case.at)[0] == pytest.approx(
        case.certificate.evaluate(origin, case.at)[0], abs=CLOSE
    )
    assert (again.problem.fold, again.solved.keys()) == (
        case.certificate.problem.fold,
        case.certificate.solved.keys(),
    )


def test_the_page_of_a_certificate_has_its_theorem(case):
    page = wave_page(*read_waves([case.path], None))
    assert (
        "has a smooth solution" in page and "_bar" not in page and "_inf" not in page and "_dot" not in page
    )


def test_continue_ends_at_the_wave_that_prove_reaches(case):
    if case.certificate.problem.fold:
        assert "wrote curve.csv" in succeeds("continue", case.path, "--to 0.2 --steps 3 -o curve.csv")
        return
    if not case.kind.near:
        assert "no parameter" in run("continue", case.path, "--to 1 -o curve.csv").err
        return
    name, value = case.kind.near.split("=")
    assert f"reached {case.kind.near.replace('=', ' = ')}" in succeeds(
        "continue", case.path, "--to", value, "-o curve.csv"
    )
    succeeds(
        "prove --from",
        case.path,
        f"--c {value}" if name == "c" else f"--set {case.kind.near}",
        "--radius 1e-4 -o next.json",
    )
    last, there = (
        np.genfromtxt("curve.csv", delimiter=",", names=True)[-1],
        Series.stored(bw.load("next.json")),
    )
    assert last[name] == float(value)
    origins = [last[key] for key in last.dtype.names if key.startswith("origin")]
    assert origins == pytest.approx(
        [there.unknown(j).origin for j in range(len(there.components))], abs=CLOSE
    )
    assert last["norm"] == pytest.approx(there.in_users_units().norm, rel=0.02)
