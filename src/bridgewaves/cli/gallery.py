"""`bridgewaves gallery`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from bridgewaves.cli.terminal import progress
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import printable


def gallery(
    paths: Annotated[list[Path], Argument(help="Certificates, or folders of them.")],
    output: Annotated[Path, Option("--output", "-o", help="A new folder, or that of an earlier gallery.")],
    entries: Annotated[
        Path | None,
        Option(help="Their file of entries, which orders and groups them, and proves them again."),
    ] = None,
) -> None:
    """Make web pages that need no network: a gallery, and for each wave its theorem, figures and spectrum.

    \b
    Examples:
      bridgewaves gallery wave.json branch.json -o pages
      bridgewaves gallery results/certificates --entries mine.yaml -o pages
    """
    from bridgewaves.site.build import build, check_destination, wave_pages
    from bridgewaves.site.gallery import by_group, gallery_page
    from bridgewaves.site.waves import read_waves

    check_destination(output)
    with progress():
        if not (waves := read_waves(paths, entries)):
            raise InputError(f"there is no certificate in {', '.join(map(str, paths))}")
        build({"index.md": gallery_page(by_group(waves)), **wave_pages(waves)}, waves, output)
    print(printable(f"wrote {output / 'index.html'}"))
