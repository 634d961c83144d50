"""The flows in time, against closed forms and against the eigenvalues of their linearizations."""

import numpy as np
import pytest
from proof.spectral.proved import proved
from proof.stability.test_thresholds import soliton
from scipy.integrate import quad

import bridgewaves as bw
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.simulation.dynamics import DYNAMICS, primitive
from bridgewaves.simulation.grid import FourierGrid
from bridgewaves.simulation.run import Settings, Simulation
from bridgewaves.simulation.stepping import stepper


def followed(name, equation, fields, time, **options):
    """Return the dynamics on [−30, 30), and the state that some functions of x reach."""
    problem = bw.Problem.of(equation=equation, L=["inf"], **options)
    grid, cell = FourierGrid([30], [384]), bw.Problem.of(equation=equation, L=[30], **options)
    dynamics = DYNAMICS[name](cell, Flow.of(name, problem), grid)
    state, advance = dynamics.state(*(f(grid.points[0]) for f in fields)), stepper(dynamics, time / 200)
    for _ in range(200):
        state = advance(state)
    return dynamics, state


def test_a_taller_kdv_soliton_runs_ahead():
    def wave(x):
        return 3 / np.cosh(x / np.sqrt(2)) ** 2

    kdv, state = followed("kdv", "u'' - u + u^2", [wave], 1)
    assert kdv.displacement(state) == pytest.approx(wave(kdv.grid.points[0] - 1), abs=1e-5)


def test_a_taller_nls_soliton_turns_its_phase_and_keeps_its_orbit():
    def wave(x):
        return 2 / np.cosh(np.sqrt(2) * x)

    nls, state = followed("nls", "u'' - u + u^3", [wave, np.zeros_like], 1)
    x = nls.grid.points[0]
    assert nls.grid.norm(state - nls.state(np.cos(1) * wave(x), np.sin(1) * wave(x))) < 1e-4
    assert nls.distance(state, nls.steady(wave(x - 2.03))) < 1e-4 < 1 < nls.distance(2 * state, state)


@pytest.mark.parametrize("equation", ["u'' + u - u^3", "u^3 - u - u''"])
def test_a_gradient_flow_runs_downhill_even_if_its_symbol_is_not_positive(equation):
    gradient, state = followed("gradient", equation, [lambda x: 0.5 + 0 * x], 1)
    level = (1 + 3 * np.exp(-2)) ** -0.5
    assert gradient.displacement(state) == pytest.approx(level, abs=1e-8)
    assert gradient.energy(state) == pytest.approx(60 * (level**4 / 4 - level**2 / 2))


def test_a_heavier_beam_carries_its_wave():
    def wave(x):
        return np.sqrt(2) / np.cosh(np.sqrt(2) * x)

    fields = [wave, lambda x: 0.5 * np.sqrt(2) * np.tanh(np.sqrt(2) * x) * wave(x)]
    beam, state = followed("beam", "(1 - 2 c^2) u'' - u + u^3", fields, 1, c=0.5)
    assert beam.grid.norm(state - beam.steady(wave(beam.grid.points[0]))) < 1e-4


def test_the_potential_energy_is_the_integral_of_g():
    G = bw.Problem.of(equation="u'' + u^2 exp(u/2) sin(3 u) + u cos(u) + e^(-u) + u^4", L=[1]).nonlinearity
    ends = np.array([-2.0, 0, 1.5])
    integrals = [quad(lambda s: float(G.approximately(np.array(s))), 0, end)[0] for end in ends]
    assert primitive(G, ends) == pytest.approx(integrals)


def dense_rate(simulation, power):
    (n,), u = simulation.grid.shape, simulation.u
    xi = 2j * np.pi * np.fft.fftfreq(n, simulation.grid.spacing[0])[:, None]
    d1, d2 = (np.fft.ifft(xi**k * np.fft.fft(np.eye(n), axis=0), axis=0).real for k in (1, 2))
    H, minus = (np.diag(1 - k * u ** (power - 1)) - d2 for k in (power, 1))
    if simulation.dynamics.flow.name == "kdv":
        return np.linalg.eigvals(d1 @ H).real.max()
    return np.sqrt(np.linalg.eigvals(-minus @ H).real.max())


@pytest.mark.slow
@pytest.mark.parametrize(("flow", "power", "time"), [("kdv", 6, 16), ("nls", 7, 4)])
def test_an_unstable_soliton_grows_at_the_rate_of_its_linearization(flow, power, time):
    simulation = Simulation(soliton(power, flow), Settings(time, 1e-6, frames=2))
    growth = simulation.run().growth
    assert growth.is_exponential and growth.rate == pytest.approx(dense_rate(simulation, power), rel=0.03)


@pytest.mark.parametrize("flow", ["kdv", "nls"])
def test_a_stable_soliton_stays(flow):
    motion = Simulation(proved("cubic"), Settings(time=10, frames=2, flow=flow)).run()
    assert not motion.growth.is_exponential and motion.distances.max() < 5e-5 and motion.drift < 1e-8


def test_a_run_that_blows_up_keeps_its_rate_and_its_frames():
    """The lowest eigenvalue of H is −3. With this seed the wave grows, and does not die."""
    motion = Simulation(proved("cubic"), Settings(time=20, seed=3, frames=9, flow="gradient")).run()
    assert motion.is_cut and motion.times[-1] < 10 and len(motion.frames) == 9
    assert motion.growth.rate == pytest.approx(3, rel=0.02)


def test_the_potential_energy_needs_no_value_of_g_at_0():
    G = bw.Problem.of(equation="-u'' + log(u)", L=[1]).nonlinearity
    w = np.array([0.5, 2, 3])
    assert primitive(G, w, 1) == pytest.approx(w * np.log(w) - w + 1)
    assert np.isnan(primitive(G, -w, 1)).all()


def test_a_wave_on_a_background_with_a_quotient_leaves_at_the_rate_of_its_linearization():
    problem = bw.Problem.of(equation="v'' - (v - 2) + (v - 2)^3/(1 + (v - 2)^2/9)", unknowns="v", L="inf")
    simulation = Simulation(
        bw.prove(problem, guess="2 + 1.5 sech(x)"), Settings(3, 1e-7, frames=2, flow="gradient")
    )
    (n,), w = simulation.grid.shape, simulation.u
    xi = 2 * np.pi * np.fft.fftfreq(n, simulation.grid.spacing[0])[:, None]
    H = np.fft.ifft((1 + xi**2) * np.fft.fft(np.eye(n), axis=0), axis=0).real
    H -= np.diag((3 * w**2 + w**4 / 9) / (1 + w**2 / 9) ** 2)
    assert simulation.run().growth.rate == pytest.approx(-np.linalg.eigvalsh(H)[0], rel=0.02)
    assert simulation.dynamics.shown == "v − 2"
