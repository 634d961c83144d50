"""The prover chooses between Theorems E and I by itself, on any domain and for any beam."""

import logging
from dataclasses import replace
from pathlib import Path

import pytest

import bridgewaves as bw
from bridgewaves.balls.rounding import rigorous
from bridgewaves.prover.spectral import pencil
from bridgewaves.prover.spectral.pencil import decide, disc_centres

LINE = bw.Problem.of(c=1.3, L=["inf"])


def holds(claims, real, imaginary=0.0):
    """The values are from a dense eigenvalue solver, to seven places."""
    ends = zip(claims.eigenvalue, (real, imaginary))
    return claims.verdict == "unstable" and all(
        a - 1e-7 <= x <= b + 1e-7 and b - a <= 2e-3 for (a, b), x in ends
    )


def test_a_slow_real_mode():
    assert holds(bw.prove(LINE, peaks=[9.98], stability=True).stability, 0.0206847)


def unclaimed(name):
    """The patch of a stored wave, and its counts alone."""
    wave = bw.load(Path(__file__).parents[3] / "certificates" / f"{name}.json")
    return wave.proof.parts[0], replace(
        wave.stability, facts=replace(wave.stability.facts, growth=None, probes=())
    )


@pytest.mark.parametrize(("name", "growing"), [("census-03", [0.2 + 0j]), ("census-06", [])])
@rigorous()
def test_a_search_that_errs_on_the_growth_leads_to_no_claim(monkeypatch, name, growing):
    search = pencil.search
    monkeypatch.setattr(pencil, "search", lambda *x: replace(search(*x), growing=growing))
    patch, counted = unclaimed(name)
    claims, lack = decide(patch, counted, 1)
    assert claims.eigenvalue is None and claims.verdict == counted.verdict != "spectrally stable" and lack


def test_close_eigenvalues_share_a_disc():
    assert disc_centres([0.1 + 0j, 0.05 + 0j]) == [(0.1, 1)]
    assert disc_centres([0.1 + 1e-5j]) == [(0.1, 2), (0.1 + 1e-5j, 1)]
    assert disc_centres([0.1 + 4e-4j]) == [(0.1 + 4e-4j, 1), (0.1, 2)]


@pytest.mark.slow
def test_a_double_eigenvalue_of_two_distant_copies():
    """The circle holds two periods of one wave, whose modes hardly meet."""
    wave = bw.prove(bw.Problem.of(c=1.3, L=[70]), peaks=[3.4, 66.6], stability=True)
    assert wave.stability.facts.growth.disc.zeros == 2 and holds(wave.stability, 0.1078967) and bw.audit(wave)


@pytest.mark.slow
def test_the_window_is_widened_for_spectral_stability():
    wave = bw.prove(LINE, peaks=[5.06], stability=True)
    claims = wave.stability
    assert (claims.verdict, claims.morse_index, claims.eigenvalue, claims.reason) == (
        "spectrally stable",
        3,
        None,
        None,
    )
    assert float(wave.window()[0]) > 100 and bw.audit(wave)


@pytest.mark.slow
def test_a_fixed_window_leaves_the_wave_undecided_with_the_reason(caplog):
    with caplog.at_level(logging.WARNING):
        wave = bw.prove(LINE, peaks=[5.06], stability=True, truncation={"window": [85]})
    assert wave.stability.verdict == "undecided" and "needs a wider window" in caplog.text


@pytest.mark.slow
def test_the_inertia_and_a_factor_of_the_equation_change_no_eigenvalue():
    """With the inertia 4 and half the speed, time runs half as fast."""
    problem = bw.Problem.of(c=0.65, L=["inf"], equation="3 D1^4 u + 12 c^2 D1^2 u + 3 exp(u) - 3")
    start = bw.prove(LINE, peaks=[3.4])
    wave = bw.prove(
        problem, start.coefficients(), truncation={"window": list(map(str, start.window()))}, flow="beam"
    )
    assert holds(wave.stability, 0.1078967 / 2) and bw.audit(wave)
