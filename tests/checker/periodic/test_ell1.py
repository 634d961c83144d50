"""Y, Z and W against dense matrices, and the inequalities of the radii theorem at their boundaries."""

from dataclasses import replace
from fractions import Fraction
from functools import reduce
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from checker.common.functions import Term
from checker.common.outcomes import Refused, Unusable
from checker.common.symbol import Symbol
from checker.periodic import arrays, ell1, enclosures
from flint import arb, ctx, fmpz_mat
from second import claim_for, close, exact

EXP = Term(0, Fraction(1), Fraction(0))
HINTS = {"jac": (2,), "alias": (6,), "fft": (9,), "row": (2,)}


def numbers(claim):
    """Y, Z and W at the radius."""
    Y, Z, W = ell1.bounds(claim)
    return float(Y), float(Z), float(W(claim.radius))


def on_line(text="-u'' + u + u^2", a=(0,), **changes):
    """With q = ν = 1 and ν̄ = 2. By default λ_n = n² + 1."""
    one, a = [arb(1)], exact.vector(map(arb, a))
    return replace(claim_for(arb(1), one, one, arb(1), a, [arb(2)], np.inf, HINTS, text=text), **changes)


def zeros(box):
    return np.full(np.add(box, 1), arb(0))


# ---- The approximate inverse


def test_the_block_is_the_modes_of_jac_up_to_the_cutoff(monkeypatch):
    monkeypatch.setattr(ell1, "MAX_MODES", 3)
    assert ell1.Inverse(on_line(cutoff=5), zeros((8,)), (4,)).modes.tolist() == [[0], [1], [2]]
    for cutoff, modes in ((0.5, 0), (10, 4)):
        with pytest.raises(Unusable, match=f"a block of {modes} modes"):
            ell1.Inverse(on_line(cutoff=cutoff), zeros((8,)), (4,))


def test_a_nearly_singular_block_is_refused():
    with pytest.raises(Refused, match="nearly singular"):
        ell1.Inverse(on_line(), exact.vector(map(arb, [-1 - 2.0**-52, 0, 0])), (1,))


@pytest.mark.parametrize("zero", [1, 2])
def test_lambda_must_be_positive_outside_the_block(zero):
    A = ell1.Inverse(on_line(f"(Δ + {zero**2})^2 u + u^2"), zeros((0,)), (0,))
    with pytest.raises(Refused, match="not positive outside the block"):
        A.column_norms((2,))


def test_the_weights_of_a_norm_are_rounded_up():
    """The mode 1 has the weight 2ν = 8/3."""
    A = ell1.Inverse(on_line(nu=[arb(4) / 3]), zeros((2,)), (1,))
    assert 8 <= 3 * A.norms(fmpz_mat([[0, -1]]), 0)[0] < 8 + 1e-12


# ---- Y and Z, from given coefficients


def dense_inverse(A, box):
    """A, ω and λ on a box, in floating point."""
    shape, claim = np.add(box, 1), A.claim
    modes = np.array(list(np.ndindex(*shape)))
    omega = 2.0 ** np.count_nonzero(modes, axis=1) * np.prod(np.array(claim.nu, float) ** modes, axis=1)
    eigenvalues = exact.floats(enclosures.eigenvalues(claim, box)).ravel()
    block, inverse = np.ravel_multi_index(A.modes.T, shape), np.diag(1 / eigenvalues)
    inverse[np.ix_(block, block)] = np.array(A.matrix.tolist(), float).T / 2**A.bits
    return inverse, omega, eigenvalues


def test_y_is_the_norm_of_the_product_and_of_the_radii_and_the_tail():
    A = ell1.Inverse(on_line(nu=[arb(1.5)]), exact.vector(map(arb, [0.5, 0.25, 0])), (1,))
    inverse, omega, _ = dense_inverse(A, (3,))
    F, radii = np.array([1, -2, -3, 4]), np.array([0.5, 0.25, 0.125, 1])
    found = ell1.y_bound(A, exact.vector(map(arb, F.tolist(), radii)), (3,), arb(7))
    assert close(found.upper(), omega @ (abs(inverse @ F) + abs(inverse) @ radii) + 7 / (4**2 + 1), 1e-6)


