"""What is read from a file, and what is refused, against docs/checking/certificate.md."""

import base64
import json
import zlib
from fractions import Fraction

import numpy as np
import pytest
from checker.common.outcomes import Refused, Unusable
from flint import arb
from second import close, encoded, periodic, reading

VALUES = np.array([[0.1, -2.5, 3e-300], [4, 5, 1 / 3]])
PLAIN = {"shape": [2, 3], "encoding": "base64-float64-le", "data": encoded(VALUES)}
PLANES = b"".join(VALUES.astype("<f8").tobytes()[i::8] for i in range(8))


def test_numbers_are_exact():
    texts = ["1.3", "-4.6e-11", "1/3", "0", "-.5/2.5", "1" * 100]
    values = [Fraction(13, 10), Fraction(-46, 10**12), Fraction(1, 3), 0, Fraction(-1, 5), (10**100 - 1) // 9]
    assert list(map(reading.rational, texts)) == values
    assert reading.signed("-0.1").overlaps(arb(-1) / 10) and not reading.signed("-0.1").contains(-0.1)


def test_a_frequency_may_be_a_multiple_of_pi():
    found = [reading.number(x, pi_allowed=True) for x in ("pi", "pi/37.5", "3*pi/100", "0.2")]
    assert close(found, [np.pi, np.pi / 37.5, 0.03 * np.pi, 0.2])


@pytest.mark.parametrize("text", [1.3, 1, None, "", "/3", "pi", "--1", "1e1000", "nan", " 1", "1" * 101])
def test_anything_else_is_no_number(text):
    with pytest.raises(Unusable, match="exact number"):
        reading.rational(text)


def test_0_is_not_positive():
    with pytest.raises(Unusable, match="not positive"):
        reading.number("0")


@pytest.mark.parametrize("pair", ["12", ["1"], ["1", "2", "3"]])
def test_a_range_has_two_ends(pair):
    with pytest.raises(Unusable, match="list of two"):
        reading.range_of(pair)


def test_a_box_has_one_index_for_each_axis():
    assert reading.box([0, reading.MAX_INDEX], 2) == (0, reading.MAX_INDEX)
    for index in (-1, reading.MAX_INDEX + 1, True, 1.0, "1"):
        with pytest.raises(Unusable, match="too large, or is not an integer"):
            reading.box([index], 1)
    for values, cause in (("12", "must be lists"), ([1], "dimensions disagree")):
        with pytest.raises(Unusable, match=cause):
            reading.box(values, 2)


def test_only_a_small_file_is_read(tmp_path, monkeypatch):
    (path := tmp_path / "wave.json").write_bytes(b"12345")
    monkeypatch.setattr(reading, "MAX_FILE", 5)
    assert reading.contents(path) == b"12345"
    monkeypatch.setattr(reading, "MAX_FILE", 4)
    for other in (path, tmp_path, tmp_path / "missing"):
        with pytest.raises(Unusable, match="not a file of at most"):
            reading.contents(other)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (json.dumps(periodic(format=5)), "only formats"),
        (json.dumps(periodic(format=True)), "only formats"),
        (json.dumps(periodic(walls=1)), "the file has the unknown key walls"),
        (json.dumps(periodic(problem={"walls": 1})), "the problem has the unknown key walls"),
        (json.dumps(periodic(name=float("nan"))), "exact number"),
        ('{"format": 1, ' + json.dumps(periodic())[1:], "a key is repeated"),
        ("[]", "not a readable certificate"),
    ],
    ids=lambda x: x[:30],
)
def test_a_document_that_may_mean_something_else_is_refused(text, cause):
    assert reading.load(json.dumps(periodic()).encode()) == periodic()
    with pytest.raises(Unusable, match=cause), reading.understood():
        reading.load(text.encode())


def test_a_claim_of_asymmetry_is_refused_where_all_waves_are_even():
    reading.refuse_asymmetry({"properties": {"asymmetric": []}})
    with pytest.raises(Refused, match="has a mirror"):
        reading.refuse_asymmetry({"properties": {"asymmetric": [{"axis": 1}]}})


@pytest.mark.parametrize("dimension", [1, 3])
def test_the_equation_gets_the_stored_parameters(dimension):
    problem = {"equation": "-c Δu + k u + mu u^2", "q": ["0"] * dimension, "c": "1.5"}
    found = reading.equation_of(problem | {"set": {"k": ["-1", "2"], "mu": "-3"}})
    assert (found.dimension, found.c, found.span) == (dimension, 1.5, (-1, 2))
    assert found.G.values(np.array([arb(2)])) == [-12]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"q": []}, "the dimension must be"),
        ({"q": ["0"] * 4}, "the dimension must be"),
        ({"set": {"c": "1"}}, "c cannot be a named parameter"),
        ({"c": "0"}, "c is not positive"),
        ({"c": ["0", "1"]}, "c is not positive"),
    ],
)
def test_a_problem_outside_the_format_is_refused(changes, cause):
    with pytest.raises(Unusable, match=cause):
        reading.equation_of(periodic()["problem"] | changes)


