"""Find the bridge's waves from nothing: a family, or the wave whose troughs are nearest to given peaks.

A train is a wave with several peaks in a row. The search has several routes to it, which it tries in turn.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from bridgewaves.bridge import guesses, peaks, shooting
from bridgewaves.bridge.families import DEEPER, HOME, IF_TOO_DEEP, SPACING, is_mirrored, positions, ripple
from bridgewaves.bridge.peaks import OtherWave, check_family
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series, half_periods
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger
from bridgewaves.search.continuation import carried
from bridgewaves.search.newton import NotFound, solved

Route = tuple[str, Callable[[], Series]]
"""What is tried, in words, and the attempt."""
_TOO_SLOW = Fraction("0.14")
"""At this speed and below, a failure is blamed on double precision."""
_FLIP_SPEED, _PACKET_SPEED = Fraction("1.39"), Fraction("1.37")
"""The speed at which the guess flip is made, and that above which two peaks are guessed as one packet."""
_WIDE_DOMAIN = (60, 40, 40)
"""Half periods on which a wave hardly feels its periodic copies."""
_MOST_SHOTS = 3
_NEAR = 1.0
"""No other route is tried once the troughs are so near to the peaks that are asked for."""


def _one_peak(problem: Problem, open_axes: Sequence[int]) -> Series:
    """Return the one-peak wave. A slow one is found at the speed HOME, and followed from there."""
    origin = problem.at(max(problem.speeds[0], HOME))
    wave = solved(guesses.envelope(origin, -1))
    return wave if origin == problem else carried(wave, problem, open_axes)


def _centred_on(wave: Series, wanted: list[float]) -> Series:
    """Translate a wave without symmetry so that its deepest troughs are, on average, where they are wanted.

    Nothing pins such a wave, so Newton's method may have let it drift.
    """
    where = peaks.troughs_of(wave, wanted)[0][: len(wanted)]
    return wave.copies([float(np.mean(wanted) - where.mean())])


def _from_guess(request: Request, problem: Problem) -> Series:
    """Return the request's kind of wave on a cell whose speed is one at which a guess works."""
    wanted = positions(request, half_periods(problem)[0])
    if request.route == "bump":
        return solved(guesses.bump(problem, request.seed))
    if request.route == "envelope" and request.family == "two-peak" and problem.speeds[0] > HOME:
        return solved(guesses.envelope(problem, 1))
    single = _one_peak(problem.as_even(), request.open_axes)
    if not is_mirrored(problem):
        return _centred_on(solved(single.recast(problem.symmetry).copies(wanted)), wanted)
    if request.route == "flip":
        return solved(guesses.flipped(single))
    return single if wanted == [0] else solved(guesses.mirrored_copies(single, wanted))


def _route_from(request: Request, problem: Problem, origin: Problem) -> Route:
    """Return the route that finds the wave on the cell `origin`, and carries it to the problem's speed and domain."""

    def attempt() -> Series:
        wave = _from_guess(request, origin)
        check_family(request, wave)
        return carried(wave, problem, request.open_axes)

    larger = "" if origin.q == problem.q else " on a larger domain"
    return f"a guess at c = {float(origin.speeds[0]):g}{larger}", attempt


def _shooting_routes(problem: Problem, wanted: list[float]) -> Iterator[Route]:
    """Yield routes that start from the waves of the line that shooting finds, the nearest to the request first."""
    (c,) = problem.speeds
    profiles = shooting.even_waves(float(c), ripple(float(c)) * peaks.line_depth(c), wanted)
    profiles.sort(key=lambda u: peaks.misplacement(peaks.located_troughs(u, shooting.STEP)[0], wanted))
    for profile in profiles[:_MOST_SHOTS]:
        guess = guesses.spread_across(problem, profile, shooting.STEP)
        guess = replace(guess, components=DEEPER[problem.dimension - 1] * guess.coefficients)
        yield "shooting on the line" if problem.dimension > 1 else "shooting", partial(solved, guess)


