"""What a file gives a search to start from: its array, together with the axes or the window that place it."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.inputs.arrays.axes import are_axes, arrays_beside, axes_of, canonical, on_axes
from bridgewaves.inputs.arrays.formats import PARITIES, SUFFIXES, opened
from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.inputs.arrays.variables import NUMBERS, UNNAMED, Variables
from bridgewaves.problem.exact import Frequency
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symmetry import symmetry_words
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger

Window = tuple[Frequency, ...]
_SUFFIX = re.compile(r"[a-z_]\d*\.\w+$|\.(?:json|h5|hdf5|jld2?|gz|bz2|xz|zip|out)$", re.I)
"""Ends `fort.10` and `run-1.3.gz`, but no formula, in which a point belongs to a number."""


@dataclass(frozen=True, eq=False)
class Coefficients:
    """Cosine coefficients in the file's own shape, and the half widths on which they live, if the file says."""

    array: Array
    window: Window | None = None


def same_window(one: Window, other: Window) -> bool:
    """Whether two windows agree but for rounding, since a file may hold a half width as a double."""
    return np.allclose(list(map(float, one)), list(map(float, other)), rtol=1e-12, atol=0)


def names_a_file(guess: object, folder: Path = Path()) -> bool:
    """Whether a guess is the name of a file, and not a formula."""
    if not isinstance(guess, str):
        return isinstance(guess, Path)
    if guess.lower().endswith(SUFFIXES) or _SUFFIX.search(guess):
        return True
    # A file that happens to be called like a number, a coordinate or a named guess does not count.
    is_path = ("/" in guess or "." in guess) and bool(re.search("[A-Za-z]", guess))
    return is_path and "\0" not in guess and os.path.exists(folder / os.path.expanduser(guess))


def read_start(path: Path, variable: str | None, problem: Problem, *, values: bool) -> Grid | Coefficients:
    """Read a file, once. It holds values if `values` says so, or if it names u and its axes; else coefficients."""
    with opened(path) as variables:
        name = _chosen(variables, variable, values)
        axes = _axes(variables, name, problem.dimension) if values or canonical(name) == "u" else []
        if axes:
            grid = on_axes(variables, name, axes)
        else:
            array, window = variables.array(name), _window(variables, name, problem)
            if not values:
                _warn_of_values(variables, name, problem.dimension)
                _check_symmetry(variables, name, problem)
                return Coefficients(array, window)
            _warn_of_axes(variables, name)
            grid = _without_names(array, window, problem.dimension, path)
    if grid.values.ndim != problem.dimension:
        raise InputError(
            f"the grid in {path} has {grid.values.ndim} axes, but the domain has {problem.dimension}"
        )
    return grid


def _chosen(variables: Variables, variable: str | None, values: bool) -> str:
    """Beside its axes, u needs no choice; nor, as a guess, does any single array."""
    if variable is None:
        for name, header in variables.headers.items():
            axes = axes_of(variables, name) if header.kind == NUMBERS and header.squeezed else []
            if axes and canonical(name) == "u":
                return name
            if axes and values and set(arrays_beside(variables, name)) == set(axes):
                return name
    return variables.choose(variable)


def _axes(variables: Variables, name: str, dimension: int) -> list[str]:
    """The axes that place an array. The name x1 always means one; x is common enough to do so only if it fits."""
    axes = axes_of(variables, name)
    if axes and axes[0].endswith("1"):
        return axes
    return next((some for some in (axes, axes[:dimension]) if are_axes(variables, name, some)), [])


def _window(variables: Variables, name: str, problem: Problem) -> Window | None:
    """The half widths in a comment `# window: 80 56`, or in the numbers L1, L2, …. A periodic problem needs none."""
    group = name[: name.rfind("/") + 1]
    is_meant = problem.unbounded or name == "a"  # as `export` calls it; elsewhere L1 may be anything
    numbers = [variables.number(f"{group}L{k}") or variables.number(f"L{k}") for k in (1, 2, 3) if is_meant]
    words = [repr(x) for x in numbers if x is not None] or re.findall(r"[^\s;]+", variables.window or "")
    try:
        if words and len(words) != problem.dimension:
            raise InputError(f"it has {len(words)} axes, but the domain has {problem.dimension}")
        return tuple(Frequency.parse(word.rstrip(","), "a half width") for word in words) or None
    except InputError as error:
        if problem.unbounded:
            raise InputError(f"the window in {variables.path}: {error}") from None
        logger.warning(f"warning: the window in {variables.path} is ignored: {error}")
        return None


def _check_symmetry(variables: Variables, name: str, problem: Problem) -> None:
    """Coefficients mean another function under another symmetry. Refuse that, if the file names theirs."""
    named = {number: word for word, number in PARITIES.items()}
    numbers = [variables.number(f"parity{k}") for k in (1, 2, 3) if name == "a"]  # as `export` calls it
    words = [named.get(x, "") for x in numbers if x is not None]
    words = words or re.findall(r"[^\s,;]+", (variables.symmetry or "").lower())
    is_symmetry = len(words) == problem.dimension and set(words) <= PARITIES.keys()
    if is_symmetry and words != (wanted := symmetry_words(problem.symmetry)):
        raise InputError(
            f"{variables.path} holds the coefficients of a wave with the symmetry {' '.join(words)}, "
            f"not {' '.join(wanted)}: give that symmetry. To change it, start from the wave's certificate"
        )


def _without_names(array: Array, window: Window | None, dimension: int, path: Path) -> Grid:
    """A row for each point; or else equally spaced values, which span the window if there is one."""
    are_points = array.ndim == 2 and 1 < array.shape[1] <= dimension + 1 < len(array)  # no grid is so narrow
    if are_points and array.shape[1] <= dimension:
        raise InputError(f"{path} needs {dimension + 1} columns: one for each axis, and then u")
    try:
        if are_points:
            return Grid.of_points(list(array.T[:-1]), array[:, -1])
        grid = Grid.of(array)
        if not window or grid.values.ndim != dimension:
            return grid
        axes = [np.linspace(-float(x), float(x), n) for x, n in zip(window, grid.values.shape)]
        return Grid.of(array, axes)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _warn_of_values(variables: Variables, name: str, dimension: int) -> None:
    if name not in (UNNAMED, "a") and are_axes(variables, name, axes := axes_of(variables, name)[:dimension]):
        logger.warning(
            f"warning: {name} in {variables.path} is taken for cosine coefficients. "
            f"If it holds values along {', '.join(axes)}, give the file as the guess"
        )


def _warn_of_axes(variables: Variables, name: str) -> None:
    """Name what may have been meant for an axis: by its name, or as a monotone vector of the right length."""
    lengths = [(size,) for size in variables.headers[name].squeezed]
    for other in arrays_beside(variables, name):
        if other not in axes_of(variables, name):
            if variables.headers[other].squeezed not in lengths:
                continue
            steps = np.diff(np.ravel(variables.load(other)).real.astype(float))
            if not ((steps > 0).all() or (steps < 0).all()):
                continue
        logger.warning(
            f"warning: {other} in {variables.path} is not taken for an axis of {name}, whose values are spread evenly "
            "over the whole period. An axis is called x1, x2, x3 or x, y, z, and has a point for each value"
        )
        return
