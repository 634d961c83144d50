"""`bridgewaves plot`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from bridgewaves.cli.arguments import At, Speed, check_output, chosen


def plot(
    certificates: Annotated[list[Path], Argument(help="One certificate, or several for an overview.")],
    output: Annotated[
        Path | None, Option("--output", "-o", help="A .png or .pdf file. Default: NAME.png, in this folder.")
    ] = None,
    view: Annotated[str, Option(help="all, surface, top, section or decay.")] = "all",
    at: At = None,
    c: Speed = None,
) -> None:
    """Draw a wave, the depth or height along a branch, or an overview of several.

    \b
    Examples:
      bridgewaves plot wave.json -o wave.pdf --view surface
      bridgewaves plot branch.json --at 0.8
      bridgewaves plot waves/*.json -o overview.png
    """
    from bridgewaves.certificate.storage import load
    from bridgewaves.report import figures

    first, *others = loaded = [load(path) for path in certificates]
    output = output or Path("overview.png" if others else f"{certificates[0].stem}.png")
    check_output(output, *certificates)
    at = chosen(at, c, *loaded)
    if others:
        figures.overview(loaded, output, view=view, at=at)
    else:
        figures.plot(first, output, view=view, at=at)
    print(f"wrote {output}")
