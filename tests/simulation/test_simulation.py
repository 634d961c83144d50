"""Time stepping, against closed forms and against the eigenvalues of the linearization."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from samples import sample, with_proof

import bridgewaves as bw
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.simulation import film
from bridgewaves.simulation.dynamics import Beam
from bridgewaves.simulation.grid import FourierGrid
from bridgewaves.simulation.growth import GrowthFit
from bridgewaves.simulation.run import Settings, Simulation
from bridgewaves.simulation.stepping import stepper

STORED = Path(__file__).parents[2] / "certificates"
SHAPES = [(24,), (24, 16), (24, 16, 18)]


def box(shape):
    beam = Beam(
        bw.Problem.of(c=1.3, q=[1] * len(shape)), Flow("beam"), FourierGrid([np.pi] * len(shape), shape)
    )
    return beam, np.meshgrid(*beam.grid.points, indexing="ij")


def stepped(beam, state, time, steps):
    advance = stepper(beam, time / steps)
    for _ in range(steps):
        state = advance(state)
    return state


@pytest.mark.parametrize("shape", SHAPES)
def test_a_small_plane_wave_has_the_frequency_and_the_norm_of_the_beam(shape):
    beam, x = box(shape)
    k, size = [2, 1, 1][: len(shape)], 1e-9
    phase, omega = sum(ki * xi for ki, xi in zip(k, x)), np.hypot(np.dot(k, k), 1)
    state = beam.state(size * np.cos(phase), size * omega * np.sin(phase))
    assert beam.grid.norm(state) / size == pytest.approx(omega * (2 * np.pi) ** (len(shape) / 2))
    later = beam.displacement(stepped(beam, state, 3, 5))
    assert later / size == pytest.approx(np.cos(phase + 3 * (1.3 * k[0] - omega)), abs=1e-7)


def test_the_energy_of_a_flat_beam():
    beam, (x, _) = box((8, 6))
    energy = beam.energy(beam.state(0 * x + 2, 0 * x + 3))
    assert energy == pytest.approx((2 * np.pi) ** 2 * (9 / 2 + np.exp(2) - 3))


def test_the_method_has_order_four():
    beam, (x,) = box((32,))
    state = beam.state(np.cos(x), np.sin(2 * x))
    coarse, fine, exact = (stepped(beam, state, 1, steps) for steps in (40, 80, 640))
    assert 14 < beam.grid.norm(coarse - exact) / beam.grid.norm(fine - exact) < 18


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("varying", [1, 3])
def test_the_distance_ignores_translations_and_nothing_else(shape, varying):
    beam, x = box(shape)

    def bump(shift):
        return beam.steady(np.prod([(1 + np.cos(xi - a)) ** 3 for xi, a in zip(x[:varying], shift)], 0))

    wave, moved = bump([0, 0, 0]), bump([2.03, -0.71, 0.2])
    assert beam.distance(moved, wave) < 1e-12 * beam.grid.norm(wave)
    assert beam.distance(1.01 * moved, wave) == pytest.approx(0.01 * beam.grid.norm(wave))


def largest_eigenvalue(simulation):
    """Of φ_tt − 2c φ_xt + Hφ = 0, by dense matrices."""
    (n,), c = simulation.grid.shape, simulation.dynamics.c
    xi = 2j * np.pi * np.fft.fftfreq(n, simulation.grid.spacing[0])[:, None]
    d1, d2, d4 = (np.fft.ifft(xi**k * np.fft.fft(np.eye(n), axis=0), axis=0).real for k in (1, 2, 4))
    h = d4 + c**2 * d2 + np.diag(np.exp(simulation.u))
    return np.linalg.eigvals(np.block([[0 * h, np.eye(n)], [-h, 2 * c * d1]])).real.max()


@pytest.mark.parametrize("seed", [0, 1])
def test_two_peaks_grow_at_the_rate_of_the_linearization(seed):
    simulation = Simulation(sample("pair"), Settings(perturbation=1e-7, seed=seed, frames=2))
    motion = simulation.run()
    assert motion.growth.is_exponential
    assert motion.growth.rate == pytest.approx(largest_eigenvalue(simulation), rel=0.02)
    assert 0 < motion.drift < 1e-5


def test_one_peak_stays_near_its_translates():
    motion = Simulation(sample("line"), Settings(time=300, perturbation=1e-3, frames=2)).run()
    assert not motion.growth.is_exponential
    assert 3e-4 < motion.distances.min() <= motion.distances.max() < 3e-3
    assert 0 < motion.drift < 1e-5


def test_the_stored_two_peaks_grow_at_the_known_rate():
    motion = Simulation(bw.load(STORED / "two-peak-c1.3.json"), Settings(time=75, step=0.25, frames=2)).run()
    assert motion.growth.is_exponential and motion.growth.rate == pytest.approx(0.107, abs=0.004)
    assert motion.drift < 1e-6


@pytest.mark.slow
def test_the_stored_one_peak_does_not_grow():
    motion = Simulation(bw.load(STORED / "one-peak-c1.3.json"), Settings(frames=2)).run()
    assert not motion.growth.is_exponential and motion.distances.max() < 3e-5 and motion.drift < 1e-8


def test_the_error_of_a_coarse_wave_does_not_hide_the_perturbation():
    fine = sample("line")
    coarse = with_proof(
        fine,
        parts=[replace(fine.proof.parts[0], coefficients=fine.coefficients().round(4))],
        radii=replace(fine.radii, r_min=Fraction(1, 100)),
    )
    assert Simulation(coarse, Settings(time=5, frames=2)).run().distances.max() < 3e-5


def test_a_wave_on_the_whole_line_is_steady_on_its_window():
    certificate = bw.prove(bw.Problem.of(c=1.3, L=["inf"]), family="one-peak")
    assert Simulation(certificate, Settings(time=5, frames=2)).run().distances.max() < 3e-5


def test_three_dimensions_are_seen_in_the_middle_slice():
    certificate = bw.load(STORED / "3d-one-peak-c1.2.json")
    simulation, count = Simulation(certificate, Settings(time=0.3, perturbation=1e-2, frames=3)), []
    motion = simulation.run(lambda: count.append(1))
    assert len(count) == simulation.steps and len(motion.frames) == 3
    assert motion.frames[-1].shape == motion.grid.shape[:2]
    assert motion.frames[-1].min() == pytest.approx(certificate.evaluate([0, 0, 0])[0], rel=0.05)


def test_only_exponential_growth_is_called_so():
    t = np.linspace(0, 100, 101)
    saturating = GrowthFit.of(t, np.minimum(1e-6 * np.exp(0.2 * t), 1))
    assert saturating.is_exponential and saturating.rate == pytest.approx(0.2)
    for distances in (1e-9 * (1 + t**3), 1e-5 * (2 + np.sin(t))):
        assert not GrowthFit.of(t, distances).is_exponential
    assert GrowthFit.of(t, 0.1 + 0 * t) is None
    assert GrowthFit.of(t, 3e-3 * np.exp(0.05 * t)) is None  # it leaves, so "no growth" would be false


def test_a_film_shows_the_wave_and_not_its_whole_window():
    wave = bw.prove(bw.Problem.of(c=1.3, L=100), family="one-peak")
    motion = Simulation(wave, Settings(time=1, frames=2)).run()
    left, right = film._limits(motion, 0)
    x, u = motion.grid.points[0], abs(motion.frames[0])
    assert -left == right < 30 and u[abs(x) > right].max() < u.max() / 100
