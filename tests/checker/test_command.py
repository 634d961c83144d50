"""The command on certificates of every spectral kind, and on forgeries of them."""

import ast
import json
import sys
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
import toys
from checker.common.outcomes import Refused
from checker.counts import count as counts
from checker.solitary import confirm as solitary
from checker.stability import confirm as spans
from checker.stability.claims import Frequency, Stability
from flint import arb
from scipy.optimize import brentq
from scipy.special import ellipj, ellipk
from second import SOURCE, changed, check, decoded, encoded, kdv, made, sample, solved

slow = pytest.mark.slow


@pytest.fixture(autouse=True)
def _one_block(monkeypatch):
    """A forgery would be tried with ever larger blocks, and ever better series."""
    monkeypatch.setattr(counts, "RETRIES", 0)
    monkeypatch.setattr(solitary, "STAGES", solitary.STAGES[:1])


@pytest.fixture
def existence_once(monkeypatch):
    """For files that differ from a sample in `stability` alone."""
    monkeypatch.setattr(solitary, "STAGES", ())
    return lambda kind: monkeypatch.setattr(solitary, "solution", lambda _: solved(kind))


def moved(step=0, factor=1):
    def change(text):
        a = decoded(text) * factor
        a[7] += step
        return encoded(a)

    return change


def second_piece_negated(text):
    """The equation is odd, so that piece is as good as before. It is the other curve."""
    a, first = decoded(text), sample("curve")["truncation"]["pieces"][0]
    a[(first["gal"][0] + 1) * (first["sweep"]["degree"] + 1) :] *= -1
    return encoded(a)


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("line", ["within radius.max", "Morse index is 1", "the wave is orbitally stable"]),
        ("torus", ["circle × circle", "the wave is orbitally stable"]),
        ("odd", ["odd in x1", "a real eigenvalue lies within 0.0005 of 0.1908", "spectrally unstable"]),
        pytest.param("imaginary", ["ν(P(iω)) ≤ 2", "the wave is spectrally stable"], marks=slow),
        pytest.param(
            "curve", ["one continuous curve", "unstable", "[1.3508, 1.37], under the flow"], marks=slow
        ),
    ],
)
def test_everything_is_confirmed(kind, words, run):
    status, text = run(sample(kind), "--strict")
    assert status == 0 and "NOT" not in text and all(x in text for x in words), text


def soliton(flow, verdict, theta, free=False, **more):
    """√2 sech x, whose mass is 2√ω."""
    data = made("u'' - u + u^3", lambda x: 2**0.5 / np.cosh(x - free), 18, 70, "n" if free else "e")
    stored = {"n": [1, 2]} if free else {"e": [1, 1], "o": [0, 1]}
    return data | {
        "stability": {
            "flow": flow,
            "verdict": verdict,
            "theta": theta,
            "morse_index": 1,
            "counts": stored,
            **more,
        }
    }


@pytest.mark.parametrize(
    ("data", "status", "cause"),
    [
        (soliton("kdv", "stable", ["0.99", "1.01"], free=True), 0, "on the slice"),
        (soliton("nls", "stable", ["0.99", "1.01"], ground_state=True), 0, "u is a ground state"),
        (soliton("gradient", "unstable", None), 0, "spectrally unstable"),
        (soliton("nls", "stable", ["0.99", "1.01"]), 1, "verdict is undecided"),
        (soliton("beam", "undecided", None), 1, "does not fit"),
        (made("u'' - u + u^2", kdv, 20, 44, "o"), 1, "only if G is odd"),
    ],
)
def test_other_flows(data, status, cause, run):
    found, text = run(data, "--strict")
    assert (found, cause in text) == (status, True), text


def test_an_excited_state_is_no_ground_state(run):
    """On a circle, a multiple of Jacobi's cn changes its sign."""
    m = brentq(lambda m: 2 * ellipk(m) * (2 * m - 1) ** 0.5 - 3, 0.51, 0.99)
    rate = (2 * m - 1) ** -0.5
    data = made(
        "u'' - u + u^3", lambda x: (2 * m) ** 0.5 * rate * ellipj(rate * x, m)[1], 3, 16, rate="0", gap="0.1"
    )
    claim = soliton("nls", "undecided", None, morse_index=None, counts={"e": [2, 2], "o": [0, 1]})[
        "stability"
    ]
    assert run(data | {"stability": claim})[0] == 0
    status, text = run(data | {"stability": claim | {"ground_state": True}})
    assert status == 1 and "count of the class" in text


