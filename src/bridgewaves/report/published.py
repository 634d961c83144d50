"""The numbers that the paper gives for its six waves, to compare ours with. published.json names the paper."""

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
    """Look a wave up by its problem and family, not by its name. One that the paper lacks has no figures.

    The tables of summary.py print these numbers beside ours. An entry that only borrows a name must not get them.
    """
    for wave in _document()["waves"]:
        if wave["family"] == entry.family and Problem.of(c=wave["c"], q=wave["q"]) == entry.problem:
            return Published(wave["place"], wave["figures"])
    return Published("", {})
