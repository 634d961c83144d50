"""What is counted for one wave, and what is then said of it."""

from types import SimpleNamespace as Given

import pytest
from checker.common import reading
from checker.common.outcomes import Refused, Refuted
from checker.solitary import confirm
from flint import arb
from second import changed, kdv, made, wave_of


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


@pytest.fixture
def refute(monkeypatch):
    """The true counts are (1, 2) in each class, and one generator is in the class o."""

    def attempt(stored, proved=None, own=lambda *_: None):
        monkeypatch.setattr(confirm, "confirm_counts", own)
        monkeypatch.setattr(confirm, "count", lambda *_: proved or {"e": (1, 2), "o": (1, 2)})
        for name, value in {
            "Operator": None,
            "decays": [],
            "drift": 0,
            "generators": {"e": 0, "o": 1},
        }.items():
            monkeypatch.setattr(confirm, name, lambda *_, value=value: value)
        u = Given(known=Given(profile=Given(G=Given(derivative=None))))
        return confirm.refute_counts(u, [Given(counts={"e": (0, None), "o": (0, None)} | stored)])

    return attempt


@pytest.mark.parametrize(("name", "fewest", "most"), [("e", 2, 1), ("o", 1, 2)])
def test_a_count_is_false_only_beyond_what_the_proved_one_and_the_kernel_allow(name, fewest, most, refute):
    assert refute({name: (fewest, None)}) is None and refute({name: (0, most)}) is None
    for count in ((fewest + 1, None), (0, most - 1)):
        with pytest.raises(Refuted):
            refute({name: count})


def test_no_count_is_false_without_the_solution_or_beyond_the_eigenfunctions_that_lemma_12_moves(refute):
    def no_count(*_):
        raise Refused

    assert refute({"e": (0, 0)}, own=no_count) is None
    assert refute({"e": (0, 0)}, {"e": (9, 9), "o": (0, 1)}) is None
    with pytest.raises(Refuted):
        refute({"e": (0, 0)}, {"e": (8, 8), "o": (0, 1)})


def test_a_false_count_and_a_large_residual_are_called_false(monkeypatch):
    monkeypatch.setattr(confirm, "STAGES", ())
    monkeypatch.setattr("checker.counts.count.RETRIES", 0)
    claim = {"counts": {"e": [0, 0], "o": [0, 1]}, "theta": None, "morse_index": None, "verdict": None}
    for changes, cause in (
        ({"stability": claim}, "at least 1"),
        ({"problem.equation": "u'' - u + 9 u^2"}, "residual"),
    ):
        with pytest.raises(Refuted, match=cause):
            confirmed("e", changes)


def test_further_claims_are_proved_and_reported():
    wave = wave_of(made("u_xx - u + u^2", kdv, 16, 24, radius="0.05"))
    assert confirm.confirm_wave(wave, [], lambda _: ["more"]).verified[-1] == "more"
    assert confirm.witnesses_of({"asymmetric": [{"axis": 2, "through": ["0", "-1"]}]}, 2) == [(1, [0, -1])]
