"""Smooth functions of ball arrays, from Taylor tables that Arb fills."""

import math
from fractions import Fraction
from typing import Protocol

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import UNIT, Array, OutOfRange, exact, gamma, up, upper, uppers

ORDER = 11
MAX_NODES = 1 << 18
_EXP_STEPS = 32


class Smooth(Protocol):
    """A real function that Arb can enclose with all its derivatives. It varies on the scale 1/speed."""

    @property
    def derivative(self) -> "Smooth": ...
    @property
    def speed(self) -> Fraction: ...
    def __call__(self, u: arb) -> arb: ...


def apply(f: Smooth, x: Ball) -> Ball:
    """Enclose f(x) by the Taylor polynomial at the nearest node. The radii must not exceed half a step."""
    step = math.ldexp(1, -3 - (max(math.ceil(f.speed), 1) - 1).bit_length())
    nearest = np.rint(x.mid / step)
    if not (abs(nearest).max() <= MAX_NODES and x.rad.max() <= step / 2):
        raise OutOfRange
    first = int(nearest.min())
    nodes = [arb(k * step) for k in range(first, int(nearest.max()) + 1)]
    table = []
    for j in range(ORDER + 1):
        table.append(Ball.enclosing(f(node) / math.factorial(j) for node in nodes))
        f = f.derivative
    last = uppers(abs(f(node + arb(0, step))) / math.factorial(ORDER + 1) for node in nodes)

    # Per node: the error at offsets up to step/2, and a Lipschitz constant at offsets up to step.
    half, whole = arb(step / 2), arb(step)
    error = last * upper(half ** (ORDER + 1)) + table[0].rad
    slope = last * upper((ORDER + 1) * whole**ORDER)
    for j in range(1, ORDER + 1):
        size = table[j].magnitude()
        error += table[j].rad * upper(half**j) + size * upper(exact(gamma(2 * j)) * half**j)
        slope += size * upper(j * whole ** (j - 1))
    error, slope = up(error, 2 * ORDER + 2), up(slope, ORDER + 1)

    index, offset = (nearest - first).astype(np.intp), x.mid - nearest * step
    mid = table[ORDER].mid[index]
    for coefficients in reversed(table[:ORDER]):
        mid = mid * offset + coefficients.mid[index]
    return Ball(mid, up(error[index] + slope[index] * x.rad + UNIT * abs(mid), 3))


def exp_above(x: Array) -> Array:
    """Bound exp(x) above, by its value at the next multiple of 1/32 that is at least x and at least −64."""
    steps = np.ceil(np.maximum(x, -64) * _EXP_STEPS)
    if not steps.max() <= 700 * _EXP_STEPS:
        raise OutOfRange
    first = int(steps.min())
    table = uppers((arb(k) / _EXP_STEPS).exp() for k in range(first, int(steps.max()) + 1))
    return table[(steps - first).astype(np.intp)]
