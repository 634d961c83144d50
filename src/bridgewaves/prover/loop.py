"""The one loop of the prover: plan, attempt, diagnosis, next plan.

A *plan* holds the choices for one attempt, and is never changed. An *attempt* carries it out, and says in a *diagnosis*
what fell short. A *planner* is a pure function from a plan and the diagnoses so far to the next plan, so it can be
tested without a proof.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.runtime.progress import logger


class Diagnosis(Protocol):
    """What fell short in an attempt. Each planner has its own kinds, with the figures that it needs."""

    @property
    def cause(self) -> str:
        """The shortfall in words, for the log."""


Plan = TypeVar("Plan")
Result = TypeVar("Result")
Fault = TypeVar("Fault", bound=Diagnosis)


@dataclass(frozen=True)
class Outcome(Generic[Result, Fault]):
    """A result, a diagnosis, or both. With both, the result will do if no other plan leads to a better one."""

    result: Result | None = None
    diagnosis: Fault | None = None


def pursue(
    plan: Plan,
    attempt: Callable[[Plan], Outcome[Result, Fault]],
    next_plan: Callable[[Plan, Sequence[Fault]], Plan | NotProved],
    merit: Callable[[Result], Any] = lambda result: 0,
) -> Result:
    """Attempt one plan after another, until nothing falls short or the planner gives up.

    `next_plan` gets the last plan and all diagnoses, the latest last. It gives up by returning the error that says why.

    Returns the result of the greatest merit, and of equal ones the latest. If there is no result, it raises the
    planner's error or that of the last attempt.
    """
    diagnoses: list[Fault] = []
    best: Result | None = None
    while True:
        try:
            outcome = attempt(plan)
        except (NotProved, InputError) as error:
            if best is None:
                raise
            logger.info("%s", error)
            return best
        if outcome.result is not None and (best is None or merit(outcome.result) >= merit(best)):
            best = outcome.result
        if outcome.diagnosis is None:
            assert best is not None, "an attempt gives a result or a diagnosis"
            return best
        diagnoses.append(outcome.diagnosis)
        decision = next_plan(plan, diagnoses)
        if isinstance(decision, NotProved):
            if best is None:
                raise decision
            return best
        logger.info("trying again: %s", outcome.diagnosis.cause)
        plan = decision
