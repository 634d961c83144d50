"""`bridgewaves --version`."""

from typing import Annotated

from typer import Exit, Option

import bridgewaves


def _print_version(asked: bool) -> None:
    """Print the version and exit, if --version was `asked`. Typer calls this for every command line."""
    if asked:
        print(f"bridgewaves {bridgewaves.__version__}")
        raise Exit


def version_option(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """The options that come before a command."""
