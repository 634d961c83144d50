"""`bridgewaves prove`."""

import os
import re
import signal
from difflib import get_close_matches
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Context, Option

from bridgewaves.cli.arguments import NUMBER, check_output
from bridgewaves.cli.terminal import STOPS, progress, say
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.runtime.files import printable

if TYPE_CHECKING:
    from bridgewaves.certificate.certificate import Certificate
    from bridgewaves.inputs.entries.entry import Entry

Numbers = list[str] | None


def _numbers(flag: str, meaning: str) -> Any:
    """Return an option that takes several numbers."""
    return Option(flag, metavar="X ...", help=meaning)


def _entry_in_file(file: Path, name: str | None) -> "Entry":
    """Return the entry of this name, or the file's only one."""
    from bridgewaves.inputs.entries.reading import read_entries

    if NUMBER.fullmatch(str(file)) and not os.path.exists(file):
        raise InputError(f"the number {file} is left over: --c takes one speed, and --c-range two")
    entries = read_entries(file, name)
    if name is None and len(entries) == 1:
        return next(iter(entries.values()))
    if name not in entries:
        choices = ", ".join(get_close_matches(name or "", entries, 5) or entries)
        missing = f"{file} has no entry {name!r}: " if name else ""
        raise InputError(f"{missing}choose with --entry among {choices}")
    return entries[name]


def _read_settings(words: list[str]) -> dict[str, list[str]]:
    """Read `mu=0.28`, the range `mu=0.2:0.3` or `mu=0.2..0.3`, and several of them between commas or spaces."""
    settings = {}
    for word in re.split(r"[,;\s]+(?=[^\W\d]\w*\s*=)", " ".join(words).strip()):
        name, _, value = map(str.strip, word.partition("="))
        if not name or not value:
            raise InputError(f"write --set mu=0.28, or --set mu=0.2:0.3 for a range, not {word!r}")
        if name in settings:
            raise InputError(f"{name} is set twice")
        settings[name] = re.split(r":|\.\.", value)
    return settings


def _entry_of_flags(flags: dict[str, Any], output: Path, file: Path | None, name: str | None) -> "Entry":
    """Return the entry that the flags state, or that of the file as they change it. A flag has the name of its key."""
    from bridgewaves.inputs.entries.entry import Entry
    from bridgewaves.inputs.entries.keys import Fixed

    fields = {key: value for key, value in flags.items() if value not in (None, False, (), [])}
    fixed = {key: fields.pop(key) for key in Fixed.model_fields if key in fields}
    if "modes" in fields:
        terms = (term.partition("=") for term in fields["modes"])
        fields["modes"] = [{"n": n.split(","), "amplitude": amplitude} for n, _, amplitude in terms]
    if "settings" in fields:
        fields["set"] = _read_settings(fields.pop("settings"))
    if file:
        return _entry_in_file(file, name).changed(fields, fixed)
    if name:
        raise InputError(
            "--entry needs a file of entries, as in: bridgewaves prove theorems.yaml --entry NAME"
        )
    return Entry.of({"name": output.stem or "wave", **fields, "truncation": fixed})


def _save_partial(part: "Certificate", output: Path) -> str:
    """Save the proved part of a range beside the output, in a new file. Return a sentence that says where.

    So a branch that fails or is interrupted keeps its work, and the part cannot be mistaken for the whole range.
    """
    from bridgewaves.certificate.storage import save

    marks = chain(["partial"], (f"partial-{k}" for k in count(2)))
    paths = (output.with_name(f"{output.stem}.{mark}{output.suffix}") for mark in marks)
    path = next(path for path in paths if not os.path.lexists(path))
    try:
        save(part, path)
    except InputError as error:
        return f"That part could not be saved: {error}"
    return f"That part is saved in {path}"


