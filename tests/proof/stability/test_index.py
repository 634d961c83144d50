"""Lemma 12 and Theorem B: the counts at the true wave."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb
from proof.spectral.linearizations import composed, dense, series
from proof.spectral.proved import constant_across, proved
from scipy.optimize import brentq
from scipy.special import ellipj, ellipk

import bridgewaves as bw
from bridgewaves.balls.basis import classes
from bridgewaves.proof.spectral.block import SmallBlock
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.spectral.images import UnboundedAxis
from bridgewaves.proof.stability import index
from bridgewaves.proof.stability.index import at_most, counts, drift
from bridgewaves.proof.stability.verdict import class_name
from bridgewaves.runtime.errors import NotProved

AXES = [
    UnboundedAxis(0, Fraction(1), arb(0.5), arb(1), arb(2) ** -9),
    UnboundedAxis(1, Fraction(1), arb(0.75), arb(1), arb(2) ** -8),
]
RADII = SimpleNamespace(r_min=Fraction(1, 16), r_max=Fraction(1, 2))


def made_up(P=(0.5, 0.25), axes=AXES, gap=Fraction(1), symmetry=(0, 0)):
    """A patch whose g is 1 + 2s, so that μ = 1/8."""
    estimates = SimpleNamespace(axes=axes, P=[arb(x) for x in P], count=Count(7, 7))
    u = SimpleNamespace(curvature=lambda s: float(1 + 2 * s), symmetry=symmetry)
    return SimpleNamespace(estimates=estimates, u=u, gap=gap, block="block", segments=3)


def epsilons(mu):
    return [2 * x.E / ((x.least - mu) * (1 - x.E**2)) for x in AXES]


def test_the_drift_is_the_documented_one():
    images = sum(e * x.E * P**2 for e, x, P in zip(epsilons(0.125), AXES, (0.5, 0.25)))
    assert abs(drift(made_up(), RADII) - (0.125 + 16 * images)) < 1e-30
    assert drift(made_up((), []), RADII) == 0.125


def test_the_centre_lowers_the_shifted_symbols():
    for centre in (Fraction(-1, 2), Fraction(1, 4)):
        images = sum(e * x.E * P**2 for e, x, P in zip(epsilons(0.125 + float(centre)), AXES, (0.5, 0.25)))
        assert abs(drift(made_up(), RADII, centre) - (0.125 + 16 * images)) < 1e-30
    assert at_most(made_up(), RADII, (2, 0), Fraction(3, 8)) is None


def test_a_tilt_has_its_own_rates_and_weights():
    patch, own = made_up(), [replace(x, rate=Fraction(1, 8), least=x.least / 2) for x in AXES]
    patch.u.weighted_bounds = lambda axis, rate: (arb(axis + 1) * float(rate), None)
    assert abs(drift(patch, RADII, Fraction(0), own) - drift(made_up((0.125, 0.25), own), RADII)) < 1e-30
    with pytest.raises(NotProved, match="its own rates"):
        at_most(patch, RADII, (2, 0), Fraction(0), Fraction(1))


@pytest.mark.parametrize(("most", "kept"), [(63, 63), (64, None), (None, None)])
def test_one_more_count_is_made_at_the_drift(monkeypatch, most, kept):
    asked, spectrum = [], SimpleNamespace(count=lambda parity: asked.append(parity) or Count(0, most))
    monkeypatch.setattr(index.Spectrum, "of", lambda *x: asked.extend(x[3:]) or spectrum)
    assert at_most(made_up((), []), RADII, (2, 0), Fraction(5), Fraction(7)) == kept
    assert asked == [0.125, 5, 7, (2, 0)]


def test_there_is_no_drift_unless_the_images_are_small():
    limit = float(1 / (32 * sum(epsilons(0.125))))
    assert drift(made_up([limit * 0.999] * 2), RADII) is not None
    assert drift(made_up([limit * 1.001] * 2), RADII) is None
    assert counts(made_up([limit * 1.001] * 2), RADII, classes((0,))) == {(0,): (0, None), (1,): (0, None)}


@pytest.mark.parametrize("r_min", [Fraction(1, 4), Fraction(3, 10), Fraction(2, 5)])
def test_there_is_no_drift_unless_the_level_is_below_every_shifted_symbol(r_min):
    assert drift(made_up((0, 0)), SimpleNamespace(r_min=r_min, r_max=RADII.r_max)) is None


@pytest.fixture
def torus(monkeypatch):
    """Make up the counts on the torus. Without any, the block is too small."""
    state = SimpleNamespace(counts={}, asked=None)

    def count(classes):
        if not state.counts:
            raise SmallBlock
        return {parity: state.counts.get(parity, Count(0, None)) for parity in classes}

    def of(*arguments):
        state.asked = arguments
        return SimpleNamespace(counts=count)

    monkeypatch.setattr(index.Spectrum, "of", of)
    return state


def test_the_own_class_is_counted_if_the_proof_of_existence_had_no_count(torus):
    torus.counts, patch = {(0,): Count(6, 8)}, made_up(symmetry=(0,))
    patch.estimates.count = None
    assert counts(patch, RADII, [(0,)]) == {(0,): (6, 8)}


def test_the_torus_is_counted_at_the_drift(torus):
    torus.counts, patch = {(0, 1): Count(1, 2), (1, 1): Count(3, None)}, made_up()
    found = counts(patch, RADII, classes((0, 0)))
    assert found == {(0, 0): (7, 7), (0, 1): (1, 2), (1, 0): (0, None), (1, 1): (3, None)}
    assert torus.asked[:3] == (patch.u, "block", 3) and abs(torus.asked[3] - drift(patch, RADII)) < 1e-30


@pytest.mark.parametrize(("gap", "expected"), [(Fraction(126, 1000), (7, 7)), (Fraction(1, 8), (6, 8))])
def test_the_count_of_the_existence_proof_serves_only_within_its_gap(torus, gap, expected):
    torus.counts = {(0,): Count(6, 8)}
    assert counts(made_up(gap=gap, symmetry=(0,)), RADII, [(1,)]) == {(1,): (0, None)}
    assert counts(made_up(gap=gap, symmetry=(0,)), RADII, [(0,)]) == {(0,): expected}


@pytest.mark.parametrize(
    ("found", "kept"),
    [((63, 63), (63, 63)), ((64, 64), (64, None)), ((65, 66), (64, None)), ((1, None), (1, None))],
)
def test_no_more_than_64_eigenvalues_are_carried_over(found, kept):
    assert index.carried_over(Count(*found)) == kept


def negative(certificate):
    facts = certificate.stability.facts
    return {class_name(parity): facts.negative(parity) for parity in facts.counts}


@pytest.mark.parametrize("kind", ["line", "pair", "torus"])
def test_counts_against_dense_eigenvalues(kind):
    certificate = proved(kind)
    a = certificate.coefficients()
    shape = a.shape if a.ndim == 1 else (24, 12)
    v = composed(np.expm1, a, shape)
    for parity, count in certificate.stability.facts.counts.items():
        values = np.linalg.eigvalsh(dense(certificate.cell_at().symbol, v, shape, parity))
        assert count == (sum(values < -2e-3), sum(values < 2e-3))


@pytest.mark.parametrize("kind", ["cubic", "quadratic"])
def test_another_equation_gets_an_index_and_no_verdict(kind):
    claims = proved(kind).stability
    assert (claims.morse_index, claims.verdict, claims.theta, claims.reason) == (1, None, None, None)
    assert "Morse index 1" in proved(kind).statement and "stab" not in proved(kind).statement


@pytest.mark.parametrize(("periods", "expected"), [(1, {"e": 1, "o": 0}), (2, {"e": 2, "o": 1})])
def test_the_index_of_a_dnoidal_wave(periods, expected):
    """Its linearization is Lamé's. Below the translation sn·cn lie one eigenvalue of period 2K, and two of 4K."""
    m = brentq(lambda m: ellipk(m) * np.sqrt(2 - m) - 2.5, 0, 0.999)
    rate = ellipk(m) / 2.5
    a = series(lambda x: 2**0.5 * rate * ellipj(rate * x, m)[2], 2.5 * periods, 40)
    problem = bw.Problem.of(equation="D1^2 u - u + u^3", L=[2.5 * periods])
    assert negative(bw.prove(problem, a, method="spectral", stability=True)) == expected


@pytest.mark.parametrize(("width", "unstable_modes"), [(1, 0), (8, 1)])
def test_a_wave_that_is_constant_in_x2_has_no_second_translation(width, unstable_modes):
    """Each mode across the strip has a problem on the line, which is the same for its sine and its cosine."""
    certificate, line = constant_across(width), proved("line")
    a, n = line.coefficients(), unstable_modes
    H = dense(line.cell_at().symbol, composed(np.expm1, a, a.shape), a.shape, (0,))
    along = (np.arange(a.size) * float(line.cell_at().q[0])) ** 2
    across = [(k * np.pi / width) ** 2 for k in (1, 2, 3)]
    assert sum(np.linalg.eigvalsh(H + np.diag(2 * along * s + s * s))[0] < 0 for s in across) == n

    claims = certificate.stability
    assert certificate.properties.depends_on == (1,)
    assert claims.facts.counts == {(0, 0): (1 + n, 1 + n), (0, 1): (n, n), (1, 0): (0, 1), (1, 1): (0, 0)}
    assert (claims.morse_index, claims.verdict) == ((3, "unstable") if n else (1, "stable"))
