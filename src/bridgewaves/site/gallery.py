"""The Markdown of the gallery: its filters, and a card for each wave."""

import json
from collections.abc import Mapping, Sequence
from html import escape

from bridgewaves.runtime.files import printable
from bridgewaves.site import equations, pictures
from bridgewaves.site.pages import FOLDER, badges, image, literal, summary
from bridgewaves.site.waves import GalleryWave

_INTRODUCTION = (
    r"Each picture leads to a theorem. It shows the approximation $`\bar u`$, from above or as a graph. "
    "Blue is below 0, or the wave's background, and red is above. Of a system it shows the first unknown. "
    "A wave has a badge if its stability was examined."
)


def _select(label: str, waves: Sequence[GalleryWave]) -> str:
    """Return the HTML of the drop-down menu of one filter, or "" if no wave has a choice under this label."""
    choices = sorted({choice for wave in waves for choice in wave.facets[label]})
    options = "".join(f'<option value="{escape(x)}">{escape(x)}</option>' for x in choices)
    return (
        options
        and f'<label>{label}<select name="{label}"><option value="">any</option>{options}</select></label>'
    )


def _equation_filter(waves: Sequence[GalleryWave]) -> str:
    """Return the HTML of the filter by equation. The first wave of each equation gives its spelling.

    It is a list that unfolds, since a drop-down menu cannot hold formulas.
    """
    choices = {"": "any"}
    for problem in (wave.certificate.problem for wave in waves):
        name = f"{equations.BRIDGE}: " if problem.is_bridge else ""
        choices.setdefault(equations.key(problem), name + equations.typeset(problem))
    buttons = "".join(
        f'<label><input type="radio" name="Equation" value="{escape(key)}"><span>{html}</span></label>'
        for key, html in choices.items()
    )
    return f"<details><summary>Equation</summary>{buttons}</details>"


def _filters(waves: Sequence[GalleryWave]) -> str:
    """Return the HTML of the form with all filters. The site's script hides the cards that do not fit it."""
    selects = "".join(_select(label, waves) for label in waves[0].facets if label != "Equation")
    count = f"<output>{len(waves)} of {len(waves)}</output>"
    return f'<form id="filters">{selects}{count}{_equation_filter(waves)}</form>'


def _card(wave: GalleryWave, title: str, attributes: str) -> str:
    """Return the HTML of a link to the page of a wave, with its picture. `attributes` go into the link's tag."""
    thumbnail = image(pictures.address(wave, pictures.THUMBNAIL), "", pictures.THUMBNAIL_PIXELS)
    lines = "".join(f"<small>{line}</small>" for line in summary(wave))
    return (
        f'<a {attributes} href="{FOLDER}/{wave.page}.html">{thumbnail}'
        f"<strong>{escape(printable(title))}</strong>{lines}<span>{badges(wave)}</span></a>"
    )


def _grid(cards: Sequence[str]) -> str:
    """Return the HTML that lays out these cards in rows."""
    return '<div class="cards">\n' + "\n".join(cards) + "\n</div>"


def by_group(waves: Sequence[GalleryWave]) -> dict[str, list[GalleryWave]]:
    """Return the waves under the names of their groups, in order. A single group needs no name."""
    groups: dict[str, list[GalleryWave]] = {}
    for wave in waves:
        groups.setdefault(wave.group or "other waves", []).append(wave)
    return groups if len(groups) > 1 else {"": list(waves)}


def gallery_page(
    sections: Mapping[str, Sequence[GalleryWave]], main_theorems: Mapping[str, GalleryWave] | None = None
) -> str:
    """Return the page with these waves under these headings.

    The `main_theorems` lead, each with its title and one of the waves. They are hidden while a filter is set.
    """
    parts = ["---\nnosearch: true\n---\n\n# Gallery", _INTRODUCTION]
    parts.append(_filters([wave for waves in sections.values() for wave in waves]))
    if main_theorems:
        cards = [_card(wave, title, 'class="card main"') for title, wave in main_theorems.items()]
        parts += ["## The main theorems", _grid(cards)]
    for heading, waves in sections.items():
        cards = [
            _card(
                wave, wave.certificate.name, f'class="card" data-facets="{escape(json.dumps(wave.facets))}"'
            )
            for wave in waves
        ]
        parts += [f"## {literal(heading)}" if heading else "", _grid(cards)]
    return "\n\n".join(parts) + "\n"
