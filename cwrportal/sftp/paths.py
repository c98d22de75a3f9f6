"""Paths are only names. None is ever looked up on a disk."""

import posixpath
from datetime import datetime

from ingest.sftp.access import Visitor
from ingest.sftp.incoming import Incoming
from ingest.sftp.outgoing import Outgoing
from works.tenants.errors import NotAllowed


def plain(path: bytes) -> str:
    return posixpath.normpath("/" + path.decode(errors="surrogateescape").lstrip("/"))


class Tree:
    """One account's folders, at one moment."""

    def __init__(self, visitor: Visitor, at: datetime) -> None:
        self.at = at
        self.folders: dict[str, Incoming | Outgoing] = {}
        for area in visitor.areas:
            self.folders[f"{area}incoming"] = Incoming(visitor, area, at)
            self.folders[f"{area}outgoing"] = Outgoing(visitor, area, at)
        self.directories = {*self.folders, *map(posixpath.dirname, self.folders)}

    def directories_in(self, path: str) -> list[str]:
        places = map(posixpath.split, self.directories)
        return sorted(name for parent, name in places if parent == path and name)

    def place_of(self, path: bytes) -> tuple[Incoming | Outgoing, str]:
        parent, name = posixpath.split(plain(path))
        if parent not in self.folders or not name.isprintable():
            raise FileNotFoundError
        return self.folders[parent], name

    def place_for(self, path: bytes) -> tuple[Incoming | Outgoing, str]:
        """Of a file that is to be written."""
        try:
            return self.place_of(path)
        except FileNotFoundError:
            raise NotAllowed("Put files in /incoming, under a plain name in UTF-8.") from None
