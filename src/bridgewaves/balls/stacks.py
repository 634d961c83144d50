"""Stacks of small real matrices of balls. The last two axes of a stack are those of a matrix (rounding.md).

For a system, the symbol is such a matrix at each mode, and the derivative of the nonlinearity is one at each point of a
mesh. proof/spectral multiplies, inverts and bounds them all at once with these functions.
"""

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.matrix import Matrix
from bridgewaves.balls.rounding import Array, exact, gamma, up, upper


def transposed(a: Ball) -> Ball:
    return Ball(a.mid.swapaxes(-1, -2), a.rad.swapaxes(-1, -2))


def product(a: Ball, b: Ball) -> Ball:
    """Enclose the product of each pair of matrices."""
    n = a.shape[-1]
    from_b = up(abs(a.mid) @ up(b.rad + gamma(n) * abs(b.mid), 2), n)
    return Ball(a.mid @ b.mid, up(from_b + up(a.rad @ b.magnitude(), n), 2))


def inverses(a: Ball, proposal: Array) -> tuple[Ball, Array]:
    """Enclose the inverse of each matrix, given an approximate one X, and bound the norm of its defect I − X a.

    Where that bound is not below 1 the matrix may be singular, and its entry of the first result means nothing.
    The norm is a weighted maximum norm, so that a small row of an inverse gets a small radius.
    """
    size, X = a.shape[-1], Ball.exact(proposal)
    weights = up(abs(X.mid).max(-1, keepdims=True))  # any positive numbers would be sound
    by_row = up((Ball.exact(np.eye(size)) - product(X, a)).magnitude() @ weights, size)
    defect = up(by_row / weights).max((-2, -1))
    margin = np.where(defect < 1, np.nextafter(1 - defect, 0), 1)
    by_column = up(up(abs(X.mid) / weights).max(-2, keepdims=True) / margin[..., None, None])
    return Ball(X.mid, up(by_row * by_column)), defect


def squared_row_norms(a: Ball) -> Array:
    """Bound above the squared Euclidean norm of each row."""
    sizes = a.magnitude()
    return up((sizes * sizes).sum(-1), a.shape[-1])


def squared_norms(a: Ball) -> Array:
    """Bound above the squared operator norm of each matrix, by the largest absolute row sum of aᵀa."""
    gram = product(transposed(a), a)
    return up(gram.magnitude().sum(-1), gram.shape[-1]).max(-1)


def _largest_frobenius_norm(sizes: Array) -> float:
    squares = up((sizes * sizes).sum((-2, -1)), sizes.shape[-2] * sizes.shape[-1])
    return upper(exact(squares.max()).sqrt())


def block_diagonal_times(blocks: Ball, x: Matrix) -> Matrix:
    """Enclose the product of columns with the block diagonal matrix of these square blocks, in row-major order."""
    computed = blocks.mid @ x.mid.reshape(*blocks.shape[:-1], x.mid.shape[1])
    norm, radius = _largest_frobenius_norm(abs(blocks.mid)), _largest_frobenius_norm(blocks.rad)
    factor = Ball(np.array(norm), np.array(radius))
    return x.mapped(computed.reshape(x.mid.shape), factor, gamma(blocks.shape[-1]))
