"""Waves on unbounded axes, as they are asked for on the command line: windows, starts, ranges and advice."""

import re
from fractions import Fraction
from functools import cache
from math import cosh, sqrt
from pathlib import Path

import pytest
from samples import run, written

import bridgewaves as bw
from bridgewaves.prover.spectral.foresight import Foresight

LINE = "--c 1.3 --L inf"
SOLITON = ["--equation", "u'' - mu u + u^3"]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@cache
def line():
    return bw.prove(bw.Problem.of(c=1.3, q=0), family="one-peak")


def proved(*words):
    result = run("prove", *words, "-o wave.json")
    assert result.status == 0, result.err
    return bw.load("wave.json")


def failed(status, *words):
    result = run("prove", *words, "-o failed.json")
    assert (result.status, result.out, Path("failed.json").exists()) == (status, "", False)
    return result.err.splitlines()[-1]


def is_the_line_wave(certificate):
    (low, high), (bottom, top) = certificate.evaluate(0), line().evaluate(0)
    return certificate.problem == line().problem and max(low, bottom) <= min(high, top)


def holds_the_soliton(certificate, mu, *parameter):
    return all(
        low <= sqrt(2 * mu) / cosh(sqrt(mu) * x) <= high
        for x in (0, 1.5, 40)
        for low, high in [certificate.evaluate(x, *parameter)]
    )


@pytest.mark.parametrize("domain", ["--L ∞", "--L .inf", "--q 0"])
def test_the_spellings_of_an_unbounded_axis(domain):
    assert is_the_line_wave(proved("--c 1.3 --family one-peak", domain))


def test_a_window_is_kept_and_one_that_is_too_small_is_blamed():
    wave = f"{LINE} --family one-peak"
    assert list(map(float, proved(wave, "--window 45").window())) == [45]
    advice = "take a larger window, or leave it to the program"
    assert re.search(f"window is too small.*{advice}", failed(1, wave, "--window 20"))
    assert re.search(f"window 45 is too small.*{advice}", failed(1, wave, "--window 45 --radius 1e-6"))


def test_a_window_on_which_the_weight_would_overflow_gets_a_lower_rate():
    wave = proved(SOLITON, "--set mu=1 --L inf --guess 1.4*sech(x) --window 800")
    assert holds_the_soliton(wave, 1) and wave.radius < 1e-6


def test_an_automatic_window_is_enlarged(monkeypatch):
    length = Foresight.half_width
    monkeypatch.setattr(Foresight, "half_width", lambda *arguments: length(*arguments) - 12)
    result = run("prove", LINE, "--family one-peak --radius 1e-6 -o wave.json")
    small = int(re.search(r"The window (\d+) is too small", result.err)[1])
    assert result.status == 0 and float(bw.load("wave.json").window()[0]) > small


def test_from_a_periodic_certificate():
    periodic = proved("--c 1.3 --L 50 --family one-peak")
    bw.save(periodic, "cell.json")
    assert is_the_line_wave(wave := proved("--from cell.json --L inf")) and wave.radius <= 1e-6
    literal = proved("--from cell.json --L inf --as-is")
    assert is_the_line_wave(literal) and literal.coefficients().tobytes() == periodic.coefficients().tobytes()
    message = failed(1, "--from cell.json --L inf --as-is --radius 1e-6")
    assert "tied to their window: leave as_is out" in message


@pytest.mark.parametrize("name", ["a.csv", "a.npz", "a.mat"])
def test_an_exported_file_brings_its_window(name):
    bw.save(line(), "line.json")
    assert run("export line.json -o", name).status == 0
    literal = proved(LINE, "--as-is --from", name)
    assert literal.window() == line().window()
    assert literal.coefficients().tobytes() == line().coefficients().tobytes()
    assert "on another: leave as_is out" in failed(2, LINE, "--window 150 --as-is --from", name)


def test_an_exported_file_is_moved_to_another_window_and_a_bare_one_needs_its_own():
    bw.save(line(), "line.json")
    assert run("export line.json -o a.txt").status == run("export line.json -o a.npy").status == 0
    assert is_the_line_wave(proved(LINE, "--from a.txt --window 150"))
    assert "give its half widths with window" in failed(2, LINE, "--from a.npy")
    assert is_the_line_wave(proved(LINE, f"--from a.npy --window {line().window()[0]}"))
    assert "has 1 axes, but the domain has 2" in failed(2, "--c 1.3 --L inf inf --from a.txt")
    written(Path("b.txt"), "# window: wide\n1\n0.5\n")
    assert "the window in b.txt" in failed(2, LINE, "--from b.txt")


@pytest.mark.parametrize(("length", "domain"), [("inf", "on the whole line"), ("20", "on the domain with")])
def test_a_range_of_a_parameter_is_saved_audited_and_shown(length, domain):
    branch = proved(SOLITON, "--set mu=1:1.04 --family one-peak --stability --L", length)
    assert branch.stability.morse_index == 1
    assert length != "inf" or holds_the_soliton(branch, 1.013, "1.013")
    assert run("audit wave.json").status == 0
    shown = " ".join(run("show wave.json").out.split())
    assert "For every mu in [1, 1.04]" in shown and domain in shown


@pytest.mark.slow
def test_a_range_that_stops_early_saves_its_part():
    """The solitons of this equation end at μ = 3/16."""
    equation = ["--equation", "u'' - mu u + u^3 - u^5"]
    message = failed(1, equation, "--set mu=0.15:0.2 --L inf --family one-peak")
    end = Fraction(re.search(r"only mu in \[0.15, (\S+)\] was proved.*failed.partial.json$", message)[1])
    assert 0.18 < end < Fraction(3, 16)
    assert bw.audit("failed.partial.json").certificate.problem.values == (Fraction("0.15"), end)


@pytest.mark.slow
@pytest.mark.parametrize("length", ["inf", "100"])
def test_a_very_slow_wave_is_too_deep(length):
    message = failed(1, "--c 0.1 --family one-peak --L", length)
    assert "too deep for double precision" in message and not re.search("fold|nu_bar", message)


@pytest.mark.slow
def test_rounding_errors_along_a_range_are_not_called_a_fold():
    wave = "--c-range 0.54 0.55 --L inf --family one-peak"
    assert proved(wave).radius <= 1e-6


@pytest.mark.parametrize(
    ("status", "words", "advice"),
    [
        (2, [LINE, "--family one-peak --max-memory 100MB"], ": take more memory"),
        (2, [LINE, "--family one-peak --window 3"], "take a longer window"),
        (
            2,
            [LINE, "--family one-peak --window 1e6"],
            "take a smaller window",
        ),
        (2, [LINE], "a guess, or coefficients to start from"),
        (1, [["--equation", "u'' - u - u^3"], "--L inf --family one-peak"], "or a larger window"),
        (2, [SOLITON, "--set mu=-1 --L inf --guess sech(r)"], "wave, give each axis a finite L"),
    ],
)
def test_advice_suits_the_domain(status, words, advice):
    assert failed(status, *words).endswith(advice)


def test_the_tiny_gap_of_peaks_far_apart_is_not_hidden_by_the_search():
    wave = proved(LINE, "--peaks 20")
    assert wave.radius < 1e-6 and wave.proof.parts[0].gap < 1e-3
