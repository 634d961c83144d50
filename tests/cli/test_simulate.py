"""`bridgewaves simulate`."""

import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from PIL import Image
from samples import document, encoded, run, sample, written

from bridgewaves import load
from bridgewaves.cli.simulate import run_with_progress
from bridgewaves.simulation.run import Settings, Simulation

BRIEFLY = "simulate --time 2 --frames 3"


@pytest.fixture
def stored(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda kind, **changes: written(tmp_path / f"{kind}.json", document(kind, changes))


def test_a_stable_and_an_unstable_wave_are_told_apart(stored):
    result = run("simulate --frames 4 --time 100", stored("line"), stored("pair", name=r"$\oops{$"))
    stable, unstable = result.out.split(r"$\oops{$")
    assert result.status == 0 and "not a proof" in result.out
    assert (
        "growth rate   none seen" in stable and "growth rate   0.1" in unstable and "energy drift" in stable
    )
    with Image.open("simulation.gif") as film:
        assert film.n_frames == 4
        start = np.array(film.convert("L"))
        film.seek(3)
        left, right = np.array_split((np.array(film.convert("L")) != start)[: film.height // 2], 2, axis=1)
    assert right.sum() > 10 * left.sum() + 100


def test_the_film_does_not_depend_on_the_users_style(stored, tmp_path):
    assert run(BRIEFLY, stored("plane")).status == 0
    with matplotlib.rc_context({"text.usetex": True, "figure.facecolor": "red", "lines.linewidth": 9}):
        assert run(BRIEFLY, "plane.json -o styled.gif").status == 0
    assert (tmp_path / "styled.gif").read_bytes() == (tmp_path / "plane.gif").read_bytes()


def test_a_branch_is_followed_at_the_given_speed(stored):
    result = run(BRIEFLY, stored("branch"), "--c 1.2")
    assert result.status == 0 and "c = 1.2," in result.out
    assert float(result.out.split("at most ")[1].split()[0]) < 3e-5


@pytest.mark.parametrize(
    "kind, words, cause",
    [
        ("cells", "", "cells.json: the certificate does not say how its wave moves in time: give --flow"),
        ("cells", "--flow kdv", "needs x1 to be unbounded"),
        ("line", "--flow heat", "a flow is beam, gradient, kdv or nls"),
        ("branch", "", "give one speed"),
        ("line", "--c 1.2", "the certificate is for c = 1.3"),
        ("line", "-o film.mp4", "use the suffix .gif"),
        ("line", "line.json " * 4, "at most 4"),
        ("line", "--time nan", "--time must be"),
        ("line", "--perturbation 0", "--perturbation must be"),
        ("line", "--seed -1", "--seed must be"),
        ("line", "--frames 1", "--frames must be"),
        ("line", "--time 1e5 --step 1e-5", "shorter --time"),
        ("pair", "--time 99 --step 1 --perturbation 1", "broke down"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(kind, words, cause, stored, tmp_path):
    result = run("simulate", stored(kind), words)
    assert result.status == 2 and cause in result.err
    assert [path.name for path in tmp_path.iterdir()] == [f"{kind}.json"]


def test_zero_is_no_wave(stored):
    result = run(BRIEFLY, stored("line", **{"coefficients.data": encoded(0 * sample("line").coefficients())}))
    assert result.status == 2 and "no wave" in result.err


def test_an_interrupted_film_leaves_the_old_one(stored, tmp_path, monkeypatch):
    def interrupted(image, path, *args, **kwargs):
        path.write_bytes(b"GIF")
        raise KeyboardInterrupt

    old = written(tmp_path / "line.gif", b"old")
    monkeypatch.setattr(Image.Image, "save", interrupted)
    assert run(BRIEFLY, stored("line")).status == 130
    assert old.read_bytes() == b"old" and len(list(tmp_path.iterdir())) == 2


def test_a_terminal_gets_a_progress_bar(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    run_with_progress(Simulation(sample("line"), Settings(time=1, frames=2)))
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "time"),
    [
        ("census-03", 20),
        *(pytest.param(*x, marks=pytest.mark.slow) for x in (("census-02", 60), ("plane-pair-c1.3", 20))),
    ],
)
def test_a_wave_leaves_along_its_proved_mode_at_the_proved_rate_from_the_start(name, time):
    certificate = load(Path(__file__).parents[2] / "certificates" / f"{name}.json")
    motion = Simulation(certificate, Settings(time, frames=2, mode=True)).run()
    rate = np.log(motion.distances[-1] / motion.distances[0]) / time
    (low, high), (_, height) = certificate.stability.eigenvalue
    assert rate == pytest.approx((low + high) / 2, rel=0.03 if height else 0.002)


def test_the_mode_needs_an_enclosed_eigenvalue(stored):
    result = run(BRIEFLY, "--mode", stored("line"))
    assert result.status == 2 and "--stability" in result.err
    result = run(BRIEFLY, "--mode", Path(__file__).parents[2] / "certificates" / "census-03.json")
    assert result.status == 0 and "stated rate   0.1078" in result.out
