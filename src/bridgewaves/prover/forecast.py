"""Tell the user how long a proof will take on this machine. `costs.py` has the model; here it is timed and said."""

from collections.abc import Callable
from time import perf_counter

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.elementwise import apply
from bridgewaves.balls.taylor import MAX_NODES
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import to_text
from bridgewaves.prover.costs import PYTHON, Cost, allowed_memory, proof_cost
from bridgewaves.prover.legs import Leg, legs
from bridgewaves.runtime.progress import LONG, announce, duration, logger

_SLOWEST = 5e9
"""Operations per second on one slow core."""
_LEAST_SPAN, _TIMED_SPAN = 500, 40
"""Tables of G take no time if the values of ū span less than the first. A table of the second span is timed."""
_TABLES = 2.5
"""A proof spends about the time of so many tables on them."""


def seconds_for(operations: float) -> float:
    """Return the time of so many operations. Products of matrices are timed, unless the work is seen to be short."""
    speed = _SLOWEST
    for size in (300, 300, 1000, 1000):
        if operations / speed <= LONG:
            break
        matrix, start = np.ones((size, size)), perf_counter()
        np.matmul(matrix, matrix)
        speed = max(speed, 2 * size**3 / (perf_counter() - start))
    return operations / speed


def table_seconds(wave: Series) -> float:
    """Return the time of one Taylor table of G over the values of a wave. A deep wave spends most of its time on these.

    Values are measured in the unit on which the fastest exponential of G changes.
    """
    G, *others = wave.cell.nonlinearities
    if others or wave.cell.unknown_parameters or G.exponential_sum is None:  # only a sum of atoms has tables
        return 0
    _, values = wave.sampled(1)
    scale = max(float(G.steepness), 1)
    span = scale * np.ptp(values)
    is_refused = 8 * scale * abs(values).max() > MAX_NODES
    if is_refused or span < _LEAST_SPAN:
        return 0
    start = perf_counter()
    apply(G, Ball.exact(np.array([-_TIMED_SPAN / scale, 0])))
    return float((perf_counter() - start) * span / _TIMED_SPAN)


def announce_wave(
    wave: Series, operations: float, memory: int, advice: Callable[[], str] | None = None
) -> None:
    """Announce the proof of a known wave, if it is long. The advice is given if the operations take most of that."""
    matrices, tables = seconds_for(operations), _TABLES * table_seconds(wave)
    announce(matrices + tables, memory, advice() if advice and matrices > max(3 * tables, LONG) else "")


def announce_cost(cost: Cost, timed: float = 0) -> None:
    """Announce a proof whose cost was guessed, if it is long. `timed` are further seconds, known from this machine."""
    announce(seconds_for(cost.operations) + timed, PYTHON + int(cost.memory))


class Itinerary:
    """Announces a long range, and reports each leg. The legs that are done correct the estimate of the others."""

    def __init__(self, request: Request) -> None:
        costs = {leg: proof_cost(request, leg) for leg in legs(request)}
        self.parameter, self.count, self.started = request.problem.parameter, len(costs), perf_counter()
        self.ahead = {leg: cost.seconds for leg, cost in costs.items()}
        self.behind: list[float] = []  # the seconds that were guessed for the legs that are done
        memory = min(PYTHON + int(max(cost.memory for cost in costs.values())), allowed_memory(request))
        caveat = ", which is corrected after each leg" if self.count > 1 else ""
        announce(sum(self.ahead.values()), memory, f"for a range this is a rough guess{caveat}")

    def passed(self, leg: Leg, is_proved: bool) -> None:
        """Log that a leg is done, with the time to go. If it stopped short, the legs beyond it will not be tried."""
        elapsed = perf_counter() - self.started
        self.behind.append(self.ahead.pop(leg))
        if not is_proved:
            self.ahead = {x: seconds for x, seconds in self.ahead.items() if x.is_upward != leg.is_upward}
        to_go = sum(self.ahead.values()) * elapsed / sum(self.behind)
        line = f"leg {len(self.behind)} of {self.count}, "
        line += f"{self.parameter} from {to_text(leg.start)} to {to_text(leg.end)}"
        line += ": proved" if is_proved else ": stopped short"
        if self.ahead:
            line += f"; about {duration(to_go)} to go"
        logger.info("%s", line, extra={"expected": to_go} if elapsed + to_go > LONG else {})