@pytest.mark.parametrize(
    ("kind", "changes", "cause"),
    [
        ("line", {"coefficients.data": moved(1e-6)}, "shown to be false"),
        (
            "line",
            {"coefficients.data": moved(factor=1 + 1e-6), "radius.min": "2.7e-6"},
            "shown to be false",
        ),
        ("line", {"problem.equation": "D1^2 u - u + cos(u)"}, "false: no solution tends to 0"),
        ("line", {"truncation.rates": ["0.3"]}, "not admissible"),
        ("odd", {"problem.equation": "u'''' + c^2 u'' + u - 1.00001 u^3"}, "shown to be false"),
        ("odd", {"problem.c": "1.300001"}, "shown to be false"),
        ("torus", {"truncation.window": ["15", "11"]}, "not π/q"),
        ("torus", {"problem.q": ["1/15", "pi/10"]}, "not π/q"),
        ("torus", {"coefficients.shape": [2, 2], "coefficients.data": encoded([1e-9] * 4)}, "not a wave"),
        ("curve", {"truncation.pieces.1.c": ["1.3500001", "1.37"]}, "leave a gap"),
        ("curve", {"truncation.pieces.1.c": ["1.34", "1.37"]}, "or overlap"),
        ("curve", {"problem.c": ["1.33", "1.38"]}, "leave a gap"),
        ("curve", {"stability.later.0.c": ["1.3508", "1.38"]}, "beyond the curve"),
    ],
)
def test_a_forgery_is_refused(kind, changes, cause, run):
    status, text = run(sample(kind, changes))
    assert (status, cause in text) == (1, True), text


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"coefficients.data": second_piece_negated}, "cannot be joined"),
        pytest.param(
            {"stability.c": ["1.33", "1.351"], "stability.theta": ["-7", "1"]}, "verdict is", marks=slow
        ),
        pytest.param({"stability.later.0.c": ["1.3505", "1.37"]}, "verdict is undecided", marks=slow),
        pytest.param({"problem.equation": "D1^4 u + c^2 D1^2 u + 1.000001 u - u^3"}, "fails", marks=slow),
    ],
)
def test_a_forged_piece_is_refused(changes, cause, run, monkeypatch):
    monkeypatch.setattr(solitary, "STAGES", ())
    status, text = run(sample("curve", changes), "--piece", 2)
    assert (status, cause in text) == (1, True), text


@pytest.mark.parametrize(
    ("kind", "changes", "cause"),
    [
        ("line", {"verdict": "unstable"}, "false: the verdict is stable"),
        ("line", {"morse_index": 2}, "false: the Morse index is 1"),
        ("line", {"counts.o": [0, 2]}, "own bounds: the Morse index is not settled"),
        ("line", {"morse_index": 0, "counts.e": [0, 0]}, "false: the class e has at least 1"),
        ("line", {"counts.o": [0, 0]}, "false: the class o has at least 1"),
        ("line", {"counts.o": [1, 2]}, "false: the class o has at most 0"),
        ("line", {"verdict": "unstable", "theta": ["-2", "-1"]}, "false: θ is in"),
        ("odd", {"eigenvalue.centre": ["0.1914", "0"]}, "cannot be shown to hold"),
        ("odd", {"eigenvalue.centre": ["0.19080233", "0.0006"]}, "cannot be shown to hold"),
        ("odd", {"eigenvalue.radius": "0.2"}, "imaginary axis"),
        pytest.param("imaginary", {"frequencies.0.count": 1}, "count of the class n", marks=slow),
        pytest.param("imaginary", {"frequencies.0.omega": "0.001"}, "count of the class n", marks=slow),
        pytest.param("imaginary", {"frequencies.0.omega": "0.2"}, "μ < ℓ", marks=slow),
        pytest.param("imaginary", {"frequencies": []}, "verdict is undecided", marks=slow),
        pytest.param("imaginary", {"verdict": "stable"}, "verdict is spectrally stable", marks=slow),
    ],
)
def test_a_forged_claim_about_stability_is_refused(kind, changes, cause, run, existence_once):
    existence_once(kind)
    status, text = run(sample(kind, {f"stability.{place}": x for place, x in changes.items()}))
    assert (status, cause in text) == (1, True), text


def test_a_gap_that_is_not_there_is_refused(run):
    """With this hint the level would pass the eigenvalue 3/4."""
    data = made("u'' - u + u^2", kdv, 20, 44, gap="1") | {"radius": {"min": "1e-4", "max": "0.45"}}
    status, text = run(data)
    assert status == 1 and "count of the class e" in text


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"radius.max": "5"}, "uniqueness"),
        ({"stability.theta": ["0.9999999999999", "1.01"]}, "the stored interval"),
    ],
)
def test_strict_fails_on_what_stays_unverified(changes, cause, run):
    data = changed(soliton("kdv", "stable", ["0.99", "1.01"]), changes)
    (lenient, text), (strict, reason) = (run(data, *x) for x in ([], ["--strict"]))
    assert lenient == 0 and f"NOT verified: {cause}" in text
    assert strict == 1 and reason.startswith(
        f"not confirmed: beyond its own bounds: it could not verify {cause}"
    )


