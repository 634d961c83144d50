"""A request: an entry with its defaults filled in and its files read. The search and the prover only read it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.storage import load
from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.inputs.arrays.start import Coefficients, Window, read_start, same_window
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.inheritance import is_certificate
from bridgewaves.inputs.entries.keys import GRID, GUESSES, Fixed, Mode
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError

Start = Series | Coefficients | Grid | Callable[..., Any] | str
"""A wave that solves the problem of its cell, other coefficients, values on a grid, a function, or a formula."""


@dataclass(frozen=True, eq=False)
class Request:
    """The fields are an entry's keys. `route` is the built-in guess, which serves if there are no start or modes."""

    name: str
    problem: Problem
    kind: str
    family: str | None
    peaks: tuple[Fraction, ...] | None
    modes: tuple[Mode, ...] | None
    start: Start | None
    route: str | None
    seed: int
    as_is: bool
    method: str
    names_method: bool
    stability: bool
    flow: str | None
    radius: Fraction | None
    max_memory: int | None
    nu: tuple[Fraction, ...]
    fixed: Fixed
    window: Window | None

    @property
    def open_axes(self) -> tuple[int, ...]:
        """The unbounded axes, if their window is left to the program."""
        return () if self.window else self.problem.unbounded

    @classmethod
    def outline(cls, entry: Entry) -> "Request":
        """All but the content of the entry's file, which is enough to plan the work."""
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
        """Resolve an entry. Given coefficients replace its guess and its file."""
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
    """The half widths of the box on which a start is a series, if it says."""
    if isinstance(start, Series):
        return start.cell.window
    return start.window if isinstance(start, Coefficients) else None


def _checked(given: ArrayLike, problem: Problem) -> Array:
    """Accept the user's coefficients as an array of the problem's dimension."""
    if isinstance(given, Certificate):
        raise InputError("a certificate is no array of coefficients: give it as source=")
    try:
        numbers = np.array(given, dtype=np.complex128)
    except (TypeError, ValueError):
        raise InputError("the coefficients are not an array of numbers") from None
    if numbers.imag.any():
        raise InputError("the coefficients have a non-zero imaginary part")
    a = numbers.real.copy()
    if a.ndim != problem.dimension:
        a = a.squeeze()
    if a.ndim != problem.dimension:
        raise InputError(f"the coefficients have {a.ndim} axes, but the domain has {problem.dimension}")
    if not np.isfinite(a).all() or not a.any():
        raise InputError("the coefficients must be finite and not all zero: u = 0 is not a wave")
    return a


def _read(entry: Entry) -> Start:
    """What the entry names with `from`. Of a branch, that is the wave nearest to the entry's lowest value."""
    path, problem = entry.source, entry.problem
    if not is_certificate(path):
        found = read_start(path, entry.variable, problem, values=entry.guess == GRID)
        if isinstance(found, Coefficients):
            return replace(found, array=_checked(found.array, problem))
        if entry.as_is:
            raise InputError(f"{path} holds values of u on a grid, not coefficients: leave as_is out")
        return found
    certificate = path if isinstance(path, Certificate) else load(path)
    origin = certificate.problem
    if origin.dimension != problem.dimension:
        raise InputError(f"{path} has {origin.dimension} dimensions, but q has {problem.dimension}")
    if not origin.is_branch:
        return Series.stored(certificate)
    low, high = origin.values
    wanted = problem.parameters.get(origin.parameter, (low,))[0]
    return Series.stored(certificate, min(max(wanted, low), high))
