"""An array, its axes and its window come from one reading, whatever the format."""

import gzip
import io
import os
import struct
import threading
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io
from arrays import read_array
from samples import run, written

import bridgewaves as bw
from bridgewaves.inputs.arrays import cells, columns, delimited
from bridgewaves.inputs.arrays.formats import write_array
from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.inputs.arrays.matlab import write_matlab
from bridgewaves.inputs.arrays.start import Coefficients, names_a_file, read_start
from bridgewaves.inputs.entries.reading import read_entries
from bridgewaves.search.evenness import warn_if_uneven

FILES = Path(__file__).with_name("files")
DEPTH = -3.350126  # u(0) of the one-peak wave at c = 1.3, which each of these files holds
CIRCLE, LINE, PLANE = (bw.Problem.of(c=1.3, L=L) for L in (30, "inf", [30, 20]))
X, Y = np.linspace(-3, 3, 7), np.linspace(0, 2, 5)
U = np.add.outer(X**2, 10 * Y)


def _hdf5(path, arrays):
    with h5py.File(path, "w") as root:
        for name, array in arrays.items():
            root[name] = array


def _octave(path, arrays):
    with path.open("w") as file:
        for name, array in arrays.items():
            a = np.atleast_2d(array)
            file.write(f"# name: {name}\n# type: matrix\n# rows: {len(a)}\n# columns: {a.shape[1]}\n")
            np.savetxt(file, a)


SAVERS = {
    "u.npz": lambda path, arrays: np.savez(path, **arrays),
    "u.mat": lambda path, arrays: scipy.io.savemat(path, arrays, do_compression=True),
    "v4.mat": lambda path, arrays: scipy.io.savemat(path, arrays, format="4"),
    "v73.mat": lambda path, arrays: write_matlab(path, {k: np.array(a) for k, a in arrays.items()}, True),
    "u.h5": _hdf5,
    "group.h5": lambda path, arrays: _hdf5(path, {f"run/{name}": a for name, a in arrays.items()}),
    "octave.txt": _octave,
    "u.py": lambda path, arrays: written(
        path, "".join(f"{name} = {np.array(a).tolist()}\n" for name, a in arrays.items())
    ),
}


def saved(folder, name, **arrays):
    SAVERS[name](folder / name, arrays)
    return folder / name


def is_the_grid(grid):
    return all(map(np.array_equal, (grid.values, *grid.axes), (U, X, Y)))


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ("--q 0.1 --variable u --guess", "half-x-u.mat"),
        ("--q 0.1 --from", "half-x-u.mat"),
        ("--L inf --window 120 --from", "windowed.csv.gz"),
        ("--q 0.1 --from", "windowed.csv.gz"),
        ("--q 0.1 --guess", "grid.h5"),
        ("--q 0.1 --from", "grid.h5"),
        ("--q 0.1 --guess", "grid.csv.gz"),
        ("--q 0.1 --from", "grid.csv.gz"),
        ("--q 0.1 --guess", "descending.mat"),
    ],
)
def test_the_wave_in_the_file_is_the_one_proved(tmp_path, options, name):
    result = run("prove --c 1.3", options, FILES / name, "-o", tmp_path / "wave.json")
    assert result.status == 0 and "warning" not in result.err
    a = bw.load(tmp_path / "wave.json").coefficients()
    assert 2 * a.sum() - a[0] == pytest.approx(DEPTH, abs=1e-4)


def test_entries_in_utf_16():
    assert read_entries(FILES / "utf16.yaml")["a"].problem == LINE


@pytest.mark.parametrize("name", SAVERS)
@pytest.mark.parametrize(
    "arrays",
    [
        {"u": U, "x1": X, "x2": Y},
        {"x": X[::-1], "y": Y, "u": U[::-1], "c": 1.3},
        {"U": U.T, "x": X, "y": Y},
        dict(zip("XY", np.meshgrid(X, Y)), u=U.T),
    ],
    ids=["numbered", "descending", "meshgrid", "matrices"],
)
def test_axes_in_every_format(tmp_path, caplog, name, arrays):
    path = saved(tmp_path, name, **arrays)
    assert all(is_the_grid(read_start(path, None, PLANE, values=values)) for values in (False, True))
    assert not caplog.text


