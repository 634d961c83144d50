"""The comparisons by which claims of stability are made, merged and confirmed. The recomputed facts are made up."""

from fractions import Fraction
from types import SimpleNamespace

import pytest
from flint import arb

import bridgewaves as bw
from bridgewaves.certificate.stability import confirmation as stability
from bridgewaves.certificate.stability.claims import Stability, merged
from bridgewaves.certificate.stability.confirmation import confirm, establish
from bridgewaves.certificate.stability.record import check_shape
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.proof.stability.verdict import Facts

WAVE, PIECE = bw.Problem.of(c=1.3, L=["inf"]), bw.Problem.of(c=(1.2, 1.3), L=["inf"])
OTHER = bw.Problem.of(equation="D1^2 u - u + u^3", L=["inf"])
STATED = SimpleNamespace(r_min=Fraction(1, 100), r_max=Fraction(1, 10))


def claims(even=(1, 1), odd=(0, 1), theta=(1, 4), span=(), varying=(0,)):
    theta = theta and tuple(map(Fraction, theta))
    facts = Facts(
        {(0,): Count(*even), (1,): Count(*odd)}, list(varying), theta, theta and Flow.of("beam", WAVE)
    )
    return Stability(facts, tuple(map(Fraction, span)))


@pytest.fixture
def patch(monkeypatch):
    """A patch at whose own radii the counts are (1, 1) and (0, 1), and θ is in [2, 3]."""
    own = SimpleNamespace(r_min=Fraction(1, 1000))
    made_up = SimpleNamespace(problem=WAVE, own=own, conclude=lambda: own, facts=claims().facts, theta=(2, 3))

    def counts(_, radii, classes):
        assert radii is own
        return {parity: made_up.facts.counts[parity] for parity in classes}

    def theta(_, radii, flow, span):
        assert radii is own
        return arb(made_up.theta[0]).union(arb(made_up.theta[1]))

    monkeypatch.setattr(stability, "counts", counts)
    monkeypatch.setattr(stability, "theta_by_span", lambda *x: lambda span: theta(*x, span))
    return made_up


def cause(patch, stated):
    try:
        return confirm(patch, STATED, stated) or ""
    except bw.NotProved as error:
        return str(error)


@pytest.mark.parametrize(
    "change",
    [{}, {"even": (0, 1)}, {"even": (1, 2)}, {"odd": (0, None)}, {"theta": ("1.999", "3.001")}],
    ids=str,
)
def test_a_weaker_claim_follows(patch, change):
    assert not cause(patch, claims(**change))


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"even": (2, 2)}, "counts.e"),
        ({"even": (2, None)}, "counts.e"),
        ({"even": (0, 0)}, "counts.e"),
        ({"odd": (1, 2)}, "counts.o"),
        ({"odd": (0, 0)}, "counts.o"),
        ({"theta": ("2.001", 4)}, "theta"),
        ({"theta": (1, "2.999")}, "theta"),
        ({"theta": (-3, -2)}, "theta"),
    ],
    ids=str,
)
def test_a_stronger_claim_does_not(patch, change, key):
    assert f"stability.{key} does not" in cause(patch, claims(**change))


def test_no_upper_count_follows_from_none(patch):
    patch.facts = claims(odd=(0, None)).facts
    assert "at most any number" in cause(patch, claims(odd=(0, 63)))
    assert not cause(patch, claims(odd=(0, None)))


def test_the_recomputed_radii_must_speak_of_the_same_solution(patch):
    patch.own.r_min = STATED.r_max
    assert not cause(patch, claims())
    patch.own.r_min += Fraction(1, 10**9)
    assert "where the solution is unique" in cause(patch, claims())


@pytest.mark.parametrize(
    ("span", "meets"),
    [
        (("1.1", "1.2"), False),
        (("1.3", "1.4"), False),
        (("1.1", "1.2000001"), True),
        (("1.2999999", "1.4"), True),
        (("1.24", "1.25"), True),
        (("1.1", "1.4"), True),
    ],
    ids=str,
)
def test_every_piece_that_meets_the_range_is_checked(patch, span, meets):
    patch.problem = PIECE
    assert ("on [1.2, 1.3]" in cause(patch, claims(even=(0, 0), span=span))) == meets


