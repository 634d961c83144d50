"""The waves of a gallery, and the words by which they are filtered."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count
from pathlib import Path

from bridgewaves.archive.findings import audit_files, staleness
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.inputs.entries.reading import read_entries
from bridgewaves.report.words import domain_name, kinds, verdicts
from bridgewaves.runtime.errors import NotProved
from bridgewaves.site import equations

_LONGEST_NAME = 100


@dataclass(frozen=True)
class GalleryWave:
    """A certificate, its file, and the name of its page.

    If a file of `entries` asks for just this certificate, it is named too, with the entry's `group`.
    """

    certificate: Certificate
    file: Path
    page: str
    entries: Path | None = None
    group: str | None = None

    @cached_property
    def digest(self) -> str:
        """A hash of the file. It names the wave's pictures, so that an unchanged wave is not drawn again."""
        return hashlib.sha256(self.file.read_bytes()).hexdigest()

    @property
    def facets(self) -> dict[str, list[str]]:
        """Under each filter of the gallery, the choices that keep this wave."""
        problem = self.certificate.problem
        return {
            "Domain": [domain_name(problem)],
            "Equation": [equations.key(problem)],
            "Verdict": verdicts(self.certificate) if self.certificate.stability else [],
            "Kind": kinds(problem),
        }


def _page(file: Path, taken: set[str]) -> str:
    """A name for a file's page that needs no quoting, and is not `taken` even if the case is ignored.

    It becomes a file's name and part of an address, and some file systems ignore case.
    """
    stem = re.sub(r"[^A-Za-z0-9._-]+", "-", file.stem)[:_LONGEST_NAME].strip("-._") or "wave"
    return next(x for x in chain([stem], (f"{stem}-{k}" for k in count(2))) if x.lower() not in taken)


def read_waves(paths: Sequence[Path], entries: Path | None) -> list[GalleryWave]:
    """Read files and folders, in the order of the entries if there are any. Refuse what fails the quick audit."""
    findings = audit_files(paths, True, entries, lambda path: None)
    if rejected := [f"{file}: {x.cause}" for file, x in findings.verdicts.items() if not x]:
        raise NotProved("\n".join(["no page is made, since the quick audit rejects", *rejected]))
    wanted = read_entries(findings.entries) if findings.entries else {}
    places = {name: place for place, name in enumerate(wanted)}
    waves: list[GalleryWave] = []
    files = sorted(findings.verdicts, key=lambda x: places.get(findings.certificate(x).name, len(places)))
    for file in files:
        certificate = findings.certificate(file)
        fits = certificate.name in wanted and not staleness(wanted[certificate.name], certificate)
        page = _page(file, {wave.page.lower() for wave in waves})
        origin = (findings.entries, wanted[certificate.name].group) if fits else ()
        waves.append(GalleryWave(certificate, file, page, *origin))
    return waves
