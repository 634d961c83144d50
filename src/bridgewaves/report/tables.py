"""Write a table of text cells. In every format a cell stays text: it is never markup or a formula."""

import csv
import io
import re
from collections.abc import Sequence
from html import escape

Row = Sequence[str]
Table = tuple[Row, Sequence[Row]]
"""A header and the rows below it."""

_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?")
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; margin: 1.5em; color: #1a1a1a; background: white }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: .3em .7em; text-align: left; vertical-align: top; border-bottom: 1px solid #ccc }
td:not(:last-child) { white-space: nowrap }
pre { white-space: pre-wrap; max-width: 110ch }
"""


def as_plain(header: Row, rows: Sequence[Row]) -> str:
    """Align the columns with spaces. Nothing is wrapped or cut, so no digit is lost."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in (header, *rows))


def as_markdown(header: Row, rows: Sequence[Row]) -> str:
    """Write a table for GitHub, with every character escaped that would be markup."""

    def line(row: Row) -> str:
        cells = (re.sub(r"[\\`*_\[\]|~$]", r"\\\g<0>", escape(cell, quote=False)) for cell in row)
        return f"| {' | '.join(cells)} |\n"

    return "".join(map(line, (header, ["---"] * len(header), *rows)))


def as_csv(header: Row, rows: Sequence[Row]) -> str:
    """Write CSV. A cell that a spreadsheet would take for a formula gets a leading apostrophe."""

    def text(cell: str) -> str:
        is_formula = cell.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(cell)
        return f"'{cell}" if is_formula else cell

    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(text, row) for row in (header, *rows))
    return buffer.getvalue()


def as_html(header: Row, rows: Sequence[Row]) -> str:
    """Write a table as an element of a page."""

    def line(row: Row, tag: str = "td") -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in row)}</tr>\n"

    return f"<table>\n{line(header, 'th')}{''.join(map(line, rows))}</table>\n"


def html_page(title: str, table: Table, sections: Sequence[tuple[str, str]] = ()) -> str:
    """Return a page that needs no other file: a table, then sections that are each a heading and a text.

    `snakemake --report` embeds such a page for each table of the workflow.
    """
    body = "".join(f"<h2>{escape(heading)}</h2>\n<pre>{escape(text)}</pre>\n" for heading, text in sections)
    return (
        f'<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{escape(title)}</title>\n'
        f"<style>{_STYLE}</style>\n<h1>{escape(title)}</h1>\n{as_html(*table)}{body}</html>\n"
    )
