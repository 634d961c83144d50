import json
from pathlib import Path

import pytest

from bridgewaves.workflow.agenda import Agenda


@pytest.fixture
def planned(tmp_path, monkeypatch):
    """Work in an empty folder. Each keyword is an entry: a tiny wave in one dimension, with some keys changed."""
    monkeypatch.chdir(tmp_path)

    def agenda(file="theorems.yaml", **changes):
        tiny = {"c": "1.3", "q": ["0.1"], "family": "one-peak"}
        Path(file).write_text(json.dumps({"entries": {name: tiny | keys for name, keys in changes.items()}}))
        return Agenda(Path(file))

    return agenda
