"""Forgeries of a branch, and separate proofs of its waves."""

import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from samples import document, encoded, restated, sample, times, with_proof

import bridgewaves as bw
from bridgewaves.certificate.claims import establish
from bridgewaves.certificate.comparison import compare
from bridgewaves.proof.properties.compare import Relation
from bridgewaves.proof.radii import Radii


def test_an_honest_branch_passes():
    assert len(sample("branch").proof.parts) == 3
    assert bw.audit(sample("branch"))


@pytest.mark.parametrize("kept", [(0, 2), (0, 1), (1, 2), (1, 0, 2), (0, 1, 1, 2)])
def test_a_piece_left_out_or_out_of_order(kept):
    branch = sample("branch")
    forged = with_proof(branch, parts=[branch.proof.parts[i] for i in kept])
    assert "do not cover the range" in bw.audit(forged, quick=True).cause


def test_the_slightest_gap(audited):
    forged = document("branch", {"truncation.pieces.1.c.0": "1.2" + "0" * 40 + "1"})
    assert "do not cover the range" in audited(forged, quick=True).cause


def test_a_piece_of_the_two_peak_family():
    """Every bound and property of the forgery is true. Only the curve is not continuous."""
    branch, other = sample("branch"), sample("pair-piece")
    assert bw.audit(other)
    forged = with_proof(
        branch,
        parts=[branch.proof.parts[0], *other.proof.parts, branch.proof.parts[2]],
        radii=Radii.common([branch.radii, other.radii]),
    )
    forged = replace(forged, properties=establish(forged.proof.solutions[0], [], None))
    assert bw.audit(forged, quick=True)
    assert "do not join at c = 1.2:" in bw.audit(forged).cause


@pytest.mark.parametrize(("end", "piece", "speed"), [(0, 0, "1.14999"), (1, 2, "1.30001")])
def test_a_widened_interval(audited, end, piece, speed):
    change = {f"problem.c.{end}": speed}
    assert "do not cover the range" in audited(restated(document("branch", change)), quick=True).cause
    change[f"truncation.pieces.{piece}.c.{end}"] = speed
    assert "the statement" in audited(document("branch", change), quick=True).cause
    assert "the stated Y" in audited(restated(document("branch", change))).cause


@pytest.mark.parametrize("piece", range(3))
def test_every_piece_is_recomputed(audited, piece):
    arrays = [part.coefficients.copy() for part in sample("branch").proof.parts]
    arrays[piece][3, 1] += 3 * float(sample("branch").radius)
    change = {"coefficients.data": encoded(*arrays), "properties.lines": []}
    change |= {f"properties.{key}": ["-100", "100"] for key in ("origin", "minimum", "maximum")}
    assert "the stated Y" in audited(document("branch", change)).cause


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ("bounds.Z", times("0.99"), "the stated Z"),
        ("truncation.pieces.0.sweep.degree", lambda n: n - 1, "fits the pieces"),
        ("truncation.pieces.0.sweep.alias", 1, "degree < alias"),
        ("truncation.pieces.0.sweep.fft", 1, "alias < fft"),
        ("truncation.pieces.0.sweep.nu_bar", "1", "nu_bar > 1"),
        ("truncation.pieces.0.sweep.segments", 0, "segments"),
        ("truncation.pieces.0.c", lambda ends: ends[::-1], "the smaller first"),
        ("truncation.pieces", [], "truncation.pieces"),
        ("problem.c", "1.2", "pieces and a range come together"),
        ("properties.minimum.0", "-4", "properties.minimum"),
    ],
)
def test_a_changed_field(audited, place, value, cause):
    assert cause in audited(document("branch", {place: value})).cause


def test_a_single_wave_cannot_claim_a_range(audited):
    forged = restated(document("line", {"problem.c": ["1.2", "1.3"]}))
    assert "pieces and a range come together" in audited(forged, quick=True).cause


@pytest.mark.parametrize("seed", range(4))
def test_a_separate_proof_lands_inside_the_ball(seed):
    branch, c = sample("branch"), Fraction(random.Random(seed).randint(11500, 13000), 10000)
    single = bw.prove(bw.Problem.of(c=c, q=0.1), family="one-peak", radius="1e-10")
    a, centre = single.coefficients(), branch.coefficients(c)
    gap = np.polynomial.polynomial.polysub(a, centre)
    n = np.arange(gap.size)
    assert abs(gap) @ (np.where(n, 2, 1) * float(branch.proof.nu[0]) ** n) + single.radius <= branch.radius
    assert compare(branch, single) is Relation.SAME


def test_relations_hold_only_within_the_range():
    assert compare(sample("pair"), sample("branch")) is Relation.DIFFERENT
    assert compare(sample("series"), sample("branch")) is None
    assert compare(sample("pair-piece"), sample("branch")) is Relation.DIFFERENT
    beyond = replace(
        sample("pair-piece"), problem=sample("branch").problem.at(Fraction("1.31"), Fraction("1.32"))
    )
    assert compare(beyond, sample("branch")) is compare(sample("branch"), beyond) is None
