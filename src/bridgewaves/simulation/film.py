"""Draw motions side by side, as a GIF."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import TwoSlopeNorm
from matplotlib.figure import Figure
from PIL import Image

from bridgewaves.report.canvas import LITERAL, default_style, wrapped
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import printable, replacing
from bridgewaves.simulation.run import Motion

Painter = Callable[[int], list[Artist]]
"""Sets the moving artists of a panel to a frame, and returns them."""
_MOST_PANELS = 4
_COLOURS = colormaps["coolwarm"].resampled(31)
_MILLISECONDS = 80  # for each frame
_FAINT = 0.005  # below this share of its height, the wave does not show
_MARGIN = 1.15


def check(path: Path, panels: int) -> None:
    """Raise InputError if `write` could not put so many motions into this file. It is called before the long work."""
    if path.suffix.lower() != ".gif":
        raise InputError(f"{path}: an animation is written as a GIF: use the suffix .gif")
    if panels > _MOST_PANELS:
        raise InputError(f"an animation holds at most {_MOST_PANELS} certificates: simulate them in groups")


def _range(motion: Motion) -> tuple[float, float]:
    """Return the range of the values in all frames, widened to hold 0 inside it.

    All frames share this scale, and the colours, which are centred on 0, need values on both sides of it.
    """
    low, high = min(w.min() for w in motion.frames), max(w.max() for w in motion.frames)
    margin = 0.04 * max(-low, high) or 1
    return float(min(low, 0) - margin), float(max(high, 0) + margin)


def _limits(motion: Motion, axis: int) -> tuple[float, float]:
    """Return the part of an axis on which the wave shows in any frame, with a margin.

    The panels are cropped to it, since the window is often much wider than the wave.
    """
    x, sizes = motion.grid.points[axis], reduce(np.maximum, map(abs, motion.frames))
    visible = x[np.nonzero(sizes >= _FAINT * sizes.max())[axis]]
    reach = min(_MARGIN * abs(visible).max() + motion.grid.spacing[axis], -x[0])
    return -reach, reach


def _view_from_above(axes: Axes, motion: Motion) -> Painter:
    """Draw the wave from above, in colours. The panel of a wave in one dimension stays empty."""
    grid = motion.grid
    if motion.frames[0].ndim == 1:
        axes.set_axis_off()
        return lambda frame: []
    (x, y), (dx, dy) = grid.points[:2], grid.spacing[:2] / 2
    image = axes.imshow(
        motion.frames[0].T,
        cmap=_COLOURS,
        norm=TwoSlopeNorm(0, *_range(motion)),
        origin="lower",
        extent=(x[0] - dx, x[-1] + dx, y[0] - dy, y[-1] + dy),
        aspect="auto",
        interpolation="bilinear",
        interpolation_stage="data",
    )
    label = "x₂, at x₃ = 0" if len(grid.shape) == 3 else "x₂"
    axes.set(xlim=_limits(motion, 0), ylim=_limits(motion, 1), ylabel=label)
    axes.tick_params(labelbottom=False)

    def paint(frame: int) -> list[Artist]:
        image.set_data(motion.frames[frame].T)
        return [image, *axes.spines.values()]

    return paint


def _section(axes: Axes, motion: Motion) -> Painter:
    """Draw the wave along x₁, over its first frame in grey."""
    x = motion.grid.points[0]
    rows = [w if w.ndim == 1 else w[:, w.shape[1] // 2] for w in motion.frames]
    axes.plot(x, rows[0], color="0.75", linewidth=1)
    (line,) = axes.plot(x, rows[0], linewidth=1.2)
    shown = motion.dynamics.shown
    label = f"{shown} on the axis" if motion.frames[0].ndim > 1 else shown
    axes.set(xlim=_limits(motion, 0), ylim=_range(motion), xlabel=motion.dynamics.axis, ylabel=label)

    def paint(frame: int) -> list[Artist]:
        line.set_ydata(rows[frame])
        return [line]

    return paint


def _distance_plot(axes: Axes, motion: Motion, limits: tuple[float, float]) -> Painter:
    """Draw the distance from the wave against time, and beside it the line of its growth, if that is exponential."""
    times, distances, growth = motion.times, motion.distances, motion.growth
    axes.plot(times, distances, color="0.75", linewidth=1)
    (line,) = axes.plot(times, distances, marker="o", markersize=4, markevery=[-1])
    if growth and growth.is_exponential:
        ends = np.array([growth.start, growth.end])
        above = 3 * np.exp(growth.intercept + growth.rate * ends)
        axes.plot(ends, above, "k--", linewidth=1, label=f"exp({growth.rate:.3g} t)")
        axes.legend(loc="upper left", frameon=False)
    axes.set(yscale="log", xlim=(0, times[-1]), ylim=limits, xlabel="t")
    axes.set_ylabel("relative distance from\nthe nearest translate")
    stride = motion.stride

    def paint(frame: int) -> list[Artist]:
        line.set_data(times[: frame * stride + 1], distances[: frame * stride + 1])
        return [line]

    return paint


def _pictures(motions: Sequence[Motion]) -> Iterator[Image.Image]:
    """Yield the picture of each frame. The background is drawn once, and only the moving artists again."""
    planes = any(motion.frames[0].ndim > 1 for motion in motions)
    heights = [3, 2, 2] if planes else [3, 2]
    figure = Figure((4.8 * len(motions), 6.4 if planes else 5), dpi=90, layout="constrained")
    canvas = FigureCanvasAgg(figure)
    figure.supxlabel("A simulation in floating point, not a proof", fontsize="medium", color="0.35")
    distances = np.concatenate([motion.distances for motion in motions])
    painters = []
    panels = figure.subplots(len(heights), len(motions), squeeze=False, height_ratios=heights)
    for column, motion in zip(panels.T, motions):
        column[0].set_title(wrapped(f"{printable(motion.name)}, {motion.setting}", 40), **LITERAL)
        painters += [_view_from_above(column[0], motion)] if planes else []
        painters.append(_section(column[-2], motion))
        painters.append(_distance_plot(column[-1], motion, (distances.min() / 3, 3 * distances.max())))
    for paint in painters:
        for artist in paint(0):
            artist.set_visible(False)
    canvas.draw()
    background = canvas.copy_from_bbox(figure.bbox)
    for frame in range(len(motions[0].frames)):
        canvas.restore_region(background)
        for paint in painters:
            for artist in paint(frame):
                artist.set_visible(True)
                figure.draw_artist(artist)
        yield Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def _palette() -> Image.Image:
    """Return one small palette for all frames, which keeps the file small: the colour map, greys and blues."""
    shades = np.linspace(0, 1, 10)[:, None]
    greys, blues = 1 - shades * [1, 1, 1], 1 - shades * [0.88, 0.53, 0.29]
    colours = [_COLOURS(np.arange(_COLOURS.N))[:, :3], greys, blues]
    palette = Image.new("P", (1, 1))
    palette.putpalette((255 * np.concatenate(colours)).astype(np.uint8).tobytes())
    return palette


def write(motions: Sequence[Motion], path: Path) -> None:
    """Write motions with equally many frames, atomically, and whatever the user's matplotlibrc says."""
    check(path, len(motions))
    palette = _palette()
    with default_style():
        first, *rest = (
            each.quantize(palette=palette, dither=Image.Dither.NONE) for each in _pictures(motions)
        )
    with replacing(path) as scratch:
        first.save(scratch, "GIF", save_all=True, append_images=rest, duration=_MILLISECONDS, loop=0)
