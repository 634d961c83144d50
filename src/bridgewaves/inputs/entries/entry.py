"""An entry: the problem, the kind of wave, and any parameters of the proof that the user fixes."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.validation import Model, Name, validated
from bridgewaves.inputs.arrays.start import names_a_file
from bridgewaves.inputs.entries import keys
from bridgewaves.inputs.entries.checks import check_entry
from bridgewaves.inputs.entries.far_values import with_far_value
from bridgewaves.inputs.entries.formula import Formula
from bridgewaves.inputs.entries.inheritance import inherited, inherited_flow, is_certificate, is_torus
from bridgewaves.inputs.entries.keys import DEFAULT_NU, GRID, GUESSES, ROUTES, Fixed, Mode
from bridgewaves.problem.exact import Frequency
from bridgewaves.problem.names import spelled
from bridgewaves.problem.problem import BRIDGE, Problem
from bridgewaves.problem.system import read_system
from bridgewaves.runtime.errors import InputError

_OF_THE_EQUATION = ("set", "background", "solve_for", "fold")
"""The keys that lose their meaning when the equation is replaced."""


def _with_file_as_source(fields: dict[str, Any]) -> dict[str, Any]:
    """Return the fields with a guess that names a file moved to `source`, like any other file to start from."""
    guess = fields.get("guess")
    if not (isinstance(guess, Certificate) or names_a_file(guess)):
        return fields
    if fields.get("from") or fields.get("source"):
        raise InputError("give one file to start from: guess or from, not both")
    rest = {key: value for key, value in fields.items() if key not in ("guess", "from", "source")}
    return rest | {"source": guess} | ({} if is_certificate(guess) else {"guess": GRID})


class Entry(Model):
    """One theorem to prove. docs/using/entries.md describes the keys."""

    model_config = ConfigDict(validate_by_name=True)

    name: Name = "wave"
    group: Name = "default"
    survey: Name | None = None
    picture: Literal["solitary"] | None = None
    equation: keys.Equation = BRIDGE
    unknowns: keys.Names | None = None
    c: keys.Text | None = None
    c_range: tuple[keys.Text, keys.Text] | None = None
    set: dict[str, keys.Texts] = {}
    q: keys.Texts | None = None
    L: keys.Texts | None = None
    symmetry: keys.Texts | None = None
    background: keys.Texts | None = None
    solve_for: keys.Names | None = None
    fold: str | None = None
    family: str | None = None
    peaks: keys.Exacts | None = None
    modes: keys.Modes | None = None
    source: keys.Source = Field(None, alias="from")
    variable: str | None = None
    as_is: bool = False
    guess: keys.Guess = "envelope"
    seed: Annotated[int, Field(ge=0)] = 0
    method: Literal["aliasing", "series", "spectral"] = "aliasing"
    stability: bool = False
    flow: Annotated[str, AfterValidator(str.lower)] | None = None
    radius: keys.Exact | None = None
    max_memory: keys.Memory | None = None
    nu: keys.Exacts | None = None
    truncation: Fixed = Fixed()

    @classmethod
    def of(cls, fields: dict[str, Any]) -> "Entry":
        """Return the entry with these keys, and with those that its certificate lends. Or name what is wrong."""
        names = [field.alias or key for key, field in cls.model_fields.items()]
        names += [f"truncation.{key}" for key in Fixed.model_fields]
        names += [f"modes.{key}" for key in Mode.model_fields]
        entry = validated(cls, inherited(_with_file_as_source(fields)), names)
        if entry.stability and not entry.flow and (flow := inherited_flow(entry.source, entry.problem)):
            return entry.model_copy(update={"flow": flow})
        return entry

    def changed(self, fields: dict[str, Any], truncation: dict[str, Any]) -> "Entry":
        """Return the entry with some keys overridden, as when flags of `prove` amend an entry of a file.

        A new speed, domain or kind of wave replaces the old one, under whichever key that was given.
        """
        kept = {key: value for key, value in self if key in self.model_fields_set}
        fields = _with_file_as_source(fields)
        if fields.keys() & {"modes", "source"} and self.guess not in ROUTES:
            del kept["guess"]
        if fields.get("guess", GRID) not in GUESSES:
            kept |= {"modes": None, "source": None}
        if "equation" in fields:
            kept = {key: value for key, value in kept.items() if key not in _OF_THE_EQUATION}
        elif isinstance(settings := fields.get("set"), Mapping):
            fields = fields | {"set": {spelled(key): x for key, x in (*self.set.items(), *settings.items())}}
        if is_torus(fields):
            kept.pop("background", None)
        for rivals in (("c", "c_range"), ("q", "L"), ("family", "peaks", "modes"), ("modes", "source")):
            if fields.keys() & rivals:
                kept = {key: value for key, value in kept.items() if key not in rivals}
        return Entry.of(kept | fields | {"truncation": self.truncation.given | truncation})

    @cached_property
    def problem(self) -> Problem:
        """The problem that the keys state. A background that is needed and not given comes from the guess."""
        problem = Problem.of(
            c=self.c_range or self.c,
            q=self.q,
            L=self.L,
            equation=" ".join(self.equation.split()),
            set=self.set,
            symmetry=self.symmetry and " ".join(self.symmetry),
            unknowns=self.unknowns,
            background=self.background,
        )
        if problem.unbounded and not self.is_built_in_guess:
            guess = Formula.of(self.guess, problem) if isinstance(self.guess, str) else self.guess
            problem = with_far_value(problem, guess, is_stated=self.background is not None)
        solve_for, fold = self.solve_for or (), self.fold and spelled(self.fold)
        if solve_for and self.symmetry is None:
            # A term s u' with s = 0 has an odd derivative only once s is unknown.
            parameters = problem.parameters.solving(solve_for, fold)
            system = read_system(problem.equation, problem.unknowns, problem.dimension, parameters).system
            problem = replace(problem, symmetry=system.default_symmetry(problem.dimension))
        return problem.solving(solve_for, fold) if solve_for or fold else problem

    @property
    def is_built_in_guess(self) -> bool:
        """Whether `guess` is one of our words, and no formula, function or array."""
        return isinstance(self.guess, str) and self.guess in GUESSES

    @property
    def is_spectral(self) -> bool:
        """Whether the method is `spectral`. The others take only an even wave of a self-adjoint problem on a torus."""
        problem = self.problem
        allows_others = problem.is_self_adjoint and problem.is_even and not problem.unbounded
        return self.method == "spectral" or self.stability or not allows_others

    @property
    def window(self) -> tuple[Frequency, ...] | None:
        """The half widths on which ū lives, unless they are left to the program."""
        if self.truncation.window:
            return tuple(Frequency.parse(x, "the window") for x in self.truncation.window)
        return None if self.problem.unbounded else self.problem.window

    @property
    def weight(self) -> tuple[Fraction, ...]:
        """The weight ν of the ℓ¹ norm, for each axis."""
        return self.nu or (DEFAULT_NU,) * self.problem.dimension

    @property
    def kind(self) -> str:
        """Where the wave comes from, in a few words.

        Messages quote it. A certificate records it too, so that the audit can notice that the start has changed.
        """
        if self.peaks:
            return f"peaks at {', '.join(f'{float(x):g}' for x in self.peaks)}"
        if self.modes:
            return "modes " + ", ".join(f"{list(mode.n)}: {float(mode.amplitude):g}" for mode in self.modes)
        if not self.family and self.guess not in ROUTES:
            return f"guess {self.guess if isinstance(self.guess, str) else 'from Python'}"
        return self.family or "given coefficients"

    @model_validator(mode="before")
    @classmethod
    def _flow_implies_stability(cls, fields: Any) -> Any:
        """Turn `stability` on if a flow is named, since a flow serves nothing else."""
        return fields | {"stability": True} if isinstance(fields, dict) and fields.get("flow") else fields

    @model_validator(mode="after")
    def _check(self) -> "Entry":
        """Refuse keys that are each valid but do not go together, before any work is done."""
        if self.c and self.c_range:
            raise InputError("give c or a range of c, not both")
        check_entry(self)
        return self
