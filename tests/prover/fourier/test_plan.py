"""The planner of the ℓ¹ method, on diagnoses that are written by hand."""

from collections import Counter

from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.request import Request
from bridgewaves.proof.terms import Term
from bridgewaves.prover.fourier.plan import Bound, BoundTooLarge, FourierPlan, TooFewSegments, next_plan
from bridgewaves.runtime.errors import NotProved

GOOD_Z = Bound({Term.Z_BLOCK: 0.09}, 0.88)
GOOD_Y = Bound({Term.Y_OUTER: 1e-12}, 1e-9)


def request(**truncation):
    return Request.outline(
        Entry.of({"c": "1.2", "q": ["0.1"], "family": "one-peak", "truncation": truncation})
    )


def of_Y(allowed, **terms):
    return BoundTooLarge(
        "it fails", Bound({Term[x]: size for x, size in terms.items()}, allowed), GOOD_Z, False
    )


def of_Z(Y=GOOD_Y, **terms):
    return BoundTooLarge("it fails", Y, Bound({Term[x]: size for x, size in terms.items()}, 0.88), True)


def test_a_retry_raises_all_that_falls_short():
    """These are the terms of the first attempt at one-peak-c0.22, whose dominant term is rounding error."""
    first = of_Y(2.94e-7, Y_BLOCK=4.4e-8, Y_RADIUS=2.06e-7, Y_OUTER=5e-8, Y_TAIL=3e-12)
    assert next_plan(request(cutoff=24000), FourierPlan(), [first]).raised == {"fft": 1, "gal": 1}


def test_a_large_Y_is_mended_together_with_a_large_Z():
    failure = of_Z(Bound({Term.Y_TAIL: 1e-7}, 1e-9), Z_BLOCK=0.9, Z_FAR_BLOCK=0.5, Z_ROW_TAIL=0.01)
    assert next_plan(request(), FourierPlan(), [failure]).raised == {"jac": 1, "col": 1, "alias": 1}
    assert next_plan(request(), FourierPlan(), [of_Z(Z_BLOCK=1.1)]).raised == {"jac": 1}


def test_a_term_that_cannot_be_lessened_ends_the_attempts_only_if_it_leaves_no_room():
    plan = FourierPlan(Counter(fft=1))
    assert next_plan(request(), plan, [of_Y(3, Y_RADIUS=2, Y_OUTER=1.5)]).raised == {"fft": 1, "gal": 1}
    error = next_plan(request(), plan, [of_Y(3, Y_RADIUS=4, Y_OUTER=1.5)])
    assert isinstance(error, NotProved) and str(error).endswith("double precision allows no less here")


def test_a_fixed_box_is_advised_and_not_raised():
    for fixed in ({"jac": [10]}, {"cutoff": 5}):
        assert str(next_plan(request(**fixed), FourierPlan(), [of_Z(Z_BLOCK=1.1)])).endswith(
            "a larger jac would help"
        )


def test_a_remedy_that_did_not_help_is_not_raised_again():
    plan, first = FourierPlan(Counter(alias=1)), of_Y(1, Y_TAIL=10)
    assert next_plan(request(), plan, [first, of_Y(1, Y_TAIL=5)]).raised == {"alias": 2}
    assert str(next_plan(request(), plan, [first, first])).endswith("a larger alias did not help")


def test_the_attempts_end():
    assert isinstance(next_plan(request(), FourierPlan(), [of_Z(Z_BLOCK=1.1)] * 8), NotProved)
    assert next_plan(request(), FourierPlan(), [TooFewSegments(9)]) == FourierPlan(segments=9)
    assert "grows too fast" in str(next_plan(request(), FourierPlan(), [TooFewSegments(500)]))
