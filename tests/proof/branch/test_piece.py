from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import naive
import numpy as np
import pytest
from flint import arb
from proof.elliptic import pendulum_piece
from proof.scenes import LINE, Scene
from proof.sections import Section, bridge

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch.piece import Piece, Sweep, check_joins
from bridgewaves.proof.cover import check_cover
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.enclosures.chebyshev import derivative_bound, enclosure_at
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.expansion import expand
from bridgewaves.proof.enclosures.linear import block_of
from bridgewaves.proof.fourier.wave import approximate_inverse
from bridgewaves.proof.radii import Radii, conclude
from bridgewaves.proof.terms import total
from bridgewaves.runtime.errors import NotProved

SWEEP = Sweep(degree=2, alias=5, fft=8, nu_bar=Fraction(3), segments=2)
BRIDGE = Problem.of(c=(1, 2), q=[1])


def random_piece(seed):
    scene = Scene(seed, c=("1", "1.08"))
    a = scene.decaying((*scene.t.gal, SWEEP.degree), 3.0 + 3 * scene.dimension) / 2
    return Piece(scene.problem, a, scene.t, SWEEP)


def pendulum(low, high, segments=2):
    t = replace(LINE, gal=(9,), jac=(9,), alias=(20,), fft=(32,), col=(30,), row=(20,), tail=(15,))
    sweep = Sweep(4, 12, 16, Fraction(4), segments)
    return pendulum_piece(Fraction(4, 5), (Fraction(low), Fraction(high)), t, sweep)


def expansion(piece):
    t, sweep = piece.truncation, piece.sweep
    sampling = Sampling((*t.alias, sweep.alias), (*t.fft, sweep.fft), (*t.nu_bar, sweep.nu_bar))
    return expand(piece.problem.nonlinearity, piece.family, sampling, (*t.nu, Fraction(1)))


def share_of(piece, c):
    low, high = piece.problem.speeds
    return (c * c - low * low) / (high * high - low * low)


def nodes(piece, b):
    """Yield A and the enclosure of b′ at each node."""
    t, (first, last), count = piece.truncation, piece.problem.symbols, piece.sweep.segments
    for node in range(count + 1):
        symbol, slope = (
            first.blend(last, Fraction(node, count)),
            enclosure_at(b.potential, Fraction(2 * node, count) - 1),
        )
        yield approximate_inverse(symbol, slope, block_of(first, t.jac, t.cutoff), t), slope


def series_at(a, share):
    return np.polynomial.chebyshev.chebval(2 * float(share) - 1, np.moveaxis(a, -1, 0)) * 2 - a[..., 0]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("c", [*map(Fraction, ["1", "1.013", "1.05", "1.08"])], ids=str)
def test_the_centre_and_the_residual_at_a_speed(seed, c):
    piece = random_piece(seed)
    t, share, symbol = piece.truncation, share_of(piece, c), piece.problem.at(c).symbol
    a = series_at(piece.coefficients, share)
    assert piece.at(c).mid == pytest.approx(a, abs=1e-14)

    mid = Scene(seed).decaying((*t.alias, SWEEP.alias))
    value = Enclosure(Ball(mid, abs(mid) / 100), arb(3), (*t.nu_bar, SWEEP.nu_bar))
    F, expected = piece.residual(value), series_at(mid, share)
    for n in naive.modes(t.gal):
        expected[n] += float(naive.eigenvalue(symbol, n)) * a[n]
    assert series_at(F.near.mid, share) == pytest.approx(expected, abs=1e-13)
    assert (F.near.rad >= value.near.rad).all() and F.constant == value.constant


