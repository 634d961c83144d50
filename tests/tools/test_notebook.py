"""The example notebook runs in a fresh kernel, and its page shows theorems and figures."""

import sys
from pathlib import Path

import nbformat
import pytest

sys.path.append(str(Path(__file__).parents[2] / "tools"))

from manual.notebook import NOTEBOOK, executed, page_of  # noqa: E402


def test_the_notebook_is_stored_without_outputs():
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook.cells)


@pytest.mark.slow
def test_the_notebook_ends_in_an_audited_fold():
    files = page_of(executed())
    page = files["docs/using/notebook.md"]
    assert page.count("**Theorem.**") == 2 and "$$" not in page and "[0.18391, 0.21102" in page
    assert page.endswith("(True, True)\n```\n")
    assert [files[f"docs/using/notebook-{k}.png"][:4] for k in (1, 2)] == [b"\x89PNG"] * 2
