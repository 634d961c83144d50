"""`bridgewaves prove`."""

import os
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from bridgewaves.cli.terminal import progress
from bridgewaves.errors import InputError

if TYPE_CHECKING:
    from bridgewaves.inputs.entry import Entry

Numbers = list[str] | None


def _numbers(flag: str, meaning: str) -> Any:
    return Option(flag, metavar="X ...", help=meaning)


def _listed(file: Path, name: str | None) -> "Entry":
    from bridgewaves.inputs.entries import read_entries

    entries = read_entries(file)
    if name is None and len(entries) == 1:
        return next(iter(entries.values()))
    if name not in entries:
        choices = ", ".join(get_close_matches(name or "", entries, 5) or entries)
        raise InputError(
            f"{file} has no entry {name!r}: " * bool(name) + f"choose with --entry among {choices}"
        )
    return entries[name]


def _check_output(output: Path, inputs: list[Path | None]) -> None:
    """Refuse, before the work, an output that cannot be written or that would replace an input."""
    folder = next(parent for parent in output.absolute().parents if os.path.exists(parent))
    if os.path.isdir(output) or not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"cannot write {output}: give -o a file in a folder that you may write to")
    for path in inputs:
        if path and path.resolve() == output.resolve() and path.suffix.lower() != ".json":
            raise InputError(f"the output would replace the input {path}: give -o another name")


def prove(
    output: Annotated[Path, Option("--output", "-o", help="Where to write the certificate.")],
    file: Annotated[Path | None, Argument(help="A file of entries, such as theorems.yaml.")] = None,
    entry: Annotated[str | None, Option(help="The entry of FILE to prove.")] = None,
    c: Annotated[str | None, Option("--c", help="The speed.")] = None,
    c_range: Annotated[
        tuple[str, str] | None, Option(help="Prove a wave for every speed in this range.")
    ] = None,
    q: Annotated[Numbers, _numbers("--q", "The frequency of each axis, such as 0.05 or pi/40.")] = None,
    L: Annotated[Numbers, _numbers("--L", "The half period of each axis, pi/q.")] = None,
    family: Annotated[str | None, Option(help="one-peak, two-peak, ..., nine-peak, or one-two-peak.")] = None,
    peaks: Annotated[
        Numbers, _numbers("--peaks", "Positions of peaks on [0, L1], each with its mirror image.")
    ] = None,
    guess: Annotated[
        str | None, Option(help="The initial guess: envelope (the default), bump or flip.")
    ] = None,
    seed: Annotated[str | None, Option(help="The seed of the guess bump.")] = None,
    source: Annotated[
        Path | None, Option("--from", help="Start from these coefficients or this certificate.")
    ] = None,
    variable: Annotated[str | None, Option(help="The array to take from a file that holds several.")] = None,
    as_is: Annotated[
        bool, Option("--as-is", help="Prove the given coefficients without refining them.")
    ] = False,
    equation: Annotated[str | None, Option(help="Another equation, such as 'Laplacian u + sin(u)'.")] = None,
    mode: Annotated[list[str] | None, Option(metavar="N1,N2=A", help="A cosine term of the guess.")] = None,
    method: Annotated[str | None, Option(help="aliasing (the default) or series.")] = None,
    radius: Annotated[
        str | None, Option(help="The radius to reach, or fail. The default aims at 1e-9.")
    ] = None,
    max_memory: Annotated[str | None, Option(help="The most memory to use, such as 4GiB or 500MB.")] = None,
    name: Annotated[
        str | None, Option(help="The name in the certificate. The default is that of the output.")
    ] = None,
    nu: Annotated[Numbers, _numbers("--nu", "The weight of the norm.")] = None,
    nu_bar: Annotated[Numbers, _numbers("--nu-bar", "The rate of decay that is proved.")] = None,
    gal: Annotated[Numbers, _numbers("--gal", "The modes of the approximation.")] = None,
    jac: Annotated[Numbers, _numbers("--jac", "The box of the inverted block.")] = None,
    alias: Annotated[Numbers, _numbers("--alias", "The computed modes of the nonlinear term.")] = None,
    fft: Annotated[Numbers, _numbers("--fft", "Half the mesh points per period.")] = None,
    col: Annotated[Numbers, _numbers("--col", "The columns that are bounded one by one.")] = None,
    row: Annotated[Numbers, _numbers("--row", "The rows that are summed in those columns.")] = None,
    tail: Annotated[Numbers, _numbers("--tail", "The rows that are summed in the other columns.")] = None,
    cutoff: Annotated[str | None, Option(help="Invert only the modes whose symbol is at most this.")] = None,
    order: Annotated[str | None, Option(help="The order M of the series method.")] = None,
) -> None:
    """Find a wave, prove it, and write its certificate.

    \b
    Examples:
      bridgewaves prove --c 1.25 --L 40 30 --family one-peak -o wave.json
      bridgewaves prove --c 1.2 --L 40 30 --from wave.json -o slower.json
      bridgewaves prove --c-range 1.2 1.3 --q 0.1 0.1 --family one-peak -o branch.json
      bridgewaves prove theorems.yaml --entry two-peak-c1.4 -o fresh.json
    """
    from bridgewaves.api import prove_entry
    from bridgewaves.certificate.storage import save
    from bridgewaves.inputs.entry import Entry, Fixed
    from bridgewaves.problem.exact import to_text
    from bridgewaves.search.find import find

    flags = {key: value for key, value in locals().items() if value is not None and value is not False}
    fields = {key: value for key, value in flags.items() if key in Entry.model_fields}
    if mode:
        terms = (term.partition("=") for term in mode)
        fields["modes"] = [{"n": n.split(","), "amplitude": amplitude} for n, _, amplitude in terms]
    fixed = {key: value for key, value in flags.items() if key in Fixed.model_fields}
    if entry and not file:
        raise InputError(
            "--entry needs a file of entries, as in: bridgewaves prove theorems.yaml --entry NAME"
        )
    base = _listed(file, entry) if file else None
    chosen = (
        base.changed(fields, fixed)
        if base
        else Entry.of({"name": output.stem, **fields, "truncation": fixed})
    )
    _check_output(output, [file, chosen.source])
    with progress():
        certificate = prove_entry(chosen, find(chosen))
    save(certificate, output)
    bounds = ", ".join(f"{key} = {to_text(getattr(certificate.radii, key))}" for key in "YZW")
    print(f"proved: {certificate.problem}, radius {to_text(certificate.radius)} ({bounds}); wrote {output}")
