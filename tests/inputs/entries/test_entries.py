import json
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from samples import written

from bridgewaves import InputError
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.reading import read_entries
from bridgewaves.problem.exact import Frequency

WAVE = {"c": "1.3", "q": "[0.05, 0.1]", "family": "one-peak"}


def text(**changes):
    """A file of one entry. The values are YAML, and None leaves a key out."""
    lines = [f"    {key}: {value}\n" for key, value in (WAVE | changes).items() if value is not None]
    return "entries:\n  w:\n" + "".join(lines)


@pytest.fixture
def read(tmp_path):
    return lambda content: read_entries(written(tmp_path / "waves.yaml", content))


@pytest.mark.parametrize("c", ["1.3", "'1.3'", "13/10", "1.30", "13e-1", "+1.3", "1.3  # about 1,3"])
def test_a_speed_is_exact(read, c):
    assert read(text(c=c))["w"].problem.speeds == (Fraction(13, 10),)


@pytest.mark.parametrize(
    "domain",
    [{"q": "[pi/50]"}, {"q": "π/50"}, {"q": "[0.02*pi]"}, {"q": "\n    - Pi / 50"}, {"q": None, "L": "50"}],
)
def test_multiples_of_pi(read, domain):
    assert read(text(**domain))["w"].problem.q == (Frequency(Fraction(1, 50), True),)


@pytest.mark.parametrize("length", ["inf", ".inf", "+.INF", "Infinity", "∞"])
def test_an_unbounded_axis(read, length):
    entry = read(text(q=None, L=f"[{length}, 30]"))["w"]
    assert entry.problem == read(text(q="[0, pi/30]"))["w"].problem
    assert (entry.problem.unbounded, entry.is_spectral, entry.window) == ((0,), True, None)


@pytest.mark.parametrize("change", [{"method": "spectral"}, {"stability": "true"}])
def test_a_torus_is_spectral_on_request(read, change):
    assert read(text(**change))["w"].is_spectral and not read(text())["w"].is_spectral


def test_a_window_gives_a_periodic_problem(read):
    entry = read(text(q="[0, 0.1]", truncation="{window: [80, 10*pi]}", stability="yes"))["w"]
    assert entry.problem.on(entry.window) == read(text(q="[pi/80, 0.1]"))["w"].problem


def test_other_values(read):
    entry = read(text(radius="1e-7", q="[0.05,0.1]", truncation="{gal: [60,20], nu_bar: [1.1,1.1]}"))["w"]
    assert entry.radius == Fraction(1, 10**7)
    assert entry.truncation.given == {"gal": (60, 20), "nu_bar": (Fraction(11, 10),) * 2}


@pytest.mark.parametrize(
    ("size", "count"), [("4", 4 << 30), ("4G", 4 << 30), ("1.5 GiB", 3 << 29), ("500MB", 500_000_000)]
)
def test_memory_keeps_its_size_when_a_flag_changes_the_entry(read, size, count):
    entry = read(text(max_memory=size))["w"]
    assert entry.max_memory == entry.changed({"c": "1.2"}, {}).max_memory == count


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_as_windows_saves_it(read, encoding):
    clean = text(q="[π/50, π/40]")
    assert read(clean.replace("\n", " \r\n").replace(": ", ":\u00a0").encode(encoding)) == read(clean)


