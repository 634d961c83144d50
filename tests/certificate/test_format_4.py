"""Backgrounds, tori with any symbol, systems, unknown speeds and folds: what is stored, and every edit of a claim."""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from samples import changed, encoded, times, with_proof

import bridgewaves as bw
from bridgewaves.archive.relations import related
from bridgewaves.certificate.coefficients import decode, rescaled
from bridgewaves.certificate.comparison import compare, is_same_equation
from bridgewaves.certificate.problem_record import read_problem
from bridgewaves.certificate.schema import CoefficientsRecord, ProblemRecord, ScalingRecord
from bridgewaves.certificate.statement import statement
from bridgewaves.certificate.storage import dumps, loads
from bridgewaves.certificate.unknowns import solved_parameters
from bridgewaves.proof.properties.compare import Relation

SAMPLES = Path(__file__).with_name("format-4")
X = np.array([0, 0.7, -2.5, 6, 200])
PULSE = 1.5 / np.cosh(X / 2) ** 2
"""It solves u'' - u + u^2 = 0, and every sample on the line is made from it."""


def stored(name):
    return json.loads((SAMPLES / f"{name}.json").read_bytes())


def opened(name):
    return bw.load(SAMPLES / f"{name}.json")


def forged(name, changes):
    """Edit a sample, and adjust its statement to the edits, as a careful forger would."""
    data = changed(stored(name), changes)
    problem = read_problem(ProblemRecord(**data["problem"]), ScalingRecord(**data.get("scaling", {})))
    enclosures = {name: tuple(map(Fraction, ends)) for name, ends in data.get("solved", {}).items()}
    solved = solved_parameters(problem, Fraction("1e-60"), None)
    solved = tuple(replace(p, enclosure=enclosures.get(p.name, p.enclosure)) for p in solved)
    return data | {"statement": statement(replace(opened(name).theorem, problem=problem, solved=solved), 4)}


def series_of(name):
    return decode(CoefficientsRecord(**stored(name)["coefficients"]))


@pytest.mark.parametrize(
    ("name", "exact"),
    [
        ("background", np.sqrt(2) * (1 - 3 / np.cosh(2**-0.25 * X) ** 2)),
        ("system", np.stack([PULSE, 2 + PULSE / 64], -1)),
    ],
)
def test_the_values_hold_the_closed_form_with_its_background(name, exact):
    wave = opened(name)
    low, high = wave.evaluate(X)
    assert low.shape == exact.shape and (low <= exact + 1e-15).all() and (exact - 1e-15 <= high).all()
    scales = np.array(wave.problem.scales, float).squeeze()
    assert (high - low <= 2.001 * scales * float(wave.radius)).all()
    at_one_point = wave.evaluate(0.7)
    assert np.array_equal(at_one_point, (low[1], high[1]))


def test_each_unknown_has_its_own_extremes_and_coefficients():
    wave = opened("system")
    u, v = wave.properties_by_unknown.values()
    assert u is wave.properties and wave.problem.scales[1] < 1
    for (low, high), exact in [(u.minimum, 0), (u.maximum, 1.5), (v.minimum, 2), (v.origin, 2 + 1.5 / 64)]:
        assert low <= exact <= high < low + 1e-3
    a = wave.coefficients()
    assert a.shape[1:] == (2,) and a[:, 1] == pytest.approx(a[:, 0] / 64, abs=1e-7)
    assert np.array_equal(a.T, series_of("system"))


@pytest.mark.parametrize(("name", "parameter"), [("speed", "c"), ("fold", "mu")])
def test_an_unknown_parameter_is_enclosed(name, parameter):
    ((found, (low, high)),) = opened(name).solved.items()
    assert found == parameter and 1 - 1e-5 < low < 1 < high < 1 + 1e-5


def test_the_approximation_of_an_unknown_parameter_is_no_value_to_ask_at():
    wave = opened("speed")
    with pytest.raises(bw.InputError, match="for one wave, not for a range"):
        wave.evaluate(0, at=wave.problem.speeds[0])


def test_a_wave_without_unknown_parameters_has_solved_none():
    assert opened("system").solved == {} and "solved" not in stored("system")


def test_a_fold_keeps_its_kernel_out_of_the_values():
    wave = opened("fold")
    assert (len(wave.components()), wave.coefficients().shape[-1], len(wave.evaluate(0)[0])) == (4, 2, 2)
    assert [x.depends_on for x in wave.properties_by_unknown.values()] == [(1,), ()]


@pytest.mark.parametrize("name", ["background", "dirichlet", "system", "speed", "fold", "logarithm"])
def test_an_earlier_format_cannot_say_it(audited, name):
    assert "would need format 4, not 3" in audited(stored(name) | {"format": 3}, quick=True).cause


@pytest.mark.parametrize("key", [{"problem.unknowns": ["u"]}, {"scaling": {}}])
def test_an_earlier_format_has_no_key_of_format_4(audited, key):
    data = json.loads((SAMPLES.with_name("format-2") / "wave.json").read_bytes())
    assert "would need format 4, not 2" in audited(changed(data, key), quick=True).cause


