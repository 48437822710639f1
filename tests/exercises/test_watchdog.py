"""A function that would never return gets a verdict, and leaves the kernel as it found it."""

import signal
import sys
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

from fairnb import Instance, best_efx
from fairnb.exercises import alarm, check, unaided, watchdog
from tests.helpers.lesson_exercises import defined

RIGHT = "return sum(own) >= sum(other) - min(other, default=0)"
SLOW, LARGE, DEEP, MANY = "still running", "MB of memory", "calls deep", "one after another"
ASLEEP = "still waiting"

ENDLESS = [
    ("while True: pass", SLOW),
    ("try:\n while True: continue\nexcept:\n while 1: pass", SLOW),
    ("while True:\n own = own", SLOW),
    ("return sum(1 for _ in itertools.count())", SLOW),
    ("return max(itertools.count(), key=lambda k: k)", SLOW),
    ("k = 3\nwhile True:\n k *= k", SLOW),
    ("while True:\n Fraction(1, 3) + Fraction(1, 7)", SLOW),
    ("def inner():\n while True: pass\nreturn inner()", SLOW),
    ("while True:\n own.append([0] * 1000)", LARGE),
    ("own = [0]\nwhile True:\n own += own", LARGE),
    ("text = 'x'\nwhile True:\n text = text + text", LARGE),
    ("return [[0] * 1000 for _ in itertools.count()]", LARGE),
    ("while True:\n print('still here')", SLOW),
    ("while True:\n print('x' * 10**5, file=sys.stderr)", LARGE),
    ("return content(own, other)", DEEP),
    ("try:\n return content(own, other)\nexcept:\n return content(own, other)", DEEP),
    ("while True:\n yield 1", MANY),
    ("return itertools.cycle([1])", MANY),
    ("return range(10**12)", MANY),
    ("while True: pass\nyield", SLOW),
    ("while True:\n try:\n  own[0]\n except:\n  pass", SLOW),
    ("while True:\n try:\n  while True: pass\n except:\n  continue", SLOW),
    ("while True:\n try:\n  while True: pass\n except BaseException as e:\n  own.append(e)", SLOW),
    ("while True:\n try:\n  while True: pass\n finally:\n  continue", SLOW),
    ("while True:\n with contextlib.suppress(BaseException):\n  while True: pass", SLOW),
    ("while True:\n try:\n  Fraction(1, 3) + 1\n except:\n  pass", SLOW),
    (
        "while 1:\n try:\n  while 1:\n   try:\n    while 1: pass\n   except: pass\n except: pass",
        SLOW,
    ),
    ("while True: time.sleep(0.05)", ASLEEP),
    (f"try:\n while True: pass\nexcept:\n {RIGHT}", SLOW),
]


def function(body):
    header = "import contextlib, itertools, queue, sys, time\nfrom fractions import Fraction\n"
    indented = body.replace("\n", "\n ")
    return defined(f"{header}def content(own, other):\n {indented}", {})["content"]


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(watchdog, "SECONDS", 0.05)


@pytest.fixture(params=["timer", "thread"])
def either_alarm(request, monkeypatch):
    """Run a test as it is, and with only those signals that Windows has."""
    if request.param == "thread":
        monkeypatch.delattr(signal, "setitimer", raising=False)
        monkeypatch.setattr(alarm, "SIGNAL", signal.SIGTERM)


@pytest.mark.parametrize(("body", "reason"), ENDLESS)
def test_an_endless_function_is_stopped(body, reason, either_alarm, monkeypatch, capsys):
    monkeypatch.setattr(watchdog, "SECONDS", 0.02 if reason == SLOW else 60)
    monkeypatch.setattr(watchdog, "WAITING", 0.05 if reason == ASLEEP else 60)
    verdict = check("write-efx", function(body))
    assert verdict.status == "wrong" and reason in verdict.message, verdict
    assert verdict.message.startswith("content([") and len(verdict.message) < 1200
    assert capsys.readouterr() == ("", "")


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="only a real signal ends a wait")
@pytest.mark.parametrize("step", ["time.sleep(10**6)", "queue.Queue().get()"])
def test_one_endless_wait_is_stopped_even_in_a_library(step, monkeypatch):
    monkeypatch.setattr(watchdog, "WAITING", 0.05)
    monkeypatch.setattr(watchdog, "GRACE", 0.05)
    assert ASLEEP in check("write-efx", function(step)).message


@pytest.mark.parametrize(
    "tidy",
    [
        "def steps():\n try:\n  yield 1\n finally:\n  {}\nany(steps())",
        "class Thing:\n def __del__(self):\n  {}\nThing()",
    ],
)
def test_a_stop_during_tidying_up_is_not_reported_as_her_error(tidy, impatient, monkeypatch):
    reports = []
    monkeypatch.setattr(sys, "unraisablehook", lambda report: reports.append(report.exc_type))
    body = f"{tidy.format('1 / 0')}\n{tidy.format('while True: pass')}\n{RIGHT}"
    assert SLOW in check("write-efx", function(body)).message
    assert reports == [ZeroDivisionError]


