"""Snakemake itself, on tiny entries, in a folder of its own and with a copy of the package."""

import csv
import fcntl
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from bridgewaves.certificate.audit import audit

ROOT = Path(__file__).parents[2]
NAME = '-a/../"$(touch x)" {b} <i>|π'
ENTRIES = f"""entries:
  '{NAME}': {{c: [1.3, 1.25], q: [0.1], family: one-peak}}
  lost: {{c: 1.3, q: [0.1], from: nowhere.npy}}
  branch: {{c: {{from: 1.2, to: 1.21}}, q: [0.1], family: one-peak}}
"""
GOOD = ENTRIES.replace("  lost", "  # lost")


class Project:
    def __init__(self, folder):
        self.folder = folder
        shutil.copytree(ROOT / "src" / "bridgewaves", folder / "src" / "bridgewaves")

    def start(self, entries, *arguments):
        if entries:
            (self.folder / "mine.yaml").write_text(entries, "utf-16")
        command = [sys.executable, "-m", "snakemake", *arguments, "-s", ROOT / "Snakefile", "--cores", "8"]
        return subprocess.Popen(
            [*command, "--configfile", "mine.yaml"],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self.folder / "src")},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            start_new_session=True,
        )

    def run(self, entries, *arguments):
        with self.start(entries, *arguments) as process:
            output = process.stdout.read()
        assert "Traceback" not in output, output
        return process.returncode, output

    def proofs_due(self, entries):
        """The searches and proofs that a run would do."""
        status, output = self.run(entries, "--dry-run")
        assert status == 0, output
        return sorted(re.findall(r"^rule (search|prove|leg|join):", output, re.MULTILINE))

    def edit(self, file):
        with (self.folder / "src" / "bridgewaves" / file).open("a") as stream:
            stream.write("# changed\n")


@pytest.fixture(scope="module")
def resumed(tmp_path_factory):
    """A run that is killed after its first job, and then started again with no further flag."""
    project = Project(tmp_path_factory.mktemp("workflow"))
    with project.start(ENTRIES) as process:
        next(line for line in process.stdout if line.startswith("Finished job"))
        os.killpg(process.pid, signal.SIGKILL)
    return project, *project.run(ENTRIES)


def test_a_killed_run_resumes_and_a_failure_spoils_nothing(resumed):
    project, status, output = resumed
    assert status == 1 and "cannot be locked" not in output
    assert re.search(r"^lost +failed: cannot read .*nowhere.npy", output, re.MULTILINE)
    results = project.folder / "results"
    names = {audit(path).certificate.name for path in results.glob("certificates/*.json")}
    assert names == {f"{NAME}-c1.3", f"{NAME}-c1.25", "branch"}
    assert [len(list(results.glob(x))) for x in ("surveys/*.png", "figures/branch.p??")] == [1, 2]


def test_a_name_stays_text_and_nothing_is_written_outside_results(resumed):
    folder = resumed[0].folder
    rows = csv.DictReader((folder / "results/summaries/default.csv").read_text("utf-8").splitlines())
    assert next(rows)["entry"] == f"'{NAME}-c1.3"
    assert "<i>" not in (folder / "results/summaries/default.html").read_text("utf-8")
    assert {path.name for path in folder.iterdir()} == {".snakemake", "mine.yaml", "results", "src"}


def test_only_what_changed_is_rerun(resumed):
    project = resumed[0]
    for path in (project.folder / "src").rglob("*.py"):
        path.touch()
    assert project.proofs_due(GOOD) == []
    assert project.proofs_due(GOOD.replace("1.21", "1.22")) == ["join", "leg", "search"]
    project.edit("proof/radii.py")
    assert project.proofs_due(GOOD) == ["join", "leg", "prove", "prove"]
    project.edit("search/newton.py")
    assert project.proofs_due(GOOD).count("search") == 3


def test_a_second_run_is_kept_out(tmp_path):
    (tmp_path / "results").mkdir()
    with (tmp_path / "results/.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        status, output = Project(tmp_path).run(GOOD)
    assert status == 2 and "another run is working" in output


@pytest.mark.parametrize(
    ("entries", "message"), [(None, "cannot read"), (GOOD.replace("family", "famly"), "did you mean family")]
)
def test_a_bad_file_gets_one_message(tmp_path, entries, message):
    status, output = Project(tmp_path).run(entries)
    assert status == 2 and message in output
