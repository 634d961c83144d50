import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from samples import sample

from bridgewaves.certificate.audit import audit
from bridgewaves.certificate.storage import load, save
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.workflow import proving, reporting
from bridgewaves.workflow.archiving import archive
from bridgewaves.workflow.outcomes import outcome

FRESH, STORED = Path("results/certificates/a.json"), Path("certificates/a.json")


def publish():
    """As the rule of that name does."""
    FRESH.parent.mkdir(exist_ok=True)
    shutil.copy("results/proofs/a.json", FRESH)


def proved(agenda):
    proving.prove(agenda, "a")
    publish()
    return agenda


def understate_z(path):
    """Only a full audit notices this."""
    document = json.loads(path.read_text())
    document["bounds"]["Z"] = "0.01"
    path.write_text(json.dumps(document))
    assert audit(path, quick=True)


def test_archive_stores_what_was_proved_and_removes_nothing(planned):
    STORED.parent.mkdir()
    Path("certificates/b.json").write_text("old")
    archive(proved(planned(a={}, b={"group": "beyond"})))
    assert STORED.read_bytes() == FRESH.read_bytes()
    assert Path("certificates/b.json").read_text() == "old"


def test_archive_rewrites_only_what_is_stale_or_invalid(planned):
    archive(proved(planned(a={"radius": "1e-8"})))
    first = STORED.read_bytes()
    archive(proved(planned(a={"radius": "1e-5"})))
    assert STORED.read_bytes() == first != FRESH.read_bytes()
    agenda = proved(planned(a={"radius": "1e-11"}))
    archive(agenda)
    assert STORED.read_bytes() == FRESH.read_bytes()
    understate_z(STORED)
    archive(agenda)
    assert STORED.read_bytes() == FRESH.read_bytes()


def test_archive_takes_neither_an_invalid_nor_an_outdated_certificate(planned):
    agenda = proved(planned(a={}))
    archive(planned(a={"c": "1.2"}))
    understate_z(FRESH)
    with pytest.raises(NotProved, match="refused a"):
        archive(agenda)
    assert not STORED.exists()


def test_archive_refuses_an_own_file(planned):
    with pytest.raises(InputError, match="theorems.yaml"):
        archive(planned("mine.yaml", a={}))


def test_a_job_that_died_is_named_with_its_log(planned):
    save(sample("line"), Path("start.json"))
    agenda = planned(a={"from": "start.json"})
    assert outcome(agenda, "a").cause.endswith("see results/logs/search/a.log")
    proving.search(agenda, "a")
    assert outcome(agenda, "a").cause.endswith("see results/logs/prove/a.log")


def test_a_certificate_of_an_earlier_entry_stays_but_does_not_count(planned):
    assert outcome(proved(planned(a={})), "a").certificate
    changed = outcome(planned(a={"c": "1.2"}), "a")
    assert not changed.certificate and changed.cause.endswith("a.json is kept, and is out of date")
    assert outcome(planned(a={}), "a").certificate
    proving.prove(agenda := planned(a={"c": "1.2"}), "a")
    assert "out of date" in outcome(agenda, "a").cause
    publish()
    assert outcome(agenda, "a").certificate.problem == agenda.entries["a"].problem


def test_a_survey_without_a_proof_replaces_the_earlier_diagram(planned):
    (diagram := Path("results/surveys/s.png")).parent.mkdir(parents=True)
    diagram.touch()
    reporting.survey(planned(s={"c": ["1.2", "1.3"]}), "s")
    assert diagram.read_bytes().startswith(b"\x89PNG") and "failed" in diagram.with_suffix(".txt").read_text()


def test_a_branch_that_stops_keeps_the_interval_that_it_proved(planned):
    agenda = planned(a={"c": {"from": "1.19", "to": "1.21"}})
    proving.search(agenda, "a")
    proving.leg(agenda, "a", "0")
    Path("results/legs/a/1.json").write_text(json.dumps({"cause": "It folds", "certificate": None}))
    with pytest.raises(NotProved, match=r"only c in \[1.19, 1.2\] was proved. It folds"):
        proving.join(agenda, "a")
    assert not FRESH.exists()
    assert load("results/partial/a.json").problem.speeds == (Fraction("1.19"), Fraction("1.2"))
    Path("results/legs/a/0.json").write_text(json.dumps({"cause": "It fails", "certificate": None}))
    with pytest.raises(NotProved):
        proving.join(agenda, "a")
    assert Path("results/partial/a.json").exists()


@pytest.mark.slow
def test_a_spectral_branch_is_proved_leg_by_leg_archived_and_tabulated(planned):
    agenda = planned(a={"c": {"from": "1.19", "to": "1.21"}, "q": ["0"], "stability": True})
    proving.search(agenda, "a")
    for number in agenda.legs("a"):
        proving.leg(agenda, "a", str(number))
    proving.join(agenda, "a")
    publish()
    archive(agenda)
    reporting.summary(agenda, "default")
    assert len(load(STORED).proof.parts) == 2
    assert "stable on [1.19, 1.21]" in Path("results/summaries/default.txt").read_text()


@pytest.mark.parametrize("q", ["0", "0.1"])
def test_a_short_search_needs_no_job(planned, q):
    agenda = planned(a={"q": [q]})
    assert outcome(agenda, "a").cause.endswith("see results/logs/prove/a.log")
    proved(agenda)
    assert outcome(agenda, "a").certificate and not Path("results/waves").exists()
