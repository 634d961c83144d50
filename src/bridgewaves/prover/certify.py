"""From a proof to its certificate: propose witnesses, and prove the properties of the wave from them."""

from dataclasses import replace
from fractions import Fraction

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.claims import Asymmetry, establish_all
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
    """Round a coordinate, given as a share of the half period, to four decimals.

    A witness must be an exact number, and a short one reads well in the certificate.
    """
    return Fraction(round(10**4 * share), 10**4)


def _asymmetries(wave: Series) -> list[Asymmetry]:
    """Propose for each free axis a line on which u is seen to have no mirror: that through the greatest |u|.

    The certificate then shows that the wave is not merely a translate of an even one.
    """
    if not wave.cell.free:
        return []
    through = tuple(_position(x / length) for x, length in zip(wave.summit, wave.lengths))
    return [Asymmetry(axis=axis + 1, through=through) for axis in wave.cell.free]


def _samples(problem: Problem, proof: Proof) -> list[Series]:
    """Return ū, or ū at the ends of each piece, as rough waves in the user's units on one window.

    The witnesses are read off these, so that they suit every piece of a branch.
    """
    cells = [proof.cell(part) for part in proof.parts]
    common = problem.on([min(axis, key=float) for axis in zip(*(x.window for x in cells))])
    waves = []
    for part, cell in zip(proof.parts, cells):
        ends = [part.at(value).mid for value in cell.values] if problem.is_branch else [part.coefficients]
        waves += [Series(a, cell) for a in ends]
    return [wave.trimmed(rough_loss(wave)).moved(common).in_users_units() for wave in waves]


def certify(request: Request, proof: Proof) -> Certificate:
    """Return the certificate of a proof, with the properties that it implies for the wave."""
    first, last = proof.parts[0].problem, proof.parts[-1].problem
    problem = first.at(first.values[0], last.values[1]) if first.is_branch else first
    with stage("properties"):
        waves = _samples(problem, proof)
        lines, peaks = experience_of(request).witnesses(waves)
        # Along an unbounded axis the theorem itself says that u is small.
        lines = [x for x in lines if x[0] - 1 not in problem.unbounded]
        properties, others = establish_all(proof.solutions, lines, peaks, _asymmetries(waves[0]))
    if claims := proof.stability:
        varying = [axis - 1 for axis in properties.depends_on]
        spans = [replace(span, facts=replace(span.facts, varying=varying)) for span in claims.each]
        proof = replace(proof, stability=chained(spans))
    return Certificate(
        request.name, problem, proof, properties, provenance() | {"wave": request.kind}, others
    )
