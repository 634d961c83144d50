"""The settings of Sphinx for every site."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

project = html_title = "bridgewaves"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
extensions += ["sphinx.ext.napoleon", "bridgewaves.site.formulas", "bridgewaves.site.statements"]
home_of_lemmas = "docs/mathematics/solitary"  # a page with no Lemma 2 of its own means the one there
smartquotes = False
highlight_language = "none"
myst_heading_anchors = 4
autodoc_member_order = "bysource"
autodoc_typehints = "none"

html_theme = "furo"
html_theme_options: dict[str, Any] = {"top_of_page_buttons": []}
html_static_path = ["static"]
html_css_files = ["site.css"]
html_js_files = [("filters.js", {"defer": "defer"}), ("tables.js", {"defer": "defer"})]
html_search_scorer = str(Path(__file__).parent / "static" / "search-scorer.js")
html_show_search_summary = False  # a page that is opened as a file may not fetch the others
html_show_copyright = html_show_sourcelink = html_use_index = html_domain_indices = False

mathjax3_config = {
    "tex": {"packages": {"[-]": ["noundefined"]}},  # so that an unknown macro is an error
    # The menu could fetch rules of speech. No text but a formula is read as TeX.
    "options": {"enableMenu": False, "ignoreHtmlClass": "page", "processHtmlClass": "math"},
}


def _summary(app: Sphinx, kind: str, name: str, thing: object, options: object, lines: list[str]) -> None:
    """Cut the docstring of a class to its first paragraph, for the reference pages.

    The rest speaks of what is internal.
    """
    if kind == "class" and "" in lines:
        del lines[lines.index("") :]


def setup(app: Sphinx) -> None:
    """Sphinx calls this once it has read the settings."""
    app.connect("autodoc-process-docstring", _summary)
