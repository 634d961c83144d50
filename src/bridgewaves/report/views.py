"""The views of one wave. They show the approximation ū, which is within the radius of the true solution."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import TwoSlopeNorm
from matplotlib.figure import FigureBase
from matplotlib.gridspec import SubplotSpec
from matplotlib.ticker import MaxNLocator

from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Number

_COLOURS = "coolwarm"
_INDICES = "₁₂₃"
_FAINT = 0.02
"""A picture ends where the wave falls below this share of its size."""
_MARGIN = 1.15
"""It is then widened by this factor."""
_LOPSIDED = 15
"""Beyond this ratio of trough to crest, a linear axis would hide the crests."""


@dataclass(frozen=True)
class DrawnWave:
    """One unknown in a picture: `background` plus a series, which is 0 beyond its cell along the axes in `lines`.

    All views of a wave take their extent and their colours from it, so that they agree.
    """

    series: Series
    lines: tuple[int, ...] = ()
    radius: float = 0.0
    name: str = "u"
    background: float = 0.0
    least_reach: tuple[float, ...] = ()
    """The half widths that the other unknowns of a system need, so that all are drawn on the same axes."""

    @classmethod
    def each(cls, certificate: Certificate, at: Number | None = None) -> list["DrawnWave"]:
        """Return every unknown of a certificate, in the user's units."""
        problem, stored = certificate.problem, Series.stored(certificate, at)
        waves = []
        for j, (name, scale) in enumerate(certificate.theorem.scales.items()):
            series = Series(float(scale) * stored.components[j], stored.cell)
            radius = float(scale * certificate.radius)
            waves.append(cls(series, problem.unbounded, radius, name, float(problem.background[j])))
        reach = tuple(map(max, zip(*(wave.reach for wave in waves))))
        return [replace(wave, least_reach=reach) for wave in waves] if len(waves) > 1 else waves

    @classmethod
    def of(cls, certificate: Certificate, at: Number | None = None) -> "DrawnWave":
        """Return the first unknown of a certificate."""
        return cls.each(certificate, at)[0]

    @property
    def dimension(self) -> int:
        return self.series.cell.dimension

    @cached_property
    def _modes(self) -> tuple[int, ...]:
        """The number of modes along each axis that show in a picture."""
        return self.series.needed_shape(_FAINT * self.series.norm)

    @cached_property
    def reach(self) -> list[float]:
        """The half widths of a picture: one period, or on a line as far as the wave shows beside its lesser extreme.

        A window is much wider than its wave, which would be a speck in a picture of all of it.
        """
        reach = list(self.series.lengths)
        if self.lines:
            points = [np.linspace(*span, 2 * n + 60) for span, n in zip(self.series.spans, self._modes)]
            u = self.series.values(points)
            scale = min((x for x in (-u.min(), u.max()) if x > 100 * self.radius), default=abs(u).max())
            visible = np.nonzero(abs(u) >= _FAINT * scale)
            for axis in self.lines:
                x = points[axis]
                reach[axis] = min(x[-1], _MARGIN * abs(x[visible[axis]]).max() + x[1] - x[0])
        return list(map(max, reach, self.least_reach or reach))

    def slice(self, axes: tuple[int, ...], least: int, most: int) -> tuple[list[Array], Array]:
        """Sample some axes within the reach, with the others at the focus, on least to most points in each half.

        Returns the points of each of these axes, and the values there. The focus is 0 along an even axis, and else at
        the wave's summit, so that a cut does not miss the wave.
        """
        points = [np.array([x], float) for x in self.series.focus]
        for i in axes:
            half = round(3 * self._modes[i] * self.reach[i] / self.series.lengths[i])
            points[i] = np.linspace(-self.reach[i], self.reach[i], 2 * min(max(half, least), most) + 1)
        return [points[i] for i in axes], self.background + self.series.values(points).squeeze()

    @cached_property
    def norm(self) -> TwoSlopeNorm:
        """The scale of the colours. Grey is the background, or the middle of a pattern that stays far from 0.

        Each side of it that u surely reaches gets half of the colours, so small crests show beside deep troughs.
        """
        planes: list[tuple[int, ...]] = [(0, 1), (1, 2)]
        planes = planes[: self.dimension - 1] or [(0,)]
        values = np.concatenate([self.slice(axes, 200, 400)[1].ravel() for axes in planes])
        is_far_from_zero = not self.lines and (abs(values - values.mean()) < abs(values.mean()) / 2).all()
        grey = values.mean() if is_far_from_zero else self.background
        low, high, size = values.min() - grey, values.max() - grey, abs(values - grey).max() or 1.0
        below, above = low if low < -self.radius else -size, high if high > self.radius else size
        return TwoSlopeNorm(grey, grey + below, grey + above)

    def title(self, view: str, axes: tuple[int, ...]) -> str:
        """Name a view of some axes, with the values at which the others are fixed."""
        others = {f"x{_INDICES[i]}": x for i, x in enumerate(self.series.focus) if i not in axes}
        if any(others.values()):
            return f"{view} at {', '.join(f'{name} = {x:g}' for name, x in others.items())}".replace("-", "−")
        return f"{view} at {' = '.join(others)} = 0" if others else view


def _set_ticks(axes: Axes, ticks: list[float]) -> None:
    """Put ticks at these heights, labelled as plain numbers, where a nonlinear scale would choose poor ones."""
    axes.set_yticks(ticks, [f"{t:g}".replace("-", "−") for t in ticks])


