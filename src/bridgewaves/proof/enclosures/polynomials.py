"""A polynomial of a finite series is a finite series, so it needs no bound on its decay (periodic.md)."""

from collections.abc import Sequence

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import Parity, box_in
from bridgewaves.balls.transform import convenient
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.proof.enclosures.aliasing import class_of, discrete_coefficients, enclose, expression_degree
from bridgewaves.proof.enclosures.boxes import Sampling, within
from bridgewaves.proof.enclosures.enclosure import Enclosure


def degree(f: Nonlinearity) -> int | None:
    """Return the total degree of a polynomial that is defined everywhere, and None for any other function."""
    return None if f.domain else expression_degree(f)


def enclose_up_to_tail(
    functions: Sequence[Nonlinearity], series: Sequence[Ball], sampling: Sampling, parity: Parity = ()
) -> list[Enclosure]:
    """As `enclose`, but a constant bounds the coefficients only outside the box of its enclosure.

    That allows a short cut. If all the functions are polynomials with no mode outside the box alias, the constants are
    0, and the common box is only as large as their modes need, and larger than that of the series.
    """
    degrees = list(map(degree, functions))
    own = np.max([box_in(a.shape, parity) for a in series], axis=0)
    box = tuple(np.maximum(max(filter(None, degrees), default=0) * own, own + 1).tolist())
    if None in degrees or not within(box, sampling.alias):
        return enclose(functions, series, sampling, parity)
    without_alias = Sampling(box, tuple(convenient(n + 1) for n in box), sampling.nu_bar)
    found = discrete_coefficients(functions, series, without_alias, parity)
    return [Enclosure(found[f], arb(0), sampling.nu_bar, parity=class_of(f, parity)) for f in functions]
