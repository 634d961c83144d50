"""Options that several commands share, and those that take a number for each axis, as in `--L 40 30`."""

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option
from typer.core import TyperCommand

from bridgewaves.cli.terminal import say
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import protect_certificate, writable

if TYPE_CHECKING:
    from bridgewaves.certificate.certificate import Certificate

_DASHES = "\N{MINUS SIGN}\u2010-\u2015\\-"
NUMBER = re.compile(
    rf"(?i)[+{_DASHES}]?(\.inf$|[0-9.]|pi\b|π|nan$|inf$|infinity$|∞$)[0-9.,=e+{_DASHES}*/ piπ]*"
)
"""What is meant as a number, or as a mode, whether or not it can be read as one."""
_NAMES = re.compile(r"[^\W\d][\w, ]*")
_ITEMS = {
    "--set": re.compile(r"[^\W\d]\w*=[^=]+"),
    "--symmetry": re.compile(r"[A-Za-z,]+"),
    "--unknowns": _NAMES,
    "--solve-for": _NAMES,
}
"""What may follow the options whose items are not numbers."""
At = Annotated[str | None, Option("--at", help="On a branch, the value of the parameter that varies.")]
Speed = Annotated[str | None, Option("--c", help="The same as --at.")]


def chosen(at: str | None, c: str | None, *certificates: "Certificate") -> str | None:
    """Return the value that --at or --c gives. Where it is not c that varies, say what --c is taken for.

    The value picks one wave of a branch. Both flags are accepted, since for the bridge that parameter is the speed c.
    """
    if at is not None and c is not None:
        raise InputError("--at and --c are two names for the value on a branch: give only --at")
    if c is None:
        return at
    for name in sorted({each.problem.parameter for each in certificates} - {"c"}):
        say(f"note: the branch is a range of {name}, so --c {c} means {name} = {c}; write --at {c}")
    return c


def check_output(output: Path, *inputs: Path | None, is_certificate: bool = False) -> None:
    """Refuse, before any work, an output that cannot be written, or that would replace an input.

    Unless the output `is_certificate`, it may not replace a certificate either.
    """
    target = writable(output)
    for path in inputs:
        if path and Path(os.path.realpath(path)) == target:
            raise InputError(f"the output would replace the input {path}: give -o another name")
    if not is_certificate:
        protect_certificate(output)


class ListingCommand(TyperCommand):
    """Reads `--L 40 30` as `--L 40 --L 30`, for every option that may be repeated.

    Typer has no option that takes any number of values, and the number of axes is not known beforehand.
    """

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Repeat the option before each further item of its list, and then parse as usual."""
        listing = {name for parameter in self.params if parameter.multiple for name in parameter.opts}
        spread: list[str] = []
        option = None
        for word in args:
            if option and spread[-1] != option and _ITEMS.get(option, NUMBER).fullmatch(word):
                spread.append(option)
            elif not (option and spread[-1] == option):
                flag = word.partition("=")[0]
                option = flag if flag in listing else None
            spread.append(word)
        return super().parse_args(ctx, spread)
