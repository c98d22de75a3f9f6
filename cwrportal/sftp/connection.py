"""One client's connection: signing in, and staying allowed."""

import asyncio
import logging
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from threading import Barrier
from typing import Any, TypeVar

import asyncssh
from django.db import close_old_connections, connections
from django.utils import timezone
from django_scopes import scope

from cwrportal.sftp.paths import Tree
from cwrportal.sftp.session import Session
from ingest.sftp.access import Pass, find_pass, note_sign_in, visitor_with
from works.tenants.errors import Invalid, NotAllowed

T = TypeVar("T")
THREADS = 12
WATCH_SECONDS = 2.0
IDLE_SECONDS = 900
MOST_KEYS_TRIED = 20
MOST_SIGNING_IN = 30  # From one address.
MOST_CONNECTIONS = 10  # Of one account.
MOST_SESSIONS = 4  # Of one connection.
_ENDED = "Your access has ended: the key or its member was removed, or the account is suspended."
log = logging.getLogger(__name__)


class _AccessEnded(Exception):
    pass


@dataclass
class Shared:
    """What a server's connections have in common."""

    threads: ThreadPoolExecutor = field(default_factory=lambda: ThreadPoolExecutor(THREADS))
    # An account gets a few of the threads, so that its large files hold up no other account.
    lanes: dict[int, asyncio.Semaphore] = field(default_factory=dict)
    connections: set["Connection"] = field(default_factory=set)

    async def run(self, work: Callable[[], T]) -> T:
        def with_a_sound_database_connection() -> T:
            close_old_connections()
            return work()

        loop = asyncio.get_running_loop()
        return await loop.run_in_executor(self.threads, with_a_sound_database_connection)

    def stop(self) -> None:
        """Lets work finish, and has each thread close its own database connection."""
        all_there = Barrier(THREADS)

        def close() -> None:
            connections.close_all()
            all_there.wait()

        for _ in range(THREADS):
            self.threads.submit(close)
        self.threads.shutdown()


class Connection(asyncssh.SSHServer):
    """Whatever is not allowed here, such as forwarding, asyncssh refuses."""

    def __init__(self, shared: Shared) -> None:
        self._shared = shared
        self._offered: Pass | None = None  # Not yet proved by a signature.
        self.held: Pass | None = None
        self._keys_tried = self._sessions = self._requests = 0
        self._heard_at = time.monotonic()
        self._watcher: asyncio.Task[None] | None = None

    def connection_made(self, conn: asyncssh.SSHServerConnection) -> None:
        self.ssh, self.address = conn, conn.get_extra_info("peername", ("",))[0]
        others = self._shared.connections
        if sum(each.address == self.address and not each.held for each in others) < MOST_SIGNING_IN:
            others.add(self)
        else:
            asyncio.get_running_loop().call_soon(conn.abort)

    def connection_lost(self, exc: Exception | None) -> None:
        self._shared.connections.discard(self)
        if self._watcher:
            self._watcher.cancel()

    def public_key_auth_supported(self) -> bool:
        return True

    async def validate_public_key(self, username: str, key: asyncssh.SSHKey) -> bool:
        self._keys_tried += 1
        if self._keys_tried > MOST_KEYS_TRIED:
            self.end("Too many keys were tried. Name the right one with -i.")
            return False
        self._offered = await self._shared.run(lambda: find_pass(username, key.get_fingerprint()))
        return bool(self._offered)

    def auth_completed(self) -> None:
        held = self.held = self._offered
        assert held
        accounts = [each.held.account_id for each in self._shared.connections if each.held]
        if accounts.count(held.account_id) > MOST_CONNECTIONS:
            self.end(f"The account has {MOST_CONNECTIONS} connections open. Close one first.")
        else:
            self._watcher = asyncio.create_task(self._watch(held))

    def session_requested(self) -> Any:
        if self._sessions >= MOST_SESSIONS:
            return False
        self._sessions += 1
        return Session(self._in_tree, self._heard, self._session_ended)

    def _session_ended(self) -> None:
        self._sessions -= 1

    def _heard(self) -> None:
        self._heard_at = time.monotonic()

    def end(self, reason: str) -> None:
        self.ssh.disconnect(asyncssh.DISC_BY_APPLICATION, reason)

    async def _watch(self, held: Pass) -> None:
        """Every request is checked too. This ends a connection that makes none."""
        with suppress(asyncssh.SFTPError):
            await self._in_tree(lambda tree: note_sign_in(held, tree.at))
        while self._requests or time.monotonic() - self._heard_at < IDLE_SECONDS:
            await asyncio.sleep(WATCH_SECONDS)
            with suppress(asyncssh.SFTPError):
                await self._in_tree(lambda _: None)
        self.end(f"Nothing was asked for {IDLE_SECONDS // 60} minutes.")

    async def _in_tree(self, work: Callable[[Tree], T]) -> T:
        held = self.held
        assert held

        def as_the_visitor() -> T:
            if not (visitor := visitor_with(held)):
                raise _AccessEnded
            with scope(tenant=visitor.member.tenant):
                return work(Tree(visitor, timezone.now()))

        self._requests += 1
        try:
            async with self._shared.lanes.setdefault(held.account_id, asyncio.Semaphore(3)):
                return await self._shared.run(as_the_visitor)
        except _AccessEnded:
            self.end(_ENDED)
            raise asyncssh.SFTPPermissionDenied(_ENDED) from None
        except FileNotFoundError:
            raise asyncssh.SFTPNoSuchFile("There is no such file.") from None
        except NotAllowed as refusal:
            raise asyncssh.SFTPPermissionDenied(str(refusal)) from None
        except Invalid as refusal:
            raise asyncssh.SFTPFailure(str(refusal)) from None
        except Exception:
            log.exception("An SFTP request failed")
            raise asyncssh.SFTPFailure("That failed on a fault of ours. Try again.") from None
        finally:
            self._requests -= 1