def narrowed(end):
    return lambda ends: [str(sum(map(Fraction, ends)) / 2) if i == end else x for i, x in enumerate(ends)]


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("background", {"problem.background": [["1.4142", "1.41421"]]}, "exactly one constant solution"),
        ("background", {"problem.background": [["-2", "3"]]}, "exactly one constant solution"),
        ("background", {"problem.background": [["1.4", "1.5"]]}, "the statement is not"),
        ("system", {"problem.background": None}, "the statement is not"),
        ("system", {"problem.unknowns": ["v", "u"]}, "exactly one constant solution"),
        (
            "system",
            {"problem.unknowns": ["u v", ","], "properties": lambda x: {"u v": x["u"], ",": x["v"]}},
            "one plain name",
        ),
        ("system", {"properties": lambda x: {"u": x["u"], "w": x["v"]}}, "unknowns as its keys"),
        ("system", {"properties": lambda x: x["u"]}, "properties"),
        ("system", {"scaling.unknowns.1": times(2)}, "the statement is not"),
        ("system", {"scaling.unknowns.1": "0.3"}, "power of two"),
        ("system", {"scaling.unknowns": ["2", "1"]}, "largest scale"),
        ("system", {"scaling.unknowns": ["0.5", "0.25"]}, "largest scale"),
        ("system", {"scaling.shift": [["1", "0"], ["0", "1"]]}, "shift"),
        ("system", {"properties.u.depends_on": [], "properties.v.depends_on": []}, "names some variable"),
        ("system", {"properties.v.lines": [{"axis": 1, "at": "-1", "bound": "1"}]}, "a position"),
        ("system", {"truncation.cutoff": "10"}, "cutoff"),
        ("system", {"bounds.Z0": "0"}, "bounds.Z0"),
        ("system", {"solved": {"c": ["1", "2"]}}, "solved lists"),
        ("system", {"problem.directions": ["1"]}, "one direction"),
        ("system", {"coefficients.shape": lambda x: [1, x[0] * x[1]]}, "one series for each unknown"),
        ("dirichlet", {"scaling.equations": ["2"]}, "scale"),
        ("dirichlet", {"truncation.cutoff": None}, "stability comes with a cutoff"),
        ("speed", {"solved.c": narrowed(0)}, "solved.c does not contain"),
        ("speed", {"solved.c": narrowed(1)}, "solved.c does not contain"),
        ("speed", {"solved.c": ["0.5", "2"]}, "the statement is not"),
        ("speed", {"solved": lambda x: {"mu": x["c"]}}, "solved lists"),
        ("speed", {"problem.c": "1.001"}, "solved.c does not contain"),
        ("speed", {"bounds.Z0": None}, "bounds.Z0"),
        (
            "speed",
            {"problem": lambda x: {k: v for k, v in x.items() if k != "solve_for"}, "scaling": {}},
            "solve",
        ),
        ("fold", {"problem.fold": None}, "the scales must be 2"),
        ("fold", {"properties.v.depends_on": [1]}, "for v, properties.depends_on does not follow"),
    ],
)
def test_the_quick_audit_rejects_an_edit(audited, name, changes, cause):
    verdict = audited(changed(stored(name), changes), quick=True)
    assert not verdict and cause in verdict.cause


def swapped(properties):
    return {"u": properties["v"], "v": properties["u"]}


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("system", {"properties": swapped}, "for u, properties.origin does not contain"),
        ("system", {"properties.v.maximum": ["2", "2.02"]}, "for v, properties.maximum does not contain"),
        ("system", {"properties.v.minimum": ["-0.1", "0.1"]}, "for v, properties.minimum does not contain"),
        (
            "system",
            {"properties.v.lines": [{"axis": 1, "at": "0", "bound": "0.0234"}]},
            "for v, properties.lines",
        ),
        ("system", {"scaling.unknowns.1": times("1/1024")}, "small outside the block"),
        (
            "system",
            {"coefficients.data": lambda _: encoded(series_of("system")[::-1])},
            "for u, properties.origin",
        ),
        ("background", {"properties.maximum": ["-0.1", "0.1"]}, "properties.maximum does not contain"),
        ("background", {"problem.background": [["-1.5", "-1.4"]]}, "to be positive"),
        ("speed", {"problem.c": "1.001", "solved.c": ["1.0009", "1.0011"]}, "is below the recomputed"),
        ("speed", {"bounds.Z0": "0"}, "Z0 = 0 is below the recomputed"),
        ("speed", {"scaling": {"parameters": [f"1/{2**30}"]}}, "singular values"),
        ("fold", {"problem.set.mu": "1.001", "solved.mu": ["1.0009", "1.0011"]}, "is below the recomputed"),
    ],
)
def test_the_full_audit_rejects_an_edit_with_its_statement(audited, name, changes, cause):
    verdict = audited(forged(name, changes))
    assert not verdict and cause in verdict.cause and "statement" not in verdict.cause


