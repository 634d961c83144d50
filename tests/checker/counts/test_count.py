"""The counts against dense eigenvalues: they are sharp, and wrong aims and poor proposals prove nothing."""

from dataclasses import replace
from fractions import Fraction
from functools import cache, reduce

import numpy as np
import pytest
from checker.common.equation import Equation
from checker.common.outcomes import Refused
from checker.counts import count as counts
from checker.counts.block import Operator
from checker.counts.definite import is_positive_on
from checker.solitary.claim import classes
from checker.solitary.profile import Profile
from checker.solitary.series import Series
from flint import arb, arb_mat
from second import circle, exact, made, sampled, wave_of

TEXT, WINDOW = "Δ² u + c^2 D1^2 u + 3 u - u^2/2", 4


@cache
def profile(symmetry):
    """V = −ū is a well."""

    def well(*x):
        angles = [y * np.pi / WINDOW for y in x]
        skew = 0.7 * np.sin(2 * angles[0]) * (symmetry[0] == "n")
        return 5 * reduce(np.multiply, (np.exp(np.cos(y) - 1) for y in angles)) + skew

    return Profile(wave_of(made(TEXT, well, WINDOW, 3, symmetry, rate="0", c="1")))


def dense(known, name, tilt=0.0, tau=1.0):
    """The eigenvalues of a class, from samples."""
    d, size = len(name), 9 if len(name) > 1 else 30
    x, n = circle(3 * size), np.arange(-size, size + 1)
    kinds = {"e": n[size:], "o": n[size + 1 :], "n": n}
    tables = [
        {"e": np.cos, "o": np.sin, "n": lambda y: np.exp(1j * y)}[s](np.outer(x, kinds[s])) for s in name
    ]
    basis = reduce(np.kron, [table / np.linalg.norm(table, axis=0) for table in tables])
    xi = np.meshgrid(*(kinds[s] * np.pi / WINDOW for s in name), indexing="ij")
    c2 = np.interp(tau, (-1, 1), [float(c) ** 2 for c in known.wave.span or (1, 1)])
    symbol = sum(y * y for y in xi) ** 2 - c2 * xi[0] ** 2 + 3 + tilt * xi[0]
    V = -sampled(known.a, [x] * d + [[np.arccos(tau)]]).ravel()
    return np.linalg.eigvalsh(np.diag(symbol.ravel()) + basis.conj().T * V @ basis)


def attempt(known, levels, tilt=None, cutoff=40):
    operator = Operator(known, known.G.derivative, tilt and arb(tilt))
    return counts.Attempt(operator, {name: arb(level) for name, level in levels.items()}, cutoff)


def holds(known, name, level, count, tilt=None):
    try:
        operator = Operator(known, known.G.derivative, tilt and arb(tilt))
        return bool(counts.count(operator, {name: arb(level)}, lambda _: {name: count}))
    except Refused:
        return False


@pytest.fixture
def credulous(monkeypatch):
    """Floating point expects whatever is asked, with a wide margin. Only the exact tests are left."""
    monkeypatch.setattr(counts, "implies", lambda *_: True)
    monkeypatch.setattr(counts, "RETRIES", 0)
    monkeypatch.setattr(counts.Plan, "margin", lambda *_: (0.01, 0.01))


@pytest.mark.parametrize(
    ("symmetry", "name", "tilt"),
    [
        ("e", "e", None),
        ("e", "o", None),
        ("n", "n", None),
        ("e", "n", 0.5),
        ("n", "n", 0.5),
        ("ee", "oe", None),
        ("ne", "ne", 0.3),
    ],
)
def test_the_upper_count_changes_at_the_true_eigenvalue(symmetry, name, tilt, request):
    known = profile(symmetry)
    values = dense(known, name, tilt or 0.0)
    k = int((values < 1.5).sum()) - 1
    assert k >= 0 and holds(known, name, values[k] - 0.02, (0, k), tilt)
    request.getfixturevalue("credulous")
    assert not holds(known, name, values[k] + 1e-6, (0, k), tilt)


