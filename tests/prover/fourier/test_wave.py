"""The choice of truncations: what the entry fixes is kept, and the rest is chosen so that the proof succeeds."""

from fractions import Fraction

import pytest

import bridgewaves as bw
from bridgewaves.numerics.series import Series
from bridgewaves.prover.fourier.block import foresee

LINE = bw.Problem.of(c="1.3", q=["0.1"])


@pytest.mark.parametrize(
    "fixed",
    [
        {"gal": (90,)},
        {"jac": (50,)},
        {"alias": (150,)},
        {"fft": (140,)},
        {"col": (130,)},
        {"row": (45,)},
        {"tail": (120,)},
        {"nu_bar": (Fraction("1.05"),)},
        {"cutoff": Fraction(500)},
    ],
)
def test_one_fixed_parameter_is_kept(fixed):
    certificate = bw.prove(LINE, family="one-peak", radius="1e-8", truncation=fixed)
    ((name, value),) = fixed.items()
    assert getattr(certificate.proof.parts[0].truncation, name) == value
    assert certificate.radius <= Fraction("1e-8")


def test_a_looser_radius_takes_fewer_modes():
    loose, tight = (bw.prove(LINE, family="one-peak", radius=radius) for radius in ("1e-4", "1e-11"))
    assert tight.radius <= Fraction("1e-11") < loose.radius <= Fraction("1e-4")
    assert loose.coefficients().size < tight.coefficients().size


def test_a_radius_below_the_rounding_errors_is_refused_with_that_reason():
    with pytest.raises(bw.NotProved, match="double precision"):
        bw.prove(LINE, family="one-peak", radius="1e-16")


def test_the_series_method_says_why_it_cannot_prove_a_slow_wave():
    with pytest.raises(bw.NotProved, match="series method cannot work here"):
        bw.prove(bw.Problem.of(c="0.7", q=["0.1"]), family="one-peak", method="series")


def test_the_foreseen_z_is_close_to_the_proved_one():
    problem = bw.Problem.of(c="1.2", L=[25, 20])
    a = bw.find(problem, family="one-peak")
    certificate = bw.prove(problem, a, truncation={"cutoff": 120})
    assert pytest.approx(float(certificate.radii.Z), abs=0.05) == foresee(Series(a, problem), 1, 10**4, 120).Z