@pytest.mark.parametrize("seed", [0, 3, 6, 9, 12, 15, 18, 21, 1, 4, 2])
def test_each_term_is_the_naive_one(seed):
    piece = random_piece(seed)
    t, b, bounds = piece.truncation, expansion(piece), piece.bounds()
    F = naive.Sequence(derivative_bound(piece.residual(b.value), 0), t.nu)
    derivatives = [naive.Sequence(derivative_bound(b.potential, order), t.nu) for order in (1, 2)]
    As, slopes = zip(*((naive.Operator(A), naive.Sequence(slope, t.nu)) for A, slope in nodes(piece, b)))
    Zs = [naive.z_terms(A, slope, t) for A, slope in zip(As, slopes)]
    segments = [
        naive.worst(ends) | naive.segment_terms(*inverses, Fraction(2, SWEEP.segments), *derivatives, t)
        for ends, inverses in zip(pairwise(Zs), pairwise(As))
    ]
    naive.assert_terms_tight(bounds.Y, naive.worst(naive.y_terms(A, F) for A in As))
    naive.assert_terms_tight(bounds.Z, naive.worst(segments), slack=1e-10)
    naive.assert_tight(bounds.W(arb(0.5)), naive.greatest(A.norm() for A in As) * b.curvature(arb(0.5)))


def check_true_norms(piece, G, slope):
    """Check the bounds on a large section at random speeds, and return the largest ‖I − A DF‖ that was seen."""
    bounds, section, (first, last) = piece.bounds(), Section(piece.truncation.nu), piece.problem.symbols
    inverses, defects = [section.A(A) for A, _ in nodes(piece, expansion(piece))], []
    for share in np.random.default_rng(0).uniform(size=6):
        node, part = divmod(share * piece.sweep.segments, 1)
        A = (1 - part) * inverses[int(node)] + part * inverses[int(node) + 1]
        symbol, a = first.blend(last, Fraction(share)), section.vector(series_at(piece.coefficients, share))
        DF, w = section.DF(symbol, slope, a), (np.arange(a.size) == 0) / 2
        assert section.norm(A @ section.F(symbol, G, a)) <= total(bounds.Y)
        assert section.operator_norm(A @ (section.DF(symbol, slope, a + w) - DF)) <= bounds.W(arb(0.5)) / 2
        defects.append(section.defect(A, DF))
    assert max(defects) <= total(bounds.Z)
    return max(defects), bounds


@pytest.mark.parametrize("seed", [0, 1, 3, 4])
def test_the_bounds_exceed_the_true_norms_for_the_bridge(seed):
    assert check_true_norms(random_piece(seed), bridge, np.expm1)[0] > 0


def test_the_terms_of_a_segment_are_needed_and_suffice_for_the_pendulum():
    piece = pendulum("1.06", "1.2", segments=1)
    defect, bounds = check_true_norms(piece, lambda u: u - np.sin(u), lambda u: 1 - np.cos(u))
    assert defect > total(bounds.Z) - bounds.Z[naive.Term.Z_DRIFT] - bounds.Z[naive.Term.Z_CURVATURE]


@pytest.mark.parametrize(
    "change", [{"degree": -1}, {"degree": 5}, {"fft": 5}, {"nu_bar": Fraction(1)}, {"segments": 0}], ids=str
)
def test_a_sweep_checks_itself(change):
    with pytest.raises(NotProved, match=f"{next(iter(change))}.* along the speed"):
        replace(SWEEP, **change)


def constant_piece(low, high, mode_one=0.0, t=LINE):
    a = np.zeros((5, 3))
    a[1, 0] = mode_one
    return Piece(BRIDGE.at(Fraction(low), Fraction(high)), a, t, SWEEP)


@pytest.mark.parametrize(
    ("change", "hypothesis"),
    [
        ({"problem": BRIDGE.at(Fraction(1))}, "has a range"),
        ({"truncation": replace(LINE, order=3)}, "aliasing method"),
        ({"problem": Problem.of(c=(1, 2), q=[1, 1])}, "dimension of q"),
        ({"coefficients": np.zeros((5, 2))}, "fill the box gal and the degree"),
        ({"coefficients": np.zeros((4, 3))}, "fill the box gal and the degree"),
        ({"coefficients": np.full((5, 3), np.nan)}, "finite"),
    ],
)
def test_a_malformed_piece_is_refused(change, hypothesis):
    with pytest.raises(NotProved, match=hypothesis):
        replace(constant_piece(1, 2), **change)


