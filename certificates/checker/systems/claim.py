"""What a certificate says of a system, of unknown parameters or of a fold: format 4 of docs/checking/certificate.md."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from flint import arb

from ..common.algebra import PARAMETER, Terms, multiplied, negated, single, substituted, variable
from ..common.background import Background, without_derivatives
from ..common.exact import ball, euclidean
from ..common.outcomes import NOT_COVERED, Inconsistent, Unusable, require
from ..common.parser import Parser, spelled
from ..common.reading import background_box, doubles, is_torus, names_of, range_of, rational, sized, values_of
from ..solitary.claim import LETTERS, Domain, domain_of, series_of
from ..solitary.norms import inner
from ..solitary.series import Series
from .system import System, with_kernel

MAX_SCALE = 64


class Enclosure(NamedTuple):
    """That the parameter with this number lies between two values, which are divided by its scale."""

    name: str
    number: int
    low: arb
    high: arb
    stored: tuple[Fraction, Fraction]


class Condition(NamedTuple):
    """⟨e, w⟩ = value, with one series on the stored window for each unknown."""

    e: list[Series]
    value: arb


@dataclass(frozen=True, kw_only=True)
class Pattern(Domain):
    """A wave of a system. The series and the parameters are divided by their scales."""

    system: System
    series: list[Series]
    parameters: list[arb]
    scales: list[Fraction]  # of the series
    solved: list[Enclosure]
    is_fold: bool

    @property
    def unknowns(self) -> list[Series]:
        return self.series

    @property
    def shown(self) -> list[Series]:
        return self.series[: len(self.series) // 2] if self.is_fold else self.series

    @property
    def claimed_distance(self) -> arb:
        if len(self.solved) < len(self.parameters):  # nothing is claimed of ψ
            return arb("inf")
        ends = ((x.low.union(x.high) - self.parameters[x.number]).abs_upper() for x in self.solved)
        return self.radius.max(euclidean(ends))

    def conditions(self) -> list[Condition]:
        """The phase conditions; and for a fold their derivatives, and the normalization of φ."""
        m, zero = len(self.shown), self.series[0] * 0
        tangents = [[f.derivative(i, self.q[i]) for f in self.shown] for i in self.free]
        if not self.is_fold:
            return [Condition(e, arb(0)) for e in tangents]
        ratios, kernel = [ball(self.scales[m + j] / self.scales[j]) for j in range(m)], self.series[m:]
        return [
            *(Condition([*e, *[zero] * m], arb(0)) for e in tangents),
            *(Condition([*[zero] * m, *(f * x for f, x in zip(e, ratios))], arb(0)) for e in tangents),
            Condition([*[zero] * m, *kernel], sum(inner(self, f, f) for f in kernel)),
        ]


def scales_of(scaling: Any, key: str, count: int) -> list[Fraction]:
    scales = [rational(x) for x in sized(scaling.get(key, ["1"] * count), count, f"scaling.{key}")]
    powers = {Fraction(2) ** n for n in range(-MAX_SCALE, MAX_SCALE + 1)}
    require(powers.issuperset(scales), "a scale is not a power of two", Unusable)
    return scales


def oriented(
    equations: Sequence[Terms], dimension: int, parameters: Sequence[Fraction], size: int
) -> list[Terms]:
    """Each with the sign that makes its leading symbol positive along x₁. An odd order counts as the even one below."""
    point = [arb(0)] * (size - len(equations)) + [ball(x) for x in parameters]
    entries = (
        System(list(equations), dimension, [], [arb(0)] * len(equations), None).derivatives(point).entries
    )
    found = []
    for j, terms in enumerate(equations):
        own = {
            x.orders[0]: x.coefficient
            for x in entries
            if x.row == x.column == j and x.orders[0] == sum(x.orders)
        }
        require(bool(own), f"equation {j + 1} lacks a derivative of its own unknown", Inconsistent)
        found.append(negated(terms) if own[max(own)] * (-1) ** (max(own) // 2) < 0 else terms)
    return found


class Reading:
    """The problem in the user's units."""

    def __init__(self, problem: Any) -> None:
        self.dimension, self.names, values = len(problem["q"]), names_of(problem), values_of(problem)
        fixed = {name: x for name, x in values.items() if isinstance(x, Fraction)}
        require(len(fixed) == len(values), NOT_COVERED + "a system cannot have a range", Unusable)
        self.speeds, self.fold = (
            [spelled(x) for x in problem.get("solve_for", [])],
            [spelled(problem["fold"])] if "fold" in problem else [],
        )
        sized(self.speeds, len(set(self.speeds) - set(self.fold)), "solve_for")
        directions = sized(problem.get("directions", []), len(self.speeds) * len(self.fold), "directions")
        self.size = len(self.names) * (1 + len(self.fold))
        self.parameters = [*map(fixed.__getitem__, self.speeds), *map(rational, directions)]
        self.parameters += map(fixed.__getitem__, self.fold)
        self.numbers = {name: i for i, name in enumerate(self.speeds)} | dict.fromkeys(
            self.fold, len(self.parameters) - 1
        )

        meanings = {name: single(x) for name, x in fixed.items()}
        meanings |= {name: variable(self.size + i, PARAMETER) for name, i in self.numbers.items()}
        parser = Parser(problem["equation"], self.dimension, meanings, self.names)
        self.equations = oriented(parser.equations(), self.dimension, self.parameters, self.size)
        self.calls = parser.calls

        self.N = [without_derivatives(terms) for terms in self.equations]
        stored = [*map(variable, range(self.size)), *map(single, self.parameters)]
        self.background = Background.zero(len(self.names))
        box = background_box(problem)
        if not is_torus(problem):
            self.background = Background.within(box, [substituted(x, stored) for x in self.N], self.N)

    def symmetry(self, problem: Any) -> str:
        """The equations must keep the class, and there must be one unknown parameter for each free axis."""
        words = sized(problem.get("symmetry", ["even"] * self.dimension), self.dimension, "symmetry")
        symmetry = "".join(LETTERS[word] for word in words)
        odd = {i for terms in self.equations for key in terms for i, n in enumerate(key.orders) if n % 2}
        require(
            all(symmetry[i] == "n" for i in odd),
            "an axis with an odd derivative has no symmetry",
            Inconsistent,
        )
        is_kept = "o" not in symmetry or self.background.is_odd(self.N)
        require(is_kept, "a wave can be odd only if G is odd", Inconsistent)
        fits = symmetry.count("n") == len(self.speeds)
        require(fits, "each axis without symmetry needs one parameter in solve_for", Inconsistent)
        return symmetry

    def scaled(self, scales: Sequence[Fraction], steps: Sequence[Fraction], scaling: Any) -> System:
        """With these scales of the unknowns and of the parameters."""
        factors = scales_of(scaling, "equations", self.size)
        values = [multiplied(single(s), variable(j)) for j, s in enumerate(scales)]
        values += [multiplied(single(t), variable(j, PARAMETER)) for j, t in enumerate(steps, self.size)]
        equations = with_kernel(self.equations, len(self.speeds)) if self.fold else self.equations
        levels = [*self.background.values, *[arb(0)] * (self.size - len(self.names))]
        shift = None
        if "shift" in scaling:
            rows = (
                sized(row, self.size, "the shift") for row in sized(scaling["shift"], self.size, "the shift")
            )
            shift = [
                [factor * rational(a) * s for a, s in zip(row, scales)] for factor, row in zip(factors, rows)
            ]
        return System(
            [
                multiplied(single(factor), substituted(terms, values))
                for factor, terms in zip(factors, equations)
            ],
            self.dimension,
            [
                x._replace(argument=tuple(sorted(substituted(dict(x.argument), values).items())))
                for x in self.calls
            ],
            [level / ball(s) for level, s in zip(levels, scales)],
            shift,
        )


