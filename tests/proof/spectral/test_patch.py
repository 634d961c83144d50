"""Lemmas 10 and 11, and the bounds of Theorem A: against dense matrices, and against their formulas."""

from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest
import scipy.linalg
from flint import arb
from naive import assert_tight, real
from proof.spectral.closed_forms import (
    SECH,
    SECH2,
    SECH4,
    across,
    at_tau,
    bump,
    on,
    piece,
    sampled,
    symbol_at,
)

from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral import patch as module
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.estimates import SmallWindow
from bridgewaves.proof.spectral.images import axis_constants
from bridgewaves.proof.spectral.patch import NoGap, check_class
from bridgewaves.proof.spectral.residual import residual_of
from bridgewaves.proof.spectral.symbols import lower_bound_of
from bridgewaves.runtime.errors import NotProved


def unrolled(patch, points):
    """The step of a mesh on four windows, ū on it, the symbol's inverse there, and G and G′."""
    x = (np.arange(8 * points) + 0.5) / points - 4
    h, G = float(patch.window[0]) / points, patch.problem.nonlinearity
    inverse = 1 / symbol_at(patch.problem.symbol, 2 * np.pi * np.fft.fftfreq(x.size, h))
    functions = [
        lambda y, f=f: sum(float(k) * y**atom.power for atom, k in f.exponential_sum)
        for f in (G, G.derivative)
    ]
    return h, abs(x) < 1, np.where(abs(x) < 1, sampled(patch.coefficients, x), 0), inverse, *functions


COARSE = [(SECH2, 8, 10), (SECH2, 12, 12), (SECH2, 9, 30), (SECH, 12, 18), (SECH4, 5, 12)]


@pytest.mark.parametrize(("soliton", "length", "gal"), COARSE)
def test_beta_against_a_dense_matrix(soliton, length, gal):
    patch = soliton.patch(length, gal)
    _, _, u, inverse, _, slope = unrolled(patch, 40)
    matrix, half = (
        np.eye(u.size) + slope(u)[:, None] * scipy.linalg.circulant(np.fft.ifft(inverse).real),
        u.size // 2,
    )
    even = matrix[half:, half:] + matrix[half:, half - 1 :: -1]
    assert 1 < patch.estimates.beta * scipy.linalg.svdvals(even).min() < 12


@pytest.mark.parametrize(("soliton", "length", "gal"), COARSE)
def test_the_defect_against_a_fine_mesh(soliton, length, gal):
    patch = soliton.patch(length, gal)
    found, (h, inside, u, inverse, G, _) = patch.estimates, unrolled(patch, 512)
    image = np.fft.ifft(inverse * np.fft.fft(-G(u))).real
    e, defect = image - u, np.linalg.norm(G(image) - G(u)) * h**0.5
    assert 1 < found.eta / abs(e).max() < 30
    assert 1 < found.eta_2 / (max(np.linalg.norm(e[inside]), np.linalg.norm(e[~inside])) * h**0.5) < 60
    g = arb(patch.u.curvature(F(float(found.eta.upper()))))
    assert 1 < sum(found.Y(g)) / found.beta / defect < 500


SCENES = {
    "plane": lambda: bump("-Laplacian u + exp(u) - 1", (4, 3), (6, 5), 0.02),
    "strip": lambda: bump("-Laplacian u + exp(u) - 1", (2, 4), (4, 6), 0.02, L=[2, "inf"]),
    "torus": lambda: bump("-Laplacian u + exp(u) - 1", (4,), (6,), 0.02, L=[4]),
    "rising": lambda: bump("-Laplacian u + c*u + exp(u) - 1", (4,), (6,), 0.02, c=("0.2", "0.5")),
    "falling": lambda: bump("-Laplacian u - c*u + 2*u + exp(u) - 1", (4,), (6,), 0.02, c=("0.2", "0.5")),
}


