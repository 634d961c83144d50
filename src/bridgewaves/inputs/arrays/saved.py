"""The files of `continue --save`: a wave of a curve, in NumPy's .npz format, that names its own problem.

docs/using/data-files.md lists their variables. They hold floating-point numbers, and prove nothing.
"""

import json
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from bridgewaves.inputs.arrays.formats import opened, series_variables
from bridgewaves.inputs.arrays.grids import by_unknown, for_the_user
from bridgewaves.inputs.arrays.variables import TEXT, Variables, parsing
from bridgewaves.numerics.curve import Curve, Point
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import Frequency, to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symmetry import symmetry_words
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import protect_certificate, replacing, writable
from bridgewaves.runtime.progress import logger

_EVERY = 10
"""Of the points of a curve, one in so many is saved."""
_FILE_NAME = re.compile(r"(end|fold-\d+|step-\d+)\.npz")


def _described(point: Point) -> str:
    """Return the point's problem as JSON, under the keys of an entry, so that `--from` needs no other flag."""
    problem = point.regular_problem
    keys = {
        "equation": problem.equation,
        "unknowns": problem.unknowns,
        "set": {name: to_text(value) for name, (value,) in problem.parameters.items()},
        "L": problem.half_periods,
        "symmetry": symmetry_words(problem.symmetry),
        "background": [repr(float(x)) for x in problem.background] if problem.limit else None,
        "solve_for": problem.solve_for,
        "fold": point.fold,
    }
    return json.dumps({key: value for key, value in keys.items() if value})


def save_wave(point: Point, path: Path) -> None:
    """Write one wave, whole or not at all."""
    wave = point.wave
    arrays: dict[str, Any] = {"a": for_the_user(wave.components), "problem": _described(point)}
    arrays |= series_variables(wave.cell.window, symmetry_words(wave.symmetry))
    if point.fold and point.tangent is not None:
        arrays["kernel"] = for_the_user(point.tangent)
    with replacing(path) as scratch, scratch.open("wb") as file:
        np.savez(file, **arrays)


def _earlier_files(folder: Path) -> list[Path]:
    """Return the files in a folder that are named as `save_curve` names them."""
    return sorted(path for path in folder.glob("*.npz") if _FILE_NAME.fullmatch(path.name))


def check_folder(folder: Path, start: Path | None) -> None:
    """Refuse, before the work, a folder that cannot be written, or in which the file `start` could be replaced."""
    writable(folder / "end.npz")
    for path in _earlier_files(folder):
        protect_certificate(path)
        if start and start.exists() and path.exists() and path.samefile(start):
            raise InputError(f"the new waves could replace the input {start}: save them in another folder")


def save_curve(curve: Curve, folder: Path) -> None:
    """Write end.npz, fold-1.npz, fold-2.npz, … and step-10.npz, step-20.npz, …, and remove nothing."""
    files = {f"step-{k}.npz": curve.points[k] for k in range(_EVERY, len(curve.points), _EVERY)}
    files |= {f"fold-{k}.npz": fold for k, fold in enumerate(curve.folds, 1)} | {"end.npz": curve.end}
    for name, point in files.items():
        save_wave(point, folder / name)
    if left := [path.name for path in _earlier_files(folder) if path.name not in files]:
        logger.warning(f"warning: {folder} also holds files of an earlier curve: {', '.join(left)}")


def is_saved_wave(source: object) -> bool:
    """Whether this is the path of a .npz file with coefficients `a` and a text `problem` that is a JSON object.

    Such a file lends its problem to `--from`, as a certificate does. Any other gives only numbers.
    """
    if isinstance(source, Path) and source.suffix.lower() == ".npz" and source.is_file():
        with suppress(InputError), opened(source) as variables:  # a damaged file is reported when it is read
            header = variables.headers.get("problem")
            if header and header.kind == TEXT and not header.shape and "a" in variables.headers:
                return str(variables.load("problem")).startswith('{"equation"')
    return False


def load_wave(path: Path) -> Point:
    """Read a file of `save_wave`. Raises InputError if it is damaged."""
    with opened(path) as variables, parsing(path, "saved wave's"):
        try:
            return _point(variables)
        except InputError as error:
            raise InputError(f"the saved wave {path} cannot be used: {error}") from None


def _point(variables: Variables) -> Point:
    """Return the wave in the variables of a saved file, on its window, and at a fold with its tangent."""
    keys = json.loads(str(variables.load("problem")))
    solve_for, fold = keys.pop("solve_for", ()), keys.pop("fold", None)
    problem = Problem.of(**keys).solving(solve_for)
    window = [
        q.dual() if q.ratio else Frequency.parse(repr(variables.number(f"L{k}")), "a half width")
        for k, q in enumerate(problem.q, 1)
    ]
    a, *kernel = (
        by_unknown(variables.array(name), problem.dimension) for name in ["a", "kernel"][: 1 + bool(fold)]
    )
    fits = a.ndim == problem.dimension + 1 and len(a) == len(problem.unknowns) and not problem.is_branch
    if not (fits and all(each.any() and each.shape == a.shape for each in (a, *kernel))):
        raise InputError("its coefficients are 0, or do not fit its problem")
    cell = problem.on(window).along(fold) if fold else problem.on(window)
    return Point(Series(a, cell), problem.unbounded, kernel[0] if fold else None, fold)
