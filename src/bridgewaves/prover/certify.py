"""From a proof to its certificate: propose witnesses, and prove the properties of the wave from them."""

from dataclasses import replace
from fractions import Fraction

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.claims import Asymmetry, establish
from bridgewaves.certificate.proof import Proof
from bridgewaves.certificate.provenance import provenance
from bridgewaves.certificate.stability.claims import chained
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.progress import stage
from bridgewaves.search.newton import rough_loss


def _position(share: float) -> Fraction:
    return Fraction(round(10**4 * share), 10**4)


def _asymmetries(wave: Series) -> list[Asymmetry]:
    """For each free axis, the line along it through the point where |u| is greatest."""
    if not wave.cell.free:
        return []
    through = tuple(_position(x / length) for x, length in zip(wave.summit, wave.lengths))
    return [Asymmetry(axis=axis + 1, through=through) for axis in wave.cell.free]


def _samples(problem: Problem, proof: Proof) -> list[Series]:
    """ū, or ū at the ends of each piece, on the window that all parts share."""
    cells = [proof.cell(part) for part in proof.parts]
    common = problem.on([min(axis, key=float) for axis in zip(*(x.window for x in cells))])
    waves = []
    for part, cell in zip(proof.parts, cells):
        ends = [part.at(value).mid for value in cell.values] if problem.is_branch else [part.coefficients]
        waves += [Series(a, cell) for a in ends]
    return [wave.trimmed(rough_loss(wave)).moved(common) for wave in waves]


def certify(request: Request, problem: Problem, proof: Proof) -> Certificate:
    """Add the properties to a proof. Along a line, the window's edge is no witness."""
    with stage("properties"):
        waves = _samples(problem, proof)
        lines, peaks = experience_of(request).witnesses(waves)
        lines = [x for x in lines if x[0] - 1 not in problem.unbounded]
        properties = establish(proof.solution, lines, peaks, _asymmetries(waves[0]))
    if claims := proof.stability:
        varying = [axis - 1 for axis in properties.depends_on]
        spans = [replace(span, facts=replace(span.facts, varying=varying)) for span in claims.each]
        proof = replace(proof, stability=chained(spans))
    return Certificate(request.name, problem, proof, properties, provenance() | {"wave": request.kind})
