"""`bridgewaves continue`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from bridgewaves.cli.arguments import At, Speed, check_output, chosen
from bridgewaves.cli.terminal import progress
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import write_text

if TYPE_CHECKING:
    from bridgewaves.numerics.curve import Curve, Point


def _row(point: "Point") -> dict[str, float]:
    """Return the columns of a point: the parameter, the norm, the unknowns at 0, and any parameters solved for."""
    cell = point.wave.cell
    names = [f"origin_{name}" for name in cell.unknowns] if len(cell.unknowns) > 1 else ["origin"]
    solved = {*cell.solve_for, point.fold} - {cell.parameter}
    return {
        cell.parameter: point.value,
        "norm": point.norm,
        **{name: point.wave.unknown(j).origin for j, name in enumerate(names)},
        **{name: float(value) for name, (value,) in cell.parameters.items() if name in solved},
    }


def _table(curve: "Curve") -> str:
    """Return the curve as CSV, with a header."""
    rows = list(map(_row, curve.points))
    lines = [rows[0].keys(), *(map(repr, row.values()) for row in rows)]
    return "".join(",".join(line) + "\n" for line in lines)


def continuation(
    certificate: Annotated[
        Path, Argument(help="The wave to start from: a certificate, or a file of --save.")
    ],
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
    save: Annotated[
        Path | None,
        Option(
            metavar="FOLDER",
            help="Also write the last wave, each fold and every tenth step, for prove --from.",
        ),
    ] = None,
    plot: Annotated[Path | None, Option(help="Also draw the curve, in a .png or .pdf file.")] = None,
    proved: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="A certificate of a fold, to mark in the plot. May be repeated."),
    ] = None,
) -> None:
    """Follow a wave in a parameter, through folds. This is floating point, not a proof.

    A branch is left at the end that is nearer to --to, or from the value --at.

    \b
    Examples:
      bridgewaves continue wave.json --to 1.1 -o curve.csv
      bridgewaves continue pattern.json --vary mu --to 0.3 -o curve.csv --plot curve.png --save waves
      bridgewaves prove --from waves/fold-1.npz -o fold.json
    """
    from bridgewaves.api import follow
    from bridgewaves.certificate.certificate import Certificate
    from bridgewaves.certificate.storage import load
    from bridgewaves.inputs.arrays.saved import check_folder
    from bridgewaves.inputs.origin import loaded

    check_output(output, certificate)
    if plot:
        from bridgewaves.report.canvas import figure_format

        figure_format(plot)
        check_output(plot, certificate, output)
    elif proved:
        raise InputError("--proved marks folds in a figure: give --plot FILE too")
    if save:
        check_folder(save, certificate)
    start, folds = loaded(certificate), list(map(load, proved or ()))
    at = chosen(at, c, *([start] if isinstance(start, Certificate) else []))
    with progress():
        curve = follow(start, to=to, vary=vary, steps=steps, at=at, order=order, save=save)
    write_text(output, _table(curve))
    digits = 5 if curve.end.wave.cell.dimension == 1 else 4
    values = ", ".join(f"{point.value:.{digits}g}" for point in curve.folds)
    written = f"{output} and the waves in {save}" if save else output
    print(
        f"wrote {written}, in floating point: {curve.ending}; folds near {curve.parameter}: {values or 'none'}"
    )
    if plot:
        from bridgewaves.report.curves import curve_figure

        curve_figure(curve, folds, plot)
