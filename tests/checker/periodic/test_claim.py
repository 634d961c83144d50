"""What is read from an ℓ¹ certificate, and the hypotheses that are checked on reading."""

import numpy as np
import pytest
from checker.common.outcomes import Refused, Unusable
from checker.periodic.claim import MAX_INDEX, claim_of
from second import changed, close, exact, periodic, reading

PLANE = {"problem.q": ["0.1", "pi/5"], "nu": ["1", "1.5"], "truncation.nu_bar": ["1.25", "2"]}
PLANE |= {f"truncation.{name}": [4, 4] for name in ("jac", "alias", "fft", "row")}
PLANE |= {"coefficients.shape": [2, 1]}


def claim(changes):
    data = changed(periodic(), PLANE | changes)
    return claim_of(data, reading.equation_of(data["problem"]))


def test_the_claim_holds_the_stored_numbers():
    found = claim({"truncation.row": [3, MAX_INDEX]})
    assert close([found.q, found.nu, found.nu_bar], [[0.1, np.pi / 5], [1, 1.5], [1.25, 2]])
    assert close([found.radius, found.radius_max], [1e-9, 1e-3])
    assert found.a.tolist() == [[0], [1]] and found.boxes["row"] == (3, MAX_INDEX)


@pytest.mark.parametrize("nu", [["0.99", "1.5"], ["1", "0.99"], ["1.25", "1.5"], ["1", "2"]])
def test_nu_must_be_at_least_1_and_below_nu_bar_on_every_axis(nu):
    with pytest.raises(Refused, match="1 <= nu < nu_bar"):
        claim({"nu": nu})


@pytest.mark.parametrize(
    ("changes", "kind", "cause"),
    [
        ({"stability": {}}, Unusable, "cannot claim stability"),
        ({"problem.symmetry": ["odd", "even"]}, Unusable, "only even waves"),
        ({"properties": {"asymmetric": [{"axis": 1}]}}, Refused, "has a mirror"),
        ({"truncation.fft": [4, MAX_INDEX + 1]}, Unusable, "a box is too large"),
        ({"coefficients.shape": [2]}, Unusable, "dimensions disagree"),
    ],
)
def test_what_the_method_cannot_prove_is_refused(changes, kind, cause):
    with pytest.raises(kind, match=cause):
        claim(changes)


def test_no_more_coefficients_become_balls_than_an_array_may_hold(monkeypatch):
    monkeypatch.setattr(exact, "MAX_POINTS", 2)
    assert claim({}).a.size == 2
    monkeypatch.setattr(exact, "MAX_POINTS", 1)
    with pytest.raises(Unusable, match="too large"):
        claim({})


@pytest.mark.parametrize(
    ("equation", "cutoff"),
    [("suspension-bridge", 7), ("u - Δu + u^2", 7), ("2 (Δ² u + c^2 u_xx + e^u - 1)", np.inf)],
)
def test_the_cutoff_is_taken_unless_its_unit_is_in_doubt(equation, cutoff):
    assert claim({"problem.equation": equation, "truncation.cutoff": "7"}).cutoff == cutoff
    assert claim({"problem.equation": equation}).cutoff == np.inf
