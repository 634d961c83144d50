"""What earlier runs found. Keys are digests of source text, so code may move without a new run."""

import hashlib
import json
import sqlite3
from pathlib import Path
from typing import Any


def digest(*texts: str) -> str:
    """A short hash of some texts."""
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]


class Store:
    """JSON values by kind and key. Each is saved at once, and several runs may share the file."""

    def __init__(self, path: Path) -> None:
        self._base = sqlite3.connect(path, isolation_level=None, timeout=60)
        self._base.execute("PRAGMA synchronous = OFF")
        self._base.execute("CREATE TABLE IF NOT EXISTS facts (kind, key, value, PRIMARY KEY (kind, key))")

    def get(self, kind: str, key: str) -> Any:
        """The value under this kind and key, or None."""
        rows = self._base.execute(
            "SELECT value FROM facts WHERE kind = ? AND key = ?", (kind, key)
        ).fetchall()
        return json.loads(rows[0][0]) if rows else None

    def put(self, kind: str, key: str, value: Any) -> None:
        """Save a value under this kind and key, in place of any earlier one."""
        self._base.execute("REPLACE INTO facts VALUES (?, ?, ?)", (kind, key, json.dumps(value)))
