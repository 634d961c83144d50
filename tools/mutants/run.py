"""One session of pytest that tries the mutants in place of running the tests."""

import gc
import importlib
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import hypothesis
import pytest

from mutants.outcomes import Record, Records
from mutants.process import PASSED
from mutants.source import Definition, Mutant
from mutants.suite import Suite

FIRST_BATCH, GROWTH = 2, 4
"""Tests go to a fork in growing batches, since each must first run unchanged and most mutants fall to the first."""


@dataclass(eq=False)
class Run:
    """A pytest plugin that tries the `mutants`, and saves the results in `records`.

    Those `noticed` earlier tell which tests are promising. `tests` maps each test to the digest of its text, and
    `seconds` limits the usual CPU time of the tests for one mutant. `failing` collects those that fail unchanged.
    """

    mutants: Sequence[Mutant]
    noticed: Sequence[Mutant]
    definitions: Sequence[Definition]
    tests: Mapping[tuple[Path, str], str]
    records: Records
    seconds: float
    failing: list[str] = field(default_factory=list)

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self) -> None:
        """Make property tests stop at their first failure."""
        phases = (hypothesis.Phase.explicit, hypothesis.Phase.generate)  # no shrinking
        hypothesis.settings.register_profile(
            "mutants", hypothesis.settings.default, phases=phases, database=None, report_multiple_bugs=False
        )
        hypothesis.settings.load_profile("mutants")

    @pytest.hookimpl(tryfirst=True)
    def pytest_report_teststatus(self, report: pytest.TestReport) -> tuple[str, str, str] | None:
        """Print nothing for a test that passes."""
        return None if report.failed else ("", "", "")

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        """Take the place of pytest's own loop over the tests."""
        if session.testsfailed:
            raise session.Interrupted("the tests could not be collected")
        for path in {mutant.definition.path for mutant in self.mutants}:
            _import(path)
        suite = Suite(self.definitions, self.records.store)
        self.failing = suite.failing
        session.config.pluginmanager.register(suite)
        gc.freeze()  # or each fork would copy the whole heap as it collects garbage
        suite.learn(session.items, self.tests, self.seconds)
        killers: dict[str, set[str]] = defaultdict(set)
        for mutant in [*self.noticed, *self.mutants]:
            record = self.records.get(mutant) or Record()
            if not record.killer:
                similar = {killer for trait in mutant.traits for killer in killers[trait]}
                record = self._judge(mutant, suite, similar, set(record.passed))
                self.records.put(mutant, record)
            for trait in mutant.traits:
                killers[trait].add(record.killer)
        return True

    def _judge(self, mutant: Mutant, suite: Suite, killers: set[str], passed: set[str]) -> Record:
        """Try on a mutant the tests that it has not yet `passed`. The `killers` of similar mutants come early."""
        reaching, left, queue = suite.reaching(mutant, killers), self.seconds, []
        last = self.records.last_killer(mutant)
        for test in sorted(reaching, key=lambda test: test.key != last):
            if test.edition not in passed and test.seconds <= left:
                left -= test.seconds
                queue.append(test)
        size = FIRST_BATCH
        while queue:
            gc.freeze()
            for test, result in suite.try_on(mutant, queue[:size]).items():
                if result != PASSED:
                    return Record(killer=test.key, error=result)
                passed.add(test.edition)
            queue, size = queue[size:], size * GROWTH
        return Record(passed=sorted(passed), untried=sum(test.edition not in passed for test in reaching))


def _import(path: Path) -> None:
    """Import a file under the name that the tests know it by, and make sure that they get no other copy."""
    root = next(folder for folder in path.parents if not (folder / "__init__.py").exists())
    if str(root) not in sys.path:
        sys.path.append(str(root))
    name = ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
    if (found := importlib.import_module(name).__file__) != str(path):
        raise pytest.UsageError(f"the tests import {found}, not {path}: set PYTHONPATH to {root}")
