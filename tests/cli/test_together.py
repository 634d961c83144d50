"""Symmetry, flows and starts in one request, and the advice that their refusals give."""

from pathlib import Path

import pytest
from samples import run

import bridgewaves as bw
from bridgewaves.inputs.entries.entry import Entry

ARCHIVE = Path(__file__).parents[2] / "certificates"
ODD, KAWAHARA, BEAMS = (
    ARCHIVE / f"line-{x}.json" for x in ("odd-cubic-beam", "kawahara", "branch-cubic-beam")
)
BEAM = ["--equation", "D1^4 u + c^2 D1^2 u + u - u^3", "--c", "1.3", "--L", "inf"]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("file", ["a.csv", "a.txt", "a.npz", "a.mat", "a.mat --hdf5"])
def test_exported_sines_are_never_read_as_cosines(file):
    assert run("export", ODD, "-o", file).status == 0
    start = ["--from", file.split()[0], "-o", "wave.json"]
    result = run("prove", BEAM, start)
    assert result.status == 2 and "with the symmetry odd, not even" in result.err
    odd = bw.load(ODD)
    found = bw.find(odd.problem, source=file.split()[0], as_is=True, truncation={"window": odd.window()})
    assert found[:50] == pytest.approx(odd.coefficients()[:50], abs=1e-7)


@pytest.mark.parametrize(
    ("fields", "flow"),
    [
        ({"stability": "true"}, "kdv"),
        ({"stability": "false"}, None),
        ({}, None),
        ({"flow": "gradient"}, "gradient"),
        ({"stability": True, "L": [40]}, None),
        ({"stability": True, "equation": "D1^2 u - u + u^2"}, None),
    ],
)
def test_a_certificate_lends_its_flow_if_stability_is_asked_for_and_the_flow_fits(fields, flow):
    assert Entry.of({"from": KAWAHARA, **fields}).flow == flow


def test_a_certificate_in_memory_lends_its_flow_too():
    wave = bw.load(KAWAHARA)
    stability = bw.prove(wave.problem, source=wave, stability=True).stability
    assert (stability.flow, stability.verdict) == ("kdv", "stable")


def test_another_dimension_is_not_blamed_on_a_symmetry_that_was_never_typed():
    result = run("prove --from", ARCHIVE / "line-uneven-stable-c1.3.json", "--L inf inf -o wave.json")
    assert result.status == 2 and "dimensions" in result.err and "symmetry" not in result.err


@pytest.mark.parametrize(
    ("equation", "options", "is_advised"),
    [
        ("D1^2 u - u + u^3", "--L inf --guess 1.4*sech(x-0.5)", True),
        ("D1^2 u + sin(u)", "--q 0.8 --guess cos(0.8*x-1)", True),
        ("D1^2 u - c u + u^3", "--L inf --c-range 1 1.01 --guess 1.4*sech(x-0.5)", False),
    ],
)
def test_no_symmetry_is_advised_only_where_it_can_be_proved(equation, options, is_advised):
    err = run("prove", ["--equation", equation], options, "-o wave.json").err
    assert "far from even" in err and ("symmetry none" in err) == is_advised
    if is_advised:
        assert run("prove", ["--equation", equation], options, "--symmetry none -o free.json").status == 0


@pytest.mark.parametrize(
    ("path", "options", "cause"),
    [
        (BEAMS, "", "with --at"),
        (KAWAHARA, "--at 1", "for one wave, not for a range"),
        (BEAMS, "--at 1.2 --mode", "prove the wave at one value"),
        (KAWAHARA, "--flow KdV --mode", "needs the flow beam, not kdv"),
        (KAWAHARA.with_name("line-uneven-stable-c1.3.json"), "--mode", "its verdict is spectrally stable"),
    ],
)
def test_simulate_says_what_would_help(path, options, cause):
    result = run("simulate", path, options)
    assert result.status == 2 and cause in result.err


@pytest.mark.parametrize(
    ("equation", "advice"),
    [
        ("u_t + u_xxx + u u_x", "write -c D1 u for u_t and integrate once"),
        ("i u_t + u_xx + u^3", "write -mu u for i u_t"),
        ("u_xx \u2013 u + u^3", "type - for a minus sign"),
    ],
)
def test_an_equation_copied_from_a_paper_is_told_what_to_write(equation, advice):
    with pytest.raises(bw.InputError, match=advice):
        bw.Problem.of(equation=equation, L=[10])
