"""A Sphinx extension that sets theorems and lemmas apart from their proofs, and makes each mention of one a link.

The Markdown has no markup for them, since it must also read well on GitHub. CONTRIBUTING.md lists the habits of
writing by which they are found.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import PurePosixPath

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.nodes import make_refnode

_KIND = "(Theorem|Lemma|Proposition|Corollary)"
_LABEL = r"(?:[A-Z]\d*|\d+)(?!\w|\.\d)"
"""A, G2 or 13. A number with a dot, such as 3.2, is from another work."""
_TITLE = re.compile(rf"{_KIND} ({_LABEL})(?: \(.*\))?\.?", re.DOTALL)
_MENTION = re.compile(rf"\b{_KIND}(?:\s{_LABEL}|s\s{_LABEL}(?:(?:,\s|,?\s(?:and|or|to)\s){_LABEL})*)")
_END_OF_PROOF = "∎"
_NOT_LINKED = (nodes.reference, nodes.title, nodes.literal, nodes.FixedTextElement, nodes.math, nodes.raw)

Places = Mapping[str, Mapping[str, str]]
"""For a name such as "Lemma 3", the pages that state one, each with the anchor of the statement."""


def _name(title: nodes.Node) -> str | None:
    """Return "Lemma 3" for the title "Lemma 3 (decay).", and None if it is not the title of a statement."""
    match = _TITLE.fullmatch(title.astext())
    return f"{match[1]} {match[2]}" if match else None


def _opening(block: nodes.Node, style: type[nodes.Element]) -> nodes.Node | None:
    """Return the words with which a paragraph begins, if they are in this style: bold or italic."""
    if not isinstance(block, nodes.paragraph):
        return None
    first = next((child for child in block.children if child.astext()), None)
    return first if isinstance(first, style) else None


def _stated_by(block: nodes.Node) -> str | None:
    """The name of the statement that begins with this block: a heading, or a bold title that ends in a full stop."""
    if isinstance(block, nodes.title):
        return _name(block)
    title = _opening(block, nodes.strong)
    return _name(title) if title is not None and title.astext().endswith(".") else None


def _begins_proof(block: nodes.Node) -> bool:
    """Whether a block is a paragraph that begins with "Proof" in italics."""
    opening = _opening(block, nodes.emphasis)
    return opening is not None and opening.astext().startswith("Proof")


def _length_of_statement(blocks: Sequence[nodes.Node]) -> int:
    """How many blocks a statement has: all up to its proof, or without one, those up to the next new paragraph."""
    if (length := next((k for k, block in enumerate(blocks) if _begins_proof(block)), None)) is not None:
        return length
    new = (
        k for k, x in enumerate(blocks) if k and isinstance(x, nodes.paragraph) and x.astext()[:1].isupper()
    )
    return next(new, len(blocks))


def _framed(blocks: Sequence[nodes.Node], anchor: str | None) -> list[nodes.Node]:
    """Put a statement and its proof into a frame each. `blocks` reach from its start to that of the next."""
    start = _length_of_statement(blocks)
    framed: list[nodes.Node] = [
        nodes.container("", *blocks[:start], classes=["statement"], ids=[anchor] if anchor else [])
    ]
    rest = blocks[start:]
    if rest and _begins_proof(rest[0]):
        end = next((k + 1 for k, block in enumerate(rest) if _END_OF_PROOF in block.astext()), len(rest))
        framed.append(nodes.container("", *rest[:end], classes=["proof"]))
        rest = rest[end:]
    return [*framed, *rest]


def _frame_section(section: nodes.section) -> Iterator[tuple[str, str]]:
    """Frame the statements of a section, and yield the name and the anchor of each."""
    title, *blocks = (child for child in section.children if not isinstance(child, nodes.section))
    subsections = [child for child in section.children if isinstance(child, nodes.section)]
    starts = {place: name for place, block in enumerate(blocks) if (name := _stated_by(block))}
    heading = _stated_by(title)
    if heading and heading not in starts.values() and blocks:
        starts = {0: heading} | starts
    if not starts:
        return
    children = [title, *blocks[: min(starts)]]
    for (start, name), end in zip(starts.items(), [*list(starts)[1:], len(blocks)]):
        anchor = None if name == heading else nodes.make_id(name)
        children += _framed(blocks[start:end], anchor)
        yield name, anchor or section["ids"][0]
    section[:] = [*children, *subsections]


def _page_meant(
    name: str, after: str, link: nodes.Node | None, own: str, home: str, places: Places
) -> str | None:
    """The page whose statement a mention means, or None if that is in doubt.

    `after` is the text that follows the mention, and `link` the node after that text. Several pages have a Lemma 2. It
    is that of the page named after "of", or else the `own` page's, or else that of the page `home`.
    """
    pages = places.get(name, {})
    if re.match(r"\sof\s", after) and name.split()[1].isdecimal():
        address = (
            link.get("refuri", "")
            if isinstance(link, nodes.reference) and after.strip() == "of"
            else after[4:]
        )
        file = PurePosixPath(re.split(r"\.html|\.md|\s", address)[0]).name
        return next((page for page in pages if PurePosixPath(page).name == file), None)
    if len(pages) == 1:
        return next(iter(pages))
    return next((page for page in (own, home) if page in pages), None)


def _join_texts(element: nodes.Element) -> None:
    """Make one node of neighbouring texts, since a mention may run over the end of a line."""
    children: list[nodes.Node] = []
    for is_text, run in groupby(element.children, lambda child: isinstance(child, nodes.Text)):
        neighbours = list(run)
        children += [nodes.Text("".join(map(str, neighbours)))] if is_text else neighbours
    element[:] = children


def _is_linkable(element: nodes.Element) -> bool:
    """Whether mentions in this element become links: not in links, headings, code, or the title of a statement."""
    if isinstance(element, nodes.strong) and _stated_by(element.parent):
        return False
    while element is not None and not isinstance(element, _NOT_LINKED):
        element = element.parent
    return element is None


class _Statements:
    """Collects the statements as Sphinx reads the pages, and links to them as it writes the pages."""

    def __init__(self) -> None:
        self.places: dict[str, dict[str, str]] = defaultdict(dict)

    def frame(self, app: Sphinx, page: nodes.document) -> None:
        """Frame the statements of a page that Sphinx has just read, and note where each stands."""
        for section in list(page.findall(nodes.section)):
            for name, anchor in _frame_section(section):
                self.places[name][app.env.docname] = anchor

    def link(self, app: Sphinx, page: nodes.document, own: str) -> None:
        """Turn the mentions on the page `own` into links. Sphinx calls this once all pages are read."""
        for element in filter(_is_linkable, list(page.findall(nodes.TextElement))):
            _join_texts(element)
            children: list[nodes.Node] = []
            for child, following in zip(element.children, [*element.children[1:], None]):
                children += (
                    self._linked(app, str(child), following, own)
                    if isinstance(child, nodes.Text)
                    else [child]
                )
            element[:] = children

    def _linked(self, app: Sphinx, text: str, following: nodes.Node | None, own: str) -> Iterator[nodes.Node]:
        """Cut a text into words and links. In "Lemmas 3 and 4", the links are "Lemmas 3" and "4"."""
        done = 0
        for mention in _MENTION.finditer(text):
            labels = re.compile(rf"\b{_LABEL}").finditer(text, mention.end(1), mention.end())
            for place, label in enumerate(labels):
                name, after = f"{mention[1]} {label[0]}", text[mention.end() :]
                if target := _page_meant(name, after, following, own, app.config.home_of_lemmas, self.places):
                    start = label.start() if place else mention.start()
                    yield nodes.Text(text[done:start])
                    words, done = nodes.Text(text[start : label.end()]), label.end()
                    yield make_refnode(app.builder, own, target, self.places[name][target], words)
        yield nodes.Text(text[done:])


def setup(app: Sphinx) -> None:
    """Sphinx calls this as it loads the extension."""
    statements = _Statements()
    app.add_config_value("home_of_lemmas", "", "env")
    app.connect("doctree-read", statements.frame)
    app.connect("doctree-resolved", statements.link)
