"""`bridgewaves export`."""

from math import prod
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from bridgewaves.cli.outputs import check_output
from bridgewaves.errors import InputError

_MOST_POINTS, _MOST_ON_AN_AXIS = 1 << 25, 100_000


def export(
    certificate: Annotated[Path, Argument(help="A certificate.")],
    output: Annotated[Path, Option("--output", "-o", help="A .mat, .npy, .npz, .csv, .tsv or .txt file.")],
    grid: Annotated[
        list[int] | None, Option(metavar="N ...", help="Write values on so many points of each period.")
    ] = None,
    c: Annotated[str | None, Option("--c", help="The speed, on a branch.")] = None,
    hdf5: Annotated[bool, Option("--hdf5", help="Write a .mat file of version 7.3.")] = False,
) -> None:
    """Write the coefficients of the approximation, or its values on a grid.

    \b
    Examples:
      bridgewaves export wave.json -o a.mat
      bridgewaves export wave.json -o u.csv --grid 200 100
      bridgewaves export certificates/branch-one-peak.json --c 1.2 -o a.npy
    """
    import numpy as np

    from bridgewaves.certificate.storage import load
    from bridgewaves.inputs.arrays import write_array
    from bridgewaves.search.continuation import half_periods, sample

    check_output(output, certificate)
    loaded = load(certificate)
    a, lengths = loaded.coefficients(c), half_periods(loaded.problem)
    if not grid:
        write_array(output, a, hdf5=hdf5)
    elif (
        len(grid) != a.ndim or not all(2 <= n <= _MOST_ON_AN_AXIS for n in grid) or prod(grid) > _MOST_POINTS
    ):
        raise InputError(
            f"--grid needs {a.ndim} numbers from 2 to {_MOST_ON_AN_AXIS}, and at most {_MOST_POINTS} points in all"
        )
    else:
        axes = [np.linspace(-length, length, n) for length, n in zip(lengths, grid)]
        write_array(output, sample(a, lengths, axes), name="u", axes=axes, hdf5=hdf5)
    print(f"wrote {output}")
