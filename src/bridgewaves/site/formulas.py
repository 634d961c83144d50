"""A Sphinx extension that reads formulas in the two forms that GitHub does, so that one Markdown file serves both."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform


class GitHubFormulas(SphinxTransform):
    """Code between dollar signs is a formula in the text, and a fence of the language `math` is a displayed one."""

    default_priority = 100

    def apply(self, **_: Any) -> None:
        """Replace those pieces of code in the parsed page by formulas. Sphinx calls this for each page."""
        for block in list(self.document.findall(nodes.literal_block)):
            if block.get("language") == "math":
                tex = block.astext().strip()
                block.replace_self(nodes.math_block(tex, tex, number=None, nowrap=False))
        for code in list(self.document.findall(nodes.literal)):
            parent = code.parent
            place = parent.index(code)
            if not 0 < place < len(parent) - 1:
                continue
            before, after = parent[place - 1], parent[place + 1]
            if not (isinstance(before, nodes.Text) and isinstance(after, nodes.Text)):
                continue
            if before.endswith("$") and after.startswith("$"):
                formula = nodes.math(code.astext(), code.astext())
                parent[place - 1 : place + 2] = [nodes.Text(before[:-1]), formula, nodes.Text(after[1:])]


def setup(app: Sphinx) -> None:
    """Sphinx calls this as it loads the extension."""
    app.add_transform(GitHubFormulas)
