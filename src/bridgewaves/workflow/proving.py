"""The steps from an entry to its certificate. Each is one job of workflow/rules/proofs.smk."""

import json
from fractions import Fraction

import numpy as np

from bridgewaves.api import prove_request
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.storage import dumps, loads, save
from bridgewaves.cli.terminal import killable
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import Frequency
from bridgewaves.prover import branch
from bridgewaves.prover.legs import legs
from bridgewaves.prover.start import find_wave
from bridgewaves.runtime.files import replacing, write_text
from bridgewaves.runtime.progress import logger
from bridgewaves.workflow import fingerprints
from bridgewaves.workflow.agenda import Agenda
from bridgewaves.workflow.layout import LEG, ORIGIN, PARTIAL, PROOF, WAVE, path_of


def _saved_wave(request: Request, name: str) -> Series:
    """The rough wave that the job `search` saved."""
    with path_of(WAVE, name).open("rb") as file:
        a, lengths = np.load(file), np.load(file).tolist()
    problem = experience_of(request).starting_problem()
    window = [q.dual() if q.ratio else Frequency(Fraction(x), False) for q, x in zip(problem.q, lengths)]
    return Series(a, problem.on(request.window or window))


def search(agenda: Agenda, name: str) -> None:
    """Find the rough wave. Save its coefficients, and after them the half widths of its window.

    It is a job of its own so that a proof can be repeated without it, and so that all legs of a branch share it.
    """
    wave = find_wave(Request.of(agenda.entries[name]))
    with replacing(path_of(WAVE, name)) as scratch, scratch.open("wb") as file:
        np.save(file, wave.coefficients)
        np.save(file, wave.lengths)


def _save_proof(certificate: Certificate, name: str, fingerprint: str) -> None:
    """Save a certificate, and note that it is the result of the entry and the code with this fingerprint.

    By that note outcomes.py tells this run's certificate from one that an earlier run left.
    """
    save(certificate, path := path_of(PROOF, name))
    write_text(path_of(ORIGIN, name), f"{fingerprint} {fingerprints.of_files([path])}")


def prove(agenda: Agenda, name: str) -> None:
    """Prove a single wave, from the saved rough wave or, if it has no job `search`, from nothing."""
    fingerprint, request = fingerprints.of_proof(agenda.entries[name]), Request.of(agenda.entries[name])
    rough = None if agenda.is_one_job(name) else _saved_wave(request, name)
    _save_proof(prove_request(request, rough), name, fingerprint)


def leg(agenda: Agenda, name: str, number: str) -> None:
    """Prove one leg of a branch. Stopping short is a result, which the join reports."""
    request, stretch = Request.of(agenda.entries[name]), branch.Stretch()
    with killable():
        branch.prove_leg(request, _saved_wave(request, name), legs(request)[int(number)], stretch)
        certificate = branch.certified(request, stretch.proofs)
    logger.info("%s", stretch.cause or "the whole leg is proved")
    record = {"cause": stretch.cause, "certificate": certificate and dumps(certificate)}
    write_text(path_of(LEG, name, number), json.dumps(record))


def join(agenda: Agenda, name: str) -> None:
    """Join the legs. If they do not cover the range, keep the part that was proved, and fail."""
    records = [json.loads(path_of(LEG, name, number).read_bytes()) for number in agenda.legs(name)]
    stretches = [
        branch.Stretch([loads(x["certificate"]).proof] if x["certificate"] else [], x["cause"])
        for x in records
    ]
    try:
        certificate = branch.join(Request.outline(agenda.entries[name]), stretches)
    except branch.Incomplete as failure:
        if failure.certificate:
            save(failure.certificate, path_of(PARTIAL, name))
            logger.info("the part that was proved is in %s", path_of(PARTIAL, name))
        raise
    _save_proof(certificate, name, fingerprints.of_proof(agenda.entries[name]))
    path_of(PARTIAL, name).unlink(missing_ok=True)  # the whole range replaces an earlier part of it
