"""Theorem E on matrix pencils, whose spectra are known."""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import starmap

import numpy as np
import pytest
from flint import arb, arb_mat
from scipy.linalg import block_diag

from bridgewaves.numerics.trials import ReducedMatrix, Trials
from bridgewaves.proof.stability.pencil import Disc, Pencil, Side
from bridgewaves.runtime.errors import NotProved

LEVEL = Fraction(1, 8)


@dataclass
class Matrices:
    """P(z) = H − 2kcz D + kz², with a symmetric H and a skew D. It stands in for the model of a wave."""

    H: np.ndarray
    D: np.ndarray
    k: float = 1
    c: float = 0.5

    def at(self, z):
        return self.H - 2 * self.k * self.c * z * self.D + self.k * z * z * np.eye(len(self.H))

    def solve(self, z, Y, right, _):
        return np.linalg.solve(self.at(z) + Y @ Y.T, right)

    def by_lambda(self, z, x):
        return 2 * self.k * (z * x - self.c * self.D @ x)

    @property
    def spectrum(self):
        n = len(self.H)
        return np.linalg.eigvals(np.block([[0 * self.H, np.eye(n)], [-self.H / self.k, 2 * self.c * self.D]]))

    def candidate(self, centre, zeros, error=0.0, lift=4):
        values, vectors = np.linalg.eigh(self.H - float(LEVEL) * np.eye(len(self.H)))
        lifted = vectors[:, values < 0] * np.sqrt(-lift / values[values < 0])
        Y = self.H @ lifted - float(LEVEL) * lifted
        trials = Trials.of(ReducedMatrix(self, Y, centre), lifted, zeros)
        f = arb_mat(trials.columns.tolist())
        rows = arb_mat(
            [
                row
                for x in (np.eye(len(Y)), self.D, self.H)
                for row in (arb_mat(x.tolist()) * f).transpose().tolist()
            ]
        )
        pencil = Pencil(
            rows * rows.transpose(), arb(error), Fraction(self.k), Fraction(self.c), LEVEL, Y.shape[1]
        )
        return pencil, trials

    def mismatch(self, centre, radius, zeros=1, error=0.0):
        pencil, trials = self.candidate(centre, zeros, error)
        return pencil.mismatch(disc(centre, radius, zeros), *starmap(Side, trials.sides(radius)))


def disc(centre, radius, zeros=1):
    return Disc(Fraction(centre.real), Fraction(centre.imag), Fraction(radius), zeros)


def gyroscopes(*pairs, k=1.0):
    """Each pair (a, b) gives the eigenvalues with (kλ² + a)(kλ² + b) + k²λ² = 0."""
    turn = np.array([[0.0, -1], [1, 0]])
    return Matrices(np.diag(np.ravel(pairs).astype(float)), block_diag(*[turn] * len(pairs)), k)


def random_pencil(seed):
    random = np.random.default_rng(seed)
    Q, D = np.linalg.qr(random.standard_normal((6, 6)))[0], random.standard_normal((6, 6))
    H = Q * np.r_[-random.uniform(0.2, 2, 2 + seed % 2), random.uniform(0.5, 3, 4 - seed % 2)] @ Q.T
    return Matrices((H + H.T) / 2, (D - D.T) / 2, k=(1.0, 2.0, 0.5)[seed % 3])


REAL, COMPLEX, STABLE = (-2, 2), (-1, -1), (-1 / 8, -1 / 16)
ROOTS = {REAL: ((17**0.5 - 1) / 2) ** 0.5, COMPLEX: complex(3**0.5, 1) / 2}


@pytest.mark.parametrize("pair", ROOTS)
def test_a_known_eigenvalue_is_enclosed(pair):
    pencil = gyroscopes(pair, (1, 3))
    assert abs(np.linalg.det(pencil.at(ROOTS[pair]))) < 1e-12
    assert pencil.mismatch(ROOTS[pair], 1e-6) < 1e-4
    assert pencil.mismatch(ROOTS[pair] + 5e-4, 1e-3) < 0.6


@pytest.mark.parametrize("pair", ROOTS)
@pytest.mark.parametrize("offset", [1.001e-3, -1.001e-3, 1.001e-3j, 0.05])
def test_a_circle_that_holds_none_is_refused(pair, offset):
    assert gyroscopes(pair, (1, 3)).mismatch(ROOTS[pair] + offset, 1e-3) > 1


@pytest.mark.parametrize("pair", ROOTS)
def test_a_double_eigenvalue_counts_twice(pair):
    pencil = gyroscopes(pair, pair)
    assert pencil.mismatch(ROOTS[pair], 1e-3, zeros=2) < 0.01
    assert not pencil.mismatch(ROOTS[pair] + 1e-9, 1e-3, zeros=1) < 1


def test_a_simple_eigenvalue_does_not_count_twice():
    assert gyroscopes(REAL, COMPLEX).mismatch(ROOTS[REAL], 1e-3, zeros=2) > 1


@pytest.mark.parametrize("centre", [0.02, 0.3, 0.02 + 0.1j, 0.02 + 0.9j, 0.4 + 0.4j])
def test_a_pencil_that_the_gyroscope_stabilizes_has_no_disc(centre):
    pencil = gyroscopes(STABLE)
    assert abs(pencil.spectrum.real).max() < 1e-12
    assert all(pencil.mismatch(centre, share * centre.real) > 1 for share in (1e-3, 0.1, 0.9))


