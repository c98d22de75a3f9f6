"""Runs the server on a socket."""

import asyncio
import signal
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import asyncssh

from cwrportal.sftp.connection import Connection, Shared
from cwrportal.web.host_keys import host_keys


@asynccontextmanager
async def serving(listener: socket.socket) -> AsyncIterator[None]:
    shared = Shared()
    acceptor = await asyncssh.listen(
        sock=listener,
        backlog=1024,
        config=None,
        server_factory=lambda: Connection(shared),
        server_host_keys=[asyncssh.import_private_key(each) for each in host_keys()],
        server_version="cwrportal",
        signature_algs="-ssh-rsa",  # That is, with SHA-1.
        password_auth=False,
        kbdint_auth=False,
        host_based_auth=False,
        gss_host=None,
        x509_trusted_certs=None,
        allow_pty=False,
        agent_forwarding=False,
        x11_forwarding=False,
        line_editor=False,
        encoding=None,
        login_timeout=30,
        keepalive_interval=60,
    )
    try:
        yield
    finally:
        acceptor.close()
        for each in list(shared.connections):
            each.end("The server is stopping. Send again any file that was on its way.")
        await asyncio.to_thread(shared.stop)


def serve_until_stopped(listener: socket.socket) -> None:
    async def serve() -> None:
        stopped = asyncio.Event()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            asyncio.get_running_loop().add_signal_handler(number, stopped.set)
        async with serving(listener):
            await stopped.wait()

    asyncio.run(serve())
