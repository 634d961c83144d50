"""A proof keeps to its memory, ends when it is told to, and keeps what it has."""

import resource
import signal
import subprocess
import sys
import tracemalloc
from fractions import Fraction
from itertools import count
from pathlib import Path

import pytest
from samples import run

import bridgewaves as bw
from bridgewaves.cli import terminal
from bridgewaves.prover.fourier.method import Fourier

RANGE = "prove --c-range 1.15 1.3 --q 0.2 --family one-peak -o wave.json"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("flags", "mebibytes"),
    [
        ("--q 0.1 0.1 --gal 3000 3000", 1536),
        ("--L inf inf --gal 1000 1000", 500),
        ("--L 2000 1500 --jac 9 9", 300),
    ],
)
def test_the_search_and_the_refinement_keep_to_the_limit(flags, mebibytes):
    tracemalloc.start()
    result = run("prove --c 1.3 --family one-peak -o wave.json", flags, f"--max-memory {mebibytes}MiB")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.status == 2 and "over the limit" in result.err and "take smaller truncations" in result.err
    assert peak < (mebibytes - 200) << 20


@pytest.mark.slow
@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
def test_ulimit_is_a_limit(kind):
    words = ["prove", "--c", "1.3", "--L", "250", "200", "--family", "one-peak", "-o", "wave.json"]
    result = subprocess.run(
        [sys.executable, "-m", "bridgewaves", *words],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(kind, (2 << 30, 2 << 30)),
    )
    assert result.returncode == 2 and "over the limit of 1." in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_long_proof_ends_within_a_call_that_python_cannot_interrupt(number):
    script = (
        "import itertools, bridgewaves.proof.fourier.wave as wave, bridgewaves.prover.forecast as forecast\n"
        "forecast.seconds_for = lambda operations: 180\n"
        "wave.invert = lambda *x, **y: print(flush=True) or sum(itertools.repeat(1))\n"
        "from bridgewaves.cli.main import main; main()"
    )
    words = ["prove", "--c", "1.3", "--q", "0.1", "--family", "one-peak", "-o", "wave.json"]
    with subprocess.Popen(
        [sys.executable, "-c", script, *words],
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as process:
        try:
            process.stdout.readline()
            process.send_signal(number)
            assert process.wait(20) == -number
        finally:
            process.kill()
    assert not list(Path().iterdir())


@pytest.mark.parametrize(("pieces", "kept"), [(0, None), (2, ("1.15", "1.25"))])
def test_ctrl_c_keeps_the_pieces_that_are_proved(monkeypatch, pieces, kept):
    calls, prove_piece = count(), Fourier.prove_piece

    def interrupted(*arguments):
        if next(calls) == pieces:
            raise KeyboardInterrupt
        return prove_piece(*arguments)

    monkeypatch.setattr(Fourier, "prove_piece", interrupted)
    result = run(RANGE)
    assert result.status == 130 and [x.name for x in Path().iterdir()] == (
        ["wave.partial.json"] if kept else []
    )
    if kept:
        assert "only c in [1.15, 1.25] was proved. That part is saved in wave.partial.json" in result.err
        assert bw.audit("wave.partial.json").certificate.problem.speeds == tuple(map(Fraction, kept))


def test_a_long_range_leaves_ctrl_c_to_python(monkeypatch):
    seen = []

    def look(*arguments):
        seen.extend(map(signal.getsignal, terminal.STOPS))
        raise KeyboardInterrupt

    monkeypatch.setattr("bridgewaves.runtime.progress.LONG", 0)
    monkeypatch.setattr(Fourier, "prove_piece", look)
    before = list(map(signal.getsignal, terminal.STOPS))
    run(RANGE)
    assert seen == [signal.SIG_DFL, before[1]] and list(map(signal.getsignal, terminal.STOPS)) == before
