"""The clock of a long proof, and who prints warnings."""

import logging
import subprocess
import sys
import threading
import time

from samples import run

import bridgewaves as bw
from bridgewaves.cli.clock import Clock
from bridgewaves.cli.terminal import progress
from bridgewaves.runtime.progress import announce, logger, stage


def test_the_share_that_is_done_never_falls():
    clock = Clock(iter([0, 5, 10, 50, 80, 90, 170, 200]).__next__)
    assert clock.reading() == "5 s elapsed: starting"
    clock.expect(90)
    clock.step = "Z"
    assert clock.reading() == "50 s elapsed, about 50% done: Z"
    clock.expect(120)
    assert clock.reading() == "90 s elapsed, about 2 min to go: Z"
    assert clock.reading() == "3 min elapsed, about 85% done: Z"
    assert clock.reading() == "3 min elapsed, longer than expected: Z"


def test_a_log_gets_the_clock_of_a_long_proof_from_a_thread_that_ends_with_it(capsys):
    threads, log, deadline = threading.active_count(), "", time.monotonic() + 20
    with progress(period=0.01):
        announce(36000, 0)
        with stage("inverse"):
            while "done: inverse" not in log and time.monotonic() < deadline:
                time.sleep(0.01)
                log += capsys.readouterr().err
    assert "s elapsed, about 0% done: inverse" in log and threading.active_count() == threads
    assert [type(handler) for handler in logger.handlers] == [logging.NullHandler]


def test_the_library_is_silent_on_a_doubtful_spelling_and_a_command_is_not(tmp_path):
    equation = "D1^2 (1) u - u + 1.5 u^2"
    certificate = bw.prove(bw.Problem.of(equation=equation, L=8), guess="sech(x/2)^2")
    bw.save(certificate, file := tmp_path / "wave.json")
    loading = [sys.executable, "-c", f"import bridgewaves; bridgewaves.load({str(file)!r})"]
    assert subprocess.run(loading, capture_output=True, check=True).stderr == b""
    result = run("prove --L 8 --guess sech(x/2)^2 --equation", [equation.replace("1.5", "1.4")], "-o", file)
    assert result.err.count("warning: in the equation") == 1
