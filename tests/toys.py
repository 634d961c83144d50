"""Tiny waves, dense matrices and spies, for the tests of the second implementation's counts and stability."""

from functools import reduce
from types import SimpleNamespace

import numpy as np
from flint import arb
from second import Equation, circle, claim, exact, random_series, reading, sampled

WINDOW = (4, 3, 5)


def wave(text, symmetry, lines=(), a=None, window=WINDOW, **values):
    """It solves nothing. A parameter is written as in a certificate, and each line has the rate ½."""
    named = {name: x for name, x in values.items() if name != "c"}
    problem = {"q": symmetry, "set": named} | ({"c": values["c"]} if "c" in values else {})
    equation, d = Equation.of(text, len(symmetry), reading.values_of(problem)), len(symmetry)
    a = a or random_series(symmetry + "e", (*[2] * d, 0))
    rates = dict.fromkeys(lines, arb(0.5))
    domain = {"window": list(map(arb, window[:d])), "radius": arb(1), "radius_max": arb(1), "rates": rates}
    return claim.Wave(**domain, gap=0.5, equation=equation, span=equation.span, a=a, cutoff=0.0)


def mid(matrix):
    return exact.entries(matrix).astype(float)


def modes_of(block, name):
    """The mode of each row of a class, in one layer."""
    return block.points[block.images[name][0][1]]


def dense(block, name, v, tau=1.0):
    """The matrix of a series on a class, by the midpoint rule, in the basis of 2 cos, 2 sin, cas or exp."""
    functions = {
        "e": lambda y: 2 * np.cos(y),
        "o": lambda y: 2 * np.sin(y),
        "n": lambda y: np.cos(y) + np.sin(y),
        "tilted": lambda y: np.exp(1j * y),
    }
    kinds = list(name) if block.operator.tilt is None else ["tilted", *name[1:]]
    x = circle(2 * max(block.box) + max(v.box) + 1)
    members = [
        reduce(np.kron, [functions[kind](k * x) for kind, k in zip(kinds, n)]) for n in modes_of(block, name)
    ]
    basis, values = np.array(members), sampled(v, [x] * len(name) + [[np.arccos(tau)]]).ravel()
    M = basis.conj() * values @ basis.T / len(values)
    return M.real if block.layers == 1 else np.block([[M.real, -M.imag], [M.imag, M.real]])


def spy(monkeypatch, owner, name, result=None):
    """Replace a function by one with a fixed result. The list receives the arguments of each call."""
    calls = []
    monkeypatch.setattr(owner, name, lambda *arguments: (calls.append(arguments), result)[1])
    return calls


def solution(wave=None, profile=(), known=(), **numbers):
    """A stand-in that holds only the given numbers: its own, those of its profile, and those of `known`."""
    profile = SimpleNamespace(
        **{"wave": wave, "stored": wave, "a": wave and wave.a, "G": wave and wave.equation.G} | dict(profile)
    )
    return SimpleNamespace(known=SimpleNamespace(wave=wave, profile=profile, **dict(known)), **numbers)
