"""What a file's name says of it, and the name of its conversion."""

import re
from dataclasses import replace
from datetime import date
from pathlib import PurePath

from ingest.formats.cwr.filenames import FileType, file_name, parts_of, recipient_in
from ingest.formats.cwr.versions import V30, Version
from ingest.formats.envelope import Envelope

_OPENING = re.compile(r"CW[0-9]{2}([0-9]{4})([A-Z0-9]{2,4})_", re.IGNORECASE | re.ASCII)


def with_name(envelope: Envelope, name: str) -> Envelope:
    """A CWR 2 header has neither the sender's code nor the recipient, but the file's name does."""
    sequence, sender = 0, ""
    if parts := parts_of(name):
        sequence, sender = parts.sequence, parts.sender
    elif found := _OPENING.match(name):
        sequence, sender = int(found[1]), found[2].upper()
    recipient = recipient_in(name) or "000"
    return replace(
        envelope,
        sender_code=envelope.sender_code or sender,
        recipient_code=envelope.recipient_code or ("" if recipient == "000" else recipient),
        file_sequence=envelope.file_sequence or sequence,
    )


def standard_name(envelope: Envelope, version: Version, file_type: FileType) -> str:
    return file_name(
        year=(envelope.creation_date or date.today()).year,
        sequence=envelope.file_sequence or 1,
        sender=re.sub("[^A-Z0-9]", "", envelope.sender_code.upper()),
        recipient=re.sub("[^A-Z0-9]", "", envelope.recipient_code.upper()) or "000",
        version=version,
        file_type=file_type,
    )


def converted_name(
    source_name: str, envelope: Envelope, version: Version | None, file_type: FileType
) -> str:
    """CISAC's form if its parts are known; else the source's name, with a new ending."""
    if version and envelope.sender_code and envelope.file_sequence:
        return standard_name(envelope, version, file_type)
    ending = "json" if not version else file_type if version is V30 else version.suffix
    return f"{PurePath(source_name).stem or 'works'}.{ending}"
