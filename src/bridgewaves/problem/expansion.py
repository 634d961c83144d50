"""Sums of monomials: what the parts of an equation expand to. Their types, in tree.py, say which product applies."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from bridgewaves.problem.nonlinearity import Atom
from bridgewaves.problem.pi import PiRatio
from bridgewaves.runtime.errors import InputError

MAX_DEGREE, MAX_TERMS, MAX_BITS, MAX_SPEED = 16, 120, 1000, 64
ONLY_ON_U = "derivatives may act only on u itself, from the left, with constant coefficients"


class Monomial(NamedTuple):
    """A product of parameters, derivatives and an atom. `parameters` has each name as often as its power, sorted."""

    atom: Atom = Atom()
    derivatives: tuple[int, ...] = (0, 0, 0)
    parameters: tuple[str, ...] = ()


Sum = dict[Monomial, Fraction]
ONE, U = Monomial(), Monomial(Atom(power=1))


def _too_long(k: Fraction | PiRatio) -> bool:
    if isinstance(k, PiRatio):
        return max(len(k.top), len(k.bottom)) > MAX_DEGREE + 1 or any(map(_too_long, k.top + k.bottom))
    return max(k.numerator.bit_length(), k.denominator.bit_length()) > MAX_BITS


def collect(terms: Iterable[tuple[Monomial, Fraction]]) -> Sum:
    """Add up equal monomials, and drop those that cancel."""
    total: Sum = defaultdict(Fraction)
    for monomial, k in terms:
        total[monomial] += k
        if _too_long(total[monomial]):
            break  # and refuse below
    for (atom, derivatives, parameters), k in total.items():
        if (
            len(total) > MAX_TERMS
            or max(atom.power, sum(derivatives), len(parameters)) > MAX_DEGREE
            or any(isinstance(x, PiRatio) and _too_long(x) for x in (atom.rate, atom.turn))
            or abs(atom.rate) + atom.turn > MAX_SPEED
            or _too_long(k)
        ):
            raise InputError(
                f"it is too large: the limits are {MAX_TERMS} terms, degree {MAX_DEGREE}, "
                f"coefficients of {MAX_BITS} bits, and {MAX_SPEED} u inside a function"
            )
    return {monomial: k for monomial, k in total.items() if k}


def _atom(power: int, rate: Fraction, turn: Fraction, sine: bool) -> tuple[Atom, int]:
    """Return an atom whose turn is not negative, and the factor that this costs."""
    return Atom(power, rate, abs(turn), sine), (turn > 0) - (turn < 0) if sine else 1


def _monomial_product(x: Monomial, y: Monomial) -> Iterator[tuple[Monomial, Fraction]]:
    """Multiply, turning a product of sines and cosines into a sum."""
    f, g = x.atom, y.atom
    derivatives = tuple(i + j for i, j in zip(x.derivatives, y.derivatives))
    for side in (1, -1):
        atom, sign = _atom(f.power + g.power, f.rate + g.rate, f.turn + side * g.turn, f.sine != g.sine)
        sign *= (side if g.sine else 1) * (-1 if f.sine and g.sine else 1)
        if sign:
            yield Monomial(atom, derivatives, tuple(sorted(x.parameters + y.parameters))), Fraction(sign, 2)


def _products(pairs: Iterable[tuple[tuple[Monomial, Fraction], tuple[Monomial, Fraction]]]) -> Sum:
    return collect((m, j * k * half) for (x, j), (y, k) in pairs for m, half in _monomial_product(x, y))


def commuting(left: Sum, right: Sum) -> Sum:
    """Multiply anything by a number, or compose two operators."""
    return _products(product(left.items(), right.items()))


def pointwise(left: Sum, right: Sum) -> Sum:
    """Multiply two functions of u. A derivative of u may be multiplied by a constant only."""
    for x, y in (*product(left, right), *product(right, left)):
        if any(x.derivatives) and y.atom != ONE.atom:
            raise InputError(ONLY_ON_U)
    return commuting(left, right)


def _is_bare(m: Monomial) -> bool:
    """Whether a monomial is a derivative that has yet to act."""
    return any(m.derivatives) and m.atom == ONE.atom


def is_operator(terms: Sum) -> bool:
    return any(map(_is_bare, terms))


def is_constant(terms: Sum) -> bool:
    """Whether a sum holds nothing but numbers and parameters."""
    return all(m.atom == ONE.atom and not any(m.derivatives) for m in terms)


def applied(operator: Sum, function: Sum) -> Sum:
    """Apply an operator to a function of u. Its bare derivatives act, and take constants to 0; the rest multiplies."""
    bare = {m: k for m, k in operator.items() if _is_bare(m)}
    rest = {m: k for m, k in operator.items() if m not in bare}
    varying = {m: k for m, k in function.items() if m.atom != ONE.atom}
    if any(m.atom != U.atom for m in varying):
        raise InputError(ONLY_ON_U)
    return collect([*commuting(bare, varying).items(), *pointwise(rest, function).items()])


def elementary(name: str, k: Fraction) -> Sum:
    """Expand exp, sin, cos, sinh or cosh of k u."""
    if name in ("sin", "cos"):
        atom, sign = _atom(0, Fraction(0), k, name == "sin")
        return collect([(Monomial(atom), Fraction(sign))])
    up, down = {"exp": (2, 0), "cosh": (1, 1), "sinh": (1, -1)}[name]
    return collect([(Monomial(Atom(rate=k)), Fraction(up, 2)), (Monomial(Atom(rate=-k)), Fraction(down, 2))])


def factor(left: Sum, right: Sum) -> Fraction | None:
    """The number k, not 0, for which left = k · right, if there is one."""
    ratios = {k / right[m] for m, k in left.items()} if left.keys() == right.keys() else set()
    return ratios.pop() if len(ratios) == 1 else None