def _family_routes(request: Request, problem: Problem) -> Iterator[Route]:
    """Yield the routes to a family: from speeds at which guesses work, on the user's domain and then on a wide one."""
    (c,), lengths = problem.speeds, half_periods(problem)
    if request.route == "flip":
        speeds = [_FLIP_SPEED]
    elif request.family == "one-peak":
        speeds = [max(c, HOME), HOME]
    else:
        speeds = [c, HOME] if request.family == "two-peak" and c > _PACKET_SPEED else [HOME]
    for speed in dict.fromkeys(speeds):
        yield _route_from(request, problem, problem.at(speed))
    if request.family != "one-two-peak":
        wide = [max(round(length), least) for length, least in zip(lengths, _WIDE_DOMAIN)]
        yield _route_from(request, problem, Problem.of(c=speeds[-1], L=wide))


def _peak_routes(request: Request, problem: Problem) -> Iterator[Route]:
    """Yield the routes to a list of peaks: sums of single peaks, and for an even wave shooting.

    Shooting is the surer on the line, and comes first there.
    """
    wanted = positions(request, half_periods(problem)[0])
    mirrored = is_mirrored(problem)
    shoots_first = mirrored and problem.dimension == 1 and wanted != [0]
    if shoots_first:
        yield from _shooting_routes(problem, wanted)
    for speed in dict.fromkeys([*problem.speeds, HOME]):
        yield _route_from(request, problem, problem.at(speed))
    if mirrored and not shoots_first:
        yield from _shooting_routes(problem, wanted)


def _advice(request: Request, problem: Problem, room: str) -> str:
    """Return what the user may try after all routes have failed."""
    nearer = ", a speed nearer to 1.2" if abs(problem.speeds[0] - HOME) > 0.05 else ""
    other = "other peaks" if request.peaks else "peaks in place of the family"
    return f"Try {other}, a larger {room}{nearer}, or a guess of your own"


def _even_twin(request: Request) -> tuple[Request, float] | None:
    """Return the request for an even wave, and the translation that would make it answer this request.

    Returns None if the peaks are not symmetric about their middle.

    An even wave has half the modes, and no translation for Newton's method to drift along, so it is sought first.
    """
    even = replace(request, problem=request.problem.as_even())
    if not request.peaks or is_mirrored(request.problem):
        return even, 0
    middle = (min(request.peaks) + max(request.peaks)) / 2
    if {2 * middle - x for x in request.peaks} != set(request.peaks):
        return None
    return replace(even, peaks=tuple(x - middle for x in request.peaks if x >= middle)), float(middle)


def find_train(request: Request, problem: Problem, room: str) -> Series:
    """Return the wave that the request names, on the cell `problem`, or raise NotFound with what was tried.

    For a family that is the end of the first route that works, and for peaks the end that lies nearest to them.
    `room` is the word, window or domain, for what a message tells the user to enlarge.
    """
    length = half_periods(problem)[0]
    wanted = positions(request, length)
    if not problem.is_even and (twin := _even_twin(request)):
        wave = find_train(twin[0], problem.as_even(), room).recast(problem.symmetry)
        return wave.copies([twin[1]]) if twin[1] else wave
    if not request.peaks and wanted[-1] + SPACING / 2 > length:
        room = room if 0 in request.problem.unbounded else "domain"
        raise InputError(f"a {request.kind} wave does not fit in L1 = {length:.3g}: take a longer {room}")
    best, least, tried = None, np.inf, []
    for name, attempt in (_peak_routes if request.peaks else _family_routes)(request, problem):
        try:
            wave = attempt()
            check_family(request, wave)
        except NotFound as error:
            logger.debug("%s", error)
            cause = f"another wave was reached: {error.cause}" if isinstance(error, OtherWave) else error
            tried.append(f"From {name}, {cause}. ")
            continue
        if not request.peaks:
            return wave
        miss = peaks.misplacement(peaks.troughs_of(wave, wanted)[0], wanted, is_mirrored(problem))
        if miss < least:
            best, least = wave, miss
        if least <= _NEAR:
            break
    if best is not None:
        return best
    if problem.speeds[0] <= _TOO_SLOW:
        raise NotFound(
            f"no wave of the kind {request.kind} was reached at c = {float(problem.speeds[0]):g}: a localized wave "
            f"as slow as this is too deep for double precision. {IF_TOO_DEEP}"
        )
    advice = _advice(request, problem, room)
    raise NotFound(f"no wave of the kind {request.kind} was found. {''.join(dict.fromkeys(tried))}{advice}")
