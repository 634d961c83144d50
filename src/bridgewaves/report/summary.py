"""The tables of a run: its results, a survey, and the comparison with the paper."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from bridgewaves.archive.relations import related, related_throughout
from bridgewaves.certificate.audit import Verdict
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.problem.exact import interval_text, range_text, to_text, tuple_text
from bridgewaves.proof.fourier.truncation import BOXES
from bridgewaves.proof.properties.compare import Relation
from bridgewaves.report.published import published
from bridgewaves.report.tables import Table
from bridgewaves.report.words import point_upward, solved_text, stability_cells

_ANSWERS = {
    Relation.SAME: "yes",
    Relation.SHIFTED: "no: shifted",
    Relation.TRANSLATED: "yes: translated",
    Relation.MIRRORED: "no: mirrored",
    Relation.DIFFERENT: "no",
    Relation.UNDECIDED: "undecided",
    None: "no: another problem",
}
"""The cell "same as archived", for each relation between a fresh solution and the archived one."""
_LABELS = {"r_min": "radius", "r_star": "r*", "seconds": "time (s)"}
"""The headings that differ from the names of their quantities."""


@dataclass(frozen=True)
class EntryResult:
    """What became of an entry: its certificate, or the cause of its failure. `archived` is a quick audit."""

    entry: Entry
    certificate: Certificate | None = None
    seconds: float | None = None
    archived: Verdict | None = None
    cause: str | None = None


def _same_as_archived(fresh: Certificate, archived: Verdict | None) -> str:
    """Say whether a fresh certificate is about the same solution as the archived one.

    A new search may find another wave of the same problem, which valid bounds alone would not reveal.
    """
    if archived is None:
        return "not archived"
    if not archived or not archived.certificate:
        return "archived file is invalid"
    found = related_throughout(fresh, archived.certificate)
    return _ANSWERS[found] + (" (at both ends)" if found is Relation.SAME and fresh.problem.is_branch else "")


def _cells(outcome: EntryResult) -> dict[str, str]:
    """Return every cell that a table may show of an outcome, under its heading. Proved figures are exact."""
    entry, certificate, paper = outcome.entry, outcome.certificate, published(outcome.entry)
    ours = {} if outcome.seconds is None else {"seconds": f"{outcome.seconds:.1f}"}
    if certificate:
        ours |= {key: to_text(x) for key, x in vars(certificate.radii).items() if isinstance(x, Fraction)}
        ours |= {
            key: tuple_text(box) for key, box in certificate.proof.truncations[0].items() if key in BOXES
        }
        ours |= stability_cells(certificate.stability)
        ours["u(0)"] = interval_text(certificate.properties.origin)
        ours |= zip(("min u at least", "min u at most"), map(to_text, certificate.properties.minimum))
        ours |= zip(("max u at least", "max u at most"), map(to_text, certificate.properties.maximum))
        ours["solved"] = solved_text(certificate)
        ours["same as archived"] = _same_as_archived(certificate, outcome.archived)
    return {
        "entry": entry.name,
        "in the paper": paper.place,
        "wave": entry.kind,
        **{
            f"set {name}": range_text(values)
            for name, values in entry.problem.parameters.items()
            if name != "c"
        },
        "c": range_text(entry.problem.speeds),
        "q": tuple_text(entry.problem.q),
        "status": "proved" if certificate else f"failed: {outcome.cause}",
        **{_LABELS.get(key, key): value for key, value in ours.items()},
        **{f"published {_LABELS.get(key, key)}": value for key, value in paper.figures.items()},
    }


def _table(header: Sequence[str], records: Sequence[Mapping[str, str]]) -> Table:
    """Pick the cells under these headings from each record. A missing one is empty."""
    return header, [[cells.get(heading, "") for heading in header] for cells in records]


def _stability_headings(outcomes: Sequence[EntryResult]) -> list[str]:
    """Return the columns on stability, or none if no entry asks for it, so that a table has no empty columns."""
    if not any(outcome.entry.stability for outcome in outcomes):
        return []
    claims = [outcome.certificate.stability for outcome in outcomes if outcome.certificate]
    return ["index", "theta", "verdict", *(["eigenvalue"] if any(x and x.eigenvalue for x in claims) else [])]


def _solved_heading(outcomes: Sequence[EntryResult]) -> list[str]:
    """Return the column for the enclosures of unknown parameters, if any entry has such a parameter."""
    return ["solved"] if any(outcome.entry.problem.parameters.solved for outcome in outcomes) else []


def results_table(outcomes: Sequence[EntryResult]) -> Table:
    """The bounds of each entry, and whether its wave is the archived one."""
    header = ["entry", "Y", "Z", "W", "radius", "published radius"]
    header += [*_solved_heading(outcomes), *_stability_headings(outcomes)]
    return _table([*header, "time (s)", "same as archived", "status"], list(map(_cells, outcomes)))


def survey_table(outcomes: Sequence[EntryResult]) -> Table:
    """The extremes of each wave, against the parameters that a survey varies."""
    named = dict.fromkeys(f"set {name}" for outcome in outcomes for name in outcome.entry.problem.settings)
    proved = [outcome.certificate for outcome in outcomes if outcome.certificate]
    heights = ["max u at least", "max u at most"] if proved and point_upward(proved) else []
    header = ["entry", "c", *named, "q", "min u at least", "min u at most", *heights, "radius"]
    header += _solved_heading(outcomes)
    return _table(
        [*header, *_stability_headings(outcomes), "time (s)", "status"], list(map(_cells, outcomes))
    )


def _distinct(certificate: Certificate, others: Sequence[Certificate]) -> str:
    """Say "yes" if a wave is proved to differ from every other of its problem, and else name those that are alike."""
    alike = [
        other.name
        for other in others
        if other is not certificate and related(certificate, other) not in (None, Relation.DIFFERENT)
    ]
    return f"not from {', '.join(alike)}" if alike else "yes"


def census_table(outcomes: Sequence[EntryResult]) -> Table:
    """Many waves of one problem, and what tells them apart."""
    proved = [outcome.certificate for outcome in outcomes if outcome.certificate]
    header = ["entry", "wave", "u(0)", "radius", *_stability_headings(outcomes), "distinct"]
    records = [
        _cells(each) | ({"distinct": _distinct(each.certificate, proved)} if each.certificate else {})
        for each in outcomes
    ]
    return _table([*header, "time (s)", "same as archived", "status"], records)


def truncations_table(outcomes: Sequence[EntryResult]) -> Table:
    """The paper's Table 5.1 with the bounds of that proof, for the one wave of which they are published."""
    rows = [
        [cells["entry"], quantity, cells.get(quantity, ""), cells[f"published {quantity}"]]
        for cells in map(_cells, outcomes)
        if "published Y" in cells
        for quantity in (*BOXES, "Y", "Z", "W", "r*", "radius")
    ]
    return ["entry", "quantity", "ours", "published"], rows


def proofs_table(outcomes: Sequence[EntryResult]) -> Table:
    """The paper's Table 5.2, with our bounds."""
    header = ["entry", "in the paper", "gal", "c", "q", "Y", "Z", "W", "r*"]
    header += ["radius", "published radius", "time (s)", "published time (s)"]
    return _table(header, list(map(_cells, outcomes)))
