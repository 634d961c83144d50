"""The second implementation on fresh certificates of every kind. This benchmark counts, and does not time."""

import subprocess
import sys
from collections import Counter
from itertools import count
from pathlib import Path

import bridgewaves as bw

sys.path.append(str(Path(__file__).parent))
from random_problems import KINDS, drawn  # noqa: E402

CHECK = Path(__file__).parent.parent / "certificates" / "check.py"
WANTED, MAX_DRAWS = 100, 150


def fresh_certificates(folder):
    """The seed, the kind and the file of each problem that the package proves."""
    for seed in count():
        assert seed < MAX_DRAWS, "too few of the random problems are proved"
        kind, problem, options = drawn(seed)
        try:
            certificate = bw.prove(bw.Problem.of(**problem), **options)
        except bw.NotProved:
            continue
        bw.save(certificate, path := folder / f"{kind}-{seed}.json")
        yield seed, kind, path


def test_it_confirms_fresh_certificates_strictly(tmp_path, record, figures):
    kinds, refused = Counter(), []
    for _, (seed, kind, path) in zip(range(WANTED), fresh_certificates(tmp_path)):
        done = subprocess.run(
            [sys.executable, CHECK, "--strict", path], capture_output=True, encoding="utf-8"
        )
        kinds[kind] += 1
        if done.returncode:
            refused.append(f"  seed {seed}, {kind}: {(done.stdout or done.stderr).splitlines()[0]}")
    figures(f"the checker, on {WANTED} certificates of {len(kinds)} kinds, up to the seed {seed}:")
    figures(*refused or ["  none is refused"])
    work = f"the second implementation, strictly, on {WANTED} random certificates"
    record(work, WANTED - len(refused), "confirmed", at_least=98)
    assert len(kinds) == len(KINDS)
