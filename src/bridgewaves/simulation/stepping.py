"""Cox and Matthews' exponential Runge–Kutta method of order four.

It is exact for the linear part, so its stiffness does not limit the step. It also keeps steady states exactly, so
a wave at rest in the moving frame is disturbed by its perturbation alone.
"""

from collections.abc import Callable
from math import factorial

import numpy as np

from bridgewaves.simulation.dynamics import Dynamics
from bridgewaves.simulation.grid import State


def _phi(k: int, z: State) -> State:
    """Return φ_k(z) = Σ zʲ/(j + k)!: in closed form, but by the series where |z| < 1, since that form cancels there."""
    small = abs(z) < 1
    far = np.where(small, 1, z)
    values = (np.exp(far) - sum(far**j / factorial(j) for j in range(k))) / far**k
    values[small] = np.polynomial.polynomial.polyval(z[small], [1 / factorial(j + k) for j in range(18)])
    return values


def stepper(dynamics: Dynamics, step: float) -> Callable[[State], State]:
    """Return the map that advances a state by one step."""
    z, scale = step * dynamics.linear, step * dynamics.push
    whole, half, push = np.exp(z), np.exp(z / 2), scale / 2 * _phi(1, z / 2)
    one, two, three = (scale * _phi(k, z) for k in (1, 2, 3))
    first, middle, last = one - 3 * two + 4 * three, 2 * two - 4 * three, 4 * three - two

    def advance(state: State) -> State:
        free, f0 = half * state, dynamics.force(state)
        f1 = dynamics.force(midway := free + push * f0)
        f2 = dynamics.force(free + push * f1)
        f3 = dynamics.force(half * midway + push * (2 * f2 - f0))
        return whole * state + first * f0 + middle * (f1 + f2) + last * f3

    return advance