@pytest.mark.parametrize("batch", [1, ell1.BATCH])
@pytest.mark.parametrize(("well", "inverted"), [(0, 0), (0, 1), (6, 1)])
def test_z_is_the_norm_of_the_worst_column(well, inverted, batch, monkeypatch):
    """That is in the block if A ignores b′, beside it if A inverts b′ too, and far out if λ has a well there.

    On a plane, in the rows of the box `row`. As b′ ≥ 0, no bound loses anything.
    """
    monkeypatch.setattr(ell1, "BATCH", batch)
    b, row, col = np.array([[0.1, 0.04], [0.08, 0.02], [0.03, 0.01]]), (7, 2), (9, 3)
    terms = {(2, 0): 1 / 8, (1, 0): -(well**2) / 4, (0, 0): well**4 / 8 + 1, (0, 1): 1}
    symbol = Symbol({e: arb(k) for e, k in terms.items()})
    claim = on_line(symbol=symbol, q=[arb(1)] * 2, nu=[arb(1.25), arb(1.125)], nu_bar=[arb(2**30)] * 2)

    def slope(reach):
        return arrays.overlay(zeros(reach), exact.each(arb, b))

    A = ell1.Inverse(claim, slope((2, 2)) * inverted, (1, 1))
    inverse, omega, eigenvalues = dense_inverse(A, col)
    modes, padded = np.array(list(np.ndindex(*np.add(col, 1)))), np.pad(b, (0, 20))
    reflected = sum(padded[tuple(abs(modes[:, None] - s * modes).T)] for s in product((1, -1), repeat=2))
    DF = np.diag(eigenvalues) + reflected * 2.0 ** np.count_nonzero(modes, axis=1) / 4
    rows = omega * (modes <= row).all(axis=1)
    true = max(rows @ abs(np.eye(len(modes)) - inverse @ DF) / omega)
    assert true - 1e-12 <= ell1.z_bound(A, slope, arb(0), arb(2**90), row).upper() <= true + 1e-4


def z_of_one_mode(coefficients, C):
    """Z when A is 1 on the mode 0, λ is huge elsewhere, and b′ has these coefficients, with ν̄ = 2."""
    claim = claim_for(arb(1), [arb(100)], [arb(1)], arb(1), None, [arb(2)], np.inf, {})

    def slope(reach):
        return np.array([coefficients.get(n, arb(0)) for n in range(reach[0] + 1)])

    with ctx.workprec(exact.PRECISION):
        A = ell1.Inverse(claim, np.full(1, arb(0)), (0,))
        return ell1.z_bound(A, slope, 2 * sum(map(abs, coefficients.values())), C, (0,)).upper()


@pytest.mark.parametrize("n", range(1, 10))
def test_a_column_counts_in_z_however_far_out_it_is(n):
    """The column n of A DF has 2 b′_n in row 0, and the weight 2."""
    assert z_of_one_mode({n: arb(2) ** -n}, arb(1)) >= arb(2) ** -n


def test_the_columns_beyond_col_are_bounded_by_the_first_coefficient_that_was_not_asked_for():
    A, asked = ell1.Inverse(on_line(), zeros((0,)), (0,)), []
    Z = ell1.z_bound(A, lambda reach: asked.append(reach[0]) or zeros(reach), arb(0), arb(3), (0,))
    assert close(Z, 3 * 2.0 ** -(asked[0] + 1))


@pytest.mark.parametrize("nu_bar", [(2, 3), (3, 2)])
def test_the_columns_beyond_col_are_bounded_along_the_worse_axis(nu_bar):
    ones, asked = [arb(1)] * 2, []
    claim = claim_for(arb(1), ones, ones, arb(1), None, list(map(arb, nu_bar)), np.inf, {})
    A = ell1.Inverse(claim, zeros((0, 0)), (0, 0))
    Z = ell1.z_bound(A, lambda reach: asked.extend(reach) or zeros(reach), arb(0), arb(3), (0, 0))
    first, second = (3 / rate ** (n + 1) for rate, n in zip(nu_bar, asked))
    assert first != second and close(Z, max(first, second))


@pytest.mark.parametrize("b_2", [2.0**-60, 0.5])
def test_both_factors_of_a_row_outside_the_block_are_rounded_up(b_2):
    """The only entry of I − A DF is −b′₂/λ₁, in the row and column 1. Here λ₁ = 3."""
    A = ell1.Inverse(on_line("-2 u'' + u + u^2"), zeros((0,)), (0,))
    Z = ell1.z_bound(A, lambda _: exact.vector(map(arb, [0, 0, b_2])), arb(0), arb(0), (1,))
    assert b_2 <= 3 * Z.upper() < b_2 + 1e-12


def test_the_radius_of_a_coefficient_counts_in_z():
    assert 0.25 <= z_of_one_mode({0: arb(0, 0.25)}, arb(0.5)) <= 0.26


