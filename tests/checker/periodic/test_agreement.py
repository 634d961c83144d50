"""The command on ℓ¹ certificates that the package has just made, and on forgeries of them."""

import json
import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from checker.periodic import ell1
from checker.periodic.claim import claim_of
from flint import ctx
from samples import document, encoded, sample, times, written
from second import CERTIFICATES, SOURCE, check, exact, reading


def numbers(claim):
    """Y, Z and W at the radius."""
    Y, Z, W = ell1.bounds(claim)
    return float(Y), float(Z), float(W(claim.radius))


@pytest.fixture
def verdict(tmp_path, capsys):
    def run(content):
        return check.main([str(written(tmp_path / "wave.json", content))]), capsys.readouterr().out

    return run


@pytest.mark.parametrize("kind", ["line", "plane", "series", "cells"])
def test_its_own_bounds_confirm_and_agree_with_the_stored_ones(kind, tmp_path, verdict):
    assert verdict(document(kind))[0] == 0
    with ctx.workprec(exact.PRECISION):
        data = reading.load(reading.contents(tmp_path / "wave.json"))
        Y, Z, _ = numbers(claim_of(data, reading.equation_of(data["problem"])))
    radii = sample(kind).radii
    assert 0.3 * radii.Y <= Y <= radii.Y
    assert radii.Z - Fraction(1, 50) <= Z <= radii.Z + Fraction(kind == "cells", 100)


@pytest.mark.slow
def test_the_script_confirms_a_stored_wave_and_refuses_on_an_ascii_terminal(tmp_path):
    stored = CERTIFICATES / "1d-one-peak-c1.3.json"
    forged = written(tmp_path / "wave.json", document("line", {"radius.min": times("0.1")}))
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    for path, status, start in ((stored, 0, b"confirmed"), (forged, 1, b"not confirmed")):
        done = subprocess.run([sys.executable, SOURCE, path], capture_output=True, env=environment)
        assert (done.returncode, done.stdout.startswith(start), done.stderr) == (status, True, b"")


def moved():
    a = sample("line").coefficients()
    a[7] += 2 * float(sample("line").radius)
    return encoded(a)


@pytest.mark.parametrize(
    ("changes", "status", "cause"),
    [
        ({"coefficients.data": lambda _: moved()}, 1, "fails at the stored radius"),
        ({"problem.c": "1.30000001"}, 1, "shown to be false"),
        ({"radius.min": times("0.5")}, 0, "Verified: no other"),  # this is true, and larger boxes show it
        ({"radius.min": times("0.2")}, 1, "beyond its own bounds: Y + Z r + W r²/2 <= r fails"),
        ({"radius.min": "0.1"}, 1, "Z + W r < 1 fails"),
        ({"radius.min": "50"}, 1, "not a wave"),
        ({"nu.0": "1.1"}, 1, "shown to be false"),
        ({"nu.0": "0.9"}, 1, "1 <= nu"),
        ({"truncation.jac": [14]}, 0, "Verified: no other"),
        ({"truncation.jac": [4]}, 1, "beyond its own bounds"),
        ({"radius.min": "-1e-9"}, 2, "not a positive"),
        ({"radius.min": float("nan")}, 2, "not a positive"),
        ({"coefficients.data": lambda _: encoded(sample("line").coefficients() * np.nan)}, 2, "not finite"),
        ({"coefficients.shape": [3]}, 2, "do not fill"),
        ({"truncation.fft": [10**9]}, 2, "too large"),
        ({"truncation.alias": [7999], "truncation.fft": [8000]}, 2, "too large"),
        ({"truncation.nu_bar": ["1.000002"]}, 2, "too close to 1"),
        ({"nu": "1"}, 2, "must be lists"),
        (
            {"problem.equation": "D1^4 u + c^2 D1^2 u + 1.000001 (exp(u) - 1)"},
            1,
            "shown to be false",
        ),
        ({"radius.max": "5"}, 0, "NOT verified: uniqueness"),
        ({"stability": {"verdict": "stable"}}, 2, "cannot claim stability"),
    ],
)
def test_a_forgery_is_not_confirmed(changes, status, cause, verdict):
    found, text = verdict(document("line", changes))
    assert (found, cause in text) == (status, True), text


def test_a_branch_is_said_not_to_be_covered(verdict):
    status, text = verdict(document("branch"))
    assert status == 2 and "not covered" in text


def test_files_saved_again_or_damaged(verdict):
    text = json.dumps(document("line"), indent=1, sort_keys=True).replace("\n", "\r\n")
    assert [verdict(text.encode(encoding))[0] for encoding in ("utf-8-sig", "utf-16")] == [0, 0]
    assert [verdict(damaged)[0] for damaged in (text[:900], '{"format": 1,' + text[1:], "[]")] == [2, 2, 2]