@pytest.mark.parametrize("scene", SCENES)
def test_the_bounds_are_the_formulas_of_the_theorem(scene):
    patch, reach = SCENES[scene](), F(1, 3)
    u, problem, z = patch.u, patch.problem, residual_of(patch.u)
    S, g, floors = (
        arb(u.potential_bound),
        arb(u.curvature(reach)),
        [lower_bound_of(symbol) for symbol in problem.symbols],
    )
    delta, eta_2, echo, D = arb(0), z.norm, arb(0), [arb(0)] * problem.dimension
    for x in axis_constants(problem, u.cell, patch.rates):
        P, N = u.weighted_bounds(x.index, x.rate)
        epsilon = 2 * x.E / (x.least * (1 - x.E**2))
        delta, eta_2, echo = delta + epsilon * P, eta_2 + epsilon * N, echo + epsilon * x.E * P * N
        D[x.index] = 2 * x.kappa * N * x.E / (1 - x.E**2)
    beta_0 = 1 + S / real(patch.gap)
    beta = beta_0 * (1 + delta) / (1 - beta_0 * delta)
    formulas = {
        "Y": [beta * (S * z.norm + echo + g * (z.sup + sum(D)) * eta_2)],
        "Q": [beta * g / min((floor.least for floor in floors), key=float)],
        "kappa": [max((floor.kappa(problem.q) for floor in floors), key=float)],
        "zeta": [z.sup],
        "edge": D,
        "Z0": [arb(0)],
    }
    found = patch.bounds(reach)
    assert found.keys() == formulas.keys()
    for name, values in formulas.items():
        for fast, formula in zip(found[name], values, strict=True):
            assert_tight(fast, formula)


@pytest.mark.parametrize("scene", ["plane", "strip"])
def test_a_conclusion_is_confirmed_and_no_lower_bound_is(scene):
    patch = SCENES[scene]()
    radii = patch.conclude()
    patch.confirm(radii)
    bounds = patch.bounds(radii.r_max)
    for name in ("Y", "Q", "kappa", "zeta"):
        assert 1.005 < real(getattr(radii, name)) / bounds[name][0] < 1.02
        with pytest.raises(NotProved, match=f"the stated {name} "):
            patch.confirm(replace(radii, **{name: F(float(bounds[name][0]) * (1 - 1e-9))}))
    for i in patch.problem.unbounded:
        edge = (*radii.edge[:i], F(float(bounds["edge"][i]) * (1 - 1e-9)), *radii.edge[i + 1 :])
        with pytest.raises(NotProved, match="the stated edge "):
            patch.confirm(replace(radii, edge=edge))


def test_the_radius_of_uniqueness_is_no_more_than_the_curvature_was_taken_for():
    patch = SCENES["torus"]()
    radii = patch.conclude()
    wider = Contraction.solve(radii.Y, radii.Q, radii.kappa, radii.zeta, radii.edge, F(1))
    assert wider.r_max > 2 * radii.r_max
    with pytest.raises(NotProved, match="is below the recomputed bound"):
        patch.confirm(wider)


LINE = SECH2.patch()
STRIP = across(LINE, 2)


