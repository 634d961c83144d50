"""The loop keeps the best result, and fails only if it has none."""

from dataclasses import dataclass

import pytest

from bridgewaves.prover.failures import Futile
from bridgewaves.prover.loop import Outcome, pursue
from bridgewaves.prover.pieces import PieceFailed, next_halvings
from bridgewaves.runtime.errors import InputError, NotProved


@dataclass(frozen=True)
class Short:
    cause: str


def up_to(last):
    return lambda plan, diagnoses: (
        plan + 1 if plan < last else NotProved(" ".join(x.cause for x in diagnoses))
    )


def test_it_ends_with_the_first_attempt_that_lacks_nothing():
    outcomes = [Outcome(diagnosis=Short("a")), Outcome("done"), Outcome("never tried")]
    assert pursue(0, outcomes.__getitem__, up_to(2)) == "done"


def test_the_planner_sees_all_diagnoses_and_its_error_is_raised():
    with pytest.raises(NotProved, match=r"^0 1 2$"):
        pursue(0, lambda plan: Outcome(diagnosis=Short(str(plan))), up_to(2))


def test_the_best_of_the_results_that_fall_short_is_kept():
    outcomes = [Outcome(word, Short("")) for word in ("ab", "abc", "xyz", "a")]
    assert pursue(0, outcomes.__getitem__, up_to(3), merit=len) == "xyz"


@pytest.mark.parametrize("error", [NotProved, InputError])
def test_an_error_loses_no_earlier_result(error):
    def attempt(plan):
        if plan:
            raise error("no memory")
        return Outcome("rough", Short(""))

    assert pursue(0, attempt, up_to(3)) == "rough"
    with pytest.raises(error, match="no memory"):
        pursue(1, attempt, up_to(3))


def test_a_piece_is_halved_five_times_unless_its_rounding_errors_stay():
    failed = [PieceFailed(NotProved("no gap"))]
    assert next_halvings(4, failed) == 5 and next_halvings(5, failed) is failed[0].error
    first, halved, same = (PieceFailed(Futile("missed", size)) for size in (2e-6, 1e-6, 1.9e-6))
    assert next_halvings(1, [first, halved]) == 2 and next_halvings(1, [first, same]) is same.error
