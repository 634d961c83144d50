"""The steps from certificates to tables and figures, one for each kind that reports.py lists."""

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
from bridgewaves.workflow.agenda import Agenda
from bridgewaves.workflow.layout import path_of
from bridgewaves.workflow.outcomes import outcome

if TYPE_CHECKING:  # Matplotlib is slow to load, and a table does not need it
    from matplotlib.figure import Figure


def _write_table(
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


def _write_figure(stem: Path | str, draw: Callable[[None], "Figure"]) -> None:
    """Save the figure that `draw` returns as PNG and PDF. It is laid out once, since that is the slow part."""
    from bridgewaves.report.canvas import default_style, saved

    with default_style():
        if engine := (figure := draw(None)).get_layout_engine():
            engine.execute(figure)
            figure.set_layout_engine(None)
    for suffix in (".png", ".pdf"):
        saved(figure, f"{stem}{suffix}")


def summary(agenda: Agenda, group: str) -> None:
    """Tabulate a group with its failures, state its theorems, and compare it with the archive."""
    outcomes = [outcome(agenda, name) for name in agenda.groups[group]]
    theorems = [(each.entry.name, as_text(each.certificate)) for each in outcomes if each.certificate]
    table = (census_table if group == "census" else results_table)(outcomes)
    _write_table(path_of(layout.SUMMARY, group), f"Group {outcomes[0].entry.group}", table, theorems)


def _empty_diagram(path: None) -> "Figure":
    """Return a figure that says that nothing is proved. An earlier diagram would contradict the table."""
    from bridgewaves.report.canvas import new_figure

    figure = new_figure(7, 5, path)
    figure.add_subplot(title="No wave of this survey is proved").set_axis_off()
    return figure


def survey(agenda: Agenda, name: str) -> None:
    """Tabulate a survey with its failures, and draw the depths of the waves that were proved."""
    from bridgewaves.report.figures import depth_diagram

    outcomes, stem = (
        [outcome(agenda, member) for member in agenda.surveys[name]],
        path_of(layout.SURVEY, name),
    )
    _write_table(stem, f"Survey {outcomes[0].entry.survey}", survey_table(outcomes))
    proved = [each.certificate for each in outcomes if each.certificate]
    _write_figure(stem, partial(depth_diagram, proved) if proved else _empty_diagram)


def figure(agenda: Agenda, name: str) -> None:
    """Draw one wave or branch from its certificate."""
    from bridgewaves.report.figures import plot

    _write_figure(path_of(layout.FIGURE, name), partial(plot, load(path_of(layout.CERTIFICATE, name))))


def overview(agenda: Agenda) -> None:
    """Draw the waves of the default group side by side."""
    from bridgewaves.report import figures

    certificates = [load(path) for path in agenda.certificates(agenda.drawn_alone("default"))]
    _write_figure(layout.OVERVIEW, partial(figures.overview, certificates))


def _picture(stem: str, name: str, paths: Iterable[Path]) -> None:
    """Draw these certificates with the function of report/pictures.py that has this name."""
    from bridgewaves.report import pictures

    _write_figure(path_of(stem, name), partial(getattr(pictures, name), list(map(load, paths))))


def picture(agenda: Agenda, name: str) -> None:
    """Draw one of the figures of several waves, from the fresh certificates."""
    _picture(layout.PICTURE, name, agenda.certificates(agenda.subjects(name)))


def stored_picture(agenda: Agenda, name: str) -> None:
    """Draw the same from the stored certificates, with no proof.

    So the figures of the archive can be had without the time that its proofs take.
    """
    _picture(layout.STORED_PICTURE, name, map(agenda.stored, agenda.subjects(name)))


def comparison(agenda: Agenda) -> None:
    """Write our version of the paper's Tables 5.1 and 5.2."""
    proofs = [outcome(agenda, name) for name in agenda.groups["paper"]]
    _write_table(
        layout.PAPER_TRUNCATIONS,
        "Table 5.1: the proof of Theorem 1.1",
        truncations_table(proofs),
        note=credit(),
    )
    _write_table(layout.PAPER_PROOFS, "Table 5.2: the six proofs", proofs_table(proofs), note=credit())


def parity(agenda: Agenda) -> None:
    """Draw the paper's figure on the parity of the order M of the Taylor polynomial."""
    from bridgewaves.workflow.parity import parity_figure

    _write_figure(layout.PARITY, parity_figure)
