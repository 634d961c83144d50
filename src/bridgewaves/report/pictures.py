"""Figures of several solitary waves. Drawing a certificate does not audit it."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import ceil, sqrt
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.stability import Stability
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import to_text
from bridgewaves.proof.stability.pencil import Disc
from bridgewaves.report.canvas import (
    LITERAL,
    VERDICTS,
    Destination,
    default_style,
    new_figure,
    saved,
    wrapped,
)
from bridgewaves.report.views import DrawnWave, surface, top
from bridgewaves.report.words import setting

_SAMPLES = 120
"""A branch is drawn with so many steps."""
_INSET_WIDTH = Fraction(1, 50)
"""The range of speeds, up to the greatest, that an inset enlarges."""
_GREY = "#555555"
_BESIDE: dict[str, Any] = {"textcoords": "offset points", "va": "center", "size": "x-small"}
"""The properties of a text beside a bar."""


def _verdict(certificate: Certificate) -> str:
    return (certificate.stability and certificate.stability.verdict) or "no verdict"


def _colour(verdict: str) -> str:
    return VERDICTS[verdict]["color"] if verdict in VERDICTS else _GREY


def momentum_of(certificate: Certificate, c: Fraction) -> float:
    """Return c‖∂₁ū‖² on the window, by Parseval's identity, in floating point.

    This is the wave's momentum. Along a branch its slope in c is about −θ, whose sign enters the verdict on stability.
    """
    u = Series.stored(certificate, c)
    return float(c) * float(u.energies.reshape(u.shape[0], -1).sum(1) @ u.wave_numbers[0] ** 2)


def _draw_branch(axes: Axes, branch: Certificate, start: Fraction = Fraction(0)) -> None:
    """Draw a branch from some speed on, in the colour of its verdict where that holds."""
    parts = {branch.problem.speeds: ("exists", 1.0)}
    spans = branch.stability.spans if branch.stability else []
    parts |= {(low, high): (verdict, 2.5) for low, high, verdict in spans if verdict in VERDICTS}
    for (low, high), (word, width) in parts.items():
        if (first := max(low, start)) < high:
            cs = [first + (high - first) * k / _SAMPLES for k in range(_SAMPLES + 1)]
            label = f"branch: {word} for every c in [{to_text(low)}, {to_text(high)}]"
            values = [momentum_of(branch, c) for c in cs]
            axes.plot(list(map(float, cs)), values, color=_colour(word), linewidth=width, label=label)


def _draw_waves(axes: Axes, waves: Sequence[Certificate]) -> None:
    """Mark the momentum of single waves, each by its verdict."""
    for verdict in dict.fromkeys(map(_verdict, waves)):
        chosen = [(x, x.problem.speeds[0]) for x in waves if _verdict(x) == verdict]
        look = VERDICTS.get(verdict, {"color": _GREY, "marker": ".", "linestyle": "none"})
        points = [(float(c), momentum_of(x, c)) for x, c in chosen]
        axes.plot(*zip(*points), label=f"single wave: {verdict}", **look)


@default_style()
def momentum(certificates: Sequence[Certificate], path: Destination = None) -> Figure:
    """Draw c‖∂₁ū‖² against c for branches and single waves of the bridge. Its slope is about −θ.

    θ is the number whose sign, with the Morse index, decides stability. So the figure shows why a verdict changes.
    """
    figure = new_figure(7.5, 5, path)
    axes = figure.add_subplot(xlabel="c", ylabel="c ‖∂₁ū‖²", yscale="log")
    branches = [x for x in certificates if x.problem.is_branch]
    waves = [x for x in certificates if x not in branches]
    for branch in branches:
        _draw_branch(axes, branch)
    _draw_waves(axes, waves)
    axes.legend(loc="lower left")
    start = max(x.problem.speeds[-1] for x in certificates) - _INSET_WIDTH
    if len(crowded := [x for x in waves if x.problem.speeds[0] > start]) > 1:
        inset = axes.inset_axes((0.63, 0.6, 0.34, 0.35))
        for branch in branches:
            _draw_branch(inset, branch, start)
        _draw_waves(inset, crowded)
        inset.margins(0.2)
        inset.locator_params(nbins=4)
        inset.ticklabel_format(useOffset=False)
        inset.tick_params(labelsize="small")
    axes.set_title("The verdicts are proved; the values are those of the approximation ū", fontsize="medium")
    axes.grid(alpha=0.3)
    return saved(figure, path)


@default_style()
def census(certificates: Sequence[Certificate], path: Destination = None) -> Figure:
    """Draw the section of each wave in a small panel, in the colour of its verdict.

    The census is the archive's group of many different waves at one speed. This shows which shapes are stable.
    """
    columns = ceil(sqrt(len(certificates) / 3))
    rows = ceil(len(certificates) / columns)
    figure = new_figure(max(2.9 * columns, 7), rows + 1.3, path)
    grid = figure.add_gridspec(rows, columns)
    waves = list(map(DrawnWave.of, certificates))
    reach = max(wave.reach[0] for wave in waves)
    for place, (each, wave) in enumerate(zip(certificates, waves)):
        axes = figure.add_subplot(grid[place], xlim=(-reach, reach))
        x = np.linspace(-1, 1, 801) * min(reach, wave.series.lengths[0])
        u = (
            wave.background
            + wave.series.values([x, *np.array(wave.series.focus[1:], float)[:, None]]).ravel()
        )
        axes.plot(x, u, color=_colour(_verdict(each)), linewidth=1)
        index = each.stability.morse_index if each.stability else None
        title = wrapped(each.name, 24) + ("" if index is None else f", index {index}")
        axes.set_title(title, fontsize="small", pad=2, **LITERAL)
        axes.tick_params(labelsize="x-small", labelbottom=place + columns >= len(waves))
        axes.spines[["top", "right"]].set_visible(False)
    tally = Counter(map(_verdict, certificates))
    handles = [
        Line2D([], [], color=_colour(verdict), label=f"{verdict}: {n}") for verdict, n in tally.items()
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=len(tally), frameon=False)
    settings = {setting(each.problem) for each in certificates}
    figure.suptitle(f"ū against x₁, for {min(settings)}" if len(settings) == 1 else "ū against x₁", **LITERAL)
    return saved(figure, path)


def _imaginary_part(disc: Disc) -> str:
    """Describe the imaginary part of an enclosed eigenvalue. A disc that meets the real axis may leave it open."""
    if disc.is_real:
        return "real"
    return f"± {float(disc.imaginary):.2g} i" if disc.imaginary > disc.radius else "real, or nearly"


def _plane_of_eigenvalues(axes: Axes, claims: Sequence[Stability]) -> None:
    """Mark each enclosed eigenvalue, and on the imaginary axis each iω of Theorem I of growth.md."""
    points = {
        "unstable": [complex(x.facts.growth.centre) for x in claims if x.facts.growth],
        "spectrally stable": [1j * float(probe.omega) for x in claims for probe in x.facts.probes],
    }
    labels = "an enclosed eigenvalue", "an iω that closes the count"
    for (verdict, values), label in zip(points.items(), labels):
        look = VERDICTS[verdict] | {"markersize": 6, "markeredgewidth": 1.2}
        axes.plot(np.real(values), np.imag(values), label=label, **look)
    axes.axvline(0, color=_GREY, linewidth=0.6)
    axes.axhline(0, color=_GREY, linewidth=0.6)
    axes.set(xlabel="Re λ", ylabel="Im λ")
    axes.legend(loc="best", fontsize="small", edgecolor="black")


@default_style()
def spectra(certificates: Sequence[Certificate], path: Destination = None) -> Figure:
    """Draw the proved eigenvalues of some waves in the complex plane, and beside it each wave's rate of growth."""
    figure = new_figure(10, max(0.15 * len(certificates) + 1, 4), path)
    plane, rates = figure.subplots(1, 2)
    _plane_of_eigenvalues(plane, [each.stability for each in certificates if each.stability])
    for row, each in enumerate(certificates):
        growth, verdict = each.stability and each.stability.facts.growth, _verdict(each)
        words, rate, colour = verdict, 0.0, _colour(verdict)
        if growth:
            words, rate = _imaginary_part(growth.disc), float(growth.disc.real)
            rates.barh(row, rate, 0.7, color=colour, alpha=0.35 if growth.disc.is_real else 1)
        rates.annotate(words, (rate, row), (3, 0), color=colour, **_BESIDE)
    names = [wrapped(each.name, 30) for each in certificates]
    rates.set_yticks(range(len(names)), names, size="x-small", **LITERAL)
    rates.set(xlabel="Re λ", ylim=(len(certificates) - 0.3, -0.7))
    rates.margins(x=0.12)
    rates.spines[["top", "right"]].set_visible(False)
    settings = {setting(each.problem) for each in certificates}
    title = "One proved eigenvalue of each unstable wave"
    figure.suptitle(f"{title}, for {min(settings)}" if len(settings) == 1 else title, **LITERAL)
    return saved(figure, path)


@default_style()
def solitary(certificates: Sequence[Certificate], path: Destination = None) -> Figure:
    """Draw some waves side by side, as a surface and from above, each under its speed and its verdict."""
    figure = new_figure(4.2 * len(certificates), 6.2, path)
    grid = figure.add_gridspec(2, len(certificates), height_ratios=[5, 4])
    for place, each in enumerate(sorted(certificates, key=lambda x: x.problem.speeds)):
        axes = surface(figure, grid[0, place], wave := DrawnWave.of(each))
        top(figure, grid[1, place], wave).set_title("")
        words = [each.provenance.get("wave", each.name), *(f"c = {to_text(c)}" for c in each.problem.speeds)]
        title = f"{wrapped(', '.join(words), 30)}: {_verdict(each)}\nradius {to_text(each.radius)}"
        axes.set_title(title, color=_colour(_verdict(each)), **LITERAL)
    return saved(figure, path)
