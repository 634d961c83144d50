"""Damaged, oversized and re-saved files."""

import json
import tracemalloc
from functools import reduce
from itertools import count
from operator import getitem

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from samples import document, encoded, restated, sample, written

import bridgewaves as bw
from bridgewaves.certificate.limits import MAX_FILE
from bridgewaves.certificate.storage import dumps

FUZZ = settings(
    max_examples=150, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)


def places(data, above=()):
    """Every place in a JSON document, as a tuple of keys and positions."""
    children = data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ()
    for key, child in children:
        yield (*above, key)
        yield from places(child, (*above, key))


@pytest.mark.parametrize("kind", ["line", "series", "cells", "branch"])
def test_saving_and_loading_changes_nothing(tmp_path, kind):
    bw.save(sample(kind), tmp_path / "wave.json")
    assert dumps(bw.load(tmp_path / "wave.json")) == dumps(sample(kind))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_file_that_an_editor_saved_again(audited, encoding, newline):
    data = document("line", {"name": "onde à un pic"})
    text = json.dumps(data, indent="\t", sort_keys=True, ensure_ascii=False).replace("\n", newline)
    verdict = audited((text + newline * 2).encode(encoding))
    assert verdict.recomputed
    assert json.loads(dumps(verdict.certificate)) == data


@pytest.mark.parametrize(
    "value", ["NaN", "inf", "-Infinity", "1/0", "1e9999", "1,5", "", np.nan, np.inf, 0.5]
)
@pytest.mark.parametrize(
    "place", ["bounds.Y", "bounds.Z", "bounds.W", "radius.min", "nu.0", "problem.c", "properties.origin.0"]
)
def test_what_is_not_an_exact_finite_number(audited, place, value):
    cause = audited(document("line", {place: value}), quick=True).cause
    assert ("is not a finite number" if isinstance(value, str) else "the bare number") in cause


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("kind", ["line", "branch"])
def test_a_coefficient_that_is_not_finite(audited, kind, value):
    arrays = [part.coefficients.copy() for part in sample(kind).proof.parts]
    arrays[-1].flat[-1] = value
    assert "are finite" in audited(document(kind, {"coefficients.data": encoded(*arrays)}), quick=True).cause


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ("format", 5, "format 5 is unknown"),
        ("format", 0, "format 0 is unknown"),
        ("format", "1", "no format number"),
        ("format", True, "no format number"),
        ("stable", "yes", "stable: unknown key"),
        ("properties.stable", "yes", "properties.stable: unknown key"),
        ("coefficients.shape", lambda shape: shape[::-1], "fill the box gal"),
        ("coefficients.shape", lambda shape: [shape[0] * shape[1]], "fill the box gal"),
        ("coefficients.shape.0", lambda n: n + 1, "do not fill the shape"),
        ("coefficients.data", lambda data: data[:-32], "do not fill the shape"),
        ("coefficients.data", lambda data: "?" + data[1:], "not base64"),
        ("coefficients.encoding", "pickle", "coefficients.encoding"),
        ("problem.q", ["0.1"], "the dimension of q"),
        ("problem.q.0", "-0.1", "q must be positive"),
        ("truncation.col.0", "80", "truncation.col.0"),
        ("truncation.col.0", -1, "truncation.col.0"),
        ("name", "a\nproved", "one line of printable text"),
        ("name", "\ud800", "name"),
        ("provenance.blas", "\x1b[2J", "one line of printable text"),
    ],
)
def test_damage_is_named(audited, place, value, cause):
    assert cause in audited(document("plane", {place: value}), quick=True).cause


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[: len(text) // 2], "perhaps cut off"),
        (lambda text: text[:-3], "perhaps cut off"),
        (lambda text: "", "perhaps cut off"),
        (lambda text: text + text, "not valid JSON"),
        (lambda text: f"[{text}]", "not a certificate"),
        (lambda text: text.replace('"Y":', '"Y": "0", "Y":'), "duplicate key 'Y'"),
        (lambda text: text.replace('"name":', '"n\\u0061me": "x", "name":'), "duplicate key 'name'"),
        (lambda text: text.replace('"W":', '"w":'), "bounds.W: it is missing"),
        (lambda text: text.encode("utf-16")[:-1], "is not UTF-16 text"),
        (lambda text: b"\xe9" + text.encode(), "is not UTF-8 text"),
        (lambda text: "[" * 50_000, "nested too deeply"),
    ],
)
def test_a_damaged_text(audited, tmp_path, damage, cause):
    content = damage(dumps(sample("line")))
    assert cause in audited(content).cause
    with pytest.raises(bw.InputError, match=cause):
        bw.load(written(tmp_path / "damaged.json", content))


