"""Time and memory of a spectral proof as one axis grows a hundredfold, and of a proof on the whole of space."""

import numpy as np

TARGETS = {1000: (1, 0.15), 3000: (None, None), 10_000: (4, 0.4), 100_000: (40, 2)}
"""For each half period, the most units of time and GiB."""


def test_long_axis(benchmark, prove_process, figures, record, record_run):
    def prove(length):
        return prove_process("--c", "1.2", "--method", "spectral", "--family", "one-peak", "--L", str(length))

    runs = benchmark.pedantic(lambda: [prove(length) for length in TARGETS], rounds=1)
    for (length, (units, gib)), run in zip(TARGETS.items(), runs):
        figures(f"L = {length}: " + ", ".join(f"{name} {time:.2f} s" for name, time in run.stages.items()))
        record_run(f"one peak on a circle with L = {length:,}", run, units=units, gib=gib)
    measured = [(run.seconds, run.peak) for run in runs]
    time, memory = np.polyfit(np.log(list(TARGETS)), np.log(measured), 1)[0]
    work = "exponents in L, from 1,000 to 100,000"
    record(work, time, "for time", at_most=1.3)
    record(work, memory, "for memory", at_most=1.3)


def test_the_whole_of_space(benchmark, prove_process, figures, record_run):
    equation, guess = "Laplacian u - u + u^2", "4.2*sech(r/1.7)^2"
    arguments = ["--equation", equation, "--L", "inf", "inf", "inf", "--guess", guess]
    run = benchmark.pedantic(lambda: prove_process(*arguments), rounds=1)
    figures(f"{equation}: " + ", ".join(f"{name} {time:.2f} s" for name, time in run.stages.items()))
    record_run("Δu − u + u² on ℝ³, with no options", run, units=12)
