"""Figures are the same whatever the user's matplotlibrc says, and leave it as it was."""

import io
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import matplotlib
import pytest
from samples import sample

import bridgewaves as bw
from bridgewaves.report.canvas import saved
from bridgewaves.report.figures import depth_diagram, overview, plot

SETTINGS = {
    "text.usetex": True,
    "text.latex.preamble": r"\nosuchcommand",
    "font.size": 30,
    "axes.facecolor": "black",
    "savefig.bbox": "tight",
    "savefig.transparent": True,
    "pdf.use14corefonts": True,
}


@pytest.mark.parametrize(
    "draw",
    [
        lambda path: plot(sample("line"), path, view="decay"),
        lambda path: overview([sample("line")], path),
        lambda path: depth_diagram([sample("line")], path),
    ],
)
def test_the_users_settings_change_nothing(tmp_path, draw):
    saved(draw(tmp_path / "plain.png"), tmp_path / "plain.pdf")
    with matplotlib.rc_context(SETTINGS):
        saved(draw(tmp_path / "user.png"), tmp_path / "user.pdf")
        assert matplotlib.rcParams["text.usetex"]
    for suffix in ("png", "pdf"):
        assert (tmp_path / f"user.{suffix}").read_bytes() == (tmp_path / f"plain.{suffix}").read_bytes()


def test_a_returned_figure_can_be_saved_under_the_users_settings():
    with matplotlib.rc_context(SETTINGS):
        plot(sample("line"), view="section").savefig(file := io.BytesIO(), format="png")
    assert file.getvalue().startswith(b"\x89PNG")


@pytest.mark.parametrize("view", ["all", "top"])
def test_every_title_is_whole_and_within_its_panel(view):
    equation = "c^2 D1^2 u + sin(u)" + " + 0.001 u^3" * 12
    wide = replace(sample("line"), name="W" * 40, problem=bw.Problem.of(equation=equation, c=1.3, q=0.1))
    figure = overview([wide, sample("plane"), sample("cells")], view=view)
    figure.draw_without_rendering()
    titles = [(panel, title) for panel in figure.subfigs for title in panel.texts]
    assert len(titles) == 3 and titles[0][1].get_text().endswith("c = 1.3, q = (0.1)")
    for panel, title in titles:
        assert all(panel.bbox.contains(*corner) for corner in title.get_window_extent().corners())


def test_a_peak_that_points_up_has_a_height_even_if_it_dips_below_zero():
    peak = bw.load(Path(__file__).parents[2] / "certificates" / "plane-swift-hohenberg-hexagon.json")
    assert peak.properties.minimum[1] < 0
    assert depth_diagram([peak]).axes[0].get_ylabel() == "height, sup u"
    assert depth_diagram([sample("line")]).axes[0].get_ylabel() == "depth, −min u"


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        ["-c", "import bridgewaves as bw; bw.plot(bw.load('w.json'), 'w.out.png', view='decay')"],
        ["-m", "bridgewaves", "plot", "w.json", "-o", "w.out.png", "--view", "decay"],
        ["-m", "bridgewaves", "simulate", "w.json", "-o", "w.out.gif", "--time", "1", "--frames", "2"],
    ],
)
def test_a_notebooks_backend_that_is_not_installed(tmp_path, words):
    bw.save(sample("line"), tmp_path / "w.json")
    environment = os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    subprocess.run([sys.executable, *words], cwd=tmp_path, env=environment, check=True)
    assert len(list(tmp_path.glob("w.out.*"))) == 1


@pytest.mark.slow
def test_a_valid_backend_is_left_to_the_user():
    code = "import os, bridgewaves; bridgewaves.plot; import matplotlib; "
    code += "print(matplotlib.get_backend(), os.environ['MPLBACKEND'])"
    printed = subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"MPLBACKEND": "svg"})
    assert printed.split() == [b"svg", b"svg"]


def test_each_surface_of_an_overview_has_its_colour_bar():
    panels = overview([sample("plane"), sample("line")]).axes
    assert [[bar.get_ylabel() for bar in axes.child_axes] for axes in panels] == [["u"], []]
