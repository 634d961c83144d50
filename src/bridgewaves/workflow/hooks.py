"""What Snakemake's own process does before and after the jobs. `workflow` is its object of that name."""

import fcntl
import os
import sys
from pathlib import Path
from typing import Any, NoReturn

from bridgewaves.cli.terminal import say
from bridgewaves.runtime import machine
from bridgewaves.runtime.errors import InputError
from bridgewaves.workflow import insides, layout
from bridgewaves.workflow.layout import at
from bridgewaves.workflow.plan import ENTRIES_VARIABLE, HOME_VARIABLE, Plan
from bridgewaves.workflow.resources import MB


def _refuse(message: object) -> NoReturn:
    say(f"error: {message}")
    sys.exit(2)


def _fit_to_machine(workflow: Any) -> None:
    """Without a cluster, hand out no more cores and memory than there are."""
    if insides.is_local(workflow):
        insides.cap(workflow, machine.cores(), machine.shared_memory() * 9 // 10 // MB)


def _own_file(workflow: Any) -> Path | None:
    """The file of entries that the command names."""
    files, values = insides.configuration(workflow)
    for key, value in values.items():
        if key != "entries" or not isinstance(value, str):
            _refuse(f"--config takes only entries=FILE: write {key!r} into a file of entries, and name that")
        files.append(Path(value).expanduser().absolute())
    if len(files) > 1:
        _refuse("give one file of entries, not several")
    return files[0] if files else None


def prepare(workflow: Any) -> Plan:
    """Read the entries, and let the jobs find them, the archive and this Python."""
    home = Path.cwd() if Path(layout.ENTRIES).exists() else insides.checkout(workflow)
    path = _own_file(workflow) or home / layout.ENTRIES
    os.environ[ENTRIES_VARIABLE], os.environ[HOME_VARIABLE] = str(path), str(home)
    os.environ["BRIDGEWAVES_CHECKOUT"] = str(insides.checkout(workflow))  # for the script in workflow/envs/
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    _fit_to_machine(workflow)
    try:
        return Plan(path, home)
    except InputError as error:
        _refuse(error)


def start(workflow: Any) -> None:
    """Keep a second run out of results/. Unlike Snakemake's lock, this one ends with the process, however it dies."""
    _fit_to_machine(workflow)
    try:
        Path(layout.LOCK).parent.mkdir(exist_ok=True)
        fcntl.flock(os.open(layout.LOCK, os.O_CREAT | os.O_WRONLY, 0o666), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        _refuse("another run is working in results/: wait for it, or use --directory")
    except OSError as error:
        say(f"warning: cannot lock results/ ({error.strerror}): start no second run in this folder")


def _show(table: Path) -> None:
    if table.exists():
        print(f"\n{table}:\n{table.read_text('utf-8')}", flush=True)


def conclude(workflow: Any, plan: Plan, failed: bool) -> None:
    """Print the tables of the groups that were asked for. After a failure, make them first: they name the causes."""
    groups = plan.groups_of(insides.targets(workflow))
    for step, stem, names in (
        ("survey", layout.SURVEY, [survey for group in groups for survey in plan.surveys_of(group)]),
        ("summary", layout.SUMMARY, groups),
    ):
        for name in names:
            if failed:
                from bridgewaves.workflow import reporting  # slow to import

                Path(layout.done(f"{step}/{name}")).unlink(missing_ok=True)  # so the next run makes it again
                getattr(reporting, step)(plan, name)
            _show(at(f"{stem}.txt", name))
    if "paper" in groups and plan.is_archive and not failed:
        _show(Path(f"{layout.PROOFS}.txt"))
