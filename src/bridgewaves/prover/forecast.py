"""Say how long a proof will take on this machine."""

from collections.abc import Callable
from time import perf_counter

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.elementwise import MAX_NODES, apply
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import to_text
from bridgewaves.prover.costs import PYTHON, Cost, allowed_memory, proof_cost
from bridgewaves.prover.legs import Leg, legs
from bridgewaves.runtime.progress import LONG, announce, duration, logger

_SLOWEST = 5e9  # operations per second on one slow core
_SHALLOW = 500  # the span of values below which tables take no time
_TIMED = 40  # the span of the table that is timed
_TABLES = 2.5  # a proof takes as long as so many tables


def seconds_for(operations: float) -> float:
    """Time larger and larger products of matrices, until the work is seen to be short or the speed is known."""
    speed = _SLOWEST
    for size in (300, 300, 1000, 1000):
        if operations / speed <= LONG:
            break
        matrix, start = np.ones((size, size)), perf_counter()
        np.matmul(matrix, matrix)
        speed = max(speed, 2 * size**3 / (perf_counter() - start))
    return operations / speed


def _table_seconds(wave: Series) -> float:
    """The time for one Taylor table over the values of a wave. A deep wave spends nearly all its time on these."""
    G, (_, values) = wave.cell.nonlinearity, wave.sampled(1)
    scale = max(float(G.speed), 1)
    is_refused = 8 * scale * abs(values).max() > MAX_NODES
    if is_refused or scale * np.ptp(values) < _SHALLOW:
        return 0
    start = perf_counter()
    apply(G, Ball.exact(np.array([-_TIMED / scale, 0])))
    return float((perf_counter() - start) * scale * np.ptp(values) / _TIMED)


def forecast(wave: Series, operations: float, memory: int, advice: Callable[[], str] | None = None) -> None:
    """Announce a long proof of one wave. The advice is given if the operations take most of the time."""
    matrices, tables = seconds_for(operations), _TABLES * _table_seconds(wave)
    announce(matrices + tables, memory, advice() if advice and matrices > max(3 * tables, LONG) else "")


def forecast_spectral(cost: Cost) -> None:
    """Announce a long spectral proof of one wave."""
    announce(seconds_for(cost.operations), PYTHON + int(cost.memory))


class Itinerary:
    """Announce a long range, and report each leg. The legs that are done correct the estimate of the others."""

    def __init__(self, request: Request) -> None:
        costs = {leg: proof_cost(request, leg) for leg in legs(request)}
        self.name, self.count, self.start = request.problem.parameter, len(costs), perf_counter()
        self.ahead = {leg: cost.seconds for leg, cost in costs.items()}
        self.behind: list[float] = []
        memory = min(PYTHON + int(max(cost.memory for cost in costs.values())), allowed_memory(request))
        caveat = ", which is corrected after each leg" if self.count > 1 else ""
        announce(sum(self.ahead.values()), memory, f"for a range this is a rough guess{caveat}")

    def passed(self, leg: Leg, is_proved: bool) -> None:
        """A leg that stopped short takes those beyond it off the way."""
        (start, end), gone = leg, perf_counter() - self.start
        self.behind.append(self.ahead.pop(leg))
        self.ahead = {x: s for x, s in self.ahead.items() if is_proved or (x[0] < x[1]) != (start < end)}
        left = sum(self.ahead.values()) * gone / sum(self.behind)
        line = f"leg {len(self.behind)} of {self.count}, {self.name} from {to_text(start)} to {to_text(end)}"
        line += ": proved" if is_proved else ": stopped short"
        if self.ahead:
            line += f"; about {duration(left)} to go"
        logger.info("%s", line, extra={"expected": left} if gone + left > LONG else {})
