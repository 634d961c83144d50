"""Read what became of an entry from the files that its jobs left, for its row in a table of results."""

import csv
from pathlib import Path

from bridgewaves.certificate.audit import audit
from bridgewaves.certificate.storage import load
from bridgewaves.report.summary import EntryResult
from bridgewaves.workflow import fingerprints
from bridgewaves.workflow.agenda import Agenda
from bridgewaves.workflow.layout import CERTIFICATE, LEG, ORIGIN, PROOF, WAVE, benchmark, log, path_of

_FAILURE_PREFIXES = ("not proved: ", "error: ")


def _jobs(agenda: Agenda, name: str) -> dict[str, Path]:
    """The jobs that find and prove an entry, in order, each with its output.

    The row's time is the sum of theirs, and the first without an output has the cause of a failure in its log.
    """
    search = {} if agenda.is_one_job(name) else {f"search/{name}": path_of(WAVE, name)}
    legs = {f"leg/{name}/{number}": path_of(LEG, name, number) for number in agenda.legs(name)}
    last = f"join/{name}" if legs else f"prove/{name}"
    return {**search, **legs, last: path_of(PROOF, name)}


def _seconds(jobs: list[str]) -> float | None:
    """The wall time of some jobs together, or None if Snakemake has not recorded that of each."""
    try:
        tables = [Path(benchmark(job)).read_text().splitlines() for job in jobs]
    except FileNotFoundError:
        return None
    return sum(float(next(csv.DictReader(lines, delimiter="\t"))["s"]) for lines in tables)


def _cause(job: str) -> str:
    """Return why a job left no output: the last failure in its log."""
    path = Path(log(job))
    lines = path.read_text(errors="replace").splitlines() if path.exists() else []
    causes = (line.partition(": ")[2] for line in reversed(lines) if line.startswith(_FAILURE_PREFIXES))
    return next(causes, f"its job gave no verdict: it was killed, crashed or never started; see {path}")


def _is_current(agenda: Agenda, name: str) -> bool:
    """Whether the certificate in results/ is the one that today's entry and code made.

    A failed job leaves the earlier certificate in place, and a table must not pass that off as this run's result.
    """
    origin, certificate = path_of(ORIGIN, name), path_of(CERTIFICATE, name)
    wanted = f"{fingerprints.of_proof(agenda.entries[name])} {fingerprints.of_files([certificate])}"
    return origin.exists() and origin.read_text() == wanted


def outcome(agenda: Agenda, name: str) -> EntryResult:
    """Return the certificate of an entry, or why it has none. One of an earlier entry or earlier code is none."""
    entry, jobs, certificate = agenda.entries[name], _jobs(agenda, name), path_of(CERTIFICATE, name)
    if _is_current(agenda, name):
        stored = agenda.stored(name)
        archived = audit(stored, quick=True) if stored.exists() else None
        return EntryResult(entry, load(certificate), _seconds(list(jobs)), archived)
    causes = (_cause(job) for job, output in jobs.items() if not output.exists())
    cause = next(causes, "its jobs did not all run: run again, if need be with --forceall")
    if certificate.exists():
        cause = f"{cause.rstrip('.')}. The earlier {certificate} is kept, and is out of date"
    return EntryResult(entry, cause=cause)
