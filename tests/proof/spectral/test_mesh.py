"""The orthonormal basis on a midpoint mesh, along short axes and long ones, against its formula."""

import math

import numpy as np
import pytest
from flint import acb, arb, fmpq
from ledger import assert_directed

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD, modes, shape_in, sines
from bridgewaves.balls.fft import plain_fft_error
from bridgewaves.proof.spectral import frame
from bridgewaves.proof.spectral import mesh as mesh_module
from bridgewaves.proof.spectral.block import Block
from bridgewaves.proof.spectral.mesh import LONG, Mesh

KINDS = [(EVEN, False), (ODD, False), (NONE, False), (NONE, True)]


def basis_at(size, kind, is_complex, numerator, denominator):
    for n, is_sine in zip(modes(size, kind).tolist(), sines(size, kind)):
        sin, cos = arb.sin_cos_pi_fmpq(fmpq(n * int(numerator), denominator))
        if is_complex:
            yield acb(cos, -sin if is_sine else sin)
        else:
            yield acb((sin if is_sine else cos) * arb(2 if n else 1).sqrt())


def columns(shape, parity, is_complex, seed=0):
    x, y = np.random.default_rng(seed).standard_normal((2, *shape))
    x = x + 1j * y if is_complex else x
    for axis in (axis for axis, kind in enumerate(parity) if kind == ODD):
        np.moveaxis(x, axis, 0)[0] = 0
    return x


@pytest.mark.parametrize(("kind", "is_complex"), KINDS)
@pytest.mark.parametrize("cells", [9, LONG + 1])
def test_the_values_are_those_of_the_basis_to_within_the_rounding(kind, is_complex, cells):
    mesh, (size,) = Mesh((4,), (kind,), [cells], is_complex), shape_in([4], (kind,))
    x, ((numerators, denominator),) = columns((size, 1), (kind,), is_complex), mesh.points
    misses = arb(0)
    for k, found in zip(numerators, mesh.to_mesh(x)[:, 0]):
        true = sum(complex(a) * b for a, b in zip(x[:, 0], basis_at(size, kind, is_complex, k, denominator)))
        misses += abs(true / arb(len(numerators)).sqrt() - complex(found)).upper() ** 2
    assert misses.sqrt() < mesh.rounding * np.linalg.norm(x) and mesh.rounding < 1e-12


@pytest.mark.parametrize(("kind", "is_complex"), KINDS)
@pytest.mark.parametrize("is_long_first", [True, False])
def test_the_way_back_is_the_adjoint_of_an_isometry(kind, is_complex, is_long_first):
    box, parity = (LONG, 2) if is_long_first else (2, LONG), (kind, ODD if kind == NONE else NONE)
    mesh = Mesh(box, parity, [n + 1 for n in box], is_complex)
    x = columns((*shape_in(box, parity), 3), parity, is_complex)
    y = columns((*mesh.shape, 3), (), is_complex, 1)
    assert np.linalg.norm(mesh.from_mesh(mesh.to_mesh(x)) - x) < 2 * mesh.rounding * np.linalg.norm(x)
    assert np.vdot(mesh.from_mesh(y), x) == pytest.approx(np.vdot(y, mesh.to_mesh(x)), abs=1e-10)


@pytest.mark.parametrize("is_complex", [False, True])
def test_the_rounding_is_the_documented_one(is_complex):
    table = math.sqrt(2 * 7) * ((3 * 10 + 2 if is_complex else 10) + 8)
    by_fft = math.sqrt(2) * (float(plain_fft_error(2 * 1080)) * 2**53 + 2 * 15)
    found = Mesh((3, 3), (NONE, EVEN), [5, LONG + 1], is_complex).rounding
    assert found * 2**53 == pytest.approx(table + by_fft, rel=1e-9)


def test_a_series_is_enclosed_at_the_points():
    mesh = Mesh((1,), (NONE,), [2])
    found = mesh.values(Ball.exact(np.array([0, 0.5])), (ODD,))
    assert found.mid == pytest.approx(np.sin(np.pi * np.array([-3, -1, 1, 3]) / 4))


@pytest.mark.parametrize(
    ("top", "kind", "is_complex"), [(3, EVEN, False), (-1, EVEN, False), (2, EVEN, True)]
)
def test_a_mesh_on_which_the_basis_is_not_orthonormal_is_refused(top, kind, is_complex):
    with pytest.raises(ValueError, match="not orthonormal"):
        Mesh((top,), (kind,), [3], is_complex)


@pytest.mark.parametrize("way", ["to_mesh", "from_mesh"])
@pytest.mark.parametrize("x", [np.ones((4, 1)), np.ones((3, 1), np.float32), np.ones((3, 1), complex)])
def test_columns_of_another_shape_or_type_are_refused(way, x):
    with pytest.raises(ValueError, match="do not fit"):
        getattr(Mesh((2,), (EVEN,), [3]), way)(x)


def test_the_roundings_of_a_mesh_and_of_a_frame_go_up():
    def bounds():
        return [
            Mesh((3,), (EVEN,), [5]).rounding,
            frame.Frame(Block(np.ones(3, bool)), (EVEN,), False).rounding,
        ]

    assert_directed(bounds, mesh_module, frame)


@pytest.mark.parametrize("shape", [(3,), (4, 1)])
def test_columns_that_do_not_fit_the_block_are_refused(shape):
    with pytest.raises(ValueError, match="do not fit the block"):
        frame.Frame(Block(np.ones(3, bool)), (EVEN,), False).columns(np.ones(shape))
