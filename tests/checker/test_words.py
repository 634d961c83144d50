"""What the command prints and records is true, and is about the file that it was given."""

import hashlib
import json
import re

import pytest
from checker.curves import confirm as curves
from checker.stability.claims import Stability
from checker.stability.confirm import confirm_theta
from flint import arb
from second import changed, check, kdv, made, periodic, sample, solved


@pytest.fixture
def bounds_hold(monkeypatch):
    """For what is read and printed around the proof."""
    monkeypatch.setattr(check.ell1, "confirm", lambda claim: check.Report(unverified=["uniqueness"]))
    monkeypatch.setattr(curves.Curve, "confirm", lambda self, k: check.Report(verified=["it."]))


@pytest.mark.parametrize("data", [periodic(), sample("curve")])
def test_an_even_wave_is_not_asymmetric(data, run):
    status, text = run(data | {"properties": {"asymmetric": [{"axis": 1, "through": ["0"]}]}}, "--strict")
    assert status == 1 and "an even wave has a mirror" in text


def test_a_strict_table_fails_on_what_stays_unverified(run, tmp_path, capsys, bounds_hold):
    run(periodic(), "--record", record := tmp_path / "record")
    assert [check.main([*x, "--table", str(record)]) for x in ([], ["--strict"])] == [0, 1]
    assert "it could not verify uniqueness" in capsys.readouterr().out


def test_a_stopped_run_leaves_no_old_record(run, tmp_path, monkeypatch):
    def stop(*_):
        raise KeyboardInterrupt

    run({}, "--record", record := tmp_path / "record")
    monkeypatch.setattr(check, "confirm", stop)
    with pytest.raises(KeyboardInterrupt):
        run(periodic(), "--record", record)
    assert not record.exists()


def test_the_digest_is_of_the_bytes_that_were_checked(run, tmp_path, monkeypatch, bounds_hold):
    raw = json.dumps(periodic(nu=["1.02"])).encode()
    once = [raw]
    monkeypatch.setattr(check, "contents", lambda _: once.pop())
    _, text = run(periodic(), "--record", record := tmp_path / "record")
    assert (
        "ν = (1.02)" in text and json.loads(record.read_text())["digest"] == hashlib.sha256(raw).hexdigest()
    )


def test_theta_is_rounded_outward():
    class Enclosure:
        def on(self, *_):
            return arb("1.000000099"), arb("1.000000101")

    u = solved("even")
    claim = Stability(None, {}, (arb(0), arb(2)), None, None, "kdv", [], False, None, [])
    assert "[1.0000000, 1.0000002]" in confirm_theta(u, claim, lambda *_: Enclosure())[1].verified[0]


def test_unverified_uniqueness_claims_nothing_else(run, monkeypatch):
    monkeypatch.setattr(check.solitary, "STAGES", check.solitary.STAGES[:1])
    status, text = run(sample("line", {"radius.max": "5"}))
    assert status == 0 and "NOT verified: uniqueness within radius.max." in text.splitlines()


def test_the_disc_is_the_stored_one(run):
    centre, radius = "0.190802330000000000001", "0.00050049"
    changes = {"stability.eigenvalue.centre": [centre, "0"], "stability.eigenvalue.radius": radius}
    assert f"within {radius} of {centre}, and" in run(sample("odd", changes))[1]


def test_a_range_is_the_stored_one(run, bounds_hold):
    end = "1.35000000000000000001"
    changes = {"truncation.pieces.0.c": ["1.33", end], "truncation.pieces.1.c": [end, "1.37"]}
    text = run(sample("curve", changes))[1]
    assert f"piece 2, [{end}, 1.37]" in text and "c in [1.33, 1.37]; x1 in ℝ" in text


@pytest.mark.parametrize("form", [1, 3])
def test_the_problem_is_named(form, run, bounds_hold):
    status, text = run(periodic(format=form))
    assert status == 0 and text.splitlines()[1] == (
        "The problem, as it was read: 𝓛u + G(u) = 0, where 𝓛 has the symbol 1 - c^2 * ξ1^2 + ξ1^4;"
        " G(u) = - 1 + exp(u) - u; c = 1.3; x1 of period 2 pi/(0.1), symmetry even; ν = (1.01);"
        " radius.min = 1e-9; radius.max = 1e-3."
    )


@pytest.mark.parametrize(
    "name",
    [
        "pi",
        "π",
        "u",
        "e",
        "c",
        "Laplacian",
        "Δ",
        "D1",
        "D3",
        "u_xx",
        "u_{x}",
        "u'",
        "exp",
        "cosh",
        "2",
        "a+b",
    ],
)
def test_a_reserved_name_is_refused(name, run):
    status, text = run(sample("line", {"problem.set": {name: "1"}}))
    assert status == 2 and "cannot be a named parameter" in text


def test_a_doubtful_product_in_format_3_has_a_clear_outcome(run):
    status, text = run(sample("line", {"format": 3, "problem.equation": "u'' - u + 1/3 u^3"}))
    assert status == 2 and re.match("not checked: .* a \\* is missing", text)


@pytest.mark.slow
def test_the_frequency_is_the_stored_one(run):
    omega = sample("imaginary")["stability"]["frequencies"][0]["omega"] + "00000000000000000001"
    assert f"at ω = {omega}." in run(sample("imaginary", {"stability.frequencies.0.omega": omega}))[1]


@pytest.mark.parametrize(
    ("changes", "is_system"),
    [
        ({"format": 3}, False),
        ({}, True),
        ({"truncation.cutoff": "1"}, False),
        ({"truncation.pieces": []}, False),
        ({"method": "aliasing"}, False),
        ({"problem.symmetry": ["none"]}, False),
        ({"truncation.cutoff": "1", "problem.fold": "c"}, True),
        ({"truncation.cutoff": "1", "problem.solve_for": ["c"]}, True),
        ({"truncation.cutoff": "1", "problem.unknowns": ["u", "v"]}, True),
    ],
)
def test_which_problems_are_checked_as_systems(changes, is_system):
    data = changed(made("u'' - u + u^2", kdv, 9, 2), {"format": 4} | changes)
    assert (check.self_adjoint(data) is None) == is_system


@pytest.mark.parametrize("changes", [{"solved": {}}, {"problem.directions": []}])
def test_one_self_adjoint_equation_solves_for_no_parameter(changes, run):
    assert "inconsistent: it solves for no parameter" in run(sample("line", {"format": 4} | changes))[1]
