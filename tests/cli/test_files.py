"""No command loses a file: the rule of docs/using/files.md."""

from pathlib import Path

import numpy as np
import pytest
from samples import run, sample

import bridgewaves as bw


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "command",
    [
        "continue wave.json --to 1.25 -o k.json",
        "continue wave.json --to 1.25 -o curve.csv --plot k.png",
        "export wave.json -o k.csv",
        "plot wave.json -o k.png",
        "simulate wave.json -o k.gif",
    ],
)
def test_no_command_writes_another_kind_of_file_over_a_certificate(command):
    kept = Path(command.split()[-1])
    for path in ("wave.json", kept):
        bw.save(sample("line"), path)
    result = run(command)
    assert result.status == 2 and f"{kept}: it is a certificate" in result.err
    assert kept.read_bytes() == Path("wave.json").read_bytes() and len(list(Path().iterdir())) == 2


def test_the_library_keeps_the_same_rule():
    bw.save(sample("line"), "k.png")
    with pytest.raises(bw.InputError, match="it is a certificate"):
        bw.plot(sample("line"), "k.png", view="section")
    assert bw.audit("k.png", quick=True)


def test_a_proof_replaces_a_certificate_even_if_numpy_describes_itself_anew(monkeypatch):
    bw.save(sample("line"), "wave.json")
    monkeypatch.setattr(np, "show_config", lambda mode: {"Build": {}})
    assert run("prove --c 1.25 --q 0.1 --family one-peak -o wave.json").status == 0
    assert bw.load("wave.json").provenance["blas"] == "unknown"


def test_an_audit_outside_a_checkout_asks_for_a_file():
    result = run("audit")
    assert result.status == 2 and "as in: bridgewaves audit wave.json" in result.err
