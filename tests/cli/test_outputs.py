"""The commands that read a certificate: show, plot, export and continue."""

import numpy as np
import pytest
from arrays import read_array
from samples import document, run, sample, written

import bridgewaves as bw
from bridgewaves.problem.exact import to_text

KINDS = ["line", "plane", "series", "cells", "branch"]


@pytest.fixture
def stored(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda kind, **changes: written(tmp_path / f"{kind}.json", document(kind, changes))


@pytest.mark.parametrize("kind", KINDS)
def test_show_prints_the_stored_numbers_whole(kind, stored):
    result, certificate = run("show", stored(kind)), sample(kind)
    assert result.status == 0
    for value in (certificate.radius, certificate.radii.r_max, *certificate.properties.minimum):
        assert to_text(value) in result.out


def test_a_name_stays_text_in_latex(stored):
    result = run("show --latex", stored("line", name=r"50% \input{x} $a_b$"))
    assert result.status == 0 and r"\begin{theorem}" in result.out
    assert r"\input{x}" not in result.out and r"50{\char37}" in result.out


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_plot_draws_every_kind_beside_the_user(kind, stored, tmp_path):
    assert run("plot", stored(kind, name=r"$\oops{$")).status == 0
    assert (tmp_path / f"{kind}.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_plot_draws_an_overview_as_pdf(stored, tmp_path):
    assert run("plot", stored("plane"), stored("branch"), "-o all.pdf").status == 0
    assert (tmp_path / "all.pdf").read_bytes().startswith(b"%PDF")


def test_figures_have_labelled_axes_and_a_colour_scale_centred_on_zero():
    axes = bw.plot(sample("plane"), view="top").axes[0]
    (image,) = [*axes.images, *axes.collections]
    assert axes.get_xlabel() and axes.get_ylabel() and image.norm(0) == 0.5


@pytest.mark.parametrize("suffix", ["npy", "npz", "mat", "csv"])
def test_exported_coefficients_are_exact(suffix, stored, tmp_path):
    assert run("export", stored("plane"), f"-o a.{suffix}").status == 0
    assert (read_array(tmp_path / f"a.{suffix}") == sample("plane").coefficients()).all()


def test_exported_values_lie_in_the_proved_enclosures(stored):
    assert run("export", stored("plane"), "--grid 7 5 -o u.npz").status == 0
    with np.load("u.npz") as grid:
        assert (grid["x1"][0], grid["x2"][-1]) == pytest.approx((-15, 10))
        low, high = sample("plane").evaluate([grid["x1"][4], grid["x2"][1]])
        assert low < grid["u"][4, 1] < high


def test_a_branch_is_exported_at_a_speed(stored):
    assert run("export", stored("branch"), "--c 1.23 -o a.npy").status == 0
    assert (np.load("a.npy") == sample("branch").coefficients("1.23")).all()


def test_continue_writes_the_curve(stored):
    result = run("continue", stored("line"), "--to 1.25 -o curve.csv")
    curve = np.genfromtxt("curve.csv", delimiter=",", names=True)
    assert result.status == 0 and curve["c"][-1] == 1.25 < curve["c"][-2]
    low, high = sample("branch").evaluate([0], c=curve["c"][-1])
    assert curve["origin"][-1] == pytest.approx((low + high) / 2, abs=1e-6)


@pytest.mark.parametrize(
    ("command", "kind", "options", "cause"),
    [
        ("export", "branch", "-o a.npy", "give one speed"),
        ("export", "branch", "--c 1.4 -o a.npy", "1.15 to 1.3"),
        ("export", "plane", "--grid 10 -o a.npy", "needs 2 numbers"),
        ("export", "plane", "--grid 99999 99999 -o a.npy", "points in all"),
        ("export", "plane", "-o plane.json", "would replace the input"),
        ("plot", "plane", "-o a.gif", ".png or .pdf"),
        ("plot", "plane", "--view side", "no view"),
        ("continue", "cells", "--to 1 -o a.csv", "no parameter to follow"),
        ("continue", "line", "--to 1 --vary mu -o a.csv", "give --vary c"),
        ("continue", "line", "--to 1 -o a.csv --plot a.gif", ".png or .pdf"),
        ("continue", "branch", "--to 1 --at 1.4 -o a.csv", "1.15 to 1.3"),
        ("continue", "line", "--to -1 -o a.csv", "positive"),
    ],
)
def test_bad_requests_name_their_cause_and_write_nothing(command, kind, options, cause, stored, tmp_path):
    result = run(command, stored(kind), options)
    assert result.status == 2 and cause in result.err
    assert [path.name for path in tmp_path.iterdir()] == [f"{kind}.json"]
