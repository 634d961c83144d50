"""The proven depth −min u or height max u, against the speed or another parameter."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from itertools import cycle
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from bridgewaves.balls.rounding import rigorous
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.stability import Stability
from bridgewaves.problem.exact import interval_text, range_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.properties.solution import Interval, Solution
from bridgewaves.report.canvas import LITERAL, VERDICTS, wrapped
from bridgewaves.report.words import point_upward

_INTERVALS = 16
"""A branch is drawn at the ends of so many equal parts of its range."""
_MARKERS = "osD^v<>"


@rigorous()
def _depths(certificate: Certificate, upward: bool) -> list[tuple[Problem, Interval]]:
    """Enclose −inf u, or upward sup u: of one wave, or at evenly spaced values of a branch.

    A certificate states the extremes only over its whole range, so those at one value are enclosed here.
    """
    problem, claims, radius = certificate.problem, certificate.properties, certificate.radius
    if not problem.is_branch:
        return [(problem, claims.maximum if upward else (-claims.minimum[1], -claims.minimum[0]))]
    (first, last), rows = problem.values, []
    offset = Fraction(float(problem.background[0])) * (1 if upward else -1)
    for value in (first + (last - first) * k / _INTERVALS for k in range(_INTERVALS + 1)):
        a = certificate.centre(value)[..., None]
        low, high = Solution([a if upward else -a], radius).maximum()
        # Beyond a window, ū is 0.
        high = max(high, radius) if problem.unbounded else high
        rows.append((problem.at(value), (offset + low, offset + high)))
    return rows


def _abscissa(problems: Sequence[Problem]) -> str | None:
    """Choose the parameter for the horizontal axis: one that varies, or else c. Every problem must have it."""
    shared = [name for name in problems[0].parameters if all(name in x.parameters for x in problems)]
    varying = [name for name in shared if len({v for x in problems for v in x.parameters[name]}) > 1]
    return next(iter(varying), "c" if "c" in shared else None)


def _fixed_values(problem: Problem, name: str | None) -> str:
    """Describe all of a problem that does not vary along the horizontal axis, which shows the parameter `name`."""
    others = [f"{key} = {range_text(x)}" for key, x in problem.parameters.items() if key != name]
    domain = problem.domain if name else f"q = ({', '.join(['q₁', *map(str, problem.q[1:])])})"
    return ", ".join([*others, domain])


def _shade(axes: Axes, claims: Stability, name: str) -> None:
    """Colour each span of a branch that has a verdict."""
    for low, high, verdict in claims.spans:
        if verdict in VERDICTS:
            label = f"{verdict} for every {name} in {interval_text((low, high))}"
            colour = VERDICTS[verdict]["color"]
            axes.axvspan(float(low), float(high), color=colour, alpha=0.12, linewidth=0, label=label)


class _Group(NamedTuple):
    """What the points of one line of the diagram share. Each branch has a line of its own."""

    equation: str
    kind_of_wave: str
    fixed_values: str
    branch: Certificate | None


def _label(group: _Group, groups: Collection[_Group]) -> str:
    """Name a line by its fixed values, and by its equation and its kind of wave where those differ."""
    words = [group.equation] if len({x.equation for x in groups}) > 1 else []
    if len({x.kind_of_wave for x in groups}) > 1:
        words.append(group.kind_of_wave)
    return wrapped(", ".join([*words, group.fixed_values, *(["branch"] if group.branch else [])]), 40)


def _draw_lines(axes: Axes, lines: Mapping[_Group, Sequence[tuple[float, float, float]]]) -> None:
    """Draw each group's points (x, least depth, greatest depth), on a logarithmic axis if they differ much."""
    for (group, points), marker in zip(lines.items(), cycle(_MARKERS)):
        x, least, most = np.array(sorted(points)).T
        style = marker + ("-" if group.branch else ":")
        axes.errorbar(x, (least + most) / 2, (most - least) / 2, fmt=style, ms=4, label=_label(group, lines))
    depths = [least for points in lines.values() for _, least, _ in points]
    if 0 < 20 * min(depths) < max(depths):
        axes.set_yscale("log")


def draw_depths(axes: Axes, certificates: Sequence[Certificate]) -> None:
    """Draw one line for each domain and kind of wave, against a parameter or else q₁, and mark the verdicts.

    Waves that point upward show their height.
    """
    name = _abscissa([each.problem for each in certificates])
    upward = point_upward(certificates)
    lines: dict[_Group, list[tuple[float, float, float]]] = defaultdict(list)
    marks: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for each in certificates:
        branch, claims = each if each.problem.is_branch else None, each.stability
        kind = each.provenance.get("wave", "wave")
        group = _Group(each.problem.equation, kind, _fixed_values(each.problem, name), branch)
        for problem, (low, high) in _depths(each, upward):
            x = float(problem.parameters[name][0] if name else problem.q[0])
            lines[group].append((x, float(low), float(high)))
            if claims and not branch:
                marks[claims.verdict or ""].append((x, float(low + high) / 2))
        if claims and name == each.problem.parameter:
            _shade(axes, claims, name)
    _draw_lines(axes, lines)
    for verdict, look in VERDICTS.items():
        if marks[verdict]:
            axes.plot(*zip(*marks[verdict]), label=verdict, **look)
    top, bottom = ("sup", "inf") if any(x.problem.unbounded for x in certificates) else ("max", "min")
    word, extreme = ("height", top) if upward else ("depth", f"−{bottom}")
    axes.set(
        xlabel=name or "q₁",
        ylabel=f"{word}, {extreme} {certificates[0].problem.unknowns[0]}",
        title=f"Proven {word}",
    )
    axes.grid(alpha=0.3)
    for text in axes.legend(fontsize="small", ncols=1 + len(lines) // 16).get_texts():
        text.set(**LITERAL)