def test_the_rounding_of_a_coefficient_counts_in_z():
    """Rounded up to an integer over a power of two, −1/3 loses some of its modulus."""
    A = ell1.Inverse(on_line(), zeros((0,)), (0,))
    Z = ell1.z_bound(A, lambda _: exact.vector([arb(-1 / 3)]), arb(0), arb(0), (0,))
    assert 1 / 3 <= Z.upper() < 1 / 3 + 1e-4


def test_the_rounding_of_a_later_coefficient_counts_in_z():
    A, b = ell1.Inverse(on_line(), zeros((0,)), (0,)), exact.vector([arb(0), arb(-1 / 3)])
    Z = ell1.z_bound(A, lambda reach: arrays.overlay(zeros(reach), b), arb(0), arb(1), (0,))
    assert 1 / 3 <= Z.upper() < 1 / 3 + 1e-4


def test_a_column_with_only_a_cheap_bound_counts_in_z(monkeypatch):
    """In this order the products stop before column 1, the only large one."""
    monkeypatch.setattr(ell1, "BATCH", 1)
    monkeypatch.setattr(np, "lexsort", lambda keys: np.roll(np.arange(len(keys[0]))[::-1], 1))
    assert z_of_one_mode({1: arb(0.5)}, arb(1)) >= 0.5


def test_no_order_of_the_columns_can_leave_out_one_of_the_block(monkeypatch):
    """The cheap bound does not hold for those."""
    monkeypatch.setattr(ell1, "BATCH", 1)
    monkeypatch.setattr(np, "lexsort", lambda keys: np.arange(len(keys[0]))[::-1])
    with pytest.raises(Refused, match="left out"):
        z_of_one_mode({}, arb(1))


def test_a_column_of_norm_1_ends_the_check():
    with pytest.raises(Refused, match="Z < 1 fails"):
        z_of_one_mode({0: arb(1)}, arb(0))


def test_a_slow_decay_along_one_axis_is_refused(monkeypatch):
    monkeypatch.setattr(ell1, "MAX_INDEX", 10)
    ones = [arb(1)] * 2
    claim = claim_for(arb(1), ones, ones, arb(1), None, [arb(4), arb(1.125)], np.inf, {})
    with pytest.raises(Unusable, match="too close to 1"):
        ell1.z_bound(ell1.Inverse(claim, zeros((0, 0)), (0, 0)), zeros, arb(0), arb(1), (0, 0))


# ---- W


@pytest.mark.parametrize(
    ("G", "bound"),
    [
        ("u^2 - u^4", 2 * 3 + 12 * (2.5 + 0.5) ** 2 * 3),
        ("exp(-2 u)", 4 * 3 * np.exp(2 * 0.5)),
        ("exp(-u) sin(u)", 2 * (3 + 4) * np.exp((1 + 1) * 0.5)),
    ],
)
def test_the_curvature_is_the_sum_of_its_terms(G, bound):
    """For ‖ā‖ = 2.5 and r = 0.5, where the norm of a term with a cosine is 3, and with a sine 4."""
    claim = on_line(f"-u'' + {G}", (1, -0.5), nu=[arb(1.5)])
    known = SimpleNamespace(norm=lambda term: arb(4 if term.sine else 3))
    assert close(ell1.curvature(claim, known, arb(0.5)), bound)


def test_w_encloses_the_terms_that_only_the_second_derivative_has():
    """For G = u² exp u at ū = 0, that is G″(0) = 2; and ‖A‖ = 1."""
    assert 2 <= ell1.bounds(on_line("-u'' + u + u^2 exp(u)", nu_bar=[arb(8)]))[2](arb(0)) < 2.001


# ---- All three, from a series


NONLINEARITIES = {
    "exp(u) - 1": (np.expm1, np.exp, np.exp),
    "sin(u) + u^2": (lambda u: np.sin(u) + u * u, lambda u: np.cos(u) + 2 * u, lambda u: 2 - np.sin(u)),
    "u exp(-u)": (lambda u: u / np.exp(u), lambda u: (1 - u) / np.exp(u), lambda u: (u - 2) / np.exp(u)),
}


