"""Hashes of what a job depends on. They decide what is rerun, and never stand in for a proof."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from bridgewaves.inputs.entries.entry import Entry

_PACKAGE = Path(__file__).parent.parent
_FILES = ("numerics", "certificate/validation.py", "runtime/files.py", "api.py")
SEARCH = (
    "problem",
    "inputs",
    "search",
    "bridge",
    "experience",
    *_FILES,
    "prover/start.py",
    "workflow/proving.py",
)
WINDOWS = ("prover/spectral/method.py", "prover/spectral/windows.py", "proof/spectral/symbols.py")
"""These choose the window on which a spectral proof gets its wave."""
PROOF = (*SEARCH, "balls", "proof", "certificate", "prover")
_STEPS = ("workflow/reporting.py", "workflow/outcomes.py", "workflow/parity.py")
REPORT = ("report", "numerics", "archive/relations.py", *_STEPS)


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()[:16]


def _content(path: Path) -> bytes:
    """The hash of a file. One that cannot be read is left for its job to report."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    except OSError:
        return b""


@cache
def of_code(parts: tuple[str, ...]) -> str:
    """Hash some files and folders of the package."""
    paths = [path for part in parts for path in (_PACKAGE / part, *sorted((_PACKAGE / part).rglob("*")))]
    return _digest(_content(path) for path in paths if path.suffix in (".py", ".json"))


def of_entry(entry: Entry) -> str:
    """Hash the keys of an entry that bear on its certificate, and the content of its file `from`."""
    keys = entry.model_dump_json(exclude={"group", "survey", "picture", "source"}).encode()
    return _digest([keys, _content(entry.source) if entry.source else b"no source"])


def of_search(entry: Entry) -> str:
    """Hash the code that finds the wave of an entry."""
    return of_code(SEARCH + WINDOWS if entry.is_spectral else SEARCH)


def of_origin(entry: Entry) -> str:
    """Hash all that a certificate of the entry is made from."""
    return f"{of_entry(entry)} {of_code(PROOF)}"


def of_stored(paths: Iterable[Path]) -> str:
    """Hash stored certificates. They are never files of a rule, so Snakemake neither removes nor remakes them."""
    return _digest(map(_content, paths))
