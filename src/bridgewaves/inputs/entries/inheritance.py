"""An entry that starts from a certificate, or from a saved wave, takes from it what it does not state itself."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.storage import load
from bridgewaves.inputs.arrays.saved import is_saved_wave, load_wave
from bridgewaves.numerics.curve import Point
from bridgewaves.problem.exact import Frequency
from bridgewaves.problem.names import spelled
from bridgewaves.problem.parameters import read_parameters, texts
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symmetry import symmetry_words
from bridgewaves.problem.system import equation_text
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import as_path

_BLANK = b" \t\r\n\0\xef\xbb\xbf\xff\xfe"
"""White space and byte-order marks, in UTF-8, UTF-16 and UTF-32."""
_STEPS = 16
"""A background is followed to new values of the parameters in so many steps."""


def is_certificate(source: object) -> bool:
    """Whether a source is a certificate, or a .json file other than a bare array.

    A file that cannot be read counts too, so that `load` says what is wrong with it.
    """
    if isinstance(source, Certificate | Point):
        return isinstance(source, Certificate)
    if (path := as_path(source)).suffix.lower() != ".json":
        return False
    with suppress(OSError):
        if path.is_file():  # a pipe can be read only once
            with path.open("rb") as file:
                return not file.read(4096).lstrip(_BLANK).startswith(b"[")
    return True


def _lent(certificate: Certificate) -> tuple[Problem, str | None]:
    """Return what an entry may take from a certificate: its problem, and its flow if it has a verdict."""
    return certificate.problem, certificate.stability.flow if certificate.stability else None


@lru_cache(64)
def _stored(path: Path, stamp: object) -> tuple[Problem, str | None]:
    """Return what a file lends. It is cached, so that a survey reads it once; the stamp changes with the file."""
    return (load_wave(path).problem, None) if is_saved_wave(path) else _lent(load(path))


def _stamp(path: Path) -> object:
    """Return something that changes whenever the file does."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size


def keys_of(problem: Problem) -> dict[str, Any]:
    """Return the keys of an entry that state a problem. Its scales and its shift are left to the program.

    An entry inherits from among these, and the Python API turns a Problem into an entry with them.
    """
    keys: dict[str, Any] = {"equation": problem.equation, "set": problem.settings}
    keys |= {"q": list(map(str, problem.q)), "symmetry": symmetry_words(problem.symmetry)}
    if problem.speeds:
        keys |= {"c_range": problem.speeds} if len(problem.speeds) > 1 else {"c": problem.speeds[0]}
    if problem.unknowns != ("u",):
        keys["unknowns"] = problem.unknowns
    if problem.unbounded and problem.background_box:
        keys["background"] = [repr(float(x)) for x in problem.background]
    if problem.solve_for:
        keys["solve_for"] = problem.solve_for
    return keys | ({"fold": problem.fold} if problem.fold else {})


def is_torus(fields: Mapping[str, Any]) -> bool:
    """Whether the fields give a domain that can be read, and has no unbounded axis.

    A background belongs to an unbounded domain, so it is not handed on to such an entry.
    """
    what = "q" if fields.get("L") is None else "L"
    with suppress(InputError):
        return all(Frequency.of_axis(size, what).ratio for size in texts(fields.get(what)))
    return False


def _followed_background(origin: Problem, fields: Mapping[str, Any]) -> Problem:
    """Return the problem at the values that the fields give its parameters, reached in small steps.

    So its background is the constant solution that continues the old one. If that is lost, the old problem is returned.
    """
    with suppress(InputError):
        goal = read_parameters(fields.get("c_range") or fields.get("c"), fields["set"]).point()
        start, problem = origin.parameters.point(), origin.at(*origin.values[:1])
        moving = [name for name in goal if goal[name] != start.get(name, goal[name])]
        for step in range(1, _STEPS + 1) if moving else ():
            problem = problem.with_values(
                {p: start[p] + (goal[p] - start[p]) * step / _STEPS for p in moving}
            )
        return problem
    return origin


