"""What became of each mutant, and the report."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass
from enum import Enum
from pathlib import Path

from mutants.notes import Explanation
from mutants.source import Mutant
from mutants.store import Store


class Outcome(Enum):
    """A test failed; a note says why none can; all tests that were tried passed; or none was tried yet."""

    NOTICED = "noticed"
    EXPLAINED = "explained"
    SURVIVED = "survived"
    NOT_RUN = "not run"


@dataclass(frozen=True)
class Record:
    """The result of trying one mutant.

    If it was noticed, `killer` is the test that failed, and `error` says how. Otherwise the tests in `passed` passed,
    and `untried` more reach the mutant.
    """

    killer: str = ""
    error: str = ""
    passed: Sequence[str] = ()
    untried: int = 0


@dataclass(frozen=True)
class Records:
    """The results in the store, as far as they still hold. `tests` has the digests of the tests as they are today."""

    store: Store
    tests: Collection[str]
    explanations: Sequence[Explanation]

    def get(self, mutant: Mutant) -> Record | None:
        """The result for a mutant, or None if there is none, or the test that noticed it has since changed."""
        if (fields := self.store.get("mutant", mutant.key)) is None:
            return None
        record = Record(**fields)
        return None if record.killer and record.killer.partition(" ")[0] not in self.tests else record

    def put(self, mutant: Mutant, record: Record) -> None:
        """Save the result for a mutant."""
        self.store.put("mutant", mutant.key, asdict(record))
        if record.killer:
            self.store.put("killer", f"{mutant.definition.name} {mutant.label}", record.killer)

    def last_killer(self, mutant: Mutant) -> str | None:
        """The test that noticed this change before the rest of its definition was edited."""
        return self.store.get("killer", f"{mutant.definition.name} {mutant.label}")

    def outcome(self, mutant: Mutant) -> Outcome:
        """What is known of a mutant. A test that notices it outranks an explanation."""
        record = self.get(mutant)
        if record and record.killer:
            return Outcome.NOTICED
        if any(explanation.covers(mutant) for explanation in self.explanations):
            return Outcome.EXPLAINED
        return Outcome.SURVIVED if record else Outcome.NOT_RUN


def report(mutants: Sequence[Mutant], records: Records, root: Path) -> Counter[Outcome]:
    """Print each survivor, and the counts by folder. Return the counts of all folders together."""
    folders: dict[str, Counter[Outcome]] = defaultdict(Counter)
    for mutant in mutants:
        outcome, path = records.outcome(mutant), mutant.definition.path.relative_to(root)
        folders[f"{path.parent}/"][outcome] += 1
        if outcome is Outcome.SURVIVED and (record := records.get(mutant)):
            place = f"{path}:{mutant.definition.first + mutant.lines[-1]}"
            tests = f"{len(record.passed)} tests passed, {record.untried} untried"
            print(f"{place} {mutant.definition.name}: {mutant.label}  ({tests})")
    total = sum(folders.values(), Counter[Outcome]())
    print("| folder | made | " + " | ".join(outcome.value for outcome in Outcome) + " |")
    for folder, counts in [*sorted(folders.items()), ("all", total)]:
        print(f"| {folder} | {counts.total()} | " + " | ".join(str(counts[x]) for x in Outcome) + " |")
    return total
