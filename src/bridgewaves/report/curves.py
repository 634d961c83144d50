"""Draw a curve of waves that was followed in floating point."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from bridgewaves.report.canvas import LITERAL, Destination, default_style, new_figure, saved, set_title

Pairs = Sequence[tuple[float, float]]
"""Values of the parameter, each with the L² norm of its wave."""


@default_style()
def curve_figure(points: Pairs, folds: Pairs, parameter: str, title: str, path: Destination) -> Figure:
    figure = new_figure(6, 5, path)
    axes = figure.add_subplot(ylabel="L² norm of u")
    axes.set_xlabel(parameter, **LITERAL)
    axes.plot(*zip(*points), label="in floating point, not proved")
    axes.plot(*points[0], "s", color="black", label="start")
    if folds:
        axes.plot(*zip(*folds), "o", fillstyle="none", label="fold")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    set_title(figure, title)
    return saved(figure, path)
