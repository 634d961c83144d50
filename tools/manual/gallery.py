"""How the gallery of the archive is arranged: the main theorems first, and then a heading for each group."""

import re
from collections.abc import Sequence

from bridgewaves.site.gallery import gallery_page
from bridgewaves.site.waves import GalleryWave
from manual import ROOT

_OVERVIEW = ROOT / "docs/mathematics/overview.md"
_HEADINGS = {
    "solitary-branches": "Curves of solitary waves",
    "solitary": "Solitary waves",
    "systems": "Systems of equations",
    "parameters": "Folds and unknown speeds",
    "literature": "Waves from the literature",
    "uneven": "Waves that are odd, or have no symmetry",
    "default": "The paper's six periodic waves",
    "stability": "The stability of those six",
    "paper": "Those six at the authors' truncations",
    "series": "Proofs by power series",
    "beyond": "More periodic waves",
    "census": "A census on the line",
}
"""The groups of theorems.yaml in the gallery's order. One that is not listed comes last, under its own name."""


def main_theorems(overview: str, waves: Sequence[GalleryWave]) -> dict[str, GalleryWave]:
    """Return, for each paragraph of the overview that has a bold title, the first stored wave that it links to."""
    by_file = {wave.file.name: wave for wave in waves}
    found = {}
    for paragraph in overview.split("\n\n"):
        title = re.match(r"\*\*(.+?)\.?\*\*", paragraph)
        link = re.search(r"certificates/([^/)]+\.json)\)", paragraph)
        if title and link and link[1] in by_file:
            found[title[1]] = by_file[link[1]]
    return found


def archive_gallery(waves: Sequence[GalleryWave]) -> str:
    """Return the Markdown of the gallery of these stored waves."""
    sections: dict[str, list[GalleryWave]] = {heading: [] for heading in _HEADINGS.values()}
    for wave in waves:
        group = wave.group or "Other waves"
        sections.setdefault(_HEADINGS.get(group, group), []).append(wave)
    filled = {heading: members for heading, members in sections.items() if members}
    return gallery_page(filled, main_theorems(_OVERVIEW.read_text("utf-8"), waves))