@pytest.mark.parametrize(
    "ends", [(2, 3), (-3, -2), (1e-6, 9), (-9, -1e-6), (-1, 2), (1e6, 1e6 + 2**-20)], ids=str
)
def test_the_stated_theta_has_slack_and_keeps_its_sign(patch, monkeypatch, ends):
    monkeypatch.setattr(stability.WholeSolution, "of", lambda *_: SimpleNamespace(depends_on=lambda _: True))
    patch.theta, (low, high) = ends, ends
    made = establish(patch)
    least, most = made.facts.theta
    slack = (high - low) / 8 + max(-low, high) / 1e9
    below, above = (min(slack, x / 8) if x > 0 else slack for x in (low, -high))
    assert 0.99 * below < low - least < 1.1 * below and 0.99 * above < most - high < 1.1 * above
    assert not cause(patch, made)


def test_what_is_established(patch, monkeypatch):
    monkeypatch.setattr(stability.WholeSolution, "of", lambda *_: SimpleNamespace(depends_on=lambda _: False))
    patch.problem = PIECE
    made = establish(patch)
    assert (made.span, made.facts.counts, made.verdict) == (PIECE.values, patch.facts.counts, "undecided")
    assert not made.facts.varying
    patch.problem = OTHER
    assert (establish(patch).span, establish(patch).theta) == ((), None)


def test_the_floats_of_theta_are_rounded_outward():
    low, high = claims(theta=("0.1", "0.3")).theta
    assert 0.0999999 < low < Fraction("0.1") and Fraction("0.3") < high < 0.3000001


def test_merged_claims_hold_on_every_part():
    parts = [
        claims((1, 1), theta=(2, 3), span=(1, 2)),
        claims((0, 2), theta=(-1, 5), span=(2, 3), varying=()),
        claims((1, 1), (0, None), theta=(2, 3), span=(3, 4)),
    ]
    assert merged(parts) == claims((0, 2), (0, None), theta=(-1, 5), span=(1, 4), varying=())
    assert merged([claims(theta=None)] * 2) == claims(theta=None)


@pytest.mark.parametrize(
    ("problem", "change", "words"),
    [
        (bw.Problem.of(c=1.3, L=["inf", 3]), {}, "every parity class"),
        (WAVE, {"theta": (1, 10**400)}, "doubles can hold"),
        (WAVE, {"theta": (-(10**400), 1)}, "doubles can hold"),
        (WAVE, {"span": (1, 2)}, "nowhere else"),
        (PIECE, {}, "a range on a branch"),
        (PIECE, {"span": ("1.19", "1.3")}, "lies in the range"),
        (PIECE, {"span": ("1.2", "1.31")}, "lies in the range"),
        (PIECE, {"span": ("1.3", "1.2")}, "lies in the range"),
        (PIECE, {"span": ("1.2", "1.2")}, "lies in the range"),
    ],
)
def test_claims_that_do_not_fit_the_problem(problem, change, words):
    check_shape(PIECE, claims(span=PIECE.values))
    with pytest.raises(bw.NotProved, match=words):
        check_shape(problem, claims(**change))


@pytest.mark.parametrize(
    ("change", "text"),
    [
        ({}, "orbitally stable, Morse index 1, theta in [1, 4]"),
        (
            {"theta": (-4, -1), "span": (1, 2)},
            "on [1, 2]: spectrally unstable, Morse index 1, theta in [-4, -1]",
        ),
        ({"theta": (-1, 4)}, "stability undecided, Morse index 1, theta in [-1, 4] (theta may be 0)"),
        ({"even": (3, 3)}, "theta in [1, 4] (the count of negative eigenvalues decides nothing)"),
        (
            {"odd": (0, 2)},
            "not proved, theta in [1, 4] (an eigenvalue could not be signed in the parity class o)",
        ),
        ({"theta": None}, "no verdict without a flow, Morse index 1"),
    ],
)
def test_the_verdict_in_words(change, text):
    assert str(claims(**change)).endswith(text)
