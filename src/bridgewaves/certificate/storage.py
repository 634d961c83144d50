"""Save and load certificates. Loading checks the format, the limits and every hypothesis between the numbers."""

import json
from os import PathLike
from typing import Any, NoReturn

import numpy as np

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.claims import check_positions
from bridgewaves.certificate.coefficients import decode, encode, split
from bridgewaves.certificate.fourier import FourierProof
from bridgewaves.certificate.limits import (
    MAX_FILE,
    MAX_MEMORY,
    MAX_VALUES,
    check_blocks,
    check_memory,
    within_time_limit,
)
from bridgewaves.certificate.proof import Proof
from bridgewaves.certificate.schema import FORMAT, PLAIN
from bridgewaves.certificate.spectral import SpectralProof
from bridgewaves.certificate.statement import statement
from bridgewaves.certificate.validation import validated
from bridgewaves.problem.exact import MAX_DIGITS, to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symmetry import symmetry_words
from bridgewaves.proof.cover import check_cover
from bridgewaves.proof.enclosures.boxes import shape_of
from bridgewaves.runtime.errors import InputError, NotProved, require
from bridgewaves.runtime.files import as_path, read_text, write_text

_METHODS: dict[str, type[Proof]] = {
    "aliasing": FourierProof,
    "series": FourierProof,
    "spectral": SpectralProof,
}


def _problem_fields(problem: Problem) -> dict[str, Any]:
    """Return the key `problem` of a file."""
    c = problem.speeds[0] if len(problem.speeds) == 1 else problem.speeds
    speed = {"c": c} if problem.speeds else {}
    settings = {"set": problem.settings} if problem.settings else {}
    symmetry = {} if problem.is_even else {"symmetry": symmetry_words(problem.symmetry)}
    return {"equation": problem.equation, **speed, **settings, "q": list(map(str, problem.q)), **symmetry}


def dumps(certificate: Certificate) -> str:
    """Return the text of a certificate's file, in the lowest format that can say it."""
    problem, proof, radii = certificate.problem, certificate.proof, certificate.radii
    values, truncation = proof.parts[0].coefficients, proof.truncations[0]
    if problem.is_branch:
        values = np.concatenate([part.coefficients.ravel() for part in proof.parts])
        truncation = {"pieces": proof.truncations}
    version = max(proof.format, 2 if problem.settings else 1, 1 if problem.wording == problem.equation else 3)
    document = {
        "format": version,
        "name": certificate.name,
        "statement": certificate.statement,
        "problem": _problem_fields(problem),
        "method": proof.method,
        **proof.fields(truncation),
        "radius": {"min": radii.r_min, "max": radii.r_max},
        "properties": certificate.properties.model_dump(mode="json", exclude_none=True),
        "provenance": dict(certificate.provenance),
        "coefficients": encode(values, may_pack=version > 1),
    }
    return json.dumps(document, indent=2, default=to_text, ensure_ascii=False) + "\n"


def save(certificate: Certificate, path: str | PathLike[str]) -> None:
    """Write a certificate atomically."""
    if not isinstance(certificate, Certificate):
        raise InputError("save takes a certificate, and then the name of a file")
    text = dumps(certificate)
    if len(text.encode()) > MAX_FILE:
        raise InputError(
            f"the certificate exceeds the limit of {MAX_FILE >> 20} MiB: ask for a larger radius"
        )
    write_text(as_path(path), text)


def _object_without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"duplicate key {key[:40]!r}")
        result[key] = value
    return result


def _short_integer(text: str) -> int:
    if len(text) > MAX_DIGITS:
        raise InputError(f"a number has {len(text)} digits; the limit is {MAX_DIGITS}")
    return int(text)


def _refuse_float(text: str) -> NoReturn:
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
        return [kind.read_part(record, record.truncation, problem, values)]
    chunks = split(values, [shape_of((*t.gal, t.sweep.degree)) for t in pieces])
    parts = [
        kind.read_part(record, t, problem.at(*t.c), chunk)
        for t, chunk in within_time_limit(zip(pieces, chunks))
    ]
    check_cover(problem, [part.problem for part in parts])
    return parts


def loads(text: str) -> Certificate:
    """Read the text of a certificate. Raises InputError if it is malformed, and NotProved if it contradicts itself."""
    data = _parse(text)
    if (method := data.get("method", "series")) not in tuple(_METHODS):
        raise InputError("method: it must be aliasing, series or spectral")
    kind = _METHODS[method]
    has_pieces = isinstance(data.get("truncation"), dict) and "pieces" in data["truncation"]
    record = validated(kind.records[has_pieces], data)
    problem = Problem.of(**dict(record.problem))
    if problem.is_even and record.problem.symmetry:
        raise InputError("problem.symmetry: it is left out if every axis is even")
    check_positions(record.properties, problem.symmetry)
    proof = kind.read(record, problem, _read_parts(kind, record, problem))
    plain = record.problem.set is None and record.coefficients.encoding == PLAIN
    if record.format < (needed := max(proof.format, 1 if plain else 2)):
        raise InputError(f"what this file says would need format {needed}, not {record.format}")
    check_memory(proof.memory(), MAX_MEMORY, "no certificate may ask for more")
    stated = record.statement
    if record.format < 3:  # these quoted a doubtful product as it was typed
        stated = stated.replace(problem.equation, problem.starred, 1)
    if record.format < 4:  # and these quoted u^1/2 as it was typed
        stated = stated.replace(problem.starred, problem.wording, 1)
    if stated != statement(proof.theorem(problem)):
        sources = "nu and the radius" if proof.nu else "the window, the radius and stability"
        raise NotProved(f"the statement is not the one that the problem, {sources} give")
    return Certificate(record.name, problem, proof, record.properties, record.provenance)


def load(path: str | PathLike[str]) -> Certificate:
    """Read a certificate. This does not recompute its bounds: `audit` does."""
    text = read_text(as_path(path), MAX_FILE)
    try:
        return loads(text)
    except (InputError, NotProved) as error:
        raise InputError(f"{path} is not a valid certificate: {error}") from None
