"""The one step that changes the archive: it copies fresh certificates from results/ into certificates/."""

from pathlib import Path

from bridgewaves.archive.findings import staleness
from bridgewaves.archive.relations import related_throughout
from bridgewaves.certificate.audit import audit
from bridgewaves.certificate.storage import load, save
from bridgewaves.cli.terminal import killable
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.proof.properties.compare import Relation
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.workflow.agenda import Agenda
from bridgewaves.workflow.layout import CERTIFICATE, ENTRIES, path_of


def _store(entry: Entry, source: Path, target: Path) -> str:
    """Store a certificate that passes the full audit, unless the stored one proves the same and passes it too.

    Returns what was done, in words. Raises NotProved if the audit refuses the fresh certificate.
    Keeping the stored one spares the repository a changed file after every run.
    """
    fresh = load(source)
    if cause := staleness(entry, fresh):
        return f"skipped, since it is out of date: {cause}"
    with killable():
        stored = audit(target, quick=True).certificate
        if stored and stored.name == entry.name and not staleness(entry, stored):
            is_same = related_throughout(fresh, stored) in (Relation.SAME, Relation.TRANSLATED)
            if is_same and audit(stored):
                return "kept: the stored certificate is valid and proves the same solution"
        if cause := audit(fresh).cause:
            raise NotProved(cause)
    save(fresh, target)
    return "stored"


def archive(agenda: Agenda) -> None:
    """Store every fresh certificate that exists. Nothing is ever removed."""
    if not agenda.is_archive:
        raise InputError(f"the archive holds the entries of {ENTRIES} alone: move your entry there")
    refused = []
    for name, entry in agenda.proved().items():
        try:
            print(
                f"{entry.name}: {_store(entry, path_of(CERTIFICATE, name), agenda.stored(name))}", flush=True
            )
        except (InputError, NotProved) as error:
            print(f"{entry.name}: refused: {error}", flush=True)
            refused.append(entry.name)
    if refused:
        raise NotProved(f"the audit refused {', '.join(refused)}")
