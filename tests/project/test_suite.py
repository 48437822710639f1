"""The suite itself: the machine's settings do not reach it, and a skip can fail it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

SETTINGS = {
    ".gitconfig": "[commit]\ngpgsign = true\n",
    ".config/matplotlib/matplotlibrc": "font.size: 77\n",
    ".ipython/profile_default/startup/own.py": "leaked = True\n",
    ".jupyter/jupyter_config.json": "{}",
    ".local/share/jupyter/kernels/python3/kernel.json": '{"argv": ["none"], "display_name": ""}',
}
PROBE = """
import os, shutil, subprocess
import matplotlib, nbclient, pytest
from jupyter_core.paths import jupyter_config_dir
from nbformat.v4 import new_code_cell, new_notebook

def test_nothing_leaks():
    assert "FAIRNB_DISPLAY" not in os.environ and os.environ["LC_ALL"] == "C.UTF-8"
    assert matplotlib.rcParams["font.size"] != 77
    assert not os.path.exists(os.path.join(jupyter_config_dir(), "jupyter_config.json"))
    if shutil.which("git"):
        assert not subprocess.run(["git", "config", "commit.gpgsign"], capture_output=True).stdout
    cell = new_code_cell("assert 'leaked' not in dir()")
    nbclient.NotebookClient(new_notebook(cells=[cell]), startup_timeout=300).execute()

def test_that_skips():
    pytest.skip()
"""


@pytest.fixture(scope="module")
def on_a_fussy_machine(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    for name, text in SETTINGS.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text(text)
    folder = tmp_path_factory.mktemp("suite")
    shutil.copy(ROOT / "tests" / "conftest.py", folder)
    (folder / "test_probe.py").write_text(PROBE)
    environment = os.environ | {
        "HOME": str(home),
        "GIT_CONFIG_GLOBAL": str(home / ".gitconfig"),
        "IPYTHONDIR": str(home / ".ipython"),
        "JUPYTER_CONFIG_DIR": str(home / ".jupyter"),
        "JUPYTER_PATH": str(home / ".local/share/jupyter"),
        "MATPLOTLIBRC": str(home / ".config/matplotlib"),
        "FAIRNB_DISPLAY": "still",
        "LC_ALL": "C",
        "PYTHONUTF8": "0",
        "PYTHONPATH": str(ROOT),
    }
    command = [sys.executable, "-m", "pytest", "--no-skips", "--numprocesses=1"]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_the_machines_settings_do_not_reach_a_test(on_a_fussy_machine):
    assert "1 passed, 1 skipped" in on_a_fussy_machine.stdout, on_a_fussy_machine.stdout


def test_a_skip_in_another_process_fails_the_run(on_a_fussy_machine):
    assert "failed" not in on_a_fussy_machine.stdout and on_a_fussy_machine.returncode == 1
