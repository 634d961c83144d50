"""What a job asks of the scheduler: memory, time and cores, from the prover's estimates."""

from collections.abc import Callable, Iterable
from math import ceil
from typing import Any

from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.request import Request
from bridgewaves.prover.costs import Cost, proof_cost, search_cost
from bridgewaves.prover.legs import legs

MB = 10**6
_PYTHON_MEMORY = 500 * MB
"""What Python and the libraries may take, beside the arrays of an estimate."""
_TIME_MARGIN = 4
"""A request is so many times the estimated time: a node may be slower, and an estimate short."""
_LEAST_MINUTES, _MOST_MINUTES = 2, 24 * 60

JOIN_COST = Cost(20, 1500 * MB)
REPORT_COST = Cost(10, 500 * MB)
PARITY_COST = Cost(30, 500 * MB)
CHECK_COST = Cost(900, 4500 * MB)
"""The seconds and bytes of the jobs that have no estimate of their own. The last is for the second implementation."""


def mem_mb(cost: Cost) -> int:
    """The megabytes to ask of the scheduler for a job of this cost."""
    return ceil((_PYTHON_MEMORY + cost.memory) / MB)


def minutes(cost: Cost) -> int:
    """The time limit to ask of the scheduler for a job of this cost, with a margin."""
    return max(_LEAST_MINUTES, ceil(min(_TIME_MARGIN * cost.seconds / 60, _MOST_MINUTES)))


def request(cost: Cost | Callable[[Any], Cost]) -> dict[str, Callable[..., int]]:
    """Return the resources of a rule, from its cost or from a function that gives the cost for some wildcards.

    A second attempt asks for twice the memory and time. A cluster reads `mem_mb` and `runtime`. The jobs on this
    machine share `machine_mb` and `machine_cores`, whose totals profiles/default/config.yaml sets.
    """

    def cost_of(wildcards: Any) -> Cost:
        return cost(wildcards) if callable(cost) else cost

    def memory(wildcards: Any, attempt: int) -> int:
        return attempt * mem_mb(cost_of(wildcards))

    return {
        "mem_mb": memory,
        "runtime": lambda wildcards, attempt: attempt * minutes(cost_of(wildcards)),
        "machine_mb": memory,
        "machine_cores": lambda wildcards, threads: threads,
    }


def for_proof(entry: Entry, leg: int | None = None) -> Cost:
    """The cost of one proof, or of one leg of a branch."""
    outline = Request.outline(entry)
    return proof_cost(outline, () if leg is None else legs(outline)[leg])


def for_search(entry: Entry) -> Cost:
    """The cost of finding the wave."""
    return search_cost(Request.outline(entry))


def for_audit(entries: Iterable[Entry]) -> Cost:
    """The cost of auditing the entries' certificates, one after the other. It is taken to be that of their proofs."""
    costs: list[Cost] = []
    for outline in map(Request.outline, entries):
        costs += [proof_cost(outline, leg) for leg in legs(outline)] or [proof_cost(outline)]
    return Cost(sum(x.seconds for x in costs), max((x.memory for x in costs), default=0), threads=4)
