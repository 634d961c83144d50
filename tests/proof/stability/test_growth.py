"""Theorem E on waves: the Gram matrix against quadrature, and the disc against dense eigenvalues."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from proof.stability.test_imaginary import ONE, dense, wave

import bridgewaves as bw
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD, modes, sines
from bridgewaves.proof.spectral.residual import potential_of
from bridgewaves.proof.stability import growth as module
from bridgewaves.proof.stability.growth import Unlifted, candidate, confirm
from bridgewaves.proof.stability.index import potential_error
from bridgewaves.proof.stability.trials import gram, taper, taper_powers
from bridgewaves.runtime.errors import NotProved

ANGLES = 2 * np.pi * np.arange(48) / 48


def values(a, parity):
    """A series of two variables on the mesh."""
    tables = []
    for size, kind in zip(a.shape, parity):
        angles = np.outer(ANGLES, modes(size, kind))
        tables.append(
            np.where(sines(size, kind), np.sin(angles), np.cos(angles)) * np.minimum(np.arange(size) + 1, 2)
        )
    return tables[0] @ a @ tables[1].T


def test_the_taper_vanishes_at_the_edge_to_the_order_of_the_equation():
    assert taper_powers(bw.Problem.of(c=1, L=["inf", 3, "inf"])) == (2, 0, 2)
    mixed = bw.Problem.of(equation="u - Laplacian u + D1^4 D2^4 u - u^3", L=["inf", "inf"])
    assert taper_powers(mixed) == (2, 2)
    factor = 2 + 2 * np.cos(ANGLES)
    assert np.allclose(values(taper((3, 1)).mid, (EVEN, EVEN)), np.outer(factor**3, factor))


@pytest.mark.parametrize(
    ("across", "potential"), [(EVEN, (EVEN, EVEN)), (ODD, (NONE, EVEN)), (NONE, (EVEN, NONE))]
)
@pytest.mark.parametrize("size", [1, 3])
def test_the_gram_matrix_is_that_of_the_functions(across, potential, size):
    """With a constant V nothing lies beyond the box, and the enclosure is sharp."""
    problem, random, parity = (
        bw.Problem.of(c=1.25, L=["inf", 5]),
        np.random.default_rng(across),
        (NONE, across),
    )
    cell, V = bw.Problem.of(c=1.25, L=[7, 5]), random.standard_normal((size, size))
    factors = [random.standard_normal((5, 3)) * [across != ODD, 1, 1] for _ in range(2)]
    found = gram(problem, cell, Ball.exact(V), (potential, parity), factors)

    xi, eta = (np.fft.fftfreq(48, 1 / 48) * np.pi / length for length in (7, 5))
    xi, functions = xi[:, None], [values(h, parity) * (2 + 2 * np.cos(ANGLES[:, None])) ** 2 for h in factors]

    def applied(symbol, f):
        return np.fft.ifft2(symbol * np.fft.fft2(f)).real

    symbol = (xi**2 + eta**2) ** 2 - 1.25**2 * xi**2 + 1
    rows = [*functions, *(applied(1j * xi, f) for f in functions)]
    rows += [applied(symbol, f) + values(V, potential) * f for f in functions]
    for (i, x), (j, y) in product(enumerate(rows), repeat=2):
        expected, scale = (x * y).mean(), np.sqrt((x * x).mean() * (y * y).mean())
        assert abs(float(found[i, j].mid()) - expected) <= float(found[i, j].rad()) + 1e-11 * scale
        if size == 1 or min(i, j) < 4:
            assert float(found[i, j].rad()) < 1e-11 * scale
        elif i == j:
            assert float(found[i, j].mid() + found[i, j].rad()) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("classes", [((EVEN, NONE), (NONE, ODD)), ((EVEN, EVEN), (EVEN, EVEN))])
def test_a_class_that_the_pencil_does_not_keep_is_refused(classes):
    torus = bw.Problem.of(c=1, L=[7, 5])
    with pytest.raises(NotProved, match="keep the class"):
        gram(torus, torus, Ball.exact(np.ones((3, 3))), classes, [np.ones((3, 3))])


def test_trial_functions_of_two_shapes_are_refused():
    torus = bw.Problem.of(c=1, L=[7])
    with pytest.raises(NotProved, match="one shape"):
        gram(torus, torus, Ball.exact(np.ones(3)), ((EVEN,), (NONE,)), [np.ones(3), np.ones(9)])


def stated(name):
    certificate, patch, radii = wave(name)
    return patch, radii, certificate.stability.facts.growth


def test_a_stored_disc_holds_one_eigenvalue_of_the_dense_pencil():
    patch, radii, growth = stated("census-03")
    confirm(patch, radii, ONE, growth)
    assert (abs(dense(patch, 110).spectrum - growth.centre) < growth.disc.radius).sum() == 1


def test_a_disc_beside_the_eigenvalue_is_refused():
    patch, radii, growth = stated("census-03")
    beside = replace(growth.disc, real=growth.disc.real + growth.disc.radius * Fraction(11, 10))
    with pytest.raises(NotProved, match="Theorem E fails"):
        confirm(patch, radii, ONE, replace(growth, disc=beside))


def test_the_error_covers_the_wave_and_the_polynomial_and_raises_the_level_of_the_count(monkeypatch):
    (patch, radii, growth), asked = stated("census-03"), {}
    monkeypatch.setattr(module, "at_most", lambda *x: asked.update(level=x[3]) or growth.lifted)
    monkeypatch.setattr(module, "gram", lambda *x: asked.update(V=x[2]))
    pencil = candidate(patch, radii, ONE, growth).pencil
    dropped = 2 * abs(potential_of(patch.u).near.mid[len(asked["V"].mid) :]).sum()
    least = float(potential_error(patch, radii)) + dropped
    assert dropped > 0 and least <= float(pencil.error) < 2 * least
    assert float(asked["level"] - growth.level) == pytest.approx(float(pencil.error))


def test_every_eigenvalue_below_the_level_must_be_lifted():
    patch, radii, growth = stated("census-03")
    for change in ({"lifted": growth.lifted - 1}, {"level": Fraction(1, 10)}):
        with pytest.raises(Unlifted):
            confirm(patch, radii, ONE, replace(growth, **change))
    with pytest.raises(NotProved, match="has the lifted eigenvalues"):
        confirm(patch, radii, ONE, replace(growth, lifted=growth.lifted + 1))
    with pytest.raises(NotProved, match="larger than the taper"):
        confirm(patch, radii, ONE, replace(growth, box=(2,)))


@pytest.mark.slow
@pytest.mark.parametrize("centre", [("0.002", "0"), ("0.002", "0.07")])
def test_a_stable_wave_has_no_disc(centre):
    _, patch, radii = wave("census-04")
    growth, (real, imaginary) = stated("census-03")[2], map(Fraction, centre)
    growth = replace(growth, lifted=4, disc=replace(growth.disc, real=real, imaginary=imaginary))
    proposal = candidate(patch, radii, ONE, growth)
    for radius in (real * share for share in map(Fraction, ("1e-3", "0.1", "0.9"))):
        assert proposal.mismatch(radius) > 1
