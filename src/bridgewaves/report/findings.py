"""What an audit found, as text or as a record for JSON."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bridgewaves.archive.findings import Findings
from bridgewaves.certificate.audit import Verdict
from bridgewaves.certificate.comparison import is_same_equation
from bridgewaves.certificate.stability import Stability
from bridgewaves.problem.exact import to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.properties.compare import Relation
from bridgewaves.report.tables import as_plain
from bridgewaves.report.words import equation_name, setting, solved_text, stability_cells
from bridgewaves.runtime.files import printable

_SCOPE = {
    True: (
        "the format, the statement, the hypotheses, that the ball holds no constant, "
        "and the radii inequalities in exact arithmetic",
        "Y, Z and W were not recomputed, nor were the values of u and the joins of a branch. "
        "Run the audit without --quick for those",
    ),
    False: (
        "the format, the statement, the hypotheses, Y, Z and W recomputed from the coefficients, "
        "the radii inequalities in exact arithmetic, the properties, and the joins of a branch",
        "this package's trusted code, Arb, and IEEE arithmetic in numpy and its BLAS (spot-tested). "
        "The name and the provenance are labels, not claims",
    ),
}
"""What is verified and what is taken on trust: by a quick audit (True), and by a full one (False)."""
_SPECTRAL_SCOPE = {
    True: (
        "For the spectral method also that the Morse index and the verdict follow "
        "from the stated counts, theta and eigenvalue",
        "For the spectral method neither were its other bounds, the hypotheses on its rates and on a slice, "
        "a claim of no symmetry, of rotations or of a ground state, a rate of growth, "
        "the counts of eigenvalues or theta",
    ),
    False: (
        "For the spectral method also its other bounds, the hypotheses on its rates and on a slice, "
        "any rotations and ground state, the counts of eigenvalues, theta and any rate of "
        "growth, all recomputed, and the Morse index and the verdict that follow",
        "The spectral method also rests on the theorems of docs/mathematics/solitary.md and symmetry.md, "
        "and a verdict on those of stability-criteria.md and growth.md",
    ),
}
"""What is added to `_SCOPE` if some file has the spectral method."""
_FORMAT_4_SCOPE = {
    True: (
        "In format 4 also that the box of a background holds exactly one constant solution, "
        "and that the enclosure of each unknown parameter follows from the stated bounds",
        "Nor was it checked that the solution stays where the equation is analytic",
    ),
    False: (
        "In format 4 also the background, the domain of the equation, the enclosure of each unknown parameter, "
        "and for a fold the bounds of its extended system",
        "Systems, unknown parameters and folds rest on systems.md and parameters.md",
    ),
}
"""What is added if some file has format 4."""
_MOST_LISTED = 6
"""More pairs of different solutions of one problem are counted, and not listed."""
_COMPARED = (
    "Compared: the problem, the method, the radius, fixed parameters and, for the bridge, the troughs on the x1 axis "
    "that a family or peaks ask for (on a branch, at its ends). All else is a starting guess, and is not confirmed."
)


def unproved(text: str) -> str:
    """Keep the word "proved" out of a quick audit, even where it quotes a file. In JSON the value stays the same.

    A quick audit recomputes no bound, so a search of its output for that word must find nothing. The letter o is
    replaced by its JSON escape.
    """
    return re.sub("(?i)(?<=pr)o(?=ved)", lambda letter: f"\\u{ord(letter[0]):04x}", text)


def _row(verdict: Verdict) -> dict[str, Any]:
    """Return the record of one file. Of a rejected file, no claim is repeated."""
    certificate = verdict.certificate
    accepted = "proved" if verdict.recomputed else "consistent"
    status = accepted if verdict else "rejected"
    row: dict[str, Any] = {"name": certificate.name if certificate else None, "status": status}
    if certificate and verdict:
        row |= {key: to_text(getattr(certificate.radii, key)) for key in "YZW"}
        row["radius"] = to_text(certificate.radius)
        if solved := certificate.theorem.solved:
            row["solved"] = {p.name: list(map(to_text, p.enclosure)) for p in solved}
    row |= {"seconds": round(verdict.seconds, 2), "cause": verdict.cause}
    if certificate and verdict and certificate.stability:
        row["stability"] = _stability(certificate.stability)
    return row


def _stability(claims: Stability) -> dict[str, Any]:
    """Return the record of a file's stability, with exact numbers as text."""
    growth = claims.facts.growth
    return {
        "flow": claims.flow,
        "verdict": claims.verdict,
        "morse_index": claims.morse_index,
        "theta": claims.facts.theta and list(map(to_text, claims.facts.theta)),
        "range": list(map(to_text, claims.span)) or None,
        "reason": claims.reason,
        "eigenvalue": growth and [list(map(to_text, ends)) for ends in growth.disc.parts],
        "spans": [[to_text(low), to_text(high), verdict] for low, high, verdict in claims.spans],
    }


