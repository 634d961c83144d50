"""Starts that need more than one plain attempt: off centre, of a poor height, or from another equation."""

import tracemalloc

import numpy as np
import pytest
from samples import run, sample, written

import bridgewaves as bw
from bridgewaves.numerics.series import Series

CUBIC = "u_xx - u + u^3"


def height(guess, L=20, equation=CUBIC, **problem):
    cell = bw.Problem.of(equation=equation, L=L, **problem)
    return Series(bw.find(cell, guess=guess), cell).along(np.array([0, 1.0]))


def table(path, x, u, head="x,u\n"):
    return written(path, head + "".join(f"{a},{b}\n" for a, b in zip(x, u)))


def test_a_pulse_in_the_middle_of_its_grid_is_centred_and_proved(tmp_path):
    x = np.arange(128) * 20 / 128
    file = table(tmp_path / "u.csv", x, 2**0.5 / np.cosh(x - 10))
    result = run("prove --L inf --equation", [CUBIC], "--from", file, "-o", tmp_path / "a.json")
    assert "centre at x1 = 10, and was moved to 0" in result.err
    assert bw.load(tmp_path / "a.json").evaluate([0]) == pytest.approx([2**0.5] * 2, abs=1e-5)


@pytest.mark.parametrize(
    ("low", "high", "centre"), [(0, 40, 13), (-20, 20, -12), (100, 130, 112), (0, 40, 39)]
)
def test_a_pulse_anywhere_on_a_circle_is_centred(tmp_path, low, high, centre):
    x = np.linspace(low, high, 301)
    file = table(tmp_path / "u.csv", x, 1.3 / np.cosh((x - centre + 20) % 40 - 20))
    assert height(file)[0] == pytest.approx(2**0.5)


def test_half_of_a_pair_of_peaks_is_left_where_it_is(tmp_path, caplog):
    pair, x = Series.stored(sample("pair")), np.linspace(0, 30, 200)
    a = bw.find(pair.cell, guess=table(tmp_path / "u.csv", x, pair.along(x)))
    assert Series(a, pair.cell).origin == pytest.approx(pair.origin) and "moved" not in caplog.text


def test_a_grid_that_is_cut_off_within_its_wave_is_refused(tmp_path):
    x = np.linspace(-20, -1, 100)
    with pytest.raises(bw.InputError, match="or hold a whole wave"):
        height(table(tmp_path / "u.csv", x, 1 / np.cosh(x)))


@pytest.mark.parametrize("key", ["guess", "source"])
def test_the_advice_on_three_columns_works(tmp_path, key):
    t = np.linspace(0, 1, 60) ** 1.2
    u = 2**0.5 / np.cosh(20 * t - 10)
    np.savetxt(file := tmp_path / "u.dat", np.column_stack([t, u, np.gradient(u)]))
    cell = bw.Problem.of(equation=CUBIC, L=10)
    with pytest.raises(bw.InputError, match="has 3 columns") as error:
        bw.find(cell, **{key: file})
    written(file, str(error.value).split("'")[1] + "\n" + file.read_text())
    assert Series(bw.find(cell, **{key: file}), cell).along(np.array([10])) == pytest.approx(2**0.5, abs=1e-6)


def test_a_guess_of_any_height_leads_to_the_soliton():
    for factor in (0.3, 0.8, 1.8, 1.9, 2, 2.1, 2.2, 3, 6):
        assert height(f"{factor}*sech(x)", L=13)[0] == pytest.approx(2**0.5)


def test_the_wave_near_a_guess_is_preferred_to_a_far_one():
    cell = bw.Problem.of(equation="Laplacian u - u + u^3/(1 + 0.3 u^2)", L=[14, 14])
    assert Series(bw.find(cell, guess="3*sech(0.7*r)"), cell).origin == pytest.approx(2.83688746)


@pytest.mark.parametrize(
    ("equation", "c", "speed"),
    [("-5 u_xxxx - 1.25 c^2 u_xx - 5 exp(u) + 5", 2.6, 1.3), ("u_xxxx + c^2 u_xx + exp(u) - 1", 1.2, 1.2)],
)
def test_a_parameter_of_another_equation_may_or_may_not_keep_its_meaning(equation, c, speed):
    a = bw.find(bw.Problem.of(equation=equation, c=c, q=0.1), source=sample("pair"))
    assert a[:20] == pytest.approx(bw.find(bw.Problem.of(c=speed, q=0.1), family="two-peak")[:20], abs=1e-8)


@pytest.mark.slow
def test_a_far_peak_stays_within_the_limit_on_memory():
    tracemalloc.start()
    try:
        bw.prove(bw.Problem.of(c=1.3, L="inf", symmetry="none"), peaks=[1000], max_memory="300MB")
    except bw.InputError as refusal:
        assert "over the limit" in str(refusal)
    finally:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak < 200e6  # Python and its libraries take the rest
