from pathlib import Path

import pytest

from bridgewaves.certificate.storage import load
from bridgewaves.workflow.agenda import Agenda
from bridgewaves.workflow.resources import (
    MB,
    REPORT_COST,
    for_audit,
    for_proof,
    for_search,
    mem_mb,
    minutes,
    request,
)

ROOT = Path(__file__).parents[2]
ARCHIVE = Agenda(ROOT / "theorems.yaml", ROOT)


def test_harder_problems_ask_for_more(planned):
    square = {"q": ["0.1", "0.1"]}
    fast, slow, capped = planned(
        fast=square, slow=square | {"c": "0.3"}, capped=square | {"c": "0.3", "max_memory": "200MB"}
    ).entries.values()
    assert mem_mb(for_proof(fast)) < mem_mb(for_proof(capped)) < mem_mb(for_proof(slow))
    assert minutes(for_proof(fast)) < minutes(for_proof(slow))
    assert mem_mb(for_search(fast)) < mem_mb(for_search(slow))
    assert mem_mb(for_audit([fast, slow])) == mem_mb(for_proof(slow))


def test_an_unbounded_axis_has_an_estimate(planned):
    entries = planned(
        line={"q": ["0"]}, strip={"q": ["0", "0.2"]}, fast={"q": ["0", "0"], "c": "1.4"}
    ).entries.values()
    line, strip, fast = map(for_proof, entries)
    assert line.seconds < strip.seconds < fast.seconds and mem_mb(line) < mem_mb(strip) < mem_mb(fast)
    assert mem_mb(for_audit(entries)) == mem_mb(fast) >= max(mem_mb(for_search(x)) for x in entries)


@pytest.mark.parametrize(
    ("name", "leg", "measured"),
    [("paper-two-peak-c0.9", None, 18), ("paper-one-two-peak-c1.3", None, 110), ("branch-one-peak", 10, 34)]
    + [("plane-two-peak-c1.4", None, 30), ("space-one-peak-c1.2", None, 42)],
)
def test_a_request_is_two_to_ten_times_the_measured_seconds(name, leg, measured):
    assert 2 <= 60 * minutes(for_proof(ARCHIVE.entries[name], leg)) / measured <= 10


def test_the_audit_asks_for_two_to_ten_times_its_twelve_minutes():
    measured = [x for x in ARCHIVE.archived() if x.group in ("default", "paper", "series", "beyond")]
    assert 2 <= minutes(for_audit(x for x in measured if not x.is_spectral)) / 12 <= 10


def test_a_proof_that_is_confined_to_its_request_is_not_refused():
    for name, entry in ARCHIVE.entries.items():
        requested = max(mem_mb(for_proof(entry, leg)) for leg in ARCHIVE.legs(name) or [None])
        assert load(ARCHIVE.stored(name)).proof.memory() <= 0.9 * requested * MB, name


def test_a_second_attempt_asks_for_twice_as_much():
    resources = request(lambda wildcards: REPORT_COST)
    assert resources["mem_mb"](None, 2) == resources["machine_mb"](None, 2) == 2 * mem_mb(REPORT_COST)
    assert resources["runtime"](None, 2) == 2 * minutes(REPORT_COST)
