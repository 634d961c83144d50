"""`bridgewaves export`."""

from math import prod
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from bridgewaves.cli.arguments import At, Speed, check_output, chosen
from bridgewaves.runtime.errors import InputError

_MOST_POINTS, _MOST_ON_AN_AXIS = 1 << 25, 100_000
_BASES = {"even": "1, cos, cos 2", "odd": "0, sin, sin 2", "none": "1, sin, cos, sin 2, cos 2"}


def export(
    certificate: Annotated[Path, Argument(help="A certificate.")],
    output: Annotated[Path, Option("--output", "-o", help="A .mat, .npy, .npz, .csv, .tsv or .txt file.")],
    grid: Annotated[
        list[int] | None,
        Option(metavar="N ...", help="Write values on so many points of each period, or of the window."),
    ] = None,
    at: At = None,
    c: Speed = None,
    hdf5: Annotated[bool, Option("--hdf5", help="Write a .mat file of version 7.3.")] = False,
) -> None:
    """Write the coefficients of the approximation, or its values on a grid.

    With an unbounded axis the coefficients need their window, which every format but .npy holds too.

    \b
    Examples:
      bridgewaves export wave.json -o a.mat
      bridgewaves export wave.json -o u.csv --grid 200 100
      bridgewaves export branch.json --at 1.2 -o a.npy
    """
    import numpy as np

    from bridgewaves.certificate.storage import load
    from bridgewaves.inputs.arrays.formats import write_array
    from bridgewaves.numerics.series import Series
    from bridgewaves.problem.symmetry import symmetry_words

    check_output(output, certificate)
    loaded = load(certificate)
    at = chosen(at, c, loaded)
    u = Series.stored(loaded, at)
    a, d = u.coefficients, u.cell.dimension
    window = loaded.window(at) if loaded.problem.unbounded else ()
    words = [] if u.cell.is_even else symmetry_words(u.symmetry)
    if not grid:
        write_array(output, a, window=window, symmetry=words, hdf5=hdf5)
    elif len(grid) != d or not all(2 <= n <= _MOST_ON_AN_AXIS for n in grid) or prod(grid) > _MOST_POINTS:
        raise InputError(
            f"--grid needs {d} numbers from 2 to {_MOST_ON_AN_AXIS}, and at most {_MOST_POINTS} points in all"
        )
    else:
        axes = [np.linspace(-length, length, n) for length, n in zip(u.lengths, grid)]
        write_array(output, u.values(axes), name="u", axes=axes, hdf5=hdf5)
    lacking = ", which a .npy file cannot hold: note it" if output.suffix.lower() == ".npy" else ""
    print(f"wrote {output}" + (f", on the window {' '.join(map(str, window))}{lacking}" if window else ""))
    if words and not grid:
        orders = (f"along x{axis}, of {_BASES[word]} and so on" for axis, word in enumerate(words, 1))
        print(f"The coefficients are, {'; '.join(orders)}. Read them back with --symmetry {' '.join(words)}")
