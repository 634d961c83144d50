"""Theorem B and the verdict: every case of a small table, against the theorems said in other words."""

from fractions import Fraction
from itertools import combinations, product

import pytest

from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.proof.stability.verdict import Facts, class_name

POSITIVE, NEGATIVE = (Fraction(1, 9), Fraction(2)), (Fraction(-2), Fraction(-1, 9))
THETAS = {POSITIVE: 1, NEGATIVE: 0, (-1, 1): None, (0, 1): None, (-1, 0): None, (0, 0): None}
TRANSLATIONS = {"o": 0, "oe": 0, "eo": 1, "oee": 0, "eoe": 1, "eeo": 2}


def facts_of(counts, varying, theta):
    by_class = {tuple(map("eo".index, name)): Count(*x) for name, x in counts.items()}
    return Facts(by_class, varying, theta, theta and Flow("beam"))


def settled(name, count, varying):
    """List what the count allows of (negative, zero) eigenvalues. Just the known kernel must be possible."""
    (least, most), kernel = count, int(TRANSLATIONS.get(name) in varying)
    cases = [(n, z) for n in range(least, 6) for z in range(kernel, 6) if most is None or n + z <= most]
    return least if cases == [(least, kernel)] else None


def check(counts, varying):
    negative = {name: settled(name, count, varying) for name, count in counts.items()}
    index = None if None in negative.values() else sum(negative.values())
    rest = "e" * (len(next(iter(counts))) - 1)
    even, odd = negative["e" + rest], negative["o" + rest]
    verdicts = set()
    for theta, p in THETAS.items():
        facts, applies = facts_of(counts, varying, theta), p is not None and 0 in varying
        stable = applies and (index, p) in [(0, 0), (1, 1)]
        unstable = applies and None not in (even, odd) and (even + odd) % 2 != p
        if stable and unstable:  # no wave has this: θ > 0 needs an even negative eigenvalue
            assert (p, even) == (1, 0)
            continue
        assert facts.verdict == ("stable" if stable else "unstable" if unstable else "undecided")
        assert facts.p == p
        verdicts.add(facts.verdict)
    facts = facts_of(counts, varying, None)
    assert (facts.morse_index, facts.verdict, facts.p) == (index, None, None)
    assert list(map(class_name, facts.unsettled)) == [name for name, n in negative.items() if n is None]
    return verdicts


def check_all(dimension, tables):
    names = ["".join(letters) for letters in product("eo", repeat=dimension)]
    axes = [x for size in range(dimension + 1) for x in combinations(range(dimension), size)]
    verdicts = [check(dict(zip(names, table)), varying) for table in tables for varying in axes]
    assert set().union(*verdicts) == {"stable", "unstable", "undecided"}


def test_every_case_on_a_line():
    check_all(1, product(product(range(4), [*range(5), None]), repeat=2))


def test_every_case_in_two_dimensions():
    check_all(2, product([(0, 0), (0, 1), (1, 1), (1, 2), (0, None)], repeat=4))


def test_every_change_of_one_class_in_three_dimensions():
    usual = [(1, 1), (0, 1), (0, 1), (0, 0), (0, 1), (0, 0), (0, 0), (0, 0)]
    changes = product(range(8), product(range(3), [0, 1, 2, 3, None]))
    check_all(3, ([*usual[:i], count, *usual[i + 1 :]] for i, count in changes))


@pytest.mark.parametrize(
    ("ee", "oe", "eo", "theta", "index", "verdict"),
    [
        ((1, 1), (0, 1), (0, 1), POSITIVE, 1, "stable"),  # one peak
        ((1, 1), (0, 1), (0, 1), NEGATIVE, 1, "unstable"),  # one peak, too fast
        ((1, 1), (1, 2), (0, 1), POSITIVE, 2, "unstable"),  # two peaks
        ((2, 2), (1, 2), (0, 1), POSITIVE, 3, "undecided"),  # three peaks: an even excess
        ((1, 1), (0, 1), (1, 2), POSITIVE, 2, "undecided"),  # the excess is odd, but not lengthwise
        ((1, 1), (0, 1), (0, 2), POSITIVE, None, "undecided"),  # perhaps a larger kernel
        ((1, 1), (1, 2), (0, None), POSITIVE, None, "unstable"),  # Theorem U asks nothing of this class
    ],
)
def test_waves_on_the_plane(ee, oe, eo, theta, index, verdict):
    facts = facts_of({"ee": ee, "eo": eo, "oe": oe, "oo": (0, 0)}, [0, 1], theta)
    assert (facts.morse_index, facts.verdict) == (index, verdict)
