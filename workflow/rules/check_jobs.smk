# The jobs of the target `check`. No certificate is opened unless that target is asked for.
import functools
import hashlib
import json
from pathlib import Path

CHECKER = CHECKOUT / "certificates" / "check.py"
STORED = Path("certificates") if Path("theorems.yaml").exists() else CHECKER.parent
CHECK_RECORD = "results/check/{stem}/{piece}.json"
# The checker does not cover a branch in l1, and the slowest periodic wave would take it an hour and 7 GiB.
# The three largest systems need hundreds of columns, or large ones, whose exact products outgrow the memory.
LEFT_OUT = (
    "branch-one-peak",
    "one-peak-c0.22",
    "plane-fitzhugh-nagumo-spot",
    "plane-fold-bridge",
    "plane-gray-scott-ring",
)


@functools.cache
def digest_of(*paths):
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()


def stored_file(wildcards):
    return STORED / f"{wildcards.stem}.json"


def checker_digest(wildcards):
    return digest_of(CHECKER, *sorted(CHECKER.with_name("checker").rglob("*.py")))


def pieces_of(path):
    """A damaged file is one job, whose record says what is wrong."""
    try:
        return len(json.loads(path.read_bytes())["truncation"]["pieces"]) or 1
    except (ValueError, LookupError, TypeError):
        return 1


def check_records(wildcards):
    paths = [path for path in sorted(STORED.glob("*.json")) if path.stem not in LEFT_OUT]
    if not paths:
        raise WorkflowError(f"there is no certificate in {STORED.resolve()}")
    return [CHECK_RECORD.format(stem=path.stem, piece=k + 1) for path in paths for k in range(pieces_of(path))]
