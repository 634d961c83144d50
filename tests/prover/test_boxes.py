import pytest

from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.linear import lambda_min
from bridgewaves.prover.boxes import about_lambda_min


@pytest.mark.parametrize(
    ("problem", "box"),
    [
        ({"c": 1.3, "q": [0.05]}, (90,)),
        ({"c": 1.3, "q": [0.05, 0.1]}, (90, 20)),
        ({"c": 1.3, "q": [0.05, 0.1]}, (40, 200)),
        ({"c": 1.3, "q": [0.05, 0.1, 0.1]}, (70, 30, 18)),
        ({"equation": "u_xxxx + u_yyyy - 1.9 u_xxyy + u - u^3", "q": [1, 1]}, (20, 20)),
    ],
)
def test_the_estimate_is_the_least_value_beyond_a_large_box(problem, box):
    symbol = Problem.of(**problem).symbol
    assert about_lambda_min(symbol, box) == pytest.approx(float(lambda_min(symbol, box)), rel=1e-12)
