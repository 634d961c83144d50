"""The docs are current and render on GitHub, and the checks that say so can fail."""

import json
import sys
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest

import bridgewaves as bw
from bridgewaves.certificate.unknowns import solved_parameters
from bridgewaves.runtime.errors import InputError
from bridgewaves.site.build import build

sys.path.append(str(Path(__file__).parents[2] / "tools"))

from manual import ROOT, browser, github, links, markdown_files  # noqa: E402
from manual.benchmarks import benchmark_rows  # noqa: E402
from manual.cells import OF_ONE  # noqa: E402
from manual.gallery import main_theorems  # noqa: E402
from manual.tables import refreshed  # noqa: E402

PAGES = pytest.mark.parametrize("file", markdown_files(), ids=lambda file: str(file.relative_to(ROOT)))


@PAGES
def test_the_generated_tables_are_current(file):
    text = file.read_text("utf-8")
    assert refreshed(text, file.parent) == text, "run make tables"


@PAGES
def test_github_shows_the_page(file):
    assert github.faults(file) == []


def test_a_table_is_rewritten_but_for_the_columns_kept_by_hand():
    head = "<!-- generated: a row for line-one-* plane-townes; by hand: note -->\n| entry | note | domain |\n|-|-|-|\n"
    fresh = refreshed(f"{head}| `plane-townes` | a \\| b | line |\n| `gone` | c | |\n\nText", ROOT / "docs")
    assert fresh.removeprefix(head).splitlines() == [
        "| [`line-one-peak-c1.3`](../certificates/line-one-peak-c1.3.json) | | line |",
        "| [`plane-townes`](../certificates/plane-townes.json) | a \\| b | plane |",
        "",
        "Text",
    ]


def test_a_row_encloses_a_solved_parameter_and_names_each_unknown():
    equation = "u'' + c u' - mu u + u^2 - w; c w' + u - w"
    problem = bw.Problem.of(equation=equation, unknowns="u w", c=0.5, set={"mu": -1}, L=["inf"]).solving(
        ["c"]
    )
    origins = {"u": ("1.2341", "1.2345"), "w": ("-0.52", "-0.48")}
    pulse = SimpleNamespace(
        problem=problem,
        theorem=SimpleNamespace(solved=solved_parameters(problem, Fraction("1e-3"))),
        properties_by_unknown={
            u: SimpleNamespace(origin=tuple(map(Fraction, x))) for u, x in origins.items()
        },
    )
    assert OF_ONE["parameters"](pulse) == "mu = −1"  # c = 0.5 was only the guess
    assert OF_ONE["solved"](pulse) == "c in [0.499, 0.501]"
    assert OF_ONE["at the origin, about"](pulse) == "u = 1.234, w = −0.5"


def test_a_radius_is_rounded_up():
    text = "<!-- generated: by row -->\n| entries | files | radius, at most |\n|-|-|-|\n| `paper` | | |\n"
    assert refreshed(text, ROOT).endswith("| `paper` | 6 | 1.8e-3 |\n")  # 1.7931e-3


def test_the_figures_of_one_work_share_a_row_and_a_miss_shows(tmp_path):
    keys = ("work", "measured", "unit", "at_most", "at_least", "is_met")
    figures = [
        ("a", 3.25, "units", 3, None, False),
        ("b", 40, "", None, 38, True),
        ("a", 0.2, "GiB", None, None, True),
    ]
    (file := tmp_path / "results.json").write_text(
        json.dumps({"test": [dict(zip(keys, x)) for x in figures]})
    )
    assert [list(row.values()) for row in benchmark_rows(file)] == [
        ["a", "**3.25 units (missed)**, 0.2 GiB", "≤ 3 units"],
        ["b", "40", "≥ 38"],
    ]


def test_lines_are_counted_once(tmp_path):
    (tmp_path / "a/b").mkdir(parents=True)
    for name, lines in (("a/x.py", 90), ("a/y.py", 120), ("a/b/z.py", 490), ("other.py", 999)):
        (tmp_path / name).write_text("\n" * lines)
    text = f"<!-- generated: lines in {tmp_path} -->\n| folder | lines |\n|-|-|\n| `a/` | |\n| `a/b/` | |\n"
    assert refreshed(text, ROOT).endswith("| `a/` | 200 |\n| `a/b/` | 500 |\n")


