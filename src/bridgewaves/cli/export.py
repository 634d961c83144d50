"""`bridgewaves export`."""

from math import prod
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from bridgewaves.cli.arguments import At, Speed, check_output, chosen
from bridgewaves.runtime.errors import InputError

if TYPE_CHECKING:
    from bridgewaves.certificate.certificate import Certificate

_MOST_VALUES, _MOST_ON_AN_AXIS = 1 << 25, 100_000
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
    They leave out a background, and the values include it. A system has a last axis over its unknowns.

    \b
    Examples:
      bridgewaves export wave.json -o a.mat
      bridgewaves export wave.json -o u.csv --grid 200 100
      bridgewaves export branch.json --at 1.2 -o a.npy
    """
    from bridgewaves.certificate.storage import load

    check_output(output, certificate)
    loaded = load(certificate)
    at = chosen(at, c, loaded)
    if grid:
        _write_values(loaded, at, grid, output, hdf5)
    else:
        _write_coefficients(loaded, at, output, hdf5)


def _announce(certificate: "Certificate", at: str | None, output: Path) -> None:
    """Say what was written, with the window if there is one.

    The window is named since the numbers mean nothing without it, and a .npy file does not hold it.
    """
    problem, is_bare = certificate.problem, output.suffix.lower() == ".npy"
    words = f"wrote {output}"
    if problem.unbounded:
        words += f", on the window {' '.join(map(str, certificate.window(at)))}"
        words += ", which a .npy file cannot hold: note it" if is_bare else ""
    print(words)


def _write_coefficients(certificate: "Certificate", at: str | None, output: Path, hdf5: bool) -> None:
    """Write the coefficients of ū less its background, and say how they are to be read."""
    from bridgewaves.inputs.arrays.formats import write_array
    from bridgewaves.problem.symmetry import symmetry_words

    problem = certificate.problem
    window = certificate.window(at) if problem.unbounded else ()
    words = [] if problem.is_even else symmetry_words(problem.symmetry)
    write_array(output, certificate.coefficients(at), window=window, symmetry=words, hdf5=hdf5)
    _announce(certificate, at, output)
    if words:
        orders = (f"along x{axis}, of {_BASES[word]} and so on" for axis, word in enumerate(words, 1))
        print(f"The coefficients are, {'; '.join(orders)}. Read them back with --symmetry {' '.join(words)}")
    if len(problem.unknowns) > 1:
        print(f"The last axis runs over the unknowns {', '.join(problem.unknowns)}.")
    if problem.background_box:
        background = " ".join(repr(float(x)) for x in problem.background)
        print(f"The series leaves out the background. Read it back with --background {background}")


def _write_values(
    certificate: "Certificate", at: str | None, grid: list[int], output: Path, hdf5: bool
) -> None:
    """Write the values of each unknown, background included, on so many points of each axis."""
    import numpy as np

    from bridgewaves.inputs.arrays.formats import write_array
    from bridgewaves.numerics.series import Series

    problem, u = certificate.problem, Series.stored(certificate, at).in_users_units()
    d, most = problem.dimension, _MOST_VALUES // len(problem.unknowns)
    if len(grid) != d or not all(2 <= n <= _MOST_ON_AN_AXIS for n in grid) or prod(grid) > most:
        raise InputError(
            f"--grid needs {d} numbers from 2 to {_MOST_ON_AN_AXIS}, and at most {most} points in all"
        )
    axes = [np.linspace(-length, length, n) for length, n in zip(u.lengths, grid)]
    values = [
        float(problem.background[j]) + u.component(j).values(axes) for j in range(len(problem.unknowns))
    ]
    array = np.stack(values, -1) if len(values) > 1 else values[0]
    write_array(output, array, axes=axes, unknowns=problem.unknowns, hdf5=hdf5)
    _announce(certificate, at, output)
