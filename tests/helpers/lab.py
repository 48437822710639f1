"""A real JupyterLab on loopback, and the few things that tests do in it with Playwright."""

import json
import os
import secrets
import shutil
import sys
import time
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

from playwright.sync_api import expect, sync_playwright

from fairnb.classroom.processes import Server, free_ports

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
PATIENCE = 180_000  # milliseconds; a limit on hanging, not a test of speed
NOTEBOOK = "window.jupyterapp?.shell.currentWidget"
LAPTOP = {"width": 1366, "height": 768}
# JupyterLab's defaults, but for those that would reach the network.
SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


def find_chromium():
    names = (os.environ.get("FAIRNB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    expect.set_options(timeout=PATIENCE / 3)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        yield browser
        browser.close()


def free_port():
    return next(free_ports("127.0.0.1"))


def wait_until_up(url, running, log):
    for _ in range(PATIENCE // 200):
        if not running():
            break
        try:
            return build_opener(ProxyHandler({})).open(url, timeout=5).close()
        except (URLError, OSError):
            time.sleep(0.2)
    raise RuntimeError(f"{url} did not come up:\n{log.read_text()}")


@contextmanager
def serve(folder, theme="JupyterLab Light"):
    """Serve a copy of the lessons from `folder`, and yield a function from a name to its URL."""
    shutil.copytree(NOTEBOOKS, folder / "work")
    for name, values in (
        SETTINGS | {"@jupyterlab/apputils-extension/themes": {"theme": theme}}
    ).items():
        path = folder / "settings" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    port, token, log = free_port(), secrets.token_hex(16), folder / "lab.log"
    private = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR")
    environment = os.environ | {name: str(folder / name.lower()) for name in private}
    environment |= {"JUPYTERLAB_SETTINGS_DIR": str(folder / "settings"), "FAIRNB_DISPLAY": "live"}
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        *(f"--port={port}", "--ServerApp.port_retries=0", f"--IdentityProvider.token={token}"),
        *("--LabApp.expose_app_in_browser=True", "--LabApp.extension_manager=readonly"),
        "--JupyterNotebookApp.expose_app_in_browser=True",
    ]
    with closing(Server(command, folder / "work", environment, log)) as server:
        wait_until_up(f"http://127.0.0.1:{port}/api", server.running, log)
        yield lambda name: f"http://127.0.0.1:{port}/lab/tree/{name}?token={token}&reset"


def command(page, name, **arguments):
    page.evaluate(
        "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }",
        [name, arguments],
    )


def wait_until_ready(page):
    """Wait for the notebook's kernel, and for every one of its cells.

    JupyterLab adds cells to the page only when it is idle. Run All jumps to the last cell once that
    is there, which on a busy machine can be seconds later, in the middle of a click or a drag.
    """
    page.wait_for_function(
        f"{NOTEBOOK}?.sessionContext?.session?.kernel?.status === 'idle'"
        f" && !{NOTEBOOK}.content.widgets.some((cell) => cell.isPlaceholder())"
    )


@contextmanager
def lesson(browser, url_of, prefix, run=True, app="lab/tree"):
    """Open the lesson with this number, such as "05a", run it, and yield the page.

    With `app="notebooks"` it opens in Notebook 7.
    """
    (path,) = NOTEBOOKS.glob(f"{prefix}-*.ipynb")
    with browser.new_context(viewport=LAPTOP) as context:
        page = context.new_page()
        page.set_default_timeout(PATIENCE)
        page.goto(url_of(path.name).replace("lab/tree", app))
        wait_until_ready(page)
        if run:
            command(page, "notebook:run-all-cells")
            expect(page.get_by_text("Loading widget")).to_have_count(0)
            lift_veils(page, path)
        try:
            yield page
        finally:
            page.evaluate(f"async () => {{ await {NOTEBOOK}.sessionContext.shutdown() }}")


def lift_veils(page, path):
    """Answer "Just show me" to each prediction in the lesson at this path."""
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    code = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    choices = page.locator(".fairnb-predict label", has_text="Just show me")
    expect(choices).to_have_count(sum("widgets.predict(" in source for source in code))
    choices.evaluate_all("(labels) => labels.forEach((label) => label.click())")


def reveal(part):
    """Scroll to a part of a notebook, whose cells find their heights only as they come near."""
    part.evaluate(
        """async (part) => {
            for (let steady = 0, before; steady < 3; ) {
                part.scrollIntoView({ block: "center" });
                await new Promise((resolve) => setTimeout(resolve, 100));
                const top = Math.round(part.getBoundingClientRect().top);
                [steady, before] = [top === before ? steady + 1 : 0, top];
            }
        }"""
    )
    return part


def add_cell(page, source):
    """Start a new last cell running, without waiting for it, and return its output area."""
    page.evaluate(
        """(source) => {
            const notebook = jupyterapp.shell.currentWidget.content;
            const last = notebook.widgets.length;
            notebook.model.sharedModel.insertCell(last, { cell_type: "code", source });
            notebook.deselectAll();
            notebook.activeCellIndex = last;
            jupyterapp.commands.execute("notebook:run-cell");
        }""",
        source,
    )
    return page.locator(".jp-CodeCell").last.locator(".jp-OutputArea")
