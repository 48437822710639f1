"""Run a student's function, and stop it if it does not stop by itself.

Her code runs untraced, at its usual speed. Whenever the alarm rings, the watchdog adds up the time
and the memory that she has used. Past a limit, it raises `Stopped` in her code until the call ends.

Python must be able to hear the alarm. It cannot inside one built-in step that never ends, like
`sum(itertools.count())`, nor outside its main thread.
"""

import sys
import time
from _thread import interrupt_main
from collections import deque
from collections.abc import Callable, Iterator, KeysView, Sequence, ValuesView
from contextlib import contextmanager
from itertools import islice
from operator import sub
from types import FrameType
from typing import Any

import psutil

from fairnb.exercises import alarm

SECONDS = 3.0  # of processor time
WAITING = 15.0  # seconds asleep, by the clock; a turn in the queue for a busy core is not counted
MEGABYTES = 32.0
DEPTH = 1000  # nested calls, which is Python's own limit unless she has raised it
ENTRIES = 10_000  # taken from an iterator
LISTENING = 0.1  # seconds of processor time during which no barred call can be missed
GRACE = 1.0  # seconds for a library to finish in: cut short, it could be left holding a lock
LAZY: Any = Iterator | range | deque | KeysView | ValuesView

# Imports, and pauses in a debugger, are not counted. These begin the names of their modules.
_EXCUSED = ("importlib._bootstrap", "_frozen_importlib", "pydevd", "_pydev", "bdb")
_TOO_DEEP = f"went nearly {DEPTH:,} calls deep. Does the recursion ever end?"


class Stopped(BaseException):
    """Why a call was cut short. The text completes the sentence "The call ..."."""


class Drained(list[Any]):
    """The entries of a result that was `LAZY`."""


def run(
    function: Callable[..., Any],
    arguments: Sequence[Any],
    allowance: int = 1,
    barred: tuple[str, ...] = (),
) -> Any:
    """Call a function. An iterator, or the like, comes back `Drained`.

    `allowance` multiplies the limits on time and memory. The function may not call anything whose
    full name begins with one of `barred`, such as "fairnb.theory.".
    """
    watch = _Watch(function, allowance, barred)
    with _usual_depth(), _quiet_stops(), alarm.ringing(watch.on_alarm), watch.listening():
        result = watch.call(arguments)
    if watch.reason:
        raise Stopped(watch.reason)  # Raised afresh, it does not keep her variables in memory.
    return result


class _Budget:
    """The time and the memory that one call has used, and may use."""

    def __init__(self, allowance: int) -> None:
        self.allowance = allowance
        self.seconds = self.waiting = self.megabytes = 0.0
        self.last_reading = _meters()

    def charge(self) -> None:
        """Count what was used since the last reading."""
        before, now = self.last_reading, _meters()
        self.last_reading = now
        worked, passed, grown = map(sub, now, before)
        self.seconds += worked
        self.waiting += max(0, alarm.longest_sleep(passed) - worked)
        self.megabytes += grown

    def excuse(self) -> None:
        """Do not count what was used since the last reading."""
        self.last_reading = _meters()

    def complaint(self) -> str:
        """Say which limit has been passed, if any has."""
        if self.megabytes > (limit := MEGABYTES * self.allowance):
            return f"used over {limit:g} MB of memory. Does a loop go on for ever?"
        if self.seconds > (limit := SECONDS * self.allowance):
            return f"was still running after {limit:g} seconds. Is a loop endless, or too slow?"
        if self.waiting > (limit := WAITING * self.allowance):
            return f"was still waiting after {limit:g} seconds. Does it sleep in a loop?"
        return ""


def _meters() -> tuple[float, float, float]:
    """Read the processor time, the clock, and the megabytes that the kernel holds."""
    return time.thread_time(), time.perf_counter(), psutil.Process().memory_info().rss / 1e6


