"""Find what GitHub would not show as it is meant: formulas that it refuses or mangles, and broken links.

GitHub publishes few of these rules. The others are those that its users report, so they err on the strict side.
Whether a formula is valid TeX is tried in the browser, with MathJax, which GitHub uses too.
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

WIDTH = 120
BUDGET = 2000
"""GitHub stops typesetting a page once its formulas and their opening braces are more than this together."""
_PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"])
_REFUSED = re.compile(
    r"\\(operatorname|DeclareMathOperator|[hv]?phantom|f?colorbox|definecolor|mathchoice|unicode|mmlToken"
    r"|(re)?newcommand|def|let|require|bbox|href|tag|label|eqref)(?![A-Za-z])"
)
_NO_FORMULA_IN = {"link": "a link", "em": "italics", "strong": "bold type"}
Finding = tuple[int, str]
"""A line, counted from 0, and the text of a formula or of a fault."""


def _tex_faults(tex: str) -> Iterator[str]:
    """What GitHub refuses or mangles within one formula."""
    if macro := _REFUSED.search(tex):
        yield f"GitHub refuses {macro[0]}"
    if tag := re.search("<[A-Za-z/]", tex):
        yield f"GitHub takes {tag[0]} for the start of HTML: put a space after <"


def _inline(children: list[Token], formulas: list[str]) -> Iterator[str]:
    """The faults of the formulas in one paragraph, cell or heading. The formulas are added to the list."""
    texts = [child.content if child.type == "text" else "" for child in children] + [""]
    inside: Counter[str] = Counter()
    for place, child in enumerate(children):
        inside[child.type.partition("_")[0]] += child.nesting
        if (
            child.type == "code_inline"
            and texts[place - 1].endswith("$")
            and texts[place + 1].startswith("$")
        ):
            before, after = texts[place - 1][:-1], texts[place + 1][1:]
            texts[place - 1], texts[place + 1] = before, after
            formulas.append(child.content)
            yield from _tex_faults(child.content)
            yield from (
                f"GitHub sets no formula in {words}" for x, words in _NO_FORMULA_IN.items() if inside[x]
            )
            if re.search(r"[^\s(]$", before) or re.match(r"\w", after):
                yield f"the formula {child.content} must follow a space or a bracket, and no letter may follow it"
    if any("$" in text for text in texts):
        yield "a bare $: write a formula as $`...`$ or in a fence ```math, and in a table write | as \\vert"


def _formula_faults(tokens: list[Token]) -> Iterator[Finding]:
    """The faults of all formulas of a page, and whether it has too many."""
    formulas: list[str] = []
    for previous, token in zip([None, *tokens], tokens):
        line, known = token.map[0] if token.map else 0, len(formulas)
        if token.type == "fence" and token.info.strip() == "math":
            formulas.append(token.content)
            yield from ((line, fault) for fault in _tex_faults(token.content))
            if token.level:
                yield line, "GitHub shows a fence ```math in a list or a quotation as code"
        elif token.type == "inline":
            yield from ((line, fault) for fault in _inline(token.children or [], formulas))
            if previous and previous.type == "heading_open" and len(formulas) > known:
                yield line, "a formula in a heading spoils its link"
    if (cost := sum(1 + tex.count("{") for tex in formulas)) > BUDGET:
        yield 0, f"the formulas and their braces number {cost}, and GitHub stops at {BUDGET}: split the page"


@cache
def anchors(text: str) -> set[str]:
    """The names that GitHub gives to the headings of a page."""
    tokens, seen, names = _PARSER.parse(text), Counter[str](), set()
    for opening, token in zip(tokens, tokens[1:]):
        if opening.type == "heading_open":
            name = "".join(child.content for child in token.children or []).lower()
            name = "".join(x for x in name if x.isalpha() or x.isdecimal() or x in "_- ").replace(" ", "-")
            names.add(f"{name}-{seen[name]}" if seen[name] else name)
            seen[name] += 1
    return names


def _link_faults(tokens: list[Token], file: Path) -> Iterator[Finding]:
    """The links and images that lead to no file of the checkout, or to no heading in it."""
    for token in tokens:
        for child in token.children or []:
            link = urlsplit(address := str(child.attrs.get("href") or child.attrs.get("src") or ""))
            if not address or link.scheme:
                continue
            target, anchor = file.parent / unquote(link.path) if link.path else file, unquote(link.fragment)
            if not target.exists() or (anchor and anchor not in anchors(target.read_text("utf-8"))):
                yield token.map[0] if token.map else 0, f"the link to {unquote(address)} is broken"


def _long_lines(tokens: list[Token], lines: list[str]) -> Iterator[Finding]:
    """The lines that are too long and could be wrapped: prose and displayed formulas, but not tables or code."""
    for token in tokens:
        if token.map and (token.type == "paragraph_open" or token.info.strip() == "math"):
            for line in range(*token.map):
                if len(lines[line]) > WIDTH and not re.fullmatch(
                    r"\s*(\$`[^`]*`\$|!?\[.*\]\(.*\))\S*", lines[line]
                ):
                    yield line, f"the line has more than {WIDTH} characters"


def faults(file: Path) -> list[str]:
    """Return a line `file:line: fault` for each fault of a Markdown file."""
    text = file.read_text("utf-8")
    tokens = _PARSER.parse(text)
    found = {*_formula_faults(tokens), *_link_faults(tokens, file), *_long_lines(tokens, text.split("\n"))}
    return [f"{file}:{line + 1}: {fault}" for line, fault in sorted(found)]
