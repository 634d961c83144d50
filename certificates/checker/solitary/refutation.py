"""Two ways to show that no solution lies within the stored radius: docs/checking/checker-argument.md."""

from collections.abc import Callable, Sequence
from math import ceil, prod

import numpy as np
from flint import arb

from ..common.exact import floats
from ..common.outcomes import Refused, Refuted
from ..common.printing import down
from .contraction import Contraction
from .grid import Torus
from .residual import Residual, Row
from .series import Series, modes, on_cell
from .windows import value_at

FALSE = "no such solution lies within radius.min of ū"


def tapered(f: Series, axis: int) -> Series:
    """f times cos²(x/2) along an axis, whose period is 2π. That factor has a double zero on the faces."""
    f = f.freed(axis)
    c = f.resized(tuple(n + (i == axis) for i, n in enumerate(f.box))).c
    return Series((np.roll(c, 1, axis) + 2 * c + np.roll(c, -1, axis)) / 4, f.parity)


def likeliest_mode(F: Series, row: Row, frequencies: Sequence[np.ndarray]) -> tuple[int, ...]:
    """Propose the place of the coefficient that is largest beside its bound."""
    xi = np.meshgrid(*frequencies, indexing="ij", sparse=True)
    sizes = sum(float(k) * prod(x**n for x, n in zip(xi, orders)) for orders, k in row.operator)
    ratios = abs(floats(F.c[..., 0])) / (sizes + float(row.slope))
    return tuple(map(int, np.unravel_index(np.argmax(ratios), ratios.shape)))


def refute_by_residual(profile: Residual) -> None:
    """Test each equation with one mode, tapered along the lines. On a piece, this is done at its upper end.

    For a solution within r of ū, the coefficient is at most r times the sizes of the operator and of the potential.
    """
    wave, r = profile.wave, profile.wave.claimed_distance
    for row in profile.rows(r):
        F, spread = row.residual.at_end(1), [0] * wave.dimension
        for axis in wave.rates:
            spread[axis] = ceil(max(orders[axis] for orders, _ in row.operator) / 2)
            for _ in range(spread[axis]):
                F = tapered(F, axis)
        reaches = [(abs(modes(*axis)) + k) for axis, k in zip(F.axes, spread)]
        place = likeliest_mode(F, row, [n * float(q) for n, q in zip(reaches, wave.q)])
        xi = [int(n[j]) * q for n, j, q in zip(reaches, place, wave.q)]
        size = sum(k * prod(x**n for x, n in zip(xi, orders)) for orders, k in row.operator)
        if abs(F.c[place][0]) > r * (size + row.slope) + row.error:
            raise Refuted(f"{FALSE}: the residual of ū is too large for that")


def least_distance(u: Contraction) -> arb:
    """Bound sup |u − stored series| below, at a point and a τ that floating point proposes."""
    own, stored = u.known.wave, u.known.profile.stored
    box = tuple(np.max([f.box[:-1] for f in (*own.unknowns, *stored.unknowns)], axis=0).tolist())
    torus, found = Torus(own, own.symmetry, box), []
    for angle in (0, np.pi / 2, np.pi) if own.unknowns[0].box[-1] else (0,):
        squares = sum(
            (torus.sampled(own, f, np.cos(angle)) - torus.sampled(stored, g, np.cos(angle))) ** 2
            for f, g in zip(own.unknowns, stored.unknowns)
        )
        place = np.unravel_index(np.argmax(squares), np.shape(squares))
        point = {axis: arb(x[j]) for axis, (x, j) in enumerate(zip(torus.points, place))}
        differences = (
            on_cell(value_at((own, f), point), arb(angle)) - on_cell(value_at((stored, g), point), arb(angle))
            for f, g in zip(own.unknowns, stored.unknowns)
        )
        found.append(sum(x.abs_lower() ** 2 for x in differences).sqrt().lower())
    return max(found) - u.r_inf


def check_radius(u: Contraction, prove_inverse: Callable[[], object]) -> None:
    """Refuse unless u is within the stored radius. If it lies beyond, and no other is as near, the claim is false."""
    stored = u.known.profile.stored
    if u.radius < stored.radius:
        return
    if (apart := least_distance(u)) > stored.radius and u.is_unique_within(stored.claimed_distance):
        prove_inverse()
        raise Refuted(f"{FALSE}: the only one that could is at least {down(apart, 3)} away")
    raise Refused(f"it fails at the stored radius: its own is {float(u.radius):.5g}")
