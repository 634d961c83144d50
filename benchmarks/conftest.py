"""What the benchmarks share: the unit of time, a way to run one proof as a process, and the record of results.

A benchmark hands each figure, with its target, to the fixture `record`. The figures go into results.json, from which
`make tables` writes the table of docs/using/performance.md. Details that help to find a slow stage go to `figures`,
which only prints them.
"""

import json
import os
import re
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

import numpy as np
import pytest

ROOT = Path(__file__).parent.parent
RESULTS = ROOT / "benchmarks" / "results.json"
_LINES = []
_RECORDED = {}
"""The figures of this run, under the name of their benchmark."""


@pytest.fixture
def record(request):
    """Record one figure: `record("the paper's six waves", seconds / unit, "units", at_most=8)`.

    The figures of one work share a row of the table. A missed target fails the benchmark once it has ended, so that
    its other figures are recorded too.
    """

    def add(work, measured, unit="", *, at_most=None, at_least=None):
        is_met = (at_most is None or measured <= at_most) and (at_least is None or measured >= at_least)
        figure = {"work": work, "measured": float(f"{measured:.3g}"), "unit": unit}
        figure |= {"at_most": at_most, "at_least": at_least, "is_met": bool(is_met)}
        _RECORDED.setdefault(request.node.nodeid, []).append(figure)

    return add


@pytest.fixture
def record_run(record, unit):
    """Record the time and the memory of a process: `record_run("Gray–Scott's spike", run, units=3, gib=0.4)`."""

    def add(work, run, *, units=None, gib=None):
        record(work, run.seconds / unit, "units", at_most=units)
        record(work, run.peak / 2**30, "GiB", at_most=gib)

    return add


@pytest.hookimpl(wrapper=True)
def pytest_pyfunc_call(pyfuncitem):
    result = yield
    missed = [figure for figure in _RECORDED.get(pyfuncitem.nodeid, []) if not figure["is_met"]]
    assert not missed, f"targets were missed: {missed}"
    return result


def _still_exists(benchmark):
    file, _, name = benchmark.partition("[")[0].partition("::")
    return (ROOT / file).is_file() and f"def {name}(" in (ROOT / file).read_text("utf-8")


def pytest_sessionfinish():
    """Write results.json. A benchmark that was not run keeps its earlier figures."""
    if _RECORDED:
        earlier = json.loads(RESULTS.read_bytes()) if RESULTS.exists() else {}
        results = {name: each for name, each in (earlier | _RECORDED).items() if _still_exists(name)}
        RESULTS.write_text(json.dumps(results, indent=1, ensure_ascii=False) + "\n", "utf-8")


@pytest.fixture(scope="session")
def figures():
    """Add lines to the report at the end of the run."""
    return lambda *lines: _LINES.extend(lines)


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("figures")
    for line in _LINES:
        terminalreporter.write_line(line)
    for each in _RECORDED.values():
        for figure in each:
            terminalreporter.write_line("{work}: {measured:g} {unit}".format(**figure))


@pytest.fixture(scope="session")
def best_time():
    def measure(work, repeats=3):
        times = []
        for _ in range(repeats):
            start = perf_counter()
            work()
            times.append(perf_counter() - start)
        return min(times)

    return measure


@pytest.fixture(scope="session")
def unit(best_time):
    """The time of one 4000 × 4000 product of doubles."""
    matrix = np.random.default_rng(0).standard_normal((4000, 4000))
    return best_time(lambda: matrix @ matrix)


@dataclass
class Run:
    seconds: float
    peak: int
    stages: Counter
    blocks: list
    output: Path


# The child reads its own high-water mark, since ru_maxrss would inherit that of this larger process.
_MEASURED = """
import atexit, pathlib, re, resource, sys
def report():
    status = pathlib.Path("/proc/self/status")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    if status.exists():
        peak = 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1])
    print("peak", peak, file=sys.stderr)
atexit.register(report)
from bridgewaves.cli.main import main
main()
"""


@pytest.fixture(scope="session")
def process():
    """Run a command of `bridgewaves` as a process of its own, and read the stages from its log."""

    def run(*arguments, output=None):
        start = perf_counter()
        done = subprocess.run(
            [sys.executable, "-c", _MEASURED, *arguments], cwd=ROOT, capture_output=True, text=True
        )
        seconds, log = perf_counter() - start, done.stderr
        assert done.returncode == 0, log
        stages = Counter()
        for name, time in re.findall(r"^(\w+).*: ([\d.]+) s$", log, re.MULTILINE):
            stages[name] += float(time)
        blocks = [int(n) for n in re.findall(r"^(?:inverse|count) \((\d+) modes", log, re.MULTILINE)]
        return Run(seconds, int(re.search(r"^peak (\d+)", log, re.MULTILINE)[1]), stages, blocks, output)

    return run


@pytest.fixture(scope="session")
def prove_process(process, tmp_path_factory):
    def run(*arguments):
        output = tmp_path_factory.mktemp("proof") / "wave.json"
        return process("prove", *arguments, "-o", os.fspath(output), output=output)

    return run
