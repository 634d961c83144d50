"""Fail if the trusted code imports the search: directly, inside a function, or through other modules."""

import ast
import sys
from collections.abc import Iterator
from importlib.util import resolve_name
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "src"
TRUSTED = tuple(f"bridgewaves.{package}." for package in ("problem", "balls", "proof", "certificate"))
MODULES = {".".join(path.relative_to(SOURCE).with_suffix("").parts): path for path in SOURCE.rglob("*.py")}


def imported(module: str) -> Iterator[str]:
    """The modules of the package that a module names. What is no module comes from an `__init__`."""
    for node in ast.walk(ast.parse(MODULES[module].read_bytes())):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            names = [x if (x := f"{base}.{alias.name}") in MODULES else base for alias in node.names]
        yield from (x for name in names for x in (name, f"{name}.__init__") if x in MODULES)


chains = [[module] for module in MODULES if module.startswith(TRUSTED)]
seen = {chain[0] for chain in chains}
for chain in chains:
    if chain[-1].startswith("bridgewaves.search."):
        sys.exit(f"the trusted code imports the search: {' -> '.join(chain)}")
    for module in sorted(set(imported(chain[-1])) - seen):
        seen.add(module)
        chains.append([*chain, module])
print(f"The trusted code reaches {len(seen)} modules, and none is of the search.")
