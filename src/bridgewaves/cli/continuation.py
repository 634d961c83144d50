"""`bridgewaves continue`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from bridgewaves.cli.outputs import check_output
from bridgewaves.cli.terminal import progress
from bridgewaves.errors import InputError
from bridgewaves.files import write_text


def continuation(
    certificate: Annotated[Path, Argument(help="The certificate of the wave to start from.")],
    to: Annotated[str, Option(help="The speed to head for.")],
    output: Annotated[
        Path, Option("--output", "-o", help="A CSV file: c, the l1 norm, and u at the origin.")
    ],
    order: Annotated[int | None, Option(min=2, max=60, help="Replace exp by its Taylor polynomial.")] = None,
    steps: Annotated[int, Option(min=1, help="The most steps to take.")] = 200,
) -> None:
    """Follow a wave in c, through folds. This is floating point, not a proof.

    \b
    Example:
      bridgewaves continue certificates/two-peak-c1.4.json --to 1.2 --order 15 -o curve.csv
    """
    from bridgewaves.certificate.storage import load
    from bridgewaves.problem.exact import rational
    from bridgewaves.search.arclength import trace

    check_output(output, certificate)
    loaded = load(certificate)
    if len(loaded.problem.speeds) != 1:
        raise InputError(f"{certificate} is not about one wave at one speed")
    (goal,) = loaded.problem.at(rational(to)).speeds
    with progress():
        curve = trace(loaded.problem, loaded.coefficients(), float(goal), order=order, steps=steps)
    rows = [f"{point.c!r},{point.norm!r},{point.origin!r}\n" for point in curve.points]
    write_text(output, "".join(["c,norm,origin\n", *rows]))
    folds = ", ".join(f"{c:.4f}" for c in curve.folds) or "none"
    print(f"wrote {output}, in floating point: {curve.ending}; folds near c: {folds}")
