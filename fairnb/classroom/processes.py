"""Run a server until the user stops us, and leave none of its processes behind."""

import random
import signal
import socket
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

import psutil

GRACE = 20  # seconds that a server gets to stop by itself
# Systems hand higher ports to any socket that asks, so one could be gone before a server starts.
PORTS = range(20_000, 32_768)


def free_ports(address: str) -> Iterator[int]:
    """Yield ports that nothing uses at this address, each once, in a random order."""
    for port in random.SystemRandom().sample(PORTS, len(PORTS)):
        with suppress(OSError):
            with socket.socket() as probe:
                probe.bind((address, port))
            yield port


def interrupt_once() -> None:
    """Make Ctrl-C, `kill` and a closed terminal all raise KeyboardInterrupt."""
    stops = signal.SIGINT, signal.SIGTERM, signal.SIGHUP

    def leave(*_: object) -> None:
        for number in stops:  # A second Ctrl-C must not cut the tidying short.
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    for number in stops:
        signal.signal(number, leave)


class Server:
    """A process, and the descendants seen so far: after a crash they have no parent to go by."""

    def __init__(
        self, command: Sequence[str], folder: Path, environment: Mapping[str, str], log: Path
    ) -> None:
        self._descendants: set[psutil.Process] = set()
        with log.open("wb") as output:
            self._process = psutil.Popen(
                command,
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )

    def running(self) -> bool:
        """Say whether it still runs, and note what it has started."""
        with suppress(psutil.Error):
            self._descendants.update(self._process.children(recursive=True))
        return self._process.poll() is None

    def close(self) -> None:
        """Ask it to stop, then end whatever is left."""
        if self.running():
            with suppress(psutil.Error):
                self._process.terminate()
                self._process.wait(GRACE)
        everyone = [self._process, *self._descendants]
        for process in everyone:  # psutil will not kill a stranger that has inherited the number.
            with suppress(psutil.Error):
                process.kill()
        psutil.wait_procs(everyone, timeout=5)
