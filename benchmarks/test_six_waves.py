"""The paper's six waves, each as its own process, from nothing to certificate."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import scipy.linalg

import bridgewaves as bw
from bridgewaves.inputs.entries.reading import read_entries

ENTRIES = Path(__file__).parent.parent / "theorems.yaml"
SEARCH = ("search", "tuning", "refinement")
PROOF = ("enclosures", "inverse", "Y", "Z", "properties")


def floor(modes, best_time):
    """One inverse and one product of the block's size."""
    matrix = np.random.default_rng(0).standard_normal((modes, modes))
    return best_time(lambda: scipy.linalg.inv(matrix, check_finite=False)) + best_time(
        lambda: matrix @ matrix
    )


def test_six_waves(benchmark, unit, best_time, prove_process, figures, record):
    names = [name for name, entry in read_entries(ENTRIES).items() if entry.group == "default"]
    runs = benchmark.pedantic(
        lambda: [prove_process(str(ENTRIES), "--entry", name) for name in names], rounds=1
    )
    ratios = {}
    figures("wave | modes | " + " | ".join(SEARCH + PROOF) + " | process, s | peak, MiB | proof / floor")
    for name, run in zip(names, runs):
        assert bw.load(run.output).radius <= Fraction("1e-10")
        modes = run.blocks[-1]
        ratios[modes] = sum(run.stages[stage] for stage in PROOF) / floor(modes, best_time)
        times = " | ".join(f"{run.stages[stage]:.2f}" for stage in SEARCH + PROOF)
        figures(f"{name} | {modes} | {times} | {run.seconds:.1f} | {run.peak >> 20} | {ratios[modes]:.1f}")
    assert len(runs) == 6
    work = "the paper's six waves together, each to the radius 1e-10"
    record(work, sum(run.seconds for run in runs) / unit, "units", at_most=9)
    record(work, max(run.peak for run in runs) / 2**30, "GiB", at_most=2)
    work = "the proof of the largest of them, against one inverse and one product of its block's size"
    record(work, ratios[max(ratios)], "times as long", at_most=3)
