from dataclasses import replace
from fractions import Fraction

import naive
import pytest
from flint import arb

from bridgewaves.proof.radii import Radii, TooLarge, conclude
from bridgewaves.proof.terms import Bounds, Term, total
from bridgewaves.runtime.errors import NotProved

SMALL = Bounds(
    Y={Term.Y_RADIUS: arb(1e-9), Term.Y_TAIL: arb(1e-3), Term.Y_OUTER: arb(1e-3)},
    Z={Term.Z_BLOCK: arb(0.25), Term.Z_OUTER: arb(0.25)},
    W=lambda r: 2 * r.exp(),
)


def test_the_conclusion_rounds_every_bound_up_a_little():
    radii = conclude(SMALL)
    computed = total(SMALL.Y), total(SMALL.Z), SMALL.W(naive.real(radii.r_star))
    for stated, bound in zip((radii.Y, radii.Z, radii.W), computed):
        assert bound <= naive.real(stated) <= bound * 1.002
    assert float(radii.r_star * radii.W) == pytest.approx(0.5, rel=0.002)


@pytest.mark.parametrize("name", "YZW")
def test_a_stated_bound_below_the_computed_one_is_refused(name):
    radii = conclude(SMALL)
    radii.confirm(SMALL)
    with pytest.raises(NotProved, match=f"the stated {name} = .* is below the recomputed bound"):
        replace(radii, **{name: getattr(radii, name) * Fraction(99, 100)}).confirm(SMALL)


@pytest.mark.parametrize("term", Term)
def test_a_failure_names_the_inequality_the_dominant_term_and_the_remedy(term):
    name, inequality = ("Z", "Z < 1 fails") if term.name[0] == "Z" else ("Y", "2 Y W < (1 - Z)^2")
    with pytest.raises(TooLarge) as failure:
        conclude(replace(SMALL, **{name: getattr(SMALL, name) | {term: arb(0.875)}}))
    assert failure.value.term is term
    for part in (inequality, f"{term.meaning} (0.875)", f"a larger {term.remedy} would help"):
        assert part in str(failure.value)


def test_a_radius_beyond_r_star_is_refused():
    with pytest.raises(TooLarge, match="radius below r"):
        conclude(Bounds({Term.Y_RADIUS: arb(2)}, {Term.Z_BLOCK: arb(0)}, lambda r: arb(1e-3)))


def test_common_radii_serve_every_part():
    parts = [SMALL, Bounds({Term.Y_RADIUS: arb(1e-6)}, {Term.Z_BLOCK: arb(0.125)}, lambda r: 10 + r)]
    each = [conclude(bounds) for bounds in parts]
    common = Radii.common(each)
    assert (common.Y, common.Z, common.W, common.r_star) == (each[0].Y, each[0].Z, each[1].W, each[1].r_star)
