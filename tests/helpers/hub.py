"""Start the trial hub, and sign in to it as a student."""

import json
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace

import nbformat
import psutil
import pytest

from tests.helpers import lab

LESSON = "01-the-inheritance.ipynb"


@contextmanager
def trial():
    """Run the command, and yield what it printed."""
    command = [sys.executable, "-m", "fairnb", "hub"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, **pipes) as process:
        try:
            said = ""
            while "Ctrl-C" not in said:
                line = process.stdout.readline()
                assert line, said
                said += line
            found = {key.lower(): value for key, value in re.findall(r"  (\w+): +(.+)", said)}
            found["course"] = Path(found["course"])
            yield SimpleNamespace(process=process, said=said, **found)
        finally:
            process.terminate()


def family(running):
    return psutil.Process(running.process.pid).children(recursive=True)


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE


def sign_in(page, name, password):
    page.get_by_label("Username").fill(name)
    page.locator("#password_input").fill(password)
    page.get_by_role("button", name="Sign in").click()


def new_page(browser):
    page = browser.new_context(viewport=lab.LAPTOP).new_page()
    page.set_default_timeout(lab.PATIENCE)
    return page


def settle_in(home):
    """Give a student the settings under which tests can drive JupyterLab."""
    (home / ".jupyter").mkdir(parents=True)
    config = '{"LabApp": {"expose_app_in_browser": true, "extension_manager": "readonly"}}'
    (home / ".jupyter" / "jupyter_server_config.json").write_text(config)
    for name, values in lab.SETTINGS.items():
        path = home / ".jupyter" / "lab" / "user-settings" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))


def arrive(page):
    page.wait_for_url(re.compile(rf"/lab/.*tree/course/{LESSON}"))
    lab.wait_until_ready(page)


def read(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    return {cell.id: cell for cell in notebook.cells}


needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
