"""An entry that starts from a certificate takes from it what it does not state itself."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.storage import load
from bridgewaves.problem.names import spelled
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symmetry import symmetry_words
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import as_path

_BLANK = b" \t\r\n\0\xef\xbb\xbf\xff\xfe"
"""White space and byte-order marks, in UTF-8, UTF-16 and UTF-32."""


def is_certificate(source: object) -> bool:
    """Whether this is one, or a .json file other than a bare array. An unreadable file counts, so `load` says why."""
    if isinstance(source, Certificate):
        return True
    if (path := as_path(source)).suffix.lower() != ".json":
        return False
    with suppress(OSError):
        if path.is_file():  # a pipe can be read only once
            with path.open("rb") as file:
                return not file.read(4096).lstrip(_BLANK).startswith(b"[")
    return True


def _lent(certificate: Certificate) -> tuple[Problem, str | None]:
    """Its problem and its flow."""
    return certificate.problem, certificate.stability.flow if certificate.stability else None


@lru_cache(64)
def _stored(path: Path, stamp: object) -> tuple[Problem, str | None]:
    """A survey reads its certificate once. The stamp changes with the file."""
    return _lent(load(path))


def _stamp(path: Path) -> object:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size


def inherited(fields: dict[str, Any]) -> dict[str, Any]:
    """Add the equation, parameters, domain and symmetry of the certificate in `from`, unless the fields give them."""
    source, settings = fields.get("from") or fields.get("source"), fields.get("set") or {}
    if not isinstance(source, str | Path) or not is_certificate(path := as_path(source)):
        return fields
    has_domain = fields.get("q") is not None or fields.get("L") is not None
    has_speed = fields.get("c") is not None or fields.get("c_range") is not None
    try:
        origin, _ = _stored(path, _stamp(path))
    except InputError:
        if has_domain and (has_speed or "equation" in fields):
            return fields  # the search reports it, so that the other entries of a file can be used
        raise
    found: dict[str, Any] = {} if has_domain else {"q": list(map(str, origin.q))}
    domain = found.get("q") or fields.get("q") or fields.get("L")
    axes = len(domain) if isinstance(domain, list | tuple) else 1
    if not origin.is_even and fields.get("symmetry") is None and axes == origin.dimension:
        found["symmetry"] = symmetry_words(origin.symmetry)
    if fields.get("equation", origin.equation) == origin.equation and isinstance(settings, Mapping):
        found["equation"] = origin.equation
        found["set"] = origin.settings | {spelled(str(name)): x for name, x in settings.items()}
        if origin.speeds and not has_speed and "c" not in settings:
            found |= {"c_range": origin.speeds} if len(origin.speeds) > 1 else {"c": origin.speeds[0]}
    return fields | found


def inherited_flow(source: Path | Certificate | None, problem: Problem) -> str | None:
    """The flow of a certificate with the same equation, if it fits the problem and is not the default."""
    if source is None or not is_certificate(source):
        return None
    with suppress(InputError):  # an unreadable file is reported by the search
        origin, name = _lent(source) if isinstance(source, Certificate) else _stored(source, _stamp(source))
        if name and origin.equation == problem.equation and not Flow.of(name, problem).is_bridge:
            return name
    return None
