"""Options that take a list: every item is read as it would be in the first place."""

import json
from typing import Annotated

import pytest
import typer
from samples import run
from typer.testing import CliRunner

from bridgewaves.cli.arguments import ListingCommand

app = typer.Typer()


@app.command(cls=ListingCommand)
def echo(
    file: Annotated[str | None, typer.Argument()] = None,
    peaks: list[str] | None = None,
    unknowns: list[str] | None = None,
    solve_for: list[str] | None = None,
):
    print(json.dumps([file, peaks or unknowns or solve_for]))


@pytest.mark.parametrize(
    ("flag", "items"),
    [
        ("--peaks", ["0", "−7", "-7", "1e−3", "−π/2", "−inf", "1,2=−0.5", "–7", "+.5"]),
        ("--unknowns", ["u", "v", "φ", "u_2", "a,b"]),
        ("--solve-for", ["c", "mu1"]),
    ],
)
def test_a_list_takes_all_its_items_and_leaves_the_file(flag, items):
    assert json.loads(CliRunner().invoke(app, [flag, *items, "waves.yaml"]).stdout) == ["waves.yaml", items]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--c 1.3 --L 5 --symmetry none --peaks 0 −7", "positions from -L1 to L1"),
        ("--c 1.3 --L 5 −4", "must be positive"),
        ("--c 1.3 --L 5 --peaks 0 –3", "'–3' is not a finite number"),
        ("--equation u_xx+u^2-v;v_xx-v+u --unknowns u v --L inf --background 9 −9", "near (9, -9)"),
        ("--equation u_xx+c*u_x-u+u^2 --c 1 --L inf --solve-for c --fold c", "leave it out of solve_for"),
    ],
)
def test_the_items_reach_the_entry(tmp_path, words, cause):
    result = run("prove", words, f"-o {tmp_path / 'wave.json'}")
    assert result.status == 2 and cause in result.err


def test_a_range_of_odd_waves_is_not_sent_to_another_symmetry(tmp_path):
    result = run(
        f"prove --equation u_xx+mu*u-u^3 --set mu=1:2 --L 4 --symmetry odd -o {tmp_path / 'wave.json'}"
    )
    assert "give mu one value" in result.err and "symmetry" not in result.err
