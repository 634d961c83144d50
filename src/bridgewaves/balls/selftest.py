"""Test this machine's arithmetic against the model of docs/mathematics/rounding.md before a proof relies on it."""

import numpy as np

from bridgewaves.balls.rounding import UNIT, Array
from bridgewaves.runtime.errors import NotProved

_SIZE = 192  # large enough for a BLAS to share the product among threads


def _same(computed: Array, expected: Array) -> bool:
    """Compare the bits, since a processor that reads subnormals as 0 also compares them so."""
    first, second = (np.asarray(x, np.float64).view(np.int64) for x in (computed, expected))
    return bool((first == second).all())


def _gram(a: Array) -> Array:
    """numpy hands this product to the BLAS's syrk, and not to its gemm."""
    return a.T @ a


def _multiplies(left: Array, right: Array, product: Array) -> bool:
    """Whether gemm, gemv and syrk all give this product, or their part of it."""
    half = _SIZE // 2
    corner = _gram(np.hstack([left[:half].T, right[:, :half]]))[:half, half:]
    return (
        _same(left @ right, product)
        and _same(left @ right[:, 0], product[:, 0])
        and _same(corner, product[:half, :half])
    )


@np.errstate(under="ignore")
def self_test() -> None:
    """Refuse to go on unless numpy and the BLAS round to nearest, underflow gradually and multiply classically."""
    one, identity = np.ones((_SIZE, _SIZE)), np.eye(_SIZE)

    def adds(x: float, y: float, total: float) -> bool:
        """Whether x + y is this total in every entry, by numpy and by the BLAS."""
        left, expected = np.zeros_like(one), np.full(one.shape, total)
        left[:, :2] = x, y
        return _same(one * x + one * y, expected) and _multiplies(left, one, expected)

    wild = np.ldexp(one + 2 * UNIT, np.arange(one.size).reshape(one.shape) * 37 % 601 - 300)
    pairs = np.empty(wild.shape, np.complex128)
    pairs.real, pairs.imag = wild, wild.T
    checks = {
        "round to nearest in double precision": all(
            adds(sign, sign * UNIT * share, sign * (1 + step * UNIT))
            for sign in (1, -1)
            for share, step in ((0.5, 0), (1.5, 2))
        ),
        # The least subnormals, made from their bits.
        "underflow gradually": adds(*np.array([1, 2, 3], np.int64).view(np.float64)),
        "multiply matrices classically": _multiplies(identity, wild, wild)
        and _multiplies(wild, identity, wild),
        # The method of three products would lose the smaller part of each entry.
        "multiply complex matrices classically": _same((identity @ pairs).imag, wild.T)
        and _same((identity @ pairs[:, 0]).imag, wild[0])
        and _same((identity[1] @ pairs[:, 0]).imag, wild[0, 1]),
        "multiply complex numbers classically": _same((one * pairs).imag, wild.T),
    }
    for assumption, holds in checks.items():
        if not holds:
            raise NotProved(f"numpy or its BLAS does not {assumption} here, so no bound would be rigorous")