def prove(
    context: Context,
    output: Annotated[Path, Option("--output", "-o", help="Where to write the certificate.")],
    file: Annotated[Path | None, Argument(help="A file of entries, such as theorems.yaml.")] = None,
    entry: Annotated[str | None, Option(help="The entry of FILE to prove.")] = None,
    c: Annotated[str | None, Option("--c", help="The speed.")] = None,
    c_range: Annotated[
        tuple[str, str] | None, Option(help="Prove a wave for every speed in this range.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        Option("--set", metavar="NAME=X ...", help="A parameter of the equation; NAME=A:B proves a range."),
    ] = None,
    q: Annotated[Numbers, _numbers("--q", "The frequency of each axis, such as 0.05 or pi/40.")] = None,
    L: Annotated[
        Numbers, _numbers("--L", "The half period of each axis, pi/q; inf for an unbounded one.")
    ] = None,
    symmetry: Annotated[
        list[str] | None, Option(metavar="KIND ...", help="For each axis: even (the default), odd or none.")
    ] = None,
    family: Annotated[str | None, Option(help="one-peak, two-peak, ..., nine-peak, or one-two-peak.")] = None,
    peaks: Annotated[
        Numbers,
        _numbers(
            "--peaks",
            "Positions of peaks on [0, L1], each with its mirror image; without symmetry, all of them.",
        ),
    ] = None,
    guess: Annotated[
        str | None,
        Option(
            help="A formula such as '2*sech(r)', with ; between those of a system; a file of values on a grid; "
            "or envelope, bump or flip."
        ),
    ] = None,
    seed: Annotated[str | None, Option(help="The seed of the guess bump.")] = None,
    source: Annotated[
        Path | None,
        Option("--from", help="Start from these coefficients, or from this certificate and its problem."),
    ] = None,
    variable: Annotated[str | None, Option(help="The array to take from a file that holds several.")] = None,
    as_is: Annotated[
        bool, Option("--as-is", help="Prove the given coefficients without refining them.")
    ] = False,
    equation: Annotated[
        str | None,
        Option(
            help="Another equation, such as 'Laplacian u + sin(u)', or a system with ; between its equations."
        ),
    ] = None,
    unknowns: Annotated[
        list[str] | None,
        Option(
            metavar="NAME ...", help="The unknowns of a system, in the order of its equations. Default: u."
        ),
    ] = None,
    background: Annotated[
        Numbers, _numbers("--background", "Roughly, the limit of each unknown at infinity.")
    ] = None,
    solve_for: Annotated[
        list[str] | None,
        Option(
            metavar="NAME ...",
            help="Parameters that are unknown, such as a speed. Their values are the start.",
        ),
    ] = None,
    fold: Annotated[
        str | None, Option(metavar="NAME", help="Prove the fold in this parameter that is near the start.")
    ] = None,
    modes: Annotated[
        list[str] | None, Option("--mode", metavar="N1,N2=A", help="A cosine term of the guess.")
    ] = None,
    method: Annotated[
        str | None, Option(help="aliasing (the default on a torus), series or spectral.")
    ] = None,
    stability: Annotated[
        bool, Option("--stability", help="Also prove the Morse index, and a verdict on stability.")
    ] = False,
    flow: Annotated[
        str | None,
        Option(
            help="Decide stability for this evolution equation: beam, gradient, kdv or nls. The bridge is a beam."
        ),
    ] = None,
    window: Annotated[
        Numbers, _numbers("--window", "The half widths on which the approximation lives.")
    ] = None,
    radius: Annotated[
        str | None,
        Option(help="The radius to reach, or fail. The default aims at 1e-9, or 1e-6 with spectral."),
    ] = None,
    max_memory: Annotated[str | None, Option(help="The most memory to use, such as 4GiB or 500MB.")] = None,
    name: Annotated[
        str | None, Option(help="The name in the certificate. Default: the entry's, or the output's.")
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
      bridgewaves prove --c 1.3 --L inf inf --family one-peak --stability -o plane.json
      bridgewaves prove --c 1.3 --L inf --symmetry none --peaks -7 0 10.2 --stability -o train.json
      bridgewaves prove --c 1.2 --L 40 30 --from wave.json -o slower.json
      bridgewaves prove --c-range 1.2 1.3 --q 0.1 0.1 --family one-peak -o branch.json
      bridgewaves prove --equation "Laplacian u - mu u + u^3" --set mu=1 --L 12 12 --guess "2*sech(r)" -o spot.json
      bridgewaves prove --equation "u_xx - u + u^2" --L inf --guess "sech(x)" --flow kdv -o soliton.json
      bridgewaves prove --equation "u'' - u + u v; v'' - v + u^2" --unknowns u v --L inf \\
          --guess "1.5*sech(x/2)^2; 1.5*sech(x/2)^2" -o system.json
      bridgewaves prove theorems.yaml --entry NAME -o fresh.json
    """
    from bridgewaves import api
    from bridgewaves.certificate.storage import save
    from bridgewaves.inputs.entries.inheritance import is_certificate
    from bridgewaves.inputs.entries.request import Request
    from bridgewaves.problem.exact import to_text
    from bridgewaves.prover.branch import Incomplete, Interrupted
    from bridgewaves.report.words import solved_text

    flags = {key: value for key, value in context.params.items() if key not in ("output", "file", "entry")}
    chosen = _entry_of_flags(flags, output, file, entry)
    renewable = chosen.source and is_certificate(chosen.source)  # it may be proved again in place
    check_output(output, file, None if renewable else chosen.source, is_certificate=True)
    try:
        with progress([signal.SIGTERM] if chosen.problem.is_branch else STOPS):  # Ctrl-C keeps the pieces
            certificate = api.prove_request(Request.of(chosen))
    except Interrupted as stop:
        say(f"interrupted: {stop}. {_save_partial(stop.certificate, output)}")
        raise KeyboardInterrupt from None
    except Incomplete as failure:
        if not failure.certificate:
            raise
        raise NotProved(f"{str(failure).rstrip('.')}. {_save_partial(failure.certificate, output)}") from None
    save(certificate, output)
    bounds = ", ".join(f"{key} = {to_text(getattr(certificate.radii, key))}" for key in "YZW")
    result = f"{certificate.problem}, radius {to_text(certificate.radius)} ({bounds})"
    print(printable(f"proved: {result}; wrote {output}"))
    if solved := solved_text(certificate):
        print(f"fold at {solved}" if certificate.problem.fold else solved)
    if certificate.stability:
        print(certificate.stability)
