"""What a file's name says about its delivery. The markers are those of CWR 3.0 §2.4."""

import re

from ingest.formats.cwr.filenames import FileType, parts_of

DELIVERED, PICKED_UP, NOT_TAKEN = ".delivery.complete", ".pickup.complete", ".not-taken.txt"
TEST_MODE = ".test-mode.txt"
LONGEST = 200

_FINAL = re.compile(rf"[^.~].*\.(V[0-9]{{2}}|cwr|zip|json|txt|ack|{'|'.join(FileType)})", re.I)


def is_marker(name: str) -> bool:
    return name.endswith((DELIVERED, PICKED_UP))


def is_final(name: str) -> bool:
    """Clients have many ways to name a file that is on its way, so only known endings count."""
    return bool(_FINAL.fullmatch(name)) and not name.endswith(NOT_TAKEN)


def is_temporary(name: str) -> bool:
    """For others' servers, whose finished files may end in anything."""
    endings = (".part", ".partial", ".filepart", ".tmp", ".temp", ".uploading", "~")
    return name.startswith((".", "~")) or name.lower().endswith(endings)


def needs_marker(name: str) -> bool:
    return name.lower().endswith(".zip") and bool(parts_of(name))


def stem_of(name: str) -> str:
    """What a file and its markers have in common."""
    for ending in (DELIVERED, PICKED_UP, TEST_MODE):
        name = name.removesuffix(ending)
    return name[:-4] if name.lower().endswith(".zip") else name


def names_marked_by(marker: str) -> list[str]:
    return [stem_of(marker) + ending for ending in (".zip", ".ZIP", "")]


def delivery_markers(name: str) -> list[str]:
    """The specification's drops `.zip`. Some senders keep it."""
    return [stem_of(name) + DELIVERED, name + DELIVERED]
