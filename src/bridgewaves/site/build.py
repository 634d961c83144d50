"""Build a site with Sphinx. It takes the place of an earlier one whole, or not at all."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger
from bridgewaves.site import pages, pictures
from bridgewaves.site.waves import Wave

Sources = Mapping[str, str | bytes]
"""The pages and images from which a site is made, under their paths. `index.md` is the first page."""

_SETTINGS = Path(__file__).parent / "sphinx"
_LIBRARIES = ("sphinx", "myst_parser", "furo", "sphinx-mathjax-offline")
_RECORD = ".bridgewaves-site"
"""The file that lists all files of a site, so that no other is ever removed."""


def _files(folder: Path) -> set[str]:
    """File managers leave hidden files of their own, which do not count."""
    return {path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*") if not path.is_dir()}


def check_destination(site: Path) -> None:
    """Refuse unless the libraries are there, and the folder holds nothing but an earlier site."""
    if not all(map(find_spec, _LIBRARIES)):
        raise InputError("web pages need Sphinx: in the checkout of bridgewaves, run pip install '.[site]'")
    if not os.path.exists(site):
        return
    if not site.is_dir():
        raise InputError(f"{site} is a file: give the name of a new folder")
    record = site / _RECORD
    if record.is_file():
        others = _files(site) - set(record.read_text("utf-8").splitlines())
    else:
        others = {path.name for path in site.iterdir()}
    if others:
        raise InputError(
            f"{site} holds {min(others)}, which is no part of a site: give the name of a new folder"
        )


def _typeset(sources: Sources, scratch: Path, site: Path) -> None:
    for name, content in sources.items():
        (file := scratch / "sources" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content.encode() if isinstance(content, str) else content)
    command = [sys.executable, "-P", "-m", "sphinx", "--quiet", "--no-color", "--fail-on-warning"]
    command += ["--conf-dir", str(_SETTINGS), "--doctree-dir", str(scratch / "trees")]
    result = subprocess.run([*command, scratch / "sources", site], capture_output=True, text=True)
    if result.returncode:
        faults = result.stderr.replace(f"{scratch / 'sources'}{os.sep}", "").strip()
        raise InputError(f"Sphinx refuses the pages:\n{faults}")


def build(sources: Sources, waves: Sequence[Wave], site: Path) -> None:
    """Write the site of these sources, with the pictures and the certificates of these waves."""
    check_destination(site)
    site = site.resolve()
    site.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(".part", ".", site.parent) as folder:
        scratch = Path(folder)
        _typeset(sources, scratch, fresh := scratch / "site")
        logger.info("typeset the pages")
        drawn = pictures.draw(waves, fresh, site)
        logger.info("drew %d waves, and kept the pictures of %d", drawn, len(waves) - drawn)
        for wave in waves:
            shutil.copyfile(wave.file, fresh / pages.FOLDER / f"{wave.page}.json")
        (fresh / _RECORD).write_text("\n".join(sorted(_files(fresh))), "utf-8")
        if site.exists():
            site.rename(scratch / "earlier")
        fresh.rename(site)


def wave_pages(waves: Sequence[Wave]) -> dict[str, str]:
    return {f"{pages.FOLDER}/{wave.page}.md": pages.wave_page(wave) for wave in waves}
