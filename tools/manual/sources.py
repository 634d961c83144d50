"""What the site is made from: the Markdown as GitHub shows it, the gallery, and a reference from the docstrings."""

import re
from collections import defaultdict
from collections.abc import Sequence

from bridgewaves.site import pages
from bridgewaves.site.build import Sources, wave_pages
from bridgewaves.site.waves import GalleryWave
from manual import ROOT, markdown_files
from manual.gallery import archive_gallery
from manual.notebook import NOTEBOOK, executed, page_of

_API, _REFERENCE = "docs/using/api.md", "docs/using/reference.rst"
_OWNERS = {
    "Problem": "bridgewaves.Problem",
    "Certificate": "bridgewaves.Certificate",
    "stability": "bridgewaves.certificate.stability.Stability",
    "verdict": "bridgewaves.certificate.audit.Verdict",
    "curve": "bridgewaves.numerics.curve.Curve",
    "point": "bridgewaves.numerics.curve.Point",
}
"""The class of each owner that the page of the API names."""


def _reference() -> str:
    """The docstrings of the names that the page of the API lists, and of no others."""
    members = defaultdict(list)
    for name in re.findall(r"^\| `([\w.]+)", (ROOT / _API).read_text("utf-8"), re.MULTILINE):
        owner, _, member = name.rpartition(".")
        members[owner].append(member)
    parts = ["API reference\n=============", "These are the docstrings of :doc:`the Python API <api>`."]
    for name in members.pop(""):
        parts.append(f".. auto{'exception' if name[0].isupper() else 'function'}:: bridgewaves.{name}")
    for owner, names in members.items():
        parts.append(f".. autoclass:: {_OWNERS[owner]}()\n   :members: {', '.join(names)}")
    return "\n\n".join([".. default-role:: literal", *parts]) + "\n"


def _contents(readme: str) -> str:
    """The sidebar, made of the rows of the README's last table. Sphinx refuses a page that is in no row."""
    groups = {"": ["gallery.md"]}
    for caption, cell in re.findall(
        r"^\| (.*?) \| (\[.*) \|$", readme.partition("## Documentation")[2], re.M
    ):
        links = re.findall(
            r"\[(.*?)\]\((.*?)\)", cell.replace(f"({_API})", f"({_API}) [API reference]({_REFERENCE})")
        )
        groups[caption] = [f"{title.replace('`', '')} <{target}>" for title, target in links]
    trees = (
        "\n".join(["```{toctree}", ":hidden:", *([f":caption: {caption}"] if caption else []), *lines, "```"])
        for caption, lines in groups.items()
    )
    return "\n\n".join(trees)


def _relinked(text: str) -> str:
    """On the site, a link to a certificate or the notebook leads to its page, and one to the README to the first."""
    text = re.sub(r"\]\(((?:\.\./)*)certificates/([^/)]+)\.json\)", rf"](\1{pages.FOLDER}/\2.md)", text)
    text = text.replace(f"{NOTEBOOK.name})", f"{NOTEBOOK.stem}.md)")
    return re.sub(r"\]\(((?:\.\./)*)README\.md(?=[#)])", r"](\1index.md", text)


def _linked_to_manual(page: str) -> str:
    """The page of a wave names the pages of the manual that it rests on. On this site they become links."""
    page = re.sub(
        r"Theorem (\w) of (docs/\S+?\.md)",
        lambda m: f"[Theorem {m[1]}](../{m[2]}#theorem-{m[1].lower()})",
        page,
    )
    return page.replace(
        "the second implementation", "[the second implementation](../docs/checking/checker.md)"
    )


def sources(waves: Sequence[GalleryWave]) -> Sources:
    """Return all pages and images of the site. The README becomes its first page."""
    found = {
        file.relative_to(ROOT).as_posix(): _relinked(file.read_text("utf-8")) for file in markdown_files()
    }
    readme = found.pop("README.md")
    gallery = "## Results\n\n[The gallery](gallery.md) has a page for each stored wave.\n"
    return {
        **found,
        **{file.relative_to(ROOT).as_posix(): file.read_bytes() for file in (ROOT / "docs/images").iterdir()},
        **{name: _linked_to_manual(page) for name, page in wave_pages(waves).items()},
        "index.md": readme.replace("## Results\n", gallery) + f"\n{_contents(readme)}\n",
        "gallery.md": archive_gallery(waves),
        **page_of(executed()),
        _REFERENCE: _reference(),
    }
