"""Work out where `continue` and `follow` begin: which stored wave, and in which of its parameters."""

from dataclasses import replace
from fractions import Fraction

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.storage import load
from bridgewaves.inputs.arrays.saved import is_saved_wave, load_wave
from bridgewaves.numerics.curve import Point
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import to_text
from bridgewaves.problem.names import spelled
from bridgewaves.problem.parameters import check_values
from bridgewaves.problem.problem import Number, Problem
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import as_path


def loaded(source: object) -> Certificate | Point:
    """Return a certificate or a point of a curve as it is, or read one from its file."""
    if isinstance(source, Certificate | Point):
        return source
    return load_wave(path) if is_saved_wave(path := as_path(source)) else load(path)


def _parameter(problem: Problem, vary: str | None, fold: str | None) -> str:
    """Return the parameter that is named; or else that of a fold or a branch, or c, or the only one."""
    names = [name for name in problem.parameters if name not in problem.solve_for]
    choices = f"give --vary {' or '.join(names)}"
    if not names:
        raise InputError(
            f"the equation has no parameter to follow{' but those solved for' if problem.solve_for else ''}: "
            "write a name such as mu for one of its numbers, and prove the wave with --set mu=VALUE"
        )
    if vary is not None:
        if (name := spelled(str(vary))) in problem.solve_for:
            raise InputError(f"{vary} is solved for, so it follows the other parameters: {choices}")
        if name not in names:
            raise InputError(f"the equation has no parameter {vary}: {choices}")
        return name
    if (default := fold or problem.parameter) in names:
        return default
    if len(names) > 1:
        raise InputError(f"say which parameter to follow: {choices}")
    return names[0]


def first_point(source: Certificate | Point, goal: Fraction, vary: str | None, at: Number | None) -> Point:
    """Return the wave from which to head for the goal, on a cell that names the parameter to follow.

    A branch is left `at` a value, or else at the end that is nearer to the goal. Raises InputError if the parameter
    cannot take that goal, though no wave need exist there.
    """
    if isinstance(source, Point):
        if at is not None:
            raise InputError("a value to start at is for a branch, and this is one wave: leave it out")
        point, name = source, _parameter(source.regular_problem, vary, source.fold)
    else:
        problem = source.problem
        name = _parameter(problem, vary, problem.fold)
        if at is None and name == problem.parameter and problem.is_branch:
            at = to_text(min(problem.values, key=lambda end: (end == goal, abs(end - goal))))
        point = Point.of(Series.stored(source, at), problem.unbounded)
    check_values(name, (goal,))
    return replace(point, wave=replace(point.wave, cell=point.wave.cell.along(name)))
