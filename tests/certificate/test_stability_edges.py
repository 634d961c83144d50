"""Claims of stability: cases in which one piece, one end or one check decides. The proofs are made up."""

import re
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest
from flint import arb

import bridgewaves as bw
from bridgewaves.balls.basis import NONE, classes
from bridgewaves.certificate.stability import confirmation, record, spans, words
from bridgewaves.certificate.stability.claims import Stability, merged, summary
from bridgewaves.certificate.stability.evolution import evolution
from bridgewaves.certificate.stability.pencil import check_pencil
from bridgewaves.certificate.validation import validated
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.proof.stability.growth import Growth
from bridgewaves.proof.stability.imaginary import Probe
from bridgewaves.proof.stability.pencil import Disc
from bridgewaves.proof.stability.verdict import Facts, class_named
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
    both = [CURVE.values, (ONE, Fraction(9, 8))]
    assert [record.stability_format(Stability(LINE, span), [CURVE]) for span in both] == [2, 3]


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
    below, above = spans.widened(low, high)
    assert all(slack <= gap <= slack * Fraction(102, 100) for gap in (low - below, above - high))


def stand_in(monkeypatch, **functions):
    for name, function in functions.items():
        monkeypatch.setattr(confirmation, name, function)


def ball(low, high):
    return to_arb(Fraction(low)).union(to_arb(Fraction(high)))


def patch_of(problem):
    return SimpleNamespace(problem=problem, conclude=lambda: RADII)


def test_the_signed_spans_stop_one_mark_short_of_where_the_sign_is_lost():
    """θ = c − 1.1005, and the marks are thousandths."""

    def on(span):
        assert 1 <= span[0] < span[1] <= 1.25
        return ball(*(end - Fraction("1.1005") for end in span))

    found = dict(spans.signed_spans(on, CURVE.values))
    assert list(found) == [(1, Fraction("1.099")), (Fraction("1.102"), Fraction("1.25"))]
    for span, (low, high) in found.items():
        assert float(low) <= on(span).lower() and on(span).upper() <= float(high) and low * high > 0


def test_the_ends_of_a_ball_are_rounded_outwards():
    low, high = spans.ends_of(to_arb(ONE / 3))
    assert low < ONE / 3 < high < low + 1e-15


def established(monkeypatch, problem, facts, flow=None, **functions):
    usual = {
        "WholeSolution": SimpleNamespace(of=lambda *_: SimpleNamespace(depends_on=lambda _: True)),
        "counts": lambda *_: facts.counts,
        "theta_by_span": lambda *_: lambda _: ball(*facts.theta),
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
    ("signed", "expected"),
    [([], (1, 1.25)), ([(1, 2)], (1, 2)), ([(1, 2), (2, 3)], (1, 2)), ([(1, 3), (2, 4)], (1, 1.25))],
)
def test_signed_spans_replace_the_piece_if_they_follow_each_other(signed, expected):
    claims = Stability(replace(LINE, theta=(-ONE, ONE)), CURVE.values)
    assert spans.split_by_sign(claims, [(span, (ONE, ONE)) for span in signed]).span == expected


def test_a_piece_on_which_theta_changes_its_sign_is_split(monkeypatch):
    def on(span):
        return ball(*(end - Fraction("1.1005") for end in span or CURVE.values))

    claims = established(monkeypatch, CURVE, LINE, theta_by_span=lambda *_: on)
    assert [verdict for *_, verdict in claims.spans] == ["unstable", "stable"]


@pytest.mark.parametrize("failing", [(0, 1), (1, 2)])
def test_every_rotation_is_confirmed(monkeypatch, failing):
    stand_in(monkeypatch, counts=lambda *_: {}, turns=lambda patch, radii, plane: plane != failing)
    with pytest.raises(NotProved, match="rotations does not follow"):
        confirmation.confirm(
            patch_of(SPACE), RADII, Stability(replace(TURNING, turning=((0, 1), (1, 2))), ())
        )


