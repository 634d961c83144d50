"""Plan the attempts at Theorem A (solitary.md). Everything here is a pure function of a few numbers.

The radius is the sum of two errors. That of the *edge* comes from cutting the wave off at the window. That of the
*interior* comes from the residual of ū and from its periodic images. The first plan shares the radius out among them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf, log

from bridgewaves.inputs.arrays.start import Window
from bridgewaves.inputs.entries.request import Request
from bridgewaves.problem.exact import round_down
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Rates
from bridgewaves.proof.spectral.estimates import SmallWindow
from bridgewaves.prover.failures import MOST_LEFT_OF_ERROR, Futile
from bridgewaves.prover.spectral.blocks import BlockPlan
from bridgewaves.prover.spectral.diagnoses import (
    BlockTooSmall,
    Errors,
    ForeseenMiss,
    GapNotShown,
    InverseFailed,
    Miss,
    NarrowWindow,
    Shortfall,
)
from bridgewaves.prover.spectral.foresight import Foresight
from bridgewaves.prover.spectral.windows import rounded
from bridgewaves.prover.strips import StripTooWide
from bridgewaves.runtime.errors import NotProved

DEFAULT_RADIUS = Fraction(1, 10**6)

# The first plan
_MOST_Q_RADIUS = 0.02
"""The theorem needs Q · radius to be well below 1/2, so no plan aims at a radius above this over Q."""
_PIECE_AIM, _LOOSEST_PIECE_AIM = 0.1, 2e-6
"""A piece of a branch aims at this share of the radius, since the pieces must meet within their bounds. It aims at no
more than the second, since its errors must suit the far larger Q of the deepest piece."""
_TORUS_INTERIOR, _INTERIOR, _SHARP_INTERIOR = 0.8, 0.4, 0.035
"""The interior's share of the aim: on a torus, as a rule, and where more digits of the wave's centre cost little."""
_EDGE = 0.8
"""The share of the rest that the window aims at."""
_IMAGES, _RESIDUAL = 0.1, 0.7
"""The shares of the interior's error for the periodic images, and for the residual."""
_PIECE_GAP = 0.85
"""The share of the gap at the ends of a piece that is asked of all of it."""
_POTENTIAL_ERROR, _THETA_POTENTIAL_ERROR = 1 / 200, 20
"""The enclosure of V may err by this share of the gap; if θ is wanted, also by no more than so many times the aim."""

# The next plans
_MOST_FAILURES = 5
"""Of the bound on the inverse, and apart from those, of the window and the radius."""
_MOST_REFINEMENTS, _REFINEMENT = 2, 6
"""A residual that falls short is divided by the second, so many times at most."""
_WIDENING, _LEAST_WIDENING, _BLIND_WIDENING = 2, 4 / 3, 100
"""A wider window divides the edge's error by twice its excess, or at least by 4/3; and by 100 if that is unknown."""
_SINGULAR_VALUE_GAIN = 10
"""The radius may be so many times smaller if the inverse is bounded by a singular value, and not by a count."""
_NARROWING, _MORE_SEGMENTS = Fraction(2, 3), 1.5
"""After that bound has failed, the gap is multiplied by the first; with a larger block, the segments by the second."""


@dataclass(frozen=True)
class SpectralPlan:
    """The choices for one attempt."""

    goal: float
    """The attempt succeeds if the radius is at most this."""
    aim: float
    """The radius for which the window and the residual were chosen."""
    window: Window
    residual: float
    """How large ‖z‖ may be. It decides the modes of ū, and with `potential_error` the mesh."""
    potential_error: float
    """How much the enclosure of V = G′(ū) may err, in ℓ¹."""
    block: BlockPlan
    gap: Fraction
    """No eigenvalue, or no singular value, of the linearization on the torus is to be nearer to 0."""
    segment_factor: float = 1
    """A piece of a branch is counted in so many times the segments that its curvature asks for."""
    nu_bar_limit: Rates | None = None
    """Weights ν̄ that were too large, if any."""
    previews: bool = True
    """Whether a costly attempt first estimates its radius in floating point."""


