"""The trial hub: a real JupyterHub with a course to pull, in a folder that is thrown away."""

import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlencode

from fairnb.classroom import ClassroomError, material

LOOPBACK = "127.0.0.1"
SETTINGS = "FAIRNB_TRIAL"  # the environment variable that carries the password and the ports
STARTUP = 180  # seconds

_EXTRA = ("jupyterhub", "configurable_http_proxy", "nbgitpuller")
_WELCOME = """
TRIAL HUB, NOT FOR A CLASS. Only this computer can reach it. Everyone shares one password and
runs code as you, and all work is deleted when it stops.

  Link:      {link}
  Username:  any, such as alice
  Password:  {password}
  Course:    {course}
  Log:       {log}

Commit a change in the course folder, and follow the link again to pull it. Ctrl-C stops the hub."""


def run() -> None:
    """Start the hub, say how to get in, and stay until interrupted."""
    _check_requirements()
    from fairnb.classroom.processes import Server, free_ports, interrupt_once

    interrupt_once()
    with (
        suppress(KeyboardInterrupt),
        TemporaryDirectory(prefix="fairnb-trial-") as temporary,
        # For the kernels' sockets, whose paths may have only about 100 characters.
        TemporaryDirectory(prefix="fairnb-", dir="/tmp") as runtime,
    ):
        folder = Path(temporary)
        course, log = folder / "course", folder / "hub.log"
        lesson = f"lab/tree/course/{_make_course(course)}"
        password, ports = secrets.token_hex(8), list(islice(free_ports(LOOPBACK), 3))
        config = Path(__file__).with_name("hub_config.py")
        command = [sys.executable, "-m", "jupyterhub", "--config", str(config)]
        settings = {SETTINGS: " ".join([password, *map(str, ports)]), "no_proxy": LOOPBACK}
        settings["JUPYTER_RUNTIME_DIR"] = runtime
        print("Starting a trial hub...", flush=True)
        with closing(Server(command, folder, os.environ | settings, log)) as hub:
            deadline = time.monotonic() + STARTUP
            while not _answers(ports[0]):
                time.sleep(0.2)
                if not hub.running() or time.monotonic() > deadline:
                    raise _failure("did not start", log)
            query = {"repo": course.as_uri(), "branch": "main", "urlpath": lesson}
            link = f"http://{LOOPBACK}:{ports[0]}/hub/user-redirect/git-pull?{urlencode(query)}"
            hub.running()  # Notes the proxy, in case the hub crashes at once.
            print(_WELCOME.format(link=link, password=password, course=course, log=log), flush=True)
            while hub.running():
                time.sleep(1)
            raise _failure("stopped by itself", log)
    with suppress(OSError):  # The terminal may have been closed.
        print("\nThe trial hub has stopped, and its files are deleted.", flush=True)


def _check_requirements() -> None:
    if os.name != "posix":
        raise ClassroomError("JupyterHub runs on Linux and macOS. On Windows, use WSL.")
    if missing := [name for name in _EXTRA if not find_spec(name)]:
        raise ClassroomError(
            f"The trial hub needs the extra `hub` (missing: {', '.join(missing)}). In the "
            'project\'s folder run `pip install ".[hub]"`, or from anywhere '
            '`pip install "fairnb[hub] @ git+URL"` with the project\'s URL.'
        )
    if not shutil.which("git"):
        raise ClassroomError("The trial hub pulls the course with git. Install git and try again.")


def _make_course(folder: Path) -> str:
    """Commit the lessons to a new repository, and return the name of the first."""
    lessons = material.lessons()
    folder.mkdir()
    for name, contents in lessons.items():
        (folder / name).write_bytes(contents)
    # The user's own git settings might sign the commit, run hooks or name another repository.
    plain = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    plain |= {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    for step in (
        ["init", "--initial-branch=main"],
        ["config", "user.name", "Trial instructor"],
        ["config", "user.email", "instructor@example.invalid"],
        ["add", *lessons],
        ["commit", "--message=Hand out the lessons"],
    ):
        done = subprocess.run(["git", *step], cwd=folder, env=plain, capture_output=True, text=True)
        if done.returncode:
            raise ClassroomError(f"`git {step[0]}` failed: {done.stderr.strip()}")
    return min(lessons)


def _answers(port: int) -> bool:
    hub = HTTPConnection(LOOPBACK, port, timeout=5)
    with suppress(OSError, HTTPException), closing(hub):
        hub.request("GET", "/hub/health")
        return hub.getresponse().status == 200
    return False


def _failure(what: str, log: Path) -> ClassroomError:
    last = log.read_text(errors="replace").splitlines()[-20:]
    return ClassroomError("\n".join([f"The trial hub {what}. Its log ends:", *last]))
