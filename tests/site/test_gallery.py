"""The pages of a user's own certificates."""

import json
import os
import re
import shlex
import signal
import subprocess
import sys
import time
import tomllib
from dataclasses import replace
from pathlib import Path

import psutil
import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from samples import document, run, sample, times, written
from solitary_samples import solitary

import bridgewaves as bw
from bridgewaves.runtime import machine
from bridgewaves.site import build, equations, pages
from bridgewaves.site.gallery import by_group, gallery_page
from bridgewaves.site.waves import GalleryWave, read_waves

ARCHIVE = Path(__file__).parents[2] / "certificates"
ODD_NAME = "<b>α</b> $`x`$ *y* [z](z) \\(w\\) {ref}`v` 'q'"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(certificate, file, **changes):
    bw.save(replace(certificate, **changes), file)
    return Path(file)


def stored(name):
    return GalleryWave(bw.load(file := ARCHIVE / f"{name}.json"), file, name)


def commands(wave):
    return [shlex.split(line) for line in re.findall("~~~sh\n(.*)", pages.wave_page(wave))]


@pytest.mark.parametrize(
    ("name", "domain", "verdicts", "kinds"),
    [
        ("strip-one-peak-c1.2", "strip", ["stable"], ["single wave", "even"]),
        ("sine-gordon-cells", "periodic in 2D", [], ["single wave", "even"]),
        ("line-branch-cubic-beam", "line", ["unstable", "stable"], ["curve of waves", "even"]),
    ],
)
def test_the_facets(name, domain, verdicts, kinds):
    facets = stored(name).facets
    assert (facets["Domain"], facets["Verdict"], facets["Kind"]) == ([domain], verdicts, kinds)
    assert (facets["Equation"] == ["suspension bridge"]) == (domain == "strip")


def test_the_gallery_leads_with_the_main_theorems_and_has_badges_only_for_stability():
    cells, beam, odd = map(stored, ("sine-gordon-cells", "line-branch-cubic-beam", "line-odd-cubic-beam"))
    text = gallery_page({"Cells": [cells], "Beams": [beam, odd]}, {"A curve": beam})
    page = BeautifulSoup(MarkdownIt().render(text.partition("# Gallery")[2]), "html.parser")
    assert [heading.text for heading in page.select("h2")] == ["The main theorems", "Cells", "Beams"]
    assert [card.strong.text for card in page.select(".card")][:2] == ["A curve", "sine-gordon-cells"]
    assert [len(card.select(".verdict")) for card in page.select(".card")] == [2, 0, 2, 1]
    _, *listed = page.select("#filters details label")
    assert len(listed) == 2 and all(label.select(".math") for label in listed)


def test_the_groups_of_a_file_of_entries_get_headings():
    line = "{group: lines, c: 1.3, q: [0.1], family: one-peak}"
    entries = written(Path("mine.yaml"), f"entries:\n  line: {line}\n")
    files = [saved(sample("pair"), "pair.json"), saved(sample("line"), "line.json")]
    assert list(by_group(read_waves(files, entries))) == ["lines", "other waves"]
    assert list(by_group(read_waves(files, None))) == [""]


def test_the_filter_lists_an_equation_once_however_it_is_spelled():
    def key(equation):
        return equations.key(bw.Problem.of(equation=equation, L=8))

    assert key("u'' - u + 2 u^3") == key("-u + 2*u^3 + u_xx = 0") == key("D1^2 u - u + 2 u^3")
    others = (
        "u'' - u + 2 u^3",
        "u'' - u - 2 u^3",
        "u'' - (u + 2 u^3)",
        "u'' - u = 2 u^3",
        "u'''' - u + 2 u^3",
    )
    assert len(set(map(key, others))) == len(others)


def test_without_sphinx_the_advice_needs_no_checkout(monkeypatch):
    extra = tomllib.loads((ARCHIVE.parent / "pyproject.toml").read_text())["project"][
        "optional-dependencies"
    ]["site"]
    assert [line.partition(">")[0] for line in extra] == list(build.LIBRARIES)
    monkeypatch.setitem(sys.modules, "furo", None)  # as if it were not installed
    result = run("gallery -o pages", saved(sample("line"), "a.json"))
    assert result.status == 2
    assert shlex.split(result.err.partition("Run: ")[2]) == [sys.executable, "-m", "pip", "install", "furo"]


def test_a_page_has_every_number_of_the_theorem():
    wave = stored("line-branch-cubic-beam")
    text = run("show", wave.file).out
    assert set(re.findall(r"\d+\.\d+", text)) <= set(re.findall(r"\d+\.\d+", pages.wave_page(wave)))


def test_files_with_like_names_get_their_own_pages():
    Path("a").mkdir()
    files = [saved(sample("line"), name) for name in ("my wave.json", "a/My wave.json", "é.json")]
    assert [wave.page for wave in read_waves(files, None)] == ["my-wave", "My-wave-2", "wave"]


