"""Where the workflow keeps its files.

Each constant is a pattern for Snakemake, in which `name` is the result of `file_name`. One without a suffix is the stem
of several files, such as a figure in PNG and PDF.
"""

import hashlib
import re
from pathlib import Path

ENTRIES = "theorems.yaml"
STORED = "certificates/{name}.json"
"""These two are in the home of the archive. All else is in the working directory."""

WAVE = "results/waves/{name}.npy"
LEG = "results/legs/{name}/{leg}.json"
PROOF = "results/proofs/{name}.json"
"""Where a job writes its certificate. Snakemake removes this file before the job, and after a failure."""
CERTIFICATE = "results/certificates/{name}.json"
"""The copy of the last PROOF that succeeded. Users and all later jobs read this one."""
ORIGIN = "results/done/certificate/{name}"
"""The fingerprints of that certificate, and of the entry and the code that made it."""
PARTIAL = "results/partial/{name}.json"

FIGURE = "results/figures/{name}"
OVERVIEW = "results/overview"
PICTURE = "results/pictures/{name}"
STORED_PICTURE = "results/gallery/{name}"
SUMMARY = "results/summaries/{name}"
SURVEY = "results/surveys/{name}"
PAPER_TRUNCATIONS = "results/paper/table-5.1"
PAPER_PROOFS = "results/paper/table-5.2"
PARITY = "results/paper/parity"
LOCK = "results/.lock"

NAME = r"[A-Za-z0-9][A-Za-z0-9._-]{0,99}"
"""The names that are safe in paths and commands."""


def log(job: str) -> str:
    """The file with the output of a job, such as "prove/one-peak-c1.3"."""
    return f"results/logs/{job}.log"


def benchmark(job: str) -> str:
    """The file in which Snakemake records the time and memory of a job."""
    return f"results/benchmarks/{job}.tsv"


def done(job: str) -> str:
    """The empty file that marks a job as done.

    It is the output of a job that has no other. Where a hook rewrites a table, removing the mark makes the job run
    again.
    """
    return f"results/done/{job}"


def path_of(pattern: str, name: str, leg: int | str = "") -> Path:
    """Fill in one of the patterns above."""
    return Path(pattern.format(name=name, leg=leg))


def file_name(name: str) -> str:
    """Return a safe name as it is. Any other is reduced to safe characters, and gets its hash to stay distinct."""
    if re.fullmatch(NAME, name):
        return name
    words = re.findall(r"[A-Za-z0-9]+(?:\.[0-9]+)?", name)
    return "-".join([*words, ""])[:80] + hashlib.sha256(name.encode()).hexdigest()[:10]
