"""The stored analytic waves, systems and folds agree with values that were computed apart, in floating point."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import bridgewaves as bw
from bridgewaves.certificate.comparison import compare
from bridgewaves.proof.properties.compare import Relation

ARCHIVE = Path(__file__).parent.parent / "certificates"
# A point, the value of each unknown there, and the radius that is asked for. The values have seven decimals or six.
SCALAR = {
    "plane-saturable": ([0, 0], [2.83688746], "1e-6"),
    "square-emden": ([0.5, 0.5], [6.6232532], "1e-6"),
    "torus-allen-cahn": ([2.5, 2.5], [0.5971401], "1e-6"),
}
SYSTEMS = {
    "plane-gray-scott-spike": ([0, 0], [2.7663512, 0.019526], "1e-6"),
    "plane-gray-scott-ring": ([0, 0], [0.1346006, -0.1825694], "1e-5"),
    "line-glycolysis": ([0], [4.3096743, 0.3176968], "1e-6"),
    "line-brusselator": ([0], [0.9815441, 1.4836194], "1e-6"),
    "line-thomas": ([0], [6.1048641, 24.8134489], "1e-6"),
    "circle-thomas": ([0], [6.2642823, 13.4362106], "1e-6"),
    "plane-fitzhugh-nagumo-spot": ([0, 0], [0.9841985, 0.2107199, -0.5345636], "1e-5"),
}
FOLDS = {
    "line-fold-swift-hohenberg": ([0], [0.997763], "1e-8"),
    "line-fold-bridge": ([0], [0.3156975], "1e-8"),
    "line-fold-glycolysis": ([0], [1.6590014, 0.718435], "1e-8"),
}
# The unknown parameter, its value, and half a unit of that value's last digit.
SOLVED = {
    "line-fitzhugh-nagumo-pulse": ("c", 0.4703362702, 5e-11),
    "line-fold-swift-hohenberg": ("mu", 0.2090060256, 5e-11),
    "line-fold-bridge": ("c", 1.376678742, 5e-10),
    "line-fold-glycolysis": ("nu", 0.01038483698, 5e-12),
}
BACKGROUNDS = {
    "line-glycolysis": [0.44, 0.74123989],
    "line-brusselator": [0.3, 1.7],
    "line-thomas": [1.10239751, 14.29427683],
    "plane-fitzhugh-nagumo-spot": [-0.85207973] * 3,
    "line-fold-glycolysis": [0.41546396, 1.08586715],
}
WAVES = SCALAR | SYSTEMS | FOLDS


def stored(name):
    return bw.load(ARCHIVE / f"{name}.json")


@pytest.mark.parametrize("name", WAVES)
def test_a_wave_has_its_values(name):
    (point, values, radius), wave = WAVES[name], stored(name)
    low, high = map(np.atleast_1d, wave.evaluate(point))
    assert wave.radius <= Fraction(radius) and np.all(high - low <= 2.1 * float(radius))
    assert np.all((low - 1e-7 <= values) & (values <= high + 1e-7))


@pytest.mark.parametrize("name", BACKGROUNDS)
def test_a_wave_tends_to_its_background(name):
    box = stored(name).problem.background_box
    assert [float(low) for low, _ in box] == pytest.approx(BACKGROUNDS[name], abs=1e-8)


@pytest.mark.parametrize("name", SOLVED)
def test_an_unknown_parameter_is_enclosed(name):
    (parameter, value, rounding), wave = SOLVED[name], stored(name)
    low, high = wave.solved[parameter]
    assert low - rounding <= value <= high + rounding and high - low <= 1e-8
    assert (wave.problem.fold == parameter) == (name in FOLDS)


def test_the_pulse_has_its_height():
    low, high = stored("line-fitzhugh-nagumo-pulse").properties.maximum
    assert low - 1e-7 <= 0.8651707 <= high + 1e-7 and high - low < 1e-6


def test_the_cell_of_allen_cahn_is_unstable_on_the_torus():
    claims = stored("torus-allen-cahn").stability
    assert (claims.flow, claims.morse_index, claims.verdict) == ("gradient", 6, "unstable")


def test_the_fold_on_the_plane_is_where_the_curve_of_the_pair_turns():
    """Continuation from plane-pair-c1.3 has its largest speed, 1.3931607, at a step with u(0) = 0.4323."""
    fold = stored("plane-fold-bridge")
    low, high = fold.solved["c"]
    assert 1.39316067 < low < high < min(1.393161, low + 1e-8)
    assert float(fold.properties.origin[0]) == pytest.approx(0.4323, abs=2e-4)


def test_the_two_curves_on_the_line_are_one():
    slow, fast = stored("line-branch-one-peak"), stored("line-branch-fast")
    assert fast.problem.speeds == (slow.problem.speeds[1], Fraction("1.414"))
    assert compare(slow, fast) is Relation.SAME


@pytest.mark.parametrize(
    ("names", "megabytes"),
    [(SCALAR, 1), (SYSTEMS, 8), (SOLVED, 2), (["plane-fold-bridge"], 2), (["line-branch-fast"], 3)],
)
def test_the_files_are_small(names, megabytes):
    assert sum((ARCHIVE / f"{name}.json").stat().st_size for name in names) <= megabytes * 1e6
