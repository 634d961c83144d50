"""A certificate in memory. Holding one proves nothing: `prove` makes true ones, and `audit` checks any."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import Array, lower, rigorous, upper
from bridgewaves.balls.selftest import self_test
from bridgewaves.certificate.claims import Properties
from bridgewaves.certificate.coefficients import rescaled
from bridgewaves.certificate.problem_record import problem_format
from bridgewaves.certificate.proof import Proof
from bridgewaves.certificate.stability import Stability
from bridgewaves.certificate.statement import statement
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.problem.exact import Frequency, range_text, rational, to_arb, to_text
from bridgewaves.problem.problem import Number, Problem
from bridgewaves.proof.radii import Radii
from bridgewaves.proof.spectral.contraction import Bounds
from bridgewaves.runtime.errors import InputError


def branch_value(at: Number | None, c: Number | None) -> Number | None:
    """Return the value of the parameter that varies on a branch, which a caller may give as `at` or as `c`."""
    if at is not None and c is not None:
        raise InputError("at and c are two names for the value on a branch: give only at")
    return c if at is None else at


@dataclass(frozen=True, eq=False, repr=False)
class Certificate:
    """A theorem with all that is needed to check it. Only `prove` and `load` make one.

    A notebook shows it as the typeset theorem. On a branch, its methods need `at`, a value of the parameter.

    Examples
    --------
    >>> import bridgewaves as bw
    >>> wave = bw.prove(bw.Problem.of(c=1.3, q=[0.1]), family="one-peak")
    >>> wave.statement[:11]
    'For c = 1.3'
    >>> wave.radius < 1e-9
    True
    """

    name: str
    """A label, which claims nothing."""
    problem: Problem
    """The equation, its parameters and its domain."""
    proof: Proof
    """The approximation, its truncations and the stated bounds."""
    properties: Properties
    """What is claimed of the values of the solution; for a system, of its first unknown."""
    provenance: Mapping[str, str]
    """Where the certificate was made. It claims nothing."""
    other_properties: tuple[Properties, ...] = ()
    """What is claimed of the further unknowns of a system."""

    @property
    def properties_by_unknown(self) -> dict[str, Properties]:
        """Map the name of each unknown to what is claimed of its values."""
        return dict(zip(self.problem.unknowns, (self.properties, *self.other_properties), strict=True))

    @property
    def format(self) -> int:
        """The lowest format of a file that can say it. Formats 3 and 4 each spell a doubtful equation more plainly."""
        problem = self.problem
        spelling = (
            4 if problem.wording != problem.starred else 3 if problem.starred != problem.equation else 1
        )
        return max(self.proof.format, problem_format(problem), spelling)

    @property
    def radii(self) -> Radii | Bounds:
        """The stated bounds, with the radii of existence and of uniqueness that follow from them."""
        return self.proof.radii

    @property
    def radius(self) -> Fraction:
        """The true solution is within this distance of ū, at every point."""
        return self.radii.r_min

    @property
    def stability(self) -> Stability | None:
        """The claims on the linearization, if the proof was asked for them."""
        return self.proof.stability

    @property
    def theorem(self) -> Theorem:
        """What is claimed of existence and uniqueness, case by case."""
        return self.proof.theorem(self.problem)

    @property
    def statement(self) -> str:
        """The theorem in words."""
        return statement(self.theorem, self.format)

    @property
    @rigorous()
    def solved(self) -> dict[str, tuple[float, float]]:
        """Map each parameter of `solve_for` and `fold` to two floats that enclose its true value."""
        return {
            p.name: (lower(to_arb(p.enclosure[0])), upper(to_arb(p.enclosure[1])))
            for p in self.theorem.solved
        }

    def _part(self, at: Number | None) -> tuple[Any, Fraction | None]:
        """Return the piece of a branch that holds `at`, and `at` as a fraction; or else the one wave, and None."""
        name, values, advice = self.problem.parameter, self.problem.values, ""
        wanted = None if at is None else rational(str(at))
        if name in self.problem.parameters.solved:  # its stored value is only an approximation
            values = ()
        if self.problem.is_branch:
            advice = f": give one {'speed' if name == 'c' else f'value of {name}'} in it, with --at (at= in Python)"
            for part in self.proof.parts:
                if wanted is not None and part.problem.values[0] <= wanted <= part.problem.values[1]:
                    return part, wanted
        elif wanted is None or (wanted,) == values:
            return self.proof.parts[0], None
        covered = f"{name} = {range_text(values)}" if values else "one wave, not for a range"
        raise InputError(f"the certificate is for {covered}{advice}")

    def cell_at(self, at: Number | None = None) -> Problem:
        """Return the periodic problem on whose box ū is a series."""
        part, value = self._part(at)
        cell = self.proof.cell(part)
        return cell if value is None else cell.at(value)

    def centres(self, at: Number | None = None) -> list[Ball]:
        """Enclose the coefficients of each stored series, in the variables of the proof. One wave's are exact.

        There is a series for each unknown. At a fold as many more follow, which hold the direction of the kernel.
        """
        part, value = self._part(at)
        if value is not None:
            return [part.at(value)]
        return list(
            map(Ball.exact, part.coefficients if self.problem.components > 1 else [part.coefficients])
        )

    def centre(self, at: Number | None = None) -> Ball:
        """Enclose the coefficients of the only stored series."""
        (centre,) = self.centres(at)
        return centre

    def components(self, at: Number | None = None) -> Array:
        """Return `centres` as doubles, with a first axis over the series."""
        return np.array([centre.mid for centre in self.centres(at)])

    def window(self, at: Number | None = None, *, c: Number | None = None) -> tuple[Frequency, ...]:
        """Return the half widths of the box on which the approximation is a series.

        Parameters
        ----------
        at : number, optional
            On a branch, the value of the parameter that varies.
        c : number, optional
            Another name for `at`.

        Returns
        -------
        tuple
            The number L_i = π/q_i for each axis. `str` of one is exact, and `float` is rounded. Along a line,
            the approximation is the background beyond it.

        Examples
        --------
        >>> import bridgewaves as bw
        >>> wave = bw.prove(bw.Problem.of(c=1.3, q=[0.1]), family="one-peak")
        >>> wave.window()
        (10*pi,)
        """
        return self.cell_at(branch_value(at, c)).window

    def coefficients(self, at: Number | None = None, *, c: Number | None = None) -> Array:
        """Return the coefficients of the approximation, less its background.

        For an even wave that is Σ γ_n a_n Π cos(n_i q_i x_i), where γ_n doubles for each n_i > 0. Along an odd axis the
        functions are 0, sin, sin 2, …, and along one without symmetry 1, sin, cos, sin 2, cos 2, ….

        Parameters
        ----------
        at : number, optional
            On a branch, the value of the parameter that varies.
        c : number, optional
            Another name for `at`.

        Returns
        -------
        numpy.ndarray
            The a_n, with an axis for each of the domain, and for a system a last one over the unknowns. They are exact
            for a single wave, and rounded to doubles on a branch.

        Examples
        --------
        >>> import bridgewaves as bw
        >>> wave = bw.prove(bw.Problem.of(c=1.3, q=[0.1]), family="one-peak")
        >>> a = wave.coefficients()
        >>> round(float(a[0] + 2 * a[1:].sum()), 6)  # the value at 0
        -3.350126
        """
        series = rescaled(self.components(branch_value(at, c)), self.problem.scales)[
            : len(self.problem.unknowns)
        ]
        return series[0] if len(series) == 1 else np.moveaxis(series, 0, -1)

    @rigorous()
    def evaluate(self, x: Any, at: Number | None = None, *, c: Number | None = None) -> tuple[Any, Any]:
        """Enclose the true solution, background included, at any points in or outside the window.

        Parameters
        ----------
        x : array_like
            One point, or an array of points with their coordinates on its last axis. In one dimension that axis may be
            left out. A float means the decimal that it prints as.
        at : number, optional
            On a branch, the value of the parameter that varies.
        c : number, optional
            Another name for `at`.

        Returns
        -------
        low, high : float or numpy.ndarray
            Two floats for one point, and else two arrays. For a system both gain a last axis, over the unknowns.

        Raises
        ------
        InputError
            If the points do not fit the domain, or `at` is not in the certificate's range.

        Examples
        --------
        >>> import bridgewaves as bw
        >>> wave = bw.prove(bw.Problem.of(c=1.3, q=[0.1]), family="one-peak")
        >>> low, high = wave.evaluate([0])
        >>> round(low, 6), high - low < 3e-9
        (-3.350126, True)
        >>> wave.evaluate([0, 0.5, 1])[0].shape
        (3,)
        """
        self_test()
        at, d, points = branch_value(at, c), self.problem.dimension, np.array(x, dtype=object, ndmin=1)
        if d == 1 and points.shape[-1] != 1:
            points = points[..., None]
        if points.shape[-1] != d:
            raise InputError(f"give one point, or an array of points: a number for each axis, {d} in all")
        part, unknowns = self._part(at)[0], len(self.problem.unknowns)
        series = list(zip(self.centres(at)[:unknowns], self.problem.scales, self.problem.background))
        ends = np.empty((2, *points.shape[:-1], unknowns))
        for index in np.ndindex(points.shape[:-1]):
            point = [to_arb(rational(str(xi))) for xi in points[index]]
            for j, (a, scale, background) in enumerate(series):
                value = to_arb(background) + to_arb(scale) * self.proof.enclosure(part, a, point)
                ends[:, *index, j] = lower(value), upper(value)
        if unknowns == 1:
            ends = ends[..., 0]
        low, high = ends.tolist() if ends.ndim == 1 else ends
        return low, high

    def _repr_markdown_(self) -> str:
        """Return the typeset theorem, by IPython's protocol for rich display."""
        from bridgewaves.report.theorem import for_notebook  # no proof or audit comes here

        return for_notebook(self)

    def __repr__(self) -> str:
        return f"<Certificate {self.name!r}: {self.problem}, radius {to_text(self.radius)}>"
