"""Read what became of an entry from the files that its jobs left."""

import csv
from pathlib import Path

from bridgewaves.certificate.audit import audit
from bridgewaves.certificate.storage import load
from bridgewaves.report.summary import Outcome
from bridgewaves.workflow.layout import CERTIFICATE, LEG, STORED, WAVE, at, benchmark, log
from bridgewaves.workflow.plan import Plan

_VERDICTS = ("not proved: ", "error: ")


def _jobs(plan: Plan, name: str) -> dict[str, Path]:
    """The jobs of an entry in order, each with its output."""
    legs = {f"leg/{name}/{number}": at(LEG, name, number) for number in plan.legs(name)}
    last = f"join/{name}" if legs else f"prove/{name}"
    return {f"search/{name}": at(WAVE, name), **legs, last: at(CERTIFICATE, name)}


def _seconds(jobs: list[str]) -> float | None:
    try:
        return sum(
            float(next(csv.DictReader(Path(benchmark(job)).read_text().splitlines(), delimiter="\t"))["s"])
            for job in jobs
        )
    except FileNotFoundError:
        return None


def _cause(job: str) -> str:
    path = Path(log(job))
    lines = path.read_text(errors="replace").splitlines() if path.exists() else []
    verdicts = (line.partition(": ")[2] for line in reversed(lines) if line.startswith(_VERDICTS))
    return next(verdicts, f"its job gave no verdict: it was killed, crashed or never started; see {path}")


def outcome(plan: Plan, name: str) -> Outcome:
    entry, jobs, fresh = plan.entries[name], _jobs(plan, name), at(CERTIFICATE, name)
    if not fresh.exists():
        return Outcome(entry, cause=_cause(next(job for job, output in jobs.items() if not output.exists())))
    stored = at(STORED, name)
    archived = audit(stored, quick=True) if stored.exists() else None
    return Outcome(entry, load(fresh), _seconds(list(jobs)), archived)
