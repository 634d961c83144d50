"""Read a file of entries. Every scalar is kept as text, so that `c: 1.3` means exactly 13/10."""

from itertools import product
from pathlib import Path
from typing import Any

import yaml

from bridgewaves.errors import InputError
from bridgewaves.files import read_text
from bridgewaves.inputs.entry import Entry

_MAX_FILE, _MAX_ENTRIES = 1 << 20, 2000


class _Loader(yaml.BaseLoader):
    """Builds only text, lists and mappings, and refuses a repeated key."""

    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
        mapping: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key_node, value_node in node.value:
            key, value = (
                self.construct_object(key_node, deep=True),
                self.construct_object(value_node, deep=True),
            )
            if not isinstance(key, str) or key in mapping:
                raise InputError(
                    f"line {key_node.start_mark.line + 1}: {key!r} is repeated: each name stands once"
                )
            if key == "<<" and isinstance(value, dict):
                merged |= value
            else:
                mapping[key] = value
        return merged | mapping


def _document(path: Path) -> dict[str, Any]:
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
    except InputError as error:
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
    """The values of a survey: several speeds, or several lists for q or L."""
    several = isinstance(value, list) and value and (key == "c" or all(isinstance(x, list) for x in value))
    return value if several else []


def _label(value: Any) -> str:
    parts = value if isinstance(value, list) else [value]
    return ",".join(part if isinstance(part, str) else "?" for part in parts)


def _expanded(name: str, fields: dict[str, Any], folder: Path) -> list[Entry]:
    """One entry, or one for each combination in a survey."""
    if reserved := {"name", "survey"} & set(fields):
        raise InputError(f"{reserved.pop()}: unknown key; an entry's name is the key above it")
    fields = fields | {"name": name}
    if isinstance(speeds := fields.get("c"), dict):
        if set(speeds) != {"from", "to"} or "c_range" in fields:
            raise InputError("write a range once, as c: {from: 0.9, to: 1.35}")
        fields |= {"c": None, "c_range": [speeds["from"], speeds["to"]]}
    if isinstance(source := fields.get("from"), str) and source:
        fields["from"] = folder / Path(source).expanduser()
    survey = {key: values for key in ("c", "q", "L") if (values := _variants(key, fields.get(key)))}
    if not survey:
        return [Entry.of(fields)]
    entries = []
    for values in product(*survey.values()):
        if len(entries) >= _MAX_ENTRIES:
            raise InputError(f"a survey has at most {_MAX_ENTRIES} problems")
        chosen = dict(zip(survey, values))
        suffix = "".join(f"-{key}{_label(value)}" for key, value in chosen.items())
        entries.append(Entry.of(fields | chosen | {"name": name + suffix, "survey": name}))
    return entries


def read_entries(path: Path) -> dict[str, Entry]:
    """Read and check every entry of a file, with surveys expanded."""
    entries: dict[str, Entry] = {}
    for name, fields in _document(path).items():
        try:
            for entry in _expanded(name, fields, path.parent):
                if entry.name in entries:
                    raise InputError(f"the name {entry.name!r} is repeated: each name stands once")
                entries[entry.name] = entry
        except InputError as error:
            raise InputError(f"{path}: entry {name!r}: {error}") from None
    return entries