@pytest.mark.parametrize(
    "change",
    [
        {"c": "1,3"},
        {"c": "'1,3'"},
        {"c": "[1,2, 1,3]"},
        {"c": "{from: 0,9, to: 1,3}"},
        {"q": "[0,05, 0,1]"},
        {"q": "[0,05; 0,1]"},
        {"q": "[pi/37,5, pi/40]"},
        {"q": "[[0.1, 0.1], [1,5, 0.1]]"},
        {"q": None, "L": "[40,5, 30]"},
        {"q": None, "L": "[40,5]"},
        {"q": None, "L": "\n      - 40,5\n      - 30"},
        {"family": None, "peaks": "[0, 10,5]"},
        {"family": None, "modes": "[{n: [1,1], amplitude: 2,5}]"},
        {"nu": "[1,1]"},
        {"set": "{mu: 0,28}"},
        {"set": "\n      mu: -0,28"},
        {"set": "{mu: [0,2, 0,3]}"},
        {"q": "0", "truncation": "{window: [80,5]}"},
        {"q": "[0, 0]", "truncation": "{window: [80,5]}"},
        {"radius": "1,5e-7"},
        {"max_memory": "1,5GB"},
    ],
)
def test_a_decimal_comma_is_never_misread(read, change):
    with pytest.raises(InputError, match="the comma in .* is ambiguous: write a decimal point"):
        read(text(**change))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"famly": "one-peak"}, r"famly: unknown key; did you mean family\?"),
        ({"l": "[40, 30]"}, r"did you mean L\?"),
        ({"max-memory": "4"}, r"did you mean max_memory\?"),
        ({"source": "a.npy"}, r"did you mean from\?"),
        ({"gal": "[60, 20]"}, r"did you mean truncation.gal\?"),
        ({"truncation": "{nubar: [1.1, 1.1]}"}, r"did you mean truncation.nu_bar\?"),
        ({"name": "other"}, "an entry's name is the key above it"),
        ({"family": "one_peak"}, "choose from one-peak"),
        ({"family": ""}, "'family' has no value"),
        ({"c": ".nan"}, "not a finite number"),
        ({"c": "NaN"}, "not a finite number"),
        ({"q": "[inf, 0.1]"}, "not a finite number"),
        ({"c": None}, "needs c"),
        ({"c": "-1.3"}, "c must be positive"),
        ({"c": "1.4143"}, r"c < sqrt\(2\)"),
        ({"c": "[1.3, 1.5]"}, r"at 'c1.5': .*c < sqrt\(2\)"),
        ({"c": "[1.3, 1.3]"}, "'w-c1.3' is repeated"),
        ({"c": "{from: 1.3, to: 1.2}"}, "the smaller first"),
        ({"c": "{from: 1.3, until: 1.4}"}, "write a range once"),
        ({"c": "{from: 1.3, to: 1.5}"}, r"c < sqrt\(2\)"),
        ({"q": None, "L": "[0, 30]"}, "L must be positive"),
        ({"q": None, "L": "[-.inf, 30]"}, "not a finite number"),
        ({"q": "[0, 0]", "method": "aliasing"}, "need the method spectral, not aliasing"),
        ({"stability": "true", "method": "series"}, "need the method spectral, not series"),
        ({"stability": "perhaps"}, "stability"),
        ({"window": "[80, 56]"}, r"did you mean truncation.window\?"),
        ({"truncation": "{window: [80, 56]}"}, "a window belongs to an unbounded axis"),
        ({"q": "[0, 0]", "truncation": "{window: [80]}"}, "the window needs 2 values"),
        ({"q": "[0, 0]", "truncation": "{window: [80, inf]}"}, "not a finite number"),
        ({"q": "[0, pi/30]", "truncation": "{window: [80, 31]}"}, "must be its half period 30"),
        ({"q": "0", "family": None, "peaks": "[90]", "truncation": "{window: 80}"}, "from 0 to L1"),
        ({"method": "spectral", "truncation": "{jac: [9, 9]}"}, "jac belongs to the methods"),
        ({"method": "spectral", "nu": "[1, 1]"}, "nu belongs to the methods"),
        ({"q": "[0.1, -0.1]"}, "q must be positive"),
        ({"q": "[1, 1, 1, 1]"}, "1, 2 or 3 dimensions"),
        ({"L": "[40, 30]"}, "either as q or as L"),
        ({"peaks": "[0]"}, "only one of family, peaks and modes"),
        ({"family": None, "peaks": "[100]"}, "from 0 to L1"),
        ({"family": None, "modes": "[{n: [1], amplitude: 1}]"}, "needs 2 values"),
        ({"family": None, "modes": "[{n: [1, 1], amplitude: 1e999}]"}, "at most 1e30"),
        ({"family": None, "modes": "[{n: [30000, 30000], amplitude: 1}]"}, "span more than"),
        ({"equation": "Laplacian u + c sin(u)", "family": "two-peak"}, "a guess, or the family one-peak"),
        ({"guess": "envelop"}, "'envelop' is unknown"),
        ({"guess": "2,5*sech(r)"}, "write a decimal point"),
        ({"guess": "[1, 2]"}, "needs one formula"),
        ({"guess": "[[1], [2]]"}, "a formula or a file"),
        ({"guess": "flip"}, "flip finds two-peak"),
        ({"guess": "grid"}, "needs a file"),
        ({"guess": "sech(r)", "from": "a.npy"}, "only one of guess, modes and from"),
        ({"guess": "u.csv", "from": "a.npy"}, "guess or from, not both"),
        ({"set": "mu=1"}, "write the parameters as"),
        ({"set": "{mu=1}"}, "has no value"),
        ({"set": "{mu: {from: 1}}"}, "write a range as mu"),
        ({"set": "{mu: 1}"}, "the equation has no mu"),
        ({"c": None, "from": "absent.json"}, "cannot read"),
        ({"radius": "0"}, "between 1e-16 and 1"),
        ({"nu": "[0.9, 1]"}, "1 <= nu"),
        ({"max_memory": "4 or 5"}, "like 4GiB"),
        ({"truncation": "{gal: [60, 20], fft: [60, 64]}"}, "gal < fft"),
        ({"truncation": "{cutoff: -1}"}, "must be positive"),
        ({"truncation": "{order: 20}"}, "belongs to the method series"),
        ({"truncation": "{gal: [20000, 20000]}"}, "GiB of memory"),
        ({"truncation": "{jac: [400, 400]}"}, "GiB of memory"),
        ({"truncation": "{row: [30000, 30000]}"}, "GiB of memory"),
        ({"c": str([1] * 50), "q": str([[1]] * 50)}, "at most 2000 problems"),
    ],
)
def test_a_wrong_entry_is_named_with_its_cause(read, change, cause):
    with pytest.raises(InputError, match=f"waves.yaml: entry 'w': .*{cause}"):
        read(text(**change))