def weighed(body):
    tracemalloc.start()
    return check("write-efx", function(body)).message, *tracemalloc.get_traced_memory()


@pytest.mark.parametrize("body", [body for body, reason in ENDLESS if reason == LARGE])
def test_a_greedy_function_gets_bounded_memory_and_keeps_none(body):
    # The limit is on growth, and this process may hold much that earlier tests have freed.
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
        message, kept, peak = fresh.submit(weighed, body).result()
    assert LARGE in message
    assert peak < 8e6 * watchdog.MEGABYTES and kept < 2e6


def test_a_raised_recursion_limit_does_not_crash_the_kernel():
    body = "@functools.cache\ndef down(k): return down(k + 1)\nreturn down(0)"
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(10**6)
    try:
        assert DEEP in check("write-efx", function(f"import functools\n{body}")).message
        assert sys.getrecursionlimit() == 10**6
    finally:
        sys.setrecursionlimit(before)


def settings():
    handler = signal.getsignal(alarm.SIGNAL)
    timer = hasattr(signal, "getitimer") and signal.getitimer(signal.ITIMER_REAL)
    hooks = sys.gettrace(), sys.getprofile(), sys.unraisablehook
    return hooks, sys.stdout, sys.stderr, handler, timer


@pytest.mark.parametrize("body", [RIGHT, "while True: pass", "1 / 0", "raise KeyboardInterrupt"])
def test_the_kernel_is_left_as_it_was(body, impatient, either_alarm):
    before = settings()
    try:
        interrupted = check("write-efx", function(body)) is None
    except KeyboardInterrupt:
        interrupted = True
    assert settings() == before
    assert interrupted == ("Keyboard" in body)


def test_a_long_call_runs_with_nothing_to_slow_it():
    def hooks():
        end = time.thread_time() + 30
        while sys.getprofile() and time.thread_time() < end:
            pass
        return sys.gettrace(), sys.getprofile(), tracemalloc.is_tracing()

    assert unaided(hooks) == (sys.gettrace(), None, False)


def test_the_watchdogs_own_calls_are_not_taken_for_hers():
    assert unaided(lambda: time.sleep(0.05)) is None


def test_long_use_of_the_package_is_noticed_however_late_it_begins():
    def late():
        while sys.getprofile():
            pass
        while True:
            best_efx(Instance([[1, 2, 3, 4]] * 3))

    with pytest.raises(AssertionError, match="uses fairnb"):
        unaided(late)


def test_a_library_may_finish_what_it_is_doing(impatient, monkeypatch):
    monkeypatch.setattr(watchdog, "GRACE", 60)
    source = "import time\ndone = []\ndef now(): return time.thread_time()\n"
    source += "def work():\n end = now() + 0.1\n while now() < end: pass\n done.append(True)"
    library = defined(source, {"__package__": "library"})
    assert SLOW in check("write-efx", lambda own, other: library["work"]()).message
    assert library["done"] == [True]


def test_another_thread_can_check_an_answer():
    with ThreadPoolExecutor() as pool:
        assert pool.submit(check, "write-efx", function(RIGHT)).result()


def test_waiting_for_the_processor_does_not_count(impatient):
    assert watchdog.run(lambda: [time.sleep(0.1) for _ in range(2)], ()) == [None, None]


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="only a real signal ends a wait")
def test_a_crowded_core_does_not_make_her_a_sleeper(monkeypatch):
    def work():
        end = time.thread_time() + 0.1
        while time.thread_time() < end:
            pass
        return "done"

    real = time.perf_counter  # With a thousandth of a core, this work takes 100 s by the clock.
    monkeypatch.setattr(time, "perf_counter", lambda: 1000 * real())
    assert watchdog.run(work, ()) == "done"


def test_an_import_inside_the_function_does_not_count(impatient, tmp_path, monkeypatch):
    (tmp_path / "weighty").mkdir()
    (tmp_path / "weighty" / "__init__.py").write_text(
        "import time\ntable = b'x' * 50 * 10**6\nend = time.process_time() + 0.1\n"
        "while time.process_time() < end: pass"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert check("write-efx", function(f"import weighty\n{RIGHT}"))
    del sys.modules["weighty"]


def test_a_loop_in_the_students_own_module_is_stopped(impatient):
    helper = defined("def spin():\n while True: pass", {"__name__": "mine", "__package__": ""})
    assert SLOW in check("write-efx", lambda own, other: helper["spin"]()).message


def test_a_graded_call_prints_a_little_and_nothing_to_stderr(capsys):
    unaided(function("print('careful', file=sys.stderr)\nprint('x' * 10**4)"), [], [])
    assert capsys.readouterr() == ("careful\n" + "x" * 992 + "\n…\n", "")
