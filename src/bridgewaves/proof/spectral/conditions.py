"""The linear conditions ⟨e, u⟩ = h that make up for the unknown parameters (Sections 1 and 4 of parameters.md)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import exact, upper
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.series import inner, partial, scaled
from bridgewaves.runtime.errors import NotProved, require


@dataclass(frozen=True, eq=False)
class Condition:
    """The series e, with one component for each unknown and about the norm 1, and a bound on |⟨e, ū⟩ − h|."""

    series: Sequence[Ball]
    defect: arb


def _product(a: Sequence[Ball], b: Sequence[Ball], cell: Problem) -> arb:
    return sum((inner(x, y, cell) for x, y in zip(a, b, strict=True)), arb(0))


def _normalized(series: Sequence[Ball], cell: Problem, if_zero: str) -> list[Ball]:
    """Divide by about the norm. Any positive factor gives the same condition."""
    if not (square := _product(series, series, cell)) > 0:
        raise NotProved(if_zero)
    return [scaled(x, exact(upper(square.rsqrt()))) for x in series]


def conditions_of(components: Sequence[Ball], cell: Problem) -> list[Condition]:
    """Return the conditions for the approximation with these components, one for each unknown parameter."""
    if not cell.unknown_parameters:
        return []
    m = len(cell.unknowns)
    wave, kernel = components[:m], components[m:]
    zero = Ball.exact(np.zeros(wave[0].shape))
    conditions = []
    for axis in cell.free:
        constant = f"the approximation is constant along x{axis + 1}, so no condition fixes its translation"
        tangent = _normalized([partial(a, cell, axis, cell.symmetry) for a in wave], cell, constant)
        # The phase condition has h = 0, and ū is orthogonal to its own derivative.
        conditions.append(Condition([*tangent, *[zero] * len(kernel)], arb(0)))
        if cell.fold:  # φ must keep that condition, and has scales of its own
            ratios = (
                to_arb(own / other) for own, other in zip(cell.scales[m:], cell.scales[:m], strict=True)
            )
            e = _normalized(list(map(scaled, tangent, ratios)), cell, constant)
            conditions.append(Condition([*[zero] * m, *e], abs(_product(e, kernel, cell))))
    if cell.fold:  # here h is ⟨e, φ̄⟩ itself
        e = _normalized(kernel, cell, "the approximate kernel of a fold must not be 0")
        conditions.append(Condition([*[zero] * m, *e], arb(0)))
    require(
        len(conditions) == cell.unknown_parameters, "that there is one condition for each unknown parameter"
    )
    return conditions
