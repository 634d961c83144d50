"""Tiny certificates that are proved once, ways to tamper with them, and the command run in this process."""

import base64
import io
import json
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace
from fractions import Fraction
from functools import cache, reduce
from operator import getitem
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
import pytest

import bridgewaves as bw
from bridgewaves.certificate.statement import statement
from bridgewaves.certificate.storage import dumps
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.cli.main import main

PENDULUM = "c^2 D1^2 u + sin(u)"
_KINDS = {
    "line": ({"c": 1.3, "q": 0.1}, {"family": "one-peak"}),
    "pair": ({"c": 1.3, "q": 0.1}, {"family": "two-peak"}),
    "plane": ({"c": 1.3, "L": [15, 10]}, {"family": "one-peak"}),
    "series": ({"c": 1.39, "q": 0.1}, {"family": "one-peak", "method": "series"}),
    "cells": (
        {"equation": "Laplacian u + sin(u)", "q": [0.5, 0.5]},
        {"modes": [{"n": [1, 1], "amplitude": 2.5}]},
    ),
    "branch": ({"c": (1.15, 1.3), "q": 0.1}, {"family": "one-peak"}),
    "pair-piece": ({"c": (1.2, 1.25), "q": 0.1}, {"family": "two-peak"}),
}


@cache
def sample(kind):
    problem, options = _KINDS[kind]
    return bw.prove(bw.Problem.of(**problem), name=kind, **options)


def document(kind, changes=()):
    """The JSON of a sample, with changes."""
    return changed(json.loads(dumps(sample(kind))), changes)


def changed(data, changes):
    """Edit JSON in place. Each change maps a place such as `bounds.Y` to a value, or to a function of the old one."""
    for place, value in dict(changes).items():
        *parents, last = (int(step) if step.isdigit() else step for step in place.split("."))
        holder = reduce(getitem, parents, data)
        holder[last] = value(holder[last]) if callable(value) else value
    return data


def restated(data):
    """Adjust the statement to the other fields, as a careful forger would."""
    radii = Fraction(data["radius"]["min"]), Fraction(data["radius"]["max"])
    nu = tuple(map(Fraction, data["nu"]))
    return data | {"statement": statement(Theorem(bw.Problem.of(**data["problem"]), *radii, weight=nu))}


def with_proof(certificate, **changes):
    """The certificate with other parts, radii or stability."""
    return replace(certificate, proof=replace(certificate.proof, **changes))


def times(factor):
    return lambda text: str(Fraction(text) * Fraction(factor))


def encoded(*arrays):
    return base64.b64encode(np.concatenate([a.ravel() for a in arrays]).astype("<f8").tobytes()).decode()


def written(path, content):
    """Write bytes, text or JSON."""
    text = content if isinstance(content, str | bytes) else json.dumps(content)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def run(*words):
    """Run `bridgewaves`. A string is split at its spaces; a list or a path is not. A traceback fails the test."""
    arguments = [
        str(x)
        for w in words
        for x in (w.split() if isinstance(w, str) else w if isinstance(w, list) else [w])
    ]
    with (
        patch("sys.argv", ["bridgewaves", *arguments]),
        redirect_stdout(io.StringIO()) as out,
        redirect_stderr(io.StringIO()) as err,
        pytest.raises(SystemExit) as ending,
    ):
        main()
    return SimpleNamespace(status=ending.value.code, out=out.getvalue(), err=err.getvalue())
