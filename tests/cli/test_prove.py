import os
import re
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from select import select

import numpy as np
import pytest
from samples import PENDULUM, run, sample, written

import bridgewaves as bw
from bridgewaves.balls.rounding import OutOfRange
from bridgewaves.certificate.comparison import compare
from bridgewaves.proof.properties.compare import Relation

PROBLEM = "--c 1.3 --q 0.1"
WAVE = f"{PROBLEM} --family one-peak"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def proved(*words):
    result = run("prove", *words, "-o wave.json")
    assert result.status == 0, result.err
    return bw.load("wave.json")


def failed(status, *words):
    """Run a command that must fail and leave the folder as it was. Return its message."""
    Path("wave.json").write_text("earlier")
    before = sorted(os.listdir())
    result = run("prove -o wave.json", *words)
    assert (result.status, result.out) == (status, "")
    assert (sorted(os.listdir()), Path("wave.json").read_text()) == (before, "earlier")
    return result.err.splitlines()[-1]


def test_the_result_is_on_stdout_and_the_progress_on_stderr():
    result = run("prove", WAVE, "-o new/folder/deep.json")
    assert result.status == 0
    assert re.fullmatch(r"proved: suspension-bridge, c = 1.3, q = \(0.1\), radius .*deep.json\n", result.out)
    assert re.fullmatch(r"search: [\d.]+ s\n([\w ()]+: [\d.]+ s\n)+", result.err)
    verdict = bw.audit("new/folder/deep.json")
    assert verdict and verdict.certificate.name == "deep" and verdict.certificate.radius <= 1e-9