@pytest.mark.parametrize(
    ("kind", "changes", "cause"),
    [
        ("line", {"problem.c": "1.5"}, "positive symbol"),
        ("line", {"problem.c": "-1.3"}, "not positive"),
        ("line", {"problem.c": ["1.2", "1.3"]}, "not a readable"),
        ("line", {"problem.equation": "D1^2 u - u + u(3)"}, "with certainty"),
        ("line", {"problem.walls": "clamped"}, "unknown key"),
        ("line", {"format": 5}, "only formats"),
        ("line", {"truncation.rates": ["0"]}, "not positive"),
        ("line", {"truncation.window": ["76", "76"]}, "dimensions disagree"),
        ("line", {"stability.verdict": "Stable"}, "verdict is unknown"),
        ("line", {"stability.morse_index": True}, "not an integer"),
        ("line", {"stability.counts": {"e": [1, 1]}}, "every class"),
        ("line", {"stability.c": ["1", "2"]}, "unknown key"),
        ("line", {"coefficients.encoding": "base64-zlib-float64-planes"}, "cannot be unpacked"),
        ("odd", {"coefficients.data": lambda text: encoded(decoded(text) + 1e-30)}, "sine of 0"),
        ("odd", {"stability.eigenvalue.class": "e"}, "transverse class"),
        ("curve", {"truncation.pieces.0.gal": [234]}, "do not fill"),
    ],
)
def test_what_is_malformed_or_not_covered_is_named(kind, changes, cause, run):
    status, text = run(sample(kind, changes))
    assert (status, cause in text) == (2, True), text


def test_the_table_confirms_a_curve_only_with_all_its_pieces(run, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(
        check, "confirm", lambda data, piece: check.Report(unverified=data["name"][: piece - 1].split())
    )
    first, second = tmp_path / "1.record", tmp_path / "2.record"

    def table(*records):
        return check.main(["--table", *map(str, records)]), capsys.readouterr().out

    def record(name):
        for piece, path in enumerate((first, second), 1):
            assert (
                run(sample("curve", {"name": name}), "--strict", "--piece", piece, "--record", path)[0] == 0
            )

    record("")
    assert table(first, second)[0] == 0
    assert [(status, "pieces 2" in text) for status, text in (table(first), table(first, first))] == [
        (1, True)
    ] * 2
    second.write_text(json.dumps(json.loads(second.read_text()) | {"digest": "another"}))
    assert table(first, second)[0] == table(tmp_path / "wave.json")[0] == 2
    record("x")
    status, text = table(first, second)
    assert status == 1 and "| wave | not confirmed | 1 of 2 |" in text


@slow
def test_the_line_wave_is_stable_in_a_thin_tube(run):
    """In three dimensions, with a wave that is constant along both circles. θ grows by their lengths."""
    stored = dict.fromkeys(("eeo", "eoe", "eoo", "oeo", "ooe", "ooo"), (0, 0)) | {
        "eee": (1, 1),
        "oee": (0, 1),
    }
    added = {"problem.q": "pi", "coefficients.shape": 1, "truncation.window": "1", "truncation.rates": "0"}
    changes = {place: lambda old, x=x: [*old, x, x] for place, x in added.items()}
    changes |= {"stability.counts": stored, "stability.theta": ["541", "542"], "truncation.cutoff": "50"}
    status, text = run(sample("line", changes | {"radius.min": "1e-6"}), "--strict")
    assert status == 0 and "ℝ × circle × circle" in text and "orbitally stable" in text, text


def test_it_imports_nothing_of_the_package():
    files = SOURCE.parent.rglob("*.py")
    nodes = [node for file in files for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))]
    names = {node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level}
    names |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert {name.split(".")[0] for name in names} - sys.stdlib_module_names == {"numpy", "flint", "checker"}


def test_only_a_proved_opposite_makes_a_verdict_false(run, existence_once):
    existence_once("line")
    status, text = run(sample("line", {"stability.verdict": "unstable", "stability.theta": None}))
    assert status == 1 and "beyond its own bounds: the verdict is undecided" in text


def test_a_frequency_that_is_still_to_be_proved_makes_no_verdict_false(monkeypatch):
    """With that frequency the class would be closed, and the wave spectrally stable."""
    monkeypatch.setattr(spans, "generators", lambda *_: {"e": 0, "o": 1})
    frequency = Frequency("n", arb(1), Fraction(1), 0, [], arb(1))
    claim = Stability(
        None, {"e": (2, 2), "o": (0, 1)}, None, None, "unstable", "beam", [], False, None, [frequency]
    )
    with pytest.raises(Refused, match="verdict is spectrally stable") as caught:
        spans.confirm_span(
            toys.solution(toys.wave("suspension-bridge", "e", c="1"), varying={0}), claim, None
        )
    assert caught.type is Refused


def test_a_wave_on_a_background_is_no_ground_state():
    wave = toys.wave("u'' + sin(u)", "e", [0])
    wave = replace(wave, equation=wave.equation.tending_to([(Fraction("3.1"), Fraction("3.2"))]))
    with pytest.raises(Refused, match="only an odd G"):
        spans.confirm_span(
            toys.solution(wave), Stability(None, {}, None, None, None, None, [], True, None, []), None
        )
