"""The claims of one span about one wave or piece, once its counts are proved."""

from collections.abc import Callable, Sequence
from functools import cache

from ..common.equation import Range
from ..common.outcomes import Inconsistent, Refused, Refuted, Report, require
from ..common.printing import down, interval, up
from ..growth.eigenvalue import confirm_disc
from ..growth.frequencies import confirm_frequency
from ..solitary.existence import Solution
from .claims import Stability
from .ground_state import confirm_ground_state
from .index import generators
from .tameness import is_tame
from .theta import Theta, propose
from .verdict import Facts, check_flow

WITH_THETA = ("beam", "kdv", "nls")
SHARPER = (1, 0.03)
"""If θ is not found inside the stored interval, it is tried once more, as if that had less room."""
MEANINGS = {
    "stable": "orbitally stable",
    "spectrally stable": "spectrally stable",
    "unstable": "spectrally unstable",
}


def overlap(u: Solution, claim: Stability) -> Range | None:
    piece = u.known.wave.span
    return piece and claim.span and (max(piece[0], claim.span[0]), min(piece[1], claim.span[1]))


def confirm_theta(
    u: Solution, claim: Stability, enclosure: Callable[[str, float], Theta]
) -> tuple[int | None, Report]:
    """The sign of θ, as the p of the rule."""
    if claim.theta is None:
        return None, Report()
    require(claim.flow in WITH_THETA, "without a flow that has one, there is no θ", Inconsistent)
    least, most = claim.theta
    for share in SHARPER:
        low, high = enclosure(claim.flow or "", share).on(overlap(u, claim), lambda x: least <= x <= most)
        if inside := least <= low and high <= most:
            break
    own = f"[{down(low, 8)}, {up(high, 8)}]"
    require(
        not (high < least or low > most or most < least),
        f"θ is in {own}, outside the stored interval",
        Refuted,
    )
    p = 1 if low > 0 else 0 if high < 0 else None
    if inside:
        return p, Report(verified=[f"θ is in {own}, within the stored interval."])
    return p, Report(unverified=[f"the stored interval for θ. Only {own}, which meets it, is."])


def confirm_span(u: Solution, claim: Stability, enclosure: Callable[[str, float], Theta]) -> Report:
    wave, report = u.known.wave, Report(verified=["the stored eigenvalue counts of every parity class."])
    check_flow(wave, claim.flow)
    pencil = claim.disc is not None or bool(claim.frequencies)
    require(not pencil or claim.flow == "beam", "only a beam has a pencil", Inconsistent)
    if claim.ground_state:
        require(
            wave.equation.is_odd and wave.equation.background.is_zero(),
            "only an odd G has a ground state",
            Inconsistent,
        )
        confirm_ground_state(u)
        report.verified.append("u is a ground state.")
    p, about_theta = confirm_theta(u, claim, enclosure)
    facts = Facts(claim, wave.symmetry, generators(u, claim.rotations), u.varying, p, is_tame(wave))
    if claim.morse_index is not None:
        index = "not settled" if facts.morse_index is None else facts.morse_index
        kind = Refused if facts.morse_index is None else Refuted
        require(claim.morse_index == index, f"the Morse index is {index}, not {claim.morse_index}", kind)
        report.verified.append(f"the Morse index is {index}, and the symmetries span the kernel.")
    report.add(about_theta)
    word = claim.verdict or "undecided"
    stable = "spectrally stable" in facts.verdicts and not claim.frequencies  # these are still to be proved
    opposite = stable if word == "unstable" else facts.theorem_u
    kind = Refuted if opposite else Refused
    require(word in facts.verdicts, f"the verdict is {facts.verdicts[0]}, not {word}", kind)
    if claim.disc:
        report.verified.append(confirm_disc(u, claim.disc))
    report.verified += [confirm_frequency(u, x) for x in claim.frequencies]
    if word in MEANINGS:
        report.verified.append(f"under the flow {claim.flow}, the wave is {MEANINGS[word]}.")
    return report


def confirm_spans(u: Solution, claims: Sequence[Stability]) -> Report:
    """One ψ̄ serves all the spans that meet a piece."""
    intervals = [(float(x.theta[0]), float(x.theta[1])) for x in claims if x.theta]

    @cache
    def enclosure(flow: str, share: float) -> Theta:
        def room(value: float) -> float:
            if any(x.span and overlap(u, x) != u.known.wave.span for x in claims):  # θ may come near 0 inside
                return share * min(abs(end) for pair in intervals for end in pair) / 10
            return share * min(abs(value - end) for pair in intervals for end in pair)

        return Theta(u, flow, *propose(u, flow, room))

    report = Report()
    for claim in claims:
        part = overlap(u, claim)
        report.add(confirm_span(u, claim, enclosure), f"on {interval(part)}, " if part else "")
    return report
