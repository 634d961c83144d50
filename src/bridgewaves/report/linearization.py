"""What a certificate says of the linearization and of stability, in sentences with formulas between dollar signs."""

from collections.abc import Iterable, Iterator

from bridgewaves.balls.basis import Parity
from bridgewaves.certificate.stability import Stability
from bridgewaves.certificate.stability.words import rotation
from bridgewaves.problem.exact import interval_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.stability.verdict import Facts, class_name
from bridgewaves.report import verdicts
from bridgewaves.report.words import free_letter, listed, parities


def _opening(problem: Problem, claims: Stability, H: str) -> str:
    """Define the linearization under the letter H, and say for which parameters the facts hold."""
    (u,) = problem.unknowns
    if problem.is_bridge:
        operator = f"${H} = {'Laplacian^2' if problem.dimension > 1 else 'D1^4'} + c^2 D1^2 + exp({u})$"
    else:
        operator = f"${H}$, which is the linear part below plus $G'({u})$,"
    text = f"Let {operator} act on $L^2$ of the domain, with no symmetry imposed."
    if not claims.span:
        return f"{text} Then:"
    name = problem.parameter
    is_partial = not claims.later and claims.span != problem.values
    rest = f" (nothing is claimed for other ${name}$)" if is_partial else ""
    return f"{text} Then for every ${name} in {interval_text(claims.span)}${rest}:"


def _eigenvalues(n: int, sign: str = "negative") -> str:
    return f"{n} {sign} {'eigenvalue' if n == 1 else 'eigenvalues'}"


def _generators(facts: Facts, classes: Iterable[Parity], u: str) -> str:
    """List the functions that symmetries put in the kernel, in these classes: translations first, then rotations."""
    found = (axes for parity in classes for axes in facts.generators(parity))
    motions = sorted(found, key=lambda axes: (len(axes), axes))
    return listed(f"${rotation((x[0], x[1]), u)}$" if x[1:] else f"$D{x[0] + 1} {u}$" for x in motions)


def _in_class(facts: Facts, parity: Parity, H: str, u: str) -> str:
    """Say what is known of the eigenvalues in one parity class."""
    least, most = facts.counts[parity]
    opening = f"In the parity class {class_name(parity)} ({', '.join(parities(parity))}),"
    if facts.negative(parity) is not None:
        kernel = (
            f"its kernel is spanned by {_generators(facts, [parity], u)}" if most != least else "no kernel"
        )
        return f"{opening} ${H}$ has exactly {_eigenvalues(least)}, and {kernel}."
    bounds = [f"at least {_eigenvalues(least)}"] if least else []
    bounds += [] if most is None else [f"at most {_eigenvalues(most, 'non-positive')}"]
    return f"{opening} ${H}$ has {', and '.join(bounds)}." if bounds else f"{opening} no count is proved."


def _facts(problem: Problem, claims: Stability, H: str) -> Iterator[str]:
    """Yield the Morse index of one span, or else the count of each class, and then the verdict."""
    facts, (u,) = claims.facts, problem.unknowns
    if facts.morse_index is None:
        yield f"The Morse index of ${H}$ is not proved."
        yield from (_in_class(facts, parity, H, u) for parity in facts.counts)
    else:
        kernel = _generators(facts, facts.counts, u)
        yield (
            f"${H}$ has Morse index {facts.morse_index}: exactly {_eigenvalues(facts.morse_index)}, "
            f"counted with multiplicity. Its kernel is spanned by {kernel}."
        )
    if facts.flow:
        yield from verdicts.sentences(problem, claims, facts.flow, H)


def sentences(problem: Problem, claims: Stability) -> Iterator[tuple[str, list[str]]]:
    """Yield for each span an opening sentence, and the list of facts that follow it.

    theorem.py sets them as the part of the theorem on stability. A single wave has one span.
    """
    H = free_letter(problem, "H", "K")
    yield _opening(problem, claims, H), list(_facts(problem, claims, H))
    for later in claims.later:
        opening = f"And for every ${problem.parameter} in {interval_text(later.span)}$:"
        yield opening, list(_facts(problem, later, H))
