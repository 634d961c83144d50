"""The theorem as text and as LaTeX."""

import shutil
import subprocess
from dataclasses import replace

import pytest
from samples import sample

from bridgewaves.report.latex import formula
from bridgewaves.report.theorem import as_latex, as_text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("4.6e-11", r"4.6\cdot10^{-11}"),
        ("u/2e3", r"u/(2\cdot10^{3})"),
        ("2e3**2 u", r"(2\cdot10^{3})^{2}u"),
        ("D1^12 u − Δu + u³", r"\partial_1^{12}u-\Deltau+u^{3}"),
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


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("kind", ["line", "cells", "branch"])
def test_the_document_compiles_whatever_the_name(kind, tmp_path):
    certificate = replace(sample(kind), name=r"50% \oops{ $a_b^#&~] é þ 波")
    (tmp_path / "theorem.tex").write_text(as_latex(certificate), encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "theorem.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert result.returncode == 0, result.stdout
