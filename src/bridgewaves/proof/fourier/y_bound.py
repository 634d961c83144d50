"""Y ≥ ‖A F(ā)‖_ν (periodic.md, Y)."""

import numpy as np

from bridgewaves.balls.rounding import dot, exact, gamma
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.fourier.inverse import Inverse, weighted_norms
from bridgewaves.proof.terms import Term, Terms


def y_bound(A: Inverse, residual: Enclosure) -> Terms:
    """Return terms whose sum bounds ‖A F‖_ν, for every F in the enclosure. Its box must contain jac."""
    F, inside, beta = residual.near, A.inside(residual.box), A.column_norms(residual.box)
    on_block = F.mid[inside]
    rounding = exact(gamma(on_block.size)) * dot(beta[inside], abs(on_block))
    return {
        Term.Y_BLOCK: exact(weighted_norms(on_block @ A.columns, A.row_weights)) + rounding,
        Term.Y_RADIUS: dot(beta, F.rad),
        Term.Y_OUTER: dot(beta, np.where(inside, 0, abs(F.mid))),
        Term.Y_TAIL: A.beyond(residual.box) * residual.tail(A.nu, residual.box),
        Term.REMAINDER: A.norm * residual.rest,
    }
