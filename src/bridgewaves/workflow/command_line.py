"""What the user typed after `snakemake`.

Snakemake documents its command line, but no way for a Snakefile to ask for the targets or for the name of a
--configfile. So they are read from the command line here.
"""

import shlex
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from bridgewaves.runtime.files import printable

_OPTIONS_WITH_A_VALUE = (
    "--directory",
    "-d",
    "--cores",
    "-c",
    "--jobs",
    "-j",
    "--profile",
    "--workflow-profile",
)
"""Their values could be taken for targets, as in `--directory paper` or `--cores all`."""


@dataclass(frozen=True)
class CommandLine:
    """The files of --configfile, whether there is a --config, and the other `words`, among which are the targets."""

    configfiles: Sequence[Path]
    has_config: bool
    words: Sequence[str]


def parse(arguments: Sequence[str]) -> CommandLine:
    """Return what the arguments of `snakemake` say. A relative --configfile starts from the current folder."""
    parser = ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="*", action="extend", default=[])
    parser.add_argument("--config", "-C", nargs="*", action="extend", default=[])
    parser.add_argument(*_OPTIONS_WITH_A_VALUE, nargs="?")
    known, words = parser.parse_known_args(arguments)
    return CommandLine([Path(name).absolute() for name in known.configfile], bool(known.config), words)


@cache
def of_this_process() -> CommandLine:
    """Return the command line of this run, parsed once.

    The default profile asks first, before Snakemake moves to its --directory, so a relative path keeps its meaning when
    the Snakefile asks later.
    """
    return parse(sys.argv[1:])


def check_configfiles() -> None:
    """Exit with one line of advice if a --configfile is not in UTF-8, where Snakemake would end in a traceback.

    Snakemake reads that file before the Snakefile, but after the profile, so the profile calls this.
    """
    for path in of_this_process().configfiles:
        with suppress(OSError):  # Snakemake reports that well
            data = path.read_bytes() if path.is_file() else b""
            if b"\0" in data or data.decode("utf-8", "replace").encode() != data:
                advice = f"write --config entries={printable(shlex.quote(str(path)))}"
                print(f"error: Snakemake reads a --configfile only in UTF-8: {advice}", file=sys.stderr)
                sys.exit(2)