def _keys_for_any_equation(origin: Problem, fields: Mapping[str, Any], given: set[str]) -> set[str]:
    """Return the keys that describe the wave itself, as far as they fit the entry's domain and its equations."""
    keys = set() if given & {"q", "L"} else {"q"}
    if not origin.is_even and len(texts(fields.get("q") or fields.get("L") or origin.q)) == origin.dimension:
        keys.add("symmetry")
    if equation_text(fields.get("equation", origin.equation)).count(";") == origin.equation.count(";"):
        keys |= {"unknowns"} if is_torus(fields) else {"unknowns", "background"}
    return keys


def _keys_for_same_equation(origin: Problem, fields: Mapping[str, Any], changed: set[str]) -> set[str]:
    """Return the keys that name parameters, as far as they still fit. `changed` has the names that the entry sets.

    `solve_for` needs as many free axes as before. With another value of its parameter, or with a question about
    stability, a fold can only be meant as the start of an ordinary wave.
    """
    keys = set() if "c" in changed else {"c", "c_range"}
    symmetry = fields.get("symmetry")
    if symmetry is None or str(symmetry).lower().count("none") == len(origin.free):
        keys.add("solve_for")
    if origin.fold not in changed and not (fields.get("stability") or fields.get("flow")):
        keys.add("fold")
    return keys


def _lent_keys(origin: Problem, fields: dict[str, Any]) -> dict[str, Any]:
    """Return the keys of a problem that the fields neither give nor make meaningless."""
    given, settings = {key for key, value in fields.items() if value is not None}, fields.get("set") or {}
    wanted, lent = _keys_for_any_equation(origin, fields, given), dict[str, Any]()
    if equation_text(fields.get("equation", origin.equation)) == origin.equation and isinstance(
        settings, Mapping
    ):
        settings = {spelled(str(name)): x for name, x in settings.items()}
        changed = settings.keys() | ({"c"} if given & {"c", "c_range"} else set())
        wanted |= _keys_for_same_equation(origin, fields, changed)
        lent = {"equation": origin.equation, "set": origin.settings | settings}
    lent |= {key: value for key, value in keys_of(origin).items() if key in wanted - given}
    if {"background", "set"} <= lent.keys():
        lent["background"] = [repr(float(x)) for x in _followed_background(origin, fields | lent).background]
    return lent


def inherited(fields: dict[str, Any]) -> dict[str, Any]:
    """Return the fields with the problem of the certificate in `from`, as far as they do not state their own."""
    source = fields.get("from") or fields.get("source")
    if not isinstance(source, str | Path):
        return fields
    path, has_domain = as_path(source), fields.get("q") is not None or fields.get("L") is not None
    is_missing = not has_domain and not path.exists()  # it may have been meant to give the domain
    if not (is_certificate(path) or is_saved_wave(path) or is_missing):
        return fields
    try:
        origin, _ = _stored(path, _stamp(path))
    except InputError:
        has_speed = fields.get("c") is not None or fields.get("c_range") is not None
        if has_domain and (has_speed or "equation" in fields):
            return fields  # the search reports it, so that the other entries of a file can be used
        raise
    return fields | _lent_keys(origin, fields)


def inherited_flow(source: Path | Certificate | None, problem: Problem) -> str | None:
    """Return the flow of a certificate with the same equation, if it fits the problem and is not the default.

    An entry that asks for stability and names no flow then gets a verdict for the same flow as its start.
    """
    if source is None or not is_certificate(source):
        return None
    with suppress(InputError):  # an unreadable file is reported by the search
        origin, name = _lent(source) if isinstance(source, Certificate) else _stored(source, _stamp(source))
        if name and origin.equation == problem.equation and not Flow.of(name, problem).is_bridge:
            return name
    return None
