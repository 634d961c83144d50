"""Read a file of entries. Every scalar is kept as text, so that `c: 1.3` means exactly 13/10."""

import os
import re
from collections.abc import Iterator
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

import yaml

from bridgewaves.inputs.arrays.start import names_a_file
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.keys import comma_refused
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import read_text

_MAX_FILE, _MAX_ENTRIES, _MAX_VALUES = 1 << 20, 2000, 100_000
_REAL_KEYS = {"c", "c_range", "from", "to", "q", "L", "peaks", "amplitude"}
_REAL_KEYS |= {"radius", "nu", "nu_bar", "cutoff", "window", "background"}
"""The keys whose values are real numbers, so that a comma in them may be a decimal comma."""
_DECIMAL_COMMA = re.compile(r"[+−-]?(?:(?:pi|π) ?/ ?)?[0-9]+,[0-9]+(?=[\s,;\]}eE*/]|$)")


class _Loader(yaml.BaseLoader):
    """Builds only text, lists and mappings. Refuses a repeated key, a decimal comma, and aliases that blow up.

    Plain YAML would silently keep the last of two equal keys, and read [1,5] as two numbers.
    """

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._text, self._key, self._count = text, "", 0
        self._sizes: dict[yaml.Node, int] = {}
        self._path: list[str] = []

    def compose_node(self, parent: Any, index: Any) -> Any:
        """Compose a node, count the values under it, and look for a decimal comma in it.

        `index` is the key for a value, the position for an item, and None for a key.
        """
        event, before = self.peek_event(), self._count
        place = f"line {event.start_mark.line + 1}"
        if not isinstance(index, int):
            self._key = index.value if isinstance(index, yaml.ScalarNode) else ""
        self._path.append(self._key)
        node = super().compose_node(parent, index)
        key = self._path.pop()
        if isinstance(event, yaml.AliasEvent):
            self._count += self._sizes.get(node, _MAX_VALUES)  # a node without a size contains itself
        else:
            self._count += 1
            self._sizes[node] = self._count - before
        if self._count > _MAX_VALUES:
            raise InputError(f"{place}: with its aliases expanded, the file has over {_MAX_VALUES} values")
        is_real = isinstance(node, yaml.ScalarNode) and (key in _REAL_KEYS or self._path[3:4] == ["set"])
        if is_real and (comma := _DECIMAL_COMMA.match(self._text, node.start_mark.index)):
            raise InputError(f"{place}: {comma_refused(comma[0])}")
        return node

    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
        """Build a mapping. The key << brings in the keys of other mappings, as far as this one lacks them."""
        mapping: dict[str, Any] = {}
        for key_node, value_node in node.value:
            place, key = f"line {key_node.start_mark.line + 1}", key_node.value
            if not isinstance(key, str):
                raise InputError(f"{place}: a key must be text: put it in quotes")
            if key in mapping:
                raise InputError(f"{place}: {key!r} is repeated: each name stands once")
            mapping[key] = self.construct_object(value_node, deep=True)
        merged = mapping.pop("<<", [])
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, dict):
                raise InputError(f"line {node.start_mark.line + 1}: << takes the alias of an entry")
            mapping = other | mapping
        return mapping


