import json
from pathlib import Path

import pytest

from bridgewaves.workflow.plan import Plan


@pytest.fixture
def planned(tmp_path, monkeypatch):
    """Work in an empty folder. Each keyword is an entry: a tiny wave in one dimension, with some keys changed."""
    monkeypatch.chdir(tmp_path)

    def plan(file="theorems.yaml", **changes):
        tiny = {"c": "1.3", "q": ["0.1"], "family": "one-peak"}
        Path(file).write_text(json.dumps({"entries": {name: tiny | keys for name, keys in changes.items()}}))
        return Plan(Path(file))

    return plan
