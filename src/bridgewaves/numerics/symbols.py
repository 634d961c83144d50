"""The linear part of an equation, and the product with a function, on series in plain floating point."""

from functools import reduce

import numpy as np

from bridgewaves.balls.basis import Parity, box_in, modes, padded, product_parity
from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.fast import Shape, mesh_for, to_coefficients, to_values
from bridgewaves.numerics.series import Series
from bridgewaves.problem.symbol import Symbol

_POTENTIAL_FINENESS = 1.3


def symbol_values(symbol: Symbol, shape: Shape, parity: Parity = ()) -> Array:
    """Return the number λ_n by which the symbol of one self-adjoint equation multiplies each coefficient."""
    numbers = map(modes, shape, padded(parity, len(shape)))
    squares = [(n * float(q)) ** 2 for n, q in zip(numbers, symbol.q)]
    total = np.zeros(shape)
    for exponents, k in symbol.terms:
        total += float(k) * reduce(np.multiply.outer, map(pow, squares, exponents))
    return total


def potential_coefficients(wave: Series, shape: Shape) -> Array:
    """Approximate the first coefficients of V = G′(u), for one equation. The prover sizes its block from them.

    V is even along an axis where u is odd.
    """
    _, u = wave.on_mesh(mesh_for(tuple(np.maximum(wave.shape, shape)), _POTENTIAL_FINENESS, wave.symmetry))
    parity = product_parity(wave.symmetry, wave.symmetry)
    return to_coefficients(wave.cell.nonlinearity.derivative.approximately(u), shape, parity)


def times_function(values: Array, a: Array, parity: Parity = ()) -> Array:
    """Return the product of a series and a function that is given on a mesh, on the modes of the series.

    The ℓ¹ prover applies DF(ū) with it, to foresee how large its block must be.
    """
    return to_coefficients(values * to_values(a, box_in(values.shape, parity), parity), a.shape, parity)
