"""Figures from certificates alone. Drawing a certificate does not audit it."""

from collections.abc import Sequence
from itertools import product
from math import ceil, sqrt

from matplotlib.figure import Figure

from bridgewaves.certificate.certificate import Certificate, branch_value
from bridgewaves.numerics.curve import Curve
from bridgewaves.problem.exact import rational, to_text
from bridgewaves.problem.problem import BRIDGE, Number
from bridgewaves.report.canvas import Destination, default_style, new_figure, saved, set_title, wrapped
from bridgewaves.report.curves import curve_figure
from bridgewaves.report.depth import draw_depths
from bridgewaves.report.views import VIEWS, DrawnWave, single_view, view_names
from bridgewaves.report.words import setting
from bridgewaves.runtime.errors import InputError

_MOST_PANELS = 36
_MOST_EQUATIONS = 3
"""A title has no room to quote more."""


def _check(certificates: Sequence[Certificate], view: str = "all") -> None:
    """Refuse what is no certificate, and an unknown view."""
    if not certificates or not all(isinstance(each, Certificate) for each in certificates):
        raise InputError("a figure needs a certificate: read one with load(path)")
    if view != "all" and view not in VIEWS:
        raise InputError(f"there is no view {view!r}: choose all, {', '.join(VIEWS)}")


def _caption(certificate: Certificate, at: Number | None, width: int) -> str:
    """Return the name, the equations unless they are the bridge's, and the setting, in lines of this width."""
    problem = certificate.problem if at is None else certificate.problem.at(rational(str(at)))
    equation = [] if problem.equation == BRIDGE else [text.strip() for text in problem.wording.split(";")]
    if len(equation) > _MOST_EQUATIONS or (len(equation) > 1 and max(map(len, equation)) > width):
        equation = [f"a system in {', '.join(problem.unknowns)}"]
    return "\n".join(wrapped(line, width) for line in (certificate.name, *equation, setting(problem)))


def _all_views(waves: Sequence[DrawnWave], path: Destination) -> Figure:
    """Draw every view of every unknown. A system has one row for each unknown."""
    names = view_names(waves[0].dimension)
    if len(waves) > 1:
        figure = new_figure(11 if len(names) == 2 else 16, 1.2 + 3.2 * len(waves), path)
        grid = figure.add_gridspec(len(waves), len(names))
    else:
        rows = len(names) // 2
        figure = new_figure(11, 8 if rows > 1 else 4.5, path)
        grid = figure.add_gridspec(rows, 2, height_ratios=[3, 2][:rows])
    for place, (wave, name) in enumerate(product(waves, names)):
        VIEWS[name](figure, grid[place], wave)
    return figure


def _one_view(waves: Sequence[DrawnWave], view: str, path: Destination) -> Figure:
    """Draw one view of every unknown, in rows of at most three."""
    if len(waves) == 1:
        single_view(figure := new_figure(7, 5, path), waves[0], view)
        return figure
    columns, rows = min(len(waves), 3), ceil(len(waves) / 3)
    figure = new_figure(5.5 * columns, 1 + 4 * rows, path)
    for panel, wave in zip(figure.subfigures(rows, columns, squeeze=False).flat, waves):
        single_view(panel, wave, view)
    return figure


@default_style()
def plot(
    certificate: Certificate | Curve,
    path: Destination = None,
    *,
    view: str = "all",
    at: Number | None = None,
    c: Number | None = None,
    proved: Certificate | Sequence[Certificate] = (),
) -> Figure:
    """Draw the wave of a certificate, or a curve of waves.

    Parameters
    ----------
    certificate : Certificate or Curve
        What to draw. A branch shows its depth or its height against the parameter, and a curve of `follow` its L² norm.
    path : str or path, optional
        A .png or .pdf file to write the figure to.
    view : {"all", "surface", "top", "section", "decay"}, optional
        The wave as a surface, from above or along its axes, or the decay of its coefficients.
    at : number, optional
        On a branch, the value of the parameter whose wave is drawn.
    c : number, optional
        Another name for `at`.
    proved : Certificate or sequence of Certificate, optional
        On a curve, proved folds to mark.

    Returns
    -------
    matplotlib.figure.Figure
        A notebook shows it if it ends a cell.

    Raises
    ------
    InputError
        If the view, the value or the file cannot be used.

    Examples
    --------
    >>> import bridgewaves as bw
    >>> wave = bw.prove(bw.Problem.of(c=1.3, q=[0.1]), family="one-peak")
    >>> figure = bw.plot(wave, "wave.png", view="section")
    """
    if isinstance(certificate, Curve):
        if view != "all" or branch_value(at, c) is not None:
            raise InputError("a curve has one view, and no value to choose: leave view and at out")
        return curve_figure(certificate, proved if isinstance(proved, Sequence) else [proved], path)
    if proved:
        raise InputError("proved marks folds on a curve of follow: leave it out for a certificate")
    _check([certificate], view)
    at = branch_value(at, c)
    if view == "all" and certificate.problem.is_branch and at is None:
        figure = new_figure(7, 5, path)
        draw_depths(figure.add_subplot(), [certificate])
    elif view == "all":
        figure = _all_views(DrawnWave.each(certificate, at), path)
    else:
        figure = _one_view(DrawnWave.each(certificate, at), view, path)
    set_title(figure, f"{_caption(certificate, at, 60)}; radius {to_text(certificate.radius)}")
    return saved(figure, path)


@default_style()
def overview(
    certificates: Sequence[Certificate],
    path: Destination = None,
    *,
    view: str = "all",
    at: Number | None = None,
) -> Figure:
    """Draw one view of each certificate, by default the surface.

    Without `at`, a branch shows its depth. A system shows its first unknown.
    """
    _check(certificates, view)
    if len(certificates) > _MOST_PANELS:
        raise InputError(f"an overview holds at most {_MOST_PANELS} certificates: draw them in groups")
    columns = ceil(sqrt(len(certificates)))
    rows = ceil(len(certificates) / columns)
    figure = new_figure(4.4 * columns, 3.8 * rows, path)
    for panel, each in zip(figure.subfigures(rows, columns, squeeze=False).flat, certificates):
        if each.problem.is_branch and at is None:
            draw_depths(axes := panel.add_subplot(), [each])
        else:
            axes = single_view(panel, DrawnWave.of(each, at), "surface" if view == "all" else view)
        axes.set_title("")
        set_title(panel, _caption(each, at, 48))
    return saved(figure, path)


@default_style()
def depth_diagram(certificates: Sequence[Certificate], path: Destination = None) -> Figure:
    """Draw the proven depths of a survey against the parameter that varies, with one line for each domain.

    A survey is one entry with a list of values of a parameter. The workflow puts this figure beside its table.
    """
    _check(certificates)
    figure = new_figure(7, 5, path)
    draw_depths(figure.add_subplot(), certificates)
    return saved(figure, path)
