"""Draw a curve of waves that was followed in floating point, and mark the folds on it that are proved."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from bridgewaves.certificate.audit import audit
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.numerics.curve import Curve, Point
from bridgewaves.numerics.series import Series
from bridgewaves.report.canvas import LITERAL, Destination, default_style, new_figure, saved, set_title
from bridgewaves.runtime.errors import InputError


def _proved_fold(certificate: Certificate, curve: Curve) -> tuple[float, float]:
    """Return the parameter and the L² norm of a proved fold. Refuse one that is not of the curve's problem.

    The figure labels the mark as proved, so the certificate must also pass the quick audit.
    """
    if not isinstance(certificate, Certificate):
        raise InputError("proved takes certificates of folds, as prove and load return them")
    name, problem, own = curve.parameter, certificate.problem, curve.end.regular_problem
    if problem.fold != name:
        raise InputError(f"{certificate.name} is no fold in {name}: prove one with --fold {name}")
    fixed = own.parameters.keys() - {name, *own.solve_for}
    is_same = (problem.equation, problem.q, problem.symmetry) == (own.equation, own.q, own.symmetry)
    if not (is_same and all(problem.parameters[other] == own.parameters[other] for other in fixed)):
        raise InputError(f"{certificate.name} is a fold of another problem than the curve's: {problem}")
    if not (verdict := audit(certificate, quick=True)):
        raise InputError(f"{certificate.name} is rejected: {verdict.cause}")
    return sum(certificate.solved[name]) / 2, Point.of(Series.stored(certificate), problem.unbounded).size


def _places(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    """Return the coordinates of these points in the figure: the values of the parameter, and the L² norms."""
    return [point.value for point in points], [point.size for point in points]


@default_style()
def curve_figure(curve: Curve, proved: Sequence[Certificate] = (), path: Destination = None) -> Figure:
    """Draw the L² norm against the parameter, with the start, the folds, and the folds of these certificates."""
    marks, start = [_proved_fold(certificate, curve) for certificate in proved], curve.points[0]
    names = ", ".join(start.wave.cell.unknowns)
    figure = new_figure(6, 5, path)
    axes = figure.add_subplot()
    axes.set_xlabel(curve.parameter, **LITERAL)
    axes.set_ylabel(
        f"L² norm of {names}{', less the background' if start.wave.cell.limit else ''}", **LITERAL
    )
    axes.plot(*_places(curve.points), label="in floating point, not proved")
    axes.plot(*_places([start]), "s", color="black", label="start")
    if folds := curve.folds:
        axes.plot(*_places(folds), "o", fillstyle="none", label="fold")
    if marks:
        axes.plot(*zip(*marks), "*", color="C3", markersize=12, label="proved fold")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside lower center", ncols=4, frameon=False, columnspacing=1)
    set_title(figure, f"From {start.regular_problem}")
    return saved(figure, path)
