"""An alarm that has Python call a handler every few milliseconds, between two steps of its work."""

import signal
import threading
from _thread import interrupt_main
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

INTERVAL = 0.005  # seconds

# Windows has no SIGALRM. Any signal will do there, since Python only acts as if it had come.
SIGNAL = getattr(signal, "SIGALRM", signal.SIGTERM)


@contextmanager
def ringing(handler: Callable[[int, FrameType | None], None]) -> Iterator[None]:
    """Call the handler regularly, if this is the main thread. No other can hear a signal."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    rung = _rung_by_timer if hasattr(signal, "setitimer") else _rung_by_thread
    earlier = signal.signal(SIGNAL, handler)
    try:
        with rung():
            yield
    finally:
        signal.signal(SIGNAL, earlier or signal.SIG_DFL)


def longest_sleep(gap: float) -> float:
    """Return how much of the gap between two rings the main thread can have slept through.

    The timer wakes a sleeper every time. If a ring comes late, others had the processor.
    """
    return min(gap, INTERVAL) if hasattr(signal, "setitimer") else gap


@contextmanager
def _rung_by_timer() -> Iterator[None]:
    earlier = signal.setitimer(signal.ITIMER_REAL, INTERVAL, INTERVAL)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *earlier)


@contextmanager
def _rung_by_thread() -> Iterator[None]:
    """Stand in for the timer on Windows. Unlike a real signal, this cannot end a long sleep."""
    done = threading.Event()

    def ring() -> None:
        while not done.wait(INTERVAL):
            interrupt_main(SIGNAL)

    thread = threading.Thread(target=ring, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
