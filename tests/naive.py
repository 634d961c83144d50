"""The bounds of docs/mathematics/periodic.md and docs/mathematics/branches.md, written out in Arb one mode at a time.

Nothing here calls the package: its objects are only read as data.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod

from flint import arb

from bridgewaves.proof.terms import Term

ZERO = arb(0)


def real(x):
    x = Fraction(x)
    return arb(x.numerator) / x.denominator


def greatest(values):
    return max(values, key=float)


def total(terms):
    return sum(terms.values(), ZERO)


def worst(sums):
    return max(sums, key=lambda terms: float(total(terms)))


def assert_tight(fast, naive, slack=0.0):
    """The fast bound is at least the naive one and agrees to seven digits, both up to an absolute slack."""
    fast = arb(fast).upper()
    assert fast >= (naive - slack).lower(), f"{fast} is below {naive}"
    assert fast <= naive * (1 + 1e-7) + slack + 1e-100, f"{fast} is far above {naive}"


def assert_terms_tight(fast, naive, slack=0.0):
    assert fast.keys() == naive.keys()
    for term in naive:
        assert_tight(fast[term], naive[term], slack)


def modes(box):
    return list(product(*(range(top + 1) for top in box)))


def in_box(n, box):
    return all(i <= top for i, top in zip(n, box))


def around(box, width):
    """The modes outside the box and at most `width` beyond it."""
    return [n for n in modes([top + width for top in box]) if not in_box(n, box)]


def multiplicity(n):
    return 2 ** sum(i > 0 for i in n)


def power(rates, n):
    return real(prod(rate**i for rate, i in zip(rates, n)))


def weight(nu, n):
    return multiplicity(n) * power(nu, n)


def roundings(n):
    return (n + 1) * arb(2) ** -53


@cache
def eigenvalue(symbol, n):
    s = [(i * q.enclosure()) ** 2 for i, q in zip(n, symbol.q)]
    return sum(real(k) * prod(x**i for x, i in zip(s, e)) for e, k in symbol.terms)


@cache
def lambda_min(symbol, box):
    """By search nearby, which is enough for the symbols of these tests."""
    return min((eigenvalue(symbol, n) for n in around(box, 3)), key=float)


class Sequence:
    """An enclosure, read mode by mode."""

    def __init__(self, b, nu):
        self.constant, self.rest, self.nu_bar, self.nu, self.box = b.constant, b.rest, b.nu_bar, nu, b.box
        self.mids = {n: arb(b.near.mid[n]) for n in modes(b.box)}
        self.rads = {n: arb(b.near.rad[n]) for n in modes(b.box)}

    def mid(self, n):
        return self.mids.get(n, ZERO)

    def rad(self, n):
        if n not in self.rads:
            self.rads[n] = self.constant / power(self.nu_bar, n)
        return self.rads[n]

    def size(self, n):
        return abs(self.mid(n)) + self.rad(n)

    def tail(self, box):
        """C f_geo, as the sum over all modes less the sum over the box."""
        xi = [x / y for x, y in zip(self.nu, self.nu_bar)]
        whole = real(prod((1 + x) / (1 - x) for x in xi))
        return self.constant * (whole - sum(weight(xi, n) for n in modes(box)))

    def norm(self):
        return sum(weight(self.nu, n) * self.size(n) for n in modes(self.box)) + self.tail(self.box)


def entry(b, n, k):
    """The entry (n, k) of the convolution with b."""
    images = product(*({j, -j} for j in k))
    return sum(b(tuple(abs(i - j) for i, j in zip(n, image))) for image in images)


@dataclass
class Columns:
    """What the cheap bounds use of an operator: β_n, and the bound on β_n/ω_n outside a box."""

    block: list
    beta: Callable
    beyond: Callable

    def outer(self, box):
        return [n for n in modes(box) if n not in self.block]


class Operator(Columns):
    """An `Inverse`: a matrix on the block, and 1/λ outside it."""

    def __init__(self, A):
        self.symbol, self.nu, self.jac = A.symbol, A.nu, A.jac
        block = [n for n in modes(A.jac) if A.block[n]]
        self.weights = [weight(A.nu, n) for n in block]
        self.matrix = {k: [arb(x) for x in column] for k, column in zip(block, A.columns)}
        super().__init__(block, cache(self._beta), lambda box: 1 / lambda_min(A.symbol, box))

    def _beta(self, n):
        if n in self.matrix:
            return self.length(self.matrix[n])
        return weight(self.nu, n) / eigenvalue(self.symbol, n)

    def length(self, vector):
        """The norm of a vector on the block."""
        return sum(w * abs(x) for w, x in zip(self.weights, vector))

    def times(self, v):
        """The matrix times the sequence v on the block."""
        scaled = [[x * v[k] for x in column] for k, column in self.matrix.items()]
        return [sum(row) for row in zip(*scaled)]

    def norm(self):
        return greatest(
            [self.beyond(self.jac), *(self.beta(n) / weight(self.nu, n) for n in modes(self.jac))]
        )


def y_terms(A, F):
    rounding = roundings(len(A.block)) * sum(A.beta(n) * abs(F.mid(n)) for n in A.block)
    return {
        Term.Y_BLOCK: A.length(A.times(F.mids)) + rounding,
        Term.Y_RADIUS: sum(A.beta(n) * F.rad(n) for n in modes(F.box)),
        Term.Y_OUTER: sum((A.beta(n) * abs(F.mid(n)) for n in A.outer(F.box)), ZERO),
        Term.Y_TAIL: F.tail(F.box) * A.beyond(F.box),
        Term.REMAINDER: A.norm() * F.rest,
    }


def cheap_column(A, sizes, rows, k, t):
    """K(β on these rows, sizes)_k."""
    return sum((A.beta(n) * entry(sizes, n, k) for n in rows), ZERO) / weight(t.nu, k)


def row_tail(A, b, k, t):
    by_decay = power(t.nu_bar, k) / power(t.nu, k) * b.tail(t.row)
    return by_decay.min(b.norm()) * A.beyond(t.row)


@cache
def _mu_factor(n, k, nu, nu_bar):
    return real((nu_bar ** -abs(n - k) + nu_bar ** -(n + k)) / (2 * nu**k))


@cache
def mu_hat(n, t):
    """The largest μ(n, k), by search among the k outside col."""
    return greatest(prod(map(_mu_factor, n, k, t.nu, t.nu_bar)) for k in around(t.col, 2))


def far_terms(A, b, t):
    return {
        Term.Z_FAR_BLOCK: b.constant * sum(A.beta(n) * mu_hat(n, t) for n in A.block),
        Term.Z_FAR_OUTER: b.constant * sum(A.beta(n) * mu_hat(n, t) for n in A.outer(t.tail)),
        Term.Z_FAR_TAIL: b.norm() * A.beyond(t.tail),
    }


def entry_errors(A, diagonal, b, k, t):
    """Z_RADIUS of column k."""
    relative = roundings(len(A.block) + 2 ** len(k) + 1)
    own = A.beta(k) * (diagonal.rad(k) + relative * abs(diagonal.mid(k))) if k in A.block else 0
    spread = cheap_column(A, lambda n: b.rad(n) + relative * abs(b.mid(n)), A.block, k, t)
    return spread + own / weight(t.nu, k)


def near_terms(A, b, k, t):
    """The bound on column k. Its product with A is exact here, so Z_RADIUS needs only the radii of b′."""
    column = {n: entry(b.mid, n, k) + (n == k) * eigenvalue(A.symbol, n) for n in A.block}
    defect = [x - int(n == k) for n, x in zip(A.block, A.times(column))]
    return {
        Term.Z_BLOCK: A.length(defect) / weight(t.nu, k),
        Term.Z_RADIUS: cheap_column(A, b.rad, A.block, k, t),
        Term.Z_OUTER: cheap_column(A, b.size, A.outer(t.row), k, t),
        Term.Z_ROW_TAIL: row_tail(A, b, k, t),
    }


def z_terms(A, b, t):
    columns = [*(near_terms(A, b, k, t) for k in modes(t.col)), far_terms(A, b, t)]
    return worst(columns) | {Term.REMAINDER: A.norm() * b.rest}


def product_norm(A, b, t):
    near = (cheap_column(A, b.size, modes(t.row), k, t) + row_tail(A, b, k, t) for k in modes(t.col))
    return greatest([*near, total(far_terms(A, b, t))])


def segment_terms(A0, A1, width, velocity, acceleration, t):
    def step(n):
        return abs(eigenvalue(A1.symbol, n) - eigenvalue(A0.symbol, n))

    def change(n):
        if n in A0.block:
            return A0.length([y - x for x, y in zip(A0.matrix[n], A1.matrix[n])])
        return abs(A1.beta(n) - A0.beta(n))

    def beyond(box):
        return A0.beyond(box).max(A1.beyond(box))

    diagonal = greatest([arb(1) / 12, *(change(n) * step(n) / weight(t.nu, n) for n in modes(t.row))])
    difference = Columns(A0.block, cache(change), beyond)
    between = Columns(A0.block, lambda n: A0.beta(n).max(A1.beta(n)), beyond)
    h = real(width)
    return {
        Term.Z_DRIFT: (diagonal + h * product_norm(difference, velocity, t)) / 4,
        Term.Z_CURVATURE: h**2 / 8 * product_norm(between, acceleration, t),
    }
