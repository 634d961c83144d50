"""Save and load certificates. Loading checks the format, the limits and every hypothesis between the numbers."""

import json
from os import PathLike
from typing import Any, NoReturn

import numpy as np

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.claims import check_positions
from bridgewaves.certificate.coefficients import decode, encode, rescaled, split
from bridgewaves.certificate.fourier import FourierProof
from bridgewaves.certificate.limits import (
    MAX_FILE,
    MAX_MEMORY,
    MAX_VALUES,
    check_blocks,
    check_memory,
    within_time_limit,
)
from bridgewaves.certificate.problem_record import (
    problem_fields,
    problem_format,
    read_problem,
    scaling_fields,
)
from bridgewaves.certificate.proof import Proof
from bridgewaves.certificate.schema import FORMAT, PLAIN, Record
from bridgewaves.certificate.spectral import SpectralProof, SystemRecord
from bridgewaves.certificate.statement import statement
from bridgewaves.certificate.validation import validated
from bridgewaves.problem.exact import MAX_DIGITS, to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.cover import check_cover
from bridgewaves.proof.enclosures.boxes import shape_of
from bridgewaves.runtime.errors import InputError, NotProved, require
from bridgewaves.runtime.files import as_path, read_text, write_text

_METHODS: dict[str, type[Proof]] = {
    "aliasing": FourierProof,
    "series": FourierProof,
    "spectral": SpectralProof,
}


def dumps(certificate: Certificate) -> str:
    """Return the text of a certificate's file, in the lowest format that can say it."""
    problem, proof, radii, version = (
        certificate.problem,
        certificate.proof,
        certificate.radii,
        certificate.format,
    )
    values, truncation = rescaled(proof.parts[0].coefficients, problem.scales), proof.truncations[0]
    if problem.is_branch:
        values = np.concatenate([part.coefficients.ravel() for part in proof.parts])
        truncation = {"pieces": proof.truncations}
    properties = {
        name: claims.model_dump(mode="json", exclude_none=True)
        for name, claims in certificate.properties_by_unknown.items()
    }
    document = {
        "format": version,
        "name": certificate.name,
        "statement": certificate.statement,
        "problem": problem_fields(problem),
        **({"scaling": scaling} if (scaling := scaling_fields(problem)) else {}),
        "method": proof.method,
        **proof.fields(truncation),
        "radius": {"min": radii.r_min, "max": radii.r_max},
        "properties": properties if len(properties) > 1 else properties[problem.unknowns[0]],
        "provenance": dict(certificate.provenance),
        "coefficients": encode(values, may_pack=version > 1),
    }
    return json.dumps(document, indent=2, default=to_text, ensure_ascii=False) + "\n"


def save(certificate: Certificate, path: str | PathLike[str]) -> None:
    """Write a certificate to a JSON file, whole or not at all.

    Parameters
    ----------
    certificate : Certificate
        What `prove` or `load` has returned.
    path : str or path
        The file. An earlier one is replaced, and missing folders are made.

    Raises
    ------
    InputError
        If the file cannot be written, or would exceed the limit on its size.

    Examples
    --------
    >>> import bridgewaves as bw
    >>> wave = bw.prove(bw.Problem.of(c=1.3, q=[0.1]), family="one-peak")
    >>> bw.save(wave, "wave.json")
    >>> bw.load("wave.json").statement == wave.statement
    True
    """
    if not isinstance(certificate, Certificate):
        raise InputError("save takes a certificate, and then the name of a file")
    text = dumps(certificate)
    if len(text.encode()) > MAX_FILE:
        raise InputError(
            f"the certificate exceeds the limit of {MAX_FILE >> 20} MiB: ask for a larger radius"
        )
    write_text(as_path(path), text)


