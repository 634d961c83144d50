"""What Snakemake's own process does before and after the jobs. `workflow` is its object of that name."""

import fcntl
import os
import sys
from pathlib import Path
from typing import Any, NoReturn

from bridgewaves.cli.terminal import say
from bridgewaves.errors import InputError
from bridgewaves.workflow import layout, reporting
from bridgewaves.workflow.layout import at
from bridgewaves.workflow.plan import ENTRIES_VARIABLE, Plan
from bridgewaves.workflow.resources import machine_cores, machine_mem_mb

_TABLES = {"survey": layout.SURVEY, "summary": layout.SUMMARY, "comparison": layout.PROOFS}


def _refuse(message: object) -> NoReturn:
    say(f"error: {message}")
    sys.exit(2)


def _fit_to_machine(workflow: Any) -> None:
    """Without a cluster, hand out no more cores and memory than there are."""
    settings = workflow.resource_settings
    if settings.nodes is None and settings.cores is not None:
        workflow.register_resource("_cores", min(settings.cores, machine_cores()))
        if "mem_mb" not in workflow.global_resources:
            workflow.register_resource("mem_mb", machine_mem_mb())


def prepare(workflow: Any) -> Plan:
    """Read the entries, and let the jobs find them and this Python. Snakemake's reading would round c to a double."""
    files = workflow.configfiles or [layout.ENTRIES]
    if len(files) > 1:
        _refuse("give one file of entries, not several")
    path = Path(files[0])
    os.environ[ENTRIES_VARIABLE] = str(path.absolute())
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    _fit_to_machine(workflow)
    try:
        return Plan(path)
    except InputError as error:
        _refuse(error)


def lock() -> None:
    """Keep a second run out of results/. Unlike Snakemake's lock, this one ends with the process, however it dies."""
    Path(layout.LOCK).parent.mkdir(exist_ok=True)
    try:
        fcntl.flock(os.open(layout.LOCK, os.O_CREAT | os.O_WRONLY, 0o666), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        _refuse("another run is working in results/: wait for it, or use --directory")
    except OSError as error:
        say(f"warning: cannot lock results/ ({error.strerror}): start no second run in this folder")


def conclude(workflow: Any, plan: Plan) -> None:
    """Print the tables of this run. Those that a failure kept from being made are made now, naming the failures."""
    dag = workflow.dag
    unfinished = {job for job in dag.jobs if dag.needrun(job) and not dag.finished(job)}
    for job in unfinished:  # what an earlier run left for these jobs is out of date
        for output in job.output:
            Path(output).unlink(missing_ok=True)
    for rule, stem in _TABLES.items():
        for job in (job for job in dag.jobs if job.rule.name == rule):
            name = job.wildcards.get("name", "")
            if job in unfinished and rule != "comparison":
                getattr(reporting, rule)(plan, name)
            if (table := at(f"{stem}.txt", name)).exists():
                print(f"\n{table}:\n{table.read_text('utf-8')}", flush=True)
