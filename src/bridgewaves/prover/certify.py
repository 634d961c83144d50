"""From a proof to its certificate: propose witnesses, and prove the properties of the wave from them."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from bridgewaves.bridge.families import FAR, is_mirrored, positions
from bridgewaves.bridge.peaks import on_the_axis, troughs
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.claims import Asymmetry, Peaks, establish
from bridgewaves.certificate.proof import Proof
from bridgewaves.certificate.provenance import provenance
from bridgewaves.certificate.stability.claims import chained
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import round_up
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.progress import stage
from bridgewaves.search.newton import rough_loss
from bridgewaves.search.shapes import fine_values

_LEVEL = 0.8  # peaks are counted at this share of the way from the walls down to the shallowest peak
_CLEAR = 1.1  # and only if that peak is so many times as deep as the walls


def _witnesses(request: Request, waves: Sequence[Series]) -> tuple[list[tuple[int, Fraction]], Peaks | None]:
    """Propose lines on which u is small, and a count of peaks, that suit all the given waves."""
    length = waves[0].lengths[0]
    lines = [(axis + 1, Fraction(1)) for axis in range(request.problem.dimension)]
    if not (wanted := positions(request, length)):
        return lines, None
    gaps = [(1, Fraction(round(10 * (x + y) / length), 20)) for x, y in pairwise(wanted) if y - x > FAR]
    has_peak_at_edge = gaps and length - wanted[-1] < FAR / 2
    lines = gaps + (lines[1:] if has_peak_at_edge else lines)

    shape, mirrored = tuple(np.max([wave.shape for wave in waves], axis=0)), is_mirrored(request.problem)
    waves = [wave.resized(shape) for wave in waves]
    stack = [fine_values(wave) for wave in waves]
    floor = np.min(stack, axis=0).reshape(len(stack[0]), -1).min(1)
    last = len(floor) - 1
    mesh = last if mirrored else last // 2
    where, depths = troughs(np.max([on_the_axis(wave, mesh) for wave in waves], axis=0), mirrored)
    wells = sorted(where[: len(wanted)])
    if mirrored:
        ends, count = sorted({0, *wells, last}), sum(1 if i in (0, last) else 2 for i in wells)
    else:  # the last wall is on the way around the circle
        ends, count, floor = [*wells, wells[0] + last], len(wells), np.tile(floor[:-1], 2)
    walls = [i + int(floor[i : j + 1].argmax()) for i, j in pairwise(ends)]
    low, high = depths[: len(wanted)].max(), floor[walls].min()
    if not low < _CLEAR * min(high, 0):
        return lines, None

    def fractions(indices: Sequence[int]) -> tuple[Fraction, ...]:
        return tuple(_position(i / mesh if mirrored else i % last / mesh - 1) for i in indices)

    level = round_up(Fraction(_LEVEL * low + (1 - _LEVEL) * min(high, 0)), 2)
    return lines, Peaks(count=count, level=level, wells=fractions(wells), walls=fractions(walls))


def _position(share: float) -> Fraction:
    return Fraction(round(10**4 * share), 10**4)


def _asymmetries(wave: Series) -> list[Asymmetry]:
    """For each free axis, the line along it through the point where |u| is greatest."""
    if not wave.cell.free:
        return []
    through = tuple(_position(x / length) for x, length in zip(wave.summit, wave.lengths))
    return [Asymmetry(axis=axis + 1, through=through) for axis in wave.cell.free]


def _samples(problem: Problem, proof: Proof) -> list[Series]:
    """ū, or ū at the ends of each piece, on the window that all parts share."""
    cells = [proof.cell(part) for part in proof.parts]
    common = problem.on([min(axis, key=float) for axis in zip(*(x.window for x in cells))])
    waves = []
    for part, cell in zip(proof.parts, cells):
        ends = [part.at(value).mid for value in cell.values] if problem.is_branch else [part.coefficients]
        waves += [Series(a, cell) for a in ends]
    return [wave.trimmed(rough_loss(wave)).moved(common) for wave in waves]


def certify(request: Request, problem: Problem, proof: Proof) -> Certificate:
    """Add the properties to a proof. Along a line, the window's edge is no witness."""
    with stage("properties"):
        waves = _samples(problem, proof)
        lines, peaks = _witnesses(request, waves)
        lines = [x for x in lines if x[0] - 1 not in problem.unbounded]
        properties = establish(proof.solution, lines, peaks, _asymmetries(waves[0]))
    if claims := proof.stability:
        varying = [axis - 1 for axis in properties.depends_on]
        spans = [replace(span, facts=replace(span.facts, varying=varying)) for span in claims.each]
        proof = replace(proof, stability=chained(spans))
    return Certificate(request.name, problem, proof, properties, provenance() | {"wave": request.kind})
