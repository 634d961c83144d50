"""The least singular value of I + K on the torus: Lemma S3 of docs/mathematics/systems.md, with Lemma P1."""

from collections.abc import Sequence
from itertools import product
from math import ceil, frexp
from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat

from ..common.exact import Box, Exact, each, euclidean, floats, matrix_of, root
from ..common.outcomes import Refused
from ..solitary.grid import Torus
from ..solitary.norms import inner
from ..solitary.products import Dyadic, Factor
from ..solitary.series import Series, weights
from ..solitary.windows import gap_between
from .border import Border
from .models import RoughOperator
from .operators import Multiplier

RESTS = (0.78, 0.65, 0.42, 0.22, 0.09)
"""The ς that are aimed at, one after the other. The number of columns grows like 1/ς², or faster."""
CUT_SHARE, TAIL_SHARE = 0.02, 0.45
"""The share of σ that the cutting of V, of b and of e may each cost; and that of ς for the modes beyond the block."""
WIDER, GROWTH, BITS, SQUARINGS = 1.1, 1.1, 44, 3
"""The block over the box of Ṽ; the step by which it grows; the bits of a column; and how sharp a norm is."""


class Vector(NamedTuple):
    """An element of L² ⊕ ℝ^k."""

    functions: list[Series]
    numbers: list[arb]


def product_norm(first: arb_mat, second: arb_mat) -> arb:
    """Bound ‖A B*‖, from A* A and B* B. The eigenvalues of their product are not negative, so a trace bounds them."""
    power = first * second
    for _ in range(SQUARINGS):
        power *= power
    size = power.trace().max(0)
    for _ in range(SQUARINGS + 1):
        size = root(size)
    return size


def diagonal(W: Series, symmetry: str, box: Box) -> Exact:
    """The diagonal of the multiplication by W in a class: formula (2), and the mean along a free axis."""
    c = W.resized((*(2 * n for n in box), 0)).c[..., 0]
    for axis, (letter, n) in enumerate(zip(symmetry, box)):
        c = np.moveaxis(c, axis, 0)
        if letter == "n":
            c = c[2 * n : 2 * n + 1]
        else:
            c = np.concatenate([c[:1], c[:1] + c[2::2]]) if letter == "e" else c[:1] - c[::2]
        c = np.moveaxis(c, 0, axis)
    return c


class Linearization:
    """K̃ = [[ṼT, b̃], [ẽ*T, −I]], with polynomials that are cut as far as a gap σ allows. ‖K − K̃‖ ≤ `error`."""

    def __init__(self, known: Border, sigma: float) -> None:
        self.profile = profile = known.profile
        self.wave, self.size, root_volume = (
            profile.wave,
            profile.operator.size,
            float(profile.wave.volume) ** 0.5,
        )
        allowed = CUT_SHARE * sigma * float(profile.l_min) / self.size

        self.V: dict[tuple[int, int], Dyadic] = {}
        errors = []
        for place, f in zip(product(profile.unknowns, profile.unknowns), profile.jacobian):
            if f.coefficients:
                whole, error = profile.interpolant(f, is_potential=True)
                short, loss = whole.trimmed(allowed)
                self.V[place] = Dyadic.within(short, allowed / 10)
                errors.append(error + loss + self.V[place].change.size)
        rho = euclidean(errors)

        torus, parity = (
            Torus(self.wave, self.wave.symmetry, self.wave.series[0].box[:-1]),
            self.wave.series[0].parity,
        )
        self.e, errors = [], []
        for e, _ in known.conditions:
            moved = (
                Series.near((torus.resampled(profile.stored, f, 1) / torus.scale)[..., None], parity)
                for f in e
            )
            self.e.append([f.trimmed(allowed / root_volume)[0] for f in moved])
            errors += [gap_between((profile.stored, f), (self.wave, g)) for f, g in zip(e, self.e[-1])]
        rho += euclidean(errors)

        columns, error = known.columns()
        self.b = [[f.trimmed(CUT_SHARE * sigma / self.size / root_volume)[0] for f in b] for b in columns]
        error += profile.length([f - g for b, cut in zip(columns, self.b) for f, g in zip(b, cut)])
        self.error, self.norm = rho / profile.l_min + error, profile.S + known.e_norm + rho
        series = [*(v.series for v in self.V.values()), *(f for x in (*self.b, *self.e) for f in x)]
        self.reach = np.max([f.box[:-1] for f in series], axis=0).tolist()

    def tail(self, box: Box) -> arb:
        """Bound K̃ on the modes beyond a box."""
        return self.norm * self.profile.t.outside([(n + 1) * q for n, q in zip(box, self.wave.q)])

    def block(self, tail: float) -> Box:
        """Propose a box beyond which K̃ is about this small, and that holds the polynomials."""
        frequency, q = float(min(self.wave.q)), [float(x) for x in self.wave.q]
        while True:
            box = tuple(max(ceil(WIDER * n), int(frequency / x), 1) for n, x in zip(self.reach, q))
            if self.tail(box) < tail or frequency > self.profile.t.far.reach:
                return box
            frequency *= GROWTH


