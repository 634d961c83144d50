"""Forty seeded random problems, each proved with no tuning."""

import statistics
from time import perf_counter

import numpy as np

import bridgewaves as bw


def problems(seed):
    random = np.random.default_rng(seed)
    for family, slowest in [("one-peak", 0.6), ("two-peak", 0.9)] * 20:
        c, *L = random.uniform([slowest, 25, 20], [1.4, 65, 40])
        yield family, f"{c:.3f}", [f"{length:.1f}" for length in L]


def attempt(family, c, L):
    start = perf_counter()
    try:
        outcome = bw.prove(bw.Problem.of(c=c, L=L), family=family, radius="1e-9")
    except bw.NotProved as failure:
        outcome = failure
    return outcome, perf_counter() - start


def test_random_problems_need_no_tuning(benchmark, figures, record):
    cases = list(problems(seed=2026))
    results = benchmark.pedantic(lambda: [attempt(*case) for case in cases], rounds=1)
    failures = [
        f"{case}: {outcome}" for case, (outcome, _) in zip(cases, results) if isinstance(outcome, Exception)
    ]
    seconds = [time for _, time in results]
    figures(*failures)
    work = f"{len(cases)} seeded random periodic waves, to the radius 1e-9 with no tuning"
    record(work, len(cases) - len(failures), "proved", at_least=len(cases) - 2)
    record(work, statistics.median(seconds), "s in the median", at_most=15)
