"""Sums of monomials with rational coefficients: what an equation expands to, exactly.

Two sums that are equal as dictionaries are equal as functions. The converse may fail, so a question such as "is this
odd?" is answered by yes, or by "not known".
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, reduce
from typing import NamedTuple

from flint import fmpz

from .outcomes import Unusable, require

MAX_TERMS, MAX_BITS, MAX_DEGREE = 2000, 4000, 64
EVEN, ODD = ("cos", "cosh", "sech"), ("sin", "sinh", "tan", "tanh", "atan")
UNKNOWN, PARAMETER, POWER = "unknown", "parameter", "power"


class Atom(NamedTuple):
    """A factor that is not expanded: a function or a power of a sum, or a variable other than the first unknown.

    The variables are numbered from 0: first the unknown functions, and then the parameters that are solved for.
    """

    name: str
    argument: tuple[tuple["Monomial", Fraction], ...] = ()
    number: Fraction = Fraction(0)  # of a variable; or the exponent of a power, which is −1 or no integer


Atoms = tuple[tuple[Atom, int], ...]
"""A product of positive powers, in sorted order."""
Exponent = tuple[int, Fraction, Fraction, Atoms]


class Monomial(NamedTuple):
    """π^pi c^c p^p i^i ∂₁^d1 ∂₂^d2 ∂₃^d3 u^m exp((α + iβ) u), times the atoms.

    Here u is the first unknown, and p a named parameter that has a range.
    """

    pi: int = 0
    c: int = 0
    p: int = 0
    i: int = 0
    d1: int = 0
    d2: int = 0
    d3: int = 0
    m: int = 0
    alpha: Fraction = Fraction(0)
    beta: Fraction = Fraction(0)
    atoms: Atoms = ()

    @property
    def orders(self) -> tuple[int, int, int]:
        return self.d1, self.d2, self.d3

    @property
    def exponent(self) -> Exponent:
        """The part that depends on the unknown functions."""
        return self.m, self.alpha, self.beta, tuple(x for x in self.atoms if UNKNOWN in kinds_in(x[0]))

    @property
    def unknown(self) -> int | None:
        """The number of the unknown of which this is a multiple, if it is linear."""
        m, alpha, beta, atoms = self.exponent
        if (m, alpha, beta) == (0, 0, 0) and [(x.name, n) for x, n in atoms] == [(UNKNOWN, 1)]:
            return int(atoms[0][0].number)
        return 0 if self.exponent == LINEAR else None

    @property
    def coefficient(self) -> "Monomial":
        """The factor that has no derivative and no unknown function."""
        return Monomial(*self[:4], atoms=tuple(x for x in self.atoms if UNKNOWN not in kinds_in(x[0])))

    def times(self, other: "Monomial") -> "Monomial":
        sums = [x + y for x, y in zip(self[:-1], other[:-1])]  # type: ignore[operator]
        key = Monomial._make([*sums, merged(self.atoms, other.atoms)])
        n = min(key.m, dict(key.atoms).get(OVER_U, 0))  # u/u cancels. The parser keeps the condition u ≠ 0
        return key._replace(m=key.m - n, atoms=merged(key.atoms, ((OVER_U, -n),))) if n else key


Terms = dict[Monomial, Fraction]
CONSTANT, LINEAR = (0, 0, 0, ()), (1, 0, 0, ())
"""The exponents of 1 and of u."""
OVER_U = Atom(POWER, ((Monomial(m=1), Fraction(1)),), Fraction(-1))


@cache
def variables_in(atom: Atom) -> frozenset[Atom]:
    if atom.name in (UNKNOWN, PARAMETER):
        return frozenset([atom])
    first = [Atom(UNKNOWN) for key, _ in atom.argument if key.m or key.alpha or key.beta]
    return frozenset(first).union(*(variables_in(x) for key, _ in atom.argument for x, _ in key.atoms))


def kinds_in(atom: Atom) -> set[str]:
    return {x.name for x in variables_in(atom)}


def merged(first: Atoms, second: Atoms) -> Atoms:
    powers = dict(first)
    for atom, n in second:
        powers[atom] = powers.get(atom, 0) + n
    return tuple(sorted((atom, n) for atom, n in powers.items() if n))


def readable(holds: bool, reason: str) -> None:
    require(holds, f"the equation cannot be read with certainty: {reason}", Unusable)


def collected(parts: Iterable[tuple[Monomial, Fraction]]) -> Terms:
    total: Terms = {}
    for key, k in parts:
        if key.i == 2:
            key, k = key._replace(i=0), -k
        total[key] = total.get(key, 0) + k
    size = max((k.numerator.bit_length() + k.denominator.bit_length() for k in total.values()), default=0)
    degree = max((abs(n) for key in total for n in (*key[:8], *(n for _, n in key.atoms))), default=0)
    readable(len(total) <= MAX_TERMS and size <= MAX_BITS and degree <= MAX_DEGREE, "it is too large")
    return {key: k for key, k in total.items() if k}


def added(*sums: Terms) -> Terms:
    return collected(term for terms in sums for term in terms.items())


def multiplied(*factors: Terms) -> Terms:
    def product(first: Terms, second: Terms) -> Terms:
        return collected((x.times(y), a * b) for x, a in first.items() for y, b in second.items())

    return reduce(product, factors, single())


def negated(terms: Terms) -> Terms:
    return {key: -k for key, k in terms.items()}


def single(k: Fraction | int = 1, **powers: int) -> Terms:
    return collected([(Monomial()._replace(**powers), Fraction(k))])  # type: ignore[arg-type]


def of_atom(atom: Atom) -> Terms:
    return {Monomial(atoms=((atom, 1),)): Fraction(1)}


def variable(number: int, kind: str = UNKNOWN) -> Terms:
    return of_atom(Atom(kind, number=Fraction(number))) if number else single(m=1)


def rational(terms: Terms) -> Fraction | None:
    """The value of a sum that is a rational number."""
    return terms.get(Monomial(), Fraction(0)) if set(terms) <= {Monomial()} else None


class SymbolInside(Unusable):
    """c, or a parameter with a range, stands where only a value can."""


def frozen(terms: Terms) -> tuple[tuple[Monomial, Fraction], ...]:
    """As the argument of an atom."""
    readable(
        not any(any(key.orders) for key in terms), "a derivative stands in a function, a power or a divisor"
    )
    failure = "the equation cannot be read with certainty: a parameter that varies stands in a function or a divisor"
    require(not any(key.c or key.p for key in terms), failure, SymbolInside)
    return tuple(sorted(terms.items()))


def applied(name: str, argument: Terms) -> Terms:
    """A function of a sum. exp, sin, cos, sinh and cosh of a rational multiple of u become exponentials."""
    if name == "log" and rational(argument) == 1:
        return {}
    if name in ("sin", "cos") and (turns := 2 * argument.get(Monomial(pi=1), Fraction(0))) and turns % 1 == 0:
        rest, quarter = added(argument, single(-turns / 2, pi=1)), (turns + (name == "cos")) % 4
        return multiplied(single(-1 if quarter >= 2 else 1), applied("cos" if quarter % 2 else "sin", rest))
    if name != "log" and not argument:
        return {} if name in ODD else single()
    if list(argument) == [Monomial(m=1)] and name in ("exp", "sin", "cos", "sinh", "cosh"):
        (rate,) = argument.values()
        up, down = (Monomial(beta=x) if name in ("sin", "cos") else Monomial(alpha=x) for x in (rate, -rate))
        if name == "exp":
            return {up: Fraction(1)}
        terms = {up: Fraction(1, 2), down: Fraction(1 if name in EVEN else -1, 2)}
        return multiplied(terms, single(-1, i=1)) if name == "sin" else terms
    if name in (*EVEN, *ODD) and frozen(argument)[0][1] < 0:
        mirrored = applied(name, negated(argument))
        return mirrored if name in EVEN else negated(mirrored)
    return of_atom(Atom(name, frozen(argument)))


def reciprocal(terms: Terms) -> Terms:
    readable(bool(terms), "it divides by 0")
    (key, k), *others = frozen(terms)
    if not others and key == Monomial(pi=key.pi, alpha=key.alpha):
        return {Monomial(pi=-key.pi, alpha=-key.alpha): 1 / k}
    monic = multiplied(single(1 / k), terms)
    return multiplied(single(1 / k), of_atom(Atom(POWER, frozen(monic), Fraction(-1))))


def raised(terms: Terms, exponent: Fraction) -> Terms:
    """A power. If the exponent is no integer, the base must be positive."""
    readable(abs(exponent) <= MAX_DEGREE, "it is too large")
    if exponent.denominator == 1:
        return multiplied(*[terms if exponent >= 0 else reciprocal(terms)] * abs(exponent.numerator))
    if (x := rational(terms)) and x > 0 and exponent.denominator <= MAX_DEGREE:
        root = Fraction(*(int(fmpz(n).root(exponent.denominator)) for n in x.as_integer_ratio()))
        if root**exponent.denominator == x:
            return single(root**exponent.numerator)
    return of_atom(Atom(POWER, frozen(terms), exponent))


def outer_derivative(atom: Atom) -> Terms:
    """The derivative of a function or a power by its argument."""
    x, f = dict(atom.argument), of_atom(atom)
    if atom.name == POWER:
        lower = multiplied(f, f) if atom.number == -1 else of_atom(atom._replace(number=atom.number - 1))
        return multiplied(single(atom.number), lower)
    derivatives = {
        "exp": lambda: f,
        "log": lambda: reciprocal(x),
        "sin": lambda: applied("cos", x),
        "cos": lambda: negated(applied("sin", x)),
        "sinh": lambda: applied("cosh", x),
        "cosh": lambda: applied("sinh", x),
        "tan": lambda: added(single(), multiplied(f, f)),
        "tanh": lambda: added(single(), negated(multiplied(f, f))),
        "sech": lambda: negated(multiplied(f, applied("tanh", x))),
        "atan": lambda: reciprocal(added(single(), multiplied(x, x))),
    }
    return derivatives[atom.name]()


def derivative(terms: Terms, number: int) -> Terms:
    """By the variable with this number. The orders of a term stay as they are."""

    def parts(key: Monomial, k: Fraction) -> Iterator[Terms]:
        if number == 0:
            yield {key._replace(m=key.m - 1): k * key.m} if key.m else {}
            yield {key: k * key.alpha}
            yield collected([(key._replace(i=key.i + 1), k * key.beta)])
        for atom, n in key.atoms:
            if number in {x.number for x in variables_in(atom)}:
                rest = {key._replace(atoms=merged(key.atoms, ((atom, -1),))): k * n}
                inner = (
                    [outer_derivative(atom), derivative(dict(atom.argument), number)] if atom.argument else []
                )
                yield multiplied(rest, *inner)

    return added(*(part for key, k in terms.items() for part in parts(key, k)))


def substituted(terms: Terms, values: Sequence[Terms]) -> Terms:
    """With a sum in the place of each variable. A term that has a derivative may only have its unknown scaled."""

    def atom_at(atom: Atom) -> Terms:
        if atom.name in (UNKNOWN, PARAMETER):
            return values[int(atom.number)]
        argument = substituted(dict(atom.argument), values)
        return raised(argument, atom.number) if atom.name == POWER else applied(atom.name, argument)

    def monomial_at(key: Monomial, k: Fraction) -> Terms:
        rate, angle = (multiplied(single(x), values[0]) for x in (key.alpha, key.beta))
        wave = added(applied("cos", angle), multiplied(single(i=1), applied("sin", angle)))
        powers = [atom_at(atom) for atom, n in key.atoms for _ in range(n)]
        return multiplied({Monomial(*key[:7]): k}, *[values[0]] * key.m, applied("exp", rate), wave, *powers)

    return added(*(monomial_at(key, k) for key, k in terms.items()))
