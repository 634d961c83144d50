"""Snakemake itself, on tiny entries, in a folder of its own and with a copy of the package."""

import ast
import csv
import fcntl
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from bridgewaves.certificate.audit import audit
from bridgewaves.runtime import machine

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[2]
NAME = '-a/../"$(touch x)" {b} <i>|π'
ENTRIES = f"""entries:
  '{NAME}': {{c: [1.3, 1.25], q: [0.1], family: one-peak}}
  lost: {{c: 1.3, q: [0.1], from: nowhere.npy}}
  branch: {{c: {{from: 1.2, to: 1.21}}, q: [0.1], family: one-peak}}
"""
GOOD = ENTRIES.replace("  lost", "  # lost")
SURVEY = "entries:\n  s: {c: [1.3, 1.25, 1.2], q: [0.1], family: one-peak}\n"


def snakemake(folder, *arguments, **environment):
    return subprocess.Popen(
        [sys.executable, "-m", "snakemake", *arguments],
        cwd=folder,
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background shell ignores Ctrl-C
    )


def finish(process):
    output = process.communicate()[0]
    assert "Traceback" not in output, output
    return process.returncode, output


class Project:
    def __init__(self, folder):
        self.folder = folder
        shutil.copytree(ROOT / "src" / "bridgewaves", folder / "src" / "bridgewaves")

    def start(self, entries, *arguments):
        if entries:
            (self.folder / "mine.yaml").write_text(entries, "utf-16")
        options = ["-s", ROOT / "Snakefile", "--cores", "8", "--config", "entries=mine.yaml"]
        return snakemake(self.folder, *arguments, *options, PYTHONPATH=str(self.folder / "src"))

    def run(self, entries, *arguments):
        return finish(self.start(entries, *arguments))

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
    for path in (project.folder / "results/waves").iterdir():
        path.touch()
    assert project.proofs_due(GOOD) == []
    assert project.proofs_due(GOOD.replace("1.21", "1.22")) == ["join", "leg", "search"]
    project.edit("proof/radii.py")
    assert project.proofs_due(GOOD) == ["join", "leg", "prove", "prove"]
    project.edit("search/newton.py")
    assert project.proofs_due(GOOD) == ["join", "leg", "prove", "prove", "search"]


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


