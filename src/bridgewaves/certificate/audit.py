"""Check certificates: quickly, or by recomputing every bound."""

from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from time import perf_counter

from bridgewaves.balls.rounding import rigorous
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.claims import confirm_values, confirm_wave
from bridgewaves.certificate.limits import MAX_FILE, check_memory, machine_memory
from bridgewaves.certificate.proof import Proof
from bridgewaves.certificate.storage import dumps, loads
from bridgewaves.proof.properties.compare import Relation, relation
from bridgewaves.proof.spectral import distance, translates
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.runtime.files import as_path, read_text
from bridgewaves.runtime.progress import stage


@dataclass(frozen=True)
class Verdict:
    """The outcome of an audit. It is true if the certificate was accepted; `cause` says why it was not."""

    certificate: Certificate | None
    """What was read, accepted or not; None if it could not be read."""
    recomputed: bool
    """True only if a full audit accepted it."""
    cause: str | None
    """Why it was rejected, or None."""
    seconds: float
    """How long the audit took."""

    def __bool__(self) -> bool:
        return self.cause is None


@rigorous()
def _check(certificate: Certificate, quick: bool) -> None:
    failures = []
    for proof in certificate.proof.readings(certificate.problem):
        try:
            return _check_proof(certificate, proof, quick)
        except (InputError, NotProved) as error:
            failures.append(error)
    raise failures[0]


def _check_proof(certificate: Certificate, proof: Proof, quick: bool) -> None:
    proof.check_hypotheses(certificate.problem)
    confirm_wave(proof.solution, certificate.properties)
    if quick:
        return
    check_memory(proof.memory(), machine_memory(), "audit it on a larger machine")
    proof.check_joins()
    with stage("properties"):
        confirm_values(proof.solution, certificate.properties)
    proof.confirm()


def audit(source: Certificate | str | PathLike[str], *, quick: bool = False) -> Verdict:
    """Accept a certificate only if every claim follows. A quick audit trusts bounds, values, counts and joins."""
    start, certificate, cause = perf_counter(), None, None
    given = source if isinstance(source, Certificate) else as_path(source)
    try:
        certificate = loads(dumps(given) if isinstance(given, Certificate) else read_text(given, MAX_FILE))
        _check(certificate, quick)
    except (InputError, NotProved) as error:
        cause = str(error)
    return Verdict(certificate, not quick and cause is None, cause, perf_counter() - start)


def compare(first: Certificate, second: Certificate) -> Relation | None:
    """Relate the solutions of two valid certificates, if they have a problem in common.

    Two branches are compared at the least value that they share.
    """
    first, second = sorted((first, second), key=lambda x: len(x.problem.values))
    problem, other, own, value = first.problem, second.problem, None, None
    if problem.q != other.q:
        return None
    if problem.is_branch:
        own = max(problem.values[0], other.values[0])
        if problem.parameter != other.parameter or own > problem.values[1]:
            return None
        problem = problem.at(own)
    if other.is_branch:
        value = next(iter(problem.parameters.get(other.parameter, ())), None)
        if value is None or not other.values[0] <= value <= other.values[1]:
            return None
        other = other.at(value)
    if (problem.symbol, problem.nonlinearity) != (other.symbol, other.nonlinearity):
        return None
    return relation_at(first, second, own, value)


def relation_at(
    first: Certificate, second: Certificate, one: Fraction | None, other: Fraction | None
) -> Relation:
    """Relate two solutions of one problem. Each value says where on its certificate's branch the solution is."""
    a, b, x, y = first.centre(one), second.centre(other), first.proof, second.proof
    try:
        if x.nu and y.nu:
            return relation((a, x.nu, x.radii), (b, y.nu, y.radii))
        placed = (a, first.cell_at(one)), (b, second.cell_at(other))
        if first.problem.free or second.problem.free:
            lines = first.problem.unbounded
            found = translates.relation(placed[0], x.radii.r_max, placed[1], second.radius, lines)
            if found is Relation.UNDECIDED:
                found = translates.relation(placed[1], y.radii.r_max, placed[0], first.radius, lines)
            return found
        # Only a proof without a weight gives uniqueness in the sup norm.
        near = max(p.radii.r_max - q.radii.r_min for p, q in ((x, y), (y, x)) if not p.nu)
        return distance.relation(*placed, first.problem.circles, first.radius + second.radius, near)
    except NotProved:  # a weight overflowed on the other's box, or the windows have no common mesh
        return Relation.UNDECIDED
