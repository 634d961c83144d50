"""That a wave has no mirror: Lemma N4 of docs/mathematics/symmetry.md."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from flint import arb

from ..common.exact import floats, vector
from ..common.outcomes import require
from ..solitary.claim import Domain
from ..solitary.series import Series

CELLS_PER_MODE = (1, 8, 32)
"""On a half period: first a coarse mesh, then one that is as fine as the package's, and then a finer one."""


def has_no_mirror(line: Series, error: arb, cells: int, is_line: bool) -> bool:
    """For a function of one variable that is within an error of a series on the window, and of 0 outside it."""
    nodes = np.arange(-cells, cells + 1)
    values = line.values([nodes, [0]], [cells, 1]).ravel() + error * arb(0, 1)
    bend = sum(line.bending([cells, 1])) * arb(0, 1)
    hulls = vector([*(x.union(y) + bend for x, y in zip(values, values[1:])), error * arb(0, 1)])
    centres, radii, rough = floats(hulls), np.array([float(x.rad()) for x in hulls]), floats(values)
    # On a line, all the cells j beyond these send every node to the outside, as the outermost of these do.
    for j in range(-2 * cells - 1, 2 * cells + 1):
        images = j - nodes + cells  # the places in `hulls` of the cells j − k
        images = (
            np.where((images >= 0) & (images < 2 * cells), images, -1) if is_line else images % (2 * cells)
        )
        for sign in (1, -1):
            k = np.argmax(abs(sign * rough - centres[images]) - radii[images])
            if (sign * values[k]).overlaps(hulls[images[k]]):
                return False
    return True


def confirm_asymmetry(
    wave: Domain, radius: arb, axis: int, through: Sequence[Fraction], unknown: int = 0, name: str = "u"
) -> str:
    """On the line along an axis through a point of the window, given in fractions of it."""
    a = wave.unknowns[unknown]
    require(
        axis in wave.free and all(abs(x) <= 1 for x in through), "the witness of asymmetry is out of place"
    )
    require(all(x.denominator <= 10**6 for x in through), "the witness of asymmetry has too many digits")
    points = [None if i == axis else [x.numerator] for i, x in enumerate(through)]
    values = a.values([*points, [0]], [*(x.denominator for x in through), 1])
    line, loss = Series(values.reshape(-1, 1), "ne").trimmed(float(radius))
    meshes = (n * (a.box[axis] + 1) for n in CELLS_PER_MODE)
    found = any(has_no_mirror(line, radius + loss, cells, axis in wave.rates) for cells in meshes)
    require(found, f"the wave may have a mirror across x{axis + 1}")
    return f"{name} is neither even nor odd about any value of x{axis + 1}."
