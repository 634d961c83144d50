"""Decide the stability of a wave, and prove it again with whatever the counts, θ, or Theorems E and I lacked."""

from dataclasses import replace
from fractions import Fraction
from math import inf

from bridgewaves.certificate.spectral import SpectralProof
from bridgewaves.certificate.stability.claims import Stability
from bridgewaves.certificate.stability.confirmation import establish
from bridgewaves.proof.stability.flows import BEAM
from bridgewaves.prover.spectral.attempts import Attempts
from bridgewaves.prover.spectral.gaps import GROWTH
from bridgewaves.prover.spectral.pencil import Lack, decide
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.runtime.progress import logger

_RETRIES, _LARGEST_RETRY = 3, 20_000  # the second is in modes of the block
_FINER, _SHARPER = 1.4, 20  # by these factors a retry stretches the trial box, and lowers the radius
_WIDEST = 8  # a window grows by at most this factor along a line


def _progress(claims: Stability) -> tuple[bool, int]:
    return claims.verdict not in ("undecided", None), -len(claims.facts.unsettled)


def with_stability(attempts: Attempts) -> SpectralProof:
    """Prove, and if the request asks for stability, try twice more to decide what is undecided."""
    (patch, radii), request = attempts.prove(), attempts.request
    if not request.stability:
        return SpectralProof([patch], radii)
    claims = establish(patch, request.flow)
    for _ in range(2):
        facts, larger = claims.facts, patch.block.inside.sum() * GROWTH ** (len(patch.jac) / 4)
        try:
            if facts.unsettled and larger < _LARGEST_RETRY:
                better = attempts.stiffened(patch)
            elif facts.theta and facts.p is None and not request.as_is:
                attempts.aim /= _SHARPER
                better = attempts.prove()[0]
            else:
                break
            logger.info("trying again, since %s", claims.reason)
            sharper = attempts.as_asked(better)
        except NotProved as failure:
            logger.info("%s", failure)
            break
        found = establish(better, request.flow)
        if _progress(found) >= _progress(claims):
            patch, radii, claims = better, sharper, found
    return SpectralProof([patch], radii, claims)


def _worth(claims: Stability) -> tuple[bool, Fraction | float]:
    growth = claims.facts.growth
    return claims.verdict != "undecided", -(growth.disc.radius if growth else inf)


def _mended(attempts: Attempts, proof: SpectralProof, lack: Lack) -> SpectralProof | None:
    """The proof with what was lacking, if the request leaves that to the program."""
    request, patch = attempts.request, proof.parts[0]
    if lack.stiffer:
        if request.fixed.cutoff:
            return None
        better = attempts.stiffened(patch)
        return SpectralProof([better], attempts.as_asked(better), establish(better, request.flow))
    if not (lack.sharper or lack.lengths):
        return proof if lack.finer else None
    if request.as_is or request.fixed.gal or (lack.lengths and request.window):
        return None
    if any(new > _WIDEST * float(old) for new, old in zip(lack.lengths, patch.window)):
        return None
    attempts.lengths = lack.lengths or attempts.lengths
    if lack.sharper:
        attempts.aim = min(attempts.aim, float(proof.radii.r_min)) / _SHARPER
    return with_stability(attempts)


def decided(attempts: Attempts, proof: SpectralProof) -> SpectralProof:
    """Give a beam's wave a growth rate or spectral stability, unless Theorem S applies. Warn if that falls short."""
    if not (proof.stability and proof.stability.flow == BEAM) or proof.stability.facts.is_minimum:
        return proof
    results, scale = [], 1.0
    for left in range(_RETRIES, -1, -1):
        assert proof.stability
        claims, lack = decide(proof.parts[0], proof.stability, scale)
        results.append((_worth(claims), replace(proof, stability=claims)))
        if not (lack and left):
            break
        logger.info("trying again, since %s", lack.cause)
        scale *= _FINER if lack.finer else 1
        try:
            mended = _mended(attempts, proof, lack)
        except (NotProved, InputError) as failure:
            logger.info("%s", failure)
            break
        if mended is None:
            break
        proof = mended
    if lack:
        logger.warning("warning: %s", lack.cause)
    return max(results, key=lambda result: result[0])[1]
