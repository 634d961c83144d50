"""Find the rough wave from which a proof starts: from the user's own start, or by the experience of its equation."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from bridgewaves.balls.rounding import rigorous
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.inputs.arrays.start import Coefficients
from bridgewaves.inputs.entries.formula import Formula
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series, half_periods
from bridgewaves.problem.problem import Problem
from bridgewaves.prover.costs import within_memory
from bridgewaves.prover.method import method_for
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger, stage
from bridgewaves.search.centring import centre_of, centred, is_lone_pulse
from bridgewaves.search.evenness import warn_if_uneven
from bridgewaves.search.guesses import from_function, from_grid, from_modes
from bridgewaves.search.margins import widened
from bridgewaves.search.newton import NotFound, solved
from bridgewaves.search.stored import from_coefficients, part_in_class, transferred

_FEWEST_MODES = 8
_FLAT = 1e-12
"""A solution with no more than this share of its energy in the other modes is a constant."""
_MULTIPLES = (0.7, 1.4, 0.45, 2.2)
"""A guess that fails is tried again at so many times its height."""
_DATA_ADVICE = "the given data: check the parameters, the domain and the order of the axes"


class _Guess(NamedTuple):
    """A series for Newton's method, and what the user is told if it is the one that leads to the wave."""

    series: Series
    note: str = ""


def _multiples(guess: _Guess) -> Iterator[_Guess]:
    for factor in _MULTIPLES:
        series = Series(factor * guess.series.components, guess.series.cell)
        yield _Guess(series, guess.note or f"the wave was found from {factor} times the guess")


def _function_guesses(function: Callable[..., Any], cell: Problem) -> Iterator[_Guess]:
    """Yield the function as it is, then blurred, and then at other heights."""
    yield (plain := _Guess(from_function(cell, function)))
    yield _Guess(from_function(cell, function, blurred=True))
    yield from _multiples(plain)


def _grid_guesses(request: Request, grid: Grid, cell: Problem) -> Iterator[_Guess]:
    """Yield values on a grid where they lie, moved to the origin if they are off centre, and at other heights."""
    if grid.values.ndim != cell.dimension:
        raise InputError(
            f"the values of the guess have {grid.values.ndim} axes, but the domain has {cell.dimension}"
        )
    unbounded = request.problem.unbounded
    centre = centre_of(grid, cell, unbounded)
    if not is_lone_pulse(grid, cell, centre):
        _warn_if_uneven(request, grid, cell)
        yield (guess := _Guess(from_grid(cell, grid, unbounded)))
    if centre:
        place = ", ".join(f"x{axis + 1} = {x:.4g}" for axis, x in centre.items())
        series = from_grid(cell, centred(grid, cell, unbounded, centre), unbounded)
        yield (guess := _Guess(series, f"the wave in the data has its centre at {place}, and was moved to 0"))
    yield from _multiples(guess)


def _warn_if_uneven(request: Request, guess: Grid | Callable[..., Any], cell: Problem) -> None:
    allows_none = experience_of(request).suits_spectral_method and not request.problem.is_branch
    warn_if_uneven(guess, half_periods(cell), cell.symmetry, allows_none)


def _refined(request: Request, guess: Series, advice: str) -> Series:
    """Solve from one guess, and check the result against any family or peaks. `advice` names the start."""
    wave = guess
    if not request.as_is:
        try:
            wave = solved(guess.resized(tuple(max(size, _FEWEST_MODES) for size in guess.shape)))
            if wave.energies.flat[0] > (1 - _FLAT) * wave.energies.sum():
                raise NotFound("Newton's method reached a constant, which is not a wave,")
        except NotFound as error:
            raise NotFound(f"{error} from {advice}") from None
    experience_of(request).check_start(wave)
    return widened(wave, request.open_axes)


def _first_wave(request: Request, guesses: Iterable[_Guess], advice: str) -> Series:
    """Return the wave of the first guess that leads to one. If none does, raise the failure of the first."""
    failures = []
    for series, note in guesses:
        try:
            wave = _refined(request, series, advice)
        except NotFound as failure:
            failures.append(failure)
            continue
        if note:
            logger.warning(f"note: {note}")
        return wave
    raise failures[0]


def _found(request: Request, cell: Problem) -> Series:
    """Return the request's wave on the cell, or on a wider window if it needs one."""
    start = Formula.of(request.start, cell) if isinstance(request.start, str) else request.start
    if isinstance(start, Series):
        wave = part_in_class(start, cell)
        wave = Series(wave.components, cell) if request.as_is else transferred(wave, cell, request.open_axes)
        return _refined(request, wave, _DATA_ADVICE)
    if isinstance(start, Coefficients):
        return _refined(request, from_coefficients(start, cell), _DATA_ADVICE)
    if isinstance(start, Grid):
        return _first_wave(request, _grid_guesses(request, start, cell), _DATA_ADVICE)
    if start:
        _warn_if_uneven(request, start, cell)
        advice = "the guess, as it is, blurred or at other heights: try another width, shape or sign"
        return _first_wave(request, _function_guesses(start, cell), advice)
    if request.modes:
        guess = _Guess(from_modes(cell, request.modes))
        return _first_wave(request, [guess, *_multiples(guess)], "the modes: try other amplitudes")
    if request.family or request.peaks:
        return widened(experience_of(request).find(cell), request.open_axes)
    kinds = experience_of(request).named_kinds
    modes = "" if request.problem.unbounded else " modes,"
    raise InputError(f"say which wave to find: give {kinds}, a guess,{modes} or coefficients to start from")


@rigorous()
def find_wave(request: Request) -> Series:
    """Return a rough wave of the request's problem, or of the value in its range from which the branch is followed.

    What the method cannot prove, or cannot fit in memory, is refused before the search.
    """
    method, experience = method_for(request), experience_of(request)
    method.check()
    with stage("search"), within_memory(request):
        wave = _found(request, method.cell(experience.starting_problem()))
        if description := experience.describe(wave):
            logger.info("%s", description)
        return wave