def test_a_regular_point_is_not_accepted_as_a_fold(audited):
    """At mu = 1.01 the constant v = 1.1 solves its equation exactly, but nothing is in the kernel."""
    series = series_of("fold")
    series[1, 0] += 0.1
    changes = {"problem.set.mu": "1.01", "solved.mu": ["1", "1.02"], "coefficients.data": encoded(series)}
    changes |= {f"properties.v.{key}": ["1", "1.2"] for key in ("origin", "minimum", "maximum")}
    changes["properties.v.lines"] = []
    assert "singular values" in audited(forged("fold", changes)).cause
    assert "stated Y" in audited(forged("fold", changes | {"truncation.gap": "0.01"})).cause


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("background", {"problem.background": [["1.4", "1.5"]]}),
        ("speed", {"solved.c": ["0.5", "2"]}),
        ("system", {"properties.v.lines": [{"axis": 1, "at": "0", "bound": "0.0235"}]}),
    ],
)
def test_a_weaker_claim_is_accepted_and_kept(audited, name, changes):
    verdict = audited(data := forged(name, changes))
    assert verdict.recomputed and json.loads(dumps(verdict.certificate)) == data


def test_a_series_is_scaled_exactly_or_not_at_all():
    assert rescaled(np.array([[3.0], [5.0]]), [Fraction(1), Fraction(1, 4)]).tolist() == [[3], [1.25]]
    for value, factor in [(3 * 2.0**-1074, Fraction(1, 2)), (2.0**1023, Fraction(2)), (np.inf, Fraction(1))]:
        with pytest.raises(bw.NotProved, match="without rounding"):
            rescaled(np.array([[1.0, 1.0], [1.0, value]]), [Fraction(1), factor])


@pytest.mark.parametrize("name", ["background", "dirichlet", "system", "speed", "fold"])
def test_a_solution_is_the_same_as_itself_and_has_no_problem_in_common_with_the_others(name):
    for other in ("background", "dirichlet", "system", "speed", "fold"):
        assert related(opened(name), opened(other)) is (Relation.SAME if other == name else None)


def test_one_normal_form_on_two_backgrounds_is_not_one_equation():
    first, second = (bw.Problem.of(equation="u'' + sin(u)", L=["inf"], background=k) for k in (3.14, -3.14))
    assert (first.symbols, first.nonlinearity) == (second.symbols, second.nonlinearity)
    assert is_same_equation(first, first) and not is_same_equation(first, second)


def test_what_only_serves_a_proof_makes_no_other_equation():
    torus, speed = opened("dirichlet").problem, opened("speed").problem
    assert is_same_equation(torus, torus.normalized(shift=[[Fraction(7)]]))
    assert is_same_equation(torus.normalized(shift=()), torus)
    assert is_same_equation(speed, speed.with_values({"c": Fraction(2)}).normalized(parameter_scales=()))
    assert not is_same_equation(speed.solving(), speed.solving().with_values({"c": Fraction(2)}))


def with_second_unknown(wave, scale=1, added=0.0):
    """A made-up certificate: the scale of v is multiplied, and a constant is added to v on the window."""
    patch, (_, own) = wave.proof.parts[0], wave.problem.scales
    problem = wave.problem.normalized(scales=[Fraction(1), own * scale])
    series = wave.components() / [[1], [scale]]
    series[1, 0] += added / float(own * scale)
    u = replace(patch.u, cell=problem.on(patch.window), coefficients=series)
    return replace(with_proof(wave, parts=[replace(patch, problem=problem, u=u)]), problem=problem)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("scale", "share", "expected"),
    [
        (1, 0.99, Relation.SAME),
        (1, 1, Relation.UNDECIDED),
        (4, 3.9, Relation.SAME),
        (4, 4, Relation.UNDECIDED),
    ],
)
def test_two_solutions_of_a_system_are_the_same_if_one_lies_where_the_other_is_unique(
    order, scale, share, expected
):
    wave = opened("system")
    other = with_second_unknown(wave, scale, share * float(wave.problem.scales[1] * wave.radii.r_max))
    assert compare(*(wave, other)[::order]) is expected


def test_stated_values_tell_solutions_apart_and_nothing_else_decides_for_an_unknown_parameter():
    system, speed = opened("system"), opened("speed")
    (v,) = system.other_properties
    higher = replace(system, other_properties=(v.model_copy(update={"maximum": (Fraction(3), Fraction(4))}),))
    assert related(system, higher) is Relation.DIFFERENT
    for c, expected in [("1.1", Relation.DIFFERENT), ("1.000000001", Relation.UNDECIDED)]:
        solved = [str(Fraction(c) + k * Fraction("1e-3")) for k in (-1, 1)]
        assert (
            related(speed, loads(json.dumps(forged("speed", {"problem.c": c, "solved.c": solved}))))
            is expected
        )


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_the_order_of_the_keys_does_not_matter(path):
    backwards = json.loads(path.read_bytes(), object_pairs_hook=lambda pairs: dict(reversed(pairs)))
    found, expected = loads(json.dumps(backwards)), bw.load(path)
    assert found.statement == expected.statement and json.loads(dumps(found)) == json.loads(dumps(expected))
