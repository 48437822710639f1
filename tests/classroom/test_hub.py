"""`fairnb hub`, as an instructor and two students would use it."""

import os
import re
import socket
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from itertools import islice
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import psutil
import pytest

from fairnb.__main__ import main
from fairnb.classroom import hub, processes
from tests.helpers.hub import (
    LESSON,
    alive,
    family,
    needs_git,
    read,
    trial,
)

pytestmark = pytest.mark.skipif(os.name != "posix", reason="JupyterHub needs Linux or macOS")


@needs_git
def test_it_is_a_trial_and_tidies_up_even_after_a_crash():
    with trial() as running:
        assert "TRIAL" in running.said
        assert len(running.password) >= 16
        port = urlsplit(running.link).port
        assert login_status(port, "localhost", running.password) == 302
        assert login_status(port, "class.invalid", running.password) == 403

        started = family(running)
        assert len(started) > 1
        sockets = [each for process in started for each in process.net_connections("tcp")]
        ports = {each.laddr.port for each in sockets if each.status == psutil.CONN_LISTEN}
        assert len(ports) == 3 and max(ports) < 32768  # where Linux begins to hand them out
        (server,) = psutil.Process(running.process.pid).children()
        server.kill()
        assert running.process.wait() == 1
        assert "stopped" in running.process.stdout.read()
        assert not list(filter(alive, started)) and not running.course.parent.exists()


def test_no_port_is_offered_twice_or_while_it_is_in_use(monkeypatch):
    taken, *others = islice(processes.free_ports("127.0.0.1"), 4)
    monkeypatch.setattr(processes, "PORTS", [taken, *others])
    with socket.create_server(("127.0.0.1", taken)):
        assert sorted(processes.free_ports("127.0.0.1")) == sorted(others)


def login_status(port, name, password):
    """Sign in over loopback, as a browser would that knows the hub by `name`."""
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("GET", "/hub/login", headers={"Host": name})
        page = connection.getresponse()
        token = re.search(r'name="_xsrf" value="([^"]+)"', page.read().decode())[1]
        form = urlencode({"_xsrf": token, "username": "carol", "password": password})
        kind = "application/x-www-form-urlencoded"
        headers = {"Host": name, "Cookie": f"_xsrf={token}", "Content-Type": kind}
        connection.request("POST", "/hub/login", form, headers)
        return connection.getresponse().status


@needs_git
def test_solutions_published_later_arrive_beside_the_students_answers(tmp_path):
    from nbgitpuller.pull import GitPuller

    course, work = tmp_path / "course", tmp_path / "work"

    def hand_out(*options):
        main(["lessons", str(course), *options])
        who = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
        for step in (
            ["init", "-b", "main"],
            ["add", "."],
            ["commit", "-m", "New"],
        ):
            subprocess.run(["git", *who, *step], cwd=course, check=True)
        list(GitPuller(course.as_uri(), str(work), branch="main").pull())

    hand_out("--no-solutions")
    text = (work / LESSON).read_bytes()
    (work / LESSON).write_bytes(text.replace(b"answer = ...", b"answer = 42"))
    (course / LESSON).unlink()
    hand_out()
    cells = read(work / LESSON)
    assert cells["strongest-notion"].source.startswith("answer = 42")
    assert "strongest-notion-solution" in cells


def test_the_configuration_refuses_to_be_used_by_itself(tmp_path):
    config = Path(hub.__file__).with_name("hub_config.py")
    done = subprocess.run([sys.executable, config], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1 and "`fairnb hub`" in done.stderr


def test_without_git_it_says_so(monkeypatch, capsys, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert main(["hub"]) == 1
    assert "git" in capsys.readouterr().err
