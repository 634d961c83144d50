"""Computer-assisted proofs of travelling waves of the suspension bridge equation."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bridgewaves.api import find, follow, prove
    from bridgewaves.certificate.audit import audit
    from bridgewaves.certificate.certificate import Certificate
    from bridgewaves.certificate.storage import load, save
    from bridgewaves.problem.problem import Problem
    from bridgewaves.report.figures import plot
    from bridgewaves.runtime.errors import InputError, NotProved

__all__ = [
    "Certificate",
    "InputError",
    "NotProved",
    "Problem",
    "audit",
    "find",
    "follow",
    "load",
    "plot",
    "prove",
    "save",
]

# Imported on first use, so that an audit loads neither the search nor Matplotlib.
_MODULES = {
    "Certificate": "certificate.certificate",
    "InputError": "runtime.errors",
    "NotProved": "runtime.errors",
    "Problem": "problem.problem",
    "audit": "certificate.audit",
    "find": "api",
    "follow": "api",
    "load": "certificate.storage",
    "plot": "report.figures",
    "prove": "api",
    "save": "certificate.storage",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("bridgewaves")
    if name not in _MODULES:
        raise AttributeError(f"module 'bridgewaves' has no attribute {name!r}")
    if name == "plot":
        import_module("bridgewaves.report.backend").import_matplotlib()
    return getattr(import_module(f"bridgewaves.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
