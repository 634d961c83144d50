"""Build the site, check it, or rewrite the generated tables. CONTRIBUTING.md says when to do which.

Exit status: 1 if a check fails, 2 if the site cannot be built.
"""

import argparse
import sys
from contextlib import chdir
from pathlib import Path

from manual import ROOT, markdown_files

from bridgewaves.cli.terminal import progress, reporting_failures
from bridgewaves.runtime.files import write_text

SITE = ROOT / "site"


def build() -> list[str]:
    """Build the manual, the reference and the gallery in site/."""
    from manual.sources import sources

    from bridgewaves.site.build import build
    from bridgewaves.site.waves import read_waves

    with progress(), chdir(ROOT):  # the pages name each file as a command in the checkout does
        waves = read_waves([Path("certificates")], None)
        build(sources(waves), waves, SITE)
    print(f"wrote {SITE / 'index.html'}")
    return []


def check() -> list[str]:
    """Check the Markdown by GitHub's rules, and the links, formulas, filters and search of site/ in Chromium."""
    from manual import browser, github, links

    faults = [fault for file in markdown_files() for fault in github.faults(file)]
    faults += links.faults(SITE) + browser.faults(SITE)
    print(f"the Markdown and the site have {len(faults)} faults")
    return faults


def tables() -> list[str]:
    """Rewrite every table that follows a comment `generated`."""
    from manual.tables import refreshed

    for file in markdown_files():
        if (fresh := refreshed(text := file.read_text("utf-8"), file.parent)) != text:
            write_text(file, fresh)
            print(f"rewrote {file.relative_to(ROOT)}")
    return []


def main() -> None:
    """Run the command that the arguments name. Each returns the faults that it found."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    commands = parser.add_subparsers(required=True)
    for command in (build, check, tables):
        commands.add_parser(command.__name__, help=command.__doc__).set_defaults(command=command)
    with reporting_failures():
        faults = parser.parse_args().command()
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
