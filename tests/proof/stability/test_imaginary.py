"""Theorem I: its inequality on matrix pencils, its count on a wave, and the rule that gives the verdict."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from proof.stability.test_pencil import Matrices

import bridgewaves as bw
from bridgewaves.balls.basis import EVEN, NONE, ODD
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.spectral.symbols import minorant
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.proof.stability.imaginary import Probe, counted, tilted_axes
from bridgewaves.proof.stability.verdict import Facts
from bridgewaves.runtime.errors import NotProved

ONE = Fraction(1)


@cache
def wave(name):
    """A stored wave, its patch and its radii."""
    certificate = bw.load(Path(__file__).parents[3] / "certificates" / f"{name}.json")
    return certificate, certificate.proof.parts[0], certificate.radii


def dense(patch, modes=140):
    """The pencil of a wave on the line, in the basis exp(inqx), from nothing but ū's values."""
    a, q, n = patch.coefficients, float(patch.u.cell.q[0]), np.arange(-modes, modes + 1)
    V = np.fft.fft(np.expm1(np.fft.irfft(a, 4096, norm="forward")), norm="forward").real
    c, xi = float(patch.problem.speeds[0]), q * n
    return Matrices(np.diag(xi**4 - c * c * xi**2 + 1) + V[n[:, None] - n], np.diag(1j * xi), 1, c)


def non_positive(matrix):
    return int((np.linalg.eigvalsh(matrix) <= 1e-12).sum())


def test_a_count_that_closes_leaves_no_growing_mode():
    random, closed, growing = np.random.default_rng(0), 0, 0
    for _ in range(400):
        values = random.choice([-1, -1, 0, 1], 4) * random.uniform(0.01, 1, 4) ** 2
        D, Q = random.standard_normal((4, 4)), np.linalg.qr(random.standard_normal((4, 4)))[0]
        pencil = Matrices((Q * values) @ Q.T, D - D.T, k=random.uniform(0.5, 2))
        closes = any(
            2 * non_positive(pencil.at(1j * omega)) <= (values <= 0).sum() for omega in (0.1, 0.3, 0.6, 1)
        )
        grows = pencil.spectrum.real.max() > 1e-6
        assert not (closes and grows)
        closed, growing = closed + closes, growing + grows
    assert min(closed, growing) > 50


@pytest.mark.parametrize("tilt", [Fraction(3, 4), Fraction(-3, 4)])
def test_the_minorant_is_below_the_tilted_symbol_and_touches_it_at_the_pivot(tilt):
    symbol, centre, pivot = bw.Problem.of(c=1.25, L=["inf", "inf"]).symbol, Fraction(1, 7), Fraction(3, 2)

    def value(symbol, xi):
        return sum(k * xi ** (2 * e[0]) * Fraction(1, 3) ** e[1] for e, k in symbol.terms)

    below = minorant(symbol, tilt, centre, pivot)
    gaps = [
        value(symbol, xi) + tilt * xi - centre - value(below, xi)
        for xi in map(Fraction, np.arange(-12, 13) / 4)
    ]
    assert min(gaps) == 0


def test_the_axes_of_a_tilt_bound_the_shifted_symbol():
    certificate, patch, _ = wave("census-04")
    (probe,) = certificate.stability.facts.probes
    tilt, centre = Fraction(13, 5) * probe.omega, probe.omega**2
    (axis,), rate = tilted_axes(patch, probe, tilt, centre), float(probe.rates[0])
    xi = np.linspace(-2, 2, 4001) + 1j * rate
    least = (xi**4 - 1.69 * xi**2 + 1 + float(tilt) * xi).real.min()
    assert 0.9 * (least - centre) < float(axis.least) - centre <= least - centre
    assert axis.rate == probe.rates[0] and float(axis.E) == pytest.approx(
        np.exp(-rate * float(patch.window[0]))
    )


def test_the_tilt_and_the_centre_have_the_inertia():
    probe = Probe((NONE,), Fraction(1, 5), 0, (ONE,), ONE)
    assert probe.tilt_and_centre(Fraction(3), Fraction(7)) == (Fraction(42, 5), Fraction(3, 25))


@pytest.mark.parametrize(("omega", "count"), [(None, 2), (Fraction(1, 50), 3)])
def test_the_count_is_that_of_the_dense_matrix(omega, count):
    certificate, patch, radii = wave("census-04")
    (probe,) = certificate.stability.facts.probes
    probe = replace(probe, omega=omega or probe.omega)
    assert (
        counted(patch, radii, ONE, probe) == non_positive(dense(patch).at(1j * float(probe.omega))) == count
    )


def test_a_frequency_beyond_the_gap_and_a_narrow_window_give_no_count():
    certificate, patch, radii = wave("census-04")
    (probe,) = certificate.stability.facts.probes
    for change in ({"omega": Fraction("0.112")}, {"rates": (2 * probe.rates[0],)}):
        with pytest.raises(NotProved, match="too high"):
            counted(patch, radii, ONE, replace(probe, **change))
    with pytest.raises(NotProved, match="rate is positive"):
        counted(patch, radii, ONE, replace(probe, rates=(-probe.rates[0],)))
    assert counted(patch, radii, ONE, replace(probe, rates=(probe.rates[0] / 4,))) is None


@pytest.mark.slow
@pytest.mark.parametrize("name", ["census-02", "census-11"])
@pytest.mark.parametrize("omega", ["0.01", "0.05", "0.08"])
def test_no_frequency_closes_the_count_of_an_unstable_wave(name, omega):
    certificate, patch, radii = wave(name)
    probe = Probe((NONE,), Fraction(omega), 0, (Fraction("0.14"),), Fraction("0.9"))
    count = counted(patch, radii, ONE, probe)
    assert count >= non_positive(dense(patch).at(1j * float(omega)))
    assert 2 * count > certificate.stability.facts.non_positive((NONE,))


def on_the_plane(*closed, **counts):
    """Index 3 among functions that are even in x₂, and θ > 0. Each of `closed` is a parity in x₂ and a count."""
    counts = {"ee": (2, 2), "oe": (1, 2), "eo": (0, 1), "oo": (0, 0)} | counts
    counts = {tuple(map("eo".index, name)): Count(*count) for name, count in counts.items()}
    probes = [Probe((NONE, kind), ONE, count, (ONE, ONE), ONE) for kind, count in closed]
    return Facts(counts, [0, 1], (ONE, ONE), Flow("beam"), probes=probes)


@pytest.mark.parametrize(
    ("facts", "verdict"),
    [
        (on_the_plane((EVEN, 2)), "spectrally stable"),
        (on_the_plane((EVEN, 2), ee=(2, None)), "spectrally stable"),
        (on_the_plane((EVEN, 2), (ODD, 1), oo=(1, 1)), "spectrally stable"),
        (on_the_plane(), "undecided"),
        (on_the_plane((EVEN, 3)), "undecided"),
        (on_the_plane((ODD, 0)), "undecided"),
        (on_the_plane((EVEN, 2), oe=(0, 2)), "undecided"),
        (on_the_plane((EVEN, 2), oo=(1, 1)), "undecided"),
        (on_the_plane((EVEN, 2), oo=(0, 1)), "undecided"),
        (on_the_plane((EVEN, 2), (ODD, 1), oo=(0, 1)), "undecided"),
        (replace(on_the_plane((EVEN, 2)), varying=[1]), "undecided"),
        (replace(on_the_plane((EVEN, 2)), varying=[0]), "undecided"),
    ],
)
def test_every_transverse_class_must_be_closed(facts, verdict):
    assert facts.verdict == verdict
