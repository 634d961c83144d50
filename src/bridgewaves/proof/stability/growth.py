"""Confirm that a disc in the right half plane holds an eigenvalue of the beam's pencil (Theorem E)."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import prod

import numpy as np
from flint import arb

from bridgewaves.balls.basis import Parity, shape_in
from bridgewaves.balls.rounding import rigorous, upper, upper_fraction
from bridgewaves.problem.exact import to_arb, to_text
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.spectral.residual import potential_of
from bridgewaves.proof.spectral.series import polynomial
from bridgewaves.proof.stability.index import at_most, potential_error
from bridgewaves.proof.stability.model import Model
from bridgewaves.proof.stability.modes import Expansion, Trials, lifting, untapered
from bridgewaves.proof.stability.pencil import Disc, Pencil
from bridgewaves.proof.stability.trials import gram, taper_powers
from bridgewaves.runtime.errors import NotProved, require
from bridgewaves.runtime.progress import stage

_LEAST_LOSS = 1e-8
"""Ṽ need be no nearer to V than this share of its size, however small the radius is."""


class Unlifted(NotProved):
    """The count leaves room for more eigenvalues below the level than are lifted."""


@dataclass(frozen=True)
class Growth:
    """A disc with an eigenvalue of a transverse class. The level γ, the number m and the trial box are hints."""

    parity: Parity
    disc: Disc
    level: Fraction
    lifted: int
    box: Box

    @property
    def centre(self) -> complex:
        real, imaginary = float(self.disc.real), float(self.disc.imaginary)
        return complex(real, imaginary) if imaginary else real

    def memory(self, alias: Box) -> int:
        """Estimate the bytes that `confirm` needs, if V is known on the box `alias`."""
        size = prod(shape_in(self.box, self.parity))
        mesh = shape_in([n + m for n, m in zip(self.box, alias, strict=True)], self.parity)
        functions = (5 if self.disc.imaginary else 3) * self.lifted + 4 * self.disc.zeros
        return 8 * (max(24 * functions, 400) * size + 12 * prod(mesh) + 12 * max(mesh) ** 2)


@dataclass(frozen=True, eq=False)
class Proposal:
    """Trial functions for a disc's centre, and their pencil, whose count is proved. They serve every radius."""

    growth: Growth
    pencil: Pencil
    trials: Trials
    premises: tuple[Patch, Contraction, Fraction]
    """The wave, the bounds and the inertia from which the pencil was made."""

    @rigorous()
    def mismatch(self, radius: Fraction) -> arb:
        disc = replace(self.growth.disc, radius=radius)
        return self.pencil.mismatch(disc, *self.trials.sides(float(radius)))

    @rigorous()
    def confirmed(self, radius: Fraction) -> Growth:
        """The claim for this radius, or a refusal."""
        if not (mismatch := self.mismatch(radius)) < 1:
            raise NotProved(f"the inequality of Theorem E fails: its left side is {upper(mismatch):.3g}")
        return replace(self.growth, disc=replace(self.growth.disc, radius=radius))


@rigorous()
def proposed(patch: Patch, radii: Contraction, inertia: Fraction, growth: Growth) -> Proposal:
    """Prepare Theorem E for a single wave, whose bounds `radii` must be confirmed."""
    problem, slope, powers = patch.problem, potential_of(patch.u), taper_powers(patch.problem)
    require(
        all(n > p for n, p in zip(growth.box, powers, strict=True)),
        "that the trial box is larger than the taper",
    )
    mu = potential_error(patch, radii)
    V, rho = polynomial(slope, max(upper(mu) / 2, _LEAST_LOSS * patch.u.potential_bound))
    most = at_most(patch, radii, growth.parity, upper_fraction(to_arb(growth.level) + mu + rho))
    if most is None or most > growth.lifted:
        raise Unlifted(
            f"H could not be shown to have at most {growth.lifted} eigenvalues up to {to_text(growth.level)}"
        )
    with stage("eigenvalue"):
        model = Model(patch.u, growth.parity, growth.box, inertia)
        try:
            lifted, Y = lifting(model, float(growth.level), growth.lifted)
            trials = Trials.of(Expansion(model, Y, growth.centre), lifted, growth.disc.zeros)
            factors = untapered(model, trials.columns, powers)
        except (np.linalg.LinAlgError, ValueError):  # a singular matrix, or one that is not finite
            raise NotProved("no approximate eigenfunction was found for the disc") from None
        products = gram(problem, patch.u.cell, V, (slope.parity, growth.parity), factors)
    pencil = Pencil(products, mu + rho, inertia, problem.speeds[0], growth.level, growth.lifted)
    return Proposal(growth, pencil, trials, (patch, radii, inertia))


def confirm(patch: Patch, radii: Contraction, inertia: Fraction, growth: Growth) -> None:
    """Refuse unless the claim of the disc holds."""
    proposed(patch, radii, inertia, growth).confirmed(growth.disc.radius)