def _object_without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build a JSON object. With a key twice, a reader might see one value and the audit the other."""
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"duplicate key {key[:40]!r}")
        result[key] = value
    return result


def _short_integer(text: str) -> int:
    """Read a JSON integer, but none so long that converting it would be slow."""
    if len(text) > MAX_DIGITS:
        raise InputError(f"a number has {len(text)} digits; the limit is {MAX_DIGITS}")
    return int(text)


def _refuse_float(text: str) -> NoReturn:
    """Refuse a JSON decimal, NaN or infinity. Readers round a decimal in different ways, and a claim must be exact."""
    raise InputError(
        f'the bare number {text[:30]} is not allowed: a real number is finite text, such as "1.3"'
    )


def _parse(text: str) -> dict[str, Any]:
    """Read JSON within the limits, with exact numbers alone, and check that its format is known."""
    if sum(map(text.count, ",[{")) > MAX_VALUES:
        raise InputError(f"not a certificate: it has more than the limit of {MAX_VALUES} values")
    try:
        data = json.loads(
            text,
            object_pairs_hook=_object_without_duplicates,
            parse_int=_short_integer,
            parse_float=_refuse_float,
            parse_constant=_refuse_float,
        )
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON, perhaps cut off: {error}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    if not isinstance(data, dict) or type(data.get("format")) is not int:
        raise InputError("not a certificate: it has no format number")
    if not 1 <= data["format"] <= FORMAT:
        raise InputError(
            f"format {data['format']} is unknown: this version reads formats 1 to {FORMAT}; upgrade bridgewaves"
        )
    return data


def _read_parts(kind: type[Proof], record: Any, problem: Problem) -> list[Any]:
    """Read the one wave, or the pieces of a branch, which must cover its range."""
    values, pieces = decode(record.coefficients), getattr(record.truncation, "pieces", None)
    require(bool(pieces) == problem.is_branch, "that pieces and a range come together")
    check_blocks(t.jac for t in pieces or [record.truncation])
    if not pieces:
        values = rescaled(values, [1 / scale for scale in problem.scales])
        return [kind.read_part(record, record.truncation, problem, values)]
    chunks = split(values, [shape_of((*t.gal, t.sweep.degree)) for t in pieces])
    parts = [
        kind.read_part(record, t, problem.at(*t.c), chunk)
        for t, chunk in within_time_limit(zip(pieces, chunks))
    ]
    check_cover(problem, [part.problem for part in parts])
    return parts


def _schema(kind: type[Proof], data: dict[str, Any]) -> type[Record]:
    """Choose the schema of a file by its outline: that of a branch, of a system, or of one wave."""
    truncation, problem = data.get("truncation"), data.get("problem")
    if isinstance(truncation, dict) and "pieces" in truncation:
        return kind.records[1]
    unknowns = problem.get("unknowns") if isinstance(problem, dict) else None
    return SystemRecord if isinstance(unknowns, list) and len(unknowns) > 1 else kind.records[0]


def _check_format(record: Record, problem: Problem, proof: Proof) -> None:
    """Refuse a file that says more than its format can, since a reader of that format might misread it."""
    needed = max(proof.format, problem_format(problem))
    if record.problem.set is not None or record.coefficients.encoding != PLAIN:
        needed = max(needed, 2)
    if record.problem.unknowns or "scaling" in record.model_fields_set:
        needed = 4
    if record.format < needed:
        raise InputError(f"what this file says would need format {needed}, not {record.format}")


def _check_statement(record: Record, problem: Problem, proof: Proof) -> None:
    """Refuse unless the statement is the one that the other keys give, in the file's format."""
    stated = record.statement
    if record.format < 3:  # these quoted a doubtful product as it was typed
        stated = stated.replace(problem.equation, problem.starred, 1)
    if stated != statement(proof.theorem(problem), record.format):
        sources = "nu and the radius" if proof.nu else "the window, the radius and stability"
        raise NotProved(f"the statement is not the one that the problem, {sources} give")


def loads(text: str) -> Certificate:
    """Read the text of a certificate. Raises InputError if it is malformed, and NotProved if it contradicts itself."""
    data = _parse(text)
    if (method := data.get("method", "series")) not in tuple(_METHODS):
        raise InputError("method: it must be aliasing, series or spectral")
    kind = _METHODS[method]
    record = validated(_schema(kind, data), data)
    problem, properties = read_problem(record.problem, record.scaling), record.properties_in_order
    require(len(properties) == len(problem.unknowns), "that each unknown has its properties")
    require(any(claims.depends_on for claims in properties), "that properties.depends_on names some variable")
    for claims in properties:
        check_positions(claims, problem.symmetry)
    proof = kind.read(record, problem, _read_parts(kind, record, problem))
    _check_format(record, problem, proof)
    check_memory(proof.memory(), MAX_MEMORY, "no certificate may ask for more")
    _check_statement(record, problem, proof)
    return Certificate(record.name, problem, proof, properties[0], record.provenance, tuple(properties[1:]))


def load(path: str | PathLike[str]) -> Certificate:
    """Read a certificate. This does not recompute its bounds, so `audit` a file that you did not make.

    Parameters
    ----------
    path : str or path
        A certificate file of any released format.

    Returns
    -------
    Certificate

    Raises
    ------
    InputError
        If the file cannot be read, is malformed, or contradicts itself.

    Examples
    --------
    >>> import bridgewaves as bw
    >>> wave = bw.prove(bw.Problem.of(c=1.3, q=[0.1]), family="one-peak")
    >>> bw.save(wave, "wave.json")
    >>> bw.load("wave.json").problem
    <Problem suspension-bridge, c = 1.3, q = (0.1)>
    """
    text = read_text(as_path(path), MAX_FILE)
    try:
        return loads(text)
    except (InputError, NotProved) as error:
        raise InputError(f"{path} is not a valid certificate: {error}") from None
