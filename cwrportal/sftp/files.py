"""Answers one session's SFTP requests."""

import asyncio
import stat
from collections.abc import AsyncIterator, Awaitable, Callable
from datetime import datetime
from functools import partial
from typing import Any, NoReturn, TypeVar

import asyncssh
from asyncssh import SFTPAttrs, SFTPName
from django.utils import timezone

from cwrportal.sftp import transfers
from cwrportal.sftp.handles import Reading, Writing
from cwrportal.sftp.paths import Tree, plain

T = TypeVar("T")
InTree = Callable[[Callable[[Tree], Any]], Awaitable[Any]]
MOST_OPEN = 16
LONGEST_READ = 1 << 22


def _attributes(size: int, at: datetime, mode: int = stat.S_IFREG | 0o644) -> SFTPAttrs:
    moment = int(at.timestamp())
    return SFTPAttrs(size=size, permissions=mode, atime=moment, mtime=moment, nlink=1)


def _directory(at: datetime) -> SFTPAttrs:
    return _attributes(0, at, stat.S_IFDIR | 0o755)


class Files(asyncssh.SFTPServer):
    def __init__(self, channel: asyncssh.SSHServerChannel[bytes], in_tree: InTree) -> None:
        super().__init__(channel)
        self._in_tree = in_tree
        self._open: set[int] = set()
        self._writing: dict[str, Writing] = {}
        # A file is taken as it is closed, but many clients then check its size or set its time.
        self._just_sent: dict[str, SFTPAttrs] = {}
        self.is_over = False

    async def _run(self, work: Callable[[Tree], T]) -> T:
        try:
            result: T = await self._in_tree(work)
        except (asyncssh.SFTPPermissionDenied, asyncssh.SFTPFailure) as refusal:
            self._say(refusal.reason)
            raise
        return result

    def _say(self, text: str) -> None:
        """OpenSSH drops the words in a refusal, but shows these."""
        is_heard = "OpenSSH" in self.connection.get_extra_info("client_version", "")
        if text and is_heard and not self.channel.is_closing():
            self.channel.write_stderr(f"{text}\r\n".encode())

    def _remember(self, path: bytes, attrs: SFTPAttrs) -> None:
        self._just_sent = dict([*self._just_sent.items(), (plain(path), attrs)][-4 * MOST_OPEN :])

    def map_path(self, path: bytes) -> NoReturn:
        """Whatever is not answered here would reach the disk through this."""
        raise asyncssh.SFTPPermissionDenied("Files can only be sent, read, renamed and removed.")

    def format_user(self, uid: int | None) -> str:
        return "cwr"

    def format_group(self, gid: int | None) -> str:
        return "cwr"

    def realpath(self, path: bytes) -> bytes:
        return plain(path).encode(errors="surrogateescape")

    async def stat(self, path: bytes) -> SFTPAttrs:
        def look(tree: Tree) -> SFTPAttrs:
            if plain(path) in tree.directories:
                return _directory(tree.at)
            found = transfers.find(tree, path)
            return _attributes(found.size, found.at)

        if writing := self._writing.get(plain(path)):
            return self.fstat(writing)
        try:
            return await self._run(look)
        except asyncssh.SFTPNoSuchFile:
            if sent := self._just_sent.get(plain(path)):
                return sent
            raise

    async def lstat(self, path: bytes) -> SFTPAttrs:
        return await self.stat(path)

    def fstat(self, file_obj: object) -> SFTPAttrs:
        if isinstance(file_obj, Reading):
            return _attributes(file_obj.listed.size, file_obj.listed.at)
        assert isinstance(file_obj, Writing)
        return _attributes(file_obj.size, timezone.now())

    async def setstat(self, path: bytes, attrs: SFTPAttrs) -> None:
        """Times and permissions mean nothing here, but clients stop if they cannot set them."""
        await self.stat(path)

    def fsetstat(self, file_obj: object, attrs: SFTPAttrs) -> None:
        if isinstance(file_obj, Writing) and attrs.size is not None:
            file_obj.resize(attrs.size)

    def fsync(self, file_obj: object) -> None:
        """Closing does it."""

    async def scandir(self, path: bytes) -> AsyncIterator[SFTPName]:
        def listing(tree: Tree) -> list[tuple[str, SFTPAttrs]]:
            if folder := tree.folders.get(plain(path)):
                return [(each.name, _attributes(each.size, each.at)) for each in folder.files()]
            if plain(path) not in tree.directories:
                raise FileNotFoundError
            return [(name, _directory(tree.at)) for name in tree.directories_in(plain(path))]

        for name, attrs in await self._run(listing):
            yield SFTPName(name.encode(), attrs=attrs)

    async def open(self, path: bytes, pflags: int, attrs: SFTPAttrs) -> Reading | Writing:
        if len(self._open) >= MOST_OPEN:
            raise asyncssh.SFTPFailure(f"{MOST_OPEN} files are open, which is the most.")
        opened: Reading | Writing
        if pflags & (asyncssh.FXF_WRITE | asyncssh.FXF_CREAT):
            opened = Writing(path, appends=bool(pflags & asyncssh.FXF_APPEND), promised=attrs.size)
            afresh = bool(pflags & (asyncssh.FXF_TRUNC | asyncssh.FXF_EXCL))
            try:
                await self._run(partial(transfers.open_to_write, new=opened, afresh=afresh))
            except asyncssh.SFTPError:
                opened.file.close()
                raise
            self._writing[plain(path)] = opened
        else:
            opened = await self._run(partial(transfers.open_to_read, path=path))
        self._open.add(id(opened))
        return opened

    async def read(self, file_obj: object, offset: int, size: int) -> bytes:
        if not isinstance(file_obj, Reading):
            raise asyncssh.SFTPPermissionDenied("The file is open for writing.")
        return await self._run(lambda _: file_obj.read(offset, min(size, LONGEST_READ)))

    async def write(self, file_obj: object, offset: int, data: bytes) -> int:
        if not isinstance(file_obj, Writing):
            raise asyncssh.SFTPPermissionDenied("The file is open for reading.")
        await asyncio.to_thread(file_obj.write, offset, data)
        if file_obj.problem:
            raise asyncssh.SFTPFailure(file_obj.problem)
        return len(data)

    async def close(self, file_obj: object) -> None:
        assert isinstance(file_obj, Reading | Writing)
        self._open.discard(id(file_obj))
        with file_obj.file:
            if isinstance(file_obj, Writing):
                self._writing.pop(plain(file_obj.path), None)
                if not self.is_over:
                    self._say(await self._run(partial(transfers.finish, written=file_obj)))
                    self._remember(file_obj.path, self.fstat(file_obj))

    async def rename(self, oldpath: bytes, newpath: bytes) -> None:
        attrs = await self.stat(oldpath)
        try:
            self._say(await self._run(partial(transfers.rename, old=oldpath, new=newpath)))
        except asyncssh.SFTPNoSuchFile:
            if plain(oldpath) not in self._just_sent:  # Else it was taken under its first name.
                raise
        self._just_sent.pop(plain(oldpath), None)
        self._remember(newpath, attrs)

    async def posix_rename(self, oldpath: bytes, newpath: bytes) -> None:
        await self.rename(oldpath, newpath)

    async def remove(self, path: bytes) -> None:
        self._just_sent.pop(plain(path), None)
        await self._run(partial(transfers.remove, path=path))
