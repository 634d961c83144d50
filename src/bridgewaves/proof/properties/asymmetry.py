"""Prove that no reflection of an axis, about any point, maps the true solution to ±itself (symmetry.md, Lemma N4).

A proof that assumes no symmetry might still have found a translate of an even wave. This shows that it has not.
"""

from fractions import Fraction

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE
from bridgewaves.balls.rounding import upper
from bridgewaves.balls.transform import sampling_mesh, synthesize
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.enclosures.interpolation import cell_maxima, interpolation_error

_STEPS = 4
"""Steps of the mesh in half a window, for each coefficient."""


def is_asymmetric(a: Ball, radius: Fraction, closed: bool) -> bool:
    """Whether no function within `radius` of a series of one variable, of the class NONE, is even or odd about a point.

    The functions live on the circle if it is `closed`, and otherwise on the line, with the series 0 outside its window.
    Each possible centre of a reflection is excluded by a node whose value differs from all values on its mirror cell.
    """
    m, r = sampling_mesh(_STEPS * a.shape[0]), upper(to_arb(radius))
    values = synthesize(a, [m], (NONE,)).widened(np.array(r))
    between = upper(interpolation_error(a, (Fraction(1),), (m,), (NONE,)))
    lows, highs = values.lower(), values.upper()
    floor, ceiling = -cell_maxima(-lows, between), cell_maxima(highs, between)
    # Nodes and cells are counted from −L. Two more windows follow, and negative indices wrap around to them.
    floor, ceiling = (
        np.concatenate([x, *[x if closed else np.full(2 * m, beyond)] * 2])
        for x, beyond in ((floor, -r), (ceiling, r))
    )
    for low, high in ((lows, highs), (-highs, -lows)):  # an even reflection, and an odd one
        mirrors = np.arange(-1, 4 * m + 1)  # mirror j maps the node k into the cell j − k
        for k in np.argsort(-abs(values.mid)):
            mirrors = mirrors[(floor[mirrors - k] <= high[k]) & (low[k] <= ceiling[mirrors - k])]
            if not mirrors.size:
                break
        else:
            return False
    return True