class _Watch:
    """One call under watch. Once it has a `reason`, it is being stopped."""

    def __init__(
        self, function: Callable[..., Any], allowance: int, barred: tuple[str, ...]
    ) -> None:
        self.function, self.barred, self.budget = function, barred, _Budget(allowance)
        self.running, self.looking, self.reason = False, False, ""
        self.grace_ends: float | None = None

    def call(self, arguments: Sequence[Any]) -> Any:
        """Return the function's result, which means nothing if there is a reason by then."""
        try:
            self.running = True
            result = self.function(*arguments)
            if isinstance(result, LAZY):
                result = Drained(islice(result, ENTRIES))
                if len(result) == ENTRIES:
                    self.reason = f"gave {ENTRIES:,} results, one after another. Do they ever end?"
            return result
        except RecursionError:
            self.reason = self.reason or _TOO_DEEP
        except (Stopped, Exception):
            if not self.reason:
                raise
        finally:
            self.running = False

    def on_alarm(self, _signal: int, frame: FrameType | None) -> None:
        """Look at the call, which has paused in this frame, and stop it if there is a reason."""
        if frame is None or not self.running:
            return
        if self.looking or frame.f_code is _Watch.on_alarm.__code__:
            return  # The alarm has rung again during this very method.
        self.looking = True
        try:
            if not self.reason:
                self._inspect(frame)
            if self.reason:  # Python 3.11 starts no call while a profiler and an alarm both wait.
                self._stop_listening()
            stop_here = self.reason and (self._is_hers(frame) or self._is_overdue(frame))
        except RecursionError:  # She has left no room even to look.
            self.reason, stop_here = _TOO_DEEP, True
        finally:
            self.looking = False
        if self.reason:
            # A bare `except:` would swallow one Stopped, so ring again for her very next step.
            # After a call written out, Python would hear that at once, here. So `map` makes it.
            [_] = map(interrupt_main, [alarm.SIGNAL])
            if stop_here:
                raise Stopped

    @contextmanager
    def listening(self) -> Iterator[None]:
        """Hear of every call that she makes, unless nothing is barred or a profiler is in use."""
        if self.barred and sys.getprofile() is None:
            sys.setprofile(self._on_call)
        try:
            yield
        finally:
            self._stop_listening()

    def _stop_listening(self) -> None:
        if sys.getprofile() == self._on_call:
            sys.setprofile(None)

    def _on_call(self, frame: FrameType, event: str, _: object) -> None:
        if event == "call" and self.running and not self.looking:
            self._object_if_barred(frame)

    def _object_if_barred(self, frame: FrameType) -> None:
        module, name = _module(frame), frame.f_code.co_qualname
        if f"{module}.{name}".startswith(self.barred) and module != __name__:
            self.reason = self.reason or f"uses fairnb ({name}). Answer without it."

    def _inspect(self, frame: FrameType) -> None:
        if self._is_excused(frame):
            self.budget.excuse()
            return
        self.budget.charge()
        self.reason = self.reason or self.budget.complaint()
        if self.budget.seconds > LISTENING:  # It slows her down, so from now on only look in.
            self._stop_listening()
            for caller in reversed(self._library_frames(frame)):
                self._object_if_barred(caller)

    def _is_hers(self, frame: FrameType) -> bool:
        """Whether a frame runs her notebook's code, or a file of her own."""
        if frame.f_globals is getattr(self.function, "__globals__", None):
            return True
        module = _module(frame)
        library = frame.f_globals.get("__package__") or module in sys.stdlib_module_names
        return not library and not module.startswith(_EXCUSED)

    def _library_frames(self, frame: FrameType | None) -> list[FrameType]:
        """List the frames from this one out to the nearest of hers."""
        frames = []
        while frame and not self._is_hers(frame) and frame.f_code is not _Watch.call.__code__:
            frames.append(frame)
            frame = frame.f_back
        return frames

    def _is_excused(self, frame: FrameType) -> bool:
        return any(_module(each).startswith(_EXCUSED) for each in self._library_frames(frame))

    def _is_overdue(self, frame: FrameType) -> bool:
        """Whether a library has had its time to finish. It then gets as long again to tidy up."""
        now = time.perf_counter()
        if self.grace_ends is None:
            self.grace_ends = now + GRACE
        if now < self.grace_ends or self._is_excused(frame):
            return False
        self.grace_ends = now + GRACE
        return True


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


@contextmanager
def _usual_depth() -> Iterator[None]:
    """Under a limit that she has raised, an endless recursion could crash the kernel."""
    hers = sys.getrecursionlimit()
    sys.setrecursionlimit(DEPTH)
    try:
        yield
    finally:
        sys.setrecursionlimit(hers)


@contextmanager
def _quiet_stops() -> Iterator[None]:
    """Python prints what is raised as it discards a generator or an object. Leave out a stop."""
    usual = sys.unraisablehook

    def report(problem: Any) -> None:
        if problem.exc_type is not Stopped:
            usual(problem)

    sys.unraisablehook = report
    try:
        yield
    finally:
        sys.unraisablehook = usual
