"""Forgeries of a single wave, and the relations between waves."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from samples import document, encoded, restated, sample, times, with_proof

import bridgewaves as bw
from bridgewaves.certificate.comparison import compare
from bridgewaves.proof.properties.compare import Relation

WAVES = ["line", "plane", "series", "cells"]


@pytest.mark.parametrize("kind", WAVES)
def test_an_honest_certificate_passes(audited, kind):
    full, quick = audited(restated(document(kind))), audited(document(kind), quick=True)
    assert (bool(full), full.recomputed, full.cause) == (True, True, None)
    assert (bool(quick), quick.recomputed) == (True, False)


@pytest.mark.parametrize("kind", WAVES)
@pytest.mark.parametrize("where", [0, 0.1, 0.5])
def test_a_coefficient_moved_by_three_radii(audited, kind, where):
    a = sample(kind).coefficients()
    a.flat[int(where * (a.size - 1))] += 3 * float(sample(kind).radius)
    forged = document(kind, {"coefficients.data": encoded(a)})
    assert audited(forged, quick=True)
    assert "recomputed" in audited(forged).cause
    forged["properties"] |= {key: ["-100", "100"] for key in ("origin", "minimum", "maximum")} | {"lines": []}
    assert "the stated Y" in audited(forged).cause


@pytest.mark.parametrize(
    ("kind", "change", "cause"),
    [
        ("line", {"problem.c": "1.30000001"}, "the stated Y"),
        ("plane", {"problem.c": "1.29999999"}, "the stated Y"),
        ("series", {"problem.c": "1.39000001"}, "the stated Y"),
        ("line", {"problem.q.0": "0.100000001"}, "the stated Y"),
        ("plane", {"problem.q": lambda q: q[::-1]}, "the stated Y"),
        ("cells", {"problem.equation": "Laplacian u + 1.00000001 sin(u)"}, "the stated Y"),
        ("line", {"nu.0": "1.01"}, "the stated Y"),
        ("plane", {"nu.1": "1.01"}, "the stated Y"),
        ("line", {"nu.0": "0.99"}, "1 <= nu < nu_bar"),
        ("line", {"nu.0": "2"}, "1 <= nu < nu_bar"),
        ("line", {"radius.min": times("0.999")}, "at r = radius.min"),
        ("line", {"radius.min": "0"}, "0 < radius.min"),
        ("line", {"radius.min": times(-1)}, "0 < radius.min"),
        ("line", {"radius.max": times("1.001")}, "radius.max < r_star"),
        ("line", {"radius.max": times("1.001"), "bounds.r_star": times(2)}, "at r = radius.max"),
        ("line", {"radius.max": "1e-12"}, "radius.min <= radius.max"),
    ],
)
def test_a_changed_theorem_even_with_its_statement_adjusted(audited, kind, change, cause):
    forged = document(kind, change)
    assert not audited(forged, quick=True)
    assert cause in audited(restated(forged)).cause


@pytest.mark.parametrize("kind", WAVES)
@pytest.mark.parametrize(("bound", "factor"), [("Y", "0.8"), ("Z", "0.99"), ("W", "0.99")])
def test_a_lowered_bound_passes_only_the_quick_audit(audited, kind, bound, factor):
    forged = document(kind, {f"bounds.{bound}": times(factor)})
    assert audited(forged, quick=True)
    assert f"the stated {bound}" in audited(forged).cause


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ("bounds.Y", times(-1), "not negative"),
        ("bounds.Z", times(-1), "not negative"),
        ("bounds.W", times(-1), "not negative"),
        ("bounds.W", "0", "W > 0"),
        ("bounds.Y", times(2), "at r = radius.min"),
        ("bounds.Y", "1", "2 Y W < (1 - Z)^2"),
        ("bounds.Z", "1", "Z < 1"),
        ("bounds.W", times(2), "at r = radius.max"),
        ("bounds.r_star", times("0.5"), "radius.max < r_star"),
        ("bounds.r_star", times(-1), "radius.max < r_star"),
        ("truncation.gal.0", lambda n: n - 1, "the coefficients fill the box gal"),
        ("truncation.jac", [2000], "jac <= alias"),
        ("truncation.alias", [30], "gal <= alias"),
        ("truncation.fft", [30], "alias < fft"),
        ("truncation.col", [1], "tail <= col"),
        ("truncation.row", [1], "jac <= row"),
        ("truncation.tail", [1], "jac <= tail"),
        ("truncation.tail", [30, 30], "one dimension"),
        ("truncation.nu_bar", ["1"], "nu_bar > 1"),
        ("truncation.cutoff", "-5", "the block has a mode"),
        ("truncation.order", 20, "2 fft > order * gal + alias"),
        ("method", "series", "truncation.order comes with the method series"),
        ("statement", lambda text: text + " It is stable.", "the statement"),
        ("statement", lambda text: text.replace("c = 1.3", "c = 1.4"), "the statement"),
        ("statement", lambda text: text.replace("e-10", "e-11"), "the statement"),
        ("statement", "", "the statement"),
        ("properties.depends_on", [], "properties.depends_on"),
        ("properties.depends_on", [1, 2], "an axis that the problem does not have"),
        ("properties.lines.0.axis", 2, "an axis that the problem does not have"),
        ("properties.lines.0.bound", "-1", "not negative"),
        ("properties.lines.0.at", "2", "from 0 to 1"),
        ("properties.origin", lambda ends: ends[::-1], "the lower end"),
    ],
)
def test_a_contradiction_fails_the_quick_audit(audited, place, value, cause):
    assert cause in audited(document("line", {place: value}), quick=True).cause


def test_a_block_that_leaves_out_a_negative_symbol(audited):
    forged = document("cells", {"truncation.jac": [0, 0]})
    assert "λ is positive outside the box" in audited(forged, quick=True).cause


@pytest.mark.parametrize(
    ("box", "least", "bound"),
    [("alias", "gal", "Y"), ("fft", "alias", "Y"), ("col", "tail", "Z"), ("row", "jac", "Z")],
)
def test_a_truncation_that_is_too_small_for_the_bounds(audited, box, least, bound):
    smallest = [n + (box == "fft") for n in document("line")["truncation"][least]]
    assert f"the stated {bound}" in audited(document("line", {f"truncation.{box}": smallest})).cause


@pytest.mark.parametrize(
    ("kind", "change", "cause"),
    [
        ("line", {"truncation.jac": [16]}, "is below the recomputed"),
        ("line", {"truncation.cutoff": "3"}, "is below the recomputed"),
        ("line", {"truncation.nu_bar": ["1.05"]}, "the stated Y"),
        ("line", {"truncation.nu_bar": ["1e900"]}, "overflowed"),
        ("series", {"truncation.order": 5}, "the stated Y"),
        ("line", {"bounds.r_star": "1"}, "the stated W"),
        ("plane", {"properties.lines.0.bound": times("0.8")}, "properties.lines"),
        ("plane", {"properties.lines.1.at": "0"}, "properties.lines"),
        ("plane", {"properties.peaks.count": 2}, "properties.peaks"),
        ("plane", {"properties.peaks.level": "-50"}, "properties.peaks"),
        ("pair", {"properties.peaks.walls": []}, "properties.peaks"),
        ("pair", {"properties.peaks.wells": ["1"]}, "properties.peaks"),
    ],
)
def test_a_claim_that_does_not_follow(audited, kind, change, cause):
    assert cause in audited(document(kind, change)).cause


@pytest.mark.parametrize("name", ["origin", "minimum", "maximum"])
@pytest.mark.parametrize("end", [0, 1])
def test_an_enclosure_narrowed_by_a_quarter(audited, name, end):
    ends = getattr(sample("plane").properties, name)
    forged = document("plane", {f"properties.{name}.{end}": str((3 * ends[end] + ends[1 - end]) / 4)})
    assert f"properties.{name} does not contain" in audited(forged).cause


@pytest.mark.parametrize("quick", [True, False])
@pytest.mark.parametrize("size", [0, 1e-14])
def test_a_ball_that_contains_zero(audited, quick, size):
    a = size * sample("line").coefficients()
    forged = document("line", {"coefficients.data": encoded(a)})
    assert "the ball holds functions constant in x1" in audited(forged, quick).cause


def test_a_wave_that_is_constant_across_cannot_claim_otherwise(audited):
    a = sample("plane").coefficients()
    a[:, 1:] = 0
    assert "constant in x2" in audited(document("plane", {"coefficients.data": encoded(a)}), quick=True).cause


def test_a_certificate_in_memory_is_audited_as_its_file_would_be():
    honest = sample("line")
    assert bw.audit(honest)
    assert "the stated Y" in bw.audit(with_proof(honest, radii=replace(honest.radii, Y=Fraction(0)))).cause


def test_relations():
    one, two = sample("line"), sample("pair")
    rough = bw.prove(one.problem, family="one-peak", radius="1e-5")
    a = one.coefficients()
    shifted = bw.prove(one.problem, a * (-1) ** np.arange(a.size), as_is=True)
    assert compare(one, rough) is Relation.SAME
    assert compare(one, shifted) is Relation.SHIFTED
    assert compare(two, shifted) is Relation.DIFFERENT
    others = sample("series"), sample("plane"), two
    assert [compare(one, other) for other in others] == [None, None, Relation.DIFFERENT]


def test_even_a_quick_audit_sees_a_negative_eigenvalue_outside_the_block(audited):
    verdict = audited(document("cells", {"truncation.cutoff": "-0.9"}), quick=True)
    assert not verdict and "λ is positive outside the block" in verdict.cause
