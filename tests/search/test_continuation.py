import pytest

import bridgewaves as bw
from bridgewaves.numerics.series import Series
from bridgewaves.search.continuation import carried


def test_a_wave_is_carried_to_another_speed_and_domain():
    here, there = bw.Problem.of(c="1.2", L=[30, 20]), bw.Problem.of(c="1.3", q=["0.05", "0.1"])
    wave = Series(bw.find(here, family="one-peak"), here)
    assert carried(wave, there).origin == pytest.approx(-5.3758, abs=1e-3)
