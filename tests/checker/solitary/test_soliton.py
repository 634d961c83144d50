"""All of Theorem A but the count, against a soliton that is known in closed form."""

from dataclasses import replace

import numpy as np
import pytest
from checker.common.outcomes import Refused
from checker.solitary import existence, images
from checker.solitary.improvement import Stage
from checker.solitary.profile import Profile
from flint import arb
from second import circle, close, kdv, made, sampled, solved, wave_of

X = circle(2000)


def coarse(window, modes, u=kdv):
    return wave_of(made("u_xx - u + u^2", u, window, modes, radius="0.05"))


@pytest.mark.parametrize(("window", "modes"), [(10, 30), (20, 20)])
def test_the_exact_soliton_is_within_the_radius(window, modes):
    """The first errs at the edge of its window, and the second by its truncation."""
    u = existence.Solution(existence.Scalar(Profile(coarse(window, modes))), arb(0.7))
    error = max(abs(sampled(u.known.wave.a, [X, [0]])[:, 0] - kdv(X * window / np.pi)).max(), kdv(window))
    assert error <= u.radius <= 60 * error


def test_the_residual_and_the_weighted_sizes_lie_just_above_the_dense_ones():
    known = existence.Scalar(Profile(replace(coarse(14, 18), radius=arb(1e-5))))
    profile, (line,) = known.profile, known.lines
    u, xi = sampled(profile.a, [X, [0]])[:, 0], np.fft.fftfreq(len(X), 1 / len(X)) * np.pi / 14
    z, weight = np.fft.fft(u) - np.fft.fft(u * u) / (1 + xi * xi), np.exp(0.9 * abs(X) * 14 / np.pi)
    z, z_1, z_11 = (np.fft.ifft(z * (1j * xi) ** k).real for k in range(3))
    sizes = [np.sqrt(28 * (f * f).mean()) for f in (z, z_1, z_11, weight * u * u)] + [abs(z).max()]
    found = [profile.z, profile.z_first(0), profile.z_second(0), line.N, profile.zeta]
    assert all(y <= x <= 2 * y for x, y in zip(found, sizes)), (found, sizes)
    assert known.P[0] >= abs(2 * u * weight).max() and 3 <= profile.S <= 3.1
    assert 0.189 <= line.least <= 0.19 and close(line.kappa, 0.5 * 0.19**-0.75, 0.002)


def test_what_the_mesh_loses_is_in_the_residual(monkeypatch):
    """With no more cells than modes, the interpolant has almost no residual."""
    true = Profile(coarse(14, 18))
    monkeypatch.setattr(Profile, "is_enough", lambda *_: True)
    poor = Profile(coarse(14, 18))
    assert poor.z >= true.z and poor.zeta >= true.zeta and poor.z_second(0) >= true.z_second(0)
    assert images.source_norm(poor, 0, arb(0.9)) >= images.source_norm(true, 0, arb(0.9))


def test_a_better_series_costs_its_distance():
    rough = Profile(coarse(20, 20))
    better = rough.improved(Stage(0.001, False))
    assert better.z < rough.z / 3 and better.offset >= abs(sampled(better.a - rough.a, [X, [0]])).max()
    u = existence.Solution(existence.Scalar(better), arb(0.7))
    assert u.radius >= abs(sampled(rough.a, [X, [0]])[:, 0] - kdv(X * 20 / np.pi)).max()


def test_uniqueness_ends_before_the_next_solution_and_the_inverse_is_bounded():
    u = replace(solved("even"), level=arb(0.75))
    assert 4 / 3 <= u.resolvent <= 2.4 and u.inverse > u.resolvent
    assert u.is_unique_within(arb(0.4)) and not u.is_unique_within(arb(0.44))


@pytest.mark.parametrize(("level", "cause"), [(1e-9, "β₀ δ < 1"), (1e-4, "for every r")])
def test_a_small_gap_proves_nothing(level, cause):
    with pytest.raises(Refused, match=cause):
        assert replace(solved("even"), level=arb(level)).r
