"""Audit many certificates together, and compare them with the entries that they are meant to prove."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from bridgewaves.archive.kinds import wrong_kind
from bridgewaves.archive.relations import related
from bridgewaves.certificate.audit import Verdict, audit
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.reading import read_entries
from bridgewaves.inputs.entries.request import Request
from bridgewaves.problem.exact import to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.properties.compare import Relation
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.runtime.errors import InputError


@dataclass(frozen=True)
class Findings:
    """A verdict for each file, how the accepted solutions relate, and where they depart from a file of entries."""

    quick: bool
    verdicts: Mapping[Path, Verdict]
    relations: Sequence[tuple[Path, Path, Relation]]
    entries: Path | None
    """The file of entries with which the certificates were compared, if any."""
    faults: Sequence[str]
    """A line for each certificate that is stale or missing."""

    @property
    def accepted(self) -> bool:
        """Whether every file was accepted, and none is stale or missing."""
        return all(self.verdicts.values()) and not self.faults

    def certificate(self, file: Path) -> Certificate:
        """The content of a file that was accepted, and so has one."""
        certificate = self.verdicts[file].certificate
        assert certificate is not None
        return certificate


def _is_asked_for(proved: Problem, asked: Problem) -> bool:
    """Whether a certificate has an entry's problem, but for what the program chooses or finds.

    That is the scales, the shift, the value of an unknown parameter, and a background that the entry leaves open.
    """

    def stated(problem: Problem) -> tuple[object, ...]:
        """Return the parts of a problem that an entry fixes, and that must therefore be equal."""
        given = {name: x for name, x in problem.parameters.items() if name not in problem.parameters.solved}
        return (
            problem.equation,
            problem.unknowns,
            given,
            problem.solve_for,
            problem.fold,
            problem.q,
            problem.symmetry,
        )

    return stated(proved) == stated(asked) and (
        asked.lacks_background or proved.background == asked.background
    )


def staleness(entry: Entry, certificate: Certificate) -> str | None:
    """Name the first respect in which a certificate is not the one that the entry asks for; None if there is none.

    The content decides. A label in the file can make it stale, but cannot make it match.

    A valid certificate may prove something else than its entry, for instance after the entry was edited. The audit then
    calls it stale, and the workflow does not store it.
    """
    if not _is_asked_for(certificate.problem, entry.problem):
        return f"it is for {certificate.problem}, but the entry has {entry.problem}"
    if entry.radius and not certificate.radius <= entry.radius:
        return f"its radius {to_text(certificate.radius)} exceeds the entry's {to_text(entry.radius)}"
    request = Request.outline(entry)
    if certificate.proof.method != request.method:
        return "its method is not the entry's"
    agreements = {"nu": not certificate.proof.nu or certificate.proof.nu == entry.weight}
    for key, value in entry.truncation.given.items():
        wanted = tuple(map(str, entry.window or ())) if key == "window" else value
        agreements[key] = all(keys.get(key) == wanted for keys in certificate.proof.truncations)
    # No property of a solution shows which guess led to it, so there the label is all that can be compared.
    if not (entry.problem.is_bridge and (entry.family or entry.peaks)):
        agreements["recorded starting guess"] = certificate.provenance.get("wave") == entry.kind
    if wrong := next((what for what, agrees in agreements.items() if not agrees), None):
        return f"its {wrong} is not the entry's"
    if entry.stability and certificate.stability is None:
        return "it says nothing of stability, which the entry asks for"
    flow = Flow.chosen(entry.flow, entry.problem) if entry.stability else None
    if flow and certificate.stability and certificate.stability.flow != flow.name:
        return f"it has no verdict for the flow {flow.name}, which the entry asks for"
    cause = wrong_kind(request, certificate)
    return cause and f"its kind of wave is not shown to be {entry.kind}: {cause}"


def _faults(entries: Mapping[str, Entry], verdicts: Mapping[Path, Verdict]) -> list[str]:
    """Return a line for each accepted certificate that is stale, and for each entry that has none."""
    faults, seen = [], set()
    for path, verdict in verdicts.items():
        certificate = verdict.certificate
        seen.add(certificate.name if certificate else path.stem)
        if certificate is None or not verdict:
            continue
        entry = entries.get(certificate.name)
        if cause := staleness(entry, certificate) if entry else f"no entry is named {certificate.name!r}":
            faults.append(f"stale: {path}: {cause}")
    return faults + [f"missing: {name!r} has no certificate" for name in entries if name not in seen]


def _files(path: Path) -> list[Path]:
    """Return the file itself, or the JSON files in a folder and below it."""
    if not os.path.exists(path):
        raise InputError(f"there is no file or folder {path}")
    if not path.is_dir():
        return [path]
    # macOS keeps the attributes of a file in ._NAME, and Emacs its lock in .#NAME.
    found = (file for file in path.rglob("*.[jJ][sS][oO][nN]") if not file.name.startswith(("._", ".#")))
    return sorted(file for file in found if not file.is_dir() and not file.is_fifo())


def _entries_beside(paths: Sequence[Path]) -> Path | None:
    """Return theorems.yaml, if the one path is a folder `certificates` with that file beside it.

    So a plain `audit` in a checkout also finds what is missing or stale.
    """
    beside = paths[0].resolve().parent / "theorems.yaml"
    is_archive = len(paths) == 1 and paths[0].resolve().name == "certificates" and beside.is_file()
    return Path(os.path.relpath(beside)) if is_archive else None


def audit_files(
    paths: Sequence[Path], quick: bool, entries: Path | None, announce: Callable[[Path], None]
) -> Findings:
    """Audit files and folders, and compare them with each other and with the file of `entries`.

    `announce` is called with each file before its audit. Relations are theorems about true solutions, so a quick audit
    gives none. The command `audit` and the gallery call this; `bridgewaves.audit` in Python checks one certificate.
    """
    files = dict.fromkeys(file for path in paths for file in _files(path))
    entries = entries or _entries_beside(paths)
    wanted = read_entries(entries) if entries else {}
    if not files and not wanted:
        raise InputError(f"there is no certificate in {', '.join(map(str, paths))}")
    verdicts = {}
    for file in files:
        announce(file)
        verdicts[file] = audit(file, quick=quick)
    valid = {v.certificate: file for file, v in verdicts.items() if v.recomputed and v.certificate}
    relations = [(valid[x], valid[y], found) for x, y in combinations(valid, 2) if (found := related(x, y))]
    return Findings(quick, verdicts, relations, entries, _faults(wanted, verdicts) if entries else [])
