"""Arrays as programs print them, and Octave's text format."""

import json

import numpy as np
import pytest
from arrays import read_array

from bridgewaves.runtime.errors import InputError

A = [[0.5, -0.25, 1e-5], [1.5, 0.0, -2.0]]
V = [0.5, -0.25, 1e-5, 1.5, 0.0, -2.0]
CUBE = np.stack([A, np.negative(A)], -1).tolist()
LINES = "".join(f"{x}\n" for x in V)
ROWS = " 0.5 -0.25 1e-05\n 1.5 0 -2\n"
NEGATED = " -0.5 0.25 -1e-05\n -1.5 0 2\n"
OCTAVE = f"# name: a\n# type: matrix\n# rows: 2\n# columns: 3\n{ROWS}\n\n"
BLOCKS = (
    "a =\n\n   1.0e-03 *\n\n  Columns 1 through 2\n\n 500 -250\n 1500 0\n\n  Column 3\n\n 0.0100\n -2000\n"
)


@pytest.fixture
def read(tmp_path):
    def run(text, variable=None):
        (tmp_path / "a.txt").write_text(text, encoding="utf-8")
        return read_array(tmp_path / "a.txt", variable).squeeze().tolist()

    return run


@pytest.mark.parametrize("shape", [(40,), (3, 20), (2, 3, 9)])
@pytest.mark.parametrize("dtype", [float, np.float32, complex])
@pytest.mark.parametrize(
    "show", [str, repr, lambda a: str(a.tolist()), lambda a: str(list(a)), lambda a: f"a = {a}"]
)
def test_python(read, shape, dtype, show):
    a = np.random.default_rng(0).integers(-99, 99, shape) / 8
    assert read(show(a.astype(dtype))) == a.tolist()


@pytest.mark.parametrize(
    ("text", "array"),
    [
        (json.dumps(A, indent=1), A),
        (json.dumps({"c": 1.3, "a": A}), A),
        (f"Coefficients: {V}", V),
        (str(tuple(V)), V),
        ("".join(f"{x!r}\n" for x in np.array(V)), V),
        ("".join(f"{row}\n" for row in A), A),
        ("".join(f"{k}   {x}\n" for k, x in enumerate(V)) + "dtype: float64\n", V),
        ('Wave coefficients\n""\n' + LINES, V),
        ("Computing...\nq = [0.05, 0.1] and more words\n" + ROWS, A),
        (f"```text\n{ROWS}```\n", A),
        # Mathematica
        ("{{0.5, -0.25, 1.*^-5}, {1.5, 0., -2.}}", A),
        (
            "(* Created with the Wolfram Language *)\n{{1/2, -0.2\\\n5`, 1.`20.*^-5},\n {1.5 + 0.*I, 0, -2}}\n",
            A,
        ),
        ("Out[3]= {0.5, -0.25, 0.00001}\n{1.5, 0., -2.}", A),
        # Julia
        ("[0.5 -0.25 1.0e-5; 1.5 0.0 -2.0]", A),
        ("Float32[0.5 -0.25 1.0f-5; 1.5 0.0 -2.0]", A),
        ("[0.5; -0.25; 1.0e-5; 1.5; 0.0; -2.0;;]", V),
        ("[0.5 -0.25 1.0e-5; 1.5 0.0 -2.0;;; -0.5 0.25 -1.0e-5; -1.5 0.0 2.0]", CUBE),
        ("julia> a\n6-element Vector{Float64}:\n" + LINES, V),
        ("2×3 Matrix{Float64}:\n" + ROWS, A),
        (f"2×3×2 Array{{Float64, 3}}:\n[:, :, 1] =\n{ROWS}\n[:, :, 2] =\n{NEGATED}", CUBE),
        # MATLAB and Octave
        ("c = 1.3;\na = [0.5 -0.25 ...\n 1e-5 % first\n 1.5 0 -2];\n", A),
        ("a =\n\n" + ROWS, A),
        (BLOCKS, A),
        ("z =\n Column 1:\n 0.5 + 0i\n Column 2:\n 0.25 +      0i\n", [0.5, 0.25]),
        (f"a(:,:,1) =\n\n{ROWS}\na(:,:,2) =\n\n{NEGATED}", CUBE),
        # Fortran
        ("           6\n" + LINES, V),
        ("           6\n 0.5 -0.25 1.0E-005 1.5\n 0.0 -2.0\n", V),
        ("2 3\n" + ROWS, A),
        ("  (0.50000,0.0000)  (-0.25,0.0) (1.0E-005,0.0)\n (1.5,0.0) (0.0,0.0) (-2.0,-0.0)\n", A),
        ("3\n0.5\n0.25\n", [3, 0.5, 0.25]),
    ],
)
def test_printed(read, text, array):
    assert read(text) == array


