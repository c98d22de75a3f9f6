"""A database and a broker that nothing else uses.

`python -m benchmarks.services COMMAND...` runs a command with them.
"""

import os
import socket
import subprocess
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TypeVar
from urllib.parse import urlsplit

T = TypeVar("T")


def until(what: str, attempt: Callable[[], T], patience: float = 90, pause: float = 0.1) -> T:
    deadline = time.monotonic() + patience
    while not (result := attempt()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still waiting for {what} after {patience:.0f} s.")
        time.sleep(pause)
    return result


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def _new_database(beside: str) -> Iterator[str]:
    import psycopg  # noqa: PLC0415  Its size would count in the peak memory of our children.

    name, server = f"cwrportal_{uuid.uuid4().hex}", urlsplit(beside)
    with psycopg.connect(server._replace(path="/postgres").geturl(), autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield server._replace(path=f"/{name}").geturl()
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def _private_redis() -> Iterator[str]:
    port = free_port()
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
        try:
            until("Redis", lambda: is_listening(port))
            yield f"redis://127.0.0.1:{port}/0"
        finally:
            server.terminate()


@contextmanager
def scratch_services() -> Iterator[dict[str, str]]:
    """Stand-ins for DATABASE_URL and REDIS_URL, as far as those are set."""
    with ExitStack() as stack:
        urls = {}
        if database := os.environ.get("DATABASE_URL"):
            urls["DATABASE_URL"] = stack.enter_context(_new_database(database))
        if os.environ.get("REDIS_URL"):
            urls["REDIS_URL"] = stack.enter_context(_private_redis())
        yield urls


if __name__ == "__main__":
    with scratch_services() as scratch:
        sys.exit(subprocess.call(sys.argv[1:], env=os.environ | scratch))
