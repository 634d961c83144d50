"""Waves that are odd or have no symmetry, from the command line to the audit."""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from samples import run, written
from scipy.optimize import brentq

import bridgewaves as bw
from bridgewaves.archive.kinds import wrong_kind
from bridgewaves.certificate.storage import dumps
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.report.properties import asymmetries

ARCHIVE = Path(__file__).parents[2] / "certificates"
TRAIN, ODD = ARCHIVE / "line-uneven-unstable-c1.3.json", ARCHIVE / "line-odd-cubic-beam.json"
KDV, CUBIC = ["--equation", "u'' - u + u^2"], ["--equation", "Laplacian u - u + u^3"]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def proved(name, *words):
    result = run("prove", *words, f"-o {name}.json")
    assert result.status == 0, result.err
    return bw.load(f"{name}.json")


def relations(*files):
    result = run("audit --json", *files)
    assert result.status == 0, result.out
    return [x["relation"] for x in json.loads(result.out)["relations"]]


def soliton(x):
    return 1.5 / np.cosh(x / 2) ** 2


@pytest.mark.parametrize(("centre", "fixed"), [(20, ""), (-3.3, "--window 18 --gal 22")])
def test_a_soliton_away_from_the_origin(centre, fixed):
    wave = proved("wave", KDV, "--L inf --symmetry none", ["--guess", f"1.4*sech((x-({centre}))/2)^2"], fixed)
    u, length = Series.stored(wave), float(wave.window()[0])
    x, weights = np.polynomial.legendre.leggauss(600)
    slope = u.along(length * x + 1e-20j).imag
    s = brentq(
        lambda s: weights @ (1e20 * slope * soliton(length * x - s)), centre - 1, centre + 1, xtol=1e-14
    )
    points = np.round(centre + np.linspace(-40, 40, 33), 3)
    low, high = wave.evaluate(points)
    assert (low <= soliton(points - s)).all() and (soliton(points - s) <= high).all()
    assert wave.properties.maximum[0] < 1.5 < wave.properties.maximum[1] and not wave.properties.asymmetric
    assert (wave.radius > 1e-5) == bool(fixed) and "on that slice" in wave.statement and bw.audit(wave)


def test_an_even_wave_is_recognized():
    proved("even", KDV, "--L inf --family one-peak")
    assert proved("free", "--from even.json --symmetry none").problem.free == (0,)
    proved("moved", KDV, "--L inf --symmetry none --guess 1.5*sech(x/2-1)^2")
    assert relations("even.json free.json moved.json") == ["same", "translated", "translated"]


def test_an_even_and_an_odd_wave_on_a_circle_differ_only_by_their_extremes():
    equation = ["--equation", "u'' - u + u^3"]
    proved("even", equation, "--L 4 --method spectral --guess 1.5*cos(pi*x/4)")
    proved("odd", equation, "--L 4 --symmetry odd --guess 1.5*sin(pi*x/4)")
    proved("twice", equation, "--L 4 --symmetry odd --guess 2*sin(pi*x/2)")
    assert relations("even.json odd.json twice.json") == ["undecided", "different", "different"]


def test_a_quick_audit_names_what_it_does_not_check():
    trusted = json.loads(run("audit --quick --json", TRAIN).out)["taken_on_trust"]
    assert all(x in trusted for x in ("slice", "no symmetry", "rate of growth", "rotations", "ground state"))


def test_only_on_a_line_is_a_wave_without_a_mirror_symmetric_about_no_point():
    train = bw.load(TRAIN)
    theorems = (replace(train.theorem, problem=bw.Problem.of(c=1, L=L, symmetry="none")) for L in ("inf", 30))
    (line,), (circle,) = (asymmetries(theorem, train.properties) for theorem in theorems)
    assert "not symmetric about any point" in line and "no mirror" in circle and "any point" not in circle


@pytest.mark.slow
def test_trains_are_compared_up_to_translations_and_mirrors():
    train = proved("train", "--c 1.3 --L 30 --symmetry none --peaks -7 0 10.2 --stability")
    assert (train.stability.morse_index, train.stability.verdict) == (4, "unstable")
    assert proved("edge", "--c 1.3 --L 30 --symmetry none --peaks -30 -19.8 23").properties.peaks.count == 3
    proved("mirror", "--c 1.3 --L 30 --symmetry none --peaks -10.2 0 7")
    assert not proved("pair", "--c 1.3 --L 30 --symmetry none --peaks 0 10.2").properties.asymmetric
    assert relations("train.json edge.json") == ["translated"]
    assert relations("train.json mirror.json pair.json") == ["mirrored", "different", "different"]


@pytest.mark.slow
def test_two_free_axes_and_a_mixed_class():
    guess = "--guess 2*sech(sqrt((x-1)^2+(y+0.5)^2))"
    spot = proved("spot", CUBIC, "--L 9 9 --symmetry none none --radius 1e-4 --flow gradient", guess)
    proved("even", CUBIC, "--L 9 9 --guess 2*sech(r)")
    assert spot.stability.morse_index == 1 and relations("spot.json even.json") == ["translated"]
    dipole = proved(
        "dipole", CUBIC, "--L inf 3 --symmetry none odd --radius 1e-4 --guess 2*sech(x)*sin(pi*y/3)"
    )
    (low, high), (bottom, top) = dipole.evaluate([0.5, 1]), dipole.evaluate([0.5, -1])
    assert low > 1 and low <= -bottom and -top <= high
    assert "It is odd in x_2" in " ".join(run("show dipole.json").out.split())
    assert bw.plot(dipole, view="section").axes[0].get_title().startswith("Section at x₂ = 1.")


