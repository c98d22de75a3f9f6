"""An outside SFTP server, one blocking call at a time. Each has a time limit."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import IO, NamedTuple, TypeVar

import asyncssh

from ingest.delivery import guard
from ingest.sftp.errors import OtherHostKey, Trouble
from ingest.sftp.models import OutsideServer
from works.sealing import Unreadable, unseal

T = TypeVar("T")
SECONDS = 20  # Less than a job's lease.
BLOCK = 1 << 19
MOST_NAMES = 200_000
_REGULAR, _UNKNOWN = asyncssh.FILEXFER_TYPE_REGULAR, asyncssh.FILEXFER_TYPE_UNKNOWN
_RSA = ["rsa-sha2-512", "rsa-sha2-256", "ssh-rsa"]
_HOST_KEYS = ["ssh-ed25519", *(f"ecdsa-sha2-nistp{bits}" for bits in (256, 384, 521)), *_RSA]


class RemoteFile(NamedTuple):
    modified: int
    name: str
    size: int


class _Pinned(asyncssh.SSHClient):
    def __init__(self, host_key: str) -> None:
        self.pinned, self.offered = host_key, ""

    def validate_host_public_key(
        self, host: str, addr: str, port: int, key: asyncssh.SSHKey
    ) -> bool:
        self.offered = " ".join(key.export_public_key().decode().split()[:2])
        return self.offered == self.pinned


class Remote:
    def __init__(self, runner: asyncio.Runner, still_here: Callable[[], None]) -> None:
        self._runner, self._still_here = runner, still_here
        self._connection: asyncssh.SSHClientConnection | None = None

    def _do(self, what: str, step: Awaitable[T]) -> T:
        async def in_time() -> T:
            return await asyncio.wait_for(step, SECONDS)

        try:
            result = self._runner.run(in_time())
        except asyncssh.PermissionDenied:
            raise Trouble(
                "The host refused the sign-in. Check the user name, and the password or that the "
                "recipient has installed your public key."
            ) from None
        except (asyncssh.Error, OSError, ValueError) as error:
            is_lost = isinstance(error, asyncssh.SFTPConnectionLost | asyncssh.SFTPNoConnection)
            is_a_refusal = isinstance(error, asyncssh.SFTPError) and not is_lost
            problem = f"Could not {what}: {_cause(error)}."
            raise Trouble(problem, is_a_refusal=is_a_refusal) from error
        self._still_here()
        return result

    def sign_in(self, server: OutsideServer) -> None:
        """No credential is sent to a host whose key is not the pinned one."""
        try:
            key, password = unseal(server.sealed_key), server.sealed_password
            password = password and unseal(password)
            sock = guard.connect(server.host, server.port, timeout=SECONDS)
        except (Unreadable, guard.Unreachable) as error:
            raise Trouble(str(error)) from error
        except OSError as error:
            raise Trouble(f"Could not connect to {server.host}: {_cause(error)}.") from error
        client, kind = _Pinned(server.host_key), server.host_key.partition(" ")[0]
        first = _RSA if kind == "ssh-rsa" else [kind]
        try:
            self._still_here()
            # Nothing of this machine's is used: no configuration, known hosts, agent or keys.
            connecting = asyncssh.connect(
                sock=sock,
                config=None,
                client_factory=lambda: client,
                known_hosts=([], [], []),
                server_host_key_algs=sorted(_HOST_KEYS, key=lambda each: each not in first),
                x509_trusted_certs=None,
                username=server.username,
                client_keys=[asyncssh.import_private_key(key)],
                password=password or None,
                agent_path=None,
                gss_host=None,
                host_based_auth=False,
            )
            self._connection = self._do("sign in", connecting)
        except Exception:
            sock.close()
            if client.offered and client.offered != client.pinned:
                raise OtherHostKey(client.offered) from None
            raise
        self._sftp = self._do("start SFTP", self._connection.start_sftp_client())

    def close(self) -> None:
        if self._connection:
            self._connection.close()
            with suppress(Exception):
                self._runner.run(asyncio.wait_for(self._connection.wait_closed(), 2))

    def files_in(self, folder: str) -> list[RemoteFile]:
        """Plain files with plain names, oldest first."""

        async def listing() -> list[RemoteFile]:
            found = []
            async for each in self._sftp.scandir(folder.encode()):
                raw, attrs = each.filename, each.attrs
                name = raw if isinstance(raw, str) else raw.decode(errors="surrogateescape")
                is_plain = name.isprintable() and "/" not in name and len(name) < 256
                if is_plain and attrs.type in (_REGULAR, _UNKNOWN):
                    found.append(RemoteFile(attrs.mtime or 0, name, min(attrs.size or 0, 1 << 62)))
                if len(found) > MOST_NAMES:
                    raise ValueError(f"it has over {MOST_NAMES:,} files")
            return sorted(found)

        return self._do(f"list {folder}", listing())

    def exists(self, path: str) -> bool:
        return self._do(f"look for {path}", self._sftp.exists(path))

    def put(self, path: str, file: IO[bytes]) -> None:
        what = f"write {path}"
        out = self._do(what, self._sftp.open(path, "wb"))
        while block := file.read(BLOCK):
            self._do(what, out.write(block))
        self._do(what, out.close())

    def get(self, path: str, out: IO[bytes], most: int) -> None:
        """It stops soon after `most` bytes."""
        what = f"read {path}"
        file = self._do(what, self._sftp.open(path, "rb"))
        while out.tell() <= most:
            reading: Awaitable[bytes] = file.read(BLOCK)
            if not out.write(self._do(what, reading)):
                break
        self._do(what, file.close())

    def rename(self, old: str, new: str) -> None:
        self._do(f"rename {old} to {new}", self._sftp.rename(old, new))

    def remove(self, path: str) -> None:
        self._do(f"remove {path}", self._sftp.remove(path))


def _cause(error: Exception) -> str:
    if isinstance(error, TimeoutError):
        return f"no answer came in {SECONDS} seconds"
    return str(getattr(error, "strerror", "") or error or "the host gave no reason").rstrip(".")


@contextmanager
def connected(server: OutsideServer, still_here: Callable[[], None]) -> Iterator[Remote]:
    """Raises Trouble. `still_here` is called between the steps, with no event loop running."""
    # With a factory, the runner leaves the thread's own loop alone.
    runner = asyncio.Runner(loop_factory=asyncio.new_event_loop)
    with runner, closing(Remote(runner, still_here)) as remote:
        remote.sign_in(server)
        yield remote
