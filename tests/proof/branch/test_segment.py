from dataclasses import replace
from fractions import Fraction

import naive
import pytest
from proof.scenes import Scene

from bridgewaves.proof.branch.segment import segment_terms
from bridgewaves.runtime.errors import NotProved

WIDTH = Fraction(2, 3)


def ends_of(scene):
    return tuple(scene.inverse(scene.enclosure(), symbol) for symbol in scene.problem.symbols)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("scale", [30, 1e-3], ids=["matrix leads", "diagonal leads"])
def test_each_term_is_the_naive_one(seed, direction, scale, batch):
    batch(2)
    scene = Scene(seed, c=("1", "1.04"))
    ends = tuple(replace(A, columns=scale * A.columns) for A in ends_of(scene))[::direction]
    t, derivatives = scene.t, (scene.enclosure(), scene.enclosure())
    expected = naive.segment_terms(
        *map(naive.Operator, ends), WIDTH, *(naive.Sequence(b, t.nu) for b in derivatives), t
    )
    naive.assert_terms_tight(segment_terms(ends, WIDTH, *derivatives, t), expected)


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(("ratio", "refused"), [("1.33", False), ("1.34", True)])
def test_lambda_may_change_by_a_factor_below_four_thirds(direction, ratio, refused):
    scene = Scene(0)
    b, symbol = scene.enclosure(), scene.problem.symbol
    (constant, one), *rest = symbol.terms
    least = Fraction(float(naive.lambda_min(symbol, scene.t.row)))
    raised = replace(symbol, terms=((constant, one + (Fraction(ratio) - 1) * least), *rest))
    ends = (scene.inverse(b), scene.inverse(b, raised))[::direction]
    if refused:
        with pytest.raises(NotProved, match="more segments would help"):
            segment_terms(ends, WIDTH, b, b, scene.t)
    else:
        assert segment_terms(ends, WIDTH, b, b, scene.t)[naive.Term.Z_DRIFT] > 1 / 48
