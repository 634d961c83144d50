"""`python -m bridgewaves.workflow STEP [NAME [LEG]]`: one job of the workflow, run in the working directory."""

import os
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

from bridgewaves.cli.terminal import progress, reporting_failures
from bridgewaves.workflow.layout import ENTRIES

_MODULES = {
    **dict.fromkeys(("search", "prove", "leg", "join"), "proving"),
    **dict.fromkeys(("summary", "survey", "figure", "overview", "comparison", "parity"), "reporting"),
    **dict.fromkeys(("picture", "stored_picture"), "reporting"),
    "archive": "archiving",
}
"""For each step, the module that has a function of its name. A job imports only its own."""


def main() -> None:
    """Call the function of a step, with the agenda of the run and the wildcards of the job."""
    parser = ArgumentParser("python -m bridgewaves.workflow", description="Run one job for the Snakefile.")
    parser.add_argument("step", choices=_MODULES)
    parser.add_argument("wildcards", nargs="*")
    arguments = parser.parse_args()
    with reporting_failures(), progress():  # importing takes long enough to be interrupted
        from bridgewaves.workflow.agenda import ENTRIES_VARIABLE, HOME_VARIABLE, Agenda

        step = getattr(import_module(f"bridgewaves.workflow.{_MODULES[arguments.step]}"), arguments.step)
        agenda = Agenda(
            Path(os.environ.get(ENTRIES_VARIABLE, ENTRIES)), Path(os.environ.get(HOME_VARIABLE, "."))
        )
        step(agenda, *arguments.wildcards)


if __name__ == "__main__":
    main()
