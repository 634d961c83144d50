"""The background of a solitary wave: a simple zero u_* of the terms N without a derivative, and a box that isolates it.

The zero is enclosed twice, by zeros.py: in a tiny cube, which serves as its value in all later arithmetic, and in a box
of about twelve digits, by which a theorem can name it.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np
from flint import arb, ctx

from bridgewaves.problem.analytic.constant import as_real
from bridgewaves.problem.analytic.evaluation import OutsideDomain
from bridgewaves.problem.analytic.expression import Base, Expression, Kind
from bridgewaves.problem.exact import rational, roughly, to_arb, tuple_text
from bridgewaves.problem.irrational import Real
from bridgewaves.problem.parameters import MAX_VALUE, texts
from bridgewaves.problem.pi import PI
from bridgewaves.problem.zeros import (
    Interval,
    Reaction,
    cube,
    has_at_most_one_zero,
    has_one_zero,
    proposed_zero,
)
from bridgewaves.runtime.errors import InputError

_PRECISION, _ACCURACY = 448, 320
"""The bits of the arithmetic, and those to which a zero is enclosed."""
_DIGITS = 12


@dataclass(frozen=True, order=True)
class Coordinate:
    """One coordinate of a zero of N that has no closed form. It lies within `radius` of `centre`.

    The zero is the only one in its tiny box, and the equations are among the fields. So equal objects are one number.
    """

    equations: tuple[Expression, ...]
    centres: tuple[Fraction, ...]
    radius: Fraction
    index: int
    name: str = field(compare=False)

    def enclosure(self) -> arb:
        return to_arb(self.centres[self.index]) + arb(0, 1) * to_arb(self.radius)

    def __str__(self) -> str:
        return f"{self.name}_inf"


@dataclass(frozen=True)
class Background:
    """A simple zero of N other than 0, and a box in which N has no other. The box is no part of its identity."""

    zero: tuple[Real, ...]
    box: tuple[Interval, ...] = field(compare=False)


@lru_cache(maxsize=256)
@ctx.workprec(_PRECISION)
def _tiny_box(N: Reaction, start: tuple[Fraction, ...]) -> tuple[tuple[Fraction, ...], Fraction]:
    """Return the centre and the radius of a tiny cube near the start in which N is proved to have exactly one zero."""
    with suppress(ArithmeticError, OutsideDomain):
        zero = proposed_zero(N, start, _ACCURACY + 32)
        radius = Fraction(2) ** (math.ceil(float(max(map(abs, zero)))).bit_length() - _ACCURACY)
        centre = tuple(round(x / radius * 2**16) * radius / 2**16 for x in zero)  # the same from any start
        if has_one_zero(N, centre, radius):
            return centre, radius
    raise InputError(
        f"no simple constant solution of the equation was found near {_point_text(start)}: "
        "give its limit at infinity, roughly, as the background"
    )


def _point_text(point: Sequence[Fraction]) -> str:
    """Write a point roughly, for a message."""
    numbers = [f"{float(x):.6g}" for x in point]
    return numbers[0] if len(numbers) == 1 else tuple_text(numbers)


def centre_of(box: Sequence[Interval]) -> tuple[Fraction, ...]:
    """Return the midpoint of a box."""
    return tuple((low + high) / 2 for low, high in box)


def _box_near(N: Reaction, start: Sequence[Fraction]) -> tuple[Interval, ...]:
    """Propose a box with ends of about twelve digits, around the zero of N that Newton's method reaches."""
    centre, _ = _tiny_box(N, tuple(start))
    smallest = max(float(max(map(abs, centre))) / 1000, 1e-30)
    box = []
    for x in centre:
        unit = Fraction(10) ** (math.floor(math.log10(max(abs(float(x)), smallest))) + 1 - _DIGITS)
        box.append(((round(x / unit) - 1) * unit, (round(x / unit) + 1) * unit))
    return tuple(box)


def _check_near(box: Sequence[Interval], start: Sequence[Fraction]) -> None:
    """Refuse a zero that is so far from the user's start that it cannot be the one that was meant."""
    centre = centre_of(box)
    distance, size = max(abs(x - y) for x, y in zip(centre, start)), max(abs(x) for x in start)
    if 2 * distance > max(size, Fraction(1)):
        raise InputError(
            f"no constant solution of the equation was found near {_point_text(start)}. There is one near "
            f"{_point_text(centre)}: if that is meant, give it as the background, and add it to the guess"
        )


