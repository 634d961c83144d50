"""Build a site with Sphinx in a scratch folder, and then put it in its place."""

import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger
from bridgewaves.site import drawing, pages
from bridgewaves.site.folder import check_folder, install
from bridgewaves.site.waves import GalleryWave

Sources = Mapping[str, str | bytes]
"""The pages and images from which a site is made, under their paths. `index.md` is the first page."""

LIBRARIES = {
    "docutils": "docutils",
    "furo": "furo",
    "myst-parser": "myst_parser",
    "sphinx": "sphinx",
    "sphinx-mathjax-offline": "sphinx-mathjax-offline",
}
"""The packages of the extra `site`, each with the module that it installs."""
_SETTINGS = Path(__file__).parent / "sphinx"


def check_destination(site: Path) -> None:
    """Raise InputError, before any work, if a library is missing or a site may not go into this folder."""
    if missing := [package for package, module in LIBRARIES.items() if not find_spec(module)]:
        command = shlex.join([sys.executable, "-m", "pip", "install", *missing])
        raise InputError(f"web pages need the extra `site`, which is not installed. Run: {command}")
    check_folder(site)


def _typeset(sources: Sources, scratch: Path, site: Path) -> None:
    """Let Sphinx turn the sources into HTML in `site`. Any warning of Sphinx, such as a broken link, is an error."""
    for name, content in sources.items():
        (file := scratch / "sources" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content.encode() if isinstance(content, str) else content)
    command = [sys.executable, "-P", "-m", "sphinx", "--quiet", "--no-color", "--fail-on-warning"]
    command += ["--conf-dir", str(_SETTINGS), "--doctree-dir", str(scratch / "trees")]
    result = subprocess.run(
        [*command, scratch / "sources", site],
        env=os.environ
        | {"LC_ALL": "C", "PYTHONUTF8": "1"},  # Sphinx fails under a locale that is not installed
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if result.returncode:
        faults = result.stderr.replace(f"{scratch / 'sources'}{os.sep}", "").strip()
        raise InputError(f"Sphinx refuses the pages:\n{faults}")


def build(sources: Sources, waves: Sequence[GalleryWave], site: Path) -> None:
    """Write the site of these sources, with the pictures and the certificates of these waves.

    `site` is not touched until all of it is made, so that a failure leaves an earlier site whole.
    """
    check_destination(site)
    with TemporaryDirectory(prefix="bridgewaves-") as folder:
        scratch = Path(folder)
        _typeset(sources, scratch, fresh := scratch / "site")
        logger.info("typeset the pages")
        for wave in waves:
            shutil.copyfile(wave.file, fresh / pages.FOLDER / f"{wave.page}.json")
        drawn = drawing.add_pictures(waves, fresh, site)
        logger.info("drew %d waves, and kept the pictures of %d", drawn, len(waves) - drawn)
        install(fresh, site)


def wave_pages(waves: Sequence[GalleryWave]) -> dict[str, str]:
    """Return the Markdown of each wave's page, under its path.

    The command `gallery` and the manual both add them to the sources that they give to `build`.
    """
    return {f"{pages.FOLDER}/{wave.page}.md": pages.wave_page(wave) for wave in waves}
