"""Exact numbers: reading them, writing them, rounding them in a known direction, handing them to Arb."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from flint import arb, ctx, fmpq

from bridgewaves.problem.irrational import Irrational, Real
from bridgewaves.runtime.errors import InputError

MAX_DIGITS = 100
DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
_INFINITE = re.compile(r"\+?(\.?inf|infinity|∞)", re.IGNORECASE)
_MULTIPLE = re.compile(rf"([+-]?)({DECIMAL})? *(?:\*? *(pi|π))? *(?:/ *({DECIMAL}))?", re.IGNORECASE)


def _ratio_and_pi(text: str) -> tuple[Fraction, bool]:
    """Read `a`, `a/b`, `pi/b` or `a*pi/b` as a ratio, and whether π multiplies it."""
    if len(text) > MAX_DIGITS:
        raise InputError(f"a number has {len(text)} characters; the limit is {MAX_DIGITS}")
    match = _MULTIPLE.fullmatch(text.strip().replace("−", "-"))
    if not match or not (match[2] or match[3]) or not Fraction(match[4] or 1):
        raise InputError(f"{text!r} is not a finite number: write it like 1.3, 1e-7 or pi/50")
    return Fraction(match[1] + (match[2] or "1")) / Fraction(match[4] or 1), bool(match[3])


def rational(text: str) -> Fraction:
    """Read a decimal or a fraction exactly."""
    ratio, has_pi = _ratio_and_pi(text)
    if has_pi:
        raise InputError(f"{text!r} is not rational: only q, L and the equation may contain pi")
    return ratio


def roughly(text: str) -> Fraction:
    """Read a decimal or a fraction exactly, and a multiple of π to the precision of a double."""
    ratio, has_pi = _ratio_and_pi(text)
    return ratio * Fraction(math.pi) if has_pi else ratio


def _decimal(x: Fraction, digits: int, rounding: str) -> Decimal:
    """Round x to so many significant digits, in the given direction."""
    context = Context(prec=digits, rounding=rounding)
    return context.normalize(context.divide(x.numerator, x.denominator))


def round_up(x: Fraction, digits: int) -> Fraction:
    """Return the least decimal of so many significant digits that is at least x."""
    return Fraction(_decimal(x, digits, ROUND_CEILING))


def round_down(x: Fraction, digits: int) -> Fraction:
    """Return the greatest decimal of so many significant digits that is at most x."""
    return -round_up(-x, digits)


def to_text(x: Real) -> str:
    """Write x exactly: as a decimal if it is one, else as a fraction, and an irrational as a formula."""
    if isinstance(x, Irrational):
        return str(x)
    value = _decimal(x, MAX_DIGITS - 10, ROUND_FLOOR)  # leaves room for the sign, the point and the exponent
    if Fraction(value) != x:
        return str(x)
    return format(value, "f" if -4 <= value.adjusted() < 12 else "e")


def interval_text(ends: Iterable[Fraction]) -> str:
    """Write `[low, high]`."""
    return f"[{', '.join(map(to_text, ends))}]"


def range_text(values: Iterable[Fraction]) -> str:
    """Write one value, or the two ends of a range."""
    return " to ".join(map(to_text, values))


def tuple_text(items: Iterable[object]) -> str:
    """Write `(a, b)`, and `(a)` for one item."""
    return f"({', '.join(map(str, items))})"


def to_arb(x: Real) -> arb:
    """Enclose x in a ball, at the working precision."""
    if isinstance(x, Irrational):
        return x.enclosure()
    return arb(fmpq(x.numerator, x.denominator))


def fraction_of(x: arb) -> Fraction:
    """Return the midpoint of a finite ball, exactly."""
    mantissa, exponent = x.mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def rational_below(x: Real) -> Fraction:
    """Return x if it is rational, and else a rational just below it."""
    if not isinstance(x, Irrational):
        return x
    with ctx.workprec(128):
        return fraction_of(x.enclosure().lower())


@dataclass(frozen=True)
class Frequency:
    """A frequency q, or a half period L = π/q: `ratio`, times π if `has_pi`. The q of an unbounded axis is 0."""

    ratio: Fraction
    has_pi: bool

    @classmethod
    def parse(cls, text: str, what: str = "q") -> "Frequency":
        """Read a positive number such as `0.1` or `pi/50`. `what` names it in a refusal."""
        value = cls(*_ratio_and_pi(text))
        if not Fraction(1, 10**6) <= value.ratio <= 10**6:
            raise InputError(f"{what} must be positive, between 1e-6 and 1e6, not {text}")
        return value

    @classmethod
    def of_axis(cls, text: str, what: str) -> "Frequency":
        """Read the q of an axis, given as q or as L. The axis is unbounded if q is 0, or L infinite."""
        if _INFINITE.fullmatch(text.strip()) if what == "L" else not _ratio_and_pi(text)[0]:
            return cls(Fraction(0), False)
        return cls.parse(text, what).dual() if what == "L" else cls.parse(text, what)

    def dual(self) -> "Frequency":
        """Return π over this number: the half period L of a frequency q, and the reverse."""
        return Frequency(1 / self.ratio, not self.has_pi)

    def enclosure(self) -> arb:
        return to_arb(self.ratio) * (arb.pi() if self.has_pi else 1)

    def __float__(self) -> float:
        with ctx.workprec(128):
            return float(self.enclosure())

    def __repr__(self) -> str:
        """Exact text that `parse` reads back."""
        if not self.has_pi:
            return to_text(self.ratio)
        if self.ratio < 1 and "/" not in (divisor := to_text(1 / self.ratio)):
            return f"pi/{divisor}"
        top, bottom = self.ratio.as_integer_ratio()
        return (f"{top}*pi" if top > 1 else "pi") + (f"/{bottom}" if bottom > 1 else "")
