"""Helpers for the tests of the second implementation. They use nothing of the package."""

import base64
import json
import sys
from fractions import Fraction
from functools import cache, reduce
from operator import getitem
from pathlib import Path

import numpy as np
from flint import arb

CERTIFICATES = Path(__file__).parent.parent / "certificates"
SAMPLES = Path(__file__).parent / "checker" / "samples"
sys.path.append(str(CERTIFICATES))

import check  # noqa: E402
from checker.common import exact, reading  # noqa: E402
from checker.common.equation import Equation  # noqa: E402
from checker.common.outcomes import Refused  # noqa: E402
from checker.periodic.claim import Claim  # noqa: E402
from checker.solitary import claim, existence, improvement, profile, series  # noqa: E402
from checker.systems import claim as systems  # noqa: E402

SOURCE = Path(check.__file__)


def changed(data, changes=()):
    """A copy, in which each dotted place has a new value, or a function of the old one."""
    data = json.loads(json.dumps(data))
    for place, value in dict(changes).items():
        *parents, last = (int(key) if key.isdigit() else key for key in place.split("."))
        holder = reduce(getitem, parents, data)
        holder[last] = value(holder[last]) if callable(value) else value
    return data


def sample(kind, changes=()):
    """A certificate that the command `bridgewaves prove` wrote."""
    return changed(json.loads((SAMPLES / f"{kind}.json").read_text(encoding="utf-8")), changes)


def encoded(a):
    return base64.b64encode(np.asarray(a, "<f8").tobytes()).decode()


def decoded(text):
    return np.frombuffer(base64.b64decode(text), "<f8").copy()


def made(equation, u, window, modes, symmetry="e", rate="0.9", radius="1e-4", gap="0.5", **problem):
    """A certificate for the series of a function, on lines, or on circles for the rate 0."""
    x = np.pi * (np.arange(4 * modes) + 0.5) / (2 * modes) - np.pi
    angles = np.outer(range(modes + 1), x)
    both = np.stack([np.sin(angles), np.cos(angles)], 1).reshape(-1, len(x))[1:]
    a = u(*np.meshgrid(*[x * window / np.pi] * len(symmetry), indexing="ij"))
    for letter in symmetry:
        a = np.tensordot(a, {"e": np.cos(angles), "o": np.sin(angles), "n": both}[letter] / len(x), (0, 1))
    d, words = len(symmetry), [{"e": "even", "o": "odd", "n": "none"}[letter] for letter in symmetry]
    q = ["0" if rate != "0" else f"pi/{window}"] * d
    return {
        "format": 3,
        "problem": {"equation": equation, "q": q, "symmetry": words, **problem},
        "method": "spectral",
        "truncation": {"window": [str(window)] * d, "rates": [rate] * d, "gap": gap},
        "radius": {"min": radius, "max": radius},
        "properties": {},
        "coefficients": {"shape": a.shape, "encoding": "base64-float64-le", "data": encoded(a)},
    }


def kdv(x):
    """It solves u″ − u + u² = 0. H has the eigenvalues −5/4, 0 and 3/4."""
    return 1.5 / np.cosh(x / 2) ** 2


def wave_of(data):
    data = changed(data)
    values = reading.doubles(data["coefficients"])[..., None]
    equation = reading.equation_of(data["problem"])
    return claim.wave_of(data["problem"], equation, None, data["truncation"], data["radius"], values)


def solution_of(wave):
    """All of Theorem A but the count: for the stored series or, if its residual is too large, for a better one."""
    first = profile.Profile(wave)
    try:
        return existence.solution(first)
    except Refused:
        return existence.solution(first.improved(improvement.STAGES[0]))


@cache
def solved(kind):
    """All of Theorem A but the count, for a sample, or for KdV's soliton: even, or moved and free."""
    if kind in ("even", "free"):
        shift, symmetry = (0, "e") if kind == "even" else (0.7, "n")
        return solution_of(wave_of(made("u_xx - u + u^2", lambda x: kdv(x - shift), 20, 44, symmetry)))
    return solution_of(wave_of(sample(kind)))