@pytest.mark.parametrize("symmetry", ["e", "n"])
def test_the_lower_count_changes_at_the_true_eigenvalue(symmetry, request):
    known = profile(symmetry)
    lowest = dense(known, symmetry)[0]
    assert holds(known, symmetry, -lowest - 0.01, (1, None))
    request.getfixturevalue("credulous")
    assert not holds(known, symmetry, -lowest + 1e-6, (1, None))


@pytest.mark.parametrize("keep", [slice(0), slice(1), slice(1, None), slice(2, None)])
def test_too_few_columns_never_give_a_wrong_count(keep, credulous):
    known = profile("e")
    poor = attempt(known, {"e": dense(known, "e")[0] + 0.01})
    poor.plan.Q.columns["e"] = poor.plan.Q.columns["e"][:, keep]
    with pytest.raises(Refused, match="at most 0"):
        poor.prove({"e": (0, 0)})


@pytest.mark.parametrize("cutoff", [8, 14])
def test_the_modes_outside_a_small_block_count(cutoff, credulous):
    """A potential of high frequency lowers the least eigenvalue through those modes alone."""
    known = Profile(
        wave_of(made(TEXT, lambda x: 2 + 2 * np.cos(3 * x * np.pi / WINDOW), WINDOW, 3, rate="0", c="1"))
    )
    with pytest.raises(Refused, match="at most 0"):
        attempt(known, {"e": dense(known, "e")[0] + 1e-6}, cutoff=cutoff).prove({"e": (0, 0)})


@pytest.mark.parametrize("sign", [1, -1])
def test_on_a_piece_an_eigenvalue_is_seen_between_the_nodes(sign, request):
    """The well is deepest, or shallowest, at a τ that is neither a node nor a sample."""
    single, span = profile("e").wave, (Fraction(1), Fraction(101, 100))
    a = Series(single.a.c * exact.each(arb, np.array([1, 0.01 * sign, -0.015 * sign])), "ee")
    known = Profile(replace(single, equation=Equation.of(TEXT, 1, {"c": span}), span=span, a=a))
    lowest = [dense(known, "e", tau=tau)[0] for tau in np.linspace(-1, 1, 41)]
    level, count = (min(lowest), (0, 0)) if sign > 0 else (-max(lowest), (1, None))
    assert holds(known, "e", level - 0.05, count)
    request.getfixturevalue("credulous")
    request.getfixturevalue("monkeypatch").setattr(counts, "BENDING", 1e9)
    assert not holds(known, "e", level + 1e-4, count)


def test_the_bending_is_that_of_the_chebyshev_polynomials():
    for k, top in ((2, 4), (3, 24), (4, 80)):
        assert 2 * top <= counts.bending(Series(exact.each(arb, np.eye(5)[k][None]), "ee")) <= 2.2 * top


def test_the_frobenius_norm_is_that_of_all_classes():
    found = attempt(profile("ne"), dict.fromkeys(classes("ne"), 0))
    sample = found.plan.samples[0]
    whole = sample.K({name: np.eye(len(mass)) for name, mass in found.block.mass.items()})
    square = found.operator.profile.sampling.interpolant(
        found.operator.potential * found.operator.potential, "nee"
    )
    W, _ = found.on_block(found.V - square * (1 / found.Lambda), 1e-9)
    assert np.isclose(float(found.scaling.frobenius(W)[0, 0]), sum((K * K).sum() for K in whole.values()))


def test_a_wrong_factor_proves_nothing(monkeypatch):
    M = arb_mat([[4, 5], [5, 4]])
    assert is_positive_on(M, np.ones((2, 1))) and not is_positive_on(M, np.eye(2))
    monkeypatch.setattr(np.linalg, "cholesky", lambda _: np.eye(2))
    assert not is_positive_on(M, np.eye(2)) and not is_positive_on(arb_mat([[1, 1], [1, 1]]), np.eye(2))
