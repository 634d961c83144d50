"""Run the example notebook in a fresh kernel, and make a page of the site from its cells and their outputs.

The notebook is stored without outputs, so that the site can show none that is out of date.
"""

import base64
import re
from collections.abc import Iterator
from tempfile import TemporaryDirectory

import nbformat
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from bridgewaves.runtime.errors import InputError
from manual import ROOT

NOTEBOOK = ROOT / "docs/using/notebook.ipynb"
_SECONDS = 600
"""The most that one cell may take."""


def executed() -> NotebookNode:
    """Return the notebook with its outputs. It runs in an empty folder. Raises InputError if a cell fails."""
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    with TemporaryDirectory(prefix="bridgewaves-") as folder:
        kernel = AsyncKernelManager(transport="ipc", ip=f"{folder}/kernel")  # it opens no port
        try:
            return NotebookClient(notebook, km=kernel, timeout=_SECONDS).execute(cwd=folder, cleanup_kc=True)
        except CellExecutionError as error:
            raise InputError(f"a cell of {NOTEBOOK.name} fails with {error.ename}: {error.evalue}") from None


def _with_github_formulas(text: str) -> str:
    """Rewrite formulas between dollar signs, as Jupyter reads them, in the forms that GitHub and the site read."""
    text = re.sub(r"\s*\$\$(.+?)\$\$\s*", r"\n\n```math\n\1\n```\n\n", text, flags=re.DOTALL)
    return re.sub(r"\$([^$]+)\$", r"$`\1`$", text)


def _markdown(cell: NotebookNode, images: dict[str, bytes]) -> Iterator[str]:
    """Yield the paragraphs of one cell. Each figure that it shows is added to `images`, under the name of its file."""
    if cell.cell_type == "markdown":
        yield cell.source
        return
    yield f"```python\n{cell.source}\n```"
    for output in cell.outputs:
        forms = output.get("data") or {"text/plain": output.text}
        if "image/png" in forms:
            images[name := f"{NOTEBOOK.stem}-{len(images) + 1}.png"] = base64.b64decode(forms["image/png"])
            yield f"![The figure that the cell above draws]({name})"
        elif "text/markdown" in forms:
            yield _with_github_formulas(forms["text/markdown"])
        else:
            yield f"```text\n{forms['text/plain'].rstrip()}\n```"


def page_of(notebook: NotebookNode) -> dict[str, str | bytes]:
    """Return the page of a notebook that has run, its figures, and the notebook to download, under their paths."""
    images: dict[str, bytes] = {}
    title, *rest = (part for cell in notebook.cells for part in _markdown(cell, images))
    download = f"{{download}}`Download the notebook <{NOTEBOOK.name}>`."
    files: dict[str, str | bytes] = {f"{NOTEBOOK.stem}.md": "\n\n".join([title, download, *rest]) + "\n"}
    files |= images | {NOTEBOOK.name: NOTEBOOK.read_bytes()}
    return {
        f"{NOTEBOOK.parent.relative_to(ROOT).as_posix()}/{name}": content for name, content in files.items()
    }
