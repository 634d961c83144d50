"""The figures that the paper gives for its six waves. published.json names their source."""

import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.problem.problem import Problem


@dataclass(frozen=True)
class Published:
    """Where the paper states a wave, and its figures as printed."""

    place: str
    figures: dict[str, str]


@cache
def _document() -> dict[str, Any]:
    return json.loads(files("bridgewaves.report").joinpath("published.json").read_bytes())


def credit() -> str:
    """Return the sentence that names the source of the published figures."""
    return _document()["credit"]


def published(entry: Entry) -> Published:
    """Look a wave up by its problem and family, not by its name. One that the paper lacks has no figures."""
    for wave in _document()["waves"]:
        if wave["family"] == entry.family and Problem.of(c=wave["c"], q=wave["q"]) == entry.problem:
            return Published(wave["place"], wave["figures"])
    return Published("", {})