@pytest.mark.parametrize("name", SAVERS)
def test_a_window_in_every_format(tmp_path, name):
    found = read_start(saved(tmp_path, name, a=Y, L1=76.0), None, LINE, values=False)
    assert list(map(float, found.window)) == [76] and np.array_equal(found.array.ravel(), Y)


@pytest.mark.parametrize("name", ["a.csv", "a.out", "a", "a.csv.gz"])
@pytest.mark.parametrize("text", ["# window: 76\n.5\n.25\n", "% Window = 76\n[.5, .25]\n"])
def test_a_window_in_any_text(tmp_path, name, text):
    path = written(tmp_path / name, gzip.compress(text.encode()) if name.endswith("gz") else text)
    assert list(map(float, read_start(path, None, LINE, values=False).window)) == [76]
    assert read_start(path, None, LINE, values=True).axes[0].tolist() == [-76, 76]


def test_a_window_that_makes_no_sense_stops_only_a_problem_that_needs_one(tmp_path, caplog):
    path = written(tmp_path / "a.csv", "# window: Hann\n.5\n.25\n")
    assert read_start(path, None, CIRCLE, values=False).window is None and "is ignored" in caplog.text
    with pytest.raises(bw.InputError, match="the window in"):
        read_start(path, None, LINE, values=False)


def test_a_pipe_gives_array_and_window(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=["# window: 76\n.5\n.25\n"], daemon=True).start()
    found = read_start(pipe, None, LINE, values=False)
    assert found.window and found.array.size == 2


@pytest.mark.parametrize(
    ("arrays", "variable"), [({"x": X}, None), ({"a": X, "u": X, "x": X}, "a"), ({"u": X, "x": Y}, "u")]
)
def test_coefficients_stay_coefficients_beside_an_x(tmp_path, arrays, variable):
    found = read_start(saved(tmp_path, "u.npz", **arrays), variable, CIRCLE, values=False)
    assert isinstance(found, Coefficients)


@pytest.mark.parametrize(
    ("arrays", "variable", "values", "warning"),
    [
        ({"u": X**2, "xi": X}, "u", True, "xi in"),
        ({"u": X**2, "x": Y}, "u", True, "not taken for an axis"),
        ({"phi": X**2, "x": X}, "phi", False, "taken for cosine coefficients"),
        ({"u": U[:5], "x": Y, "y": Y}, None, True, "After meshgrid"),
    ],
)
def test_a_doubtful_reading_is_said(tmp_path, caplog, arrays, variable, values, warning):
    problem = PLANE if "y" in arrays else CIRCLE
    read_start(saved(tmp_path, "u.npz", **arrays), variable, problem, values=values)
    assert warning in caplog.text


def test_a_square_matrix_of_unknown_order_is_refused(tmp_path):
    with pytest.raises(bw.InputError, match="rows cannot be told from columns"):
        read_start(saved(tmp_path, "u.h5", u=U[:5], x1=Y, x2=Y), None, PLANE, values=True)


def test_files_are_told_from_formulas(tmp_path):
    files = [
        "u.h5",
        "u.csv.gz",
        "run-1.3.gz",
        "a1.out",
        "fort.10",
        "a (1).csv",
        "w.json",
        "1.h5",
        "./profile",
    ]
    formulas = [
        "1.5",
        "2.e",
        "2.x",
        "1.e5",
        "x1+1.5",
        "sech(x/2.5)",
        "x/2",
        "envelope",
        "3.pi",
        "2.x1",
        "2.mu",
    ]
    (tmp_path / "profile").touch()
    (tmp_path / "envelope").touch()
    assert [x for x in files + formulas if names_a_file(x, tmp_path)] == files


@pytest.mark.parametrize(
    ("guess", "axes"),
    [
        (lambda x, y: np.exp(-x * x - (y - 1) ** 2), ["x2"]),
        (lambda x, y: x * y, ["x1", "x2"]),
        (lambda x, y: np.sin(x) / x + 0.01 * y, []),
        (lambda x, y: np.sqrt(x) + y * y, []),
        (Grid.of(U), ["x2"]),
        (Grid.of(U, [X, Y]), []),
        (Grid.of(np.outer(np.cos(X + 0.3), Y), [X + 0.3, Y]), []),
    ],
)
def test_a_guess_that_is_far_from_even(caplog, guess, axes):
    warn_if_uneven(guess, bw.Problem.of(c=1.3, L=[5, 5]))
    assert [x for x in ("x1", "x2") if f"far from even in {x}" in caplog.text] == axes


