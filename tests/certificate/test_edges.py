"""Files, claims and comparisons: cases in which one key, one end or one check decides."""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest
from samples import changed

import bridgewaves as bw
from bridgewaves.balls.basis import EVEN, NONE
from bridgewaves.certificate import (
    claims,
    coefficients,
    comparison,
    limits,
    statement,
    storage,
)
from bridgewaves.certificate.claims import Asymmetry, Line, Peaks
from bridgewaves.certificate.validation import validated
from bridgewaves.proof.properties.compare import Relation
from bridgewaves.proof.spectral.contraction import Piecewise
from bridgewaves.runtime.errors import InputError, NotProved

ONE = Fraction(1)


def stored(name):
    return json.loads((Path(__file__).parent / f"format-{name}.json").read_text(encoding="utf-8"))


def opened(name):
    return storage.loads(json.dumps(stored(name)))


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        *(({"c": c}, {"c": (2, 4)}, (None, c)) for c in (2, 4)),
        *(({"c": c}, {"c": (2, 4)}, None) for c in (1, 5, (5, 6), (0.5, 1))),
        *(({"c": c}, {"c": (2, 4)}, (at, at)) for c, at in [((1, 2), 2), ((3, 5), 3)]),
        ({"c": (2, 4), "set": {"mu": 3}}, {"c": 3, "set": {"mu": (2, 4)}}, None),
        ({"c": (2, 4), "set": {"mu": 4}}, {"c": 2, "set": {"mu": (2, 4)}}, None),
        ({"equation": "u'' + 3 u + u^2", "set": {}}, {"c": (2, 4)}, None),
    ],
)
def test_where_two_problems_are_compared(first, second, expected):
    usual = {"equation": "u'' + c u + mu u + u^2", "q": [1], "set": {"mu": 0}}
    assert comparison.common_values(*(bw.Problem.of(**usual | x) for x in (first, second))) == expected


def solved(r_min, r_max, nu=None):
    return SimpleNamespace(proof=SimpleNamespace(nu=nu), radii=SimpleNamespace(r_min=r_min, r_max=r_max))


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("nu", "near"), [(None, 99), ((ONE,), 8)])
def test_only_a_proof_without_a_weight_gives_uniqueness_in_the_sup_norm(order, nu, near):
    assert comparison.distance_for_equality(*(solved(1, 10), solved(2, 100, nu))[::order]) == near


@pytest.mark.parametrize("order", [1, -1])
def test_one_free_wave_makes_it_a_comparison_of_translates(order):
    free = bw.load(Path(__file__).parent / "released" / "f46ac59" / "free-circle.json")
    problem = bw.Problem.of(equation=free.problem.equation, set={"mu": 1}, L=[4])
    even = bw.prove(problem, guess="-1.5*cos(pi*x/4)")
    assert comparison.compare(*(free, even)[::order]) is Relation.TRANSLATED


def test_a_branch_is_asked_at_one_value_in_its_range():
    branch = opened("1/branch")
    assert [branch.cell_at(c).speeds for c in ("0.84", "0.86")] == [(Fraction("0.84"),), (Fraction("0.86"),)]
    for at in (None, "0.83"):
        with pytest.raises(InputError, match="give one speed"):
            branch.cell_at(at)
    with pytest.raises(InputError, match="two names"):
        branch.window("0.85", c="0.85")


def test_a_value_is_that_of_the_series_with_the_whole_radius():
    wave = opened("1/wave")
    a, (low, high) = wave.coefficients(), wave.evaluate("12.5")
    edge, r = 2 * (a[::2].sum() - a[1::2].sum()) - a[0], float(wave.radius)
    assert (low, high) == pytest.approx((edge - r, edge + r), abs=r / 1000)


BARE = opened("2/branch").properties
ACROSS, INSIDE = Asymmetry(axis=2, through=(ONE, -ONE)), Line(axis=2, at=-ONE, bound=ONE)


@pytest.mark.parametrize("x", [Fraction(-2), Fraction(1, 10**6 + 1)])
def test_a_position_is_a_simple_fraction_of_the_window(x):
    with pytest.raises(InputError, match="a position"):
        validated(Line, {"axis": 1, "at": x, "bound": ONE})


@pytest.mark.parametrize(
    "change",
    [
        {"lines": (Line(axis=1, at=-ONE, bound=ONE), INSIDE)},
        {"lines": (INSIDE, Line(axis=1, at=-ONE, bound=ONE))},
        {"peaks": Peaks(count=1, level=ONE, wells=(-ONE,), walls=())},
        {"asymmetric": (Asymmetry(axis=2, through=(-ONE, ONE)),)},
        {"asymmetric": (Asymmetry(axis=2, through=(ONE,)), ACROSS)},
        {"asymmetric": (ACROSS, Asymmetry(axis=1, through=(ONE, ONE)))},
    ],
)
def test_a_position_or_a_witness_must_fit_its_axis(change):
    claims.check_positions(
        BARE.model_copy(update={"lines": (INSIDE,), "asymmetric": (ACROSS,)}), (EVEN, NONE)
    )
    with pytest.raises(InputError, match="properties"):
        claims.check_positions(BARE.model_copy(update=change), (EVEN, NONE))


