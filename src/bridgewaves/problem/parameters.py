"""The parameters of an equation: each has a value, a range, or a guess at a value that is to be solved for."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from bridgewaves.problem.exact import rational
from bridgewaves.problem.names import are_distinct, can_name, spelled
from bridgewaves.runtime.errors import InputError

MAX_VALUE, MAX_SPEED = 10**9, 1000
Values = tuple[Fraction, ...]
"""One value, or the two ends of a range."""


def texts(numbers: Any) -> list[str]:
    """Return one number or several, each as the text that it prints as."""
    several = np.iterable(numbers) and not isinstance(numbers, str | dict | set)
    return [str(x) for x in numbers] if several else [str(numbers)]


def read_values(name: str, given: Any) -> Values:
    """Read one number or several exactly. A refusal says whose value it is."""
    try:
        return tuple(map(rational, texts(given)))
    except InputError as error:
        raise InputError(f"the value of {name}: {error}") from None


def check_values(name: str, values: Values) -> None:
    """Refuse a name that a reader could take for something else, and a value that is out of bounds."""
    if name == "c":
        if not all(0 < c <= MAX_SPEED for c in values):
            raise InputError(f"c must be positive and at most {MAX_SPEED}")
    elif not can_name(name):
        raise InputError(
            f"{name!r} cannot name a parameter: take a short word with no other meaning, such as mu or nu1"
        )
    elif not values or not all(abs(value) <= MAX_VALUE for value in values):
        raise InputError(f"{name} needs a value between -1e9 and 1e9")


def direction_name(name: str) -> str:
    """Return the name of the direction ψ that a parameter of `solve_for` has at a fold. No user can type it."""
    return f"d[{name}]"


@dataclass(frozen=True)
class Parameters(Mapping[str, Values]):
    """A map from each name to its value or its range, with c first and the others in alphabetical order.

    For a name in `solve_for`, and for `fold`, the value is only a guess p̄.
    """

    entries: tuple[tuple[str, Values], ...] = ()
    solve_for: tuple[str, ...] = ()
    fold: str | None = None
    directions: Values = ()
    """At a fold, a guess ψ̄ for each name in `solve_for`: how fast it changes along the curve. Otherwise empty."""
    preferred: str = field(default="c", compare=False)
    """The name that varies if none has a range. It changes no theorem."""

    @classmethod
    def of(cls, entries: list[tuple[str, Values]]) -> "Parameters":
        """Put pairs of a name and its values in order. A c without values is left out."""
        kept = (entry for entry in entries if entry != ("c", ()))
        return cls(tuple(sorted(kept, key=lambda entry: (entry[0] != "c", entry))))

    def __post_init__(self) -> None:
        for name, values in self.entries:
            check_values(name, values)
        if not are_distinct(list(self)):
            raise InputError("a parameter is set twice")
        if len(self.ranges) > 1:
            raise InputError(f"only one parameter may have a range, not {' and '.join(self.ranges)}")
        for name in self.ranges:
            if len(self[name]) != 2 or not self[name][0] < self[name][1]:
                raise InputError(f"a range of {name} is two numbers, the smaller first")
        if self.varying not in ("c", *self):
            raise InputError(f"the equation has no parameter {self.varying}")
        self._check_unknown()

    def _check_unknown(self) -> None:
        """Refuse `solve_for`, `fold` and `directions` unless they fit the parameters and each other."""
        for name in self.solved:
            if name not in self:
                raise InputError(
                    f"{name} is to be solved for, so it must be a parameter of the equation with a value to start from"
                )
        if len(set(self.solve_for)) < len(self.solve_for):
            raise InputError("solve_for has a name twice")
        if self.fold in self.solve_for:
            raise InputError(f"a fold in {self.fold} solves for it already: leave it out of solve_for")
        if self.solved and self.ranges:
            raise InputError(
                f"a range cannot be proved with solve_for or fold: give {self.ranges[0]} one value"
            )
        if len(self.directions) != (len(self.solve_for) if self.fold else 0):
            raise InputError(
                "a fold has one direction for each name in solve_for, and no other problem has any"
            )

    def __getitem__(self, name: str) -> Values:
        return dict(self.entries)[name]

    def __iter__(self) -> Iterator[str]:
        return (name for name, _ in self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    @property
    def ranges(self) -> list[str]:
        """The names that have a range: at most one."""
        return [name for name, values in self.entries if len(values) > 1]

    @property
    def varying(self) -> str:
        """The name with the range, or else the preferred one."""
        return next(iter(self.ranges), self.preferred)

    @property
    def solved(self) -> tuple[str, ...]:
        """The names whose values the theorem encloses: `solve_for`, and then `fold`."""
        return (*self.solve_for, self.fold) if self.fold else self.solve_for

    @property
    def guesses(self) -> dict[str, Fraction]:
        """The value p̄ of each unknown number, in their order: `solve_for`, its directions, and `fold`."""
        own = [(name, self[name][0]) for name in self.solved]
        directions = zip(map(direction_name, self.solve_for), self.directions)
        return dict([*own[: len(self.solve_for)], *directions, *own[len(self.solve_for) :]])

    @property
    def symbolic(self) -> set[str]:
        """The names that stay symbols when the equation is read. Each other one stands for its value."""
        return {"c", *self.ranges, *self.solved}

    def point(self, end: int = 0) -> dict[str, Fraction]:
        """Return one value for each name, directions included. A range gives its lower end for 0, its upper for −1."""
        return {name: values[end] for name, values in self.entries} | self.guesses

    def changed(self, values: Mapping[str, Values]) -> "Parameters":
        """Give some parameters or directions other values. The name that varied still does."""
        directions = dict(zip(map(direction_name, self.solve_for), self.directions))
        own = {name: x for name, x in values.items() if name not in directions}
        return replace(
            self,
            entries=Parameters.of(list((dict(self.entries) | own).items())).entries,
            directions=tuple(values.get(name, (x,))[0] for name, x in directions.items()),
            preferred=self.varying,
        )

    def solving(self, solve_for: tuple[str, ...], fold: str | None) -> "Parameters":
        """Make these parameters the unknown ones, and no other. Every direction starts at 0."""
        directions = (Fraction(0),) * len(solve_for) if fold else ()
        return replace(self, solve_for=solve_for, fold=fold, directions=directions)


def read_parameters(c: Any, settings: Any) -> Parameters:
    """Read the arguments `c` and `set` of a problem. Either may be None, and c may stand in either."""
    if not isinstance(settings, Mapping | None):
        raise InputError("set maps the names of parameters to their values, as in {'mu': 0.28}")
    others = dict(settings or {})
    if c is not None and "c" in others:
        raise InputError("c is given twice: leave it out of set")
    c = others.pop("c", c)
    speeds = () if c is None else tuple(map(rational, texts(c)))
    return Parameters.of(
        [("c", speeds), *((spelled(str(name)), read_values(name, x)) for name, x in others.items())]
    )
