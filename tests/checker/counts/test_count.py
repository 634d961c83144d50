"""The counts against dense eigenvalues: they are sharp, and wrong aims and poor proposals prove nothing."""

from dataclasses import replace
from fractions import Fraction
from functools import cache, reduce
from types import SimpleNamespace

import numpy as np
import pytest
import toys
from checker.common.algebra import single
from checker.common.equation import Equation
from checker.common.functions import Function
from checker.common.outcomes import Refused, require
from checker.counts import count as counts
from checker.counts.block import Operator
from checker.solitary.claim import classes
from checker.solitary.profile import Profile
from checker.solitary.series import Series
from flint import arb
from second import circle, close, exact, made, sampled, wave_of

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


def test_only_a_convex_potential_bends_below_its_chord():
    for coefficients in ([1.0, 5.0], [1.0, 5.0, -1.0]):
        assert counts.bending(Series(exact.each(arb, np.array([coefficients])), "ee")) == 0


@pytest.mark.parametrize(
    ("own", "implied", "not_implied"),
    [((1, 2), [(1, 2), (0, 3), (1, None)], [(2, 2), (1, 1)]), ((1, None), [(1, None)], [(1, 9)])],
)
def test_a_count_implies_the_weaker_ones(own, implied, not_implied):
    assert all(counts.implies(own, x) for x in implied) and not any(
        counts.implies(own, x) for x in not_implied
    )


@pytest.mark.parametrize("levels", [{"e": 0.5, "o": 1}, {"e": 1, "o": 0.5}])
def test_lambda_bounds_the_other_modes_at_the_highest_level_that_is_allowed(levels, monkeypatch):
    toys.spy(monkeypatch, Function, "range", (arb(-5, 0.25), arb(0)))
    found = attempt(profile("e"), levels)
    assert found.headroom > 0
    assert 0 <= found.block.floor - 5.25 - (1 + found.headroom) - found.Lambda < 1e-6


@pytest.mark.parametrize(("floor", "level"), [(3, 1), (2, 1), (9, 2), (9, 3)])
def test_the_level_must_be_below_the_block_and_lambda_positive(floor, level, monkeypatch):
    known = profile("e")
    toys.spy(monkeypatch, Function, "range", (arb(-1), arb(0)))
    toys.spy(monkeypatch, counts, "Block", SimpleNamespace(floor=arb(floor), lowest=np.array([2.0, 2.5])))
    with pytest.raises(Refused, match="too high"):
        attempt(known, {"e": level})


def test_the_polynomial_on_a_block_pays_for_what_it_cuts_and_what_it_rounds():
    """The matrix on the modes up to 1 sees the coefficients up to 2."""
    f = Series(exact.each(arb, np.array([[1 / 3], [7], [0.01], [100]])), "ee")
    for tolerance, modes in ((0.001, 3), (0.1, 2)):
        near, distance = counts.Attempt.on_block(
            SimpleNamespace(block=SimpleNamespace(box=(1,))), f, tolerance
        )
        assert len(near.series.c) == modes
        assert close(distance, float((near.series - f.resized((2, 0))).size))


LEVEL, LAMBDA, S, CURVATURE = 0.25, 2.0, 3.0, 0.7
MESH_V, MESH_SQUARE, CUT_V, CUT_W, CUT_BENDING = 0.02, 0.03, 0.05, 0.07, 0.11
"""What the mesh loses of V and of V², and what each of three truncations loses."""


@pytest.fixture
def staged(monkeypatch):
    """An attempt whose errors are known, with V = 3 and V² = 9. Its two tests only record what they are asked."""
    f, stage = (
        Function.of(single(m=1)),
        SimpleNamespace(lower=[], upper=[], cut=[]),
    )
    stage.below, stage.at_most = lambda _: True, lambda *_: True

    def constant(g, *_):
        return Series(g.values(np.full((1, 1), arb(S))), "ee")

    def on_block(series, _):
        stage.cut.append(series)
        return None, arb(CUT_V if len(stage.cut) % 2 else CUT_W)

    def has_below(*arguments):
        stage.lower.append(arguments)
        return stage.below(arguments[0])

    def has_at_most(name, most, chi, Lambda, _, nodes):
        stage.upper.append((name, most, chi, Lambda, nodes))
        return stage.at_most(name, nodes)

    def error(g):
        return arb({S: MESH_V, S * S: MESH_SQUARE}[float(constant(g).c.item())])

    def prove(wanted, span=None, headroom=1):
        sampling = SimpleNamespace(error=error, interpolant=constant, mesh=(9, 9))
        known = SimpleNamespace(sampling=sampling, low=arb(-S), high=arb(1), wave=SimpleNamespace(span=span))
        columns = SimpleNamespace(columns=dict.fromkeys(wanted))
        found = SimpleNamespace(
            operator=Operator(known, f),
            levels=dict.fromkeys(wanted, arb(LEVEL)),
            plan=SimpleNamespace(margin=lambda *_: (0.1, 0.1), C=columns, Q=columns),
            block=SimpleNamespace(box=(2,)),
            V=constant(f),
            on_block=on_block,
            headroom=arb(headroom),
            Lambda=arb(LAMBDA),
            parity="ee",
            scaling=None,
        )
        counts.Attempt.prove(found, wanted)

    toys.spy(monkeypatch, counts, "trials_of", dict.fromkeys("eo", SimpleNamespace(has_below=has_below)))
    toys.spy(monkeypatch, counts, "Sections", SimpleNamespace(has_at_most=has_at_most))
    toys.spy(monkeypatch, counts, "bending", arb(CURVATURE))
    toys.spy(monkeypatch, Series, "trimmed", (None, arb(CUT_BENDING)))
    stage.prove = prove
    return stage


