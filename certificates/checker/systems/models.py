"""A system in floating point, for Newton's method and for the columns of Lemma S3. Nothing in this file is trusted."""

from collections.abc import Sequence
from functools import cache, reduce

import numpy as np
from flint import arb

from ..solitary import grid
from ..solitary.grid import Torus
from ..solitary.newton import Equations, Model
from ..solitary.products import parts
from ..solitary.series import Series, modes, resized
from .claim import Pattern
from .operators import Multiplier, Operator
from .system import NormalForm

BATCH, SWEEPS, MAX_COLUMNS, MAX_TERMS, ACCURACY = 6, 3, 600, 200, 1e-9
"""The columns that are added at a time, the sweeps that improve them, and the terms and accuracy of a series."""


def rough(operator: Operator, torus: Torus, inverted: bool = False) -> Multiplier:
    xi = [1j * modes(*axis) * q for axis, q in zip(torus.axes, torus.q)]
    symbol = np.zeros((*map(len, xi), operator.size, operator.size), complex)
    for row, column, orders, k in operator.entries:
        symbol[..., row, column] += reduce(np.multiply.outer, [x**n for x, n in zip(xi, orders)]) * float(k)
    free = torus.domain.free
    split = parts(np.linalg.inv(symbol) if inverted else symbol, free).items()
    factors = {
        (odd, row, column): (x[..., row, column] * 1j ** len(odd)).real / 2 ** len(free)
        for odd, x in split
        for row, column in np.ndindex(symbol.shape[-2:])
    }
    return Multiplier(torus.parity, factors)


def model_of(stored: Pattern, form: NormalForm) -> Model:
    def equations(torus: Torus, tau: float) -> Equations:
        @cache
        def multiplier(p: tuple[float, ...], inverted: bool) -> Multiplier:
            return rough(form.operator([arb(x) for x in p]), torus, inverted)

        conditions = stored.conditions()
        return Equations(
            torus,
            lambda x, p: np.array(multiplier(tuple(p), False).apply(list(x))),
            lambda p: lambda f: np.array(multiplier(tuple(p), True).apply(list(f))),
            form.G,
            [float(x) for x in stored.system.background],
            [np.array([torus.resampled(stored, f, tau) for f in e]) for e, _ in conditions],
            [float(value) for _, value in conditions],
        )

    return equations


class RoughOperator:
    """K̃ on one box. A vector holds the coordinates of each unknown, and then the parameters."""

    def __init__(
        self,
        torus: Torus,
        operator: Operator,
        V: dict[tuple[int, int], Series],
        b: Sequence[Sequence[Series]],
        e: Sequence[Sequence[Series]],
    ) -> None:
        self.torus, self.T, self.shape = (
            torus,
            rough(operator, torus, True),
            (operator.size, *torus.scale.shape),
        )
        self.V = {}
        for place, f in V.items():
            reach = tuple(map(min, f.box, torus.box))
            self.V[place] = grid.values(resized(grid.at(f, 1), f.parity, reach), f.parity, torus.mesh)
        self.length = int(np.prod(self.shape))
        self.b, self.e = (
            np.reshape([[torus.coordinates(f, 1) for f in x] for x in border], (-1, self.length))
            for border in (b, e)
        )
        self.inside = np.append(
            np.tile(torus.of_values(torus.values(torus.scale)).ravel() != 0, operator.size), [True] * len(b)
        )

    def times_V(self, x: Sequence[np.ndarray], adjoint: bool) -> np.ndarray:
        values = [self.torus.values(y) for y in x]
        products = np.zeros((len(values), *values[0].shape))
        for place, v in self.V.items():
            row, column = place[::-1] if adjoint else place
            products[row] += v * values[column]
        return np.array([self.torus.of_values(y) for y in products])

    def forward(self, x: np.ndarray) -> np.ndarray:
        y, p = self.T.apply(list(x[: self.length].reshape(self.shape))), x[self.length :]
        return np.append(self.times_V(y, False).ravel() + p @ self.b, self.e @ np.ravel(y) - p)

    def backward(self, x: np.ndarray) -> np.ndarray:
        f, p = x[: self.length], x[self.length :]
        y = self.times_V(list(f.reshape(self.shape)), True) + (p @ self.e).reshape(self.shape)
        return np.append(self.T.apply(list(y), adjoint=True), self.b @ f - p)

    def times(self, X: np.ndarray, adjoint: bool = False) -> np.ndarray:
        return (
            np.array([(self.backward if adjoint else self.forward)(x) for x in X.T]).reshape(X.shape[::-1]).T
        )

    def leading(self, wanted: float) -> tuple[np.ndarray, np.ndarray]:
        """Orthonormal columns Q, and U = K̃Q, whose squared Frobenius norm is at least the wanted one."""
        random, Q, U = (
            np.random.default_rng(0),
            np.zeros((len(self.inside), 0)),
            np.zeros((len(self.inside), 0)),
        )
        limit = min(MAX_COLUMNS, int(self.inside.sum()))
        while ((U * U).sum() < wanted or not Q.size) and Q.shape[1] < limit:
            X = random.standard_normal((len(Q), min(BATCH + Q.shape[1] // 4, limit - Q.shape[1])))
            for _ in range(SWEEPS):
                X = self.times(self.times(X), adjoint=True)
                for _ in range(2):
                    X = np.linalg.qr(X - Q @ (Q.T @ X))[0]
            Q, U = np.hstack([Q, X]), np.hstack([U, self.times(X)])
        squares, order = (x[..., ::-1] for x in np.linalg.eigh(U.T @ U))
        order = order[:, : np.searchsorted(np.cumsum(squares), wanted) + 1]
        return Q @ order, U @ order

    def columns(self, wanted: float) -> tuple[np.ndarray, np.ndarray, float]:
        """Q; Z with (I + K̃)* Z near Q; and ‖UZ*‖."""
        Q, U = self.leading(wanted)
        Z = term = Q
        for _ in range(MAX_TERMS):
            term = self.times(term, adjoint=True)
            Z = Z + (term := Q @ (Q.T @ term) - term)
            if not ACCURACY < abs(term).max() < 1 / ACCURACY:
                break
        Z = np.linalg.lstsq((np.eye(Q.shape[1]) + U.T @ Z).T, Z.T)[0].T
        return Q, Z, float(abs(np.linalg.eigvals((U.T @ U) @ (Z.T @ Z))).max()) ** 0.5