@pytest.mark.parametrize(
    "problem",
    [Problem.of(c=(1, "1.5"), q=["0.05"]), Problem.of(equation="c^2 D1^2 u + sin(u)", c=("0.1", 1), q=[1])],
    ids=["fast end", "slow end"],
)
def test_lambda_must_be_positive_outside_jac_at_both_ends(problem):
    with pytest.raises(NotProved, match="λ is positive outside the box"):
        replace(constant_piece(1, 2), problem=problem).check_hypotheses()


def test_the_decay_along_the_speed_must_outweigh_markovs_factors():
    with pytest.raises(NotProved, match="Markov"):
        replace(constant_piece(1, 2), sweep=replace(SWEEP, nu_bar=Fraction(3, 2))).bounds()


@pytest.mark.parametrize("c", ["0.999", "2.001"])
def test_a_speed_outside_the_piece_is_refused(c):
    with pytest.raises(NotProved, match="c lies in the piece"):
        constant_piece(1, 2).at(Fraction(c))


@pytest.mark.parametrize(
    "ranges",
    [
        [],
        [(1, "1.5"), ("1.500000001", 2)],
        [(1, "1.6"), ("1.5", 2)],
        [("1.5", 2), (1, "1.5")],
        [("1.1", "1.5"), ("1.5", 2)],
        [(1, "1.5"), ("1.5", "1.9")],
    ],
    ids=["none", "gap", "overlap", "out of order", "late start", "early end"],
)
def test_pieces_must_cover_the_range_end_to_end(ranges):
    check_cover(BRIDGE, [constant_piece(1, "1.5").problem, constant_piece("1.5", 2).problem])
    with pytest.raises(NotProved, match="do not cover"):
        check_cover(BRIDGE, [constant_piece(*ends).problem for ends in ranges])


RADII = Radii(*map(Fraction, (0, 0, "0.01", 2, "0.45", 1)))


def test_a_join_needs_the_weighted_gap_and_the_radius_to_fit():
    def joined(gap):  # ω_1 = 2.2, and 2.2 · 0.25 + r_min = r_max
        return [constant_piece(1, "1.2"), constant_piece("1.2", "1.5"), constant_piece("1.5", 2, gap)]

    check_joins(joined(0.2499), RADII)
    with pytest.raises(NotProved, match=r"do not join at c = 1\.5"):
        check_joins(joined(0.2501), RADII)


def test_a_join_needs_one_norm():
    with pytest.raises(NotProved, match="do not join"):
        check_joins(
            [constant_piece(1, "1.5", t=replace(LINE, nu=(Fraction(1),))), constant_piece("1.5", 2)], RADII
        )


def test_the_pendulums_pieces_join_but_not_with_another_family():
    left, right = pendulum(1, "1.03"), pendulum("1.03", "1.06")
    mirrored = replace(right, coefficients=-right.coefficients)
    radii = Radii.common([conclude(piece.bounds()) for piece in (left, right, mirrored)])
    check_joins([left, right], radii)
    with pytest.raises(NotProved, match="do not join"):
        check_joins([left, mirrored], radii)


def test_a_series_without_a_tail_needs_no_decay_along_the_speed():
    b = Enclosure(Ball.exact(np.array([[1.0, 0, 3]])), arb(0), (Fraction(2), Fraction(2)))
    bound = derivative_bound(b, 2)  # b = 1 + 6 T_2, so its second derivative is 24
    assert bound.constant == 0 and 24 <= bound.near.magnitude()[0] < 24.001
    with pytest.raises(NotProved, match="Markov"):
        derivative_bound(replace(b, constant=arb(0, 1e-30)), 2)