@dataclass(frozen=True)
class Planner:
    """Plans the proof of one wave, or of one piece of a branch. `foresights` are those of the wave, or of both ends."""

    request: Request
    problem: Problem
    foresights: Sequence[Foresight]

    @property
    def gap(self) -> float:
        """The gap that the first block should prove."""
        return min(x.gap for x in self.foresights) * (_PIECE_GAP if self.problem.is_branch else 1)

    def first_plan(self) -> SpectralPlan:
        """Return the plan that should just reach the request's radius, or the default one."""
        goal = float(self.request.radius or DEFAULT_RADIUS)
        aim = min(_PIECE_AIM * goal, _LOOSEST_PIECE_AIM) if self.problem.is_branch else goal
        aim = min(aim, *(_MOST_Q_RADIUS / x.Q for x in self.foresights))
        return SpectralPlan(
            goal=goal,
            aim=aim,
            window=self.request.window or self._window_for(aim),
            residual=self._residual_for(aim),
            potential_error=self._potential_error_for(aim),
            block=max((x.block for x in self.foresights), key=lambda block: block.cutoff or 0),
            gap=round_down(Fraction(self.gap), 2),
        )

    def _interior(self, aim: float) -> float:
        """Return the part of the aim that is not for the edge of the window."""
        problem = self.problem
        if not problem.unbounded:
            return aim * _TORUS_INTERIOR
        are_digits_cheap = aim <= DEFAULT_RADIUS and not problem.is_branch and problem.dimension < 3
        return aim * (_SHARP_INTERIOR if are_digits_cheap else _INTERIOR)

    def _window_for(self, aim: float) -> Window:
        """Return the window on which the edge and the periodic images should stay within their shares of the aim."""
        lines, interior = self.problem.unbounded, self._interior(aim)
        half_widths = [0.0] * self.problem.dimension
        for axis in lines:
            edge, images = _EDGE * (aim - interior) / len(lines), _IMAGES * interior / len(lines)
            half_widths[axis] = max(x.half_width(axis, edge, images) for x in self.foresights)
        return rounded(self.problem, half_widths)

    def _residual_for(self, aim: float) -> float:
        """Return how large ‖z‖ may be, for the residual to stay within its share of the aim."""
        return _RESIDUAL * self._interior(aim) / max(x.amplification for x in self.foresights)

    def _potential_error_for(self, aim: float) -> float:
        """Return how much the enclosure of V may err without spoiling the gap, or the θ of a verdict."""
        for_gap = _POTENTIAL_ERROR * self.gap / self.foresights[0].sensitivity
        return min(for_gap, _THETA_POTENTIAL_ERROR * aim) if self.request.stability else for_gap

    # Changes to a plan

    def with_window(self, plan: SpectralPlan, half_widths: Sequence[float]) -> SpectralPlan:
        """Return the plan with at least these half widths, unless the request fixes the window."""
        wider = [max(float(old), new) for old, new in zip(plan.window, half_widths, strict=True)]
        return replace(plan, window=self.request.window or rounded(self.problem, wider))

    def _with_less_edge(self, plan: SpectralPlan, factor: float) -> SpectralPlan:
        """Return the plan whose window divides the error of the edge by a factor."""
        half_widths = list(map(float, plan.window))
        for axis, tail in self.foresights[0].tails.items():
            half_widths[axis] += log(factor) / tail.rate
        return self.with_window(plan, half_widths)

    def with_larger_block(self, plan: SpectralPlan) -> SpectralPlan:
        """Return the plan with a larger block, unless the request fixes its cutoff, and with more segments."""
        block = plan.block if self.request.fixed.cutoff else plan.block.grown()
        return replace(plan, block=block, segment_factor=_MORE_SEGMENTS * plan.segment_factor)

    def with_aim(self, plan: SpectralPlan, aim: float) -> SpectralPlan:
        """Return the plan for a smaller radius, with whatever earlier failures have added to it."""
        return replace(
            self.with_window(plan, list(map(float, self._window_for(aim)))),
            aim=aim,
            residual=min(self._residual_for(aim), plan.residual * aim / plan.aim),
            potential_error=min(self._potential_error_for(aim), plan.potential_error),
        )

    # From a diagnosis to the next plan

    def next_plan(self, plan: SpectralPlan, diagnoses: Sequence[Shortfall]) -> SpectralPlan | NotProved:
        """Return the plan that mends the last diagnosis, or the error that says why none would."""
        last = diagnoses[-1]
        if isinstance(last, StripTooWide):
            return last.error if self.request.fixed.nu_bar else replace(plan, nu_bar_limit=last.nu_bar)
        if isinstance(last, ForeseenMiss):
            return replace(self._with_smaller_errors(plan, last), previews=False)
        if isinstance(last, BlockTooSmall | GapNotShown):
            failures = sum(isinstance(x, BlockTooSmall | GapNotShown) for x in diagnoses)
            return self._after_inverse(plan, last, failures)
        is_last = sum(isinstance(x, NarrowWindow | Miss) for x in diagnoses) >= _MOST_FAILURES
        if isinstance(last, NarrowWindow):
            if is_last or self.request.window or self.request.fixed.gal:
                return SmallWindow(f"{last.cause}; {self._window_advice(plan)}")
            return self._with_less_edge(plan, _BLIND_WIDENING)
        return self._after_miss(plan, last, [x for x in diagnoses[:-1] if isinstance(x, Miss)], is_last)

    def _after_inverse(
        self, plan: SpectralPlan, last: BlockTooSmall | GapNotShown, failures: int
    ) -> SpectralPlan | NotProved:
        """Narrow the gap. Enlarge the block too if it was blamed, and otherwise every second time."""
        has_bifurcation = len({x.negative for x in self.foresights}) > 1
        if failures >= _MOST_FAILURES or (isinstance(last, GapNotShown) and has_bifurcation):
            return last.error
        if isinstance(last, BlockTooSmall) or failures % 2 == 0:
            plan = self.with_larger_block(plan)
        return replace(plan, gap=round_down(plan.gap * _NARROWING, 2))

    def _after_miss(
        self, plan: SpectralPlan, miss: Miss, earlier: Sequence[Miss], is_last: bool
    ) -> SpectralPlan | NotProved:
        """Lessen the errors, unless the larger of them is fixed by the request or has resisted before."""
        request = self.request
        alike = [x for x in earlier if x.blames_window == miss.blames_window]
        is_futile = bool(alike) and miss.largest > MOST_LEFT_OF_ERROR * alike[-1].largest
        is_refined_enough = miss.is_rounding or len(alike) >= _MOST_REFINEMENTS
        is_stuck = bool(request.window) if miss.blames_window else is_refined_enough
        if is_last or is_futile or is_stuck or request.as_is or request.fixed.gal:
            return self._explained(plan, miss, is_futile)
        return self._with_smaller_errors(plan, miss)

    def _with_smaller_errors(self, plan: SpectralPlan, errors: Errors) -> SpectralPlan:
        """Lessen the larger error, and the other one too if it takes more than half of what is allowed."""
        too_large = min(errors.largest, errors.allowed / 2)
        if errors.edge >= too_large:
            excess = errors.edge / (plan.aim - self._interior(plan.aim))
            plan = self._with_less_edge(plan, max(_WIDENING * excess, _LEAST_WIDENING))
        if errors.residual >= too_large:
            plan = replace(
                plan, residual=plan.residual / _REFINEMENT, potential_error=plan.potential_error / _REFINEMENT
            )
        return plan

    def _explained(self, plan: SpectralPlan, miss: Miss, is_futile: bool) -> NotProved:
        """Return the error for a miss that stands, with what the user could change, if anything would help."""
        request = self.request
        is_hopeless = miss.is_rounding and miss.residual > (request.radius or inf)
        if miss.blames_window and not (is_futile or is_hopeless):
            return SmallWindow(f"{miss.cause}; {self._window_advice(plan)}")
        if request.as_is:
            return NotProved(f"{miss.cause}; these coefficients are too rough to be taken as they are")
        if request.fixed.gal and not is_hopeless:
            return NotProved(f"{miss.cause}; a larger gal would help")
        if not miss.blames_window:
            return Futile(miss.cause, miss.residual)
        if is_hopeless:
            return Futile(
                f"{miss.cause}. On any window, rounding errors add {miss.residual:.2g}", miss.residual
            )
        return Futile(f"{miss.cause}. A larger window did not lessen that", miss.edge)

    def _window_advice(self, plan: SpectralPlan) -> str:
        """Say how to get a larger window. The program's own is advised only if it would be larger."""
        request = self.request
        if request.as_is:
            return (
                "these coefficients are tied to their window: leave as_is out, or give some on a larger one"
            )
        if request.fixed.gal:
            return "a larger gal or a larger window would help: too few modes also leave ripples at the edge"
        own = self._window_for(plan.aim)
        if request.window and any(float(x) > float(y) for x, y in zip(own, request.window)):
            return "take a larger window, or leave it to the program"
        return "take a larger window"


def next_inverse(request: Request, counts: bool, diagnoses: Sequence[InverseFailed]) -> bool | NotProved:
    """Return False, the plan to bound the inverse by a singular value, after a count has failed; or else the error.

    That bound is the sharper one for a single equation too. But it costs more, and does not serve a Morse index or a
    wave on a slice.
    """
    first = diagnoses[0].error
    needs_count = request.stability or request.problem.free or request.fixed.cutoff
    is_far = isinstance(first, Futile) and first.size > _SINGULAR_VALUE_GAIN * (request.radius or inf)
    return first if not counts or needs_count or is_far else False
