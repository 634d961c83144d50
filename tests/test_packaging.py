"""pyproject.toml, constraints.txt, environment.yml and CITATION.cff say the same."""

import tomllib
from fnmatch import fnmatch
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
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
    assert "--editable ." in pip["pip"]
    assert {name: x.specifier for name, x in by_name(pip["pip"]).items()} == {
        name: PINS[name].specifier for name in NEEDED
    }


def test_every_data_file_goes_into_the_wheel():
    package = ROOT / "src" / "bridgewaves"
    patterns = ["*.py", "*.pyc", *PYPROJECT["tool"]["setuptools"]["package-data"]["bridgewaves"]]
    files = [path.relative_to(package).as_posix() for path in package.rglob("[!.]*") if path.is_file()]
    assert [file for file in files if not any(fnmatch(file, pattern) for pattern in patterns)] == []


def test_the_citation_is_of_this_version_and_credits_the_paper():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert (citation["version"], citation["license"]) == (PROJECT["version"], PROJECT["license"])
    assert "2405.19759" in citation["references"][0]["url"]