@pytest.mark.slow
def test_on_a_terminal_the_current_step_is_shown(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    leader, follower = os.openpty()
    command = [sys.executable, "-c", "from bridgewaves.cli.main import main; main()", "prove", *WAVE.split()]
    with subprocess.Popen([*command, "-o", "a.json"], stdout=subprocess.PIPE, stderr=follower) as process:
        shown = b""
        while b"\x1b[?25h" not in shown and (process.poll() is None or select([leader], [], [], 0)[0]):
            shown += os.read(leader, 4096) if select([leader], [], [], 0.1)[0] else b""
        assert process.stdout.read().startswith(b"proved: ")
    os.close(leader)
    os.close(follower)
    assert re.search(rb"\x1b\[\?25l.*properties.*\x1b\[\?25h", shown, re.DOTALL)  # the cursor comes back


@pytest.mark.parametrize("domain", ["--L 15 10", "--L=15 10", "--L 15 --L 10", "--q pi/15 π/10"])
def test_a_domain_takes_a_number_for_each_axis(domain):
    assert proved(domain, "--c 1.3 --family one-peak --radius 1e-4").problem == sample("plane").problem


def test_each_truncation_has_a_flag():
    boxes = {"gal": 80, "jac": 40, "alias": 150, "fft": 256, "col": 140, "row": 200, "tail": 50}
    flags = [f"--{key} {n}" for key, n in boxes.items()]
    certificate = proved(WAVE, *flags, "--nu 1.001 --nu-bar 1.2 --cutoff 50 --name mine --max-memory 1GiB")
    t = certificate.proof.parts[0].truncation
    assert {key: getattr(t, key)[0] for key in boxes} == boxes
    assert (t.nu, t.nu_bar, t.cutoff) == ((Fraction("1.001"),), (Fraction("1.2"),), 50)
    assert certificate.name == "mine"


def test_the_series_method():
    certificate = proved("--c 1.39 --q 0.1 --family one-peak --method series --order 30 --radius 1e-11")
    assert certificate.proof.parts[0].truncation.order == 30 and certificate.radius <= 1e-11


@pytest.mark.parametrize(
    ("flags", "kind"),
    [
        ("--peaks 0", "line"),
        ("--family one-peak --guess bump --seed 3", "line"),
        ("--family two-peak --guess flip", "pair"),
    ],
)
def test_other_ways_to_a_wave(flags, kind):
    assert compare(proved(PROBLEM, flags), sample(kind)) is Relation.SAME


def test_another_equation():
    certificate = proved(["--equation", "Laplacian u + sin(u)"], "--q 0.5 0.5 --mode 1,1=2.5 3,1=0.1")
    assert compare(certificate, sample("cells")) is Relation.SAME


def test_an_entry_of_a_file_with_flags_that_change_it():
    written(Path("waves.yaml"), "entries:\n  w: {c: [1.2, 1.3], q: [0.1], family: one-peak}")
    certificate = proved("waves.yaml --entry w-c1.2 --L 30")
    assert (certificate.name, certificate.problem) == ("w-c1.2", bw.Problem.of(c=1.2, L=30))
    assert "choose with --entry among w-c1.2, w-c1.3" in failed(2, "waves.yaml")
    assert "has no entry 'w-c1.25'" in failed(2, "waves.yaml --entry w-c1.25")


def test_an_array_is_refined_unless_it_is_to_be_taken_as_it_is():
    a = sample("line").coefficients().round(6)
    np.savez("a.npz", wave=a, other=a[:3])
    refined = proved(PROBLEM, "--from a.npz --variable wave")
    assert refined.radius <= 1e-9 and compare(refined, sample("line")) is Relation.SAME
    literal = proved(PROBLEM, "--from a.npz --variable wave --as-is")
    assert literal.coefficients().tobytes() == a.tobytes()
    assert 1e-6 < literal.radius < 1e-3 and bw.audit(literal)
    assert "too rough" in failed(1, PROBLEM, "--from a.npz --variable wave --as-is --radius 1e-9")
    assert "other" in failed(2, PROBLEM, "--from a.npz")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_json_file_may_be_a_bare_array(encoding):
    a = sample("line").coefficients()
    written(Path("a.json"), f"\n {a.tolist()}".encode(encoding))
    assert proved(PROBLEM, "--from a.json --as-is").coefficients().tobytes() == a.tobytes()
    assert "would replace the input" in failed(2, PROBLEM, "--from a.json -o a.json")


def test_a_certificate_is_continued_to_a_new_speed_and_domain_in_place():
    bw.save(sample("pair"), "wave.json")
    continued = proved("--c 1.2 --L 40 --from wave.json")
    assert compare(continued, bw.prove(bw.Problem.of(c=1.2, L=40), family="two-peak")) is Relation.SAME


def test_a_range_of_speeds():
    assert proved("--c-range 1.28 1.3 --q 0.1 --family one-peak").problem.speeds == (
        Fraction("1.28"),
        Fraction("1.3"),
    )
    assert bw.audit("wave.json")


@pytest.mark.slow
def test_a_range_that_meets_a_bifurcation_saves_what_it_proved_in_a_new_file():
    earlier = [written(Path(name), "earlier") for name in ("wave.json", "wave.partial.json")]
    result = run("prove", ["--equation", PENDULUM], "--c-range 0.95 1.05 --q 1 --mode 1=0.9 -o wave.json")
    assert (result.status, result.out) == (1, "")
    message = (
        r"only c in \[0.95, (0.99\d*)\] was proved. It stopped at c = \1: .* saved in wave.partial-2.json$"
    )
    end = re.search(message, result.err)[1]
    assert [path.read_text() for path in earlier] == ["earlier"] * 2
    assert bw.load("wave.partial-2.json").problem.speeds == (Fraction("0.95"), Fraction(end))
    assert bw.audit("wave.partial-2.json", quick=True)


def test_the_troughs_are_reported():
    result = run("prove --c 1.3 --L 40 --peaks 5 9.5 --radius 1e-4 -o wave.json")
    assert re.match(r"troughs at x1 = 5.2[12] \(u = -9.9\d+\), 9.40 \(u = -9.8\d*\)\n", result.err)
    assert bw.load("wave.json").evaluate(0) == pytest.approx((0.811458, 0.811458), abs=1e-3)


def test_a_certificate_lends_its_equation_parameters_and_domain():
    """The wave of u″ − μ u + k u³ on the line has the height √(2μ/k)."""
    proved(["--equation", "u'' - mu u + k u^3"], "--set mu=1 k=2 --L 20 --guess sech(sqrt(mu)*r)")
    moved = proved("--from wave.json --set mu=2.25")
    assert (moved.problem.settings, moved.problem.half_periods) == ({"k": "2", "mu": "2.25"}, ("20",))
    assert moved.evaluate(0) == pytest.approx((1.5, 1.5), abs=1e-8)
    assert proved("--from wave.json --set k=0.5,mu=1").evaluate(0) == pytest.approx((2, 2), abs=1e-8)


def test_a_range_of_a_parameter_and_a_start_from_it():
    branch = proved(["--equation", "u'' - mu u + u^3"], "--set mu=1.98:2.02 --L 10 --family one-peak")
    assert branch.problem.settings == {"mu": ("1.98", "2.02")}
    assert proved("--from wave.json --set mu=2").evaluate(0) == pytest.approx((2, 2), abs=1e-8)


def test_a_wave_that_is_too_deep_does_not_blame_the_weights(monkeypatch):
    def overflow(wave):
        raise OutOfRange

    monkeypatch.setattr("bridgewaves.proof.fourier.wave.Wave.bounds", overflow)
    assert "too deep for double precision: |u| reaches 3.35," in failed(1, WAVE)
    assert "nu_bar are too large" in failed(1, WAVE, "--nu-bar 1.1")


@pytest.mark.parametrize(("flags", "advised"), [("", True), ("--nu 1.001", False), ("--radius 1e-9", False)])
def test_a_long_proof_is_announced_with_advice_that_can_be_taken(monkeypatch, flags, advised):
    monkeypatch.setattr("bridgewaves.prover.forecast.seconds_for", lambda operations: 180)
    monkeypatch.setattr("bridgewaves.prover.fourier.method.operations", lambda modes, points: modes**3)
    err = run("prove", WAVE, flags, "-o a.json").err
    assert re.search(r"should take about 3 min and 0.2 GiB.*\nenclosures", err)
    assert ("--method spectral" in err) == advised


def test_the_version():
    output = subprocess.check_output([sys.executable, "-m", "bridgewaves", "--version"], text=True)
    assert output == f"bridgewaves {bw.__version__}\n"
    assert bw.__version__ == sample("line").provenance["bridgewaves"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--jac 11", r"Z < 1 fails: Z = .* The dominant term is .*; a larger jac would help"),
        ("--gal 20", r"2 Y W < \(1 - Z\)\^2 .* The dominant term is .*; a larger gal would help"),
        ("--gal 50 --radius 1e-9", r"radius <= 1e-9 fails: .* The dominant term is .*; a larger gal"),
        ("--radius 1e-16", r"radius <= 1e-16 fails: .* double precision allows no less"),
    ],
)
def test_a_failed_proof_names_the_inequality_the_term_and_the_parameter(flags, message):
    assert re.match(f"not proved: {message}", failed(1, WAVE, flags))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (PROBLEM, "say which wave to find"),
        ("--c 1.3 --family one-peak", "either as q or as L"),
        ("--c 1,3 --q 0.1 --family one-peak", "the comma in '1,3' is ambiguous"),
        ("--c 1.3 --L 40,5 30 --family one-peak", "the comma in '40,5' is ambiguous"),
        ("--c 1.2 1.3 --q 0.1 --family one-peak", "--c takes one speed"),
        ("--c 1.3 --q 0.1 -0.1 --family one-peak", "q must be positive"),
        ("--c nan --q 0.1 --family one-peak", "not a finite number"),
        ("--c 1.5 --q 0.1 --family one-peak", "c < sqrt(2)"),
        ("--c 1.3 --L 4000 3000 --family one-peak", "GiB of memory"),
        (f"{WAVE} --max-memory 100MB", "over the limit of 0.0931 GiB"),
        (f"{WAVE} --c-range 1.2 1.3", "not both"),
        (f"{WAVE} --gal 60 20", "one for each axis"),
        (f"{WAVE} --as-is", "give them with from"),
        (f"{WAVE} --entry w", "--entry needs a file"),
        (f"{WAVE} --famly x", "--family"),
        (f"{WAVE} --set mu", "write --set mu=0.28"),
        (f"{WAVE} --set mu=0,28", "ambiguous"),
        (f"{WAVE} --set mu=1 mu=2", "mu is set twice"),
        (f"{PROBLEM} --guess log(-r)", "the guess is nan at x"),
        (f"{PROBLEM} --guess 0", "0 everywhere"),
        (f"{PROBLEM} --guess u.csv -o u.csv", "would replace the input"),
        (f"{PROBLEM} --mode 10", "amplitude"),
        (f"{PROBLEM} --from absent.npy", "cannot read absent.npy"),
        (f"{PROBLEM} --from wave.json", "not a valid certificate"),
        (f"{WAVE} -o .", "cannot write"),
        (f"{WAVE} -o wave.json/a.json", "cannot write"),
        (f"{PROBLEM} --from a.npy -o ./a.npy", "would replace the input"),
    ],
)
def test_unusable_input(flags, message):
    assert message in failed(2, flags)


def test_a_file_of_entries_is_never_the_output():
    written(Path("waves.json"), {"entries": {"w": {"c": "1.3", "q": "0.1", "family": "one-peak"}}})
    assert "would replace the input" in failed(2, "waves.json -o waves.json")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("moment", ["bridgewaves.proof.fourier.wave.z_bound", "os.fsync"])
def test_a_signal_leaves_no_half_written_file(monkeypatch, number, moment):
    monkeypatch.setattr(moment, lambda *arguments: signal.raise_signal(number))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    try:
        failed(128 + number, WAVE)
    finally:
        signal.signal(signal.SIGINT, previous)


def test_the_help_has_examples():
    result = run("prove --help")
    assert result.status == 0 and "bridgewaves prove --c 1.25 --L 40 30" in result.out
