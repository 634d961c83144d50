"""Lemma S3 against dense matrices on the torus, which are made by the midpoint rule from the equations themselves."""

from functools import cache, reduce
from types import SimpleNamespace as Given

import numpy as np
import pytest
from checker.common.outcomes import Refused
from checker.solitary.series import modes
from checker.systems import singular
from checker.systems.border import Border
from checker.systems.profile import Profile
from checker.systems.singular import Linearization, Section, Vector
from flint import arb, arb_mat
from second import circle, close, exact, made_system, pattern, sampled, typed

L, REACH = 2, 20
TEXT = "-u'' + 2 u - v + u^2 v; -v'' + 3 v + u - u v^2"
WAVES = {
    "e": [lambda x: 1 + np.cos(x * np.pi / L), lambda x: np.cos(2 * x * np.pi / L) - 0.5],
    "o": [lambda x: 2 * np.sin(x * np.pi / L), lambda x: np.sin(2 * x * np.pi / L)],
    "n": [lambda x: 1 + np.cos(x * np.pi / L), lambda x: np.sin(2 * x * np.pi / L) - 0.5],
}


@cache
def known(letter):
    """On a circle. The series solve nothing. Without symmetry, the second equation gains c v′ + c u²."""
    speed = {"c": "0.5", "solve_for": ["c"], "top": {"solved": {"c": ["0", "1"]}}} if letter == "n" else {}
    data = made_system(
        TEXT + " + c v' + c u^2" * bool(speed), WAVES[letter], L, 2, symmetry=letter, rate="0", **speed
    )
    return Border(Profile(pattern(data)))


@cache
def dense(letter):
    """K on the modes up to REACH, in orthonormal coordinates; and the wave number of each column."""
    x, n = circle(8 * REACH), modes(letter, REACH)[int(letter == "o") :]
    basis = {"e": np.cos, "o": np.sin, "n": lambda y: np.cos(y) + np.sin(y)}[letter](np.outer(x, n))
    basis /= np.linalg.norm(basis, axis=0)
    xi, c = np.fft.fftfreq(len(x), 1 / len(x)) * np.pi / L, 0.5 * (letter == "n")
    u, v = (f(x * L / np.pi) for f in WAVES[letter])

    def D(f, k=1):
        return np.fft.ifft((1j * xi) ** k * np.fft.fft(f.T)).real.T

    def blocks(rows):
        return np.block([[basis.T @ f for f in row] for row in rows])

    second = -D(basis, 2)
    T = np.linalg.inv(blocks([[second + 2 * basis, -basis], [basis, second + 3 * basis + c * D(basis)]]))
    K = (
        blocks(
            [
                [f[:, None] * basis for f in row]
                for row in [[2 * u * v, u * u], [2 * c * u - v * v, -2 * u * v]]
            ]
        )
        @ T
    )
    if letter != "n":
        return K, np.tile(n, 2)
    e, b = np.append(basis.T @ D(u), basis.T @ D(v)), np.append(0 * n, basis.T @ (D(v) + u * u))
    b *= np.sqrt(2 * L / len(x))
    return np.block([[K, b[:, None]], [e @ T / np.linalg.norm(e), -1]]), np.append(np.tile(abs(n), 2), 0)


def least(letter):
    K, _ = dense(letter)
    return np.linalg.svd(np.eye(len(K)) + K, compute_uv=False)[-1]


@cache
def section(letter, reach=6):
    return Section(Linearization(known(letter), 1e-6), (reach,))


@pytest.mark.parametrize("letter", "eon")
def test_the_frobenius_norm_on_the_block_and_the_norm_beyond_it(letter):
    K, n = dense(letter)
    assert close(section(letter).frobenius(), (K[:, n <= 6] ** 2).sum(), 1e-6)
    assert 1 <= section(letter).K.tail((6,)) / np.linalg.norm(K[:, n > 6], 2) < 9


@pytest.mark.parametrize("letter", "eon")
def test_the_bound_is_below_the_least_singular_value_and_near_it(letter):
    singular.confirm_gap(known(letter), arb(0.7 * least(letter)))
    with pytest.raises(Refused, match="least singular value"):
        singular.confirm_gap(known(letter), arb(1.001 * least(letter)))


def flat(x, letter):
    """In the coordinates of `dense`."""
    scales = np.sqrt(2 * L * (1 + (modes(letter, REACH) != 0) * (letter != "n")))
    parts = [
        (f.resized((REACH, 0)).c.astype(float)[:, 0] * scales)[int(letter == "o") :] for f in x.functions
    ]
    return np.concatenate([*parts, np.array(x.numbers, float)])


@pytest.mark.parametrize("letter", "eon")
@pytest.mark.parametrize(("count", "q", "z"), [(99, 1, 1), (2, 1, 1), (99, 1.05, 1), (99, 1, 0.9)])
def test_poor_or_too_few_columns_give_the_formula_of_the_lemma(letter, count, q, z):
    part, (K, n) = section(letter), dense(letter)
    frobenius = part.frobenius()
    Q, Z = (
        [Vector([f * arb(k) for f in x.functions], [y * k for y in x.numbers]) for x in columns[:count]]
        for columns, k in zip(part.proposed(float(frobenius) - 0.05), (q, z))
    )
    found = part.least_value(Q, Z, frobenius)
    Q, Z = (np.column_stack([flat(x, letter) for x in columns]) for columns in (Q, Z))
    U, R = K @ Q, Z + K.T @ Z - Q
    rest = np.hypot(np.linalg.norm(K * (n <= 6) - U @ Q.T), float(part.K.tail((6,))))
    formula = (1 - rest - np.linalg.norm(U @ R.T, 2)) / (1 + np.linalg.norm(U @ Z.T, 2))
    assert found <= least(letter) and abs(found - formula) < 0.02 * abs(formula) + 0.002