def test_an_accepted_disc_holds_its_eigenvalue_for_every_operator_within_the_error():
    outcomes = []
    for seed in range(30):
        pencil, random = random_pencil(seed), np.random.default_rng(seed)
        z = max(pencil.spectrum, key=lambda z: z.real)
        if z.real < 0.05:
            continue
        radius = z.real * 10 ** random.uniform(-3, -1)
        centre, error = (
            complex(z.real + radius * random.uniform(-1, 1), abs(z.imag)),
            radius * random.uniform(0, 1),
        )
        outcomes.append(pencil.mismatch(centre, radius, error=error) < 1)
        for _ in range(20 * outcomes[-1]):
            Q = np.linalg.qr(random.standard_normal((6, 6)))[0]
            other = replace(pencil, H=pencil.H + error * (Q * random.choice([-1, 1], 6)) @ Q.T)
            assert (abs(other.spectrum - centre) < radius).sum() == 1
    assert 5 < sum(outcomes) < len(outcomes) - 5


def test_the_mismatch_is_the_formula_of_the_theorem():
    """With wrong trial functions, so that every term counts."""
    matrices, random, centre, R, error = random_pencil(1), np.random.default_rng(0), 0.7 + 0.4j, 0.25, 0.0625
    pencil, trials = matrices.candidate(centre, 1, error)
    (_, n), m, k = trials.columns.shape, pencil.lifted, matrices.k
    Y = (matrices.H - float(LEVEL) * np.eye(6)) @ trials.columns[:, :m]

    def noise(*shape):
        return (random.standard_normal(shape) + 1j * random.standard_normal(shape)) / 8

    right, left = (Side(noise(m, m), [noise(n, m), noise(n, m)]) for _ in range(2))

    def psi(side, s):
        return trials.columns @ (side.solution[0] + s * side.solution[1])

    def theta(side, sign, s):
        return Y @ side.frame - (matrices.at(sign * (centre + R * s)) + Y @ Y.T) @ psi(side, s)

    def excess(s):
        D = left.frame.T @ (right.frame - Y.T @ psi(right, s)) - psi(left, s).T @ theta(right, 1, s)
        return D - np.diag([s, *[1] * (m - 1)])

    def size(f):
        coefficients = np.fft.fft([f(s) for s in np.exp(2j * np.pi * np.arange(8) / 8)], axis=0) / 8
        return sum(map(np.linalg.norm, coefficients))

    sizes = [size(lambda s, side=side: psi(side, s)) for side in (right, left)]
    wrong = [size(lambda s: theta(right, 1, s)), size(lambda s: theta(left, -1, s))]
    b = (centre.real - R) / (abs(centre) + R) * (float(LEVEL) - error + k * (abs(centre) - R) ** 2)
    expected = size(excess) + error * np.prod(sizes) + np.prod(np.add(wrong, np.multiply(error, sizes))) / b
    assert float(pencil.mismatch(disc(centre, R), right, left)) == pytest.approx(expected, rel=1e-10)


def test_each_hypothesis_can_fail():
    matrices, z = gyroscopes(REAL), ROOTS[REAL]
    pencil, trials = matrices.candidate(z, 1)
    sides = list(starmap(Side, trials.sides(1e-3)))
    assert matrices.candidate(z, 1, lift=1.001)[0].mismatch(disc(z, 1e-3), *sides) > 0
    with pytest.raises(NotProved, match="below the level on the lifted"):
        matrices.candidate(z, 1, lift=0.999)[0].mismatch(disc(z, 1e-3), *sides)
    with pytest.raises(NotProved, match="far enough from 0"):
        replace(pencil, error=arb(1.7)).mismatch(disc(z, 1e-3), *sides)
    with pytest.raises(NotProved, match="no more eigenvalues than are lifted"):
        pencil.mismatch(disc(z, 1e-3, 2), *sides)
    with pytest.raises(NotProved, match="finite"):
        pencil.mismatch(disc(z, 1e-3), Side(sides[0].frame * np.nan, sides[0].solution), sides[1])


def test_the_lift_must_be_large_in_every_direction():
    """M has the diagonal 4, and the eigenvalue 0.5."""
    products = -np.array([[4, -3.5], [-3.5, 4]])
    gram = np.block(
        [
            [np.eye(2), 0 * products, products],
            [np.zeros((2, 6))],
            [products, 0 * products, products @ products],
        ]
    )
    pencil, side = (
        Pencil(arb_mat(gram.tolist()), arb(0), Fraction(1), Fraction(0), Fraction(0), 2),
        Side(np.eye(2), [np.eye(2)]),
    )
    with pytest.raises(NotProved, match="below the level on the lifted"):
        pencil.mismatch(disc(1, 0.1), side, side)


@pytest.mark.parametrize(
    "numbers", [(1, 0, 1, 1), (1, 0, 0, 1), (-1, 0, 0.5, 1), (1, -1, 0.5, 1), (1, 0, 0.5, 0)]
)
def test_a_disc_lies_to_the_right_and_holds_something(numbers):
    with pytest.raises(NotProved):
        Disc(*numbers)


def test_an_eigenvalue_is_called_real_only_if_it_is_alone_about_a_real_centre():
    assert Disc(8, 0, 2, 1).parts == ((6, 10), (0, 0)) and Disc(8, 0, 2, 1).is_real
    assert Disc(8, 0, 2, 2).parts == ((6, 10), (0, 2)) and not Disc(8, 0, 2, 2).is_real
    assert Disc(8, 1, 2, 1).parts == ((6, 10), (0, 3)) and not Disc(8, 1, 2, 1).is_real
    assert Disc(8, 5, 2, 1).parts == ((6, 10), (3, 7))
