"""Put a mutant into a forked copy of a process that has imported everything, and run tests there."""

import gc
import os
import resource
import signal
import sys
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

from mutants.source import Definition, Mutant

MEMORY = 4 << 30
"""A mutant may ask for any amount; this many bytes of data are granted."""
CACHED = type(cache(abs))
PASSED = "passed"
Trial = tuple[Callable[[], str], float]
"""Runs a test and gives PASSED or the name of its error; and the CPU seconds that it may take."""


def _codes_in(code: CodeType) -> Iterator[CodeType]:
    """Yield the code of every function and class that is defined within this code, at any depth."""
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield inner
            yield from _codes_in(inner)


class Program:
    """The functions of some files as they are loaded in this process, however wrapped or imported, and their caches."""

    def __init__(self, paths: Collection[Path]) -> None:
        files = {str(path) for path in paths}
        self._modules = {vars(m).get("__file__"): vars(m) for m in list(sys.modules.values()) if m}
        names = {module["__name__"] for file, module in self._modules.items() if file in files}
        self._functions: dict[str, list[FunctionType]] = {file: [] for file in files}
        self._caches: list[Any] = []
        for x in gc.get_objects():
            if type(x) is CACHED and x.__module__ in names:
                self._caches.append(x)
            elif type(x) is FunctionType and x.__code__.co_filename in files:
                self._functions[x.__code__.co_filename].append(x)

    def forget(self) -> None:
        """Empty the caches, which would hide a mutant from a test."""
        for cached in self._caches:
            cached.cache_clear()

    def change(self, mutant: Mutant) -> None:
        """Put a mutant in the place of its definition, in memory. Only a fork may call this."""
        file, name = str(mutant.definition.path), mutant.definition.name
        code = compile(mutant.source, file, "exec")
        if mutant.definition.is_constant:
            home = self._modules[file]
            old = home[name]
            exec(code, home)
            for module in self._modules.values():
                if module.get(name) is old:
                    module[name] = home[name]
        else:
            self._replace_code(mutant.definition, {x.co_qualname: x for x in _codes_in(code)})

    def _replace_code(self, definition: Definition, codes: Mapping[str, CodeType]) -> None:
        """Change the function, and the named inner functions that it has already returned."""
        live = [
            function
            for function in self._functions[str(definition.path)]
            if function.__code__.co_firstlineno in definition.lines
            and function.__code__.co_name != "<lambda>"
        ]
        if not live:
            raise LookupError(f"{definition.name} is not loaded")
        for function in live:
            old, new = function.__code__, codes[function.__code__.co_qualname]
            if new.co_freevars == old.co_freevars or old.co_qualname == definition.name:
                function.__code__ = new

    def try_out(self, mutant: Mutant | None, trials: Sequence[Trial]) -> list[str]:
        """Run trials in a fork that has the mutant, or with None the unchanged code.

        Returns the result of each, up to the first that fails. This process stays as it is.
        """
        self.forget()
        reading, writing = os.pipe()
        if not (child := os.fork()):
            try:
                resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
                if mutant is not None:
                    self.change(mutant)
                os.write(writing, b"ready\n")
                for run, seconds in trials:
                    signal.setitimer(signal.ITIMER_PROF, seconds)
                    result = run()
                    os.write(writing, f"{result}\n".encode())
                    if result != PASSED:
                        break
            except Exception as error:
                os.write(writing, f"{error!r}\n".encode())
            finally:
                os._exit(0)
        os.close(writing)
        with open(reading, encoding="utf-8") as pipe:
            first, *results = pipe.read().splitlines() or ["no answer"]
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if first != "ready" or status in (-signal.SIGKILL, -signal.SIGTERM):
            raise RuntimeError(f"could not try {mutant and mutant.label}: {first}, status {status}")
        if status:
            results.append("timeout" if status == -signal.SIGPROF else "crash")
        return results
