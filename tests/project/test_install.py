"""Each way of installing carries the notebooks. Nothing is downloaded, and no checkout is near."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
import venv
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

import psutil
import pytest

import fairnb
from fairnb.classroom import material
from tests.helpers import lab

ROOT = Path(__file__).parents[2]
OFFLINE = {
    "PIP_NO_INDEX": "1",
    "PIP_NO_BUILD_ISOLATION": "0",  # To pip, 0 means "no isolation".
    "PIP_NO_CACHE_DIR": "1",
}
STRAYS = [
    "fairnb/.ipynb_checkpoints/model-checkpoint.py",
    "fairnb/.hidden.py",
    "fairnb/Untitled.ipynb",
    "fairnb/model-Copy1.py",
    "fairnb/model copy.py",
    "fairnb/paper/untitled1.py",
    "grading/grades.csv",
    "marks/submitted/ann/efx/problems.ipynb",
    "my-class.xlsx",
    "notebooks/.ipynb_checkpoints/01-checkpoint.ipynb",
    "notebooks/01-the-inheritance-Copy1.ipynb",
    "notebooks/03-mine.ipynb",
    "notebooks/problem-set/gradebook.db",
    "notebooks/problem-set/submitted/ann/efx/problems.ipynb",
]
FIRST_RELEASE = """
[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"
[project]
name = "fairnb"
version = "0.1.0"
"""


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(
        command, cwd=cwd, env=environment | OFFLINE, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def project(tmp_path):
    """A copy of what a build reads, with the litter that an instructor leaves in a clone."""
    copy = tmp_path / "project"
    for name in ("fairnb", "notebooks"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore", "Makefile"):
        shutil.copy(ROOT / name, copy)
    for name in STRAYS:
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        (copy / name).write_text("private")
    return copy


def built(project, target):
    run(sys.executable, "-m", "hatchling", "build", "--target", target, cwd=project)
    (archive,) = (project / "dist").iterdir()
    return archive


def git_url(project):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    run("git", "init", cwd=project)
    run("git", "add", ".", cwd=project)
    who = ("-c", "user.name=Test", "-c", "user.email=test@example.invalid")
    run("git", *who, "commit", "--message=Start", cwd=project)
    return f"git+{project.as_uri()}"


def environment_with(folder):
    """Make an environment, lent our libraries and pip. Return its commands' folder and the loan."""
    venv.create(folder, symlinks=os.name == "posix")
    paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
    loan = Path(paths["purelib"]) / "loan.pth"
    loan.write_text(sysconfig.get_path("purelib"))
    return Path(paths["scripts"]), loan


def install(folder, *what):
    """Install into a new environment that then has nothing else. Return its folder of commands."""
    scripts, loan = environment_with(folder)
    pip = scripts / "python", "-m", "pip"
    run(*pip, "install", "--no-deps", "--ignore-installed", *what, cwd=folder)
    loan.unlink()
    return scripts


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.mark.parametrize("way", ["wheel", "sdist"])
def test_an_install_hands_out_the_course(way, project, tmp_path):
    lessons, problem_set = material.lessons(), material.problem_set()
    scripts = install(tmp_path / "venv", built(project, way))
    project.rename(tmp_path / "gone")

    run(scripts / "fairnb", "lessons", "course", cwd=tmp_path)
    run(scripts / "python", "-m", "fairnb", "problem-set", "grading", cwd=tmp_path)
    assert contents(tmp_path / "course") == lessons
    assert contents(tmp_path / "grading") == problem_set
    (installed,) = (tmp_path / "venv").rglob("site-packages/fairnb")
    ours = {name for name, text in contents(tmp_path / "gone/fairnb").items() if text != b"private"}
    assert ours <= set(contents(installed))
    shutil.rmtree(installed / "notebooks" / "problem-set")  # as the hub guide advises
    assert run(scripts / "fairnb", "--version", cwd=tmp_path) == f"fairnb {fairnb.__version__}\n"

    hub = subprocess.run([scripts / "fairnb", "hub"], cwd=tmp_path, capture_output=True, text=True)
    advice = 'pip install ".[hub]"' if os.name == "posix" else "use WSL"
    assert hub.returncode == 1 and advice in hub.stderr


@pytest.mark.parametrize("way", ["wheel", "sdist"])
def test_no_stray_file_gets_into_a_package_or_its_version(way, project, tmp_path):
    (project / ".gitignore").unlink()  # The list must do it alone.
    archive = built(project, way)
    shutil.unpack_archive(archive, tmp_path / "open", "zip" if way == "wheel" else "gztar")
    packed = contents(tmp_path / "open")
    assert len(packed) > 50 and [name for name in packed if packed[name] == b"private"] == []
    assert fairnb.__version__ in archive.name


def test_git_ignores_grades_and_copies(project):
    git_url(project)
    kept = set(run("git", "ls-files", cwd=project).splitlines())
    assert [name for name in kept if re.search("Copy|Untitled|grade[sb]|submitted", name)] == []
    assert "notebooks/problem-set/source/efx/problems.ipynb" in kept


def test_pip_takes_the_later_of_two_wheels_whatever_their_digests(project, tmp_path):
    wheels, numbers = tmp_path / "wheels", project / "fairnb" / "version.py"
    wheels.mkdir()
    for release, digest in (9, "ffffffff"), (10, "00000000"):
        text = re.sub(
            r"RELEASE = \d+",
            f"RELEASE = {release}",
            (ROOT / "fairnb/version.py").read_text("utf-8"),
        )
        numbers.write_text(text.replace("{digest.hexdigest()[:8]}", digest), "utf-8")
        shutil.move(built(project, "wheel"), wheels)
    scripts = install(tmp_path / "venv", "--upgrade", "--find-links", wheels, "fairnb")
    assert f"0.{fairnb.edition}.10+f0" in run(scripts / "fairnb", "--version", cwd=tmp_path)


@pytest.mark.skipif(os.name != "posix", reason="the guide's commands are for a POSIX shell")
def test_the_upgrade_in_the_hub_guide_replaces_any_earlier_install(project, tmp_path):
    scripts, _ = environment_with(tmp_path / "venv")
    pip, old = (scripts / "python", "-m", "pip"), tmp_path / "old"
    (old / "fairnb").mkdir(parents=True)
    (old / "fairnb" / "__init__.py").touch()
    (old / "pyproject.toml").write_text(FIRST_RELEASE)
    run(*pip, "install", "--ignore-installed", old, cwd=tmp_path)

    guide = (ROOT / "docs" / "hub.md").read_text("utf-8").split("\n## Upgrade\n")[1]
    typed = "".join(re.findall(r"(?s)```sh\n(.*?)```", guide.split("\n## ")[0]))
    typed = typed.replace("git+PROJECT_URL", git_url(project))
    activate = f'PATH="{scripts}:$PATH"; pip() {{ python -m pip "$@"; }}'
    said = run("sh", "-ec", f"{activate}\n{typed}", cwd=tmp_path)
    assert "Uninstalling fairnb-0.1.0" in said and f"\nfairnb {fairnb.__version__}\n" in said
    assert contents(tmp_path / "course-2") == material.lessons(solutions=False)

    # The next release changes one lesson and no number, and comes as a zip without any history.
    lesson = project / "notebooks" / "01-the-inheritance.ipynb"
    lesson.write_bytes(lesson.read_bytes().replace(b"Alice", b"Agnes"))
    shutil.rmtree(project / ".git")
    archive = shutil.make_archive(tmp_path / "next", "zip", tmp_path, project.name)
    run(*pip, "install", archive, cwd=tmp_path)
    run(scripts / "fairnb", "lessons", "next", cwd=tmp_path)
    assert b"Agnes" in (tmp_path / "next" / lesson.name).read_bytes()


def test_an_editable_install_hands_out_the_latest_edit(project, tmp_path):
    scripts = install(tmp_path / "venv", "--editable", project)
    lesson = project / "notebooks" / "01-the-inheritance.ipynb"
    lesson.write_bytes(lesson.read_bytes().replace(b"Alice", b"Agnes"))
    run(scripts / "fairnb", "lessons", "course", cwd=tmp_path)
    assert b"Agnes" in (tmp_path / "course" / lesson.name).read_bytes()


def get(port, path):
    with closing(HTTPConnection("127.0.0.1", port, timeout=lab.PATIENCE / 1000)) as connection:
        connection.request("GET", path)
        response = connection.getresponse()
        return response.status, response.read()


@pytest.mark.skipif(os.name != "posix" or not shutil.which("make"), reason="needs make and POSIX")
def test_the_first_command_of_the_readme_opens_lesson_1(project, tmp_path):
    """In a fresh clone, with a new .venv. Only the libraries are lent, to spare a download."""
    typed = re.search(r"```sh\n(.*)", (ROOT / "README.md").read_text(encoding="utf-8"))[1]
    assert typed.startswith("make lab")
    port, log, shared = lab.free_port(), tmp_path / "lab.log", Path(sys.prefix, "share", "jupyter")
    environment = os.environ | {
        "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"],
        "PYTHONPATH": sysconfig.get_path("purelib"),
        **OFFLINE,
        "JUPYTERLAB_DIR": str(shared / "lab"),
        "JUPYTER_RUNTIME_DIR": str(tmp_path / "runtime"),
        "JUPYTER_PORT": str(port),
        "BROWSER": "true",
    }
    with log.open("w") as output:
        pipes = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": output}
        make = subprocess.Popen(
            typed, shell=True, cwd=project, env=environment, start_new_session=True, **pipes
        )
    try:
        lab.wait_until_up(f"http://127.0.0.1:{port}/api", lambda: make.poll() is None, log)
        (record,) = (tmp_path / "runtime").glob("jpserver-*.json")
        server = json.loads(record.read_bytes())
        sockets = psutil.Process(server["pid"]).net_connections()
        assert {c.laddr.ip for c in sockets if c.status == "LISTEN"} <= {"127.0.0.1", "::1"}
        lesson = "01-the-inheritance.ipynb"
        assert len(server["token"]) >= 32 and get(port, f"/api/contents/{lesson}")[0] == 403
        assert get(port, f"/api/contents/{lesson}?token={server['token']}")[0] == 200
        status, page = get(port, f"/lab/tree/{lesson}?token={server['token']}")
        assert status == 200 and b"jupyter-config-data" in page
        assert any(lesson in path.read_text("utf-8") for path in record.parent.glob("*.html"))
    finally:
        if make.poll() is None:
            family = psutil.Process(make.pid).children(recursive=True)
            os.killpg(make.pid, signal.SIGTERM)
            make.wait()
            psutil.wait_procs(family, timeout=30)
