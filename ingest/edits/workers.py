"""Maps a function over a stream of tasks in other processes, in order and in flat memory.

A worker ends when its connection closes, so none outlives this process, however that ends.
"""

import gc
import multiprocessing
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")


def in_workers(function: Callable[[T], R], tasks: Iterable[T], workers: int) -> Iterator[R]:
    """Close it to end the workers at once. Raises ChildProcessError if one of them dies."""
    idle: list[Connection] = []
    busy: dict[Any, int] = {}  # The number of each one's task, by its connection.
    done: dict[int, R] = {}  # Those that wait for an earlier one.
    sent = given = 0

    def receive() -> None:
        for connection in wait(busy):
            assert isinstance(connection, Connection)
            with _while_alive():
                done[busy.pop(connection)] = connection.recv()
            idle.append(connection)

    with ExitStack() as started:
        for _ in range(workers):
            idle.append(_start(function, idle, started))
        for task in tasks:
            if not idle:
                receive()
            with _while_alive():
                idle[-1].send(task)
            busy[idle.pop()], sent = sent, sent + 1
            while given in done or len(done) > 2 * workers:
                if given in done:
                    yield done.pop(given)
                    given += 1
                else:
                    receive()
        for number in range(given, sent):
            while number not in done:
                receive()
            yield done.pop(number)


@contextmanager
def _while_alive() -> Iterator[None]:
    try:
        yield
    except (EOFError, ConnectionError) as error:
        raise ChildProcessError("A worker process ended early; try again with --jobs 1") from error


def _start(function: Callable[[T], R], others: list[Connection], started: ExitStack) -> Connection:
    # A fork starts at once, but is safe only on Linux and while there is no other thread.
    forks = sys.platform == "linux" and threading.active_count() == 1
    context: Any = multiprocessing.get_context("fork" if forks else "spawn")
    ours, theirs = multiprocessing.Pipe()
    inherited = [ours, *others] if forks else []
    arguments = (function, theirs, inherited, gc.get_threshold()[0])
    worker = context.Process(target=_serve, args=arguments, daemon=True)
    started.enter_context(ours)
    with theirs:
        worker.start()
    started.callback(worker.join)
    started.callback(worker.kill)
    return ours


def _serve(
    function: Callable[[T], R],
    connection: Connection,
    inherited: list[Connection],
    gc_threshold: int,
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which ends us.
    gc.set_threshold(gc_threshold)
    for each in inherited:
        each.close()
    with suppress(EOFError, OSError):
        while True:
            connection.send(function(connection.recv()))
