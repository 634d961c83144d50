import pytest

from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.linear import lambda_min
from bridgewaves.prover.boxes import next_on_axes


@pytest.mark.parametrize("box", [(90,), (90, 20), (40, 200), (70, 30, 18)])
def test_beyond_a_large_box_the_bridge_is_softest_on_an_axis(box):
    symbol = Problem.of(c=1.3, q=[0.05, 0.1, 0.1][: len(box)]).symbol
    assert next_on_axes(symbol, box) == pytest.approx(float(lambda_min(symbol, box)), rel=1e-12)
