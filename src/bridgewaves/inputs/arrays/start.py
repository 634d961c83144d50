"""What a file gives a search to start from: its array, together with the axes or the window that place it."""

import os
import re
from dataclasses import dataclass
from math import prod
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
    """Coefficients of u less its background, and the half widths on which they live, if the file says.

    Those of a system have a last axis over the unknowns.
    """

    array: Array
    window: Window | None = None


def same_window(one: Window, other: Window) -> bool:
    """Whether two windows agree but for rounding, since a file may hold a half width as a double.

    Coefficients mean another function on another window, so a file's window is compared with the one in use.
    """
    return np.allclose(list(map(float, one)), list(map(float, other)), rtol=1e-12, atol=0)


def names_a_file(guess: object, folder: Path = Path()) -> bool:
    """Whether a guess is the name of a file, and not a formula: `--guess` takes both."""
    if not isinstance(guess, str):
        return isinstance(guess, Path)
    if guess.lower().endswith(SUFFIXES) or _SUFFIX.search(guess):
        return True
    # A file that happens to be called like a number, a coordinate or a named guess does not count.
    is_path = ("/" in guess or "." in guess) and bool(re.search("[A-Za-z]", guess))
    return is_path and "\0" not in guess and os.path.exists(folder / os.path.expanduser(guess))


def read_start(path: Path, variable: str | None, problem: Problem, *, values: bool) -> Grid | Coefficients:
    """Read a file, once, so that it may be a pipe. `variable` chooses among several arrays.

    The file holds values on a grid if `values` says so, or if it names the unknowns and their axes. Otherwise it holds
    coefficients.
    """
    with opened(path, problem.unknowns) as variables:
        if grid := _named_grid(variables, variable, problem, values):
            grid.check_shape(problem, f"the grid in {path}")
            return grid
        name = variables.choose(variable)
        array, window = variables.array(name), _window(variables, name, problem)
        if not values:
            _warn_of_values(variables, name, problem.dimension)
            _check_symmetry(variables, name, problem)
            if problem.dimension == len(problem.unknowns) == 1 and _is_table_of_points(array, 1):
                _check_columns(array, variables, problem)
            return Coefficients(array, window)
        _warn_of_axes(variables, name)
        grid = _unnamed_grid(array, window, variables, problem)
    grid.check_shape(problem, f"the grid in {path}")
    return grid


def _named_grid(variables: Variables, variable: str | None, problem: Problem, values: bool) -> Grid | None:
    """Return the values of the unknowns on the axes that the file names, or None if it has no such axes."""
    if len(problem.unknowns) == 1:
        name = _chosen(variables, variable, problem.unknowns[0], values)
        names = [name] if values or canonical(name) in ("u", canonical(problem.unknowns[0])) else []
    else:
        named = {canonical(name): name for name in variables.headers}
        names = [u if u in variables.headers else named.get(canonical(u), "") for u in problem.unknowns]
        if variable is None and any(names) and not all(names):
            missing = problem.unknowns[names.index("")]
            raise InputError(
                f"{variables.path} has no values of {missing}: give each unknown under its own name"
            )
        names = names if all(names) and variable is None else []
    if not names or not (axes := _axes(variables, names[0], problem.dimension)):
        return None
    return Grid.stacked([on_axes(variables, name, axes) for name in names])


def _chosen(variables: Variables, variable: str | None, unknown: str, values: bool) -> str:
    """Return the name of the array to read. No choice is needed for u beside its axes, or a guess's only array."""
    if variable is None:
        for name, header in variables.headers.items():
            axes = axes_of(variables, name) if header.kind == NUMBERS and header.squeezed else []
            if axes and canonical(name) == canonical(unknown if unknown in variables.headers else "u"):
                return name
            if axes and values and set(arrays_beside(variables, name)) == set(axes):
                return name
    return variables.choose(variable)


def _axes(variables: Variables, name: str, dimension: int) -> list[str]:
    """Return the axes that place an array. The name x1 always means one; x is so common that it must also fit."""
    axes = axes_of(variables, name)
    if axes and axes[0].endswith("1"):
        return axes
    return next((some for some in (axes, axes[:dimension]) if are_axes(variables, name, some)), [])


def _window(variables: Variables, name: str, problem: Problem) -> Window | None:
    """Return the half widths in a comment `# window: 80 56`, or in the numbers L1, L2, …, if the file has them.

    A periodic problem needs none, so there a window that cannot be read only earns a warning.

    Coefficients on an unbounded axis mean nothing without theirs. For a periodic problem L1 counts only beside an array
    called `a`, as `export` writes it.
    """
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
    """Refuse coefficients whose file names another symmetry than the problem's: they would mean another function."""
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


def _is_table_of_points(array: Array, dimension: int) -> bool:
    """Whether an array has a row for each point of a grid, with its coordinates first and some values after them.

    Such a table must not be taken for a matrix of values or of coefficients.
    """
    if array.ndim != 2 or not dimension < array.shape[1] < len(array):
        return False
    counts = [len(np.unique(x)) for x in array.T[:dimension]]
    return min(counts) > 1 and prod(counts) == len(array)


def _check_columns(table: Array, variables: Variables, problem: Problem) -> None:
    """Refuse a table that is not the coordinates and then the unknowns, and say how to name its columns."""
    names, width = [*"xyz"[: problem.dimension], *problem.unknowns], table.shape[1]
    if width < len(names):
        raise InputError(
            f"{variables.path} needs {len(names)} columns: one for each axis, and then {', '.join(problem.unknowns)}"
        )
    if width > len(names):
        example = " ".join(["x/20", *names[1:], *"-" * (width - len(names))])
        mend = (
            f"Name each in a line above them, such as '# columns: {example}'. There - skips a column, and x/20 "
            "says that the column holds x divided by 20"
            if variables.is_text
            else f"Save those as variables named {', '.join(names)}, in the units of the equation"
        )
        raise InputError(
            f"{variables.path} has {width} columns, but values on a grid take {len(names)}: {', '.join(names)}. {mend}"
        )


def _unnamed_grid(array: Array, window: Window | None, variables: Variables, problem: Problem) -> Grid:
    """Return the grid of an array without named axes: a table with a row for each point, or equally spaced values.

    Those span the window, if the file has one.
    """
    d, m = problem.dimension, len(problem.unknowns)
    is_narrow = array.ndim == 2 and 1 < array.shape[1] <= d + m < len(array)  # no grid of values is so narrow
    are_only_values = d == 1 and array.shape[1:] == (m,)
    are_points = (is_narrow or _is_table_of_points(array, d)) and not are_only_values
    if are_points:
        _check_columns(array, variables, problem)
    try:
        if are_points:
            return Grid.stacked([Grid.of_points(list(array.T[:d]), u) for u in array.T[d:]])
        grid = Grid.of(array)
    except InputError as error:
        raise InputError(f"{variables.path}: {error}") from None
    return Grid(grid.values, tuple(grid.points(list(map(float, window))))) if window else grid


def _warn_of_values(variables: Variables, name: str, dimension: int) -> None:
    """Warn that an array is taken for coefficients, if variables that fit it as axes lie beside it."""
    if name not in (UNNAMED, "a") and are_axes(variables, name, axes := axes_of(variables, name)[:dimension]):
        logger.warning(
            f"warning: {name} in {variables.path} is taken for cosine coefficients. "
            f"If it holds values along {', '.join(axes)}, give the file as the guess"
        )


def _warn_of_axes(variables: Variables, name: str) -> None:
    """Warn of a variable that may have been meant for an axis: by its name, or as a monotone vector that fits."""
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
