"""Theorem E: inequality (2) against dense matrices, and each of its hypotheses."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
import toys
from checker.common.outcomes import Refused
from checker.growth import eigenvalue
from checker.growth.trials import Row
from checker.stability import claims
from flint import arb
from second import close, exact, sample, solved


def test_the_norm_of_a_row_bounds_the_operator():
    A = np.random.default_rng(0).normal(size=(5, 3)) + 1j * np.eye(5, 3)
    assert (
        np.linalg.norm(A, 2) <= eigenvalue.norm(exact.matrix_of(A, eigenvalue.acb_mat)) <= np.linalg.norm(A)
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"lifted": 2}, "count of the class"),
        ({"lifted": 4}, "M ≥ I"),
        ({"zeros": 2}, "cannot be shown to hold"),
    ],
)
def test_each_hypothesis_of_theorem_e_can_fail(change, cause):
    disc = claims.disc_of(sample("odd")["stability"]["eigenvalue"], "o")
    with pytest.raises(Refused, match=cause):
        eigenvalue.confirm_disc(solved("odd"), replace(disc, **change))


def test_the_norm_of_a_row_of_rank_one_is_exact():
    assert close(eigenvalue.norm(complex_matrix(np.outer([3, 4j], [5j, 12]))), 65)


def complex_matrix(x):
    return exact.matrix_of(np.array(x, complex), eigenvalue.acb_mat)


def test_the_terms_of_a_polynomial_may_come_in_any_order():
    assert eigenvalue.total([(2, 1), (0, 10), (1, 100), (0, 1000)]) == [1010, 100, 1]


def test_the_stored_disc_of_a_pair_of_pulses_is_confirmed():
    disc = claims.disc_of(sample("odd")["stability"]["eigenvalue"], "o")
    assert "a real eigenvalue lies within 0.0005 of 0.19" in eigenvalue.confirm_disc(solved("odd"), disc)


K, C = 3, 0.5
BEAM = "u'''' + 3 c^2 u'' + u - u^2"
DISC = claims.Disc("n", (Fraction(3), Fraction(4)), arb(0.5), Fraction(1, 2), 1, arb(0.25), 2, (3,))


def mismatch(disc, epsilon, M, B, Psi):
    """Φ is the first two of three orthonormal functions, and Y = −Φ M plus a part along the third."""
    Y = np.vstack([-np.array(M), [0.5, -1]])
    Phi = Row(complex_matrix(np.eye(3, 2)), None, complex_matrix(Y + float(disc.level) * np.eye(3, 2)))
    rows = [[Row(*map(complex_matrix, row)) for row in side] for side in Psi]
    u = toys.solution(toys.wave(BEAM, "e", c=str(C)))
    return Y, eigenvalue.mismatch(u, disc, arb(epsilon), Phi, list(map(complex_matrix, B)), rows)


def test_each_term_of_inequality_2_is_that_of_theorem_e():
    """The polynomials are sampled on the unit circle, and their coefficients found by a Fourier transform."""
    random, epsilon = np.random.default_rng(0), 0.125
    B, Psi = (random.normal(size=(*shape, 2)) @ [1, 1j] for shape in ((2, 2, 2), (2, 2, 3, 3, 2)))
    Y, found = mismatch(DISC, epsilon, [[2, -1], [-1, 3]], B, Psi)
    s = np.exp(2j * np.pi * np.arange(8) / 8)[:, None, None]
    z = 3 + 4j + 0.5 * s

    def bracket(values):
        return sum(np.linalg.norm(A.conj().T @ A) ** 0.5 for A in np.fft.fft(values, axis=0) / 8)

    f, Theta = [], []
    for X, (constant, linear), sign in zip(B, Psi, (1, -1)):
        psi, slope, image = (x + s * y for x, y in zip(constant, linear))
        f.append(psi)
        Theta.append(Y @ X - (image - sign * 2 * K * C * z * slope + K * z * z * psi + Y @ Y.T @ psi))
    D = B[1].T @ B[0] - B[1].T @ Y.T @ f[0] - f[1].transpose(0, 2, 1) @ Theta[0]
    J, b_0 = s * np.diag([1, 0]) + np.diag([0, 1]), 2.5 / 5.5 * (0.25 - epsilon + K * 4.5**2)
    right, left = (bracket(x) + epsilon * bracket(y) for x, y in zip(Theta, f))
    assert close(found, bracket(D - J) + epsilon * bracket(f[0]) * bracket(f[1]) + right * left / b_0)


NOTHING = np.zeros((2, 2, 2)), np.zeros((2, 1, 3, 3, 2))


@pytest.mark.parametrize("M", [[[2, -1.25], [-1.25, 3]], [[3, -1.25], [-1.25, 2]]])
def test_each_row_of_m_must_exceed_the_rest_by_1(M):
    with pytest.raises(Refused, match="M ≥ I"):
        mismatch(DISC, 0, M, *NOTHING)


def test_the_lift_needs_one_function_for_each_eigenvalue_of_its_count():
    with pytest.raises(Refused, match="M ≥ I"):
        mismatch(replace(DISC, lifted=3), 0, np.eye(2), *NOTHING)


@pytest.mark.parametrize(("centre", "epsilon"), [(1, 1), (1, 2), (0.25, 2)])
def test_the_disc_must_lie_where_the_lifted_pencil_is_invertible(centre, epsilon):
    """b₀ is 0, or negative, or the product of two negative factors."""
    with pytest.raises(Refused, match="not where"):
        mismatch(replace(DISC, centre=(Fraction(centre), Fraction(0))), epsilon, np.eye(2), *NOTHING)


@pytest.fixture
def staged(monkeypatch):
    """`confirm_disc` with stand-ins. μ, ρ and the truncation of V are 1/2, 1/4 and 1/8, and its rounding is 1/16."""
    stage = SimpleNamespace(counts=toys.spy(monkeypatch, eigenvalue, "confirm_below"))
    toys.spy(monkeypatch, eigenvalue, "Grid", SimpleNamespace(scale=np.ones(1)))
    toys.spy(
        monkeypatch, eigenvalue, "propose", SimpleNamespace(size=1, Phi=np.array([2 + 1j]), Psi=[], B=[])
    )
    toys.spy(monkeypatch, eigenvalue, "Trials", SimpleNamespace(row=np.ravel))
    toys.spy(
        monkeypatch, eigenvalue.Dyadic, "within", SimpleNamespace(change=SimpleNamespace(size=arb(0.0625)))
    )
    profile = {"l_min": arb(1), "rho": arb(0.25), "V": SimpleNamespace(trimmed=lambda _: (None, arb(0.125)))}

    def confirm(size=0.5, **changes):
        stage.mismatches = toys.spy(monkeypatch, eigenvalue, "mismatch", arb(size))
        u = toys.solution(toys.wave(BEAM, "e", c=str(C)), profile, mu=arb(0.5))
        return eigenvalue.confirm_disc(u, replace(DISC, **changes))

    stage.confirm = confirm
    return stage


def test_every_error_of_the_potential_enters_the_count_and_the_inequality(staged):
    staged.confirm()
    [(_, _, epsilon, *_)], [(_, *count)] = staged.mismatches, staged.counts
    assert epsilon == 0.9375 and count == ["n", 0.25 + 0.9375, 2]


def test_the_functions_of_the_lift_are_real_whatever_is_proposed(staged):
    staged.confirm()
    [(_, _, _, Phi, *_)] = staged.mismatches
    assert Phi.tolist() == [2]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"size": 1}, "not < 1"),
        ({"radius": arb(3)}, "imaginary axis"),
        ({"level": arb(1)}, "lift is too high"),
    ],
)
def test_the_inequalities_of_a_disc_are_strict(changes, cause, staged):
    with pytest.raises(Refused, match=cause):
        staged.confirm(**changes)


@pytest.mark.parametrize(
    ("zeros", "imaginary", "words"),
    [
        (1, 0, "a real eigenvalue lies within 0.5 of 3, and at most 1 do"),
        (2, 0, "an eigenvalue lies within 0.5 of 3, and at most 2 do"),
        (1, -4, "an eigenvalue lies within 0.5 of 3 - 4 i, and at most 1 do"),
    ],
)
def test_only_a_single_zero_around_a_real_centre_is_called_real(zeros, imaginary, words, staged):
    assert words in staged.confirm(zeros=zeros, centre=(Fraction(3), Fraction(imaginary)))
