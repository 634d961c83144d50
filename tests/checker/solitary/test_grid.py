"""The fast transform of the proposals is their table."""

import numpy as np
import pytest
from checker.solitary import grid
from checker.solitary.series import modes


@pytest.mark.parametrize("letter", "eon")
@pytest.mark.parametrize("is_back", [False, True])
def test_a_long_axis_is_transformed_as_a_short_one(letter, is_back, monkeypatch):
    random = np.random.default_rng(0)
    table = grid.Table(letter, 5, 8, random.normal(size=len(modes(letter, 5))), is_back)
    short = table.times(x := random.normal(size=(len(table.matrix), 3)))
    monkeypatch.setattr(grid, "LONG", 0)
    assert np.allclose(table.times(x), short)