def _closed_form(x: Fraction, radius: Fraction) -> Real | None:
    """Propose a short fraction, or one times π, that is within the radius of x.

    About an exact zero the normal form is exact too, so that it can be seen to be odd, as sin u is about π.
    """
    candidates = [x.limit_denominator(10**40), Fraction(float(x) / math.pi).limit_denominator(1000) * PI]
    return next((candidate for candidate in candidates if abs(candidate - x) <= radius), None)


@lru_cache(maxsize=256)
@ctx.workprec(_PRECISION)
def _zero_in(N: Reaction, box: tuple[Interval, ...], names: tuple[str, ...]) -> tuple[Real, ...]:
    """Return the zero of N in the box, or refuse unless it is proved to be the only one there, and simple.

    It is in closed form if all its coordinates are short fractions or such multiples of π.
    """
    centre, radius = _tiny_box(N, centre_of(box))
    guessed = [_closed_form(x, radius) for x in centre]
    exact = tuple(x for x in guessed if x is not None)
    is_exact = len(exact) == len(N) and solves(N, exact)
    around = [(x, x) for x in exact] if is_exact else cube(centre, radius)
    is_inside = all(low <= least and most <= high for (low, high), (least, most) in zip(box, around))
    if not (is_inside and has_at_most_one_zero(N, centre, box)):
        raise InputError(
            "the box of the background is not proved to hold exactly one constant solution, a simple one"
        )
    if is_exact:
        return exact
    equations = tuple(f.expression for f in N)
    coordinates = (Coordinate(equations, centre, radius, j, name) for j, name in enumerate(names))
    return tuple(as_real(Expression.product([(Base(Kind.ENCLOSED, x), 1)])) for x in coordinates)


def solves(N: Reaction, point: Sequence[Real | int]) -> bool:
    """Whether N is known to be analytic and exactly 0 at a point."""
    try:
        return all(f.fixed(dict(enumerate(point))).is_zero for f in N)
    except OutsideDomain:
        return False


@ctx.workprec(_PRECISION)
def check_analytic(N: Reaction, point: Sequence[Fraction]) -> None:
    """Refuse a point as the limit of a solitary wave unless N is proved to be analytic there."""
    try:
        for f in N:
            f(*map(to_arb, point))
    except OutsideDomain:
        raise InputError(
            f"the equation is not analytic at {_point_text(point)}, so no wave that tends to it can be proved: "
            "give a finite L, for a periodic wave whose values stay where the equation is analytic. "
            "If the wave tends to another constant solution, give that as the background"
        ) from None


def background_in(N: Reaction, box: Sequence[Interval], names: tuple[str, ...]) -> Background | None:
    """Return the only zero of N in a box, or None if that is 0. Refuse unless it is proved to be one, and simple."""
    zero = _zero_in(N, tuple(box), names)
    return Background(zero, tuple(box)) if any(zero) else None


def background_near(N: Reaction, start: Sequence[Fraction], names: tuple[str, ...]) -> Background | None:
    """Return the simple zero of N that is near a start, or None if that is 0. Refuse if there is none."""
    if not any(start) and solves(N, start):
        return None
    check_analytic(N, start)
    box = _box_near(N, start)
    _check_near(box, start)
    return background_in(N, box, names)


def read_background(given: Any, N: Reaction, unknowns: tuple[str, ...]) -> Background | None:
    """Return the zero of N that is meant by one rough number for each unknown, or by one interval for each."""
    items = list(given) if np.iterable(given) and not isinstance(given, str | dict | set) else [given]
    numbers = list(map(texts, items))
    if len(numbers) != len(unknowns) or set(map(len, numbers)) not in ({1}, {2}):
        raise InputError(f"the background takes one number for each unknown: {', '.join(unknowns)}")
    if not all(abs(roughly(x)) <= MAX_VALUE for each in numbers for x in each):
        raise InputError("a background lies between -1e9 and 1e9")
    if len(numbers[0]) == 1:
        return background_near(N, [roughly(x) for (x,) in numbers], unknowns)
    return background_in(N, [(rational(low), rational(high)) for low, high in numbers], unknowns)
