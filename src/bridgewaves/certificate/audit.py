"""Check certificates: quickly, or by recomputing every bound."""

from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from time import perf_counter

from bridgewaves.balls.rounding import rigorous
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.claims import Properties, confirm_values, confirm_wave
from bridgewaves.certificate.limits import MAX_FILE, check_memory, machine_memory
from bridgewaves.certificate.proof import Proof
from bridgewaves.certificate.storage import dumps, loads
from bridgewaves.certificate.unknowns import Unknown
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
    """Refuse unless one of the proofs that the file may mean holds. The cause given is that of the first."""
    failures = []
    for proof in certificate.proof.readings(certificate.problem):
        try:
            return _check_proof(certificate, proof, quick)
        except (InputError, NotProved) as error:
            failures.append(error)
    raise failures[0]


def _check_proof(certificate: Certificate, proof: Proof, quick: bool) -> None:
    """Refuse unless the claims of the certificate follow from this proof. The cheap checks come first."""
    proof.check_hypotheses(certificate.problem)
    _confirm_each(confirm_wave, proof, certificate)
    if quick:
        return
    check_memory(proof.memory(), machine_memory(), "audit it on a larger machine")
    proof.check_joins()
    with stage("properties"):
        _confirm_each(confirm_values, proof, certificate)
    proof.confirm()


def _confirm_each(
    confirm: Callable[[Unknown, Properties], None], proof: Proof, certificate: Certificate
) -> None:
    """Check the properties of each unknown. For a system, a refusal says whose they are."""
    claims = certificate.properties_by_unknown
    for (name, properties), solution in zip(claims.items(), proof.solutions, strict=True):
        try:
            confirm(solution, properties)
        except NotProved as failure:
            raise NotProved(f"for {name}, {failure}" if len(claims) > 1 else str(failure)) from None


def audit(source: Certificate | str | PathLike[str], *, quick: bool = False) -> Verdict:
    """Check a certificate, and accept it only if every claim follows.

    Parameters
    ----------
    source : Certificate or path
        A certificate or its file. A file that is damaged or cannot be read is rejected, and raises nothing.
    quick : bool, default False
        Only check that the theorem follows from the stated bounds. Those are then taken on trust, and so are the
        values of u, the counts, θ, an eigenvalue, the joins of a branch and some hypotheses.

    Returns
    -------
    Verdict
        It is true if the certificate was accepted, and its `cause` says why it was not.

    Examples
    --------
    >>> import bridgewaves as bw
    >>> wave = bw.prove(bw.Problem.of(c=1.3, q=[0.1]), family="one-peak")
    >>> verdict = bw.audit(wave)
    >>> bool(verdict), verdict.recomputed, verdict.cause
    (True, True, None)
    >>> bool(bw.audit("missing.json"))
    False
    """
    start, certificate, cause = perf_counter(), None, None
    given = source if isinstance(source, Certificate) else as_path(source)
    try:
        certificate = loads(dumps(given) if isinstance(given, Certificate) else read_text(given, MAX_FILE))
        _check(certificate, quick)
    except (InputError, NotProved) as error:
        cause = str(error)
    return Verdict(certificate, not quick and cause is None, cause, perf_counter() - start)
