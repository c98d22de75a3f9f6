"""Runs a function in a child process that has little memory and time to spare."""

import os
import pickle
import resource
import signal
import traceback
from pathlib import Path

MEMORY, SECONDS = 128 << 20, 20  # Beyond what the test's process holds; of processor time.


def capped(function, memory=MEMORY, seconds=SECONDS):
    """Its result. Running out of either fails the test."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (held + memory,) * 2)
            resource.setrlimit(resource.RLIMIT_CPU, (seconds,) * 2)
            signal.alarm(seconds * 20)
            try:
                answer = function(), ""
            except BaseException:
                answer = None, traceback.format_exc(-4)
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(answer, pipe)
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        said = pipe.read()
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert said, f"The child was ended with {code}."
    result, fault = pickle.loads(said)
    assert not fault, fault
    return result