def pattern_of(data: Any, read: Reading) -> Pattern:
    problem, scaling = data["problem"], data.get("scaling", {})
    require(data["method"] == "spectral", NOT_COVERED + "a system needs the spectral method", Unusable)
    require("stability" not in data, NOT_COVERED + "it claims the stability of a system", Unusable)
    domain, symmetry = domain_of(problem, data["truncation"], data["radius"]), read.symmetry(problem)
    require(not (domain["rates"] and "shift" in scaling), "only a torus can have a shift", Inconsistent)
    scales, steps = (
        scales_of(scaling, "unknowns", read.size),
        scales_of(scaling, "parameters", len(read.parameters)),
    )
    require(max(scales[: len(read.names)]) == 1, "the largest scale of an unknown is not 1", Inconsistent)

    values = doubles(data["coefficients"])[..., None]
    values = values if read.size > 1 else values[None]
    require(
        values.ndim == read.dimension + 2 and len(values) == read.size, "the dimensions disagree", Unusable
    )
    stored = {spelled(name): range_of(x) for name, x in data.get("solved", {}).items()}
    require(set(stored) == set(read.numbers), "`solved` must name the unknown parameters", Unusable)
    return Pattern(
        **domain,
        system=read.scaled(scales, steps, scaling),
        series=[series_of(x, symmetry) * ball(1 / s) for x, s in zip(values, scales)],
        parameters=[ball(x / t) for x, t in zip(read.parameters, steps)],
        scales=scales,
        solved=[
            Enclosure(
                name, i, ball(stored[name][0] / steps[i]), ball(stored[name][1] / steps[i]), stored[name]
            )
            for name, i in read.numbers.items()
        ],
        is_fold=bool(read.fold),
    )
