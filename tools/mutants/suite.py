"""The tests: what each one reaches and costs, and in which order to try them on a mutant."""

import os
import time
from collections import Counter, defaultdict
from collections.abc import Collection, Generator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

import coverage
import pytest

from mutants.process import PASSED, Program
from mutants.source import Definition, Mutant
from mutants.store import Store, digest

SLOWDOWN, GRACE = 10, 5
"""A test of a mutant is stopped after SLOWDOWN times its usual CPU time, and GRACE seconds more."""
BRANCH_LINES = 6
"""So many lines below a mutant are looked at, to see which tests take a branch of their own there."""
KILLER_ODDS, NAMESAKE_ODDS = 30, 5
"""How much likelier a test is to notice a mutant if it noticed a similar one, or is named after its file or folder."""


@dataclass(eq=False)
class Test:
    """One test, with its usual CPU `seconds`.

    `key` starts with the digest of its source. `reach` maps the digest of each definition that it runs to the lines
    that it runs there. It `is_trusted` once it has passed in a fork with no mutant, and `fails` if it did not.
    """

    item: pytest.Item
    key: str
    seconds: float
    reach: dict[str, list[int]]
    has_run: bool = False
    is_trusted: bool = False
    fails: bool = False

    @cached_property
    def edition(self) -> str:
        """A digest that changes with anything in its file, such as a table of cases. Survivors then get it again."""
        return digest(self.key, self.item.path.read_text(encoding="utf-8"))


class Suite:
    """A pytest plugin that runs single tests, here or against a mutant."""

    def __init__(self, definitions: Sequence[Definition], store: Store) -> None:
        self._store, self._definitions = store, definitions
        self._at = {(str(d.path), line): d for d in definitions if not d.is_constant for line in d.lines}
        paths = {d.path for d in definitions}
        self._program = Program(paths)
        self._coverage = coverage.Coverage(data_file=None, config_file=False, include=list(map(str, paths)))
        self._coverage.set_option("run:disable_warnings", ["no-data-collected"])
        self._reaching: dict[str, list[Test]] = defaultdict(list)
        self._result, self._pid = PASSED, os.getpid()
        self.failing: list[str] = []

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo) -> Generator[None, object, object]:
        """Note the kind of error of a test that fails."""
        if call.excinfo is not None and not call.excinfo.errisinstance(pytest.skip.Exception):
            self._result = call.excinfo.typename
            if os.getpid() != self._pid:
                raise _Failed  # a report on the failure would take longer than most tests
        return (yield)

    def _run(self, test: Test) -> str:
        """Run a test in this process. Return PASSED, or the name of its error."""
        self._result = PASSED
        with suppress(_Failed):
            test.item.ihook.pytest_runtest_protocol(item=test.item, nextitem=None)
        return self._result

    def _reject(self, test: Test) -> None:
        """Leave out a test that fails on the unchanged code."""
        test.fails = True
        self.failing.append(test.item.nodeid)

    def _warm(self, test: Test) -> None:
        """Run a test on the unchanged code, so that every fork finds its imports and samples made."""
        test.has_run = True
        if self._run(test) != PASSED:
            self._reject(test)

    def _measure(self, test: Test) -> None:
        """Run a test on the unchanged code, and save its time and the lines that it reaches."""
        self._program.forget()
        with self._coverage.collect():
            self._coverage.switch_context(test.key)
            start = _cpu_time()
            self._warm(test)
            test.seconds = _cpu_time() - start
        data, test.reach = self._coverage.get_data(), {}
        data.set_query_context(test.key)
        for file in data.measured_files():
            for line in data.lines(file) or ():
                if definition := self._at.get((file, line)):
                    test.reach.setdefault(definition.digest, []).append(line - definition.first)
        if not test.fails:
            self._store.put("test", test.key, [test.seconds, test.reach])

    def learn(
        self, items: Sequence[pytest.Item], digests: Mapping[tuple[Path, str], str], limit: float
    ) -> None:
        """Measure each test that is new, or that ran code which has changed, unless it took longer than `limit`."""
        current = {definition.digest for definition in self._definitions}
        for item in items:
            name = item.nodeid.partition("::")[2]
            key = f"{digests[item.path, name.partition('[')[0].replace('::', '.')]} {name}"
            known = self._store.get("test", key)
            test = Test(item, key, *known or (0, {}))
            if test.seconds <= limit and not (known and current >= test.reach.keys()):
                self._measure(test)
            for reached in test.reach:
                self._reaching[reached].append(test)

    def reaching(self, mutant: Mutant, killers: Collection[str]) -> list[Test]:
        """The tests that run the changed line, or read the changed constant: the most promising per second first."""
        definition, lines = mutant.definition, set(mutant.lines)
        if definition.is_constant:
            readers = [d.digest for d in self._definitions if definition.name in d.text]
            tests = list(dict.fromkeys(test for reader in readers for test in self._reaching[reader]))
        else:
            tests = [t for t in self._reaching[definition.digest] if lines & set(t.reach[definition.digest])]
        # A test that alone takes a branch just below the line, such as a refusal, is likely about that line.
        below = set(range(mutant.lines.stop, mutant.lines.stop + BRANCH_LINES))
        paths = {test: frozenset(below.intersection(test.reach.get(definition.digest, ()))) for test in tests}
        alike = Counter(paths.values())
        price: dict[Test, float] = {}
        cases: Counter[str] = Counter()
        for test in sorted(tests, key=lambda test: test.seconds):
            function = test.key.partition(" ")[0]
            cases[function] += 1  # each further case of one test is less likely to tell anything new
            odds = KILLER_ODDS if test.key in killers else 1 / cases[function]
            odds *= NAMESAKE_ODDS if definition.path.stem in test.item.path.stem else 1
            odds *= NAMESAKE_ODDS if definition.path.parent.name == test.item.path.parent.name else 1
            odds /= len(test.reach)  # a test that runs little code looks closely at it
            price[test] = test.seconds * alike[paths[test]] / odds
        return sorted(price, key=price.__getitem__)

    def _fork(self, mutant: Mutant | None, tests: Sequence[Test]) -> list[str]:
        """Run tests in a fork, each with a limit on its time, and return their results."""
        trials = [(partial(self._run, test), SLOWDOWN * test.seconds + GRACE) for test in tests]
        return self._program.try_out(mutant, trials)

    def try_on(self, mutant: Mutant, tests: Sequence[Test]) -> dict[Test, str]:
        """Run tests up to the first that fails. A failure counts only if the test passes in an unchanged fork."""
        for test in tests:
            if not test.has_run:
                self._warm(test)
        tests = [test for test in tests if not test.fails]
        results = dict(zip(tests, self._fork(mutant, tests)))
        for test, result in results.items():
            if result != PASSED and not test.is_trusted:
                if self._fork(None, [test]) != [PASSED]:
                    self._reject(test)
                    return self.try_on(mutant, tests)
                test.is_trusted = True
        return results


class _Failed(Exception):
    """Leaves a test that has failed in a fork."""


def _cpu_time() -> float:
    """The CPU seconds of this process and of the commands that it ran."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system
