from dataclasses import replace
from fractions import Fraction

import pytest
from proof.scenes import LINE

from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.fourier.truncation import BOXES, Truncation
from bridgewaves.runtime.errors import NotProved

ONE, TWO = Fraction(1), Fraction(2)
PLANE = Truncation(**{name: getattr(LINE, name) * 2 for name in (*BOXES, "nu", "nu_bar")})


@pytest.mark.parametrize("axis", [0, 1])
@pytest.mark.parametrize(
    ("field", "allowed", "refused", "hypothesis"),
    [
        ("gal", 0, -1, "0 <= gal <= alias"),
        ("gal", 8, 9, "0 <= gal <= alias"),
        ("jac", 0, -1, "0 <= jac <= alias"),
        ("jac", 8, 9, "0 <= jac <= alias"),
        ("tail", 4, 3, "jac <= tail"),
        ("col", 8, 7, "tail <= col"),
        ("row", 4, 3, "jac <= row"),
        ("fft", 9, 8, "alias < fft"),
        ("nu", ONE, Fraction(999, 1000), "1 <= nu < nu_bar"),
        ("nu", Fraction(1999, 1000), TWO, "1 <= nu < nu_bar"),
        ("nu_bar", TWO, ONE, "nu_bar > 1"),
    ],
)
def test_each_hypothesis_is_checked_at_its_edge(axis, field, allowed, refused, hypothesis):
    def changed(value):
        values = tuple(value if i == axis else x for i, x in enumerate(getattr(PLANE, field)))
        return replace(PLANE, **{field: values})

    assert getattr(changed(allowed), field)[axis] == allowed
    with pytest.raises(NotProved, match=hypothesis):
        changed(refused)


@pytest.mark.parametrize("field", [*BOXES, "nu", "nu_bar"])
def test_all_fields_have_one_dimension(field):
    with pytest.raises(NotProved, match="one dimension"):
        replace(PLANE, **{field: getattr(LINE, field)})


@pytest.mark.parametrize(("order", "hypothesis"), [(1, "order >= 2"), (6, r"2 fft > order \* gal \+ alias")])
def test_the_order_of_a_series_is_limited(order, hypothesis):
    assert [replace(LINE, order=n).order for n in (2, 5)] == [2, 5]
    with pytest.raises(NotProved, match=hypothesis):
        replace(LINE, order=order)


@pytest.mark.parametrize(
    ("fields", "hypothesis"),
    [
        (((3,), (4, 4), (TWO,)), "one dimension"),
        (((4,), (4,), (TWO,)), "alias < fft"),
        (((-1,), (4,), (TWO,)), "alias < fft"),
        (((3,), (4,), (ONE,)), "nu_bar > 1"),
    ],
)
def test_a_sampling_checks_itself(fields, hypothesis):
    with pytest.raises(NotProved, match=hypothesis):
        Sampling(*fields)
