"""Where a certificate was made. This is a record, not a claim: no check depends on it."""

import platform
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import flint
import numpy as np
from threadpoolctl import threadpool_info


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


def _blas() -> str:
    """The name and version of numpy's BLAS, and the kernels that it chose for this processor."""
    blas = np.show_config("dicts")["Build Dependencies"]["blas"]
    kernels = sorted({pool["architecture"] for pool in threadpool_info() if "architecture" in pool})
    return " ".join([blas["name"], blas.get("version", ""), *kernels])


def _or_unknown(describe: Callable[[], str]) -> str:
    """A library may change how it describes itself. That must not cost a finished proof."""
    try:
        return str(describe())
    except Exception:
        return "unknown"


def provenance() -> dict[str, str]:
    """Name the software and the processor in use. What cannot be found out is "unknown"."""
    return {
        "bridgewaves": _or_unknown(lambda: version("bridgewaves")),
        "python": platform.python_version(),
        "numpy": np.__version__,
        "python-flint": flint.__version__,
        "flint": _or_unknown(lambda: flint.__FLINT_VERSION__),
        "blas": _or_unknown(_blas),
        "processor": _or_unknown(_processor),
    }
