"""Time and memory as the domain grows from that of q = (0.1, 0.1) to ten times its area."""

import numpy as np

AREAS = (1, 2, 4, 7, 10)


def test_growing_domain(benchmark, prove_process, figures, record, record_run):
    def prove(area):
        q = f"{0.1 / np.sqrt(area):.4f}"
        return prove_process("--c", "1.2", "--q", q, q, "--family", "one-peak", "--radius", "1e-10")

    runs = benchmark.pedantic(lambda: [prove(area) for area in AREAS], rounds=1)
    figures("area | modes | seconds | peak, MiB | three matrices + 500 MB, MiB")
    allowed = [3 * 8 * run.blocks[-1] ** 2 + 500 * 10**6 for run in runs]
    for area, run, limit in zip(AREAS, runs, allowed):
        figures(f"{area} | {run.blocks[-1]} | {run.seconds:.1f} | {run.peak >> 20} | {limit >> 20}")
    measured = [(run.seconds, run.peak) for run in runs[2:]]
    time, memory = np.polyfit(np.log(AREAS[2:]), np.log(measured), 1)[0]
    record_run(f"ℓ¹: one peak on a torus of area {AREAS[-1]}", runs[-1])
    work = f"ℓ¹: exponents in the area, from {AREAS[2]} to {AREAS[-1]}"
    record(work, time, "for time")
    record(work, memory, "for memory")
    assert all(run.peak <= limit for run, limit in zip(runs, allowed))
