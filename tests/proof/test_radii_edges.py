"""The radii theorem is decided on the upper end of each ball, with slack."""

from dataclasses import replace
from fractions import Fraction

import pytest
from flint import arb

from bridgewaves.proof.radii import SLACK, Radii, TooLarge, conclude
from bridgewaves.proof.terms import Bounds, Term, largest, total
from bridgewaves.runtime.errors import NotProved


def wide(x):
    """The ball from x/2 to x, about."""
    return arb(0.75 * x, 0.25 * x)


Y, Z, W = 0.001234567, 0.2345678, 3.456789
WIDE = Bounds({Term.Y_RADIUS: wide(Y)}, {Term.Z_BLOCK: wide(Z)}, lambda r: wide(W))


def test_the_stored_bounds_have_their_slack():
    radii = conclude(WIDE)
    assert radii.Y >= Y * (1 + SLACK + 1 / 8) and radii.Z >= Z + SLACK and radii.W >= W * (1 + SLACK)


def test_a_stated_bound_within_the_ball_is_refused():
    radii = conclude(WIDE)
    with pytest.raises(NotProved, match="stated Z"):
        replace(radii, Z=radii.Z * Fraction(9, 10)).confirm(WIDE)


def test_the_largest_sum_takes_the_upper_ends():
    assert total(largest([{Term.Y_TAIL: wide(1)}, {Term.Y_TAIL: arb(0.9)}])) >= 1


@pytest.mark.parametrize("order", [1, -1])
def test_common_radii_stay_within_every_r_star(order):
    parts = [Radii.solve(*map(Fraction, ("0.001", "0.1", 1, r_star))) for r_star in ("0.25", "0.5")]
    assert Radii.common(parts[::order]).r_star == Fraction(1, 4)


@pytest.mark.parametrize("bounds", [(0, 1, 1), (0, 2, 1), ("0.125", "0.5", 1), ("0.2", "0.5", 1)], ids=str)
def test_no_root_is_sought_without_a_positive_discriminant(bounds):
    with pytest.raises(NotProved, match="Z < 1 and 2 Y W"):
        Radii.solve(*map(Fraction, bounds), Fraction(1))


@pytest.mark.parametrize(("y", "w"), [(0.09, 2), (0.3, 1e-3)], ids=["discriminant", "r*"])
def test_a_y_that_is_slightly_too_large_is_named(y, w):
    with pytest.raises(TooLarge):
        conclude(
            Bounds({Term.Y_RADIUS: arb(0), Term.Y_TAIL: arb(y)}, {Term.Z_BLOCK: arb(0.5)}, lambda r: arb(w))
        )
