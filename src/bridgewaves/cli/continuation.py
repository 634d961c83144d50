"""`bridgewaves continue`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from bridgewaves.cli.arguments import At, Speed, check_output, chosen
from bridgewaves.cli.terminal import progress
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import write_text

if TYPE_CHECKING:
    from bridgewaves.problem.problem import Problem


def _parameter(problem: "Problem", vary: str | None) -> str:
    """The parameter that is named; or else that of a branch, or c, or the only one."""
    from bridgewaves.problem.parameters import spelled

    names = list(problem.parameters)
    if not names:
        raise InputError(
            "the equation has no parameter to follow: write a name such as mu for one of its numbers, "
            "and prove the wave with --set mu=VALUE"
        )
    if vary is not None:
        if spelled(vary) not in names:
            raise InputError(f"the equation has no parameter {vary}: give --vary {' or '.join(names)}")
        return spelled(vary)
    if problem.parameter not in names and len(names) > 1:
        raise InputError(f"say which parameter to follow: give --vary {' or '.join(names)}")
    return problem.parameter if problem.parameter in names else names[0]


def continuation(
    certificate: Annotated[Path, Argument(help="The certificate of the wave to start from.")],
    to: Annotated[str, Option(help="The value of the parameter to head for.")],
    output: Annotated[
        Path, Option("--output", "-o", help="A CSV file: the parameter, the l1 norm, and u at the origin.")
    ],
    vary: Annotated[
        str | None, Option(metavar="NAME", help="The parameter to follow, if there are several.")
    ] = None,
    at: At = None,
    c: Speed = None,
    order: Annotated[int | None, Option(min=2, max=60, help="Replace exp by its Taylor polynomial.")] = None,
    steps: Annotated[int, Option(min=1, help="The most steps to take.")] = 200,
    plot: Annotated[Path | None, Option(help="Also draw the curve, in a .png or .pdf file.")] = None,
) -> None:
    """Follow a wave in a parameter, through folds. This is floating point, not a proof.

    A branch is left at the end that is nearer to --to, or from the value --at.

    \b
    Examples:
      bridgewaves continue wave.json --to 1.1 -o curve.csv
      bridgewaves continue pattern.json --vary mu --to 0.3 -o curve.csv --plot curve.png
    """
    from dataclasses import replace

    from bridgewaves.certificate.storage import load
    from bridgewaves.numerics.series import Series
    from bridgewaves.problem.exact import rational, to_text
    from bridgewaves.problem.parameters import check_named
    from bridgewaves.search.curves import trace

    check_output(output, certificate)
    if plot:
        from bridgewaves.report.canvas import figure_format

        figure_format(plot)
        check_output(plot, certificate, output)
    loaded = load(certificate)
    problem, goal = loaded.problem, rational(to)
    name, value = _parameter(problem, vary), chosen(at, c, loaded)
    if value is None and name == problem.parameter:
        value = to_text(min(problem.values, key=lambda end: (end == goal, abs(end - goal))))
    start = Series.stored(loaded, value)
    start = replace(start, cell=start.cell.along(name))
    # The goal must be a value that the parameter can take, though no wave need exist there.
    if name == "c":
        start.cell.at(goal)
    else:
        check_named(((name, (goal,)),))
    with progress():
        curve = trace(start, float(goal), unbounded=problem.unbounded, order=order, steps=steps)
    rows = [f"{point.value!r},{point.norm!r},{point.origin!r}\n" for point in curve.points]
    write_text(output, "".join([f"{name},norm,origin\n", *rows]))
    if plot:
        from bridgewaves.report.curves import curve_figure

        points, marks = ([(x.value, x.size) for x in each] for each in (curve.points, curve.folds))
        curve_figure(points, marks, name, f"From {problem}", plot)
    folds = ", ".join(f"{point.value:.{5 if problem.dimension == 1 else 4}g}" for point in curve.folds)
    print(f"wrote {output}, in floating point: {curve.ending}; folds near {name}: {folds or 'none'}")
