"""Values of expressions in plain floating point, for searches and pictures. No bound rests on them."""

from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np

from bridgewaves.problem.irrational import Real


class Doubles:
    """The `Algebra` of evaluation.py for numpy's arrays, real or complex.

    It raises nothing, since a search may step outside the domain and come back. `outside` marks the points that did.
    """

    add, multiply = staticmethod(np.add), staticmethod(np.multiply)
    exp, sin, cos, atan = map(staticmethod, (np.exp, np.sin, np.cos, np.arctan))

    def __init__(self) -> None:
        self.outside: Any = False

    def constant(self, k: Real) -> Any:
        return np.float64(float(k))

    def power(self, x: Any, n: int) -> Any:
        """Multiply n ≥ 2 factors, which is several times faster than numpy's general power."""
        return reduce(np.multiply, [x] * n)

    def reciprocal(self, x: Any) -> Any:
        self.outside = self.outside | (x == 0)
        return 1 / x

    def real_power(self, x: Any, exponent: Fraction) -> Any:
        return np.exp(self.log(x) * float(exponent))

    def log(self, x: Any) -> Any:
        if np.isrealobj(x):
            self.outside = self.outside | (x <= 0)
        return np.log(x)
