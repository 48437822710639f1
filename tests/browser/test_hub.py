"""Two students on the trial hub, in Chromium."""

import json
import os
import signal
import stat
import subprocess
from pathlib import Path

import nbformat
import psutil
import pytest
from playwright.sync_api import expect

from tests.helpers import controls, lab
from tests.helpers.hub import (
    LESSON,
    alive,
    arrive,
    family,
    needs_git,
    new_page,
    read,
    settle_in,
    sign_in,
    trial,
)

pytestmark = pytest.mark.skipif(os.name != "posix", reason="JupyterHub needs Linux or macOS")


def pull_again(page, link):
    page.goto(link)
    arrive(page)


def publish(course, change):
    """Write a new version of the lesson, as changed by `change`, and commit it."""
    notebook = nbformat.read(course / LESSON, 4)
    change({cell.id: cell for cell in notebook.cells}, notebook.cells)
    nbformat.write(notebook, course / LESSON)
    command = ["git", "commit", "--quiet", "--all", "-m", "Revise"]
    subprocess.run(command, cwd=course, check=True)


def revise(by_id, cells):
    """Change the prose, a cell that the students ran, and the very line that Alice wrote on."""
    cells[0].source += "\n\nBring a pencil on Monday."
    by_id["setup"].source = "# Run me first.\n" + by_id["setup"].source
    exercise = by_id["strongest-notion"]
    exercise.source = exercise.source.replace("answer = ...", "answer = ...  # in quotes")
    cells.insert(-1, nbformat.v4.new_markdown_cell("One more question.", id="added"))


@needs_git
@pytest.mark.browser
def test_two_students_pull_work_and_get_an_update(browser):
    with trial() as running:
        homes = running.course.parent / "home"
        alice, bob = new_page(browser), new_page(browser)
        alice.goto(running.link)
        expect(alice.get_by_role("heading", name="Trial hub")).to_be_visible()
        for name, password in (("alice", "a guess"), ("..", running.password)):
            sign_in(alice, name, password)
            expect(alice.get_by_text("Invalid username or password")).to_be_visible()

        bob.goto(running.link)
        for name, page in (("alice", alice), ("bob", bob)):
            settle_in(homes / name)
            sign_in(page, name, running.password)
        for page in (alice, bob):
            arrive(page)
            page.evaluate("() => { jupyterapp.commands.execute('notebook:run-all-cells') }")
        for page, heir, product in ((alice, "Bob", 1539), (bob, "charity", 810)):
            board = page.locator(".fairnb-board", has_text="Nash product")
            expect(board.locator(".fairnb-loose").first).to_be_attached()  # Its script has run.
            expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
            lab.reveal(board)
            controls.click(board, "Move the painting", f"Give the painting to {heir}")
            expect(board).to_contain_text(f"Nash product {product}")
            errors = page.locator('[data-mime-type="application/vnd.jupyter.error"]')
            expect(errors).to_have_count(0)
        runtime = private_sockets(family(running))

        cell = lab.reveal(alice.locator(".jp-CodeCell", has_text="strongest-notion"))
        cell.locator(".cm-line").first.click()
        for key in ("End", *["Backspace"] * 3):
            alice.keyboard.press(key)
        alice.keyboard.insert_text('"EFX"')
        for page in (alice, bob):
            page.evaluate(f"async () => {{ await {lab.NOTEBOOK}.context.save() }}")

        publish(running.course, revise)
        for page in (alice, bob):
            pull_again(page, running.link)
            expect(page.locator(".jp-RenderedMarkdown").first).to_contain_text("Bring a pencil")
        hers, his = (read(homes / name / "course" / LESSON) for name in ("alice", "bob"))
        assert hers["strongest-notion"].source.startswith('answer = "EFX"\n')
        assert his["strongest-notion"].source.startswith("answer = ...  # in quotes\n")
        for cells in (hers, his):
            assert list(cells) == list(read(running.course / LESSON))
            assert cells["setup"].source.startswith("# Run me first.")
            assert any(cell.get("outputs") for cell in cells.values())

        work = homes / "alice" / "course"
        (work / LESSON).rename(work / "mine.ipynb")
        pull_again(alice, running.link)
        assert "# in quotes" in read(work / LESSON)["strongest-notion"].source
        assert read(work / "mine.ipynb") == hers

        processes = family(running)
        sockets = [c for p in processes if alive(p) for c in p.net_connections()]
        assert {c.laddr.ip for c in sockets if c.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
        for page in (alice, bob):
            page.context.close()
        running.process.send_signal(signal.SIGINT)
        assert running.process.wait() == 0
        assert not list(filter(alive, processes)) and not running.course.parent.exists()
        assert not runtime.exists()


def private_sockets(processes):
    """Check that only we can reach the kernels, and return the folder of their sockets."""
    kernels = [p for p in processes if alive(p) and "ipykernel_launcher" in p.cmdline()]
    assert len(kernels) >= 2
    for kernel in kernels:
        path = Path(kernel.cmdline()[kernel.cmdline().index("-f") + 1])
        connection = json.loads(path.read_bytes())
        channels = {f"{connection['ip']}-{n}" for key, n in connection.items() if "_port" in key}
        assert connection["transport"] == "ipc" and len(channels) == 5
        assert channels <= {socket.laddr for socket in kernel.net_connections("unix")}
        assert {Path(channel).parent for channel in channels} == {path.parent}
        folder = path.parent.stat()
        assert folder.st_uid == os.getuid() and not folder.st_mode & (stat.S_IRWXG | stat.S_IRWXO)
        # ipykernel keeps one port, on which its own subprocesses send it output with a secret.
        assert sum(c.status == psutil.CONN_LISTEN for c in kernel.net_connections("tcp")) <= 1
    return path.parent