def test_prove_says_that_it_makes_a_guess_even(tmp_path):
    np.save(tmp_path / "u.npy", 1 / np.cosh(np.linspace(-9, 11, 50)))
    for guess in ("sech(x-1)", str(tmp_path / "u.npy")):
        words = ["--equation", "u'' - u + u^3", "--guess", guess, "-o", str(tmp_path / "wave.json")]
        assert run("prove --L 10", words).err.count("far from even") == 1


@pytest.mark.parametrize("version", ["4", "5"])
def test_a_large_matlab_file_is_refused_from_its_header(tmp_path, monkeypatch, version):
    scipy.io.savemat(small := io.BytesIO(), {"a": np.zeros((3, 3))}, format=version)
    data = small.getvalue().replace(struct.pack("=2i", 3, 3), struct.pack("=2i", 11000, 11000))
    read = []

    class Counting(io.BytesIO):
        def read(self, size=-1):
            read.append(chunk := super().read(size))
            return chunk

    if version == "5":
        data = data[:132] + struct.pack("=I", len(data) - 136 + 2**20) + data[136:]
    written(tmp_path / "a.mat", data)
    monkeypatch.setattr(type(tmp_path), "open", lambda *_: Counting(data + bytes(2**20)))
    with pytest.raises(bw.InputError, match="declares 11000 x 11000 entries"):
        read_start(tmp_path / "a.mat", None, PLANE, values=False)
    assert sum(map(len, read)) < 20_000


@pytest.fixture
def careful(monkeypatch):
    """The cells that are read one by one."""
    seen = []
    for module in (columns, delimited):
        monkeypatch.setattr(module, "parse_number", lambda x: seen.append(x) or cells.parse_number(x))
    return seen


@pytest.mark.parametrize(
    "spell",
    [
        lambda text: text,
        lambda text: text.replace(",", " ").partition("\n")[2],
        lambda text: "A wave\n" + text.replace(",", ";").replace(".", ",").replace("\n", ";\r\n"),
        lambda text: text.replace(",", "\t").replace("e", "D"),
    ],
)
def test_the_bulk_of_a_long_grid_is_left_to_numpy(tmp_path, careful, spell):
    x = np.linspace(-3, 3, 60)
    u = np.random.default_rng(0).normal(size=(60, 60)) ** 9
    write_array(path := tmp_path / "u.csv", u, name="u", axes=[x, x])
    grid = read_start(written(path, spell(path.read_text())), None, PLANE, values=True)
    assert np.array_equal(grid.values, u) and len(careful) < u.size / 2


@pytest.mark.parametrize(
    ("head", "row", "end"),
    [
        ("", "{x},{x}", ""),
        ("n,a\n", "{n},{x}", ""),
        ("n,a\n", "{n},{x}", "7,0.5"),
        ("", "{n},{x}", ""),
        ("", "0,{x},{x}", "1,0.5,0.5"),
        ("100\n", "{x}", ""),
        ("101\n", "{x}", ""),
        ("# shape: 10 10 2\n", "{x} {x}", ""),
        ("# shape: 10 10 2\n", "{x} {x}", "0.5 0.5"),
        ("", "{x};{x}", "0,5;0,5"),
        ("", "{x},{x}", "0.5,nan"),
        ("", "{x},{x}", "0.5"),
        ("", "{x}", "..."),
        ("", "{x}", "# window: 76"),
    ],
)
@pytest.mark.slow
def test_a_long_table_is_read_as_a_short_one_is(tmp_path, head, row, end):
    rows = "".join(row.format(n=n, x=0.9**n / 3) + "\n" for n in range(100))
    path = written(tmp_path / "a.txt", head + rows + end)

    def outcome():
        try:
            return read_array(path).tolist(), read_start(path, None, LINE, values=False).window
        except bw.InputError as error:
            return str(error)

    short = outcome()
    written(path, head + rows + end + "\n" * 100_000)  # long enough for the quick way
    assert outcome() == short
