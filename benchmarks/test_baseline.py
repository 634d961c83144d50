"""Our rigorous Z against the paper's Z^Col, computed column by column in plain numpy at the same parameters."""

from itertools import product
from pathlib import Path
from time import perf_counter

import numpy as np

import bridgewaves as bw
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import rigorous
from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.symbols import symbol_values
from bridgewaves.proof.enclosures.boxes import shape_of
from bridgewaves.proof.enclosures.expansion import expand
from bridgewaves.proof.enclosures.linear import block_of
from bridgewaves.proof.fourier.columns import differences
from bridgewaves.proof.fourier.wave import approximate_inverse
from bridgewaves.proof.fourier.z_bound import z_bound
from bridgewaves.proof.terms import total

CERTIFICATE = Path(__file__).parent.parent / "certificates" / "paper-one-peak-c1.3.json"


def column_by_column(matrix, slope, eigenvalues, t):
    """The first two terms of Z^Col in Section 4.2.3: for each k, one column of DF, and its product with A."""
    n1, n2 = (np.arange(size) for size in shape_of(t.row))
    gamma = multiplicities(shape_of(t.row))
    omega = gamma * np.outer(float(t.nu[0]) ** n1, float(t.nu[1]) ** n2)
    block = tuple(map(slice, shape_of(t.jac)))
    inner, outer = omega[block].ravel(), omega / eigenvalues
    outer[block] = 0
    worst = 0
    for k in product(*map(range, shape_of(t.col))):
        rows = slope[abs(n1 - k[0])] + slope[n1 + k[0]]
        column = (rows[:, abs(n2 - k[1])] + rows[:, n2 + k[1]]) * (gamma[k] / 4)
        top = matrix @ column[block].ravel()
        if k[0] <= t.jac[0] and k[1] <= t.jac[1]:
            place = np.ravel_multi_index(k, shape_of(t.jac))
            top += matrix[:, place] * eigenvalues[k]
            top[place] -= 1
        worst = max(worst, (abs(top) @ inner + np.vdot(abs(column), outer)) / omega[k])
    return worst


@rigorous()
def test_z_against_the_column_by_column_baseline(benchmark, figures, record):
    (wave,) = bw.load(CERTIFICATE).proof.parts
    t, symbol = wave.truncation, wave.problem.symbol
    slope = expand(wave.problem.nonlinearity, Ball.exact(wave.coefficients), t.sampling, t.nu).potential
    A = approximate_inverse(symbol, slope, block_of(symbol, t.jac, t.cutoff), t)

    start = perf_counter()
    ours = float(total(benchmark.pedantic(z_bound, (A, slope, t), rounds=1)))
    fast = perf_counter() - start
    inputs = A.columns.T.copy(), slope.on(differences(t.row, t)).mid, symbol_values(symbol, shape_of(t.row))
    start = perf_counter()
    theirs = column_by_column(*inputs, t)
    slow = perf_counter() - start

    figures(
        f"Z: baseline {theirs:.5f} in {slow:.1f} s; rigorous {ours:.5f} in {fast:.2f} s; ratio {slow / fast:.0f}"
    )
    assert theirs <= ours <= 1.01 * theirs
    work = "our rigorous Z on `paper-one-peak-c1.3`, against the paper's way in plain numpy"
    record(work, slow / fast, "times as fast", at_least=30)
