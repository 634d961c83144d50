"""The quick audit of the archive, the longest full one, and the start of Python, each as a whole process."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent


def run(*words):
    subprocess.run([sys.executable, *words], cwd=ROOT, check=True, capture_output=True)


def test_the_unit(unit, record):
    record("one unit: a product of two 4000 × 4000 matrices of doubles", unit, "s")


def test_the_quick_audit(best_time, record):
    seconds = best_time(lambda: run("-m", "bridgewaves", "audit", "--quick"))
    start = best_time(lambda: run("-c", "import bridgewaves.cli.main, bridgewaves.api"))
    record("the start of Python, with the prover imported", start, "s")
    record("the quick audit of the archive", seconds, "s", at_most=2.2)


def test_the_full_audit_of_the_branch_on_the_plane(benchmark, process, record):
    done = benchmark.pedantic(lambda: process("audit", "certificates/plane-branch-one-peak.json"), rounds=1)
    work = "the full audit of `plane-branch-one-peak`"
    record(work, done.seconds, "s", at_most=180)
    record(work, done.peak / 2**30, "GiB", at_most=2)
