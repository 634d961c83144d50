"""What a certificate's existence theorem claims, case by case.

Every case is decided here, once. statement.py words the theorem for the file, and `report` words it for a reader.
"""

from dataclasses import dataclass
from fractions import Fraction

from bridgewaves.balls.basis import NONE, ODD
from bridgewaves.certificate.stability import Stability
from bridgewaves.certificate.unknowns import SolvedParameter
from bridgewaves.problem.exact import Frequency
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symmetry import WORDS
from bridgewaves.proof.enclosures.boxes import Rates
from bridgewaves.proof.properties.solution import Interval


@dataclass(frozen=True)
class Theorem:
    """A solution u of `problem` lies within `existence_radius` of ū, and no other within `uniqueness_radius`.

    For a system, u is the vector of the unknowns, and both radii bound the Euclidean norm of the errors, each divided
    by its scale.
    """

    problem: Problem
    existence_radius: Fraction
    uniqueness_radius: Fraction
    weight: Rates | None = None
    """The weight ν of the ℓ¹ norm in which the radii hold. Without one they hold in the sup norm."""
    windows: tuple[tuple[Frequency, ...], ...] = ()
    """In the sup norm, the half widths of the window of ū: for the one wave, or for each piece of a branch."""
    stability: Stability | None = None
    solved: tuple[SolvedParameter, ...] = ()
    """The unknown parameters. Uniqueness is then of the pair of u and these, near their approximations."""

    @property
    def scales(self) -> dict[str, Fraction]:
        """Map the name of each unknown to its scale."""
        return dict(zip(self.problem.unknowns, self.problem.scales))

    @property
    def given_parameters(self) -> dict[str, tuple[Fraction, ...]]:
        """Map each parameter that is not solved for to its value, or to the two ends of its range."""
        parameters = self.problem.parameters
        return {name: values for name, values in parameters.items() if name not in parameters.solved}

    @property
    def fold(self) -> str | None:
        """The parameter in which u is a fold. Uniqueness is then claimed only for the extended system."""
        return self.problem.fold

    @property
    def kernel_scales(self) -> dict[str, Fraction]:
        """At a fold, map the name of each unknown to the scale of its part of the kernel; else nothing."""
        return dict(zip(self.problem.unknowns, self.problem.scales[len(self.scales) :]))

    @property
    def has_vectors(self) -> bool:
        """Whether a radius bounds several functions or numbers together, in the Euclidean norm."""
        return max(self.problem.components, self.problem.unknown_parameters) > 1

    @property
    def background(self) -> tuple[Interval, ...] | None:
        """A box in which the limit of u is the only constant solution; None if there is no limit but 0.

        Symmetry, decay and square-integrability are then claimed of u less that limit.
        """
        return self.problem.background_box

    @property
    def background_parameters(self) -> dict[str, Fraction]:
        """Map each parameter that is unknown or has a range to the value at which the box isolates the background.

        The background is a constant solution at their other values too, but need not be the only one in the box.
        """
        parameters = self.problem.parameters
        return {name: parameters[name][0] for name in (*parameters.ranges, *parameters.solved)}

    @property
    def varying_parameter(self) -> str | None:
        """The parameter along whose range the solutions form one continuous curve; None for a single wave."""
        return self.problem.parameter if self.problem.is_branch else None

    @property
    def is_even(self) -> bool:
        """Whether u is even in every variable."""
        return self.problem.is_even

    @property
    def symmetries(self) -> dict[int, str]:
        """Map each axis along which u has a symmetry, counted from 0, to "even" or "odd".

        Uniqueness holds among the solutions that have these symmetries too.
        """
        return {axis: WORDS[kind] for axis, kind in enumerate(self.problem.symmetry) if kind != NONE}

    @property
    def is_solitary(self) -> bool:
        """Whether some axis is a line. Then u has a limit at infinity, and ū is a series only on its window."""
        return bool(self.problem.unbounded)

    @property
    def series(self) -> str:
        """The kind of series that ū is: "cosine" or "trigonometric"."""
        return "cosine" if self.is_even else "trigonometric"

    @property
    def slice_axes(self) -> tuple[int, ...]:
        """The axes i along which u can be translated within its class.

        Uniqueness then holds only on the slice where, for each of them, u ∂_i ū has the integral 0.
        """
        return self.problem.free

    @property
    def region_of_integrals(self) -> str:
        """What the integrals that define a slice are taken over."""
        return "the window" if self.is_solitary else "the domain"

    @property
    def boundary_axes(self) -> tuple[int, ...]:
        """The axes along which u is odd. It is so about 0, and on a circle also about half the period.

        So u and its normal derivatives of even order vanish there, and u solves a boundary value problem in between.
        """
        return tuple(axis for axis, kind in enumerate(self.problem.symmetry) if kind == ODD)

    @property
    def boundary_problem(self) -> str | None:
        """The name "Dirichlet" if the equation is of second order across those boundaries, else "Navier"."""
        if not self.boundary_axes:
            return None
        return (
            "Dirichlet" if max(self.problem.highest_orders[i] for i in self.boundary_axes) <= 2 else "Navier"
        )

    def half_widths(self, axis: int) -> list[Frequency]:
        """Return the half widths that the windows have along an axis, each once, the least first."""
        return sorted({window[axis] for window in self.windows}, key=float)

    def point_symmetry_needs_mirror(self, axis: int) -> bool:
        """Whether u can be symmetric about a point only if it is even or odd about some value of this coordinate.

        That is so if all axes are lines, and u has a symmetry along each of the others: since u tends to a limit,
        the point must then lie on those mirrors.
        """
        others = set(range(self.problem.dimension)) - {axis}
        return not self.problem.circles and others <= set(self.symmetries)
