"""Files as a release wrote them. They are never regenerated: every later release must open them whole."""

import json
from pathlib import Path

import pytest

import bridgewaves as bw
from bridgewaves.certificate.storage import dumps

RELEASED = sorted(Path(__file__).with_name("released").glob("*/*.json"))
"""In a folder for each released commit."""


STARRED = {
    "D1^2 u + (u - u^3)(2)": (")(2)", ") * (2)"),
    "(D1^2 u)(2) + u(c) - 2 u^3": (")(2) + u(c)", ") * (2) + u * (c)"),
}
"""The one migration: the statement marks a product that reads like a value."""


def test_every_release_has_its_files():
    assert {path.parent.name for path in RELEASED} == {"d05cffc", "246e2fa", "f46ac59"}


@pytest.mark.parametrize(
    "path",
    [*sorted(Path(__file__).parent.glob("format-*/*.json")), *RELEASED],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_a_released_file_is_read_whole_and_audits(path):
    certificate, stored = bw.load(path), json.loads(path.read_bytes())
    stored["statement"] = stored["statement"].replace(*STARRED.get(stored["problem"]["equation"], ("", "")))
    if stored["problem"]["equation"] in STARRED:
        stored["format"] = 3
    assert json.loads(dumps(certificate)) == stored
    assert bw.audit(path).recomputed


def test_no_reading_of_the_cutoff_excuses_a_false_bound(tmp_path):
    data = json.loads((Path(__file__).with_name("released") / "d05cffc" / "hundredth.json").read_bytes())
    data["bounds"]["Z"] = "0.3"
    (tmp_path / "wave.json").write_text(json.dumps(data))
    assert "stated Z = 0.3 is below" in bw.audit(tmp_path / "wave.json").cause