@pytest.mark.parametrize(
    "text",
    [
        *(show(np.ones(shape) / 2) for show in (str, repr) for shape in (2000, (50, 50), (2000, 1))),
        "{0.5, 0.25, <<80>>, 0.1}",
        "[0.5, 0.25  …  0.1]",
        "82-element Vector{Float64}:\n 0.5\n ⋮\n 0.1\n",
        "     0\n0  0.5\n..  ...\n81  0.1\n\n[82 rows x 1 columns]\n",
        "0.5\n0.25\n...\n",
    ],
)
def test_a_shortened_display_is_named(read, text):
    with pytest.raises(InputError, match="shortened display.*numpy.save"):
        read(text)


@pytest.mark.parametrize("text", [str(A), repr(np.array(V))[:-1], "{0.5, 0.25,\n 0.125}", OCTAVE[:-2]])
def test_no_cut_is_read(read, text):
    for length in range(len(text)):
        with pytest.raises(InputError):
            read(text[:length])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OCTAVE.replace("rows: 2", "rows: 82"), "declares 82 rows for a, but there are 2"),
        (OCTAVE + "# name: b\n# type: scalar\n", "declares 1 rows for b"),
        ("82\n" + LINES, "may be a count, 82, and 6 rows"),
        ("2\n0.5\n0.25\n", "may be a count"),
        ("3 2\n" + LINES, "may be a count, 3 x 2"),
        ("7-element Vector{Float64}:\n" + LINES, "declares the size 7 but has 6"),
        (BLOCKS.removesuffix(" -2000\n"), "from column 3"),
        (f"a(:,:,2) =\n{ROWS}", "pages"),
        (f"a =\n 1.0e-03 *\n{ROWS}b =\n{ROWS}", "not the display of one array"),
        ("[[0.5, 0.25], [0.1]]", "differ in length"),
        ("[0.5,, 0.25]", "not a finite number"),
        ("[0.5, nan]", "not a finite number"),
        ("0.5\n[0.5, 0.25]", "outside and inside"),
        ("[0.5, 0.25] * 2 + [0.1]", "outside the brackets"),
        ("q = [0.05, 0.1]\na = [0.5, 0.25]", "several arrays"),
        ("a = [0.05, 0.1]\na = [0.5, 0.25]", "several arrays"),
        ('a\n""\n0.25\n', "the cell is empty"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_an_octave_workspace(read):
    text = (
        f"# Created by Octave 7.3.0\n{OCTAVE}"
        "# name: note\n# type: string\n# elements: 1\n# length: 3\n1 2\n\n\n"
        f"# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n{OCTAVE.replace('0.5', '7')}"
        "# name: cube\n# type: global matrix\n# ndims: 3\n 2 3 2\n"
        + "".join(f" {x}\n" for x in np.ravel(CUBE, "F"))
        + "# name: thin\n# type: sparse complex matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n2 1 (0.5,0)\n"
    )
    assert [read(text, name) for name in ("a", "cube", "thin")] == [A, CUBE, [[0, 0], [0.5, 0]]]
    with pytest.raises(
        InputError, match=r"a \(2 x 3\), note \(text\), s \(scalar struct\), cube \(2 x 3 x 2\)"
    ):
        read(text)
