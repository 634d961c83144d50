"""From the torus to the true wave, and the generators of the kernel: Lemma 12 and Theorem B of solitary.md."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from flint import arb

from ..common.exact import least
from ..common.outcomes import require
from ..counts.count import Count
from ..solitary.claim import classes
from ..solitary.existence import Solution
from ..solitary.series import never_small
from ..solitary.windows import value_at

CIRCLES = 33


class Decay(NamedTuple):
    """E_i, ℓ_i and P_i of one line."""

    E: arb
    least: arb
    P: arb


def decays(u: Solution, centre: arb | int = 0) -> list[Decay]:
    return [Decay(x.E, x.least - centre, u.known.P[x.axis]) for x in u.known.lines]


def drift(u: Solution, lines: Sequence[Decay], m: int) -> arb:
    """Δ of Lemma 12, for at most m eigenfunctions.

    A combination of the w_j has a norm of at least 1 − 2√m δ, and its residual is at most √m δ′. So their quotient
    may stand for the 16 δ′ of the lemma, with any excess.
    """
    require(all(u.mu < x.least for x in lines), "μ < ℓ fails")
    shares = [(2 * x.E * x.P / ((1 - x.E * x.E) * (x.least - u.mu)), x.E * x.P) for x in lines]
    room = 1 - 2 * arb(m).sqrt() * sum(delta for delta, _ in shares)
    require(room > 0, "2√m δ < 1 fails: the window is too narrow for the count")
    return (u.mu + 1.001 * arb(m).sqrt() * sum(delta * size for delta, size in shares) / room).upper()


def needed(counts: Iterable[Count]) -> int:
    """How many eigenfunctions Lemma 12 moves for these counts."""
    return max((max(k, 0 if most is None else most + 1) for k, most in counts), default=0)


def flipped(name: str, axes: Iterable[int]) -> str:
    return "".join({"e": "o", "o": "e"}[x] if i in axes else x for i, x in enumerate(name))


def turns(u: Solution, i: int, j: int) -> bool:
    """Whether the plane is isotropic, and u differs at two points of a circle in it: Lemma 4 of the criteria."""
    wave, a, stored = u.known.wave, u.known.profile.a, u.known.profile.stored.window
    lines = all(k in wave.rates and k not in wave.free for k in (i, j))
    if not lines or not all(wave.equation.is_isotropic(i, j, value) for value in wave.ends):
        return False

    def value(point: Mapping[int, arb]) -> np.ndarray:
        return value_at((wave, a), point)

    radii = (least([stored[i], stored[j]]) * k / CIRCLES for k in range(1, CIRCLES))
    return any(never_small(value({i: R}) - value({i: 3 * R / 5, j: 4 * R / 5}), 2 * u.r_inf) for R in radii)


def generators(u: Solution, rotations: Sequence[tuple[int, int]]) -> dict[str, int]:
    """For each class, the number of independent functions that the symmetries put in the kernel."""
    own, free = u.known.wave.symmetry, u.known.wave.free
    for i, j in rotations:
        require(
            turns(u, i, j),
            f"the rotation in the plane of x{i + 1} and x{j + 1} is not shown to move the wave",
        )
    names = [own] * len(free) + [flipped(own, [i]) for i in u.varying if i not in free]
    names += [flipped(own, plane) for plane in rotations]
    return {name: names.count(name) for name in classes(own)}
