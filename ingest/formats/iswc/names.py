"""File names: iswcp_<UTC time>_<agency>_<sender code>_315[_<text>], then .json or .txt."""

import re
from datetime import UTC, datetime

from ingest.formats.detect import Format

RESOLUTION_AGENCY, HUB = "312", "315"  # CISAC, and its central database.
_NAME = re.compile(r"iswcp_[0-9T-]{19}_([0-9]{3})_", re.IGNORECASE)


def file_name(*, created: datetime, agency: str, sender: str, form: str, text: str = "") -> str:
    parts = ["iswcp", f"{created.astimezone(UTC):%Y-%m-%dT%H-%M-%S}", agency, sender, HUB, text]
    return "_".join(filter(None, parts)) + (".json" if form == Format.ISWC_JSON else ".txt")


def agency_in(name: str) -> str | None:
    found = _NAME.match(name)
    return found[1] if found else None


def timestamp(moment: datetime) -> str:
    """As the files write a time."""
    return moment.astimezone(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
