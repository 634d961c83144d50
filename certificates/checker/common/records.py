"""The record of one job, and the table of many. The table believes the records: it proves nothing by itself."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from .outcomes import Refused, Unusable, require

CONFIRMED, NOT_CONFIRMED, NOT_CHECKED = "confirmed", "not confirmed", "not checked"
UNVERIFIED = "NOT verified: "
HEAD = ("certificate", "result", "pieces", "CPU, s", "GiB", "remark")


def strict_failure(unverified: Sequence[str]) -> str:
    return f"{NOT_CONFIRMED}: {Refused.heading}: it could not verify {unverified[0]}"


@dataclass(frozen=True)
class Record:
    name: str
    digest: str  # of the file, so that pieces of different files never add up to a curve
    piece: int | None
    pieces: int
    strict: bool
    outcome: str
    lines: list[str]
    seconds: float
    gibibytes: float

    def strictly(self) -> "Record":
        """With the outcome that a strict run would have had."""
        left = [line.removeprefix(UNVERIFIED) for line in self.lines if line.startswith(UNVERIFIED)]
        if left and self.outcome == CONFIRMED:
            return replace(
                self, strict=True, outcome=NOT_CONFIRMED, lines=[strict_failure(left), *self.lines[1:]]
            )
        return replace(self, strict=True)

    def write(self, path: Path) -> None:
        """Whole or not at all."""
        part = path.with_name(f".{path.name}.part")
        part.write_text(json.dumps(asdict(self), indent=1) + "\n", encoding="utf-8")
        part.replace(path)

    @classmethod
    def read(cls, path: Path) -> "Record":
        try:
            return cls(**json.loads(path.read_bytes()))
        except (OSError, ValueError, TypeError) as error:
            raise Unusable(f"{path} is not a record ({error})") from None


def may_be_replaced(path: Path) -> bool:
    """Whether a record may be written there. Any other file might be a certificate, even a damaged one."""
    try:
        return not path.exists() or not path.stat().st_size or bool(Record.read(path))
    except Unusable:
        return False


def row(records: Sequence[Record]) -> list[str]:
    """Of the records of one certificate."""
    first, failed = records[0], [x for x in records if x.outcome != CONFIRMED]
    require(
        len({x.digest for x in records}) == 1, f"the records of {first.name} are of different files", Unusable
    )
    everything = range(1, first.pieces + 1)
    done = {
        k for x in records if x.outcome == CONFIRMED for k in (everything if x.piece is None else [x.piece])
    }
    outcome, remark = CONFIRMED, "" if all(x.strict for x in records) else "not strict"
    if failed:
        outcome, remark = failed[0].outcome, failed[0].lines[0].partition(": ")[2]
    elif missing := sorted(set(everything) - done):
        outcome, remark = NOT_CHECKED, f"no record of the pieces {', '.join(map(str, missing))}"
    cost = f"{sum(x.seconds for x in records):.0f}", f"{max(x.gibibytes for x in records):.2f}"
    return [first.name, outcome, f"{len(done)} of {first.pieces}", *cost, remark.replace("|", "\\|")]


def table(paths: Sequence[Path], strict: bool) -> tuple[str, bool]:
    """In Markdown; and whether every certificate in it is confirmed, with all its pieces."""
    grouped, records = defaultdict(list), [Record.read(path) for path in paths]
    for record in records:
        grouped[record.name].append(record.strictly() if strict else record)
    rows = [row(grouped[name]) for name in sorted(grouped)]
    good = sum(x[1] == CONFIRMED for x in rows)
    lines = [f"| {' | '.join(x)} |" for x in (HEAD, ["---"] * len(HEAD), *rows)]
    seconds, memory = sum(x.seconds for x in records), max(x.gibibytes for x in records)
    total = f"{good} of {len(rows)} confirmed, in {seconds:.0f} CPU seconds and at most {memory:.2f} GiB."
    return "\n".join([*lines, "", total]), good == len(rows)
