"""pyproject.toml, constraints.txt, the conda environments, the hosted CI, the README and CITATION.cff agree."""

import hashlib
import re
import shutil
import subprocess
import tomllib
from fnmatch import fnmatch
from importlib import metadata
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parent.parent
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PROJECT = PYPROJECT["project"]


def by_name(lines):
    requirements = (Requirement(line) for line in lines if not line.startswith(("#", "-")))
    return {canonicalize_name(requirement.name): requirement for requirement in requirements}


NEEDED = by_name(sum(PROJECT["optional-dependencies"].values(), PROJECT["dependencies"]))
PINS = by_name((ROOT / "constraints.txt").read_text().splitlines())


def test_each_constraint_is_one_version_without_a_url():
    assert all([x.operator for x in pin.specifier] == ["=="] and not pin.url for pin in PINS.values())


@pytest.mark.parametrize("name", NEEDED)
def test_each_dependency_is_pinned_within_its_range(name):
    (pin,) = PINS[name].specifier
    assert pin.version in NEEDED[name].specifier


def test_conda_users_get_the_same_packages():
    python, _, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert python.startswith(f"python{PROJECT['requires-python']}")
    (install,) = (line for line in (ROOT / "Makefile").read_text().splitlines() if "pip install" in line)
    assert install.replace("'", "").endswith("--disable-pip-version-check " + " ".join(pip["pip"]))


def test_whatever_a_dependency_needs_is_pinned_too():
    pinned = (x for x in metadata.distributions() if canonicalize_name(x.name) in PINS)
    needs = (Requirement(line) for package in pinned for line in package.requires or ())
    assert {canonicalize_name(x.name) for x in needs if not x.marker or x.marker.evaluate()} <= set(PINS)


def test_new_pins_rebuild_the_conda_environment_of_the_jobs():
    pins = sorted(x for x in (ROOT / "constraints.txt").read_text().splitlines() if not x.startswith("#"))
    line = "# pins: " + hashlib.sha256("\n".join(pins).encode()).hexdigest()[:16]
    file = ROOT / "workflow/envs/bridgewaves.yaml"
    assert line in file.read_text().splitlines(), f"write {line!r} into {file}"
    assert f"python{PROJECT['requires-python']}" in yaml.safe_load(file.read_text())["dependencies"]


def test_the_readme_the_package_and_the_hosted_ci_name_the_same_pythons_and_systems():
    matrix = yaml.safe_load((ROOT / ".github/workflows/ci.yml").read_text())["jobs"]["ci"]["strategy"][
        "matrix"
    ]
    pythons, systems = re.search(
        "You need Python (.*?) on (.*?),", (ROOT / "README.md").read_text("utf-8")
    ).groups()
    allowed = list(SpecifierSet(PROJECT["requires-python"]).filter(f"3.{minor}" for minor in range(40)))
    assert re.findall(r"3\.\d+", pythons) == matrix["python"] == allowed
    runners = [{"ubuntu": "linux"}.get(name := x.partition("-")[0], name) for x in matrix["os"]]
    assert systems.lower().split(" or ") == [x.split()[-1].lower() for x in PROJECT["classifiers"]] == runners


def test_flint_and_snakemake_have_ceilings_and_scipy_honours_overwrite_a():
    for name in ("python-flint", "snakemake"):
        assert any(x.operator == "<" for x in NEEDED[name].specifier)
    assert "1.17.0" not in NEEDED["scipy"].specifier


def test_a_clone_with_autocrlf_has_unix_line_ends(tmp_path):
    files = [".gitattributes", "Snakefile", "Makefile", ".ci/run"]
    for file in files:
        shutil.copy(ROOT / file, tmp_path)
    for command in ("init -q", "add .", "checkout-index --all --prefix clone/"):
        subprocess.run(["git", "-c", "core.autocrlf=true", *command.split()], cwd=tmp_path, check=True)
    assert [b"\r" in path.read_bytes() for path in (tmp_path / "clone").iterdir()] == [False] * len(files)


def test_every_data_file_goes_into_the_wheel():
    package = ROOT / "src" / "bridgewaves"
    patterns = ["*.py", "*.pyc", *PYPROJECT["tool"]["setuptools"]["package-data"]["bridgewaves"]]
    files = [path.relative_to(package).as_posix() for path in package.rglob("[!.]*") if path.is_file()]
    assert [file for file in files if not any(fnmatch(file, pattern) for pattern in patterns)] == []


def test_the_citation_is_of_this_version_and_credits_the_paper():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert (citation["version"], citation["license"]) == (PROJECT["version"], PROJECT["license"])
    assert "2405.19759" in citation["references"][0]["url"]