@pytest.mark.parametrize(
    ("what", "heading", "cause"),
    [("a row for nothing-*", "radius", "fits no entry"), ("a row for paper", "radii", "no column 'radii'")],
)
def test_a_table_that_cannot_be_made_is_refused(what, heading, cause):
    with pytest.raises(InputError, match=cause):
        refreshed(f"<!-- generated: {what} -->\n| entry | {heading} |\n|-|-|\n", ROOT)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a $x_1$ b", "a bare $"),
        ("| a |\n|-|\n| $`|x|`$ |", "a bare $"),
        ("$`\\operatorname{Re} z`$", "refuses \\operatorname"),
        ("```math\n\\sum_{j<k}\n```", "start of HTML"),
        ("*so $`x`$ is*", "italics"),
        ("the $`i`$th", "no letter"),
        ("1. a\n\n   ```math\n   x\n   ```", "in a list"),
        ("# On $`x`$", "heading"),
        ("$`x^{2}`$\n" * 1001, "stops at"),
        ("[a](none.md)", "broken"),
        ("# A θ\n[a](#a)", "broken"),
        ("word " * 25, "120"),
    ],
    ids=lambda x: x[:20],
)
def test_what_github_would_spoil_is_found(tmp_path, text, cause):
    (file := tmp_path / "page.md").write_text(text, "utf-8")
    (fault,) = github.faults(file)
    assert cause in fault


def test_what_github_shows_is_accepted(tmp_path):
    text = "# 1. The ℓ¹ θ\n\n$`a < b`$, ($`c`$) and `$d` [e](#1-the-ℓ-θ).\n\n```math\n\\mathrm{Re}\n```\n"
    (file := tmp_path / "page.md").write_text(text, "utf-8")
    assert github.faults(file) == []


def test_the_gallery_leads_with_the_waves_of_the_overview():
    waves = [SimpleNamespace(file=file) for file in (ROOT / "certificates").glob("*.json")]
    found = main_theorems((ROOT / "docs/mathematics/overview.md").read_text("utf-8"), waves)
    assert next(iter(found.values())).file.stem == "plane-branch-one-peak" and len(found) >= 6


def test_the_broken_links_of_a_site_are_found(tmp_path):
    good = '<p id="x"><a href="a.html#x"></a><a href="#"></a><a href="https://example.org"></a>'
    bad = (
        '<a href="a.html#y"></a><img src="b.png"><a href=".."></a><script src="//example.org/x.js"></script>'
    )
    (tmp_path / "a.html").write_text(good + bad)
    assert [fault.split()[-1] for fault in links.faults(tmp_path)] == ["broken"] * 3 + ["network"]


@pytest.mark.slow
def test_a_broken_link_stops_the_build(tmp_path):
    with pytest.raises(InputError, match="none.md|'none'"):
        build({"index.md": "# A\n\n[a](none.md)\n"}, [], tmp_path / "site")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
@pytest.mark.skipif(not browser.chromium(), reason="there is no Chromium")
def test_the_browser_finds_what_is_wrong(tmp_path):
    good = "# A\n\n$`x_1`$ and \\\\(\\nonsense\\\\)\n\n```math\n\\sqrt2\n```\n\n"
    good += "| a | b | c |\n|-|-|-|\n" + f"| `{'long' * 9}` " * 3 + "|\n\n"
    bad = "$`\\nonsense`$\n\n```math\n\\frac{1\n```\n\n"
    bad += '<img src="https://example.invalid/a.png"><div style="width: 99em">a</div>\n'
    build({"index.md": good + bad}, [], tmp_path / "site")
    found = browser.faults(tmp_path / "site")
    causes = (
        "asks the network",
        "Undefined control sequence",
        "does not render",
        "wider than a phone",
        "the search",
    )
    assert len(found) == len(causes) and all(cause in fault for cause, fault in zip(causes, found)), found
