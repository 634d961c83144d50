"""Phrases that several sentences, captions and tables share."""

from collections.abc import Iterable

from bridgewaves.balls.basis import EVEN, NONE, ODD, Parity
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.formulas import vector
from bridgewaves.certificate.stability.claims import Stability, rectangle
from bridgewaves.problem.exact import interval_text, range_text
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symmetry import symmetry_words

_DOMAINS = {
    (1, 0): "line",
    (2, 0): "plane",
    (3, 0): "space",
    (1, 1): "strip",
    (2, 1): "slab",
    (1, 2): "tube",
    (0, 1): "periodic in 1D",
    (0, 2): "periodic in 2D",
    (0, 3): "periodic in 3D",
}
"""The name of a domain with so many lines and so many circles."""


def listed(words: Iterable[str]) -> str:
    """Join words as in: a, b and c."""
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def axis_names(axes: Iterable[int]) -> str:
    """Name some axes, which are counted from 0."""
    return listed(f"$x_{axis + 1}$" for axis in axes)


def parities(parity: Parity) -> list[str]:
    """Describe a parity class, with one phrase for each kind of axis: even in x₂; with no symmetry imposed in x₁."""
    phrases = {EVEN: "even", ODD: "odd", NONE: "with no symmetry imposed"}
    axes = {kind: [axis for axis, x in enumerate(parity) if x == kind] for kind in phrases}
    return [f"{phrase} in {axis_names(axes[kind])}" for kind, phrase in phrases.items() if axes[kind]]


def free_letter(problem: Problem, *choices: str) -> str:
    """Return the first of the choices that is no name in the problem, so that a sentence may use it."""
    taken = {name.rstrip("_0123456789") for name in (*problem.parameters, *problem.unknowns)}
    return next(x for x in (*choices, *(f"{choices[0]}{'w' * n}" for n in range(1, 21))) if x not in taken)


def setting(problem: Problem) -> str:
    """Describe a problem but for its equation: its parameters, its domain, its background and any symmetry but even.

    A parameter that is solved for is given roughly.
    """
    parts = [
        f"{name} near {float(x[0]):.8g}" if name in problem.parameters.solved else f"{name} = {range_text(x)}"
        for name, x in problem.parameters.items()
    ]
    parts.append(problem.domain)
    if problem.background_box:
        parts.append(f"background {vector(f'{float(x):.6g}' for x in problem.background)}")
    if not problem.is_even:
        parts.append(f"symmetry {' '.join(symmetry_words(problem.symmetry))}")
    if problem.fold:
        parts.append(f"fold in {problem.fold}")
    return ", ".join(parts)


def solved_text(certificate: Certificate) -> str:
    """Give the enclosure of each parameter that was solved for; nothing if there is none."""
    return ", ".join(f"{p.name} in {interval_text(p.enclosure)}" for p in certificate.theorem.solved)


def domain_name(problem: Problem) -> str:
    """Name the kind of domain, such as plane or strip."""
    return _DOMAINS[len(problem.unbounded), len(problem.circles)]


def equation_name(problem: Problem) -> str:
    """Name the bridge, and quote any other equation on one line."""
    return "suspension bridge" if problem.is_bridge else " ".join(problem.wording.split())


def kinds(problem: Problem) -> list[str]:
    """Return labels: whether there is one wave or a curve, in which class it was sought, and what else is special.

    The gallery's filter Kind offers them.
    """
    symmetry = "no symmetry imposed" if problem.free else "odd"
    special = {
        "system": len(problem.unknowns) > 1,
        "background other than 0": problem.background_box,
        "unknown parameter": problem.solve_for,
        "fold": problem.fold,
    }
    labels = [
        "curve of waves" if problem.is_branch else "single wave",
        "even" if problem.is_even else symmetry,
    ]
    return labels + [label for label, applies in special.items() if applies]


def verdicts(certificate: Certificate) -> list[str]:
    """Return the verdict of a wave, or those on the spans of a branch, each once.

    The gallery's badges and its filter Verdict show them.
    """
    found = [span.verdict for span in certificate.stability.each] if certificate.stability else [None]
    return list(dict.fromkeys(verdict or "no verdict" for verdict in found))


def point_upward(certificates: Iterable[Certificate]) -> bool:
    """Whether every wave is higher than it is deep, so that its height describes it. The bridge's peaks are troughs.

    Diagrams and the tables of surveys ask this to choose between max u and −min u.
    """

    def is_higher(certificate: Certificate) -> bool:
        claims, background = certificate.properties, float(certificate.problem.background[0])
        return sum(claims.maximum) + sum(claims.minimum) > 4 * background

    return all(not each.problem.is_bridge and is_higher(each) for each in certificates)


def _span_cells(claims: Stability) -> dict[str, str]:
    """Return the cells of a table for a single wave, or for one span of a branch."""
    span = f" on {interval_text(claims.span)}" if claims.span else ""
    flow = f" ({claims.flow})" if claims.facts.flow and not claims.facts.flow.is_bridge else ""
    return {
        "index": "unknown" if claims.morse_index is None else str(claims.morse_index),
        "theta": interval_text(claims.facts.theta) if claims.facts.theta else "",
        "verdict": (claims.verdict or "no verdict") + flow + span,
        **({"eigenvalue": rectangle(claims.facts.growth.disc)} if claims.facts.growth else {}),
    }


def stability_cells(claims: Stability | None) -> dict[str, str]:
    """Return the cells of a table on stability, under their headings. On a branch each has a part for every span."""
    if claims is None:
        return {}
    spans = list(map(_span_cells, claims.each))
    return {key: "; ".join(filter(None, (cells[key] for cells in spans))) for key in spans[0]}
