"""A problem: equations, a domain, a symmetry and the values of the parameters. It hands out their normal form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from bridgewaves.balls.basis import EVEN, NONE, Parity
from bridgewaves.problem import checks
from bridgewaves.problem.analytic.expression import Expression
from bridgewaves.problem.background import (
    Background,
    background_near,
    centre_of,
    read_background,
)
from bridgewaves.problem.exact import Frequency, range_text, to_text, tuple_text
from bridgewaves.problem.expansion import Orders
from bridgewaves.problem.formats import is_elementary
from bridgewaves.problem.irrational import Real
from bridgewaves.problem.matrix_symbol import MatrixSymbol
from bridgewaves.problem.names import read_names
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.normal_form import Matrix, NormalForm, Scaling, filled, is_flat_at_zero, normal_form
from bridgewaves.problem.parameters import Parameters, Values, read_parameters, texts
from bridgewaves.problem.ranges import power_of_range
from bridgewaves.problem.symbol import Symbol, symbol_of
from bridgewaves.problem.symmetry import read_symmetry, symmetry_words
from bridgewaves.problem.system import BRIDGE as BRIDGE
from bridgewaves.problem.system import System, WrittenSystem, equation_text, read_system
from bridgewaves.problem.tree import Function
from bridgewaves.problem.zeros import Interval, Reaction
from bridgewaves.runtime.errors import InputError

Number = str | int | float | Fraction
Numbers = Number | Sequence[Number]


@dataclass(frozen=True)
class Problem:
    """Equations 𝓛₀u + N(u) = 0 for one or more unknowns, on a product of circles and lines.

    Make one with `Problem.of`. It cannot be changed, and one that is outside the class cannot be made.

    A proof sees only its *normal form* 𝓛w + G(w) = 0, where w is u less its background, in the problem's scales. The
    sign of each equation is chosen so that its symbol tends to +∞, and a multiple of the bridge equation is divided by
    that multiple. A fold has the normal form of its extended system.
    """

    equation: str
    """The text of the equation. The equations of a system have `;` between them."""
    parameters: Parameters
    q: tuple[Frequency, ...]
    """The frequency π/L of each axis; 0 for an unbounded one."""
    symmetry: Parity
    """The class of functions in which a solution is sought."""
    unknowns: tuple[str, ...] = ("u",)
    """The names of the unknowns, in the order of their equations."""
    limit: Background | None = None
    """The limit at infinity, unless it is 0. A torus has one only if `on` made it from an unbounded domain."""
    scaling: Scaling = Scaling()

    @classmethod
    def of(
        cls,
        *,
        c: Numbers | None = None,
        q: Sequence[Number] | None = None,
        L: Sequence[Number] | None = None,
        equation: str | Sequence[str] = BRIDGE,
        set: Mapping[str, Numbers] | None = None,
        symmetry: str | Sequence[str] | None = None,
        unknowns: str | Sequence[str] | None = None,
        background: Number | Sequence[Numbers] | None = None,
    ) -> "Problem":
        """State a problem.

        A number may be an int, a Fraction, text such as "pi/50", or a float, which means the decimal that it prints as.

        Parameters
        ----------
        c : number or pair of numbers, optional
            The speed, if the equation has one. A pair is a range.
        q, L : sequence of numbers
            The domain, by exactly one of the two: for each of 1 to 3 axes, its frequency q or its half period
            L = π/q. An axis with q = 0, or with an infinite L, is unbounded.
        equation : str or sequence of str, optional
            The equation, such as "Laplacian u - u + u^3". A system is a list, or one text with ";" between the
            equations. The default is the suspension bridge equation.
        set : dict, optional
            The values of the other parameters. If c has no range, one of them may have a pair.
        symmetry : str or sequence of str, optional
            "even", "odd" or "none" for each axis. The default is "none" along an axis with an odd derivative, and
            "even" along every other.
        unknowns : sequence of str, optional
            The names of up to 8 unknowns, in the order of their equations. The default is "u" alone.
        background : number or sequence of numbers, optional
            Roughly, the limit of each unknown along the unbounded axes. The default is 0 if that solves the equation,
            and else the far value of the guess that `prove` is given. A pair for each unknown is a box, which must be
            proved to hold exactly one constant solution.

        Returns
        -------
        Problem

        Raises
        ------
        InputError
            If an argument cannot be read, or the equation is outside the class. The message says what to write.

        Examples
        --------
        >>> import bridgewaves as bw
        >>> bw.Problem.of(c=1.3, L=[15, 10])
        <Problem suspension-bridge, c = 1.3, q = (pi/15, pi/10)>
        >>> bw.Problem.of(equation="u'' + u - u^2", L=["inf"], background=0.9)
        <Problem u'' + u - u^2, L = (inf), background = (1)>
        >>> bw.Problem.of(equation=["u'' - u + u v", "v'' - 4 v + u^2"], unknowns=["u", "v"], L=["inf"]).unknowns
        ('u', 'v')
        """
        if (q is None) == (L is None):
            raise InputError("give the domain either as q or as L = pi/q")
        text, parameters = equation_text(equation), read_parameters(c, set)
        what, sizes = ("q", q) if L is None else ("L", L)
        frequencies = tuple(Frequency.of_axis(x, what) for x in texts(sizes))
        checks.check_dimension(dimension := len(frequencies))
        names = ("u",) if unknowns is None else read_names(unknowns, "unknowns")
        system = read_system(text, names, dimension, parameters).system
        parity = (
            system.default_symmetry(dimension) if symmetry is None else read_symmetry(symmetry, dimension)
        )
        if background is not None and all(frequency.ratio for frequency in frequencies):
            raise InputError("a background is a limit at infinity, and a torus has none: leave it out")
        limit = (
            None if background is None else read_background(background, system.reaction(parameters), names)
        )
        return cls(text, parameters, frequencies, parity, names, limit)

    def __post_init__(self) -> None:
        checks.check_problem(self)

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle what states the problem, and nothing that follows from it."""
        return Problem, tuple(getattr(self, field.name) for field in fields(self))

    # The equations, as they are written

    @cached_property
    def written(self) -> WrittenSystem:
        return read_system(self.equation, self.unknowns, self.dimension, self.parameters)

    @property
    def system(self) -> System:
        """The user's equations, multiplied out. Only c, and a parameter that is unknown or has a range, are symbols."""
        return self.written.system

    @property
    def trees(self) -> tuple[Function, ...]:
        """The tree of each equation."""
        return tuple(reading.tree for reading in self.written.readings)

    @property
    def tree(self) -> Function:
        """The tree of a problem with one equation."""
        (tree,) = self.trees
        return tree

    @property
    def wording(self) -> str:
        """The text as a theorem prints it: with * before a bracket that reads like an argument, and plain exponents."""
        return BRIDGE if self.equation == BRIDGE else self.written.wording

    @property
    def starred(self) -> str:
        """The wording of format 3, which has the stars but leaves an exponent such as that of u^1/2 as it is."""
        return BRIDGE if self.equation == BRIDGE else self.written.starred

    @property
    def is_elementary(self) -> bool:
        """Whether the text is one that the formats 1 to 3 can hold."""
        return is_elementary(self.written)

    @property
    def is_bridge(self) -> bool:
        """Whether the equation is a multiple of the suspension bridge equation, and it is c that varies."""
        return self.written.bridge_factor is not None

    @property
    def divisor(self) -> Real:
        """The positive number by which a multiple of the bridge equation is divided; 1 for any other equation."""
        return abs(self.written.bridge_factor or Fraction(1))

    @property
    def expansion(self) -> Expression:
        """One equation, multiplied out, with the sign of its normal form."""
        (equation,) = self.system.equations
        return equation.times(self._forms[0].signs[0])

    @property
    def highest_orders(self) -> Orders:
        """The highest order of a derivative along each axis, in any term."""
        return tuple(max(orders[axis] for orders in self.system.orders) for axis in range(self.dimension))

    # The domain and the symmetry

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
        """The periodic axes, counted from 0."""
        return tuple(axis for axis, q in enumerate(self.q) if q.ratio)

    @property
    def window(self) -> tuple[Frequency, ...]:
        """The half periods of a torus, as `on` takes them."""
        return tuple(q.dual() for q in self.q)

    @property
    def half_periods(self) -> tuple[str, ...]:
        """Each L as exact text, or inf."""
        return tuple(str(q.dual()) if q.ratio else "inf" for q in self.q)

    @property
    def is_even(self) -> bool:
        return set(self.symmetry) == {EVEN}

    @property
    def free(self) -> tuple[int, ...]:
        """The axes without symmetry, counted from 0. Along them a translate of a solution is in its class too."""
        return tuple(axis for axis, kind in enumerate(self.symmetry) if kind == NONE)

    def on(self, window: Sequence[Frequency]) -> "Problem":
        """Return the same normal form on the torus with these half periods."""
        return replace(self, q=tuple(length.dual() for length in window))

    def as_even(self) -> "Problem":
        """Return the same problem for waves that are even along every axis."""
        return replace(self, symmetry=(EVEN,) * self.dimension)

    # The parameters

    @property
    def speeds(self) -> Values:
        """No value of c, one, or the two ends of a range."""
        return self.parameters.get("c", ())

    @property
    def settings(self) -> dict[str, str | tuple[str, ...]]:
        """The parameters other than c, as `set` takes them: exact text, or a pair of texts for a range."""
        others = {name: x for name, x in self.parameters.items() if name != "c"}
        return {name: tuple(map(to_text, x)) if len(x) > 1 else to_text(x[0]) for name, x in others.items()}

    @property
    def parameter(self) -> str:
        """The name that `at` moves: that with the range, or else the one that had it or that `along` chose, or c."""
        return self.parameters.varying

    @property
    def values(self) -> Values:
        """Those of `parameter`: none, one, or the two ends of a range."""
        return self.parameters.get(self.parameter, ())

    @property
    def is_branch(self) -> bool:
        return len(self.values) > 1

    @cached_property
    def power(self) -> int:
        """The power of `parameter` in which λ is affine over its range; 1 without a range."""
        if not self.is_branch:
            return 1
        return power_of_range(self.system, self.parameter, self.values, self.limit is not None)

    def share(self, value: Fraction) -> Fraction:
        """Return the s for which λ at this value in the range is (1 − s) · symbols[0] + s · symbols[1]."""
        low, high = (end**self.power for end in self.values)
        return (value**self.power - low) / (high - low)

    @property
    def solve_for(self) -> tuple[str, ...]:
        """The parameters that are unknown, other than that of a fold. Their values are only a start."""
        return self.parameters.solve_for

    @property
    def fold(self) -> str | None:
        """The parameter in which the solution is to be a fold. Its value is only a start."""
        return self.parameters.fold

    @property
    def directions(self) -> Values:
        """At a fold, the value ψ̄ for each name in `solve_for`."""
        return self.parameters.directions

    @property
    def base(self) -> "Problem":
        """The same problem without its fold. That of a fold has the default scales."""
        return self.solving(self.solve_for) if self.fold else self

    def solving(self, solve_for: Sequence[str] = (), fold: str | None = None) -> "Problem":
        """Return the problem in which these parameters, and no others, are unknown. It has the default scales."""
        return self._with(self.parameters.solving(tuple(solve_for), fold), Scaling())

    def check_conditions(self) -> None:
        """Refuse unless the parameters to solve for fit the free axes. Every proof needs this, but no search."""
        checks.check_conditions(self)

    def at(self, *values: Fraction) -> "Problem":
        """Return the problem at another value or range of `parameter`. Within a range, G stays the same."""
        parameters = self.parameters.changed({self.parameter: values})
        return self._with(parameters, self._scaling_at(parameters))

    def with_values(self, values: Mapping[str, Fraction]) -> "Problem":
        """Return the problem with other values for some parameters or directions. A background follows them."""
        return self._with(self.parameters.changed({name: (x,) for name, x in values.items()}), self.scaling)

    def along(self, parameter: str) -> "Problem":
        """Return the same problem, in which `at` moves this parameter."""
        if self.is_branch and parameter != self.parameter:
            raise InputError(f"the problem has a range of {self.parameter}, so {parameter} is fixed")
        return replace(self, parameters=replace(self.parameters, preferred=parameter))

    def _with(self, parameters: Parameters, scaling: Scaling) -> "Problem":
        """Return the problem with other parameters, and with the background that the old one leads to."""
        limit = self.limit
        if limit:
            N = read_system(self.equation, self.unknowns, self.dimension, parameters).system.reaction(
                parameters
            )
            is_same = self.reaction == N
            limit = limit if is_same else background_near(N, centre_of(limit.box), self.unknowns)
        return replace(self, parameters=parameters, limit=limit, scaling=scaling)

    def _scaling_at(self, parameters: Parameters) -> Scaling:
        """Return the scaling for other parameters: the shift of one self-adjoint equation follows its linear term.

        So the pieces of a branch, which `at` makes, share the branch's G.
        """
        if self.scaling.shift is None or not self.is_self_adjoint:
            return self.scaling
        other = read_system(self.equation, self.unknowns, self.dimension, parameters).system
        change = other.linear_factor(parameters.point()) - self.system.linear_factor(self.parameters.point())
        return self.scaling.shifted_by(self.signs[0] * change)

    # The background

    @cached_property
    def reaction(self) -> Reaction:
        """N, the terms without a derivative, as the user wrote them. A range is taken at its lower end."""
        return self.system.reaction(self.parameters)

    @property
    def background(self) -> tuple[Real, ...]:
        """The exact number u_* for each unknown: its limit at infinity, or 0 on a torus."""
        return self.limit.zero if self.limit else (Fraction(0),) * len(self.unknowns)

    @property
    def background_box(self) -> tuple[Interval, ...] | None:
        """Intervals in which the background is the only constant solution; None if it is 0."""
        return self.limit.box if self.limit else None

    @property
    def lacks_background(self) -> bool:
        """Whether an axis is unbounded, though 0 is no solution and no background is given. No proof takes that."""
        return bool(self.unbounded) and not self.is_flat_at_zero

    def with_background(self, near: Sequence[Number]) -> "Problem":
        """Return the problem with the background that is near these values, one for each unknown."""
        return replace(self, limit=read_background(near, self.reaction, self.unknowns))

    # The normal form

    @property
    def components(self) -> int:
        """The number m of unknown functions in the normal form: at a fold, twice that of the user's."""
        return len(self.unknowns) * (2 if self.fold else 1)

    @property
    def unknown_parameters(self) -> int:
        """The number k of unknown numbers in the normal form. `parameters.guesses` has their names and values."""
        return len(self.parameters.guesses)

    @property
    def is_self_adjoint(self) -> bool:
        """Whether it is one equation, with even derivatives and no unknown parameter."""
        return self.components == 1 and not self.unknown_parameters and not self.system.odd_axes

    @property
    def scales(self) -> tuple[Fraction, ...]:
        """The power of two that each component of w is multiplied by, to give u − u_*."""
        return filled(self.scaling.unknowns, self.components)

    @property
    def equation_scales(self) -> tuple[Fraction, ...]:
        """The power of two that each equation is multiplied by."""
        return filled(self.scaling.equations, self.components)

    @property
    def parameter_scales(self) -> tuple[Fraction, ...]:
        """The power of two that each π_i is multiplied by, to give p − p̄."""
        return filled(self.scaling.parameters, self.unknown_parameters)

    @property
    def shift(self) -> Matrix | None:
        """The matrix A of a torus, if one was chosen. On a range it is that at the lower end."""
        return self.scaling.shift

    @property
    def signs(self) -> tuple[int, ...]:
        """The sign that each equation is multiplied by."""
        return self._forms[0].signs

    def normalized(
        self,
        *,
        scales: Sequence[Fraction] | None = None,
        equation_scales: Sequence[Fraction] | None = None,
        parameter_scales: Sequence[Fraction] | None = None,
        shift: Sequence[Sequence[Any]] | None = None,
    ) -> "Problem":
        """Return the problem with other scales or another shift. What is not given is kept; () gives the default."""
        given = {
            "unknowns": scales,
            "equations": equation_scales,
            "parameters": parameter_scales,
            "shift": shift,
        }
        return replace(
            self, scaling=self.scaling.changed({key: x for key, x in given.items() if x is not None})
        )

    @cached_property
    def _forms(self) -> tuple[NormalForm, ...]:
        """The normal form, or those at the two ends of a range."""
        system = self.system.with_fold(self.solve_for) if self.fold else self.system
        background = self.limit and self.limit.zero + (Fraction(0),) * (self.components - len(self.unknowns))

        def at(end: int, scaling: Scaling) -> NormalForm:
            point = tuple(self.parameters.point(end).items())
            return normal_form(
                system, self.dimension, point, tuple(self.parameters.guesses), background, scaling
            )

        if not self.is_branch:
            return (at(0, self.scaling),)
        _ = self.power  # this refuses a range along which G would change
        low = at(0, self.scaling)
        first, last = (system.linear_factor(self.parameters.point(end)) for end in (0, -1))
        high = at(-1, self.scaling.shifted_by(low.signs[0] * (last - first)))
        if (low.signs, low.nonlinearities) != (high.signs, high.nonlinearities):
            raise InputError(
                f"the leading term of the equation changes sign within the range of {self.parameter}"
            )
        return low, high

    @property
    def nonlinearities(self) -> tuple[Nonlinearity, ...]:
        """The m functions G_j of the m + k variables (w, π). Each has the domain of the whole system."""
        return self._forms[0].nonlinearities

    @cached_property
    def is_flat_at_zero(self) -> bool:
        """Whether G(0; π) = 0 for all π, and DG(0; 0) = 0, hold exactly. A proof on an unbounded axis needs it."""
        return is_flat_at_zero(self.nonlinearities)

    @cached_property
    def operator(self) -> MatrixSymbol:
        """The linear part 𝓛(π) of a problem without a range."""
        (form,) = self._forms
        kernel = tuple(f"the kernel's {name}" for name in self.unknowns if self.fold)
        return MatrixSymbol(form.linear, self.unknowns + kernel, self.q)

    @property
    def nonlinearity(self) -> Nonlinearity:
        """G of a self-adjoint problem, as a function of one variable."""
        self._require_self_adjoint()
        return self.nonlinearities[0]

    @cached_property
    def symbols(self) -> tuple[Symbol, ...]:
        """λ of a self-adjoint problem: one, or those at the two ends of a range."""
        self._require_self_adjoint()
        terms = ([(alpha, f.at_zero) for (_, _, alpha), f in form.linear] for form in self._forms)
        return tuple(symbol_of(each, self.q) for each in terms)

    @property
    def symbol(self) -> Symbol:
        """λ of a self-adjoint problem without a range."""
        (symbol,) = self.symbols
        return symbol

    def _require_self_adjoint(self) -> None:
        if not self.is_self_adjoint:
            raise InputError(
                "this step is only for one equation with even derivatives and no unknown parameter"
            )

    # In words

    def quoted(self, equation: str) -> str:
        """Put an equation in quotation marks if it has names of the user's own, since those can spell words."""
        return f'"{equation}"' if self.settings or self.unknowns != ("u",) else equation

    @property
    def domain(self) -> str:
        """A torus, named by its frequencies, or any other domain, named by its half periods."""
        name, sizes = ("L", self.half_periods) if self.unbounded else ("q", self.q)
        return f"{name} = {tuple_text(sizes)}"

    def __str__(self) -> str:
        parts = [self.quoted(" ".join(self.wording.split()))]
        for name, values in self.parameters.items():
            is_start = name in self.parameters.solved
            parts.append(
                f"{name} near {float(values[0]):.10g}" if is_start else f"{name} = {range_text(values)}"
            )
        parts.append(self.domain)
        if not self.is_even:
            parts.append(f"symmetry = {tuple_text(symmetry_words(self.symmetry))}")
        if self.limit:
            parts.append(f"background = {tuple_text(f'{float(x):.10g}' for x in self.background)}")
        if self.fold:
            parts.append(f"fold in {self.fold}")
        return ", ".join(parts)

    def __repr__(self) -> str:
        return f"<Problem {self}>"
