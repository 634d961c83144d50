"""The tutorial's commands, run as they are written, print what it says."""

import re
import shlex
from pathlib import Path

import pytest
from samples import run

PAGE = Path(__file__).parent.parent / "docs" / "using" / "tutorial.md"


def matches(quoted, printed):
    """`...` stands for any text, and any white space for any other."""
    pattern = ".*".join(re.escape(part.strip()) for part in " ".join(quoted.split()).split("..."))
    return re.fullmatch(pattern, " ".join(printed.split()))


@pytest.mark.slow
def test_the_tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    statuses = []
    for language, block in re.findall(r"```(\w*)\n(.*?)```", PAGE.read_text(), re.DOTALL):
        if language == "python":
            exec(block, {})
            continue
        command, _, quoted = block.partition("\n")
        prompt, program, *words = shlex.split(command)
        assert (language, prompt, program) == ("console", "$", "bridgewaves")
        result = run(words)
        printed = result.err.splitlines()[-1] if result.status else result.out
        assert matches(quoted, printed), f"{command}\n{printed}"
        statuses.append(result.status)
    assert statuses == [0] * 9 + [1, 1, 2]
    assert {path.name for path in tmp_path.iterdir()} == {
        "cell.json",
        "cell.png",
        "plane.json",
        "stable.json",
        "next.json",
        "spike.json",
        "spike.png",
    }
