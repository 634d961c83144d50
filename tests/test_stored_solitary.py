"""The stored solitary waves and verdicts agree with floating-point values that are independent of this package."""

from fractions import Fraction
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest

import bridgewaves as bw
from bridgewaves.balls.basis import NONE, ODD
from bridgewaves.certificate.comparison import compare
from bridgewaves.proof.properties.compare import Relation

ARCHIVE = Path(__file__).parent.parent / "certificates"
# The radius that is asked for, u(0), the Morse index, θ and the verdict.
SOLITARY = {
    "plane-one-peak-c0.5": ("1e-4", -443.753789268, 1, 4944220.0, "stable"),
    "plane-one-peak-c1.1": ("1e-6", -14.815641569, 1, 7987.097, "stable"),
    "plane-one-peak-c1.3": ("1e-6", -5.375795829, 1, 1870.405, "stable"),
    "plane-one-peak-c1.385": ("1e-4", -2.56307906, 1, 278.6219, "stable"),
    "plane-one-peak-c1.39": ("1e-4", -2.341432569, 1, -163.4466, "unstable"),
    "plane-two-peak-c0.9": ("1e-6", 2.296091046, 2, 84286.28, "unstable"),
    "plane-two-peak-c1.3": ("1e-6", 1.412407988, 2, 3718.235, "unstable"),
    "plane-two-peak-c1.4": ("1e-4", 0.82711076, 2, 1156.134, "unstable"),
    "strip-one-peak-c1.2": ("1e-6", -9.212930907, 1, 3795.932, "stable"),
    "line-one-peak-c1.3": ("1e-6", -3.350126004, 1, 135.3992, "stable"),
    "space-one-peak-c1.2": ("1e-3", -14.8106164, 1, 69417.6, "stable"),
}
PERIODIC = {
    "one-peak-c1.1": (1, 7987.097, "stable"),
    "one-peak-c1.3": (1, 1870.405, "stable"),
    "two-peak-c1.3": (2, 3718.235, "unstable"),
    "two-peak-c0.9": (2, 84286.28, "unstable"),
    "two-peak-c1.4": (2, 1066.956, "unstable"),
}

# A real eigenvalue, and the number of places to which it is known.
GROWTH = {
    "plane-two-peak-c1.3": (0.1066, 4),
    "plane-pair-c1.3": (0.0298, 4),
    "stability-two-peak-c1.3": (0.1066, 4),
    "stability-one-two-peak-c1.3": (0.1067, 4),
    "census-03": (0.1078967, 7),
    "census-11": (0.0206847, 7),
    "census-28": (0.1168039, 7),
}


@cache
def stored(name):
    return bw.load(ARCHIVE / f"{name}.json")


def assert_stability(claims, index, theta, verdict):
    assert (claims.morse_index, claims.verdict) == (index, verdict)
    assert claims.theta[0] < theta < claims.theta[1]


@pytest.mark.parametrize("name", SOLITARY)
def test_a_solitary_wave(name):
    (radius, origin, *stability), certificate = SOLITARY[name], stored(name)
    low, high = certificate.properties.origin
    assert certificate.radius <= Fraction(radius) and low < origin < high
    assert radius != "1e-6" or high - low <= Fraction("1e-7")
    assert_stability(certificate.stability, *stability)


def test_the_wave_near_the_limiting_speed():
    low, high = stored("plane-one-peak-c1.41").properties.origin
    assert low - Fraction("5e-7") < Fraction("-0.779393") < high + Fraction("5e-7") and high - low < 1e-5
    assert (ARCHIVE / "plane-one-peak-c1.41.json").stat().st_size <= 2 * 10**6


def test_the_files_are_small():
    assert sum((ARCHIVE / f"{name}.json").stat().st_size for name in SOLITARY) <= 10**7
    assert sum(path.stat().st_size for path in ARCHIVE.glob("census-*")) <= 10**6


@pytest.mark.parametrize(
    ("name", "origin"), [("plane-townes", 2.2062008647), ("plane-swift-hohenberg-hexagon", 1.2640098529)]
)
def test_a_wave_of_another_equation(name, origin):
    low, high = stored(name).properties.origin
    assert stored(name).radius <= Fraction("1e-6") and low < origin < high


@pytest.mark.parametrize("name", PERIODIC)
def test_the_stability_of_a_periodic_wave(name):
    assert_stability(stored(f"stability-{name}").stability, *PERIODIC[name])