@pytest.mark.slow
def test_a_rotation_is_a_kernel_that_is_refused():
    equation = ["--equation", "Laplacian^2 u + 1.2 Laplacian u + u - u^2"]
    guess = "--guess 2*exp(-((x-3.6)^2+y^2)/4)+2*exp(-((x+3.6)^2+y^2)/4)"
    result = run("prove", equation, "--L inf inf --symmetry none none", guess, "-o pair.json")
    assert result.status == 1 and "a kernel that the method does not know: every rotation" in result.err
    assert proved("pair", equation, "--L inf inf --symmetry none even --radius 1e-4", guess).problem.free == (
        0,
    )


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        (["--c 1.3 --L inf --symmetry odd --guess sin(x)*sech(x)"], 2, "an equation that is odd in u"),
        (["--c 1.3 --L inf --symmetry non --family one-peak"], 2, "even, odd or none, not 'non'"),
        (["--c 1.3 --L inf inf --symmetry none --family one-peak"], 2, "one word for each axis"),
        (["--c-range 1.2 1.3 --L inf --symmetry none --peaks 0"], 2, "only for even waves"),
        (["--c 1.3 --L 30 --symmetry none --method aliasing --peaks 0"], 2, "needs the method spectral"),
        (["--c 1.3 --L inf --peaks -7 0"], 2, "unless x1 has the symmetry none"),
        (["--c 1.3 --L 30 --symmetry none --peaks -31"], 2, "from -L1 to L1"),
        ([CUBIC, "--L inf --symmetry odd --family one-peak"], 2, "a family is not odd"),
        ([CUBIC, "--L 4 --symmetry odd --mode 0=1"], 2, "its index is at least 1"),
        ([CUBIC, "--L 4 --symmetry odd --from four.npy"], 2, "the first must be 0"),
        ([CUBIC, "--L 4 --symmetry none --from four.npy"], 2, "their number is odd, not 4"),
        (["--symmetry even --from", ODD], 2, "no part with the symmetry even"),
        ([CUBIC, "--L inf 1 --symmetry none none --guess sech(x)"], 1, "call an axis even"),
    ],
)
def test_refusals(words, status, cause):
    np.save("four.npy", np.ones(4))
    result = run("prove", *words, "-o wave.json")
    assert result.status == status and cause in result.err and not Path("wave.json").exists()


@pytest.mark.parametrize("path", [TRAIN, ODD], ids=["none", "odd"])
def test_exported_coefficients_are_read_back_as_they_are(path):
    wave = bw.load(path)
    advice = run("export", path, "-o a.npz").out.partition("Read them back with ")[2]
    again = proved(
        "again", ["--equation", wave.problem.equation], "--c 1.3 --L inf --from a.npz --as-is", advice
    )
    assert again.problem == wave.problem and np.array_equal(again.coefficients(), wave.coefficients())


def test_the_theorem_names_the_slice_and_the_asymmetry():
    train, odd = (" ".join(run("show", path).out.split()) for path in (TRAIN, ODD))
    assert (
        "on the slice where u D1 u_bar has the integral 0" in train
        and "not symmetric about any point" in train
    )
    assert "It is odd in x_1" in odd and "slice" not in odd and "cosine" not in train + odd


@pytest.mark.parametrize(
    ("peaks", "passes"),
    [([-7, 0, 10.2], True), ([-10.2, 0, 7], False), ([0, 10.2], False), ([3, 10, 20.2], False)],
)
def test_the_troughs_of_an_entry_are_confirmed(peaks, passes):
    entry = Entry.of({"c": 1.3, "L": "inf", "symmetry": "none", "peaks": peaks})
    assert (wrong_kind(Request.outline(entry), bw.load(TRAIN)) is None) == passes


WITNESS = [{"axis": 1, "through": ["0"]}]


@pytest.mark.parametrize(
    ("path", "key", "changes", "cause"),
    [
        (TRAIN, None, {"format": 2}, "would need format 3"),
        (TRAIN, "problem", {"symmetry": ["even"]}, "left out if every axis is even"),
        (TRAIN, "problem", {"symmetry": ["odd"]}, "odd in u"),
        (TRAIN, "problem", {"symmetry": ["none", "none"]}, "one word for each axis"),
        (TRAIN, "properties", {"asymmetric": [{"axis": 2, "through": ["0"]}]}, "an axis without symmetry"),
        (ODD, "problem", {"symmetry": None}, "does not follow"),
        (ODD, "problem", {"symmetry": ["none"]}, "fill the box gal"),
        (ODD, "properties", {"asymmetric": WITNESS}, "an axis without symmetry"),
        (ARCHIVE / "1d-one-peak-c1.3.json", "problem", {"symmetry": ["none"]}, "l1 method is even"),
    ],
)
def test_a_changed_file_is_rejected(path, key, changes, cause):
    data = json.loads(path.read_text())
    (data[key] if key else data).update(changes)
    with pytest.raises(bw.InputError, match=cause):
        bw.load(written(Path("changed.json"), data))


def test_a_false_asymmetry_is_rejected():
    wave = bw.prove(bw.Problem.of(equation=KDV[1], L=8, symmetry="none"), guess="1.5*sech(x/2-1)^2")
    data = json.loads(dumps(wave))
    data["properties"]["asymmetric"] = WITNESS
    assert wave.radius < Fraction(1, 10**6)
    assert "may have a mirror in x1" in bw.audit(written(Path("false.json"), data)).cause