@pytest.mark.parametrize("span", [None, (1, 2)])
def test_each_error_moves_the_levels_of_the_two_tests(span, staged):
    """Ṽ Π Ṽ is within (S + ρ)² − S² of V Π V. On a piece, V is within h²/8 times its curvature of its chord."""
    staged.prove({"e": (1, 2)}, span)
    [(fewest, low, cell)], [(_, most, chi, Lambda, nodes)], rho = staged.lower, staged.upper, MESH_V + CUT_V
    assert (fewest, most, Lambda, cell) == (1, 2, LAMBDA, (0, 1 if span else 0)) and close(low, -LEVEL - rho)
    assert close(staged.cut[1].c, S - S * S / LAMBDA)
    loss = CUT_W + MESH_V + (MESH_SQUARE + (S + rho) ** 2 - S**2) / LAMBDA
    if span:
        (h,) = set(np.diff(nodes))
        assert (nodes[0], nodes[-1]) == (-1, 1)
        loss += 2 * (CUT_BENDING + MESH_V) + CURVATURE * float(h) ** 2 / 8
    assert close(chi, LEVEL + loss) and (span or nodes == [1])


@pytest.mark.parametrize("name", "eo")
def test_every_class_must_pass_both_tests(name, staged):
    staged.at_most = lambda other, _: other != name
    with pytest.raises(Refused, match=f"class {name} cannot be shown to have at most"):
        staged.prove({"e": (1, 1), "o": (2, 2)})
    staged.below = lambda fewest: fewest != {"e": 1, "o": 2}[name]
    with pytest.raises(Refused, match=f"negative eigenvalues cannot be shown in the class {name}"):
        staged.prove({"e": (1, 1), "o": (2, 2)})


def test_without_trial_functions_only_the_lower_count_0_holds(staged):
    staged.prove({"n": (0, None)})
    with pytest.raises(Refused, match="1 negative"):
        staged.prove({"n": (1, None)})


def test_the_bending_may_not_raise_the_level_past_what_lambda_allows(staged):
    with pytest.raises(Refused, match="at most 0"):
        staged.prove({"e": (0, 0)}, (1, 2), headroom=0.25)


def test_a_potential_that_does_not_bend_needs_one_segment(staged, monkeypatch):
    toys.spy(monkeypatch, counts, "bending", arb(0))
    staged.prove({"e": (0, 0)}, (1, 2))
    assert [nodes for *_, nodes in staged.upper] == [[-1, 1]]


def test_finer_segments_are_tried_after_a_failure(staged):
    staged.at_most = lambda *_: len(staged.upper) == 3
    staged.prove({"e": (0, 0)}, (1, 2))
    first, second, third = (len(nodes) for *_, nodes in staged.upper)
    assert first < second < third


@pytest.fixture
def attempts(monkeypatch):
    """Stand-ins that expect (2, 3) in each class, and fail as often as is set."""
    log = SimpleNamespace(cutoffs=[], proved=[], failures=0, modes=1)

    def prove(wanted):
        require(len(log.cutoffs) > log.failures, "it fails")
        log.proved.append(wanted)

    def make(_, levels, cutoff):
        log.cutoffs.append(cutoff)
        plan = SimpleNamespace(counts=lambda: dict.fromkeys(levels, (2, 3)))
        return SimpleNamespace(plan=plan, prove=prove, block=SimpleNamespace(points=range(log.modes)))

    def count(aim, symmetry="e", tilt=None):
        known = profile(symmetry)
        return counts.count(Operator(known, known.G.derivative, tilt), dict.fromkeys("eo", arb(0)), aim)

    monkeypatch.setattr(counts, "Attempt", make)
    log.count = count
    return log


def test_a_complex_matrix_has_twice_the_counts(attempts):
    assert attempts.count(lambda expected: expected | {"o": (1, None)}, "n", arb(1)) == {
        "e": (1, 2),
        "o": (1, None),
    }
    assert attempts.proved == [{"e": (2, 4), "o": (2, None)}]


@pytest.mark.parametrize("name", "eo")
def test_a_count_that_floating_point_does_not_expect_is_not_tried(name, attempts):
    with pytest.raises(Refused, match=rf"class {name} seems to be \(2, 3\)"):
        attempts.count(lambda expected: expected | {name: (2, 2)})
    assert not attempts.proved


def test_the_block_grows_a_few_times_unless_it_is_wide(attempts):
    attempts.failures = counts.RETRIES
    assert attempts.count(dict) and close(np.diff(np.log(attempts.cutoffs)), np.log(counts.GROWTH))
    for modes, tries in ((1, counts.RETRIES + 1), (counts.WIDE + 1, 1)):
        attempts.cutoffs, attempts.failures, attempts.modes = [], 99, modes
        with pytest.raises(Refused, match="it fails"):
            attempts.count(dict)
        assert len(attempts.cutoffs) == tries


@pytest.mark.parametrize("name", "eo")
@pytest.mark.parametrize("count", [(-1, 3), (0, -1), (-1, None), (0.5, 3), (0, 3.5), (None, 3)])
def test_a_count_that_is_negative_or_not_whole_is_not_tried(name, count, attempts, credulous):
    with pytest.raises(Refused, match="whole numbers"):
        attempts.count(lambda expected: expected | {name: count})
    assert not attempts.proved


def test_an_upper_count_may_exceed_the_number_of_columns():
    assert holds(profile("e"), "e", 0.5, (0, 1000))


def test_a_lower_count_may_not_exceed_the_number_of_columns(credulous):
    with pytest.raises(Refused, match="1000 negative eigenvalues cannot be shown"):
        attempt(profile("e"), {"e": 0.01}).prove({"e": (1000, None)})
