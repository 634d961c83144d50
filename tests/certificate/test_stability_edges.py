"""Claims of stability: cases in which one piece, one end or one check decides. The proofs are made up."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest
from flint import arb

import bridgewaves as bw
from bridgewaves.balls.basis import NONE, classes
from bridgewaves.certificate.stability import confirmation, record, words
from bridgewaves.certificate.stability.claims import Stability, merged, summary
from bridgewaves.certificate.stability.evolution import evolution
from bridgewaves.certificate.stability.pencil import check_pencil
from bridgewaves.certificate.validation import validated
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.proof.stability.growth import Growth
from bridgewaves.proof.stability.imaginary import Probe
from bridgewaves.proof.stability.pencil import Disc
from bridgewaves.proof.stability.verdict import Facts
from bridgewaves.runtime.errors import NotProved

ONE, INF = Fraction(1), "inf"
BEAM = Flow("beam", is_bridge=True)
LINE = Facts({(0,): Count(1, 1), (1,): Count(0, 1)}, [0], (ONE, 2 * ONE), BEAM)
CURVE = bw.Problem.of(c=(1, 1.25), L=[INF])
SPACE = bw.Problem.of(c=1, L=[INF] * 3)
KERNEL = {(1, 0, 0), (0, 1, 0), (0, 0, 1), (0, 1, 1)}
TURNING = Facts(
    {x: Count(1, 1) if not any(x) else Count(0, int(x in KERNEL)) for x in classes((0, 0, 0))},
    [0, 1, 2],
    (ONE, 2 * ONE),
    BEAM,
    ((1, 2),),
    symmetry=(0, 0, 0),
)
RADII = SimpleNamespace(r_min=0, r_max=1)


@pytest.mark.parametrize("order", [1, -1])
def test_a_merged_claim_holds_only_what_every_part_holds(order):
    strong = replace(LINE, theta=(2, 3), turning=((0, 1), (1, 2)), ground=True)
    weak = replace(LINE, varying=[], theta=(1, 4), turning=((1, 2),))
    facts = merged([Stability(x, (0, 1)) for x in (strong, weak)[::order]]).facts
    assert (facts.varying, facts.theta, facts.turning, facts.ground) == ([], (1, 4), ((1, 2),), False)


def test_of_undecided_spans_the_longest_is_kept():
    undecided = replace(LINE, theta=(-1, 1))
    assert summary([Stability(undecided, span) for span in [(1, 3), (8, 9)]]).span == (1, 3)


def test_the_words_for_a_claim():
    nls = Stability(replace(LINE, flow=Flow("nls"), theta=(-ONE, ONE), ground=True), ())
    assert nls.reason == "theta may be 0" and "for the flow nls" in repr(nls)
    assert (
        words.motions(Flow("nls"), [(0, 1)])
        == "translations and rotations in (x_1, x_2) and changes of phase"
    )


def test_a_stable_wave_of_the_bridge_names_its_rotations_and_no_other_does():
    assert "up to translations and rotations in (x_2, x_3)" in words.stability_words(
        SPACE, Stability(TURNING, ())
    )
    undecided = Stability(replace(TURNING, theta=(-ONE, ONE)), ())
    assert words.stability_words(SPACE, undecided).endswith("; stability is undecided.")


def test_functions_are_written_after_powers_and_before_the_constant():
    problem = bw.Problem.of(equation="-u'' - 2 + exp(u) + cos(u) + u^2", q=[1])
    assert evolution(problem, Flow("gradient")) == "u_t = -(-D1^2 u + u^2 + cos(u) + exp(u) - 2)"


def read(problem, claims):
    fields = record.stability_fields(claims)
    return record.read_stability(validated(record.StabilityRecord, fields), problem, (1, 2, 3))


def test_rotations_are_counted_from_one_in_a_file():
    assert record.stability_fields(Stability(TURNING, ()))["rotations"] == [[2, 3]]
    assert read(SPACE, Stability(TURNING, ())).facts.turning == ((1, 2),)


def test_a_span_that_ends_inside_a_piece_needs_format_3():
    spans = [CURVE.values, (ONE, Fraction(9, 8))]
    assert [record.stability_format(Stability(LINE, span), [CURVE]) for span in spans] == [2, 3]


@pytest.mark.parametrize("ends", [(0, 3, 2, 4, 4, 5), (0, 1, 1, 3, 2, 5)])
def test_no_two_spans_overlap(ends):
    first, *later = (
        Stability(LINE, (1 + ONE * x / 20, 1 + ONE * y / 20)) for x, y in zip(ends[::2], ends[1::2])
    )
    with pytest.raises(NotProved, match="follow each other"):
        read(CURVE, replace(first, later=tuple(later)))


def test_a_single_wave_has_one_claim_and_a_theta_below_the_limit():
    wave, claims = CURVE.at(ONE), Stability(LINE, ())
    with pytest.raises(NotProved, match="only on a branch"):
        read(wave, replace(claims, later=(claims,)))
    with pytest.raises(NotProved, match="doubles can hold"):
        read(wave, Stability(replace(LINE, theta=(ONE, ONE * 10**300)), ()))


@pytest.mark.parametrize(
    "ends", [("1.2345678", "1.2345679"), ("-98.7654", "0.01234"), (0, "7.654"), ("-7.654", 0)]
)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_stated_theta_is_an_eighth_wider_on_each_side(ends, sign):
    low, high = sorted(sign * Fraction(x) for x in ends)
    slack = (high - low) / 8 + max(abs(low), abs(high)) / 10**9
    below, above = confirmation._outward(low, high)
    assert all(slack <= gap <= slack * Fraction(102, 100) for gap in (low - below, above - high))


def stand_in(monkeypatch, **functions):
    for name, function in functions.items():
        monkeypatch.setattr(confirmation, name, function)


def patch_of(problem):
    return SimpleNamespace(problem=problem, conclude=lambda: RADII)


def test_the_signed_spans_stop_one_mark_short_of_where_the_sign_is_lost(monkeypatch):
    """θ = c − 1.1005, and the marks are thousandths."""

    def on(span):
        assert 1 <= span[0] < span[1] <= 1.25
        return arb(float(span[0]) - 1.1005).union(arb(float(span[1]) - 1.1005))

    stand_in(monkeypatch, theta_by_span=lambda *_: on, _outward=lambda *ends: ends)
    found = dict(confirmation._signed_spans(patch_of(CURVE), RADII, BEAM))
    assert list(found) == [(1, Fraction("1.099")), (Fraction("1.102"), Fraction("1.25"))]
    for span, (low, high) in found.items():
        assert float(low) <= on(span).lower() and on(span).upper() <= float(high)


def established(monkeypatch, problem, facts, flow=None, **functions):
    usual = {
        "WholeSolution": SimpleNamespace(of=lambda *_: SimpleNamespace(depends_on=lambda _: True)),
        "counts": lambda *_: facts.counts,
        "_theta": lambda *_: facts.theta,
    }
    stand_in(monkeypatch, **usual | functions)
    return confirmation.establish(patch_of(problem), flow)


@pytest.mark.parametrize(("most", "turns", "planes"), [(3, True, ((1, 2),)), (3, False, ()), (2, True, ())])
def test_a_rotation_is_claimed_only_with_room_and_a_proof(monkeypatch, most, turns, planes):
    facts = replace(TURNING, counts=TURNING.counts | {(0, 1, 1): Count(2, most)})
    assert established(monkeypatch, SPACE, facts, turns=lambda *_: turns).facts.turning == planes


def test_a_ground_state_is_claimed_only_with_a_proof_and_theta_only_for_its_flows(monkeypatch):
    problem = bw.Problem.of(equation="u'' - c u + u^3", c=(1, 2), L=[INF])
    assert not established(monkeypatch, problem, LINE, "nls", is_ground_state=lambda *_: False).facts.ground
    assert established(monkeypatch, problem, LINE, "gradient").facts.theta is None


@pytest.mark.parametrize(
    ("spans", "expected"),
    [([], (1, 1.25)), ([(1, 2)], (1, 2)), ([(1, 2), (2, 3)], (1, 2)), ([(1, 3), (2, 4)], (1, 1.25))],
)
def test_signed_spans_replace_the_piece_if_they_follow_each_other(monkeypatch, spans, expected):
    facts, signed = replace(LINE, theta=(-ONE, ONE)), [(span, (ONE, ONE)) for span in spans]
    assert established(monkeypatch, CURVE, facts, _signed_spans=lambda *_: signed).span == expected


@pytest.mark.parametrize("failing", [(0, 1), (1, 2)])
def test_every_rotation_is_confirmed(monkeypatch, failing):
    stand_in(monkeypatch, counts=lambda *_: {}, turns=lambda patch, radii, plane: plane != failing)
    with pytest.raises(NotProved, match="rotations does not follow"):
        confirmation.confirm(
            patch_of(SPACE), RADII, Stability(replace(TURNING, turning=((0, 1), (1, 2))), ())
        )


def test_theta_is_confirmed_where_the_span_and_the_piece_meet(monkeypatch):
    asked = []
    stand_in(monkeypatch, counts=lambda *_: {}, _theta=lambda *x: asked.append(x[3]) or LINE.theta)
    for facts, span in [(LINE, (0, 1.125)), (LINE, (1.125, 2)), (replace(LINE, theta=None), (0, 2))]:
        confirmation.confirm(patch_of(CURVE), RADII, Stability(facts, tuple(map(Fraction, span))))
    assert asked == [(1, 1.125), (1.125, 1.25)]


@pytest.mark.parametrize("probes", [("false", "true"), ("true", "false")])
def test_every_frequency_is_confirmed(monkeypatch, probes):
    def confirm(patch, radii, inertia, probe):
        if probe == "false":
            raise NotProved(probe)

    stand_in(monkeypatch, counts=lambda *_: {}, _theta=lambda *_: LINE.theta)
    monkeypatch.setattr(confirmation.imaginary, "confirm", confirm)
    with pytest.raises(NotProved, match="frequencies does not follow: false"):
        confirmation.confirm(patch_of(CURVE), RADII, Stability(replace(LINE, probes=probes), ()))


GROWTH = Growth((NONE,), Disc(ONE, 0 * ONE, ONE / 2, 1), ONE, 1, (9,))
PROBE = Probe((NONE,), ONE, 9, (ONE,), ONE)
UNDECIDED = replace(LINE, theta=(-ONE, ONE))
SMALL = Fraction(2, 3 * 10**30)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"flow": Flow("kdv"), "growth": GROWTH}, "flow beam alone"),
        ({"growth": replace(GROWTH, disc=Disc(ONE, 0 * ONE, SMALL, 1))}, "moderate size"),
        ({"probes": (replace(PROBE, omega=SMALL),)}, "moderate size"),
        ({"theta": (-ONE, -ONE), "probes": (replace(PROBE, count=0),)}, "one verdict"),
    ],
)
def test_a_claim_on_the_pencil_with_one_fault(changes, cause):
    with pytest.raises(NotProved, match=cause):
        check_pencil(CURVE.at(ONE), replace(UNDECIDED, **changes))


def test_an_eigenvalue_or_a_frequency_is_added_only_if_it_fits_and_holds(monkeypatch):
    def refuse(*_):
        raise NotProved("uncounted")

    claims, patch = Stability(UNDECIDED, ()), patch_of(CURVE.at(ONE))
    premises = patch, patch.conclude(), ONE
    proposal = SimpleNamespace(confirmed=lambda _: GROWTH, premises=premises)
    assert "eigenvalue in [0.5, 1.5]" in repr(confirmation.with_growth(patch, claims, proposal, ONE))
    for k in range(3):
        other = SimpleNamespace(confirmed=proposal.confirmed, premises=(*premises[:k], 2, *premises[k + 1 :]))
        with pytest.raises(NotProved, match="for this wave"):
            confirmation.with_growth(patch, claims, other, ONE)
    with pytest.raises(NotProved, match="single wave"):
        confirmation.with_growth(patch_of(CURVE), claims, proposal, ONE)
    monkeypatch.setattr(confirmation.imaginary, "confirm", refuse)
    with pytest.raises(NotProved, match="uncounted"):
        confirmation.with_probe(patch_of(CURVE.at(ONE)), claims, PROBE)


def test_all_spans_are_for_one_flow():
    middle = Fraction(9, 8)
    later = Stability(replace(LINE, flow=Flow("kdv")), (middle, CURVE.values[1]))
    with pytest.raises(NotProved, match="one flow"):
        read(CURVE, Stability(LINE, (ONE, middle), (later,)))


@pytest.mark.parametrize(("flow", "is_weak"), [("kdv", True), ("beam", False)])
def test_stability_of_kdv_speaks_of_weak_solutions(flow, is_weak):
    claims = Stability(replace(LINE, flow=Flow(flow)), ())
    assert ("a weak solution" in words.stability_words(CURVE.at(ONE), claims)) == is_weak


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"counts": lambda *_: {(0,): Count(0, 1)}}, r"counts\.e does not follow"),
        ({"is_ground_state": lambda *_: False}, "ground_state does not follow"),
        ({"_theta": lambda *_: (ONE / 3, ONE)}, r"enclosure \[0\.33333333, 1\]"),
        ({"_theta": lambda *_: (ONE, ONE * 7 / 3)}, r"enclosure \[1, 2\.3333334\]"),
    ],
)
def test_each_claim_is_confirmed_on_the_pieces_that_its_span_overlaps(monkeypatch, changes, cause):
    true = {
        "counts": lambda *_: LINE.counts,
        "is_ground_state": lambda *_: True,
        "_theta": lambda *_: LINE.theta,
    }
    stand_in(monkeypatch, **true | changes)
    facts, (low, high) = replace(LINE, ground=True), CURVE.values
    for span in [(low / 2, low), (high, 2 * high)]:
        confirmation.confirm(patch_of(CURVE), RADII, Stability(facts, span))
    with pytest.raises(NotProved, match=cause):
        confirmation.confirm(patch_of(CURVE), RADII, Stability(facts, (low, high)))


def test_the_recomputed_solution_must_be_the_stated_one():
    with pytest.raises(NotProved, match="where the solution is unique"):
        confirmation.confirm(patch_of(CURVE), SimpleNamespace(r_max=-1), Stability(LINE, ()))


def test_a_mark_is_never_an_end_of_the_piece(monkeypatch):
    def on(span):
        assert 1 <= span[0] < span[1] <= 1.25
        return arb(0)

    stand_in(monkeypatch, theta_by_span=lambda *_: on)
    assert not list(confirmation._signed_spans(patch_of(CURVE), RADII, BEAM))
