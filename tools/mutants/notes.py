"""What is kept by hand: mutants that no rule makes, and the reasons why some mutants cannot be noticed.

A note names a definition and no file, so code may move. A note that no longer applies is reported.
"""

import re
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from mutants.source import Definition, Mutant


@dataclass(frozen=True)
class Handmade:
    """Within the definition of this name, put `new` for `old`."""

    name: str
    old: str
    new: str

    def mutants(self, definition: Definition) -> Iterator[Mutant]:
        """Yield the mutant, if this is the definition that is meant and it holds `old` just once."""
        if definition.name == self.name and definition.text.count(self.old) == 1:
            line = definition.text.partition(self.old)[0].count("\n")
            text = definition.text.replace(self.old, self.new)
            yield Mutant(definition, f"put {self.new} for {self.old}", text, range(line, line + 1))


def _matches(pattern: str, text: str) -> bool:
    """Whether a label fits a pattern, in which `...` stands for any text."""
    return bool(re.fullmatch(".*".join(map(re.escape, pattern.split("..."))), text))


@dataclass(frozen=True)
class Explanation:
    """Why the mutant with this label does no harm. `name` is that of a definition, of a file, or of both."""

    name: str
    label: str
    reason: str

    def covers(self, mutant: Mutant) -> bool:
        """Whether this explanation is about that mutant."""
        definition = mutant.definition
        names = definition.name, definition.file, f"{definition.file} {definition.name}"
        return self.name in names and _matches(self.label, mutant.label)


def _tables(path: Path) -> Iterator[tuple[str, dict]]:
    """Yield each table of a TOML file of notes, with the name above it."""
    for name, tables in tomllib.loads(path.read_text(encoding="utf-8")).items():
        for table in tables:
            yield name, table


def read_handmade(path: Path) -> list[Handmade]:
    """Return the mutants that are written by hand in this file."""
    return [Handmade(name, table["old"], new) for name, table in _tables(path) for new in table["new"]]


def read_explanations(folder: Path) -> list[Explanation]:
    """Return the explanations in all files of this folder, one for each label."""
    return [
        Explanation(name, label, table["reason"])
        for path in sorted(folder.glob("*.toml"))
        for name, table in _tables(path)
        for label in table["mutants"]
    ]


def faults_of(
    handmade: Sequence[Handmade],
    explanations: Sequence[Explanation],
    definitions: Sequence[Definition],
    mutants: Sequence[Mutant],
) -> Iterator[str]:
    """The notes that apply to nothing, or to namesakes in several files."""
    for note in handmade:
        if not any(any(note.mutants(definition)) for definition in definitions):
            yield f"handmade.toml: {note.name} does not hold `{note.old}` once"
    for explanation in explanations:
        name, label = explanation.name, explanation.label
        paths = {mutant.definition.path for mutant in mutants if explanation.covers(mutant)}
        if not paths:
            yield f"explained/: {name} has no mutant `{label}`"
        elif len(paths) > 1:
            yield f"explained/: {name} has `{label}` in several files: put the file before its name"
