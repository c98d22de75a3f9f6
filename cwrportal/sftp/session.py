"""A session that offers SFTP and nothing else.

This is the one place that leans on asyncssh's private names. It closes the files that a dropped
connection left open just as if the client had, and a half-sent file must not pass for a whole one.
"""

from collections.abc import Callable

import asyncssh
from asyncssh.packet import SSHPacket
from asyncssh.sftp import SFTPServerHandler
from asyncssh.stream import SSHServerStreamSession

from cwrportal.sftp.files import Files, InTree

_EXTENSIONS = (b"posix-rename@openssh.com", b"fsync@openssh.com", b"limits@openssh.com")
_MOST_LISTINGS = 16


class _Handler(SFTPServerHandler):
    _extensions = [(name, b"1") for name in _EXTENSIONS]
    _packet_handlers = {
        kind: handler
        for kind, handler in SFTPServerHandler._packet_handlers.items()
        if isinstance(kind, int) or kind in _EXTENSIONS
    }
    on_request: Callable[[], None]

    async def _process_packet(self, pkttype: int, pktid: int, packet: SSHPacket) -> None:
        self.on_request()
        await super()._process_packet(pkttype, pktid, packet)
        if len(self._dir_handles) > _MOST_LISTINGS:
            del self._dir_handles[next(iter(self._dir_handles))]
        if self._writer:  # A client that asks and does not read must not fill our memory.
            await self._writer.drain()

    async def _cleanup(self, exc: Exception | None) -> None:
        assert isinstance(self._server, Files)
        self._server.is_over = True
        if not self._server.channel.is_closing():
            self._server.channel.exit(0)  # scp takes a missing status for a failure.
        await super()._cleanup(exc)


class Session(SSHServerStreamSession[bytes]):
    def __init__(
        self, in_tree: InTree, on_request: Callable[[], None], on_end: Callable[[], None]
    ) -> None:
        super().__init__(None)
        self._in_tree, self._on_request, self._on_end = in_tree, on_request, on_end

    def subsystem_requested(self, subsystem: str) -> bool:
        return subsystem == "sftp"

    def session_started(self) -> None:
        channel = self._chan
        assert isinstance(channel, asyncssh.SSHServerChannel)
        reader, writer = asyncssh.SSHReader(self, channel), asyncssh.SSHWriter(self, channel)
        handler = _Handler(Files(channel, self._in_tree), reader, writer, 3)
        handler.on_request = self._on_request
        channel.get_connection().create_task(handler.run())

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self._on_end()
