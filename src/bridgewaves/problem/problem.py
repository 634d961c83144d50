"""A problem: an equation L u + G(u) = 0, a domain, a symmetry, and the values of its parameters."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from math import prod

from bridgewaves.balls.basis import EVEN, NONE, ODD, Parity
from bridgewaves.problem.exact import Frequency, range_text, rational, to_text, tuple_text
from bridgewaves.problem.expansion import ONE, Monomial, Sum, U, factor
from bridgewaves.problem.expression import parse, read
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.parameters import Named, check_named, read_values, spelled, texts
from bridgewaves.problem.symbol import Exponents, Symbol
from bridgewaves.problem.symmetry import WORDS, read_symmetry, symmetry_words
from bridgewaves.problem.tree import Function
from bridgewaves.runtime.errors import InputError

BRIDGE = "suspension-bridge"
_BRIDGE_EQUATION = "Laplacian^2 u + c^2 D1^2 u + exp(u) - 1"
Number = str | int | float | Fraction


@lru_cache(maxsize=256)
def _split(
    terms: tuple[tuple[Monomial, Fraction], ...], point: tuple[tuple[str, Fraction], ...], dimension: int
) -> tuple[tuple[tuple[Exponents, Fraction], ...], Nonlinearity, int]:
    """Return λ's terms and G at a point of the parameters, and the sign by which they differ from `terms`."""
    values = dict(point)
    numeric = [(m, k * prod(values[name] for name in m.parameters)) for m, k in terms]
    linear: dict[Exponents, Fraction] = defaultdict(Fraction)
    for m, k in numeric:
        if any(m.derivatives):
            e = tuple(order // 2 for order in m.derivatives[:dimension])
            linear[e] += k * (-1) ** sum(e)
    rest = Nonlinearity.of((m.atom, k) for m, k in numeric if not any(m.derivatives))
    slope = linear[(0,) * dimension] = rest.derivative.at_zero
    _, leading = max(((e, k) for e, k in linear.items() if k and not any(e[1:])), default=(0, 0))
    sign = -1 if leading < 0 else 1
    return (
        tuple(sorted((e, sign * k) for e, k in linear.items() if k)),
        Nonlinearity.of((f, sign * k) for f, k in (*rest.terms, (U.atom, -slope))),
        sign,
    )


@dataclass(frozen=True)
class Problem:
    """The zero-finding problem λ_n a_n + G(a)_n = 0.

    `speeds` holds no value of c, one, or the two ends of a range, and `named` holds the other parameters. At most
    one parameter has a range. `parameter` names the one that `at` moves: that with the range, or else the one
    that had it, or else c. `symbols` holds λ at each of its `values` (one λ if there are none), and over a
    range λ is affine in parameter^`power`. The linearization at 0 is part of λ, so G′(0) = 0. The sign of the
    equation is chosen so that λ tends to +∞, and a multiple of the bridge equation is divided by `divisor`.
    `terms` is the expanded equation with that sign and factor.
    `symmetry` is the class of functions in which a solution is sought: even in each variable, unless it is given.
    """

    equation: str
    """The text of the equation."""
    speeds: tuple[Fraction, ...]
    """No value of c, one, or the two ends of a range."""
    q: tuple[Frequency, ...]
    """The frequency π/L of each axis; 0 for an unbounded one."""
    named: Named = ()
    parameter: str = field(default="c", repr=False, compare=False)
    symmetry: Parity = ()
    tree: Function = field(init=False, repr=False, compare=False)
    terms: Sum = field(init=False, repr=False, compare=False)
    is_bridge: bool = field(init=False, repr=False, compare=False)
    divisor: Fraction = field(init=False, repr=False, compare=False)
    power: int = field(init=False, repr=False, compare=False)
    symbols: tuple[Symbol, ...] = field(init=False, repr=False, compare=False)
    nonlinearity: Nonlinearity = field(init=False, repr=False, compare=False)

    @classmethod
    def of(
        cls,
        *,
        c: Number | Sequence[Number] | None = None,
        q: Sequence[Number] | None = None,
        L: Sequence[Number] | None = None,
        equation: str = BRIDGE,
        set: Mapping[str, Number | Sequence[Number]] | None = None,
        symmetry: str | Sequence[str] | None = None,
    ) -> "Problem":
        """State a problem by q or by L = π/q. `set` gives the equation's other parameters their values.

        A float means the decimal that it prints as. A pair, for c or for one parameter, is a range.
        `symmetry` has one of the words even, odd and none for each axis.
        """
        if (q is None) == (L is None):
            raise InputError("give the domain either as q or as L = pi/q")
        if not isinstance(equation, str):
            raise InputError("an equation is given as text")
        if not isinstance(set, Mapping | None):
            raise InputError("set maps the names of parameters to their values, as in {'mu': 0.28}")
        settings = dict(set or {})
        if c is not None and "c" in settings:
            raise InputError("c is given twice: leave it out of set")
        c = settings.pop("c", c)
        what, sizes = ("q", q) if L is None else ("L", L)
        frequencies = tuple(Frequency.of_axis(x, what) for x in texts(sizes))
        named = sorted((spelled(str(name)), read_values(name, x)) for name, x in settings.items())
        speeds = () if c is None else tuple(map(rational, texts(c)))
        parity = read_symmetry(symmetry, len(frequencies))
        return cls(equation, speeds, frequencies, tuple(named), symmetry=parity)

    def __post_init__(self) -> None:
        if not 1 <= self.dimension <= 3:
            raise InputError(f"a domain has 1, 2 or 3 dimensions, not {self.dimension}")
        check_named(self.named)
        ranges = [name for name, values in self.parameters.items() if len(values) > 1]
        if len(ranges) > 1:
            raise InputError(f"only one parameter may have a range, not {' and '.join(ranges)}")
        self._keep(parameter=ranges[0] if ranges else self.parameter)
        self._keep(tree=self._read(ranges))
        self._check_values()
        bridge = parse(_BRIDGE_EQUATION, self.dimension)
        multiple = factor(self.tree.terms, bridge) if self.parameter == "c" else None
        self._keep(is_bridge=multiple is not None, divisor=abs(multiple or Fraction(1)))
        if self.is_bridge and (taken := sorted({"theta", "H"} & set(self.parameters))):
            raise InputError(
                f"{taken[0]} has a meaning of its own for the bridge: give the parameter another name"
            )
        self._keep(power=self._power() if ranges else 1)
        fixed = {name: values[0] for name, values in self.parameters.items()}
        points = [fixed | {self.parameter: value} for value in self.values] or [fixed]
        terms = bridge if self.is_bridge else self.tree.terms
        splits = [_split(tuple(terms.items()), tuple(point.items()), self.dimension) for point in points]
        linear, nonlinearities, signs = zip(*splits)
        self._keep(symbols=tuple(Symbol(each, self.q) for each in linear), nonlinearity=nonlinearities[0])
        self._keep(terms={m: signs[0] * k for m, k in terms.items()})
        if nonlinearities[0] != nonlinearities[-1]:
            raise InputError(
                f"the leading term of the equation changes sign within the range of {self.parameter}"
            )
        if all(atom == ONE.atom for atom, _ in self.nonlinearity.terms):
            raise InputError("the equation is linear: it has no isolated wave")
        self._keep(symmetry=self.symmetry or (EVEN,) * self.dimension)
        self._check_symmetry()

    def _keep(self, **fields: object) -> None:
        for name, value in fields.items():
            object.__setattr__(self, name, value)

    def _read(self, symbolic: Collection[str]) -> Function:
        """Parse the equation. Every parameter is a number, except c and these."""
        values = tuple((name, None if name in symbolic else values[0]) for name, values in self.named)
        return read(_BRIDGE_EQUATION if self.equation == BRIDGE else self.equation, self.dimension, values)

    def _check_values(self) -> None:
        written = self.tree.parameters()
        for name in self.parameters:
            if name not in written:
                mend = f"leave {name} out"
                if name == "c" and self.named:
                    other = self.named[0][0]
                    mend += f". If {other} is meant, set it: {other}=VALUE, or {other}=FROM:TO for a range"
                raise InputError(f"the equation has no {name}: {mend}")
        if not self.speeds and any("c" in m.parameters for m in self.tree.terms):
            raise InputError("the equation needs c")
        if not all(0 < c <= 1000 for c in self.speeds):
            raise InputError("c must be positive and at most 1000")
        if self.parameter not in ("c", *self.parameters):
            raise InputError(f"the equation has no parameter {self.parameter}")

    def _check_symmetry(self) -> None:
        if len(self.symmetry) != self.dimension or not set(self.symmetry) <= set(WORDS):
            raise InputError("the symmetry is even, odd or none along each axis")
        if ODD in self.symmetry and not self.nonlinearity.is_odd:
            raise InputError(
                "symmetry odd needs an equation that is odd in u, so that -u solves it whenever u does, "
                "and this one is not: use even or none"
            )
        if self.is_branch and not self.is_even:
            raise InputError(
                f"a curve of waves is proved only for even waves: give {self.parameter} one value, "
                "or take the symmetry even"
            )

    def _power(self) -> int:
        """Refuse a range unless G is constant on it, and λ affine in one power that is monotone on it."""
        name, (low, *_, high) = self.parameter, self.values
        if len(self.values) != 2 or not low < high:
            raise InputError(f"a range of {name} is two numbers, the smaller first")
        holders = [m for m in self.tree.terms if name in m.parameters]
        powers = [m.parameters.count(name) for m in holders]
        if not holders or min(powers) != max(powers) or any(m.atom != U.atom for m in holders):
            raise InputError(
                f"for a range of {name}, the equation must hold {name} in one power, and only times linear terms"
            )
        if powers[0] % 2 == 0 and low < 0 < high:
            raise InputError(f"a range of {name} cannot cross 0, since the equation holds {name}^{powers[0]}")
        return powers[0]

    @property
    def wording(self) -> str:
        """The equation as a theorem prints it: with * before any bracket that could be taken for an argument."""
        return BRIDGE if self.equation == BRIDGE else self.tree.marks[0]

    @property
    def dimension(self) -> int:
        """The number of axes: 1, 2 or 3."""
        return len(self.q)

    @property
    def unbounded(self) -> tuple[int, ...]:
        """The axes, counted from 0, that are lines and not circles."""
        return tuple(axis for axis, q in enumerate(self.q) if not q.ratio)

    @property
    def circles(self) -> tuple[int, ...]:
        return tuple(axis for axis, q in enumerate(self.q) if q.ratio)

    @property
    def window(self) -> tuple[Frequency, ...]:
        """The half periods of a torus, as `on` takes them."""
        return tuple(q.dual() for q in self.q)

    @property
    def is_even(self) -> bool:
        return set(self.symmetry) == {EVEN}

    @property
    def free(self) -> tuple[int, ...]:
        """The axes without symmetry, counted from 0. Along them a translate of a solution is in its class too."""
        return tuple(axis for axis, kind in enumerate(self.symmetry) if kind == NONE)

    @property
    def half_periods(self) -> tuple[str, ...]:
        """Each L as exact text, or inf."""
        return tuple(str(q.dual()) if q.ratio else "inf" for q in self.q)

    @property
    def parameters(self) -> dict[str, tuple[Fraction, ...]]:
        """Every parameter, c included, with its value or the two ends of its range."""
        return ({"c": self.speeds} if self.speeds else {}) | dict(self.named)

    @property
    def settings(self) -> dict[str, str | tuple[str, ...]]:
        """The parameters other than c, as `set` takes them: exact text, or a pair of texts for a range."""
        return {name: tuple(map(to_text, x)) if len(x) > 1 else to_text(x[0]) for name, x in self.named}

    @property
    def values(self) -> tuple[Fraction, ...]:
        """Those of `parameter`: none, one, or the two ends of a range. For c they are `speeds`."""
        return self.parameters.get(self.parameter, ())

    @property
    def is_branch(self) -> bool:
        return len(self.values) > 1

    @property
    def symbol(self) -> Symbol:
        """The symbol of a problem without a range."""
        (symbol,) = self.symbols
        return symbol

    def share(self, value: Fraction) -> Fraction:
        """The s for which λ at this value in the range is (1 − s) · symbols[0] + s · symbols[1]."""
        low, high = (end**self.power for end in self.values)
        return (value**self.power - low) / (high - low)

    def on(self, window: Sequence[Frequency]) -> "Problem":
        """The same equation on the torus with these half periods."""
        return replace(self, q=tuple(length.dual() for length in window))

    def at(self, *values: Fraction) -> "Problem":
        """The same equation and domain at another value or range of `parameter`."""
        if self.parameter == "c":
            return replace(self, speeds=values)
        return replace(self, named=tuple((dict(self.named) | {self.parameter: values}).items()))

    def along(self, parameter: str) -> "Problem":
        """The same problem, in which `at` moves this parameter."""
        if self.is_branch and parameter != self.parameter:
            raise InputError(f"the problem has a range of {self.parameter}, so {parameter} is fixed")
        return replace(self, parameter=parameter)

    def quoted(self, equation: str) -> str:
        """The names of parameters can spell words, so an equation that has any stands in quotation marks."""
        return f'"{equation}"' if self.named else equation

    @property
    def domain(self) -> str:
        """Name a torus by its frequencies, and any other domain by its half periods."""
        name, sizes = ("L", self.half_periods) if self.unbounded else ("q", self.q)
        return f"{name} = {tuple_text(sizes)}"

    def __str__(self) -> str:
        values = "".join(f"{name} = {range_text(x)}, " for name, x in self.parameters.items())
        equation = " ".join(self.wording.split())
        symmetry = "" if self.is_even else f", symmetry = {tuple_text(symmetry_words(self.symmetry))}"
        return f"{self.quoted(equation)}, {values}{self.domain}{symmetry}"

    def __repr__(self) -> str:
        return f"<Problem {self}>"