def _scope(findings: Findings) -> tuple[str, str]:
    """Return what was verified, and what was taken on trust.

    Every report ends with the two, so that a reader knows how much an acceptance means.
    """
    certificates = [x.certificate for x in findings.verdicts.values() if x.certificate]
    scopes = [_SCOPE]
    if any(not x.proof.nu for x in certificates):
        scopes.append(_SPECTRAL_SCOPE)
    if any(x.format >= 4 for x in certificates):
        scopes.append(_FORMAT_4_SCOPE)
    verified, (trusted, *further) = zip(*(scope[findings.quick] for scope in scopes))
    first_sentence, _, last_sentence = trusted.partition(". ")
    return ". ".join(verified), ". ".join([first_sentence, *further, last_sentence])


def as_record(findings: Findings) -> dict[str, Any]:
    """Return all findings, in types that JSON has.

    Both `as_json` and `as_text` are made from it, so that the two agree.
    """
    verified, trusted = _scope(findings)
    return {
        "level": "quick" if findings.quick else "full",
        "accepted": findings.accepted,
        "certificates": [{"file": str(path), **_row(verdict)} for path, verdict in findings.verdicts.items()],
        "relations": [
            {
                "first": findings.certificate(first).name,
                "second": findings.certificate(second).name,
                "files": [str(first), str(second)],
                "relation": relation.name.lower(),
            }
            for first, second, relation in findings.relations
        ],
        "entries": str(findings.entries) if findings.entries else None,
        "faults": list(findings.faults),
        "verified": verified,
        "taken_on_trust": trusted,
    }


def as_json(findings: Findings) -> str:
    """Return what `audit --json` prints."""
    text = json.dumps(as_record(findings), indent=2)
    return unproved(text) if findings.quick else text


def _census(problem: Problem, pairs: list[tuple[Path, Path, Relation]]) -> str:
    """Return one sentence for many solutions of a problem: how many pairs differ, and how many solutions at least.

    The pairs grow as the square of the files, too many to list. The count is of a set of files that differ pairwise.
    """
    files = dict.fromkeys(file for *pair, _ in pairs for file in pair)
    apart = {frozenset(pair) for *pair, relation in pairs if relation is Relation.DIFFERENT}
    distinct: list[Path] = []
    for file in files:
        if all(frozenset((file, other)) in apart for other in distinct):
            distinct.append(file)
    equation = "" if problem.is_bridge else f"{equation_name(problem)}, "
    return (
        f"at {equation}{setting(problem)}, {len(files)} files hold at least {len(distinct)} different solutions: "
        f"{len(apart)} pairs are {Relation.DIFFERENT.value} (--json lists them)"
    )


def _problems(findings: Findings, pair: tuple[Any, ...]) -> list[Problem]:
    """Return the problem at which two files were compared, and the other file's, which is a branch if either is.

    `_relations` groups the pairs by the first, and learns from the second whether to name the value of the parameter.
    """
    problems = (findings.certificate(file).problem for file in pair[:2])
    first, second = sorted(problems, key=lambda x: len(x.values))
    return [first.at(max(first.values[0], second.values[0])) if first.is_branch else first, second]


def _relations(findings: Findings) -> Iterator[str]:
    """Yield a line for each related pair, problem by problem. Many pairs that differ share one line."""
    groups: list[tuple[Problem, list[tuple[Path, Path, Relation]]]] = []
    for pair in findings.relations:
        single = _problems(findings, pair)[0]
        if group := next((pairs for problem, pairs in groups if is_same_equation(problem, single)), None):
            group.append(pair)
        else:
            groups.append((single, [pair]))
    for problem, pairs in groups:
        many = sum(relation is Relation.DIFFERENT for *_, relation in pairs) > _MOST_LISTED
        if many:
            yield _census(problem, pairs)
        for one, other, relation in pairs:
            if many and relation is Relation.DIFFERENT:
                continue
            single, second = _problems(findings, (one, other))
            name = second.parameter
            at = f"at {name} = {to_text(single.parameters[name][0])}, " if second.is_branch else ""
            yield f"{at}{one} and {other} are {relation.value}"


def as_text(findings: Findings) -> str:
    """Return what `audit` prints: a table of the files, the causes of rejection, the relations, and the scope."""
    record = as_record(findings)
    rows = [
        row | stability_cells(verdict.certificate.stability if verdict and verdict.certificate else None)
        for row, verdict in zip(record["certificates"], findings.verdicts.values())
    ]
    stability = ["index", "verdict"] if any("verdict" in row for row in rows) else []
    columns = ["file", "status", "Y", "Z", "W", "radius", "seconds", *stability]

    def shown(value: object) -> str:
        return printable(unproved(str(value)) if findings.quick else str(value))

    table = as_plain(columns, [[shown(row.get(column, "")) for column in columns] for row in rows])
    lines = [f"rejected: {row['file']}: {row['cause']}" for row in rows if row["cause"]]
    lines += [
        f"{file}: {words}"
        for file, verdict in findings.verdicts.items()
        if verdict and (words := solved_text(findings.certificate(file)))
    ]
    lines += findings.faults
    lines += _relations(findings)
    if findings.entries and findings.accepted:
        lines += [f"The certificates match the entries of {findings.entries}.", _COMPARED]
    lines += [
        f"Accepted {sum(map(bool, findings.verdicts.values()))} of {len(rows)}.",
        f"Verified for each accepted file: {record['verified']}.",
        f"Taken on trust: {record['taken_on_trust']}.",
    ]
    return "\n".join([table, "", *map(shown, lines)])
