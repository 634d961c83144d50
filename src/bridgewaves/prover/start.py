"""The rough wave from which a proof starts: from nothing, or from the user's start."""

from contextlib import suppress

from bridgewaves.balls.basis import NONE, ODD
from bridgewaves.balls.rounding import Array, rigorous
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.inputs.arrays.start import Coefficients
from bridgewaves.inputs.entries.formula import Formula
from bridgewaves.inputs.entries.request import Request, same_window
from bridgewaves.numerics.series import Series, half_periods
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symmetry import symmetry_words
from bridgewaves.prover.costs import within_memory
from bridgewaves.prover.method import method_for
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger, stage
from bridgewaves.search import shapes
from bridgewaves.search.continuation import carried, roomy
from bridgewaves.search.evenness import FAR, warn_if_uneven
from bridgewaves.search.newton import NotFound, solved

_FEWEST_MODES = 8
_FLAT = 1e-12  # a solution with no more of its energy in the other modes is a constant
_NOTHING = 1e-8  # a share of the energy


def _is_constant(wave: Series) -> bool:
    return bool(wave.energies.flat[0] > (1 - _FLAT) * wave.energies.sum())


def _refined(request: Request, wave: Series, advice: str) -> Series:
    """Solve from the user's own start, and check the result against any family or peaks."""
    if not request.as_is:
        try:
            wave = solved(wave.resized(tuple(max(size, _FEWEST_MODES) for size in wave.shape)))
            if _is_constant(wave):
                raise NotFound("Newton's method reached a constant, which is not a wave,")
        except NotFound as error:
            raise NotFound(f"{error} from {advice}") from None
    experience_of(request).check_start(wave)
    return wave


def _recast(start: Series, cell: Problem) -> Series:
    """The part of a stored wave that has the symmetry of the cell."""
    part = start.recast(cell.symmetry)
    share, words = part.energies.sum() / start.energies.sum(), " ".join(symmetry_words(cell.symmetry))
    own = " ".join(symmetry_words(start.symmetry))
    if not share > _NOTHING:
        raise InputError(
            f"the wave to start from has no part with the symmetry {words}: give the symmetry {own}, "
            "or a guess in its place"
        )
    if share < 1 - FAR**2:
        logger.warning(
            f"warning: the wave to start from is far from {words}: only that part of it is taken. "
            f"Its own symmetry is {own}"
        )
    return part


def _check_layout(a: Array, cell: Problem) -> None:
    for axis, kind in enumerate(cell.symmetry):
        if kind == NONE and not a.shape[axis] % 2:
            raise InputError(
                f"along x{axis + 1}, which has no symmetry, the coefficients are those of 1, sin, cos, sin 2, "
                f"cos 2 and so on, so their number is odd, not {a.shape[axis]}. If they are those of an even "
                "wave, prove that first, and start from its certificate"
            )
        if kind == ODD and a.take(0, axis).any():
            raise InputError(
                f"along the odd axis x{axis + 1}, coefficient n is that of sin n, so the first must be 0"
            )


def _placed(start: Series | Coefficients | Grid, cell: Problem, request: Request) -> Series:
    """Put the user's numbers on the cell."""
    if isinstance(start, Grid):
        return shapes.from_grid(cell, start, request.problem.unbounded)
    if isinstance(start, Series):
        start = _recast(start, cell)
        return Series(start.coefficients, cell) if request.as_is else carried(start, cell, request.open_axes)
    _check_layout(start.array, cell)
    if start.window and not same_window(start.window, cell.window):
        return Series(start.array, cell.on(start.window)).moved(cell)
    return Series(start.array, cell)


def _allows_none(request: Request) -> bool:
    """Whether the method of a wave without symmetry is known to take this problem."""
    return experience_of(request).suits_spectral_method and not request.problem.is_branch


def _found(request: Request, cell: Problem) -> Series:
    start = Formula.of(request.start, cell) if isinstance(request.start, str) else request.start
    if isinstance(start, Grid) or callable(start):
        warn_if_uneven(start, half_periods(cell), cell.symmetry, _allows_none(request))
    if isinstance(start, Series | Coefficients | Grid):
        advice = "the given data: check the parameters, the domain and the order of the axes"
        return _refined(request, _placed(start, cell, request), advice)
    if start:
        advice = "the guess, as it is or blurred: try another height, width or sign"
        with suppress(NotFound):
            return _refined(request, shapes.from_function(cell, start), advice)
        return _refined(request, shapes.from_function(cell, start, blurred=True), advice)
    if request.modes:
        return _refined(request, shapes.from_modes(cell, request.modes), "the modes: try other amplitudes")
    if request.family or request.peaks:
        return experience_of(request).find(cell)
    kinds = experience_of(request).named_kinds
    modes = "" if request.problem.unbounded else " modes,"
    raise InputError(f"say which wave to find: give {kinds}, a guess,{modes} or coefficients to start from")


@rigorous()
def find_wave(request: Request) -> Series:
    """Find the wave of the starting problem roughly, unless its proof is out of the question."""
    method, experience = method_for(request), experience_of(request)
    method.check()
    with stage("search"), within_memory(request):
        wave = roomy(_found(request, method.cell(experience.starting_problem())), request.open_axes)
        if description := experience.describe(wave):
            logger.info("%s", description)
        return wave
