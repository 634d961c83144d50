import csv
import io
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from bridgewaves.report.tables import as_csv, as_html, as_markdown, as_plain, html_page

NAMES = ["a|b", "<b>x</b>", "*a* _b_ `c`", "[a](b)", "a\\|b", "a\\", '"a", b', "&amp;", "~~a~~ $x$", "π {x}"]


def cells(html):
    table = ElementTree.fromstring(html)
    assert all(len(cell) == 0 for cell in table.iter("td"))
    return [cell.text for cell in table.iter("td")]


def test_plain_columns_are_aligned():
    assert as_plain(["a", "bb"], [["ccc", ""], ["d", "e"]]) == "a    bb\nccc\nd    e"


@pytest.mark.parametrize("name", NAMES)
def test_a_cell_reads_back_as_the_same_text(name):
    table = ["name", "value"], [[name, "-1.5e-3"]]
    assert cells(MarkdownIt("js-default", {"html": True}).render(as_markdown(*table))) == [name, "-1.5e-3"]
    assert cells(as_html(*table)) == [name, "-1.5e-3"]
    assert list(csv.reader(io.StringIO(as_csv(*table))))[1] == [name, "-1.5e-3"]


@pytest.mark.parametrize("name", ["=cmd", "+1+1", "-1+1", "@sum", " =1"])
def test_a_spreadsheet_sees_no_formula(name):
    assert as_csv(["name"], [[name]]) == f"name\n'{name}\n"


def test_a_page_escapes_its_title_and_sections():
    page = html_page("<i>", (["a"], []), [("<i>", "<i>")])
    assert "<i>" not in page and page.count("&lt;i&gt;") == 4
