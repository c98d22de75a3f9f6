"""A session's requests, as calls on the account's folders. They block, so they run in a thread."""

from collections.abc import Iterator
from contextlib import contextmanager

from cwrportal.sftp.handles import Reading, Writing
from cwrportal.sftp.paths import Tree
from ingest.sftp.entries import Listed
from ingest.sftp.incoming import Incoming
from works.tenants.errors import Invalid, NotAllowed


def find(tree: Tree, path: bytes) -> Listed:
    folder, name = tree.place_of(path)
    if not (found := folder.find(name)):
        raise FileNotFoundError
    return found


def open_to_read(tree: Tree, path: bytes) -> Reading:
    found = find(tree, path)
    return Reading(found, found.open())


def open_to_write(tree: Tree, new: Writing, *, afresh: bool) -> None:
    """Unless it starts afresh, it goes on from a waiting file of that name, as `reput` does."""
    folder, name = tree.place_for(new.path)
    folder.begin(name, afresh=afresh)
    if not afresh and (begun := folder.find(name)):
        with begun.open() as file:
            while not new.problem and (block := file.read(1 << 20)):
                new.write(new.size, block)


def finish(tree: Tree, written: Writing) -> str:
    """What the sender should be told, if anything."""
    folder, name = tree.place_for(written.path)
    folder.begin(name, afresh=False)
    if not isinstance(folder, Incoming):
        folder.pick_up(name)
        return ""
    with _noting_refusal(folder, name):
        if written.fault:
            raise Invalid(file=written.fault)
        written.file.seek(0)
        return folder.accept(name, written.file, written.size)


def rename(tree: Tree, old: bytes, new: bytes) -> str:
    (folder, old_name), (other, name) = tree.place_of(old), tree.place_for(new)
    if folder is not other or not isinstance(folder, Incoming):
        raise NotAllowed("A file can be renamed only within its incoming folder.")
    with _noting_refusal(folder, name):
        return folder.rename(old_name, name)


def remove(tree: Tree, path: bytes) -> None:
    folder, name = tree.place_of(path)
    folder.remove(name)


@contextmanager
def _noting_refusal(folder: Incoming, name: str) -> Iterator[None]:
    try:
        yield
    except Invalid as refusal:
        raise Invalid(file=folder.tell(name, str(refusal))) from refusal
