"""The rules make the mutants that they promise, and the command tells what became of each."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

TOOLS = Path(__file__).parents[2] / "tools"
sys.path.append(str(TOOLS))

from mutants.source import definitions_in, derived  # noqa: E402
from mutants.store import Store  # noqa: E402


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("return a + b - c", {"return (a + b)", "return (a) - c", "return (b) - c"}),
        (
            "return up(a * b, n)",
            {"return (a * b)", "return (up((a * b), (n) / 2))", "return up(((a * b) / 2), n)"},
        ),
        ("return upper(x)", {"return (-upper(-(x), ))"}),
        ("return x.lower().min()", {"return ((x).upper()).min()", "return ((x.lower()).max)()"}),
        ("require(a < b, 'that' + c)", {"pass", "require(((a) <= (b)), 'that' + c)"}),
        ("require(a <= b, 'text')", {"pass"}),
        ("return least(x)", {"return (least(list((x))[:1]))", "return (least(list((x))[-1:]))"}),
        ("return a == b", {"return ((a) != (b))"}),
        ("return a[2 * n]", set()),
    ],
)
def test_the_rules(tmp_path, line, expected):
    path = tmp_path / "module.py"
    path.write_text(f"def f():\n    {line}\n", encoding="utf-8")
    mutants = derived(definitions_in(path), Store(tmp_path / "store"))
    assert {mutant.text.splitlines()[1].strip() for mutant in mutants} == expected


PACKAGE = """
from functools import cache

STEP = 1

class Sum:
    @staticmethod
    @cache
    def of(seen, unseen, harmless):
        return seen * STEP + unseen + harmless
"""
TEST = """
from bridgewaves.balls import Sum

def test_sum():
    assert Sum.of(2, 0, 0) == 2
"""
NOTES = {
    "handmade.toml": '[[STEP]]\nold = "1"\nnew = ["0"]\n',
    "explained/sums.toml": '[["Sum.of"]]\nmutants = ["drop + harm..."]\nreason = "It is 0."\n',
}


@pytest.mark.slow
def test_the_command_reports_resumes_and_follows_the_tests(tmp_path):
    def write(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")

    def mutate(*options):
        command = [sys.executable, "-B", tmp_path / "tools/mutate.py", *options]
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "src")}
        run = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, env=environment)
        return run.returncode, run.stdout + run.stderr

    shutil.copytree(TOOLS, tmp_path / "tools", ignore=shutil.ignore_patterns("*.toml"))
    for name, text in NOTES.items():
        write(f"tools/mutants/{name}", text)
    write("src/bridgewaves/__init__.py", "")
    write("src/bridgewaves/balls/__init__.py", PACKAGE)
    write("tests/test_sum.py", TEST)
    status, output = mutate()
    assert status == 1 and "| all | 5 | 3 | 1 | 1 | 0 |" in output, output
    assert "Sum.of: drop + unseen  (1 tests passed, 0 untried)" in output
    assert (tmp_path / "src/bridgewaves/balls/__init__.py").read_text(encoding="utf-8") == PACKAGE

    write("src/bridgewaves/balls/__init__.py", "\n\n" + PACKAGE)
    write("tests/test_more.py", TEST.replace("2, 0, 0", "0, 2, 0"))
    status, output = mutate()
    assert status == 0 and "1 of 5 mutants to try" in output, output

    write("tests/test_more.py", TEST.replace("== 2", "== 3"))
    status, output = mutate()
    assert status == 2 and "fails on the unchanged code" in output and "| 5 | 3 | 1 | 1 | 0 |" in output, (
        output
    )

    write("tools/mutants/explained/sums.toml", NOTES["explained/sums.toml"].replace("harm", "gone"))
    status, output = mutate("--report")
    assert status == 2 and "Sum.of has no mutant `drop + gone...`" in output, output
