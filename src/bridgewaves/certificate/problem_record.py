"""Write and read the keys `problem` and `scaling` of a file.

What has its default is left out, so that a problem that an earlier format can hold is written as that format has it.
"""

from typing import Any

from bridgewaves.certificate.schema import ProblemRecord, ScalingRecord
from bridgewaves.problem.parameters import direction_name
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symmetry import symmetry_words
from bridgewaves.runtime.errors import InputError, require


def _without_empty(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value}


def problem_fields(problem: Problem) -> dict[str, Any]:
    """Return the key `problem`. What has its default is left out."""
    fields = {
        "equation": problem.equation,
        "unknowns": None if problem.unknowns == ("u",) else problem.unknowns,
        "c": problem.speeds[0] if len(problem.speeds) == 1 else problem.speeds,
        "set": problem.settings,
        "q": list(map(str, problem.q)),
        "symmetry": None if problem.is_even else symmetry_words(problem.symmetry),
        "background": problem.background_box,
        "solve_for": problem.solve_for,
        "fold": problem.fold,
        "directions": problem.directions,
    }
    return _without_empty(fields)


def scaling_fields(problem: Problem) -> dict[str, Any]:
    """Return the key `scaling`, which is empty if every scale is 1 and no shift was chosen."""
    scales = {
        "unknowns": problem.scales,
        "parameters": problem.parameter_scales,
        "equations": problem.equation_scales,
    }
    return _without_empty({key: x for key, x in scales.items() if set(x) != {1}} | {"shift": problem.shift})


def problem_format(problem: Problem) -> int:
    """Return the lowest format whose keys and grammar can hold a problem. Its proof may need a later one."""
    if (
        not (problem.is_elementary and problem.is_self_adjoint)
        or problem.background_box
        or scaling_fields(problem)
    ):
        return 4
    return 2 if problem.settings else 1


def read_problem(record: ProblemRecord, scaling: ScalingRecord) -> Problem:
    """Build the problem of a file, with its scales. This proves that the stated box isolates the background."""
    problem = Problem.of(
        equation=record.equation,
        unknowns=record.unknowns,
        c=record.c,
        set=record.set,
        q=record.q,
        symmetry=record.symmetry or ["even"] * len(record.q),
        background=record.background,
    )
    if problem.is_even and record.symmetry:
        raise InputError("problem.symmetry: it is left out if every axis is even")
    require(
        problem.unknowns == (record.unknowns or ("u",)),
        "that each item of problem.unknowns is one plain name",
    )
    if record.solve_for or record.fold:
        problem = problem.solving(record.solve_for, record.fold)
    require(
        len(record.directions) == len(problem.directions),
        "that a fold has one direction for each name in solve_for, and no other problem has any",
    )
    if record.directions:
        problem = problem.with_values(dict(zip(map(direction_name, record.solve_for), record.directions)))
    if scaling != ScalingRecord():
        problem = problem.normalized(
            scales=scaling.unknowns,
            equation_scales=scaling.equations,
            parameter_scales=scaling.parameters,
            shift=scaling.shift,
        )
    require(problem.background_box == record.background, "that problem.background is left out if it is 0")
    problem.check_conditions()
    # With a larger scale, the radius would not bound the error of that unknown.
    require(max(problem.scales[: len(problem.unknowns)]) == 1, "that the largest scale of an unknown is 1")
    return problem