def dense_norms(a, c, q, nu, A, size, functions):
    """‖A F‖, ‖I − A DF‖ and ‖A‖ ‖G″(ū)‖ on the modes below `size`, in floating point and by quadrature."""
    d, points = a.ndim, 2 * size
    modes = np.array(list(np.ndindex((size,) * d)))
    gamma = 2.0 ** np.count_nonzero(modes, axis=1)
    omega, s = gamma * np.prod(nu**modes, axis=1), (modes * q) ** 2
    eigenvalues = s.sum(axis=1) ** 2 - c**2 * s[:, 0] + 1
    basis = reduce(np.kron, [np.cos(np.pi * np.outer(np.arange(points) + 0.5, range(size)) / points)] * d)
    a = np.pad(a, [(0, size - n) for n in a.shape]).ravel()
    value, slope, bend = (f(basis @ (gamma * a)) for f in functions)
    F = (eigenvalues - 1) * a + basis.T @ value / points**d
    DF = np.diag(eigenvalues - 1) + (basis.T * slope) @ basis * gamma / points**d
    block, inverse = np.ravel_multi_index(A.modes.T, (size,) * d), np.diag(1 / eigenvalues)
    inverse[np.ix_(block, block)] = np.array(A.matrix.tolist(), float).T / 2**A.bits
    Z, norm = (max(omega @ abs(x) / omega) for x in (np.eye(len(a)) - inverse @ DF, inverse))
    return omega @ abs(inverse @ F), Z, norm * (omega @ abs(basis.T @ bend)) / points**d


@pytest.mark.parametrize(
    ("dimension", "size", "G"),
    [*((1, 30, G) for G in NONLINEARITIES), (2, 14, "exp(u) - 1"), (3, 8, "exp(u) - 1")],
)
@pytest.mark.parametrize("cutoff", [1.5, 12])
def test_the_bounds_lie_just_above_the_norms_of_dense_matrices(dimension, size, G, cutoff, monkeypatch):
    cutoff = cutoff if G == "exp(u) - 1" else 8 * cutoff
    c, q, nu = 1.2, np.array([0.9, 1.1, 1.3])[:dimension], np.array([1.1, 1.05, 1.2])[:dimension]
    a = np.random.default_rng(dimension).uniform(-1, 1, (2,) * dimension) / 3**dimension
    a[(0,) * dimension] = 0.3
    boxes = {name: (n,) * dimension for name, n in {"jac": 2, "alias": 5, "fft": 8, "row": 5}.items()}
    given = [list(map(arb, x)) for x in (q, nu)]
    claim = claim_for(
        arb(c),
        *given,
        arb(0.25),
        exact.each(arb, a),
        [arb(6)] * dimension,
        cutoff,
        boxes,
        text=f"Δ² u + c^2 u_xx + {G}",
    )
    made, construct = [], ell1.Inverse
    monkeypatch.setattr(ell1, "refute_by_residual", lambda *_: None)  # the coefficients solve nothing
    monkeypatch.setattr(ell1, "Inverse", lambda *parts: made.append(construct(*parts)) or made[0])
    with ctx.workprec(exact.PRECISION):
        Y, Z, W = numbers(claim)
    y, z, w = dense_norms(a, c, q, nu, made[0], size, NONLINEARITIES[G])
    assert y <= Y * (1 + 1e-12) <= 1.001 * y
    assert z <= Z <= z + 0.025
    assert w * np.exp(0.25) <= W <= (1.01 if G == "exp(u) - 1" else 3) * w * np.exp(0.25)


def test_the_rows_beyond_every_box_count_in_y_and_z():
    """For the constant ū = 3, DF is diagonal, and mode 3 is the first that no box holds."""
    one, boxes = [arb(1)], {"jac": (2,), "alias": (20,), "fft": (30,), "row": (0,)}
    claim = claim_for(arb(1), one, one, arb(1), np.array([arb(3)]), [arb(6)], np.inf, boxes)
    eigenvalue = 3**4 - 3**2 + 1
    with ctx.workprec(exact.PRECISION):
        assert ell1.bounds(claim)[1] >= (arb(3).exp() - 1) / eigenvalue
        A = ell1.Inverse(claim, np.full(5, arb(0)), (2,))
        assert ell1.y_bound(A, np.full(3, arb(0)), (2,), arb(eigenvalue)).upper() >= 1


