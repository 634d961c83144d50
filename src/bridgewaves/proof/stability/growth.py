"""Confirm that a disc in the right half plane holds an eigenvalue of the beam's pencil (Theorem E of growth.md)."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import prod

from flint import arb

from bridgewaves.balls.basis import Parity, shape_in, spread
from bridgewaves.balls.rounding import rigorous, upper, upper_fraction
from bridgewaves.numerics.pencil import ApproximatePencil
from bridgewaves.numerics.trials import Trials, trial_functions
from bridgewaves.problem.exact import to_arb, to_text
from bridgewaves.problem.irrational import Real
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.enclosures.linear import eigenvalues
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.spectral.residual import potential_of
from bridgewaves.proof.spectral.series import polynomial
from bridgewaves.proof.stability.index import at_most, potential_error
from bridgewaves.proof.stability.pencil import Disc, Pencil, Side
from bridgewaves.proof.stability.trials import gram, taper, taper_powers
from bridgewaves.proof.untrusted import propose, read_only
from bridgewaves.runtime.errors import NotProved, require
from bridgewaves.runtime.progress import stage

_LEAST_LOSS = 1e-8
"""Ṽ need be no nearer to V than this share of its size, however small the radius is."""


class Unlifted(NotProved):
    """The count leaves room for more eigenvalues below the level than are lifted."""


@dataclass(frozen=True)
class Growth:
    """The claim that a disc holds an eigenvalue, whose eigenfunction is in the transverse class `parity`.

    The rest are hints for its proof: H has at most `lifted` eigenvalues up to `level`, and the trial functions have the
    wave numbers of `box`.
    """

    parity: Parity
    disc: Disc
    level: Fraction
    lifted: int
    box: Box

    @property
    def centre(self) -> complex:
        """The centre of the disc in floating point. It is a float if it is real."""
        real, imaginary = float(self.disc.real), float(self.disc.imaginary)
        return complex(real, imaginary) if imaginary else real

    def memory(self, alias: Box) -> int:
        """Estimate the bytes that `confirm` needs, if V is known on the box `alias`."""
        size = prod(shape_in(self.box, self.parity))
        mesh = shape_in([n + m for n, m in zip(self.box, alias, strict=True)], self.parity)
        functions = (5 if self.disc.imaginary else 3) * self.lifted + 4 * self.disc.zeros
        return 8 * (max(24 * functions, 400) * size + 12 * prod(mesh) + 12 * max(mesh) ** 2)


@dataclass(frozen=True, eq=False)
class Candidate:
    """All that Theorem E needs for discs about one centre: the trial functions, and the pencil enclosed on them.

    Only the inequality of the theorem remains to be checked, which is cheap for each radius.
    """

    growth: Growth
    pencil: Pencil
    trials: Trials
    premises: tuple[Patch, Contraction, Real]
    """The wave, the bounds and the inertia from which the pencil was made."""

    @rigorous()
    def mismatch(self, radius: Fraction) -> arb:
        """Bound the left side of the inequality above, for the disc of this radius."""
        right, left = (Side(*side) for side in self.trials.sides(float(radius)))
        return self.pencil.mismatch(replace(self.growth.disc, radius=radius), right, left)

    @rigorous()
    def confirmed(self, radius: Fraction) -> Growth:
        """Return the claim for this radius, or refuse if the inequality fails."""
        if not (mismatch := self.mismatch(radius)) < 1:
            raise NotProved(f"the inequality of Theorem E fails: its left side is {upper(mismatch):.3g}")
        return replace(self.growth, disc=replace(self.growth.disc, radius=radius))


@rigorous()
def model_of(u: Approximation, parity: Parity, box: Box, inertia: Real) -> ApproximatePencil:
    """Return the pencil in floating point, on a box of a transverse class. It holds only read-only arrays of ours."""
    cell, V = u.cell, potential_of(u)
    arrays = read_only([spread(eigenvalues(cell.symbol, box), parity).mid, V.near.mid])
    return ApproximatePencil(
        arrays[0], arrays[1], (V.parity, parity), float(cell.q[0]), float(inertia), float(cell.speeds[0])
    )


@rigorous()
def candidate(patch: Patch, radii: Contraction, inertia: Real, growth: Growth) -> Candidate:
    """Prepare Theorem E for a single wave, whose bounds `radii` must be confirmed."""
    problem, potential, powers = patch.problem, potential_of(patch.u), taper_powers(patch.problem)
    require(
        all(n > p for n, p in zip(growth.box, powers, strict=True)),
        "that the trial box is larger than the taper",
    )
    mu = potential_error(patch, radii)
    V, rho = polynomial(potential, max(upper(mu) / 2, _LEAST_LOSS * patch.u.potential_bound))
    most = at_most(patch, radii, growth.parity, upper_fraction(to_arb(growth.level) + mu + rho))
    if most is None or most > growth.lifted:
        raise Unlifted(
            f"H could not be shown to have at most {growth.lifted} eigenvalues up to {to_text(growth.level)}"
        )
    with stage("eigenvalue"):
        trials, factors = propose(
            "approximate eigenfunction for the disc",
            trial_functions,
            model_of(patch.u, growth.parity, growth.box, inertia),
            float(growth.level),
            growth.lifted,
            growth.centre,
            growth.disc.zeros,
            [taper((power,)).mid for power in powers],
        )
        products = gram(problem, patch.u.cell, V, (potential.parity, growth.parity), factors)
    pencil = Pencil(products, mu + rho, inertia, problem.speeds[0], growth.level, growth.lifted)
    return Candidate(growth, pencil, trials, (patch, radii, inertia))


def confirm(patch: Patch, radii: Contraction, inertia: Real, growth: Growth) -> None:
    """Refuse unless the claim of the disc holds."""
    candidate(patch, radii, inertia, growth).confirmed(growth.disc.radius)
