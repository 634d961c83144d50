"""Lemma 14 and Theorem C: counts along a piece, and branches on the line."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from proof.spectral.linearizations import (
    at,
    composed,
    dense,
    gammas,
    operator,
    rough,
    symbol_on,
    times,
    whole_box,
)
from proof.spectral.proved import proved, quadratic_soliton

import bridgewaves as bw
from bridgewaves.certificate.comparison import compare
from bridgewaves.proof.properties.compare import Relation
from bridgewaves.proof.spectral.block import SmallBlock
from bridgewaves.proof.spectral.counts import Spectrum, interpolation_error
from bridgewaves.proof.spectral.residual import potential_of
from bridgewaves.proof.spectral.series import polynomial

SYMBOL = bw.Problem.of(equation="D1^2 u - u + u^3", q=[3]).symbol
"""Its λ are 1, 10, 37, ..."""


def along(*potentials, size=4, parity=(0,)):
    block = whole_box(size)
    return Spectrum(
        [operator(SYMBOL, np.array(v, float), block) for v in potentials], block, -0.01, 0.01
    ).count(parity)


@pytest.mark.parametrize(
    ("lowest", "expected"),
    [
        ((-1, -2, -1), (1, 1)),
        ((1, 2, 1), (0, 0)),
        ((-1, 0.5), (0, 1)),
        ((0.5, -1), (0, 1)),
        ((-1, 2), (0, 1)),
        ((2, -1), (0, 1)),
        ((-1, -1, 0.5), (0, 1)),
        ((-1, 0.5, -1, -1), (0, 1)),
        ((2, 2, -1), (0, 1)),
    ],
    ids=str,
)
def test_an_eigenvalue_that_crosses_0_between_nodes(lowest, expected):
    assert along(*([value - 1] for value in lowest)) == expected


def test_equal_counts_at_the_nodes_are_not_enough():
    """A well moves by half a period. Halfway there is none, and nothing is negative."""
    left, middle, right = [0, 4], [0, 0], [0, -4]
    assert along(left) == along(right) == (1, 1) and along(middle) == (0, 0)
    assert along(left, right).least == along([-0.5, 4], [-0.5, -4]).least == 0


@pytest.mark.parametrize("potentials", [([0], [-11]), ([-11], [0])], ids=str)
def test_a_class_without_modes_is_checked_at_every_node(potentials):
    with pytest.raises(SmallBlock):
        along(*potentials, size=1, parity=(1,))


def test_the_bend_is_the_documented_one_and_covers_the_sag():
    u = rough((1.1, 1.2), (3, 3), size=1, mesh=40)
    V, k = composed(np.expm1, u.coefficients, (20, 20)), np.arange(20)
    curvature = (gammas(V.shape) * abs(V) * k**2 * (k**2 - 1) / 3).sum()
    for segments in (1, 3):
        h = 2 / segments
        assert float(interpolation_error(u, segments)) == pytest.approx(h * h / 8 * curvature, rel=1e-5)
        sag = at(V, 1 - h / 2) - (at(V, 1) + at(V, 1 - h)) / 2
        assert 0 < (gammas(sag.shape) * abs(sag)).sum() < interpolation_error(u, segments)
    assert interpolation_error(rough(1.2, (3,)), 1) == 0


@pytest.mark.parametrize("segments", [0, 1, 3])
def test_the_nodes_and_the_reach(segments):
    """The level is high, so that much of V is left out. No segments stands for a single wave."""
    u, level = rough((1.1, 1.2), (3, 3), size=1) if segments else rough(1.2, (3,), size=1), 2.0
    spectrum = Spectrum.of(u, whole_box(13), segments or 1, arb(level), Fraction(1, 2))
    stray = float(interpolation_error(u, segments or 1))
    error = float(polynomial(potential_of(u), stray / 256 if segments else level / 64)[1])
    taus = [Fraction(2 * k, segments) - 1 for k in range(segments + 1)] if segments else [1]
    for H, tau in zip(spectrum.operators, taus, strict=True):
        s = (np.arange(4) * np.pi / 3) ** 2
        assert np.allclose(symbol_on(H.symbol, (4,)), s * s - (1.325 + 0.115 * tau) * s + 1)
        V = composed(np.expm1, at(u.coefficients, tau) if segments else u.coefficients, (24,))
        assert 1e-4 < gammas((24,)) @ abs(V - H.potential.mid[:24]) <= error
        assert float(H.floor) == pytest.approx(u.potential_range[0] - error, abs=1e-12)
        assert np.allclose(H.square.mid, times(H.potential.mid, H.potential.mid)[:25], 0, 1e-12)
    reach = level + error + stray
    assert (spectrum.low, spectrum.high) == pytest.approx((0.5 - reach, 0.5 + reach), abs=1e-12)


def speeds(certificate, count):
    low, high = certificate.problem.values
    return [
        low + (high - low) * Fraction(int(k), 1000)
        for k in np.random.default_rng(0).integers(1000, size=count)
    ]


@pytest.mark.slow
def test_the_gap_holds_at_random_speeds():
    branch = proved("branch")
    for c in speeds(branch, 4):
        a, patch = branch.coefficients(c), next(x for x in branch.proof.parts if c <= x.problem.values[1])
        values = np.linalg.eigvalsh(
            dense(branch.cell_at(c).symbol, composed(np.expm1, a, a.shape), a.shape, (0,))
        )
        assert values[0] < -patch.gap < patch.gap < values[1] and patch.estimates.count == (1, 1)


def test_a_branch_in_closed_form_lies_inside_the_radius():
    branch, rng = proved("quadratic"), np.random.default_rng(1)
    assert len(branch.proof.parts) > 1 and branch.radius < 1e-4
    x = np.linspace(0, 45, 901)
    for c in [*speeds(branch, 12), *branch.problem.values, branch.proof.parts[0].problem.values[1]]:
        a = branch.coefficients(c)
        centre = np.cos(np.outer(x, np.arange(a.size)) * np.pi / 30) @ (gammas(a.shape) * a) * (x <= 30)
        assert abs(centre - quadratic_soliton(float(c), x)).max() <= branch.radius
        for point in (0, rng.uniform(-30, 30), rng.uniform(30, 45)):
            low, high = branch.evaluate(point, c)
            assert low <= quadratic_soliton(float(c), point) <= high <= low + 2.001 * branch.radius
    low, high = branch.properties.origin
    assert 1.49 < low <= 1.5 and 1.5 * 1.1**2 <= high < 1.83


@pytest.mark.slow
@pytest.mark.parametrize("which", range(3))
def test_a_separate_proof_lands_inside_the_radius_of_the_branch(which):
    branch = proved("branch")
    c = speeds(branch, 3)[which]
    wave = bw.prove(branch.problem.at(c), family="one-peak", stability=True)
    assert compare(wave, branch) is Relation.SAME
    for x in np.random.default_rng(which).uniform(0, 90, 8) ** 2 / 90:
        (low, high), (least, most) = wave.evaluate(x), branch.evaluate(x, c)
        assert least <= high and low <= most <= least + 2.001 * branch.radius
    assert (
        branch.stability.theta[0]
        < wave.stability.theta[0]
        < wave.stability.theta[1]
        < branch.stability.theta[1]
    )
    assert wave.stability.facts.counts == branch.stability.facts.counts