def _document(path: Path) -> dict[str, Any]:
    """Return the keys of each entry of a file, by its name. Nothing in them is checked yet."""
    text = read_text(path, _MAX_FILE).replace("\u00a0", " ")
    try:
        document = yaml.load(text, _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"line {mark.line + 1}: " if mark else ""
        mend = "; indent with spaces, not tabs" if "\\t" in str(error) else ""
        raise InputError(f"{path}: {place}not valid YAML: {getattr(error, 'problem', error)}{mend}") from None
    except RecursionError:
        raise InputError(f"{path}: the YAML is nested too deeply") from None
    except (ValueError, OverflowError) as error:  # ours, or PyYAML's for an escape that is no character
        raise InputError(f"{path}: {error}") from None
    if not isinstance(document, dict) or set(document) != {"entries"}:
        found = f", not {', '.join(document)}" if isinstance(document, dict) and document else ""
        raise InputError(f"{path} must have the single key `entries`{found}")
    entries = document["entries"]
    if not entries or not isinstance(entries, dict) or not all(isinstance(x, dict) for x in entries.values()):
        raise InputError(
            f"{path}: under `entries`, write each entry's name, a colon, and its keys indented below"
        )
    return entries


def _variants(key: str, value: Any) -> list[Any]:
    """Return the values that a survey gives a key: several speeds, or several lists for q or L. Else none."""
    several = isinstance(value, list) and value and (key == "c" or all(isinstance(x, list) for x in value))
    return value if several else []


def _settings(given: Any) -> tuple[dict[str, Any], dict[str, list[Any]]]:
    """Split `set` into values or ranges, and the lists of a survey. Each is written as it is for c."""
    if not isinstance(given, dict):
        raise InputError("write the parameters as set: {mu: 0.28, nu: 1.6}")
    settings: dict[str, Any] = {}
    swept: dict[str, list[Any]] = {}
    for name, value in given.items():
        if value in ("", []):
            raise InputError(
                f"set: {name!r} has no value: write the parameters as set: {{mu: 0.28, nu: 1.6}}"
            )
        if isinstance(value, dict) and set(value) != {"from", "to"}:
            raise InputError(f"write a range as {name}: {{from: 0.2, to: 0.3}}")
        if isinstance(value, list):
            swept[name] = value
        else:
            settings[name] = [value["from"], value["to"]] if isinstance(value, dict) else value
    return settings, swept


def _label(value: Any) -> str:
    """Write one value of a survey as it stands in the name of its entry."""
    parts = value if isinstance(value, list) else [value]
    return ",".join(part if isinstance(part, str) else "?" for part in parts)


def _expanded(name: str, fields: dict[str, Any], folder: Path) -> Iterator[Entry]:
    """Yield one entry, or one for each combination in a survey. Paths are relative to the folder."""
    if reserved := {"name", "survey"} & set(fields):
        raise InputError(f"{reserved.pop()}: unknown key; an entry's name is the key above it")
    if "source" in fields:
        raise InputError("source: unknown key; did you mean from?")
    if empty := [key for key, value in fields.items() if value == ""]:
        raise InputError(f"{empty[0]!r} has no value: give one, or leave the key out")
    fields = fields | {"name": name}
    if isinstance(speeds := fields.get("c"), dict):
        if set(speeds) != {"from", "to"} or "c_range" in fields:
            raise InputError("write a range once, as c: {from: 0.9, to: 1.35}")
        fields |= {"c": None, "c_range": [speeds["from"], speeds["to"]]}
    for key in ("from", "guess"):
        if isinstance(file := fields.get(key), str) and (key == "from" or names_a_file(file, folder)):
            fields[key] = folder / os.path.expanduser(file)
    settings, swept = _settings(fields.get("set", {}))
    survey = {key: values for key in ("c", "q", "L") if (values := _variants(key, fields.get(key)))}
    if stated := survey.keys() & swept.keys():
        raise InputError(f"{stated.pop()} is given twice: leave it out of set")
    survey |= swept
    if prod(map(len, survey.values())) > _MAX_ENTRIES:
        raise InputError(f"a survey has at most {_MAX_ENTRIES} problems")
    for combination in product(*survey.values()):
        chosen: dict[str, Any] = dict(zip(survey, combination))
        suffix = "".join(f"-{key}{_label(value)}" for key, value in chosen.items())
        parameters = settings | {key: chosen.pop(key) for key in swept}
        chosen |= {"set": parameters} if parameters else {}
        try:
            yield Entry.of(fields | chosen | ({"name": name + suffix, "survey": name} if survey else {}))
        except InputError as error:
            raise InputError(f"at {suffix[1:]!r}: {error}" if survey else str(error)) from None


def read_entries(path: Path, wanted: str | None = None) -> dict[str, Entry]:
    """Read and check the entries of a file, with surveys expanded. If `wanted` is a key, skip the other names."""
    entries: dict[str, Entry] = {}
    document = _document(path)
    if wanted in document:  # a survey's names begin with its key
        document = {name: fields for name, fields in document.items() if f"{wanted}-".startswith(f"{name}-")}
    for name, fields in document.items():
        try:
            for entry in _expanded(name, fields, path.parent):
                if entry.name in entries:
                    raise InputError(f"the name {entry.name!r} is repeated: each name stands once")
                if len(entries) == _MAX_ENTRIES:
                    raise InputError(f"a file has at most {_MAX_ENTRIES} problems")
                entries[entry.name] = entry
        except InputError as error:
            raise InputError(f"{path}: entry {name!r}: {error}") from None
    return entries
