"""Find the rough wave from which a proof starts: from the user's own start, or by the experience of its equation."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

from bridgewaves.balls.rounding import rigorous
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.inputs.arrays.start import Coefficients
from bridgewaves.inputs.entries.formula import Formula
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.prover.costs import within_memory
from bridgewaves.prover.method import method_for
from bridgewaves.runtime.errors import Failure, InputError
from bridgewaves.runtime.progress import logger, stage
from bridgewaves.search.centring import centre_of, centred, is_lone_pulse
from bridgewaves.search.evenness import warn_if_uneven
from bridgewaves.search.folds import guess_at_fold, nearest_fold
from bridgewaves.search.guesses import from_function, from_grid, from_modes
from bridgewaves.search.margins import widened
from bridgewaves.search.newton import NotFound, solved
from bridgewaves.search.stored import as_it_is, from_coefficients, from_wave, part_in_class

_FEWEST_MODES = 8
_FLAT = 1e-12
"""A solution with no more than this share of its energy in the other modes is a constant."""
_MULTIPLES = (0.7, 1.4, 0.45, 2.2)
"""A guess that fails is tried again at so many times its height."""
_NEARBY = ("-0.005", "0.005", "-0.05", "0.05")
"""In the search for a fold, it is also tried with the parameter changed by these shares."""
_DATA_ADVICE = "the given data: check the parameters, the domain and the order of the axes"


class _Guess(NamedTuple):
    """A series for Newton's method, and what the user is told if it is the one that leads to the wave."""

    series: Series
    note: str = ""
    deflate: bool = True
    """Whether Newton's method may lead far from it."""


def _near_and_far(guess: _Guess, *variants: _Guess) -> list[_Guess]:
    """Return the guess for a wave near it, and the guess and its variants for a wave at any distance.

    A near wave is most likely the one that is meant, so it comes first. But one equation that formats 1 to 3 can hold
    has the other order, since a released entry file must keep leading to the same wave.
    """
    cell, near, far = guess.series.cell, [guess._replace(deflate=False)], [guess, *variants]
    return far + near if cell.is_self_adjoint and cell.is_elementary and not cell.limit else near + far


def _multiples(guess: _Guess) -> Iterator[_Guess]:
    """Yield the guess at other heights. If 0 is not its level of rest, it keeps its mean.

    From too low a guess Newton's method tends to fall to a constant, and from too high a one to diverge.
    """
    a, cell = guess.series.components, guess.series.cell
    rest = (
        Series(0 * a if cell.is_flat_at_zero else a, cell).resized((1,) * cell.dimension).resized(a.shape[1:])
    )
    for factor in _MULTIPLES:
        series = Series(rest.components + factor * (a - rest.components), cell)
        yield _Guess(series, guess.note or f"the wave was found from {factor} times the guess")


def _around_fold(guess: _Guess, name: str) -> Iterator[_Guess]:
    """Yield what may lead to a fold in a parameter if the guess has failed, since one side of a fold has no wave.

    That is the guess at other values of the parameter, and then the guess taken for the fold itself.
    """
    series, (value,) = guess.series, guess.series.cell.parameters[name]
    for share in _NEARBY:
        with suppress(Failure):
            cell = series.cell.with_values({name: value + Fraction(share) * (value or 1)})
            yield guess._replace(series=Series(series.components, cell))
    yield guess._replace(series=guess_at_fold(series, name), deflate=False)


def _function_guesses(function: Callable[..., Any], cell: Problem) -> Iterator[_Guess]:
    """Yield the function as it is, then blurred, and then at other heights."""
    plain, blurred = (_Guess(from_function(cell, function, blurred=x)) for x in (False, True))
    yield from _near_and_far(plain, blurred)
    yield from _multiples(plain)


def _grid_guesses(request: Request, grid: Grid, cell: Problem) -> Iterator[_Guess]:
    """Yield values on a grid where they lie, moved to the origin if they are off centre, and at other heights."""
    grid.check_shape(cell, "the grid of the guess")
    unbounded = request.problem.unbounded
    centre = centre_of(grid, cell, unbounded)
    if not is_lone_pulse(grid, cell, centre):
        _warn_if_uneven(request, grid, cell)
        yield from _near_and_far(guess := _Guess(from_grid(cell, grid, unbounded)))
    if centre:
        place = ", ".join(f"x{axis + 1} = {x:.4g}" for axis, x in centre.items())
        series = from_grid(cell, centred(grid, cell, unbounded, centre), unbounded)
        guess = _Guess(series, f"the wave in the data has its centre at {place}, and was moved to 0")
        yield from _near_and_far(guess)
    yield from _multiples(guess)


