"""The slice against Lemmas N1 and N2 of docs/mathematics/symmetry.md, on series whose tangents are known."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from checker.common.outcomes import Refused
from checker.solitary.series import Series
from checker.uneven.slice import Slice
from flint import arb
from second import circle, close, exact, made, wave_of

Q = np.pi / 2


def wave(u, symmetry="n", rate="0.5"):
    """On the window |x_i| ≤ 2, for a function of the angles."""
    return wave_of(made("Δ u - u + u^3", lambda *x: u(*(Q * y for y in x)), 2, 2, symmetry, rate))


def slice_of(wave, better=None, z_first=0.0):
    """With S = 3."""
    return Slice(
        SimpleNamespace(
            stored=wave,
            wave=replace(wave, a=better.a) if better else wave,
            S=arb(3),
            z_first=lambda _: arb(z_first),
        )
    )


def oblique(x, y):
    """Its tangents are at an angle of 60°, and the mean square of each is q²."""
    return np.cos(x) + np.cos(y) + np.cos(x + y)


def exact_wave(c):
    """With q = 1 and the volume 1, so that nothing is rounded. The coefficients are those of cas."""
    a = Series(exact.each(arb, np.array(c, float))[..., None], "n" * np.ndim(c) + "e")
    return SimpleNamespace(a=a, free=range(np.ndim(c)), q=[arb(1)] * np.ndim(c), window=None, volume=arb(1))


def test_without_a_free_axis_the_slice_asks_nothing():
    cut = slice_of(even := wave(np.cos, "e"))
    cut.check_crossing(arb(100))
    assert (cut.projected(even.a), cut.weighted(0), cut.gap(arb(0.5))) == (0, 0, 0.5)


def test_the_projection_on_one_tangent_is_exact():
    cut, f = slice_of(wave(np.cos)), wave(lambda x: 3 * np.sin(x) + np.cos(x) + np.sin(2 * x))
    assert close(cut.projected(f.a), 3 * 2**0.5)


def test_the_projection_on_oblique_tangents_is_exact_at_its_worst():
    """That is their difference, which has the norm 4 on this window."""
    cut, f = slice_of(wave(oblique, "nn")), wave(lambda x, y: np.sin(x) - np.sin(y), "nn")
    assert close(cut.projected(f.a), 4)


def test_the_shortest_combination_of_three_tangents_is_that_of_the_oblique_two():
    """The third is orthogonal to both, so the Gram matrix has the least eigenvalue 1 − cos 60°."""
    assert close(slice_of(wave(lambda x, y, z: oblique(x, y) + np.cos(z), "nnn")).least, 0.5**0.5)


def test_the_weighted_size_of_the_projection_is_that_of_the_tangent():
    x = circle(2000)
    true = np.sqrt(4 * (np.exp(abs(x) / Q) * np.sin(x) ** 2 / 2).mean())
    assert close(slice_of(wave(np.cos)).weighted(0), true, 1e-6)


@pytest.mark.parametrize(
    ("c", "cause"),
    [
        ([[0, 0, 0], [1, 0, 0], [0, 0, 0]], "a tangent vanishes"),
        ([[0, 1, 0], [0, 0, 0], [0, 0, 0]], "a tangent vanishes"),
        ([[-0.5, 0, 0.5], [0, 0, 0], [0.5, 0, 0.5]], "nearly dependent"),
    ],
)
def test_the_tangents_must_be_independent(c, cause):
    """The series depend on y alone, on x alone, and on x + y alone."""
    with pytest.raises(Refused, match=cause):
        slice_of(exact_wave(c))


def test_the_gap_pays_for_the_angle_between_the_tangents_and_the_kernel():
    """The tangent has the length q √2. The residual is 1 % of that, and the better series 2 %."""
    better = wave(lambda x: np.cos(x) + 0.01 * np.sin(2 * x))
    cut, angle = slice_of(wave(np.cos), better, 0.01 * Q * 2**0.5), 0.03
    assert close(cut.gap(arb(2)), 2 - 4 * 3 * angle / (1 - angle) - 2 * angle)


@pytest.mark.parametrize("z_first", [1, 2])
def test_a_residual_as_long_as_the_tangent_leaves_no_gap(z_first):
    with pytest.raises(Refused, match="too far from the kernel"):
        slice_of(exact_wave([0, 0, 1]), z_first=z_first).gap(arb(2))


def assert_crosses_up_to(cut, radius, share=0.999):
    cut.check_crossing(arb(share * radius))
    with pytest.raises(Refused, match="may not cross"):
        cut.check_crossing(arb(1.001 * radius))


@pytest.mark.parametrize(("rate", "faces"), [("0", 0), ("0.5", 2)])
def test_the_translates_cross_while_the_error_is_below_the_length_of_the_tangent(rate, faces):
    """For ū = cos + sin, the tangent has the length 2q; and e has the norm 1, ‖e′‖ = q, and sup |e| = 1/√2."""
    cut = slice_of(wave(lambda x: np.cos(x) + np.sin(x), rate=rate))
    assert_crosses_up_to(cut, 2 * Q / (2 * Q + faces / 2**0.5))


def test_on_a_torus_with_two_free_axes_each_tangent_must_cross():
    """For cos x + k cos y the matrix is diagonal. Its entry for the weaker axis is √8 k q, with the error 4 q r.

    A determinant of wide balls is not sharp.
    """
    for u in (lambda x, y: np.cos(x) + 0.5 * np.cos(y), lambda x, y: 0.5 * np.cos(x) + np.cos(y)):
        assert_crosses_up_to(slice_of(wave(u, "nn", "0")), 8**0.5 * 0.5 / 4, share=0.5)


def test_a_singular_matrix_is_refused_even_without_an_error():
    cut = slice_of(wave(np.cos))
    cut.gram = [[arb(0)]]
    with pytest.raises(Refused, match="may not cross"):
        cut.check_crossing(arb(0))
