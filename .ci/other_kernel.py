"""Print a value of OPENBLAS_CORETYPE under which numpy multiplies with another kernel than it does by default."""

import os
import platform
import subprocess
import sys

OLDER = ["ARMV8", "CORTEXA57"] if platform.machine() in ("aarch64", "arm64") else ["Sandybridge", "Nehalem"]
PROBE = """
import numpy, threadpoolctl
numpy.ones((300, 300)) @ numpy.ones((300, 300))
print(*(pool["architecture"] for pool in threadpoolctl.threadpool_info() if pool["internal_api"] == "openblas"))
"""


def kernel(**variables: str) -> str:
    """The kernel that a new process uses; empty if the processor cannot run it, or the BLAS is not OpenBLAS."""
    command = [sys.executable, "-c", PROBE]
    return subprocess.run(command, env=os.environ | variables, capture_output=True, text=True).stdout.strip()


usual = kernel()
for wanted in OLDER:
    if (found := kernel(OPENBLAS_CORETYPE=wanted)) and found != usual:
        print(f"the kernel changes from {usual} to {found}", file=sys.stderr)
        print(wanted)
        break
else:
    sys.exit(f"found no BLAS kernel other than {usual or 'the default one'}")