def colour_bar(figure: FigureBase, axes: Axes, wave: DrawnWave) -> None:
    """Put the scale of the colours beside a panel; beside a surface, it also names the vertical axis."""
    ends, grey = wave.norm.inverse(np.array([0.0, 1.0])), wave.norm.vcenter
    ticks = {
        t
        for end in ends
        for t in MaxNLocator(3).tick_values(grey, end)
        if min(grey, end) <= t <= max(grey, end)
    }
    bar = axes.inset_axes((1.12, 0.2, 0.035, 0.6) if axes.name == "3d" else (1.04, 0, 0.05, 1))
    figure.colorbar(ScalarMappable(wave.norm, _COLOURS), cax=bar, label=wave.name)
    bar.set_yscale("function", functions=(wave.norm, wave.norm.inverse))
    _set_ticks(bar, sorted(ticks))
    if axes.name == "3d":
        axes.set(zlabel="")


def surface(figure: FigureBase, place: SubplotSpec, wave: DrawnWave) -> Axes:
    """Draw the graph over the first two axes. On a line that is the section."""
    if wave.dimension == 1:
        return section(figure, place, wave)
    (x, y), u = wave.slice((0, 1), 50, 200)
    axes = figure.add_subplot(place, projection="3d")
    mesh = np.meshgrid(x, y, indexing="ij")
    axes.plot_surface(
        *mesh, u, rstride=1, cstride=1, cmap=_COLOURS, norm=wave.norm, antialiased=False, rasterized=True
    )
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_pane_color("white")
    axes.set(xlabel="x₁", ylabel="x₂", zlabel=wave.name, title=wave.title("Surface", (0, 1)))
    axes.set_box_aspect((np.clip(x[-1] / y[-1], 1, 1.8), 1, 0.75), zoom=0.88)
    axes.view_init(elev=16, azim=-65)
    axes.locator_params(nbins=4)
    # The second axis is seen at a flat angle, and has room for two labels.
    tick = max(t for t in MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(0, y[-1]) if t <= 0.9 * y[-1])
    axes.set_yticks([-tick, tick])
    axes.tick_params(labelsize="small", pad=1)
    if np.ptp(u) < 1:  # the labels of the heights are then long, and need more room
        axes.tick_params("z", pad=7)
        axes.zaxis.labelpad = 12
    axes.xaxis.labelpad = axes.yaxis.labelpad = 6
    return axes


def from_above(axes: Axes, wave: DrawnWave, plane: tuple[int, int]) -> Axes:
    """Draw the values in a plane of two axes as colours."""
    (x, y), u = wave.slice(plane, 200, 400)
    axes.imshow(
        u.T,
        cmap=_COLOURS,
        norm=wave.norm,
        origin="lower",
        extent=(x[0], x[-1], y[0], y[-1]),
        aspect="equal" if 1 / 4 <= x[-1] / y[-1] <= 4 else "auto",
    )
    xlabel, ylabel = (f"x{_INDICES[i]}" for i in plane)
    axes.set(xlabel=xlabel, ylabel=ylabel, title=wave.title("Top view" if 0 in plane else "Across", plane))
    return axes


def top(figure: FigureBase, place: SubplotSpec, wave: DrawnWave) -> Axes:
    """Draw the wave from above. In three dimensions, the slice across the wave stands beside it."""
    if wave.dimension == 1:
        return section(figure, place, wave)
    places = place.subgridspec(1, wave.dimension - 1, width_ratios=wave.reach[:-1])
    panels = [from_above(figure.add_subplot(places[i]), wave, (i, i + 1)) for i in range(wave.dimension - 1)]
    colour_bar(figure, panels[-1], wave)
    return panels[0]


def section(figure: FigureBase, place: SubplotSpec, wave: DrawnWave) -> Axes:
    """Draw the graph along the first axis."""
    (x,), u = wave.slice((0,), 1000, 4000)
    axes = figure.add_subplot(place)
    axes.plot(x, u, linewidth=1.2)
    axes.set(xlabel="x₁", ylabel=wave.name, xlim=(x[0], x[-1]), title=wave.title("Section", (0,)))
    if (crest := u.max()) >= 1 and -u.min() > _LOPSIDED * crest:
        axes.set_yscale("symlog", linthresh=10, linscale=2)
        axes.set(ylabel=f"{wave.name} (logarithmic below −10)", ylim=(1.5 * u.min(), crest + 1))
        _set_ticks(axes, [t for t in (2, 0, -5, *-np.logspace(1, 6, 6)) if 1.5 * u.min() < t < crest + 1])
    axes.grid(alpha=0.3)
    return axes


def decay(figure: FigureBase, place: SubplotSpec, wave: DrawnWave) -> Axes:
    """Mark, for each axis and each wave number on it, the largest coefficient. Exact zeros are left out."""
    axes = figure.add_subplot(place)
    for i, index in enumerate(_INDICES[: wave.dimension]):
        largest = wave.series.largest(i)
        axes.plot(
            np.flatnonzero(largest), largest[largest > 0], ".+x"[i], markersize=4, label=f"n{index} = k"
        )
    axes.set(
        xlabel="k", ylabel=f"largest |aₙ| of {wave.name}", yscale="log", title="Decay of the coefficients"
    )
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    axes.grid(alpha=0.3)
    axes.legend()
    return axes


VIEWS: dict[str, Callable[[FigureBase, SubplotSpec, DrawnWave], Axes]] = {
    view.__name__: view for view in (surface, top, section, decay)
}


def single_view(panel: FigureBase, wave: DrawnWave, view: str) -> Axes:
    """Fill a panel with one view. A surface then needs a colour bar of its own."""
    axes = VIEWS[view](panel, panel.add_gridspec()[0], wave)
    if view == "surface" and wave.dimension > 1:
        colour_bar(panel, axes, wave)
    return axes


def view_names(dimension: int) -> list[str]:
    """Return the views that differ from each other in this dimension."""
    return list(VIEWS) if dimension > 1 else ["section", "decay"]
