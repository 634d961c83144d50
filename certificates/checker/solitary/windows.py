"""Series on different windows, each of which is 0 outside its own: distances, inner products and values."""

from collections.abc import Mapping, Sequence

import numpy as np
from flint import arb

from ..common.exact import Exact, each, largest, root, transform, vector
from ..common.outcomes import require
from .claim import Domain
from .norms import folded, form, inner, over_tau, sobolev, supremum_beyond
from .series import Series, gammas, modes

Placed = tuple[Domain, Series]
"""A series with its window."""
MARGIN = 2.0**-8
"""Where two windows are too nearly equal to be compared, this share of each counts as outside the other."""


def distance(first: Placed, second: Placed) -> arb:
    """Bound the supremum of the difference, by Sobolev's inequality, at every τ."""
    degree = max(first[1].box[-1], second[1].box[-1])
    first, second = ((domain, f.resized((*f.box[:-1], degree))) for domain, f in (first, second))
    region = [(arb(0), x.min(y)) for x, y in zip(first[0].window, second[0].window)]
    squares = (
        sobolev(first, first, region) - 2 * sobolev(first, second, region) + sobolev(second, second, region)
    )
    bounds = [over_tau(each(lambda x: x.max(0), squares))]
    for (domain, f), (other, _) in ((first, second), (second, first)):
        for axis, (own, L) in enumerate(zip(domain.window, other.window)):
            if axis in domain.rates and not own <= L:  # any start that is at most L will do
                bounds.append(supremum_beyond(domain, f, axis, L if own > L else L.min(own) * (1 - MARGIN)))
    return largest(bounds)


def product_table(letter: str, reaches: Sequence[int], q: Sequence[arb], L: arb) -> Exact:
    """The form ∫ f g over |x| ≤ L, for series with the frequencies q."""

    def kernel(n: np.ndarray, m: np.ndarray) -> Exact:
        return each(arb.sinc, n.astype(object) * (q[0] * L) - m.astype(object) * (q[1] * L)) * (2 * L)

    return folded(letter, reaches, kernel)


def overlap(first: Placed, second: Placed) -> arb:
    """The inner product in L² of two series of one class, without τ."""
    (left, f), (right, g) = first, second
    if left.window is right.window:
        return inner(left, f, g)
    axes = zip(f.parity, zip(f.box, g.box), zip(left.q, right.q), map(arb.min, left.window, right.window))
    return form(f, g, [product_table(*axis) for axis in axes]).item()


def gap_between(first: Placed, second: Placed) -> arb:
    """Bound the distance in L² of two series of one class, without τ."""
    return root((overlap(first, first) - 2 * overlap(first, second) + overlap(second, second)).max(0))


def value_at(placed: Placed, point: Mapping[int, arb]) -> Exact:
    """The Chebyshev coefficients of the value at a point. A coordinate that is left out is 0."""
    domain, f = placed
    if any(abs(point.get(axis, arb(0))) > domain.window[axis] for axis in domain.rates):
        return np.full(f.c.shape[-1], arb(0))
    inside = all(abs(point.get(axis, arb(0))) < domain.window[axis] for axis in domain.rates)
    require(inside, "a point lies on the edge of a window")
    tables = []
    for axis, (letter, reach) in enumerate(f.axes[:-1]):
        angles = (n * domain.q[axis] * point.get(axis, 0) for n in modes(letter, reach).tolist())
        values = vector((letter != "o") * x.cos() + (letter != "e") * x.sin() for x in angles)
        tables.append((values * gammas(letter, reach))[:, None])
    return transform(f.c, [*tables, None]).ravel()