def test_the_combined_wave_is_unstable_without_an_index():
    claims = stored("stability-one-two-peak-c1.3").stability
    assert (claims.verdict, claims.morse_index, claims.reason) == ("unstable", None, None)


@pytest.mark.parametrize("name", GROWTH)
def test_a_rate_of_growth(name):
    claims, (rate, places) = stored(name).stability, GROWTH[name]
    (low, high), imaginary = claims.eigenvalue
    assert claims.verdict == "unstable" and imaginary == (0, 0)
    assert low - 10**-places < rate < high + 10**-places and high - low <= 2e-3


def test_the_pair_on_the_plane_grows_sideways():
    assert stored("plane-pair-c1.3").stability.facts.growth.parity == (NONE, ODD)


def test_the_critical_speed_on_the_plane():
    below, above = (stored(f"plane-one-peak-c{c}") for c in ("1.388437", "1.388439"))
    assert (below.stability.verdict, above.stability.verdict) == ("stable", "unstable")
    branch = stored("plane-branch-critical")
    (first, end, stable), (start, last, unstable) = branch.stability.spans
    assert (first, last, stable, unstable) == (Fraction("1.385"), Fraction("1.4"), "stable", "unstable")
    assert Fraction("1.388") <= end < below.problem.speeds[0] < start <= Fraction("1.389")


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["plane-branch-one-peak", "plane-one-peak-c1.388437", "plane-one-peak-c1.388439"]
)
def test_the_critical_branch_continues_the_stored_one_through_both_waves(name):
    assert compare(stored(name), stored("plane-branch-critical")) is Relation.SAME


@pytest.mark.parametrize("name", [*PERIODIC, "one-two-peak-c1.3"])
def test_the_spectral_and_the_l1_certificate_prove_the_same_solution(name):
    assert compare(stored(f"stability-{name}"), stored(name)) is Relation.SAME


def test_the_waves_of_the_census_differ_and_have_an_index():
    waves = [stored(path.stem) for path in ARCHIVE.glob("census-*.json")]
    origins = sorted(wave.properties.origin for wave in waves)
    assert len(waves) >= 40 and all(left[1] < right[0] for left, right in pairwise(origins))
    assert all(wave.stability.morse_index and wave.stability.verdict for wave in waves)


def test_no_wave_of_the_census_is_undecided():
    claims = {n: stored(f"census-{n:02}").stability for n in range(1, 45)}
    neutral = [n for n, x in claims.items() if x.verdict == "spectrally stable"]
    assert claims[1].verdict == "stable" and neutral == [4, 8, 12, 14, 27, 31, 41]
    for n in set(claims) - {1, *neutral}:
        assert all(0 <= high - low <= 2e-3 for low, high in claims[n].eigenvalue)
    for n, z in {2: 0.0807974 + 0.3152791j, 25: 0.0650616 + 0.2136446j, 43: 0.1093071 + 0.0007675j}.items():
        assert all(low < x < high for (low, high), x in zip(claims[n].eigenvalue, (z.real, z.imag)))


def test_the_branch_on_the_line():
    branch = stored("line-branch-one-peak")
    assert branch.problem.speeds == (Fraction("0.7"), Fraction("1.41"))
    assert branch.stability.verdict == "stable" and branch.stability.span[0] == Fraction("0.7")
    assert compare(stored("line-one-peak-c1.3"), branch) is Relation.SAME


def test_the_branch_on_the_plane():
    branch, span = stored("plane-branch-one-peak"), (Fraction("0.5"), Fraction("1.385"))
    assert branch.problem.speeds == branch.stability.span == span and branch.stability.verdict == "stable"
    assert (
        branch.radius <= Fraction("1e-4") and (ARCHIVE / "plane-branch-one-peak.json").stat().st_size <= 12e6
    )
    for c in ("0.5", "1.1", "1.3", "1.385"):
        low, high = branch.evaluate([0, 0], c)
        assert low < SOLITARY[f"plane-one-peak-c{c}"][1] < high


@pytest.mark.slow
@pytest.mark.parametrize("c", ["0.937", "1.213"])
def test_a_separate_proof_lands_on_the_branch_on_the_plane(c):
    branch = stored("plane-branch-one-peak")
    assert compare(bw.prove(branch.problem.at(Fraction(c)), family="one-peak"), branch) is Relation.SAME
