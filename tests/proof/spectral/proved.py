"""Small spectral certificates with stability, each proved once, and ways to tamper with them."""

import json
from fractions import Fraction
from functools import cache, reduce
from operator import getitem
from types import SimpleNamespace

import numpy as np
from proof.spectral.linearizations import series

import bridgewaves as bw
from bridgewaves.certificate.stability.pencil import EigenvalueRecord, read_growth
from bridgewaves.certificate.statement import statement
from bridgewaves.certificate.storage import dumps
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.proof.stability.verdict import Case


def quadratic_soliton(c, x):
    """It solves u″ = c²u − u²."""
    return 1.5 * c * c / np.cosh(c * x / 2) ** 2


def _bridge(family="one-peak", radius=None, **problem):
    options = {"radius": radius} if radius else {}
    return bw.prove(bw.Problem.of(**problem), family=family, method="spectral", stability=True, **options)


def _started(f, length, **problem):
    problem = bw.Problem.of(L=["inf"], **problem)
    return bw.prove(problem, series(f, length, 128), truncation={"window": [length]}, stability=True)


def constant_across(width):
    """The wave of the line, on a strip of this half width."""
    line = proved("line")
    window = {"window": [str(line.window()[0]), width]}
    problem = bw.Problem.of(c=1.3, L=["inf", width])
    return bw.prove(problem, line.coefficients()[:, None], truncation=window, stability=True)


_KINDS = {
    "line": lambda: _bridge(c=1.3, L=["inf"]),
    "pair": lambda: _bridge("two-peak", c=1.3, L=["inf"]),
    "torus": lambda: _bridge(c=1.3, L=[15, 10]),
    "plane": lambda: _bridge(c=1.3, L=["inf", "inf"], radius="1e-4"),
    "branch": lambda: _bridge(c=(1.29, 1.31), L=["inf"]),
    "cubic": lambda: _started(lambda x: 2**0.5 / np.cosh(x), 25, equation="D1^2 u - u + u^3"),
    "quadratic": lambda: _started(
        lambda x: quadratic_soliton(1, x), 30, equation="D1^2 u - c^2 u + u^2", c=(1, 1.1)
    ),
}


@cache
def proved(kind):
    return _KINDS[kind]()


def _as_claimed(record, problem):
    span, later = (
        tuple(map(Fraction, record.get("c") or ())),
        [_as_claimed(x, problem) for x in record.get("later", ())],
    )
    facts = SimpleNamespace(
        flow=Flow.chosen(record.get("flow"), problem) if record["verdict"] else None,
        turning=[(i - 1, j - 1) for i, j in record.get("rotations", ())],
        growth=read_growth(EigenvalueRecord(**record["eigenvalue"])) if record.get("eigenvalue") else None,
    )
    return SimpleNamespace(
        **record | {"span": span, "later": later, "facts": facts, "case": _case(record, problem)}
    )


def _case(record, problem):
    """The case that a forger would word, whether or not it follows from the counts."""
    if record.get("eigenvalue"):
        return Case.ENCLOSED_EIGENVALUE
    if record["verdict"] == "spectrally stable":
        return (
            Case.IMAGINARY_SPECTRUM if "frequencies" in record or problem.is_bridge else Case.NO_GROWING_MODE
        )
    return {"stable": Case.ORBITALLY_STABLE, "unstable": Case.REAL_EIGENVALUE}.get(
        record["verdict"], Case.UNDECIDED
    )


def forged(kind, changes=()):
    return restated(json.loads(dumps(proved(kind))), changes)


def restated(data, changes=()):
    """The JSON of a certificate with changes, as in `samples.document`, and with the statement that they give."""
    for place, value in dict(changes).items():
        *parents, last = (int(step) if step.isdigit() else step for step in place.split("."))
        holder = reduce(getitem, parents, data)
        holder[last] = value(holder[last]) if callable(value) else value
    radii = Fraction(data["radius"]["min"]), Fraction(data["radius"]["max"])
    problem = bw.Problem.of(**data["problem"])
    if claims := data["stability"]:
        claims = _as_claimed(claims, problem)
    window = data["truncation"].get("window", ())
    return data | {"statement": statement(Theorem(problem, *radii, windows=(window,), stability=claims))}
