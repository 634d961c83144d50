"""The check that a command makes on its output before it starts to work."""

import os
from pathlib import Path

from bridgewaves.errors import InputError
from bridgewaves.files import writable


def check_output(output: Path, *inputs: Path | None) -> None:
    """Refuse an output that cannot be written, or that would replace an input."""
    target = writable(output)
    for path in inputs:
        if path and Path(os.path.realpath(path)) == target:
            raise InputError(f"the output would replace the input {path}: give -o another name")
