import doctest
import inspect
import re
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from flint import acb, arb, ctx
from samples import PENDULUM, document, run, sample, written

import bridgewaves as bw
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.keys import Fixed
from bridgewaves.inputs.entries.reading import read_entries

DOCS = Path(__file__).parent.parent / "docs" / "using"
LINE = bw.Problem.of(c=1.3, q=0.1)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def examples(page, language):
    return re.findall(f"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)


def test_the_examples_of_the_api(capsys):
    exec("\n".join(examples("api.md", "python")), {})
    statement, failure = capsys.readouterr().out.splitlines()
    assert statement.startswith("For c = 1.3") and "a larger gal" in failure
    assert Path("wave.png").read_bytes().startswith(b"\x89PNG")


def test_the_page_lists_the_public_names():
    names = re.findall(r"^\| `([\w.]+)", (DOCS / "api.md").read_text(), re.MULTILINE)
    owners = {"Problem": LINE, "Certificate": sample("line"), "verdict": bw.audit(sample("line"), quick=True)}
    owners["stability"] = bw.prove(bw.Problem.of(c=1.3, q=0), family="one-peak", stability=True).stability
    owners["curve"] = bw.follow(sample("line"), to=1.31, steps=1)
    owners["point"] = owners["curve"].end
    assert (
        {name.partition(".")[0] for name in names} - {"verdict", "stability", "curve", "point"}
        == set(bw.__all__)
        == set(dir(bw))
    )
    for owner, _, attribute in (name.rpartition(".") for name in names):
        assert hasattr(owners.get(owner, bw), attribute)


FUNCTIONS = [bw.Problem.of, bw.find, bw.save, bw.load, bw.audit, bw.plot]
FUNCTIONS += [getattr(bw.Certificate, name) for name in ("evaluate", "coefficients", "window")]


@pytest.mark.parametrize(
    "thing",
    [*FUNCTIONS, bw.Certificate, *(pytest.param(f, marks=pytest.mark.slow) for f in (bw.prove, bw.follow))],
)
def test_the_examples_of_each_docstring(thing):
    test = doctest.DocTestParser().get_doctest(inspect.getdoc(thing), {}, thing.__name__, None, None)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed


@pytest.mark.parametrize("function", [*FUNCTIONS, bw.prove, bw.follow])
def test_each_docstring_describes_every_argument(function):
    described = re.findall(r"^([\w, ]+) : |^\*\*(options)$", inspect.getdoc(function), re.MULTILINE)
    names = {name for match in described for name in "".join(match).split(", ")}
    assert set(inspect.signature(function).parameters) - {"self"} <= names


def test_the_docstring_of_prove_describes_every_option():
    described = set(re.findall(r"^(\w+) : ", inspect.getdoc(bw.prove), re.MULTILINE))
    of_the_problem = {"c_range", *inspect.signature(bw.Problem.of).parameters}
    assert set(Entry.model_fields) - described - of_the_problem == {
        "group",
        "picture",
        "survey",
    }  # the workflow's
    assert all(f'"{key}"' in bw.prove.__doc__ for key in Fixed.model_fields)


@pytest.mark.parametrize(
    "number",
    [
        pytest.param(number, marks=[pytest.mark.slow] if "unknowns:" in text else [])
        for number, text in enumerate(examples("entries.md", "yaml"))
    ],
)
def test_the_examples_of_entries(number):
    path = written(Path("waves.yaml"), examples("entries.md", "yaml")[number])
    for name in read_entries(path):
        assert run("prove waves.yaml -o wave.json --entry", [name]).status == 0


def test_the_page_of_entries_lists_every_flag():
    def flags(text):
        return set(re.findall(r"--[A-Za-z][\w-]*", text))

    assert flags(run("prove --help").out) - {"--help", "--output"} == flags((DOCS / "entries.md").read_text())


@contextmanager
def odd_settings(precision):
    with ctx.workprec(precision), np.errstate(all="raise"):
        yield
        assert (ctx.prec, set(np.geterr().values())) == (precision, {"raise"})


@pytest.mark.parametrize("precision", [7, 333])
@pytest.mark.parametrize("speeds", [(1.31,), (1.3, 1.31)])
def test_the_settings_of_arb_and_numpy_neither_matter_nor_change(precision, speeds):
    def work():
        problem = bw.Problem.of(c=speeds, L=30 + precision / 1000)
        bw.save(bw.prove(problem, bw.find(problem.at(Fraction("1.3")), peaks=[0])), "wave.json")
        assert bw.audit("wave.json")
        certificate = bw.load("wave.json")
        return certificate.statement, certificate.evaluate(2, 1.31), certificate.coefficients(1.31).tolist()

    with odd_settings(precision):  # first, so that it is this run that fills the caches
        result = work()
    assert result == work()


def test_the_settings_survive_failures_and_plots():
    with odd_settings(11):
        with pytest.raises(bw.NotProved):
            bw.prove(LINE, family="one-peak", truncation={"gal": 20})
        with pytest.raises(bw.NotProved):
            bw.find(LINE, [1e300, 1e-300])
        with pytest.raises(bw.InputError):
            sample("line").evaluate("x")
        assert not bw.audit(written(Path("a.json"), document("line", {"truncation.nu_bar": ["1e900"]})))
        assert bw.plot(sample("line"), "wave.png").axes


@pytest.mark.parametrize("x", ["0", "0.7", "-2.25", "1/3", "1e6"])
def test_evaluate_encloses_the_pendulum(x):
    """With K(m) = π/(2c), the solution is 2 asin(√m cd(x/c)). In theta functions, θ₃(0)² = 1/c."""
    certificate = bw.prove(bw.Problem.of(c=0.8, q=1, equation=PENDULUM), modes=[{"n": 1, "amplitude": 2}])
    low, high = certificate.evaluate([x])
    with ctx.workprec(200):
        t, step = arb(1), arb(1) / 2  # bisect for τ = i t
        for _ in range(100):
            above = acb(0).modular_theta(acb(0, t))[2].real ** 2 > arb(5) / 4
            t, step = t + (step if above else -step), step / 2
        top, bottom = Fraction(x).as_integer_ratio()
        null, thetas = (acb(z).modular_theta(acb(0, t)) for z in (0, top / arb.pi() / bottom))
        exact = 2 * (null[1] / null[2] * thetas[1] / thetas[2]).real.asin()
        assert low < exact < high
    assert high - low < 2.001 * certificate.radius


def test_evaluate_in_two_dimensions():
    certificate = sample("plane")
    with ctx.workprec(200):
        x, y = arb.pi() * arb("1.7") / 15, arb.pi() * arb("-0.3") / 10
        centre = sum(
            float(a) * (1 + (m > 0)) * (1 + (n > 0)) * (m * x).cos() * (n * y).cos()
            for (m, n), a in np.ndenumerate(certificate.coefficients())
        )
        low, high = certificate.evaluate(np.array([1.7, -0.3]))
        radius = arb(certificate.radius.numerator) / certificate.radius.denominator
        assert radius < centre - low < 1.001 * radius and radius < high - centre < 1.001 * radius


def test_numpy_numbers_are_numbers():
    options = {"peaks": np.array([0]), "radius": np.float32(1e-6), "truncation": {"gal": np.int64(70)}}
    assert bw.prove(LINE, **options).coefficients().shape == (71,)


def test_a_certificate_does_not_share_its_coefficients():
    a = sample("line").coefficients()
    certificate = bw.prove(LINE, a, as_is=True)
    a[:] = certificate.coefficients()[:] = 0
    assert bw.audit(certificate)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: bw.prove({"c": 1.3}), "Problem.of"),
        (lambda: bw.prove(LINE), "say which wave"),
        (lambda: bw.prove(LINE, famly="one-peak"), "did you mean family"),
        (lambda: bw.prove(LINE, family="one-peak", c=1.2), "belongs to the problem"),
        (lambda: bw.prove(LINE, family="one-peak", radius=float("nan")), "not a finite number"),
        (lambda: bw.prove(LINE, "wave.npy"), "not an array of numbers"),
        (lambda: bw.prove(LINE, np.ones((3, 3))), "2 axes"),
        (lambda: bw.prove(LINE, [0, np.nan]), "finite"),
        (lambda: bw.prove(LINE, source=3), "not the name of a file"),
        (lambda: bw.find(sample("branch").problem, family="one-peak"), "one speed"),
        (lambda: bw.save("wave.json", sample("line")), "takes a certificate"),
        (lambda: bw.save(sample("line"), None), "not the name of a file"),
        (lambda: bw.load("absent.json"), "cannot read"),
        (lambda: bw.load("a\0b"), "not the name of a file"),
        (lambda: bw.audit(LINE), "not the name of a file"),
        (lambda: sample("plane").evaluate("12"), "2 in all"),
        (lambda: sample("plane").evaluate([[0, 0, 0], [1, 1, 1]]), "one point"),
        (lambda: sample("line").evaluate(None), "not a finite number"),
        (lambda: sample("line").evaluate([np.inf]), "not a finite number"),
        (lambda: sample("line").coefficients(1.2), "is for c = 1.3"),
        (lambda: sample("branch").coefficients(), "give one speed"),
        (lambda: sample("branch").evaluate([0], 1.31), "c = 1.15 to 1.3"),
    ],
)
def test_a_bad_argument_raises_input_error(call, cause):
    with pytest.raises(bw.InputError, match=cause):
        call()