@pytest.mark.parametrize("value", ["radius=1e-9", "entries={s: {c: 1.2}}"])
def test_a_value_of_config_is_never_ignored(tmp_path, value):
    (tmp_path / "mine.yaml").write_text(SURVEY)
    options = ["-n", "-s", ROOT / "Snakefile", "--configfile", "mine.yaml", "--config", value]
    status, output = finish(snakemake(tmp_path, *options))
    assert status == 2 and "--config takes only entries=FILE" in output


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A checkout with an odd path, whose archive is a survey, after a run in a folder of its own."""
    folder = tmp_path_factory.mktemp("checkout") / "a {b} c"
    for part in ("workflow", "profiles"):
        shutil.copytree(ROOT / part, folder / part)
    shutil.copy(ROOT / "Snakefile", folder)
    (folder / "theorems.yaml").write_text(SURVEY)
    options = ["--directory", "../{run}", "--cores", "64", "--jobs", "64", "--verbose"]
    status, output = finish(snakemake(folder, "all", "archive", "audit", *options))
    assert status == 0, output
    return folder, folder.parent / "{run}", output


def test_another_directory_gets_the_results_and_shares_the_archive(checkout):
    folder, run, output = checkout
    assert len(list(folder.glob("certificates/*"))) == len(list(run.glob("results/certificates/*"))) == 3
    assert not (folder / "results").exists() and not (run / "certificates").exists()
    assert "s-c1.25" in (run / "results/logs/audit.log").read_text()
    assert "results/surveys/s.txt:" in output and "results/summaries/default.txt:" in output


def test_jobs_on_one_machine_keep_to_its_cores_and_memory(checkout):
    free = re.findall(r"Resources (?:before|after) job selection: (.*)", checkout[2])
    cores, memory = ([ast.literal_eval(x)[key] for x in free] for key in ("machine_cores", "machine_mb"))
    assert 0 <= min(cores) < max(cores) == min(64, machine.cores())
    assert 0 <= min(memory) < max(memory) == machine.shared_memory() * 9 // 10**7


def test_ctrl_c_takes_no_result(checkout, tmp_path):
    folder, run, _ = checkout
    shutil.copytree(run, run := tmp_path / "run")
    patterns = ("certificates/*", "surveys/*", "summaries/*")
    results = [path for pattern in patterns for path in (run / "results").glob(pattern)]
    shutil.rmtree(run / "results/logs")
    process = snakemake(run, "-s", folder / "Snakefile", "--cores", "1", "--forceall")
    # Until a job logs its first step, Python itself may be starting, and would answer with a traceback.
    while process.poll() is None and not any(x.stat().st_size for x in run.glob("results/logs/prove/*")):
        time.sleep(0.02)
    os.killpg(process.pid, signal.SIGINT)
    assert finish(process)[0] == 1
    assert len(results) == 13 and all(path.exists() for path in results)
    assert (run / "results/surveys/s.txt").read_text().count("proved") == 3


@pytest.mark.parametrize(
    ("change", "cause"), [("from: nowhere.npy", "cannot read"), ("family: one-peak, radius: 1e-16", "radius")]
)
def test_an_entry_that_fails_keeps_its_earlier_certificate_and_is_tried_again(
    checkout, tmp_path, change, cause
):
    folder, earlier, _ = checkout
    shutil.copytree(earlier, run := tmp_path / "run")
    (tmp_path / "mine.yaml").write_text(f"entries: {{s: {{c: [1.3], q: [0.1], {change}}}}}")
    options = ["-s", folder / "Snakefile", "--cores", "1", "--directory", run, "--configfile", "mine.yaml"]
    status, output = finish(snakemake(tmp_path, *options))
    assert status == 1 and re.search(f"^s-c1.3 .*failed: .*{cause}.*is out of date", output, re.MULTILINE)
    file = "results/certificates/s-c1.3.json"
    assert (run / file).read_bytes() == (earlier / file).read_bytes()
    status, output = finish(snakemake(tmp_path, file, *options))
    assert status == 1 and re.search("Error in rule (search|prove):", output) and "is out of date" in output


def test_groups_of_solitary_waves_are_targets(tmp_path):
    groups = ["solitary", "solitary-branches", "stability", "census"]
    entries = "".join(f"  {x}: {{group: {x}, c: 1.3, L: [inf], family: one-peak}}\n" for x in groups)
    status, output = Project(tmp_path).run(f"entries:\n{entries}", *groups, "--dry-run")
    assert status == 0 and output.count("\nrule prove:") == 4 and output.count("\nrule picture:") == 1


def test_under_our_profile_touching_a_large_result_reruns_nothing(tmp_path):
    (tmp_path / "Snakefile").write_text('rule:\n  input: "large"\n  output: "made"\n  shell: "touch made"\n')
    (tmp_path / "large").write_bytes(bytes(10**7))
    options = ["--cores", "1", "--workflow-profile", ROOT / "profiles/default"]
    assert finish(snakemake(tmp_path, *options))[0] == 0
    (tmp_path / "large").touch()
    assert "Nothing to be done" in finish(snakemake(tmp_path, *options))[1]


def test_a_configfile_that_is_not_in_utf8_gets_one_line_whose_advice_works(tmp_path):
    (tmp_path / "my file.yaml").write_text(SURVEY, "utf-16")
    options = ["-n", "-s", ROOT / "Snakefile", "--directory", "run"]
    status, output = finish(snakemake(tmp_path, *options, "--configfile", "my file.yaml"))
    advice = shlex.split(output.splitlines()[-1].partition("only in UTF-8: write ")[2])
    assert status == 2 and finish(snakemake(tmp_path, *options, *advice))[0] == 0


CONDA = """#!/bin/bash
here=$(dirname "$0")
case "$1" in
  --version) echo conda 25.1.0 ;;
  info) echo "{\\"conda_prefix\\": \\"$here/..\\", \\"platform\\": \\"linux-64\\"}" ;;
  config) echo '{"get": {"channel_priority": "strict"}}' ;;
  env) if [ "$2" = create ]; then mkdir -p "${@: -1}/bin"; cp "$here/stub" "${@: -1}/bin/python"; fi ;;
esac
"""
STUB = f"""#!/bin/bash
if [ "$2" = pip ]; then ls constraints.txt pyproject.toml >> "$CALLS"; exit; fi
echo "$3" >> "$CALLS"
exec "{sys.executable}" "$@"
"""


def test_the_conda_environment_gets_the_checkout_and_runs_the_jobs(tmp_path):
    (tools := tmp_path / "conda/bin").mkdir(parents=True)
    for name, text in {"conda": CONDA, "stub": STUB, "activate": 'PATH="$1/bin:$PATH"'}.items():
        (tools / name).write_text(text)
        (tools / name).chmod(0o755)
    (tmp_path / "theorems.yaml").write_text("entries: {w: {c: 1.3, q: [0.1], family: one-peak}}")
    options = [
        "-s",
        ROOT / "Snakefile",
        "--cores",
        "1",
        "--use-conda",
        "--conda-not-block-search-path-envvars",
    ]
    environment = {"PATH": f"{tools}:{os.environ['PATH']}", "CALLS": str(tmp_path / "calls")}
    status, output = finish(snakemake(tmp_path, "results/certificates/w.json", *options, **environment))
    assert status == 0, output
    assert (tmp_path / "calls").read_text().split() == ["constraints.txt", "pyproject.toml", "prove"]
