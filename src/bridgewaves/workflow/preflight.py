"""Snakemake reads a --configfile before the Snakefile, but after the profile, whose template calls this."""

import shlex
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from bridgewaves.runtime.files import printable


def check_configfiles(arguments: Sequence[str]) -> None:
    """Refuse in one line a file on which Snakemake would stop with a traceback. The workflow's own reader takes it."""
    parser = ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="*", action="extend", default=[])
    for path in map(Path, parser.parse_known_args(arguments)[0].configfile):
        with suppress(OSError):  # Snakemake reports that well
            data = path.read_bytes() if path.is_file() else b""
            if b"\0" in data or data.decode("utf-8", "replace").encode() != data:
                mend = f"write --config entries={printable(shlex.quote(str(path.absolute())))}"
                print(f"error: Snakemake reads a --configfile only in UTF-8: {mend}", file=sys.stderr)
                sys.exit(2)
