"""What a generated table can say of one stored certificate, or of several, under each heading."""

from collections import Counter
from collections.abc import Callable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from functools import cache
from math import floor, log10
from pathlib import Path

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.stability import Stability
from bridgewaves.certificate.storage import load
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.reading import read_entries
from bridgewaves.problem.exact import to_text
from bridgewaves.problem.symmetry import symmetry_words
from bridgewaves.report import words
from bridgewaves.report.published import published
from manual import ROOT

_MOST_DECIMALS, _DIGITS = 6, 5
_UPWARD = Context(2, ROUND_CEILING)


@cache
def entries() -> dict[str, Entry]:
    """The entries of the archive, by name."""
    return read_entries(ROOT / "theorems.yaml")


def group_of(name: str) -> str:
    """The group of an entry, by which a table may select it."""
    return entries()[name].group or "default"


def file_of(name: str) -> Path:
    """The path of the stored certificate of an entry."""
    return ROOT / "certificates" / f"{name}.json"


@cache
def stored(name: str) -> Certificate:
    """The stored certificate of an entry."""
    return load(file_of(name))


def _minus(text: str) -> str:
    """Return the text with true minus signs for its hyphens, except in an exponent."""
    return text.replace("-", "−").replace("e−", "e-")


def _rounded_up(x: Fraction) -> str:
    """A positive number rounded up to two digits."""
    return f"{_UPWARD.divide(x.numerator, x.denominator):.1e}"


def _about(low: Fraction, high: Fraction) -> str:
    """The middle of an interval, with no digit that is finer than its width."""
    decimals = min(max(floor(-log10(high - low)), 0), _MOST_DECIMALS)
    return _minus(f"{float((low + high) / 2):z.{decimals}f}")


def _interval(ends: Sequence[Fraction]) -> str:
    """An exact interval as text."""
    return _minus(f"[{', '.join(map(to_text, ends))}]")


def _outward(ends: Sequence[Fraction]) -> str:
    """An interval with its ends rounded outwards to a few digits."""
    low, high = (
        Context(_DIGITS, way).divide(x.numerator, x.denominator)
        for x, way in zip(ends, (ROUND_FLOOR, ROUND_CEILING))
    )
    return f"[{low}, {high}]"


def _eigenvalue(claims: Stability) -> str:
    """The enclosure of the growing eigenvalue, if there is one."""
    if not claims.facts.growth:
        return ""
    disc = claims.facts.growth.disc
    real, imaginary = map(_outward, disc.parts)
    return real if disc.is_real else f"{real} + {imaginary} i"


def _mode(claims: Stability) -> str:
    """The symmetry of the growing mode along the second axis."""
    return symmetry_words(claims.facts.growth.parity)[1] if claims.facts.growth else ""


def _eigenvalues(certificates: Sequence[Certificate]) -> str:
    """How many of these waves have an enclosed eigenvalue, and how many of those are proved real or not real."""
    discs = [x.stability.facts.growth.disc for x in certificates if x.stability and x.stability.facts.growth]
    real, other = sum(x.is_real for x in discs), sum(x.imaginary > x.radius for x in discs)
    return f"{len(discs)} enclosed: {real} real, {other} not real"


def _verdict(claims: Stability) -> str:
    """The verdict, with the part of a branch on which it holds."""
    return (claims.verdict or "no verdict") + (f" on {_interval(claims.span)}" if claims.span else "")


def _each_span(cell: Callable[[Stability], object]) -> Callable[[Certificate], str]:
    """Turn a cell for one span of a branch into that of a certificate: its different values, between semicolons."""
    return lambda x: "; ".join(
        dict.fromkeys(str(cell(span)) for span in (x.stability.each if x.stability else []))
    )


def _parameters(certificate: Certificate) -> str:
    """Each given parameter with its value or range. The value of a solved one is only a guess, and is left out."""
    parameters = certificate.problem.parameters
    return ", ".join(
        f"{name} = {_minus(to_text(x[0]))}" if len(x) == 1 else f"{name} in {_interval(x)}"
        for name, x in parameters.items()
        if name not in parameters.solved
    )


def _origins(certificate: Certificate) -> str:
    """The value of each unknown at the origin, under its name."""
    unknowns = certificate.properties_by_unknown
    return ", ".join(f"{name} = {_about(*claims.origin)}" for name, claims in unknowns.items())


def _listed(values: Sequence[object]) -> str:
    """The values between commas, with π for pi."""
    return ", ".join(map(str, values)).replace("*pi", "π").replace("pi", "π")


def _equation(certificate: Certificate) -> str:
    """The name of the bridge's equation, or any other equation as code."""
    name = words.equation_name(certificate.problem)
    return name if certificate.problem.is_bridge else f"`{name}`"


def _peaks(certificate: Certificate) -> str:
    """How many troughs are proved, and below which level; nothing if none is claimed."""
    peaks = certificate.properties.peaks
    return _minus(f"{peaks.count} below {to_text(peaks.level)}") if peaks else ""


def _tally(certificates: Sequence[Certificate]) -> str:
    """The verdicts of one certificate with their spans, or of several with their numbers."""
    if len(certificates) == 1:
        return _each_span(_verdict)(certificates[0])
    tally = Counter(verdict for x in certificates if x.stability for verdict in words.verdicts(x))
    return ", ".join(f"{number} {verdict}" for verdict, number in sorted(tally.items()))


# Under each heading that a table may have, the function that writes its cell.
OF_ONE: dict[str, Callable[[Certificate], str]] = {
    "equation": _equation,
    "domain": lambda x: words.domain_name(x.problem),
    "parameters": _parameters,
    "solved": lambda x: _minus(words.solved_text(x)),
    "q": lambda x: _listed(x.problem.q),
    "window": lambda x: _listed(x.window()),
    "u(0), about": lambda x: _about(*x.properties.origin),
    "at the origin, about": _origins,
    "troughs, at least": _peaks,
    "Y": lambda x: to_text(x.radii.Y),
    "Z": lambda x: to_text(x.radii.Z),
    "W": lambda x: to_text(x.radii.W),
    "radius": lambda x: _rounded_up(x.radius),
    "stored radius": lambda x: to_text(x.radius),
    "published radius": lambda x: published(entries()[x.name]).figures["r_min"],
    "order": lambda x: str(x.proof.truncations[0]["order"]),
    "pieces": lambda x: str(len(x.proof.parts)),
    "segments": lambda x: str(sum(part["sweep"]["segments"] for part in x.proof.truncations)),
    "file": lambda x: f"{file_of(x.name).stat().st_size / 1e6:.1f} MB",
    "flow": _each_span(lambda x: f"`{x.flow}`" if x.flow else ""),
    "Morse index": _each_span(lambda x: "not proved" if x.morse_index is None else x.morse_index),
    "θ": _each_span(lambda x: _interval(x.facts.theta) if x.facts.theta else ""),
    "eigenvalue": _each_span(_eigenvalue),
    "its mode in x₂": _each_span(_mode),
    "verdict": _each_span(_verdict),
}
OF_SEVERAL: dict[str, Callable[[Sequence[Certificate]], str]] = {
    "files": lambda xs: str(len(xs)),
    "radius, at most": lambda xs: _rounded_up(max(x.radius for x in xs)),
    "verdicts": _tally,
    "eigenvalues": _eigenvalues,
}
