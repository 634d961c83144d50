"""What a certificate of the ℓ¹ methods says: docs/checking/certificate.md."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import arb

from ..common.algebra import Atom
from ..common.equation import Equation
from ..common.exact import Box, Exact, each, shape_of
from ..common.functions import Function
from ..common.outcomes import Inconsistent, Unusable, require
from ..common.reading import box, doubles, number, per_axis, refuse_asymmetry, signed
from ..common.symbol import Symbol

MAX_INDEX = 8000


@dataclass(frozen=True)
class Claim:
    symbol: Symbol
    G: Function
    q: list[arb]
    nu: list[arb]
    radius: arb
    radius_max: arb
    a: Exact
    nu_bar: list[arb]  # from here on, hints: a bad one can only make the check fail
    cutoff: float
    boxes: dict[str, Box]
    calls: Sequence[Atom] = ()  # see `Equation`


def claim_of(data: Any, equation: Equation) -> Claim:
    truncation, d = data["truncation"], equation.dimension
    require("stability" not in data, "the ℓ¹ methods cannot claim stability", Unusable)
    require("symmetry" not in data["problem"], "the ℓ¹ methods know only even waves", Unusable)
    refuse_asymmetry(data)
    q = [number(x, pi_allowed=True) for x in per_axis(data["problem"]["q"], d)]
    nu, nu_bar = ([number(x) for x in per_axis(values, d)] for values in (data["nu"], truncation["nu_bar"]))
    boxes = {name: box(truncation[name], d) for name in ("jac", "alias", "fft", "row")}
    require(max(map(max, boxes.values())) <= MAX_INDEX, "a box is too large", Unusable)
    values = doubles(data["coefficients"])
    shape_of(tuple(n - 1 for n in per_axis(list(values.shape), d)))  # refuses an array that is too large
    require(
        all(x >= 1 and y > x for x, y in zip(nu, nu_bar)),
        "the hypothesis 1 <= nu < nu_bar fails",
        Inconsistent,
    )
    scaled = (
        equation.is_bridge and data["problem"]["equation"] != "suspension-bridge"
    )  # λ has no certain unit
    cutoff = float(signed(truncation["cutoff"])) if "cutoff" in truncation and not scaled else np.inf
    radii = number(data["radius"]["min"]), number(data["radius"]["max"])
    return Claim(
        equation.symbol(), equation.G, q, nu, *radii, each(arb, values), nu_bar, cutoff, boxes, equation.calls
    )
