"""The definitions in a file, and their mutants."""

import ast
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from mutants.store import Store, digest

RULES = Path(__file__).with_name("rules.py")


@dataclass(frozen=True)
class Definition:
    """A function, a method or a constant, from its first decorator to its last line."""

    path: Path
    name: str
    first: int
    text: str
    digest: str
    is_constant: bool

    @cached_property
    def file(self) -> str:
        """The file's name with its folder's, by which a note tells namesakes apart."""
        return "/".join(self.path.parts[-2:])

    @property
    def lines(self) -> range:
        """The numbers of its lines in its file."""
        return range(self.first, self.first + self.text.count("\n"))


@dataclass(frozen=True)
class Mutant:
    """A definition with another text. A test reaches it if it runs one of `lines`, counted from 0 within it."""

    definition: Definition
    label: str
    text: str
    lines: range

    @property
    def key(self) -> str:
        """The key of its result in the store. It depends on the texts alone, and not on their place."""
        return digest(self.definition.digest, self.text)

    @property
    def traits(self) -> tuple[str, str]:
        """Mutants are similar if they share the definition, or the start of the label, such as `drop up`.

        A test that noticed a similar mutant is tried early.
        """
        return self.definition.name, self.label.partition("(")[0]

    @property
    def source(self) -> str:
        """The changed definition, alone in its class and at its own lines, ready to be compiled in place of the old."""
        owners = self.definition.name.split(".")[:-1]
        header = "".join(f"{' ' * depth}class {owner}:\n" for depth, owner in enumerate(owners))
        return "\n" * (self.definition.first - 1 - len(owners)) + header + self.text


def definitions_in(path: Path) -> list[Definition]:
    """Return the functions, methods and constants of a file. An inner function is part of its outer one."""
    source = path.read_text(encoding="utf-8")
    lines = source.split("\n")

    def within(body: Sequence[ast.stmt], prefix: str) -> Iterator[Definition]:
        for node in body:
            match node:
                case ast.ClassDef():
                    yield from within(node.body, f"{prefix}{node.name}.")
                case ast.FunctionDef(name=name) | ast.Assign(targets=[ast.Name(id=name)]):
                    first = min(x.lineno for x in (node, *getattr(node, "decorator_list", ())))
                    text = "\n".join(lines[first - 1 : node.end_lineno]) + "\n"
                    is_constant = isinstance(node, ast.Assign)
                    yield Definition(path, prefix + name, first, text, digest(prefix, text), is_constant)

    return list(within(ast.parse(source).body, ""))


def _edits(source: str, store: Store) -> list:
    """The edits that the rules make in a source text, from the store if neither has changed."""
    key = digest(source, RULES.read_text(encoding="utf-8"))
    if (edits := store.get("edits", key)) is None:
        from mutants.rules import edits_of  # slow to import, and needless if no file changed

        store.put("edits", key, edits := edits_of(source))
    return edits


def derived(definitions: Sequence[Definition], store: Store) -> Iterator[Mutant]:
    """The mutants that the rules make of the definitions of one file. A label that recurs is numbered."""
    edits = _edits(definitions[0].path.read_text(encoding="utf-8"), store) if definitions else []
    for definition in definitions:
        lines, first = definition.text.splitlines(keepends=True), definition.first
        seen: Counter[str] = Counter()
        for label, line, (top, left), (bottom, right), new in edits:
            if line in definition.lines:
                before = "".join(lines[: top - first]) + lines[top - first][:left]
                after = lines[bottom - first][right:] + "".join(lines[bottom - first + 1 :])
                seen[label] += 1
                numbered = f"{label} #{seen[label]}" if seen[label] > 1 else label
                yield Mutant(
                    definition, numbered, before + new + after, range(line - first, bottom - first + 1)
                )
