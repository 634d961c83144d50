"""The theorem as text and as LaTeX."""

import shutil
import subprocess
from dataclasses import replace

import pytest
from samples import sample

from bridgewaves.problem.parser import read
from bridgewaves.problem.problem import Problem
from bridgewaves.report.formulas import written
from bridgewaves.report.latex import formula
from bridgewaves.report.theorem import as_latex, as_text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("4.6e-11", r"4.6\cdot10^{-11}"),
        ("u/2e3", r"u/(2\cdot10^{3})"),
        ("2e3**2 u", r"(2\cdot10^{3})^{2}u"),
        ("D1^12 u − Δu + u³", r"\partial_1^{12}u-\Deltau+u^{3}"),
        ("mu nu12 gain", r"\mu\nu_{12}\mathrm{gain}"),
        ("500*pi/433", r"500\pi/433"),
    ],
)
def test_a_formula_keeps_its_meaning(text, expected):
    assert formula(text).replace(" ", "") == expected


@pytest.mark.parametrize("state", [as_text, as_latex])
def test_only_a_branch_claims_a_curve_and_nothing_claims_an_audit(state):
    wave, branch = (" ".join(state(sample(kind)).split()) for kind in ("line", "branch"))
    assert "one curve" in branch and "one curve" not in wave
    assert "does not audit" in branch and "does not audit" in wave


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("D1^2 u + 9e−1 sin(u)", r"\partial_1^{2}u+(9\cdot10^{-1})\sin(u)=0"),
        ("D1^12 u − Δu = u³/2e3", r"\partial_1^{12}u-\Deltau=u^{3}/(2\cdot10^{3})"),
        ("-u″ + π·u_xxxx + e^u", r"-u''+\pi\cdotu_{xxxx}+\exp(u)=0"),
    ],
)
def test_an_equation_is_typeset_from_its_tree(text, expected):
    assert written(read(text, 1), tex=True).replace(" ", "").replace(r"\,", "") == expected


def restated(**problem):
    """A sample with another problem. It is false, but `show` does not audit."""
    return replace(sample("line"), problem=Problem.of(q=[1], **problem))


ODD = {"equation": "u'' - nu u + k u^3/3 + sin(pi u/2)", "set": {"nu": (-1, 2), "k": -1}}


def test_the_parameters_the_symbol_and_the_nonlinearity_are_stated():
    text = " ".join(as_text(restated(**ODD)).split())
    assert "For k = -1 and every nu in [-1, 2], the equation u'' - nu u + k u^3/3" in text
    assert "xi_1^2 - (pi/2 + 1) at nu = -1, and xi_1^2 + (-pi/2 + 2) at nu = 2, and affine in nu." in text
    assert "G(u) = -sin((pi/2) u) + (1/3) u^3 + (pi/2) u." in text
    assert "continuous in nu" in text and "rho_1 =" in text
    bridge = " ".join(as_text(sample("line")).split())
    assert "k_1^4 - 1.69 k_1^2 + 1 and the nonlinearity is G(u) = exp(u) - u - 1." in bridge


def test_a_bound_on_the_edge_is_stated_only_if_it_is_small():
    assert sample("cells").properties.lines and "wherever" not in as_text(sample("cells"))
    assert "wherever x_1 = L_1" in as_text(sample("line"))


@pytest.mark.parametrize("state", [as_text, as_latex])
def test_a_name_cannot_write_a_sentence(state):
    text = state(replace(sample("line"), name='a"). ” \\"   \nIt is stable. ("b'))
    (line,) = (line for line in text.splitlines() if "It is stable" in line)
    assert line.startswith("The name of the certificate is a label") and text.index(line) > text.index("G(u)")
    assert line.replace(r"{\char34}", '"').count('"') == 2 and line.isascii() and "  " not in line


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("kind", ["line", "cells", "branch", "odd"])
def test_the_document_compiles_whatever_the_name(kind, tmp_path):
    certificate = replace(
        restated(**ODD) if kind == "odd" else sample(kind), name=r"50% \oops{ $a_b^#&~] é þ 波"
    )
    (tmp_path / "theorem.tex").write_text(as_latex(certificate), encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "theorem.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert result.returncode == 0, result.stdout
