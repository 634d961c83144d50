"""From rough waves to a proved patch: try, and try again with more of what was lacking."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil, inf, sqrt
from operator import gt

from bridgewaves.balls.rounding import Array, exact
from bridgewaves.certificate.limits import patch_memory
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series, half_periods
from bridgewaves.problem.exact import round_down, round_up, to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.block import SmallBlock
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.counts import interpolation_error
from bridgewaves.proof.spectral.patch import NoGap, Patch, SmallWindow
from bridgewaves.prover import forecast
from bridgewaves.prover.costs import allowed_memory, check_fits
from bridgewaves.prover.method import GAIN, Futile
from bridgewaves.prover.refinement import interpolated
from bridgewaves.prover.spectral import constants, sampling
from bridgewaves.prover.spectral.constants import Forecast
from bridgewaves.prover.spectral.gaps import GROWTH, block_for
from bridgewaves.prover.spectral.windows import rates, rounded
from bridgewaves.runtime.errors import NotProved
from bridgewaves.runtime.progress import logger, stage

DEFAULT_RADIUS = Fraction(1, 10**6)
_ATTEMPTS, _MAX_SEGMENTS = 5, 160
_MOST_Q = 0.02  # the aim times Q stays below this
_CORE, _SHARP_CORE, _TORUS_CORE = 0.4, 0.035, 0.8  # the shares of the aim that are not for the edge
_EDGE = 0.8  # the share of the rest that the window aims at
_IMAGES, _RESIDUAL = 0.1, 0.7  # the shares of the core for the periodic images, and for the residual
_CUT, _TAILS = 0.6, 0.2  # the shares of the residual for cutting ā, and for the tails of the enclosures
_PIECE_GAP, _BEND, _SLOPE = 0.85, 1 / 6, 1 / 200  # of the gap: kept on a piece; lost to segments; lost in V
_WIDER, _MUCH_WIDER, _FINER, _FINEST = 4, 100, 6, 30  # by these factors a failed attempt tightens the next
_MORE_SEGMENTS, _NARROWER = 1.5, Fraction(2, 3)  # the same for the segments and the gap
_THETA_SLOPE = 20  # for θ, V may lose only so many times the aim
_NOISE = 1e-13  # a residual below this share of the wave consists of rounding errors,
_MISS = 3  # if it also misses its aim by this factor


class Missed(NotProved):
    """The theorem failed, or missed the radius. The edge of the window and the residual add so much to it."""

    def __init__(self, failure: str, patch: Patch, edge: float, residual: float) -> None:
        self.edge, self.residual = edge, residual
        blame = f"The residual of the approximation adds {residual:.2g} to the radius"
        if edge > residual:
            window = ", ".join(map(str, patch.window))
            blame = f"The window {window} is too small: its edge adds {edge:.2g} to the radius"
        super().__init__(f"{failure}. {blame}")


@dataclass
class Attempts:
    """The proof of one wave. The factors grow when an attempt fails."""

    request: Request
    problem: Problem
    waves: Sequence[Series]
    aim: float
    finer: float = 1
    wider: float = 1
    lengths: Sequence[float] = ()
    """The window is to have at least these half widths."""
    forecasts: list[Forecast] = field(init=False)
    sharp_core, gap_share = _SHARP_CORE, 1.0

    def __post_init__(self) -> None:
        problem, cutoff, memory = self.problem, self.request.fixed.cutoff, allowed_memory(self.request)
        ends = [problem.at(value) for value in problem.values] or [problem]
        with stage("tuning"):
            self.forecasts = [
                constants.forecast(end, wave, rates(problem), cutoff, memory)
                for end, wave in zip(ends, self.waves, strict=True)
            ]
        self.aim = min(self.aim, *(_MOST_Q / f.Q for f in self.forecasts))

    @property
    def core(self) -> float:
        """The share of the radius that is not for the edge. At full precision the centre is known far better."""
        if not self.problem.unbounded:
            return self.aim * _TORUS_CORE
        return self.aim * (self.sharp_core if self.aim <= DEFAULT_RADIUS else _CORE)

    def _cell(self) -> Problem:
        """The window that the program chooses."""
        lines, lengths = self.problem.unbounded, list(self.lengths) or [0.0] * self.problem.dimension
        edge, core = _EDGE * (self.aim - self.core) / len(lines), _IMAGES * self.core / len(lines)
        for axis in lines:
            needed = (f.length(axis, edge / self.wider, core / self.wider) for f in self.forecasts)
            lengths[axis] = max(lengths[axis], *needed)
        return self.problem.on(rounded(self.problem, lengths))

    def _patch(self) -> Patch:
        request = self.request
        cell = self.problem.on(request.window) if request.window else self._cell()
        residual = min(f.residual(_RESIDUAL * self.core) for f in self.forecasts) / self.finer
        gap = min(f.gap for f in self.forecasts) * self.gap_share
        with stage("refinement"):
            a = self._refined(cell, _CUT * residual)
        with stage("tuning"):
            slope = min(_SLOPE * gap, _THETA_SLOPE * self.aim if request.stability else gap)
            mesh = sampling.choose(cell, a, _TAILS * residual, slope / self.finer, request.fixed)
            u = Approximation(cell, a, mesh)
        cutoff = max(f.cutoff for f in self.forecasts)
        jac, stated = block_for(cell, cutoff).box, round_down(Fraction(gap), 2)
        patch = self._fitting(Patch(self.problem, u, rates(self.problem), jac, cutoff, stated))
        return self._prepared(patch, gap)

    def _refined(self, cell: Problem, loss: float) -> Array:
        (wave,) = self.waves
        return sampling.refined(self.request, wave.moved(wave.cell.on(cell.window)), loss)

    def _prepared(self, patch: Patch, gap: float) -> Patch:
        """Announce the proof if its tables are long."""
        memory = patch_memory(patch, self.request.stability)
        forecast.forecast(Series(patch.coefficients, patch.u.cell), 0, memory)
        return patch

    def _fitting(self, patch: Patch) -> Patch:
        check_fits(self.request, patch_memory(patch, self.request.stability))
        return patch

    def _stiffer(self, patch: Patch) -> Patch:
        """The same patch with a larger block."""
        cutoff = self.request.fixed.cutoff or round_up(patch.cutoff * GROWTH, 2)
        return replace(patch, cutoff=cutoff, jac=block_for(patch.u.cell, cutoff).box)

    def _counted(self, patch: Patch) -> Patch:
        """Enlarge the block and narrow the gap until the counts agree. They cannot across a bifurcation."""
        for left in reversed(range(_ATTEMPTS)):
            try:
                _ = patch.estimates
                break
            except (NoGap, SmallBlock) as failure:
                if not left or (isinstance(failure, NoGap) and len({f.negative for f in self.forecasts}) > 1):
                    raise
                logger.info("%s", failure)
                larger = self._stiffer(patch) if left % 2 or isinstance(failure, SmallBlock) else patch
                patch = self._fitting(replace(larger, gap=round_down(patch.gap * _NARROWER, 2)))
        return patch

    def _concluded(self, patch: Patch, goal: float) -> Contraction:
        """Apply the theorem. If it fails, or misses the goal, blame the window or the residual."""
        e = patch.estimates
        g = exact(patch.u.curvature(Fraction(0)))
        edge = float(sum(e.edge, e.kappa * replace(e, zeta=0 * e.zeta, residual=0 * e.zeta).Y(g)[1]))
        residual = float(e.kappa * e.Y(g)[0] + e.zeta)
        try:
            radii = patch.conclude()
            if not goal or radii.r_min <= goal:
                return radii
            failure = f"radius <= {goal:.3g} fails: the radius is {to_text(radii.r_min)}"
        except NotProved as error:
            failure = f"{error}: it holds only for a radius below about {0.5 / float(e.Q(g)):.2g}"
            if not self.problem.is_branch:
                origin = Series(patch.coefficients, patch.u.cell).origin
                failure = f"a wave with u(0) = {origin:.8g} was found in floating point, but {failure}"
        raise Missed(failure, patch, edge, residual)

    def _is_noise(self, patch: Patch, residual: float) -> bool:
        """Whether the residual consists of rounding errors, which no further modes would lessen."""
        size = sqrt(self.waves[0].energies.sum())
        return float(patch.estimates.residual) < _NOISE * size and residual > _MISS * self.core / self.finer

    def prove(self) -> tuple[Patch, Contraction]:
        """Reach the radius or fail. With none, aim high, and take what there is when nothing more helps."""
        request, before = self.request, {True: inf, False: inf}
        for left in reversed(range(_ATTEMPTS)):
            try:
                patch = self._counted(self._patch())
                return patch, self._concluded(patch, float(request.radius or DEFAULT_RADIUS))
            except SmallWindow as failure:
                if request.window or request.fixed.gal or not left:
                    raise SmallWindow(f"{failure}; {self._window_advice()}") from None
                logger.info("%s", failure)
                self.wider *= _MUCH_WIDER
            except Missed as missed:
                is_window, size = missed.edge > missed.residual, max(missed.edge, missed.residual)
                is_fixed = request.as_is or request.fixed.gal or (is_window and request.window)
                is_futile = size > GAIN * before[is_window] or (not is_window and self._is_noise(patch, size))
                if is_fixed or is_futile or not left or (not is_window and self.finer > _FINEST):
                    return patch, self._settled(patch, missed, is_futile)
                logger.info("%s", missed)
                before[is_window] = size
                if is_window:
                    self.wider *= _WIDER * max(size / (self.aim - self.core), 2 / 3) / 2
                else:
                    self.finer *= _FINER
        raise AssertionError

    def _settled(self, patch: Patch, missed: Missed, is_futile: bool) -> Contraction:
        """Take any radius, if none is asked for. Else say what would help."""
        request = self.request
        if not request.radius:
            try:
                return self.as_asked(patch)
            except Missed as last:
                missed = last
        is_hopeless = missed.residual > (request.radius or inf) and self._is_noise(patch, missed.residual)
        if missed.edge > missed.residual and not (is_futile or is_hopeless):
            raise SmallWindow(f"{missed}; {self._window_advice()}")
        if request.as_is:
            raise NotProved(f"{missed}; these coefficients are too rough to be taken as they are")
        if request.fixed.gal and not is_hopeless:
            raise NotProved(f"{missed}; a larger gal would help")
        if missed.edge <= missed.residual:
            raise Futile(str(missed), missed.residual)
        if is_hopeless:
            cause = f"{missed}. On any window, rounding errors add {missed.residual:.2g}"
            raise Futile(cause, missed.residual)
        raise Futile(f"{missed}. A larger window did not lessen that", missed.edge)

    def _window_advice(self) -> str:
        """The program's own window is advised only if it would be a larger one."""
        request = self.request
        if request.as_is:
            return (
                "these coefficients are tied to their window: leave as_is out, or give some on a larger one"
            )
        if request.fixed.gal:
            return "a larger gal or a larger window would help: too few modes also leave ripples at the edge"
        if request.window and any(map(gt, half_periods(self._cell()), map(float, request.window))):
            return "take a larger window, or leave it to the program"
        return "take a larger window"

    def stiffened(self, patch: Patch) -> Patch:
        """The same approximation, counted with a larger block."""
        return self._counted(self._fitting(self._stiffer(patch)))

    def as_asked(self, patch: Patch) -> Contraction:
        """Apply the theorem, and insist on the request's radius if it has one."""
        return self._concluded(patch, float(self.request.radius or 0))


class PieceAttempts(Attempts):
    """The proof of one piece of a branch, from the rough waves at its ends. It is counted in segments."""

    sharp_core, gap_share = _CORE, _PIECE_GAP

    def _refined(self, cell: Problem, loss: float) -> Array:
        ends = [wave.moved(wave.cell.on(cell.window)) for wave in self.waves]
        return sampling.coarsened(interpolated(cell, ends, loss), cell, loss)

    def _prepared(self, patch: Patch, gap: float) -> Patch:
        with stage("enclosures"):
            segments = max(ceil(sqrt(float(interpolation_error(patch.u, 1)) / (_BEND * gap))), 1)
        if segments > _MAX_SEGMENTS:
            raise NotProved(f"the wave changes too fast with {self.problem.parameter} for its gap")
        return replace(patch, segments=segments)

    def _stiffer(self, patch: Patch) -> Patch:
        return replace(super()._stiffer(patch), segments=ceil(_MORE_SEGMENTS * patch.segments))
