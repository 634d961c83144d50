"""Format 2: round trips, packed coefficients, named parameters and limits."""

import base64
import json
import tracemalloc
import zlib

import numpy as np
import pytest
from proof.spectral.proved import forged, proved
from samples import document, restated, written

import bridgewaves as bw
from bridgewaves.certificate import coefficients
from bridgewaves.certificate.schema import PACKED, PLAIN, CoefficientsRecord
from bridgewaves.certificate.storage import dumps


def packed(a):
    """As docs/checking/certificate.md says."""
    data = np.asarray(a, "<f8").tobytes()
    return zlib.compress(b"".join(data[k::8] for k in range(8)))


def with_stream(stream):
    return {"coefficients.encoding": PACKED, "coefficients.data": base64.b64encode(stream).decode()}


@pytest.mark.parametrize(
    "kind", ["line", "pair", "torus", "cubic", "quadratic", pytest.param("branch", marks=pytest.mark.slow)]
)
def test_saving_and_loading_changes_nothing(tmp_path, kind):
    bw.save(proved(kind), tmp_path / "wave.json")
    loaded = bw.load(tmp_path / "wave.json")
    assert dumps(loaded) == dumps(proved(kind))
    assert json.loads(dumps(loaded))["format"] == (3 if kind == "pair" else 2)
    assert (loaded.radii, loaded.stability) == (proved(kind).radii, proved(kind).stability)
    for new, old in zip(loaded.proof.parts, proved(kind).proof.parts, strict=True):
        assert new.coefficients.tobytes() == old.coefficients.tobytes()
        assert (new.u.cell, new.u.sampling) == (old.u.cell, old.u.sampling)
        for key in ("problem", "rates", "jac", "cutoff", "gap", "segments"):
            assert getattr(new, key) == getattr(old, key)


def test_stability_is_optional(audited):
    verdict = audited(forged("cubic", {"stability": None}))
    assert verdict.recomputed and verdict.certificate.stability is None
    assert (
        "stability" not in json.loads(dumps(verdict.certificate))
        and "Morse" not in verdict.certificate.statement
    )


def test_only_a_large_array_is_packed_and_every_bit_comes_back():
    a = np.random.default_rng(0).integers(-9, 9, (257, 512)) / 8
    a[0, :4] = -0.0, 5e-324, 1.7e308, np.pi
    record = coefficients.encode(a, may_pack=True)
    assert record["encoding"] == PACKED and len(record["data"]) < a.nbytes / 4
    assert zlib.decompress(base64.b64decode(record["data"])) == zlib.decompress(packed(a))
    back = coefficients.decode(CoefficientsRecord(**record))
    assert back.shape == a.shape and back.tobytes() == a.tobytes()
    assert (
        coefficients.encode(a[:256], True)["encoding"] == coefficients.encode(a, False)["encoding"] == PLAIN
    )


@pytest.mark.parametrize("kind", ["torus", "quadratic"])
def test_a_packed_certificate(audited, monkeypatch, kind):
    plain = dumps(proved(kind))
    with monkeypatch.context() as context:
        context.setattr(coefficients, "MOST_UNPACKED", 0)
        text = dumps(proved(kind))
    assert PACKED in text and dumps(audited(text, quick=True).certificate) == plain


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda a: a.tobytes(), "not a zlib stream"),
        (lambda a: packed(a)[:-4] + b"\0\0\0\0", "not a zlib stream"),
        (lambda a: packed(a)[:-1], "does not unpack to exactly"),
        (lambda a: packed(a) + b"\0", "does not unpack to exactly"),
        (lambda a: packed(a[:-1]), "does not unpack to exactly"),
        (lambda a: packed([*a, 0]), "does not unpack to exactly"),
        (lambda a: b"", "does not unpack to exactly"),
        (lambda a: packed([*a[:-1], np.nan]), "are finite"),
    ],
)
def test_a_damaged_stream(audited, damage, cause):
    assert (
        cause in audited(forged("line", with_stream(damage(proved("line").coefficients()))), quick=True).cause
    )


