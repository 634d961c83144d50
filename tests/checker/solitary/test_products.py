"""Products of series, against the products of their values and against plain convolutions."""

import numpy as np
import pytest
from checker.common.outcomes import Refused, Unusable
from checker.solitary import products
from checker.solitary.products import Dyadic, Factor, Kronecker
from second import circle, close, random_series, sampled, typed

TAU = np.linspace(0, np.pi, 9)


@pytest.mark.parametrize(("first", "second", "result"), [(4, 1, 1), (1, 4, 1), (2, 2, 1), (2, 3, 5)])
def test_a_product_of_packed_arrays_is_their_convolution(first, second, result):
    """The reaches are those of the second axis, from which a carry would spoil the first."""
    x, y = (np.random.default_rng(n).integers(1, 99, (3, 2 * n + 1)).astype(object) for n in (first, second))
    whole = np.zeros((5, 2 * (first + second) + 1), object)
    for (i, j), factor in np.ndenumerate(x):
        whole[i : i + 3, j : j + 2 * second + 1] += factor * y
    layout, points = Kronecker((1, first), (1, second), (2, result)), products.points_of("nn", (2, result))
    found = products.read(layout.packed(x) * layout.packed(y), layout.places(points))
    assert found.tolist() == [whole[i + 2, j + first + second] for i, j in points]


def test_a_product_that_is_too_large_is_refused():
    with pytest.raises(Unusable, match="product of series is too large"):
        Kronecker((2000, 2000), (2000, 2000), (4000, 4000))


@pytest.mark.parametrize("tolerance", [1e-2, 1e-7])
def test_a_rounded_series_is_within_its_tolerance(tolerance):
    f, angles = random_series("ene", (2, 2, 1)), [circle(9), circle(9), TAU]
    near = Dyadic.within(f, tolerance)
    assert abs(sampled(near.series, angles) - sampled(f, angles)).max() <= near.change.size <= tolerance


@pytest.mark.parametrize(
    ("potential", "parity"), [("eee", "oee"), ("nee", "noe"), ("nne", "nne"), ("eee", "nee")]
)
def test_a_product_holds_that_of_the_values(potential, parity):
    v, f = Dyadic(random_series(potential, (2, 3, 1), 1), 30), random_series(parity, (3, 1, 2))
    angles = [circle(11), circle(9), TAU]
    sharp, rough = (Factor(v, f.box).times(Dyadic(f, bits)) for bits in (50, 6))
    assert np.allclose(sampled(sharp, angles), sampled(v.series, angles) * sampled(f, angles))
    assert all(x.contains(y.mid()) and x.rad() < 3 for x, y in zip(rough.c.flat, sharp.c.flat))


@pytest.mark.parametrize(("c", "parity"), [([[3], [1]], "ee"), ([[-1], [-3], [-1]], "ne")])
def test_the_error_of_a_product_is_attained_if_all_roundings_add_up(c, parity):
    """The factor is ±(3 + 2 cos x). The other is rounded to 0, so the product misses a coefficient of ±5/4."""
    f = typed([[0.25]] * 4 + [[0]], parity)
    product = Factor(Dyadic(typed(c, parity), 3), f.box).times(Dyadic(f, 0))
    assert all(x.mid() == 0 and x.contains(5 / 4) and close(x.rad(), 5 / 4, 1e-6) for x in product.c.flat)


@pytest.mark.parametrize("box", [(3, 1), (2, 2)])
def test_a_series_may_be_smaller_than_the_box_of_its_product_but_not_larger(box):
    factor = Factor(Dyadic(typed([[3]], "ee"), 0), (2, 1))
    assert factor.times(Dyadic(typed([[1], [2]], "ee"), 0)).c.tolist() == [[3, 0], [6, 0], [0, 0]]
    with pytest.raises(Refused, match="larger than the box"):
        factor.times(Dyadic(random_series("ee", box), 9))
