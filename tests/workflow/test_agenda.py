import json
import re
from pathlib import Path

import pytest

from bridgewaves.runtime.errors import InputError
from bridgewaves.workflow import command_line, fingerprints
from bridgewaves.workflow.agenda import Agenda
from bridgewaves.workflow.layout import NAME, file_name

NAMES = [
    "a b",
    "a/b",
    "a_b",
    "..",
    "../a",
    ".a",
    "-rf",
    "$(x)",
    "{name}",
    "<b>",
    "=cmd",
    "|",
    "π",
    "'",
    "x" * 200,
]


def test_file_names_are_safe_and_distinct():
    files = [file_name(name) for name in NAMES]
    assert all(re.fullmatch(NAME, file) for file in files) and len(set(files)) == len(NAMES)
    assert file_name("one-peak-c1.3") == "one-peak-c1.3"


def test_names_that_differ_only_in_case_are_refused(planned):
    with pytest.raises(InputError, match="rename one"):
        planned(wave={}, Wave={})


def test_the_default_target_is_one_group_of_the_archive_but_all_of_an_own_file(planned):
    entries = {"a": {}, "b": {"group": "slow"}}
    assert planned(**entries).default_groups == ["default"]
    assert planned("mine.yaml", **entries).default_groups == ["default", "slow"]


def test_a_survey_gets_a_diagram_and_not_a_figure_for_each_wave(planned):
    targets = list(map(str, planned(s={"c": ["1.2", "1.3"]}).targets("default", "absent")))
    assert targets == [
        "results/certificates/s-c1.2.json",
        "results/certificates/s-c1.3.json",
        "results/done/summary/default",
        "results/done/survey/s",
    ]


def test_the_fingerprint_follows_the_keys_and_the_content_of_from(planned):
    def fingerprint(**keys):
        return fingerprints.of_entry(planned(a={"from": "a.txt", **keys}).entries["a"])

    missing = fingerprint()
    Path("a.txt").write_text("1 2")
    first = fingerprint()
    Path("a.txt").touch()
    assert fingerprint(group="other") == first
    others = [fingerprint(c="1.300000000000000001"), fingerprint(truncation={"jac": ["30"]})]
    Path("a.txt").write_text("1 3")
    assert len({missing, first, fingerprint(), *others}) == 5


def test_targets_name_the_groups_whose_tables_are_printed(planned):
    agenda = planned(a={}, b={"group": "census"}, c={"group": "solitary"})
    assert agenda.groups_of([]) == ["default"]
    assert agenda.groups_of(["all", "census", "paper"]) == ["default", "census"]
    assert agenda.groups_of(["audit"]) == agenda.groups_of(["results/certificates/a.json"]) == []


@pytest.mark.parametrize(
    ("typed", "groups"),
    [
        ("--cores 8", ["default"]),
        ("-c8 -n systems", ["systems"]),
        ("--cores all systems --directory parameters", ["systems"]),
        ("-d systems -j 4 --latency-wait 5", ["default"]),
        ("--config entries=mine.yaml --cores=2 -- parameters systems", ["systems", "parameters"]),
    ],
)
def test_the_value_of_an_option_is_no_target(planned, typed, groups):
    agenda = planned(a={}, b={"group": "systems"}, c={"group": "parameters"})
    assert agenda.groups_of(command_line.parse(typed.split()).words) == groups


def test_a_spectral_branch_has_legs(planned):
    speeds = {"c": {"from": "1.2", "to": "1.3"}}
    agenda = planned(periodic=speeds, solitary=speeds | {"q": ["0"]}, single={"q": ["0"]})
    assert agenda.branches == ["periodic", "solitary"]
    assert [len(agenda.legs(name)) for name in agenda.entries] == [2, 2, 0]


def test_the_census_gets_one_figure_and_a_branch_on_the_plane_its_momentum(planned):
    plane = {"q": ["0", "0"], "group": "solitary"}
    agenda = planned(
        a={"group": "census"},
        one=plane,
        two=plane | {"family": "two-peak"},
        curve=plane | {"group": "solitary-branches", "c": {"from": "1.2", "to": "1.3"}},
    )
    assert [path.name for path in agenda.targets("census") if path.suffix == ".png"] == ["census.png"]
    assert Path("results/pictures/momentum.png") in agenda.targets("solitary-branches")
    assert agenda.subjects("momentum") == ["one", "curve"] and agenda.pictures == ["momentum", "census"]


def test_the_fingerprints_name_code_that_exists_and_a_window_belongs_to_the_search(planned):
    package = Path(fingerprints.__file__).parents[1]
    parts = (*fingerprints.PROOF_CODE, *fingerprints.REPORT_CODE)
    assert all((package / part).exists() for part in parts)
    periodic, solitary = planned(a={}, b={"q": ["0"]}).entries.values()
    assert fingerprints.of_search(periodic) != fingerprints.of_search(solitary)


@pytest.mark.parametrize(
    "keys",
    [
        {"equation": "u'' - u + u v; v'' - 2 v + u^2", "unknowns": ["u", "v"], "guess": "sech(x); sech(x)"},
        {"equation": "u'' - u + mu u^2 - u^3", "set": {"mu": "3"}, "fold": "mu", "guess": "sech(x)"},
    ],
)
def test_a_system_or_a_fold_is_found_and_proved_in_one_job(tmp_path, keys):
    file = tmp_path / "mine.yaml"
    file.write_text(json.dumps({"entries": {"a": keys | {"L": ["inf"], "group": "systems"}}}))
    agenda = Agenda(file)
    assert agenda.is_one_job("a") and Path("results/figures/a.png") in agenda.targets("systems")
