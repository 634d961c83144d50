"""What a certificate claims of the linearization."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from bridgewaves.balls.rounding import lower, rigorous, upper
from bridgewaves.problem.exact import interval_text, to_arb
from bridgewaves.proof.spectral.counts import weakest
from bridgewaves.proof.stability.flows import BEAM, NLS
from bridgewaves.proof.stability.pencil import Disc
from bridgewaves.proof.stability.verdict import Case, Facts, class_name


@rigorous()
def _as_doubles(ends: tuple[Fraction, Fraction]) -> tuple[float, float]:
    """Round an interval outwards."""
    return lower(to_arb(ends[0])), upper(to_arb(ends[1]))


def rectangle(disc: Disc) -> str:
    """An interval that holds the real eigenvalue, or a rectangle that holds a complex one."""
    real, imaginary = map(interval_text, disc.parts)
    return real if disc.is_real else f"{real} + {imaginary} i"


def _obstacle(facts: Facts) -> str:
    """Say which hypothesis keeps Theorems S and U from deciding, when the Morse index is known."""
    assert facts.flow
    if facts.flow.name == NLS and not facts.ground:
        return "the wave is not proved to be the ground state of its own potential"
    if facts.morse_index == 0:
        return "the claim rests on theta, which the Morse index 0 does not need: prove the wave again"
    if facts.flow.name == NLS:
        return "theta may be 0"
    if 0 not in facts.varying:
        return "the wave may be constant along x1, and the criteria then decide only the Morse index 0"
    if facts.flow.name == BEAM and facts.morse_index == facts.p and facts.turns_first_axis:
        return "a rotation that involves x1 is in the kernel, and it does not keep the beam's momentum"
    if facts.morse_index == 1 and facts.p is None:
        return "theta may be 0"
    if facts.free_across:
        axes = " and ".join(f"x{axis + 1}" for axis in facts.free_across)
        return (
            f"the criterion for instability needs a symmetry in {axes}, where the class has none: if the wave is "
            "even or odd there, prove it with that symmetry"
        )
    return "theta may be 0" if facts.p is None else "the count of negative eigenvalues decides nothing"


@dataclass(frozen=True)
class Stability:
    """Facts about H = 𝓛 + G′(u). On a branch they hold wherever the parameter is in `span`, which is else empty."""

    facts: Facts
    span: tuple[Fraction, ...]
    """On a branch, the two ends of the range of these claims."""
    later: tuple["Stability", ...] = ()
    """On a branch, the claims on further spans, in increasing order. All other attributes speak of the first."""

    @property
    def each(self) -> list["Stability"]:
        """The claims of each span alone."""
        return [replace(self, later=()), *self.later]

    @property
    def spans(self) -> list[tuple[Fraction, Fraction, str | None]]:
        """On a branch, each (from, to, verdict) in increasing order. Nothing is claimed between two spans."""
        return [(x.span[0], x.span[1], x.verdict) for x in self.each if x.span]

    @property
    def case(self) -> Case | None:
        """The theorem that gives the verdict; None if there is no flow."""
        return self.facts.case

    @property
    def verdict(self) -> str | None:
        """One of stable (orbitally), spectrally stable, unstable and undecided; None if there is no flow."""
        return self.facts.verdict

    @property
    def flow(self) -> str | None:
        """The evolution equation that the verdict is for: beam, gradient, kdv or nls."""
        return self.facts.flow.name if self.facts.flow else None

    @property
    def morse_index(self) -> int | None:
        """The number of negative eigenvalues of H, if it is proved."""
        return self.facts.morse_index

    @property
    def theta(self) -> tuple[float, float] | None:
        """Enclose the flow's θ, if it has one. A wave of Morse index 0 needs none, and may have None."""
        return self.facts.theta and _as_doubles(self.facts.theta)

    @property
    def eigenvalue(self) -> tuple[tuple[float, float], tuple[float, float]] | None:
        """Two pairs of floats, which enclose the real and the imaginary part of a growing mode's eigenvalue.

        It is None unless one is proved. Of two conjugate ones it is the upper. The imaginary part is (0, 0) only if
        the eigenvalue is proved to be real.
        """
        if not self.facts.growth:
            return None
        real, imaginary = map(_as_doubles, self.facts.growth.disc.parts)
        return real, imaginary

    @property
    def reason(self) -> str | None:
        """Why the verdict is undecided, or the index unknown."""
        facts = self.facts
        if self.verdict not in ("undecided", None):
            return None
        if facts.unsettled:
            noun = "classes" if len(facts.unsettled) > 1 else "class"
            names = ", ".join(map(class_name, facts.unsettled))
            return f"an eigenvalue could not be signed in the parity {noun} {names}"
        return _obstacle(facts) if facts.flow else None

    def __repr__(self) -> str:
        words = {
            "stable": "orbitally stable",
            "spectrally stable": "spectrally stable",
            "unstable": "spectrally unstable",
            "undecided": "stability undecided",
        }
        parts = [words.get(self.verdict or "", "no verdict without a flow")]
        if self.facts.flow and not self.facts.flow.is_bridge:
            parts[0] += f" for the flow {self.flow}"
        if self.facts.growth:
            parts.append(f"eigenvalue in {rectangle(self.facts.growth.disc)}")
        parts.append(f"Morse index {'not proved' if self.morse_index is None else self.morse_index}")
        if self.facts.theta:
            parts.append(f"theta in {interval_text(self.facts.theta)}")
        where = f"on {interval_text(self.span)}: " if self.span else ""
        first = where + ", ".join(parts) + (f" ({self.reason})" if self.reason else "")
        return "\n".join([first, *map(str, self.later)])


def chained(claims: Sequence[Stability]) -> Stability:
    """Return one object with the claims of several spans, which must be in increasing order."""
    return replace(claims[0], later=tuple(claims[1:]))


def merged(claims: Sequence[Stability]) -> Stability:
    """Return the claims that hold on the union of some spans, each of which ends where the next begins."""
    parts = [claim.facts for claim in claims]
    thetas = [part.theta for part in parts if part.theta]
    has_theta = len(thetas) == len(parts)
    facts = Facts(
        {parity: weakest([part.counts[parity] for part in parts]) for parity in parts[0].counts},
        [axis for axis in parts[0].varying if all(axis in part.varying for part in parts)],
        (min(low for low, _ in thetas), max(high for _, high in thetas)) if has_theta else None,
        parts[0].flow,
        tuple(plane for plane in parts[0].turning if all(plane in part.turning for part in parts)),
        all(part.ground for part in parts),
        parts[0].symmetry,
    )
    return Stability(facts, (*claims[0].span[:1], *claims[-1].span[1:]))


def summary(claims: Sequence[Stability]) -> Stability:
    """Return what a certificate states for a branch, given the claims of its pieces.

    Neighbouring spans that say the same are merged, and all that are decided are kept. If none is decided, the longest
    is kept, of those with a Morse index if there are any.
    """
    runs: list[Stability] = []
    for x in sorted((x for claim in claims for x in claim.each), key=lambda x: x.span):
        if runs and runs[-1].span[1] == x.span[0] and _gist(runs[-1]) == _gist(x):
            x = merged([runs.pop(), x])
        runs.append(x)
    decided = [run for run in runs if run.reason is None]
    return chained(decided or [max(runs, key=lambda x: (x.morse_index is not None, x.span[1] - x.span[0]))])


def _gist(claims: Stability) -> tuple[object, ...]:
    """What two spans must share in order to be merged."""
    return claims.verdict, claims.morse_index, claims.facts.p, claims.facts.theta is None
