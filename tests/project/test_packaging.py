import subprocess
import sys
import tomllib
from pathlib import Path

import yaml
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[2]


def test_the_conda_environment_follows_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    listed = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    python, pip = f"python{project['requires-python']}", ["pip", {"pip": ["--editable ."]}]
    assert listed == [python, *project["dependencies"], *pip]


def lowest(*extras):
    command = [sys.executable, ROOT / ".ci" / "lowest.py", *extras]
    return dict(line.split("==") for line in subprocess.check_output(command, text=True).split())


def test_the_lowest_run_pins_every_dependency_to_a_version_that_it_accepts():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins, testing = lowest(), lowest("test")
    requirements = {r.name: r for r in map(Requirement, project["dependencies"])}
    assert "7.0.0" not in requirements.pop("ipykernel").specifier  # JupyterLab sets its floor.
    for requirement in requirements.values():
        assert pins[requirement.name] in requirement.specifier
        assert f">={pins[requirement.name]}" in str(requirement.specifier).split(",")
    assert pins["ipywidgets"].startswith("7.") and testing["ipywidgets"].startswith("8.")


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, fairnb; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    heavy = {"numpy", "scipy", "networkx", "sympy", "matplotlib", "ipywidgets", "openpyxl"}
    assert "fairnb" in loaded and not loaded & (heavy | {"pandas", "IPython"})
