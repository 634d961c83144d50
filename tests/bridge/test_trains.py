"""The search reaches the waves of the paper, and notices when it has reached another."""

import pytest

import bridgewaves as bw
from bridgewaves.balls.transform import multiplicities
from bridgewaves.bridge.peaks import check_family
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.search.newton import NotFound


def origin(a):
    return (a * multiplicities(a.shape)).sum()


@pytest.mark.parametrize(
    ("options", "c", "q", "value"),
    [
        ({"family": "one-peak"}, "1.3", ["0.05", "0.1"], -5.375795828448),
        ({"family": "one-peak", "guess": "bump", "seed": 1}, "1.3", ["0.05", "0.1"], -5.375795828448),
        ({"family": "two-peak"}, "1.3", ["0.05", "0.1"], 1.412407987684),
        ({"family": "two-peak", "guess": "flip"}, "1.3", ["0.05", "0.1"], 1.412407987684),
        ({"family": "two-peak"}, "0.9", ["0.1", "0.1"], 2.296091046243),
        ({"peaks": [0, 7.5]}, "1.2", ["0.08", "0.15"], -7.724905482),
        ({"family": "one-peak"}, "1.3", ["0.1"], -3.350126204),
    ],
)
def test_waves_are_found_from_nothing(options, c, q, value):
    assert origin(bw.find(bw.Problem.of(c=c, q=q), **options)) == pytest.approx(value, abs=2e-9)


@pytest.mark.parametrize(("found", "asked"), [(1, 2), (2, 1), (3, 1), (1, 3), (2, 4), (4, 2)])
def test_another_family_is_refused(found, asked):
    names = {1: "one-peak", 2: "two-peak", 3: "three-peak", 4: "four-peak"}
    entry = Entry.of({"c": "1.2", "q": ["0.08", "0.2"], "family": names[asked]})
    with pytest.raises(NotFound, match=f"not of the kind {names[asked]}"):
        check_family(Request.of(entry), Series(bw.find(entry.problem, family=names[found]), entry.problem))


def test_a_stripe_is_not_a_localized_wave():
    entry = Entry.of({"c": "1.3", "q": ["0.1", "0.1"], "family": "one-peak"})
    stripe = bw.find(bw.Problem.of(c="1.3", q=["0.1"]), family="one-peak")[:, None]
    with pytest.raises(NotFound, match="not localized"):
        check_family(Request.of(entry), Series(stripe, entry.problem))


def test_a_train_that_does_not_fit_is_refused():
    with pytest.raises(bw.InputError, match="does not fit"):
        bw.find(bw.Problem.of(c="1.2", L=[12, 20]), family="five-peak")


@pytest.mark.parametrize(
    ("c", "lengths", "options", "value"),
    [
        (1.3, 60, {"peaks": [5.2, 9.4]}, 0.811458),
        (1.3, 60, {"peaks": [5.2, 9.4, 16.4]}, 0.810526),
        (1.3, 60, {"peaks": [2.1]}, -6.546881),
        (1.3, 60, {"peaks": [2.1, 9]}, -6.494482),
        (1.3, 60, {"peaks": [0, 4.4, 14.8]}, -22.615096),
        (1.3, 60, {"peaks": [16.5]}, 0.051597),
        (1.3, 60, {"peaks": [4]}, 1.157717),
        (1.3, 60, {"peaks": [4.5]}, 0.403859),
        (1.3, [30, 40], {"peaks": [0, 10]}, -5.974308),
        (1.414, 600, {"family": "one-peak"}, -0.095728),
    ],
)
def test_the_wave_nearest_the_request_is_found(c, lengths, options, value):
    assert origin(bw.find(bw.Problem.of(c=c, L=lengths), **options)) == pytest.approx(value, abs=2e-6)


@pytest.mark.parametrize(
    ("c", "found", "asked", "cause"),
    [
        (1.3, [3.4, 10.2], [5.2, 9.4], "deepest troughs are at x1 = 3.4, 10.2"),
        (1.3, [3.6, 7.8, 18.1], [3.6, 7.8], "another deep trough at x1 = 18.1"),
        (1.3, [2.1], [2.1, 9], "too few deep troughs"),
        (1.4, [0], [0, 6.4], "only a ripple"),
    ],
)
def test_other_peaks_are_refused(c, found, asked, cause):
    entry = Entry.of({"c": c, "L": 60, "peaks": asked})
    with pytest.raises(NotFound, match=cause):
        check_family(Request.of(entry), Series(bw.find(entry.problem, peaks=found), entry.problem))


def test_a_failure_says_what_was_tried_and_what_to_try():
    with pytest.raises(
        NotFound, match="From shooting, another wave .* From a guess at c = 1.2, .* Try other peaks"
    ):
        bw.find(bw.Problem.of(c=1.3, L=40), peaks=[0, 2])
