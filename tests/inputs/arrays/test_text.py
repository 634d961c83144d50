"""Tables as people and programs save them."""

import pytest
from arrays import read_array

from bridgewaves.runtime.errors import InputError

A = [[0.5, -0.25, 1e-5], [1.5, 0.0, -2.0]]
CLEAN = "0.5,-0.25,1e-05\n1.5,0.0,-2.0\n"
GERMAN = "0,5;-0,25;1E-05\n1,5;0;-2\n"


@pytest.fixture
def read(tmp_path):
    def run(text, encoding="utf-8"):
        (tmp_path / "a.csv").write_bytes(text.encode(encoding))
        return read_array(tmp_path / "a.csv").tolist()

    return run


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850"]
)
def test_encodings(read, encoding):
    assert read("Brücke, Lösung für c = 1.3\r\n" + CLEAN.replace("\n", "\r\n"), encoding) == A


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.strip(),
        *(CLEAN.replace(",", separator) for separator in ["\t", ";", "   ", ", ", ",\t", " \t", "|"]),
        *(GERMAN.replace(";", separator) for separator in ";\t "),
        *(CLEAN.replace("\n", end) for end in [",\n", "\n\n", "\n,,\n", ";\n", "\r", " # row\n"]),
        *(title + "\n" + CLEAN for title in ["2D wave", "a0,a1,a2", "0,1,2", "c,1.3", "% 1,2,3", "Wave,,"]),
        CLEAN.replace("-", "\u2212"),
        "sep=;\n" + GERMAN,
        "c = 1.3\n-----\n" + CLEAN.replace(",", " "),
        '"0,5","-0,25","1e-5"\n"1,5","0","-2"\n',
        ",0.5,-0.25,1e-05\n,1.5,0.0,-2.0\n",
        ",0,1,2\n0,0.5,-0.25,1e-05\n1,1.5,0.0,-2.0\n",
        "n1,a,b,c\n0.0,0.5,-0.25,1e-05\n1.0,1.5,0.0,-2.0\n",
        " 0 1 2\n0 0.5 -0.25 1e-05\n1 1.5 0.0 -2.0\n",
        "n1\\n2,0,1,2\n0,0.5,-0.25,1e-05\n1,1.5,0.0,-2.0\n",
        '"","V1","V2","V3"\n"1",0.5,-0.25,1e-05\n"2",1.5,0,-2\n',
        '"";"V1";"V2";"V3"\n"1";0,5;-0,25;1e-05\n"2";1,5;0;-2\n',
        '"V1" "V2" "V3"\n"1" 0.5 -0.25 1e-05\n"2" 1.5 0 -2\n',
        " 0.5D+00 -.25d0 1.*^-5\n 0.150+001 0. -2.0D0\n",
        "(0.5+0j),(-0.25-0j),(1e-05+0j)\n(1.5+0j),0j,(-2+-0j)\n",
        "0.5+0i,-0.25+0i,1e-05+0i\n1.5+0i,0+0i,-2-0i\n",
        "0.5 + 0.0im\t-0.25 + 0.0im\t1.0e-5 - 0.0im\n1.5 + 0.0im\t0.0 + 0.0im\t-2.0 + 0.0im\n",
    ],
)
def test_same_table(read, text):
    assert read(text) == A


@pytest.mark.parametrize(
    "text", ["0.5\n0.05\n", "a\n0,5\n0,05\n", ",0\n0,0.5\n1,0.05\n", "n,a\n0,0.5\n1,0.05"]
)
def test_one_column(read, text):
    assert read(text) == [[0.5], [0.05]]


def test_a_declared_shape_settles_what_is_data(read):
    assert read("# shape: 2 2\n0,0.5\n1,0.25\n") == [[0, 0.5], [1, 0.25]]
    assert read("# shape: 2 1 3\n" + CLEAN) == [[row] for row in A]


@pytest.mark.parametrize(
    "typo", ["O.5", "0.5x", "x0.5", "0..5", "0.5e", "NaN", "-Inf", "NA", "#N/A", "1e999", "1/2"]
)
@pytest.mark.parametrize("rest", ["\n0.25\n", ",0.1\n0.2,0.3\n", " 0.1 0.2\n0.3 0.4 0.5\n"])
def test_a_typo_is_not_a_header(read, typo, rest):
    with pytest.raises(InputError, match="line 1, cell 1: .* is not a finite number"):
        read(typo + rest)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("Title\n\n", "holds no numbers"),
        ("about 0.5\n0.25\n", "line 1, cell 1"),
        ("a,n\n0.5,0\n0.25,1\n", "column 2 as indices"),
        ("n,a\n0,0.5\n2,0.25\n", "column 1 as indices"),
        ("a0,a1,a2\n0.5,0.5,\n", "2 cells under a header of 3"),
        ("abc,0.5\n0.5,0.5\n", "line 1, cell 1"),
        (CLEAN + "1.0,2.0\n", "line 3 has 2 cells but line 1 has 3"),
        (CLEAN + "second table\n" + CLEAN, "line 3, cell 1"),
        ("0.5,,0.5\n", "cell 2: the cell is empty"),
        ("0.5\t\t0.5\n0.5\t\t0.5\n", "cell 2: the cell is empty"),
        ('0.5\n""\n0.25\n', "line 2, cell 1: the cell is empty"),
        ("0,5\n1,25\n", "decimal comma, or two numbers"),
        ("1.234;0,5\n", "one decimal mark"),
        ("0\n0.5\n0.25\n", "may be a header"),
        ("1,2,3\n" + CLEAN, "may be a header"),
        ("0,0.5\n1,0.25\n", "may hold mode numbers"),
        ("0.0 0.5\n1.0 0.25\n2.0 0.1\n", "may hold mode numbers"),
        ("n1,n2,a\n0,0,0.5\n0,1,0.25\n", "column 2 as indices"),
        ("n1,n2,a\n0,0,0.5\n1,0,0.25\n", "column 2 as indices"),
        ("0.5+1e-17i,0.5\n", r"entry \[0, 0\].*not real"),
        ("# shape: 2 2 3\n" + CLEAN, "declares the shape 2 2 3 but has 2 rows"),
        ("# name: a\n0.5\n# name: b\n0.25\n", "Octave"),
        ("\1\2\3\4\0\0", "not text"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