def packed(stream):
    return {"encoding": "base64-zlib-float64-planes", "data": base64.b64encode(stream)}


@pytest.mark.parametrize("changes", [{}, packed(zlib.compress(PLANES))])
def test_the_coefficients_are_the_stored_doubles(changes, monkeypatch):
    monkeypatch.setattr(reading, "MAX_COEFFICIENTS", VALUES.size)
    assert reading.doubles(PLAIN | changes).tolist() == VALUES.tolist()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"shape": [0], "data": ""}, "no coefficients, or too many"),
        ({"shape": [2, reading.MAX_COEFFICIENTS]}, "no coefficients, or too many"),
        ({"shape": [2, 2]}, "do not fill"),
        ({"encoding": "base64-float64-be"}, "do not fill"),
        ({"data": encoded([1, 2, 3, np.inf, 5, 6])}, "not finite"),
        (packed(PLANES), "cannot be unpacked"),
        (packed(zlib.compress(PLANES)[:-2]), "do not fill"),
        (packed(zlib.compress(PLANES) + b"0"), "do not fill"),
        (packed(zlib.compress(PLANES[:-1])), "do not fill"),
        (packed(zlib.compress(PLANES + bytes(8))), "do not fill"),
    ],
)
def test_damaged_coefficients_are_refused(changes, cause):
    with pytest.raises(Unusable, match=cause):
        reading.doubles(PLAIN | changes)


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        ({"set": {"pi": "3", "k": "1"}}, "cannot be a named parameter"),
        ({"set": {"k": "1", "pi": "3"}}, "cannot be a named parameter"),
        ({"set": {"v_x": "1"}, "unknowns": ["u", "v"]}, "cannot be a named parameter"),
        ({"set": {"mu": "1", "μ": "2"}}, "set twice"),
        ({"unknowns": ["u", "u"]}, "cannot be an unknown"),
        ({"unknowns": ["u", "u_x"]}, "cannot be an unknown"),
        ({"unknowns": ["u_x", "u"]}, "cannot be an unknown"),
        ({"unknowns": ["exp", "v"]}, "cannot be an unknown"),
        ({"unknowns": []}, "1 to 8"),
        ({"unknowns": list("abfghjklm")}, "1 to 8"),
    ],
)
def test_each_name_has_one_meaning(problem, cause):
    with pytest.raises(Unusable, match=cause):
        reading.values_of({"q": ["0"], "set": {"s": "1"}} | problem)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"format": 3, "scaling": {}}, "the file has the unknown key scaling"),
        ({"format": 3, "problem": {"fold": "c"}}, "the problem has the unknown key fold"),
        (
            {"format": 4, "scaling": {"axes": []}, "problem": {"fold": "c"}},
            "the scaling has the unknown key axes",
        ),
    ],
)
def test_the_keys_of_format_4_are_known_only_there(changes, cause):
    with pytest.raises(Unusable, match=cause):
        reading.load(json.dumps(periodic(**changes)).encode())


def test_only_all_periodic_axes_make_a_torus():
    assert [reading.is_torus({"q": q.split()}) for q in ("1 pi", "0 1", "1 0")] == [True, False, False]


@pytest.mark.parametrize(
    ("problem", "scaling", "cause"),
    [
        ({"background": [["1", "1"]]}, {}, "torus has no background"),
        ({"q": ["0"], "background": [["1", "1"]] * 2}, {}, "must be a list of 1"),
        ({"q": ["0"], "background": "1"}, {}, "must be a list of 1"),
        ({"unknowns": "u"}, {}, "1 to 8"),
        ({}, {"unknowns": ["2"], "parameters": ["1"]}, "has no scales"),
        ({}, {"unknowns": ["1"], "parameters": ["2"]}, "has no scales"),
    ],
)
def test_what_does_not_fit_one_equation_is_refused(problem, scaling, cause):
    with pytest.raises((Unusable, Refused), match=cause):
        reading.equation_of({"equation": "u'' + u - u^3", "q": ["1"]} | problem, scaling)


def test_the_stored_shift_is_the_constant_of_the_symbol():
    problem = {"equation": "u'' + u - u^3", "q": ["1"]}
    assert [reading.equation_of(problem, x).symbol().terms[(0,)] for x in ({}, {"shift": [["3"]]})] == [-1, 3]
