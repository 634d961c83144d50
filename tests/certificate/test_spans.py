"""A branch with a verdict on each side of a threshold, and with bounds for each piece."""

import json
import re
from fractions import Fraction
from functools import cache

import pytest
from certificate.test_spectral_claims import claims
from proof.spectral.proved import restated
from samples import run, times

import bridgewaves as bw
from bridgewaves.certificate.comparison import compare
from bridgewaves.certificate.stability.claims import summary
from bridgewaves.certificate.storage import dumps
from bridgewaves.proof.properties.compare import Relation
from bridgewaves.proof.spectral.contraction import Contraction, Piecewise
from bridgewaves.report.theorem import as_text
from bridgewaves.report.words import stability_cells
from bridgewaves.runtime.errors import NotProved

THRESHOLD = Fraction("1.35065")


def cubic(c):
    problem = bw.Problem.of(c=c, L=["inf"], equation="D1^4 u + c^2 D1^2 u + u - u^3")
    return bw.prove(problem, guess="0.8*cos(0.92*x)*sech(0.3*x)", flow="beam")


@cache
def branch():
    return cubic((1.34, 1.36))


def forged(changes=()):
    return restated(json.loads(dumps(branch())), changes)


def test_neighbours_are_merged_and_what_is_undecided_is_dropped():
    parts = [
        claims(span=(1, 2), theta=(5, 6)),
        claims(span=(2, 3)),
        claims(span=(3, 4), theta=(-1, 1)),
        claims(span=(4, 5), theta=(-3, -1)),
        claims(span=(6, 7), theta=(-3, -1)),
    ]
    whole = summary(parts[::-1])
    assert whole.spans == [(1, 3, "stable"), (4, 5, "unstable"), (6, 7, "unstable")]
    assert (whole.span, whole.verdict, whole.facts.theta) == ((1, 3), "stable", (1, 6))
    assert summary([whole, claims(span=(5, 6), theta=(-3, -1))]).spans == [
        (1, 3, "stable"),
        (4, 7, "unstable"),
    ]
    assert summary(parts[2:3]).spans == [(3, 4, "undecided")]
    assert stability_cells(whole)["verdict"] == "stable on [1, 3]; unstable on [4, 5]; unstable on [6, 7]"
    assert len(str(whole).splitlines()) == 3


def test_the_radii_of_a_branch_are_the_weakest_of_its_pieces():
    def piece(Y, Q):
        return Contraction.solve(
            Fraction(Y), Fraction(Q), Fraction(1), Fraction(0), [Fraction(0)], Fraction(1)
        )

    rough, steep = piece("1e-3", 10), piece("1e-9", 600)
    both = Piecewise((rough, steep))
    assert (both.r_min, both.r_max) == (rough.r_min, steep.r_max) and both.of_piece(1) is steep
    with pytest.raises(NotProved, match="2 Y W"):
        Contraction.common([rough, steep])
    with pytest.raises(NotProved, match=r"radius\.min < radius\.max"):
        Piecewise((rough, piece("1e-9", 1000)))


@pytest.mark.slow
def test_both_verdicts_reach_the_threshold(audited):
    (first, end, below), (start, last, above) = branch().stability.spans
    assert (first, last) == branch().problem.speeds and (below, above) == ("unstable", "stable")
    assert end < THRESHOLD < start < end + Fraction(1, 1000)
    data = forged()
    assert data["format"] == 3 and "bounds" not in data and audited(data).recomputed
    assert branch().statement.count("Moreover") == 2 and "And for every c in [" in as_text(branch())
    low, high = branch().evaluate(0, 1.36)
    assert 0 < high - low <= 2 * branch().radius


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "quick", "cause"),
    [
        ({"stability.c.1": "1.355"}, True, "spans follow each other"),
        ({"stability.later.0.c.1": "1.37"}, True, "lies in the range"),
        ({"stability.later.0.verdict": "unstable"}, True, "verdict does not follow"),
        ({"stability.later.0.flow": "kdv"}, True, "one flow"),
        ({"radius.min": times("0.99")}, True, "largest of the pieces"),
        ({"radius.max": times("1.01")}, True, "largest of the pieces"),
        ({"truncation.pieces.1.bounds": None}, True, "every piece"),
        ({"truncation.pieces.1.bounds.r": times("0.5")}, True, "Y + Z r"),
        ({"truncation.pieces.1.bounds.Y": times("0.9")}, False, "the stated Y"),
        ({"stability.c.1": "1.3506", "stability.later.0.c.0": "1.3506"}, False, "stability.theta"),
        ({"stability.later.0.theta.0": "1"}, False, "stability.theta"),
    ],
    ids=lambda x: " ".join(x) if isinstance(x, dict) else "",
)
def test_a_forged_span_or_piece(audited, changes, quick, cause):
    assert cause in audited(forged(changes), quick=quick).cause


@pytest.mark.slow
def test_a_file_has_its_bounds_in_one_place(audited):
    data = forged()
    data["bounds"] = data["truncation"]["pieces"][0]["bounds"]
    assert "no bounds beside" in audited(data, quick=True).cause


@pytest.mark.slow
def test_two_branches_are_compared_where_they_meet(tmp_path):
    bw.save(branch(), tmp_path / "first.json")
    bw.save(next_one := cubic((1.36, 1.365)), tmp_path / "next.json")
    assert compare(next_one, branch()) is Relation.SAME
    assert re.search(r"at c = 1\.36, \S+ and \S+ are the same solution", run("audit", tmp_path).out)
