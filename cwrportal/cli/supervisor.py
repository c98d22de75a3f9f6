"""Keeps a few child processes running until it is told to stop."""

import ctypes
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

GRACE_SECONDS = 8  # What is cut short after that is taken up again at the next start.
RESTART_SECONDS = 2
_PR_SET_PDEATHSIG = 1


def _end_with_the_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


@dataclass
class Child:
    name: str
    arguments: Sequence[str]  # For `python -m`.
    files: Sequence[int] = ()
    process: subprocess.Popen[bytes] = field(init=False)
    started: float = field(init=False)

    def start(self) -> None:
        self.started = time.monotonic()
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", *self.arguments],
            stdin=subprocess.DEVNULL,
            pass_fds=self.files,
            preexec_fn=_end_with_the_parent,
        )

    def revive(self) -> None:
        if self.process.poll() is not None and time.monotonic() > self.started + RESTART_SECONDS:
            code = self.process.returncode
            with suppress(OSError):  # The log may be on a disk that is full.
                print(
                    f"The {self.name} ended with code {code}; starting it again.", file=sys.stderr
                )
            self.start()


def supervise(children: Sequence[Child], *, once_started: Callable[[], None]) -> None:
    """Returns after Ctrl-C, SIGTERM or SIGHUP, when every child has ended."""
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda received, _: signals.append(received))
    for child in children:
        child.start()
    try:
        once_started()
        while not signals:
            for child in children:
                child.revive()
            time.sleep(0.2)
    finally:
        _stop([child.process for child in children])


def _stop(processes: Sequence[subprocess.Popen[bytes]]) -> None:
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + GRACE_SECONDS
    for process in processes:
        with suppress(subprocess.TimeoutExpired):
            process.wait(max(deadline - time.monotonic(), 0))
        process.kill()
        process.wait()
