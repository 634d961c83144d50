"""The steps from an entry to its certificate."""

import json
from fractions import Fraction

import numpy as np

from bridgewaves.api import prove_request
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
from bridgewaves.workflow.fingerprints import of_origin
from bridgewaves.workflow.layout import CERTIFICATE, LEG, ORIGIN, PARTIAL, WAVE, at
from bridgewaves.workflow.plan import Plan


def _wave(request: Request, name: str) -> Series:
    with at(WAVE, name).open("rb") as file:
        a, lengths = np.load(file), np.load(file).tolist()
    problem = experience_of(request).starting_problem()
    window = [q.dual() if q.ratio else Frequency(Fraction(x), False) for q, x in zip(problem.q, lengths)]
    return Series(a, problem.on(request.window or window))


def search(plan: Plan, name: str) -> None:
    """Save the coefficients of the rough wave, and after them its window."""
    wave = find_wave(Request.of(plan.entries[name]))
    with replacing(at(WAVE, name)) as scratch, scratch.open("wb") as file:
        np.save(file, wave.coefficients)
        np.save(file, wave.lengths)


def prove(plan: Plan, name: str) -> None:
    origin, request = of_origin(plan.entries[name]), Request.of(plan.entries[name])
    rough = None if plan.is_one_job(name) else _wave(request, name)
    save(prove_request(request, rough), at(CERTIFICATE, name))
    write_text(at(ORIGIN, name), origin)


def leg(plan: Plan, name: str, number: str) -> None:
    """Prove one leg of a branch. Stopping short is a result, which the join reports."""
    request, stretch = Request.of(plan.entries[name]), branch.Stretch()
    with killable():
        branch.prove_leg(request, _wave(request, name), legs(request)[int(number)], stretch)
        certificate = branch.certified(request, stretch.proofs)
    logger.info("%s", stretch.cause or "the whole leg is proved")
    record = {"cause": stretch.cause, "certificate": certificate and dumps(certificate)}
    write_text(at(LEG, name, number), json.dumps(record))


def join(plan: Plan, name: str) -> None:
    """Join the legs. If they do not cover the range, keep the part that was proved, and fail."""
    records = [json.loads(at(LEG, name, number).read_bytes()) for number in plan.legs(name)]
    stretches = [
        branch.Stretch([loads(x["certificate"]).proof] if x["certificate"] else [], x["cause"])
        for x in records
    ]
    at(PARTIAL, name).unlink(missing_ok=True)
    try:
        save(branch.join(Request.outline(plan.entries[name]), stretches), at(CERTIFICATE, name))
    except branch.Incomplete as failure:
        if failure.certificate:
            save(failure.certificate, at(PARTIAL, name))
            logger.info("the part that was proved is in %s", at(PARTIAL, name))
        raise
    write_text(at(ORIGIN, name), of_origin(plan.entries[name]))
