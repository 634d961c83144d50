"""What a certificate says of stability: the key `stability` of docs/checking/certificate.md."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import arb

from ..common.equation import Equation, Range
from ..common.exact import Box
from ..common.outcomes import Inconsistent, Unusable, require
from ..common.reading import box, known_keys, number, per_axis, range_of, rational, signed, whole
from ..counts.count import Count
from ..solitary.claim import classes

KEYS = ("counts", "theta", "morse_index", "verdict", "flow", "rotations", "ground_state")
VERDICTS = ("stable", "spectrally stable", "unstable", "undecided", None)
FLOWS = ("beam", "gradient", "kdv", "nls", None)
MAX_COUNT = 1000


@dataclass(frozen=True)
class Disc:
    """It holds at least one eigenvalue of this transverse class, and at most `zeros` different ones."""

    name: str
    centre: tuple[Fraction, Fraction]
    radius: arb
    stored_radius: Fraction
    zeros: int
    level: arb  # from here on, hints
    lifted: int
    box: Box


@dataclass(frozen=True)
class Frequency:
    """P(iω) has at most `count` eigenvalues that are not positive, in this transverse class."""

    name: str
    omega: arb
    stored_omega: Fraction
    count: int
    rates: list[arb]  # hints
    pivot: arb


@dataclass(frozen=True)
class Stability:
    span: Range | None
    counts: dict[str, Count]
    theta: tuple[arb, arb] | None
    morse_index: int | None
    verdict: str | None
    flow: str | None
    rotations: list[tuple[int, int]]
    ground_state: bool
    disc: Disc | None
    frequencies: list[Frequency]


def transverse(name: Any, symmetry: str) -> str:
    require(name in classes("n" + symmetry[1:]), "a transverse class is unknown", Unusable)
    return name


def disc_of(stored: Any, symmetry: str) -> Disc:
    known_keys(stored, ("class", "centre", "radius", "zeros", "level", "lifted", "box"), "the eigenvalue")
    zeros, lifted = whole(stored["zeros"], MAX_COUNT), whole(stored["lifted"], MAX_COUNT)
    require(1 <= zeros <= lifted, "the eigenvalue needs 1 <= zeros <= lifted", Unusable)
    where = transverse(stored["class"], symmetry), range_of(stored["centre"]), number(stored["radius"])
    return Disc(
        *where,
        rational(stored["radius"]),
        zeros,
        signed(stored["level"]),
        lifted,
        box(stored["box"], len(symmetry)),
    )


def frequency_of(stored: Any, symmetry: str) -> Frequency:
    known_keys(stored, ("class", "omega", "count", "rates", "pivot"), "a frequency")
    claim = transverse(stored["class"], symmetry), signed(stored["omega"]), rational(stored["omega"])
    return Frequency(
        *claim,
        whole(stored["count"], MAX_COUNT),
        [signed(x) for x in per_axis(stored["rates"], len(symmetry))],
        number(stored["pivot"]),
    )


def stability_of(stored: Any, equation: Equation, symmetry: str) -> Stability:
    known_keys(stored, (*KEYS, *(("c",) if equation.span else ("eigenvalue", "frequencies"))), "stability")
    require(set(stored["counts"]) == set(classes(symmetry)), "the counts must name every class", Unusable)
    counts = {
        name: (whole(k, MAX_COUNT), None if most is None else whole(most, MAX_COUNT))
        for name, (k, most) in stored["counts"].items()
    }
    flow, rotations = stored.get("flow", "beam" if equation.is_bridge else None), stored.get("rotations", [])
    require(stored["verdict"] in VERDICTS and flow in FLOWS, "the flow or the verdict is unknown", Unusable)
    pairs = sorted({(whole(i) - 1, whole(j) - 1) for i, j in rotations})
    require(all(0 <= i < j < len(symmetry) for i, j in pairs), "a rotation has no plane", Unusable)
    require(type(stored.get("ground_state", False)) is bool, "ground_state must be true or false", Unusable)
    span = range_of(stored["c"]) if equation.span else None
    if span and equation.span:
        inside = equation.span[0] <= span[0] < span[1] <= equation.span[1]
        require(inside, "a span of stability is empty, or reaches beyond the curve", Inconsistent)
    return Stability(
        span,
        counts,
        None if stored["theta"] is None else (signed(stored["theta"][0]), signed(stored["theta"][1])),
        None if stored["morse_index"] is None else whole(stored["morse_index"], MAX_COUNT),
        stored["verdict"],
        flow,
        pairs,
        stored.get("ground_state", False),
        disc_of(stored["eigenvalue"], symmetry) if "eigenvalue" in stored else None,
        [frequency_of(x, symmetry) for x in stored.get("frequencies", [])],
    )


def spans_of(data: Any, equation: Equation, symmetry: str) -> list[Stability]:
    """The claims of a single wave, or of each span of a curve."""
    if "stability" not in data:
        return []
    first = dict(data["stability"].items())
    later = first.pop("later", []) if equation.span else []
    return [stability_of(stored, equation, symmetry) for stored in (first, *later)]