def random_series(parity, box, seed=0, decay=1.0):
    """The last letter is that of τ."""
    modes = [series.modes(letter, n) for letter, n in zip(parity, box)]
    c = np.random.default_rng(seed).normal(size=[len(n) for n in modes])
    c *= reduce(np.multiply.outer, [decay ** abs(n) * ((n != 0) | (x != "o")) for n, x in zip(modes, parity)])
    return series.Series(exact.each(arb, c), parity)


def typed(c, parity):
    """A series with these coefficients, which may be balls."""
    return series.Series(exact.each(arb, np.array(c, object)), parity)


def wave_with(text, a, window, rates=(), span=None, radius=1e-3):
    """A wave with this series. An axis without a rate is a circle. With a span, it is a piece on which p varies."""
    parsed = Equation.of(text, len(window), {"p": span} if span else {})
    rates = {axis: arb(rate) for axis, rate in dict(rates).items()}
    domain = {
        "window": list(map(arb, window)),
        "radius": arb(radius),
        "radius_max": arb(radius),
        "rates": rates,
    }
    return claim.Wave(**domain, gap=0.5, equation=parsed, span=span, a=a, cutoff=0.0)


def sampled(f, angles):
    """A series in floating point, at these angles along each axis."""
    values = f.c.astype(float)
    for (letter, reach), x in zip(f.axes, angles):
        n = series.modes(letter, reach)[:, None]
        cas = np.cos(n * x) + np.sin(n * x)
        mirror = {"e": 1, "o": -1, "n": 0}[letter] * (n > 0) * (np.cos(n * x) - np.sin(n * x))
        values = np.tensordot(values, cas + mirror, (0, 0))
    return values


def circle(points):
    """The midpoints of equal cells in [−π, π]."""
    return 2 * np.pi * (np.arange(points) + 0.5) / points - np.pi


def close(x, y, tolerance=1e-9):
    return np.allclose(np.array(x, float), y, rtol=tolerance, atol=0)


def periodic(**more):
    """An ℓ¹ certificate that can be read. Its coefficients solve nothing."""
    boxes = {name: [4] for name in ("jac", "alias", "fft", "row")}
    problem = {"equation": "suspension-bridge", "c": "1.3", "q": ["0.1"]}
    coefficients = {"shape": [2], "encoding": "base64-float64-le", "data": encoded([0.0, 1.0])}
    data = {
        "format": 1,
        "method": "aliasing",
        "problem": problem,
        "nu": ["1.01"],
        "coefficients": coefficients,
    }
    return data | {"truncation": boxes | {"nu_bar": ["1.1"]}, "radius": {"min": "1e-9", "max": "1e-3"}} | more


def claim_for(c, q, nu, radius, a, *hints, text="suspension-bridge"):
    """An ℓ¹ claim with one radius. The hints are ν̄, the cutoff and the boxes."""
    equation = Equation.of(text, len(q), {"c": Fraction(float(c))})
    return Claim(equation.symbol(), equation.G, q, nu, radius, radius, a, *hints)


def made_system(equation, functions, window, modes, scales=None, top=(), **more):
    """A certificate of format 4 for these functions, without their backgrounds. The unknowns are u and v."""
    parts = [made(equation, f, window, modes, **{"gap": "0.1"} | more) for f in functions]
    data, values = parts[0] | {"format": 4}, [decoded(x["coefficients"]["data"]) for x in parts]
    data["problem"]["unknowns"] = ["u", "v"][: equation.count(";") + 1]
    if len(parts) > 1:
        data["coefficients"] |= {
            "shape": [len(parts), *data["coefficients"]["shape"]],
            "data": encoded(values),
        }
    return changed(data | ({"scaling": {"unknowns": scales}} if scales else {}) | dict(top))


def pattern(data):
    return systems.pattern_of(data, systems.Reading(data["problem"]))
