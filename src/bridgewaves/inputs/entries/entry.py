"""An entry: the problem, the kind of wave, and any parameters of the proof that the user fixes."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from math import prod
from operator import le, lt
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from bridgewaves.balls.basis import ODD
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.limits import MAX_MEMORY, check_memory, memory_needed
from bridgewaves.certificate.validation import Model, Name, validated
from bridgewaves.inputs.arrays.start import names_a_file
from bridgewaves.inputs.entries import keys
from bridgewaves.inputs.entries.formula import Formula
from bridgewaves.inputs.entries.inheritance import inherited, inherited_flow, is_certificate
from bridgewaves.inputs.entries.keys import DEFAULT_NU, FAMILIES, GRID, GUESSES, ROUTES, Fixed, Mode
from bridgewaves.problem.exact import Frequency
from bridgewaves.problem.names import spelled
from bridgewaves.problem.problem import BRIDGE, Problem
from bridgewaves.proof.enclosures.boxes import shape_of
from bridgewaves.proof.fourier.truncation import BOXES, Truncation
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.runtime.errors import InputError

_FINDS = {"bump": "one-peak", "flip": "two-peak"}
_MAX_GUESS, _FURTHEST = 100_000, 1e6


def _filed(fields: dict[str, Any]) -> dict[str, Any]:
    """A guess in a file is the entry's source, like any other file that it starts from."""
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
    equation: str = BRIDGE
    c: keys.Text | None = None
    c_range: tuple[keys.Text, keys.Text] | None = None
    set: dict[str, keys.Texts] = {}
    q: keys.Texts | None = None
    L: keys.Texts | None = None
    symmetry: keys.Texts | None = None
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
        """Check the fields, or name what is wrong."""
        names = [field.alias or key for key, field in cls.model_fields.items()]
        names += [f"truncation.{key}" for key in Fixed.model_fields]
        names += [f"modes.{key}" for key in Mode.model_fields]
        entry = validated(cls, inherited(_filed(fields)), names)
        if entry.stability and not entry.flow and (flow := inherited_flow(entry.source, entry.problem)):
            return entry.model_copy(update={"flow": flow})
        return entry

    def changed(self, fields: dict[str, Any], truncation: dict[str, Any]) -> "Entry":
        """Override some keys. A new speed, domain or kind of wave replaces the old one, however that was given."""
        kept = {key: value for key, value in self if key in self.model_fields_set}
        fields = _filed(fields)
        if fields.keys() & {"modes", "source"} and self.guess not in ROUTES:
            del kept["guess"]
        if fields.get("guess", GRID) not in GUESSES:
            kept |= {"modes": None, "source": None}
        if "equation" in fields:
            kept.pop("set", None)
        elif isinstance(settings := fields.get("set"), Mapping):
            fields = fields | {"set": {spelled(key): x for key, x in (*self.set.items(), *settings.items())}}
        for rivals in (("c", "c_range"), ("q", "L"), ("family", "peaks", "modes"), ("modes", "source")):
            if fields.keys() & rivals:
                kept = {key: value for key, value in kept.items() if key not in rivals}
        return Entry.of(kept | fields | {"truncation": self.truncation.given | truncation})

    @cached_property
    def problem(self) -> Problem:
        equation = " ".join(self.equation.split())
        symmetry = self.symmetry and " ".join(self.symmetry)
        return Problem.of(
            c=self.c_range or self.c, q=self.q, L=self.L, equation=equation, set=self.set, symmetry=symmetry
        )

    @property
    def is_spectral(self) -> bool:
        """Whether the proof counts eigenvalues. An unbounded axis, stability and uneven waves allow no other method."""
        problem = self.problem
        return self.method == "spectral" or self.stability or bool(problem.unbounded) or not problem.is_even

    @property
    def window(self) -> tuple[Frequency, ...] | None:
        """The half widths on which ū lives, unless they are left to the program."""
        if self.truncation.window:
            return tuple(Frequency.parse(x, "the window") for x in self.truncation.window)
        return None if self.problem.unbounded else self.problem.window

    @property
    def weight(self) -> tuple[Fraction, ...]:
        return self.nu or (DEFAULT_NU,) * self.problem.dimension

    @property
    def kind(self) -> str:
        """Describe where the wave comes from."""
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
        return fields | {"stability": True} if isinstance(fields, dict) and fields.get("flow") else fields

    @model_validator(mode="after")
    def _check(self) -> "Entry":
        if self.c and self.c_range:
            raise InputError("give c or a range of c, not both")
        Flow.chosen(self.flow, self.problem)
        self._check_method()
        self._check_wave()
        self._check_guess()
        self._check_parameters()
        self._check_size()
        return self

    def _check_method(self) -> None:
        problem, fixed = self.problem, self.truncation.given
        if not self.is_spectral:
            if "window" in fixed:
                raise InputError(
                    "a window belongs to an unbounded axis: give L = inf, or leave the window out"
                )
            return
        if self.method != "spectral" and "method" in self.model_fields_set:
            if not problem.is_even:
                raise InputError(f"a wave that is not even needs the method spectral, not {self.method}")
            raise InputError(f"an unbounded axis and stability need the method spectral, not {self.method}")
        if stray := sorted(fixed.keys() & {"jac", "col", "row", "tail"}) + (["nu"] if self.nu else []):
            raise InputError(f"{stray[0]} belongs to the methods aliasing and series, not to spectral")
        if window := self.window:
            if len(window) != problem.dimension:
                raise InputError(f"the window needs {problem.dimension} values, one for each axis")
            for axis, (length, q) in enumerate(zip(window, problem.q), 1):
                if q.ratio and length != q.dual():
                    raise InputError(f"x{axis} is periodic, so the window must be its half period {q.dual()}")

    def _check_wave(self) -> None:
        problem, shaped = self.problem, self.family or self.peaks
        if sum(map(bool, (self.family, self.peaks, self.modes))) > 1 or (self.modes and self.source):
            raise InputError(
                "give only one of family, peaks and modes; coefficients go with family or peaks alone"
            )
        if self.family is not None and self.family not in FAMILIES:
            raise InputError(f"there is no family {self.family!r}: choose from {', '.join(FAMILIES)}")
        if shaped and not problem.is_bridge and self.family != "one-peak":
            raise InputError(
                "peaks and trains are for the suspension bridge equation: "
                "give modes or coefficients, a guess, or the family one-peak"
            )
        if shaped and problem.is_bridge and not problem.speeds[-1] ** 2 < 2:
            raise InputError("a localized wave needs c < sqrt(2) = 1.414...: choose a lower speed")
        length = float(problem.q[0].dual()) if problem.q[0].ratio else _FURTHEST
        length = float(self.window[0]) if self.window else length
        if self.family and ODD in problem.symmetry:
            raise InputError("a family is not odd: give a guess, such as 'sin(x)*sech(x)', or modes")
        if self.peaks and 0 in problem.free:
            if not all(abs(x) <= length * (1 + 1e-15) for x in self.peaks):
                raise InputError("without symmetry, peaks are positions from -L1 to L1")
        elif self.peaks and not all(0 <= x <= length * (1 + 1e-15) for x in self.peaks):
            raise InputError(
                "peaks are positions from 0 to L1; each also stands for its mirror image, "
                "unless x1 has the symmetry none"
            )
        if self.as_is and problem.is_branch:
            raise InputError("as_is asks for a proof at one value, not on a range")

    def _check_guess(self) -> None:
        if isinstance(self.guess, str) and self.guess not in GUESSES:
            Formula.of(self.guess, self.problem)
        if self.guess not in GUESSES and (self.modes or self.source):
            raise InputError("give only one of guess, modes and from")
        if self.guess == GRID and not self.source:
            raise InputError("the guess grid needs a file: give the file's name as the guess")
        if self.guess in ("bump", "flip") and self.family != _FINDS[self.guess]:
            flip = ", and flip finds two-peak" if self.problem.is_bridge else ""
            raise InputError(f"the guess bump finds the family one-peak{flip}")

    def _check_parameters(self) -> None:
        problem, fixed = self.problem, self.truncation.given
        per_axis = {key: fixed[key] for key in (*BOXES, "nu_bar") if key in fixed} | {"nu": self.weight}
        for key, value in [*per_axis.items(), *(("a mode", mode.n) for mode in self.modes or ())]:
            if len(value) != problem.dimension:
                raise InputError(f"{key} needs {problem.dimension} values, one for each axis")
        if not all(1 <= nu < top for nu, top in zip(self.weight, fixed.get("nu_bar", (100,) * 3))):
            raise InputError("the weights need 1 <= nu < nu_bar")
        chains = (("gal", "alias", "fft"), ("jac", "alias", "fft"), ("jac", "tail", "col"), ("jac", "row"))
        for chain in chains:
            given = [key for key in chain if key in fixed]
            for small, large in zip(given, given[1:]):
                sign, holds = ("<", lt) if large == "fft" else ("<=", le)
                if not all(map(holds, fixed[small], fixed[large])):
                    raise InputError(f"the truncations need {small} {sign} {large}")
        if self.radius is not None and not Fraction(1, 10**16) <= self.radius <= 1:
            raise InputError("the radius must be between 1e-16 and 1")
        if self.method == "series" and (not problem.is_bridge or problem.is_branch):
            raise InputError("the series method is for the suspension bridge equation at one speed")
        if "order" in fixed and self.method != "series":
            raise InputError("order belongs to the method series")
        if not fixed.get("cutoff", 1) > 0:
            raise InputError("the cutoff must be positive")

    def _check_size(self) -> None:
        """Refuse a guess or fixed boxes that no certificate could hold, however small the other boxes are."""
        if prod(shape_of(tuple(map(max, zip(*(mode.n for mode in self.modes or ())))))) > _MAX_GUESS:
            raise InputError(f"the modes of the guess span more than {_MAX_GUESS} indices: take a larger q")
        fixed, zero = self.truncation.given, (0,) * self.problem.dimension
        if self.is_spectral or not fixed.keys() & BOXES:
            return

        def least(*boxes: str) -> tuple[int, ...]:
            return tuple(map(max, zip(*(fixed.get(key, zero) for key in boxes))))

        alias, col = least("gal", "jac", "alias"), least("jac", "tail", "col")
        jac, fft = zero if "cutoff" in fixed else least("jac"), fixed.get("fft", shape_of(alias))
        if 0 in fft:
            raise InputError("the truncations need alias < fft")
        nu_bar = tuple(nu + 1 for nu in self.weight)
        smallest = Truncation(zero, jac, alias, fft, col, least("jac", "row"), col, nu_bar, self.weight)
        check_memory(
            memory_needed(self.problem, smallest), MAX_MEMORY, "fix smaller boxes, or leave them out"
        )