class Section:
    """K̃ on the vectors of a block."""

    def __init__(self, K: Linearization, box: Box) -> None:
        self.K, self.wave, self.box = K, K.wave, box
        self.T: Multiplier = K.profile.operator.inverse(K.wave, tuple(n + k for n, k in zip(box, K.reach)))
        self.factors = {place: Factor(v, (*box, 0)) for place, v in K.V.items()}
        self.zero = Series(np.full((1,) * (len(box) + 1), arb(0)), K.wave.series[0].parity)

    def times_V(self, functions: Sequence[Series], adjoint: bool = False) -> list[Series]:
        size = max(abs(floats(f.c)).max() for f in functions)
        rounded, images = [Dyadic(f, BITS - frexp(size)[1]) for f in functions], [self.zero] * len(functions)
        for place, factor in self.factors.items():
            row, column = place[::-1] if adjoint else place
            images[row] += factor.times(rounded[column])
        return images

    def bordered(
        self, functions: list[Series], border: Sequence[Sequence[Series]], x: Vector
    ) -> list[Series]:
        """Plus the combination of the border with the numbers of x."""
        return [sum((b[j] * k for b, k in zip(border, x.numbers)), f) for j, f in enumerate(functions)]

    def numbers(
        self, border: Sequence[Sequence[Series]], functions: Sequence[Series], x: Vector
    ) -> list[arb]:
        """The products of the border with the functions, minus the numbers of x."""
        return [
            sum(inner(self.wave, f, g) for f, g in zip(b, functions)) - k for b, k in zip(border, x.numbers)
        ]

    def forward(self, x: Vector) -> Vector:
        y = self.T.times(x.functions)
        return Vector(self.bordered(self.times_V(y), self.K.b, x), self.numbers(self.K.e, y, x))

    def backward(self, x: Vector) -> Vector:
        """K̃* x."""
        y = self.bordered(self.times_V(x.functions, adjoint=True), self.K.e, x)
        return Vector(self.T.times(y, adjoint=True), self.numbers(self.K.b, x.functions, x))

    def frobenius(self) -> arb:
        """Bound the squared Frobenius norm of K̃ on the block."""
        K, unknowns, factors = self.K, range(self.K.size), self.T.on(self.box).factors
        total = sum(K.profile.length(b) ** 2 + 1 for b in K.b)
        total += sum(
            K.profile.length(self.T.times([f.resized((*self.box, 0)) for f in e], True)) ** 2 for e in K.e
        )
        for first, second in product(unknowns, repeat=2):
            pairs = [
                (K.V[j, first], K.V[j, second]) for j in unknowns if (j, first) in K.V and (j, second) in K.V
            ]
            if pairs and first <= second:
                W, *others = (Factor(v, w.series.box).times(Dyadic(w.series, w.bits)) for v, w in pairs)
                entries = diagonal(sum(others, W), self.wave.symmetry, self.box) * (
                    1 if first == second else 2
                )
                for (odd, row, column), t in factors.items():
                    if row == first and (odd, second, column) in factors:
                        total += (entries * t * factors[odd, second, column]).sum()
        return arb(total)

    def gram(self, vectors: Sequence[Vector]) -> arb_mat:
        box = tuple(np.max([f.box for x in vectors for f in x.functions], axis=0).tolist())
        roots = each(lambda gamma: (gamma * self.wave.volume).sqrt(), weights(self.zero.resized(box))).ravel()
        rows = [
            np.concatenate(
                [*(f.resized(box).c.ravel() * roots for f in x.functions), np.array(x.numbers, object)]
            )
            for x in vectors
        ]
        X = matrix_of(np.array(rows))
        return X * X.transpose()

    def proposed(self, wanted: float) -> tuple[list[Vector], list[Vector], float]:
        """Q and Z in the block, with an estimate of ‖UZ*‖. U = K̃Q should have this squared Frobenius norm."""
        K, torus = self.K, Torus(self.wave, self.wave.symmetry, self.box)
        rough = RoughOperator(
            torus, K.profile.operator, {place: v.series for place, v in K.V.items()}, K.b, K.e
        )

        def vector(x: np.ndarray) -> Vector:
            coefficients = x[: rough.length].reshape(rough.shape) / torus.scale
            functions = [Series.near(c[..., None], self.zero.parity) for c in coefficients]
            return Vector(functions, [arb(k) for k in x[rough.length :].tolist()])

        Q, Z, size = rough.columns(wanted)
        return [vector(x) for x in Q.T], [vector(x) for x in Z.T], size

    def least_value(self, Q: Sequence[Vector], Z: Sequence[Vector], frobenius: arb) -> arb:
        """σ of Lemma S3, for any columns in the block."""

        def residual(q: Vector, z: Vector) -> Vector:
            parts = zip(z, self.backward(z), q)
            return Vector(*([x + y - w for x, y, w in zip(*part)] for part in parts))

        UU, RR = self.gram([self.forward(q) for q in Q]), self.gram(list(map(residual, Q, Z)))
        missed = frobenius - 2 * UU.trace() + (UU * self.gram(Q)).trace()
        rest = root(missed.max(0) + self.K.tail(self.box) ** 2)
        return (1 - rest - product_norm(UU, RR)) / (1 + product_norm(UU, self.gram(Z))) - self.K.error


def confirm_gap(known: Border, sigma: arb) -> None:
    """Prove that I + K has no singular value below σ, with more columns and a larger block as needed."""
    K = Linearization(known, float(sigma))
    for rest in RESTS:
        section = Section(K, K.block(TAIL_SHARE * rest))
        frobenius = section.frobenius()
        wanted = float(frobenius) - max(rest**2 - float(K.tail(section.box)) ** 2, rest**2 / 2)
        Q, Z, size = section.proposed(wanted)
        found = arb((1 - rest) / (1 + size)) - K.error  # an estimate, which saves a proof that would fail
        if found > sigma and (found := section.least_value(Q, Z, frobenius)) >= sigma:
            return
    raise Refused(
        f"the least singular value on the torus is needed at {float(sigma):.3g}, and found at {float(found):.3g}"
    )
