"""The archive holds the waves that it is meant to hold. The full audit, which is slower, proves them."""

from fractions import Fraction
from pathlib import Path

import pytest
from strategies import float_weights

import bridgewaves as bw
from bridgewaves.archive.findings import audit_files
from bridgewaves.certificate.comparison import compare
from bridgewaves.proof.properties.compare import Relation

ARCHIVE = Path(__file__).parent.parent / "certificates"
# The mean, u(0, 0), u(L₁, 0) and the ℓ¹ norm of the waves of arXiv:2405.19759, from Newton's method in floating point,
# started at its authors' coefficients. Good to about 1e-12.
WAVES = {
    "one-peak-c1.1": (-0.04584711208596, -14.81564156949, -2.028802e-09, 14.99384063568),
    "one-peak-c1.3": (-0.01179203063188, -5.375795828448, 6.373668e-08, 5.395218671404),
    "two-peak-c1.3": (-0.02017095686745, 1.412407987684, -1.59674158e-07, 5.888824581298),
    "one-two-peak-c1.3": (-0.01598149374967, -5.375795828448, 1.412407987684, 6.83861338362),
    "two-peak-c0.9": (-0.7298962543636, 2.296091046243, -2.750154867e-06, 48.16365407579),
    "two-peak-c1.4": (-0.007862332782516, 0.8268845869499, 0.00234483056085, 1.606289040204),
}
# That paper's Y, Z^Col and Ŵ at its authors' truncations, in floating point and without the terms in C.
FLOAT_BOUNDS = {
    "one-peak-c1.1": (2.439e-08, 0.24735, 109.718),
    "one-peak-c1.3": (0.00051304, 0.6493, 70.903),
    "two-peak-c1.3": (1.7207e-06, 0.13062, 98.78),
    "one-two-peak-c1.3": (3.5305e-06, 0.11432, 119.608),
    "two-peak-c0.9": (1.4895e-05, 0.34284, 1036.62),
    "two-peak-c1.4": (3.8862e-06, 0.08527, 289.035),
}
# u(0), from floating-point trials that are independent of this package.
ORIGINS = {
    "one-peak-c0.5": -443.7537893,
    "one-peak-c0.4": -1091.820330,
    "two-peak-c0.7": 2.732128027,
    "three-peak-c1.2": -7.724905482,
    "four-peak-c1.2": 1.601666052,
    "five-peak-c1.2": -7.820368179,
    "1d-one-peak-c1.3": -3.350126204,
    "3d-one-peak-c1.2": -14.80915868,
}


def stored(name):
    return bw.load(ARCHIVE / f"{name}.json")


def test_every_entry_has_a_consistent_certificate():
    findings = audit_files([ARCHIVE], True, None, lambda path: None)
    assert findings.entries and findings.accepted


@pytest.mark.parametrize("name", WAVES)
def test_the_six_are_the_papers_waves(name):
    certificate = stored(name)
    a = certificate.coefficients()
    terms = a * float_weights([1, 1], a.shape)
    found = a[0, 0], terms.sum(), terms[::2].sum() - terms[1::2].sum(), abs(terms).sum()
    assert certificate.radius <= Fraction("1e-10")
    assert found == pytest.approx(WAVES[name], abs=float(certificate.radius) + 1e-11)
    assert certificate.properties.depends_on == (1, 2)


@pytest.mark.parametrize("name", WAVES)
def test_no_term_is_missing_at_the_published_truncations(name):
    certificate = stored(f"paper-{name}")
    assert all(getattr(certificate.radii, key) >= least for key, least in zip("YZW", FLOAT_BOUNDS[name]))
    assert compare(certificate, stored(name)) is Relation.SAME


@pytest.mark.parametrize("name", ["two-peak-c1.4", "one-peak-c1.3"])
def test_both_methods_prove_the_same_solution(name):
    assert compare(stored(f"series-{name}"), stored(name)) is Relation.SAME


@pytest.mark.parametrize("name", ORIGINS)
def test_the_further_waves_have_their_values_and_their_peaks(name):
    properties = stored(name).properties
    assert properties.origin[0] <= ORIGINS[name] <= properties.origin[1]
    count = ["one", "two", "three", "four", "five"].index(name.split("-")[-3]) + 1
    assert properties.peaks.count == count


@pytest.mark.parametrize("c", ["0.5", "1.237", "1.391"])
def test_a_separate_proof_lands_on_the_stored_branch(c):
    branch = stored("branch-one-peak")
    single = (
        stored("one-peak-c0.5") if c == "0.5" else bw.prove(branch.problem.at(Fraction(c)), family="one-peak")
    )
    assert compare(single, branch) is Relation.SAME
