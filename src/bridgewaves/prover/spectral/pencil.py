"""Decide a beam's wave by Theorem E or I. Floating point proposes which to try, and says what a failure lacked.

Only `with_growth` and `with_probe`, which are trusted, add a claim.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from math import floor, log, log10, sqrt

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.certificate.stability.claims import Stability
from bridgewaves.certificate.stability.confirmation import with_growth, with_probe
from bridgewaves.numerics.pencil import Model
from bridgewaves.problem.exact import round_down
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.spectral.slabs import slabs
from bridgewaves.proof.spectral.symbols import minorant
from bridgewaves.proof.stability.growth import Candidate, Growth, Unlifted, candidate
from bridgewaves.proof.stability.imaginary import Probe, Uncounted, tilted_axes
from bridgewaves.proof.stability.index import MOST, potential_error
from bridgewaves.proof.stability.pencil import Disc
from bridgewaves.proof.stability.verdict import class_name
from bridgewaves.prover.spectral.modes import Modes, search, trial_box
from bridgewaves.prover.spectral.windows import rate_of
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.runtime.progress import stage

WIDTH = Fraction(1, 500)
"""An enclosure that is wider than this is worth another attempt."""
_WORTH = 0.015  # slower growth is not worth another attempt, if the wave is unstable anyway
_SLACK = 0.6  # the left side of Theorem E's inequality stays below this, so that an audit elsewhere passes
_DECADES, _STEPS = 7, (1, 2, 5)
"""The centre has so many decimal places beyond its first digit. The radii that are tried go up in these steps."""
_CROWDED = 2e-3  # eigenvalues that are closer than this share of the real part are first tried in one disc
_EDGE = 1e-4  # an eigenfunction is small enough at the edge of the window at this share of its size
_SHARES = (0.6, 0.4, 0.2, 0.05)
"""ω is tried at these shares of the way from the last mode to the edge of the gap."""
_RATE = Fraction(19, 20)  # a tilt's rates are this share of those of its minorant
_ROOM = 4  # by this factor a new window is to satisfy Lemma G2


@dataclass(frozen=True)
class Lack:
    """Why an attempt fell short, and what would help: a larger block, window or trial box, or a smaller radius."""

    cause: str
    stiffer: bool = False
    lengths: Sequence[float] = ()
    finer: bool = False
    sharper: bool = False


def _centres(growing: Sequence[complex]) -> list[tuple[complex, int]]:
    """Centres for a disc, each with the number of its eigenvalues: the fastest alone, and with its close neighbours."""
    first = growing[0]
    others = sorted([*growing[1:], *(z.conjugate() for z in growing if z.imag)], key=lambda z: abs(z - first))
    centres = [(first, 1)]
    if close := [z for z in others if abs(z - first) < min(float(WIDTH) / 2, first.real / 10)]:
        crowded = abs(close[0] - first) < _CROWDED * first.real
        centres.insert(0 if crowded else 1, (complex(np.mean([first, *close])), 1 + len(close)))
    return centres


def _about(centre: complex, zeros: int) -> tuple[Disc, list[Fraction]]:
    """A disc about the rounded centre, and the radii to try, from the smallest up."""
    unit = Fraction(10) ** (floor(log10(centre.real)) - _DECADES)
    real, imaginary = (round(Fraction(x) / unit) * unit for x in (centre.real, abs(centre.imag)))
    radii = [step * unit * 10**n for n in range(2, _DECADES) for step in _STEPS]
    return Disc(real, imaginary, unit, zeros), radii


def _smallest(proposal: Candidate, sizes: Sequence[Fraction]) -> Fraction | None:
    """The first radius for which Theorem E holds with slack."""
    return next((radius for radius in sizes if proposal.mismatch(radius) < _SLACK), None)


def _is_sharp(radius: Fraction | None) -> bool:
    return radius is not None and 2 * radius <= WIDTH


def _wider(patch: Patch, modes: Modes) -> list[float]:
    """The half widths at which the fastest mode would be small at the edge, if it is not on this window."""
    assert modes.fastest is not None
    a, lengths = modes.model.series(modes.fastest), list(map(float, patch.window))
    for axis in patch.problem.unbounded:
        squares = sum(
            slabs(Ball.exact(x), patch.u.cell, axis, modes.model.parity).squares for x in (a.real, a.imag)
        )
        edge = sqrt(np.max(np.array_split(squares, 10)[-1]) / np.max(squares))
        lengths[axis] *= max(log(_EDGE) / min(log(edge), -1e-3), 1)
    return lengths if any(new > 1.05 * float(old) for new, old in zip(lengths, patch.window)) else []


def _enclosed(
    patch: Patch, claims: Stability, inertia: Fraction, modes: Modes, scale: float
) -> tuple[Stability, Lack | None]:
    cause = f"floating point suggests growth at the rate {modes.growing[0].real:.3g}, but "
    radii, box, found, is_blurred = patch.conclude(), trial_box(patch, modes, scale), claims, False
    for disc, sizes in (_about(*centre) for centre in _centres(modes.growing)):
        growth = Growth(modes.model.parity, disc, modes.level, modes.lifted, box)
        try:
            proposal = candidate(patch, radii, inertia, growth)
            if radius := _smallest(proposal, sizes):
                found = with_growth(patch, claims, proposal, radius)
        except Unlifted as failure:
            is_rough = 4 * potential_error(patch, radii) > float(modes.level)
            return found, Lack(cause + str(failure), stiffer=not is_rough, sharper=is_rough)
        except NotProved as failure:
            return found, Lack(cause + str(failure), lengths=_wider(patch, modes), finer=True)
        if _is_sharp(radius):
            return found, None
        ideal = replace(proposal, pencil=replace(proposal.pencil, error=arb(0)))
        is_blurred = is_blurred or _is_sharp(_smallest(ideal, sizes))
    if is_blurred:
        return found, Lack(cause + "the radius of the wave is too large to enclose it sharply", sharper=True)
    if lengths := _wider(patch, modes):
        return found, Lack(cause + "its mode reaches the edge of the window", lengths=lengths)
    return found, Lack(cause + "its mode could not be approximated well enough", finer=True)


def _frequencies(model: Model, lowest: float, count: int) -> Iterator[tuple[float, float, float]]:
    """For some ω in the gap above `lowest`: an estimate of the eigenvalue count + 1 of P(iω), ω, and a pivot."""
    symbol = model.table.reshape(len(model.table), -1).min(1)
    xi = model.xi.reshape(len(model.table), -1)[:, 0]
    edge, vectors = (np.sqrt((model.c * xi) ** 2 + symbol / model.k) - abs(model.c) * xi).min(), None
    for omega in (lowest + share * (edge - lowest) for share in _SHARES if lowest < edge):
        tilted = symbol - model.k * omega * (omega + 2 * abs(model.c) * xi)
        free, inverse = (partial(f, 1j * omega) for f in (model.free, model.free_inverse))
        values, vectors = model.lowest(free, inverse, count + 1, vectors)
        yield min(values[count], 1) * tilted.min(), omega, max(xi[tilted.argmin()], xi[1])


def _lengths(patch: Patch, probe: Probe, tilt: Fraction, centre: Fraction, margin: float) -> list[float]:
    """The half widths that Lemma G2 needs, if it needs more than these."""
    lengths, root = list(map(float, patch.window)), sqrt(MOST)
    for x in tilted_axes(patch, probe, tilt, centre):
        P, least = float(patch.u.weighted_bounds(x.index, x.rate)[0]), float(x.least) - float(centre)
        share = len(probe.rates) * 2 * root * P / least
        needed = max(4 * share, sqrt(8 * share * P / margin))
        if log(needed) / float(x.rate) > lengths[x.index]:
            lengths[x.index] = log(_ROOM * needed) / float(x.rate)
    return lengths if lengths != list(map(float, patch.window)) else []


def _probed(patch: Patch, claims: Stability, inertia: Fraction, modes: Modes) -> Stability | Lack:
    parity, problem, radii = modes.model.parity, patch.problem, patch.conclude()
    count = claims.facts.non_positive(parity) // 2
    cause = f"floating point finds no growing mode in the class {class_name(parity)}, but "
    with stage("frequencies"):
        margin, omega, pivot = max(_frequencies(modes.model, modes.frequency, count), default=(0, 0, 0))
    if not margin > 0:
        return Lack(cause + "no frequency in the gap closes the count of P(i omega)")
    if not 4 * potential_error(patch, radii) < margin:
        cause += "an eigenvalue of P(i omega) is too near 0 for the errors of the wave"
        return Lack(cause, sharper=True)
    exact, tangent = (round_down(Fraction(x), 4) for x in (omega, pivot))
    tilt, centre = 2 * inertia * problem.speeds[0] * exact, inertia * exact**2
    try:
        below = minorant(problem.symbol, tilt, centre, tangent)
        rates = [
            round_down(_RATE * rate_of(below, i), 3) if i in problem.unbounded else Fraction(0)
            for i in range(len(parity))
        ]
        probe = Probe(parity, exact, count, tuple(rates), tangent)
        if lengths := _lengths(patch, probe, tilt, centre, margin):
            return Lack(cause + "the count of P(i omega) needs a wider window", lengths=lengths)
        return with_probe(patch, claims, probe)
    except Uncounted:
        return Lack(cause + "the count of P(i omega) is not sharp enough", stiffer=True)
    except (NotProved, InputError) as failure:
        return Lack(cause + str(failure))


def decide(patch: Patch, claims: Stability, scale: float) -> tuple[Stability, Lack | None]:
    """Add what Theorem E or I gives to the claims on a single wave. `scale` stretches the boxes."""
    facts = claims.facts
    assert facts.flow
    inertia, classes = facts.flow.inertia, facts.open_classes
    try:
        with stage("modes"):
            found = [search(patch, parity, inertia, scale) for parity in classes]
    except (NotProved, np.linalg.LinAlgError) as failure:
        return claims, Lack(f"the search for growing modes failed: {failure}")
    if growing := [modes for modes in found if modes.growing]:
        fastest = max(growing, key=lambda modes: modes.growing[0].real)
        extended, lack = _enclosed(patch, claims, inertia, fastest, scale)
        return extended, None if facts.has_real_growth and fastest.growing[0].real < _WORTH else lack
    if facts.has_real_growth:
        return claims, None
    extended = claims
    for modes in found:
        if isinstance(outcome := _probed(patch, extended, inertia, modes), Lack):
            return claims, outcome
        extended = outcome
    return extended, None
