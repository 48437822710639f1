"""What all tests share: seeded examples, a browser, and none of the machine's own settings."""

import locale
import os
import re
import site
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import HealthCheck, settings

from tests.helpers import lab

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# The variables that steer the package, or a tool that the tests run.
STRAY = re.compile(
    r"(FAIRNB|GIT|JUPYTER|JPY|IPY|MPL|MATPLOTLIB|NBGITPULLER|PIP|PYTHON|SPHINX|SYMPY|XDG|LC_|LANG).*"
    r"|M(AKE)?FLAGS|MAKELEVEL|ARGS|BROWSER|COLUMNS|EMAIL|(FORCE|NO)_COLOR|\w+_PROXY",
    re.IGNORECASE,
)
KEPT = "FAIRNB_CHROMIUM", "GIT_EXEC_PATH", "PYTHONDONTWRITEBYTECODE", "PYTHONHOME", "PYTHONPATH"


def pytest_configure(config):
    """Give the tests, and all that they start, an empty home and a known locale."""
    if hasattr(config, "workerinput"):  # A parallel worker inherits them.
        return
    folder = TemporaryDirectory(prefix="fairnb-home-", ignore_cleanup_errors=True)
    config.add_cleanup(folder.cleanup)
    home = Path(folder.name)
    (home / "gitconfig").write_text("[user]\nuseConfigOnly = true\n")
    fresh = {
        "HOME": home,
        "PYTHONUSERBASE": site.getuserbase(),
        "LC_ALL": "C.UTF-8",
        "GIT_CONFIG_GLOBAL": home / "gitconfig",
        "GIT_CONFIG_NOSYSTEM": 1,
        "PIP_CONFIG_FILE": os.devnull,
    }
    # Windows does not look for these under HOME.
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR", "MPLCONFIGDIR"):
        fresh[name] = home / name.lower()
    for name in [name for name in os.environ if STRAY.fullmatch(name) and name not in KEPT]:
        del os.environ[name]
    os.environ.update({name: str(value) for name, value in fresh.items()})
    with suppress(locale.Error):
        locale.setlocale(locale.LC_CTYPE, "C.UTF-8")
    # List the fonts here, once: a kernel that is slow to do so says so in a lesson's output.
    import matplotlib.font_manager  # noqa: F401


@pytest.fixture(scope="session")
def browser():
    if not lab.find_chromium():
        pytest.skip("no Chromium on PATH; install it, or name it in FAIRNB_CHROMIUM")
    with lab.chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def url_of(browser, tmp_path_factory):
    with lab.serve(tmp_path_factory.mktemp("lab")) as address:
        yield address


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail if any test is skipped")


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--no-skips") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