def test_nothing_is_evaluated(audited, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    honest = document("line")
    for place in places(honest):
        if isinstance(reduce(getitem, place, honest), str):
            verdict = audited(document("line", {".".join(map(str, place)): "open('trap', 'w')"}), quick=True)
            assert bool(verdict) == (place[0] in ("name", "provenance"))
    assert not (tmp_path / "trap").exists()


def _boxes(n, *keys):
    return {f"truncation.{key}": [n, n] for key in keys}


@pytest.mark.parametrize(
    ("kind", "change", "cause"),
    [
        ("plane", _boxes(1_000_001, "fft"), "1000000"),
        ("plane", _boxes(30_000, "fft"), "over the limit of 16 GiB"),
        ("plane", _boxes(30_000, "row"), "over the limit of 16 GiB"),
        ("plane", _boxes(30_000, "col"), "over the limit of 16 GiB"),
        ("plane", _boxes(1500, "jac", "alias", "tail", "col", "row") | _boxes(30_000, "fft"), "16 GiB"),
        ("plane", _boxes(2000, "jac", "alias", "tail", "col", "row") | _boxes(2001, "fft"), "16 GiB"),
        ("plane", {"coefficients.shape": [1 << 23] * 3}, "do not fill the shape"),
        ("series", {"truncation.order": 201}, "200"),
        ("line", {"bounds.Y": "0." + "0" * 200 + "1"}, "the limit is 100"),
        ("line", {"format": 10**200}, "the limit is 100"),
        ("line", {"problem.q.0": "1e-7"}, "between 1e-6 and 1e6"),
        ("line", {"problem.equation": "Laplacian u + c ((u + 1)^16)^16"}, "too large"),
        ("line", {"properties.lines": lambda lines: lines[:1] * 65}, "at most 64"),
        ("line", {"properties.lines": [[]] * 150_000}, "limit of 200000 values"),
        ("branch", {"truncation.pieces.0.sweep.segments": 1001}, "1000"),
        ("branch", {"truncation.pieces": lambda pieces: pieces[:1] * 1001}, "at most 1000"),
        ("branch", {f"truncation.pieces.{i}.jac": [1200, 1200] for i in range(3)}, "the boxes jac"),
    ],
)
def test_a_file_beyond_the_limits_is_refused_without_allocating(tmp_path, kind, change, cause):
    path = written(tmp_path / "large.json", document(kind, change))
    assert bw.audit(sample(kind), quick=True)  # the schemas are built on first use
    tracemalloc.start()
    verdict = bw.audit(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert cause in verdict.cause
    assert peak < 8 << 20


def test_a_file_that_is_too_long_is_not_read(tmp_path):
    with (path := tmp_path / "long.json").open("wb") as file:
        file.truncate(MAX_FILE + 1)
    assert "larger than the limit of 64 MiB" in bw.audit(path).cause


def test_pieces_that_are_slow_to_read_are_given_up(audited, monkeypatch):
    data = document("branch")
    monkeypatch.setattr("bridgewaves.certificate.limits.thread_time", count(0, 15).__next__)
    assert "more than the limit of 20 s" in audited(data, quick=True).cause


def test_a_machine_that_is_too_small_can_still_audit_quickly(audited, monkeypatch):
    monkeypatch.setattr("bridgewaves.certificate.audit.machine_memory", lambda: 1 << 20)
    assert audited(document("line"), quick=True)
    assert "a larger machine" in audited(document("line")).cause


def _assert_sound(verdict):
    """The audit gave a cause, or what it accepted can be written and accepted again."""
    assert verdict.cause or bw.audit(verdict.certificate, quick=True)


@FUZZ
@given(st.integers(0, 2600), st.integers(0, 8), st.binary(max_size=8), st.sampled_from(["utf-8", "utf-16"]))
def test_fuzzed_bytes(audited, start, length, insert, encoding):
    honest = dumps(sample("line")).encode(encoding)
    _assert_sound(audited(honest[:start] + insert + honest[start + length :], quick=True))


_EDGES = ["0", "1", "-1", "1/3", "1e999", "-1e999", "1e-999", "1e308", "pi", "1." + "0" * 90 + "1", "\udc80"]
_SCALARS = st.sampled_from([*_EDGES, None, True, 0, 1, 2, 3, 200, 30_001, 10**30]) | st.text(max_size=5)
_VALUES = (
    _SCALARS | st.lists(_SCALARS, max_size=4) | st.dictionaries(st.text(max_size=2), _SCALARS, max_size=2)
)


@FUZZ
@given(st.sampled_from(["line", "series", "cells", "branch"]), st.data())
def test_fuzzed_structure(audited, kind, data):
    forged = document(kind)
    for _ in range(data.draw(st.integers(1, 2))):
        *parents, last = data.draw(st.sampled_from(list(places(forged))))
        holder = reduce(getitem, parents, forged)
        if data.draw(st.integers(0, 5)):
            holder[last] = data.draw(_VALUES)
        else:
            del holder[last]
    _assert_sound(audited(forged))


@pytest.mark.parametrize("change", [{"problem.c": "1000"}, {"problem.q.0": "1e6"}, {"problem.q.0": "1e-6"}])
def test_extreme_problems_are_rejected(audited, change):
    assert not audited(restated(document("line", change)))