def _bomb(key):
    lists = "".join(f"  a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 10}]\n" for n in range(12))
    return f"entries:\n  a0: &a0 [x]\n{lists}  {key}\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (text() + text().removeprefix("entries:\n"), "line 6: 'w' is repeated"),
        (text() + "    c: 1.2\n", "line 6: 'c' is repeated"),
        (text().replace("    ", "\t"), "indent with spaces"),
        (text().replace("entries", "entires"), "the single key `entries`, not entires"),
        (text() + "---\n" + text(), "not valid YAML"),
        (text(c='"\\UFFFFFFFF"'), "waves.yaml"),
        (text(c="*nothing"), "undefined alias"),
        (text(**{"<<": "3"}), "takes the alias of an entry"),
        ("", "the single key `entries`"),
        ("entries:\n  - c: 1.3\n", "write each entry's name"),
        ("entries:\n  [w]: {c: 1.3}\n", "put it in quotes"),
        ("entries: " + "[" * 600, "nested too deeply"),
        ("entries: &a {w: *a}", "with its aliases expanded"),
        (_bomb("w: {c: *a12}"), "with its aliases expanded"),
        (_bomb("*a12 : 1"), "with its aliases expanded"),
        ('entries: {"a\\nb": {c: 1.3, q: 0.1}}', "one line of printable text"),
    ],
    ids=lambda value: value[:30],
)
def test_a_wrong_file(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_nothing_is_evaluated(read, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="not a finite number"):
        read(text(c="!!python/object/apply:os.mkdir [trap]"))
    assert not Path("trap").exists()


def test_anchors_and_merges(read):
    more = "  two: &two {<<: *w, family: two-peak}\n  slow: {c: 1.2, <<: [*two, *w]}\n"
    entries = read(text().replace("w:", "w: &w") + more)
    assert [(x.c, x.family) for x in entries.values()] == [
        ("1.3", "one-peak"),
        ("1.3", "two-peak"),
        ("1.2", "two-peak"),
    ]


def test_a_survey_is_one_entry_for_each_combination(read):
    entries = read(text(c="[1.2, 1.3]", q=None, L="[[40, 30], [50, 30]]"))
    assert list(entries) == ["w-c1.2-L40,30", "w-c1.2-L50,30", "w-c1.3-L40,30", "w-c1.3-L50,30"]
    last = entries["w-c1.3-L50,30"]
    assert (last.survey, str(last.problem)) == ("w", "suspension-bridge, c = 1.3, q = (pi/50, pi/30)")


def test_parameters_have_values_surveys_and_ranges_as_c_has(read):
    entries = read(
        text(
            equation="a Laplacian u - b u + k u^3", c=None, set="{a: [1, 2], b: {from: 1, to: 1.5}, k: -1/3}"
        )
    )
    assert list(entries) == ["w-a1", "w-a2"]
    assert entries["w-a2"].problem.settings == {"a": "2", "b": ("1", "1.5"), "k": "-1/3"}
    changed = entries["w-a2"].changed({"set": {"b": ["3"]}}, {})
    assert changed.problem.settings == {"a": "2", "b": "3", "k": "-1/3"}


def test_a_guess_in_a_file_is_the_source_until_a_formula_replaces_it(read, tmp_path):
    entry = read(text(guess="data/u.CSV", family=None))["w"]
    assert (entry.source, entry.guess) == (tmp_path / "data/u.CSV", "grid")
    formula = entry.changed({"guess": "-sech(r)"}, {})
    assert (formula.source, formula.kind) == (None, "guess -sech(r)")
    assert formula.changed({"source": "a.npy"}, {}).kind == "given coefficients"


def test_a_range_is_one_branch(read):
    (entry,) = read(text(c="{from: 0.9, to: 1.35}")).values()
    assert (entry.problem.speeds, entry.survey) == ((Fraction("0.9"), Fraction("1.35")), None)


@pytest.mark.parametrize("name", ["1.10", "no", "null", "../up", "$(x); 'y'", "=1+1", "<b>", "波 1", "{a}"])
def test_an_odd_name_stays_text(read, name):
    spelt = name if name[0] in "1n" else json.dumps(name)
    assert read(text().replace("w:", f"{spelt}:"))[name].name == name


def test_from_is_relative_to_the_file(read, tmp_path):
    assert read(text(**{"from": "data/1,25.csv"}))["w"].source == tmp_path / "data/1,25.csv"


def test_a_flag_replaces_what_it_rivals():
    entry = Entry.of({"c_range": [1, 1.2], "q": 0.1, "modes": [{"n": 1, "amplitude": 1}]})
    changed = entry.changed({"c": "1.1", "L": ["30"], "source": "a.npy"}, {"fft": ["64"]})
    assert changed == Entry.of({"c": "1.1", "L": 30, "from": "a.npy", "truncation": {"fft": 64}})


_VALUES = ["", "0", "1", "-1", "1e999", "x", "~", "[]", "{}", "[1]", "[0, 0]", "[[1], x]", "[{}]", '"\\0"']
_KEYS = [*Entry.model_fields, "from"]
_BOXES = [f"{{{key}: {value}}}" for key in ("gal", "fft", "nu_bar", "cutoff") for value in _VALUES]


@settings(
    max_examples=200, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(
    st.dictionaries(st.sampled_from(_KEYS), st.sampled_from(_VALUES), min_size=1, max_size=2)
    | st.fixed_dictionaries({"truncation": st.sampled_from(_BOXES)})
)
def test_any_entry_is_read_or_refused_with_a_cause(read, change):
    try:
        assert all(entry.kind and entry.problem for entry in read(text(**change)).values())
    except InputError as error:
        assert "waves.yaml: " in str(error)


def test_a_wanted_entry_is_read_alone(tmp_path):
    path = written(tmp_path / "waves.yaml", text() + "  many: {c: [1.2, 1.3], q: [0.1], family: one-peak}\n")
    assert list(read_entries(path, "w")) == ["w"]
    assert list(read_entries(path, "many")) == ["many-c1.2", "many-c1.3"]
    assert list(read_entries(path, "many-c1.2")) == ["w", "many-c1.2", "many-c1.3"]


def test_a_wanted_name_that_a_survey_repeats_is_refused(tmp_path):
    content = text(c="[1.2, 1.3]") + "  w-c1.2: {c: 1.35, q: [0.1], family: one-peak}\n"
    with pytest.raises(InputError, match="'w-c1.2' is repeated"):
        read_entries(written(tmp_path / "waves.yaml", content), "w-c1.2")
