"""What is counted for one wave, and what is then said of it."""

from types import SimpleNamespace as Given

import pytest
from checker.common import reading
from checker.common.outcomes import Refused
from checker.solitary import confirm
from flint import arb
from second import changed, kdv, made


def test_the_strongest_count_implies_each_of_them():
    assert confirm.strongest([(1, 5), (3, None), (2, 4)]) == (3, 4)
    assert confirm.strongest([(0, None)]) == (0, None)


@pytest.mark.parametrize(
    ("stored", "drift", "levels", "aimed"),
    [
        ([], 0, {"ne": 0.5}, {"ne": (2, 3)}),
        ([{"ne": (1, None), "no": (0, 1)}], 0.25, {"ne": 0.5, "no": 0.25}, {"ne": (2, 3), "no": (0, 1)}),
        (
            [{"ne": (3, 4), "no": (0, 1)}, {"ne": (0, 2), "no": (1, 2)}],
            0.75,
            {"ne": 0.75, "no": 0.75},
            {"ne": (3, 2), "no": (1, 1)},
        ),
    ],
)
def test_the_counts_that_are_asked_for_serve_the_theorem_and_every_claim(
    stored, drift, levels, aimed, monkeypatch
):
    """The wave has one free axis and the level 1/2, and two negative eigenvalues are expected in its own class."""
    asked = []

    def count(operator, levels, aim):
        asked.append((levels, aim({"ne": (2, 9)})))
        return asked[-1][1]

    monkeypatch.setattr(confirm, "count", count)
    monkeypatch.setattr(confirm, "Operator", lambda *_: None)
    monkeypatch.setattr(confirm, "decays", lambda _: [])
    monkeypatch.setattr(confirm, "drift", lambda *_: arb(drift))
    known = Given(wave=Given(symmetry="ne", free=[0]), profile=Given(G=Given(derivative=None)))
    confirm.confirm_counts(Given(known=known, level=arb(0.5)), [Given(counts=x) for x in stored])
    assert asked == [(levels, aimed)]


def confirmed(symmetry, changes=()):
    data = changed(made("u_xx - u + u^2", kdv, 16, 24, symmetry, radius="0.05"), changes)
    return confirm.confirm(data, reading.equation_of(data["problem"]))


def test_uniqueness_is_verified_only_within_a_radius_that_allows_it():
    near, far = confirmed("e"), confirmed("e", {"radius.max": "1.5"})
    assert near.verified[0].startswith("on ℝ, a non-constant solution in L² (even in x1) lies")
    assert near.verified[1:] == ["no other such solution lies within radius.max."] and not near.unverified
    assert far.verified == near.verified[:1] and far.unverified == ["uniqueness within radius.max."]


def test_a_wave_is_not_confirmed_without_its_count(monkeypatch):
    def count(*_):
        raise Refused("no count")

    monkeypatch.setattr(confirm, "count", count)
    with pytest.raises(Refused, match="no count"):
        confirmed("e")


def test_a_wave_is_not_confirmed_with_a_false_claim_of_stability():
    claim = {"counts": {"e": [1, 1], "o": [0, 1]}, "theta": None, "morse_index": 2, "verdict": None}
    with pytest.raises(Refused, match="index"):
        confirmed("e", {"stability": claim})


def test_a_claim_of_asymmetry_is_checked_along_its_axis():
    with pytest.raises(Refused, match="may have a mirror across x1"):
        confirmed("n", {"properties.asymmetric": [{"axis": 1, "through": ["0"]}]})
