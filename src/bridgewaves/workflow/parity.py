"""The figure of the paper's Section 6, where exp is replaced by its Taylor polynomial of an even or odd order M.

Its curves are floating point, not proved.
"""

from matplotlib.figure import Figure

from bridgewaves.api import find
from bridgewaves.numerics.curve import Curve, Point
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.report.canvas import Destination, default_style, new_figure, saved
from bridgewaves.search.curves import trace

_STYLES = {None: ("the full equation", "-"), 14: ("M = 14", "--"), 15: ("M = 15", "-.")}


def parity_curves(goal: float = 1.1, steps: int = 70) -> dict[int | None, Curve]:
    """Follow the two-peak wave down from c = 1.4, for the full equation and two Taylor polynomials.

    Returns each curve under its order M, with None for the full equation.
    The three are compared to show how the curve of waves depends on whether M is even or odd.
    """
    problem = Problem.of(c="1.4", q=["0.1", "0.05"])
    a = find(problem, family="two-peak")
    return {order: trace(Point(Series(a, problem)), goal, order=order, steps=steps) for order in _STYLES}


@default_style()
def parity_figure(path: Destination = None) -> Figure:
    """Draw the ℓ¹ norm against c along those three curves, and save the figure if there is a path."""
    figure = new_figure(7, 5, path)
    axes = figure.add_subplot(xlabel="c", ylabel="ℓ¹ norm of the coefficients")
    for order, curve in parity_curves().items():
        label, style = _STYLES[order]
        axes.plot(*zip(*((point.value, point.norm) for point in curve.points)), style, label=label)
    axes.set_title("The two-peak wave at q = (0.1, 0.05), in floating point")
    axes.grid(alpha=0.3)
    axes.legend()
    return saved(figure, path)
