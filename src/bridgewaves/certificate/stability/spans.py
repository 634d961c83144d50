"""Choose what a certificate states of θ: a wider interval, and on a piece the spans on which θ has one sign."""

from bisect import bisect
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, log10

from flint import arb

from bridgewaves.balls.rounding import lower, upper
from bridgewaves.certificate.stability.claims import Stability, chained
from bridgewaves.problem.exact import round_down, round_up
from bridgewaves.proof.properties.solution import Interval
from bridgewaves.proof.stability.theta import Span

_MARKS = 100
"""A span may end inside a piece, at one of so many round numbers or up to ten times as many."""


def ends_of(value: arb) -> Interval:
    """Return exact ends of an interval that holds the ball."""
    return Fraction(lower(value)), Fraction(upper(value))


def widened(low: Fraction, high: Fraction) -> Interval:
    """Widen an enclosure, so that an audit with another approximate solution stays inside it. It keeps its sign."""
    slack = (high - low) / 8 + max(abs(low), abs(high)) / 10**9
    digits = 3 + len(str(int(max(abs(low), abs(high)) / slack)))
    return (
        round_down(max(low - slack, low * 7 / 8) if low > 0 else low - slack, digits),
        round_up(min(high + slack, high * 7 / 8) if high < 0 else high + slack, digits),
    )


def signed_spans(theta_on: Callable[[Span], arb], piece: Span) -> Iterator[tuple[Span, Interval]]:
    """Yield, from each end of a piece, the span on which θ keeps its sign, and an interval that holds θ there.

    `theta_on` encloses θ on a span. Each span stops one mark short, as slack for an audit.
    """
    low, high = piece
    step = Fraction(10) ** floor(log10((high - low) / _MARKS))
    marks = [n * step for n in range(floor(low / step) + 1, ceil(high / step))]
    for spans in ([(low, x) for x in marks], [(x, high) for x in reversed(marks)]):
        signed = bisect(spans, False, key=lambda span: theta_on(span).contains(0))
        if signed > 1:
            yield spans[signed - 2], widened(*ends_of(theta_on(spans[signed - 2])))


def split_by_sign(claims: Stability, signed: Iterable[tuple[Span, Interval]]) -> Stability:
    """Return the claims on those signed spans that get a verdict, unless none does or they overlap."""
    parts = [Stability(replace(claims.facts, theta=ends), span) for span, ends in signed]
    decided = [part for part in parts if not part.reason]
    in_order = all(x.span[1] <= y.span[0] for x, y in pairwise(decided))
    return chained(decided) if decided and in_order else claims