@pytest.mark.parametrize(
    ("kind", "problem", "words"),
    [
        ("cubic", {"equation": "D1^2 u - mu u + u^3", "set": {"mu": "1"}}, "For mu = 1,"),
        (
            "quadratic",
            {"equation": "D1^2 u - k^2 u + u^2", "set": {"k": ["1", "1.1"]}},
            "For every k in [1, 1.1],",
        ),
    ],
)
def test_named_parameters(audited, kind, problem, words):
    data = forged(kind, {"problem": problem | {"q": ["0"]}})
    verdict = audited(data)
    assert verdict.recomputed and verdict.certificate.statement.startswith(words)
    assert json.loads(dumps(verdict.certificate)) == data


def test_a_named_parameter_is_part_of_the_theorem(audited):
    problem = {"equation": "D1^2 u - mu u + u^3", "q": ["0"]}
    assert "is below" in audited(forged("cubic", {"problem": problem | {"set": {"mu": "1.00001"}}})).cause
    assert "mu" in audited(forged("cubic") | {"problem": problem}).cause


def test_a_periodic_proof_needs_format_2_only_for_a_named_parameter(audited):
    named = {"problem.equation": "Laplacian^2 u + c^2 D1^2 u + k (exp(u) - 1)", "problem.set": {"k": "1"}}
    data = restated(document("line", named))
    assert data["format"] == 1 and "need format 2" in audited(data).cause
    assert json.loads(dumps(audited(data | {"format": 2}).certificate)) == data | {"format": 2}


def test_format_1_is_neither_spectral_nor_packed(audited):
    assert "need format 2" in audited(forged("line", {"format": 1}), quick=True).cause
    values = np.frombuffer(base64.b64decode(document("line")["coefficients"]["data"]), "<f8")
    data = document("line", with_stream(packed(values)))
    assert "need format 2" in audited(data, quick=True).cause
    assert audited(data | {"format": 2}, quick=True)


def test_the_keys_of_the_two_methods_do_not_mix(audited):
    assert "nu: unknown key" in audited(forged("line", {"nu": ["1"]})).cause
    assert (
        "stability: unknown key"
        in audited(document("line", {"stability": forged("line")["stability"]})).cause
    )
    assert audited(restated(document("line")) | {"problem": forged("line")["problem"], "format": 2}).cause


@pytest.mark.parametrize(
    ("kind", "change", "cause"),
    [
        ("line", lambda: with_stream(zlib.compress(bytes(16 << 20), 1)), "does not unpack to exactly"),
        ("line", lambda: with_stream(b"") | {"coefficients.shape": [1 << 13] * 2}, "limit of 33554432"),
        ("line", lambda: {"truncation.fft.0": 1_000_001}, "1000000"),
        ("line", lambda: {"truncation.window.0": "1e7"}, "between 1e-6 and 1e6"),
        ("line", lambda: {"truncation.window.0": "inf"}, "not a finite number"),
        ("line", lambda: {"truncation.window.0": "0"}, "the window"),
        ("line", lambda: {"truncation.window": ["76", "76"]}, "the dimension of q"),
        ("line", lambda: {"truncation.rates.0": "1e999"}, "a rate is positive"),
        ("torus", lambda: {"truncation.fft": [30_000] * 2}, "16 GiB"),
        ("torus", lambda: {"truncation.jac": [3000] * 2}, "the boxes jac"),
        ("torus", lambda: {"truncation.rates.1": "0.1"}, "0 on a circle"),
        ("quadratic", lambda: {"truncation.pieces.0.sweep.segments": 1001}, "1000"),
        ("quadratic", lambda: {"truncation.pieces.0.sweep.segments": 0}, "segments"),
        ("quadratic", lambda: {"truncation.pieces.0.sweep.degree": 1}, "fits the pieces"),
        ("quadratic", lambda: {"truncation.pieces.0.window.0": "24*pi"}, "rational ratios"),
        pytest.param(
            "quadratic",
            lambda: {"truncation.pieces": lambda x: x[:1] * 1001},
            "at most 1000",
            marks=pytest.mark.slow,
        ),
        ("quadratic", lambda: {"problem.c": "1.3"}, "pieces and a range come together"),
        ("line", lambda: {"problem.c": ["1.3", "1.31"]}, "pieces and a range come together"),
    ],
)
def test_a_file_beyond_the_limits_is_refused_without_allocating(tmp_path, kind, change, cause):
    path = written(tmp_path / "large.json", forged(kind, change()))
    assert bw.audit(proved(kind), quick=True)  # the schemas are built on first use
    tracemalloc.start()
    verdict = bw.audit(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert cause in verdict.cause
    assert peak < 8 << 20
