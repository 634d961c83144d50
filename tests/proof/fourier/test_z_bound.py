from dataclasses import replace

import naive
import numpy as np
import pytest
from flint import arb
from proof.scenes import Scene

from bridgewaves.balls.ball import Ball
from bridgewaves.proof.fourier.columns import differences
from bridgewaves.proof.fourier.z_bound import entry_errors, z_bound
from bridgewaves.proof.terms import Term, total
from bridgewaves.runtime.errors import NotProved

SEEDS = range(18)


def operands(seed):
    scene = Scene(seed)
    b = scene.enclosure()
    return scene.inverse(b), b, scene.t


@pytest.mark.parametrize("seed", SEEDS)
def test_each_term_is_that_of_the_worst_naive_column(seed, batch):
    batch(1)
    A, b, t = operands(seed)
    fast, expected = z_bound(A, b, t), naive.z_terms(naive.Operator(A), naive.Sequence(b, t.nu), t)
    naive.assert_terms_tight(fast, expected, slack=1e-10)  # rounding errors move between Z_BLOCK and Z_RADIUS
    naive.assert_tight(total(fast), naive.total(expected))


def test_the_scenes_reach_every_term():
    reached = {term for seed in SEEDS for term, value in z_bound(*operands(seed)).items() if value > 1e-3}
    assert reached >= {term for term in Term if term.name.startswith("Z")} - {Term.Z_DRIFT, Term.Z_CURVATURE}


@pytest.mark.parametrize("seed", range(60))
def test_pruning_never_changes_the_result(seed, batch):
    A, b, t = operands(seed)
    batch(10**6)  # all columns are in the first batch, so none is pruned
    everything = z_bound(A, b, t)
    for size in (1, 5):
        batch(size)
        naive.assert_terms_tight(z_bound(A, b, t), everything, slack=1e-10)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("radii", [1, 0], ids=["radii lead", "rounding alone"])
def test_errors_of_the_entries(seed, radii):
    scene = Scene(seed)
    A, t = scene.inverse(scene.enclosure()), scene.t
    diagonal, b = (
        replace(x, near=Ball(x.near.mid, radii * x.near.rad), constant=radii * x.constant)
        for x in (scene.enclosure(), scene.enclosure())
    )
    fast = entry_errors(A, diagonal.on(t.jac), b.on(differences(t.jac, t)), t)
    plain = naive.Operator(A), naive.Sequence(diagonal, t.nu), naive.Sequence(b, t.nu)
    for k in naive.modes(t.col):
        naive.assert_tight(fast[k], naive.entry_errors(*plain, k, t), slack=1e-26)


def test_a_zero_matrix_is_no_inverse_however_small_the_convolution(batch):
    batch(1)
    A, b, t = operands(1)
    small = replace(b, near=Ball.exact(b.near.mid / 1000), constant=arb(0))
    assert total(z_bound(replace(A, columns=0 * A.columns), small, t)) >= 1


@pytest.mark.parametrize("damage", [np.nan, np.inf, 1e308])
def test_a_damaged_inverse_gives_no_bound(damage):
    A, b, t = operands(1)
    A.columns[-1] = damage
    with pytest.raises(NotProved, match="overflowed"):
        z_bound(A, b, t)
