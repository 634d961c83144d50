"""A request: an entry with its defaults filled in and its files read. The search and the prover only read it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.inputs.arrays.grids import Grid, check_axes, for_the_user
from bridgewaves.inputs.arrays.saved import is_saved_wave
from bridgewaves.inputs.arrays.start import Coefficients, Window, read_start, same_window
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.far_values import with_far_value
from bridgewaves.inputs.entries.inheritance import is_certificate
from bridgewaves.inputs.entries.keys import GRID, GUESSES, Fixed, Mode
from bridgewaves.inputs.origin import loaded
from bridgewaves.numerics.curve import Point
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError

Start = Series | Coefficients | Grid | Callable[..., Any] | str
"""A wave that solves the problem of its cell, other coefficients, values on a grid, a function, or a formula."""


@dataclass(frozen=True, eq=False)
class Request:
    """What is to be proved, and from what start. Most fields are the keys of an entry, in docs/using/entries.md."""

    name: str
    problem: Problem
    kind: str
    """Where the wave comes from, in words."""
    family: str | None
    peaks: tuple[Fraction, ...] | None
    modes: tuple[Mode, ...] | None
    start: Start | None
    route: str | None
    """The built-in guess, which serves if there are no start or modes."""
    seed: int
    as_is: bool
    method: str
    names_method: bool
    """Whether the user chose the spectral method, so that advice may be to leave it out."""
    stability: bool
    flow: str | None
    radius: Fraction | None
    max_memory: int | None
    nu: tuple[Fraction, ...]
    fixed: Fixed
    """The truncations that the user has chosen."""
    window: Window | None
    """The half widths on which the approximation lives, unless they are left to the program."""

    @property
    def open_axes(self) -> tuple[int, ...]:
        """The unbounded axes, if their window is left to the program. Only along these may the search widen it."""
        return () if self.window else self.problem.unbounded

    @classmethod
    def outline(cls, entry: Entry) -> "Request":
        """Return the request without reading the entry's file. That is enough to plan the work, but not to search."""
        keys = ("name", "problem", "kind", "family", "peaks", "modes", "seed", "as_is", "stability", "radius")
        return cls(
            **{key: getattr(entry, key) for key in (*keys, "flow", "max_memory", "window")},
            start=None if entry.guess in GUESSES else entry.guess,
            route=entry.guess if entry.guess in GUESSES else None,
            method="spectral" if entry.is_spectral else entry.method,
            names_method=entry.method == "spectral",
            nu=entry.weight,
            fixed=entry.truncation,
        )

    @classmethod
    def of(cls, entry: Entry, coefficients: ArrayLike | None = None) -> "Request":
        """Return the request of an entry, with its file read. Given coefficients replace its guess and its file."""
        request, problem = cls.outline(entry), entry.problem
        if coefficients is not None:
            start: Start = Coefficients(_checked(coefficients, problem), None)
        elif entry.source:
            start = _read(entry)
        elif entry.as_is:
            raise InputError("as_is asks for a proof about given coefficients: give them with from")
        elif entry.modes and not entry.window:
            raise InputError("modes on an unbounded axis need the window that they are counted in")
        else:
            return request
        if problem.unbounded:
            request = replace(request, problem=_with_background_of(start, entry))
        own = window_of(start)
        if not (entry.window or own or (isinstance(start, Grid) and start.axes)):
            raise InputError(
                "coefficients on an unbounded axis need the window on which they are a cosine series: "
                "give its half widths with window"
            )
        if not (entry.as_is and own):
            return replace(request, start=start)
        window = entry.window or tuple(q.dual() if q.ratio else x for q, x in zip(problem.q, own))
        if isinstance(start, Coefficients) and not same_window(own, window):
            raise InputError(
                f"the coefficients in {entry.source} live on the window {', '.join(map(str, own))}, "
                "so they cannot be taken as they are on another: leave as_is out"
            )
        return replace(request, start=start, window=window)


def window_of(start: Start | None) -> Window | None:
    """Return the half widths of the box on which a start is a series, if it is one and says so.

    Coefficients mean nothing without their window, and the search makes its own at least as wide.
    """
    if isinstance(start, Series):
        return start.cell.window
    return start.window if isinstance(start, Coefficients) else None


def _with_background_of(start: Start, entry: Entry) -> Problem:
    """Return the entry's problem on an unbounded domain, with the far value of the start if it needs a background."""
    problem = entry.problem
    if isinstance(start, Series) and problem.lacks_background:
        corner = [np.array([length]) for length in start.lengths]
        values = [start.unknown(j).values(corner) for j in range(len(problem.unknowns))]
        start = Grid(for_the_user(np.array(values)))
    if isinstance(start, Grid):
        return with_far_value(problem, start, entry.background is not None)
    if problem.lacks_background:
        raise InputError(
            "0 does not solve the equation, and coefficients do not say what the wave tends to: give that with "
            "background. They are those of u less the background"
        )
    return problem


def _checked(given: ArrayLike, problem: Problem) -> Array:
    """Return the user's coefficients as an array of doubles. Raises InputError unless they fit the problem."""
    if isinstance(given, Certificate | Point):
        what = "a certificate" if isinstance(given, Certificate) else "a point of a curve"
        raise InputError(f"{what} is no array of coefficients: give it as source=")
    try:
        numbers = np.array(given, dtype=np.complex128)
    except (TypeError, ValueError):
        raise InputError("the coefficients are not an array of numbers") from None
    if numbers.imag.any():
        raise InputError("the coefficients have a non-zero imaginary part")
    a = numbers.real.copy()
    if a.ndim != problem.dimension + (len(problem.unknowns) > 1):
        a = a.squeeze()
    check_axes(a, problem, "the coefficients have")
    if not np.isfinite(a).all() or not a.any():
        raise InputError("the coefficients must be finite and not all zero: u = 0 is not a wave")
    return a


def _read(entry: Entry) -> Start:
    """Return what the entry names with `from`."""
    source, problem = entry.source, entry.problem
    if isinstance(source, Point) or is_saved_wave(source) or is_certificate(source):
        return _stored_wave(source, problem)
    found = read_start(source, entry.variable, problem, values=entry.guess == GRID)
    if isinstance(found, Coefficients):
        return replace(found, array=_checked(found.array, problem))
    if entry.as_is:
        raise InputError(f"{source} holds values of u on a grid, not coefficients: leave as_is out")
    return found


def _stored_wave(source: object, problem: Problem) -> Series:
    """Return the wave of a certificate or of a point of a curve. Of a branch, that nearest to the problem's value."""
    stored = loaded(source)
    origin = stored.problem
    if origin.dimension != problem.dimension:
        raise InputError(f"{source} has {origin.dimension} dimensions, but q has {problem.dimension}")
    if len(origin.unknowns) != len(problem.unknowns):
        raise InputError(
            f"{source} has the unknowns {', '.join(origin.unknowns)}, but the problem has "
            f"{', '.join(problem.unknowns)}: give a guess in its place"
        )
    if isinstance(stored, Point):
        return stored.series
    if not origin.is_branch:
        return Series.stored(stored)
    low, high = origin.values
    wanted = problem.parameters.get(origin.parameter, (low,))[0]
    return Series.stored(stored, min(max(wanted, low), high))
