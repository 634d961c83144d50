"""Where a certificate was made. This is a record, not a claim: no check depends on it."""

import platform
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


def provenance() -> dict[str, str]:
    """Name the software and the processor in use."""
    blas = np.show_config("dicts")["Build Dependencies"]["blas"]
    kernels = sorted({pool["architecture"] for pool in threadpool_info() if "architecture" in pool})
    return {
        "bridgewaves": version("bridgewaves"),
        "python": platform.python_version(),
        "numpy": np.__version__,
        "python-flint": flint.__version__,
        "flint": flint.__FLINT_VERSION__,
        "blas": " ".join([blas["name"], blas.get("version", ""), *kernels]),
        "processor": _processor(),
    }