@pytest.mark.parametrize(
    "ends",
    [("1.23456", "1.23457"), ("-9.87654", "0.0123456"), ("-2", "-2"), ("-3", "-2.9999999"), ("0.1", "77.7")],
)
def test_a_stated_interval_is_a_little_wider_than_the_computed_one(ends):
    low, high = map(Fraction, ends)
    size = max(abs(low), abs(high))
    slack = min((high - low) / 16, size / 1000) + size / 10**14
    below, above = claims.outward(low, high)
    assert all(slack <= gap <= slack + (high - low + slack) / 50 for gap in (low - below, above - high))


def made_up(varies=(1,), regions=1):
    """A solution with all its values in [1, 1.234], which is asymmetric along the second axis alone."""
    ends = ONE, Fraction("1.234")
    return SimpleNamespace(
        dimension=2,
        depends_on=varies.__contains__,
        values=lambda _: ends,
        distance_from_background=lambda _: ends[1],
        minimum=lambda: ends,
        maximum=lambda: ends,
        regions_below=lambda *_: regions,
        is_asymmetric=lambda axis, _: axis == 1,
    )


def test_only_what_follows_is_established_and_confirmed():
    along, peaks = Asymmetry(axis=1, through=(ONE, ONE)), Peaks(count=1, level=ONE, wells=(), walls=())
    found = claims.establish(made_up(), [(1, ONE)], peaks, [along, ACROSS])
    assert (found.depends_on, found.lines[0].bound, found.asymmetric) == ((2,), Fraction("1.3"), (ACROSS,))
    assert claims.establish(made_up(), [], None, [along]).asymmetric is None
    claims.confirm_values(made_up(), found)
    for witnesses in [(along, ACROSS), (ACROSS, along)]:
        with pytest.raises(NotProved, match="may have a mirror in x1"):
            claims.confirm_values(made_up(), found.model_copy(update={"asymmetric": witnesses}))
    for solution, cause in [(made_up(varies=()), "not a wave"), (made_up(regions=0), "witnesses show 0")]:
        with pytest.raises(NotProved, match=cause):
            claims.establish_all([solution], [], peaks)
    with pytest.raises(NotProved, match="does not have"):
        claims.confirm_wave(made_up(), found.model_copy(update={"depends_on": (3,)}))


def test_a_multiple_of_the_bridge_has_a_second_reading():
    proof = opened("1/wave").proof
    cutoffs = [
        [x.parts[0].truncation.cutoff for x in proof.readings(SimpleNamespace(divisor=divisor))]
        for divisor in (ONE, 2 * ONE, "a multiple of pi")
    ]
    assert cutoffs == [[Fraction("34.2")], [Fraction("34.2"), Fraction("17.1")], [Fraction("34.2")]]


HUGE_BLOCK = {box: [60_000] for box in ("jac", "alias", "col", "row", "tail")}
HUGE_BLOCK |= {"gal": [21], "fft": [60_001], "nu_bar": ["1.571"]}


@pytest.mark.parametrize(
    ("name", "place", "value", "cause"),
    [
        ("2/branch", "truncation.pieces.0.window", ["12*pi"], "rational ratios"),
        ("1/wave", "properties.lines", [{"axis": 1, "at": "-1", "bound": "1"}], "a position"),
        ("2/wave", "truncation.jac", [30_000] * 3, "more than the limit of 4194304 modes"),
        ("1/wave", "truncation", HUGE_BLOCK, "no certificate may ask for more"),
    ],
)
def test_no_file_is_read_without_its_checks(name, place, value, cause):
    with pytest.raises((InputError, NotProved), match=cause):
        storage.loads(json.dumps(changed(stored(name), {place: value})))


def test_the_pieces_of_a_periodic_branch_are_joined():
    proof = opened("1/branch").proof
    first, second = proof.parts
    moved = replace(second, coefficients=2 * second.coefficients)
    with pytest.raises(NotProved, match="do not join"):
        replace(proof, parts=[first, moved]).check_joins()


def test_the_limit_on_time_starts_with_the_pass(monkeypatch):
    monkeypatch.setattr(limits, "thread_time", lambda: 1e9)
    assert list(limits.within_time_limit("ab")) == ["a", "b"]


def piecewise():
    """The stored branch, with the bounds of the file moved into each piece."""
    data = stored("2/branch") | {"format": 3}
    for piece in data["truncation"]["pieces"]:
        piece |= {"bounds": data["bounds"], "radius": data["radius"]}
    return data | {"bounds": None}


