"""Hashes of what a job depends on. A job is rerun when they change. They never stand in for a proof."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from bridgewaves.inputs.entries.entry import Entry

_PACKAGE = Path(__file__).parent.parent
SEARCH_CODE = (
    *("problem", "inputs", "numerics", "search", "bridge", "experience"),
    *("api.py", "certificate/validation.py", "prover/start.py", "runtime/files.py", "workflow/proving.py"),
)
PROOF_CODE = (*SEARCH_CODE, "balls", "proof", "certificate", "prover")
REPORT_CODE = (
    *("report", "numerics"),
    *("archive/relations.py", "workflow/reporting.py", "workflow/outcomes.py", "workflow/parity.py"),
)
"""The folders and files of the package that each kind of job runs."""


def _digest(parts: Iterable[bytes]) -> str:
    """Return one short hash of a sequence. Each part is hashed first, so that their boundaries count."""
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()[:16]


def _file_digest(path: Path) -> bytes:
    """The hash of a file's content. One that cannot be read is left for its job to report."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    except OSError:
        return b""


def of_files(paths: Iterable[Path]) -> str:
    """Hash the content of some files, which need not exist. Unlike a date, it stays when a file is only touched."""
    return _digest(map(_file_digest, paths))


@cache
def of_code(parts: tuple[str, ...]) -> str:
    """Hash some files and folders of the package, so that a change in them reruns the jobs that use them."""
    paths = [path for part in parts for path in (_PACKAGE / part, *sorted((_PACKAGE / part).rglob("*")))]
    return of_files(path for path in paths if path.suffix in (".py", ".json"))


def of_entry(entry: Entry) -> str:
    """Hash the keys of an entry that bear on its certificate, and the content of its file `from`.

    The keys that only arrange tables and figures are left out, so that changing them proves nothing again.
    """
    keys = entry.model_dump_json(exclude={"group", "survey", "picture", "source"}).encode()
    return _digest([keys, _file_digest(entry.source) if entry.source else b"no source"])


def of_search(entry: Entry) -> str:
    """Hash the code that finds the wave of an entry. The spectral method takes part, since it chooses the window.

    It is a parameter of the rule `search`, so a change in the ℓ¹ proofs alone repeats no search of theirs.
    """
    return of_code(PROOF_CODE if entry.is_spectral else SEARCH_CODE)


def of_proof(entry: Entry) -> str:
    """Hash all that a certificate of the entry is made from: the entry and the code.

    It is noted beside each certificate, and outcomes.py tells by it whether that is still current.
    """
    return f"{of_entry(entry)} {of_code(PROOF_CODE)}"
