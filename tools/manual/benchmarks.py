"""The rows of the table of docs/using/performance.md, from the figures that `make bench` has recorded."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from manual import ROOT

RESULTS = ROOT / "benchmarks" / "results.json"
Figure = Mapping[str, Any]
"""One measurement with its target, as benchmarks/conftest.py writes it."""


def _measured(figure: Figure) -> str:
    """The measured value in words, in bold if it misses its target."""
    text = f"{figure['measured']:g} {figure['unit']}".strip()
    return text if figure["is_met"] else f"**{text} (missed)**"


def _target(figure: Figure) -> str:
    """The target in words, or nothing if the figure has none."""
    signs = {"at_least": "≥", "at_most": "≤"}
    limits = " and ".join(f"{sign} {figure[key]:g}" for key, sign in signs.items() if figure[key] is not None)
    return limits and f"{limits} {figure['unit']}".strip()


def benchmark_rows(results: Path = RESULTS) -> list[dict[str, str]]:
    """Return a row for each work, in the order in which they were first recorded. There are none before any run."""
    works: dict[str, list[Figure]] = {}
    for figures in json.loads(results.read_bytes()).values() if results.exists() else ():
        for figure in figures:
            works.setdefault(figure["work"], []).append(figure)
    return [
        {
            "work": work.replace("|", r"\|"),
            "measured": ", ".join(map(_measured, figures)),
            "target": ", ".join(filter(None, map(_target, figures))),
        }
        for work, figures in works.items()
    ]
