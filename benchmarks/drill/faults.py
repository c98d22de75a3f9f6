"""The faults. Signals and limits go only to processes that the drill started, by their ids."""

import os
import re
import resource
import shutil
import signal
import socket
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from random import Random

from redis import Redis

from benchmarks.drill.loads import Load
from benchmarks.drill.servers import Server
from benchmarks.site import Site

LEASE_SECONDS = 1
_QUEUES = ("quick", "bulk")
_OF_A_LOAD = re.compile(rb'"ingest\.(scan|check|read_ahead|register|reply|run_job)"')


class NothingToStrike(Exception):
    """The fault is tried again at a later moment."""


@dataclass
class Scene:
    site: Site
    load: Load
    chance: Random
    postgresql: Server | None
    redis: Server | None

    def processes(self, kind: str) -> list[int]:
        if found := sorted(pid for pid, its in self.site.processes().items() if its == kind):
            return found
        raise NothingToStrike

    def pause(self, longest: float) -> None:
        time.sleep(self.chance.uniform(longest / 4, longest))


def _tell(pid: int, number: signal.Signals) -> None:
    with suppress(ProcessLookupError):
        os.kill(pid, number)


def kill_a_worker(scene: Scene) -> None:
    _tell(scene.chance.choice(scene.processes("worker")), signal.SIGKILL)


def stall_a_worker(scene: Scene) -> None:
    """Past its lease, so that it wakes to find that another has taken its step."""
    pid = scene.chance.choice(scene.processes("worker"))
    _tell(pid, signal.SIGSTOP)
    time.sleep(LEASE_SECONDS * 1.5)
    _tell(pid, signal.SIGCONT)


def kill_the_web_server(scene: Scene) -> None:
    """Its master, its workers, or some of each."""
    pids = scene.processes("web")
    for pid in scene.chance.sample(pids, scene.chance.randint(1, len(pids))):
        _tell(pid, signal.SIGKILL)


def kill_the_schedule(scene: Scene) -> None:
    _tell(scene.processes("schedule")[0], signal.SIGKILL)


def kill_everything(scene: Scene) -> None:
    scene.site.kill()
    if scene.postgresql and scene.redis:
        scene.postgresql.stop(signal.SIGQUIT)
        scene.redis.stop(signal.SIGKILL)
        scene.postgresql.start()
        scene.redis.start()
    scene.site.start()


def _waiting(scene: Scene) -> list[tuple[str, bytes]]:
    """The messages about files, each with its queue or its own file."""
    if scene.redis:
        with Redis.from_url(scene.redis.url) as redis:
            found = [(queue, each) for queue in _QUEUES for each in redis.lrange(queue, 0, -1)]
    else:
        found = []
        for path in (scene.site.home / "broker").glob("*.msg"):
            with suppress(FileNotFoundError):
                found.append((path.name, path.read_bytes()))
    return [each for each in found if _OF_A_LOAD.search(each[1])]


def _some_waiting(scene: Scene) -> list[tuple[str, bytes]]:
    for _ in range(50):
        if found := _waiting(scene):
            return found
        time.sleep(0.01)
    raise NothingToStrike


def empty_the_broker(scene: Scene) -> None:
    _some_waiting(scene)
    if scene.redis:
        with Redis.from_url(scene.redis.url) as redis:
            redis.flushall()
    else:
        shutil.rmtree(scene.site.home / "broker", ignore_errors=True)


def deliver_tasks_twice(scene: Scene) -> None:
    for place, message in _some_waiting(scene):
        if scene.redis:
            with Redis.from_url(scene.redis.url) as redis:
                redis.rpush(place, message)
        else:
            (draft := scene.site.home / "copy").write_bytes(message)
            draft.rename(scene.site.home / "broker" / place.replace("_", "_again"))


def _restart(scene: Scene, server: Server | None, *ways: signal.Signals) -> None:
    assert server
    server.stop(scene.chance.choice(ways))
    scene.pause(1)
    server.start()


def restart_redis(scene: Scene) -> None:
    _restart(scene, scene.redis, signal.SIGKILL, signal.SIGTERM)


def restart_postgresql(scene: Scene) -> None:
    """Cleanly, or as in a crash."""
    _restart(scene, scene.postgresql, signal.SIGINT, signal.SIGQUIT)


def _limit_files(site: Site, size: int) -> None:
    _, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
    for _ in range(2):  # Again, for one that was started meanwhile.
        for pid in site.processes():
            with suppress(ProcessLookupError):
                resource.prlimit(pid, resource.RLIMIT_FSIZE, (size, hard))


def fill_the_disk(scene: Scene) -> None:
    """No process of the site can write beyond so many bytes of any file, SQLite's and the log too."""
    _limit_files(scene.site, scene.chance.choice([0, 500, 3000, 100_000]))
    try:
        scene.pause(LEASE_SECONDS * 2)
    finally:
        _limit_files(scene.site, resource.getrlimit(resource.RLIMIT_FSIZE)[0])


def cut_an_upload(scene: Scene) -> None:
    """Whatever came of it would be a file too many."""
    part = "--cut\r\nContent-Disposition: form-data; name="
    fields = f'{part}"to"\r\n\r\n{scene.load.society}\r\n{part}"file"; filename="cut.V22"\r\n\r\n'
    body = fields.encode() + scene.load.files[0] + b"\r\n--cut--\r\n"
    head = (
        f"POST /api/v1/uploads/ HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: {len(body)}\r\n"
        f"Authorization: Bearer {scene.site.token}\r\nConnection: close\r\n"
        "Content-Type: multipart/form-data; boundary=cut\r\n\r\n"
    )
    address = ("127.0.0.1", scene.site.port)
    with socket.create_connection(address, timeout=60) as connection, suppress(ConnectionError):
        connection.sendall(head.encode() + body[: scene.chance.randrange(len(body) - 20)])
        connection.shutdown(socket.SHUT_WR)
        answer = connection.recv(12)
        assert not answer.startswith(b"HTTP/1.1 2"), "Half an upload was accepted."


Fault = Callable[[Scene], None]
ON_EITHER: list[Fault] = [
    kill_a_worker,
    stall_a_worker,
    kill_the_web_server,
    kill_the_schedule,
    kill_everything,
    empty_the_broker,
    deliver_tasks_twice,
    fill_the_disk,
    cut_an_upload,
]
ON_SERVERS: list[Fault] = [*ON_EITHER, restart_redis, restart_postgresql]
