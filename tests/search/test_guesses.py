"""Guesses of the user's own, and bumps, against waves that are known in closed form."""

import math

import numpy as np
import pytest
from samples import run, sample, written

import bridgewaves as bw
from bridgewaves.balls.transform import multiplicities

SOLITON = bw.Problem.of(equation="u'' - u + u^3", L=20)


def origin(a):
    return (a * multiplicities(a.shape)).sum()


@pytest.mark.parametrize(
    ("guess", "sign"),
    [
        ("exp(-r^2)", 1),
        ("-2 sech(x) sin(r)/r", -1),
        (lambda x: -np.exp(-x * x), -1),
        (lambda x: math.sqrt(2) if x < 1 else 0, 1),
        (1 / np.cosh(np.linspace(-20, 20, 50)), 1),
    ],
)
def test_a_guess_leads_to_the_soliton_of_its_sign(guess, sign):
    assert origin(bw.find(SOLITON, guess=guess)) == pytest.approx(sign * 2**0.5, abs=1e-8)


@pytest.mark.parametrize(
    ("guess", "cause"),
    [
        (lambda x, y: x, "one coordinate for each axis"),
        (lambda x: 1j * x, "return u there"),
        (lambda x: x[:2], "return u there"),
        (np.ones((9, 9)), "has 2 axes"),
        (np.full(9, np.nan), "finite real numbers"),
    ],
)
def test_an_unusable_guess(guess, cause):
    with pytest.raises(bw.InputError, match=cause):
        bw.find(SOLITON, guess=guess)


@pytest.mark.parametrize(
    ("equation", "lengths", "height"),
    [
        ("u'' - u - u^2", 20, -1.5),
        ("u'' / 10000 - u + u^3", 0.3, 2**0.5),
        ("u'' - u / 10000 + u^3", 2000, 2**0.5 / 100),
        ("u'''' - (13/6) u'' + u - u^2", 30, 35 / 24),
        ("Laplacian u - u + u^3", [14, 14], 2.2062008647),
    ],
)
def test_one_peak_of_any_equation(equation, lengths, height):
    a = bw.find(bw.Problem.of(equation=equation, L=lengths), family="one-peak")
    assert origin(a) == pytest.approx(height, rel=1e-8)


def test_without_a_bump_the_message_says_what_was_tried():
    with pytest.raises(bw.NotProved, match="No bump balances the equation.*Try a guess"):
        bw.find(bw.Problem.of(equation="u'' - u - u^3", L=20), family="one-peak")
    with pytest.raises(bw.NotProved, match="not of the kind one-peak: it is not largest at the origin"):
        bw.find(SOLITON, guess="1.4 sech(x - 20)", family="one-peak")


@pytest.fixture
def exported(tmp_path):
    def export(suffix):
        bw.save(sample("plane"), tmp_path / "wave.json")
        assert run("export", tmp_path / "wave.json", "--grid 41 20 -o", tmp_path / f"u{suffix}").status == 0
        return tmp_path / f"u{suffix}"

    return export


def leads_back(**start):
    wave = sample("plane")
    return origin(bw.find(wave.problem, **start)) == pytest.approx(origin(wave.coefficients()), abs=1e-3)


@pytest.mark.parametrize(
    ("key", "suffix"), [("guess", ".npy"), ("guess", ".mat"), ("source", ".npz"), ("source", ".csv")]
)
def test_an_exported_grid_leads_back_to_its_wave(exported, key, suffix):
    assert leads_back(**{key: exported(suffix)})


def test_a_table_of_points_in_another_order_or_without_a_header(exported):
    path = exported(".csv")
    rows = [line.split(",") for line in path.read_text().splitlines()[:0:-1]]
    assert leads_back(guess=written(path, "".join(f"{x} {y} {u}\n" for x, y, u in rows)))
    assert leads_back(source=written(path, "Wave\nU;y;x\n" + "".join(f"{u};{y};{x}\n" for x, y, u in rows)))
    extra = ",x1,x2,u,note\n" + "".join(f"7,{x},{y},{u},ok\n" for x, y, u in rows)
    assert leads_back(source=written(path, extra.replace(",-", ",−")))
    with pytest.raises(bw.InputError, match="needs 3 columns"):
        leads_back(guess=written(path, "x1,x2\n" + "".join(f"{x},{y}\n" for x, y, _ in rows)))


@pytest.mark.parametrize(
    ("end", "cause"), [(-1, "not the points of a grid"), (-200, "cut off"), (1, "a header, but no values")]
)
def test_a_grid_that_is_cut_off(exported, end, cause):
    path = exported(".csv")
    with pytest.raises(bw.InputError, match=cause):
        leads_back(guess=written(path, "\n".join(path.read_text().splitlines()[:end])))


def test_values_are_never_taken_as_coefficients(exported):
    with pytest.raises(bw.InputError, match="leave as_is out"):
        leads_back(source=exported(".npz"), as_is=True)