@pytest.mark.parametrize(
    ("span", "shared"), [((0, 2), (1, 2)), ((2, 4), (2, 3)), ((0, 4), (1, 3)), ((0, 1), None), ((3, 4), None)]
)
def test_a_claim_is_confirmed_where_its_span_and_the_piece_meet(span, shared):
    assert confirmation.overlap(span, (1, 3)) == shared


def test_a_stated_theta_must_hold_the_whole_enclosure():
    confirmation.confirm_theta((ONE, ONE), arb(1))
    with pytest.raises(NotProved, match=r"enclosure \[0\.33333333, 0\.33333334\]"):
        confirmation.confirm_theta((ONE / 3, ONE), to_arb(ONE / 3))
    with pytest.raises(NotProved, match="does not contain"):
        confirmation.confirm_theta((0 * ONE, ONE / 3), to_arb(ONE / 3))


@pytest.mark.parametrize("probes", [("false", "true"), ("true", "false")])
def test_every_frequency_is_confirmed(monkeypatch, probes):
    def confirm(patch, radii, inertia, probe):
        if probe == "false":
            raise NotProved(probe)

    stand_in(monkeypatch, counts=lambda *_: {}, theta_by_span=lambda *_: lambda _: arb(1.5))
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
        ({"theta_by_span": lambda *_: lambda _: arb(3)}, "theta does not contain"),
    ],
)
def test_each_claim_is_confirmed_on_the_pieces_that_its_span_overlaps(monkeypatch, changes, cause):
    true = {
        "counts": lambda *_: LINE.counts,
        "is_ground_state": lambda *_: True,
        "theta_by_span": lambda *_: lambda _: arb(1.5),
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


def test_a_mark_is_never_an_end_of_the_piece():
    def on(span):
        assert 1 <= span[0] < span[1] <= 1.25
        return arb(0)

    assert not list(spans.signed_spans(on, CURVE.values))


MINIMUM = replace(LINE, counts={(0,): Count(0, 0), (1,): Count(0, 1)}, theta=None)


@pytest.mark.parametrize(("theta", "kept"), [((-2, -1), True), ((-1, 1), False)])
def test_at_the_index_zero_theta_is_stated_only_if_it_has_its_sign(monkeypatch, theta, kept):
    claims = established(monkeypatch, CURVE.at(ONE), replace(MINIMUM, theta=theta))
    assert claims.verdict == "stable" and (claims.theta is not None) == kept
    assert record.stability_format(claims, []) == (2 if kept else 4)


def test_theta_may_be_left_out_only_at_the_index_zero():
    assert read(CURVE.at(ONE), Stability(MINIMUM, ())).verdict == "stable"
    with pytest.raises(NotProved, match="unless the Morse index is 0"):
        read(CURVE.at(ONE), Stability(replace(LINE, theta=None), ()))


def test_a_released_claim_that_is_undecided_at_the_index_zero_is_still_read():
    claims = read(CURVE.at(ONE), Stability(replace(MINIMUM, theta=(-ONE, ONE)), ()))
    assert claims.verdict == "undecided" and "prove the wave again" in claims.reason


@pytest.mark.parametrize("order", [1, -1])
def test_theta_is_stated_for_a_union_of_spans_only_if_each_has_it(order):
    parts = (MINIMUM, replace(MINIMUM, theta=(-2 * ONE, -ONE)))[::order]
    claims = [Stability(facts, (k, k + 1)) for k, facts in enumerate(parts)]
    assert merged(claims).theta is None and record.stability_format(summary(claims), []) == 4


def on_a_strip(flow, theta, varying=(0, 1), turning=(), **counts):
    counts = {class_named(name): Count(*count) for name, count in counts.items()}
    theta = tuple(map(Fraction, theta))
    return Stability(Facts(counts, varying, theta, Flow(flow), turning, True, next(iter(counts))), ())


PATTERN = {"eo": (0, 1), "oe": (0, 1), "oo": (0, 1), "turning": [(0, 1)]}


@pytest.mark.parametrize(
    ("claims", "reason"),
    [
        (
            on_a_strip("kdv", (-2, -1), en=(1, 2), on=(0, 1)),
            "needs a symmetry in x2, where the class has none",
        ),
        (on_a_strip("beam", (-1, 1), en=(2, 3), on=(0, 1)), "needs a symmetry in x2,"),
        (on_a_strip("kdv", (1, 2), enn=(2, 3), onn=(0, 1)), "needs a symmetry in x2 and x3,"),
        (on_a_strip("kdv", (-1, 1), en=(1, 2), on=(0, 1)), "theta may be 0"),
        (on_a_strip("beam", (-1, 1), [1], en=(1, 2), on=(0, 0)), "constant along x1"),
        (on_a_strip("nls", (-1, 1), [1], en=(1, 2), on=(0, 0)), "theta may be 0"),
        (on_a_strip("beam", (1, 2), ee=(1, 1), **PATTERN), "a rotation that involves x1"),
        (on_a_strip("beam", (-1, 1), ee=(1, 1), **PATTERN), "theta may be 0"),
        (on_a_strip("beam", (1, 2), ee=(3, 3), **PATTERN), "decides nothing"),
        (on_a_strip("beam", (-1, 1), ee=(3, 3), **PATTERN), "theta may be 0"),
    ],
)
def test_the_reason_names_the_hypothesis_that_is_missing(claims, reason):
    assert claims.verdict == "undecided" and reason in claims.reason


def test_a_file_with_a_theta_and_no_flow_or_with_another_index_is_refused():
    other, claims = bw.Problem.of(equation="u'' - u + u^3", L=[INF]), Stability(replace(LINE, flow=None), ())
    with pytest.raises(NotProved, match="for them alone"):
        read(other, claims)
    fields = record.stability_fields(Stability(LINE, ())) | {"morse_index": 2}
    with pytest.raises(NotProved, match="morse_index does not follow"):
        record.read_stability(validated(record.StabilityRecord, fields), CURVE.at(ONE), (1,))
    with pytest.raises(bw.InputError, match="self-adjoint"):
        read(CURVE.at(ONE).solving(fold="c"), replace(claims, facts=replace(claims.facts, theta=None)))


def test_the_bridge_has_its_own_words_unless_it_turns_and_no_other_beam_borrows_them():
    def text(problem, facts):
        return words.stability_words(problem, Stability(facts, ()))

    own, other = (
        "of u_tt + Laplacian^2 u + exp(u) - 1 = 0 is",
        bw.Problem.of(equation="c^2 u'' + D1^4 u + u - u^3", c=1, L=[INF]),
    )
    assert f"{own} orbitally stable in H^2 x L^2" in text(CURVE.at(ONE), LINE) and own not in text(
        SPACE, TURNING
    )
    growing = replace(UNDECIDED, growth=GROWTH)
    assert own in text(CURVE.at(ONE), growing) and own not in text(other, replace(growing, flow=Flow("beam")))


@pytest.mark.parametrize("flow", ["beam", "kdv"])
def test_the_words_use_the_name_of_the_unknown(flow):
    problem = bw.Problem.of(equation="Laplacian^2 h + c^2 D1^2 h + h - h^2", unknowns=["h"], c=1, L=[INF] * 3)
    text = words.stability_words(problem, Stability(replace(TURNING, flow=Flow(flow)), ()))
    assert "x_2 D3 h - x_3 D2 h" in text and not re.search(r"\bu(\b|_)", text)


def test_a_piece_on_which_theta_has_one_sign_is_not_split(monkeypatch):
    assert established(monkeypatch, CURVE, LINE).spans == [(*CURVE.values, "stable")]


@pytest.mark.parametrize(
    ("planes", "is_said"), [([(0, 1), (1, 2)], True), ([(1, 2), (0, 2)], True), ([(1, 2)], False)]
)
def test_a_beam_that_is_rotated_out_of_its_direction_still_travels_along_it(planes, is_said):
    assert words.motions(Flow("beam"), planes).endswith("always travels along x_1") == is_said
