"""The keys of a flow in a file: honest ones are confirmed, and forged ones are rejected."""

import json
from pathlib import Path

import pytest
from proof.spectral.proved import forged, proved
from samples import run, written

import bridgewaves as bw
from bridgewaves.archive.findings import staleness
from bridgewaves.inputs.entries.entry import Entry

STORED = Path(__file__).parents[2] / "certificates"
NEAR_ONE = ["0.9", "1.1"]


def claimed(flow, verdict, version=3, **keys):
    """The soliton √2 sech x has index 1, and θ = 1 for kdv and nls."""
    keys |= {"flow": flow, "verdict": verdict}
    return forged("cubic", {"format": version} | {f"stability.{key}": x for key, x in keys.items()})


@pytest.mark.parametrize(
    ("flow", "verdict", "keys", "words"),
    [
        ("gradient", "unstable", {}, "u of u_t = -(-D1^2 u + u - u^3) is spectrally unstable"),
        ("kdv", "stable", {"theta": NEAR_ONE}, "u of u_t = D1 (-D1^2 u + u - u^3) is orbitally stable"),
        ("nls", "stable", {"theta": NEAR_ONE, "ground_state": True}, "translations and changes of phase"),
        ("nls", "undecided", {"theta": NEAR_ONE}, "i u_t = -D1^2 u + u - |u|^2 u is undecided"),
    ],
)
def test_a_true_claim_is_confirmed_and_shown(audited, tmp_path, flow, verdict, keys, words):
    data = claimed(flow, verdict, **keys)
    assert audited(data).recomputed and words in data["statement"]
    shown = " ".join(run("show", written(tmp_path / "wave.json", data)).out.split())
    assert "steady state w = u of" in shown and verdict in shown


@pytest.mark.parametrize(
    ("flow", "verdict", "keys", "cause"),
    [
        ("gradient", "stable", {}, "stability.verdict does not follow"),
        ("gradient", "unstable", {"theta": NEAR_ONE}, "for them alone"),
        ("kdv", "stable", {}, "unless the Morse index is 0"),
        ("kdv", "spectrally stable", {"theta": NEAR_ONE}, "stability.verdict does not follow"),
        ("kdv", "unstable", {"theta": ["-1.1", "-0.9"]}, "stability.theta does not contain"),
        ("kdv", "stable", {"theta": NEAR_ONE, "ground_state": True}, "nls alone"),
        ("kdv", "stable", {"theta": NEAR_ONE, "version": 2}, "need format 3"),
        ("kdv", "stable", {"theta": NEAR_ONE, "rotations": [[1, 2]]}, "isotropic"),
        ("nls", "stable", {"theta": NEAR_ONE}, "stability.verdict does not follow"),
    ],
)
def test_a_false_claim_is_rejected(audited, flow, verdict, keys, cause):
    assert cause in audited(claimed(flow, verdict, **keys)).cause


def test_a_verdict_cannot_be_moved_to_another_flow(audited):
    data = claimed("kdv", "stable", theta=NEAR_ONE)
    data["stability"] |= {"flow": "nls", "ground_state": True}
    assert "the statement is not" in audited(data).cause
    data["stability"] |= {"flow": "beam", "ground_state": False}
    assert "the flow beam reads" in audited(data).cause


def test_a_ground_state_is_counted_again(audited, monkeypatch):
    monkeypatch.setattr("bridgewaves.certificate.stability.confirmation.is_ground_state", lambda *_: False)
    data = claimed("nls", "stable", theta=NEAR_ONE, ground_state=True)
    assert audited(data, quick=True) and "stability.ground_state does not follow" in audited(data).cause


def test_a_radial_wave_cannot_claim_a_rotation(audited):
    """It would hide an eigenvalue that is not positive."""
    path = STORED / "plane-townes.json"
    data, true = json.loads(path.read_text()), bw.load(path)
    data["stability"] |= {"rotations": [[1, 2]], "counts": data["stability"]["counts"] | {"oo": [0, 1]}}
    statement = true.statement
    data |= {"format": 3, "statement": statement.removesuffix(".") + " and x_1 D2 u - x_2 D1 u."}
    assert audited(data, quick=True) and "stability.rotations does not follow" in audited(data).cause


def test_an_entry_asks_for_its_own_flow():
    fields = {"c": 1.3, "L": ["inf"], "family": "one-peak"}
    assert staleness(Entry.of(fields | {"flow": "Beam"}), proved("line")) is None
    assert "no verdict for the flow kdv" in staleness(Entry.of(fields | {"flow": "kdv"}), proved("line"))
