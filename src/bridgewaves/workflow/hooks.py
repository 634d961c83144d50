"""What Snakemake's own process does before the jobs and after them."""

import fcntl
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import NoReturn

from bridgewaves.cli.terminal import say, showing_warnings
from bridgewaves.runtime.errors import InputError
from bridgewaves.workflow import command_line, layout
from bridgewaves.workflow.agenda import ENTRIES_VARIABLE, HOME_VARIABLE, Agenda
from bridgewaves.workflow.layout import path_of


def _refuse(message: object) -> NoReturn:
    """End the run with one line and the status 2. An exception would make Snakemake print a traceback."""
    say(f"error: {message}")
    sys.exit(2)


def _own_file(config: Mapping[str, object]) -> Path | None:
    """The file of entries that the command names, by --configfile FILE or by --config entries=FILE.

    The content that Snakemake has put into `config` is of no use, since its numbers are rounded to doubles.
    """
    command = command_line.of_this_process()
    if command.configfiles:
        if command.has_config:
            _refuse("--config takes only entries=FILE, which stands in place of --configfile")
        if len(command.configfiles) > 1:
            _refuse("give one file of entries, not several")
        return command.configfiles[0]
    for key, value in config.items():
        if key != "entries" or not isinstance(value, str):
            _refuse(f"--config takes only entries=FILE: write {key!r} into a file of entries, and name that")
    return Path(str(config["entries"])).expanduser().absolute() if config else None


def prepare(checkout: Path, config: Mapping[str, object]) -> Agenda:
    """Return the agenda, and set the variables by which the jobs find the entries, the archive and Python.

    The Snakefile calls this before it defines its rules. Each job is a new process, which inherits the variables.
    """
    home = Path.cwd() if Path(layout.ENTRIES).exists() else checkout
    path = _own_file(config) or home / layout.ENTRIES
    os.environ[ENTRIES_VARIABLE], os.environ[HOME_VARIABLE] = str(path), str(home)
    os.environ["BRIDGEWAVES_CHECKOUT"] = str(checkout)  # for the script in workflow/envs/
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    try:
        with showing_warnings():
            return Agenda(path, home)
    except InputError as error:
        _refuse(error)


def lock_results() -> None:
    """Keep a second run out of results/. Unlike Snakemake's lock, this one ends with the process, however it dies."""
    try:
        Path(layout.LOCK).parent.mkdir(exist_ok=True)
        fcntl.flock(os.open(layout.LOCK, os.O_CREAT | os.O_WRONLY, 0o666), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        _refuse("another run is working in results/: wait for it, or use --directory")
    except OSError as error:
        say(f"warning: cannot lock results/ ({error.strerror}): start no second run in this folder")


def _print_table(table: Path) -> None:
    """Print a table under its path, if the run has made it."""
    if table.exists():
        print(f"\n{table}:\n{table.read_text('utf-8')}", flush=True)


def conclude(agenda: Agenda, failed: bool) -> None:
    """Print the tables of the groups that were asked for.

    If a job has `failed`, Snakemake has not made them. They are made here, since they name the cause, and their mark
    `done` is removed, so that the next run makes them again.
    """
    words = command_line.of_this_process().words
    groups = agenda.groups_of(words)
    if failed:
        groups += [group for group in agenda.groups_of_files(words) if group not in groups]
    surveys = [survey for group in groups for survey in agenda.surveys_of(group)]
    for step, stem, names in (("survey", layout.SURVEY, surveys), ("summary", layout.SUMMARY, groups)):
        for name in names:
            if failed:
                from bridgewaves.workflow import reporting  # slow to import

                Path(layout.done(f"{step}/{name}")).unlink(missing_ok=True)
                getattr(reporting, step)(agenda, name)
            _print_table(path_of(f"{stem}.txt", name))
    if "paper" in groups and agenda.is_archive and not failed:
        _print_table(Path(f"{layout.PAPER_PROOFS}.txt"))
