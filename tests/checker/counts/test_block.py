"""The block holds the low modes, bounds the others, and splits into the parity classes."""

from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
import toys
from checker.common.outcomes import Unusable
from checker.counts import block as blocks
from checker.counts.block import Block, Operator
from checker.solitary.series import Series
from flint import arb, ctx
from second import close, exact

TEXT = "Δ² u + c^2 D1^2 u + 3 u - u^2"


def operator(symmetry, tilt=None, c="1", text=TEXT, **others):
    return Operator(SimpleNamespace(wave=toys.wave(text, symmetry, c=c, **others)), None, tilt and arb(tilt))


def symbol(n, c, tilt):
    xi = [k * arb.pi() / L for k, L in zip(n, toys.WINDOW)]
    square = sum(x * x for x in xi)
    return square * square - exact.ball(Fraction(c) ** 2) * xi[0] * xi[0] + 3 + (tilt or 0) * xi[0]


@pytest.mark.parametrize(
    ("symmetry", "tilt", "c"),
    [("e", None, "1"), ("on", None, ["0.5", "1.7"]), ("e", 5, "1"), ("ne", -5, "1")],
)
def test_the_block_is_the_modes_up_to_the_cutoff_and_the_floor_is_the_next_value(symmetry, tilt, c):
    block, speeds = Block(operator(symmetry, tilt, c), 4.5), c if isinstance(c, list) else [c]
    with ctx.workprec(200):
        lattice = product(range(-5, 6), repeat=len(symmetry))
        values = {n: [symbol(n, speed, tilt) for speed in speeds] for n in lattice}
    inside = [n for n, ends in values.items() if min(ends) < 4.5]
    assert list(map(tuple, block.points.tolist())) == inside
    assert all(
        x.overlaps(values[n][j]) for j, end in enumerate(block.ends) for n, x in zip(inside, end[block.orbit])
    )
    others = [x for n, ends in values.items() if n not in inside for x in ends]
    assert block.floor > 4.5 and all(block.floor <= x for x in others)


def test_a_cutoff_below_the_symbol_leaves_its_least_modes():
    block = Block(operator("e"), 1.0)
    with ctx.workprec(200):
        assert block.points.tolist() == [[-1], [1]] and block.floor <= 3


def test_the_floor_is_rounded_down(monkeypatch):
    toys.spy(monkeypatch, Operator, "box_for", (9,))
    floor = Block(operator("e"), 4.5).floor
    with ctx.workprec(200):
        assert 0 <= symbol([2], 1, None) - floor < 1e-20


@pytest.mark.parametrize("tilt", [1, -1])
def test_a_tilt_lowers_the_bound_outside_a_box(tilt):
    """1 + ξ² ± ξ is 1 at the first mode outside, where |ξ| = 1."""
    found = operator("e", tilt, text="u'' - u + u^2", window=[2 * arb.pi()]).outside((1,))
    assert 0.999 < found <= 1


@pytest.mark.parametrize("text", ["u'' - u - c u + u^2", "u'' - 4 u + c u + u^2"])
def test_on_a_piece_the_bound_outside_a_box_is_that_of_the_lower_end(text):
    assert 2.999 < operator("e", c=["1", "2"], text=text, window=[2 * arb.pi()]).outside((1,)) <= 3


@pytest.mark.parametrize("text", ["u'' - u - c u + u^2", "u'' - 4 u + c u + u^2"])
def test_on_a_piece_a_mode_is_in_the_block_if_it_is_low_at_either_end(text):
    """The symbol is 2 + n²/4 at one end, and 3 + n²/4 at the other."""
    block = Block(operator("e", c=["1", "2"], text=text, window=[2 * arb.pi()]), 3.1)
    assert close(block.lowest, [2, 2.25, 3])


@pytest.mark.parametrize(
    ("symmetry", "tilt", "names", "layers"),
    [
        ("oe", None, ["ee", "eo", "oe", "oo"], 1),
        ("ne", None, ["ne", "no"], 1),
        ("en", 1, ["nn"], 1),
        ("ne", 1, ["ne", "no"], 2),
    ],
)
def test_the_classes_split_the_block_into_orthogonal_functions(symmetry, tilt, names, layers):
    block, one = Block(operator(symmetry, tilt), 9), Series(np.full((1, 1, 1), arb(1)), "eee")
    assert list(block.mass) == names and block.layers == layers
    assert sum(map(len, block.mass.values())) == layers * len(block.points)
    for name, mass in block.mass.items():
        assert np.allclose(toys.dense(block, name, one), np.diag(mass))
    columns = {name: np.eye(len(mass)) for name, mass in block.mass.items()}
    for order in (names, names[::-1]):
        grams = block.sandwich(lambda x: x, {name: columns[name] for name in order})
        assert all((grams[name] == np.diag(block.mass[name])).all() for name in names)


def test_too_many_modes_are_refused_before_and_after_they_are_listed(monkeypatch):
    monkeypatch.setattr(blocks, "MAX_MODES", 4)
    assert len(Block(operator("e"), 4.5).points) == 3
    with pytest.raises(Unusable, match="too large"):
        operator("e").box_for(1e6)
    with pytest.raises(Unusable, match="too large"):
        Block(operator("e"), 9)
