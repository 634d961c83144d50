"""certificates/check.py, the second implementation."""

import ast
import importlib.util
import json
import sys
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from flint import arb, ctx
from samples import document, encoded, sample, times, written

SOURCE = Path(__file__).parent.parent / "certificates" / "check.py"
_spec = importlib.util.spec_from_file_location("check", SOURCE)
check = sys.modules["check"] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(check)


@pytest.fixture
def verdict(tmp_path, capsys):
    def run(content):
        return check.main([str(written(tmp_path / "wave.json", content))]), capsys.readouterr().out

    return run


def test_it_imports_nothing_of_the_package():
    nodes = list(ast.walk(ast.parse(SOURCE.read_text(encoding="utf-8"))))
    names = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    names |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert {name.split(".")[0] for name in names} - sys.stdlib_module_names == {"numpy", "flint"}


@pytest.mark.parametrize("kind", ["line", "plane", "series"])
def test_its_own_bounds_confirm_and_agree_with_the_stored_ones(kind, tmp_path, verdict):
    assert verdict(document(kind))[0] == 0
    with ctx.workprec(check.PRECISION):
        Y, Z, _ = map(float, check.bounds(check.read(tmp_path / "wave.json")))
    radii = sample(kind).radii
    assert 0.3 * radii.Y <= Y <= radii.Y
    assert radii.Z - Fraction(1, 50) <= Z <= radii.Z


def moved():
    a = sample("line").coefficients()
    a[7] += 2 * float(sample("line").radius)
    return encoded(a)


@pytest.mark.parametrize(
    ("changes", "status", "cause"),
    [
        ({"coefficients.data": lambda _: moved()}, 1, "fails at the stored radius"),
        ({"problem.c": "1.30000001"}, 1, "fails at the stored radius"),
        ({"radius.min": times("0.5")}, 1, "fails at the stored radius"),
        ({"radius.min": "0.1"}, 1, "Z + W r < 1 fails"),
        ({"radius.min": "50"}, 1, "not a wave"),
        ({"nu.0": "1.1"}, 1, "fails"),
        ({"nu.0": "0.9"}, 1, "1 <= nu"),
        ({"truncation.jac": [14]}, 1, "Z < 1 fails"),
        ({"radius.min": "-1e-9"}, 2, "not a positive"),
        ({"radius.min": float("nan")}, 2, "not a positive"),
        ({"coefficients.data": lambda _: encoded(sample("line").coefficients() * np.nan)}, 2, "not finite"),
        ({"coefficients.shape": [3]}, 2, "do not fill"),
        ({"truncation.fft": [10**9]}, 2, "too large"),
        ({"format": 2}, 2, "only format 1"),
    ],
)
def test_a_forgery_is_not_confirmed(changes, status, cause, verdict):
    found, text = verdict(document("line", changes))
    assert (found, cause in text) == (status, True), text


@pytest.mark.parametrize("kind", ["cells", "branch"])
def test_other_kinds_are_said_not_to_be_covered(kind, verdict):
    status, text = verdict(document(kind))
    assert status == 2 and "not covered" in text


def test_files_saved_again_or_damaged(verdict):
    text = json.dumps(document("line"), indent=1, sort_keys=True).replace("\n", "\r\n")
    assert [verdict(text.encode(encoding))[0] for encoding in ("utf-8-sig", "utf-16")] == [0, 0]
    assert [verdict(damaged)[0] for damaged in (text[:900], '{"format": 1,' + text[1:], "[]")] == [2, 2, 2]


@pytest.mark.parametrize(("reach", "box"), [((3,), (5,)), ((2, 1), (1, 3)), ((1, 2, 1), (2, 1, 2))])
def test_the_convolution_is_exact(reach, box):
    random = np.random.default_rng(0)
    x = random.integers(0, 1 << 60, np.add(reach, 1)).astype(object)
    y = random.integers(0, 1 << 60, np.add(reach, box) + 1).astype(object)
    result = check.convolution(x, y, box)
    for k in np.ndindex(result.shape):
        shifts = product(*(range(-r, r + 1) for r in reach))
        assert result[k] == sum(x[tuple(np.abs(m))] * y[tuple(abs(np.subtract(k, m)))] for m in shifts)


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_the_enclosure_holds_the_bessel_values_on_a_coarse_mesh(dimension):
    amplitudes = [arb(x) for x in (1.5, -2, 0.75)[:dimension]]
    a = np.full((2,) * dimension, arb(0))
    for axis, amplitude in enumerate(amplitudes):
        a[tuple(int(i == axis) for i in range(dimension))] = amplitude / 2
    ones = [arb(1)] * dimension
    claim = check.Claim(arb(1), ones, ones, arb(1), a, [arb(3)] * dimension, 0, {})
    C = check.strip_constant(claim, (12,) * dimension)
    mean = np.prod([(x * 5 / 3).bessel_i(0) for x in amplitudes])
    assert mean <= C <= 3**dimension * mean
    enclosure = check.exponential(claim, C, (4,) * dimension, (5,) * dimension)
    for n in np.ndindex(enclosure.shape):
        assert enclosure[n].contains(np.prod([x.bessel_i(k) for x, k in zip(amplitudes, n)]))
