"""The steps from certificates to tables and figures. A summary and a survey also cover entries that failed."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from bridgewaves.certificate.storage import load
from bridgewaves.report.published import credit
from bridgewaves.report.summary import (
    census_table,
    proofs_table,
    results_table,
    survey_table,
    truncations_table,
)
from bridgewaves.report.tables import Table, as_csv, as_markdown, as_plain, html_page
from bridgewaves.report.theorem import as_text
from bridgewaves.runtime.files import write_text
from bridgewaves.workflow import layout
from bridgewaves.workflow.layout import at
from bridgewaves.workflow.outcomes import outcome
from bridgewaves.workflow.plan import Plan

if TYPE_CHECKING:  # Matplotlib is slow to load, and a table does not need it
    from matplotlib.figure import Figure


def _write(
    stem: Path | str, title: str, table: Table, sections: Sequence[tuple[str, str]] = (), note: str = ""
) -> None:
    """Write a table in each format. The sections go on the page alone; the note also goes below the Markdown."""
    texts = {
        ".txt": as_plain(*table) + "\n",
        ".md": as_markdown(*table) + (f"\n{note}\n" if note else ""),
        ".csv": as_csv(*table),
        ".html": html_page(title, table, [*sections, ("Source", note)] if note else sections),
    }
    for suffix, text in texts.items():
        write_text(Path(f"{stem}{suffix}"), text)


def _draw(stem: Path | str, draw: Callable[[None], "Figure"]) -> None:
    """Build and lay out a figure once, and save it in both formats."""
    from bridgewaves.report.canvas import default_style, saved

    with default_style():
        if engine := (figure := draw(None)).get_layout_engine():
            engine.execute(figure)
            figure.set_layout_engine(None)
    for suffix in (".png", ".pdf"):
        saved(figure, f"{stem}{suffix}")


def summary(plan: Plan, group: str) -> None:
    outcomes = [outcome(plan, name) for name in plan.groups[group]]
    theorems = [(each.entry.name, as_text(each.certificate)) for each in outcomes if each.certificate]
    table = (census_table if group == "census" else results_table)(outcomes)
    _write(at(layout.SUMMARY, group), f"Group {outcomes[0].entry.group}", table, theorems)


def survey(plan: Plan, name: str) -> None:
    from bridgewaves.report.figures import depth_diagram

    outcomes, stem = [outcome(plan, member) for member in plan.surveys[name]], at(layout.SURVEY, name)
    _write(stem, f"Survey {outcomes[0].entry.survey}", survey_table(outcomes))
    if proved := [each.certificate for each in outcomes if each.certificate]:
        _draw(stem, partial(depth_diagram, proved))
    else:  # an earlier diagram would contradict the table
        for suffix in (".png", ".pdf"):
            Path(f"{stem}{suffix}").unlink(missing_ok=True)


def figure(plan: Plan, name: str) -> None:
    from bridgewaves.report.figures import plot

    _draw(at(layout.FIGURE, name), partial(plot, load(at(layout.CERTIFICATE, name))))


def overview(plan: Plan) -> None:
    from bridgewaves.report import figures

    certificates = [load(path) for path in plan.certificates(plan.pictured("default"))]
    _draw(layout.OVERVIEW, partial(figures.overview, certificates))


def _picture(stem: str, name: str, paths: Iterable[Path]) -> None:
    from bridgewaves.report import pictures

    _draw(at(stem, name), partial(getattr(pictures, name), list(map(load, paths))))


def picture(plan: Plan, name: str) -> None:
    _picture(layout.PICTURE, name, plan.certificates(plan.subjects(name)))


def gallery(plan: Plan, name: str) -> None:
    """Draw a picture from the stored certificates."""
    _picture(layout.GALLERY, name, map(plan.stored, plan.subjects(name)))


def comparison(plan: Plan) -> None:
    """Write our version of the paper's Tables 5.1 and 5.2."""
    proofs = [outcome(plan, name) for name in plan.groups["paper"]]
    _write(
        layout.TRUNCATIONS, "Table 5.1: the proof of Theorem 1.1", truncations_table(proofs), note=credit()
    )
    _write(layout.PROOFS, "Table 5.2: the six proofs", proofs_table(proofs), note=credit())


def parity(plan: Plan) -> None:
    from bridgewaves.workflow.parity import parity_figure

    _draw(layout.PARITY, parity_figure)
