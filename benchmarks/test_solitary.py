"""The spectral method: waves on the plane from nothing, and growing tori."""

from pathlib import Path

import numpy as np

from bridgewaves.inputs.entries.reading import read_entries

ENTRIES = Path(__file__).parent.parent / "theorems.yaml"
AREAS = (1, 10, 20, 50, 100)
"""In units of the square with L = (31.4, 31.4)."""
UNITS = {"plane-two-peak-c1.4": 5, "space-one-peak-c1.2": 9}
STAGES = ("search", "tuning", "refinement", "enclosures", "count", "theta", "properties")


def row(name, run, unit):
    times = " | ".join(f"{run.stages[stage]:.2f}" for stage in STAGES)
    return f"{name} | {run.blocks[-1]} | {times} | {run.seconds:.1f} | {run.seconds / unit:.1f} | {run.peak >> 20}"


def header(first):
    return f"{first} | modes | {' | '.join(STAGES)} | process, s | units | peak, MiB"


def test_one_wave_on_the_plane(benchmark, unit, prove_process, figures, record_run):
    flags = "--c", "1.1", "--L", "inf", "inf", "--family", "one-peak", "--radius", "1e-6"
    plain, stable = benchmark.pedantic(
        lambda: [prove_process(*flags), prove_process(*flags, "--stability")], rounds=1
    )
    figures(
        header("c = 1.1 on the plane"), row("existence", plain, unit), row("with stability", stable, unit)
    )
    record_run("one peak on the plane at c = 1.1", plain, units=4)
    record_run("the same with its verdict", stable, units=6)


def test_growing_torus(benchmark, unit, prove_process, figures, record, record_run):
    def prove(*domain):
        return prove_process("--c", "1.2", *domain, "--family", "one-peak", "--method", "spectral")

    sides = [f"{31.4 * np.sqrt(area):.4g}" for area in AREAS]
    runs = benchmark.pedantic(lambda: [prove("--L", side, side) for side in sides], rounds=1)
    figures(header("area"), *(row(area, run, unit) for area, run in zip(AREAS, runs)))
    first = AREAS.index(10)
    measured = np.log([(run.seconds, run.peak) for run in runs[first:]])
    time, memory = np.polyfit(np.log(AREAS[first:]), measured, 1)[0]
    record_run("spectral: one peak on a torus of area 10", runs[first], units=5)
    record_run("spectral: one peak on a torus of area 100", runs[-1], units=12, gib=1.5)
    work = "spectral: exponents in the area, from 10 to 100"
    record(work, time, "for time", at_most=1.2)
    record(work, memory, "for memory", at_most=1.2)


def test_a_wave_near_the_limiting_speed(benchmark, unit, prove_process, figures, record_run):
    flags = "--c", "1.41", "--L", "inf", "inf", "--family", "one-peak", "--radius", "1e-3"
    run = benchmark.pedantic(lambda: prove_process(*flags), rounds=1)
    figures(header("on the plane"), row("c = 1.41", run, unit))
    record_run("one peak on the plane at c = 1.41", run, units=40, gib=2)


def test_the_solitary_waves(benchmark, unit, prove_process, figures, record, record_run):
    names = [name for name, entry in read_entries(ENTRIES).items() if entry.group == "solitary"]
    runs = benchmark.pedantic(
        lambda: [prove_process(str(ENTRIES), "--entry", name) for name in names], rounds=1
    )
    total = sum(run.seconds for run in runs)
    figures(header("wave"), *(row(name, run, unit) for name, run in zip(names, runs)))
    for name, most in UNITS.items():
        record_run(f"`{name}`, with its verdict", runs[names.index(name)], units=most)
    work = f"the {len(runs)} waves of the group `solitary`, with their verdicts"
    record(work, total, "s", at_most=600)
    record(work, max(run.peak for run in runs) / 2**30, "GiB", at_most=6)
    record(work, sum(run.output.stat().st_size for run in runs) / 10**6, "MB of files", at_most=10)