@pytest.mark.parametrize(
    ("patch", "change", "cause"),
    [
        (LINE, {"rates": (F(1, 2), F(0))}, "the dimension of q"),
        (LINE, {"jac": (5, 5)}, "the dimension of q"),
        (LINE, {"problem": STRIP.problem}, "the dimension of q"),
        (LINE, {"problem": SECH.patch().problem}, "the same equation"),
        (LINE, {"u": replace(LINE.u, cell=LINE.problem)}, "the same equation"),
        (STRIP, {"problem": across(LINE, 3).problem}, "the half period"),
        (LINE, {"rates": (F(0),)}, "a rate is positive"),
        (LINE, {"rates": (F(-1, 2),)}, "a rate is positive"),
        (LINE, {"rates": (F(10**8),)}, "a rate is positive"),
        (STRIP, {"rates": (F(1, 2), F(1, 2))}, "0 on a circle"),
        (LINE, {"gap": F(0)}, "are positive"),
        (LINE, {"cutoff": F(0)}, "are positive"),
        (LINE, {"segments": 0}, "are positive"),
    ],
)
def test_each_hypothesis_on_the_parameters_is_checked(patch, change, cause):
    with pytest.raises(NotProved, match=cause):
        replace(patch, **change)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"equation": "-D1^2 u + u - u^2 + 1/1000", "L": ["inf"]}, "u = 0 to solve"),
        ({"equation": "-D1^2 u - u + u^3"}, "could not be shown$"),
        ({"c": "1.42"}, "sqrt"),
        ({"c": ("1.3", "1.42")}, "sqrt"),
        ({"equation": "-D1^2 u + c*u - u + u^3", "c": ("0.9", 2)}, "could not be shown$"),
    ],
)
def test_an_equation_outside_the_class_is_refused(options, cause):
    problem = Problem.of(**{"L": [16]} | options)
    with pytest.raises(NotProved, match=cause):
        check_class(problem)
    if not problem.is_branch:
        with pytest.raises(NotProved, match=cause):
            replace(
                LINE,
                problem=problem,
                u=replace(LINE.u, cell=on(problem, 16)),
                rates=(F(len(problem.unbounded), 2),),
            ).conclude()


def test_a_rate_past_the_zero_is_refused():
    with pytest.raises(NotProved, match="too high"):
        replace(LINE, rates=(F(1),)).conclude()


def test_the_gap_cannot_pass_the_eigenvalue_at_three_quarters():
    assert replace(LINE, gap=F(72, 100)).estimates.count == (1, 1)
    with pytest.raises(NoGap):
        replace(LINE, gap=F(76, 100)).conclude()


def test_a_strip_whose_circle_makes_the_wave_degenerate_is_refused():
    """The eigenvalue −5/4 of the line gives −5/4 + q² on the strip."""
    assert STRIP.estimates.count == (1, 1)
    with pytest.raises(NoGap):
        replace(across(LINE, "1.118"), gap=F(1, 100)).conclude()


@pytest.mark.parametrize("product", [0.99, 1.01])
def test_the_window_must_keep_beta_0_delta_below_one(product):
    patch = SECH2.patch(9, 20)
    (x,), (P,) = patch.estimates.axes, patch.estimates.P
    patch = replace(
        patch, gap=F(float(patch.u.potential_bound / (product / (x.image_sum * P / x.least) - 1)))
    )
    if product < 1:
        assert patch.estimates.beta > 100
    else:
        with pytest.raises(SmallWindow, match="window is too small"):
            patch.conclude()


def test_the_arithmetic_is_tested_before_any_bound(monkeypatch):
    def broken():
        raise NotProved("the arithmetic is broken")

    monkeypatch.setattr(module, "self_test", broken)
    with pytest.raises(NotProved, match="is broken"):
        SECH2.patch().conclude()


def test_the_centre_of_a_piece_moves_with_the_square_of_the_speed():
    patch = piece(F(1), F(7, 5))
    for c, tau in [(F(1), -1), (F(6, 5), -1 / 12), (F(7, 5), 1)]:
        assert patch.at(c).mid == pytest.approx(at_tau(patch.coefficients, tau), abs=1e-15)
    for c in (F(99, 100), F(141, 100)):
        with pytest.raises(NotProved, match="lies in the piece"):
            patch.at(c)


def test_the_count_covers_a_piece_with_the_segments_that_are_stated():
    """On one segment V strays too far from its chord."""
    patch = replace(piece(F(1), F(7, 5), 24, 50), gap=F(13, 20))
    assert replace(patch, segments=4).estimates.count == (1, 1)
    with pytest.raises(NoGap):
        replace(patch, segments=1).conclude()
