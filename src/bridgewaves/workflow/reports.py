"""The tables and figures that the workflow makes. workflow/rules/reports.smk turns each into a rule."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bridgewaves.prover.costs import Cost
from bridgewaves.workflow import fingerprints, layout
from bridgewaves.workflow.agenda import Agenda
from bridgewaves.workflow.resources import PARITY_COST, REPORT_COST


def _no_entries(name: str) -> Iterable[str]:
    """Return no entries: the default for a report that reads no certificate of that kind."""
    return ()


@dataclass(frozen=True)
class Report:
    """One kind of table or figure.

    `step` names its rule, its function in reporting.py, and its caption in workflow/report/. There is a job for each of
    the `names`, or a single job if that is None. Given such a name, `fresh` and `stored` return the entries whose
    certificates the job reads, from results/ and from the archive. `tables` and `figures` map the stems of its files to
    their labels in `snakemake --report`.
    """

    step: str
    names: Sequence[str] | None = None
    fresh: Callable[[str], Iterable[str]] = _no_entries
    stored: Callable[[str], Iterable[str]] = _no_entries
    tables: Mapping[str, str] = field(default_factory=dict)
    figures: Mapping[str, str] = field(default_factory=dict)
    code: tuple[str, ...] = fingerprints.REPORT_CODE
    cost: Cost = REPORT_COST

    @property
    def job(self) -> str:
        """The pattern under which a job has its log."""
        return self.step if self.names is None else f"{self.step}/{{name}}"

    @property
    def arguments(self) -> str:
        """The pattern of what follows `python -m bridgewaves.workflow`."""
        return self.step if self.names is None else f"{self.step} {{name}}"

    @property
    def name_pattern(self) -> str:
        """A regular expression that matches just the `names`, so that Snakemake offers the rule for no other file."""
        return "|".join(map(re.escape, self.names or ())) or "(?!)"

    @property
    def shown_files(self) -> list[tuple[str, str, str]]:
        """The files that `snakemake --report` shows, each with its category and its label."""
        pages = [(f"{stem}.html", "Theorems and tables", label) for stem, label in self.tables.items()]
        return pages + [(f"{stem}.png", "Figures", label) for stem, label in self.figures.items()]

    @property
    def other_files(self) -> list[str]:
        """The same tables and figures in their other formats.

        They are outputs of the rule too, but the report does not show them.
        """
        texts = [f"{stem}{suffix}" for stem in self.tables for suffix in (".txt", ".md", ".csv")]
        return texts + [f"{stem}.pdf" for stem in self.figures]

    def inputs(self, wildcards: Any) -> list[Path]:
        """The certificates in results/ that a job reads."""
        return [layout.path_of(layout.CERTIFICATE, name) for name in self.fresh(wildcards.get("name", ""))]

    def fingerprint(self, agenda: Agenda, wildcards: Any) -> str:
        """Hash a job's code and its stored certificates, so that it is rerun when they change.

        The stored certificates are not inputs, since Snakemake would want a rule that makes a missing one.
        """
        stored = map(agenda.stored, self.stored(wildcards.get("name", "")))
        return f"{fingerprints.of_code(self.code)} {fingerprints.of_files(stored)}"


def reports(agenda: Agenda) -> list[Report]:
    """Return every kind of table and figure, for the entries of this agenda."""
    return [
        Report(
            "summary",
            list(agenda.groups),
            fresh=lambda group: agenda.groups[group],
            stored=lambda group: agenda.groups[group],
            tables={layout.SUMMARY: "group {name}"},
        ),
        Report(
            "survey",
            list(agenda.surveys),
            fresh=lambda survey: agenda.surveys[survey],
            tables={layout.SURVEY: "survey {name}"},
            figures={layout.SURVEY: "survey {name}"},
        ),
        Report("figure", list(agenda.entries), fresh=lambda name: [name], figures={layout.FIGURE: "{name}"}),
        Report(
            "overview", fresh=lambda _: agenda.drawn_alone("default"), figures={layout.OVERVIEW: "all waves"}
        ),
        Report("picture", agenda.pictures, fresh=agenda.subjects, figures={layout.PICTURE: "picture {name}"}),
        Report(
            "stored_picture",
            agenda.pictures,
            stored=agenda.subjects,
            figures={layout.STORED_PICTURE: "stored picture {name}"},
        ),
        Report(
            "comparison",
            fresh=lambda _: agenda.groups.get("paper", []),
            tables={layout.PAPER_TRUNCATIONS: "paper, Table 5.1", layout.PAPER_PROOFS: "paper, Table 5.2"},
        ),
        Report(
            "parity",
            figures={layout.PARITY: "parity of M"},
            code=fingerprints.SEARCH_CODE + fingerprints.REPORT_CODE,
            cost=PARITY_COST,
        ),
    ]