def test_the_tail_of_exp_reaches_y_z_and_w(monkeypatch):
    """For ū = 0, with a C and a tail that are made large, and a λ of 1/2 outside every box."""
    one, boxes, seen = [arb(1)], {"jac": (2,), "alias": (20,), "fft": (30,), "row": (0,)}, []
    claim = claim_for(arb(1), one, one, arb(0), np.array([arb(0)]), [arb(2)], np.inf, boxes)
    monkeypatch.setattr(enclosures, "strip_constants", lambda *_: {EXP: arb(3)})
    for module in (ell1, enclosures):
        monkeypatch.setattr(module, "geometric_tail", lambda *_: arb(5))
    monkeypatch.setattr(ell1, "lambda_min", lambda *_: arb(0.5))
    monkeypatch.setattr(ell1, "z_bound", lambda A, slope, norm, *_: seen.append(slope((40,))) or norm)
    with ctx.workprec(exact.PRECISION):
        assert np.allclose(numbers(claim), [30, 15, 32])
    assert seen[0][40].contains(3 * 2.0**-40)


def test_each_bound_is_the_upper_end_of_its_ball(monkeypatch):
    for name in ("y_bound", "z_bound", "curvature"):
        monkeypatch.setattr(ell1, name, lambda *_: arb(2, 1))
    assert close(numbers(on_line()), 3, 1e-6)


class Chosen(Exception):
    """Carries the box and the mesh, and ends the check before any work."""


@pytest.fixture
def chosen(monkeypatch):
    """The box and the mesh for coefficients on the box gal, when the hints alias, fft and row are 0."""

    def stop(claim, box, mesh, terms):
        raise Chosen(box, mesh)

    def of(gal, jac):
        ones, boxes = [arb(1)] * len(gal), dict.fromkeys(HINTS, (0,) * len(gal)) | {"jac": jac}
        with pytest.raises(Chosen) as found:
            ell1.bounds(claim_for(arb(1), ones, ones, arb(1), zeros(gal), [arb(2)] * len(gal), np.inf, boxes))
        return found.value.args

    monkeypatch.setattr(ell1, "Enclosures", stop)
    return of


def test_with_any_hints_the_box_holds_gal_and_jac_and_lies_within_the_mesh(chosen):
    box, mesh = chosen((9, 1), (1, 7))
    assert box == (9, 7) and mesh[0] > 9 and mesh[1] > 7


def test_the_box_has_four_modes_more_than_its_hint(chosen):
    assert chosen((1,), (1,))[0] == (4,)


@pytest.mark.parametrize("gal", [(9,), (9, 9)])
def test_a_large_mesh_or_table_is_refused_before_any_work(gal, chosen, monkeypatch):
    """On a line the table of cosines is the larger, and on a plane the mesh."""
    box, mesh = chosen(gal, gal)
    monkeypatch.setattr(exact, "MAX_POINTS", 2 * mesh[0] * (box[0] if len(gal) == 1 else 2 * mesh[1]))
    with pytest.raises(Unusable, match="too large"):
        chosen(gal, gal)


# ---- The theorem


@pytest.fixture
def confirmed(monkeypatch):
    """The report for given bounds, where W is proportional to r*, and radius.min is 1/2."""

    def report(Y, Z, W, radius_max=0.5, a=(9, 0, -0.75)):
        monkeypatch.setattr(ell1, "bounds", lambda _: (arb(Y), arb(Z), lambda r: 2 * r * W))
        return ell1.confirm(on_line(a=a, radius=arb(0.5), radius_max=arb(radius_max)))

    return report


def test_the_ball_may_be_mapped_onto_itself_and_no_further(confirmed):
    """1/4 + 1/8 + 1/8 = 1/2."""
    assert "a non-constant periodic solution" in confirmed(0.25, 0.25, 1).verified[0]
    with pytest.raises(Refused, match="<= r fails"):
        confirmed(0.2501, 0.25, 1)


def test_the_map_must_contract_strictly(confirmed):
    assert confirmed(0, 0.5, 0.999).verified
    with pytest.raises(Refused, match="< 1 fails"):
        confirmed(0, 0.5, 1)


def test_a_ball_that_touches_a_constant_is_no_wave(confirmed):
    assert confirmed(0, 0, 0, a=(0, 0.501, 0)).verified
    with pytest.raises(Refused, match="not a wave"):
        confirmed(0, 0, 0, a=(9, 0.5, -0.5))


@pytest.mark.parametrize(("radius_max", "unique"), [(0.25, True), (1.499, True), (1.5, False)])
def test_uniqueness_needs_a_contraction_at_the_mean_of_the_radii(radius_max, unique, confirmed):
    """At r* = 3/2, Z + W (r + r*)/2 is 1/4 + 3/4."""
    report = confirmed(0, 0.25, 0.25, radius_max)
    assert ("no other even one lies within radius.max." in report.verified) == unique
    assert bool(report.unverified) != unique