@pytest.mark.parametrize("letter", "en")
@pytest.mark.parametrize("sigma", [100, 300])
def test_what_the_cutting_loses_is_in_the_error_and_lowers_the_bound(letter, sigma):
    """So large a σ cuts the polynomials to a mode or none."""
    part, (K, _) = Section(Linearization(known(letter), sigma), (6,)), dense(letter)
    Q, Z, _ = part.proposed(np.inf)
    X, U = (np.column_stack([flat(x, letter) for x in columns]) for columns in (Q, map(part.forward, Q)))
    assert 0 < np.linalg.norm(U - K @ X, 2) <= part.K.error
    found = part.least_value(Q, Z, part.frobenius())
    error, part.K.error = part.K.error, 0
    assert close(part.least_value(Q, Z, part.frobenius()) - found, float(error))


def test_each_error_of_the_data_is_in_that_of_the_operator(monkeypatch):
    """The interpolants are said to err by 1, e by 2 in each unknown, and b by 5."""
    border = Border(profile := Profile(known("n").profile.wave))
    columns, _ = border.columns()
    border.columns = lambda: (columns, arb(5))
    profile.sampling.error = lambda _: arb(1)
    monkeypatch.setattr(singular, "gap_between", lambda *_: arb(2))
    K, rho = Linearization(border, 1e-9), 2 + 2 * 2**0.5
    assert close([K.error, K.norm], [rho / float(profile.l_min) + 5, float(profile.S) + 1 + rho], 1e-6)


@pytest.mark.parametrize("symmetry", ["eo", "on", "ne"])
def test_the_diagonal_in_two_dimensions_is_the_mean_against_each_squared_function(symmetry):
    parity, x = symmetry.replace("o", "e") + "e", circle(24)
    W = typed(np.random.default_rng(0).normal(size=[*(len(modes(k, 4)) for k in parity[:2]), 1]), parity)
    squares = [
        {"e": (1 + (n > 0)) * np.cos(n * x) ** 2, "o": 2 * np.sin(n * x) ** 2, "n": np.ones((1, 24))}[letter]
        for letter in symmetry
        for n in [np.arange(4)[:, None]]
    ]
    true = reduce(lambda y, t: np.tensordot(y, t.T / 24, (0, 0)), squares, sampled(W, [x, x, [0]])[..., 0])
    assert np.allclose(singular.diagonal(W, symmetry, (3, 3)).astype(float), true)


def test_the_norm_of_a_product_comes_from_the_gram_matrices():
    A, B = np.random.default_rng(0).normal(size=(2, 9, 3))
    found = singular.product_norm(*(arb_mat((X.T @ X).tolist()) for X in (A, B)))
    assert 1 <= found / np.linalg.norm(A @ B.T, 2) <= 3 ** (1 / 16)


def test_the_tail_begins_at_the_first_mode_beyond_the_block():
    K = object.__new__(Linearization)
    K.norm, K.wave, K.profile = arb(3), Given(q=[2, 5]), Given(t=Given(outside=lambda x: x[0] + 100 * x[1]))
    assert K.tail((1, 2)) == 3 * (4 + 1500)


def test_the_rounding_of_v_and_the_cutting_of_b_are_in_the_error():
    """Each entry of V is a constant that is rounded to 0, and each series of b a small mode that is cut."""
    border = Border(profile := Profile(known("n").profile.wave))
    small = typed([[1e-3], [0], [0]], "ne")
    border.columns = lambda: ([[small, small]], arb(0))
    profile.interpolant = lambda *_, **__: (typed([[1e-4]], "ne"), arb(0))
    error = Linearization(border, 10).error
    assert close(error, 2 * 1e-4 * 2**0.5 / float(profile.l_min) + 1e-3 * (2 * 2 * L) ** 0.5, 1e-3)


def test_the_frobenius_norm_of_a_triangular_system():
    """Its V and its t have entries that are 0."""
    data = made_system("-u'' + u + v^2/2; -v'' + v", [np.zeros_like, lambda x: 3 + 0 * x], L, 1, rate="0")
    part = Section(Linearization(Border(Profile(pattern(data))), 1e-6), (1,))
    assert close(part.frobenius(), 9 + 9 / (1 + (np.pi / L) ** 2) ** 2, 1e-6)


@pytest.mark.parametrize("step", [1, -1])
def test_a_gram_matrix_has_the_modes_of_the_longest_vector(step):
    part = object.__new__(Section)
    part.wave, part.zero = Given(volume=arb(4)), typed([[0]], "ee")
    vectors = [Vector([typed([[1]], "ee")], [arb(2)]), Vector([typed([[1], [3]], "ee")], [arb(0)])][::step]
    assert close(exact.entries(part.gram(vectors))[::step, ::step], [[8, 4], [4, 76]])


def test_the_estimate_of_a_proposal_proves_nothing(monkeypatch):
    monkeypatch.setattr(Section, "proposed", lambda *_: ([], [], 0.0))
    monkeypatch.setattr(Section, "least_value", lambda *_: arb(0))
    with pytest.raises(Refused, match="least singular value"):
        singular.confirm_gap(known("e"), arb(0.01))
