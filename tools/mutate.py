"""Weaken the trusted code and the checker in one place at a time, and report each change that no test notices.

Results are kept, so a run resumes, and tries only the functions that changed. See docs/checking/mutants.md.
Exit status: 1 if a mutant survives or was not run, 2 if the tests or the notes are at fault.
"""

import argparse
import math
import os
import sys
from collections.abc import Iterable
from pathlib import Path

from mutants.notes import faults_of, read_explanations, read_handmade
from mutants.outcomes import Outcome, Records, report
from mutants.source import Mutant, definitions_in, derived
from mutants.store import Store

ROOT = Path(__file__).resolve().parents[1]
NOTES = ROOT / "tools" / "mutants"
TRUSTED = ("balls", "problem", "proof", "certificate", "runtime/errors.py", "runtime/files.py")
MUTABLE = [ROOT / "src" / "bridgewaves" / name for name in TRUSTED]
MUTABLE += [ROOT / "certificates" / "checker", ROOT / "certificates" / "check.py"]


def files_in(paths: Iterable[Path]) -> list[Path]:
    """The Python files at or under these paths, each once."""
    found = (sorted(path.rglob("*.py")) if path.is_dir() else [path] for path in paths if path.exists())
    return list(dict.fromkeys(file.resolve() for files in found for file in files))


def parse_options() -> argparse.Namespace:
    """Return the options. Exit with a message if a path lies outside the code that may be mutated."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add(
        "paths",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="files or folders to mutate; default: the trusted code and the checker",
    )
    add("--tests", nargs="+", default=[str(ROOT / "tests")], metavar="PATH", help="default: all quick tests")
    add("--seconds", type=float, default=math.inf, help="CPU time for the tests of one mutant; default: any")
    add("--store", type=Path, default=ROOT / ".mutants.db", metavar="FILE", help="where results are kept")
    add("--report", action="store_true", help="run nothing, and report what is known")
    options = parser.parse_args()
    for path in options.paths:
        if not path.exists() or not set(files_in([path])) <= set(files_in(MUTABLE)):
            parser.error(f"{path} is not a file or folder of the trusted code or of the checker")
    if not options.store.parent.is_dir():
        parser.error(f"the folder of {options.store} does not exist")
    return options


def main() -> int:
    """Try the mutants that have no result yet, print the report, and return the exit status."""
    options = parse_options()
    store = Store(options.store)
    by_file = {path: definitions_in(path) for path in files_in(MUTABLE)}
    tests = {(path, d.name): d.digest for path in files_in([ROOT / "tests"]) for d in definitions_in(path)}
    handmade, explanations = (
        read_handmade(NOTES / "handmade.toml"),
        read_explanations(NOTES / "explained"),
    )
    records = Records(store, set(tests.values()), explanations)
    definitions = [definition for found in by_file.values() for definition in found]

    def mutants_in(paths: Iterable[Path]) -> list[Mutant]:
        found: list[Mutant] = []
        for path in files_in(paths):
            found += derived(by_file[path], store)
            found += [mutant for d in by_file[path] for note in handmade for mutant in note.mutants(d)]
        return found

    mutants = mutants_in(options.paths or MUTABLE)
    faults = []
    pending = [m for m in mutants if records.outcome(m) in (Outcome.SURVIVED, Outcome.NOT_RUN)]
    if pending and not options.report:
        os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
        import pytest  # only now, so that no BLAS has started threads, which a fork would lose
        from mutants.run import Run

        print(f"{len(pending)} of {len(mutants)} mutants to try", flush=True)
        noticed = [m for m in mutants if records.outcome(m) is Outcome.NOTICED]
        run = Run(pending, noticed, definitions, tests, records, options.seconds)
        flags = ["-qq", "--tb=line", "--assert=plain", "-p", "no:cacheprovider", "-m", "not slow"]
        flags += ["--disable-warnings"]
        status = pytest.main([*flags, *options.tests], plugins=[run])
        faults += [f"{test} fails on the unchanged code, and was left out" for test in run.failing]
        if status not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED):
            faults.append(f"pytest ended early, with status {int(status)}")

    counts = report(mutants, records, ROOT)
    if not options.paths:
        faults += faults_of(handmade, explanations, definitions, mutants)
    for fault in faults:
        print(f"error: {fault}", file=sys.stderr)
    return 2 if faults else int(counts[Outcome.SURVIVED] + counts[Outcome.NOT_RUN] > 0)


if __name__ == "__main__":
    sys.exit(main())