@pytest.mark.parametrize("index", [0, 1])
@pytest.mark.parametrize("key", ["bounds", "radius"])
def test_bounds_stand_in_the_file_or_else_in_every_piece(index, key):
    missing, extra = piecewise(), stored("2/branch")
    del missing["truncation"]["pieces"][index][key]
    extra["truncation"]["pieces"][index][key] = extra[key]
    for data, cause in [(missing, "every piece"), (extra, "no bounds beside")]:
        with pytest.raises(NotProved, match=cause):
            storage.loads(json.dumps(data))


def test_bounds_for_each_piece_need_format_3_and_their_extreme_radii():
    assert isinstance(storage.loads(json.dumps(piecewise())).radii, Piecewise)
    with pytest.raises(InputError, match="need format 3"):
        storage.loads(json.dumps(piecewise() | {"format": 2}))
    with pytest.raises(NotProved, match="largest of the pieces"):
        storage.loads(json.dumps(piecewise() | {"radius": {"min": "1e-9", "max": "1"}}))


@pytest.mark.parametrize(
    ("place", "change", "cause"),
    [
        ("truncation", {"gal": [193, 0]}, "the window and the boxes"),
        ("truncation", {"gal": [192]}, "fill the box gal"),
        ("problem", {"symmetry": ["even"]}, "left out"),
    ],
)
def test_a_key_that_does_not_fit_the_others(place, change, cause):
    data = stored("2/wave")
    with pytest.raises((InputError, NotProved), match=cause):
        storage.loads(json.dumps(data | {place: data[place] | change}))


def test_a_truncation_that_is_no_table_is_refused():
    with pytest.raises(InputError, match="truncation"):
        storage.loads(json.dumps(stored("1/wave") | {"truncation": 1}))


def test_a_spectral_proof_needs_no_stability_and_has_format_3_unless_it_is_even():
    wave = opened("2/wave")
    plain = replace(wave, proof=replace(wave.proof, stability=None))
    assert storage.loads(storage.dumps(plain)).stability is None
    assert (plain.format, bw.load(Path(__file__).parent / "released" / "f46ac59" / "odd.json").format) == (
        2,
        3,
    )


@pytest.mark.parametrize(("name", "version", "packed"), [("1/wave", 1, False), ("2/wave", 2, True)])
def test_only_format_1_never_packs(monkeypatch, name, version, packed):
    monkeypatch.setattr(coefficients, "MOST_UNPACKED", 1)
    data = json.loads(storage.dumps(opened(name)))
    assert (data["format"], "zlib" in data["coefficients"]["encoding"]) == (version, packed)


def test_only_a_certificate_of_a_readable_size_is_saved(monkeypatch, tmp_path):
    monkeypatch.setattr(storage, "MAX_FILE", 100)
    for given, cause in [("text", "takes a certificate"), (opened("1/wave"), "exceeds the limit")]:
        with pytest.raises(InputError, match=cause):
            storage.save(given, tmp_path / "wave.json")


@pytest.mark.parametrize(("version", "cause"), [(2, None), (3, "the statement is not")])
def test_only_an_older_format_may_quote_a_doubtful_product_as_it_was_typed(version, cause):
    data, typed = stored("1/branch") | {"format": version}, "c^2 (D1^2 u)(1) + sin(u)"
    data["statement"] = data["statement"].replace(data["problem"]["equation"], typed)
    data["problem"]["equation"] = typed
    if cause:
        with pytest.raises(NotProved, match=cause):
            storage.loads(json.dumps(data))
    else:
        assert typed not in storage.loads(json.dumps(data)).statement


def test_the_statement_names_each_symmetry_and_the_rivals():
    problem = bw.Problem.of(equation="Laplacian u - u + u^3", q=[1, 1], symmetry="odd none")
    words = statement.statement(replace(opened("2/wave").theorem, problem=problem, stability=None))
    assert (
        "that is odd in x1 and is square-integrable" in words and "with this symmetry on that slice" in words
    )


@pytest.mark.parametrize(("present", "allowed"), [(10, 9), (1 << 50, limits.MAX_MEMORY)])
def test_a_proof_may_use_most_of_the_machine_up_to_the_limit(monkeypatch, present, allowed):
    monkeypatch.setattr(limits.machine, "memory", lambda: present)
    assert limits.machine_memory() == allowed


def test_a_value_must_lie_in_the_range_or_be_that_of_the_wave():
    wave = opened("1/wave")
    assert wave.cell_at("1.3") == wave.problem
    for certificate, at in [(wave, "1.2"), (opened("1/branch"), "0.87")]:
        with pytest.raises(InputError, match="the certificate is for"):
            certificate.cell_at(at)
