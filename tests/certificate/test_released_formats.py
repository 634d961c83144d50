"""Files as a release wrote them. They are never regenerated: every later release must open them whole."""

import json
from pathlib import Path

import pytest

import bridgewaves as bw
from bridgewaves.certificate.storage import dumps


@pytest.mark.parametrize("name", ["wave", "series", "branch"])
def test_format_1_is_read_whole_and_audits(name):
    path = Path(__file__).with_name("format-1") / f"{name}.json"
    assert json.loads(dumps(bw.load(path))) == json.loads(path.read_bytes())
    assert bw.audit(path).recomputed
