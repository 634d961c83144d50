"""The planners of the spectral method and of the verdicts, on constants and diagnoses that are written by hand."""

from dataclasses import replace
from fractions import Fraction

import pytest

from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.request import Request
from bridgewaves.proof.enclosures.algebras import NotHolomorphic
from bridgewaves.proof.spectral.patch import NoGap
from bridgewaves.prover.failures import Futile
from bridgewaves.prover.spectral.blocks import BoxBlock, CountedBlock
from bridgewaves.prover.spectral.diagnoses import BlockTooSmall, ForeseenMiss, GapNotShown, Miss, NarrowWindow
from bridgewaves.prover.spectral.foresight import AxisForecast, Foresight
from bridgewaves.prover.spectral.pencil import Lack
from bridgewaves.prover.spectral.plan import Planner
from bridgewaves.prover.spectral.verdicts import Undecided, VerdictPlan, next_verdict_plan
from bridgewaves.prover.strips import StripTooWide
from bridgewaves.runtime.errors import NotProved

FORESIGHT = Foresight(
    CountedBlock(Fraction(20)),
    0.1,
    beta=12,
    Q=40,
    S=1,
    g=1,
    kappa=1,
    tails={0: AxisForecast(0.25, 30, 5, N=10, P=3)},
)


def planner(**keys):
    request = Request.outline(Entry.of({"c": "1.3", "L": ["inf"], "family": "one-peak"} | keys))
    return Planner(request, request.problem, [FORESIGHT])


PLANNER = planner()
FIRST = PLANNER.first_plan()


def miss(edge, residual, **keys):
    return Miss(edge, residual, 1e-6, "it fails", FIRST.window, **keys)


def width(plan):
    return float(plan.window[0])


@pytest.mark.parametrize("radius", ["1e-3", "1e-6", "1e-9"])
def test_the_first_plan_should_just_reach_its_aim(radius):
    plan = planner(radius=radius).first_plan()
    foreseen = FORESIGHT.edge_error([width(plan)]) + FORESIGHT.amplification * plan.residual
    assert 0.1 * plan.aim < foreseen < plan.aim <= float(radius) and FORESIGHT.Q * plan.aim < 0.1


def test_a_retry_lessens_each_error_that_falls_short_and_no_other():
    for edge, residual in [(3e-6, 1e-8), (1e-8, 3e-6), (2e-6, 3e-6)]:
        plan = PLANNER.next_plan(FIRST, [miss(edge, residual)])
        assert (width(plan) > width(FIRST), plan.residual < FIRST.residual) == (edge > 1e-6, residual > 1e-6)
        assert (plan.block.cutoff, plan.gap) == (FIRST.block.cutoff, FIRST.gap)


def test_the_wider_window_takes_the_whole_excess_away():
    plan = PLANNER.next_plan(FIRST, [miss(5e-5, 0)])
    assert 5e-5 * FORESIGHT.edge_error([width(plan)]) / FORESIGHT.edge_error([width(FIRST)]) < 1e-6


def test_a_foreseen_miss_never_ends_the_attempts():
    fixed = planner(truncation={"window": [30]})
    plan = fixed.next_plan(fixed.first_plan(), [ForeseenMiss(1e-3, 0, 1e-6)])
    assert plan == replace(fixed.first_plan(), previews=False)


def test_what_did_not_help_is_not_tried_again():
    assert isinstance(PLANNER.next_plan(FIRST, [miss(3e-6, 0), miss(2.9e-6, 0)]), Futile)
    assert isinstance(PLANNER.next_plan(FIRST, [miss(0, 3e-6, is_rounding=True)]), Futile)
    assert PLANNER.next_plan(FIRST, [miss(0, 3e-6), miss(2.9e-6, 0)]).window != FIRST.window


@pytest.mark.parametrize(
    ("window", "advice"), [(30, "leave it to the program"), (300, "take a larger window")]
)
def test_a_fixed_window_is_blamed_and_kept(window, advice):
    fixed = planner(truncation={"window": [window]})
    for diagnosis in (NarrowWindow(NotProved("too small")), miss(1e-3, 0)):
        assert str(fixed.next_plan(fixed.first_plan(), [diagnosis])).endswith(advice)


def test_a_failed_count_narrows_the_gap_and_then_enlarges_the_block():
    failure = GapNotShown(NoGap("no gap"))
    once = PLANNER.next_plan(FIRST, [failure])
    twice = PLANNER.next_plan(once, [failure] * 2)
    assert FIRST.gap > once.gap > twice.gap and FIRST.block.cutoff == once.block.cutoff < twice.block.cutoff
    assert twice.window == FIRST.window and PLANNER.next_plan(twice, [failure] * 5) is failure.error
    assert PLANNER.next_plan(FIRST, [BlockTooSmall(NotProved(""))]).block.cutoff > FIRST.block.cutoff


def test_no_gap_is_narrowed_where_the_ends_of_a_piece_count_apart():
    across = replace(PLANNER, foresights=[FORESIGHT, replace(FORESIGHT, negative=2)])
    assert isinstance(across.next_plan(FIRST, [GapNotShown(NoGap("no gap"))]), NoGap)


def test_the_box_of_a_system_grows_along_every_axis():
    plan = PLANNER.next_plan(replace(FIRST, block=BoxBlock((2, 3))), [BlockTooSmall(NotProved(""))])
    assert plan.block.cutoff is None and all(map(float.__gt__, plan.block.wave_numbers, (2.0, 3.0)))


def test_a_strip_with_a_singularity_is_narrowed_unless_it_is_fixed():
    failure = StripTooWide((Fraction("1.2"),), NotHolomorphic())
    assert PLANNER.next_plan(FIRST, [failure]) == replace(FIRST, nu_bar_limit=failure.nu_bar)
    assert planner(truncation={"nu_bar": ["1.2"]}).next_plan(FIRST, [failure]) is failure.error


def after(lack, of=PLANNER, times=1):
    return next_verdict_plan(of, 2, VerdictPlan(FIRST), [Undecided(lack, FIRST, 4e-7)] * times)


def test_a_verdict_gets_all_that_it_lacks():
    plan = after(Lack("", larger_block=True, smaller_radius=True, larger_trial_box=True, half_widths=[200]))
    assert plan.wave.block.cutoff > FIRST.block.cutoff and plan.wave.aim == pytest.approx(2e-8)
    assert plan.wave.residual < FIRST.residual / 20 and width(plan.wave) == 200 and plan.trial_scale > 1


def test_a_verdict_is_given_up_where_nothing_may_change():
    assert isinstance(after(Lack("")), NotProved)
    assert isinstance(after(Lack("", larger_trial_box=True), times=3), NotProved)
    assert isinstance(after(Lack("", half_widths=[10**4])), NotProved)
    assert isinstance(after(Lack("", half_widths=[200]), planner(truncation={"window": [90]})), NotProved)
    assert isinstance(after(Lack("", larger_block=True), planner(truncation={"cutoff": 20})), NotProved)
