"""Newton's method in floating point, which proposes better series. Nothing in this file is trusted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil, prod

import numpy as np

from ..common.algebra import PARAMETER, POWER, UNKNOWN, Atom
from ..common.exact import Box
from ..common.functions import Function
from ..common.outcomes import require
from .claim import Domain
from .grid import Operator, Torus, solve
from .series import Series

MAX_STEPS, STEP_ACCURACY, DIFFERENCE = 12, 1e-7, 1e-6
"""The steps of the method, the accuracy of each, and the step of a difference quotient in a parameter."""
NOISE, CONVERGED = 1e-14, 1e-8
"""Relative to the solution: an accuracy that doubles can reach, and a residual that counts as a solution."""
GROWTH, MAX_GROWTHS, FULL = 1.35, 4, 0.9
"""The box grows by a factor, a few times, along each axis on which the solution fills this share of it."""


ESTIMATES: dict[str, Operator] = {"sech": lambda x: 1 / np.cosh(x), "atan": np.arctan}


def estimate_atom(atom: Atom, variables: Sequence[np.ndarray]) -> np.ndarray:
    if atom.name in (UNKNOWN, PARAMETER):
        return variables[int(atom.number)]
    x = estimate(Function.of(dict(atom.argument)), variables)
    return (
        x ** float(atom.number)
        if atom.name == POWER
        else (ESTIMATES.get(atom.name) or getattr(np, atom.name))(x)
    )


def estimate(f: Function, variables: Sequence[np.ndarray]) -> np.ndarray:
    """The values of a function."""
    total, u = np.zeros(variables[0].shape), variables[0]
    for term, k in f.terms():
        wave = (np.sin if term.sine else np.cos)(float(term.beta) * u) if term.beta else 1
        atoms = prod(estimate_atom(atom, variables) ** n for atom, n in term.atoms)
        total += float(k) * u**term.m * np.exp(float(term.alpha) * u) * wave * atoms
    return total


@dataclass(frozen=True)
class Equations:
    """𝓛(p)x + G(background + x, p) = 0 with linear conditions, in the coordinates of a torus.

    The first axis of x is over the unknowns, and there is one condition ⟨e, x⟩ = target for each parameter.
    """

    torus: Torus
    linear: Callable[[np.ndarray, np.ndarray], np.ndarray]  # of x and p
    inverse: Callable[[np.ndarray], Operator]  # of p
    G: Sequence[Function]
    background: Sequence[float]
    conditions: Sequence[np.ndarray]
    targets: Sequence[float]

    def variables(self, x: np.ndarray, p: np.ndarray) -> list[np.ndarray]:
        values = [self.torus.values(y) + level for y, level in zip(x, self.background)]
        return [*values, *(np.full(values[0].shape, y) for y in p)]

    def residual(self, x: np.ndarray, p: np.ndarray) -> np.ndarray:
        variables = self.variables(x, p)
        return self.linear(x, p) + np.array([self.torus.of_values(estimate(f, variables)) for f in self.G])

    def step(self, x: np.ndarray, p: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The changes of x and of p."""
        variables, T, torus = self.variables(x, p), self.inverse(p), self.torus
        V = [[estimate(f.partial(j), variables) for j in range(len(x))] for f in self.G]
        changes = DIFFERENCE * np.eye(len(p))
        columns = [(self.residual(x, p + h) - self.residual(x, p - h)) / (2 * DIFFERENCE) for h in changes]

        def derivative(h: np.ndarray) -> np.ndarray:
            f = h[: x.size].reshape(x.shape)
            y = T(f)
            values = [torus.values(z) for z in y]
            products = np.array([torus.of_values(sum(v * z for v, z in zip(row, values))) for row in V])
            image = f + products + sum(b * share for b, share in zip(columns, h[x.size :]))
            return np.append(image, [np.vdot(e, y) for e in self.conditions])

        missed = [np.vdot(e, x) - target for e, target in zip(self.conditions, self.targets)]
        h = solve(derivative, -np.append(self.residual(x, p), missed), STEP_ACCURACY)
        return T(h[: x.size].reshape(x.shape)), h[x.size :]

    def solution(self, x: np.ndarray, p: np.ndarray, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
        """Step until the change is within the tolerance in L², or no longer falls."""
        size, change = float(np.linalg.norm(x)), np.inf
        for _ in range(MAX_STEPS):
            is_finite = np.isfinite(self.residual(x, p)).all()
            require(bool(is_finite), "Newton's method leaves the domain of the equation")
            dx, dp = self.step(x, p)
            before, change = change, float(np.linalg.norm(np.append(dx, dp)))
            x, p = x + dx, p + dp
            if change < tolerance or before / 2 < change < CONVERGED * size:
                break
        require(
            change < max(CONVERGED * size, tolerance), "Newton's method finds no solution near the series"
        )
        return x, p


Model = Callable[[Torus, float], Equations]
"""The equations on a torus, at a value of τ."""


def better(
    model: Model, start: tuple[Domain, Sequence[Series]], p: np.ndarray, domain: Domain, tolerance: float
) -> tuple[list[Series], np.ndarray]:
    """Series on the window of a domain, and parameters, that are within about the tolerance of a solution."""
    source, unknowns = start
    parity, scale = unknowns[0].parity, float(domain.volume) ** 0.5
    tolerance = max(tolerance, NOISE * max(float(f.size) for f in unknowns))
    stretches = [*(float(own / old) for own, old in zip(domain.window, source.window)), 1]
    reaches = np.max([f.box for f in unknowns], axis=0)
    box: Box = tuple(ceil(GROWTH * x * n) + 2 if n else 0 for x, n in zip(stretches, reaches))
    for _ in range(MAX_GROWTHS):
        torus, angles = (
            Torus(domain, parity[:-1], box[:-1]),
            np.pi * (np.arange(box[-1] + 1) + 0.5) / (box[-1] + 1),
        )
        nodes = []
        for tau in np.cos(angles):
            x = np.array([torus.resampled(source, f, tau) for f in unknowns])
            nodes.append(model(torus, tau).solution(x, p, tolerance * scale))
        chebyshev = np.cos(np.outer(angles, range(len(angles)))) / len(angles)
        c = np.stack([x / torus.scale for x, _ in nodes], -1) @ chebyshev
        found = [Series.near(x, parity) for x in c]
        needed = tuple(np.max([f.trimmed(tolerance)[0].box for f in found], axis=0).tolist())
        if not any(n > FULL * m for n, m in zip(needed, box)):
            break
        box = tuple(ceil(GROWTH * m) if n > FULL * m else m for n, m in zip(needed, box))
    return [f.resized(needed) for f in found], nodes[0][1]
