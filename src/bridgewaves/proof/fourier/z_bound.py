"""Z ≥ ‖I − A DF(ā)‖ (periodic.md, Z)."""

import numpy as np

from bridgewaves.balls.ball import Ball, resized
from bridgewaves.balls.basis import Integers
from bridgewaves.balls.rounding import Array, exact, gamma, up
from bridgewaves.proof.enclosures.boxes import shape_of
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.linear import eigenvalues
from bridgewaves.proof.enclosures.space import inverse_weights
from bridgewaves.proof.fourier.columns import differences, far_columns, near_columns, row_tail
from bridgewaves.proof.fourier.inverse import Inverse, weighted_norms
from bridgewaves.proof.fourier.jacobian import BATCH, Jacobian
from bridgewaves.proof.fourier.truncation import Truncation
from bridgewaves.proof.terms import Term, Terms, largest


def entry_errors(A: Inverse, diagonal: Ball, potential: Ball, t: Truncation) -> Array:
    """Bound, per column, what the radii of DF and the rounding of building it and multiplying by A can add."""
    relative = gamma(len(A.columns) + (1 << len(t.col)) + 1)
    beta = np.where(A.block, A.column_norms(t.jac), 0)

    def error(x: Ball) -> Array:
        return up(x.rad + relative * abs(x.mid), 2)

    on_diagonal = up(up(beta * error(diagonal)) * inverse_weights(t.nu, t.jac))
    return up(near_columns(beta, error(potential), t) + resized(on_diagonal, shape_of(t.col)), 2)


def _multiplied(A: Inverse, jacobian: Jacobian, modes: Integers) -> Array:
    """Bound the norms of the computed columns of I − A·DF, on the rows of the block."""
    product = jacobian.columns(modes) @ A.columns
    product[jacobian.diagonal_entries(modes)] -= 1
    return weighted_norms(product, A.row_weights)


def z_bound(A: Inverse, b: Enclosure, t: Truncation) -> Terms:
    """Bound ‖I − A (diag λ + convolution with b′)‖ and return the worst column's terms.

    The bound holds for every b′ in the enclosure that has |b′_n| ≤ constant · ν̄^-n for all n.
    A column outside the block is multiplied by A only if its cheap bound exceeds every bound settled so far.
    """
    diagonal, potential = eigenvalues(A.symbol, t.jac), b.on(differences(t.jac, t))
    outer_beta = np.where(A.inside(t.row), 0, A.column_norms(t.row))
    parts = {
        Term.Z_BLOCK: near_columns(np.where(A.block, A.column_norms(t.jac), 0), potential.magnitude(), t),
        Term.Z_RADIUS: entry_errors(A, diagonal, potential, t),
        Term.Z_OUTER: near_columns(outer_beta, b.on(differences(t.row, t)).magnitude(), t),
        Term.Z_ROW_TAIL: row_tail(A, b, t),
    }
    jacobian, scale = Jacobian(A.block, diagonal.mid, potential.mid, t.col), inverse_weights(t.nu, t.col)

    def sums(index: tuple = ()) -> Array:
        """The present bounds on some columns, or on all."""
        return up(np.sum([part[index] for part in parts.values()], axis=0), len(parts))

    parts[Term.Z_BLOCK][A.inside(t.col)] = np.inf  # the cheap bound does not hold for these columns
    cheap, settled = sums(), 0.0
    queue = np.argsort(-cheap, axis=None)
    for start in range(0, queue.size, BATCH):
        batch = queue[start : start + BATCH]
        index = np.unravel_index(batch[cheap.flat[batch] > settled], cheap.shape)
        if not index[0].size:
            break
        parts[Term.Z_BLOCK][index] = up(_multiplied(A, jacobian, np.column_stack(index)) * scale[index])
        settled = max(settled, sums(index).max())

    # Whichever columns were multiplied, every entry of `sums` is a bound; an infinity or a NaN raises below.
    final = sums()
    worst = np.unravel_index(final.argmax(), final.shape)
    near = {term: exact(part[worst]) for term, part in parts.items()}
    near[Term.Z_RADIUS] += exact(final.max()) - sum(near.values())
    return largest([near, far_columns(A, b, t)]) | {Term.REMAINDER: A.norm * b.rest}
