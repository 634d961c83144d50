"""Write a table of text cells."""

from collections.abc import Sequence

Row = Sequence[str]


def as_plain(header: Row, rows: Sequence[Row]) -> str:
    """Align the columns with spaces. Nothing is wrapped or cut, so no digit is lost."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in (header, *rows))
