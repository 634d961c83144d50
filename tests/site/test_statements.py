"""Theorems stand out from their proofs, and a mention of one is a link."""

import pytest
from bs4 import BeautifulSoup

from bridgewaves.site.build import build

pytestmark = pytest.mark.slow
HOME = """# Home

**Lemma 1 (first).** It holds that

```math
x = 1 .
```

*Proof.* One step.

And another. ∎

A remark.

**Lemma 2.** This has no proof.

Another remark.

## Theorem A

It is so.

*Proof.* By Lemmas 1
and 2. ∎
"""
INDEX = """# Other

**Lemma 1.** Its own. [Home](docs/mathematics/solitary.md)

**Theorem A** is no statement here.

Lemma 1, Lemma 2, Lemma 1 of [Home](docs/mathematics/solitary.md), Lemma 1 of solitary.md.

Lemma 1.2, Lemma 2 of the paper, Lemma 7, Theorem AB, `Lemma 1`.

```{toctree}
:hidden:
docs/mathematics/solitary
```
"""


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    build(
        {"index.md": INDEX, "docs/mathematics/solitary.md": HOME}, [], site := tmp_path_factory.mktemp("site")
    )
    files = (site / "docs/mathematics/solitary.html", site / "index.html")
    return [BeautifulSoup(file.read_bytes(), "html.parser").article for file in files]


def test_statements_and_proofs_are_framed(pages):
    home, other = (
        [(x["class"][0], " ".join(x.text.split())) for x in page.select(".statement, .proof")]
        for page in pages
    )
    assert home == [
        ("statement", r"Lemma 1 (first). It holds that \[x = 1 .\]"),
        ("proof", "Proof. One step. And another. ∎"),
        ("statement", "Lemma 2. This has no proof."),
        ("statement", "It is so."),
        ("proof", "Proof. By Lemmas 1 and 2. ∎"),
    ]
    assert other == [("statement", "Lemma 1. Its own. Home")]


def test_a_mention_links_to_the_statement_that_it_means_or_to_none(pages):
    home, other = (
        [(x.text, x["href"].rpartition("/")[2]) for x in page.select("p a") if x.text != "Home"]
        for page in pages
    )
    assert home == [("Lemmas 1", "#lemma-1"), ("2", "#lemma-2")]
    assert other == [
        ("Theorem A", "solitary.html#theorem-a"),
        ("Lemma 1", "#lemma-1"),
        ("Lemma 2", "solitary.html#lemma-2"),
        *[("Lemma 1", "solitary.html#lemma-1")] * 2,
    ]