def test_a_name_is_never_markup():
    (wave,) = read_waves([saved(sample("line"), "a.json", name=ODD_NAME)], None)
    page, gallery = (
        BeautifulSoup(MarkdownIt().render(text), "html.parser")
        for text in (pages.wave_page(wave), gallery_page(by_group([wave])))
    )
    assert list(page.h1.children) == list(gallery.strong.children) == [ODD_NAME]


def test_the_commands_of_a_page_work():
    (wave,) = read_waves([saved(solitary("line"), "-my wave.json")], None)
    prove, audit, _ = commands(wave)
    assert run(prove[1:]).status == run(audit[1:]).status == 0
    assert bw.load("fresh.json").stability.verdict == "stable"


def test_an_entry_is_named_only_if_it_asks_for_the_wave():
    entries = written(Path("mine.yaml"), "entries:\n  line: {c: 1.3, q: [0.1], family: one-peak}\n")
    files = [saved(sample("pair"), "pair.json", name="line"), saved(sample("line"), "line.json")]
    other, own = (commands(wave)[0][2:5] for wave in read_waves(files, entries))
    assert (other[0], own) == ("--from", ["mine.yaml", "--entry", "line"])


def test_a_rejected_certificate_gets_no_page():
    written(Path("bad.json"), document("line", {"bounds.Y": times(1000)}))
    result = run("gallery bad.json -o pages")
    assert result.status == 1 and "quick audit rejects\nbad.json" in result.err
    assert not Path("pages").exists()


@pytest.mark.parametrize("name", ["pages", "pages/thesis.tex"])
def test_a_file_of_the_user_is_never_replaced(name):
    Path(name).parent.mkdir(exist_ok=True)
    written(Path(name), "mine")
    result = run("gallery -o pages", saved(sample("line"), "a.json"))
    assert result.status == 2 and "new folder" in result.err and Path(name).read_text() == "mine"


@pytest.mark.slow
def test_a_gallery_and_its_renewal(monkeypatch):
    file = saved(solitary("pair"), "a.json", name=ODD_NAME)
    monkeypatch.setenv("LC_ALL", "xx_YY.UTF-8")  # a locale that is not installed
    assert run("gallery -o pages", file).status == 0
    page = BeautifulSoup(Path("pages/waves/a.html").read_bytes(), "html.parser")
    assert page.h1.contents[0] == ODD_NAME and len(page.select("div.math")) == 4 and page.select("span.math")
    images = [Path("pages/waves", image["src"]) for image in page.select("article img")]
    assert len(images) == 3 and all(image.read_bytes().startswith(b"\x89PNG") for image in images)
    assert json.loads(Path("pages/waves/a.json").read_text())["name"] == ODD_NAME

    written(Path("pages/.nojekyll"), "")
    result = run("gallery -o pages", file.rename("b.json"))
    assert result.status == 0 and "drew 0 waves, and kept the pictures of 1" in result.err
    assert sorted(path.name for path in Path("pages/waves").iterdir()) == ["b.html", "b.json"]
    assert (
        sorted(path.name for path in Path().iterdir()) == ["b.json", "pages"]
        and Path("pages/.nojekyll").exists()
    )


@pytest.mark.slow
@pytest.mark.skipif(machine.cores() < 2, reason="one core gets no workers")
@pytest.mark.parametrize(
    ("number", "send"), [(signal.SIGINT, os.killpg), (signal.SIGTERM, os.kill), (signal.SIGHUP, os.killpg)]
)
def test_a_signal_leaves_no_traceback_no_worker_and_no_file(number, send, tmp_path):
    files = [saved(sample(kind), f"{kind}.json") for kind in ("line", "plane")]
    with subprocess.Popen(
        [sys.executable, "-m", "bridgewaves", "gallery", *files, "-o", "pages"],
        env=os.environ | {"TMPDIR": str(tmp_path)},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # a background job may ignore it
    ) as process:
        assert process.stderr.readline() == "typeset the pages\n"
        while len(workers := psutil.Process(process.pid).children()) < 2:
            time.sleep(0.01)
        time.sleep(0.2)
        send(process.pid, number)
        assert (process.stderr.read(), process.wait()) == ("", 128 + number)
    assert not any(worker.is_running() for worker in workers)
    assert sorted(Path().iterdir()) == files


def test_a_system_is_typeset_line_by_line_and_listed_once():
    def system(equation):
        return bw.Problem.of(equation=equation, unknowns=["u", "v"], L=8)

    first = system("u'' - u + u v; v'' - 2 v + u^2")
    assert equations.typeset(first).count("<br>") == 1
    assert equations.key(first) == equations.key(system("u_xx + u*v - u; v_xx - 2 v + u^2"))
    assert equations.key(first) != equations.key(system("u'' - u + u^2; v'' - 2 v + u v"))
