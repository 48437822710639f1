"""The time limit, the interrupts and the progress reports of long work."""

from collections.abc import Callable
from math import inf
from time import monotonic
from typing import Literal, TypeVar

from fairnb.exact import parameter, show

REPORT_EVERY = 0.5  # seconds
GRACE = 1  # seconds in which the vital stages may end after a stop

T = TypeVar("T")
Progress = Callable[[str], object] | None
Stop = Literal["time limit", "interrupt"]


class OutOfTime(Exception):
    """The time limit has passed."""


class Clock:
    """Long work calls `check` often, and so can be stopped wherever it is.

    `attempt` runs one stage of it, and catches whatever cuts that stage short. After a stop,
    only vital stages run, and the one that was under way starts again. They share GRACE seconds.
    """

    def __init__(self, time_limit: float = inf, progress: Progress = None) -> None:
        if progress is not None and not callable(progress):
            raise TypeError("progress must be a function that takes a message, such as print.")
        seconds = inf if time_limit == inf else parameter("time_limit", time_limit)
        if seconds < 0:
            raise ValueError(f"time_limit must be at least 0 seconds, but is {show(seconds)}.")
        self.seconds, self.progress = float(min(seconds, 10**9)), progress
        self._start = self._reported = monotonic()
        self._end = self._start + self.seconds
        self.stopped: Stop | None = None

    @property
    def left(self) -> float:
        """The seconds that remain."""
        return self._end - monotonic()

    def check(self, activity: str) -> None:
        """Raise OutOfTime once the limit has passed, and report the activity now and then."""
        now = monotonic()
        if now >= self._end:
            raise OutOfTime
        if self.progress and now - self._reported >= REPORT_EVERY:
            self._reported = now
            self.progress(f"{activity}, {now - self._start:.0f} s so far")

    def stop(self, cause: Stop) -> None:
        """Note the cause, end the reports, and begin the time of grace."""
        self.stopped, self.progress, self._end = cause, None, monotonic() + GRACE

    def attempt(self, activity: str, work: Callable[[], T], *, vital: bool = False) -> T | None:
        """Return what `work` returns, or None if it is skipped or cut short."""
        while vital or not self.stopped:
            try:
                if self.progress:
                    self.progress(activity)
                if not vital:
                    self.check(activity)
                return work()
            except (OutOfTime, KeyboardInterrupt) as cause:
                if self.stopped:
                    break
                self.stop("time limit" if isinstance(cause, OutOfTime) else "interrupt")
        return None