def _warn_if_uneven(request: Request, guess: Grid | Callable[..., Any], cell: Problem) -> None:
    """Warn if the guess lacks the problem's symmetry. The symmetry none is no remedy for a range, which forbids it."""
    allows_none = not request.problem.is_branch
    warn_if_uneven(guess, cell, allows_none)


def _completed(request: Request, wave: Series) -> Series:
    """Check a solution against any family or peaks, give it the window that it needs, and go on to any fold."""
    if not wave.cell.fold:
        experience_of(request).check_start(wave)
    wave, name = widened(wave, request.open_axes), request.problem.fold
    if name and not wave.cell.fold:
        start = float(request.problem.parameters[name][0])
        wave = nearest_fold(Series(wave.components, wave.cell.along(name)), start, request.open_axes)
    return wave


def _refined(request: Request, guess: Series, advice: str, *, deflate: bool = True) -> Series:
    """Return the wave to which one guess leads. `advice` names the start, for the message of a failure."""
    wave = guess
    if not request.as_is:
        try:
            shape = tuple(max(size, _FEWEST_MODES) for size in guess.shape)
            wave = solved(guess.resized(shape), deflate=deflate)
            if wave.energies.flat[0] > (1 - _FLAT) * wave.energies.sum():
                raise NotFound("Newton's method reached a constant, which is not a wave,")
        except NotFound as error:
            raise NotFound(f"{error} from {advice}") from None
    return _completed(request, wave)


def _first_wave(request: Request, guesses: Iterator[_Guess], advice: str) -> Series:
    """Return the wave of the first guess that leads to one. If none does, raise the failure of the first."""
    first, fold, failures = next(guesses), request.problem.fold, []
    for series, note, deflate in chain([first], _around_fold(first, fold) if fold else (), guesses):
        try:
            wave = _refined(request, series, advice, deflate=deflate)
        except NotFound as failure:
            failures.append(failure)
            continue
        if note:
            logger.warning(f"note: {note}")
        return wave
    raise failures[0]


def _found(request: Request, cell: Problem) -> Series:
    """Return the request's wave on the cell, or on another window if it needs one."""
    start, base = (
        Formula.of(request.start, cell) if isinstance(request.start, str) else request.start,
        cell.base,
    )
    if request.as_is and cell.fold and not (isinstance(start, Series) and start.cell.fold):
        raise InputError("a fold needs its kernel too, which this start does not hold: leave as_is out")
    if isinstance(start, Series):
        wave = part_in_class(start, cell)
        wave = as_it_is(wave, cell) if request.as_is else from_wave(wave, cell, request.open_axes)
        return _refined(request, wave, _DATA_ADVICE)
    if isinstance(start, Coefficients):
        return _first_wave(request, iter([_Guess(from_coefficients(start, base))]), _DATA_ADVICE)
    if isinstance(start, Grid):
        return _first_wave(request, _grid_guesses(request, start, base), _DATA_ADVICE)
    if start:
        _warn_if_uneven(request, start, base)
        advice = "the guess, as it is, blurred or at other heights: try another width, shape or sign"
        return _first_wave(request, _function_guesses(start, base), advice)
    if request.modes:
        guess = _Guess(from_modes(base, request.modes))
        return _first_wave(
            request, chain(_near_and_far(guess), _multiples(guess)), "the modes: try other amplitudes"
        )
    if request.family or request.peaks:
        return _completed(request, experience_of(request).find(base))
    kinds = f"{experience_of(request).named_kinds}, " if base.is_self_adjoint else ""
    modes = "" if request.problem.unbounded or len(cell.unknowns) > 1 else " modes,"
    raise InputError(f"say which wave to find: give {kinds}a guess,{modes} or coefficients to start from")


@rigorous()
def find_wave(request: Request) -> Series:
    """Return a rough wave of the request's problem, or of the value in its range from which the branch is followed.

    Its cell holds the values that were found for any unknown parameters. What the method cannot prove, or cannot fit
    in memory, is refused before the search.
    """
    request.problem.check_conditions()
    method, experience = method_for(request), experience_of(request)
    method.check()
    with stage("search"), within_memory(request):
        wave = _found(request, method.cell(experience.starting_problem()))
        if description := experience.describe(wave.in_users_units()):
            logger.info("%s", description)
        return wave
